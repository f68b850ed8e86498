//! Words for faults of names and declarations.

use crate::diagnostic::{Code, Report, shorten, surround};
use crate::limits::Limit;
use crate::parties::{Group, listed};
use crate::syntax::tree::{self, Name};
use crate::text::Span;

/// Keywords that parse as names when written in the wrong case.
const KEYWORDS: [&str; 12] =
    ["True", "False", "Nil", "Inl", "Inr", "Pair", "Cons", "com", "fst", "snd", "list", "lookup"];

fn short(name: &Name) -> String {
    shorten(&name.text, 120)
}

fn suggesting(report: Report, name: &Name, near: Option<String>) -> Report {
    match near {
        Some(near) => report.help(format!("did you mean `{near}`?")).respell(name.span, &near),
        None => report,
    }
}

fn wrong_case(name: &Name) -> Option<Report> {
    let meant =
        KEYWORDS.into_iter().find(|word| word.eq_ignore_ascii_case(&name.text) && **word != *name.text)?;
    let report = Report::new(Code::KeywordCase, name.span, format!("`{}` is written `{meant}`", name.text));
    Some(report.help("keywords and constructors are case-sensitive").respell(name.span, meant))
}

pub fn unknown_value(name: &Name, near: Option<String>, is_party: bool) -> Report {
    let report =
        Report::new(Code::UnknownName, name.span, format!("nothing is called `{}` here", short(name)));
    let text = &*name.text;
    match text {
        "select" => select(name.span),
        "send" | "recv" | "receive" => {
            report.help("only projections send and receive; a choreography says com[from][to] value")
        }
        _ if is_party => report.help(format!("{text} is a party, which goes in brackets or after an @")),
        "_" => report.help("`_` throws a value away; give it a name to use it"),
        "list" => report.help("a list has no space before its parenthesis: list(1, 2)"),
        "random" => report.help("say who draws: random[p](6)"),
        _ => wrong_case(name).unwrap_or_else(|| {
            let elsewhere = match text {
                "len" | "size" => Some("length"),
                "str" | "string" | "to_string" | "toString" | "string_of_int" => Some("show"),
                "Just" => Some("Some"),
                "Nothing" => Some("None"),
                "foldl" | "fold_left" | "reduce" => Some("fold"),
                _ => None,
            };
            suggesting(report, name, near.or(elsewhere.map(str::to_owned)))
        }),
    }
}

pub fn unknown_constructor(name: &Name, near: Option<String>) -> Report {
    let report =
        Report::new(Code::UnknownName, name.span, format!("no constructor is called `{}`", short(name)))
            .help("declare it with `type`; a variable in a pattern starts with a small letter");
    wrong_case(name).unwrap_or_else(|| suggesting(report, name, near))
}

pub fn function_pattern(name: &Name, pattern: Span) -> Report {
    let name = short(name);
    Report::new(
        Code::Syntax,
        pattern,
        format!("`{name}` is no constructor, so it takes nothing in a pattern"),
    )
    .help(format!("a function is declared at the top, as in: def {name}(x : Int) = ...;"))
}

/// `fn a b . M`
pub fn spaced_parameters(first: &Name, others: &[tree::Pattern], pattern: Span) -> Report {
    let ends = [first.span].into_iter().chain(others.iter().map(|other| other.span)).take(others.len());
    let commas = ends.map(|end| (end.after(), ",".to_owned()));
    Report::new(Code::Syntax, pattern, "several parameters are a tuple, unlike in Haskell and OCaml")
        .help("write fn (a, b) . M")
        .fix("Make them a tuple", surround(pattern, "(", ")").into_iter().chain(commas).collect())
}

pub fn unknown_type(name: &Name, near: Option<String>, looks_variable: bool) -> Report {
    let report = Report::new(Code::UnknownType, name.span, format!("no type is called `{}`", short(name)));
    if looks_variable {
        return report.help("an input has one fixed type, and a type lists its variables: type Box a = ...");
    }
    let elsewhere = match &*name.text {
        "Str" | "str" | "Text" => Some("String"),
        "Integer" | "i32" | "i64" | "Nat" => Some("Int"),
        "Boolean" | "boolean" => Some("Bool"),
        "Unit" | "unit" => Some("()"),
        "Maybe" => Some("Option"),
        _ => None,
    };
    let report =
        report.help("the built-in types are (), Int, String, Bool, List and Option; `type` declares others");
    suggesting(report, name, near.or(elsewhere.map(str::to_owned)))
}

pub fn unknown_party(name: &Name, near: Option<String>, declaring: (Span, String)) -> Report {
    let report = Report::new(
        Code::UnknownParty,
        name.span,
        format!("{} is not among the declared parties", short(name)),
    )
    .help("add it to the `parties` line");
    suggesting(report, name, near).fix(format!("Declare {}", short(name)), vec![declaring])
}

pub fn past_group(name: &Name, group: &Group) -> Report {
    let (member, size) = (short(name), group.members.len());
    Report::new(Code::UnknownParty, name.span, format!("there is no {member} with {} = {size}", group.name))
        .help(format!("members are numbered from 1; [first {}] works at any size but 0", group.name))
}

pub fn no_ring(span: Span) -> Report {
    Report::new(Code::NotAMember, span, "only the member of a `for` has neighbours")
        .help("write: for w in [ws] . com[w][next w] ...")
}

pub fn select(span: Span) -> Report {
    Report::new(Code::NoSelect, span, "there is no `select`: those who branch must all know the guard")
        .help("tell them the choice, as in if[p -> q] guard; `helambda translate` does that for a whole program")
        .rule("TCase")
}

pub fn duplicate(name: &Name, first: Option<Span>) -> Report {
    let how = if first.is_some() { "declared twice" } else { "built in" };
    Report::new(Code::DuplicateName, name.span, format!("`{}` is {how}", short(name)))
        .also(first, "first declared here")
        .help("choose another name")
}

pub fn duplicate_member(group: &Name, member: &str, first: Span) -> Report {
    Report::new(
        Code::DuplicateName,
        group.span,
        format!("{member} is in this group, and is declared already"),
    )
    .also(first, "first declared here")
    .help("choose another name")
}

pub fn no_parties(span: Span, empty_group: Option<&Group>) -> Report {
    match empty_group {
        Some(group) => {
            Report::new(Code::NoParties, span, format!("with {} = 0, nobody could run this", group.name))
        }
        None => Report::new(Code::NoParties, span, "the program names no party, so nobody could run it")
            .help("say where a value lives, as in 1@alice, or start with: parties alice, bob;"),
    }
}

pub fn recursive_alias(name: &Name) -> Report {
    Report::new(
        Code::RecursiveType,
        name.span,
        format!("the type `{}` is defined in terms of itself", short(name)),
    )
    .help("an alias only abbreviates; a variant can contain itself: type Tree = Leaf | Node Tree Tree;")
}

pub fn endless_record(name: &Name) -> Report {
    let message = format!("every `{0}` would hold another `{0}`, so none could be built", short(name));
    Report::new(Code::RecursiveType, name.span, message)
        .help("let it end: put the field in an Option or a List")
}

pub fn similar_party(name: &Name, other: &Name) -> Report {
    let (slip, meant) = (&name.text, &other.text);
    Report::new(
        Code::SimilarParty,
        name.span,
        format!("{slip} is named only once, and is spelt nearly like {meant}"),
    )
    .here("this makes a new party")
    .also(other.span, format!("{meant} is named here"))
    .help("if both are meant, list them on a `parties` line")
    .respell(name.span, meant)
}

pub fn similar_bracket(name: &Name, everywhere: Vec<Span>, bracket: &Name) -> Report {
    let (slip, meant) = (&name.text, &bracket.text);
    Report::new(
        Code::SimilarParty,
        name.span,
        format!("{slip} is spelt nearly like the bracket parameter {meant}"),
    )
    .here("this makes a new party, who takes part in every use")
    .also(bracket.span, "the parameter")
    .help(format!("if {slip} is a party of its own, list it on a `parties` line"))
    .fix(format!("Change to {meant}"), everywhere.into_iter().map(|span| (span, meant.to_string())).collect())
}

/// `worker = 3 and backup = 2`
pub fn sizes(groups: &[Group]) -> Option<String> {
    listed(
        &groups.iter().map(|group| format!("{} = {}", group.name, group.members.len())).collect::<Vec<_>>(),
    )
}

/// A refusal that names the groups, whose sizes are the likely cause.
pub fn past_limit(groups: &[Group], limit: Limit, span: Span) -> Report {
    let subject = sizes(groups).map_or("this is".to_owned(), |sizes| format!("with {sizes}, this is"));
    Report::past_limit(limit, span, &subject)
}
