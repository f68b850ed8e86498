//! The engine that the page's worker runs: requests in, plain records out.
//!
//! Long work is done in slices, so that the worker can hear a request to stop. Only what is on screen is computed.

mod analysis;
mod assist;
mod central;
mod debugger;
mod diagram;
mod explanation;
mod exploration;
mod fields;
mod frame;
mod growth;
mod knowledge;
mod listing;
mod panes;
mod plan;
pub mod protocol;
mod reference;
mod secrets;
mod still;
mod stops;
mod terms;
mod trail;
mod translation;
mod trial;

use std::collections::VecDeque;
use std::rc::Rc;

use crate::link::{self, Link, Shared};
use crate::machine::Draws;
use crate::network::explore::Ending;
use analysis::Text;
use debugger::Debugger;
use exploration::Survey;
use growth::Sweep;
use panes::Panes;
use protocol::{Action, Document, Opened, Progress, Request, Response, ViewOptions};

/// Steps in one slice of work: a few milliseconds.
const SLICE: u32 = 20_000;

#[derive(Default)]
pub struct Session {
    view: ViewOptions,
    /// The text last loaded, which may be broken, and the last one that could run.
    text: Option<Rc<Text>>,
    debugger: Option<Debugger>,
    panes: Panes,
    survey: Option<Survey>,
    sweep: Option<Sweep>,
    secrets: secrets::Secrets,
    /// Requests that wait for the work in progress.
    queue: VecDeque<Request>,
}

impl Session {
    pub fn handle(&mut self, request: Request) -> Vec<Response> {
        match request {
            Request::Act(Action::Reset) | Request::Stop => self.stop(matches!(request, Request::Stop)),
            Request::Act(_) | Request::Explore if self.is_occupied() => {
                self.queue.push_back(request);
                Vec::new()
            }
            Request::Act(Action::Visit { outcome, state }) => self.visit(outcome, state),
            Request::Act(action) => {
                self.debugger.iter_mut().for_each(|debugger| debugger.begin(action));
                self.work_on_run()
            }
            Request::Explore => {
                self.survey = self.debugger.as_ref().and_then(Survey::new);
                self.work_on_survey()
            }
            Request::Sweep(group) => {
                self.sweep =
                    self.debugger.as_ref().and_then(|debugger| Sweep::new(debugger.text.runnable()?, group));
                Vec::new()
            }
            Request::Load(document) => {
                self.survey = None;
                self.load(document)
            }
            Request::View(view) => {
                self.debugger.iter_mut().for_each(|debugger| debugger.show(&view));
                let has_turned = std::mem::replace(&mut self.view, view).secrets != self.view.secrets;
                has_turned.then(|| self.show_secrets()).flatten().into_iter().chain(self.frame()).collect()
            }
            Request::SearchOn => self.show_secrets().into_iter().collect(),
            Request::Hover { offset } => {
                vec![Response::Hover {
                    offset,
                    hover: self.text.as_ref().and_then(|text| text.hover(offset)),
                }]
            }
            Request::Assist { id, source, assist } => {
                vec![Response::Assisted { id, answer: assist::assist(&source, &assist) }]
            }
            Request::Share => {
                vec![Response::Shared(self.shared().encode().map_err(|error| error.to_string()))]
            }
            Request::OpenLink(fragment) => vec![Response::Opened(open_link(&fragment))],
            Request::OpenFile(bytes) => vec![Response::Opened(open_file(&bytes))],
            Request::Export => self.debugger.iter().map(diagram::export).collect(),
            Request::Read(subject) => {
                let read = |debugger| frame::read(debugger, &mut self.panes, subject, &self.view);
                self.debugger.as_ref().and_then(read).into_iter().collect()
            }
            Request::Translate => {
                self.text.iter().map(|text| Response::Translation(translation::compare(text))).collect()
            }
            Request::Try { source, inputs, observer } => {
                vec![Response::Trial(trial::try_each(&source, &inputs, observer.as_deref()))]
            }
        }
    }

    /// Whether `work` has anything to do.
    pub fn is_busy(&self) -> bool {
        self.is_occupied()
            || !self.queue.is_empty()
            || self.sweep.is_some()
            || self.secrets.is_running()
            || self.debugger.as_ref().is_some_and(Debugger::is_comparing)
    }

    /// Does one slice of work, and gives the answers that it completes.
    pub fn work(&mut self) -> Vec<Response> {
        if self.survey.as_ref().is_some_and(Survey::is_running) {
            return self.work_on_survey();
        }
        if self.is_occupied() {
            return self.work_on_run();
        }
        if let Some(request) = self.queue.pop_front() {
            return self.handle(request);
        }
        if self.secrets.is_running() {
            let findings = self.secrets.work(SLICE);
            return if self.secrets.is_running() {
                Vec::new()
            } else {
                findings.into_iter().chain(self.frame()).collect()
            };
        }
        if let Some(sweep) = &mut self.sweep {
            let answer = sweep.advance();
            self.sweep.take_if(|_| answer.is_some());
            return answer.into_iter().collect();
        }
        // Comparing a long run with its choreography holds nothing up, and ends in one more frame.
        let has_compared = self.debugger.as_mut().is_some_and(|run| run.is_comparing() && run.compare(SLICE));
        if has_compared { self.frame() } else { Vec::new() }
    }

    pub fn progress(&self) -> Option<Response> {
        let exploring = self.survey.as_ref().filter(|survey| survey.is_running()).map(Survey::progress);
        let running = self.debugger.as_ref().filter(|debugger| debugger.is_working()).map(|debugger| {
            let network = (debugger.timeline.position(), debugger.timeline.messages().len() as u32);
            let (steps, messages) = debugger.central().map_or(network, |central| central.furthest());
            Progress::Running { steps, messages }
        });
        exploring.or(running).or(self.secrets.progress()).map(Response::Progress)
    }

    fn is_occupied(&self) -> bool {
        self.survey.as_ref().is_some_and(Survey::is_running)
            || self.debugger.as_ref().is_some_and(Debugger::is_working)
    }

    fn load(&mut self, document: Document) -> Vec<Response> {
        let was_working = self.debugger.as_mut().is_some_and(Debugger::stop);
        self.queue.clear();
        let text = Rc::new(Text::new(document, self.text.as_deref()));
        let mut responses = vec![Response::Analysis(text.analysis())];
        let fresh = Debugger::new(&text, &self.view);
        self.text = Some(text);
        if fresh.is_some() {
            self.sweep = None;
            (self.debugger, self.panes) = (fresh, Panes::default());
            responses.extend(self.show_secrets());
            responses.extend(self.work_on_run());
        } else if was_working {
            responses.extend(self.frame());
        }
        responses
    }

    /// Ends work in progress. Unless `keep_run`, the run starts over.
    fn stop(&mut self, keep_run: bool) -> Vec<Response> {
        self.queue.clear();
        let mut responses = Vec::from_iter(keep_run.then(|| self.secrets.stop()).flatten());
        if let Some(survey) = self.survey.as_mut().filter(|survey| survey.is_running()) {
            survey.explorer.ending = Some(Ending::Stopped);
            responses.push(Response::Exploration(survey.report()));
        }
        if let Some(debugger) = &mut self.debugger {
            debugger.stop();
            if !keep_run {
                debugger.begin(Action::Reset);
            }
        }
        responses.extend(self.frame());
        responses
    }

    fn visit(&mut self, outcome: u32, state: u32) -> Vec<Response> {
        match self.survey.as_ref().and_then(|survey| survey.document_at(outcome, state)) {
            Some(document) if self.is_current() => self.load(document),
            _ => self.frame(),
        }
    }

    fn work_on_run(&mut self) -> Vec<Response> {
        let is_done = self.debugger.as_mut().is_some_and(|debugger| debugger.work(SLICE));
        if is_done { self.frame() } else { Vec::new() }
    }

    fn work_on_survey(&mut self) -> Vec<Response> {
        let Some(survey) = &mut self.survey else { return Vec::new() };
        survey.explorer.advance(SLICE.into());
        if survey.is_running() { Vec::new() } else { vec![Response::Exploration(survey.report())] }
    }

    fn frame(&mut self) -> Vec<Response> {
        let Some(debugger) = &mut self.debugger else { return Vec::new() };
        let mut frame = frame::frame(debugger, &mut self.panes, &self.view);
        self.secrets.add_odds(&mut frame, &debugger.timeline);
        vec![Response::Frame(Box::new(frame))]
    }

    fn show_secrets(&mut self) -> Option<Response> {
        self.secrets.show(self.debugger.as_ref().map(|debugger| &debugger.text), &self.view.secrets)
    }

    /// Whether the run is of the text last loaded.
    fn is_current(&self) -> bool {
        self.text
            .as_ref()
            .zip(self.debugger.as_ref())
            .is_some_and(|(text, debugger)| Rc::ptr_eq(text, &debugger.text))
    }

    fn shared(&self) -> Shared {
        let Some(text) = &self.text else { return Shared::default() };
        let run = self.debugger.as_ref().filter(|_| self.is_current());
        let mut shared =
            Shared::new(&text.document.source).at(run.map(Debugger::history).unwrap_or_default());
        (shared.inputs, shared.unchecked) = (text.relevant_inputs(), text.is_unchecked());
        shared.drawing(Draws::from_text(&text.document.draws))
    }
}

fn open_link(fragment: &str) -> Result<Opened, String> {
    Ok(match link::decode(fragment).map_err(|error| error.to_string())? {
        Link::Example(name) => Opened::Example(name),
        Link::Program(shared) => Opened::Document(Document {
            revision: 0,
            moment: shared.moment(),
            draws: shared.all_draws().to_text(),
            source: shared.source,
            inputs: shared.inputs,
            unchecked: shared.unchecked,
        }),
    })
}

fn open_file(bytes: &[u8]) -> Result<Opened, String> {
    match crate::decode(bytes) {
        Ok(source) => Ok(Opened::Document(Document { source, ..Document::default() })),
        Err(refusal) => Err(format!("Line {}: {}.", refusal.line, refusal.in_one_line())),
    }
}
