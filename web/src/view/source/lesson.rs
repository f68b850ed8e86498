//! The tour's current lesson, above the editor.

use helambda::playground::protocol::Response;
use yew::prelude::*;

use crate::{
    app::Msg,
    page::{use_answers, use_page},
    tour::{self, LESSONS, Lesson, Progress},
    view::{
        header::Gallery,
        widgets::{icon_button, icons, prose, setting},
    },
};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub id: String,
    /// A verdict holds only until the next edit.
    pub revision: u32,
}

#[component]
pub fn LessonCard(Props { id, revision }: &Props) -> Html {
    let (page, found) = (use_page(), tour::find(id));
    let progress = use_mut_ref(Progress::restore);
    let verdict = use_state_eq(|| None);
    let (shows_solution, shows_gallery) = (use_state_eq(|| false), use_state_eq(|| false));
    use_effect_with((*revision, verdict.setter()), |(_, verdict)| verdict.set(None));
    use_effect_with((id.clone(), shows_solution.setter()), |(_, shows_solution)| shows_solution.set(false));
    use_answers({
        let (progress, verdict) = (progress.clone(), verdict.setter());
        move |answer| {
            if let (Response::Trial(trials), Some((_, lesson))) = (answer, found) {
                verdict.set(Some(lesson.judge(trials).map(|()| progress.borrow_mut().pass(lesson))));
            }
        }
    });
    let Some((index, lesson)) = found else { return Html::default() };

    let stop = |(place, other): (usize, &'static Lesson)| {
        let (number, is_passed) = (place + 1, progress.borrow().has_passed(other));
        html! {
            <button class={classes!("lesson-number", is_passed.then_some("passed"))} title={other.title}
                aria-label={format!("Lesson {number}{}", if is_passed { ", passed" } else { "" })}
                aria-current={(place == index).to_string()}
                onclick={page.on(move |_| Msg::OpenLesson(other))}>{ number }</button>
        }
    };
    let editing = page.clone();
    let (next_step, onclick) = match (&*verdict, LESSONS.get(index + 1)) {
        (Some(Ok(())), Some(next)) => ("Continue", page.on(move |_| Msg::OpenLesson(next))),
        (Some(Ok(())), None) => ("Browse the gallery", setting(&shows_gallery, true)),
        _ => ("Check", page.on(move |_| Msg::Ask(lesson.trial(&editing.editor.text())))),
    };
    let outcome = match &*verdict {
        None => Html::default(),
        Some(Ok(())) => html! { <span class="good">{ "That works." }</span> },
        Some(Err(fault)) => html! { <span class="refusal">{ prose(fault) }</span> },
    };
    let (before, after) = lesson.solution;
    html! {
        <div class="lesson" role="group" aria-label="Lesson">
            <div class="lesson-numbers">
                { for LESSONS.iter().enumerate().map(stop) }
                { icon_button(icons::CLOSE, "Leave the tour", page.on(|_| Msg::LeaveLesson)) }
            </div>
            <h2 id="lesson-title" tabindex="-1">{ lesson.title }</h2>
            <p>{ prose(lesson.text) }</p>
            <p class="task">{ prose(lesson.task) }</p>
            <div class="buttons">
                <button class="primary small" {onclick}>{ next_step }</button>
                <button class="quiet small" aria-expanded={shows_solution.to_string()}
                    onclick={setting(&shows_solution, !*shows_solution)}>{ "Solution" }</button>
                <p aria-live="polite">{ outcome }</p>
            </div>
            if *shows_solution {
                <p class="solution">{ prose(&format!("Replace `{before}` with `{after}`.")) }</p>
            }
            if *shows_gallery {
                <Gallery onclose={setting(&shows_gallery, false)} />
            }
        </div>
    }
}
