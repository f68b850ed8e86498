//! Small services of the browser: the clipboard, downloads and finding elements.

use gloo::{
    file::{Blob, BlobContents, ObjectUrl},
    timers::callback::Timeout,
    utils::document,
};
use js_sys::Promise;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Element, Event, HtmlElement};

/// iOS adds `.txt` to the name of anything that is called plain text.
pub const ANY_FILE: &str = "application/octet-stream";

#[wasm_bindgen]
extern "C" {
    // Throws on plain HTTP, where there is no `navigator.clipboard`.
    #[wasm_bindgen(catch, js_namespace = ["navigator", "clipboard"], js_name = writeText)]
    fn write_clipboard(text: &str) -> Result<Promise, JsValue>;
}

/// Whether the browser allowed it.
pub async fn copy(text: &str) -> bool {
    match write_clipboard(text) {
        Ok(promise) => JsFuture::from(promise).await.is_ok(),
        Err(_) => false,
    }
}

/// Fails with a notice for the user.
pub fn download(name: &str, media_type: &str, content: impl BlobContents) -> Result<(), String> {
    let url = ObjectUrl::from(Blob::new_with_options(content, Some(media_type)));
    let click = || {
        let anchor = document().create_element("a")?;
        anchor.set_attribute("href", &url)?;
        anchor.set_attribute("download", name)?;
        anchor.unchecked_into::<HtmlElement>().click();
        Ok(())
    };
    click().map_err(|_: JsValue| format!("The browser refused to save {name}."))?;
    // Some browsers read the URL only once the user has chosen a folder.
    Timeout::new(60_000, move || drop(url)).forget();
    Ok(())
}

pub fn find(selector: &str) -> Option<HtmlElement> {
    document().query_selector(selector).ok()??.dyn_into().ok()
}

/// The nearest element around an event's target that matches.
pub fn closest(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

pub fn focus(selector: &str) {
    if let Some(element) = find(selector) {
        element.focus().ok();
        // A field would otherwise show the end of its text.
        element.set_scroll_left(0);
    }
}
