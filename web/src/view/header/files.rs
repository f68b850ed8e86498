//! Files and drafts: opening, saving, printing and deleting.

use gloo::utils::window;
use web_sys::{HtmlElement, HtmlInputElement};
use yew::prelude::*;

use crate::{
    app::Msg,
    browser,
    drafts::{self, Draft},
    keys::use_keys,
    page::use_page,
    storage,
    view::widgets::{Sheet, icon, icons, setting},
    wording::{age, counted},
};

#[component]
pub fn Files() -> Html {
    let (page, is_open, picker) = (use_page(), use_state_eq(|| false), use_node_ref());
    let pick = use_callback(picker.clone(), |(), picker| picker.cast().iter().for_each(HtmlElement::click));
    let finish = use_callback((page.clone(), is_open.setter()), |message, (page, is_open)| {
        is_open.set(false);
        page.send(message);
    });
    use_keys({
        let (pick, finish) = (pick.clone(), finish.clone());
        move |key| {
            match key {
                "ctrl+o" => pick.emit(()),
                "ctrl+s" => finish.emit(Msg::SaveFile),
                "ctrl+p" => finish.emit(Msg::Print),
                _ => return false,
            }
            true
        }
    });
    let onchange = {
        let finish = finish.clone();
        move |event: Event| {
            let picker: HtmlInputElement = event.target_unchecked_into();
            picker
                .files()
                .and_then(|files| files.get(0))
                .into_iter()
                .for_each(|file| finish.emit(Msg::ReadFile(file)));
            // So that choosing the same file again is a change.
            picker.set_value("");
        }
    };
    html! {
        <>
            <button class="quiet menu" aria-haspopup="dialog" onclick={setting(&is_open, true)}>
                { "Files" }{ icon(icons::MENU) }
            </button>
            // With an `accept`, iOS greys out files whose extension it does not know.
            <input ref={picker} type="file" hidden=true {onchange} />
            if *is_open {
                <Sheet title="Files and drafts" class="files" onclose={setting(&is_open, false)}>
                    <div class="buttons">
                        <button onclick={finish.reform(|_| Msg::NewDraft)}>{ "New" }</button>
                        <button onclick={pick.reform(|_| ())}>{ "Open a file…" }</button>
                        <button onclick={finish.reform(|_| Msg::SaveFile)}>{ icon(icons::SAVE) }{ "Save as .hel" }</button>
                        <button onclick={finish.reform(|_| Msg::Print)}>{ "Print" }</button>
                    </div>
                    <DraftList onopen={finish.reform(Msg::OpenDraft)} />
                </Sheet>
            }
        </>
    }
}

#[derive(PartialEq, Properties)]
struct DraftListProps {
    onopen: Callback<String>,
}

#[component]
fn DraftList(DraftListProps { onopen }: &DraftListProps) -> Html {
    let (page, redraw, is_persistent) = (use_page(), use_force_update(), use_state_eq(|| false));
    let learn = is_persistent.setter();
    use_effect_with((), |()| {
        wasm_bindgen_futures::spawn_local(async move { learn.set(storage::is_persistent().await) })
    });

    let (drafts, now) = (page.drafts.borrow().list(), js_sys::Date::now() as u64);
    let entry = |(id, draft): &(String, Draft)| {
        let (to_open, to_delete, title) = (id.clone(), id.clone(), draft.title());
        let held = if page.drafts.borrow().held() == Some(id) { "open now · " } else { "" };
        let lines = counted(draft.source.lines().count() as u32, "line");
        let (page, redraw) = (page.clone(), redraw.clone());
        let delete = move |_| {
            if window().confirm_with_message("Delete this draft for good?").unwrap_or(false) {
                page.drafts.borrow_mut().delete(&to_delete);
                redraw.force_update();
            }
        };
        html! {
            <li>
                <button class="link" onclick={onopen.reform(move |_| to_open.clone())}>{ &title }</button>
                <span class="muted">{ format!("{held}{lines} · {}", age(now.saturating_sub(draft.saved))) }</span>
                <button class="quiet small" aria-label={format!("Delete {title}")} onclick={delete}>{ "Delete" }</button>
            </li>
        }
    };
    let saver = page.clone();
    let save_all = move |_| {
        let all: Vec<_> = saver.drafts.borrow().list().into_iter().map(|(_, draft)| draft).collect();
        if let Err(refusal) =
            browser::download("helambda-drafts.zip", "application/zip", drafts::archive(&all).as_slice())
        {
            saver.notify(refusal);
        }
    };
    html! {
        <>
            <h3>{ "Drafts" }</h3>
            <p class="muted">
                { "Whatever you edit is kept here, in this browser, as you type. " }
                if *is_persistent {
                    { "The browser has agreed to keep it until you clear this site's data." }
                } else {
                    { "The browser has not promised to keep it: Safari, for one, deletes it after seven days \
                       without a visit. Save what matters as files." }
                }
            </p>
            <ul aria-label="Drafts">{ for drafts.iter().map(entry) }</ul>
            if !drafts.is_empty() {
                <div class="buttons"><button onclick={save_all}>{ icon(icons::SAVE) }{ "Save all drafts" }</button></div>
            }
        </>
    }
}
