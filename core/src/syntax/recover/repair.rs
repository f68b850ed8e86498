//! A change to the tokens. It is written as text, so that the fix offered is the very change that was parsed.

use std::ops::Range;

use super::Scene;
use crate::diagnostic::Edits;
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{Token, TokenKind, Word};
use crate::text::Span;

/// Its parts may be given in any order, but do not overlap. Those at one place keep the order given.
#[derive(Default)]
pub struct Repair {
    splices: Vec<(Range<usize>, Vec<Token>)>,
    pub edits: Edits,
}

impl Repair {
    pub fn new() -> Self {
        Self::default()
    }

    /// In `text`, `_` is a `Hole`.
    pub fn replace_all(self, scene: &Scene, range: Range<usize>, text: &str) -> Self {
        let span = scene.span(range.clone());
        self.edit(range, span, text)
    }

    pub fn replace(self, scene: &Scene, at: usize, text: &str) -> Self {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let span = scene.token(at).span;
        let joins_before = text.starts_with(is_word) && scene.text[..span.start as usize].ends_with(is_word);
        let joins_after = text.ends_with(is_word) && scene.text[span.end as usize..].starts_with(is_word);
        let space = |is_needed| if is_needed { " " } else { "" };
        self.edit(at..at + 1, span, &format!("{}{text}{}", space(joins_before), space(joins_after)))
    }

    pub fn before(self, scene: &Scene, at: usize, text: &str) -> Self {
        self.edit(at..at, scene.token(at).span.before(), text)
    }

    pub fn after(self, scene: &Scene, at: usize, text: &str) -> Self {
        self.edit(at + 1..at + 1, scene.token(at).span.after(), text)
    }

    pub fn parenthesise(self, scene: &Scene, range: Range<usize>) -> Self {
        self.before(scene, range.start, "(").after(scene, range.end - 1, ")")
    }

    /// Takes a token out with the spaces before it, or with those after it if it starts its line.
    pub fn remove(self, scene: &Scene, at: usize) -> Self {
        let span = scene.token(at).span;
        if scene.starts_line(at) {
            return self.prefix(scene, at, "");
        }
        let start = scene.text[..span.start as usize].trim_end_matches(' ').len();
        self.edit(at..at + 1, Span::new(start, span.end as usize), "")
    }

    /// Replaces a token and the spaces after it.
    pub fn prefix(self, scene: &Scene, at: usize, text: &str) -> Self {
        let span = scene.token(at).span;
        let end = scene.text.len() - scene.text[span.end as usize..].trim_start_matches(' ').len();
        self.edit(at..at + 1, Span::new(span.start as usize, end), text)
    }

    /// For a repair that is no fix.
    pub fn splice(mut self, range: Range<usize>, tokens: Vec<Token>) -> Self {
        let place =
            self.splices.partition_point(|(other, _)| (other.start, other.end) <= (range.start, range.end));
        self.splices.insert(place, (range, tokens));
        self
    }

    fn edit(mut self, range: Range<usize>, span: Span, text: &str) -> Self {
        self.edits.push((span, text.to_owned()));
        self.splice(range, made_up(text, span))
    }

    pub fn made(&self, token: Token) -> bool {
        self.splices.iter().any(|(_, tokens)| tokens.contains(&token))
    }

    /// The index after the last token that is changed.
    pub fn end(&self) -> usize {
        self.splices.last().map_or(0, |(range, _)| range.end)
    }

    pub fn applied<'a>(&'a self, tokens: &'a [Token]) -> impl Iterator<Item = Token> + Clone + 'a {
        let starts = std::iter::once(0).chain(self.splices.iter().map(|(range, _)| range.end));
        let changed = starts
            .zip(&self.splices)
            .flat_map(|(from, (range, new))| tokens.get(from..range.start).unwrap_or(&[]).iter().chain(new));
        changed.chain(&tokens[self.end()..]).copied()
    }

    /// `start` is where the piece starts in `tokens`.
    pub fn commit(&self, tokens: &mut Vec<Token>, start: usize) {
        let end = start + self.end();
        let changed: Vec<_> = self.applied(&tokens[start..end]).collect();
        tokens.splice(start..end, changed);
    }
}

/// The tokens of `text`, of which the first stands for `span`.
pub fn made_up(text: &str, span: Span) -> Vec<Token> {
    let tokens = Lexer::new(text).enumerate().map(|(at, token)| Token {
        kind: match token.kind {
            TokenKind::Name(Word::Plain) => TokenKind::Hole,
            TokenKind::TightOpen => TokenKind::Open,
            kind => kind,
        },
        span: if at == 0 { span } else { span.after() },
    });
    tokens.collect()
}
