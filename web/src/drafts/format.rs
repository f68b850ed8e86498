//! A draft as it is stored. Every later release must read this: add optional fields, and change nothing.

use helambda::playground::protocol::Inputs;
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    version: u32,
    pub source: String,
    #[serde(default)]
    pub inputs: Inputs,
    /// What `random` gives, as the engine writes it.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub draws: String,
    /// The stem of the file or example that it began as.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The lesson of the tour that it answers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lesson: Option<String>,
    /// Milliseconds since 1970.
    #[serde(default)]
    pub saved: u64,
}

impl Draft {
    pub fn new(source: impl Into<String>) -> Self {
        Self { version: VERSION, source: source.into(), ..Self::default() }
    }

    /// `None` for anything but a draft of a version that this release knows.
    pub fn decode(text: &str) -> Option<Self> {
        serde_json::from_str(text).ok().filter(|draft: &Self| draft.version == VERSION)
    }

    pub fn encode(&self) -> Option<String> {
        serde_json::to_string(self).ok()
    }

    /// The name to save it under, less the extension.
    pub fn stem(&self) -> &str {
        self.name.as_deref().unwrap_or("choreography")
    }

    /// The first line that says anything.
    pub fn title(&self) -> String {
        let mut lines = self.source.lines().map(|line| line.trim().trim_start_matches('#').trim());
        crate::wording::shortened(lines.find(|line| !line.is_empty()).unwrap_or("Untitled"), 60)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_opens_and_is_written_back_alike() {
        let stored = include_str!("../../../tests/browser/fixtures/draft-v1.json").trim();
        let draft = Draft::decode(stored).unwrap();
        assert_eq!((draft.title().as_str(), draft.inputs["n"].as_str()), ("Kept since version 1", "41"));
        assert_eq!(draft.encode().unwrap(), stored);
    }

    #[test]
    fn unknown_fields_are_ignored_and_unknown_versions_refused() {
        assert_eq!(Draft::decode(r#"{"version":1,"source":"x","later":[]}"#), Some(Draft::new("x")));
        assert_eq!(Draft::decode(r#"{"version":2,"source":"x"}"#), None);
        assert_eq!(Draft::decode("{"), None);
    }
}
