//! Share: a link to this moment, and the snippet that embeds it.

use helambda::playground::protocol::{Request, Response};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::{
    app::Msg,
    browser, embedding, history,
    keys::use_keys,
    page::{use_answers, use_page},
    view::widgets::{icon_button, icons},
};

#[derive(PartialEq, Properties)]
pub struct Props {
    /// An edit withdraws the link.
    pub revision: u32,
}

#[component]
pub fn Share(Props { revision }: &Props) -> Html {
    let (page, address) = (use_page(), use_state_eq(|| None::<AttrValue>));
    // `None` until the browser says whether it allows the copy.
    let is_copied = use_state_eq(|| None);
    use_effect_with((*revision, address.setter()), |(_, address)| address.set(None));
    use_effect_with((*address).clone(), |address| {
        address.iter().for_each(|_| browser::focus("#shared-link"))
    });
    use_answers({
        let (page, address, is_copied) = (page.clone(), address.setter(), is_copied.setter());
        move |answer| match answer {
            Response::Shared(Ok(fragment)) => {
                let (link, is_copied) = (history::address_with(fragment), is_copied.clone());
                address.set(Some(link.clone().into()));
                is_copied.set(None);
                wasm_bindgen_futures::spawn_local(
                    async move { is_copied.set(Some(browser::copy(&link).await)) },
                );
            }
            Response::Shared(Err(reason)) => page.notify(format!("No link could be made: {reason}")),
            _ => {}
        }
    });
    let close = use_callback(address.setter(), |(), address| {
        address.set(None);
        browser::focus("#share");
    });
    let (is_open, on_escape) = (address.is_some(), close.clone());
    use_keys(move |key| (key == "escape" && is_open).then(|| on_escape.emit(())).is_some());

    let words = match *is_copied {
        None => "",
        Some(true) => "Link copied. It reopens this program at this step.",
        Some(false) => "The browser kept the clipboard closed. Copy the link from here.",
    };
    let select_all = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
    html! {
        <>
            <button id="share" title="Copy a link to this moment" onclick={page.on(|_| Msg::Ask(Request::Share))}>
                { "Share" }
            </button>
            if let Some(address) = &*address {
                <div class="shared popover">
                    <p aria-live="polite">{ words }</p>
                    { icon_button(icons::CLOSE, "Close", close.reform(|_| ())) }
                    <input type="text" id="shared-link" aria-label="Link" readonly=true value={address} onfocus={select_all} />
                    <label for="embed-code" class="muted">{ "To embed it in a page of your own" }</label>
                    <input type="text" id="embed-code" readonly=true value={embedding::snippet(address)} onfocus={select_all} />
                </div>
            }
        </>
    }
}
