//! What a party keeps of a value, going by its type.
//!
//! A tuple has only the parts that the party holds something of, and with one such part it is that part. A family of
//! which the party holds only its own part is that part too.
//!
//! That is true to the run only if types tell all, and in three cases they do not: a family is used as a tuple, a
//! mislocated program passes a value to the wrong owners, or the party may end with half of a pair that it does not
//! own. The program is then projected again with nothing dropped, and with its families as the tuples of the core.

use super::Projector;
use crate::parties::{Parties, Party};
use crate::print::sets::Set;
use crate::print::shown::{Form, Shown};
use crate::typed::{Pattern, PatternKind, VariableId};
use crate::types::{Data, DataId, Type, TypeId};
use crate::value::{self, BinderId, Structure};

/// The words of a projection that take brackets, and that a program may use as names.
const NOTATION: [&str; 4] = ["send", "recv", "tell", "told"];

impl Projector<'_> {
    pub(super) fn has_dropped_too_much(&mut self) -> bool {
        self.kept.has_mismatch || (self.kept.has_torn_pair && self.may_hold_half(self.program.typed.main.ty))
    }

    fn may_hold_half(&mut self, ty: TypeId) -> bool {
        match self.program.types.get(ty) {
            Type::Data(data, _) => !self.holds(ty) && self.may_be_torn(*data),
            Type::Tuple(parts) | Type::Family(_, parts) => parts.iter().any(|&part| self.may_hold_half(part)),
            _ => false,
        }
    }

    /// Only the paper's constructors leave each leaf its own owners.
    fn may_be_torn(&self, data: DataId) -> bool {
        match *self.program.types.data(data) {
            Data::Product(..) => true,
            Data::Sum(left, right) => self.may_be_torn(left) || self.may_be_torn(right),
            _ => false,
        }
    }

    /// Whether the party has some part of a value of this type.
    pub(super) fn holds(&mut self, ty: TypeId) -> bool {
        let holders = self.holders(ty);
        self.is_among(holders)
    }

    /// Families of families are large, and are asked about once for each part.
    fn holders(&mut self, ty: TypeId) -> Parties {
        let (Type::Tuple(parts) | Type::Family(_, parts)) = self.program.types.get(ty) else {
            return self.program.types.holders(ty);
        };
        self.kept.holders.get(&ty).copied().unwrap_or_else(|| {
            let holders = parts.iter().map(|&part| self.holders(part)).collect();
            self.kept.holders.insert(ty, holders);
            holders
        })
    }

    pub(super) fn keeps(&mut self, ty: TypeId) -> bool {
        !self.kept.drops || self.holds(ty)
    }

    /// Whether a family is, for this party, just its own part.
    pub(super) fn is_own_part(&mut self, family: TypeId) -> bool {
        let (Type::Family(members, parts), party) = (self.program.types.get(family), self.party) else {
            return false;
        };
        members.contains(party)
            && members.iter().zip(parts.iter()).all(|(member, &part)| self.holds(part) == (member == party))
    }

    /// Notes that a value of one type is used at another.
    pub(super) fn pass(&mut self, from: TypeId, to: TypeId) {
        self.kept.has_mismatch |= self.kept.drops && !self.is_alike(from, to);
    }

    /// Whether the party keeps the same parts of both.
    pub(super) fn is_alike(&mut self, this: TypeId, that: TypeId) -> bool {
        if this == that || self.kept.alike.contains(&[this, that]) {
            return true;
        }
        let (types, holds) = (&self.program.types, self.holds(this));
        let mut all = |these: &[TypeId], those: &[TypeId]| {
            let is_alike = these.iter().zip(those).all(|(&this, &that)| self.is_alike(this, that));
            self.kept.alike.extend((is_alike && !self.is_everywhere).then_some([this, that]));
            is_alike
        };
        match (types.get(this), types.get(that)) {
            (Type::Tuple(these), Type::Tuple(those)) | (Type::Family(_, these), Type::Family(_, those)) => {
                all(these, those)
            }
            (&Type::Function(a, b, _), &Type::Function(c, d, _)) if holds => {
                all(&[a, b], &[c, d]) && self.holds(that)
            }
            (Type::Family(..), _) | (_, Type::Family(..)) => !holds && !self.holds(that),
            _ => holds == self.holds(that),
        }
    }

    /// A member's part of a family, which `named` names.
    pub(super) fn part(&mut self, family: Shown, ty: TypeId, member: Party, named: Set) -> Shown {
        match self.program.types.get(ty) {
            Type::Family(members, parts) if !self.kept.drops => {
                self.element(family, parts, members.position(member).unwrap_or(0))
            }
            _ if self.is_own_part(ty) => family,
            _ => Form::Part(Box::new(family), named).into(),
        }
    }

    /// The part at a place in a tuple, which the party must keep.
    pub(super) fn element(&mut self, tuple: Shown, parts: &[TypeId], place: usize) -> Shown {
        let mut count = |parts: &[TypeId]| parts.iter().filter(|&&part| self.keeps(part)).count();
        match (count(parts), count(&parts[..place.min(parts.len())])) {
            (1, _) => tuple,
            (_, before) => {
                Shown::from(Form::Keyword(format!("lookup[{}]", before + 1), Vec::new())).applied_to(tuple)
            }
        }
    }

    /// A pattern that always matches; `None` if the party keeps nothing of what it is matched with.
    pub(super) fn sure_pattern(&mut self, pattern: &Pattern) -> Option<String> {
        match &pattern.kind {
            _ if !self.keeps(pattern.ty) => None,
            &PatternKind::Variable(variable) => Some(self.bind(variable)),
            PatternKind::Tuple(parts) => {
                self.kept.has_mismatch |= matches!(self.program.types.get(pattern.ty), Type::Family(..));
                let parts: Vec<_> = parts.iter().filter_map(|part| self.sure_pattern(part)).collect();
                Some(if parts.len() == 1 { parts.concat() } else { format!("({})", parts.join(", ")) })
            }
            PatternKind::Literal(_) | PatternKind::Variant(..) if self.holds(pattern.ty) => {
                Some(self.pattern(pattern))
            }
            _ => Some("_".to_owned()),
        }
    }

    /// A pattern for data that the party has all of.
    pub(super) fn pattern(&mut self, pattern: &Pattern) -> String {
        let core = pattern.to_core(&mut |variable| value::Pattern::Bind(BinderId(variable.0)));
        core.text(false, &mut |binder| self.bind(VariableId(binder.0)))
    }

    fn bind(&mut self, variable: VariableId) -> String {
        self.bound.insert(variable);
        let variable = &self.program.typed.variables[variable.0 as usize];
        self.name_of(&variable.name, variable.ty)
    }

    pub(super) fn name_of(&self, name: &str, ty: TypeId) -> String {
        self.unmistakable(name, matches!(self.program.types.get(ty), Type::Family(..)))
    }

    /// `send[p]` must always be a send.
    pub(super) fn unmistakable(&self, name: &str, has_brackets: bool) -> String {
        if has_brackets && NOTATION.contains(&name) { self.written.fresh(name) } else { name.to_owned() }
    }
}

/// A tuple of the parts that a party keeps.
pub(super) fn tuple(parts: Vec<Shown>) -> Shown {
    match <[Shown; 1]>::try_from(parts) {
        Ok([only]) => only,
        Err(parts) if parts.iter().all(Shown::is_bottom) => Form::Bottom.into(),
        Err(parts) => Form::Build(Structure::Tuple, parts).into(),
    }
}
