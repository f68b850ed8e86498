//! One party: what it will do next, its program, its calls, and what it knows.

use helambda::playground::protocol::{Activity, Frame, PartyIndex, Subject};
use web_sys::HtmlSelectElement;
use yew::prelude::*;

use super::{knowledge::Knowledge, listing::Program, odds::Guesses};
use crate::{
    page::use_page,
    view::{
        ByAddress,
        panel::{self, Extent},
        value::{is_cut, read_button},
        widgets::{icon, icons, use_roster},
    },
};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub frame: ByAddress<Frame>,
    pub party: PartyIndex,
    pub extent: Extent,
    /// A program that members share is written for `self`.
    pub is_generic: bool,
    /// Tracks of the grid.
    pub span: usize,
    pub onextent: Callback<(PartyIndex, Extent)>,
    pub onwidth: Option<Callback<u32>>,
}

#[component]
pub fn PartyPane(Props { frame, party, extent, is_generic, span, onextent, onwidth }: &Props) -> Html {
    let (page, roster, party) = (use_page(), use_roster(), *party);
    let Some(pane) = frame.panes.get(usize::from(party)) else { return Html::default() };
    let activity = match pane.activity {
        Activity::Computing => "computing",
        Activity::Sending => "sending",
        Activity::Waiting => "waiting",
        Activity::Done => "done",
        Activity::Stuck => "stuck",
    };
    let local_step = frame.choices.iter().find(|choice| choice.party == party && !choice.is_message).map(|step| {
        // The pane already says whose step it is.
        let rule = step.label.rsplit(' ').next().unwrap_or_default();
        html! {
            <button class="local-step" aria-label={format!("Step by {rule}")} onclick={page.acting(step.action)}
                title={format!("Take this party's next local step, by {rule}")}>
                <span>{ rule }</span>{ icon(icons::STEP) }
            </button>
        }
    });
    let is_folded = *extent == Extent::Folded;
    let mut members: Vec<_> = pane.shares_with.iter().copied().chain([party]).collect();
    members.sort_unstable();
    let pick = onextent.reform({
        let extent = *extent;
        move |event: Event| {
            (event.target_unchecked_into::<HtmlSelectElement>().value().parse().unwrap_or(party), extent)
        }
    });
    html! {
        <section aria-label={roster.name(party).to_owned()} style={format!("--span: {span}")}
            class={classes!("pane", "card", roster.class(party), extent.class(), pane.stepped.then_some("stepped"))}>
            <div class="bar">
                if *is_generic && !is_folded && members.len() > 1 {
                    <h2>{ "self =" }</h2>
                    <select aria-label="Member" title="These members all run this program" onchange={pick}>
                        for member in members {
                            <option value={member.to_string()} selected={member == party}>{ roster.name(member) }</option>
                        }
                    </select>
                } else {
                    <h2>{ roster.name(party) }</h2>
                }
                <p class={classes!("state", activity)} title={pane.state.clone()}>{ &pane.state }</p>
                if pane.activity == Activity::Done && is_cut(&pane.state) {
                    { read_button(&page, Subject::Result(party)) }
                }
                { local_step }
                { panel::buttons(*extent, &onextent.reform(move |extent| (party, extent))) }
            </div>
            // A folded pane is out of sight, but a screen reader still has all of it.
            <div class="pane-body">
                <div class="pane-code">
                    <Program label="Program" listing={pane.program.clone()} {is_folded} onwidth={onwidth.clone()} />
                    if pane.calls.len() > 1 {
                        <p class="calls" title="The calls that have yet to return">{ pane.calls.join(" › ") }</p>
                    }
                </div>
                <Knowledge {party} facts={pane.knows.clone()} has_more={pane.knows_more}
                    is_done={pane.activity == Activity::Done} {is_folded} />
            </div>
            if !pane.odds.is_empty() {
                <Guesses odds={pane.odds.clone()} {is_folded} />
            }
        </section>
    }
}
