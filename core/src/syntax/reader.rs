//! Reads a program a piece at a time, and repairs each piece until it parses.

use super::build::{self, Build, Built, Halt, Output, Statement};
use super::layout::{has_break, indentation};
use super::piece::{Failure, Piece, Rule};
use super::recover::{self, Recovery, Scene};
use super::token::{Keyword, Token, TokenKind, Word};
use super::tree::{Declaration, Expr, Module};
use super::{Parsed, context, foreign};
use crate::diagnostic::{Code, Report};
use crate::limits;
use crate::text::Span;

pub struct Reader<'s> {
    text: &'s str,
    tokens: Vec<Token>,
    /// The first token of the next piece.
    at: usize,
    declarations: Vec<Declaration>,
    statements: Vec<Statement>,
    output: Output,
    /// One for each piece that has been read.
    marks: Vec<Mark>,
    recovery: Recovery,
}

/// How things stood before a piece.
#[derive(Clone, Copy)]
struct Mark {
    at: usize,
    declarations: usize,
    statements: usize,
    reports: usize,
}

impl<'s> Reader<'s> {
    pub fn new(text: &'s str) -> Built<Self> {
        if text.len() > limits::SOURCE_BYTES {
            return Err(Halt::TooLong);
        }
        let (mut tokens, _) = super::split(text);
        let mut output = Output::default();
        foreign::remove_comments(text, &mut tokens, &mut output.reports);
        context::find_keywords(text, &mut tokens);
        foreign::mark_words(text, &mut tokens, &mut output.reports);
        let (declarations, statements, marks) = Default::default();
        let recovery = Recovery::new(tokens.len());
        Ok(Self { text, tokens, at: 0, declarations, statements, output, marks, recovery })
    }

    pub fn module(mut self) -> Built<Parsed> {
        let mut piece = Piece::default();
        loop {
            piece.cut(self.tokens[self.at..].iter().copied())?;
            let node = match piece.parse(Rule::piece) {
                Ok(node) => node,
                Err(Failure { at, expected }) if expected.is_empty() => {
                    return Err(Halt::TooDeep(piece.tokens[at].span));
                }
                Err(failure) => match self.recover(failure) {
                    Some(unread) => return self.finish(unread),
                    None => continue,
                },
            };
            let end = self.at + node.as_span().end();
            self.marks.push(self.mark());
            let mut build = Build::new(self.text, &piece.tokens, &mut self.output, &node)?;
            match node.as_rule() {
                Rule::expr => {
                    let result = build.expr(node)?;
                    return self.finish(result);
                }
                Rule::binding | Rule::selection => self.statements.push(build.statement(node)?),
                _ => {
                    self.declarations.push(build.declaration(node)?);
                    self.check_order();
                }
            }
            self.at = end;
        }
    }

    pub fn value(mut self) -> Built<Parsed> {
        // A value binds nothing, so a word such as `in` may be one of the program's fields or constructors.
        let words = self
            .tokens
            .iter_mut()
            .filter(|token| token.span.of(self.text).starts_with(|c: char| c.is_ascii_alphabetic()));
        words
            .filter(|word| word.kind == TokenKind::Stray)
            .for_each(|word| word.kind = TokenKind::Name(Word::Plain));
        let mut piece = Piece::default();
        piece.cut(self.tokens.iter().copied())?;
        let value = match piece.parse(Rule::lone_value) {
            Ok(node) => Build::new(self.text, &piece.tokens, &mut self.output, &node)?.expr(node)?,
            Err(failure) => {
                self.recovery.explain(&Scene { text: self.text, tokens: &self.tokens, failure });
                self.output.hole(self.text, Span::default())
            }
        };
        self.finish(value)
    }

    fn mark(&self) -> Mark {
        let (declarations, statements) = (self.declarations.len(), self.statements.len());
        Mark { at: self.at, declarations, statements, reports: self.output.reports.len() }
    }

    /// For the declaration at `at`. After a slip, the `let`s before it may be the rest of a broken definition.
    fn check_order(&mut self) {
        let [.., previous, _] = self.marks[..] else { return };
        let is_excused = self.recovery.has_slip_since(self.tokens[previous.at].span);
        if self.statements.len() > previous.statements && !is_excused {
            let keyword = self.tokens[self.at].span;
            let message = format!("expected an expression, but found `{}`", keyword.of(self.text));
            self.output
                .reports
                .push(Report::new(Code::Syntax, keyword, message).help(recover::DECLARATIONS_FIRST));
        }
    }

    /// Changes the tokens, or skips some. Gives a `Hole` for the rest of the program once that cannot be read.
    fn recover(&mut self, mut failure: Failure) -> Option<Expr> {
        if let Some(earlier) = self.culprit(&failure).filter(|_| self.recovery.has_budget()) {
            let mark = self.marks[earlier];
            failure.at += self.at - mark.at;
            self.at = mark.at;
            self.declarations.truncate(mark.declarations);
            self.statements.truncate(mark.statements);
            self.output.reports.truncate(mark.reports);
            self.marks.truncate(earlier);
        }
        let scene = Scene { text: self.text, tokens: &self.tokens[self.at..], failure };
        if self.recovery.is_exhausted() {
            return Some(self.output.hole(self.text, scene.span(0..scene.tokens.len())));
        }
        let repair = self.recovery.repair(&scene).unwrap_or_else(|| {
            let (repair, declarations) = recover::abandon(&scene, &mut self.output);
            self.declarations.extend(declarations);
            repair
        });
        repair.commit(&mut self.tokens, self.at);
        None
    }

    /// An earlier piece that seems to have ended too soon, leaving the rest of itself to fail.
    fn culprit(&self, failure: &Failure) -> Option<usize> {
        let rest = &self.tokens[self.at..];
        let pattern = context::pattern_length(rest);
        let is_arm =
            matches!(rest[failure.at].kind, TokenKind::FatArrow | TokenKind::Arrow) && failure.at == pattern;
        if is_arm || rest[0].kind == TokenKind::Bar {
            let (first, last) = (self.tokens[self.marks.last()?.at], self.tokens[self.at - 1]);
            let is_indented = indentation(self.text, rest[0].span) > indentation(self.text, first.span);
            let belongs =
                is_indented || rest[0].kind == TokenKind::Bar || !has_break(self.text, last, rest[0]);
            return belongs.then_some(self.marks.len() - 1);
        }
        if failure.expected != [Rule::end] {
            return None;
        }
        let starts = |mark: &Mark| self.tokens[mark.at];
        let definition = self.marks.iter().rposition(|mark| starts(mark).kind.starts_declaration())?;
        let keyword = starts(&self.marks[definition]);
        // The first `let` of the main expression is not indented, whatever follows it.
        let next = self.marks.get(definition + 1).map_or(rest[0], starts);
        let margin = indentation(self.text, keyword.span);
        let is_indented = [next, rest[0]].iter().all(|token| indentation(self.text, token.span) > margin);
        (keyword.kind == TokenKind::Keyword(Keyword::Def) && is_indented).then_some(definition)
    }

    fn finish(self, result: Expr) -> Built<Parsed> {
        let main = build::block(self.statements, result)?;
        let mut reports = self.output.reports;
        reports.extend(self.recovery.reports);
        reports.sort_by_key(|report| report.span.start);
        reports.truncate(limits::DIAGNOSTICS);
        if reports.is_empty() {
            reports.extend(foreign::double_minuses(self.text, &self.tokens).take(limits::DIAGNOSTICS / 2));
        }
        let (declarations, name_count) = (self.declarations, self.output.name_count);
        Ok(Parsed { module: Module { declarations, main, name_count }, reports })
    }
}
