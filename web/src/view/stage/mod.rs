//! The middle of the page: the network, the central semantics, an exploration, or who learns what.

mod arrangement;
mod central;
mod choices;
mod explore;
mod graph;
mod knowledge;
mod listing;
mod odds;
mod pane;
mod panes;
mod secrets;

use gloo::utils::{document, document_element, window};
use helambda::playground::protocol::{Analysis, Frame, Progress, SecretsView};
use web_sys::Element;
use yew::prelude::*;

use super::{
    ByAddress,
    source::Account,
    widgets::{setting, switch},
};
use crate::{
    app::{Health, Msg},
    keys::use_keys,
    page::use_page,
};
use {central::Central, choices::Choices, explore::Explore, panes::Panes, secrets::Secrets};

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Network,
    Central,
    Explore,
    Secrets,
}

/// Each with its name, its key and what it is for.
const TABS: &[(Tab, &str, &str, &str)] = &[
    (Tab::Network, "Network", "n", "Each party runs its own program"),
    (Tab::Central, "Central", "c", "The choreography itself steps, rule by rule"),
    (Tab::Explore, "Explore", "e", "Try every schedule and input"),
    (Tab::Secrets, "Secrets", "s", "Work out who learns what"),
];

#[derive(PartialEq, Properties)]
pub struct Props {
    pub frame: Option<ByAddress<Frame>>,
    pub analysis: Option<ByAddress<Analysis>>,
    /// The editor's revision, and the one at which its program was opened.
    pub revision: u32,
    pub opened_at: u32,
    pub is_stale: bool,
    pub health: Health,
    pub progress: Option<Progress>,
}

#[component]
pub fn Stage(Props { frame, analysis, revision, opened_at, is_stale, health, progress }: &Props) -> Html {
    let (page, node, tab) = (use_page(), use_node_ref(), use_state_eq(|| Tab::Network));
    let (is_rewritten, is_exact) = (use_state_eq(|| false), use_state_eq(|| false));
    use_effect_with((*opened_at, tab.setter()), |(_, tab)| tab.set(Tab::Network));
    use_effect_with((page.clone(), (*tab == Tab::Central, *is_rewritten, *is_exact)), |(page, shown)| {
        let shown = *shown;
        page.adjust_view(move |view| (view.central, view.rewritten, view.exact) = shown);
    });
    let is_generic = use_state_eq(|| true);
    use_effect_with((page.clone(), *is_generic), |(page, is_on)| {
        let is_on = *is_on;
        page.adjust_view(move |view| view.generic = is_on);
    });
    let is_shared = frame.iter().flat_map(|frame| &frame.panes).any(|pane| !pane.shares_with.is_empty());
    use_effect_with(
        (page.is_embedded, node.clone(), frame.as_ref().map(|frame| frame.step)),
        |(is_embedded, node, step)| {
            node.cast().filter(|_| !is_embedded && *step > Some(0)).iter().for_each(bring_up);
        },
    );

    // The switch for the odds appears only once a search has found some.
    let (shows_odds, coalition) = (use_state_eq(|| None), use_state_eq(Vec::new));
    use_effect_with((*opened_at, shows_odds.setter(), coalition.setter()), |(_, shows_odds, coalition)| {
        shows_odds.set(None);
        coalition.set(Vec::new());
    });
    let secrets = match *tab {
        Tab::Secrets => SecretsView::Table((*coalition).clone()),
        Tab::Network if *shows_odds == Some(true) => SecretsView::Odds,
        Tab::Network | Tab::Central | Tab::Explore => SecretsView::Hidden,
    };
    use_effect_with((page.clone(), secrets), |(page, secrets)| {
        let secrets = secrets.clone();
        page.adjust_view(move |view| view.secrets = secrets);
    });
    let toggle_odds = setting(&shows_odds, Some(*shows_odds != Some(true)));

    // The exact term is a rewritten one, so turning off the first switch turns off the second.
    let shows_term = *is_rewritten || *is_exact;
    let toggle_exact = setting(&is_exact, !*is_exact);
    let toggle_term = use_callback(
        (shows_term, is_rewritten.setter(), is_exact.setter()),
        |(), (was_on, rewritten, exact)| {
            rewritten.set(!was_on);
            exact.set(false);
        },
    );
    use_keys({
        let (tab, toggle_term, toggle_exact) = (tab.setter(), toggle_term.clone(), toggle_exact.clone());
        let (has_tabs, toggle_odds) = (!page.is_embedded, toggle_odds.clone());
        move |key| {
            match (key, TABS.iter().find(|(_, _, own, _)| has_tabs && *own == key)) {
                (_, Some(&(wanted, ..))) => tab.set(wanted),
                ("w", _) => toggle_term.emit(()),
                ("o", _) => toggle_odds.emit(()),
                ("x", _) => toggle_exact.emit(()),
                _ => return false,
            }
            true
        }
    });

    let body = match (frame, *tab) {
        (None, _) => placeholder(*health, analysis.as_deref(), page.on(|_| Msg::Retry)),
        (Some(frame), Tab::Network) => {
            html! { <Panes key={*opened_at} {frame} is_generic={*is_generic && !shows_term} /> }
        }
        (Some(frame), Tab::Central) => html! { <Central {frame} /> },
        (Some(_), Tab::Explore) => {
            html! { <Explore {revision} progress={progress.clone()} onreplay={setting(&tab, Tab::Network)} /> }
        }
        (Some(_), Tab::Secrets) => {
            let gather = coalition.setter();
            html! {
                <Secrets progress={progress.clone()} coalition={(*coalition).clone()} oncoalition={move |members| gather.set(members)}
                    onodds={setting(&shows_odds, Some(true))} onstep={setting(&tab, Tab::Network)} />
            }
        }
    };
    let is_search = matches!(*tab, Tab::Explore | Tab::Secrets);
    let problem = frame.as_ref().and_then(|frame| frame.problem.as_ref()).filter(|_| !is_stale && !is_search);
    html! {
        <div class="stage" ref={node}>
            <div class="bar">
                <div class="tabs">
                    for &(each, name, key, purpose) in TABS {
                        <button aria-pressed={(each == *tab).to_string()} disabled={frame.is_none()}
                            title={format!("{purpose} ({})", key.to_uppercase())}
                            onclick={setting(&tab, each)}>{ name }</button>
                    }
                </div>
                if *is_stale {
                    <p class="caveat">{ "Stale: the last text that ran" }</p>
                } else if frame.as_ref().is_some_and(|frame| frame.unchecked) {
                    <p class="caveat unchecked">{ "Unchecked: errors ignored" }</p>
                }
                <div class="switches">
                    if let (Tab::Network, Some(is_on)) = (*tab, *shows_odds) {
                        { switch("Odds", "Show what each party can tell of the others' secrets (O)", is_on, toggle_odds.reform(|_| ())) }
                    }
                    if *tab == Tab::Network && is_shared && !shows_term {
                        { switch("As one", "Show members who differ only in names as one program", *is_generic, setting(&is_generic, !*is_generic)) }
                    }
                    if *tab == Tab::Network {
                        { switch("Rewrite", "Show each term as the paper rewrites it (W)", shows_term, toggle_term.reform(|_| ())) }
                    }
                    { switch("Every ⊥", "Show the paper's exact terms (X)", *is_exact, toggle_exact.reform(|_| ())) }
                </div>
            </div>
            <>{ body }</>
            if let Some(problem) = problem {
                <div class="failure card problem error"><Account problem={problem.clone()} /></div>
            } else if let Some(frame) = frame.as_ref().filter(|_| *tab == Tab::Network) {
                <Choices choices={frame.choices.clone()} />
            }
        </div>
    }
}

/// On a small screen the page scrolls, and a step may happen below what is in sight.
fn bring_up(stage: &Element) {
    let top = stage.get_bounding_client_rect().top();
    let is_typing =
        document().active_element().is_some_and(|focused| focused.matches(".cm-content") == Ok(true));
    if top > f64::from(document_element().client_height()) / 4.0 && !is_typing {
        window().scroll_by_with_x_and_y(0.0, top);
    }
}

fn placeholder(health: Health, analysis: Option<&Analysis>, retry: Callback<MouseEvent>) -> Html {
    let (title, words) = match (health, analysis) {
        (Health::Halted, _) => (
            "Not running",
            "The engine stopped on this text, so it has not been run again. The text is safe: edit it, or try it \
             as it is.",
        ),
        (Health::Missing, _) => (
            "The engine could not be downloaded",
            "Nothing is wrong with your program. Check the connection and try again; if the site has just been \
             updated, reload the page.",
        ),
        (_, None) => return html! { <div class="placeholder"><p>{ "Starting…" }</p></div> },
        (_, Some(analysis)) if analysis.can_run_anyway => (
            "The checker refuses this program",
            "Apply a fix from the list under the editor, or press “Run anyway” there to see what the error prevents.",
        ),
        (_, Some(_)) => {
            ("Nothing to run yet", "Mend the errors under the editor, and each party's program appears here.")
        }
    };
    html! {
        <div class="placeholder">
            <h2>{ title }</h2>
            <p>{ words }</p>
            if matches!(health, Health::Halted | Health::Missing) {
                <button onclick={retry}>{ "Try again" }</button>
            }
        </div>
    }
}
