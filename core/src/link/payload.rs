//! The payload of a versioned link: JSON, compressed with zlib, in URL-safe base64.

use base64::Engine as _;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::LinkError;
use crate::limits::LINK_BYTES;

/// The digits that zlib's closing checksum can take up.
const CHECKSUM_DIGITS: usize = 6;

/// It ends in a letter or a digit, since Markdown and chat take a final `_` or `-` for punctuation.
pub fn pack(content: &impl Serialize) -> Result<String, LinkError> {
    let mut json = serde_json::to_vec(content).map_err(|error| LinkError(error.to_string()))?;
    while json.len() <= LINK_BYTES {
        let digits = URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(&json, 6));
        if !digits.ends_with(['_', '-']) {
            return Ok(digits);
        }
        // A space changes the checksum, and not the meaning.
        json.push(b' ');
    }
    Err(too_large())
}

/// Puts back any `_` or `-` that the end has lost. That is safe, since the stream says where it ends, and
/// its checksum refuses a wrong guess.
pub fn unpack<T: DeserializeOwned>(digits: &str) -> Result<T, LinkError> {
    let damaged =
        || LinkError("This link is cut short or damaged. Ask for it again, and copy all of it.".to_owned());
    for lost in ["_", "-"] {
        let missing = (digits.len() + CHECKSUM_DIGITS).next_multiple_of(4) - digits.len();
        let compressed =
            URL_SAFE_NO_PAD.decode(format!("{digits}{}", lost.repeat(missing))).map_err(|_| damaged())?;
        match decompress_to_vec_zlib_with_limit(&compressed, LINK_BYTES) {
            Ok(json) => return serde_json::from_slice(&json).map_err(|_| damaged()),
            Err(error) if error.status == TINFLStatus::HasMoreOutput => return Err(too_large()),
            Err(_) => {}
        }
    }
    Err(damaged())
}

fn too_large() -> LinkError {
    LinkError(format!("The link is past the link size limit of {} MB, decompressed.", LINK_BYTES >> 20))
}
