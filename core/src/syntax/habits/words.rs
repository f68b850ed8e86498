//! Words and signs that are spelt otherwise here.

use super::Habit;
use crate::diagnostic::Report;
use crate::operators::BinaryOp;
use crate::syntax::piece::Rule;
use crate::syntax::recover::{Outcome, Repair, Scene};
use crate::syntax::token::Keyword::{Else, Let};
use crate::syntax::token::TokenKind::*;
use crate::syntax::{foreign, layout};

const KEYWORDS: [&str; 19] = [
    "case", "com", "def", "else", "fn", "fst", "if", "input", "let", "lookup", "of", "parties", "snd",
    "then", "type", "Cons", "Inl", "Inr", "Pair",
];
/// How far back a keyword in the wrong case is looked for.
const RECENT: usize = 200;

pub fn mends(scene: &Scene) -> Vec<Habit> {
    dashes(scene).into_iter().chain(at_the_slip(scene)).collect()
}

fn at_the_slip(scene: &Scene) -> Option<Habit> {
    let at = scene.at();
    let (word, follows_operand) = (scene.word(at), scene.before(at).ends_operand());
    let foreign = |home: &str, meant: &str| {
        Habit::respelt(scene, at, format!("`{word}` is from {home}; here it is `{meant}`"), meant)
    };
    let is_glued = at > 0 && scene.token(at - 1).touches(scene.token(at));
    let pair = |home: &str, meant: &str| {
        let message = format!("`{}{word}` is from {home}; here it is `{meant}`", scene.word(at - 1));
        let report = Report { span: scene.span(at - 1..at + 1), ..scene.error(at, message) };
        Habit::new(
            report,
            format!("Change to {meant}"),
            Repair::new().replace_all(scene, at - 1..at + 1, meant),
        )
    };
    Some(match (scene.found(), word) {
        (Stray, "and") if follows_operand => foreign("Python", "&&"),
        (Stray, "or") if follows_operand => foreign("Python", "||"),
        (Stray, "elif") => foreign("Python", "else if"),
        (Stray, ":=") => foreign("Pascal and Go", "="),
        (Stray, "not") => not(scene)?,
        (Stray, "in") => let_in(scene)?,
        (Stray, "return") => {
            let report =
                scene.error(at, "`return` is from Python and Rust; here the last expression is the result");
            Habit::new(report, "Remove return", Repair::new().prefix(scene, at, ""))
        }
        (Stray, _) => lookalike(scene)?,
        (Equals, _) if is_glued && scene.word(at - 1) == "/" => pair("Haskell", "!="),
        (Equals, _) if is_glued && scene.word(at - 1) == "==" => pair("JavaScript", "=="),
        (Operator(BinaryOp::Greater), _) if is_glued && scene.word(at - 1) == "<" => pair("OCaml", "!="),
        (Equals, _) if scene.expects(Rule::kw_then) || scene.expects(Rule::kw_of) => {
            Habit::respelt(scene, at, "`=` compares in OCaml, but here it only names a value", "==")
                .help("compare with `==`")
        }
        (Colon, _) if scene.expects(Rule::kw_then) => {
            foreign_colon(scene, Repair::new().replace(scene, at, "then"))
        }
        (Colon, _) if scene.before(at) == Keyword(Else) => {
            foreign_colon(scene, Repair::new().remove(scene, at))
        }
        _ => return None,
    })
}

fn foreign_colon(scene: &Scene, repair: Repair) -> Habit {
    let report = scene.error(scene.at(), "a `:` before a branch is from Python");
    Habit::new(report, "Write it with then and else", repair).help("write if c then a else b").repeats()
}

/// A `--` whose words all happen to be names, on the line of the slip or the one before.
fn dashes(scene: &Scene) -> Option<Habit> {
    let last = scene.at().saturating_sub(usize::from(scene.starts_line(scene.at())));
    let line = (0..=last).rfind(|&at| scene.starts_line(at))?;
    let first = (line..=last).find(|&at| foreign::starts_dashes(&scene.tokens[at..]))?;
    let end = first + layout::line_length(scene.text, &scene.tokens[first..]);
    // In `a -- b;` the rest of the line is wanted, and the parse does worse without it.
    let is_alone = scene.starts_line(first) || scene.before(first) == Semicolon;
    let needs = if is_alone { Outcome::NoWorse } else { Outcome::Clear };
    let (report, repair) =
        (foreign::line_comment(scene.token(first)), Repair::new().splice(first..end, Vec::new()));
    Some(Habit { report, repair, needs, repeats: true })
}

/// Python's `not` is looser than a comparison, and `!` is tighter.
fn not(scene: &Scene) -> Option<Habit> {
    let at = scene.at();
    let operand = at + 1..scene.operand_end(at + 1, BinaryOp::Equal.precedence());
    if operand.is_empty() {
        return None;
    }
    let mut outside = scene.forwards(operand.start).take_while(|&at| at < operand.end);
    let is_compound = outside.any(|at| matches!(scene.kind(at), Operator(_)));
    let is_argument = scene.expects(Rule::infix) && !scene.failure.needs_expression();
    let [outer, inner] = [is_argument, is_compound].map(usize::from);
    let repair = Repair::new()
        .prefix(scene, at, &format!("{}!{}", "(".repeat(outer), "(".repeat(inner)))
        .after(scene, operand.end - 1, &")".repeat(outer + inner));
    Some(Habit::new(
        scene.error(at, "`not` is from Python, Haskell and OCaml; here it is `!`"),
        "Change to !",
        repair,
    ))
}

fn let_in(scene: &Scene) -> Option<Habit> {
    let at = scene.at();
    let repair = match scene.before(at) {
        _ if at == 0 => Repair::new(),
        Semicolon => Repair::new(),
        _ if scene.kind(at + 1) == OpenBracket && scene.before(at).is_name() => return None,
        _ if (0..at).any(|at| scene.is(at, Let)) => Repair::new().after(scene, at - 1, ";"),
        _ => return None,
    };
    let report = scene.error(at, "`let … in` is from Haskell and OCaml; here a `let` ends with `;`");
    Some(Habit::new(report, "Change to ;", repair.remove(scene, at)).help("write let x = 1; x + 1"))
}

fn lookalike(scene: &Scene) -> Option<Habit> {
    let at = scene.at();
    let meant = match scene.word(at) {
        "–" | "—" | "−" | "‐" | "‑" => "-",
        "；" => ";",
        "，" => ",",
        "：" => ":",
        "（" => "(",
        "）" => ")",
        _ => return None,
    };
    let report = foreign::lookalike(scene.text, scene.token(at).span, meant);
    Some(Habit::new(report, format!("Change to {meant}"), Repair::new().replace(scene, at, meant)))
}

/// Recent names that are keywords in other letters, earliest first.
pub fn miscased(scene: &Scene) -> Vec<Habit> {
    let recent = (scene.at().saturating_sub(RECENT)..=scene.at()).filter(|&at| scene.kind(at).is_name());
    let mends = recent.filter_map(|at| {
        let meant = KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(scene.word(at)))?;
        let report = foreign::keyword_case(scene.text, scene.token(at).span, meant);
        let is_shouted =
            scene.word(at).starts_with(char::is_uppercase) && meant.starts_with(char::is_lowercase);
        let needs = if is_shouted && at + 1 < scene.at() { Outcome::Further } else { Outcome::Clear };
        Some(
            Habit::new(report, format!("Change to {meant}"), Repair::new().replace(scene, at, meant))
                .needs(needs),
        )
    });
    mends.take(8).collect()
}
