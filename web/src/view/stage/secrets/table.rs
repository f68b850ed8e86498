//! Observers against secrets.

use helambda::playground::protocol::{Findings, Learns, Observer, PartyIndex};
use yew::prelude::*;

use crate::view::{
    ByAddress,
    widgets::{party, use_roster},
};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub findings: ByAddress<Findings>,
    pub coalition: Vec<PartyIndex>,
    pub oncoalition: Callback<Vec<PartyIndex>>,
    /// The members of the observer whose witness is on show.
    pub shown: Option<Vec<PartyIndex>>,
    pub onchoose: Callback<Vec<PartyIndex>>,
}

#[component]
pub fn Table(Props { findings, coalition, oncoalition, shown, onchoose }: &Props) -> Html {
    let roster = use_roster();
    let head = |members: &[PartyIndex]| {
        let &[member] = members else {
            return html! { for (place, &member) in members.iter().enumerate() { if place > 0 { { " + " } }{ party(&roster, member) } } };
        };
        let is_in = coalition.contains(&member);
        let toggled: Vec<_> = coalition
            .iter()
            .copied()
            .filter(|&other| other != member)
            .chain((!is_in).then_some(member))
            .collect();
        html! {
            <label title="Tick two or more, and they pool what they see">
                <input type="checkbox" checked={is_in} onchange={oncoalition.reform(move |_| toggled.clone())} />
                { party(&roster, member) }
            </label>
        }
    };
    let row = |observer: &Observer| {
        let (members, is_shown) = (observer.members.clone(), shown.as_ref() == Some(&observer.members));
        let cells = findings.secrets.iter().zip(&observer.learns).map(|((_, owners), learns)| {
            cell(*learns, owners.iter().any(|owner| observer.members.contains(owner)))
        });
        html! {
            <tr key={format!("{members:?}")}
                class={classes!(is_shown.then_some("selected"), (members.len() > 1).then_some("coalition"))}>
                <th scope="row">{ head(&members) }</th>
                <td>
                    if observer.witness.is_some() {
                        <button class="link bad" aria-pressed={is_shown.to_string()} title="Show two runs that it can tell apart"
                            onclick={onchoose.reform(move |_| members.clone())}>{ "yes" }</button>
                    } else if observer.beyond_result.is_some() {
                        <span class="good">{ "no" }</span>
                    } else {
                        <span class="muted">{ "not known" }</span>
                    }
                </td>
                { for cells }
            </tr>
        }
    };
    html! {
        <div class="learnt" tabindex="0" role="group" aria-label="Who learns what">
            <table>
                <thead>
                    <tr>
                        <th scope="col">{ "Tick to collude" }</th>
                        <th scope="col" title="Whether it can tell apart two settings that give it the same result">{ "Beyond its result" }</th>
                        for (name, _) in &findings.secrets { <th scope="col"><code>{ name }</code></th> }
                    </tr>
                </thead>
                <tbody>{ for findings.observers.iter().map(row) }</tbody>
            </table>
        </div>
    }
}

fn cell(learns: Option<Learns>, is_own: bool) -> Html {
    let (word, meaning) = match learns {
        Some(Learns::Nothing) => {
            ("nothing", "Of this secret alone, every view leaves all values equally likely")
        }
        Some(Learns::Something) => ("something", "Some view makes one value likelier than another"),
        Some(Learns::Everything) => ("everything", "Every view leaves one value"),
        None => return html! { <td class="muted">{ if is_own { "its own" } else { "not known" } }</td> },
    };
    html! { <td><span class={classes!("learns", word)} title={meaning}>{ word }</span></td> }
}
