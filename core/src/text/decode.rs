//! Bytes to text, for files and standard input.

/// Bytes that are not Unicode text.
#[derive(Debug)]
pub struct NotUnicode {
    /// What was read before the first bad byte.
    pub read: String,
    pub byte: u8,
}

/// Reads a file saved as UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
/// Any other encoding is refused rather than guessed at.
pub fn decode(bytes: &[u8]) -> Result<String, NotUnicode> {
    let text = match unit_layout(bytes) {
        (1, _) => utf8(bytes),
        (width, big_endian) => wide(bytes, width, big_endian),
    };
    match text {
        Ok(text) => Ok(text.strip_prefix('\u{feff}').unwrap_or(&text).to_owned()),
        Err((read, byte)) => Err(NotUnicode { read, byte }),
    }
}

/// The text, or what was read before the first bad byte, and that byte.
type Decoded = Result<String, (String, u8)>;

/// The width of a code unit, and whether it is big-endian.
fn unit_layout(bytes: &[u8]) -> (usize, bool) {
    // With no mark, zero bytes tell: every program has ASCII in it, and none has a NUL.
    let zeros = |parity| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=0xff, 0, 0, 0, ..] => (4, false),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0xff, ..] => (4, true),
        [0xff, 0xfe, ..] => (2, false),
        [0xfe, 0xff, ..] => (2, true),
        _ if zeros(1) * 8 > bytes.len() => (2, false),
        _ if zeros(0) * 8 > bytes.len() => (2, true),
        _ => (1, false),
    }
}

fn utf8(bytes: &[u8]) -> Decoded {
    let Some(chunk) = bytes.utf8_chunks().next() else { return Ok(String::new()) };
    match chunk.invalid().first() {
        None => Ok(chunk.valid().to_owned()),
        Some(&byte) => Err((chunk.valid().to_owned(), byte)),
    }
}

fn wide(bytes: &[u8], width: usize, big_endian: bool) -> Decoded {
    let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    let chunks = bytes.chunks_exact(width);
    let leftover = chunks.remainder().first().copied();
    let units =
        chunks.map(|c| if big_endian { c.iter().fold(0, append) } else { c.iter().rev().fold(0, append) });
    let characters: Vec<Result<char, u32>> = match width {
        2 => char::decode_utf16(units.map(|unit| unit as u16))
            .map(|decoded| decoded.map_err(|error| error.unpaired_surrogate().into()))
            .collect(),
        _ => units.map(|unit| char::from_u32(unit).ok_or(unit)).collect(),
    };
    let mut text = String::new();
    for character in characters {
        match character {
            Ok(character) => text.push(character),
            Err(unit) => return Err((text, (unit >> 8) as u8)),
        }
    }
    match leftover {
        Some(byte) => Err((text, byte)),
        None => Ok(text),
    }
}

/// Text as bytes, in the encoding of the file `saved`, and with a byte-order mark if that has one.
pub fn encode_like(saved: &[u8], text: &str) -> Vec<u8> {
    let (width, big_endian) = unit_layout(saved);
    let encode = |text: &str| -> Vec<u8> {
        let units: Vec<u32> = match width {
            1 => return text.into(),
            2 => text.encode_utf16().map(u32::from).collect(),
            _ => text.chars().map(u32::from).collect(),
        };
        let places = (0..width).map(|place| if big_endian { width - 1 - place } else { place });
        units.iter().flat_map(|unit| places.clone().map(|place| unit.to_le_bytes()[place])).collect()
    };
    let mark = Some(encode("\u{feff}")).filter(|mark| saved.starts_with(mark));
    [mark.unwrap_or_default(), encode(text)].concat()
}
