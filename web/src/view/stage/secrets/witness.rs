//! A leak's witness: two runs side by side, as the observer sees them.

use helambda::playground::protocol::{Observer, PartyIndex, Replay, Request, Row, WitnessRun};
use yew::prelude::*;

use crate::{
    app::Msg,
    diagram::{Lanes, ROW_HEIGHT},
    hooks::use_size,
    page::{Page, use_page},
    view::{
        stage::odds::fraction,
        widgets::{parties, party, use_roster},
    },
    wording::counted,
};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub observer: Observer,
    pub secrets: Vec<(String, Vec<PartyIndex>)>,
    pub onstep: Callback<()>,
}

#[component]
pub fn Leak(Props { observer, secrets, onstep }: &Props) -> Html {
    let (page, roster) = (use_page(), use_roster());
    let Some(witness) = &observer.witness else { return Html::default() };
    let [first, second] = &witness.runs;
    let side = |letter: &'static str, run: &WitnessRun, other: &WitnessRun| {
        let setting = secrets.iter().zip(run.setting.iter().zip(&other.setting));
        let (sharing, shared) = (page.clone(), run.replay.clone());
        let share = move |_| {
            sharing.send(Msg::Replay(shared.clone()));
            sharing.ask(Request::Share);
        };
        html! {
            <div class="witness-run" role="group" aria-label={format!("Run {letter}")}>
                <p class="setting">
                    <b>{ letter }</b>
                    for ((name, _), (value, others)) in setting {
                        <code class={classes!((value != others).then_some("differs"))}>{ format!("{name} = {value}") }</code>
                    }
                    for (member, numbers) in &run.drawn {
                        <span class="muted">{ party(&roster, *member) }{ " drew " }{ numbers }</span>
                    }
                </p>
                if run.skipped > 0 {
                    <p class="muted">{ format!("After {}:", counted(run.skipped, "earlier message")) }</p>
                }
                <Seen rows={run.rows.clone()} telling={run.telling} />
                <div class="buttons">
                    <button class="small" onclick={opening(&page, &run.replay, onstep)}>{ format!("Step through {letter}") }</button>
                    <button class="small quiet" onclick={share}>{ format!("Share {letter}") }</button>
                </div>
            </div>
        }
    };
    let is_coalition = observer.members.len() > 1;
    html! {
        <div class="witness" role="group" aria-label="Witness">
            <p>
                { "A and B give " }{ parties(&roster, &observer.members) }
                { if is_coalition { " the same results, but they can tell them apart by " } else { " the same result, but it can tell them apart by " } }
                <mark>{ format!("message {}", witness.message) }</mark>
                { if is_coalition { " of those they receive. " } else { " of those it receives. " } }
                { "The odds of seeing A as far as that are " }<b>{ fraction(&first.odds) }</b>{ " under A, and " }
                <b>{ fraction(&second.odds) }</b>{ " under B." }
            </p>
            { side("A", first, second) }
            { side("B", second, first) }
        </div>
    }
}

/// An event handler that loads a run, and turns to the stepper.
pub fn opening(page: &Page, run: &Replay, onstep: &Callback<()>) -> Callback<MouseEvent> {
    let (page, run, onstep) = (page.clone(), run.clone(), onstep.clone());
    Callback::from(move |_| {
        page.send(Msg::Replay(run.clone()));
        onstep.emit(());
    })
}

#[derive(PartialEq, Properties)]
struct SeenProps {
    rows: Vec<Row>,
    telling: Option<u32>,
}

#[component]
fn Seen(SeenProps { rows, telling }: &SeenProps) -> Html {
    let (roster, node) = (use_roster(), use_node_ref());
    let (width, scale) = use_size(&node).map_or((280.0, 1.0), |size| (size.width, size.rem / 14.0));
    let lanes = Lanes::fitting(roster, (width / scale) as i32);
    let height = ROW_HEIGHT * rows.len() as i32 + 4;
    let item = |(row, index): (&Row, u32)| {
        let Row::Message { from, to, value, .. } = row else { return Html::default() };
        let (is_telling, words) = (*telling == Some(index), lanes.describe(*from, to, value));
        html! {
            <g role="listitem" class={classes!(is_telling.then_some("latest"))} aria-label={words}
                aria-current={is_telling.to_string()}>{ lanes.row(row, index as i32).into_html() }</g>
        }
    };
    let drawing = lanes.canvas(height, scale).with("role", "list").with("aria-label", "What it sees");
    let lifelines = lanes.lifelines(height).map(|line| line.with("aria-hidden", true));
    html! {
        <div class="diagram" ref={node} tabindex="0" role="group" aria-label="From the observer's seat">
            { lanes.canvas(lanes.heads_height(), scale).with("aria-hidden", true).children(lanes.heads()).into_html() }
            { drawing.children(lifelines).around(rows.iter().zip(0..).map(item).collect()) }
        </div>
    }
}
