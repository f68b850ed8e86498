//! The small pieces that every part of the screen uses.

use helambda::playground::protocol::PartyIndex;
use web_sys::{Element, HtmlDialogElement};
use yew::prelude::*;

use crate::{palette::Roster, wording::grouped};

/// Outlines on a 16-unit grid.
pub mod icons {
    pub const BACK: &str = "M10 3 5 8l5 5";
    pub const CLOSE: &str = "m4 4 8 8m0-8-8 8";
    pub const DIE: &str = "M3 3h10v10H3zM5.5 5.5h.1M8 8h.1m2.4 2.5h.1";
    pub const FILL: &str = "M9.5 3H13v3.5M6.5 13H3V9.5";
    pub const FOLD: &str = "M4 8h8";
    pub const MENU: &str = "m4 6 4 4 4-4";
    pub const NEXT: &str = "M2 8h11M9 4l4 4-4 4";
    pub const PAUSE: &str = "M5.5 3v10m5-10v10";
    pub const PLAY: &str = "M5 3v10l8-5z";
    pub const PRIVATE: &str = "M4 7.5h8V13H4zM5.5 7.5V5a2.5 2.5 0 0 1 5 0v2.5";
    pub const RESET: &str = "M4 3v10m8-10L7 8l5 5";
    pub const RUN: &str = "m3 3 5 5-5 5m5-10 5 5-5 5";
    pub const SAVE: &str = "M8 2v8M5 7l3 3 3-3M3 13h10";
    pub const SHRINK: &str = "M13 6.5H9.5V3M3 9.5h3.5V13";
    pub const STEP: &str = "m6 3 5 5-5 5";
    pub const STOP: &str = "M4 4h8v8H4z";
    pub const THEME: &str = "M13.5 9.5a6 6 0 1 1-7-7 5 5 0 0 0 7 7z";
    pub const UNFOLD: &str = "M4 8h8M8 4v8";
}

pub fn icon(path: &'static str) -> Html {
    html! { <svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d={path} /></svg> }
}

/// A button whose label is left to tooltips and screen readers.
pub fn icon_button(path: &'static str, label: &'static str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button class="quiet icon-only" aria-label={label} title={label} {onclick}>{ icon(path) }</button> }
}

pub fn switch(label: &'static str, hint: &'static str, is_on: bool, onclick: Callback<MouseEvent>) -> Html {
    html! { <button role="switch" aria-checked={is_on.to_string()} title={hint} {onclick}>{ label }</button> }
}

/// An event handler that gives a piece of state a value.
pub fn setting<T: Clone + 'static, E>(state: &UseStateHandle<T>, value: T) -> Callback<E> {
    let state = state.setter();
    Callback::from(move |_| state.set(value.clone()))
}

/// Text in which backticks mark code.
pub fn prose(words: &str) -> Html {
    let piece = |(index, piece): (usize, &str)| {
        if index % 2 == 1 {
            html! { <code>{ piece }</code> }
        } else {
            piece.into()
        }
    };
    words.split('`').enumerate().map(piece).collect()
}

/// The parties of the run on show.
#[hook]
pub fn use_roster() -> Roster {
    use_context().unwrap_or_default()
}

pub fn party(roster: &Roster, party: PartyIndex) -> Html {
    html! { <span class={classes!("party", roster.class(party))}>{ roster.name(party) }</span> }
}

/// `ann, bob`, each in its colour.
pub fn parties(roster: &Roster, parties: &[PartyIndex]) -> Html {
    let name = |(place, &index)| html! { <>if place > 0 { { ", " } }{ party(roster, index) }</> };
    parties.iter().enumerate().map(name).collect()
}

/// Numbers, each over its name and with its meaning as a tooltip.
pub fn figures(figures: &[(&'static str, &dyn ToString, &'static str)]) -> Html {
    html! {
        <dl class="figures">
            for &(name, value, meaning) in figures {
                <div title={meaning}><dt>{ name }</dt><dd>{ grouped(value.to_string()) }</dd></div>
            }
        </dl>
    }
}

/// Handlers that make something other than a button or an anchor follow a click, or Enter.
pub fn link_handlers(follow: Callback<()>) -> (Callback<MouseEvent>, Callback<KeyboardEvent>) {
    let onkeydown = follow.filter_reform(|event: KeyboardEvent| (event.key() == "Enter").then_some(()));
    (follow.reform(|_| ()), Callback::from(move |event| _ = onkeydown.emit(event)))
}

#[derive(PartialEq, Properties)]
pub struct SheetProps {
    pub title: AttrValue,
    pub class: &'static str,
    pub onclose: Callback<()>,
    pub children: Html,
}

/// A modal dialog, open for as long as it is on the page.
#[component]
pub fn Sheet(SheetProps { title, class, onclose, children }: &SheetProps) -> Html {
    let node = use_node_ref();
    // A dialog becomes modal only through a call, and only closing it gives the focus back.
    use_effect_with(node.clone(), |node| {
        let dialog = node.cast::<HtmlDialogElement>().filter(|dialog| dialog.show_modal().is_ok());
        move || dialog.iter().for_each(HtmlDialogElement::close)
    });
    let close = onclose.clone();
    // A click on the backdrop lands on the dialog itself.
    let onclick = move |event: MouseEvent| {
        if event.target_unchecked_into::<Element>().tag_name() == "DIALOG" {
            close.emit(());
        }
    };
    html! {
        <dialog ref={node} class={*class} aria-label={title} {onclick} oncancel={onclose.reform(|_| ())}>
            <div class="sheet">
                <div class="bar">
                    <h2>{ title }</h2>
                    { icon_button(icons::CLOSE, "Close", onclose.reform(|_| ())) }
                </div>
                { children.clone() }
            </div>
        </dialog>
    }
}
