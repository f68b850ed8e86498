//! Drafts: one stored entry for each program that someone has edited.
//!
//! A tab writes only to the draft that it holds, and only while that is as the tab left it. In every other
//! case it starts a new one, so no link, example or second tab can destroy anything.

mod archive;
mod format;

use std::cmp::Reverse;

pub use archive::archive;
pub use format::Draft;
use js_sys::{Date, Math};

use crate::storage;

const KEY: &str = "draft.";

#[derive(Default)]
pub struct Drafts {
    held: Option<Held>,
    /// What storage refused, by id. It lasts as long as the tab.
    refused: Vec<(String, Draft)>,
    has_asked_to_persist: bool,
}

struct Held {
    id: String,
    /// The stored text as this tab last read or wrote it.
    seen: Option<String>,
}

impl Drafts {
    pub fn held(&self) -> Option<&str> {
        self.held.as_ref().map(|held| held.id.as_str())
    }

    /// Reads a draft, and makes it the one that saving writes to.
    pub fn hold(&mut self, id: &str) -> Option<Draft> {
        let draft = self.get(id)?;
        self.held = Some(Held { id: id.to_owned(), seen: stored(id) });
        Some(draft)
    }

    /// Makes the next save start a new draft.
    pub fn release(&mut self) {
        self.held = None;
    }

    /// Another tab has changed or deleted the draft that this one holds.
    pub fn is_overtaken(&self) -> bool {
        self.held.as_ref().is_some_and(|held| stored(&held.id) != held.seen)
    }

    /// Whether storage took it.
    pub fn save(&mut self, draft: &mut Draft) -> bool {
        if self.is_overtaken() {
            self.release();
        }
        draft.saved = Date::now() as u64;
        let held = self.held.get_or_insert_with(|| Held { id: new_id(draft.saved), seen: None });
        let written = draft.encode().filter(|text| storage::set(&format!("{KEY}{}", held.id), text));
        self.refused.retain(|(id, _)| *id != held.id);
        if written.is_none() {
            self.refused.push((held.id.clone(), draft.clone()));
            return false;
        }
        held.seen = written;
        if !std::mem::replace(&mut self.has_asked_to_persist, true) {
            storage::ask_to_persist();
        }
        true
    }

    pub fn delete(&mut self, id: &str) {
        storage::remove(&format!("{KEY}{id}"));
        self.refused.retain(|(refused, _)| refused != id);
        if self.held() == Some(id) {
            self.release();
        }
    }

    /// Newest first. Entries that this release cannot read are left out, and left alone.
    pub fn list(&self) -> Vec<(String, Draft)> {
        let mut ids = storage::keys_after(KEY);
        ids.retain(|id| self.in_memory(id).is_none());
        ids.extend(self.refused.iter().map(|(id, _)| id.clone()));
        let mut drafts: Vec<_> =
            ids.into_iter().filter_map(|id| self.get(&id).map(|draft| (id, draft))).collect();
        drafts.sort_by_key(|(_, draft)| Reverse(draft.saved));
        drafts
    }

    pub fn get(&self, id: &str) -> Option<Draft> {
        self.in_memory(id).cloned().or_else(|| Draft::decode(&stored(id)?))
    }

    fn in_memory(&self, id: &str) -> Option<&Draft> {
        self.refused.iter().find(|(refused, _)| refused == id).map(|(_, draft)| draft)
    }
}

fn stored(id: &str) -> Option<String> {
    storage::get(&format!("{KEY}{id}"))
}

fn new_id(now: u64) -> String {
    format!("{now:x}-{:x}", (Math::random() * f64::from(u32::MAX)) as u32)
}
