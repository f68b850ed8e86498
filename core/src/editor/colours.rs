//! What each word is, for colouring.

use std::ops::Range;

use super::index::{Index, Symbol};
use crate::resolve::{Item, Meaning};
use crate::syntax::{TokenKind, Word, tokens};
use crate::text::Source;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Comment,
    Keyword,
    Operator,
    Number,
    Text,
    Party,
    Type,
    TypeVariable,
    Constructor,
    Field,
    Function,
    Variable,
}

/// In source order. Punctuation has no role, and none spans two lines.
pub fn colours(source: &Source, index: &Index) -> Vec<(Range<usize>, Role)> {
    let coloured = tokens(&source.clean).filter_map(|token| {
        let range = source.range(token.span);
        let role = match token.kind {
            TokenKind::Name(word) => match index.at(range.start).filter(|mention| mention.range == range) {
                Some(mention) => role(&mention.symbol),
                None => unbound_role(word)?,
            },
            TokenKind::Comment => Role::Comment,
            TokenKind::Keyword(_) => Role::Keyword,
            TokenKind::Operator(_) | TokenKind::Not => Role::Operator,
            TokenKind::Number => Role::Number,
            TokenKind::Text | TokenKind::BadText => Role::Text,
            TokenKind::True | TokenKind::False | TokenKind::Nil | TokenKind::Constructor(_) => {
                Role::Constructor
            }
            _ => return None,
        };
        Some((range, role))
    });
    coloured.collect()
}

fn role(symbol: &Symbol) -> Role {
    match symbol {
        _ if symbol.is_type() => Role::Type,
        Symbol::Field(_) => Role::Field,
        Symbol::InGroup(..) => Role::Party,
        Symbol::Unknown => Role::Variable,
        Symbol::Named(meaning) | Symbol::Inside(_, meaning, _) => match meaning {
            Meaning::Party(_) | Meaning::Group(_) | Meaning::Bracket(_) | Meaning::Member(_) => Role::Party,
            Meaning::TypeVariable => Role::TypeVariable,
            Meaning::Constructor(..) => Role::Constructor,
            Meaning::Item(Item::Definition(_)) | Meaning::BuiltIn(_) => Role::Function,
            Meaning::Item(Item::Type(_)) => Role::Type,
            Meaning::Item(Item::Input(_)) | Meaning::Variable(_) | Meaning::Unknown => Role::Variable,
        },
    }
}

/// For a word that the grammar gives its meaning.
fn unbound_role(word: Word) -> Option<Role> {
    match word {
        Word::ListOf => Some(Role::Constructor),
        Word::ListType => Some(Role::Type),
        Word::Picker => Some(Role::Keyword),
        Word::Plain => None,
    }
}
