//! What each of the others' secrets could still be, as one party sees it.

use helambda::playground::protocol::{Fraction, Odds};
use yew::prelude::*;

use crate::wording::grouped;

/// A longer fraction says less than a percentage does.
const LEGIBLE: usize = 9;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub odds: Vec<Odds>,
    pub is_folded: bool,
}

#[component]
pub fn Guesses(Props { odds, is_folded }: &Props) -> Html {
    let value = |(value, chance): &(String, Fraction)| {
        let (standing, odds) = match chance.exact.as_str() {
            "0" => ("ruled-out", html! { <span class="unseen">{ "ruled out" }</span> }),
            "1" => ("certain", html! { <span class="unseen">{ "certain" }</span> }),
            _ => ("possible", fraction(chance)),
        };
        html! {
            <dd class={standing} style={format!("--share: {:.3}", chance.roughly)}>
                <code>{ value }</code>{ " " }<small>{ odds }</small>{ " " }
            </dd>
        }
    };
    html! {
        <div class="odds" tabindex={if *is_folded { "-1" } else { "0" }} role="group" aria-label="Odds">
            <dl>
                for secret in odds {
                    <div class={classes!(secret.fresh.then_some("fresh"))}>
                        <dt><code>{ &secret.secret }</code>{ " " }</dt>
                        { for secret.values.iter().map(value) }
                        if secret.more > 0 { <dd class="muted">{ format!("and {} more", grouped(secret.more)) }</dd> }
                    </div>
                }
            </dl>
        </div>
    }
}

/// Exact if that is short, and otherwise with the exact one as its tooltip.
pub fn fraction(chance: &Fraction) -> Html {
    if chance.exact.len() <= LEGIBLE {
        return chance.exact.as_str().into();
    }
    let words = match chance.roughly * 100.0 {
        ..0.01 => "<0.01%".to_owned(),
        99.99.. => ">99.99%".to_owned(),
        percent => format!("≈{percent:.2}%"),
    };
    html! { <span title={chance.exact.clone()}>{ words }</span> }
}
