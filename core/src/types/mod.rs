//! Types, shared in one store, and how to read them. Inference changes them.

mod guide;
mod text;
mod view;

use std::rc::Rc;

pub use guide::Guide;
use smallvec::{SmallVec, smallvec};
pub use view::{DataView, Form};

use crate::parties::{Parties, Party};
use crate::value::{Alternative, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DataId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(u32);

/// The paper's `d`.
#[derive(Clone, Debug)]
pub enum Data {
    Unit,
    Int,
    Text,
    /// `() + ()`, remembered as Bool for display.
    Bool,
    Sum(DataId, DataId),
    Product(DataId, DataId),
    List(DataId),
    /// A variant or record, by its place in `Types::declared`, with its arguments.
    Declared(u32, Rc<[DataId]>),
    /// Stands for any data, and is equal only to itself.
    Variable(Rc<str>),
    /// Not yet found by unification. What stays open is `()`.
    Open,
    /// The data of something already reported, which agrees with everything.
    Unknown,
    Same(DataId),
}

/// The paper's `T`.
#[derive(Clone, Debug)]
pub enum Type {
    /// `d@[p]`
    Data(DataId, Owners),
    /// `(T -> T)@[p]`
    Function(TypeId, TypeId, Parties),
    /// `(T, T)`
    Tuple(Rc<[TypeId]>),
    /// `for w in [ws] . T`: a part for each member, in column order. The core has none.
    Family(Parties, Rc<[TypeId]>),
    /// An unapplied `lookup` that has yet to meet its tuple; arms of a case may pool several positions.
    Lookup(Rc<[u32]>, Parties),
    /// The type of something already reported, which agrees with everything.
    Unknown,
    Same(TypeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owners {
    Fixed(Parties),
    /// The owners of a literal with no `@`, until its place decides them.
    Floating(u32),
    /// Those of a value that an error leaves with none. They agree with any; run anyway, these parties try.
    Doubtful(Parties),
}

#[derive(Clone, Copy, Debug)]
pub enum Float {
    /// Left undecided, it is `at_least` if that has anyone (the sender of a `com`), else `at_most`.
    Between {
        at_least: Parties,
        at_most: Parties,
    },
    Same(Owners),
}

/// A variant or record.
pub struct Declared {
    pub shape: Rc<Shape>,
    pub parameters: Vec<DataId>,
    /// For each alternative, in terms of the parameters.
    pub fields: Vec<Vec<DataId>>,
}

pub struct Types {
    /// Each with the alias that it was written as.
    data: Vec<(Data, Option<Rc<str>>)>,
    located: Vec<(Type, Option<Rc<str>>)>,
    pub floats: Vec<Float>,
    pub declared: Vec<Declared>,
}

impl Default for Types {
    fn default() -> Self {
        let data = [Data::Unit, Data::Int, Data::Text, Data::Bool, Data::Unknown].map(|data| (data, None));
        let located = vec![(Type::Unknown, None)];
        Self { data: data.to_vec(), located, floats: Vec::new(), declared: Vec::new() }
    }
}

impl Types {
    pub const UNIT: DataId = DataId(0);
    pub const INT: DataId = DataId(1);
    pub const TEXT: DataId = DataId(2);
    pub const BOOL: DataId = DataId(3);
    pub const UNKNOWN_DATA: DataId = DataId(4);
    pub const UNKNOWN: TypeId = TypeId(0);

    pub fn new_data(&mut self, data: Data) -> DataId {
        self.data.push((data, None));
        DataId(self.data.len() as u32 - 1)
    }

    pub fn new_type(&mut self, ty: Type) -> TypeId {
        self.located.push((ty, None));
        TypeId(self.located.len() as u32 - 1)
    }

    pub fn data_at(&mut self, data: DataId, owners: Parties) -> TypeId {
        self.new_type(Type::Data(data, Owners::Fixed(owners)))
    }

    /// Adds a variant or record. The types of its fields are left to be filled in, since they may name it.
    pub fn declare(
        &mut self,
        name: Rc<str>,
        alternatives: Vec<Alternative>,
        fields: Option<Vec<Rc<str>>>,
        parameters: Vec<DataId>,
    ) -> Rc<Shape> {
        let unknown = alternatives.iter().map(|one| vec![Self::UNKNOWN_DATA; one.arity]).collect();
        let shape = Rc::new(Shape { index: self.declared.len() as u32, name, alternatives, fields });
        self.declared.push(Declared { shape: shape.clone(), parameters, fields: unknown });
        shape
    }

    pub fn alias_data(&mut self, name: &Rc<str>, data: DataId) -> DataId {
        self.data.push((self.data(data).clone(), Some(name.clone())));
        DataId(self.data.len() as u32 - 1)
    }

    pub fn alias_type(&mut self, name: &Rc<str>, ty: TypeId) -> TypeId {
        self.located.push((self.get(ty).clone(), Some(name.clone())));
        TypeId(self.located.len() as u32 - 1)
    }

    /// Fills in an open data type.
    pub fn set_data(&mut self, open: DataId, found: DataId) {
        self.data[open.0 as usize].0 = Data::Same(found);
    }

    /// Fills in a waiting `lookup`.
    pub fn set_type(&mut self, waiting: TypeId, found: Type) {
        self.located[waiting.0 as usize].0 = found;
    }

    pub fn data_root(&self, mut id: DataId) -> DataId {
        while let Data::Same(next) = self.data[id.0 as usize].0 {
            id = next;
        }
        id
    }

    /// As `data_root`, and shortens the path for next time.
    pub fn compress(&mut self, mut id: DataId) -> DataId {
        let root = self.data_root(id);
        while let Data::Same(next) = self.data[id.0 as usize].0 {
            self.set_data(id, root);
            id = next;
        }
        root
    }

    pub fn root(&self, mut id: TypeId) -> TypeId {
        while let Type::Same(next) = self.located[id.0 as usize].0 {
            id = next;
        }
        id
    }

    pub fn data(&self, id: DataId) -> &Data {
        &self.data[self.data_root(id).0 as usize].0
    }

    pub fn get(&self, id: TypeId) -> &Type {
        &self.located[self.root(id).0 as usize].0
    }

    /// The data types written directly inside one, reading Bool as the sum that it is.
    pub fn data_parts(&self, id: DataId) -> SmallVec<[DataId; 2]> {
        match *self.data(id) {
            Data::Bool => smallvec![Self::UNIT; 2],
            Data::Sum(left, right) | Data::Product(left, right) => smallvec![left, right],
            Data::List(element) => smallvec![element],
            Data::Declared(_, ref arguments) => arguments.iter().copied().collect(),
            _ => SmallVec::new(),
        }
    }

    /// A data type with other parts; the very same type if they are its own.
    pub fn with_parts(&mut self, id: DataId, parts: &[DataId]) -> DataId {
        let rebuilt = match self.data(id) {
            _ if *self.data_parts(id) == *parts => return id,
            Data::Sum(..) => Data::Sum(parts[0], parts[1]),
            Data::Product(..) => Data::Product(parts[0], parts[1]),
            Data::List(_) => Data::List(parts[0]),
            Data::Declared(index, _) => Data::Declared(*index, parts.into()),
            _ => return id,
        };
        self.new_data(rebuilt)
    }

    pub fn data_of(&self, id: TypeId) -> Option<DataId> {
        if let Type::Data(data, _) = self.get(id) { Some(*data) } else { None }
    }

    /// The parts of a tuple, or of a family large enough to be one.
    pub fn tuple_parts(&self, id: TypeId) -> Option<Rc<[TypeId]>> {
        match self.get(id) {
            Type::Tuple(parts) => Some(parts.clone()),
            Type::Family(_, parts) if parts.len() > 1 => Some(parts.clone()),
            _ => None,
        }
    }

    /// One member's part of a family.
    pub fn part(&self, id: TypeId, member: Party) -> Option<TypeId> {
        let Type::Family(members, parts) = self.get(id) else { return None };
        parts.get(members.position(member)?).copied()
    }

    /// The representative of some owners, with the least and the most that they can be.
    pub fn bounds(&self, mut owners: Owners) -> (Owners, Parties, Parties) {
        loop {
            match owners {
                Owners::Fixed(parties) => return (owners, parties, parties),
                Owners::Doubtful(_) => return (owners, Parties::NONE, Parties::ALL),
                Owners::Floating(index) => match self.floats[index as usize] {
                    Float::Between { at_least, at_most } => return (owners, at_least, at_most),
                    Float::Same(next) => owners = next,
                },
            }
        }
    }

    pub fn owners(&self, owners: Owners) -> Parties {
        match self.bounds(owners) {
            (Owners::Doubtful(parties), ..) => parties,
            (_, at_least, at_most) if at_least.is_empty() => at_most,
            (_, at_least, _) => at_least,
        }
    }

    pub fn has_function(&self, id: TypeId) -> bool {
        match self.get(id) {
            Type::Function(..) => true,
            Type::Tuple(parts) | Type::Family(_, parts) => parts.iter().any(|&part| self.has_function(part)),
            _ => false,
        }
    }

    /// Those who have some part of a value of this type.
    pub fn holders(&self, id: TypeId) -> Parties {
        match self.get(id) {
            Type::Data(_, owners) => self.owners(*owners),
            Type::Function(_, _, parties) | Type::Lookup(_, parties) => *parties,
            Type::Tuple(parts) | Type::Family(_, parts) => {
                parts.iter().map(|&part| self.holders(part)).collect()
            }
            Type::Unknown | Type::Same(_) => Parties::NONE,
        }
    }
}
