//! Values as people read them.

use crate::types::{Guide, Types};
use crate::value::{Value, text};

/// Cut to `limit` characters.
pub fn readable(value: &Value, types: &Types, guide: Guide, limit: usize) -> String {
    text::written(value, (guide, types), limit)
}
