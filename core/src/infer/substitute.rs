//! Makes one type from another: with other data for its variables, or with other owners.

use super::solver::Solver;
use crate::parties::Parties;
use crate::types::{Data, DataId, Owners, Type, TypeId, Types};
use crate::value::Constructor;

/// Type variables, and what each is to be.
pub type Substitution = [(DataId, DataId)];

impl Solver {
    pub fn fresh_for(&mut self, variables: &[DataId]) -> Vec<(DataId, DataId)> {
        variables.iter().map(|&variable| (variable, self.open_data())).collect()
    }

    pub fn substitute(&mut self, ty: TypeId, substitution: &Substitution) -> TypeId {
        if substitution.is_empty() {
            return ty;
        }
        self.map_leaves(ty, 0, None, &mut |solver, data, owners, depth| {
            (solver.substitute_at(data, substitution, depth), owners)
        })
    }

    pub fn substitute_data(&mut self, data: DataId, substitution: &Substitution) -> DataId {
        if substitution.is_empty() { data } else { self.substitute_at(data, substitution, 0) }
    }

    /// A local type, with everything in it at these owners. They must be fixed if it has a function in it.
    pub fn relocate(&mut self, ty: TypeId, owners: Owners) -> TypeId {
        self.map_leaves(ty, 0, Some(self.types.owners(owners)), &mut |_, data, _, _| (data, owners))
    }

    /// Makes a type variable of each data type that is still open in a definition's result.
    pub fn generalise(&mut self, ty: TypeId, variables: &mut Vec<DataId>) {
        self.map_leaves(ty, 0, None, &mut |solver, data, owners, depth| {
            solver.close(data, variables, depth);
            (data, owners)
        });
    }

    /// `found`, with each piece of data cut down to the owners that `wanted` has for it. A piece that masking by
    /// `within` would cut down anyway is left alone.
    pub fn narrow(&mut self, found: TypeId, wanted: TypeId, within: Parties) -> TypeId {
        match (self.types.get(found).clone(), self.types.get(wanted).clone()) {
            (Type::Data(data, owners), Type::Data(_, Owners::Fixed(kept))) => {
                match self.types.bounds(owners).0 {
                    Owners::Fixed(all) if all.includes(kept) && all & within != kept => {
                        self.types.data_at(data, kept)
                    }
                    _ => found,
                }
            }
            (Type::Tuple(these) | Type::Family(_, these), Type::Tuple(those) | Type::Family(_, those))
                if these.len() == those.len() =>
            {
                self.map_parts(found, |solver, index, part| solver.narrow(part, those[index], within))
            }
            _ => found,
        }
    }

    /// The type that a constructor makes and the types of its parts, with whatever it leaves open.
    pub fn constructor_type(&mut self, constructor: &Constructor) -> (DataId, Vec<DataId>) {
        let (made, parts) = match constructor {
            Constructor::Inl | Constructor::Inr => {
                let sides = [self.open_data(), self.open_data()];
                (Data::Sum(sides[0], sides[1]), vec![sides[constructor.index()]])
            }
            Constructor::Pair => {
                let halves = [self.open_data(), self.open_data()];
                (Data::Product(halves[0], halves[1]), halves.to_vec())
            }
            Constructor::Nil | Constructor::Cons => {
                let element = self.open_data();
                let list = self.types.new_data(Data::List(element));
                return (list, [element, list][..constructor.arity()].to_vec());
            }
            Constructor::Declared(shape, alternative) => {
                let declared = &self.types.declared[shape.index as usize];
                let (parameters, fields) =
                    (declared.parameters.clone(), declared.fields[*alternative as usize].clone());
                let fresh = self.fresh_for(&parameters);
                let parts = fields.into_iter().map(|field| self.substitute_data(field, &fresh)).collect();
                (Data::Declared(shape.index, fresh.into_iter().map(|(_, open)| open).collect()), parts)
            }
        };
        (self.types.new_data(made), parts)
    }

    fn map_leaves(
        &mut self,
        ty: TypeId,
        depth: usize,
        participants: Option<Parties>,
        change: &mut impl FnMut(&mut Self, DataId, Owners, usize) -> (DataId, Owners),
    ) -> TypeId {
        if !self.visit(depth) {
            return Types::UNKNOWN;
        }
        let changed = match self.types.get(ty).clone() {
            Type::Data(data, owners) => match change(self, data, owners, depth + 1) {
                same if same == (data, owners) => return ty,
                (data, owners) => Type::Data(data, owners),
            },
            Type::Function(param, result, parties) => {
                let sides =
                    [param, result].map(|side| self.map_leaves(side, depth + 1, participants, change));
                if sides == [param, result] && participants.is_none_or(|others| others == parties) {
                    return ty;
                }
                Type::Function(sides[0], sides[1], participants.unwrap_or(parties))
            }
            _ => {
                return self.map_parts(ty, |solver, _, part| {
                    solver.map_leaves(part, depth + 1, participants, change)
                });
            }
        };
        self.types.new_type(changed)
    }

    fn substitute_at(&mut self, data: DataId, substitution: &Substitution, depth: usize) -> DataId {
        let root = self.types.data_root(data);
        if !self.visit(depth) {
            return Types::UNKNOWN_DATA;
        }
        if let Some(&(_, meaning)) = substitution.iter().find(|&&(variable, _)| variable == root) {
            return meaning;
        }
        let parts = self.types.data_parts(root);
        let changed: Vec<_> =
            parts.iter().map(|&part| self.substitute_at(part, substitution, depth + 1)).collect();
        self.types.with_parts(data, &changed)
    }

    fn close(&mut self, data: DataId, variables: &mut Vec<DataId>, depth: usize) {
        let root = self.types.data_root(data);
        if !self.visit(depth) {
            return;
        }
        if matches!(self.types.data(root), Data::Open) {
            let variable = self.types.new_data(Data::Variable(format!("t{}", variables.len() + 1).into()));
            self.types.set_data(root, variable);
            variables.push(variable);
        }
        self.types.data_parts(root).into_iter().for_each(|part| self.close(part, variables, depth + 1));
    }
}
