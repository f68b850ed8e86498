//! Repairs that do not know what was meant, and keep what they can.

use std::ops::Range;

use super::repair::made_up;
use super::{Repair, Scene};
use crate::syntax::build::Output;
use crate::syntax::lexer;
use crate::syntax::token::Keyword::{Case, Def, Else, Fn, If, In, Input, Let, Of, Parties, Then, Type};
use crate::syntax::token::TokenKind::*;
use crate::syntax::token::{Token, Word};
use crate::syntax::tree::{Declaration, DeclarationKind, DeclaredParty};
use crate::text::Span;

/// How many starts, and how many ends, are tried for a hole.
const CHOICES: usize = 8;
/// A broken pattern's names are compared with each other.
const PATTERN_NAMES: usize = 100;

/// Holes over the slip, smallest first.
pub fn candidates<'a>(scene: &'a Scene, horizon: usize) -> impl Iterator<Item = Repair> + 'a {
    let mut holes = Vec::new();
    // A type's constructors and the names of parties are better kept by `abandon`.
    if !matches!(scene.kind(0), Keyword(Type | Parties)) {
        let ends = ends(scene, horizon);
        for start in starts(scene) {
            holes.extend(ends.iter().map(|&(end, ending)| (start..end, ending)));
        }
    }
    holes.sort_by_key(|(range, _)| range.len());
    let holes = holes.into_iter().filter_map(|(range, ending)| hole(scene, range, ending));
    // Skipping a token claims that the rest is as meant, so it comes last, unless a hole would lose a name.
    let (at, next) = (scene.at(), scene.kind(scene.at() + 1));
    let is_before_name = scene.before(at).starts_declaration() || scene.before(at) == Keyword(Let);
    let is_first = is_before_name || next.starts_open_form() || next.starts_declaration();
    let skip = |is_turn: bool| {
        (is_turn && scene.found() != End && !scene.found().starts_declaration())
            .then(|| Repair::new().splice(at..at + 1, Vec::new()))
    };
    skip(is_first).into_iter().chain(holes).chain(skip(!is_first && scene.found() == Stray))
}

fn hole(scene: &Scene, range: Range<usize>, ending: &str) -> Option<Repair> {
    let count = |kind| range.clone().filter(|&at| scene.kind(at) == kind).count();
    let is_pattern = scene.before(range.start) == Keyword(Let);
    // Later text would miss the name of a `let` or a parameter that the hole swallowed.
    let takes_parameter = scene.before(range.start) == Colon && count(Colon) > 0;
    // A hole is one part of a list or all of them, or they would be miscounted. The slip may be a comma.
    let is_part = matches!(scene.before(range.start), Comma | Operator(_)) || scene.kind(range.end) == Comma;
    let mut outside = scene.forwards(range.start).take_while(|&at| at < range.end.max(scene.at() + 1));
    if takes_parameter
        || (is_part && outside.any(|at| scene.kind(at) == Comma))
        || count(Keyword(Let)).min(count(Equals)) > count(Semicolon)
    {
        return None;
    }
    let mut tokens = if is_pattern { bind_names(scene, range.clone()) } else { Vec::new() };
    tokens.extend(made_up(&format!("_{ending}"), scene.span(range.clone())));
    Some(Repair::new().splice(range, tokens))
}

/// Where an expression, a type, an arm or a `let`'s pattern starts, at or before the slip.
fn starts(scene: &Scene) -> Vec<usize> {
    let is_header = |from: usize| {
        let decides =
            |&at: &usize| matches!(scene.kind(at), Equals | Dot | Semicolon | Keyword(Let | Fn | Def));
        (0..from).rfind(decides).is_some_and(|at| matches!(scene.kind(at), Keyword(_)))
    };
    let precedes_start = |&at: &usize| match scene.kind(at) {
        Equals
        | Colon
        | FatArrow
        | Dot
        | Semicolon
        | Keyword(If | Then | Else | Case | Of | Let | In)
        | Bar => true,
        Open | TightOpen | Comma | Operator(_) => !is_header(at),
        _ => false,
    };
    // Of a long list or sum, only the part with the slip is worth trying.
    let (mut commas, mut operators) = (0.., 0..);
    let is_worth_trying = |&at: &usize| match scene.kind(at) {
        Comma => commas.next() == Some(0),
        Operator(_) => operators.next() == Some(0),
        _ => true,
    };
    let near = scene.backwards(scene.at()).filter(is_worth_trying).filter(precedes_start).take(CHOICES);
    let mut starts: Vec<_> = near.map(|at| at + 1).collect();
    let is_named = matches!(scene.kind(0), Keyword(Let | Def | Input));
    let outermost = if is_named {
        (0..scene.at()).find(|&at| scene.kind(at) == Equals).map(|at| at + 1)
    } else {
        Some(0)
    };
    starts.extend(outermost.filter(|start| !starts.contains(start)));
    starts
}

/// Where a hole may end, and what must then follow it.
fn ends(scene: &Scene, horizon: usize) -> Vec<(usize, &'static str)> {
    let (mut ends, mut commas) = (Vec::new(), 0);
    let mut outside = scene.forwards(scene.at()).peekable();
    for at in scene.at()..horizon {
        let (kind, is_outside) = (scene.kind(at), outside.next_if_eq(&at).is_some());
        commas += usize::from(kind == Comma && is_outside);
        match kind {
            _ if ends.len() == CHOICES => break,
            Comma if commas > 1 => {}
            Semicolon => ends.push((at, "")),
            _ if is_outside && (kind.ends_expression() || matches!(kind, Equals | Dot | FatArrow)) => {
                ends.push((at, ""))
            }
            // After these, a `let` is inside the broken form, and may use its names.
            Keyword(Let) if matches!(scene.before(at), Dot | FatArrow) => {}
            Keyword(Let) => ends.push((at, ";")),
            _ if scene.starts_line(at) && scene.before(at) == BadText => ends.push((at, ";")),
            _ => {}
        }
    }
    if scene.before(horizon) == Semicolon && horizon > scene.at() && !ends.contains(&(horizon - 1, "")) {
        ends.push((horizon - 1, ""));
    }
    let endings: &[_] = if scene.kind(horizon) == End { &["", "; _"] } else { &["", ";"] };
    ends.extend(endings.iter().map(|&ending| (horizon, ending)));
    ends
}

/// `(a, b) =`, from the names in a broken pattern.
fn bind_names(scene: &Scene, range: Range<usize>) -> Vec<Token> {
    let (start, place) = (range.start, scene.token(range.start).span.before());
    let end = range.clone().find(|&at| matches!(scene.kind(at), Equals | Colon));
    let mut names: Vec<Token> = Vec::new();
    for at in (start..end.unwrap_or(range.end.min(scene.at() + 2))).take(PATTERN_NAMES) {
        let is_constructor = scene.is_capitalised(at) && scene.kind(at + 1).starts_atom();
        let is_new = names.iter().all(|name| name.span.of(scene.text) != scene.word(at));
        if scene.kind(at).is_name() && !is_constructor && is_new {
            names.push(Token { kind: Name(Word::Plain), ..scene.token(at) });
        }
    }
    let mut tokens = made_up("(", place);
    for (at, name) in names.iter().enumerate() {
        tokens.extend(made_up(if at == 0 { "" } else { "," }, name.span.before()));
        tokens.push(*name);
    }
    tokens.extend(made_up(") =", names.last().map_or(place, |last| last.span.after())));
    tokens
}

/// Gives up on everything before the next piece, but for the names that it declares or binds.
pub fn abandon(scene: &Scene, output: &mut Output) -> (Repair, Vec<Declaration>) {
    let horizon = scene.horizon();
    let span = scene.span(0..horizon);
    let mut name = |at: usize| output.name(scene.text, scene.token(at).span);
    let names = (0..horizon).filter(|&at| scene.kind(at).is_name());
    let is_variant = (0..horizon).any(|at| scene.kind(at) == Bar);
    let is_declaration = scene.kind(0).starts_declaration() || scene.kind(horizon).starts_declaration();
    let kinds = match scene.kind(0) {
        Keyword(Parties) => {
            let party = |at| DeclaredParty { name: name(at), size: group_size(scene, at) };
            let parties: Vec<_> = names.map(party).collect();
            if parties.is_empty() { Vec::new() } else { vec![DeclarationKind::Parties(parties)] }
        }
        Keyword(Let) => Vec::new(),
        _ if is_declaration => {
            // With its keyword lost or misspelt, a declaration's name is the one before its brackets or type.
            let own = if scene.kind(1).is_name() || !scene.kind(0).is_name() { 1 } else { 0 };
            let has_value =
                scene.kind(0).starts_declaration() || (0..horizon).any(|at| scene.kind(at) == Equals);
            let is_constructor =
                |at| is_variant && scene.is(0, Type) && matches!(scene.before(at), Equals | Bar);
            let declared = names.filter(|&at| has_value && (at == own || is_constructor(at)));
            declared.map(|at| DeclarationKind::Unreadable(name(at))).collect()
        }
        _ => Vec::new(),
    };
    let mut tokens = Vec::new();
    if scene.is(0, Let) || (!is_declaration && scene.kind(horizon) != End) {
        let binds = scene.is(0, Let) || scene.forwards(0).take(3).any(|at| scene.kind(at) == Equals);
        tokens.extend(made_up("let", span.before()));
        tokens.extend(bind_names(scene, 0..if binds { horizon } else { 0 }));
        tokens.extend(made_up("_;", span));
    }
    if scene.kind(horizon) == End {
        tokens.extend(made_up("_", span));
    }
    (
        Repair::new().splice(0..horizon, tokens),
        kinds.into_iter().map(|kind| Declaration { kind, span }).collect(),
    )
}

fn group_size(scene: &Scene, name: usize) -> Option<(u32, Span)> {
    let digits = (name + 1..name + 3).find(|&at| scene.kind(at) == Number)?;
    Some((lexer::number(scene.word(digits))?.try_into().ok()?, scene.token(digits).span))
}
