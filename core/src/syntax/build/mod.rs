//! Builds the surface tree from pest's. A slip that the grammar lets through is reported here, and mended.

mod applications;
mod declarations;
mod expressions;
mod parties;
mod patterns;
mod types;

use std::rc::Rc;

pub use expressions::{Statement, block};
use pest::iterators::{Pair, Pairs};
use rustc_hash::FxHashSet;

use super::lexer;
use super::piece::{Rule, TooDeep};
use super::token::{Token, TokenKind};
use super::tree::{Expr, ExprKind, Literal, Name, NameId};
use crate::diagnostic::{Code, Report, shorten};
use crate::limits::{self, Limit};
use crate::text::Span;

pub type Node<'p> = Pair<'p, Rule>;

/// Why no tree can be built.
pub enum Halt {
    TooLong,
    TooDeep(Span),
    /// pest's tree has a shape that the grammar rules out.
    Misshapen,
}

pub type Built<T> = Result<T, Halt>;

/// What lasts from one piece to the next.
#[derive(Default)]
pub struct Output {
    pub reports: Vec<Report>,
    pub name_count: u32,
    spellings: FxHashSet<Rc<str>>,
}

pub struct Build<'a> {
    text: &'a str,
    tokens: &'a [Token],
    output: &'a mut Output,
    /// Expressions that wait for the one around them, each with its first token. The earliest is on top.
    ready: Vec<(usize, Expr)>,
}

/// The children of a node, less the punctuation.
struct Children<'p> {
    next: Option<Node<'p>>,
    rest: Pairs<'p, Rule>,
}

impl<'a> Build<'a> {
    pub fn new(text: &'a str, tokens: &'a [Token], output: &'a mut Output, piece: &Node) -> Built<Self> {
        let mut build = Self { text, tokens, output, ready: Vec::new() };
        build.prepare(piece)?;
        Ok(build)
    }

    fn first_token(&self, node: &Node) -> Token {
        self.tokens[node.as_span().start()]
    }

    fn span(&self, node: &Node) -> Span {
        let range = node.as_span();
        self.tokens[range.start()].span.to(self.tokens[range.end() - 1].span)
    }

    fn name(&mut self, node: &Node) -> Name {
        self.output.name(self.text, self.first_token(node).span)
    }

    fn report(&mut self, report: Report) {
        self.output.reports.push(report);
    }

    /// A size or a position. One that does not fit is `u32::MAX`.
    fn count(&mut self, node: &Node) -> u32 {
        self.number(self.first_token(node).span).map_or(1, |number| number.try_into().unwrap_or(u32::MAX))
    }

    fn number(&mut self, span: Span) -> Option<i128> {
        let spelling = span.of(self.text);
        let number = lexer::number(spelling);
        if number.is_none() {
            let message = format!("`{}` is not a number", shorten(spelling, 30));
            let help = "numbers look like 42, 1_000 or 0xff, and a name cannot start with a digit";
            self.report(Report::new(Code::Syntax, span, message).help(help));
        }
        number
    }

    /// `None` for a number that is misspelt.
    fn literal(&mut self, token: Token) -> Option<Literal> {
        Some(match token.kind {
            TokenKind::Number => Literal::Int(self.number(token.span)?),
            TokenKind::Text => Literal::Text(self.unescape(token.span).into()),
            TokenKind::Nil => Literal::Nil,
            kind => Literal::Bool(kind == TokenKind::True),
        })
    }

    /// The text between a string's quotes, whichever they are.
    fn unescape(&mut self, span: Span) -> String {
        let mut characters = span.of(self.text).char_indices();
        characters.next();
        characters.next_back();
        let (mut text, mut unknown) = (String::new(), None);
        while let Some((at, character)) = characters.next() {
            let escaped =
                if character == '\\' { characters.next().map(|(_, escaped)| escaped) } else { None };
            text.push(match escaped {
                None => character,
                Some('n') => '\n',
                Some('t') => '\t',
                Some(plain @ ('"' | '\\')) => plain,
                Some(other) => {
                    let start = span.start as usize + at;
                    unknown.get_or_insert(Span::new(start, start + 1 + other.len_utf8()));
                    other
                }
            });
        }
        if let Some(escape) = unknown {
            let message = format!("`{}` means nothing in a string", escape.of(self.text));
            self.report(
                Report::new(Code::Syntax, escape, message).help(r#"the escapes are \" \\ \n and \t"#),
            );
        }
        text
    }
}

impl Output {
    pub fn name(&mut self, text: &str, span: Span) -> Name {
        let spelling = span.of(text);
        let text = self.spellings.get(spelling).cloned().unwrap_or_else(|| {
            let text = Rc::<str>::from(spelling);
            self.spellings.insert(text.clone());
            text
        });
        self.name_count += 1;
        Name { text, span, id: NameId(self.name_count - 1) }
    }

    pub fn hole(&mut self, text: &str, span: Span) -> Expr {
        let kind = ExprKind::Hole(self.parties_within(text, span));
        Expr { kind, span, outer: span, is_bare_argument: false, height: 0 }
    }
}

impl<'p> Children<'p> {
    fn of(node: Node<'p>) -> Self {
        let mut children = Self { next: None, rest: node.into_inner() };
        children.next();
        children
    }

    /// A child that the grammar guarantees.
    fn sure(&mut self) -> Built<Node<'p>> {
        self.next().ok_or(Halt::Misshapen)
    }

    fn peek(&self) -> Option<Rule> {
        self.next.as_ref().map(Node::as_rule)
    }

    fn next_if(&mut self, rule: Rule) -> Option<Node<'p>> {
        if self.peek() == Some(rule) { self.next() } else { None }
    }
}

impl<'p> Iterator for Children<'p> {
    type Item = Node<'p>;

    fn next(&mut self) -> Option<Node<'p>> {
        std::mem::replace(&mut self.next, self.rest.find(|node| !is_punctuation(node.as_rule())))
    }
}

impl From<TooDeep> for Halt {
    fn from(TooDeep(span): TooDeep) -> Self {
        Self::TooDeep(span)
    }
}

impl Halt {
    pub fn report(self) -> Report {
        match self {
            Self::TooLong => Report::past_limit(Limit::SourceSize, Span::default(), "this is"),
            Self::TooDeep(span) => Report::past_limit(Limit::Nesting, span, "this is"),
            Self::Misshapen => {
                Report::internal(Span::default(), "the parse tree does not follow the grammar")
            }
        }
    }
}

/// Refuses a tree before it is tall enough for a walk over it to overflow the stack.
fn within_nesting(height: usize, span: Span) -> Built<usize> {
    if height > limits::NESTING { Err(Halt::TooDeep(span)) } else { Ok(height) }
}

fn is_punctuation(rule: Rule) -> bool {
    use Rule::*;
    matches!(rule, bar | close | close_brace | close_bracket | colon | comma | dot | equals | fat_arrow)
        || matches!(rule, kw_of | kw_with | open_bracket | semi | unsigned)
}
