//! Format, go to definition and rename, in the page's terms.

use super::protocol::{Assist, Assistance, Range};
use crate::diagnostic::Edit;
use crate::editor::{Document, Offsets};

pub fn assist(source: &str, assist: &Assist) -> Result<Assistance, String> {
    let (document, offsets) = (Document::new(source), Offsets::new(source));
    let bytes = |offset: u32| offsets.bytes(offset as usize);
    let at = |place| Assistance { place: Some(Range::of(&offsets, place)), edits: Vec::new() };
    let making = |edits: Vec<Edit>| {
        let edits = edits.into_iter().map(|edit| (Range::of(&offsets, edit.range), edit.replacement));
        Assistance { place: None, edits: edits.collect() }
    };
    let not_renamed = |why| format!("Cannot rename: {why}.");
    match assist {
        Assist::Format => document.format().map(making).map_err(|why| format!("Cannot format: {why}.")),
        Assist::Definition { offset } => document
            .definition(bytes(*offset))
            .map(at)
            .ok_or("There is no name here that the program declares.".to_owned()),
        Assist::Renamable { offset } => document.renamable(bytes(*offset)).map(at).map_err(not_renamed),
        Assist::Rename { offset, name } => {
            document.rename(bytes(*offset), name).map(making).map_err(not_renamed)
        }
    }
}
