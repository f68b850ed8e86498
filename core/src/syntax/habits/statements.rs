//! A missing `;` or `let`.

use super::{Habit, brackets};
use crate::syntax::context::pattern_length;
use crate::syntax::nesting::Nesting;
use crate::syntax::piece::Rule;
use crate::syntax::recover::{Outcome, Repair, Scene};
use crate::syntax::token::Keyword::{Def, Let, Select};
use crate::syntax::token::TokenKind::*;
use crate::syntax::tree::Builder;

/// How many lines are tried as the one before which a `;` is missing.
const LINES: usize = 8;

pub fn mends(scene: &Scene) -> Vec<Habit> {
    let at = scene.at();
    let mut mends: Vec<_> = offside(scene).take(LINES).map(|line| semicolon(scene, line)).collect();
    let starts_statement = scene.is(at, Let) || scene.found().starts_declaration() || scene.starts_line(at);
    if scene.expects(Rule::semi) && starts_statement && scene.found() != End && can_end_before(scene, at) {
        let binds = || matches!(scene.kind(at + 1 + pattern_length(&scene.tokens[at + 1..])), Equals | Colon);
        let is_sure = scene.is(at, Let) && binds()
            || scene.found().starts_declaration() && scene.kind(at + 1).is_name();
        mends.push(semicolon(scene, at).needs(if is_sure { Outcome::Further } else { Outcome::Clear }));
    }
    mends.extend(second_arm(scene).map(|start| semicolon(scene, start).needs(Outcome::Further)));
    mends
        .extend([brackets::bare_argument, assignment, sequence].into_iter().filter_map(|habit| habit(scene)));
    mends
}

fn can_end_before(scene: &Scene, at: usize) -> bool {
    scene.before(at).ends_operand() && !scene.follows_com(at)
}

/// Lines that were read as more arguments, though they are no further right than their `let`, declaration or arm.
fn offside<'a>(scene: &'a Scene) -> impl Iterator<Item = usize> + 'a {
    // For each statement that is open, its line's indentation. Inside brackets, lines may start anywhere.
    let mut margins = Vec::new();
    let mut indentation = scene.indentation(0);
    (0..=scene.at()).filter(move |&at| {
        let (kind, starts_line) = (scene.kind(at), at > 0 && scene.starts_line(at));
        if starts_line {
            indentation = scene.indentation(at);
        }
        let is_outdented = margins.last().is_some_and(|&margin| Some(indentation) <= margin);
        match kind {
            Keyword(Let | Select) | FatArrow => margins.push(Some(indentation)),
            _ if kind.starts_declaration() => margins.push(Some(indentation)),
            _ if kind.opens() => margins.push(None),
            _ if kind.closes() => while margins.pop().flatten().is_some() {},
            Semicolon => _ = margins.pop_if(|margin| margin.is_some()),
            _ => {}
        }
        starts_line
            && is_outdented
            && (kind.starts_atom() || kind.starts_open_form())
            && can_end_before(scene, at)
    })
}

fn semicolon(scene: &Scene, next: usize) -> Habit {
    let report = scene.error(next - 1, "a `;` is missing after this");
    // With several missing, the parse fails at the end until the last is added.
    let needs = if next < scene.at() { Outcome::NoWorse } else { Outcome::Further };
    Habit::new(report, "Add the ;", Repair::new().after(scene, next - 1, ";"))
        .help("a `;` ends each `let`, each declaration, and the first arm of a case")
        .needs(needs)
}

/// Where the second arm starts, when it was read as arguments of the first.
fn second_arm(scene: &Scene) -> Option<usize> {
    let run = scene.operand_start(scene.at(), u8::MAX);
    let mut outside = scene.backwards(scene.at()).take_while(|&at| at > run && scene.found() == FatArrow);
    outside.find(|&at| {
        scene.is_capitalised(at) && can_end_before(scene, at) && scene.kind(at) != Constructor(Builder::Pair)
    })
}

/// `x = 1;`
fn assignment(scene: &Scene) -> Option<Habit> {
    let name =
        scene.at().checked_sub(1).filter(|&name| scene.found() == Equals && scene.kind(name).is_name())?;
    let starts_statement =
        matches!(scene.before(name), End | Semicolon | Equals) || scene.before(name).is_parenthesis();
    let is_declared = name == 0 && scene.kind(scene.horizon()).starts_declaration();
    (starts_statement && !is_declared).then(|| {
        let report =
            scene.error(name, "`x = …` is from Python and Haskell; here a value is named with `let`");
        let repair = Repair::new().before(scene, name, "let ");
        let needs = if scene.starts_line(name) { Outcome::Further } else { Outcome::Clear };
        Habit::new(report, "Add let", repair)
            .help("write let x = 1; and to compare, write x == 1")
            .needs(needs)
    })
}

/// `first; second`
fn sequence(scene: &Scene) -> Option<Habit> {
    let at = scene.at();
    let end = match scene.found() {
        Semicolon if scene.expects(Rule::close) => at,
        _ if scene.failure.expected != [Rule::end] => return None,
        // The definition ended at its first step.
        _ if scene.is(0, Def) => {
            let mut nesting = Nesting::default();
            (0..at).find(|&at| !nesting.pass(scene.kind(at)))?
        }
        _ => at.checked_sub(1)?,
    };
    let stops =
        |&at: &usize| matches!(scene.kind(at), Semicolon | Equals | Dot | FatArrow) || scene.kind(at).opens();
    let start = scene.backwards(end).find(stops).map_or(0, |at| at + 1);
    // Whether the next step is in the last arm, or after the case, is anyone's guess.
    let is_in_arm = scene.before(start) == FatArrow
        || scene.forwards(start).take_while(|&at| at < end).any(|at| scene.kind(at) == Comma);
    if start == end || is_in_arm || scene.kind(end + 1).starts_declaration() {
        return None;
    }
    let report =
        scene.error(end, "`;` between two expressions is from OCaml and Rust; here the first needs a `let`");
    let habit = Habit::new(report, "Add let _ =", Repair::new().before(scene, start, "let _ = "));
    // An unclosed `(` looks the same until its `)` is seen.
    let is_closed =
        scene.found() != Semicolon || scene.opener(at).and_then(|opener| scene.closer(opener)).is_some();
    is_closed.then(|| {
        habit.help("to do one thing and then another, write let _ = first; second").needs(if end < at {
            Outcome::NoWorse
        } else {
            Outcome::Further
        })
    })
}
