//! Builds patterns.

use std::collections::VecDeque;

use super::{Build, Built, Children, Halt, Node};
use crate::diagnostic::{Code, Report, surround};
use crate::syntax::piece::Rule;
use crate::syntax::token::{MINUS, TokenKind, Word};
use crate::syntax::tree::{Builder, Literal, Pattern, PatternKind};
use crate::text::Span;

impl Build<'_> {
    pub(super) fn pattern(&mut self, node: Node) -> Built<Pattern> {
        let (span, head) = (self.span(&node), self.first_token(&node));
        let mut atoms = Children::of(node);
        let first = atoms.sure()?;
        let kind = match head.kind {
            TokenKind::Constructor(builder) => self.built_pattern(builder, head.span, atoms.collect())?,
            _ if atoms.peek().is_none() => return self.pattern_atom(first),
            TokenKind::Name(Word::ListOf) | TokenKind::True | TokenKind::False | TokenKind::Nil => {
                self.report(wrong_parts(self.span(&first), self.text, 0, atoms.count()));
                return self.pattern_atom(first);
            }
            _ => PatternKind::Declared(self.name(&first), self.pattern_parts(atoms.collect())?),
        };
        Ok(Pattern { kind, span })
    }

    fn built_pattern(&mut self, builder: Builder, head: Span, atoms: VecDeque<Node>) -> Built<PatternKind> {
        let wanted = builder.arity();
        let mut parts = match atoms.front() {
            // `list` is not reserved, and `Cons list(rest)` has two parts.
            Some(only) if atoms.len() == 1 && wanted == 2 && self.is_list_pattern(only) => {
                vec![
                    self.variable(self.first_token(only).span),
                    self.grouped(Children::of(only.clone()).sure()?)?,
                ]
            }
            _ => self.pattern_parts(atoms)?,
        };
        if parts.len() != wanted {
            self.report(wrong_parts(head, self.text, wanted, parts.len()));
            parts.resize_with(wanted, || Pattern { kind: PatternKind::Wildcard, span: head });
        }
        Ok(PatternKind::Build(builder, parts))
    }

    /// Of the constructors among the parts, only `Pair` needs no parentheses.
    fn pattern_parts(&mut self, mut atoms: VecDeque<Node>) -> Built<Vec<Pattern>> {
        let mut parts = Vec::new();
        while let Some(atom) = atoms.pop_front() {
            let head = self.first_token(&atom);
            let TokenKind::Constructor(builder) = head.kind else {
                parts.push(self.pattern_atom(atom)?);
                continue;
            };
            let is_simple = |atom: &&Node| !matches!(self.first_token(atom).kind, TokenKind::Constructor(_));
            let count = atoms.iter().take(builder.arity()).take_while(is_simple).count();
            let own: VecDeque<_> = atoms.drain(..count).collect();
            let span = own.back().map_or(head.span, |last| head.span.to(self.span(last)));
            if builder != Builder::Pair && count == builder.arity() {
                let report = super::applications::bare_constructor(builder, head.span);
                self.report(report.fix("Add parentheses", surround(span, "(", ")")));
            }
            parts.push(Pattern { kind: self.built_pattern(builder, head.span, own)?, span });
        }
        Ok(parts)
    }

    fn is_list_pattern(&self, atom: &Node) -> bool {
        self.first_token(atom).kind == TokenKind::Name(Word::ListOf)
    }

    fn pattern_atom(&mut self, node: Node) -> Built<Pattern> {
        let (span, first, at) = (self.span(&node), self.first_token(&node), node.as_span().start());
        let kind = match (first.kind, Children::of(node).next()) {
            (TokenKind::Name(_), None) => return Ok(self.variable(span)),
            (TokenKind::Name(_), Some(group)) => match self.patterns(group)? {
                parts if parts.is_empty() => PatternKind::Literal(Literal::Nil),
                parts => PatternKind::Build(Builder::List, parts),
            },
            (TokenKind::OpenBrace, Some(record)) => self.record_pattern(Children::of(record))?,
            (_, Some(group)) => return self.grouped(group),
            (TokenKind::Hole, None) => PatternKind::Wildcard,
            (MINUS, None) => (self.number(self.tokens[at + 1].span))
                .map_or(PatternKind::Wildcard, |number| PatternKind::Literal(Literal::Int(-number))),
            (kind, None) if kind.is_literal() => {
                self.literal(first).map_or(PatternKind::Wildcard, PatternKind::Literal)
            }
            (_, None) => return Err(Halt::Misshapen),
        };
        Ok(Pattern { kind, span })
    }

    fn variable(&mut self, span: Span) -> Pattern {
        let kind = match span.of(self.text) {
            "_" => PatternKind::Wildcard,
            _ => PatternKind::Name(self.output.name(self.text, span)),
        };
        Pattern { kind, span }
    }

    fn patterns(&mut self, group: Node) -> Built<Vec<Pattern>> {
        Children::of(group).map(|part| self.pattern(part)).collect()
    }

    fn grouped(&mut self, group: Node) -> Built<Pattern> {
        let span = self.span(&group);
        Ok(match <[Pattern; 1]>::try_from(self.patterns(group)?) {
            Ok([only]) => only,
            Err(parts) if parts.is_empty() => Pattern { kind: PatternKind::Literal(Literal::Unit), span },
            Err(parts) => Pattern { kind: PatternKind::Build(Builder::Tuple, parts), span },
        })
    }

    fn record_pattern(&mut self, mut children: Children) -> Built<PatternKind> {
        let mut fields = Vec::new();
        while let Some(field) = children.next() {
            let name = self.name(&field);
            fields.push((name, children.next_if(Rule::pattern).map(|part| self.pattern(part)).transpose()?));
        }
        Ok(PatternKind::Record(fields))
    }
}

fn wrong_parts(head: Span, text: &str, wanted: usize, given: usize) -> Report {
    let word = crate::diagnostic::shorten(head.of(text), 30);
    let (count, example) = match wanted {
        0 => ("no pattern", ""),
        1 => ("one pattern", " x"),
        _ if word == "Cons" => ("two patterns", " x rest"),
        _ => ("two patterns", " x y"),
    };
    Report::new(Code::CaseArms, head, format!("`{word}` takes {count}, but is given {given}"))
        .help(format!("write {word}{example}"))
}
