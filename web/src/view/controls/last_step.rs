//! The last step in a sentence, which unfolds to its derivation.

use helambda::playground::protocol::Explanation;
use yew::prelude::*;

use crate::view::widgets::setting;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub step: Option<Explanation>,
}

#[component]
pub fn LastStep(Props { step }: &Props) -> Html {
    let is_open = use_state_eq(|| false);
    let derivation = step.as_ref().map_or(&[][..], |step| &step.derivation);
    html! {
        <div class="last-step">
            <p aria-live="polite">
                if let Some(step) = step {
                    <span class="rule">{ &step.rule }</span>{ " " }{ &step.sentence }
                }
            </p>
            if step.is_none() {
                <span class="muted">{ "Each step is explained here." }</span>
            }
            <details class="derivation" hidden={derivation.is_empty()} ontoggle={setting(&is_open, !*is_open)}>
                <summary>{ "Derivation" }</summary>
                if *is_open {
                    <div class="popover" tabindex="0">
                        <p class="muted">{ "Each line follows, by its rule, from the lines indented under it." }</p>
                        <ol aria-label="Derivation">
                            for inference in derivation {
                                <li style={format!("--depth:{}", inference.depth.min(12))}>
                                    <span class="rule">{ &inference.rule }</span>{ " " }<code>{ &inference.judgement }</code>
                                </li>
                            }
                        </ol>
                    </div>
                }
            </details>
        </div>
    }
}
