//! Formatting as small edits, which leave an editor's cursor, marks and folds where they were.

use std::ops::Range;

use crate::diagnostic::Edit;
use crate::syntax::{TokenKind, tokens};
use crate::text::Source;

/// Both texts have the same tokens, but for any leading `|` that the formatter adds to a type.
pub fn edits(source: &Source, formatted: &str) -> Vec<Edit> {
    let target = Source::new(formatted);
    let mut new_tokens = tokens(&target.clean);
    let pairs = tokens(&source.clean).map_while(|old| {
        let new = new_tokens.find(|new| new.kind != TokenKind::Bar || old.kind == TokenKind::Bar)?;
        Some((source.range(old.span), target.range(new.span)))
    });
    let end = |text: &str| text.len()..text.len();
    let (mut edits, mut passed) = (Vec::new(), (0, 0));
    let mut compare = |range: Range<usize>, wanted: Range<usize>| {
        if source.original[range.clone()] != formatted[wanted.clone()] {
            edits.push(Edit { range, replacement: formatted[wanted].to_owned() });
        }
    };
    for (old, new) in pairs.chain([(end(&source.original), end(formatted))]) {
        compare(passed.0..old.start, passed.1..new.start);
        passed = (old.end, new.end);
        compare(old, new);
    }
    edits
}
