//! Select-and-merge choreographies, as ours.

use crate::diagnostic::Diagnostic;
use crate::translate::{self, Translated};

/// The outcome of translating a text.
pub struct Translation {
    input: String,
    translated: Translated,
}

/// Translates a choreography that has `select[p][q] Label;`, and in whose arms anyone may act so long as they merge.
///
/// ```
/// let translation = helambda::translate(
///     "if True@p then select[p][q] Ask; com[q][p] 1 else select[p][q] Skip; 0@p",
/// );
/// assert_eq!(translation.source().map(str::trim), Some("if[p -> q] True@p then com[q][p] 1 else 0@p"));
/// ```
pub fn translate(source: &str) -> Translation {
    Translation { input: source.to_owned(), translated: translate::translate(source) }
}

impl Translation {
    /// A program that [`check`](crate::check) accepts, unless the input has errors.
    pub fn source(&self) -> Option<&str> {
        self.translated.source.as_deref()
    }

    /// Of the input: errors in source order, then warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.translated.diagnostics
    }

    /// Each party of the input with its merged program, written with `choose` and `offer`, in column order.
    ///
    /// # Errors
    /// The first error of the input, or that these programs would be too large.
    pub fn projections(&self) -> Result<Vec<(String, String)>, Box<Diagnostic>> {
        translate::projections(&self.input)
    }
}
