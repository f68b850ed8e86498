//! Lists, blocks and arguments whose brackets are of another language, or missing.

use std::ops::Range;

use super::Habit;
use crate::operators::BinaryOp;
use crate::syntax::context::party_list_length;
use crate::syntax::piece::Rule;
use crate::syntax::recover::{Outcome, Repair, Scene};
use crate::syntax::token::Keyword::{Com, Def, Else, For, Fst, If, In, Lookup, Snd, Then, With};
use crate::syntax::token::TokenKind::*;
use crate::syntax::token::{MINUS, Token};

/// How long a set of parties with no brackets may be.
const SET_TOKENS: usize = 8;

pub fn mends(scene: &Scene) -> Vec<Habit> {
    [list_type, square_list, cons, field_colon, bare_fields, bare_set, block]
        .into_iter()
        .filter_map(|habit| habit(scene))
        .collect()
}

fn list_type(scene: &Scene) -> Option<Habit> {
    let at = scene.at();
    let wants_type = scene.expects(Rule::ty) || scene.expects(Rule::ty_applied);
    let closer = scene.closer(at).filter(|_| scene.found() == OpenBracket && wants_type)?;
    let [open, close] = if closer == at + 2 { ["List ", ""] } else { ["List (", ")"] };
    let repair = Repair::new().replace(scene, at, open).replace(scene, closer, close);
    Some(Habit::new(scene.error(at, "`[T]` is from Haskell; here it is `List T`"), "Change to List", repair))
}

fn square_list(scene: &Scene) -> Option<Habit> {
    let at = scene.at();
    let opener =
        if scene.found() == OpenBracket { at } else { (0..at).rfind(|&at| scene.kind(at) == OpenBracket)? };
    let closer = scene.closer(opener).filter(|&closer| scene.kind(opener) == OpenBracket && closer >= at)?;
    let touches = opener > 0 && scene.token(opener - 1).touches(scene.token(opener));
    let holds_parties = matches!(scene.before(opener), At | Keyword(Com | Fst | Snd | Lookup | In));
    if holds_parties
        || matches!(scene.kind(closer + 1), OpenBracket | TightOpen)
        || (touches && scene.before(opener).ends_operand() && !scene.follows_com(opener))
    {
        return None;
    }
    let space = if touches && scene.before(opener).ends_operand() { " " } else { "" };
    let repair = if closer == opener + 1 {
        Repair::new().replace_all(scene, opener..closer + 1, &format!("{space}Nil"))
    } else {
        let inside = scene.forwards(opener + 1).take_while(|&at| at < closer);
        let mut repair =
            Repair::new().replace(scene, opener, &format!("{space}list(")).replace(scene, closer, ")");
        for at in inside {
            match scene.kind(at) {
                Semicolon => repair = repair.replace(scene, at, ","),
                DotDot | Bar => return None,
                _ => {}
            }
        }
        repair
    };
    let message = "a list in square brackets is from Haskell, OCaml and Python; here they hold parties";
    let habit = Habit::new(scene.error(opener, message), "Write it as list(…)", repair);
    // Names alone may be the parties of something that was left out.
    let needs = if party_list_length(&scene.tokens[opener..]).is_some_and(|length| length > 2) {
        Outcome::Clear
    } else {
        Outcome::Further
    };
    Some(habit.help("write list(1, 2), or Nil for an empty list").needs(needs).repeats())
}

/// `a :: b :: c` becomes `Cons a (Cons b c)`, and so does Haskell's `a : b` in an arm.
fn cons(scene: &Scene) -> Option<Habit> {
    let (at, sign) = (scene.at(), scene.word(scene.at()));
    let is_type = scene.kind(at + 1).is_name() && scene.is_capitalised(at + 1);
    if sign == "::" && scene.expects(Rule::colon) && (is_type || scene.kind(at + 1).is_parenthesis()) {
        return Some(Habit::respelt(scene, at, "`::` before a type is from Haskell; here it is `:`", ":"));
    }
    let tightness = BinaryOp::Add.precedence();
    let mut operands = Vec::from_iter(Some(scene.operand_start(at, tightness)..at));
    let mut end = at;
    while matches!(sign, "::" | ":") && scene.word(end) == sign {
        operands.push(end + 1..scene.operand_end(end + 1, tightness));
        end = operands.last()?.end;
    }
    let is_arm = matches!(scene.kind(end + usize::from(scene.kind(end) == Close)), Arrow | FatArrow);
    if operands.len() < 2
        || operands.iter().any(Range::is_empty)
        || (is_type && is_arm)
        || (sign == ":" && !is_arm)
    {
        return None;
    }
    // The arm before may lack its `;`, and so run into this pattern.
    let line = operands[0].clone().rfind(|&at| is_arm && scene.starts_line(at));
    operands[0].start = line.unwrap_or(operands[0].start);
    let (mut repair, heads) = (Repair::new(), operands.len() - 1);
    for (index, operand) in operands.into_iter().enumerate() {
        if index < heads {
            repair = repair.before(scene, operand.start, if index == 0 { "Cons " } else { "(Cons " });
        }
        let is_group = scene.kind(operand.start).is_parenthesis()
            && scene.closer(operand.start) == Some(operand.end - 1);
        if operand.len() == 2 && scene.kind(operand.start) == OpenBracket {
            repair = repair.replace_all(scene, operand.clone(), "Nil");
        } else if operand.len() > 1 && !is_group {
            repair = repair.parenthesise(scene, operand.clone());
        }
        if index < heads {
            let space = if scene.token(operand.end - 1).touches(scene.token(operand.end)) { " " } else { "" };
            repair = repair.prefix(scene, operand.end, space);
        }
    }
    let home = if sign == ":" { "Haskell" } else { "OCaml" };
    let report = scene.error(at, format!("`x {sign} xs` is from {home}; here it is `Cons x xs`"));
    Some(Habit::new(report, "Write it with Cons", repair.after(scene, end - 1, &")".repeat(heads - 1))))
}

fn field_colon(scene: &Scene) -> Option<Habit> {
    let at = scene.at();
    let starts_field =
        scene.before(at).is_name() && matches!(scene.before(at.wrapping_sub(1)), OpenBrace | Comma);
    let in_braces = scene.opener(at).is_some_and(|opener| scene.kind(opener) == OpenBrace);
    (scene.found() == Colon && starts_field && in_braces).then(|| {
        let meant = if scene.token(at - 1).touches(scene.token(at)) { " =" } else { "=" };
        Habit::respelt(scene, at, "`:` before a field's value is from Rust; here it is `=`", meant).repeats()
    })
}

/// `{key, value}`, which is only a pattern.
fn bare_fields(scene: &Scene) -> Option<Habit> {
    let opener = scene.opener(scene.at()).filter(|&opener| scene.kind(opener) == OpenBrace)?;
    let closer = scene.closer(opener)?;
    let is_bare = |&at: &usize| {
        scene.kind(at).is_name()
            && matches!(scene.before(at), OpenBrace | Comma)
            && matches!(scene.kind(at + 1), Comma | CloseBrace)
    };
    let bare: Vec<_> = scene.forwards(opener + 1).take_while(|&at| at < closer).filter(is_bare).collect();
    let wants_value = scene.expects(Rule::kw_with) || scene.expects(Rule::equals);
    // `{ x }` alone is more likely a block.
    let first =
        bare.first().filter(|&&first| wants_value && first + 1 == scene.at() && closer > opener + 2)?;
    let report =
        scene.error(*first, "a field with no value is from Rust and OCaml; here that is only a pattern");
    let mut repair = Repair::new();
    for at in bare {
        let name = scene.token(at);
        repair.edits.push((name.span.after(), format!(" = {}", scene.word(at))));
        repair = repair.splice(at + 1..at + 1, vec![Token { kind: Equals, span: name.span.after() }, name]);
    }
    Some(Habit::new(report, "Give each field its value", repair).help("write {key = key}"))
}

/// `for w in ws . M`. Without the brackets, its words were not taken for keywords.
fn bare_set(scene: &Scene) -> Option<Habit> {
    let (at, set) = (scene.at(), scene.at() + 3);
    let is_head = scene.word(at) == "for" && scene.word(at + 2) == "in" && scene.kind(set).is_name();
    let end =
        scene.forwards(set).take(SET_TOKENS).find(|&at| scene.kind(at).is_dot() || scene.word(at) == "with");
    let end = end.filter(|_| is_head)?;
    let keywords =
        [(at, For), (at + 2, In)].into_iter().chain((scene.word(end) == "with").then_some((end, With)));
    let mut repair = Repair::new().before(scene, set, "[").after(scene, end - 1, "]");
    for (at, keyword) in keywords {
        repair = repair.splice(at..at + 1, vec![Token { kind: Keyword(keyword), ..scene.token(at) }]);
    }
    let report = scene.error(set, "the parties that a `for` ranges over go in brackets");
    Some(Habit::new(report, "Add the brackets", repair).help("write for w in [workers] . M"))
}

/// The slip is at the `{`, inside it, or just past a `{ x }` that was read as a list of parties.
fn block(scene: &Scene) -> Option<Habit> {
    let at = scene.at();
    let opener = match scene.found() {
        OpenBrace => at,
        Keyword(Else) if scene.before(at) == CloseBrace => scene.opener(at - 1)?,
        _ => scene.backwards(at).find(|&at| scene.kind(at) == OpenBrace)?,
    };
    let closer =
        scene.closer(opener).filter(|&closer| scene.kind(opener) == OpenBrace && closer > opener + 1)?;
    let outside = || scene.forwards(opener + 1).take_while(|&at| at < closer);
    let is_record = scene.kind(opener + 2) == Equals
        || outside().any(|at| scene.kind(at) == Comma || scene.word(at) == "with");
    if is_record || scene.before(opener) == At {
        return None;
    }
    let keyword = scene
        .backwards(opener)
        .find(|&at| matches!(scene.kind(at), Equals | Keyword(If | Then | Else | Def)));
    let (open, close) = match keyword.map(|at| scene.kind(at)) {
        _ if !scene.before(opener).ends_operand() => ("(", ")"),
        Some(Keyword(If)) => ("then (", ")"),
        Some(Keyword(Def)) => ("= (", if scene.kind(closer + 1) == Semicolon { ")" } else { ");" }),
        _ => return None,
    };
    let repair = Repair::new().replace(scene, opener, open).replace(scene, closer, close);
    let report = scene.error(opener, "braces around a block are from Rust and C; here they make a record");
    let habit = Habit::new(report, "Change to parentheses", repair).repeats();
    // What is inside may fail for a habit of its own.
    let needs = if open == "(" && at > opener { Outcome::Further } else { Outcome::NoWorse };
    Some(
        habit.help("group with parentheses, and write if c then a else b, or def f(x : T) = M;").needs(needs),
    )
}

/// An argument or operand that needs parentheses.
pub fn bare_argument(scene: &Scene) -> Option<Habit> {
    let (at, found) = (scene.at(), scene.found());
    let end = match found {
        MINUS if scene.expects(Rule::unsigned) => scene.operand_end(at + 1, u8::MAX),
        _ if !scene.expects(Rule::atom) => return None,
        Not => scene.operand_end(at + 1, u8::MAX),
        _ if found.starts_open_form() => scene.expression_end(at),
        _ => return None,
    };
    let (word, is_sent) = (scene.word(at), scene.follows_com(at));
    let report = if is_sent {
        (scene.error(at, "what `com` sends needs parentheses here"))
            .help(format!("`com[s][r]` takes only the one value after it: write com[s][r] ({word} ...)"))
    } else {
        (scene.error(at, format!("`{word}` cannot start an argument or operand")))
            .help("as an argument or operand, this needs parentheses around it")
    };
    let needs = if is_sent && !found.starts_open_form() { Outcome::Further } else { Outcome::Clear };
    (end > at + 1).then(|| {
        Habit::new(report, "Add parentheses", Repair::new().parenthesise(scene, at..end)).needs(needs)
    })
}
