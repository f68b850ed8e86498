//! Errors and warnings under the editor, with their fixes.

use helambda::playground::protocol::{Fix, Problem, Range};
use yew::prelude::*;

use super::translation::TranslationOffer;
use crate::{app::Msg, page::use_page, view::widgets::prose, wording::counted};

/// The rest are underlined in the editor, and come up as these are mended.
const MOST_LISTED: usize = 30;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub problems: Vec<Problem>,
    pub can_run_anyway: bool,
}

#[component]
pub fn Problems(Props { problems, can_run_anyway }: &Props) -> Html {
    let page = use_page();
    let errors = problems.iter().filter(|problem| problem.is_error).count();
    let counts = [(errors, "error"), (problems.len() - errors, "warning")];
    let counts: Vec<_> =
        counts.iter().filter(|(n, _)| *n > 0).map(|(n, noun)| counted(*n as u32, noun)).collect();
    let fix = |fix: &Fix| {
        let edit = fix.clone();
        html! { <button class="small fix" onclick={page.on(move |_| Msg::ApplyFix(edit.clone()))}>{ &fix.title }</button> }
    };
    html! {
        <div class={classes!("problems", problems.is_empty().then_some("none"), (errors > 0).then_some("failing"))}>
            <div class="bar">
                <p aria-live="polite">{ counts.join(", ") }</p>
                if problems.iter().any(|problem| problem.code == "no-select") {
                    <TranslationOffer />
                }
                if *can_run_anyway {
                    <button class="small" title="See what the error prevents" onclick={page.on(|_| Msg::RunAnyway)}>
                        { "Run anyway" }
                    </button>
                }
            </div>
            if !problems.is_empty() {
                <ul aria-label="Problems">
                    for problem in problems.iter().take(MOST_LISTED) {
                        <li class={classes!("problem", kind(problem))}>
                            <Account problem={problem.clone()} />
                            <div class="fixes">{ for problem.fixes.iter().map(fix) }</div>
                        </li>
                    }
                </ul>
            }
        </div>
    }
}

#[derive(PartialEq, Properties)]
pub struct AccountProps {
    pub problem: Problem,
}

/// What went wrong, where, and what would help.
#[component]
pub fn Account(AccountProps { problem }: &AccountProps) -> Html {
    let page = use_page();
    let place = |range: Range, words: &str| {
        let editing = page.clone();
        html! {
            <button class="link" onclick={move |_| editing.editor.select(range)}
                onmouseenter={page.on(move |_| Msg::Point(Some(range)))}
                onmouseleave={page.on(|_| Msg::Point(None))}>{ words }</button>
        }
    };
    let labels = problem.labels.iter().filter(|(_, words)| !words.is_empty());
    let rule = problem.rule.as_ref().map(|rule| format!(" · rule {rule}")).unwrap_or_default();
    html! {
        <>
            <p class="message">{ prose(&problem.message) }</p>
            <p class="places">
                { place(problem.range, &format!("Line {}:{}", problem.line, problem.column)) }
                { for labels.map(|(range, words)| place(*range, words)) }
            </p>
            if let Some(help) = &problem.help {
                <p class="help">{ prose(help) }</p>
            }
            <p class="code-name">{ format!("{} {}{rule}", kind(problem), problem.code) }</p>
        </>
    }
}

fn kind(problem: &Problem) -> &'static str {
    if problem.is_error { "error" } else { "warning" }
}
