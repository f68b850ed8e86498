//! The left of the page: the editor, with what goes above and below it.

mod inputs;
mod lesson;
mod problems;
mod translation;

use helambda::playground::protocol::{Analysis, Inputs};
use yew::prelude::*;

use super::{ByAddress, Divider, panel::use_panel, widgets::prose};
use crate::{examples::Header, page::use_page, palette::Roster};
pub use problems::Account;
use {inputs::InputFields, lesson::LessonCard, problems::Problems};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub header: Option<Header>,
    /// The lesson that the text answers, by id.
    pub lesson: Option<String>,
    pub analysis: Option<ByAddress<Analysis>>,
    pub revision: u32,
    /// What has been typed in the input fields.
    pub inputs: Inputs,
}

#[component]
pub fn Source(Props { header, lesson, analysis, revision, inputs }: &Props) -> Html {
    let (page, slot, (extent, panel_buttons)) = (use_page(), use_node_ref(), use_panel());
    let format = use_callback(page.clone(), |_, page| page.editor.format());
    use_effect_with(slot.clone(), move |slot| slot.cast().iter().for_each(|slot| page.editor.mount(slot)));
    let analysis = analysis.as_deref();
    let problems = analysis.map(|analysis| analysis.problems.clone()).unwrap_or_default();
    let can_run_anyway = analysis.is_some_and(|analysis| analysis.can_run_anyway && !analysis.runnable);
    html! {
        <div class={classes!("source", "card", extent)}>
            <div class="bar">
                <h2>{ "Choreography" }</h2>
                if let Some(found) = analysis.and_then(|analysis| analysis.program_type.as_ref()) {
                    <p class="program-type" title={found.clone()}>{ "Type " }<code>{ found }</code></p>
                }
                <button class="quiet small format" title="Shift+Alt+F" onclick={format}>{ "Format" }</button>
                { panel_buttons }
            </div>
            if let Some(id) = lesson {
                <LessonCard id={id.clone()} {revision} />
            }
            if let Some(header) = header {
                <About header={header.clone()} />
            }
            <div class="editor" ref={slot} />
            <Problems {problems} {can_run_anyway} />
            if let Some(analysis) = analysis.filter(|analysis| analysis.has_draws || !analysis.inputs.is_empty()) {
                <Divider name="inputs" label="Height of the inputs" usual={25} sizes_next=true is_level=true />
                <InputFields fields={analysis.inputs.clone()} typed={inputs.clone()} has_draws={analysis.has_draws}
                    roster={Roster::new(&analysis.parties, &analysis.hues)} />
            }
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct AboutProps {
    header: Header,
}

/// An example's opening comment, as prose. In the editor it starts folded.
#[component]
fn About(AboutProps { header }: &AboutProps) -> Html {
    html! {
        <details class="about" open=true>
            <summary>{ &header.title }</summary>
            <p>{ prose(&header.description) }</p>
            if !header.origin.is_empty() {
                <p class="credit">{ "Origin: " }{ prose(&header.origin) }</p>
            }
            if let Some(twin) = header.twin() {
                <p class="twin">{ "Compare with " }<a href={format!("#example={}", twin.name)}>{ twin.title() }</a></p>
            }
        </details>
    }
}
