//! Every name in a program, with the thing that it stands for.

use std::ops::Range;
use std::rc::Rc;

use crate::resolve::{self, BuiltIn, File, Item, Meaning, Resolved};
use crate::syntax::parse_module;
use crate::syntax::tree::{
    Binding, Branchers, DeclarationKind, Expr, ExprKind, Module, Name, PartyExpr, PartyKind, PartyList,
    Pattern, PatternKind, TypeBody, TypeExpr, TypeKind,
};
use crate::text::{Source, Span};

pub struct Index {
    /// In source order. The `key` of the pattern `{key}` is here twice: as a field, and then as a variable.
    pub mentions: Vec<Mention>,
    pub syntax_errors: usize,
    /// Errors about names, such as one that is declared twice.
    pub name_errors: usize,
}

pub struct Mention {
    pub range: Range<usize>,
    pub text: Rc<str>,
    pub symbol: Symbol,
    /// This is where the symbol is bound or declared.
    pub declares: bool,
}

/// Equal for the mentions of one thing.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Unknown,
    /// Anything that `resolve` numbers throughout the program.
    Named(Meaning),
    /// A bracket or type variable, by its declaration and its name.
    Inside(Span, Meaning, Rc<str>),
    /// Only types tell apart the fields of different records, so those of one name are taken together.
    Field(Rc<str>),
    /// `worker2`, by its group and its number.
    InGroup(usize, Rc<str>),
}

impl Index {
    pub fn new(source: &Source) -> Self {
        let (parsed, prelude, mut reports) = (parse_module(&source.clean), resolve::prelude(), Vec::new());
        let (resolved, _) = resolve::meanings(&parsed.module, &prelude, &Vec::new(), &mut reports);
        let mut walk =
            Walk { source, resolved: &resolved, declaration: Span::default(), mentions: Vec::new() };
        walk.module(&parsed.module);
        walk.mentions.sort_by_key(|mention| mention.range.start);
        let [syntax_errors, name_errors] = [&parsed.reports, &reports]
            .map(|reports| reports.iter().filter(|report| report.is_error()).count());
        Self { mentions: walk.mentions, syntax_errors, name_errors }
    }

    /// The name that an offset is in, or just after.
    pub fn at(&self, offset: usize) -> Option<&Mention> {
        let last = self.mentions.partition_point(|mention| mention.range.start <= offset).checked_sub(1)?;
        self.mentions.get(last).filter(|mention| offset <= mention.range.end)
    }

    pub fn of<'i>(&'i self, symbol: &'i Symbol) -> impl Iterator<Item = &'i Mention> {
        self.mentions.iter().filter(move |mention| mention.symbol == *symbol && *symbol != Symbol::Unknown)
    }

    /// A party with no `parties` line, or a type variable, is declared by its first mention.
    /// What is built in or in the prelude has no place in the text.
    pub fn declaration(&self, symbol: &Symbol) -> Option<&Mention> {
        let symbol = match symbol {
            Symbol::InGroup(group, _) => &Symbol::Named(Meaning::Group(*group)),
            symbol => symbol,
        };
        let is_implicit = matches!(symbol, Symbol::Named(Meaning::Party(_)) | Symbol::Inside(..));
        let mut mentions = self.mentions.iter().filter(|mention| mention.symbol == *symbol);
        let declared = mentions.clone().find(|mention| mention.declares && *symbol != Symbol::Unknown);
        declared.or_else(|| mentions.next().filter(|_| is_implicit))
    }
}

impl Symbol {
    pub fn is_type(&self) -> bool {
        matches!(
            self,
            Self::Named(
                Meaning::Item(Item::Type(_))
                    | Meaning::BuiltIn(BuiltIn::Int | BuiltIn::String | BuiltIn::Bool)
            )
        )
    }
}

struct Walk<'w> {
    source: &'w Source,
    resolved: &'w Resolved<'w>,
    declaration: Span,
    mentions: Vec<Mention>,
}

impl Walk<'_> {
    fn module(&mut self, module: &Module) {
        for declaration in &module.declarations {
            self.declaration = declaration.span;
            self.declaration_kind(&declaration.kind);
        }
        self.declaration = module.main.span;
        self.expr(&module.main);
    }

    fn declaration_kind(&mut self, kind: &DeclarationKind) {
        match kind {
            DeclarationKind::Parties(parties) => {
                parties.iter().for_each(|party| self.name(&party.name, true))
            }
            DeclarationKind::Unreadable(name) => self.name(name, true),
            DeclarationKind::Type(declared) => {
                [&declared.name]
                    .into_iter()
                    .chain(&declared.parameters)
                    .for_each(|name| self.name(name, true));
                match &declared.body {
                    TypeBody::Alias(ty) => self.ty(ty),
                    TypeBody::Variant(alternatives) => {
                        for alternative in alternatives {
                            self.name(&alternative.name, true);
                            alternative.fields.iter().for_each(|ty| self.ty(ty));
                        }
                    }
                    TypeBody::Record(fields) => {
                        for (name, ty) in fields {
                            self.field(name, true);
                            self.ty(ty);
                        }
                    }
                }
            }
            DeclarationKind::Input(input) => {
                self.name(&input.name, true);
                self.ty(&input.annotation);
                input.exprs().for_each(|expr| self.expr(expr));
            }
            DeclarationKind::Definition(definition) => {
                [&definition.name]
                    .into_iter()
                    .chain(&definition.brackets)
                    .for_each(|name| self.name(name, true));
                for parameter in definition.parameters.iter().flatten() {
                    self.pattern(&parameter.pattern);
                    self.ty(&parameter.annotation);
                }
                definition.result.iter().for_each(|ty| self.ty(ty));
                self.expr(&definition.body);
            }
        }
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Reference(name, lists) => {
                self.name(name, false);
                self.lists(lists);
            }
            ExprKind::Record(record) => record.fields.iter().for_each(|(name, _)| self.field(name, false)),
            ExprKind::Field(_, name) => self.field(name, false),
            ExprKind::Part(_, list) | ExprKind::At(_, list) => self.lists([list]),
            ExprKind::Fst(list) | ExprKind::Snd(list) | ExprKind::Lookup(_, list) => self.lists([list]),
            ExprKind::Com(lists) => self.lists(&**lists),
            ExprKind::Lambda(lambda) => {
                self.pattern(&lambda.pattern);
                lambda.annotation.iter().for_each(|ty| self.ty(ty));
            }
            ExprKind::Block(bindings, _) => bindings.iter().for_each(|binding| self.header(binding)),
            ExprKind::Case(case) => {
                match &case.branchers {
                    Branchers::Owners => {}
                    Branchers::Listed(list) => self.lists([list]),
                    Branchers::Told { teller, hearers, .. } => self.lists([teller, hearers]),
                }
                case.arms.iter().for_each(|arm| self.pattern(&arm.pattern));
            }
            ExprKind::For(family) => {
                self.name(&family.member, true);
                self.lists([&family.set]);
                family.carried.iter().for_each(|binding| self.header(binding));
            }
            ExprKind::Select(select) => self.lists([&select.sender, &select.receivers]),
            // Its parties are only guesses.
            ExprKind::Hole(_) => {}
            ExprKind::Literal(_) | ExprKind::Build(..) | ExprKind::Apply { .. } => {}
            ExprKind::Unary(..) | ExprKind::Binary(..) => {}
        }
        expr.kind.for_each_part(|part| self.expr(part));
    }

    fn header(&mut self, binding: &Binding) {
        self.pattern(&binding.pattern);
        binding.annotation.iter().for_each(|ty| self.ty(ty));
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Literal(_) => {}
            PatternKind::Name(name) => self.name(name, false),
            PatternKind::Build(_, parts) => parts.iter().for_each(|part| self.pattern(part)),
            PatternKind::Declared(name, parts) => {
                self.name(name, false);
                parts.iter().for_each(|part| self.pattern(part));
            }
            PatternKind::Record(fields) => {
                for (name, part) in fields {
                    self.field(name, false);
                    match part {
                        Some(part) => self.pattern(part),
                        None => self.name(name, false),
                    }
                }
            }
        }
    }

    fn ty(&mut self, ty: &TypeExpr) {
        match &ty.kind {
            TypeKind::Name(name, _) => self.name(name, false),
            TypeKind::At(_, list) => self.lists([list]),
            TypeKind::Family(member, set, _) => {
                self.name(member, true);
                self.lists([set]);
            }
            TypeKind::Unit | TypeKind::Hole | TypeKind::List(_) | TypeKind::Tuple(_) => {}
            TypeKind::Sum(_) | TypeKind::Product(_) | TypeKind::Arrow(_) => {}
        }
        ty.kind.parts().iter().for_each(|part| self.ty(part));
    }

    fn lists<'l>(&mut self, lists: impl IntoIterator<Item = &'l PartyList>) {
        lists.into_iter().flat_map(|list| &list.items).for_each(|set| self.set(set));
    }

    fn set(&mut self, set: &PartyExpr) {
        match &set.kind {
            PartyKind::Name(name) => self.name(name, false),
            PartyKind::First(inner) | PartyKind::Next(inner) | PartyKind::Previous(inner) => self.set(inner),
            PartyKind::Without(sides) => sides.iter().for_each(|side| self.set(side)),
            PartyKind::Union(parts) => parts.iter().for_each(|part| self.set(part)),
        }
    }

    fn name(&mut self, name: &Name, declares: bool) {
        let meaning = self.resolved.meaning(File::Program, name);
        let symbol = match meaning {
            Meaning::Unknown => Symbol::Unknown,
            Meaning::Bracket(_) | Meaning::TypeVariable => {
                Symbol::Inside(self.declaration, meaning, name.text.clone())
            }
            Meaning::Party(party) => {
                let mut groups = self.resolved.groups.iter().enumerate();
                let member = groups.find(|(_, group)| group.members.contains(party));
                let member =
                    member.and_then(|(index, group)| Some((index, name.text.strip_prefix(&group.name)?)));
                member.map_or(Symbol::Named(meaning), |(index, number)| Symbol::InGroup(index, number.into()))
            }
            _ => Symbol::Named(meaning),
        };
        self.mention(name, symbol, declares || meaning == Meaning::Variable(name.id));
    }

    fn field(&mut self, name: &Name, declares: bool) {
        self.mention(name, Symbol::Field(name.text.clone()), declares);
    }

    fn mention(&mut self, name: &Name, symbol: Symbol, declares: bool) {
        self.mentions.push(Mention {
            range: self.source.range(name.span),
            text: name.text.clone(),
            symbol,
            declares,
        });
    }
}
