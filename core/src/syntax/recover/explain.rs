//! Words for a slip that is no known habit.

use super::Scene;
use crate::diagnostic::{Code, Report, shorten};
use crate::operators::BinaryOp;
use crate::syntax::piece::Rule;
use crate::syntax::token::Keyword::{Def, If, Of, Type};
use crate::syntax::token::TokenKind::{self, *};
use crate::syntax::{foreign, lexer};

pub const DECLARATIONS_FIRST: &str = "declarations come first, before any `let`";
const RESERVED: &str = "is a keyword, so it cannot be a name";

pub fn explain(scene: &Scene) -> Report {
    let (at, found) = (scene.at(), scene.found());
    let last = if found == End { at.saturating_sub(1) } else { at };
    match found {
        BadText => (scene.error(at, "this string has no closing `\"` on its line"))
            .help("write a line break inside a string as \\n"),
        Stray if scene.word(at).starts_with(lexer::is_false_quote) => {
            foreign::lookalike(scene.text, scene.token(at).span, "\"")
        }
        End if at == 0 || (scene.expects(Rule::more) && scene.kind(0).starts_declaration()) => {
            Report::new(Code::NoExpression, scene.token(last).span, "the program has no expression to run")
                .help("end it with one, such as com[alice][bob] \"hello\"")
        }
        _ => {
            let report = Report { help: help(scene), ..scene.error(last, message(scene)) };
            let is_unclosed = matches!(found, End | Semicolon) || found.starts_declaration();
            let wants_closer =
                [Rule::close, Rule::close_bracket, Rule::close_brace].map(|rule| scene.expects(rule));
            let opener = scene.opener(at).filter(|_| is_unclosed && wants_closer.contains(&true));
            report.also(opener.map(|opener| scene.token(opener).span), "this is never closed")
        }
    }
}

/// Whether an earlier report says that the keyword at, or just before, the slip was used as a name.
pub fn is_same_keyword(scene: &Scene, earlier: &Report) -> bool {
    earlier.help.as_ref().is_some_and(|help| help.ends_with(RESERVED))
        && [scene.at().wrapping_sub(1), scene.at()]
            .map(|at| scene.word(at))
            .contains(&earlier.span.of(scene.text))
}

fn message(scene: &Scene) -> String {
    let word = scene.word(scene.at());
    let found = match word.chars().next() {
        None if scene.found() == End => "the end of the text".to_owned(),
        None => "nothing".to_owned(),
        Some(control) if control.is_control() => {
            format!("the control character U+{:04X}", u32::from(control))
        }
        Some(_) => format!("`{}`", shorten(word, 30)),
    };
    let mut expected: Vec<_> =
        scene.failure.expected.iter().filter_map(|&rule| phrase(rule, starts_arm(scene))).collect();
    // What could merely continue the phrase is noise beside what would end it, unless it has just begun.
    let has_just_begun = scene.before(scene.at()).opens() && expected.iter().any(|&(rank, _)| rank == 1);
    let best = if has_just_begun { Some(1) } else { expected.iter().map(|&(rank, _)| rank).min() };
    expected.retain(|&(rank, _)| Some(rank) == best);
    let mut expected: Vec<_> = expected.into_iter().map(|(_, phrase)| phrase).collect();
    expected.sort_unstable();
    expected.dedup();
    match expected.split_last() {
        None => format!("did not expect {found} here"),
        Some((only, [])) => format!("expected {only}, but found {found}"),
        Some((last, others)) => format!("expected {} or {last}, but found {found}", others.join(", ")),
    }
}

fn help(scene: &Scene) -> Option<String> {
    let (at, found) = (scene.at(), scene.found());
    let (word, before) = (scene.word(at), scene.before(at));
    let is_keyword = matches!(found, Keyword(_) | Constructor(_) | True | False | Nil);
    let wants_name =
        [Rule::name, Rule::party, Rule::pattern, Rule::parameter].map(|rule| scene.expects(rule));
    let is_used_as_name = found.starts_declaration() && !scene.kind(at + 1).is_name();
    let is_bound = scene.expects(Rule::pattern_atom) && !before.ends_operand() && !starts_arm(scene);
    if is_keyword && !scene.starts_line(at) && (wants_name.contains(&true) || is_bound || is_used_as_name) {
        return Some(format!("`{word}` {RESERVED}"));
    }
    let help = match found {
        _ if word == "\u{1b}" => {
            "this looks like a terminal's colour code; save or copy the program as plain text"
        }
        Stray if word == "for" => {
            "a loop is over parties: for w in [workers] . M; for a list, use `map` or `fold`"
        }
        Stray if word == "::" => {
            "there are no separate signatures, as in Haskell: write def f(x : T) : R = ...;"
        }
        Stray if word == "&" => "`&&` is and, and `||` is or",
        Dot | TightDot if before == Number => "numbers are whole: there are no fractions",
        DotDot => "`..` gives the range of an input; for a list of numbers, write range(low, high)",
        Number
            if before == OpenBracket
                && scene.before(at - 1).is_name()
                && !scene.is(at.wrapping_sub(3), Def) =>
        {
            "brackets hold parties; for an element of a list, write nth(xs, 0)"
        }
        OpenBrace if scene.is(0, Type) && scene.is_capitalised(at - 1) => {
            "a constructor's parts have no names, unlike in Rust: write Put String Int, or give it a declared record"
        }
        Operator(BinaryOp::Multiply) if before == OpenBracket => "name each party, or a group of them",
        Close | Comma if scene.is(0, Def) && scene.expects(Rule::colon) && !scene.expects(Rule::equals) => {
            "each parameter has a type: x : Int, or x : Int@p in a definition that names parties"
        }
        _ if found.starts_declaration() && scene.expects(Rule::end) => DECLARATIONS_FIRST,
        _ if before == Semicolon && scene.expects(Rule::end) => {
            "to do one thing and then another, write let _ = first; second"
        }
        End if before == Semicolon && scene.failure.needs_expression() => {
            "after the last `let` comes the expression that gives the result"
        }
        Keyword(If) if scene.expects(Rule::fat_arrow) => {
            "an arm has no guard, unlike in Rust; use an `if` after its `=>`"
        }
        _ if scene.expects(Rule::kw_else) => "every `if` has an `else`; `else ()` does nothing",
        _ if is_about_arms(scene, found) => "a case is written case M of | Inl x => ... | Inr y => ...",
        _ if found.starts_open_form() && scene.expects(Rule::atom) => {
            "as an argument or operand, this needs parentheses around it"
        }
        _ => return None,
    };
    Some(help.to_owned())
}

fn starts_arm(scene: &Scene) -> bool {
    scene.expects(Rule::pattern_atom) && matches!(scene.before(scene.at()), Keyword(Of) | Semicolon | Bar)
}

fn is_about_arms(scene: &Scene, found: TokenKind) -> bool {
    let count = |kind| (0..scene.at()).filter(|&at| scene.kind(at) == kind).count();
    let lacks_second_arm = scene.expects(Rule::semi) && count(FatArrow) == 1 && count(Bar) == 0;
    found == FatArrow || starts_arm(scene) || (lacks_second_arm && matches!(found, End | Close))
}

/// What to call a rule, and its rank: 0 ends the phrase, 1 starts what must come, 2 is optional.
fn phrase(rule: Rule, starts_arm: bool) -> Option<(u8, &'static str)> {
    use Rule::*;
    Some(match rule {
        semi => (0, "`;`"),
        close => (0, "`)`"),
        close_bracket => (0, "`]`"),
        close_brace => (0, "`}`"),
        comma => (0, "`,`"),
        colon => (0, "`:` and a type"),
        dot => (0, "`.`"),
        equals => (0, "`=`"),
        fat_arrow => (0, "`=>`"),
        kw_then => (0, "`then`"),
        kw_else => (0, "`else`"),
        kw_of => (0, "`of`"),
        kw_with => (0, "`with`"),
        end => (0, "the end of the program"),
        expr | application | atom | more | unsigned => (1, "an expression"),
        pattern_atom if starts_arm => (1, "an arm such as `Inl x => ...`"),
        name | pattern | pattern_atom | parameter | carried => (1, "a name"),
        party | declared_party | party_items => (1, "a party's name"),
        position => (1, "a position, counting from 1"),
        size => (1, "the size of the group"),
        ty | ty_applied => (1, "a type"),
        alternative => (1, "a constructor's name"),
        party_list | open_bracket => (2, "brackets such as `[p, q]`"),
        _ => return None,
    })
}
