//! Terms that take steps. Each is written so that it can stand as an argument.

use super::types::{holders, senders};
use super::values::Parts;
use super::{Dialect, Generator, Place, Scope};
use crate::oracle::types::{Data, NAMES, Parties, Type};

impl Generator<'_> {
    pub(super) fn expression(&mut self, scope: &Scope, ty: &Type, place: Place, size: usize) -> String {
        if size == 0 {
            return self.value(scope, ty, place, 0);
        }
        // The added forms leave little of the size to messages, so some come free.
        if self.is_extended()
            && self.tape.one_in(4)
            && let Some(written) = self.after_a_remark(scope, ty, place, size)
        {
            return written;
        }
        if self.is_extended()
            && self.tape.one_in(2)
            && let Some(written) = self.added_form(scope, ty, place, size)
        {
            return written;
        }
        let forms = if self.is_surface() { 28 } else { 20 };
        let written = match (self.tape.below(forms), ty) {
            (..16, _) if self.dialect == Dialect::Chatter && !self.tape.one_in(4) => None,
            (0, _) if size < 6 => Some(self.value(scope, ty, place, size - 1)),
            (1..=6, Type::Data(data, owners)) => self.message(scope, data, *owners, size - 1),
            (7, Type::Data(data, owners)) if !self.is_local() => {
                Some(self.half(scope, data, *owners, size - 1))
            }
            (8, Type::Data(data, owners)) => Some(self.narrowing(scope, data, *owners, size - 1)),
            (7..=9, _) => Some(self.construct(scope, ty, place, size - 1, Parts::Expressions)),
            (10..=12, _) => Some(self.case(scope, ty, place, size)),
            (13 | 14, _) => Some(self.application(scope, ty, size)),
            (15, _) if !self.is_local() => Some(self.lookup(scope, ty, size)),
            (20..=24, Type::Data(data, owners)) => self.operation(scope, data, *owners, place, size),
            (25.., _) => self.call(scope, Some(ty), size - 1).map(|(call, _)| format!("({call})")),
            _ => None,
        };
        written.unwrap_or_else(|| self.binding(scope, ty, place, size))
    }

    fn added_form(&mut self, scope: &Scope, ty: &Type, place: Place, size: usize) -> Option<String> {
        match (self.tape.below(16), ty) {
            (0..=3, _) => Some(self.many_armed(scope, ty, place, size)),
            (4..=6, Type::Data(..)) => {
                self.local_call(scope, Some(ty), place, size - 1).map(|(call, _)| call)
            }
            (7, Type::Data(data, owners)) => Some(self.field(scope, data, *owners, size - 1)),
            (8..=10, Type::Data(Data::Int, owners)) => self.draw(scope, *owners, size - 1),
            (8..=11, Type::Data(Data::List(element), owners)) => {
                self.gather(scope, element, *owners, size - 1)
            }
            (8..=11, Type::Data(data @ Data::Declared(..), owners)) => {
                self.update(scope, data, *owners, place, size - 1)
            }
            (12 | 13, _) => self.family_binding(scope, ty, place, size),
            (14, _) => self.fold(scope, ty, size),
            (15, _) => self.part(scope, ty, size - 1),
            _ => None,
        }
    }

    /// Few enough numbers to explore, and seldom none.
    fn draw(&mut self, scope: &Scope, owners: Parties, size: usize) -> Option<String> {
        let drawer = Parties::only(self.tape.member(senders(scope.theta))?);
        self.forms.insert("random");
        let bound = match self.tape.below(20) {
            0..=12 => {
                let (wide, bound) =
                    (self.tape.between(drawer, scope.theta), self.tape.pick(["2", "3", "1"])?);
                self.literal(scope, bound, wide, Place::Expecting)
            }
            19 => format!("0@{drawer}"),
            _ => format!(
                "(2@{drawer} + {} % 2@{drawer})",
                self.argument(scope, &Data::Int.at(drawer), drawer, size)
            ),
        };
        let drawn = format!("(random{drawer}({bound}))");
        Some(if owners == drawer { drawn } else { format!("(com{drawer}{owners} {drawn})") })
    }

    /// Parties enough for a term of this type. Often everyone, which leaves more room for messages.
    pub(super) fn enclave(&mut self, scope: &Scope, ty: &Type) -> Parties {
        if self.tape.one_in(3) { scope.theta } else { self.tape.between(holders(ty), scope.theta) }
    }

    pub(super) fn message(&mut self, scope: &Scope, data: &Data, to: Parties, size: usize) -> Option<String> {
        // A sole recipient seldom sends, since that is no message.
        let others =
            if to.iter().count() == 1 && !self.tape.one_in(8) { scope.theta - to } else { scope.theta };
        let sender = self.tape.member(senders(others))?;
        let from = self.tape.between(Parties::only(sender), scope.theta);
        let payload = self.expression(scope, &data.at(from), Place::Expecting, size);
        Some(format!("(com[{}]{to} {payload})", NAMES[sender]))
    }

    fn half(&mut self, scope: &Scope, data: &Data, owners: Parties, size: usize) -> String {
        let (word, pair) = match (self.any_data(1), self.tape.one_in(2)) {
            (other, false) => ("fst", Data::product(data.clone(), other)),
            (other, true) => ("snd", Data::product(other, data.clone())),
        };
        format!("({word}{owners} {})", self.argument(scope, &pair.at(owners), owners, size))
    }

    fn narrowing(&mut self, scope: &Scope, data: &Data, owners: Parties, size: usize) -> String {
        let (ty, has_sugar) = (data.at(owners), self.wants_sugar());
        let wide = self.argument(scope, &ty, owners, size);
        self.spell(
            has_sugar,
            format!("(({wide})@{owners})"),
            format!("((fn x0 : {ty} . x0)@{owners} {wide})"),
        )
    }

    fn application(&mut self, scope: &Scope, ty: &Type, size: usize) -> String {
        let (parties, sizes) = (self.enclave(scope, ty), self.tape.split(size));
        let param = self.likely_type(&scope.among(parties));
        let function = Type::function(param.clone(), ty.clone(), parties);
        let function = if self.tape.one_in(2) {
            self.expression(scope, &function, Place::Open, sizes.0)
        } else {
            self.value(scope, &function, Place::Open, sizes.0)
        };
        format!("({function} {})", self.argument(scope, &param, parties, sizes.1))
    }

    fn lookup(&mut self, scope: &Scope, ty: &Type, size: usize) -> String {
        let parties = self.enclave(scope, ty);
        let mut parts: Vec<_> = (0..=self.tape.below(2)).map(|_| self.any_type(parties, 1)).collect();
        let index = self.tape.below(parts.len() + 1);
        parts.insert(index, ty.clone());
        let tuple = self.widened(&Type::Tuple(parts), parties, scope.theta);
        let tuple = self.expression(scope, &tuple, Place::Open, size - 1);
        format!("(lookup[{}]{parties} {tuple})", index + 1)
    }

    fn case(&mut self, scope: &Scope, ty: &Type, place: Place, size: usize) -> String {
        let parties = self.enclave(scope, ty);
        let (guard_size, arm_size) = (self.tape.below(size.div_ceil(2)), size / 2);
        let (first, second) = (self.any_data(1), self.any_data(1));
        let (data, bound) = match self.tape.below(4) {
            0 | 1 => (Data::bool(), [vec![Data::Unit], vec![Data::Unit]]),
            2 if self.is_surface() => {
                let list = Data::List(first.clone().into());
                (list.clone(), [vec![], vec![first, list]])
            }
            _ => (Data::sum(first.clone(), second.clone()), [vec![first], vec![second]]),
        };
        let is_unlisted = self.wants_sugar();
        let guard = if is_unlisted {
            self.expression(scope, &data.at(parties), Place::Open, guard_size)
        } else {
            self.argument(scope, &data.at(parties), parties, guard_size)
        };
        let opening = format!("{} {guard}", self.spell(is_unlisted, String::new(), parties.to_string()));
        // The arms may change places, and a lambda with no annotation cannot take its type from a later one.
        let second = if self.is_extended() { place } else { Place::Expecting };
        let (inside, places) = (scope.among(parties), [place, second]);

        if data == Data::bool() && self.wants_sugar() {
            let [yes, no] = places.map(|place| self.expression(&inside, ty, place, arm_size));
            let sugared = match self.tape.below(4) {
                0 => format!("(case{opening} of True => {yes}; False => {no})"),
                1 => format!("(case{opening} of False => {no}; True => {yes})"),
                _ => format!("(if{opening} then {yes} else {no})"),
            };
            return self.spell(true, sugared, format!("(case{opening} of Inl _ => {yes}; Inr _ => {no})"));
        }
        let heads = if let Data::List(_) = data { ["Nil", "Cons"] } else { ["Inl", "Inr"] };
        let [left, right] =
            [0, 1].map(|side| self.arm(&inside, heads[side], &bound[side], ty, places[side], arm_size));
        let is_swapped = self.wants_sugar() && self.tape.one_in(2);
        let arms = self.spell(is_swapped, format!("{right};\n{left}"), format!("{left};\n{right}"));
        format!("(case{opening} of {arms})")
    }

    fn arm(
        &mut self,
        scope: &Scope,
        head: &str,
        bound: &[Data],
        ty: &Type,
        place: Place,
        size: usize,
    ) -> String {
        let (mut inside, mut head, mut lets) = (scope.clone(), head.to_owned(), String::new());
        let mut taken = Vec::new();
        for data in bound {
            let binder = self.pattern(&mut inside, &data.at(scope.theta), &mut taken);
            head += &format!(" {}", binder.head);
            lets += &binder.lets;
        }
        format!("{head} => {lets}{}", self.expression(&inside, ty, place, size))
    }

    fn operation(
        &mut self,
        scope: &Scope,
        data: &Data,
        owners: Parties,
        place: Place,
        size: usize,
    ) -> Option<String> {
        let is_bool = *data == Data::bool();
        if (is_bool || *data == Data::Int) && self.tape.one_in(6) {
            let operand = self.expression(scope, &data.at(owners), place, size - 1);
            return Some(format!("({}({operand}))", if is_bool { "!" } else { "-" }));
        }
        let (operators, operand): (&[&str], _) = match data {
            Data::Int => (&["+", "-", "*", "+", "-", "/", "%"], Data::Int),
            Data::Text | Data::List(_) => (&["++"], data.clone()),
            _ if is_bool => match self.tape.below(3) {
                0 if self.wants("ordered strings", 2) => (&["<", "<=", ">", ">="], Data::Text),
                0 => (&["<", "<=", ">", ">="], Data::Int),
                1 => (&["&&", "||"], Data::bool()),
                _ => (&["==", "!="], self.any_data(2)),
            },
            _ => return None,
        };
        let (operator, sizes) = (*self.tape.pick(operators)?, self.tape.split(size));
        let [(left, left_place), (right, right_place)] =
            self.meeting(scope, [&operand, &operand], owners, place);
        let mut first = self.expression(scope, &left, left_place, sizes.0);
        if operator == "++" || (operand == Data::Text && operator.starts_with(['<', '>'])) {
            // A variable from the open side of a sum could otherwise be left as `()`.
            first = format!("(let x0 : {left} = {first}; x0)");
        }
        Some(format!("({first} {operator} {})", self.expression(scope, &right, right_place, sizes.1)))
    }
}
