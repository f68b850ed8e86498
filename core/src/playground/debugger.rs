//! What each control does to the loaded run.

use std::rc::Rc;

use super::analysis::Text;
use super::central::CentralRun;
use super::protocol::{Action, RunStatus, ViewOptions};
use super::reference::Reference;
use super::stops::Stops;
use super::{plan, terms};
use crate::api::Program;
use crate::limits::STEPS;
use crate::link::moment::{Moment, Replay};
use crate::network::Status;
use crate::network::lookahead::Lookahead;
use crate::network::timeline::Timeline;
use crate::parties::{Parties, Party};

pub struct Debugger {
    pub text: Rc<Text>,
    pub timeline: Timeline,
    /// Absent for an unchecked program, to which the central rules do not apply.
    pub reference: Option<Reference>,
    /// Why the last action did less than was asked.
    pub notice: Option<String>,
    /// Made when the choreography is first shown.
    central: Option<CentralRun>,
    shows_central: bool,
    /// The steps before this one were taken by hand, or by a link. Later ones are only the run ahead.
    chosen: u32,
    stops: Stops,
    job: Option<Job>,
}

enum Job {
    Run,
    /// Looking for the next message, from one sender or from any.
    Find(Lookahead, Option<Party>),
    /// Bringing a sender and its recipients to their rendezvous.
    Meet(Party, Parties),
    /// Retaking a link's steps, to end at its moment among them.
    Replay(Replay),
}

/// Local steps that are given to all parties before one of their messages is picked.
pub const LOOKAHEAD: u32 = 1_000;

pub const ENDED: &str = "The run has ended.";

pub fn run_status(status: Status) -> RunStatus {
    match status {
        Status::Running | Status::Endless => RunStatus::Running,
        Status::Finished => RunStatus::Finished,
        Status::Deadlock => RunStatus::Deadlock,
        Status::RuntimeError => RunStatus::RuntimeError,
        Status::StepLimit => RunStatus::StepLimit,
    }
}

impl Debugger {
    pub fn new(text: &Rc<Text>, view: &ViewOptions) -> Option<Self> {
        let program = text.runnable()?;
        let mut debugger = Self {
            text: text.clone(),
            timeline: Timeline::new(program.network()),
            reference: program.central_machine().map(Reference::new),
            notice: None,
            central: None,
            shows_central: false,
            chosen: 0,
            stops: Stops::default(),
            job: Some(Job::Replay(Replay::new(&text.document.moment))),
        };
        debugger.show(view);
        Some(debugger)
    }

    /// Turns to the network or the choreography, and records the choices that the diagram is to mark.
    pub fn show(&mut self, view: &ViewOptions) {
        self.shows_central = view.central && !self.text.is_unchecked();
        if self.shows_central && self.central.is_none() {
            self.central = self.text.runnable().and_then(Program::central_machine).map(CentralRun::new);
        }
        if view.every_choice != self.timeline.kept_cases.is_none() {
            let mut timeline = Timeline::new(self.timeline.network_at(0));
            timeline.kept_cases =
                (!view.every_choice).then(|| terms::cases_that_talk(&self.timeline.now.projected.program));
            self.timeline.choices().iter().for_each(|&leader| timeline.take(leader));
            timeline.seek(self.timeline.position());
            self.timeline = timeline;
        }
    }

    /// The choreography's run, if that is the one on show.
    pub fn central(&self) -> Option<&CentralRun> {
        self.central.as_ref().filter(|_| self.shows_central)
    }

    pub fn status(&self) -> Status {
        self.timeline.now.status(STEPS)
    }

    /// The run so far, as a link holds it.
    pub fn history(&self) -> Moment {
        match &self.job {
            Some(Job::Replay(_)) => self.text.document.moment.clone(),
            _ => Moment::of(&self.timeline, self.chosen.max(self.timeline.position())),
        }
    }

    pub fn is_working(&self) -> bool {
        self.job.is_some() || self.central.as_ref().is_some_and(CentralRun::is_working)
    }

    /// Ends the work in progress, and says whether there was any.
    pub fn stop(&mut self) -> bool {
        let was_working = self.is_working();
        if was_working {
            self.job = None;
            self.central.iter_mut().for_each(CentralRun::stop);
            self.notice = Some("Stopped.".to_owned());
        }
        was_working
    }

    pub fn is_comparing(&self) -> bool {
        self.reference.as_ref().is_some_and(Reference::is_unfinished) && self.status() == Status::Finished
    }

    /// Runs the choreography on towards its result. True once it has one, or never will.
    pub fn compare(&mut self, fuel: u32) -> bool {
        self.reference.as_mut().is_none_or(|reference| reference.approach_result(fuel))
    }

    /// Does what is quick at once, and leaves the rest to `work`.
    pub fn begin(&mut self, action: Action) {
        let (position, has_ended) = (self.timeline.position(), self.status() != Status::Running);
        self.notice = None;
        if let Some(central) = self.central.as_mut().filter(|_| self.shows_central) {
            return self.notice = central.begin(action).err().map(str::to_owned);
        }
        match action {
            Action::Back => self.timeline.seek(self.stops.before(position, self.timeline.messages())),
            Action::StepBack => self.timeline.seek(position.saturating_sub(1)),
            Action::Seek(step) => self.timeline.seek(step),
            Action::Reset => {
                self.timeline.seek(0);
                self.timeline.forget_future();
            }
            _ if has_ended => self.notice = Some(ENDED.to_owned()),
            forward => self.forward(forward),
        }
        self.stops.record(action, position, self.timeline.position(), self.job.is_some());
    }

    /// Does up to `fuel` steps of the work in progress. True when none is left.
    pub fn work(&mut self, fuel: u32) -> bool {
        let mut fuel = fuel;
        self.central.iter_mut().for_each(|central| central.work(fuel));
        while let Some(job) = self.job.take_if(|_| fuel > 0) {
            self.job = self.advance(job, &mut fuel);
        }
        if self.job.is_none() && self.is_comparing() {
            self.compare(fuel);
        }
        !self.is_working()
    }

    /// Records the run ahead, so that it can be scrubbed before it is stepped.
    pub fn look_ahead(&mut self) {
        let position = self.timeline.position();
        self.chosen = if self.timeline.redo().is_some() { self.chosen.max(position) } else { position };
        if self.job.is_none() {
            plan::run_ahead(&mut self.timeline);
        }
    }

    fn forward(&mut self, action: Action) {
        let now = &self.timeline.now;
        let leader = match action {
            Action::NextMessage => {
                return match self.timeline.next_recorded_message() {
                    Some(step) => self.timeline.seek(step),
                    None => self.job = Some(Job::Find(Lookahead::new(now), None)),
                };
            }
            Action::Deliver(sender) => {
                return self.job = Some(Job::Find(Lookahead::new(now), Some(Party(sender))));
            }
            Action::Run => return self.job = Some(Job::Run),
            Action::Choose(party) => {
                Some(Party(party)).filter(|&party| now.enabled().iter().any(|leader| leader == party))
            }
            Action::LocalStep => self
                .timeline
                .redo()
                .filter(|&party| now.computing().contains(party))
                .or(now.next_among(now.computing())),
            _ => self.timeline.redo().or(now.next_fair()),
        };
        match (leader, action) {
            (Some(leader), _) => self.timeline.take(leader),
            (None, Action::LocalStep) => {
                self.notice = Some("No local step is enabled: a message comes next.".to_owned())
            }
            (None, _) => self.notice = Some("That step is not enabled.".to_owned()),
        }
    }

    /// Works on a job, and gives what is left of it.
    fn advance(&mut self, job: Job, fuel: &mut u32) -> Option<Job> {
        match job {
            Job::Run => {
                while *fuel > 0 {
                    *fuel -= 1;
                    // Not `self.take`, which would list the enabled steps again: both of these are enabled.
                    let now = &self.timeline.now;
                    let leader =
                        self.timeline.redo().or_else(|| now.next_fair()).filter(|_| now.steps < STEPS)?;
                    self.timeline.take(leader);
                }
                Some(Job::Run)
            }
            Job::Find(mut lookahead, sender) => {
                *fuel = fuel.saturating_sub(LOOKAHEAD);
                let may_find_more = lookahead.advance(LOOKAHEAD, STEPS);
                match lookahead
                    .messages()
                    .into_iter()
                    .find(|message| sender.is_none_or(|sender| sender == message.from))
                {
                    Some(message) => Some(Job::Meet(message.from, message.to | message.from)),
                    None if may_find_more => Some(Job::Find(lookahead, sender)),
                    None if sender.is_none() => Some(Job::Run),
                    None => self.give_up("That party has no message to send yet."),
                }
            }
            Job::Meet(sender, parties) => {
                *fuel -= 1;
                let now = &self.timeline.now;
                let behind = now.next_among(now.computing() & parties);
                self.take(behind.or(Some(sender)))?;
                behind.map(|_| Job::Meet(sender, parties))
            }
            Job::Replay(mut replay) => {
                while self.take(replay.next(&self.timeline.now)).is_some() {
                    *fuel -= 1;
                    if *fuel == 0 {
                        return Some(Job::Replay(replay));
                    }
                }
                self.chosen = self.timeline.position();
                replay.arrival().into_iter().for_each(|step| self.timeline.seek(step));
                if !replay.is_complete() {
                    self.give_up("The saved steps do not all fit this program, so the run stops where they stop fitting.");
                }
                None
            }
        }
    }

    /// Takes a step if it is enabled and within the budget.
    fn take(&mut self, leader: Option<Party>) -> Option<()> {
        let now = &self.timeline.now;
        let leader = leader.filter(|&leader| now.enabled().contains(leader) && now.steps < STEPS)?;
        self.timeline.take(leader);
        Some(())
    }

    fn give_up(&mut self, notice: &str) -> Option<Job> {
        self.notice = Some(notice.to_owned());
        None
    }
}
