//! Scoping: gives each name in a declaration its meaning, and collects what the declaration mentions.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::declare::{BUILT_IN_TYPES, BUILT_IN_VALUES, Tables, forbid_repeats};
use super::{BuiltIn, File, Item, Meaning, Mentions, PartyMention, Resolved, Use, errors, spelling};
use crate::diagnostic::{Code, Report};
use crate::limits;
use crate::syntax::tree::{
    Binding, Branchers, Builder, Case, CaseForm, Expr, ExprKind, For, Literal, Name, NameId, PartyExpr,
    PartyKind, PartyList, Pattern, PatternKind, TypeBody, TypeExpr, TypeKind,
};
use crate::text::Span;

pub fn resolve_all<'m>(resolved: &mut Resolved<'m>, tables: &Tables<'m>, reports: &mut Vec<Report>) {
    let items = [File::Program, File::Prelude]
        .into_iter()
        .flat_map(|file| tables.0[file as usize].items.iter().map(move |&item| (file, Some(item))));
    for (file, item) in items.chain([(File::Program, None)]) {
        let mut walk =
            Walk { resolved, tables, reports, file, scope: Scope::default(), found: Mentions::default() };
        walk.item(item);
        let found = walk.found;
        if let Some(Item::Definition(index)) = item {
            resolved.definitions[index].mentions = resolved.mentions.len();
        }
        resolved.mentions.push((item, found));
    }
}

struct Walk<'w, 'm> {
    resolved: &'w mut Resolved<'m>,
    tables: &'w Tables<'m>,
    reports: &'w mut Vec<Report>,
    file: File,
    scope: Scope<'m>,
    found: Mentions<'m>,
}

#[derive(Default)]
struct Scope<'m> {
    /// The innermost binder of each name.
    variables: FxHashMap<&'m str, NameId>,
    /// Every binder in scope, outermost first, with the one that it hides.
    bound: Vec<(&'m Name, Option<NameId>)>,
    brackets: &'m [Name],
    /// Those of `for`s, in expressions and in types.
    members: Vec<&'m Name>,
    loops: Rc<[&'m For]>,
    /// The only type variables allowed, in a declaration that lists them or can have none.
    type_parameters: Option<&'m [Name]>,
}

/// What a bare name in a pattern may be, besides a variable.
#[derive(Clone, Copy, PartialEq)]
enum Bare {
    /// One of the program's constructors. The prelude's do not count, since a program may use their names.
    OwnConstructor,
    /// Any constructor, and a capital letter says that one is meant.
    Constructor,
}

impl<'m> Walk<'_, 'm> {
    fn item(&mut self, item: Option<Item>) {
        match item {
            None => self.expr(self.resolved.main),
            Some(Item::Type(index)) => {
                let declared = self.resolved.types[index].0;
                self.scope.type_parameters = Some(&declared.parameters);
                declared.parameters.iter().for_each(|name| self.mean(name, Meaning::TypeVariable));
                match &declared.body {
                    TypeBody::Alias(ty) => self.ty(ty),
                    TypeBody::Variant(each) => {
                        each.iter().flat_map(|one| &one.fields).for_each(|ty| self.ty(ty))
                    }
                    TypeBody::Record(fields) => fields.iter().for_each(|(_, ty)| self.ty(ty)),
                }
            }
            Some(Item::Input(index)) => {
                let input = self.resolved.inputs[index];
                self.scope.type_parameters = Some(&[]);
                self.ty(&input.annotation);
                input.exprs().for_each(|expr| self.expr(expr));
            }
            Some(Item::Definition(index)) => {
                let syntax = self.resolved.definitions[index].syntax;
                self.scope.brackets = &syntax.brackets[..syntax.brackets.len().min(limits::PARTIES)];
                for (index, bracket) in self.scope.brackets.iter().enumerate() {
                    self.mean(bracket, Meaning::Bracket(index));
                }
                let parameters = || syntax.parameters.iter().flatten();
                parameters().map(|one| &one.annotation).chain(&syntax.result).for_each(|ty| self.ty(ty));
                self.under(parameters().map(|one| &one.pattern), Bare::OwnConstructor, &syntax.body);
            }
        }
    }

    fn mean(&mut self, name: &Name, meaning: Meaning) {
        self.resolved.set_meaning(self.file, name, meaning);
        if let Meaning::Item(item) = meaning {
            self.found.items.push((item, name.span));
        }
    }

    fn expr(&mut self, expr: &'m Expr) {
        match &expr.kind {
            ExprKind::Reference(name, lists) => self.reference(name, lists, expr.span),
            ExprKind::Literal(_) => {}
            ExprKind::Build(_, parts) => parts.iter().for_each(|part| self.expr(part)),
            ExprKind::Record(record) => {
                forbid_repeats(record.fields.iter().map(|(name, _)| name), self.reports);
                record
                    .base
                    .iter()
                    .chain(record.fields.iter().map(|(_, part)| part))
                    .for_each(|part| self.expr(part));
            }
            ExprKind::Field(inner, _) | ExprKind::Unary(_, inner) => self.expr(inner),
            ExprKind::Lambda(lambda) => {
                lambda.annotation.iter().for_each(|ty| self.ty(ty));
                let reported = self.reports.len();
                self.under([&lambda.pattern], Bare::OwnConstructor, &lambda.body);
                if let Some(report) = self.reports.get_mut(reported)
                    && let PatternKind::Declared(name, parts) = &lambda.pattern.kind
                    && report.span == lambda.pattern.span
                {
                    *report = errors::spaced_parameters(name, parts, report.span);
                }
            }
            ExprKind::Fst(list) | ExprKind::Snd(list) | ExprKind::Lookup(_, list) => self.list(list),
            ExprKind::Com(lists) => {
                self.found.sends = true;
                lists.iter().for_each(|list| self.list(list));
            }
            ExprKind::At(inner, list) | ExprKind::Part(inner, list) => match &inner.kind {
                ExprKind::Reference(name, lists) if lists.is_empty() && self.takes_brackets(name) => {
                    self.reference(name, std::slice::from_ref(list), expr.span);
                }
                _ => {
                    self.expr(inner);
                    self.list(list);
                }
            },
            ExprKind::Apply { function, argument, .. } => {
                [function, argument].into_iter().for_each(|e| self.expr(e))
            }
            ExprKind::Block(bindings, result) => {
                let mark = self.scope.bound.len();
                bindings.iter().for_each(|binding| self.binding(binding));
                self.expr(result);
                self.unbind(mark);
            }
            ExprKind::Case(case) => self.case(case),
            ExprKind::For(family) => self.family(family),
            ExprKind::Select(select) => {
                // They are one habit, so the first speaks for them all.
                if self.reports.iter().all(|report| report.code != Code::NoSelect) {
                    self.reports.push(errors::select(select.span));
                }
                [&select.sender, &select.receivers].into_iter().for_each(|list| self.list(list));
                self.expr(&select.rest);
            }
            ExprKind::Binary(_, operands) => operands.iter().for_each(|operand| self.expr(operand)),
            ExprKind::Hole(names) => {
                let guesses = names.iter().filter(|name| self.scope.party_variable(name).is_none());
                self.found.parties.extend(guesses.map(|name| PartyMention {
                    name,
                    takes_part: true,
                    is_guess: true,
                }));
            }
        }
    }

    fn case(&mut self, case: &'m Case) {
        match &case.branchers {
            Branchers::Owners => {}
            Branchers::Listed(list) => self.list(list),
            Branchers::Told { teller, hearers, .. } => {
                self.found.sends = true;
                [teller, hearers].into_iter().for_each(|list| self.list(list));
            }
        }
        self.expr(&case.guard);
        let has_built_in_heads = case.form != CaseForm::Barred
            && case.arms.iter().all(|arm| match arm.pattern.kind {
                PatternKind::Build(builder, _) => {
                    matches!(builder, Builder::Inl | Builder::Inr | Builder::Cons)
                }
                PatternKind::Literal(Literal::Nil | Literal::Bool(_)) => true,
                _ => false,
            });
        let bare = if has_built_in_heads { Bare::OwnConstructor } else { Bare::Constructor };
        case.arms.iter().for_each(|arm| self.under([&arm.pattern], bare, &arm.body));
    }

    fn family(&mut self, family: &'m For) {
        let mark = self.scope.bound.len();
        self.list(&family.set);
        family.carried.iter().for_each(|binding| self.binding(binding));
        self.mean(&family.member, Meaning::Member(family.member.id));
        self.scope.members.push(&family.member);
        let inner = self.scope.loops.iter().copied().chain([family]).collect();
        let outer = std::mem::replace(&mut self.scope.loops, inner);
        self.expr(&family.body);
        self.scope.loops = outer;
        self.scope.members.pop();
        self.unbind(mark);
    }

    fn value(&self, name: &Name) -> Option<Meaning> {
        let variable = self.scope.variables.get(&*name.text).map(|&binder| Meaning::Variable(binder));
        variable.or_else(|| self.tables.value(self.file, &name.text))
    }

    fn takes_brackets(&self, name: &Name) -> bool {
        matches!(self.value(name), Some(Meaning::Item(Item::Definition(index)))
            if !self.resolved.definitions[index].syntax.brackets.is_empty())
    }

    fn reference(&mut self, name: &'m Name, arguments: &'m [PartyList], span: Span) {
        // With no bracket, a built-in is far more likely a variable that was never bound.
        let is_bare = |meaning: &Meaning| {
            arguments.is_empty()
                && matches!(meaning, Meaning::BuiltIn(built_in) if *built_in != BuiltIn::Show)
        };
        let meaning =
            self.value(name).filter(|meaning| !is_bare(meaning)).unwrap_or_else(|| self.unknown_value(name));
        self.mean(name, meaning);
        let takes_part = !matches!(meaning, Meaning::BuiltIn(BuiltIn::Size | BuiltIn::Index | BuiltIn::Name));
        arguments.iter().flat_map(|list| &list.items).for_each(|item| self.set(item, takes_part));
        if let Meaning::Item(Item::Definition(definition)) = meaning
            && self.resolved.definitions[definition].syntax.brackets.len() == arguments.len()
        {
            self.found.uses.push(Use { definition, arguments, span, loops: self.scope.loops.clone() });
        }
    }

    fn unknown_value(&mut self, name: &Name) -> Meaning {
        let declared = self.tables.0.iter().flat_map(|declared| declared.values.keys());
        let known =
            self.scope.variables.keys().chain(declared).copied().chain(BUILT_IN_VALUES.map(|(name, _)| name));
        let near = spelling::suggestion(&name.text, known, self.reports.len());
        let mentioned =
            self.found.parties.iter().rev().take(limits::PARTIES).any(|one| one.name.text == name.text);
        let is_party = mentioned || self.scope.party_variable(name).is_some();
        self.reports.push(errors::unknown_value(name, near, is_party));
        Meaning::Unknown
    }

    fn binding(&mut self, binding: &'m Binding) {
        binding.annotation.iter().for_each(|ty| self.ty(ty));
        self.expr(&binding.bound);
        self.bind_all([&binding.pattern], Bare::OwnConstructor);
    }

    fn under(&mut self, patterns: impl IntoIterator<Item = &'m Pattern>, bare: Bare, body: &'m Expr) {
        let mark = self.scope.bound.len();
        self.bind_all(patterns, bare);
        self.expr(body);
        self.unbind(mark);
    }

    fn bind_all(&mut self, patterns: impl IntoIterator<Item = &'m Pattern>, bare: Bare) {
        let mark = self.scope.bound.len();
        patterns.into_iter().for_each(|pattern| self.pattern(pattern, bare));
        if let names @ [_, _, ..] = &self.scope.bound[mark..] {
            forbid_repeats(names.iter().map(|&(name, _)| name), self.reports);
        }
    }

    fn pattern(&mut self, pattern: &'m Pattern, bare: Bare) {
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Literal(_) => {}
            PatternKind::Name(name) => match (self.constructor(name, bare), bare) {
                (Some(constructor), _) => self.mean(name, constructor),
                (None, Bare::Constructor) if name.text.starts_with(char::is_uppercase) => {
                    self.unknown_constructor(name)
                }
                (None, _) => self.bind(name),
            },
            PatternKind::Build(_, parts) => parts.iter().for_each(|part| self.pattern(part, bare)),
            PatternKind::Declared(name, parts) => {
                match self.constructor(name, Bare::Constructor) {
                    Some(constructor) => self.mean(name, constructor),
                    None if name.text.starts_with(char::is_uppercase) => self.unknown_constructor(name),
                    // `let f x = …`. Binding the name keeps its uses from being errors too.
                    None => {
                        self.reports.push(errors::function_pattern(name, pattern.span));
                        self.bind(name);
                    }
                }
                parts.iter().for_each(|part| self.pattern(part, bare));
            }
            PatternKind::Record(fields) => {
                for (name, part) in fields {
                    match part {
                        Some(part) => self.pattern(part, bare),
                        None => self.bind(name),
                    }
                }
                let is_matched = |(_, part): &(Name, Option<Pattern>)| part.is_some();
                if fields.iter().any(is_matched) {
                    forbid_repeats(fields.iter().map(|(name, _)| name), self.reports);
                }
            }
        }
    }

    fn constructor(&self, name: &Name, bare: Bare) -> Option<Meaning> {
        let searched = if bare == Bare::Constructor {
            &self.tables.0[self.file as usize..]
        } else {
            &self.tables.0[..1]
        };
        let mut meanings = searched.iter().filter_map(|declared| declared.values.get(&*name.text));
        let found = meanings.find(|(meaning, _)| matches!(meaning, Meaning::Constructor(..)));
        found.map(|&(meaning, _)| meaning).filter(|_| self.file == File::Program || bare == Bare::Constructor)
    }

    fn unknown_constructor(&mut self, name: &Name) {
        let values = self.tables.0.iter().flat_map(|declared| &declared.values);
        // A type that could not be read may have declared it.
        if self.tables.0[0].types.values().all(|(meaning, _)| *meaning != Meaning::Unknown) {
            let known = values.filter(|(_, (meaning, _))| matches!(meaning, Meaning::Constructor(..)));
            let near = spelling::suggestion(&name.text, known.map(|(&name, _)| name), self.reports.len());
            self.reports.push(errors::unknown_constructor(name, near));
        }
    }

    fn bind(&mut self, name: &'m Name) {
        self.mean(name, Meaning::Variable(name.id));
        let hidden = self.scope.variables.insert(&name.text, name.id);
        self.scope.bound.push((name, hidden));
    }

    fn unbind(&mut self, mark: usize) {
        for (name, hidden) in self.scope.bound.drain(mark..).rev() {
            match hidden {
                Some(binder) => self.scope.variables.insert(&name.text, binder),
                None => self.scope.variables.remove(&*name.text),
            };
        }
    }

    fn ty(&mut self, ty: &'m TypeExpr) {
        match &ty.kind {
            TypeKind::Name(name, _) => self.type_name(name),
            TypeKind::Family(member, set, part) => {
                self.list(set);
                self.mean(member, Meaning::Member(member.id));
                self.scope.members.push(member);
                self.ty(part);
                self.scope.members.pop();
                return;
            }
            _ => {}
        }
        ty.kind.parts().iter().for_each(|part| self.ty(part));
        if let TypeKind::At(_, list) = &ty.kind {
            self.list(list);
        }
    }

    fn type_name(&mut self, name: &Name) {
        let parameters = self.scope.type_parameters;
        let is_parameter = parameters.into_iter().flatten().any(|parameter| parameter.text == name.text);
        let mut letters = name.text.chars();
        let looks_variable =
            letters.next().is_some_and(char::is_lowercase) && letters.all(|c| c.is_ascii_digit());
        match self.tables.ty(self.file, &name.text) {
            _ if is_parameter => self.mean(name, Meaning::TypeVariable),
            Some(meaning) => self.mean(name, meaning),
            None if looks_variable && parameters.is_none() => self.mean(name, Meaning::TypeVariable),
            None => {
                let declared = self.tables.0.iter().flat_map(|declared| declared.types.keys().copied());
                let known = declared.chain(BUILT_IN_TYPES.map(|(name, _)| name)).chain(["List"]);
                let near = spelling::suggestion(&name.text, known, self.reports.len());
                self.reports.push(errors::unknown_type(name, near, looks_variable));
            }
        }
    }

    fn list(&mut self, list: &'m PartyList) {
        list.items.iter().for_each(|item| self.set(item, true));
    }

    fn set(&mut self, set: &'m PartyExpr, takes_part: bool) {
        match &set.kind {
            PartyKind::Name(name) => match self.scope.party_variable(name) {
                Some(meaning) => self.mean(name, meaning),
                None => self.found.parties.push(PartyMention { name, takes_part, is_guess: false }),
            },
            PartyKind::First(inner) => self.set(inner, takes_part),
            PartyKind::Next(inner) | PartyKind::Previous(inner) => {
                self.set(inner, takes_part);
                match self.resolved.loop_of(inner) {
                    Some(member) => {
                        _ = self.resolved.neighbours.insert((member, matches!(set.kind, PartyKind::Next(_))))
                    }
                    None if matches!(inner.kind, PartyKind::Next(_) | PartyKind::Previous(_)) => {}
                    None => self.reports.push(errors::no_ring(inner.span)),
                }
            }
            PartyKind::Without(sides) => sides.iter().for_each(|side| self.set(side, takes_part)),
            PartyKind::Union(parts) => parts.iter().for_each(|part| self.set(part, takes_part)),
        }
    }
}

impl Scope<'_> {
    fn party_variable(&self, name: &Name) -> Option<Meaning> {
        let member = self.members.iter().rfind(|member| member.text == name.text);
        let bracket =
            || self.brackets.iter().position(|bracket| bracket.text == name.text).map(Meaning::Bracket);
        member.map(|member| Meaning::Member(member.id)).or_else(bracket)
    }
}
