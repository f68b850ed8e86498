//! Who learns what: the search's progress, and then its findings.

mod table;
mod witness;

use std::rc::Rc;

use helambda::playground::protocol::{Findings, PartyIndex, Progress, Request, Response};
use yew::prelude::*;

use crate::{
    app::Msg,
    page::{use_answers, use_page},
    view::{ByAddress, widgets::prose},
    wording::counted,
};
use {table::Table, witness::Leak};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub progress: Option<Progress>,
    /// The parties that pool what they see.
    pub coalition: Vec<PartyIndex>,
    pub oncoalition: Callback<Vec<PartyIndex>>,
    /// A search has finished, so the panes can show odds.
    pub onodds: Callback<()>,
    /// Turns to the stepper.
    pub onstep: Callback<()>,
}

#[component]
pub fn Secrets(Props { progress, coalition, oncoalition, onodds, onstep }: &Props) -> Html {
    let (page, found) = (use_page(), use_state(|| None));
    let chosen = use_state_eq(Vec::new);
    use_answers({
        let (found, onodds) = (found.setter(), onodds.clone());
        move |answer| {
            let Response::Secrets(findings) = answer else { return };
            findings.complete.then(|| onodds.emit(()));
            found.set(Some(ByAddress(Rc::new(findings.clone()))));
        }
    });
    let searching = match progress {
        Some(Progress::Searching { worlds, share }) => Some(html! {
            <div class="searching">
                <progress aria-label="Search" value={share.to_string()} />
                <p>{ format!("{} so far", counted(*worlds, "world")) }</p>
                <button class="small" onclick={page.on(|_| Msg::Stop)}>{ "Stop searching" }</button>
            </div>
        }),
        _ => None,
    };
    // The last table stays, greyed, while the next is worked out, so that a tick keeps its focus.
    let Some(findings) = found.as_ref().filter(|found| searching.is_none() || !found.secrets.is_empty())
    else {
        return html! {
            <div class="placeholder">
                if let Some(searching) = searching { <h2>{ "Trying every secret and every draw…" }</h2>{ searching } }
            </div>
        };
    };
    let offers = html! {
        if !findings.offers.is_empty() {
            <div class="buttons">
                <span class="muted">{ "Make it a secret:" }</span>
                for offer in findings.offers.iter().cloned() {
                    <button class="small" onclick={page.on({ let offer = offer.clone(); move |_| Msg::ApplyFix(offer.clone()) })}>
                        <code>{ offer.title }</code>
                    </button>
                }
            </div>
        }
    };
    if findings.secrets.is_empty() {
        return html! {
            <div class="placeholder no-secrets">
                <h2>{ "No secret to learn yet" }</h2>
                <p>{ prose(findings.advice.as_deref().unwrap_or_default()) }</p>
                { offers }
            </div>
        };
    }

    // A coalition's leak is the one that was asked about, unless another has been picked since.
    let leaks = || findings.observers.iter().filter(|observer| observer.witness.is_some());
    let shown = leaks().find(|observer| observer.members == *chosen);
    let shown =
        shown.or_else(|| leaks().find(|observer| observer.members.len() > 1)).or_else(|| leaks().next());
    let (onchoose, forget, oncoalition) = (chosen.setter(), chosen.setter(), oncoalition.clone());
    let oncoalition = move |members| {
        forget.set(Vec::new());
        oncoalition.emit(members);
    };
    let (mood, verdict) = verdict(findings);
    html! {
        <div class="secrets card" tabindex="0" role="group" aria-label="Secrets" aria-busy={searching.is_some().to_string()}>
            if let Some(searching) = searching.clone() {
                { searching }
            } else {
                <p class={classes!("verdict", mood)} role="alert">{ verdict }</p>
            }
            if !findings.complete && searching.is_none() {
                <div class="shortfall">
                    <p>{ &findings.summary }{ " " }{ prose(findings.advice.as_deref().unwrap_or_default()) }</p>
                    if let Some((problem, run)) = &findings.failure {
                        <p class="refusal">{ prose(problem) }</p>
                        <button class="small" onclick={witness::opening(&page, run, onstep)}>{ "Open that run" }</button>
                    } else if findings.was_stopped {
                        <button class="small" onclick={page.on(|_| Msg::Ask(Request::SearchOn))}>{ "Carry on" }</button>
                    }
                </div>
            }
            <Table {findings} coalition={coalition.clone()} {oncoalition}
                shown={shown.map(|observer| observer.members.clone())} onchoose={move |members| onchoose.set(members)} />
            if let Some(observer) = shown {
                <Leak observer={observer.clone()} secrets={findings.secrets.clone()} {onstep} />
            }
            <div class="small-print">
                <p class="muted">
                    if findings.complete { { &findings.summary }{ " " } }
                    { &findings.assumptions }
                </p>
                { offers }
                if findings.complete {
                    <button class="link" onclick={onstep.reform(|_| ())}>{ "Watch the odds as it runs" }</button>
                }
            </div>
        </div>
    }
}

fn verdict(findings: &Findings) -> (&'static str, &'static str) {
    let leak = findings.observers.iter().find(|observer| observer.witness.is_some());
    let has_coalition = findings.observers.iter().any(|observer| observer.members.len() > 1);
    match leak {
        Some(observer) if observer.members.len() > 1 => {
            ("bad", "A leak: the coalition learns beyond its results.")
        }
        Some(_) => ("bad", "A leak: a party learns beyond its result."),
        None if !findings.complete => ("partial", "No answer: the search did not finish."),
        None if has_coalition => ("good", "No party alone, nor this coalition, learns beyond its result."),
        None => ("good", "No party alone learns beyond its result."),
    }
}
