//! Cases with any number of arms, and those that tell others which arm it is.

use super::data::assignments;
use super::types::senders;
use super::{Generator, Place, Scope};
use crate::oracle::declared::alternatives;
use crate::oracle::types::{Data, Parties, Type};

const MOST_ARMS: usize = 5;

/// A pattern, before its variables have names.
#[derive(Clone)]
enum Outline {
    Variable(Data),
    /// With no parts, it is a literal.
    Constructor(&'static str, Vec<Outline>),
    Record(&'static [&'static str], Vec<Outline>),
    Tuple(Vec<Outline>),
    /// Matches what the other arms leave.
    Rest,
}

struct Arm {
    pattern: String,
    bound: Vec<(String, Type)>,
    body: String,
}

impl Generator<'_> {
    pub(super) fn many_armed(&mut self, scope: &Scope, ty: &Type, place: Place, size: usize) -> String {
        let all = self.enclave(scope, ty);
        let teller = self.tape.member(senders(all)).filter(|_| self.tape.one_in(2)).map(Parties::only);
        let matchers = teller.map_or(all, |teller| self.tape.between(teller, all));
        let parts: Vec<_> =
            (0..=usize::from(self.wants("tuple guard", 4))).map(|_| self.matched_data()).collect();
        let guard_size = self.tape.below(size.div_ceil(2));
        let (guard, lets) = self.guard(scope, &parts, matchers, guard_size);

        let covers: Vec<_> = parts.iter().map(|part| self.cover(part, 2)).collect();
        let outlines = match &covers[..] {
            [only] => only.clone(),
            _ => at_most(MOST_ARMS, product(&covers).into_iter().map(Outline::Tuple).collect()),
        };
        self.forms.extend((outlines.len() > 2).then_some("many arms"));
        let arm_size = (size - 1) / outlines.len().max(2) + usize::from(size > 2);
        let mut arms = Vec::new();
        for outline in &outlines {
            let (mut inside, mut taken) = (scope.among(all), Vec::new());
            let pattern = self.named(outline, matchers, &mut inside, &mut taken);
            let bound = inside.variables.iter().filter(|(name, _)| taken.contains(name)).cloned().collect();
            let body = self.expression(
                &inside,
                ty,
                if arms.is_empty() { place } else { Place::Expecting },
                arm_size,
            );
            arms.push(Arm { pattern, bound, body });
        }

        let (branchers, plain) = match teller {
            None => {
                let listed = if self.tape.one_in(2) { all.to_string() } else { String::new() };
                (listed, format!("case{all} {guard} of{}", barred(&arms)))
            }
            Some(teller) => {
                let hearers = self.tape.between(all - matchers, all);
                self.forms.insert(if tests_a_bool(&arms) { "told if" } else { "told case" });
                let plain = told(&guard, &arms, [teller, hearers, matchers]);
                (format!("[{} -> {}]", teller.names()[0], hearers.names().join(", ")), plain)
            }
        };
        let sugared = match &arms[..] {
            [yes, no] if tests_a_bool(&arms) && yes.pattern == "True" => {
                format!("if{branchers} {guard} then {} else {}", yes.body, no.body)
            }
            [first, second] if self.tape.one_in(2) => {
                format!(
                    "case{branchers} {guard} of {} => {};\n{} => {}",
                    first.pattern, first.body, second.pattern, second.body
                )
            }
            _ => format!("case{branchers} {guard} of{}", barred(&arms)),
        };
        self.spell(true, format!("({sugared})"), format!("({lets}{plain})"))
    }

    fn matched_data(&mut self) -> Data {
        match self.tape.below(4) {
            0 => Data::bool(),
            1 => self.any_data(2),
            _ => self.declared_data(2),
        }
    }

    /// Data, or a tuple of it, whose owners meet in `matchers`. Without sugar it is a value, after some `let`s.
    fn guard(&mut self, scope: &Scope, parts: &[Data], matchers: Parties, size: usize) -> (String, String) {
        let (mut written, mut lets) = (Vec::new(), String::new());
        for (ty, _) in self.all_meeting(scope, parts, matchers, Place::Open) {
            let (part, name) =
                (self.expression(scope, &ty, Place::Open, size / parts.len()), self.temporary());
            lets += &format!("let {name} : {ty} = {part}; ");
            written.push(self.spell(true, part, name));
        }
        (format!("({})", written.join(", ")), lets)
    }

    /// Patterns that between them match every value.
    fn cover(&mut self, data: &Data, depth: usize) -> Vec<Outline> {
        let variable = Outline::Variable(data.clone());
        if depth == 0 || (depth == 1 && !self.wants("nested pattern", 2)) {
            return vec![variable];
        }
        let literal = |text| Outline::Constructor(text, Vec::new());
        let mut constructors: Vec<(&'static str, &'static [&'static str], Vec<Data>)> = match data {
            Data::Int => {
                return vec![
                    literal(self.tape.pick(["1", "2", "0", "(-1)"]).unwrap()),
                    literal("3"),
                    variable,
                ];
            }
            Data::Text => return vec![literal(self.tape.pick([r#""""#, r#""hi""#]).unwrap()), variable],
            Data::Unit => return vec![literal("()")],
            Data::Sum(..) if *data == Data::bool() && !self.tape.one_in(4) => {
                vec![("True", &[], Vec::new()), ("False", &[], Vec::new())]
            }
            Data::Sum(left, right) => {
                vec![("Inl", &[], vec![Data::clone(left)]), ("Inr", &[], vec![Data::clone(right)])]
            }
            Data::Product(..) => vec![("Pair", &[], data.parts().into_iter().cloned().collect())],
            Data::List(element) => {
                vec![("Nil", &[], Vec::new()), ("Cons", &[], vec![Data::clone(element), data.clone()])]
            }
            Data::Declared(name, arguments) => alternatives(name)
                .into_iter()
                .map(|one| (one.name, one.fields, one.parts(arguments)))
                .collect(),
            Data::Variable(_) | Data::Choice | Data::Open(_) => return vec![variable],
        };
        let turn = self.tape.below(constructors.len());
        constructors.rotate_left(turn);
        let mut outlines = Vec::new();
        for (name, fields, parts) in constructors {
            let covers: Vec<_> = parts.iter().map(|part| self.cover(part, depth - 1)).collect();
            outlines.extend(product(&covers).into_iter().map(|parts| match fields {
                [] => Outline::Constructor(name, parts),
                _ => Outline::Record(fields, parts),
            }));
        }
        at_most(MOST_ARMS, outlines)
    }

    fn named(
        &mut self,
        outline: &Outline,
        owners: Parties,
        scope: &mut Scope,
        taken: &mut Vec<String>,
    ) -> String {
        let mut each = |parts: &[Outline]| -> Vec<_> {
            parts.iter().map(|part| self.named(part, owners, scope, taken)).collect()
        };
        match outline {
            Outline::Rest => "_".to_owned(),
            Outline::Constructor(name, parts) if parts.is_empty() => (*name).to_owned(),
            Outline::Constructor(name, parts) => format!("({name} {})", each(parts).join(" ")),
            Outline::Tuple(parts) => format!("({})", each(parts).join(", ")),
            Outline::Record(fields, parts) => {
                // Backwards, and without the `_`s after the first.
                let given = fields
                    .iter()
                    .zip(each(parts))
                    .enumerate()
                    .filter(|(index, (_, part))| *index == 0 || part != "_");
                let (fields, parts): (Vec<_>, Vec<_>) =
                    given.map(|(_, (field, part))| (*field, part)).rev().unzip();
                format!("{{{}}}", assignments(&fields, &parts))
            }
            Outline::Variable(data) => self.variable(scope, &data.at(owners), taken),
        }
    }
}

fn tests_a_bool(arms: &[Arm]) -> bool {
    arms.len() == 2 && arms.iter().all(|arm| matches!(&arm.pattern[..], "True" | "False"))
}

fn barred(arms: &[Arm]) -> String {
    arms.iter().map(|arm| format!("\n| {} => {}", arm.pattern, arm.body)).collect()
}

/// Each way to take one pattern from every cover.
fn product(covers: &[Vec<Outline>]) -> Vec<Vec<Outline>> {
    covers.iter().fold(vec![Vec::new()], |rows, cover| {
        let longer =
            |row: Vec<Outline>| cover.iter().map(move |last| [&row[..], std::slice::from_ref(last)].concat());
        rows.into_iter().flat_map(longer).collect()
    })
}

fn at_most(count: usize, mut outlines: Vec<Outline>) -> Vec<Outline> {
    if outlines.len() > count {
        outlines.truncate(count - 1);
        outlines.push(Outline::Rest);
    }
    outlines
}

/// `case[p -> q]`, as the language's reference spells it out.
fn told(guard: &str, arms: &[Arm], [teller, hearers, matchers]: [Parties; 3]) -> String {
    let opening = format!("case{} tell{teller}{hearers}{matchers}", hearers | matchers);
    if tests_a_bool(arms) {
        return format!("{opening} {guard} of{}", barred(arms));
    }
    let (mut choices, mut actions) = (String::new(), String::new());
    for (Arm { pattern, bound, body }, number) in arms.iter().zip(1..) {
        let lets = bound.iter().map(|(name, ty)| {
            format!("let {name} : {ty} = (case{matchers} {guard} of | {pattern} => {name}); ")
        });
        choices += &format!(" | {pattern} => ‹{number}: ›@{matchers}");
        actions += &format!("\n| ‹{number}: › => {}{body}", lets.collect::<String>());
    }
    format!("{opening} (case{matchers} {guard} of{choices}) of{actions}")
}
