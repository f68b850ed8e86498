//! The gallery of examples.

use yew::prelude::*;

use crate::{
    app::Msg,
    examples::{self, Example},
    page::use_page,
    view::widgets::{Sheet, prose},
};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub onclose: Callback<()>,
}

#[component]
pub fn Gallery(Props { onclose }: &Props) -> Html {
    let page = use_page();
    let entry = |example: &Example| {
        let (name, close) = (example.name, onclose.clone());
        let onclick = page.on(move |_| {
            close.emit(());
            Msg::OpenExample(name)
        });
        html! { <li><button {onclick}>{ example.title() }</button><p>{ prose(&example.teaser()) }</p></li> }
    };
    html! {
        <Sheet title="Examples" class="gallery" {onclose}>
            for (shelf, examples) in examples::shelves() {
                <h3>{ shelf }</h3>
                <ul>{ for examples.into_iter().map(entry) }</ul>
            }
        </Sheet>
    }
}
