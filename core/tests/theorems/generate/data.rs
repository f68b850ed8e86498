//! Declared variants and records.

use super::values::{OWNERS, Parts};
use super::{Generator, Place, Scope};
use crate::oracle::declared::{Alternative, TYPES, alternatives};
use crate::oracle::types::{Data, Parties, Type};

impl Generator<'_> {
    pub(super) fn declared_data(&mut self, depth: usize) -> Data {
        let (name, count) =
            self.tape.pick(TYPES.into_iter().filter(|&(_, count)| depth > 0 || count == 0)).unwrap();
        Data::Declared(name, (0..count).map(|_| self.any_data(depth - 1)).collect())
    }

    /// A constructor and the types of its parts. Most branches of a tree end, so that the tree does.
    fn alternative(&mut self, data: &Data) -> (&'static Alternative, Vec<Data>) {
        let Data::Declared(name, arguments) = data else { unreachable!() };
        let all = alternatives(name);
        let chosen = if *name == "Tree" {
            all[usize::from(self.tape.one_in(3))]
        } else {
            all[self.tape.below(all.len())]
        };
        (chosen, chosen.parts(arguments))
    }

    pub(super) fn declared_constant(&mut self, data: &Data) -> String {
        let (alternative, parts) = self.alternative(data);
        let parts: Vec<_> = parts.iter().map(|part| self.constant(part)).collect();
        if parts.is_empty() {
            format!("{}{OWNERS}", alternative.name)
        } else {
            format!("({})", alternative.applied(&parts))
        }
    }

    pub(super) fn declared_value(
        &mut self,
        scope: &Scope,
        data: &Data,
        owners: Parties,
        place: Place,
        size: usize,
        kind: Parts,
    ) -> String {
        let (alternative, mut parts) = self.alternative(data);
        self.forms.insert(if alternative.fields.is_empty() { "variant" } else { "record" });
        if parts.is_empty() {
            return self.literal(scope, alternative.name, owners, place);
        }
        // Fields are written in any order.
        let mut fields = alternative.fields.to_vec();
        let turn = self.tape.below(fields.len().max(1));
        fields.rotate_left(turn);
        parts.rotate_left(turn);
        let parts = self.all_meeting(scope, &parts, owners, place);
        self.assemble(scope, &parts, size, kind, |parts| match fields.is_empty() {
            true => format!("({})", alternative.applied(parts)),
            false => format!("{{{}}}", assignments(&fields, parts)),
        })
    }

    /// As `meeting`, for any number of parts.
    pub(super) fn all_meeting(
        &mut self,
        scope: &Scope,
        parts: &[Data],
        owners: Parties,
        place: Place,
    ) -> Vec<(Type, Place)> {
        let [first, second, others @ ..] = parts else {
            return parts.iter().map(|only| (only.at(owners), place)).collect();
        };
        let mut types = self.meeting(scope, [first, second], owners, place).to_vec();
        types
            .extend(others.iter().map(|part| (part.at(self.tape.between(owners, scope.theta)), Place::Open)));
        types
    }

    pub(super) fn field(&mut self, scope: &Scope, data: &Data, owners: Parties, size: usize) -> String {
        self.forms.insert("field");
        let (record, field) = match data {
            Data::Text => (Data::Declared("Entry", Vec::new()), "key"),
            Data::Int => (Data::Declared("Entry", Vec::new()), "value"),
            Data::Declared("Option", of) => {
                (Data::Declared("Parcel", vec![self.any_data(0), of[0].clone()]), "label")
            }
            _ => (Data::Declared("Parcel", vec![data.clone(), self.any_data(0)]), "item"),
        };
        let written = self.expression(scope, &record.at(owners), Place::Open, size);
        self.spell(
            true,
            format!("({written}).{field}"),
            format!("(case{owners} {written} of | {{{field}}} => {field})"),
        )
    }

    pub(super) fn update(
        &mut self,
        scope: &Scope,
        data: &Data,
        owners: Parties,
        place: Place,
        size: usize,
    ) -> Option<String> {
        let (record, types) = self.alternative(data);
        let count = record.fields.len();
        let first = self.tape.pick(0..count)?;
        self.forms.insert("update");
        let changed: Vec<_> = (0..=self.tape.below(count)).map(|offset| (first + offset) % count).collect();
        let fields: Vec<_> = changed.iter().map(|&index| record.fields[index]).collect();
        let parts: Vec<_> =
            [data.clone()].into_iter().chain(changed.iter().map(|&index| types[index].clone())).collect();
        let (mut written, mut names, mut lets) = (Vec::new(), Vec::new(), String::new());
        for (ty, place) in self.all_meeting(scope, &parts, owners, place) {
            let (part, name) = (self.expression(scope, &ty, place, size / parts.len()), self.temporary());
            lets += &format!("let {name} : {ty} = {part}; ");
            written.push(part);
            names.push(name);
        }
        let old: Vec<_> = record.fields.iter().map(|&field| field.to_owned()).collect();
        let mut new = old.clone();
        changed.iter().zip(&names[1..]).for_each(|(&index, name)| new[index].clone_from(name));
        let plain = format!(
            "({lets}case{owners} {} of | {} => {})",
            names[0],
            record.applied(&old),
            record.applied(&new)
        );
        Some(self.spell(
            true,
            format!("{{{} with {}}}", written[0], assignments(&fields, &written[1..])),
            plain,
        ))
    }

    /// If the type has one constructor, a function that gives each of its parts.
    pub(super) fn extractors(&mut self, data: &Data, owners: Parties) -> Vec<(String, Type)> {
        let Data::Declared(name, arguments) = data else { unreachable!() };
        let [only] = alternatives(name)[..] else { return Vec::new() };
        self.forms.insert("record pattern");
        let names: Vec<_> = (1..=only.arity()).map(|index| format!("x{index}")).collect();
        let (whole, pattern) = (data.at(owners), only.applied(&names));
        let extractor = |(name, part): (&String, Data)| {
            (
                format!("(fn x0 : {whole} . case{owners} x0 of | {pattern} => {name})@{owners}"),
                part.at(owners),
            )
        };
        names.iter().zip(only.parts(arguments)).map(extractor).collect()
    }
}

pub fn assignments(fields: &[&str], parts: &[String]) -> String {
    fields.iter().zip(parts).map(|(field, part)| format!("{field} = {part}")).collect::<Vec<_>>().join(", ")
}
