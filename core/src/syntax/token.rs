//! Tokens, and the letters by which `grammar.pest` knows them.

use super::tree::Builder;
use crate::operators::BinaryOp;
use crate::text::Span;

/// A token that a repair made up has the span of what it stands in for, which may be empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name(Word),
    Number,
    Text,
    True,
    False,
    Nil,
    /// `Inl`, `Inr`, `Pair` or `Cons`
    Constructor(Builder),
    Keyword(Keyword),
    Operator(BinaryOp),
    Not,
    Open,
    /// A `(` that touches the token before it.
    TightOpen,
    Close,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Comma,
    Semicolon,
    Colon,
    Equals,
    Dot,
    /// A `.` that touches the token before it and a name after it.
    TightDot,
    DotDot,
    At,
    Bar,
    Arrow,
    FatArrow,
    Comment,
    /// `/* … */`, `(* … *)` or `{- … -}`
    ForeignComment,
    /// A string that is not closed, or has the wrong quotes.
    BadText,
    /// Anything else that is no part of the language.
    Stray,
    /// What a repair puts for text that cannot be read.
    Hole,
    End,
}

/// Names that mean more in some places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Plain,
    /// `list`, touching a `(`
    ListOf,
    /// `List`
    ListType,
    /// `first`, `next` or `previous`
    Picker,
}

/// `For`, `In`, `With` and `Select` are not reserved: `context` finds where they are keywords.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Case,
    Com,
    Def,
    Else,
    Fn,
    For,
    Fst,
    If,
    In,
    Input,
    Let,
    Lookup,
    Of,
    Parties,
    Select,
    Snd,
    Then,
    Type,
    With,
}

pub const MINUS: TokenKind = TokenKind::Operator(BinaryOp::Subtract);

impl Token {
    pub fn touches(self, next: Self) -> bool {
        self.span.end == next.span.start
    }
}

impl TokenKind {
    /// What a word is before its context is known.
    pub(super) fn of_word(word: &str) -> Self {
        Self::Keyword(match word {
            "case" => Keyword::Case,
            "com" => Keyword::Com,
            "def" => Keyword::Def,
            "else" => Keyword::Else,
            "fn" => Keyword::Fn,
            "fst" => Keyword::Fst,
            "if" => Keyword::If,
            "input" => Keyword::Input,
            "let" => Keyword::Let,
            "lookup" => Keyword::Lookup,
            "of" => Keyword::Of,
            "parties" => Keyword::Parties,
            "snd" => Keyword::Snd,
            "then" => Keyword::Then,
            "type" => Keyword::Type,
            "True" => return Self::True,
            "False" => return Self::False,
            "Nil" => return Self::Nil,
            "Inl" => return Self::Constructor(Builder::Inl),
            "Inr" => return Self::Constructor(Builder::Inr),
            "Pair" => return Self::Constructor(Builder::Pair),
            "Cons" => return Self::Constructor(Builder::Cons),
            "List" => return Self::Name(Word::ListType),
            "first" | "next" | "previous" => return Self::Name(Word::Picker),
            _ => return Self::Name(Word::Plain),
        })
    }

    /// The other half of this table ends `grammar.pest`.
    pub(super) fn letter(self) -> char {
        match self {
            Self::Name(Word::Plain) => 'a',
            Self::Name(Word::Picker) => 'b',
            Self::Name(Word::ListType) => 'c',
            Self::Name(Word::ListOf) => 'd',
            Self::Number => '0',
            Self::Text => '1',
            Self::True | Self::False | Self::Nil => '2',
            Self::Constructor(_) => 'k',
            Self::Keyword(keyword) => keyword.letter(),
            Self::Operator(BinaryOp::Subtract) => '-',
            Self::Operator(BinaryOp::Add) => '+',
            Self::Operator(BinaryOp::Multiply) => '*',
            Self::Operator(_) => '/',
            Self::Not => '!',
            Self::Open => '(',
            Self::TightOpen => '<',
            Self::Close => ')',
            Self::OpenBracket => '[',
            Self::CloseBracket => ']',
            Self::OpenBrace => '{',
            Self::CloseBrace => '}',
            Self::Comma => ',',
            Self::Semicolon => ';',
            Self::Colon => ':',
            Self::Equals => '=',
            Self::Dot => '.',
            Self::TightDot => '\'',
            Self::DotDot => '_',
            Self::At => '@',
            Self::Bar => '|',
            Self::Arrow => '~',
            Self::FatArrow => '>',
            Self::Comment | Self::ForeignComment | Self::BadText | Self::Stray => '#',
            Self::Hole => '?',
            Self::End => '$',
        }
    }

    pub fn is_name(self) -> bool {
        matches!(self, Self::Name(_))
    }

    pub fn is_literal(self) -> bool {
        matches!(self, Self::Number | Self::Text | Self::True | Self::False | Self::Nil)
    }

    pub fn is_parenthesis(self) -> bool {
        matches!(self, Self::Open | Self::TightOpen)
    }

    pub fn is_dot(self) -> bool {
        matches!(self, Self::Dot | Self::TightDot)
    }

    pub fn opens(self) -> bool {
        matches!(self, Self::Open | Self::TightOpen | Self::OpenBracket | Self::OpenBrace)
    }

    pub fn closes(self) -> bool {
        matches!(self, Self::Close | Self::CloseBracket | Self::CloseBrace)
    }

    pub fn ends_operand(self) -> bool {
        self.is_name() || self.is_literal() || self.closes() || matches!(self, Self::Hole | Self::BadText)
    }

    pub fn starts_atom(self) -> bool {
        let is_callee =
            matches!(self, Self::Keyword(Keyword::Com | Keyword::Fst | Keyword::Snd | Keyword::Lookup));
        let is_group = self.is_parenthesis() || self == Self::OpenBrace;
        is_callee || is_group || self.is_name() || self.is_literal() || matches!(self, Self::Constructor(_))
    }

    /// Whether it starts a form that extends as far right as it can, and so cannot be an operand.
    pub fn starts_open_form(self) -> bool {
        use Keyword::{Case, Fn, For, If, Let, Select};
        matches!(self, Self::Keyword(Case | Fn | For | If | Let | Select))
    }

    /// Whether it ends whatever expression is before it.
    pub fn ends_expression(self) -> bool {
        use Keyword::{Else, Of, Then};
        self.closes()
            || matches!(self, Self::Comma | Self::Semicolon | Self::Bar | Self::Keyword(Then | Else | Of))
    }

    pub fn starts_declaration(self) -> bool {
        matches!(self, Self::Keyword(Keyword::Def | Keyword::Input | Keyword::Parties | Keyword::Type))
    }
}

impl Keyword {
    fn letter(self) -> char {
        match self {
            Self::Case => 'C',
            Self::Com => 'M',
            Self::Def => 'D',
            Self::Else => 'E',
            Self::Fn => 'F',
            Self::For => 'R',
            Self::Fst | Self::Snd => 'H',
            Self::If => 'I',
            Self::In => 'N',
            Self::Input => 'U',
            Self::Let => 'L',
            Self::Lookup => 'K',
            Self::Of => 'O',
            Self::Parties => 'P',
            Self::Select => 'S',
            Self::Then => 'T',
            Self::Type => 'Y',
            Self::With => 'W',
        }
    }
}
