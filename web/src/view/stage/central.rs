//! The choreography, stepped by the central semantics.

use helambda::playground::protocol::Frame;
use yew::prelude::*;

use super::listing::Program;
use crate::{page::use_page, view::ByAddress};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub frame: ByAddress<Frame>,
}

#[component]
pub fn Central(Props { frame }: &Props) -> Html {
    let page = use_page();
    let onwidth = use_callback(page, |width, page| {
        page.adjust_view(move |view| view.central_width = width);
    });
    html! {
        if frame.unchecked {
            <div class="placeholder">
                <h2>{ "No central run" }</h2>
                <p>{ "Only a choreography that passes the checker has a central meaning to compare with." }</p>
            </div>
        } else if let Some(central) = &frame.central {
            <div class="central card">
                <div class="bar">
                    <h2>{ "As one program" }</h2>
                    if let Some(last) = &frame.last_step {
                        <p class="muted">{ "last " }<span class="rule">{ &last.rule }</span></p>
                    }
                    if let Some(rule) = &central.next_rule {
                        <p class="muted">{ "next " }<span class="rule">{ rule }</span></p>
                    }
                </div>
                <Program label="Reduced program" listing={central.program.clone()} onwidth={Some(onwidth)} />
            </div>
        }
    }
}
