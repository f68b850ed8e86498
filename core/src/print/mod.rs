//! Terms and values as text.
//!
//! `reader` turns a machine's state into the paper's term, `distil` puts the sugar back and drops what
//! does nothing at a party, and `layout` fits the result to a width.

mod distil;
mod layout;
mod mermaid;
mod read_terms;
mod read_values;
mod reader;
mod shown;
pub mod story;
mod values;

pub use distil::skip_bookkeeping;
pub use layout::{Lines, Style, Token};
pub use mermaid::mermaid;
pub use reader::{Reader, View};
pub use values::readable;

pub use crate::types::Guide;
pub use crate::value::text::canonical;

pub use crate::limits::grouped;

/// `1 step`, `2 steps`
pub fn counted(number: impl Into<u128>, singular: &str, plural: &str) -> String {
    let number = number.into();
    format!("{} {}", grouped(number), if number == 1 { singular } else { plural })
}
