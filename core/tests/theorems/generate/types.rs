//! Chooses types that have terms among the parties present.

use super::{Generator, Scope, Writing};
use crate::oracle::types::{Data, Parties, Type};

impl Generator<'_> {
    pub(super) fn any_data(&mut self, depth: usize) -> Data {
        if self.writing == Writing::Generic && self.tape.one_in(4) {
            return Data::Variable('a');
        }
        if self.is_extended() && self.tape.one_in(4) {
            return self.declared_data(depth);
        }
        let kinds = if self.is_surface() { 10 } else { 5 };
        match self.tape.below(kinds) {
            1 | 2 => Data::bool(),
            3 if depth > 0 => Data::sum(self.any_data(depth - 1), self.any_data(depth - 1)),
            4 if depth > 0 => Data::product(self.any_data(depth - 1), self.any_data(depth - 1)),
            5..=7 => Data::Int,
            8 => Data::Text,
            9 if depth > 0 => Data::List(self.any_data(depth - 1).into()),
            _ => Data::Unit,
        }
    }

    pub(super) fn any_type(&mut self, theta: Parties, depth: usize) -> Type {
        let parties = self.tape.some_of(theta);
        match self.tape.below(if depth == 0 { 1 } else { 10 }) {
            5 | 6 => {
                Type::Tuple((0..2 + self.tape.below(2)).map(|_| self.any_type(theta, depth - 1)).collect())
            }
            7 | 8 => {
                Type::function(self.any_type(parties, depth - 1), self.any_type(parties, depth - 1), parties)
            }
            9 => self.keyword_type(parties),
            _ => self.any_data(2).at(parties),
        }
    }

    /// Often the type of a variable, so that the variable gets used.
    pub(super) fn likely_type(&mut self, scope: &Scope) -> Type {
        match self.tape.pick(scope.visible()) {
            Some((_, ty)) if self.tape.one_in(3) => ty,
            _ => self.any_type(scope.theta, 2),
        }
    }

    /// A type that masking by `parties` turns into `ty`.
    pub(super) fn widened(&mut self, ty: &Type, parties: Parties, theta: Parties) -> Type {
        match ty {
            Type::Data(data, owners) => data.at(*owners | self.tape.subset(theta - parties)),
            Type::Tuple(parts) => {
                Type::Tuple(parts.iter().map(|part| self.widened(part, parties, theta)).collect())
            }
            _ => ty.clone(),
        }
    }

    /// Two sets that have exactly `common` in common.
    pub(super) fn overlapping(&mut self, common: Parties, theta: Parties) -> [Parties; 2] {
        let first = self.tape.between(common, theta);
        [first, common | self.tape.subset(theta - first)]
    }

    fn keyword_type(&mut self, parties: Parties) -> Type {
        let (first, second) = (self.any_data(1), self.any_data(1));
        match (self.tape.below(4), self.tape.member(senders(parties))) {
            (0, _) => {
                Type::function(Data::product(first.clone(), second).at(parties), first.at(parties), parties)
            }
            (1, _) => {
                Type::function(Data::product(first, second.clone()).at(parties), second.at(parties), parties)
            }
            (2, Some(sender)) => {
                let sender = Parties::only(sender);
                let (from, to) =
                    (self.tape.between(sender, parties), self.tape.between(parties - sender, parties));
                Type::function(first.at(from), first.at(to), parties)
            }
            _ => {
                let parts = vec![self.any_type(parties, 0), self.any_type(parties, 0)];
                Type::function(Type::Tuple(parts.clone()), self.tape.pick(parts).unwrap(), parties)
            }
        }
    }
}

/// The last bracket parameter may stand for several parties, so it never sends.
pub fn senders(parties: Parties) -> Parties {
    parties & Parties::first(6)
}

/// The least Θ in which a term can have this type.
pub fn holders(ty: &Type) -> Parties {
    match ty {
        Type::Data(_, parties) | Type::Function(_, _, parties) => *parties,
        Type::Tuple(parts) => parts.iter().map(holders).collect(),
        Type::Open(_) => Parties::NONE,
    }
}
