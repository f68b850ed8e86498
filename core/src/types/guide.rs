//! Follows a type down a value that is being shown, to say which of its sums are Bools.

use super::{Data, DataId, Type, TypeId, Types};
use crate::value::text::Reading;
use crate::value::{Constructor, Structure, Value};

/// A value's type, as far as it is known.
#[derive(Clone, Copy)]
pub enum Guide {
    None,
    Data(DataId),
    Tuple(TypeId),
}

impl Guide {
    pub fn of(types: &Types, ty: TypeId) -> Self {
        match types.get(ty) {
            Type::Data(data, _) => Self::Data(*data),
            Type::Tuple(_) => Self::Tuple(ty),
            _ => Self::None,
        }
    }

    /// The guide for one part of a value.
    pub fn part(self, types: &Types, structure: &Structure, index: usize) -> Self {
        let data = match self {
            Self::None => return Self::None,
            Self::Tuple(ty) => {
                let part = types.tuple_parts(ty).and_then(|parts| parts.get(index).copied());
                return part.map_or(Self::None, |part| Self::of(types, part));
            }
            Self::Data(data) => data,
        };
        let arguments = types.data_parts(data);
        let part = match structure {
            Structure::Variant(Constructor::Declared(shape, alternative)) => {
                let declared = &types.declared[shape.index as usize];
                let field = declared.fields[*alternative as usize][index];
                match declared.parameters.iter().position(|&parameter| parameter == field) {
                    Some(parameter) => arguments.get(parameter).copied(),
                    None => Some(field),
                }
            }
            Structure::Variant(Constructor::Cons) if index == 1 => Some(data),
            Structure::Variant(Constructor::Inr) => arguments.get(1).copied(),
            Structure::Variant(Constructor::Pair) => arguments.get(index).copied(),
            _ => arguments.first().copied(),
        };
        part.map_or(Self::None, Self::Data)
    }
}

/// A sum is a Bool if it was produced as one, or its type was written as one.
impl Reading for (Guide, &Types) {
    fn truth(self, value: &Value) -> Option<bool> {
        let is_bool = matches!(value, Value::Bool(_))
            || matches!(self.0, Guide::Data(data) if matches!(self.1.data(data), Data::Bool));
        value.as_bool().filter(|_| is_bool)
    }

    fn part(self, structure: &Structure, index: usize) -> Self {
        (self.0.part(self.1, structure, index), self.1)
    }
}
