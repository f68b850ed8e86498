//! Lists the declarations, and the names that they give to the whole program.

use rustc_hash::FxHashMap;

use super::{BuiltIn, Definition, File, Item, Meaning, Resolved, errors};
use crate::diagnostic::Report;
use crate::limits::{self, Limit};
use crate::parties::Parties;
use crate::syntax::tree::{self, DeclarationKind, Module, Name, TypeBody};

pub const BUILT_IN_TYPES: [(&str, BuiltIn); 3] =
    [("Int", BuiltIn::Int), ("String", BuiltIn::String), ("Bool", BuiltIn::Bool)];
pub const BUILT_IN_VALUES: [(&str, BuiltIn); 4] = [
    ("size", BuiltIn::Size),
    ("index", BuiltIn::Index),
    ("name", BuiltIn::Name),
    ("random", BuiltIn::Random),
];

type Table<'m> = FxHashMap<&'m str, (Meaning, &'m Name)>;

/// One file's names.
#[derive(Default)]
pub struct Declared<'m> {
    /// Inputs, definitions and constructors.
    pub values: Table<'m>,
    pub types: Table<'m>,
    /// In the order written.
    pub items: Vec<Item>,
}

/// The program's names, then the prelude's.
pub struct Tables<'m>(pub [Declared<'m>; 2]);

impl Tables<'_> {
    pub fn value(&self, file: File, name: &str) -> Option<Meaning> {
        let declared = self.0[file as usize..].iter().find_map(|declared| declared.values.get(name));
        let primitive = (file == File::Prelude).then_some(("primitive_show", BuiltIn::Show));
        declared
            .map(|&(meaning, _)| meaning)
            .or_else(|| built_in(BUILT_IN_VALUES.into_iter().chain(primitive), name))
    }

    pub fn ty(&self, file: File, name: &str) -> Option<Meaning> {
        let declared = || self.0[file as usize..].iter().find_map(|declared| declared.types.get(name));
        built_in(BUILT_IN_TYPES, name).or_else(|| declared().map(|&(meaning, _)| meaning))
    }
}

fn built_in<'n>(known: impl IntoIterator<Item = (&'n str, BuiltIn)>, name: &str) -> Option<Meaning> {
    known.into_iter().find(|&(known, _)| known == name).map(|(_, built_in)| Meaning::BuiltIn(built_in))
}

pub fn declare<'m>(
    resolved: &mut Resolved<'m>,
    module: &'m Module,
    prelude: &'m Module,
    reports: &mut Vec<Report>,
) -> Tables<'m> {
    Tables([(module, File::Program), (prelude, File::Prelude)].map(|(module, file)| {
        let mut lister = Lister { resolved, file, declared: Declared::default(), reports };
        module.declarations.iter().for_each(|declaration| lister.declaration(&declaration.kind));
        lister.declared
    }))
}

/// Reports each name that an earlier one of the same list has already.
pub fn forbid_repeats<'m>(names: impl IntoIterator<Item = &'m Name>, reports: &mut Vec<Report>) {
    let mut seen = FxHashMap::default();
    for name in names {
        if let Some(first) = seen.insert(&name.text, name.span) {
            reports.push(errors::duplicate(name, Some(first)));
        }
    }
}

struct Lister<'r, 'm> {
    resolved: &'r mut Resolved<'m>,
    file: File,
    declared: Declared<'m>,
    reports: &'r mut Vec<Report>,
}

impl<'m> Lister<'_, 'm> {
    fn declaration(&mut self, declaration: &'m DeclarationKind) {
        let (item, name) = match declaration {
            DeclarationKind::Parties(_) => return,
            DeclarationKind::Unreadable(name) => {
                for table in [&mut self.declared.values, &mut self.declared.types] {
                    table.entry(&name.text).or_insert((Meaning::Unknown, name));
                }
                return;
            }
            DeclarationKind::Type(declared) => (self.ty(declared), &declared.name),
            DeclarationKind::Input(input) => {
                self.resolved.inputs.push(input);
                (Item::Input(self.resolved.inputs.len() - 1), &input.name)
            }
            DeclarationKind::Definition(syntax) => (self.definition(syntax), &syntax.name),
        };
        self.declared.items.push(item);
        self.name(name, Meaning::Item(item));
    }

    fn ty(&mut self, declared: &'m tree::TypeDeclaration) -> Item {
        let (index, name) = (self.resolved.types.len(), &declared.name);
        self.resolved.types.push((declared, self.file));
        if built_in(BUILT_IN_TYPES, &name.text).is_some() || &*name.text == "List" {
            self.reports.push(errors::duplicate(name, None));
        }
        forbid_repeats(&declared.parameters, self.reports);
        match &declared.body {
            TypeBody::Alias(_) => {}
            TypeBody::Record(fields) => forbid_repeats(fields.iter().map(|(name, _)| name), self.reports),
            TypeBody::Variant(alternatives) => {
                for (place, alternative) in (0..).zip(alternatives) {
                    self.name(&alternative.name, Meaning::Constructor(index, place));
                }
            }
        }
        Item::Type(index)
    }

    fn definition(&mut self, syntax: &'m tree::Definition) -> Item {
        if let Some(extra) = syntax.brackets.get(limits::PARTIES) {
            self.reports.push(Report::past_limit(Limit::Parties, extra.span, "this is"));
        }
        forbid_repeats(&syntax.brackets, self.reports);
        self.resolved.definitions.push(Definition {
            syntax,
            file: self.file,
            named: Parties::NONE,
            is_local: false,
            cycle: None,
            sends: false,
            mentions: 0,
        });
        Item::Definition(self.resolved.definitions.len() - 1)
    }

    fn name(&mut self, name: &'m Name, meaning: Meaning) {
        let is_type = matches!(meaning, Meaning::Item(Item::Type(_)));
        let table = if is_type { &mut self.declared.types } else { &mut self.declared.values };
        let first = table.entry(&name.text).or_insert((meaning, name));
        if first.0 == Meaning::Unknown {
            *first = (meaning, name);
        } else if first.0 != meaning {
            self.reports.push(errors::duplicate(name, Some(first.1.span)));
        }
        self.resolved.set_meaning(self.file, name, meaning);
    }
}
