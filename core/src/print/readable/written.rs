//! The source's words for parties. The typed tree has only the parties themselves, so the text is read again.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Projector;
use crate::parties::Parties;
use crate::print::sets::Set;
use crate::syntax;
use crate::syntax::tree::{Branchers, DeclarationKind, Expr, ExprKind, PartyExpr, PartyKind, PartyList};
use crate::term::Choreography;
use crate::text::Span;

/// Each part is worked out only if it is needed.
pub struct Written {
    program: Rc<Choreography>,
    /// The lists in the brackets of each expression.
    lists: OnceCell<FxHashMap<Span, Vec<Set>>>,
    words: OnceCell<FxHashSet<Box<str>>>,
}

const SELF: &str = "self";

impl Written {
    pub fn new(program: Rc<Choreography>) -> Self {
        Self { program, lists: OnceCell::new(), words: OnceCell::new() }
    }

    /// A word, with as many primes as make it unlike any name in the source.
    pub fn fresh(&self, word: &str) -> String {
        let words = self.words.get_or_init(|| {
            let text = &self.program.source.clean;
            syntax::tokens(text).map(|token| token.span.of(text).into()).collect()
        });
        let mut word = word.to_owned();
        while words.contains(word.as_str()) {
            word.push('\'');
        }
        word
    }

    pub fn word_for_self(&self) -> Rc<str> {
        if self.names_parties(SELF) { self.fresh(SELF).into() } else { SELF.into() }
    }

    /// A bracket or a member of a `for` must not hide the parties that are put in place of another.
    pub fn variable(&self, name: &Rc<str>) -> Rc<str> {
        match (self.names_parties(name), &**name == SELF) {
            (false, false) => name.clone(),
            (_, false) => self.fresh(name).into(),
            (_, true) => self.fresh("self_").into(),
        }
    }

    fn names_parties(&self, name: &str) -> bool {
        self.program.names.find(name).is_some_and(|party| self.program.parties.contains(party))
            || self.program.groups.iter().any(|group| group.name == name)
    }

    fn lists(&self, span: Span) -> &[Set] {
        self.lists.get_or_init(|| self.read()).get(&span).map_or(&[], Vec::as_slice)
    }

    fn read(&self) -> FxHashMap<Span, Vec<Set>> {
        let (module, mut found) =
            (syntax::parse_module(&self.program.source.clean).module, FxHashMap::default());
        for declaration in &module.declarations {
            if let DeclarationKind::Definition(definition) = &declaration.kind {
                let mut scope = definition.brackets.iter().map(|bracket| bracket.text.clone()).collect();
                self.visit(&definition.body, &mut scope, &mut found);
            }
        }
        self.visit(&module.main, &mut Vec::new(), &mut found);
        found
    }

    fn visit(&self, expr: &Expr, scope: &mut Vec<Rc<str>>, found: &mut FxHashMap<Span, Vec<Set>>) {
        let lists: Vec<&PartyList> = match &expr.kind {
            ExprKind::Reference(_, lists) => lists.iter().collect(),
            ExprKind::Com(lists) => lists.iter().collect(),
            // `f@[p]` may be `f[p]`.
            ExprKind::Part(_, list) | ExprKind::At(_, list) => vec![list],
            ExprKind::For(family) => vec![&family.set],
            ExprKind::Case(case) => match &case.branchers {
                Branchers::Told { teller, hearers, .. } => vec![teller, hearers],
                Branchers::Owners | Branchers::Listed(_) => Vec::new(),
            },
            _ => Vec::new(),
        };
        if !lists.is_empty() {
            found.insert(expr.span, lists.iter().map(|list| self.union(&list.items, scope)).collect());
        }
        let ExprKind::For(family) = &expr.kind else {
            return expr.kind.for_each_part(|part| self.visit(part, scope, found));
        };
        family.carried.iter().for_each(|carried| self.visit(&carried.bound, scope, found));
        scope.push(family.member.text.clone());
        self.visit(&family.body, scope, found);
        scope.pop();
    }

    fn union(&self, parts: &[PartyExpr], scope: &[Rc<str>]) -> Set {
        Set::union(parts.iter().map(|part| self.set(part, scope)).collect())
    }

    fn set(&self, set: &PartyExpr, scope: &[Rc<str>]) -> Set {
        let inner = |inner| Box::new(self.set(inner, scope));
        match &set.kind {
            PartyKind::Name(name) if scope.contains(&name.text) => Set::Variable(self.variable(&name.text)),
            PartyKind::Name(name) => {
                match self.program.groups.iter().find(|group| group.name == *name.text) {
                    Some(group) => Set::Group(name.text.clone(), group.members),
                    None => Set::Fixed(self.program.names.find(&name.text).into_iter().collect()),
                }
            }
            PartyKind::First(set) => Set::First(inner(set)),
            PartyKind::Next(set) => Set::Next(inner(set)),
            PartyKind::Previous(set) => Set::Previous(inner(set)),
            PartyKind::Without(sides) => self.set(&sides[0], scope).without(self.set(&sides[1], scope)),
            PartyKind::Union(parts) => self.union(parts, scope),
        }
    }
}

impl Projector<'_> {
    /// The lists in an expression's brackets as they are written, if they can be more than plain names.
    pub(super) fn written_lists(&self, span: Span) -> Vec<Set> {
        if self.scope.is_empty() && self.program.groups.is_empty() {
            return Vec::new();
        }
        let mut lists = self.written.lists(span).to_vec();
        let own = Set::from(self.party);
        for list in &mut lists {
            list.rewrite(&mut |set| (*set == own).then(|| self.myself.clone()));
        }
        lists
    }

    /// The best words for an expression's lists, given the parties that they come to.
    pub(super) fn lists(&self, span: Span, parties: impl ExactSizeIterator<Item = Parties>) -> Vec<Set> {
        let written = if parties.len() == 0 { Vec::new() } else { self.written_lists(span) };
        if written.len() == parties.len() { written } else { parties.map(|list| self.spelt(list)).collect() }
    }

    pub(super) fn list(&self, span: Span, parties: Parties) -> Set {
        Set::union(self.lists(span, [parties].into_iter()))
    }

    /// Some parties by their names, and their groups' names.
    pub(super) fn spelt(&self, mut parties: Parties) -> Set {
        let mut parts = Vec::new();
        while let Some(first) = parties.first() {
            let group = self.program.groups.iter().find(|group| group.members.contains(first));
            let (part, members) = match group.map(|group| (group, group.members - parties)) {
                Some((group, absent)) if group.members.len() > 1 + 2 * absent.len() && absent.len() < 2 => {
                    let all = Set::Group(group.name.as_str().into(), group.members);
                    (if absent.is_empty() { all } else { all.without(self.spelt(absent)) }, group.members)
                }
                _ if first == self.party => (self.myself.clone(), first.into()),
                _ => (first.into(), first.into()),
            };
            parts.push(part);
            parties = parties - members;
        }
        Set::union(parts)
    }
}
