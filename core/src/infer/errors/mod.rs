//! The words for faults of type and location. An error speaks of the protocol first and the rule last.

mod calls;
mod choice;
mod data;
mod location;
mod relocation;
mod sets;
mod shapes;

pub use choice::{Choice, missing_arm, refutable, stray_arm, unreachable_arm};
pub use data::{bad_input, integer_range, located_default, range_of_numbers};
pub use sets::{Single, no_index};
pub use shapes::{constructor_rule, lookup_needs_type, no_such_element, unjoinable};

use crate::text::Span;

/// What expects something of an expression, and where that is written.
#[derive(Clone, Copy)]
pub enum Place {
    Argument(Span),
    /// The argument of `fst` or `snd`, and of `lookup`.
    Half(Span),
    Lookup(Span),
    Annotation(Span),
    Result(Span),
    Narrowing(Span),
    /// The first element of its list.
    Element(Span),
    /// A constructor, or the name of a record's field.
    Field(Span),
    /// The operator, and the other operand if that decides the type.
    Operand(&'static str, Option<Span>),
    Guard,
}

/// Why something must be data.
#[derive(Clone, Copy)]
pub enum Role<'n> {
    Sent,
    Guard,
    Operand,
    Narrowed,
    Input,
    Record,
    /// Of this constructor.
    Part(&'n str),
}

impl Place {
    fn span(self) -> Option<Span> {
        match self {
            Self::Argument(span) | Self::Half(span) | Self::Lookup(span) | Self::Annotation(span) => {
                Some(span)
            }
            Self::Result(span) | Self::Narrowing(span) | Self::Element(span) | Self::Field(span) => {
                Some(span)
            }
            Self::Operand(_, other) => other,
            Self::Guard => None,
        }
    }

    fn rule(self) -> &'static str {
        match self {
            Self::Argument(_)
            | Self::Half(_)
            | Self::Lookup(_)
            | Self::Annotation(_)
            | Self::Narrowing(_) => "TApp",
            Self::Result(_) => "TDef",
            Self::Element(_) => "TCons",
            Self::Field(_) => "TData",
            Self::Operand(..) => "TOp",
            Self::Guard => "TCase",
        }
    }

    fn subject(self, text: &str) -> String {
        match self {
            Self::Argument(span) | Self::Half(span) | Self::Lookup(span) | Self::Field(span) => {
                let is_name = !span.of(text).contains(':');
                if is_name {
                    crate::diagnostic::quoted(span.of(text), "the function")
                } else {
                    "the function".to_owned()
                }
            }
            Self::Annotation(_) | Self::Narrowing(_) => "the annotation".to_owned(),
            Self::Result(_) => "the result type".to_owned(),
            Self::Element(_) => "the list".to_owned(),
            Self::Operand(symbol, _) => format!("`{symbol}`"),
            Self::Guard => "the choice".to_owned(),
        }
    }
}

/// `no arguments`, `one argument`, `3 arguments`
fn several(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("one {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
