//! Unification and masking of types, within the limits on their size.

use std::rc::Rc;

use crate::limits::{self, Limit};
use crate::parties::Parties;
use crate::types::{Data, DataId, Float, Owners, Type, TypeId, Types};

#[derive(Default)]
pub struct Solver {
    pub types: Types,
    /// Once set, every walk stops at once and agrees with everything.
    pub exceeded: Option<Limit>,
    work: usize,
    walk_started_at: usize,
}

/// How far two types agree; the worst of their parts decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Same,
    OwnersDiffer,
    ShapesDiffer,
}

impl Solver {
    pub fn open_data(&mut self) -> DataId {
        self.types.new_data(Data::Open)
    }

    pub fn float(&mut self, at_least: Parties, at_most: Parties) -> Owners {
        self.types.floats.push(Float::Between { at_least, at_most });
        Owners::Floating(self.types.floats.len() as u32 - 1)
    }

    pub fn unify(&mut self, left: TypeId, right: TypeId) -> Fit {
        self.unify_at(left, right, 0)
    }

    pub fn unify_data(&mut self, left: DataId, right: DataId) -> bool {
        self.unify_data_at(left, right, 0)
    }

    pub fn unify_owners(&mut self, left: Owners, right: Owners) -> bool {
        let ((left, left_least, left_most), (right, right_least, right_most)) =
            (self.types.bounds(left), self.types.bounds(right));
        if matches!(left, Owners::Doubtful(_)) || matches!(right, Owners::Doubtful(_)) {
            return true;
        }
        let (at_least, at_most) = (left_least | right_least, left_most & right_most);
        if at_most.is_empty() || !at_most.includes(at_least) {
            return false;
        }
        match (left, right) {
            _ if left == right => {}
            (Owners::Floating(kept), Owners::Floating(merged)) => {
                self.types.floats[merged as usize] = Float::Same(left);
                self.types.floats[kept as usize] = Float::Between { at_least, at_most };
            }
            (Owners::Floating(index), fixed) | (fixed, Owners::Floating(index)) => {
                self.types.floats[index as usize] = Float::Same(fixed);
            }
            _ => {}
        }
        true
    }

    /// The owners that two values share, as in TPair. They float while either side does.
    pub fn meet(&mut self, left: Owners, right: Owners) -> Option<Owners> {
        let ((left, _, left_most), (right, _, right_most)) =
            (self.types.bounds(left), self.types.bounds(right));
        match (left, right) {
            (Owners::Doubtful(_), _) => self.restrict(left, right_most),
            (_, Owners::Doubtful(_)) => self.restrict(right, left_most),
            (Owners::Floating(_), Owners::Floating(_)) => self.unify_owners(left, right).then_some(left),
            (Owners::Floating(_), _) => self.restrict(left, right_most),
            _ => self.restrict(right, left_most).filter(|_| right_most.meets(left_most)),
        }
    }

    /// Decides floating owners now.
    pub fn fix(&mut self, owners: Owners) -> Parties {
        let parties = self.types.owners(owners);
        self.unify_owners(owners, Owners::Fixed(parties));
        parties
    }

    /// Decides every floating owner in a type, and holds it to the size limits.
    /// False if a `lookup` in it still waits for its tuple.
    pub fn settle(&mut self, ty: TypeId) -> bool {
        self.settle_at(ty, 0)
    }

    /// `T ▷ Θ`, or else parties without whom it is undefined.
    pub fn mask(&mut self, ty: TypeId, theta: Parties) -> Result<TypeId, Parties> {
        self.mask_at(ty, theta, 0)
    }

    /// Counts one constructor visited. Every walk starts at depth 0.
    pub(super) fn visit(&mut self, depth: usize) -> bool {
        if depth == 0 {
            self.walk_started_at = self.work;
        }
        self.work += 1;
        if depth > limits::TYPE_DEPTH || self.work - self.walk_started_at > limits::TYPE_SIZE {
            self.exceeded.get_or_insert(Limit::TypeSize);
        } else if self.work > limits::TYPE_WORK {
            self.exceeded.get_or_insert(Limit::TypeWork);
        }
        self.exceeded.is_none()
    }

    /// Those of some owners who are in Θ, if there are any.
    pub fn restrict(&mut self, owners: Owners, theta: Parties) -> Option<Owners> {
        let (root, at_least, at_most) = self.types.bounds(owners);
        if let Owners::Doubtful(parties) = root {
            return Some(Owners::Doubtful(if parties.meets(theta) { parties & theta } else { parties }));
        }
        let at_most = Some(at_most & theta).filter(|kept| !kept.is_empty())?;
        let Owners::Floating(index) = root else { return Some(Owners::Fixed(at_most)) };
        self.types.floats[index as usize] = Float::Between { at_least, at_most };
        Some(root)
    }

    /// A tuple or family with each part changed; the very same type if none is.
    pub(super) fn map_parts(
        &mut self,
        ty: TypeId,
        mut change: impl FnMut(&mut Self, usize, TypeId) -> TypeId,
    ) -> TypeId {
        let (members, parts) = match self.types.get(ty) {
            Type::Tuple(parts) => (None, parts.clone()),
            Type::Family(members, parts) => (Some(*members), parts.clone()),
            _ => return ty,
        };
        let each = parts.iter().enumerate().map(|(index, &part)| {
            // The size limit is for what one line can double, so a family counts as one of its parts.
            if members.is_some() {
                self.walk_started_at = self.work;
            }
            change(self, index, part)
        });
        let changed: Rc<[_]> = each.collect();
        match members {
            _ if changed == parts => ty,
            Some(members) => self.types.new_type(Type::Family(members, changed)),
            None => self.types.new_type(Type::Tuple(changed)),
        }
    }

    fn mask_at(&mut self, ty: TypeId, theta: Parties, depth: usize) -> Result<TypeId, Parties> {
        if !self.visit(depth) {
            return Ok(Types::UNKNOWN);
        }
        match self.types.get(ty).clone() {
            // MTData
            Type::Data(data, owners) => match self.restrict(owners, theta) {
                Some(kept) if kept == self.types.bounds(owners).0 => Ok(ty),
                Some(kept) => Ok(self.types.new_type(Type::Data(data, kept))),
                None => Err(self.types.owners(owners).first().into_iter().collect()),
            },
            // MTFunction
            Type::Function(_, _, parties) | Type::Lookup(_, parties) if !theta.includes(parties) => {
                Err(parties - theta)
            }
            // MTVector
            Type::Tuple(_) | Type::Family(..) => {
                let mut absent = Parties::NONE;
                let masked = self.map_parts(ty, |solver, _, part| {
                    solver.mask_at(part, theta, depth + 1).unwrap_or_else(|parties| {
                        absent |= parties;
                        part
                    })
                });
                if absent.is_empty() { Ok(masked) } else { Err(absent) }
            }
            _ => Ok(ty),
        }
    }

    fn settle_at(&mut self, ty: TypeId, depth: usize) -> bool {
        if !self.visit(depth) {
            return true;
        }
        match self.types.get(ty).clone() {
            Type::Data(data, owners) => {
                self.fix(owners);
                self.occurs(None, data, depth + 1);
                true
            }
            Type::Function(param, result, _) => {
                self.settle_at(param, depth + 1) & self.settle_at(result, depth + 1)
            }
            Type::Tuple(_) | Type::Family(..) => {
                let mut is_settled = true;
                self.map_parts(ty, |solver, _, part| {
                    is_settled &= solver.settle_at(part, depth + 1);
                    part
                });
                is_settled
            }
            Type::Lookup(..) => false,
            Type::Unknown | Type::Same(_) => true,
        }
    }

    fn occurs(&mut self, open: Option<DataId>, within: DataId, depth: usize) -> bool {
        let within = self.types.compress(within);
        let is_bool = matches!(self.types.data(within), Data::Bool);
        let mut parts = self.types.data_parts(within).into_iter().filter(|_| !is_bool);
        !self.visit(depth) || open == Some(within) || parts.any(|part| self.occurs(open, part, depth + 1))
    }

    fn unify_data_at(&mut self, left: DataId, right: DataId, depth: usize) -> bool {
        let (left, right) = (self.types.compress(left), self.types.compress(right));
        if !self.visit(depth) || left == right {
            return true;
        }
        let is_same_former = match (self.types.data(left), self.types.data(right)) {
            (_, Data::Open) => return self.fill(right, left, depth),
            (Data::Open, _) => return self.fill(left, right, depth),
            (Data::Unknown, _) | (_, Data::Unknown) => return true,
            (Data::Declared(left, _), Data::Declared(right, _)) => left == right,
            (Data::Unit, Data::Unit)
            | (Data::Int, Data::Int)
            | (Data::Text, Data::Text)
            | (Data::Sum(..) | Data::Bool, Data::Sum(..) | Data::Bool)
            | (Data::Product(..), Data::Product(..))
            | (Data::List(_), Data::List(_)) => true,
            _ => false,
        };
        let mut parts = self.types.data_parts(left).into_iter().zip(self.types.data_parts(right));
        is_same_former && parts.all(|(left, right)| self.unify_data_at(left, right, depth + 1))
    }

    fn fill(&mut self, open: DataId, found: DataId, depth: usize) -> bool {
        let is_finite = !self.occurs(Some(open), found, depth + 1);
        if is_finite {
            self.types.set_data(open, found);
        }
        is_finite
    }

    fn unify_at(&mut self, left: TypeId, right: TypeId, depth: usize) -> Fit {
        let (left, right) = (self.types.root(left), self.types.root(right));
        if !self.visit(depth) || left == right {
            return Fit::Same;
        }
        let located = |agree: bool| if agree { Fit::Same } else { Fit::OwnersDiffer };
        match (self.types.get(left).clone(), self.types.get(right).clone()) {
            (Type::Unknown, _) | (_, Type::Unknown) => Fit::Same,
            (Type::Data(left, left_owners), Type::Data(right, right_owners)) => {
                if !self.unify_data_at(left, right, depth + 1) {
                    return Fit::ShapesDiffer;
                }
                located(self.unify_owners(left_owners, right_owners))
            }
            (Type::Function(a, b, left), Type::Function(c, d, right)) => {
                located(left == right).max(self.unify_at(a, c, depth + 1)).max(self.unify_at(b, d, depth + 1))
            }
            (Type::Family(these, _), Type::Family(those, _)) if these != those => Fit::ShapesDiffer,
            (Type::Tuple(these) | Type::Family(_, these), Type::Tuple(those) | Type::Family(_, those))
                if these.len() == those.len() =>
            {
                let mut worst = Fit::Same;
                self.map_parts(left, |solver, index, part| {
                    worst = worst.max(solver.unify_at(part, those[index], depth + 1));
                    part
                });
                worst
            }
            (Type::Lookup(these, parties), Type::Lookup(those, others)) => {
                let mut positions = [these, those].concat();
                positions.sort_unstable();
                positions.dedup();
                self.types.set_type(left, Type::Lookup(positions.into(), parties));
                self.types.set_type(right, Type::Same(left));
                located(parties == others)
            }
            // TProjN, for a `lookup` that takes its type from the expected one
            (Type::Lookup(positions, parties), Type::Function(param, result, others)) => {
                self.types.set_type(left, Type::Function(param, result, parties));
                let Some(parts) = self.types.tuple_parts(param) else { return Fit::ShapesDiffer };
                let is_within = self.mask_at(param, parties, depth + 1) == Ok(param);
                let fits =
                    positions.iter().map(|position| match parts.get(position.wrapping_sub(1) as usize) {
                        Some(&part) => self.unify_at(part, result, depth + 1),
                        None => Fit::ShapesDiffer,
                    });
                fits.fold(located(parties == others && is_within), Fit::max)
            }
            (Type::Function(..), Type::Lookup(..)) => self.unify_at(right, left, depth + 1),
            _ => Fit::ShapesDiffer,
        }
    }
}
