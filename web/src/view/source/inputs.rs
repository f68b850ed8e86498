//! A form field for each `input` declaration.

use helambda::playground::protocol::{InputField, Inputs};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::{
    app::Msg,
    page::use_page,
    palette::Roster,
    view::{panel::use_panel, widgets::parties},
};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub fields: Vec<InputField>,
    pub typed: Inputs,
    /// The text's parties, which a stale run's may not be.
    pub roster: Roster,
}

#[component]
pub fn InputFields(Props { fields, typed, roster }: &Props) -> Html {
    let (extent, panel_buttons) = use_panel();
    html! {
        <div class={classes!("inputs", extent)} role="group" aria-label="Inputs">
            <div class="bar"><h2>{ "Inputs" }</h2>{ panel_buttons }</div>
            <div class="fields">
                for (index, input) in fields.iter().enumerate() {
                    <Field {index} input={input.clone()} typed={typed.get(&input.name).cloned()} roster={roster.clone()} />
                }
            </div>
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct FieldProps {
    index: usize,
    input: InputField,
    typed: Option<String>,
    roster: Roster,
}

#[component]
fn Field(FieldProps { index, input, typed, roster }: &FieldProps) -> Html {
    let (id, error_id) = (format!("input-{index}"), format!("input-{index}-error"));
    let (name, declared) = (input.name.clone(), input.declared.clone());
    let set = use_page()
        .on(move |value| Msg::SetInput(name.clone(), Some(value).filter(|value| *value != declared)));
    let typed = typed.as_ref().unwrap_or(&input.declared);
    let is_on = if input.error.is_some() { &input.value } else { typed } == "True";
    let truth = |is_true| if is_true { "True" } else { "False" };
    html! {
        <div class="field">
            <label for={id.clone()}>{ &input.name }</label>
            if input.is_bool {
                <button role="switch" {id} aria-checked={is_on.to_string()}
                    onclick={set.reform(move |_| truth(!is_on).to_owned())}><code>{ truth(is_on) }</code></button>
            } else {
                <input type="text" {id} value={typed.clone()} spellcheck="false" autocomplete="off" autocapitalize="off"
                    aria-invalid={input.error.is_some().to_string()}
                    aria-describedby={input.error.is_some().then(|| error_id.clone())}
                    oninput={set.reform(|event: InputEvent| event.target_unchecked_into::<HtmlInputElement>().value())} />
            }
            <span class="owners">{ &input.data_type }{ " at " }{ parties(roster, &input.owners) }</span>
            if let Some(error) = &input.error {
                <p id={error_id} class="refusal" role="alert">{ error }</p>
            }
        </div>
    }
}
