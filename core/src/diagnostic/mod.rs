//! Errors and warnings: as each phase writes them (`Report`), and as callers see them.
//!
//! The words are beside the code that finds the fault. They speak of the protocol first and the rule last.

mod code;
mod report;

use std::ops::Range;

pub(crate) use code::Code;
pub(crate) use report::{Edits, Remedy, Report, quoted, shorten, surround};
use serde::Serialize;

/// An error or warning. Ranges count bytes of the source; lines and columns count characters, from 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    pub severity: Severity,
    /// Stable from release to release, unlike the words.
    pub code: &'static str,
    pub message: String,
    pub line: usize,
    pub column: usize,
    pub help: Option<String>,
    /// The typing or evaluation rule at stake.
    pub rule: Option<&'static str>,
    /// The places involved, starting with the one that `line` and `column` give.
    pub labels: Vec<Label>,
    /// Alternative mends, best first.
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Label {
    pub range: Range<usize>,
    pub message: String,
}

/// A mechanical mend.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Fix {
    pub title: String,
    /// In source order, without overlaps.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Edit {
    pub range: Range<usize>,
    pub replacement: String,
}

impl Diagnostic {
    /// The message and its help, for where there is no source to show.
    pub(crate) fn in_one_line(&self) -> String {
        self.help.iter().fold(self.message.clone(), |message, help| format!("{message}; {help}"))
    }
}

impl Fix {
    /// The source that this fix was made for, mended.
    #[must_use]
    pub fn apply(&self, source: &str) -> String {
        let (mut mended, mut copied) = (String::new(), 0);
        for edit in &self.edits {
            mended += source.get(copied..edit.range.start).unwrap_or("");
            mended += &edit.replacement;
            copied = edit.range.end;
        }
        mended + source.get(copied..).unwrap_or("")
    }
}
