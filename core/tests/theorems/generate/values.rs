//! Terms in value form, and constructors whose parts are any expressions.

use super::types::senders;
use super::{Generator, Place, Scope};
use crate::oracle::types::{Data, NAMES, Parties, Type};

const NUMBERS: [&str; 12] = ["1", "2", "3", "5", "7", "12", "100", "(-1)", "(-4)", "0", "9", "4"];
const EXTREMES: [&str; 2] = ["9223372036854775807", "(-9223372036854775808)"];
const STRINGS: [&str; 4] = [r#""""#, r#""hi""#, r#""a \"b\" \\ c\n""#, r#""λ ⊥ # ;""#];

/// Stands in a constant's text wherever its owners would go.
pub const OWNERS: &str = "@?";

/// What the parts of a constructor may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parts {
    Values,
    Expressions,
}

impl Generator<'_> {
    pub(super) fn value(&mut self, scope: &Scope, ty: &Type, place: Place, size: usize) -> String {
        let known = self.names(scope).into_iter().filter(|(_, found)| found == ty);
        match self.tape.pick(known) {
            Some((name, _)) if !self.tape.one_in(5) => name,
            _ => self.construct(scope, ty, place, size, Parts::Values),
        }
    }

    pub(super) fn construct(
        &mut self,
        scope: &Scope,
        ty: &Type,
        place: Place,
        size: usize,
        kind: Parts,
    ) -> String {
        let (data, owners) = match ty {
            Type::Data(data, owners) => (data, *owners),
            Type::Tuple(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| (part.clone(), place)).collect();
                return self.assemble(scope, &parts, size, kind, |parts| format!("({})", parts.join(", ")));
            }
            Type::Function(param, result, parties) => {
                return match self.tape.pick(keywords(param, result, *parties, place)) {
                    Some(keyword) if !self.tape.one_in(5) && !self.is_local() => keyword,
                    _ => self.lambda(&scope.among(*parties), param, result, place, size),
                };
            }
            Type::Open(_) => unreachable!(),
        };
        let (word, parts) = match data {
            Data::Sum(..) if *data == Data::bool() && self.tape.one_in(2) => {
                let (side, truth) = [("Inl", "True"), ("Inr", "False")][self.tape.below(2)];
                let (has_sugar, sugared) = (self.wants_sugar(), self.literal(scope, truth, owners, place));
                return self.spell(has_sugar, sugared, format!("({side} ()@{owners})"));
            }
            Data::Sum(_, right) if self.tape.one_in(2) => ("Inr", vec![(right.at(owners), place)]),
            Data::Sum(left, _) => ("Inl", vec![(left.at(owners), place)]),
            Data::Product(first, second) => {
                ("Pair", self.meeting(scope, [first, second], owners, place).to_vec())
            }
            Data::List(element) if self.tape.one_in(2) => {
                let mut parts = self.meeting(scope, [element, element], owners, place).to_vec();
                parts.extend(self.tape.one_in(2).then(|| (element.at(scope.theta), Place::Open)));
                return self
                    .assemble(scope, &parts, size, kind, |parts| format!("list({})", parts.join(", ")));
            }
            Data::List(element) if self.tape.one_in(2) => {
                ("Cons", self.meeting(scope, [element, data], owners, place).to_vec())
            }
            Data::List(_) => return self.literal(scope, "Nil", owners, place),
            Data::Declared(..) => return self.declared_value(scope, data, owners, place, size, kind),
            Data::Variable(_) => return "it".to_owned(),
            _ => {
                let constant = self
                    .party_literal(scope, data)
                    .unwrap_or_else(|| self.constant(data).replace(OWNERS, ""));
                return self.literal(scope, &constant, owners, place);
            }
        };
        self.assemble(scope, &parts, size, kind, |parts| format!("({word} {})", parts.join(" ")))
    }

    /// Data written out in full, with [`OWNERS`] after each literal.
    pub(super) fn constant(&mut self, data: &Data) -> String {
        let literal = match data {
            Data::Sum(_, right) if self.tape.one_in(2) => return format!("(Inr {})", self.constant(right)),
            Data::Sum(left, _) => return format!("(Inl {})", self.constant(left)),
            Data::Product(first, second) => {
                return format!("(Pair {} {})", self.constant(first), self.constant(second));
            }
            Data::List(element) if self.tape.one_in(2) => {
                return format!("(Cons {} {})", self.constant(element), self.constant(data));
            }
            Data::Declared(..) => return self.declared_constant(data),
            Data::List(_) => "Nil",
            Data::Int if self.tape.one_in(30) => self.tape.pick(EXTREMES).unwrap(),
            Data::Int => self.tape.pick(NUMBERS).unwrap(),
            Data::Text => self.tape.pick(STRINGS).unwrap(),
            _ => "()",
        };
        format!("{literal}{OWNERS}")
    }

    /// Types for two parts whose owners meet in `owners`. If the first has just those, the second can expect them.
    pub(super) fn meeting(
        &mut self,
        scope: &Scope,
        data: [&Data; 2],
        owners: Parties,
        place: Place,
    ) -> [(Type, Place); 2] {
        let [first, second] = self.overlapping(owners, scope.theta);
        [
            (data[0].at(first), place),
            (data[1].at(second), if first == owners { Place::Expecting } else { place }),
        ]
    }

    pub(super) fn literal(&mut self, scope: &Scope, text: &str, owners: Parties, place: Place) -> String {
        let sugared = match owners.names()[..] {
            _ if (place == Place::Expecting || owners == scope.theta) && !self.tape.one_in(4) => {
                text.to_owned()
            }
            [only] => format!("{text}@{only}"),
            _ => format!("{text}@{owners}"),
        };
        let has_sugar = self.wants_sugar();
        self.spell(has_sugar, sugared, format!("{text}@{owners}"))
    }

    /// Without sugar, parts that may not be values are bound to temporaries, left to right.
    pub(super) fn assemble(
        &mut self,
        scope: &Scope,
        parts: &[(Type, Place)],
        size: usize,
        kind: Parts,
        shape: impl Fn(&[String]) -> String,
    ) -> String {
        let size = size / parts.len();
        let part = |(ty, place): &(Type, Place)| match kind {
            Parts::Values => self.value(scope, ty, *place, size),
            Parts::Expressions => self.expression(scope, ty, *place, size),
        };
        let written: Vec<_> = parts.iter().map(part).collect();
        if kind == Parts::Values {
            return shape(&written);
        }
        let names: Vec<_> = parts.iter().map(|_| self.temporary()).collect();
        let lets: String = (0..parts.len())
            .map(|at| format!("let {} : {} = {}; ", names[at], parts[at].0, written[at]))
            .collect();
        let has_sugar = self.wants_sugar();
        self.spell(has_sugar, shape(&written), format!("({lets}{})", shape(&names)))
    }

    pub(super) fn lambda(
        &mut self,
        scope: &Scope,
        param: &Type,
        result: &Type,
        place: Place,
        size: usize,
    ) -> String {
        let mut inside = scope.clone();
        let binder = self.binder(&mut inside, param);
        let body = self.expression(&inside, result, place, size);
        let plain = format!("(fn {} : {param} . {}{body})@{}", binder.head, binder.lets, scope.theta);
        let is_bare = place == Place::Expecting && self.wants("unannotated lambda", 2);
        self.spell(is_bare, format!("(fn {} . {body})", binder.head), plain)
    }
}

/// The keywords that have this function type.
fn keywords(param: &Type, result: &Type, parties: Parties, place: Place) -> Vec<String> {
    let mut keywords = Vec::new();
    if let (Type::Data(Data::Product(first, second), owners), true) =
        (param, matches!(result, Type::Data(..)))
    {
        let halves = [("fst", first), ("snd", second)].into_iter();
        let fitting = halves.filter(|(_, half)| *owners == parties && half.at(parties) == *result);
        keywords.extend(fitting.map(|(word, _)| format!("{word}{parties}")));
    }
    match (param, result) {
        (Type::Data(sent, from), Type::Data(received, to)) if sent == received => {
            let fits = |&sender: &usize| {
                let sender = Parties::only(sender);
                sender | *to == parties && (sender == *from || place == Place::Expecting)
            };
            keywords.extend(
                senders(*from).iter().filter(fits).map(|sender| format!("com[{}]{to}", NAMES[sender])),
            );
        }
        (Type::Tuple(parts), _) if place == Place::Expecting => {
            let fitting = (1..).zip(parts).filter(|(_, part)| *part == result);
            keywords.extend(fitting.map(|(position, _)| format!("lookup[{position}]{parties}")));
        }
        _ => {}
    }
    keywords
}
