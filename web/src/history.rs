//! The address, and what each entry of the tab's history shows, so that Back and a reload return to it.

use gloo::utils::window;

#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    /// A draft that this tab writes to.
    Draft(String),
    /// A draft that another tab may be writing to, so that an edit here starts a copy.
    CopyOf(String),
    Example(String),
    Lesson(String),
    New,
}

impl Entry {
    pub fn current() -> Option<Self> {
        window().history().ok()?.state().ok()?.as_string().map(|state| Self::decode(&state))
    }

    fn decode(state: &str) -> Self {
        match state.split_once(':') {
            Some(("copy", id)) => Self::CopyOf(id.to_owned()),
            Some(("example", name)) => Self::Example(name.to_owned()),
            Some(("lesson", id)) => Self::Lesson(id.to_owned()),
            Some(("new", _)) => Self::New,
            _ => Self::Draft(state.to_owned()),
        }
    }

    fn encode(&self) -> String {
        match self {
            Self::Draft(id) => id.clone(),
            Self::CopyOf(id) => format!("copy:{id}"),
            Self::Example(name) => format!("example:{name}"),
            Self::Lesson(id) => format!("lesson:{id}"),
            Self::New => "new:".to_owned(),
        }
    }
}

/// With its `#`, or empty.
pub fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

pub fn address_with(fragment: &str) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}{fragment}", address.split('#').next().unwrap_or_default())
}

// Browsers refuse to change the history too often; the address then lags, and nothing else does.
pub fn replace(entry: Option<&Entry>, fragment: &str) {
    if let Ok(history) = window().history() {
        history
            .replace_state_with_url(&entry.map(Entry::encode).into(), "", Some(&address_with(fragment)))
            .ok();
    }
}

pub fn push(entry: &Entry, fragment: &str) {
    if let Ok(history) = window().history() {
        history.push_state_with_url(&entry.encode().into(), "", Some(&address_with(fragment))).ok();
    }
}

#[test]
fn every_entry_is_read_back() {
    let named =
        [Entry::Draft, Entry::CopyOf, Entry::Example, Entry::Lesson].map(|kind| kind("a-1".to_owned()));
    for entry in named.into_iter().chain([Entry::New]) {
        assert_eq!(Entry::decode(&entry.encode()), entry);
    }
}
