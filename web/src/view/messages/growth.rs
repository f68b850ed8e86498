//! Three small plots of the cost as a group grows, in which a ring is a line and an all-to-all a curve.

use helambda::playground::protocol::{Growth, Request, Response, Tally};
use yew::prelude::*;

use crate::{
    page::{use_answers, use_page},
    view::widgets::setting,
    wording::grouped,
};

const WIDTH: f64 = 80.0;
const HEIGHT: f64 = 36.0;
/// Room for a dot at the edge.
const MARGIN: f64 = 3.0;

type Measure = (&'static str, fn(&Tally) -> u64);

const MEASURES: [Measure; 3] = [
    ("deliveries", |tally| tally.deliveries),
    ("bits", |tally| tally.bits),
    ("rounds", |tally| tally.rounds),
];

#[derive(PartialEq, Properties)]
pub struct Props {
    /// Each with its size.
    pub groups: Vec<(String, u32)>,
    pub revision: u32,
}

#[component]
pub fn Plots(Props { groups, revision }: &Props) -> Html {
    let (page, picked, growth) = (use_page(), use_state_eq(|| 0), use_state_eq(|| None::<Growth>));
    let chosen = groups.get(*picked).or(groups.first()).cloned();
    use_effect_with((*revision, chosen.clone()), move |(_, chosen)| {
        chosen.iter().for_each(|(group, _)| page.ask(Request::Sweep(group.clone())));
    });
    let measured = growth.setter();
    use_answers(move |answer| {
        if let Response::Growth(growth) = answer {
            measured.set(Some(growth.clone()));
        }
    });
    let Some((group, size)) = chosen else { return Html::default() };
    let growth = growth.as_ref().filter(|growth| growth.group == group);
    let sizes = growth.and_then(|growth| growth.points.first().zip(growth.points.last()));
    html! {
        <div class="growth" role="group" aria-label="Cost as the group grows">
            <p>
                { "A whole run, as " }
                if groups.len() > 1 {
                    for (index, (name, _)) in groups.iter().enumerate() {
                        <button class="quiet small" aria-pressed={(*name == group).to_string()}
                            onclick={setting(&picked, index)}><code>{ name }</code></button>
                    }
                } else {
                    <code>{ &group }</code>
                }
                { sizes.map_or(" grows".to_owned(), |((least, _), (most, _))| format!(" goes from {least} to {most}")) }
            </p>
            <div class="plots">
                if let Some(growth) = growth.filter(|growth| growth.points.len() > 1) {
                    for measure in MEASURES { { plot(growth, size, measure) } }
                } else if growth.is_some() {
                    <p>{ "It is too long to measure, or runs at too few sizes." }</p>
                }
            </div>
        </div>
    }
}

/// From zero on both axes, so that its shape is true. The dot is the size on show.
fn plot(growth: &Growth, current: u32, (name, amount): Measure) -> Html {
    let most = growth.points.iter().map(|(_, tally)| amount(tally)).max().unwrap_or(0);
    let place = |(size, tally): &(u32, Tally)| {
        let (across, up) =
            (f64::from(*size) / f64::from(growth.largest), amount(tally) as f64 / most.max(1) as f64);
        (format!("{:.1}", across * (WIDTH - MARGIN)), format!("{:.1}", HEIGHT - up * (HEIGHT - MARGIN)))
    };
    let line: Vec<_> = growth.points.iter().map(place).map(|(x, y)| format!("{x},{y}")).collect();
    let each: Vec<_> =
        growth.points.iter().map(|(size, tally)| format!("{} at {size}", amount(tally))).collect();
    let figures = format!("{name}: {}", each.join(", "));
    html! {
        <figure title={figures.clone()}>
            <svg viewBox={format!("0 0 {WIDTH} {HEIGHT}")} role="img" aria-label={figures}>
                <path class="axes" d={format!("M0 0V{HEIGHT}H{WIDTH}")} />
                <polyline points={line.join(" ")} />
                if let Some((cx, cy)) = growth.points.iter().find(|(size, _)| *size == current).map(place) {
                    <circle {cx} {cy} r="2.5" />
                }
            </svg>
            <figcaption><b>{ grouped(most) }</b>{ " " }{ name }</figcaption>
        </figure>
    }
}
