//! Everything that can happen to the app, and who deals with it.

use helambda::playground::protocol::{Action, Fix, Inputs, Range, Replay, Request, Response, ViewOptions};
use web_sys::File;

use super::App;
use crate::{engine, tour::Lesson};

pub enum Msg {
    Engine(engine::Event),
    /// A request whose answer is for the component that made it.
    Ask(Request),
    Retry,
    Notify(Option<String>),

    Edited,
    SetInput(String, Option<String>),
    Roll,
    RunAnyway,
    ApplyFix(Fix),
    /// Lights the source that the pointer is on.
    Point(Option<Range>),

    Act(Action),
    /// An action that changes these inputs too.
    Visit(Action, Inputs),
    /// Loads another run of the same text.
    Replay(Replay),
    TogglePlay,
    PlayTick,
    Stop,
    AdjustView(Box<dyn FnOnce(&mut ViewOptions)>),
    MoreLines,
    Print,
    Printed,

    Navigated,
    StorageChanged,
    NewDraft,
    OpenExample(&'static str),
    OpenDraft(String),
    OpenLesson(&'static Lesson),
    LeaveLesson,
    ReadFile(File),
    FileRead(String, Option<Vec<u8>>),
    SaveFile,
}

impl App {
    /// Whether to redraw. Most messages only ask the engine, whose answer is a few milliseconds away.
    pub(super) fn handle(&mut self, message: Msg) -> bool {
        let is_quiet = matches!(
            message,
            Msg::Ask(_) | Msg::ApplyFix(_) | Msg::Point(_) | Msg::PlayTick | Msg::AdjustView(_)
        );
        match message {
            Msg::Engine(engine::Event::Report(report)) => self.receive(report),
            Msg::Engine(engine::Event::Died(cause)) => self.recover(cause),
            Msg::Ask(request) => self.ask(request),
            Msg::Retry => self.retry(),
            Msg::Notify(notice) => self.notice = notice.map(Into::into),

            Msg::Edited => return self.edited(),
            Msg::SetInput(name, value) => self.set_input(name, value),
            Msg::Roll => self.roll(),
            Msg::RunAnyway => self.run_anyway(),
            Msg::ApplyFix(fix) => self.apply_fix(&fix),
            Msg::Point(range) => self.point(range),

            Msg::Act(action) => return self.press(action),
            Msg::Visit(action, inputs) => {
                self.work.draft.inputs.extend(inputs);
                self.press(action);
            }
            Msg::Replay(run) => self.replay(run),
            Msg::TogglePlay => self.toggle_play(),
            Msg::PlayTick => self.play_next(),
            Msg::Stop => self.stop(),
            Msg::AdjustView(change) => self.adjust_view(change),
            Msg::MoreLines => self.show_more_lines(),
            Msg::Print => self.prepare_to_print(true),
            Msg::Printed => self.prepare_to_print(false),

            Msg::Navigated => self.follow_address(),
            Msg::StorageChanged => return self.keep_if_overtaken(),
            Msg::NewDraft => self.new_draft(),
            Msg::OpenExample(name) => self.pick_example(name),
            Msg::OpenDraft(id) => self.pick_draft(id),
            Msg::OpenLesson(lesson) => self.pick_lesson(lesson),
            Msg::LeaveLesson => self.leave_lesson(),
            Msg::ReadFile(file) => self.read_file(file),
            Msg::FileRead(name, bytes) => self.decode_file(name, bytes),
            Msg::SaveFile => self.save_file(),
        }
        !is_quiet
    }

    pub(super) fn ask(&mut self, request: Request) {
        if self.health.is_running() {
            self.engine.send(request);
        }
    }

    pub(super) fn notify(&mut self, notice: impl Into<String>) {
        self.notice = Some(notice.into().into());
    }

    fn receive(&mut self, report: engine::Report) {
        self.heard_from_engine();
        self.engine.acknowledge(&report);
        // Every report repeats it while it lasts. The engine stays busy longer, comparing with the choreography.
        self.run.progress = None;
        for response in report.responses {
            self.page.announce(&response);
            match response {
                Response::Analysis(analysis) => self.show_analysis(analysis),
                Response::Frame(frame) => self.show_frame(*frame),
                Response::Hover { offset, hover } => self.page.editor.answer_hover(offset, hover.as_ref()),
                Response::Assisted { id, answer } => {
                    self.page.editor.answer_assist(id, answer.as_ref().ok());
                    answer.err().into_iter().for_each(|refusal| self.notify(refusal));
                }
                Response::Shared(Ok(fragment)) => self.show_in_address(&fragment),
                Response::Opened(opened) => self.show_opened(opened),
                Response::Progress(progress) => self.run.progress = Some(progress),
                // The rest are for the components that asked.
                _ => {}
            }
        }
        if self.engine.is_idle() {
            self.run.seeking = None;
            self.survived();
        }
    }
}
