//! Lays out declarations.

use pretty::DocAllocator as _;

use super::cursor::{Cursor, Gap};
use super::{Doc, INDENT};
use crate::syntax::TokenKind::{Bar, Colon, Comma, OpenBrace, OpenBracket};
use crate::syntax::tree::{Declaration, DeclarationKind, Definition, Input, InputRange, TypeBody};

impl<'a> Cursor<'a> {
    pub fn declaration(&mut self, declaration: &Declaration) -> Doc<'a> {
        let head = self.token() + self.spaced_token();
        let rest = match &declaration.kind {
            DeclarationKind::Parties(_) => self.more_parties(),
            DeclarationKind::Type(declared) => self.type_body(&declared.body),
            DeclarationKind::Input(input) => self.input(input),
            DeclarationKind::Definition(definition) => self.definition(definition),
            // Only a program with a syntax error has one.
            DeclarationKind::Unreadable(_) => self.arena.nil(),
        };
        head + rest + self.token()
    }

    fn brackets(&mut self) -> Doc<'a> {
        let mut doc = self.arena.nil();
        while self.is_at(OpenBracket) || self.is_at(OpenBrace) {
            doc += self.parties();
        }
        doc
    }

    fn more_parties(&mut self) -> Doc<'a> {
        let mut doc = self.brackets();
        while self.is_at(Comma) {
            doc = doc
                + self.token()
                + self.then(Gap::Line, |cursor| cursor.token() + cursor.brackets()).group();
        }
        doc
    }

    fn type_body(&mut self, body: &TypeBody) -> Doc<'a> {
        let mut head = self.arena.nil();
        while self.peek().kind.is_name() {
            head += self.spaced_token();
        }
        head + self.spaced_token()
            + match body {
                TypeBody::Alias(_) => self.then(Gap::Line, Self::run).group(),
                TypeBody::Record(_) => self.then(Gap::Space, Self::run),
                TypeBody::Variant(_) => self.variant(),
            }
    }

    /// A leading `|` keeps each alternative on its own line, and is added when they do not fit on one.
    fn variant(&mut self) -> Doc<'a> {
        let gap = if self.is_at(Bar) { Gap::Break } else { Gap::Line };
        let mut doc = self.arena.nil();
        if !self.is_at(Bar) {
            doc = self.gap(gap) + self.arena.text("| ").flat_alt(self.arena.nil()) + self.run().nest(INDENT);
        }
        while self.is_at(Bar) {
            doc = doc + self.gap(gap) + self.token() + self.then(Gap::Space, Self::run).nest(INDENT);
        }
        doc.nest(INDENT).group()
    }

    fn input(&mut self, input: &Input) -> Doc<'a> {
        let head = self.then(Gap::Space, Self::run) + self.spaced_token();
        let value = self.body(&input.value);
        let Some(range) = &input.range else { return head + value };
        let range = self.then(Gap::Line, |cursor| {
            cursor.token()
                + cursor.then(Gap::Space, |cursor| match range {
                    InputRange::Among(values) => cursor.expr(values),
                    InputRange::Between(ends) => {
                        cursor.expr(&ends[0]) + cursor.token() + cursor.expr(&ends[1])
                    }
                })
        });
        head + value + range.group()
    }

    fn definition(&mut self, definition: &Definition) -> Doc<'a> {
        let mut head = self.brackets();
        if definition.parameters.is_some() {
            head += self.bracketed(Self::run);
        }
        if self.is_at(Colon) {
            head += self.then(Gap::Line, Self::run).group();
        }
        head + self.spaced_token() + self.body(&definition.body)
    }
}
