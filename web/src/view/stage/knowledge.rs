//! What a party knows, where each value came from, and where it has gone.

use std::rc::Rc;

use helambda::playground::protocol::{Fact, PartyIndex, Standing, Subject};
use yew::prelude::*;

use crate::{
    app::Msg,
    page::use_page,
    palette::Roster,
    view::{
        value::{is_cut, read_button},
        widgets::{icon, icons, parties, use_roster},
    },
};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub party: PartyIndex,
    pub facts: Vec<Rc<Fact>>,
    pub has_more: bool,
    pub is_done: bool,
    pub is_folded: bool,
}

#[component]
pub fn Knowledge(Props { party, facts, has_more, is_done, is_folded }: &Props) -> Html {
    let page = use_page();
    html! {
        <div class="knows" tabindex={if *is_folded { "-1" } else { "0" }} role="group" aria-label="Knowledge">
            <div>
                <h3>{ "knows" }</h3>
                if *has_more {
                    <button class="link" onclick={page.on(|_| Msg::MoreLines)}>{ "Earlier values are not listed" }</button>
                }
                if facts.is_empty() {
                    <p class="muted">{ if *is_done { "nothing" } else { "nothing yet" } }</p>
                } else {
                    <ul>
                        for (fact, index) in facts.iter().zip(0..) {
                            <Item {fact} subject={Subject::Fact(*party, index)} />
                        }
                    </ul>
                }
            </div>
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct ItemProps {
    fact: Rc<Fact>,
    subject: Subject,
}

#[component]
fn Item(ItemProps { fact, subject }: &ItemProps) -> Html {
    let (page, roster) = (use_page(), use_roster());
    html! {
        <li class={classes!("fact", fact.fresh.then_some("fresh"))}>
            <code>
                if let Some(name) = &fact.name { { format!("{name} = ") } }
                <b>{ &fact.value }</b>
            </code>
            { notes(&roster, fact) }
            if is_cut(&fact.value) { { " " }{ read_button(&page, *subject) } }
        </li>
    }
}

fn notes(roster: &Roster, fact: &Fact) -> Html {
    let note = |words: &'static str, holders: &[PartyIndex], is_whole: bool| {
        html! {
            if !holders.is_empty() {
                { " " }
                <span class="note">
                    { words }{ " " }
                    if is_whole && holders.len() > 1 && holders.len() + 1 == roster.len() { { "everyone" } } else { { parties(roster, holders) } }
                </span>
            }
        }
    };
    // Having sent it says more than sharing it does.
    let shared: Vec<_> =
        fact.shared_with.iter().copied().filter(|owner| !fact.told.contains(owner)).collect();
    html! {
        <>
            { note("from", fact.from.as_slice(), true) }
            { note("parts from", &fact.parts_from, false) }
            { note("shared with", &shared, true) }
            { note("sent to", &fact.told, true) }
            { note("parts sent to", &fact.parts_told, false) }
            if fact.standing == Standing::Private {
                { " " }<span class="note private">{ icon(icons::PRIVATE) }{ "only here" }</span>
            } else if fact.standing == Standing::Computed {
                { " " }<span class="note">{ "computed here" }</span>
            }
            if fact.is_input {
                { " " }<span class="note tag">{ "input" }</span>
            } else if fact.is_drawn {
                { " " }<span class="note tag">{ "drawn" }</span>
            }
        </>
    }
}
