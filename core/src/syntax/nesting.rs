//! The constructs that are open at each token, found without parsing.
//!
//! It need only be right up to the first syntax error, where pest stops.

use super::token::Keyword::{Case, Else, Fn, For, If, In, Let, Select};
use super::token::TokenKind::{self, *};

#[derive(Default)]
pub struct Nesting {
    open: Vec<Construct>,
    /// `None` at the start, and after the brackets of an `if` or `case`, which are no operand.
    previous: Option<TokenKind>,
}

#[derive(Clone, Copy, PartialEq)]
enum Construct {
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

impl Nesting {
    /// A party list is flat, so it does not count while it is the innermost.
    pub fn depth(&self) -> usize {
        self.open.len()
            - usize::from(matches!(self.open.last(), Some(Construct::Bracket | Construct::Branchers)))
    }

    /// Whether this token surely cannot come next within the same piece.
    pub fn rules_out(&self, kind: TokenKind) -> bool {
        match kind {
            Keyword(Let) => {
                self.previous.is_some_and(|last| last.ends_operand() || matches!(last, Keyword(In) | Stray))
            }
            _ => kind.starts_declaration(),
        }
    }

    /// Opens and closes what a token does. False if the token ends something that was not opened here.
    pub fn pass(&mut self, kind: TokenKind) -> bool {
        use Construct::*;
        let (open, previous) = (&mut self.open, self.previous.replace(kind));
        if kind.ends_expression() {
            while open.pop_if(|last| *last == Tail || (*last == Arms && kind != Bar)).is_some() {}
        }
        match (kind, open.last_mut()) {
            (Open | TightOpen, _) => open.push(Parenthesis),
            (OpenBracket | OpenBrace, _) if matches!(previous, Some(Keyword(If | Case))) => {
                open.push(Branchers)
            }
            (OpenBracket | OpenBrace, _) => open.push(Bracket),
            (Keyword(Let | Select), _) => open.push(Binding),
            (Keyword(If), _) => open.push(Condition),
            (Keyword(Case), _) => open.push(FirstArm),
            (Keyword(Fn | For), _) if !previous.is_some_and(TokenKind::is_parenthesis) => open.push(Tail),
            (Bar, Some(last @ FirstArm)) => *last = Arms,
            (Keyword(Else), Some(last @ Condition)) | (Semicolon, Some(last @ FirstArm)) => *last = Tail,
            (CloseBracket | CloseBrace, Some(Branchers)) => {
                open.pop();
                self.previous = None;
            }
            (Close, Some(Parenthesis))
            | (CloseBracket | CloseBrace, Some(Bracket))
            | (Semicolon, Some(Binding)) => {
                open.pop();
            }
            (Semicolon | Close | CloseBracket | CloseBrace, _) => return false,
            (_, last) => return last.is_some() || !kind.ends_expression(),
        }
        true
    }
}
