//! Functions and definitions as other languages write them.

use std::ops::Range;

use super::Habit;
use crate::syntax::piece::Rule;
use crate::syntax::recover::{Outcome, Repair, Scene};
use crate::syntax::token::Keyword::{Def, Fn, Of};
use crate::syntax::token::TokenKind::{self, *};

const HELP: &str = "a function is written fn x . x + 1, or with its type, fn x : Int@p . x + 1";

pub fn mends(scene: &Scene) -> Vec<Habit> {
    [rust_definition, result_arrow, lambda].into_iter().filter_map(|habit| habit(scene)).collect()
}

fn rust_definition(scene: &Scene) -> Option<Habit> {
    let is_named = scene.kind(1).is_name() && matches!(scene.kind(2), TightOpen | OpenBracket);
    (scene.is(0, Fn) && is_named && !scene.is_capitalised(1)).then(|| {
        Habit::respelt(scene, 0, "a named function starts with `fn` in Rust, but with `def` here", "def")
    })
}

fn result_arrow(scene: &Scene) -> Option<Habit> {
    let at = scene.at();
    if scene.found() != Arrow
        || !scene.is(0, Def)
        || scene.before(at) != Close
        || !scene.expects(Rule::equals)
    {
        return None;
    }
    let message = "`->` before a result type is from Rust and Python; here it is `:`";
    Some(Habit::respelt(scene, at, message, ":").help("write def f(x : Int@p) : Int@p = ...;"))
}

fn lambda(scene: &Scene) -> Option<Habit> {
    let at = scene.at();
    let is_closure =
        scene.found() == Bar && scene.failure.needs_expression() && scene.before(at) != Keyword(Of);
    let head = if is_closure || scene.word(at) == "\\" { at } else { word_before(scene)? };
    let (message, separators): (_, &[TokenKind]) = match scene.word(head) {
        "\\" => ("`\\x ->` is from Haskell; here it is `fn x .`", &[Arrow, Dot, TightDot]),
        "|" => ("`|x|` is from Rust; here it is `fn x .`", &[Bar]),
        "fun" => ("`fun x ->` is from OCaml; here it is `fn x .`", &[Arrow, FatArrow, Dot]),
        "lambda" => ("`lambda x:` is from Python; here it is `fn x .`", &[Colon, Dot]),
        _ if scene.found() == Comma => ("several parameters are a tuple, in parentheses", &[Dot, TightDot]),
        _ => ("an arrow after a parameter is from OCaml and ML; here it is `.`", &[Arrow, FatArrow]),
    };
    let is_in_header = |&at: &usize| {
        let kind = scene.kind(at);
        let is_type = matches!(kind, At | Colon | OpenBracket | Operator(_)) || separators.contains(&kind);
        (kind.starts_atom() || is_type || kind == Comma) && !matches!(kind, Keyword(_))
    };
    let header = scene.forwards(head + 1).take_while(is_in_header);
    let separator = header.into_iter().find(|&at| separators.contains(&scene.kind(at)))?;
    if separator == head + 1 {
        return None;
    }
    let start = if scene.is(head, Fn) { Repair::new() } else { Repair::new().prefix(scene, head, "fn ") };
    let is_spaced = |at: usize| !scene.token(at).touches(scene.token(at + 1));
    let space = |at| if is_spaced(at) { "" } else { " " };
    let dot = format!("{}.{}", space(separator - 1), space(separator));
    let repair = parameters(scene, head + 1..separator, start).replace(scene, separator, &dot);
    let report = scene.error(if scene.is(head, Fn) { separator.min(at) } else { head }, message);
    // After `fn x : A`, an arrow may be the type's, and the slip another.
    let needs = if scene.is(head, Fn) && separator < at { Outcome::Clear } else { Outcome::Further };
    Some(Habit::new(report, "Write it as fn x . M", repair).help(HELP).needs(needs))
}

/// The `fn`, `fun` or `lambda` whose header the slip is in.
fn word_before(scene: &Scene) -> Option<usize> {
    let is_head =
        |at| scene.is(at, Fn) || scene.kind(at).is_name() && matches!(scene.word(at), "fun" | "lambda");
    let ends_search =
        |&at: &usize| is_head(at) || matches!(scene.kind(at), Dot | Semicolon | Equals | Keyword(_));
    scene.backwards(scene.at()).find(ends_search).filter(|&at| is_head(at))
}

/// Several parameters become a tuple, and `(x : T)` loses its parentheses.
fn parameters(scene: &Scene, range: Range<usize>, repair: Repair) -> Repair {
    let is_names = range.clone().all(|at| scene.kind(at).is_name() || scene.kind(at) == Comma);
    if is_names && range.len() > 1 && !scene.is_capitalised(range.start) {
        let lacks_comma = |&at: &usize| scene.kind(at).is_name() && scene.kind(at + 1).is_name();
        let gaps = (range.start..range.end - 1).filter(lacks_comma);
        return gaps.fold(repair.parenthesise(scene, range), |repair, at| repair.after(scene, at, ","));
    }
    let is_group =
        scene.kind(range.start).is_parenthesis() && scene.closer(range.start) == Some(range.end - 1);
    if is_group && scene.kind(range.start + 2) == Colon {
        return repair.replace(scene, range.start, "").replace(scene, range.end - 1, "");
    }
    repair
}
