//! The messages that can come next. A local step is offered in its party's pane.

use helambda::playground::protocol::Choice;
use yew::prelude::*;

use crate::{app::Msg, keys::use_keys, page::use_page, view::widgets::use_roster, wording::shortened};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub choices: Vec<Choice>,
}

#[component]
pub fn Choices(Props { choices }: &Props) -> Html {
    let (page, roster) = (use_page(), use_roster());
    let messages = || choices.iter().filter(|choice| choice.is_message);
    let (actions, keyed): (Vec<_>, _) = (messages().map(|choice| choice.action).collect(), page.clone());
    use_keys(move |key| {
        let action = key.parse::<usize>().ok().and_then(|number| actions.get(number.checked_sub(1)?));
        action.map(|&action| keyed.send(Msg::Act(action))).is_some()
    });
    let heading = match messages().count() {
        0 if choices.is_empty() => "No step is left",
        0 => "Local steps come next",
        1 => "Next",
        _ => "Choose",
    };
    let button = |choice: &Choice| {
        let hint = if choice.enabled { "" } else { ", after the local steps that lead to it" };
        html! {
            <button class={classes!("choice", (!choice.enabled).then_some("later"), roster.class(choice.party))}
                title={format!("{}{hint}", choice.label)} onclick={page.acting(choice.action)}>
                <span>{ shortened(&choice.label, 48) }</span>
            </button>
        }
    };
    html! {
        <div class="choices" role="group" aria-label="Possible messages">
            <h2>{ heading }</h2>
            { for messages().map(button) }
        </div>
    }
}
