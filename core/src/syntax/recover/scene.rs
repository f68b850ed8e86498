//! The tokens around a failed parse, and what can be told of them without a tree.

use std::ops::Range;

use crate::diagnostic::{Code, Report};
use crate::syntax::layout::{has_break, indentation};
use crate::syntax::nesting::Nesting;
use crate::syntax::piece::{Failure, Rule};
use crate::syntax::token::{Keyword, Token, TokenKind};
use crate::text::Span;

/// Indices count tokens from the start of the piece. Those out of range stand for `End`.
pub struct Scene<'a> {
    pub text: &'a str,
    /// To the end of the program.
    pub tokens: &'a [Token],
    pub failure: Failure,
}

impl<'a> Scene<'a> {
    pub fn at(&self) -> usize {
        self.failure.at
    }

    pub fn token(&self, at: usize) -> Token {
        self.tokens[at.min(self.tokens.len() - 1)]
    }

    pub fn kind(&self, at: usize) -> TokenKind {
        self.token(at).kind
    }

    pub fn before(&self, at: usize) -> TokenKind {
        self.kind(at.wrapping_sub(1))
    }

    pub fn found(&self) -> TokenKind {
        self.kind(self.at())
    }

    pub fn word(&self, at: usize) -> &'a str {
        self.token(at).span.of(self.text)
    }

    pub fn is(&self, at: usize, keyword: Keyword) -> bool {
        self.kind(at) == TokenKind::Keyword(keyword)
    }

    pub fn is_capitalised(&self, at: usize) -> bool {
        self.word(at).starts_with(char::is_uppercase)
    }

    pub fn expects(&self, rule: Rule) -> bool {
        self.failure.expects(rule)
    }

    /// For no tokens, the place just after the one before.
    pub fn span(&self, range: Range<usize>) -> Span {
        match range.end.checked_sub(1) {
            Some(last) if range.is_empty() => self.token(last).span.after(),
            Some(last) => self.token(range.start).span.to(self.token(last).span),
            None => self.token(0).span.before(),
        }
    }

    pub fn error(&self, at: usize, message: impl Into<String>) -> Report {
        Report::new(Code::Syntax, self.token(at).span, message)
    }

    pub fn starts_line(&self, at: usize) -> bool {
        at == 0 || has_break(self.text, self.token(at - 1), self.token(at))
    }

    pub fn indentation(&self, at: usize) -> usize {
        indentation(self.text, self.token(at).span)
    }

    /// Where the next piece seems to start, going by keywords and layout.
    pub fn horizon(&self) -> usize {
        let margin = self.indentation(0);
        let starts_piece = |&at: &usize| {
            let follows_end = self.before(at) == TokenKind::Semicolon;
            match self.kind(at) {
                TokenKind::End => true,
                kind if kind.starts_declaration() => {
                    follows_end || self.starts_line(at) || (at == 1 && self.kind(at + 1).is_name())
                }
                _ => {
                    (follows_end || self.is(at, Keyword::Let))
                        && self.starts_line(at)
                        && self.indentation(at) <= margin
                }
            }
        };
        (self.at().max(1)..self.tokens.len()).find(starts_piece).unwrap_or(self.tokens.len() - 1)
    }

    /// The tokens from `from` on that are in no brackets opened since. A pair of brackets gives only its opener.
    pub fn forwards(&self, from: usize) -> impl Iterator<Item = usize> {
        let mut depth = 0_usize;
        (from..self.tokens.len()).filter(move |&at| {
            let (kind, is_outside) = (self.kind(at), depth == 0);
            depth = (depth + usize::from(kind.opens())).saturating_sub(usize::from(kind.closes()));
            is_outside || kind == TokenKind::End
        })
    }

    /// The same for the tokens before `from`, nearest first. A pair of brackets gives only its closer.
    pub fn backwards(&self, from: usize) -> impl Iterator<Item = usize> {
        let mut depth = 0_usize;
        (0..from).rev().filter(move |&at| {
            let (kind, is_outside) = (self.kind(at), depth == 0);
            depth = (depth + usize::from(kind.closes())).saturating_sub(usize::from(kind.opens()));
            is_outside
        })
    }

    /// The innermost bracket that is open just before a token.
    pub fn opener(&self, at: usize) -> Option<usize> {
        self.backwards(at).find(|&at| self.kind(at).opens())
    }

    /// The bracket that closes the one at `opener`, if it is of the same sort.
    pub fn closer(&self, opener: usize) -> Option<usize> {
        let wanted = match self.kind(opener) {
            TokenKind::OpenBracket => TokenKind::CloseBracket,
            TokenKind::OpenBrace => TokenKind::CloseBrace,
            _ => TokenKind::Close,
        };
        self.forwards(opener + 1).find(|&at| self.kind(at).closes()).filter(|&at| self.kind(at) == wanted)
    }

    /// The token after the expression that starts at `from`.
    pub fn expression_end(&self, from: usize) -> usize {
        let mut nesting = Nesting::default();
        let ends = |&at: &usize| nesting.rules_out(self.kind(at)) || !nesting.pass(self.kind(at));
        (from..self.tokens.len()).find(ends).unwrap_or(self.tokens.len() - 1)
    }

    /// The token after a run of atoms, and of the operators at least as tight as `loosest`.
    pub fn operand_end(&self, from: usize, loosest: u8) -> usize {
        let stops = |&at: &usize| !self.is_in_operand(at, loosest) || self.kind(at).closes();
        self.forwards(from).find(stops).unwrap_or(from)
    }

    /// The first token of such a run that ends before `end`.
    pub fn operand_start(&self, end: usize, loosest: u8) -> usize {
        let stops = |&at: &usize| !self.is_in_operand(at, loosest) || self.kind(at).opens();
        self.backwards(end).find(stops).map_or(0, |at| at + 1)
    }

    fn is_in_operand(&self, at: usize, loosest: u8) -> bool {
        match self.kind(at) {
            TokenKind::Operator(operator) => operator.precedence() >= loosest,
            TokenKind::At | TokenKind::TightDot | TokenKind::Not | TokenKind::OpenBracket => true,
            TokenKind::Stray => self.word(at) == "not",
            kind => kind.starts_atom() || kind.ends_operand(),
        }
    }

    /// Whether the tokens before `at` are `com[s][r]`, which wants its argument.
    pub fn follows_com(&self, at: usize) -> bool {
        let past_list = |end: usize| self.before(end).closes().then(|| self.opener(end - 1)).flatten();
        past_list(at).and_then(past_list).is_some_and(|first| self.is(first.wrapping_sub(1), Keyword::Com))
    }
}
