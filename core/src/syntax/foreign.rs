//! Other languages' comments, quotes and words, found before parsing because some of them would parse.

use super::context::{self, Names};
use super::layout::{has_break, line_length};
use super::token::{MINUS, Token, TokenKind};
use crate::diagnostic::{Code, Edits, Report};
use crate::limits;
use crate::operators::BinaryOp;
use crate::text::Span;

/// Names that a program may use without binding them. After `--` they are no sign of prose.
pub const BUILT_IN: [&str; 25] = [
    "Bool", "Int", "List", "None", "Option", "Some", "String", "abs", "filter", "fold", "index", "length",
    "list", "map", "max", "min", "mod", "name", "nth", "random", "range", "reverse", "show", "size", "sum",
];

/// Takes out `//` and block comments, and those with `--` that have a word in them that means nothing.
pub fn remove_comments(text: &str, tokens: &mut Vec<Token>, reports: &mut Vec<Report>) {
    let is_slashes = |token: Token| token.kind == TokenKind::Stray && token.span.of(text) == "//";
    let may_open = |at: usize, token: Token| {
        token.kind == TokenKind::ForeignComment || is_slashes(token) || starts_dashes(&tokens[at..])
    };
    if !tokens.iter().enumerate().any(|(at, &token)| may_open(at, token)) {
        return;
    }
    let mut read = tokens.clone();
    context::find_keywords(text, &mut read);
    let names = Names::of(text, &read);
    let is_prose = |at: usize| {
        names.is_free(at, read[at], text) && !BUILT_IN.contains(&read[at].span.of(text))
            || matches!(read[at].kind, TokenKind::Stray | TokenKind::BadText) && !is_slashes(read[at])
    };
    let (mut kept, mut at) = (Vec::<Token>::new(), 0);
    // The end of the current line, the last prose on it, and the token after the last line comment.
    let (mut end, mut last_prose, mut after_comment) = (0, None, None);
    while let Some(&token) = tokens.get(at) {
        if at >= end {
            end = at + line_length(text, &tokens[at..]);
            last_prose = (at..end).rfind(|&at| is_prose(at));
        }
        let has_prose = last_prose > Some(at);
        let divides = is_slashes(token) && !has_prose && at + 1 < end && {
            let follows_operand = |last: &Token| last.kind.ends_operand() && !has_break(text, *last, token);
            kept.last().is_some_and(follows_operand) && tokens[at + 1].kind.starts_atom()
        };
        if divides {
            let report = Report::new(Code::Syntax, token.span, "`//` is Python's division; here it is `/`");
            reports
                .push(report.help("`/` gives a whole number, rounded towards zero").respell(token.span, "/"));
            kept.push(Token { kind: TokenKind::Operator(BinaryOp::Divide), ..token });
        } else if is_slashes(token) || (has_prose && starts_dashes(&tokens[at..])) {
            let report = line_comment(token);
            match reports.last_mut().filter(|_| after_comment == Some(at)) {
                Some(above) => above.absorb(report),
                None => reports.push(report),
            }
            (at, after_comment) = (end, Some(end));
            continue;
        } else if token.kind == TokenKind::ForeignComment {
            reports.push(block_comment(text, token.span));
        } else {
            kept.push(token);
        }
        at += 1;
    }
    *tokens = kept;
}

/// Mends wrong quotes and `true`, and makes `and` and its kin stop the parser, unless the file binds them.
pub fn mark_words(text: &str, tokens: &mut [Token], reports: &mut Vec<Report>) {
    let mut names = None;
    for at in 0..tokens.len() {
        let token = tokens[at];
        let (kind, meant) = match (token.kind, token.span.of(text)) {
            (TokenKind::BadText, _) => {
                if let Some(report) = wrong_quotes(text, token.span) {
                    reports.push(report);
                    tokens[at].kind = TokenKind::Text;
                }
                continue;
            }
            (TokenKind::Name(_), "true") => (TokenKind::True, Some("True")),
            (TokenKind::Name(_), "false") => (TokenKind::False, Some("False")),
            (TokenKind::Name(_), "nil") => (TokenKind::Nil, Some("Nil")),
            (TokenKind::Name(_), "and" | "or" | "not" | "elif" | "in" | "for" | "return") => {
                (TokenKind::Stray, None)
            }
            _ => continue,
        };
        if names.get_or_insert_with(|| Names::of(text, tokens)).is_free(at, token, text) {
            tokens[at].kind = kind;
            let room = meant.filter(|_| reports.len() < limits::DIAGNOSTICS);
            reports
                .extend(room.map(|meant| keyword_case(text, token.span, meant).respell(token.span, meant)));
        }
    }
}

/// Warns of each `--` that runs as two signs but looks like a comment. `1--1` does not.
pub fn double_minuses(text: &str, tokens: &[Token]) -> impl Iterator<Item = Report> {
    (0..tokens.len()).filter(|&at| starts_dashes(&tokens[at..])).filter_map(move |at| {
        let (span, before) = (tokens[at].span.to(tokens[at + 1].span), at.checked_sub(1).map(|at| tokens[at]));
        let is_spaced_before = before.is_none_or(|before| !before.touches(tokens[at]));
        let starts_line = before.is_none_or(|before| has_break(text, before, tokens[at]));
        let is_spaced_after = !tokens[at + 1].touches(tokens[at + 2]);
        let is_rule = tokens[at + 2].kind == MINUS && is_spaced_before;
        let continues_rule = before.is_some_and(|before| before.kind == MINUS) && !is_spaced_before;
        if continues_rule || !(starts_line || is_spaced_after || is_rule) {
            return None;
        }
        let subtracts = before.is_some_and(|before| before.kind.ends_operand());
        let effect = if subtracts { "subtracts a negative, and so adds" } else { "negates twice" };
        let report = Report::new(Code::DoubleMinus, span, format!("`--` is not a comment here: it {effect}"))
            .help("a comment starts with #, unlike in Haskell; if two signs are meant, put a space between them");
        // Only where the program stands without the rest of the line.
        let end = at + line_length(text, &tokens[at..]);
        let is_words = tokens[at + 2..end].iter().all(|token| token.kind.is_name() || token.kind.is_literal());
        let can_go = subtracts && is_words && at + 2 < end && {
            tokens[end].kind.ends_expression() || tokens[end].kind == TokenKind::End
        };
        Some(if can_go { report.respell(span, "#") } else { report })
    })
}

pub fn starts_dashes(tokens: &[Token]) -> bool {
    matches!(tokens, [first, second, ..] if first.kind == MINUS && first.touches(*second)
        && matches!(second.kind, MINUS | TokenKind::Arrow))
}

/// For the comment that starts with this token.
pub fn line_comment(first: Token) -> Report {
    let opener = Span { end: first.span.start + 2, ..first.span };
    let (written, home) = if first.kind == MINUS { ("--", "Haskell") } else { ("//", "Rust and C") };
    Report::new(Code::Syntax, opener, format!("`{written}` starts a comment in {home}, but not here"))
        .help("a comment starts with #")
        .respell(opener, "#")
}

fn block_comment(text: &str, span: Span) -> Report {
    let (start, end) = (span.start as usize, span.end as usize);
    let (opener, written) = (Span::new(start, start + 2), span.of(text));
    let home = match opener.of(text) {
        "/*" => "Rust and C",
        "(*" => "OCaml",
        _ => "Haskell",
    };
    let inside = written[2..written.len() - 2].trim_end();
    let mut edits: Edits = vec![(opener, "#".to_owned())];
    let line_starts = inside.match_indices('\n').map(|(at, _)| start + 2 + at + 1);
    edits.extend(line_starts.map(|at| (Span::new(at, at), "# ".to_owned())));
    let after = text[end..].trim_start_matches([' ', '\t']);
    let ends_line = after.is_empty() || after.starts_with('\n');
    let closer = Span::new(start + 2 + inside.len(), text.len() - after.len());
    edits.push((closer, if ends_line { "" } else { "\n" }.to_owned()));
    Report::new(
        Code::Syntax,
        opener,
        format!("`{}` starts a comment in {home}, but not here", opener.of(text)),
    )
    .help("a comment starts with #, and runs to the end of its line")
    .fix("Change to #", edits)
}

/// `None` for a string that has no second quote of any kind.
fn wrong_quotes(text: &str, span: Span) -> Option<Report> {
    let (written, start) = (span.of(text), span.start as usize);
    let mut characters = written.char_indices();
    let (first, last) = (characters.next()?, characters.next_back()?);
    if first.1 == '"' && !matches!(last.1, '”' | '“') {
        return None;
    }
    let at = |(at, quote): (usize, char)| Span::new(start + at, start + at + quote.len_utf8());
    let mut edits: Edits =
        [first, last].into_iter().filter(|end| end.1 != '"').map(|end| (at(end), "\"".to_owned())).collect();
    let report = lookalike(text, edits.first()?.0, "\"");
    let is_bare = |&(at, inner): &(usize, char)| inner == '"' && !written[..at].ends_with('\\');
    edits.extend(characters.filter(is_bare).map(|quote| (at(quote).before(), "\\".to_owned())));
    Some(report.fix("Change to \"", edits))
}

pub fn lookalike(text: &str, span: Span, meant: &str) -> Report {
    let found = span.of(text);
    let cause = match found {
        "'" | "`" => "does not start a string",
        _ if meant == "\"" => "is a typographic quote, which cannot start or end a string",
        _ => "is a typographic character that only looks like the one needed",
    };
    Report::new(Code::Lookalike, span, format!("{found} {cause}"))
        .help(format!("use the plain {meant} of the keyboard"))
}

pub fn keyword_case(text: &str, span: Span, meant: &str) -> Report {
    let message = format!("`{}` is not a keyword: upper and lower case differ", span.of(text));
    Report::new(Code::KeywordCase, span, message).help(format!("write `{meant}`"))
}

impl Report {
    /// Takes in another instance of the same habit, so that one fix mends both.
    pub(super) fn absorb(&mut self, other: Self) {
        for (mine, theirs) in self.remedies.iter_mut().zip(other.remedies) {
            mine.edits.extend(theirs.edits);
        }
    }
}
