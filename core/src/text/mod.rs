//! Source text: decoding it, cleaning it, and finding places in it.
//!
//! Every later stage sees only the clean text. Its spans are mapped back to what the user wrote on the way out.

mod clean;
mod decode;

use std::ops::Range;

pub use clean::clean_text;
pub use decode::{NotUnicode, decode, encode_like};

/// Bytes of the clean text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

#[derive(Debug)]
pub struct Source {
    pub original: String,
    pub clean: String,
    /// Pairs of clean and original offsets, one after each place where the two texts differ.
    anchors: Vec<(usize, usize)>,
    line_starts: Vec<usize>,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn before(self) -> Self {
        Self { start: self.start, end: self.start }
    }

    pub fn after(self) -> Self {
        Self { start: self.end, end: self.end }
    }

    pub fn includes(self, inner: Self) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    pub fn of(self, text: &str) -> &str {
        text.get(self.start as usize..self.end as usize).unwrap_or("")
    }
}

impl Source {
    pub fn new(original: &str) -> Self {
        let (clean, anchors) = clean::clean(original);
        let mark = original.len() - original.trim_start_matches('\u{feff}').len();
        let breaks = original.match_indices(['\r', '\n']).map(|(at, _)| at);
        let breaks = breaks.filter(|&at| !original[at..].starts_with("\r\n"));
        let line_starts = std::iter::once(mark).chain(breaks.map(|at| at + 1)).collect();
        Self { original: original.to_owned(), clean, anchors, line_starts }
    }

    pub fn text(&self, span: Span) -> &str {
        span.of(&self.clean)
    }

    /// The bytes of the original text that a span stands for.
    pub fn range(&self, span: Span) -> Range<usize> {
        self.original_offset(span.start as usize)..self.original_offset(span.end as usize)
    }

    /// The line and column of an offset in the original, from 1 and in characters.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= offset).max(1);
        let before = self.original.get(self.line_starts[line - 1]..offset).unwrap_or("");
        (line, before.chars().count() + 1)
    }

    fn original_offset(&self, offset: usize) -> usize {
        let passed = self.anchors.partition_point(|&(clean, _)| clean <= offset);
        let (clean, original) = passed.checked_sub(1).map_or((0, 0), |last| self.anchors[last]);
        let next = self.anchors.get(passed).map_or(self.original.len(), |&(_, original)| original);
        let mut mapped = (original + offset - clean).min(next);
        while !self.original.is_char_boundary(mapped) {
            mapped -= 1;
        }
        mapped
    }
}
