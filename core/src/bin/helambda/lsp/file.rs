//! An open file, and the protocol's positions in it: lines, and UTF-16 units within them.

use std::cell::OnceCell;

use helambda::Edit;
use helambda::editor::{Document, Offsets};
use lsp_types::{Location, Position, Range, TextDocumentContentChangeEvent, TextEdit, Uri};

pub struct File {
    pub uri: Uri,
    pub version: i32,
    text: String,
    line_starts: Vec<usize>,
    offsets: Offsets,
    document: OnceCell<Document>,
}

impl File {
    pub fn new(uri: Uri, version: i32, text: String) -> Self {
        let breaks =
            text.match_indices(['\r', '\n']).map(|(at, _)| at).filter(|&at| !text[at..].starts_with("\r\n"));
        let line_starts = std::iter::once(0).chain(breaks.map(|at| at + 1)).collect();
        Self { uri, version, line_starts, offsets: Offsets::new(&text), text, document: OnceCell::new() }
    }

    pub fn change(&mut self, version: i32, change: TextDocumentContentChangeEvent) {
        let replaced = change.range.map_or(0..self.text.len(), |range| self.bytes(range));
        self.text.replace_range(replaced, &change.text);
        *self = Self::new(self.uri.clone(), version, std::mem::take(&mut self.text));
    }

    pub fn document(&self) -> &Document {
        self.document.get_or_init(|| Document::new(&self.text))
    }

    /// A position past the end of its line, or of the text, is at that end.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        let Some(&start) = self.line_starts.get(line as usize) else { return self.text.len() };
        let end = self.text[start..].find(['\r', '\n']).map_or(self.text.len(), |length| start + length);
        self.offsets.bytes(self.offsets.units(start) + character as usize).min(end)
    }

    pub fn bytes(&self, range: Range) -> std::ops::Range<usize> {
        let start = self.offset(range.start);
        start..self.offset(range.end).max(start)
    }

    fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        Position::new(
            line as u32,
            (self.offsets.units(offset) - self.offsets.units(self.line_starts[line])) as u32,
        )
    }

    pub fn range(&self, bytes: &std::ops::Range<usize>) -> Range {
        Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    pub fn location(&self, bytes: &std::ops::Range<usize>) -> Location {
        Location::new(self.uri.clone(), self.range(bytes))
    }

    pub fn edits(&self, edits: &[Edit]) -> Vec<TextEdit> {
        edits.iter().map(|edit| TextEdit::new(self.range(&edit.range), edit.replacement.clone())).collect()
    }
}
