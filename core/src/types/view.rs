//! Reads a data type constructor by constructor, with the arguments of declared types put in.

use std::rc::Rc;

use super::{Data, DataId, Types};
use crate::limits::{TYPE_DEPTH, TYPE_SIZE};
use crate::value::{Constructor, Shape, Value};

#[derive(Clone)]
pub struct DataView<'t> {
    types: &'t Types,
    data: DataId,
    /// What the parameters of the declared type that it is written in stand for.
    arguments: Rc<[(DataId, DataView<'t>)]>,
    /// How many views `arguments` keeps alive, one inside another.
    depth: usize,
}

/// What values a type has.
pub enum Form {
    Unit,
    Int,
    Text,
    /// Made by these. A Bool is made by `Inl` and `Inr`.
    Variant(Vec<Constructor>),
    /// A type variable: any data will do.
    Any,
}

impl<'t> DataView<'t> {
    pub fn new(types: &'t Types, data: DataId) -> Self {
        Self { types, data: types.data_root(data), arguments: Rc::new([]), depth: 0 }
    }

    /// With its type variables standing for these.
    pub fn meaning(types: &'t Types, data: DataId, meanings: &[(DataId, Self)]) -> Self {
        let depth = meanings.iter().map(|(_, view)| view.depth + 1).max().unwrap_or(0);
        Self { types, data, arguments: meanings.into(), depth }.beside(data)
    }

    pub fn form(&self) -> Form {
        match self.types.data(self.data) {
            Data::Unit | Data::Open | Data::Same(_) => Form::Unit,
            Data::Int => Form::Int,
            Data::Text => Form::Text,
            Data::Bool | Data::Sum(..) => Form::Variant(Constructor::Inl.siblings()),
            Data::Product(..) => Form::Variant(Constructor::Pair.siblings()),
            Data::List(_) => Form::Variant(Constructor::Nil.siblings()),
            Data::Declared(index, _) => {
                Form::Variant(Shape::constructors(&self.types.declared[*index as usize].shape).collect())
            }
            Data::Variable(_) | Data::Unknown => Form::Any,
        }
    }

    /// Written as Bool, rather than as `() + ()`.
    pub fn is_bool(&self) -> bool {
        matches!(self.types.data(self.data), Data::Bool)
    }

    /// The types of a constructor's parts; `None` if it is not one of this type's.
    pub fn parts(&self, constructor: &Constructor) -> Option<Vec<Self>> {
        let written = self.types.data_parts(self.data);
        let inner = |index: usize| self.beside(written[index]);
        Some(match (self.types.data(self.data), constructor) {
            (Data::Bool | Data::Sum(..), Constructor::Inl | Constructor::Inr) => {
                vec![inner(constructor.index())]
            }
            (Data::Product(..), Constructor::Pair) => vec![inner(0), inner(1)],
            (Data::List(_), Constructor::Nil) => Vec::new(),
            (Data::List(_), Constructor::Cons) => vec![inner(0), self.clone()],
            (Data::Declared(index, _), Constructor::Declared(shape, _)) if *index == shape.index => {
                let declared = &self.types.declared[*index as usize];
                let arguments = declared.parameters.iter().copied().zip((0..written.len()).map(inner));
                let arguments: Rc<[_]> = arguments.filter(|(_, view)| view.depth < TYPE_DEPTH).collect();
                let depth = arguments.iter().map(|(_, view)| view.depth + 1).max().unwrap_or(0);
                let inside = Self { arguments, depth, ..self.clone() };
                declared.fields[constructor.index()].iter().map(|&field| inside.beside(field)).collect()
            }
            _ => return None,
        })
    }

    pub fn is(&self, other: &Self) -> bool {
        self.covers(other, None)
    }

    /// With `meanings`, its type variables stand for whatever the other has there, the same each time.
    pub fn covers(&self, other: &Self, mut meanings: Option<&mut Vec<(DataId, Self)>>) -> bool {
        let is_same_former = match (self.types.data(self.data), self.types.data(other.data), &mut meanings) {
            (Data::Variable(_), _, Some(meanings)) => {
                let earlier = meanings
                    .iter()
                    .find(|(variable, _)| *variable == self.data)
                    .map(|(_, meant)| meant.is(other));
                meanings.extend(earlier.is_none().then(|| (self.data, other.clone())));
                return earlier.unwrap_or(true);
            }
            (_, _, None)
                if self.data == other.data && self.arguments.is_empty() && other.arguments.is_empty() =>
            {
                return true;
            }
            (Data::Variable(_), ..) => return self.data == other.data,
            (Data::Declared(this, _), Data::Declared(that, _), _) => this == that,
            (Data::Unit | Data::Open, Data::Unit | Data::Open, _)
            | (Data::Bool | Data::Sum(..), Data::Bool | Data::Sum(..), _) => true,
            (this, that, _) => std::mem::discriminant(this) == std::mem::discriminant(that),
        };
        let mut parts = self.types.data_parts(self.data).into_iter().zip(self.types.data_parts(other.data));
        is_same_former
            && parts
                .all(|(this, that)| self.beside(this).covers(&other.beside(that), meanings.as_deref_mut()))
    }

    /// With a declared type's parameters as they are written there.
    pub fn text(&self) -> String {
        self.types.data_text(self.data)
    }

    /// How many values it has, unless they have no end or the type is past the size limit. Saturates.
    pub fn count(&self) -> Option<u64> {
        self.count_within(&mut { TYPE_SIZE }, 0)
    }

    /// The value at `index` among those of a finite type, in the order of the constructors.
    pub fn nth(&self, mut index: u64) -> Value {
        let constructors = match self.form() {
            _ if self.is_bool() => return Value::Bool(index == 0),
            Form::Variant(constructors) => constructors,
            Form::Unit | Form::Int | Form::Text | Form::Any => return Value::Unit,
        };
        for constructor in constructors {
            let parts = self.parts(&constructor).unwrap_or_default();
            let counts: Vec<_> = parts.iter().map(|part| part.count().unwrap_or(1)).collect();
            let total = counts.iter().copied().fold(1, u64::saturating_mul);
            if index >= total {
                index -= total;
                continue;
            }
            let digit = |(part, count): (&Self, u64)| {
                let digit = index % count;
                index /= count;
                part.nth(digit)
            };
            let backwards: Vec<_> = parts.iter().zip(counts).rev().map(digit).collect();
            return Value::variant(constructor, backwards.into_iter().rev());
        }
        Value::Unit
    }

    fn count_within(&self, budget: &mut usize, depth: usize) -> Option<u64> {
        *budget = budget.checked_sub(1).filter(|_| depth <= TYPE_DEPTH)?;
        let constructors = match self.form() {
            Form::Unit => return Some(1),
            Form::Variant(constructors) if !matches!(self.types.data(self.data), Data::List(_)) => {
                constructors
            }
            _ => return None,
        };
        constructors.iter().try_fold(0u64, |sum, constructor| {
            let times = |product: u64, part: Self| {
                Some(product.saturating_mul(part.count_within(budget, depth + 1)?))
            };
            Some(sum.saturating_add(self.parts(constructor)?.into_iter().try_fold(1, times)?))
        })
    }

    /// Another type written in the same place.
    fn beside(&self, data: DataId) -> Self {
        let data = self.types.data_root(data);
        match self.arguments.iter().find(|(parameter, _)| *parameter == data) {
            Some((_, argument)) => argument.clone(),
            None => Self { data, ..self.clone() },
        }
    }
}
