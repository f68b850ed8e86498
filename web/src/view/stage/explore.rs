//! What a search of every schedule and input found.

use std::rc::Rc;

use helambda::playground::protocol::{Action, Exploration, Outcome, Progress, Request, Response, RunStatus};
use yew::prelude::*;

use super::graph::StateGraph;
use crate::{
    app::Msg,
    page::{use_answers, use_page},
    view::{
        ByAddress,
        widgets::{figures, party, setting, use_roster},
    },
    wording::{counted, grouped},
};

#[derive(PartialEq, Properties)]
pub struct Props {
    /// Findings hold only until the next edit.
    pub revision: u32,
    pub progress: Option<Progress>,
    pub onreplay: Callback<()>,
}

#[component]
pub fn Explore(Props { revision, progress, onreplay }: &Props) -> Html {
    let (page, found, searched) = (use_page(), use_state(|| None), use_state(|| *revision));
    let is_searching = use_mut_ref(|| false);
    use_answers({
        let (found, is_searching) = (found.setter(), is_searching.clone());
        move |answer| {
            if let Response::Exploration(exploration) = answer {
                is_searching.replace(false);
                found.set(Some(ByAddress(Rc::new(exploration.clone()))));
            }
        }
    });
    let forget = found.setter();
    use_effect_with(*searched, move |_| {
        forget.set(None);
        is_searching.replace(true);
        page.send(Msg::Stop);
        page.ask(Request::Explore);
        move || {
            if is_searching.take() {
                page.send(Msg::Stop);
            }
        }
    });
    match (&*found, progress) {
        _ if *searched != *revision => html! {
            <div class="placeholder">
                <h2>{ "Every schedule, every input" }</h2>
                <p>{ "The program or its inputs have changed since the last search." }</p>
                <button onclick={setting(&searched, *revision)}>{ "Search again" }</button>
            </div>
        },
        (Some(exploration), _) => html! { <Findings {exploration} {onreplay} /> },
        (None, Some(Progress::Exploring { states, inputs_done })) => html! {
            <div class="placeholder">
                <h2>{ "Exploring…" }</h2>
                <p>{ format!("{} so far, {} done.", counted(*states, "state"), counted(*inputs_done, "input")) }</p>
            </div>
        },
        (None, _) => html! { <div class="placeholder" /> },
    }
}

#[derive(PartialEq, Properties)]
struct FindingsProps {
    exploration: ByAddress<Exploration>,
    onreplay: Callback<()>,
}

#[component]
fn Findings(FindingsProps { exploration, onreplay }: &FindingsProps) -> Html {
    let (page, roster, outcomes) = (use_page(), use_roster(), &exploration.outcomes);
    let has_failed =
        |outcome: &Outcome| matches!(outcome.status, RunStatus::Deadlock | RunStatus::RuntimeError);
    let selected = use_state_eq(|| outcomes.iter().position(has_failed).unwrap_or(0));
    // The outcome and state that were clicked are current from the next frame, until the one after.
    let (clicked, visited) = (use_mut_ref(|| None), use_state_eq(|| None));
    use_answers({
        let (clicked, visited) = (clicked.clone(), visited.setter());
        move |answer| {
            matches!(answer, Response::Frame(_)).then(|| visited.set(clicked.take())).unwrap_or_default()
        }
    });
    let visit = |outcome: &Outcome| {
        let (index, inputs, clicked) = (outcome.index, outcome.inputs.clone(), clicked.clone());
        page.on(move |state| {
            clicked.replace(Some((index, state)));
            Msg::Visit(Action::Visit { outcome: index, state }, inputs.clone())
        })
    };
    let row = |(place, outcome): (usize, &Outcome)| {
        let (visit, onreplay, last) = (visit(outcome), onreplay.clone(), outcome.last_state);
        let replay = move |_| {
            visit.emit(last);
            onreplay.emit(());
        };
        let ending = match (&outcome.problem, outcome.status) {
            // A loop that never ends is an outcome, not a fault.
            (Some(problem), RunStatus::Running) => html! { <td>{ problem }</td> },
            (Some(problem), _) => html! { <td class="refusal">{ problem }</td> },
            (None, RunStatus::Finished) => html! {
                <td>
                    for (result, index) in outcome.results.iter().zip(0..).filter(|(result, _)| !result.is_empty()) {
                        <span class="result">{ party(&roster, index) }<code>{ result }</code></span>
                    }
                </td>
            },
            (None, _) => html! { <td class="muted">{ "not searched to its end" }</td> },
        };
        html! {
            <tr class={classes!((place == *selected).then_some("selected"))}>
                <td>
                    <button class="link" aria-pressed={(place == *selected).to_string()} onclick={setting(&selected, place)}>
                        { inputs_of(outcome) }
                    </button>
                </td>
                { ending }
                <td class="number">{ grouped(&outcome.orders) }</td>
                <td><button class="small" onclick={replay}>{ "Replay" }</button></td>
            </tr>
        }
    };
    let verdict = match (exploration.deadlocks + exploration.errors, exploration.complete) {
        (1.., _) => "bad",
        (0, false) => "partial",
        (0, true) => "good",
    };
    let totals = figures(&[
        ("states", &exploration.states, "Equal states are merged, and local steps taken at once"),
        ("message orders", &exploration.orders, "Distinct orders in which the messages can fire"),
        ("deadlocks", &exploration.deadlocks, "States in which someone is unfinished and no step is enabled"),
        ("runtime errors", &exploration.errors, "Overflow and division by zero"),
    ]);
    html! {
        <div class="exploration card">
            <p class={classes!("verdict", verdict)} role="alert">{ &exploration.summary }</p>
            { totals }
            <div class="outcomes">
                <table>
                    <thead>
                        <tr>
                            <th>{ "Inputs" }</th><th>{ "Outcome" }</th><th class="number">{ "Orders" }</th>
                            <th><span class="unseen">{ "Action" }</span></th>
                        </tr>
                    </thead>
                    <tbody>{ for outcomes.iter().enumerate().map(row) }</tbody>
                </table>
            </div>
            if let Some(outcome) = outcomes.get(*selected) {
                <div class="states">
                    if let Some(graph) = &outcome.graph {
                        <p class="muted">{ counted(outcome.states, "state") }{ ". Click a state to go there." }</p>
                        <StateGraph graph={graph.clone()} onvisit={visit(outcome)}
                            visited={visited.filter(|&(index, _)| index == outcome.index).map(|(_, state)| state)} />
                    } else {
                        <p class="muted">{ counted(outcome.states, "state") }{ ": too many to draw." }</p>
                    }
                </div>
            }
        </div>
    }
}

fn inputs_of(outcome: &Outcome) -> String {
    let inputs: Vec<_> =
        outcome.inputs.iter().map(|(name, value)| format!("{name}\u{a0}=\u{a0}{value}")).collect();
    if inputs.is_empty() { "as given".to_owned() } else { inputs.join(", ") }
}
