//! Cuts off the next piece of a program, and gives it to pest.
//!
//! A piece is a declaration, an outermost `let`, or the final expression. The scan that finds its end also
//! bounds its nesting, since in a browser pest has no stack guard.

use pest::Parser as _;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use super::nesting::Nesting;
use super::token::{Keyword, Token, TokenKind};
use crate::limits;
use crate::text::Span;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/grammar.pest"]
struct Grammar;

#[derive(Default)]
pub struct Piece {
    /// Up to the token after the piece, or after the first sure error.
    pub tokens: Vec<Token>,
    letters: String,
}

/// Where pest could go no further.
pub struct Failure {
    /// An index into the piece.
    pub at: usize,
    /// Empty if pest's own guard found the thread's stack too small.
    pub expected: Vec<Rule>,
}

/// The place at which nesting passed its limit.
pub struct TooDeep(pub Span);

impl Piece {
    /// Takes the piece at the start of `tokens`, which end with `End`.
    pub fn cut(&mut self, tokens: impl Iterator<Item = Token>) -> Result<(), TooDeep> {
        self.tokens.clear();
        self.letters.clear();
        let (mut nesting, mut is_over) = (Nesting::default(), false);
        for token in tokens {
            self.tokens.push(token);
            self.letters.push(token.kind.letter());
            if is_over || (self.tokens.len() > 1 && nesting.rules_out(token.kind)) {
                break;
            }
            let is_inside = nesting.pass(token.kind);
            let is_statement =
                matches!(self.tokens[0].kind, TokenKind::Keyword(Keyword::Let | Keyword::Select));
            is_over =
                token.kind == TokenKind::Semicolon && (!is_inside || (is_statement && nesting.depth() == 0));
            if nesting.depth() > limits::NESTING {
                return Err(TooDeep(token.span));
            }
        }
        Ok(())
    }

    /// The node for the piece. Its positions are indices into `tokens`.
    pub fn parse(&self, rule: Rule) -> Result<Pair<'_, Rule>, Failure> {
        match Grammar::parse(rule, &self.letters) {
            Ok(mut nodes) => nodes.next().ok_or(Failure { at: 0, expected: Vec::new() }),
            Err(error) => {
                let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
                let expected = match error.variant {
                    ErrorVariant::ParsingError { positives, .. } => positives,
                    ErrorVariant::CustomError { .. } => Vec::new(),
                };
                Err(Failure { at: at.min(self.tokens.len().saturating_sub(1)), expected })
            }
        }
    }
}

impl Failure {
    pub fn expects(&self, rule: Rule) -> bool {
        self.expected.contains(&rule)
    }

    /// Whether an expression had to start here, and not merely could.
    pub fn needs_expression(&self) -> bool {
        self.expects(Rule::expr) || self.expects(Rule::prefix) || self.expects(Rule::more)
    }
}
