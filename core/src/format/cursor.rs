//! The tokens in order, and the gaps between them with their comments.

use pretty::{Arena, DocAllocator as _};

use super::{Doc, INDENT};
use crate::syntax::{Token, TokenKind, tokens};
use crate::text::{Source, Span};

/// What goes between two tokens, unless a comment does. That ends its line wherever it is.
#[derive(Clone, Copy, PartialEq)]
pub enum Gap {
    Space,
    /// Nothing, or a line break if its group is too long.
    Seam,
    /// A space, or a line break if its group is too long.
    Line,
    /// A line break.
    Break,
    /// A line break, and a blank line if there was one.
    Statement,
    /// The start or end of the file.
    Edge,
}

pub struct Cursor<'a> {
    pub arena: &'a Arena<'a>,
    source: &'a Source,
    /// With the comments among them.
    tokens: Vec<Token>,
    at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(arena: &'a Arena<'a>, source: &'a Source) -> Self {
        Self { arena, source, tokens: tokens(&source.clean).collect(), at: 0 }
    }

    pub fn is_finished(&self) -> bool {
        self.at == self.tokens.len()
    }

    /// The next token that is no comment.
    pub fn peek(&self) -> Token {
        let next = self.tokens[self.at..].iter().find(|token| token.kind != TokenKind::Comment);
        next.copied().unwrap_or(Token { kind: TokenKind::End, span: Span { start: u32::MAX, end: u32::MAX } })
    }

    pub fn is_at(&self, kind: TokenKind) -> bool {
        self.peek().kind == kind
    }

    pub fn is_before(&self, offset: u32) -> bool {
        self.peek().span.start < offset
    }

    /// The next token, after any comments that no `gap` has taken.
    pub fn token(&mut self) -> Doc<'a> {
        let comments = self.comments(false).map(|comments| comments + self.new_line(false));
        let Some(&token) = self.tokens.get(self.at) else { return self.arena.nil() };
        self.at += 1;
        let text = self.arena.text(match token.kind {
            TokenKind::Text => self.original(token),
            _ => self.source.text(token.span),
        });
        match comments {
            Some(comments) => (comments + text).nest(INDENT),
            None => text,
        }
    }

    pub fn spaced_token(&mut self) -> Doc<'a> {
        self.then(Gap::Space, Self::token)
    }

    /// A gap and what follows it, indented if the gap is a line break.
    pub fn then(&mut self, gap: Gap, next: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        let is_flat = gap == Gap::Space && !self.has_comment();
        let doc = self.gap(gap) + next(self);
        if is_flat { doc } else { doc.nest(INDENT) }
    }

    pub fn gap(&mut self, gap: Gap) -> Doc<'a> {
        let keeps_blanks = matches!(gap, Gap::Statement | Gap::Edge);
        match (self.comments(keeps_blanks), gap) {
            (Some(comments), _) => comments + self.new_line(keeps_blanks),
            (None, Gap::Space) => self.arena.space(),
            (None, Gap::Seam) => self.arena.line_(),
            (None, Gap::Line) => self.arena.line(),
            (None, Gap::Break | Gap::Statement) => self.new_line(keeps_blanks),
            (None, Gap::Edge) => self.arena.nil(),
        }
    }

    /// A `-`, and the space after it, which is `usual` unless that would make or hide a `--` that is warned of.
    pub fn sign(&mut self, usual: Option<Gap>) -> Doc<'a> {
        let sign = self.token();
        let is_minus = |token: &Token| self.source.text(token.span) == "-";
        let is_dashes = |first: usize| {
            matches!(self.tokens.get(first..first.saturating_add(3)), Some([first, second, next])
                if is_minus(first) && is_minus(second) && first.touches(*second) && !second.touches(*next))
        };
        let gap = match usual {
            _ if is_dashes(self.at - 1) => None,
            _ if is_dashes(self.at.wrapping_sub(2)) => Some(Gap::Space),
            None if is_minus(&self.tokens[self.at - 1]) && is_minus(&self.peek()) => Some(Gap::Space),
            usual => usual,
        };
        gap.into_iter().fold(sign, |sign, gap| sign + self.gap(gap))
    }

    /// The `;` that may end a program.
    pub fn rest(&mut self) -> Doc<'a> {
        if self.is_at(TokenKind::Semicolon) { self.token() } else { self.arena.nil() }
    }

    fn has_comment(&self) -> bool {
        self.tokens.get(self.at).is_some_and(|token| token.kind == TokenKind::Comment)
    }

    /// Each stays after the token before it, or on a line of its own, as it was.
    fn comments(&mut self, keeps_blanks: bool) -> Option<Doc<'a>> {
        let mut doc = self.has_comment().then(|| self.arena.nil())?;
        while self.has_comment() {
            let text = self.original(self.tokens[self.at]).trim_end();
            doc += match self.line_breaks() {
                _ if self.at == 0 => self.arena.text(text),
                0 => self.weightless(format!("  {text}")),
                _ => self.new_line(keeps_blanks) + text,
            };
            self.at += 1;
        }
        Some(doc)
    }

    /// Text that takes no width, or a long comment would break up the code before it.
    fn weightless(&self, text: String) -> Doc<'a> {
        let text = self.arena.alloc(pretty::Doc::OwnedText(text.into()));
        pretty::DocBuilder(self.arena, pretty::Doc::RenderLen(0, text).into())
    }

    fn new_line(&self, keeps_blanks: bool) -> Doc<'a> {
        let line = self.arena.hardline();
        if keeps_blanks && self.line_breaks() > 1 { line + self.arena.hardline() } else { line }
    }

    /// In the source, just before the cursor.
    fn line_breaks(&self) -> usize {
        match self.tokens.get(self.at.wrapping_sub(1)).zip(self.tokens.get(self.at)) {
            Some((before, next)) => {
                self.source.text(before.span.after().to(next.span.before())).matches('\n').count()
            }
            None => 0,
        }
    }

    fn original(&self, token: Token) -> &'a str {
        self.source.original.get(self.source.range(token.span)).unwrap_or("")
    }
}
