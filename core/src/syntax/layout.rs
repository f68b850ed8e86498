//! Lines and indentation. They mean nothing in a program that parses, but tell much about one that does not.

use super::token::{Token, TokenKind};
use crate::text::Span;

pub fn has_break(text: &str, before: Token, after: Token) -> bool {
    before.span.after().to(after.span.before()).of(text).contains('\n')
}

/// How many tokens are on the line of the first, from it on. `End` is on a line of its own.
pub fn line_length(text: &str, tokens: &[Token]) -> usize {
    let continues = |pair: &&[Token]| pair[1].kind != TokenKind::End && !has_break(text, pair[0], pair[1]);
    1 + tokens.windows(2).take_while(continues).count()
}

/// The spaces at the start of the line that a span starts on.
pub fn indentation(text: &str, span: Span) -> usize {
    let line = text[..span.start as usize].rfind('\n').map_or(0, |at| at + 1);
    text[line..].bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}
