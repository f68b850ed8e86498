//! All the drafts as one zip file, since a browser may clear its storage.

use std::collections::BTreeMap;

use wasm_bindgen::prelude::*;

use super::Draft;

#[wasm_bindgen(js_namespace = helambdaGlue)]
extern "C" {
    fn zip(names: Vec<String>, texts: Vec<String>) -> Vec<u8>;
}

pub fn archive(drafts: &[Draft]) -> Vec<u8> {
    zip(file_names(drafts), drafts.iter().map(|draft| draft.source.clone()).collect())
}

/// Numbered where they would clash, even on a disk that ignores case.
fn file_names(drafts: &[Draft]) -> Vec<String> {
    let mut uses = BTreeMap::new();
    let name = |draft: &Draft| {
        let stem = draft.stem().replace(|c: char| !c.is_alphanumeric() && c != '_', "-");
        match uses.entry(stem.to_lowercase()).and_modify(|count| *count += 1).or_insert(1) {
            1 => format!("{stem}.hel"),
            count => format!("{stem} ({count}).hel"),
        }
    };
    drafts.iter().map(name).collect()
}

#[test]
fn no_two_drafts_share_a_file() {
    let drafts = [None, Some("../a"), Some("Choreography")].map(|name| {
        let mut draft = Draft::new("");
        draft.name = name.map(str::to_owned);
        draft
    });
    assert_eq!(file_names(&drafts), ["choreography.hel", "---a.hel", "Choreography (2).hel"]);
}
