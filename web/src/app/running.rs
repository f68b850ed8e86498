//! Stepping and playing the loaded run, and telling the engine what is on show.

use std::rc::Rc;

use gloo::{timers::callback::Interval, utils::window};
use helambda::playground::protocol::{Action, Frame, Progress, Range, Request, RunStatus, ViewOptions};

use super::{App, Msg};
use crate::diagram::WHOLE_UP_TO;

/// Long enough to read one message aloud.
const PLAY_INTERVAL_MS: u32 = 900;
/// The most that is laid out, for Show more and for print.
const MOST_LINES: u32 = 20_000;
const MOST_ROWS: u32 = 2_000;

pub struct Run {
    pub frame: Option<Rc<Frame>>,
    pub progress: Option<Progress>,
    /// Where the slider was dragged to, until the engine catches up.
    pub seeking: Option<u32>,
    pub playing: Option<Interval>,
    /// As the components want it, and as the engine last heard it.
    view: ViewOptions,
    sent_view: ViewOptions,
    printing: Option<Printing>,
}

#[derive(PartialEq)]
enum Printing {
    LayingOut,
    Begun,
}

impl Default for Run {
    fn default() -> Self {
        Self {
            frame: None,
            progress: None,
            seeking: None,
            playing: None,
            view: ViewOptions { whole_up_to: WHOLE_UP_TO, ..ViewOptions::default() },
            sent_view: ViewOptions::default(),
            printing: None,
        }
    }
}

impl Run {
    pub(super) fn start_afresh(&mut self) {
        (self.view.pane_lines, self.view.central) = (ViewOptions::default().pane_lines, false);
        self.view.secrets = ViewOptions::default().secrets;
    }

    pub(super) fn engine_ended(&mut self) {
        *self = Self { frame: self.frame.take(), view: self.view.clone(), ..Self::default() };
    }
}

impl App {
    /// An action by hand, which takes over from playing. Says whether to redraw before the answer.
    pub(super) fn press(&mut self, action: Action) -> bool {
        self.act(action);
        self.run.playing.take().is_some()
    }

    fn act(&mut self, action: Action) {
        if self.run.frame.is_none() {
            return;
        }
        if let Action::Seek(step) = action {
            self.run.seeking = Some(step);
        }
        self.follow_latest();
        self.ask(Request::Act(action));
    }

    pub(super) fn toggle_play(&mut self) {
        let (None, Some(frame)) = (self.run.playing.take(), &self.run.frame) else { return };
        self.act(if frame.status == RunStatus::Running { Action::NextMessage } else { Action::Reset });
        let page = self.page.clone();
        self.run.playing = Some(Interval::new(PLAY_INTERVAL_MS, move || page.send(Msg::PlayTick)));
    }

    pub(super) fn play_next(&mut self) {
        if self.engine.is_idle() {
            self.act(Action::NextMessage);
        }
    }

    pub(super) fn stop(&mut self) {
        self.run.playing = None;
        if self.engine.is_busy() {
            self.ask(Request::Stop);
        }
    }

    pub(super) fn show_frame(&mut self, frame: Frame) {
        if frame.revision < self.work.opened_at {
            return;
        }
        let has_moved = self.run.frame.as_ref().is_none_or(|shown| shown.moment() != frame.moment());
        if has_moved && frame.status != RunStatus::Running {
            self.run.playing = None;
        }
        if has_moved && frame.revision == self.work.revision {
            self.page.editor.light_step(step_source(&frame));
        }
        self.run.frame = Some(Rc::new(frame));
    }

    pub(super) fn point(&self, range: Option<Range>) {
        let is_current = self.run.frame.as_ref().is_some_and(|frame| frame.revision == self.work.revision);
        self.page.editor.light_pointed(range.filter(|_| is_current));
    }

    /// The diagram goes back to its latest rows, from any that someone scrolled to.
    pub(super) fn follow_latest(&mut self) {
        self.adjust_view(|view| view.first_row = None);
    }

    pub(super) fn adjust_view(&mut self, change: impl FnOnce(&mut ViewOptions)) {
        change(&mut self.run.view);
        let mut view = self.run.view.clone();
        if self.run.printing.is_some() {
            (view.pane_lines, view.whole_up_to) = (MOST_LINES, MOST_ROWS);
        }
        if view != self.run.sent_view && self.health.is_running() {
            self.run.sent_view = view.clone();
            self.ask(Request::View(view));
        }
    }

    pub(super) fn show_more_lines(&mut self) {
        if self.run.view.pane_lines == MOST_LINES {
            self.notify("The rest is too long to show.");
        }
        self.adjust_view(|view| view.pane_lines = MOST_LINES.min(view.pane_lines * 4));
    }

    /// The screen holds only part of a long program or run, so the engine lays out the rest first.
    pub(super) fn prepare_to_print(&mut self, is_printing: bool) {
        self.run.printing = is_printing.then_some(Printing::LayingOut);
        self.adjust_view(|_| ());
    }

    pub(super) fn print_when_ready(&mut self) {
        if self.run.printing == Some(Printing::LayingOut)
            && (self.engine.is_idle() || !self.health.is_running())
        {
            self.run.printing = Some(Printing::Begun);
            window().print().ok();
        }
    }
}

fn step_source(frame: &Frame) -> Option<Range> {
    match (&frame.problem, &frame.central) {
        (Some(problem), _) => Some(problem.range),
        (None, Some(central)) => central.source,
        (None, None) => frame.last_step.as_ref().map(|step| step.source),
    }
}
