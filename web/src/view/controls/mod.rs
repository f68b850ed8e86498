//! The bottom bar: the buttons and slider that move whichever run is on show, and what it last did.

mod last_step;
mod timeline;

use helambda::playground::protocol::{Action, Frame, Progress, RunStatus};
use yew::prelude::*;

use super::{
    ByAddress,
    widgets::{icon, icons},
};
use crate::{app::Msg, keys::use_keys, page::use_page};
use {last_step::LastStep, timeline::Timeline};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub frame: Option<ByAddress<Frame>>,
    pub is_stale: bool,
    /// False while another program is on its way.
    pub is_ready: bool,
    pub is_playing: bool,
    pub progress: Option<Progress>,
    pub seeking: Option<u32>,
}

#[component]
pub fn Controls(Props { frame, is_stale, is_ready, is_playing, progress, seeking }: &Props) -> Html {
    let (frame, is_enabled) = (frame.as_deref(), frame.is_some() && *is_ready);
    let step = seeking.or(frame.map(|frame| frame.step)).unwrap_or(0);
    let track = frame.map(|frame| frame.track.clone()).unwrap_or_default();
    let sent = frame.map_or(0, |frame| frame.diagram.total_messages);
    html! {
        <footer>
            <Buttons {is_enabled} can_stop={progress.is_some() || *is_playing} />
            <Timeline {step} {sent} {track} {is_enabled} {is_playing} progress={progress.clone()} />
            <LastStep step={frame.filter(|_| !is_stale).and_then(|frame| frame.last_step.clone())} />
            { status(frame, progress.as_ref()) }
        </footer>
    }
}

#[derive(PartialEq, Properties)]
struct ButtonsProps {
    is_enabled: bool,
    can_stop: bool,
}

#[component]
fn Buttons(&ButtonsProps { is_enabled, can_stop }: &ButtonsProps) -> Html {
    let page = use_page();
    let keyed = page.clone();
    use_keys(move |key| {
        keyed.send(match key {
            "arrowright" | "ctrl+enter" => Msg::Act(Action::NextMessage),
            "arrowleft" | "ctrl+shift+enter" => Msg::Act(Action::Back),
            "shift+arrowright" => Msg::Act(Action::StepForward),
            "shift+arrowleft" => Msg::Act(Action::StepBack),
            "l" => Msg::Act(Action::LocalStep),
            "r" => Msg::Act(Action::Run),
            "0" => Msg::Act(Action::Reset),
            "p" => Msg::TogglePlay,
            "escape" if can_stop => Msg::Stop,
            _ => return false,
        });
        true
    });
    let button = |label: &'static str, action, path, hint: &'static str| {
        html! {
            <button class={classes!((action == Action::NextMessage).then_some("next primary"))} title={hint}
                disabled={!is_enabled} onclick={page.acting(action)}>{ icon(path) }{ label }</button>
        }
    };
    html! {
        <div class="buttons">
            { button("Reset", Action::Reset, icons::RESET, "To the start (0)") }
            { button("Back", Action::Back, icons::BACK, "Undo the last press (←)") }
            { button("Next message", Action::NextMessage, icons::NEXT, "Go on to one message, and send it (→)") }
            { button("Local step", Action::LocalStep, icons::STEP, "One step of computing (L)") }
            { button("Run", Action::Run, icons::RUN, "To the end (R)") }
        </div>
    }
}

fn status(frame: Option<&Frame>, progress: Option<&Progress>) -> Html {
    let (class, words) = match (frame, progress) {
        (_, Some(Progress::Running { .. })) => (None, "Running…".into()),
        (_, Some(Progress::Exploring { .. })) => (None, "Exploring…".into()),
        (_, Some(Progress::Searching { .. })) => (None, "Searching…".into()),
        (None, None) => (None, "No run yet.".into()),
        (Some(frame), None) => {
            let agreement = frame.agreement.as_ref();
            let class = match frame.status {
                RunStatus::Running => None,
                RunStatus::Finished if agreement.is_none_or(|found| found.agrees != Some(false)) => {
                    Some("good")
                }
                _ => Some("bad"),
            };
            let more = agreement.map(|agreement| &agreement.sentence).into_iter().chain(&frame.notice);
            (
                class,
                html! { <><b>{ &frame.summary }</b>for words in more { { " " }<span>{ words }</span> }</> },
            )
        }
    };
    html! { <p role="status" class={classes!("status", class)}>{ words }</p> }
}
