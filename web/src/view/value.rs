//! Reading the whole of a value that is shown cut short.

use helambda::playground::protocol::{Request, Response, Subject};
use yew::prelude::*;

use super::widgets::{Sheet, setting};
use crate::{
    app::Msg,
    page::{Page, use_answers},
};

/// Whether the engine cut a value's text short.
pub fn is_cut(value: &str) -> bool {
    value.ends_with('…')
}

pub fn read_button(page: &Page, subject: Subject) -> Html {
    let onclick = page.on(move |_| Msg::Ask(Request::Read(subject)));
    html! { <button class="link read" {onclick}>{ "Read in full" }</button> }
}

/// Opens when the engine answers a `read_button`.
#[component]
pub fn ValueReader() -> Html {
    let value = use_state(|| None::<(String, String)>);
    let show = value.setter();
    use_answers(move |answer| {
        if let Response::Value { title, text } = answer {
            show.set(Some((title.clone(), text.clone())));
        }
    });
    html! {
        if let Some((title, text)) = &*value {
            <Sheet title={title.clone()} class="whole-value" onclose={setting(&value, None)}>
                <p><code>{ text }</code></p>
                if is_cut(text) {
                    <p class="muted">{ "The rest is too long to show here. The command line prints it whole." }</p>
                }
            </Sheet>
        }
    }
}
