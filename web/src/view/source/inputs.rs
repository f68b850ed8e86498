//! A form field for each group's size and each input, and the button that rolls the draws again.

use helambda::playground::protocol::{Control, InputField, Inputs};
use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

use crate::{
    app::Msg,
    page::use_page,
    palette::Roster,
    view::{
        panel::use_panel,
        widgets::{icon, icons, parties},
    },
};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub fields: Vec<InputField>,
    pub typed: Inputs,
    /// The text's parties, which a stale run's may not be.
    pub roster: Roster,
    pub has_draws: bool,
}

#[component]
pub fn InputFields(Props { fields, typed, roster, has_draws }: &Props) -> Html {
    let (page, (extent, panel_buttons)) = (use_page(), use_panel());
    html! {
        <div class={classes!("inputs", extent)} role="group" aria-label="Inputs">
            <div class="bar">
                <h2>{ "Inputs" }</h2>
                if *has_draws {
                    <button class="small roll" title="Start again, with other random numbers"
                        onclick={page.on(|_| Msg::Roll)}>{ icon(icons::DIE) }{ "Roll again" }</button>
                }
                { panel_buttons }
            </div>
            <div class="fields">
                for (index, input) in fields.iter().enumerate() {
                    <Field key={input.name.as_str()} {index} input={input.clone()}
                        typed={typed.get(&input.name).cloned()} roster={roster.clone()} />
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
    // A link may set a whole family, and then a part has to be told its declared value.
    let is_set_otherwise = typed.is_none() && input.value != input.declared;
    let (name, declared) = (input.name.clone(), input.declared.clone());
    let set = use_page().on(move |value| {
        Msg::SetInput(name.clone(), Some(value).filter(|value| is_set_otherwise || *value != declared))
    });
    let oninput = set.reform(|event: InputEvent| event.target_unchecked_into::<HtmlInputElement>().value());
    let typed = typed.as_ref().unwrap_or(&input.value).clone();
    let in_force = if input.error.is_some() { &input.value } else { &typed };
    let (invalid, described) =
        (input.error.is_some().to_string(), input.error.is_some().then(|| error_id.clone()));
    let control = match &input.control {
        Control::Switch => {
            let (is_on, truth) = (in_force == "True", |is_true| if is_true { "True" } else { "False" });
            html! {
                <button role="switch" id={id.clone()} aria-checked={is_on.to_string()}
                    onclick={set.reform(move |_| truth(!is_on).to_owned())}><code>{ truth(is_on) }</code></button>
            }
        }
        Control::Size { most } => html! {
            <input type="number" id={id.clone()} min="0" max={most.to_string()} value={typed} {oninput}
                aria-invalid={invalid} aria-describedby={described} />
        },
        Control::Slider { low, high } => html! {
            <span class="slider">
                <input type="range" id={id.clone()} min={low.to_string()} max={high.to_string()}
                    value={in_force.clone()} {oninput} />
                <code aria-hidden="true">{ in_force }</code>
            </span>
        },
        Control::Menu(values) => html! {
            <select id={id.clone()}
                onchange={set.reform(|event: Event| event.target_unchecked_into::<HtmlSelectElement>().value())}>
                for value in values {
                    <option value={value.clone()} selected={*value == input.value}>{ value }</option>
                }
            </select>
        },
        Control::Text => html! {
            <input type="text" id={id.clone()} value={typed} spellcheck="false" autocomplete="off" autocapitalize="off"
                {oninput} aria-invalid={invalid} aria-describedby={described} />
        },
    };
    html! {
        <div class="field">
            <label for={id}>{ &input.name }</label>
            { control }
            <span class="owners">
                { &input.data_type }
                if !input.owners.is_empty() { { " at " }{ parties(roster, &input.owners) } }
            </span>
            if let Some(error) = &input.error {
                <p id={error_id} class="refusal" role="alert">{ error }</p>
            }
        </div>
    }
}
