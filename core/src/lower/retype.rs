//! The core's types: no families, and in a local definition real owners.

use std::rc::Rc;

use super::Lowerer;
use crate::parties::Parties;
use crate::types::{Type, TypeId};

impl Lowerer<'_> {
    pub(super) fn ty(&mut self, written: TypeId) -> TypeId {
        self.ty_at(written, self.place.everywhere)
    }

    /// The very same type if nothing in it changes, which keeps its alias.
    pub(super) fn ty_at(&mut self, written: TypeId, everywhere: Option<Parties>) -> TypeId {
        let ty = self.types.get(written).clone();
        if matches!((&ty, everywhere), (Type::Data(..), None)) {
            return written;
        }
        if let Some(&made) = self.made.types.get(&(written, everywhere)) {
            return made;
        }
        let mut each =
            |parts: &[TypeId]| parts.iter().map(|&part| self.ty_at(part, everywhere)).collect::<Rc<[_]>>();
        let made = match ty {
            Type::Data(data, _) => self.types.data_at(data, everywhere.unwrap_or_default()),
            Type::Function(param, result, parties) => match (each(&[param, result]), everywhere) {
                (sides, None) if *sides == [param, result] => written,
                (sides, _) => {
                    self.types.new_type(Type::Function(sides[0], sides[1], everywhere.unwrap_or(parties)))
                }
            },
            Type::Tuple(parts) => match each(&parts) {
                same if same == parts => written,
                changed => self.types.new_type(Type::Tuple(changed)),
            },
            Type::Family(_, parts) => match each(&parts) {
                only if only.len() == 1 => only[0],
                parts => self.types.new_type(Type::Tuple(parts)),
            },
            Type::Lookup(..) | Type::Unknown | Type::Same(_) => written,
        };
        self.made.types.insert((written, everywhere), made);
        made
    }
}
