//! Terms and values as text.
//!
//! `readable` projects the typed tree to a party. `reader` turns a machine's state into the paper's term, and `distil`
//! drops from that what only passes ⊥ around. Both give a `Shown`, which `layout` fits to a width.

mod distil;
mod layout;
mod lines;
mod mermaid;
mod read_terms;
mod read_values;
mod readable;
mod reader;
mod sets;
mod shown;
mod statements;
pub mod story;
mod values;

pub use lines::{Lines, Mark, Position, Style, Token};
pub use mermaid::mermaid;
pub use readable::{Naming, Projection, Projections};
pub use reader::{Reader, View};
pub use shown::Role;
pub use values::readable;

pub use crate::types::Guide;
pub use crate::value::text::canonical;

pub use crate::limits::grouped;

/// `1 step`, `2 steps`
pub fn counted(number: impl Into<u128>, singular: &str, plural: &str) -> String {
    let number = number.into();
    format!("{} {}", grouped(number), if number == 1 { singular } else { plural })
}
