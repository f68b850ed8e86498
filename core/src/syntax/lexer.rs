//! Splits clean text into tokens. Every character that is not a space is in one, whether or not it belongs.

use super::token::{Keyword, Token, TokenKind, Word};
use crate::operators::BinaryOp;
use crate::text::Span;

const BLOCK_COMMENTS: [(&str, &str); 3] = [("/*", "*/"), ("(*", "*)"), ("{-", "-}")];

pub struct Lexer<'s> {
    text: &'s str,
    at: usize,
    /// Which kinds of block comment have no end in the rest of the text, so that it is searched only once.
    endless: [bool; 3],
}

impl<'s> Lexer<'s> {
    pub fn new(text: &'s str) -> Self {
        Self { text, at: 0, endless: [false; 3] }
    }

    pub fn within(text: &'s str, span: Span) -> Self {
        Self { at: span.start as usize, ..Self::new(text.get(..span.end as usize).unwrap_or("")) }
    }

    fn token(&mut self, first: char, rest: &str, touches: bool) -> (TokenKind, usize) {
        use TokenKind::*;
        let second = rest.as_bytes().get(1).copied();
        let kind = match (first, second) {
            _ if starts_word(first) => return word(rest),
            ('0'..='9', _) => return (Number, word_length(rest)),
            ('#', _) => return (Comment, line_length(rest)),
            ('"', _) => return string(rest),
            ('/' | '(', Some(b'*')) | ('{', Some(b'-')) => match self.block_comment(rest) {
                Some(length) => return (ForeignComment, length),
                None => return self.token(first, &rest[..1], touches),
            },
            ('=', Some(b'>')) => return (FatArrow, 2),
            ('-', Some(b'>')) => return (Arrow, 2),
            ('.', Some(b'.')) => return (DotDot, 2),
            (':', Some(b':' | b'=')) | ('/', Some(b'/')) => return (Stray, 2),
            ('(', _) if touches => TightOpen,
            ('(', _) => Open,
            (')', _) => Close,
            ('[', _) => OpenBracket,
            (']', _) => CloseBracket,
            ('{', _) => OpenBrace,
            ('}', _) => CloseBrace,
            (',', _) => Comma,
            (';', _) => Semicolon,
            (':', _) => Colon,
            ('@', _) => At,
            ('.', _) if touches && rest[1..].starts_with(starts_word) => TightDot,
            ('.', _) => Dot,
            ('λ', _) => Keyword(self::Keyword::Fn),
            ('→', _) => Arrow,
            ('⇒', _) => FatArrow,
            _ if is_false_quote(first) => return false_string(first, rest),
            _ => return operator(first, rest),
        };
        (kind, first.len_utf8())
    }

    fn block_comment(&mut self, rest: &str) -> Option<usize> {
        let style = BLOCK_COMMENTS.iter().position(|(opener, _)| rest.starts_with(opener))?;
        let inside = if self.endless[style] { None } else { rest[2..].find(BLOCK_COMMENTS[style].1) };
        self.endless[style] = inside.is_none();
        Some(inside? + 4)
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let rest = self.text.get(self.at..)?.trim_start_matches(is_space);
        let start = self.text.len() - rest.len();
        let (kind, length) = self.token(rest.chars().next()?, rest, start == self.at);
        self.at = start + length;
        Some(Token { kind, span: Span::new(start, self.at) })
    }
}

pub fn starts_word(c: char) -> bool {
    c.is_ascii_alphabetic() || c == '_' || (!c.is_ascii() && c != 'λ' && unicode_ident::is_xid_start(c))
}

/// A quote that cannot start or end a string.
pub fn is_false_quote(c: char) -> bool {
    matches!(c, '“' | '”' | '„' | '«' | '»' | '‘' | '’' | '\'' | '`' | '″')
}

/// The value of a `Number`, if it is well spelt. One that is too large for anything is `i128::MAX`.
pub fn number(spelling: &str) -> Option<i128> {
    let (digits, radix) = spelling.strip_prefix("0x").map_or((spelling, 10), |digits| (digits, 16));
    if digits.split('_').any(str::is_empty) {
        return None;
    }
    digits.chars().filter(|&c| c != '_').try_fold(0_i128, |value, digit| {
        Some(value.saturating_mul(radix.into()).saturating_add(digit.to_digit(radix)?.into()))
    })
}

fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\u{0c}' | '\u{200c}' | '\u{200d}')
}

fn line_length(rest: &str) -> usize {
    rest.find('\n').unwrap_or(rest.len())
}

fn word_length(rest: &str) -> usize {
    let continues = |c: char| {
        c.is_ascii_alphanumeric()
            || c == '_'
            || (!c.is_ascii() && c != 'λ' && unicode_ident::is_xid_continue(c))
    };
    rest.len() - rest.trim_start_matches(continues).len()
}

fn word(rest: &str) -> (TokenKind, usize) {
    let after = rest[word_length(rest)..].trim_start_matches('\'');
    let length = rest.len() - after.len();
    match &rest[..length] {
        "list" if after.starts_with('(') => (TokenKind::Name(Word::ListOf), length),
        word => (TokenKind::of_word(word), length),
    }
}

fn operator(first: char, rest: &str) -> (TokenKind, usize) {
    let written = |length| Some((TokenKind::Operator(BinaryOp::written(rest.get(..length)?)?), length));
    written(2).or_else(|| written(first.len_utf8())).unwrap_or(match first {
        '=' => (TokenKind::Equals, 1),
        '!' => (TokenKind::Not, 1),
        '|' => (TokenKind::Bar, 1),
        _ => (TokenKind::Stray, first.len_utf8()),
    })
}

/// A string that is not closed runs to its last typographic quote, or else to the end of its line.
fn string(rest: &str) -> (TokenKind, usize) {
    let mut is_escaped = true;
    for (at, byte) in rest.bytes().enumerate().take_while(|&(_, byte)| byte != b'\n') {
        if byte == b'"' && !is_escaped {
            return (TokenKind::Text, at + 1);
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    let line = &rest[..line_length(rest)];
    (TokenKind::BadText, line.rfind(['”', '“']).map_or(line.len(), |at| at + '”'.len_utf8()))
}

/// From a false quote to its partner on the same line, or the quote alone.
fn false_string(first: char, rest: &str) -> (TokenKind, usize) {
    let is_single = |c| matches!(c, '‘' | '’' | '\'');
    let is_partner = |c| (c == '"' || is_false_quote(c)) && is_single(c) == is_single(first);
    match rest.char_indices().skip(1).take_while(|&(_, c)| c != '\n').find(|&(_, c)| is_partner(c)) {
        Some((at, partner)) => (TokenKind::BadText, at + partner.len_utf8()),
        None => (TokenKind::Stray, first.len_utf8()),
    }
}
