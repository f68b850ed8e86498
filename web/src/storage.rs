//! Local storage that may be blocked or full. gloo's wrapper throws when it is blocked, so it is not used.

use js_sys::Promise;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::Storage;

const PREFIX: &str = "helambda.";

#[wasm_bindgen]
extern "C" {
    // These throw on plain HTTP, where there is no `navigator.storage`.
    #[wasm_bindgen(catch, js_namespace = ["navigator", "storage"])]
    fn persist() -> Result<Promise, JsValue>;
    #[wasm_bindgen(catch, js_namespace = ["navigator", "storage"])]
    fn persisted() -> Result<Promise, JsValue>;
}

fn storage() -> Option<Storage> {
    gloo::utils::window().local_storage().ok()?
}

pub fn get(key: &str) -> Option<String> {
    storage()?.get_item(&format!("{PREFIX}{key}")).ok()?
}

/// Whether it was stored.
pub fn set(key: &str, value: &str) -> bool {
    storage().is_some_and(|storage| storage.set_item(&format!("{PREFIX}{key}"), value).is_ok())
}

pub fn remove(key: &str) {
    if let Some(storage) = storage() {
        storage.remove_item(&format!("{PREFIX}{key}")).ok();
    }
}

/// What follows `start` in each key that begins with it.
pub fn keys_after(start: &str) -> Vec<String> {
    let Some(storage) = storage() else { return Vec::new() };
    (0..storage.length().unwrap_or(0))
        .filter_map(|index| {
            Some(storage.key(index).ok()??.strip_prefix(PREFIX)?.strip_prefix(start)?.to_owned())
        })
        .collect()
}

/// Asks the browser not to clear this site's storage of its own accord.
pub fn ask_to_persist() {
    wasm_bindgen_futures::spawn_local(async { _ = is_granted(persist()).await });
}

pub async fn is_persistent() -> bool {
    is_granted(persisted()).await
}

async fn is_granted(answer: Result<Promise, JsValue>) -> bool {
    let Ok(answer) = answer else { return false };
    JsFuture::from(answer).await.is_ok_and(|granted| granted.is_truthy())
}
