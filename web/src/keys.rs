//! Keyboard shortcuts. Each component listens for its own; the reference panel lists them all.

use std::rc::Rc;

use gloo::{
    events::{EventListener, EventListenerOptions},
    utils::window,
};
use wasm_bindgen::JsCast;
use yew::prelude::*;

use crate::{browser, hooks::use_latest};

/// Where letters are being typed, and where the arrow keys have a job already.
const TYPING: &str = ".cm-editor, input:not([type=range]), select, textarea";
const USES_ARROWS: &str = "input[type=range], [role=separator], .diagram, .code, .outcomes, #reference";

/// Calls `handle` with each shortcut, named in lower case: `r`, `shift+arrowleft`, `ctrl+s`. It says whether
/// the key was its own.
#[hook]
pub fn use_keys<F: Fn(&str) -> bool + 'static>(handle: F) {
    let latest = use_latest(Rc::new(handle));
    use_memo((), move |()| {
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&window(), "keydown", options, move |event| {
            // Autofill sends `keydown` events that are not keyboard events.
            let key = event.dyn_ref::<KeyboardEvent>().and_then(shortcut);
            let handle = latest.borrow().clone();
            if key.zip(handle).is_some_and(|(key, handle)| handle(&key)) {
                event.prevent_default();
            }
        })
    });
}

fn shortcut(event: &KeyboardEvent) -> Option<String> {
    if event.default_prevented() || event.alt_key() || event.is_composing() {
        return None;
    }
    let key = latin(&event.key(), &event.code());
    let is_command = event.ctrl_key() || event.meta_key();
    let is_taken = |selector| !is_command && key != "escape" && browser::closest(event, selector).is_some();
    if is_taken(TYPING)
        || (key.starts_with("arrow") && is_taken(USES_ARROWS))
        || browser::find("dialog[open]").is_some()
    {
        return None;
    }
    // Shift is part of typing `?`, or a digit on some layouts.
    let is_shifted = event.shift_key() && (is_command || key.len() > 1);
    Some(format!("{}{}{key}", if is_command { "ctrl+" } else { "" }, if is_shifted { "shift+" } else { "" }))
}

/// The key as typed, or for a letter of another script the Latin letter or digit in the same place.
fn latin(key: &str, code: &str) -> String {
    let place = code.strip_prefix("Key").or(code.strip_prefix("Digit"));
    place.filter(|_| !key.is_ascii()).unwrap_or(key).to_lowercase()
}

#[test]
fn only_keys_of_other_scripts_go_by_their_place() {
    let keys = [("к", "KeyR"), ("à", "Digit0"), ("p", "KeyR"), ("R", "KeyR"), ("ArrowLeft", "ArrowLeft")];
    assert_eq!(keys.map(|(key, code)| latin(key, code)), ["r", "0", "p", "r", "arrowleft"]);
}
