//! Cases and their arms as other languages write them.

use std::ops::Range;

use super::Habit;
use crate::diagnostic::{Code, Report};
use crate::syntax::context::pattern_length;
use crate::syntax::piece::Rule;
use crate::syntax::recover::{Outcome, Repair, Scene};
use crate::syntax::token::Keyword::{Case, Of};
use crate::syntax::token::TokenKind::*;

const HELP: &str = "a case is written case M of | Inl x => ... | Inr y => ...";
/// How many of the cases before a slip are tried as the one that it belongs to.
const CASES: usize = 8;
/// Finding where an arm ends may read all the later ones.
const ARMS: usize = 200;

pub fn mends(scene: &Scene) -> Vec<Habit> {
    let single = [match_with, thin_arrow, semicolon_before_bar].into_iter().filter_map(|habit| habit(scene));
    let is_at_arm = matches!(scene.found(), Bar | FatArrow) || scene.before(scene.at()) == Semicolon;
    let cases = (0..scene.at()).rev().filter(|&at| is_at_arm && scene.is(at, Of)).take(CASES);
    single.chain(cases.filter_map(|of| bars(scene, of))).collect()
}

fn match_with(scene: &Scene) -> Option<Habit> {
    let is_head = |&at: &usize| scene.is(at, Case) || scene.kind(at).is_name() && scene.word(at) == "match";
    let head = (0..scene.at()).rfind(is_head)?;
    let is_opener = |&at: &usize| scene.word(at) == "with" || (scene.kind(at) == OpenBrace && at > head + 1);
    let in_guard = |&at: &usize| scene.is(at, Of) || !scene.kind(at).ends_expression();
    let opener =
        scene.forwards(head + 1).take_while(in_guard).find(|at| is_opener(at) || scene.is(*at, Of))?;
    let is_case = scene.is(head, Case);
    let repair = if is_case { Repair::new() } else { Repair::new().replace(scene, head, "case") };
    let (message, repair) = match scene.kind(opener) {
        Keyword(Of) if is_case => return None,
        OpenBrace => {
            ("`match … { }` is from Rust; here it is `case … of`", braced(scene, head, opener, repair)?)
        }
        _ => ("`match … with` is from OCaml; here it is `case … of`", repair.replace(scene, opener, "of")),
    };
    let report = scene.error(if is_case { opener } else { head }, message);
    // The guard may be where the parse failed, for a habit of its own.
    let needs = if is_case || scene.at() < opener { Outcome::Further } else { Outcome::NoWorse };
    Some(Habit::new(report, "Write it as case … of", repair).help(HELP).needs(needs))
}

/// `{ A => a, B => b }` becomes `of | A => a | B => b`.
fn braced(scene: &Scene, head: usize, opener: usize, mut repair: Repair) -> Option<Repair> {
    let closer = scene.closer(opener)?;
    let inside: Vec<_> = scene.forwards(opener + 1).take_while(|&at| at < closer).collect();
    inside.iter().find(|&&at| matches!(scene.kind(at), FatArrow | Arrow))?;
    repair = repair.replace(scene, opener, "of");
    for &at in &inside {
        let follows_block = scene.before(at) == CloseBrace && scene.kind(at).starts_atom();
        if scene.kind(at) == Comma {
            repair = repair.replace(scene, at, "");
        } else if (at == opener + 1 || scene.before(at) == Comma || follows_block) && scene.kind(at) != Bar {
            repair = repair.before(scene, at, "| ");
        }
    }
    let is_last = matches!(scene.kind(closer + 1), Semicolon | Close | End);
    if is_last && !matches!(scene.before(head), Operator(_) | CloseBracket) {
        return Some(repair.remove(scene, closer));
    }
    Some(repair.before(scene, head, "(").replace(scene, closer, ")"))
}

fn thin_arrow(scene: &Scene) -> Option<Habit> {
    let message = "`->` in an arm is from Haskell and OCaml; here it is `=>`";
    // An arm that lacks its `;` or `|` is read as arguments, and fails at the arrow whichever it is.
    let run = scene.operand_start(scene.at(), u8::MAX)..scene.at();
    let is_bare_arm = run.into_iter().any(|at| scene.starts_line(at) && scene.is_capitalised(at));
    let is_arm = scene.expects(Rule::fat_arrow) || is_bare_arm;
    let needs = if scene.expects(Rule::fat_arrow) { Outcome::Further } else { Outcome::Worse };
    (scene.found() == Arrow && is_arm && (0..scene.at()).any(|at| scene.is(at, Of)))
        .then(|| Habit::respelt(scene, scene.at(), message, "=>").needs(needs).repeats())
}

fn semicolon_before_bar(scene: &Scene) -> Option<Habit> {
    let at = scene.at();
    (scene.found() == Bar && scene.before(at) == Semicolon).then(|| {
        let report = scene.error(at - 1, "arms that start with `|` have no `;` between them");
        Habit::new(report, "Remove the ;", Repair::new().remove(scene, at - 1)).help(HELP).repeats()
    })
}

/// An arm as it stands, with or without a separator before it.
struct Written {
    /// The token after the arm before, or after `of`.
    from: usize,
    pattern: Range<usize>,
    end: usize,
}

/// The arms after an `of`, however they are separated: by `|`, by `;`, or as in Haskell by starting a line.
fn arms(scene: &Scene, of: usize) -> Vec<Written> {
    let pattern_at = |start: usize| {
        let arrow = start + pattern_length(scene.tokens.get(start..)?);
        (matches!(scene.kind(arrow), FatArrow | Arrow) && arrow > start).then_some(start..arrow)
    };
    let (mut arms, mut from) = (Vec::new(), of + 1);
    loop {
        let separators = [Semicolon, Bar].into_iter();
        let start = separators.fold(from, |at, separator| at + usize::from(scene.kind(at) == separator));
        let Some(pattern) = pattern_at(start) else { return arms };
        let (body, limit) = (pattern.end + 1, scene.expression_end(pattern.end + 1));
        // A pattern may start at any line of the run of names before an arrow. The last is the likeliest.
        let own = scene.forwards(body).take_while(|&at| at < limit && !scene.is(at, Of));
        let arrow = own.into_iter().find(|&at| matches!(scene.kind(at), FatArrow | Arrow));
        let line = arrow.and_then(|arrow| (body + 1..arrow).rfind(|&at| scene.starts_line(at)));
        let end = line.filter(|&line| pattern_at(line).is_some()).unwrap_or(limit);
        arms.push(Written { from, pattern, end });
        if end == body || arms.len() == ARMS {
            return arms;
        }
        from = end;
    }
}

/// Gives every arm after an `of` its `|`, if the slip is at one of them.
fn bars(scene: &Scene, of: usize) -> Option<Habit> {
    let arms = arms(scene, of);
    let slip = arms.iter().skip(1).find(|arm| (arm.from..=arm.pattern.end).contains(&scene.at()))?;
    let pattern = scene.span(slip.pattern.clone());
    let report = match (scene.kind(of + 1), scene.kind(slip.from)) {
        (Bar, Bar) => return None,
        (Bar, _) => Report::new(Code::Syntax, pattern, "after one arm with `|`, every arm starts with `|`"),
        (_, Bar) => scene.error(of, "the first arm needs a `|` too, unlike in OCaml"),
        _ if arms.len() < 3 => return None,
        (_, Semicolon) => {
            Report::new(Code::CaseArms, pattern, "a case with `;` has exactly two arms, and this is a third")
        }
        _ => {
            Report::new(Code::Syntax, pattern, "a new line starts an arm in Haskell, but here it takes a `|`")
        }
    };
    let mut repair = Repair::new();
    for Written { from, pattern, end } in arms {
        if scene.kind(from) == Semicolon {
            repair = repair.remove(scene, from);
        }
        if scene.before(pattern.start) != Bar {
            repair = repair.before(scene, pattern.start, "| ");
        }
        // An inner `|` case would take the arms that follow.
        let body = pattern.end + 1..end;
        if scene.forwards(body.start).take_while(|&at| at < end).any(|at| scene.kind(at) == Bar) {
            repair = repair.parenthesise(scene, body);
        }
    }
    Some(Habit::new(report, "Start each arm with |", repair).help(HELP))
}
