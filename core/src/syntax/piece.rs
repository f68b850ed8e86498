//! Cuts off the next piece of a program, and gives it to pest.
//!
//! A piece is a declaration, an outermost `let`, or the final expression. The scan that finds its end also
//! bounds its nesting, since in a browser pest has no stack guard. The scan keeps the constructs that are open
//! at each token, and need only be right up to the first syntax error, where pest stops.

use pest::Parser as _;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use super::token::Keyword::{Case, Else, Fn, For, If, In, Let, Of, Select, Then};
use super::token::{Token, TokenKind};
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
    open: Vec<Open>,
}

/// Where pest could go no further.
pub struct Failure {
    /// An index into the piece.
    pub at: usize,
    pub expected: Vec<Rule>,
}

/// The place at which nesting passed its limit.
pub struct TooDeep(pub Span);

#[derive(Clone, Copy, PartialEq)]
enum Open {
    Parenthesis,
    Bracket,
    /// The brackets after `if` or `case`.
    Branchers,
    /// A `let`, until its `;`.
    Binding,
    /// An `if`, until its `else`.
    Condition,
    /// A `case`, until its first `|` or the `;` between its arms.
    FirstArm,
    /// The arms of a `|` case, which end with whatever encloses them.
    Arms,
    /// A function body or last arm, which ends likewise, or at a `|`.
    Tail,
}

impl Piece {
    /// Takes the piece at the start of `tokens`, which end with `End`.
    pub fn cut(&mut self, tokens: impl Iterator<Item = Token>) -> Result<(), TooDeep> {
        self.tokens.clear();
        self.letters.clear();
        self.open.clear();
        let (mut previous, mut is_over) = (TokenKind::End, false);
        for token in tokens {
            self.tokens.push(token);
            self.letters.push(token.kind.letter());
            let is_misplaced = match token.kind {
                TokenKind::Keyword(Let) => previous.ends_operand() || previous == TokenKind::Keyword(In),
                kind => kind.starts_declaration() && self.tokens.len() > 1,
            };
            if is_over || is_misplaced {
                break;
            }
            let ends_branchers = token.kind.closes() && self.open.last() == Some(&Open::Branchers);
            is_over = self.pass(token.kind, previous);
            previous = if ends_branchers { TokenKind::Comma } else { token.kind };
            // A party list is flat, so it does not count while it is the innermost.
            let is_flat = matches!(self.open.last(), Some(Open::Bracket | Open::Branchers));
            if self.open.len() - usize::from(is_flat) > limits::NESTING {
                return Err(TooDeep(token.span));
            }
        }
        Ok(())
    }

    /// Opens and closes what a token does, and says whether it is a `;` that nothing can follow in this piece.
    fn pass(&mut self, kind: TokenKind, previous: TokenKind) -> bool {
        use TokenKind::{Bar, Close, CloseBrace, CloseBracket, Comma, Keyword, OpenBrace, OpenBracket, Semicolon};
        let open = &mut self.open;
        if matches!(kind, Close | CloseBrace | Comma | Semicolon | Bar | Keyword(Then | Else | Of)) {
            while open.pop_if(|last| *last == Open::Tail || (*last == Open::Arms && kind != Bar)).is_some() {}
        }
        match (kind, open.last_mut()) {
            _ if kind.is_parenthesis() => open.push(Open::Parenthesis),
            (OpenBracket | OpenBrace, _) if matches!(previous, Keyword(If | Case)) => open.push(Open::Branchers),
            (OpenBracket | OpenBrace, _) => open.push(Open::Bracket),
            (Keyword(Let | Select), _) => open.push(Open::Binding),
            (Keyword(If), _) => open.push(Open::Condition),
            (Keyword(Case), _) => open.push(Open::FirstArm),
            (Keyword(Fn | For), _) if !previous.is_parenthesis() => open.push(Open::Tail),
            (Bar, Some(last @ Open::FirstArm)) => *last = Open::Arms,
            (Keyword(Else), Some(last @ Open::Condition)) | (Semicolon, Some(last @ Open::FirstArm)) => {
                *last = Open::Tail;
            }
            (Close, Some(Open::Parenthesis))
            | (CloseBracket | CloseBrace, Some(Open::Bracket | Open::Branchers)) => _ = open.pop(),
            (Semicolon, Some(Open::Binding)) => {
                open.pop();
                return open.is_empty() && matches!(self.tokens[0].kind, Keyword(Let | Select));
            }
            (Semicolon, _) => return true,
            _ => {}
        }
        false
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
}
