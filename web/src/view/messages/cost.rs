//! What the run has communicated, in total and for each pair of parties.

use helambda::playground::protocol::{CostView, Tally};
use yew::prelude::*;

use crate::{
    view::widgets::{figures, party, setting, use_roster},
    wording::grouped,
};

const BITS: &str = "Bits delivered: 64 for an Int, 8 for a byte of text, ⌈log₂ n⌉ for a constructor among n";

#[derive(PartialEq, Properties)]
pub struct Props {
    pub cost: CostView,
}

#[component]
pub fn Cost(Props { cost }: &Props) -> Html {
    let (roster, is_open) = (use_roster(), use_state_eq(|| false));
    let Tally { multicasts, deliveries, bits, rounds, .. } = &cost.total;
    let totals = figures(&[
        ("multicasts", multicasts, "One for each message, however many receive it"),
        ("deliveries", deliveries, "One for each recipient of each message"),
        ("bits", bits, BITS),
        ("rounds", rounds, "The longest chain of messages in which each waits for the one before"),
    ]);
    html! {
        <div class="cost" role="group" aria-label="Cost">
            { totals }
            <details ontoggle={setting(&is_open, !*is_open)}>
                <summary>{ "Cost for each pair" }</summary>
                // There can be thousands of pairs.
                if *is_open {
                    <div class="pairs" tabindex="0">
                        <table>
                            <thead>
                                <tr>
                                    <th>{ "pair" }</th>
                                    for name in ["deliveries", "bits", "rounds"] { <th class="number">{ name }</th> }
                                </tr>
                            </thead>
                            <tbody>
                                for (from, to, tally) in &cost.pairs {
                                    <tr>
                                        <th>{ party(&roster, *from) }{ " → " }{ party(&roster, *to) }</th>
                                        for number in [tally.deliveries, tally.bits, tally.rounds] {
                                            <td class="number">{ grouped(number) }</td>
                                        }
                                    </tr>
                                }
                            </tbody>
                        </table>
                        <p class="muted">{ BITS }</p>
                    </div>
                }
            </details>
        </div>
    }
}
