//! Inputs, their ranges, and families of them.

use super::families::Family;
use super::values::OWNERS;
use super::{Generator, Scope};
use crate::oracle::types::{Data, NAMES, Parties, Type};

#[derive(Clone)]
pub struct Input {
    /// `i0`, or `j[p]` for a part of a family.
    pub name: String,
    pub data: Data,
    owners: Parties,
    value: String,
    /// How many values are in its range, if it declares one.
    pub range: Option<usize>,
    /// Its value replaces the declared one when the program is run.
    pub is_supplied: bool,
}

impl Input {
    pub fn text(&self) -> String {
        self.value.replace(OWNERS, "")
    }

    fn at(&self, owners: Parties) -> String {
        self.value.replace(OWNERS, &format!("@{owners}"))
    }
}

impl Generator<'_> {
    pub(super) fn visible_inputs(&self, scope: &Scope) -> Vec<(String, Type)> {
        let visible = |input: &Input| {
            let is_usable = input.owners.is_within(scope.named) && scope.is_alike_each_turn(input.owners);
            let owners = (input.owners & scope.theta).non_empty().filter(|_| is_usable)?;
            Some((self.spell(true, input.name.clone(), input.at(owners)), input.data.at(owners)))
        };
        // The parts of a family are in scope as variables.
        self.inputs.iter().filter(|input| !input.name.contains('[')).filter_map(visible).collect()
    }

    pub(super) fn input(&mut self, theta: Parties) -> String {
        let (name, data, owners) =
            (format!("i{}", self.inputs.len()), self.any_data(1), self.tape.some_of(theta));
        let value = self.constant(&data);
        let mut input = Input { name, value, data, owners, range: None, is_supplied: self.tape.one_in(3) };
        let mut declared =
            if input.is_supplied { self.constant(&input.data).replace(OWNERS, "") } else { input.text() };
        if self.wants("range", 3) {
            let number = self.tape.below(3);
            (input.data, input.value, input.range) = (Data::Int, format!("{number}{OWNERS}"), Some(3));
            let range = if self.tape.one_in(2) { "list(2, 0, 1, 0)" } else { "0..2" };
            declared = format!("mod({} + 3, 3) in {range}", number + usize::from(input.is_supplied));
        }
        let text = format!("input {} : {} = {declared};\n", input.name, input.data.at(owners));
        self.inputs.push(input);
        text
    }

    /// Perhaps declares the family `j`. Without sugar, `lets` bind its parts.
    pub(super) fn family_input(&mut self, scope: &mut Scope, lets: &mut String) -> String {
        if !self.wants("family input", 3) {
            return String::new();
        }
        let (ring, data) = (self.tape.some_of(scope.theta), self.any_data(1));
        let family = Family { name: "j".to_owned(), ring, part: data.at(super::rings::first(ring)) };
        // They are repeated or cut to fit.
        let defaults: Vec<_> = (0..=self.tape.below(3)).map(|_| self.constant(&data)).collect();
        for (member, default) in ring.iter().zip(defaults.iter().cycle()) {
            let (name, owners, is_supplied) =
                (format!("j[{}]", NAMES[member]), Parties::only(member), self.tape.one_in(4));
            let value = if is_supplied { self.constant(&data) } else { default.clone() };
            let input = Input { name, data: data.clone(), owners, value, range: None, is_supplied };
            *lets += &self.spell(
                true,
                String::new(),
                format!("let {} : {} = {}; ", input.name, data.at(owners), input.at(owners)),
            );
            self.inputs.push(input);
        }
        let ty = self.family_type(scope, &family);
        scope.bind_family(family);
        format!("input j : {ty} = ({});\n", defaults.join(", ").replace(OWNERS, ""))
    }
}
