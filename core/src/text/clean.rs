//! Evens out what editors, web pages and word processors do to text without showing it.

use unicode_normalization::UnicodeNormalization as _;

pub fn clean_text(original: &str) -> String {
    clean(original).0
}

/// The clean text, and a pair of clean and original offsets after each change.
pub(super) fn clean(original: &str) -> (String, Vec<(usize, usize)>) {
    let mut clean = String::with_capacity(original.len());
    let mut anchors = Vec::new();
    let mut rest = original;
    loop {
        let (plain, after) = rest.split_at(plain_length(rest));
        clean.push_str(plain);
        rest = after;
        let Some(first) = rest.chars().next() else { break };
        let (piece, after) = rest.split_at(piece_length(first, rest));
        let start = clean.len();
        match first {
            '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => clean.push('\n'),
            // DOS marked the end of a file so.
            '\u{1a}' if after.trim().is_empty() => {}
            _ if piece.is_ascii() => clean.push_str(piece),
            _ if is_odd_space(first) => clean.push(' '),
            _ => clean.extend(piece.chars().filter(|&c| !is_invisible(c)).nfc()),
        }
        rest = after;
        if clean.len() - start != piece.len() {
            anchors.push((clean.len(), original.len() - rest.len()));
        }
    }
    (clean, anchors)
}

/// The run of ASCII that needs no change. Its last character is left out, since an accent may follow it.
fn plain_length(rest: &str) -> usize {
    let stop = rest.bytes().position(|byte| !byte.is_ascii() || matches!(byte, b'\r' | 0x1a));
    stop.map_or(rest.len(), |stop| stop.saturating_sub(1))
}

/// A piece is a line break, an odd space, or a character with all that might combine with it.
fn piece_length(first: char, rest: &str) -> usize {
    let width = first.len_utf8();
    if rest.starts_with("\r\n") {
        return 2;
    }
    if first == '\r' || is_odd_space(first) {
        return width;
    }
    let may_combine =
        |c: char| !c.is_ascii() && (is_invisible(c) || unicode_ident::is_xid_continue(c) || is_mark(c));
    let starts_word = first.is_ascii_punctuation() || first.is_ascii_whitespace() || is_invisible(first);
    let joined = rest[width..].chars().take_while(|&c| if starts_word { is_mark(c) } else { may_combine(c) });
    width + joined.map(char::len_utf8).sum::<usize>()
}

fn is_mark(c: char) -> bool {
    !c.is_ascii() && unicode_normalization::char::canonical_combining_class(c) != 0
}

fn is_odd_space(c: char) -> bool {
    !c.is_ascii() && c.is_whitespace()
}

/// The joiners U+200C and U+200D are not here: they change how emoji and Persian words look.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
}
