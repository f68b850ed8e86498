//! What every name means, found once, and all else that can be known of a program without its types.
//!
//! `declare` lists the declarations, and `names` walks each one. From what they mention, `parties` numbers the parties,
//! `dependencies` orders the declarations, and `instances` lists each definition at the arguments that it is used with.

mod declare;
mod dependencies;
mod errors;
pub mod instances;
mod names;
mod parties;
mod sets;
pub mod spelling;

use std::rc::Rc;

pub use errors::{past_limit, sizes};
use rustc_hash::FxHashSet;
pub use sets::{Member, PartyScope};

use crate::diagnostic::Report;
use crate::parties::{Group, Parties, Party, PartyNames};
use crate::syntax::{self, tree};
use crate::text::Span;
use instances::Plan;
use tree::{Module, Name, NameId};

pub const PRELUDE: &str = include_str!("prelude.hel");

/// The sizes of groups that are not to be as declared, by name.
pub type Sizes = Vec<(String, usize)>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Meaning {
    /// Already reported, or a name that only types can give a meaning: a field.
    #[default]
    Unknown,
    /// By the name in the pattern that binds it.
    Variable(NameId),
    Item(Item),
    /// A type, and an alternative of it.
    Constructor(usize, u32),
    BuiltIn(BuiltIn),
    TypeVariable,
    Party(Party),
    Group(usize),
    /// By its place among the definition's brackets.
    Bracket(usize),
    /// By the name after `for`.
    Member(NameId),
}

/// A declaration, by its place among those of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Type(usize),
    Input(usize),
    Definition(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BuiltIn {
    Int,
    String,
    Bool,
    Size,
    Index,
    Name,
    Random,
    /// Only the prelude can name it.
    Show,
}

/// Which text a name is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum File {
    #[default]
    Program,
    Prelude,
}

pub struct Resolved<'m> {
    pub main: &'m tree::Expr,
    pub names: PartyNames,
    /// The top-level Θ. `names` may go on to name stand-ins for bracket parameters.
    pub parties: Parties,
    pub groups: Vec<Group>,
    pub types: Vec<(&'m tree::TypeDeclaration, File)>,
    pub inputs: Vec<&'m tree::Input>,
    pub definitions: Vec<Definition<'m>>,
    /// Aliases after those that they use. One that is in a cycle is left out.
    pub aliases: Vec<usize>,
    /// Callees first, but for cycles.
    pub order: Vec<usize>,
    pub plan: Plan,
    /// The members whose `next` (true) or `previous` (false) is written somewhere.
    pub neighbours: FxHashSet<(NameId, bool)>,
    meanings: [Vec<Meaning>; 2],
    /// What each declaration mentions, and last the main expression.
    mentions: Vec<(Option<Item>, Mentions<'m>)>,
}

pub struct Definition<'m> {
    pub syntax: &'m tree::Definition,
    pub file: File,
    /// Its participants, less its bracket arguments.
    pub named: Parties,
    /// It has no brackets, and neither it nor anything that it uses names a party.
    pub is_local: bool,
    /// Shared by the definitions that call one another, if it is one of those.
    pub cycle: Option<usize>,
    /// It, or something that it uses, has a `com`.
    pub sends: bool,
    /// Its place in `Resolved::mentions`.
    mentions: usize,
}

/// What one declaration refers to.
#[derive(Default)]
struct Mentions<'m> {
    parties: Vec<PartyMention<'m>>,
    /// Each with the place where it is named.
    items: Vec<(Item, Span)>,
    uses: Vec<Use<'m>>,
    sends: bool,
}

#[derive(Clone, Copy)]
struct PartyMention<'m> {
    name: &'m Name,
    /// False in `size[ws]` and its like, which put nothing anywhere.
    takes_part: bool,
    /// In text that could not be read, so it may be no party at all.
    is_guess: bool,
}

/// A definition named with the right number of party arguments.
struct Use<'m> {
    definition: usize,
    arguments: &'m [tree::PartyList],
    span: Span,
    /// The `for`s around it, outermost first.
    loops: Rc<[&'m tree::For]>,
}

pub fn prelude() -> Rc<Module> {
    thread_local!(static PARSED: Rc<Module> = Rc::new(syntax::parse_module(PRELUDE).module));
    PARSED.with(Rc::clone)
}

pub fn declares_group(module: &Module, name: &str) -> bool {
    module.declarations.iter().any(|declaration| match &declaration.kind {
        tree::DeclarationKind::Parties(all) => {
            all.iter().any(|one| one.size.is_some() && *one.name.text == *name)
        }
        _ => false,
    })
}

/// # Errors
/// If the program passes a limit, or has no party.
pub fn resolve<'m>(
    module: &'m Module,
    prelude: &'m Module,
    sizes: &Sizes,
    reports: &mut Vec<Report>,
) -> Result<Resolved<'m>, Report> {
    let (mut resolved, numbered) = meanings(module, prelude, sizes, reports);
    numbered?;
    dependencies::trace(&mut resolved, reports);
    resolved.plan = Plan::of(&mut resolved)?;
    Ok(resolved)
}

/// Only what each name means, which is known even of a program that has no party, or too many.
pub fn meanings<'m>(
    module: &'m Module,
    prelude: &'m Module,
    sizes: &Sizes,
    reports: &mut Vec<Report>,
) -> (Resolved<'m>, Result<(), Report>) {
    let mut resolved = Resolved {
        main: &module.main,
        names: PartyNames::default(),
        parties: Parties::NONE,
        groups: Vec::new(),
        types: Vec::new(),
        inputs: Vec::new(),
        definitions: Vec::new(),
        aliases: Vec::new(),
        order: Vec::new(),
        plan: Plan::default(),
        neighbours: FxHashSet::default(),
        meanings: [module, prelude].map(|module| vec![Meaning::Unknown; module.name_count as usize]),
        mentions: Vec::new(),
    };
    let tables = declare::declare(&mut resolved, module, prelude, reports);
    names::resolve_all(&mut resolved, &tables, reports);
    let numbered = parties::number(&mut resolved, module, sizes, reports);
    (resolved, numbered)
}

impl<'m> Resolved<'m> {
    pub fn meaning(&self, file: File, name: &Name) -> Meaning {
        self.meanings[file as usize].get(name.id.0 as usize).copied().unwrap_or_default()
    }

    /// The name that an item is declared with, unless it is the prelude's.
    pub fn declared_name(&self, item: Item) -> Option<&'m Name> {
        match item {
            Item::Type(index) => (self.types[index].1 == File::Program).then_some(&self.types[index].0.name),
            Item::Input(index) => Some(&self.inputs[index].name),
            Item::Definition(index) => {
                let definition = &self.definitions[index];
                (definition.file == File::Program).then_some(&definition.syntax.name)
            }
        }
    }

    /// Every name that a declaration gives, with a word for its kind.
    pub fn declared_names(&self) -> Vec<(Rc<str>, &'static str)> {
        let mut names: Vec<_> = self.inputs.iter().map(|input| (&input.name, "input")).collect();
        names.extend(self.definitions.iter().map(|definition| (&definition.syntax.name, "function")));
        for (declared, _) in &self.types {
            names.push((&declared.name, "type"));
            match &declared.body {
                tree::TypeBody::Alias(_) => {}
                tree::TypeBody::Variant(each) => {
                    names.extend(each.iter().map(|one| (&one.name, "constructor")))
                }
                tree::TypeBody::Record(fields) => {
                    names.extend(fields.iter().map(|(name, _)| (name, "field")))
                }
            }
        }
        names.into_iter().map(|(name, kind)| (name.text.clone(), kind)).collect()
    }

    fn set_meaning(&mut self, file: File, name: &Name, meaning: Meaning) {
        if let Some(slot) = self.meanings[file as usize].get_mut(name.id.0 as usize) {
            *slot = meaning;
        }
    }

    /// The parties that a name of the program's text stands for, wherever it is.
    fn fixed_parties(&self, name: &Name) -> Parties {
        match self.meaning(File::Program, name) {
            Meaning::Party(party) => party.into(),
            Meaning::Group(index) => self.groups[index].members,
            _ => Parties::NONE,
        }
    }
}
