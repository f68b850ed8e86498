//! Values, shared between parties, messages and checkpoints.
//!
//! A recursive type makes a value as deep as it is large, so nothing here recurses on one.

mod constructor;
mod env;
mod pattern;
pub mod text;

use std::rc::Rc;

pub use constructor::{Alternative, Constructor, Shape, Structure};
pub use env::Env;
pub use pattern::Pattern;
use smallvec::SmallVec;

use crate::parties::Parties;

/// A term of the core. A function value names the term that it came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

/// A bound variable, unique in the program. A variable's id is greater than that of all others in its scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BinderId(pub u32);

#[derive(Clone, Debug, Default)]
pub enum Value {
    #[default]
    Bottom,
    Unit,
    /// `Inl ()` or `Inr ()`, produced as a Bool.
    Bool(bool),
    Int(i64),
    Text(Rc<String>),
    /// A sum, a pair, a list, or a declared variant or record.
    Variant(Rc<Cell>),
    Tuple(Rc<Vec<Value>>),
    /// A keyword or a definition: the term that names it.
    Named(NodeId),
    Closure(Rc<Closure>),
    /// Only in the central machine: data whose every leaf has these owners.
    At(Rc<(Parties, Value)>),
}

/// A constructor with its parts.
#[derive(Debug)]
pub struct Cell {
    pub constructor: Constructor,
    pub parts: SmallVec<[Value; 2]>,
    size: u32,
    is_whole: bool,
    located_depth: u16,
}

#[derive(Debug)]
pub struct Closure {
    pub lambda: NodeId,
    pub env: Env,
}

impl Value {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(Rc::new(text.into()))
    }

    pub fn variant(constructor: Constructor, parts: impl IntoIterator<Item = Self>) -> Self {
        let parts: SmallVec<[Self; 2]> = parts.into_iter().collect();
        let size = parts.iter().map(Self::size).fold(1, u32::saturating_add);
        let is_whole = parts.iter().all(Self::is_whole);
        let deepest = parts.iter().map(Self::located_depth).max().unwrap_or(0);
        let located_depth = deepest.saturating_add(u16::from(deepest > 0));
        Self::Variant(Rc::new(Cell { constructor, parts, size, is_whole, located_depth }))
    }

    pub fn cons(head: Self, tail: Self) -> Self {
        Self::variant(Constructor::Cons, [head, tail])
    }

    pub fn build(structure: &Structure, parts: impl DoubleEndedIterator<Item = Self>) -> Self {
        match structure {
            Structure::Tuple => Self::Tuple(Rc::new(parts.collect())),
            Structure::List => {
                parts.rfold(Self::variant(Constructor::Nil, []), |tail, head| Self::cons(head, tail))
            }
            Structure::Variant(constructor) => Self::variant(constructor.clone(), parts),
        }
    }

    /// The outermost constructor and its parts, reading a Bool as the sum that it is.
    #[inline]
    pub fn constructed(&self) -> Option<(&Constructor, &[Self])> {
        match self {
            Self::Bool(true) => Some((&Constructor::Inl, &[Self::Unit])),
            Self::Bool(false) => Some((&Constructor::Inr, &[Self::Unit])),
            Self::Variant(cell) => Some((&cell.constructor, &cell.parts)),
            _ => None,
        }
    }

    /// Reads `Inl ()` and `Inr ()` as Bools, however they were made.
    pub fn as_bool(&self) -> Option<bool> {
        match self.constructed()? {
            (Constructor::Inl, [Self::Unit]) => Some(true),
            (Constructor::Inr, [Self::Unit]) => Some(false),
            _ => None,
        }
    }

    pub fn is_list(&self) -> bool {
        matches!(self.constructed(), Some((Constructor::Nil | Constructor::Cons, _)))
    }

    /// The elements of a list. A tail that is ⊥, as only an unchecked program makes, counts as one.
    pub fn elements(&self) -> impl Iterator<Item = &Self> {
        let mut rest = Some(self);
        std::iter::from_fn(move || {
            let list = rest.take()?;
            match list.constructed() {
                Some((Constructor::Nil, _)) => None,
                Some((Constructor::Cons, [head, tail])) => {
                    rest = Some(tail);
                    Some(head)
                }
                _ => Some(list),
            }
        })
    }

    /// A value's outermost constructor, with the owners of all its leaves if they agree.
    pub fn unlocated(&self) -> (Option<Parties>, &Self) {
        if let Self::At(located) = self { (Some(located.0), &located.1) } else { (None, self) }
    }

    /// Gives a part of an `unlocated` value its owners back.
    pub fn at(self, owners: impl Into<Option<Parties>>) -> Self {
        match owners.into() {
            Some(owners) => Self::At(Rc::new((owners, self))),
            None => self,
        }
    }

    pub fn is_bottom(&self) -> bool {
        matches!(self, Self::Bottom)
    }

    /// Data with no ⊥ in it: what can be sent or operated on.
    pub fn is_whole(&self) -> bool {
        match self {
            Self::Unit | Self::Bool(_) | Self::Int(_) | Self::Text(_) => true,
            Self::Variant(cell) => cell.is_whole,
            Self::At(located) => located.1.is_whole(),
            Self::Bottom | Self::Tuple(_) | Self::Named(_) | Self::Closure(_) => false,
        }
    }

    /// In words, as `limits::VALUE_SIZE` counts them.
    pub fn size(&self) -> u32 {
        match self {
            Self::Text(text) => (text.len() / 8) as u32 + 1,
            Self::Variant(cell) => cell.size,
            Self::Tuple(parts) => parts.iter().map(Self::size).fold(1, u32::saturating_add),
            Self::At(located) => located.1.size(),
            _ => 1,
        }
    }

    /// How far down its owners are written. The central machine recurses that far.
    pub fn located_depth(&self) -> u16 {
        match self {
            Self::At(_) => 1,
            Self::Variant(cell) => cell.located_depth,
            _ => 0,
        }
    }

    /// The value and everything inside it, each whole before its parts.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut pending: SmallVec<[&Self; 8]> = smallvec::smallvec![self];
        std::iter::from_fn(move || {
            let value = pending.pop()?;
            match value {
                Self::Tuple(parts) => pending.extend(parts.iter().rev()),
                Self::At(located) => pending.push(&located.1),
                _ => {
                    pending.extend(value.constructed().into_iter().flat_map(|(_, parts)| parts.iter().rev()))
                }
            }
            Some(value)
        })
    }

    /// Whether two values agree but for their parts.
    fn starts_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Bottom, Self::Bottom) | (Self::Unit, Self::Unit) => true,
            (Self::Int(left), Self::Int(right)) => left == right,
            (Self::Text(left), Self::Text(right)) => left == right,
            (Self::Tuple(left), Self::Tuple(right)) => left.len() == right.len(),
            (Self::Named(left), Self::Named(right)) => left == right,
            _ => self.constructed().zip(other.constructed()).is_some_and(|(left, right)| left.0 == right.0),
        }
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.walk().zip(other.walk()).all(|(left, right)| left.starts_like(right))
    }
}

/// Frees a deep value cell by cell.
impl Drop for Cell {
    fn drop(&mut self) {
        let mut orphans: SmallVec<[Rc<Self>; 4]> = SmallVec::new();
        let mut parts = std::mem::take(&mut self.parts);
        loop {
            for part in parts.drain(..) {
                if let Value::Variant(cell) = part {
                    orphans.push(cell);
                }
            }
            let Some(orphan) = orphans.pop() else { return };
            if let Some(mut cell) = Rc::into_inner(orphan) {
                std::mem::swap(&mut parts, &mut cell.parts);
            }
        }
    }
}
