//! The top bar, and the dialogs and panels that open from it.

mod files;
mod gallery;
mod reference;
mod share;

use gloo::utils::{document_element, window};
use yew::prelude::*;

use super::widgets::{icon, icon_button, icons, setting};
use crate::{app::Msg, embedding, history, page::use_page, storage, tour};
pub use gallery::Gallery;
use {files::Files, reference::Reference, share::Share};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub revision: u32,
    pub notice: Option<AttrValue>,
}

#[component]
pub fn TopBar(Props { revision, notice }: &Props) -> Html {
    let page = use_page();
    let shows_gallery = use_state_eq(|| false);
    let start_tour = page.on(|_| Msg::OpenLesson(tour::Progress::restore().first_unpassed()));
    html! {
        <header>
            <h1>{ "He-λ" }<span>{ " playground" }</span></h1>
            <button class="quiet menu" aria-haspopup="dialog" onclick={setting(&shows_gallery, true)}>
                { "Examples" }{ icon(icons::MENU) }
            </button>
            if *shows_gallery {
                <Gallery onclose={setting(&shows_gallery, false)} />
            }
            <Files />
            <span class="spacer" />
            <button class="quiet" title="Short lessons, each with a task" onclick={start_tour}>{ "Tour" }</button>
            <Reference />
            { icon_button(icons::THEME, "Switch between light and dark", Callback::from(|_| toggle_theme())) }
            <Share {revision} />
            <Notice {notice} />
        </header>
    }
}

#[derive(PartialEq, Properties)]
pub struct EmbeddedProps {
    pub title: Option<String>,
    pub notice: Option<AttrValue>,
}

/// In place of the top bar, inside another page.
#[component]
pub fn EmbeddedBar(EmbeddedProps { title, notice }: &EmbeddedProps) -> Html {
    let full_page = history::address_with(&embedding::strip(&history::fragment()).unwrap_or_default());
    html! {
        <header>
            <h1>{ title.as_deref().unwrap_or("He-λ") }</h1>
            <span class="spacer" />
            <a href={full_page} target="_blank" rel="noopener">{ "Open in the playground" }</a>
            <Notice {notice} />
        </header>
    }
}

#[derive(PartialEq, Properties)]
struct NoticeProps {
    notice: Option<AttrValue>,
}

#[component]
fn Notice(NoticeProps { notice }: &NoticeProps) -> Html {
    let page = use_page();
    html! {
        if let Some(words) = notice {
            <div class="notice">
                <p role="alert">{ words }</p>
                { icon_button(icons::CLOSE, "Dismiss", page.on(|_| Msg::Notify(None))) }
            </div>
        }
    }
}

/// The system's theme holds until someone chooses their own, which `index.html` restores before the first paint.
fn toggle_theme() {
    let system = window().match_media("(prefers-color-scheme: dark)").ok().flatten();
    let chosen = document_element().get_attribute("data-theme");
    let is_dark = chosen.map_or(system.is_some_and(|query| query.matches()), |theme| theme == "dark");
    let theme = if is_dark { "light" } else { "dark" };
    storage::set("theme", theme);
    document_element().set_attribute("data-theme", theme).ok();
}
