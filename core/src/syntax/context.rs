//! Words that are not reserved, and are keywords only where a name could not stand.

use rustc_hash::FxHashSet;

use super::token::Keyword::{Def, Fn, For, In, Input, Let, Of, Parties, Select, Type, With};
use super::token::TokenKind::{self, *};
use super::token::{MINUS, Token};

/// Turns `for`, `in`, `with` and `select` into keywords where they are. `tokens` ends with `End`.
pub fn find_keywords(text: &str, tokens: &mut [Token]) {
    // For each open bracket, whether it is a brace that may hold a `with`.
    let mut open = Vec::new();
    let mut in_input = false;
    let mut selects = Vec::new();
    for at in 0..tokens.len() {
        match tokens[at].kind {
            Name(_) => match tokens[at].span.of(text) {
                "for" => loop_head(text, &mut tokens[at..]),
                "in" if in_input && open.is_empty() && tokens[at - 1].kind.ends_operand() => {
                    tokens[at].kind = Keyword(In);
                    in_input = false;
                }
                "with" if open.last() == Some(&true) && starts_field(&tokens[at + 1..]) => {
                    tokens[at].kind = Keyword(With);
                }
                "select" if starts_selection(&tokens[at + 1..]) => selects.push(at),
                _ => {}
            },
            kind if kind.starts_declaration() => {
                in_input = kind == Keyword(Input);
                open.clear();
            }
            kind if kind.opens() => open.push(kind == OpenBrace && !starts_field(&tokens[at + 1..])),
            kind if kind.closes() => _ = open.pop(),
            Semicolon if open.is_empty() => in_input = false,
            _ => {}
        }
    }
    if !selects.is_empty() && !Names::of(text, tokens).binds("select") {
        selects.into_iter().for_each(|at| tokens[at].kind = Keyword(Select));
    }
}

/// `for w in [ws]` alone is an application of three names, but no `.` or `with x =` could follow that.
fn loop_head(text: &str, tokens: &mut [Token]) {
    let [_, member, word, rest @ ..] = &*tokens else { return };
    if !member.kind.is_name() || word.span.of(text) != "in" {
        return;
    }
    let Some(after) = party_list_length(rest).map(|length| 3 + length) else {
        // A broken list is an error either way, and is best reported as a loop's.
        if rest.first().is_some_and(|opener| opener.kind == OpenBracket) {
            (tokens[0].kind, tokens[2].kind) = (Keyword(For), Keyword(In));
        }
        return;
    };
    if tokens[after].span.of(text) == "with" {
        let pattern = &tokens[after + 1..];
        if !matches!(pattern[pattern_length(pattern)].kind, Equals | Colon) {
            return;
        }
        tokens[after].kind = Keyword(With);
    } else if !tokens[after].kind.is_dot() {
        return;
    }
    tokens[0].kind = Keyword(For);
    tokens[2].kind = Keyword(In);
}

fn starts_field(tokens: &[Token]) -> bool {
    matches!(tokens, [Token { kind: Name(_), .. }, Token { kind: Equals, .. }, ..])
}

fn starts_selection(tokens: &[Token]) -> bool {
    let after_list = |tokens| party_list_length(tokens).and_then(|length| <[Token]>::get(tokens, length..));
    let label = after_list(tokens).and_then(after_list);
    matches!(label, Some([Token { kind: Name(_), .. }, Token { kind: Semicolon, .. }, ..]))
}

/// How many tokens the party list at the start takes, with its brackets.
pub fn party_list_length(tokens: &[Token]) -> Option<usize> {
    let closer = match tokens.first()?.kind {
        OpenBracket => CloseBracket,
        OpenBrace => CloseBrace,
        _ => return None,
    };
    let belongs = |kind| matches!(kind, Name(_) | Comma | MINUS | Open | TightOpen | Close | Arrow);
    let end = 1 + tokens[1..].iter().take_while(|token| belongs(token.kind)).count();
    (tokens.get(end)?.kind == closer).then_some(end + 1)
}

/// How many tokens at the start could be part of a pattern.
pub fn pattern_length(tokens: &[Token]) -> usize {
    let mut braces = 0;
    let belongs = |kind: TokenKind| {
        braces += i32::from(kind == OpenBrace) - i32::from(kind == CloseBrace);
        matches!(
            kind,
            Name(_) | Constructor(_) | Comma | MINUS | Open | TightOpen | Close | OpenBrace | CloseBrace
        ) || kind.is_literal()
            || (kind == Equals && braces > 0)
    };
    tokens.iter().map(|token| token.kind).map(belongs).take_while(|&belongs| belongs).count()
}

/// What can be told of a file's names without parsing it. It errs towards a name being bound.
pub struct Names<'s> {
    bound: FxHashSet<&'s str>,
    /// For each token, whether it is a party or a field, which needs no binding.
    is_label: Vec<bool>,
}

impl<'s> Names<'s> {
    pub fn of(text: &'s str, tokens: &[Token]) -> Self {
        let (mut bound, mut is_label) = (FxHashSet::default(), vec![false; tokens.len()]);
        let (mut at, mut declaring) = (0, false);
        while at < tokens.len() {
            let before = at.checked_sub(1).map(|before| tokens[before].kind);
            declaring =
                matches!(before, Some(Keyword(Type | Parties))) || declaring && before != Some(Semicolon);
            let end = at + pattern_length(&tokens[at..]);
            let after = tokens.get(end).map(|token| token.kind);
            if declaring
                || matches!(before, Some(Keyword(Let | Fn | Def | Input | For | With)))
                || matches!(after, Some(FatArrow | Colon)) && !is_miscased_arm(text, &tokens[at..end], before)
            {
                let names = tokens[at..end].iter().filter(|token| token.kind.is_name());
                bound.extend(names.map(|token| token.span.of(text)));
            }
            at = end + 1;
        }
        for (at, token) in tokens.iter().enumerate() {
            let is_prefix = matches!(token.kind, At | TightDot);
            let length = party_list_length(&tokens[at..]).unwrap_or(2 * usize::from(is_prefix));
            is_label.iter_mut().skip(at).take(length).for_each(|is_label| *is_label = true);
        }
        Self { bound, is_label }
    }

    pub fn binds(&self, name: &str) -> bool {
        self.bound.contains(name)
    }

    /// Whether the token at this index is a name that nothing in the file gives a meaning.
    pub fn is_free(&self, at: usize, token: Token, text: &str) -> bool {
        token.kind.is_name() && !self.is_label[at] && !self.binds(token.span.of(text))
    }
}

/// `true => …` would bind a name and match everything, which nobody means.
fn is_miscased_arm(text: &str, pattern: &[Token], before: Option<TokenKind>) -> bool {
    matches!(before, Some(Keyword(Of) | Semicolon | Bar))
        && matches!(pattern, [only] if matches!(only.span.of(text), "true" | "false" | "nil"))
}
