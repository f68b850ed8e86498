//! Constructors: the paper's, those of lists, and those that a program declares.

use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Constructor {
    Inl,
    Inr,
    Pair,
    Nil,
    Cons,
    /// One alternative of a declared type, by its place there.
    Declared(Rc<Shape>, u32),
}

/// What a running program knows of a declared variant or record.
#[derive(Debug)]
pub struct Shape {
    /// Its place among the program's declared types.
    pub index: u32,
    pub name: Rc<str>,
    /// A record has one, named as the type is.
    pub alternatives: Vec<Alternative>,
    /// A record's, in the order declared.
    pub fields: Option<Vec<Rc<str>>>,
}

#[derive(Debug)]
pub struct Alternative {
    pub name: Rc<str>,
    pub arity: usize,
}

/// What a term or value with parts is built as.
#[derive(Clone, Debug, PartialEq)]
pub enum Structure {
    Tuple,
    /// `list(a, b)`: repeated `Cons`.
    List,
    Variant(Constructor),
}

impl Constructor {
    pub fn name(&self) -> &str {
        match self {
            Self::Inl => "Inl",
            Self::Inr => "Inr",
            Self::Pair => "Pair",
            Self::Nil => "Nil",
            Self::Cons => "Cons",
            Self::Declared(shape, index) => &shape.alternatives[*index as usize].name,
        }
    }

    pub fn arity(&self) -> usize {
        match self {
            Self::Nil => 0,
            Self::Inl | Self::Inr => 1,
            Self::Pair | Self::Cons => 2,
            Self::Declared(shape, index) => shape.alternatives[*index as usize].arity,
        }
    }

    /// Its place among the constructors of its type.
    #[inline]
    pub fn index(&self) -> usize {
        match self {
            Self::Inl | Self::Pair | Self::Nil => 0,
            Self::Inr | Self::Cons => 1,
            Self::Declared(_, index) => *index as usize,
        }
    }

    /// All the constructors of its type, in order.
    pub fn siblings(&self) -> Vec<Self> {
        match self {
            Self::Inl | Self::Inr => vec![Self::Inl, Self::Inr],
            Self::Pair => vec![Self::Pair],
            Self::Nil | Self::Cons => vec![Self::Nil, Self::Cons],
            Self::Declared(shape, _) => Shape::constructors(shape).collect(),
        }
    }

    /// What it costs to say which of its type's constructors it is: ⌈log₂ n⌉.
    pub fn bits(&self) -> u32 {
        match self {
            Self::Pair => 0,
            Self::Inl | Self::Inr | Self::Nil | Self::Cons => 1,
            Self::Declared(shape, _) => shape.alternatives.len().next_power_of_two().ilog2(),
        }
    }

    /// `‹2: Put _ _›`, if it stands for an arm of a `case[p -> q]`. Two arms can have one name, but not one number.
    pub fn as_choice(&self) -> Option<String> {
        let Self::Declared(shape, index) = self else { return None };
        (&*shape.name == Shape::CHOICE).then(|| format!("‹{}: {}›", index + 1, self.name()))
    }

    pub fn fields(&self) -> Option<&[Rc<str>]> {
        if let Self::Declared(shape, _) = self { shape.fields.as_deref() } else { None }
    }
}

impl PartialEq for Constructor {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Declared(left, this), Self::Declared(right, that)) => {
                // An endpoint in a generic definition cannot tell apart two records with the same fields.
                this == that
                    && (left.index == right.index || left.fields.is_some() && left.fields == right.fields)
            }
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

impl Shape {
    /// Names the variant that a `case[p -> q]` sends, as no program could name a type.
    pub const CHOICE: &str = "choice of arm";

    pub fn constructors(shape: &Rc<Self>) -> impl Iterator<Item = Constructor> {
        (0..shape.alternatives.len() as u32).map(|index| Constructor::Declared(shape.clone(), index))
    }
}

impl Structure {
    /// The paper's constructors leave each leaf its own owners. Any other lives, whole, where all its parts do.
    pub fn is_located_whole(&self) -> bool {
        !matches!(self, Self::Tuple | Self::Variant(Constructor::Inl | Constructor::Inr | Constructor::Pair))
    }
}
