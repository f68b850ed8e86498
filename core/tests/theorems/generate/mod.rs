//! Writes well-typed programs, by choosing a type and then a term that has it.
//!
//! Every choice comes from a tape of bytes, on which 0 is the simplest option, so shrinking the tape shrinks
//! the program. Each tape is read twice: once for the program with its sugar, and once for the same program
//! with the sugar spelt out as the language's reference defines it.

mod binding;
mod data;
mod declarations;
mod expressions;
mod families;
mod inputs;
mod local;
mod matching;
pub mod mislocated;
pub mod mutate;
mod prelude;
mod rings;
pub mod tape;
mod types;
mod values;

use std::collections::BTreeSet;

pub use declarations::Definition;
use families::Family;
pub use inputs::Input;
use local::Local;
use tape::Tape;

use crate::oracle::declared::DECLARATIONS;
use crate::oracle::masking::mask_type;
use crate::oracle::types::{Parties, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// The paper's forms alone, fully annotated.
    Core,
    /// Core, among four parties, and mostly messages from one to another, so that many are concurrent.
    Chatter,
    /// With numbers, strings, lists, inputs, definitions and their sugar.
    Surface,
    /// With declared types, patterns, local definitions, groups and chance too.
    Extended,
}

pub struct Generated {
    pub dialect: Dialect,
    pub theta: Parties,
    pub ty: Type,
    pub declarations: String,
    pub main: String,
    /// The main expression without sugar.
    pub plain: String,
    pub inputs: Vec<Input>,
    /// Without sugar.
    pub definitions: Vec<Definition>,
    /// The forms of the extended dialect that it uses.
    pub forms: BTreeSet<&'static str>,
}

/// `size` is about the number of forms that can take a step.
pub fn generate(tape: &[u8], dialect: Dialect, size: usize) -> Generated {
    let [sugared, plain] = [true, false].map(|is_sugared| {
        let (inputs, definitions, locals, forms, group) = Default::default();
        let (tape, writing) = (Tape::new(tape), Writing::Located);
        Generator {
            tape,
            dialect,
            is_sugared,
            temporaries: 0,
            inputs,
            definitions,
            locals,
            writing,
            group,
            forms,
        }
        .program(size)
    });
    Generated { declarations: sugared.declarations, main: sugared.main, ..plain }
}

struct Generator<'a> {
    tape: Tape<'a>,
    dialect: Dialect,
    /// Changes only the spelling, never what is read from the tape.
    is_sugared: bool,
    temporaries: usize,
    inputs: Vec<Input>,
    definitions: Vec<Definition>,
    locals: Vec<Local>,
    writing: Writing,
    /// The members of the group `q`, if it is declared: all the parties but the first.
    group: Parties,
    forms: BTreeSet<&'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Writing {
    Located,
    /// The body of a local definition.
    Local,
    /// That of one whose parameter `it` has the type `a`.
    Generic,
}

#[derive(Clone, Default)]
struct Scope {
    theta: Parties,
    variables: Vec<(String, Type)>,
    /// The parties that the enclosing definition names: using another's input would add to its participants.
    named: Parties,
    /// What a call of a recursive definition is given, if one may be made here.
    fuel: Option<Fuel>,
    families: Vec<Family>,
    /// The sets that the enclosing `for`s range over.
    rings: Vec<Parties>,
}

#[derive(Clone, Copy)]
enum Fuel {
    Fresh,
    OneLess,
}

/// Whether the place of a term fixes its type, as a literal with no `@` or an unapplied `lookup` needs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Expecting,
    Open,
}

impl Generator<'_> {
    fn program(mut self, size: usize) -> Generated {
        let count = if self.dialect == Dialect::Chatter { 4 } else { [2, 3, 3, 4][self.tape.below(4)] };
        let theta = Parties::first(count);
        let has_group = self.is_extended() && !self.tape.one_in(3);
        self.group = if has_group { theta - Parties::first(1) } else { Parties::NONE };
        let parties = if has_group { format!("p, q[{}]", count - 1) } else { theta.names().join(", ") };
        let mut declarations = format!("parties {parties};\n");
        let mut scope = Scope { theta, named: theta, fuel: Some(Fuel::Fresh), ..Scope::default() };
        let mut lets = String::new();
        if self.is_extended() {
            declarations += DECLARATIONS;
            declarations += &self.local_definitions(size / 4);
            declarations += &self.family_input(&mut scope, &mut lets);
        }
        if self.is_surface() {
            declarations += &self.declarations(theta, size / 4);
        }
        let ty = self.any_type(theta, 2);
        let main = lets + &self.expression(&scope, &ty, Place::Open, size);
        if self.forms.contains("family definition") {
            declarations += families::DEFINITIONS;
        }
        let Self { dialect, inputs, mut definitions, locals, forms, .. } = self;
        definitions.extend(locals.into_iter().map(|local| local.definition));
        Generated { dialect, theta, ty, declarations, plain: main.clone(), main, inputs, definitions, forms }
    }

    fn is_surface(&self) -> bool {
        matches!(self.dialect, Dialect::Surface | Dialect::Extended)
    }

    fn is_extended(&self) -> bool {
        self.dialect == Dialect::Extended
    }

    /// Nothing in a local definition can name a party, as `fst[p]` does.
    fn is_local(&self) -> bool {
        self.writing != Writing::Located
    }

    /// Whether to use a form of the extended dialect, here and now.
    fn wants(&mut self, form: &'static str, odds: usize) -> bool {
        let is_wanted = self.is_extended() && self.tape.one_in(odds);
        self.forms.extend(is_wanted.then_some(form));
        is_wanted
    }

    /// Whether to use some piece of sugar.
    fn wants_sugar(&mut self) -> bool {
        self.is_surface() && !self.tape.one_in(4)
    }

    fn spell(&self, has_sugar: bool, sugared: String, plain: String) -> String {
        if has_sugar && self.is_sugared { sugared } else { plain }
    }

    fn temporary(&mut self) -> String {
        self.temporaries += 1;
        format!("t{}", self.temporaries)
    }
}

impl Scope {
    fn among(&self, theta: Parties) -> Self {
        Self { theta, ..self.clone() }
    }

    fn bind(&mut self, name: &str, ty: &Type) {
        self.variables.retain(|(shadowed, _)| shadowed != name);
        self.variables.push((name.to_owned(), ty.clone()));
    }

    /// The variables that can be used here, with their masked types, newest first.
    fn visible(&self) -> Vec<(String, Type)> {
        let masked = |(name, ty): &(String, Type)| Some((name.clone(), mask_type(ty, self.theta)?));
        self.variables.iter().rev().filter_map(masked).collect()
    }
}
