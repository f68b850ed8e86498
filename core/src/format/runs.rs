//! Patterns, types and party lists, whose tokens alone say how to space them.

use pretty::DocAllocator as _;

use super::cursor::{Cursor, Gap};
use super::{Doc, INDENT};
use crate::operators::BinaryOp;
use crate::syntax::TokenKind::{self, *};
use crate::syntax::{Keyword::In, Word};

impl<'a> Cursor<'a> {
    /// A pair of brackets, and the items between them: all on one line, or each on its own.
    pub fn bracketed(&mut self, mut item: impl FnMut(&mut Self) -> Doc<'a>) -> Doc<'a> {
        let open = self.token();
        if self.peek().kind.closes() {
            return open + self.token();
        }
        let mut items = self.gap(Gap::Seam) + item(self);
        while self.is_at(Comma) {
            items = items + self.token() + self.gap(Gap::Line) + item(self);
        }
        (open + items.nest(INDENT) + self.gap(Gap::Seam) + self.token()).group()
    }

    /// A pattern or type, with any annotation, up to the `=`, `=>`, `,` or other token that ends it.
    pub fn run(&mut self) -> Doc<'a> {
        self.run_until(|kind| matches!(kind, Equals | Bar) || kind.is_dot())
    }

    /// `stops` are more tokens that end the run, outside the head of a `for`.
    fn run_until(&mut self, stops: fn(TokenKind) -> bool) -> Doc<'a> {
        let (mut doc, mut before, mut in_head) = (self.arena.nil(), None, false);
        loop {
            let kind = self.peek().kind;
            if kind.closes()
                || matches!(kind, Comma | Semicolon | FatArrow | End)
                || (stops(kind) && !in_head)
            {
                return doc;
            }
            in_head = kind == Keyword(In) || (in_head && !kind.is_dot());
            let gap = match (before, kind) {
                (None | Some(At | Name(Word::ListOf) | Operator(BinaryOp::Subtract)), _) | (_, At) => None,
                (_, Arrow | Operator(BinaryOp::Add | BinaryOp::Multiply)) => Some(Gap::Line),
                _ => Some(Gap::Space),
            };
            let part = |cursor: &mut Self| match kind {
                OpenBracket => cursor.parties(),
                OpenBrace if matches!(before, Some(At | Keyword(In))) => cursor.parties(),
                _ if kind.opens() => cursor.bracketed(|cursor| cursor.run_until(|_| false)),
                _ => cursor.token(),
            };
            doc += match gap {
                Some(gap) => self.then(gap, part).group(),
                None => part(self),
            };
            // A party called `list` is no list, and may touch what follows.
            before = Some(if before == Some(At) { CloseBracket } else { kind });
        }
    }

    /// A party list in its brackets, or a lone party. It is never broken.
    pub fn parties(&mut self) -> Doc<'a> {
        let (mut doc, mut before, mut depth) = (self.arena.nil(), OpenBracket, 0);
        loop {
            let kind = self.peek().kind;
            let is_tight = before.opens() || kind.closes() || kind == Comma;
            doc += if is_tight { self.token() } else { self.spaced_token() };
            depth += i32::from(kind.opens()) - i32::from(kind.closes());
            if depth == 0 || kind == End {
                return doc;
            }
            before = kind;
        }
    }

    /// The tokens before an offset, of which party lists are the only ones with any space in them.
    pub fn tight(&mut self, end: u32) -> Doc<'a> {
        let mut doc = self.arena.nil();
        while self.is_before(end) {
            doc += match self.peek().kind {
                Operator(_) => self.sign(None),
                _ => self.parties(),
            };
        }
        doc
    }
}
