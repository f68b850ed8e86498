//! The one place where Rust's byte offsets meet editors' UTF-16 offsets.

/// The start and the end of each character that is not ASCII, in bytes and in UTF-16 units.
pub struct Offsets(Vec<[(usize, usize); 2]>);

impl Offsets {
    pub fn new(text: &str) -> Self {
        let mut saved = 0;
        let wide =
            text.char_indices().filter(|(_, character)| !character.is_ascii()).map(|(at, character)| {
                let (start, end) = ((at, at - saved), at + character.len_utf8());
                saved += character.len_utf8() - character.len_utf16();
                [start, (end, end - saved)]
            });
        Self(wide.collect())
    }

    pub fn units(&self, offset: usize) -> usize {
        let passed = &self.0[..self.0.partition_point(|&[_, (bytes, _)]| bytes <= offset)];
        passed.last().map_or(offset, |&[_, (bytes, units)]| units + offset - bytes)
    }

    /// An offset between the halves of a surrogate pair is at its start.
    pub fn bytes(&self, offset: usize) -> usize {
        match self.0[..self.0.partition_point(|&[(_, units), _]| units <= offset)].last() {
            Some(&[(start, _), (_, units)]) if offset < units => start,
            Some(&[_, (bytes, units)]) => bytes + offset - units,
            None => offset,
        }
    }
}
