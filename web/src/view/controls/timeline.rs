//! Play, and the slider over the whole run with a tick for each message.

use helambda::playground::protocol::{Action, Progress, Track};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::{
    app::Msg,
    page::use_page,
    view::widgets::{icon, icons},
    wording::{counted, grouped},
};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub step: u32,
    /// Messages so far.
    pub sent: u32,
    pub track: Track,
    pub is_enabled: bool,
    pub is_playing: bool,
    pub progress: Option<Progress>,
}

#[component]
pub fn Timeline(Props { step, sent, track, is_enabled, is_playing, progress }: &Props) -> Html {
    let page = use_page();
    let (label, path, hint, onclick) = match (progress, is_playing) {
        (Some(_), _) => ("Stop", icons::STOP, "Stop (Esc)", page.on(|_| Msg::Stop)),
        (None, true) => ("Pause", icons::PAUSE, "Pause (P)", page.on(|_| Msg::TogglePlay)),
        (None, false) => ("Play", icons::PLAY, "One message at a time (P)", page.on(|_| Msg::TogglePlay)),
    };
    let oninput = page.on(|event: InputEvent| {
        Msg::Act(Action::Seek(event.target_unchecked_into::<HtmlInputElement>().value_as_number() as u32))
    });
    let of = |noun, done: u32, all: u32| {
        format!("{noun} {} of {}{}", grouped(done), grouped(all), if track.is_whole { "" } else { "+" })
    };
    let position = match progress {
        Some(Progress::Running { steps, messages }) => {
            format!("{}, {}", counted(*steps, "step"), counted(*messages, "message"))
        }
        _ if track.steps == 0 => String::new(),
        _ if track.messages == 0 => of("step", *step, track.steps),
        _ => of("message", *sent, track.messages),
    };
    html! {
        <div class="timeline">
            <button class={classes!("play", progress.is_some().then_some("stop"))} title={hint} disabled={!is_enabled} {onclick}>
                { icon(path) }<span>{ label }</span>
            </button>
            <div class="track">
                <div class="ticks">
                    for &tick in &track.ticks {
                        <i style={format!("left:{:.2}%", 100.0 * f64::from(tick) / f64::from(track.steps))} />
                    }
                </div>
                <input type="range" aria-label="Timeline" aria-valuetext={format!("step {step}, {position}")}
                    disabled={track.steps == 0} min="0" max={track.steps.to_string()} value={step.to_string()} {oninput} />
            </div>
            <span class="position">{ position }</span>
        </div>
    }
}
