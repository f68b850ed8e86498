//! Checks a text as select-and-merge, and finds the places in it that are not yet ours.
//!
//! Each `select` is typed as a message with no content, and anyone may act in the arms of a case.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::diagnostic::Report;
use crate::infer::{Inferred, infer_with_open_arms};
use crate::parties::{Parties, Party, PartyNames};
use crate::resolve::{self, Sizes, resolve};
use crate::syntax::tree::{self, DeclarationKind, ExprKind, Literal, Module, PatternKind};
use crate::syntax::{self, Parsed, TokenKind};
use crate::text::Span;
use crate::typed::{self, Keyword, Kind};
use crate::types::Types;

pub struct Input<'t> {
    pub text: &'t str,
    pub comments: Vec<Span>,
    pub declarations: Vec<Span>,
    pub main: Span,
    pub has_parties_line: bool,
    /// By the span of the whole statement.
    pub selects: FxHashMap<Span, Selection>,
    pub names: PartyNames,
    pub parties: Parties,
    pub groups: Vocabulary,
    pub program: typed::Program,
    /// `random` is used somewhere, so that even a call by one party may have an effect.
    pub draws: bool,
}

pub struct Selection {
    pub label: tree::Name,
    /// The sender and the receivers, without their brackets.
    pub lists: [Span; 2],
}

/// Ways to write sets of parties.
pub type Vocabulary = Vec<(Rc<str>, Parties)>;

/// A case with outsiders that is inside no other, as one instance or member has it.
pub struct Region<'p> {
    pub case: &'p typed::Expr,
    /// The `let` that it is the value of.
    pub binding: Option<Span>,
    pub present: Parties,
    pub vocabulary: Vocabulary,
}

impl<'t> Input<'t> {
    /// The cases at `kept` leave their results to those who branch.
    ///
    /// # Errors
    /// If the text passes a limit or has no party. Other faults go in `reports`.
    pub fn read(
        text: &'t str,
        sizes: &Sizes,
        kept: &[Span],
        reports: &mut Vec<Report>,
    ) -> Result<(Self, Types), Report> {
        let (Parsed { mut module, reports: slips }, prelude) =
            (syntax::parse_module(text), resolve::prelude());
        reports.extend(slips);
        let selects = replace_selects(&mut module);
        let resolved = resolve(&module, &prelude, sizes, reports)?;
        let Inferred { program, types } = infer_with_open_arms(&resolved, text, kept, reports)?;
        let draws = bodies(&program).any(draws);
        let input = Self {
            text,
            comments: syntax::tokens(text)
                .filter(|one| one.kind == TokenKind::Comment)
                .map(|one| one.span)
                .collect(),
            declarations: module.declarations.iter().map(|declaration| declaration.span).collect(),
            main: module.main.outer,
            has_parties_line: module
                .declarations
                .iter()
                .any(|one| matches!(one.kind, DeclarationKind::Parties(_))),
            selects,
            names: resolved.names,
            parties: resolved.parties,
            groups: resolved.groups.iter().map(|group| (group.name.as_str().into(), group.members)).collect(),
            program,
            draws,
        };
        Ok((input, types))
    }

    /// The cases that have these guards, with all the cases in them.
    pub fn cases_on(&self, guards: &[Span]) -> Vec<Span> {
        let (mut waiting, mut cases): (Vec<_>, _) =
            (bodies(&self.program).map(|body| (body, false)).collect(), Vec::new());
        while let Some((expr, is_inside)) = waiting.pop() {
            let is_case =
                matches!(&expr.kind, Kind::Case(case) if is_inside || guards.contains(&case.guard.span));
            cases.extend(is_case.then_some(expr.span));
            waiting.extend(expr.parts().into_iter().map(|part| (part, is_inside || is_case)));
        }
        cases
    }

    /// For how many instances and members the case at `span` is here.
    pub fn times_checked(&self, span: Span) -> usize {
        let (mut waiting, mut times): (Vec<_>, _) = (bodies(&self.program).collect(), 0);
        while let Some(expr) = waiting.pop() {
            times += usize::from(expr.span == span && matches!(expr.kind, Kind::Case(_)));
            waiting.extend(expr.parts().into_iter().filter(|part| part.span.includes(span)));
        }
        times
    }

    /// In source order. One place is here once for each instance and member in which it has outsiders.
    pub fn regions(&self) -> Vec<Region<'_>> {
        let mut regions = Vec::new();
        for definition in self.program.definitions.iter().filter(|definition| !definition.is_local) {
            if let Some(function) = &definition.function {
                let vocabulary = definition.brackets.iter().chain(&self.groups).cloned().collect();
                find_regions(&function.body, None, function.inside, &vocabulary, &mut regions);
            }
        }
        find_regions(&self.program.main, None, self.parties, &self.groups, &mut regions);
        regions.sort_by_key(|region| region.case.span);
        regions
    }
}

fn bodies(program: &typed::Program) -> impl Iterator<Item = &typed::Expr> {
    let functions = program.definitions.iter().filter_map(|definition| definition.function.as_ref());
    functions.map(|function| &function.body).chain([&program.main])
}

fn draws(expr: &typed::Expr) -> bool {
    matches!(expr.kind, Kind::Keyword(Keyword::Random(_))) || expr.parts().into_iter().any(draws)
}

fn find_regions<'p>(
    expr: &'p typed::Expr,
    binding: Option<Span>,
    present: Parties,
    vocabulary: &Vocabulary,
    regions: &mut Vec<Region<'p>>,
) {
    let with_member = |name: &Rc<str>, member: Party| {
        [(name.clone(), member.into())].into_iter().chain(vocabulary.iter().cloned()).collect()
    };
    match &expr.kind {
        Kind::Case(case) if case.inside != case.branchers() => {
            regions.push(Region { case: expr, binding, present, vocabulary: vocabulary.clone() });
        }
        Kind::Case(case) => {
            find_regions(&case.guard, None, present, vocabulary, regions);
            case.arms.iter().for_each(|(_, body)| find_regions(body, None, case.inside, vocabulary, regions));
        }
        Kind::Block(bindings, result) => {
            bindings
                .iter()
                .for_each(|one| find_regions(&one.bound, Some(one.span), present, vocabulary, regions));
            find_regions(result, None, present, vocabulary, regions);
        }
        Kind::Lambda(lambda) => find_regions(&lambda.body, None, lambda.inside, vocabulary, regions),
        Kind::Family(family) => {
            for (member, body) in &family.bodies {
                find_regions(body, None, present, &with_member(&family.member, *member), regions);
            }
        }
        Kind::Fold(fold) => {
            find_regions(&fold.0.bound, None, present, vocabulary, regions);
            for (member, turn) in &fold.1.bodies {
                find_regions(&turn.bound, None, present, &with_member(&fold.1.member, *member), regions);
            }
        }
        _ => expr.parts().into_iter().for_each(|part| find_regions(part, None, present, vocabulary, regions)),
    }
}

fn replace_selects(module: &mut Module) -> FxHashMap<Span, Selection> {
    let mut selects = FxHashMap::default();
    let mut waiting = vec![&mut module.main];
    for declaration in &mut module.declarations {
        if let DeclarationKind::Definition(definition) = &mut declaration.kind {
            waiting.push(&mut definition.body);
        }
    }
    while let Some(expr) = waiting.pop() {
        expr.kind = match std::mem::replace(&mut expr.kind, ExprKind::Literal(Literal::Unit)) {
            ExprKind::Select(select) => as_message(*select, &mut selects),
            other => other,
        };
        match &mut expr.kind {
            ExprKind::Reference(..) | ExprKind::Literal(_) | ExprKind::Hole(_) | ExprKind::Select(_) => {}
            ExprKind::Fst(_) | ExprKind::Snd(_) | ExprKind::Lookup(..) | ExprKind::Com(_) => {}
            ExprKind::Field(inner, _) | ExprKind::Part(inner, _) => waiting.push(inner),
            ExprKind::At(inner, _) | ExprKind::Unary(_, inner) => waiting.push(inner),
            ExprKind::Build(_, parts) => waiting.extend(parts),
            ExprKind::Binary(_, operands) => waiting.extend(operands.iter_mut()),
            ExprKind::Lambda(lambda) => waiting.push(&mut lambda.body),
            ExprKind::Apply { function, argument, .. } => waiting.extend([&mut **function, argument]),
            ExprKind::Record(record) => {
                waiting.extend(record.base.iter_mut().chain(record.fields.iter_mut().map(|(_, part)| part)));
            }
            ExprKind::Block(bindings, result) => {
                waiting.extend(bindings.iter_mut().map(|one| &mut one.bound).chain([&mut **result]));
            }
            ExprKind::Case(case) => {
                waiting.extend(case.arms.iter_mut().map(|arm| &mut arm.body).chain([&mut case.guard]));
            }
            ExprKind::For(family) => {
                waiting.extend(family.carried.iter_mut().map(|one| &mut one.bound).chain([&mut family.body]));
            }
        }
    }
    selects
}

/// `let _ = com[p][q] (); rest`
fn as_message(select: tree::Select, selects: &mut FxHashMap<Span, Selection>) -> ExprKind {
    let tree::Select { sender, receivers, label, span, rest } = select;
    let items = |list: &tree::PartyList| {
        list.items
            .first()
            .zip(list.items.last())
            .map_or(list.span.before(), |(first, last)| first.span.to(last.span))
    };
    selects.insert(span, Selection { label, lists: [items(&sender), items(&receivers)] });
    let expr = |kind| tree::Expr { kind, span, outer: span, is_bare_argument: false, height: 1 };
    let bound = expr(ExprKind::Apply {
        function: Box::new(expr(ExprKind::Com(Box::new([sender, receivers])))),
        argument: Box::new(expr(ExprKind::Literal(Literal::Unit))),
        tight: false,
    });
    let pattern = tree::Pattern { kind: PatternKind::Wildcard, span };
    ExprKind::Block(vec![tree::Binding { pattern, annotation: None, bound, span }], Box::new(rest))
}
