//! The offer to translate a text that has `select`, and the two side by side before one replaces the other.

use helambda::playground::protocol::{Request, Response, Side, Tally, Translation};
use yew::prelude::*;

use super::Account;
use crate::{
    app::Msg,
    page::{Page, use_answers, use_page},
    view::widgets::{Sheet, figures, prose, setting},
};

const TITLES: [&str; 2] = ["With select and merge", "With multicast"];

#[component]
pub fn TranslationOffer() -> Html {
    let (page, shown) = (use_page(), use_state(|| None::<Translation>));
    let show = shown.setter();
    use_answers(move |answer| {
        if let Response::Translation(translation) = answer {
            show.set(Some(translation.clone()));
        }
    });
    html! {
        <>
            <button class="small primary" title="See this without select, before anything is replaced"
                onclick={page.on(|_| Msg::Ask(Request::Translate))}>{ "Translate" }</button>
            if let Some(translation) = &*shown {
                <Sheet title="Translation" class="translation" onclose={setting(&shown, None)}>
                    { comparison(&page, translation, setting(&shown, None)) }
                </Sheet>
            }
        </>
    }
}

fn comparison(page: &Page, translation: &Translation, close: Callback<MouseEvent>) -> Html {
    let Translation { problems, sides, cost, replacement } = translation;
    let has_extra = problems.iter().any(|problem| problem.code == "extra-message");
    let replace = replacement.clone().map(|fix| {
        let (page, close) = (page.clone(), close.clone());
        Callback::from(move |event| {
            close.emit(event);
            page.send(Msg::ApplyFix(fix.clone()));
        })
    });
    html! {
        <>
            if !problems.is_empty() {
                // To follow a link into the editor, the sheet must get out of the way.
                <ul aria-label="Problems in translating" onclick={close.clone()}>
                    for problem in problems {
                        <li class={classes!("problem", if problem.is_error { "error" } else { "warning" })}>
                            <Account problem={problem.clone()} />
                        </li>
                    }
                </ul>
            }
            <div class="sides">
                { for sides.iter().enumerate().map(|(index, one)| side(index, one, *cost, has_extra)) }
            </div>
            <div class="decision">
                <button onclick={close}>{ "Keep my text" }</button>
                if let Some(onclick) = replace {
                    <button class="primary" {onclick}>{ "Use the translation" }</button>
                }
            </div>
        </>
    }
}

fn side(index: usize, Side { source, projections }: &Side, cost: Option<Tally>, has_extra: bool) -> Html {
    let title = TITLES[index.min(1)];
    html! {
        <section aria-label={title}>
            <h3>{ title }</h3>
            <div class="side-cost">
                { match cost {
                    Some(_) if index == 0 && has_extra => prose("It sends the same data, without the extra choice."),
                    Some(cost) => tally(cost, index == 0),
                    None => prose("The run does not finish soon enough to have a cost."),
                } }
            </div>
            <pre tabindex="0">{ source }</pre>
            <div>
                for (party, projection) in projections {
                    <h4>{ party }</h4>
                    <pre tabindex="0">{ projection }</pre>
                }
            </div>
        </section>
    }
}

/// Only the translation is run. The original sends the same messages, and a label never takes fewer bits.
fn tally(cost: Tally, is_original: bool) -> Html {
    let Tally { multicasts, deliveries, bits, rounds, .. } = &cost;
    figures(&[
        ("multicasts", multicasts, "Each select is one message"),
        ("deliveries", deliveries, "One for each recipient of each message"),
        (if is_original { "bits, at least" } else { "bits" }, bits, "A label among n costs ⌈log₂ n⌉"),
        ("rounds", rounds, "The longest chain of messages in which each waits for the one before"),
    ])
}
