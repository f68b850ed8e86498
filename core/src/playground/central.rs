//! The choreography's own run, moved by the same controls as the network's.

use super::debugger::ENDED;
use super::plan::AHEAD;
use super::protocol::Action;
use super::stops::Stops;
use super::terms;
use crate::central::CentralMachine;
use crate::limits::STEPS;
use crate::network::{Message, Status};
use crate::term::NodeId;

pub struct CentralRun {
    pub now: CentralMachine,
    /// The rule of the last step, and its redex.
    pub last: Option<(&'static str, NodeId)>,
    /// The machine as far on as it has been run, and at every multiple of `INTERVAL` steps on the way.
    frontier: CentralMachine,
    checkpoints: Vec<CentralMachine>,
    /// Each with the step just after it.
    messages: Vec<(u32, Message)>,
    stops: Stops,
    goal: Option<Goal>,
}

#[derive(Clone, Copy)]
enum Goal {
    Message,
    End,
}

const INTERVAL: u64 = 256;

impl CentralRun {
    pub fn new(start: CentralMachine) -> Self {
        let mut run = Self {
            now: start.clone(),
            last: None,
            checkpoints: vec![start.clone()],
            frontier: start,
            messages: Vec::new(),
            stops: Stops::default(),
            goal: None,
        };
        run.seek(0);
        run
    }

    pub fn position(&self) -> u32 {
        self.now.steps as u32
    }

    /// The steps and messages worked out so far.
    pub fn furthest(&self) -> (u32, u32) {
        (self.frontier.steps as u32, self.messages.len() as u32)
    }

    /// Whether it has been worked out to its end.
    pub fn is_whole(&self) -> bool {
        self.frontier.status(STEPS) != Status::Running
    }

    pub fn recorded_messages(&self) -> &[(u32, Message)] {
        &self.messages
    }

    pub fn messages(&self) -> &[(u32, Message)] {
        &self.messages[..self.messages.partition_point(|&(step, _)| step <= self.position())]
    }

    pub fn is_working(&self) -> bool {
        self.goal.is_some()
    }

    pub fn stop(&mut self) {
        if self.goal.take().is_some() {
            self.seek(self.frontier.steps as u32);
        }
    }

    /// Does what is quick at once, and leaves the rest to `work`; or says why it does nothing.
    pub fn begin(&mut self, action: Action) -> Result<(), &'static str> {
        let position = self.position();
        match action {
            Action::Back => self.seek(self.stops.before(position, self.messages())),
            Action::StepBack => self.seek(position.saturating_sub(1)),
            Action::Seek(step) => self.seek(step),
            Action::Reset => self.seek(0),
            Action::Choose(_) | Action::Deliver(_) | Action::Visit { .. } => {
                return Err("The choreography has only one order of steps.");
            }
            _ if self.now.status(STEPS) != Status::Running => return Err(ENDED),
            Action::LocalStep | Action::StepForward => self.seek(position + 1),
            Action::NextMessage => self.goal = Some(Goal::Message),
            Action::Run => self.goal = Some(Goal::End),
        }
        self.stops.record(action, position, self.position(), self.goal.is_some());
        Ok(())
    }

    pub fn work(&mut self, fuel: u32) {
        let Some(goal) = self.goal else { return };
        let next_message = self.messages.get(self.messages().len()).map(|&(step, _)| step);
        let end = self.is_whole().then_some(self.frontier.steps as u32);
        let target = match goal {
            Goal::Message => next_message.or(end),
            Goal::End => end,
        };
        match target {
            Some(step) => {
                self.goal = None;
                self.seek(step);
            }
            None => self.run_to(self.frontier.steps + u64::from(fuel)),
        }
    }

    /// Goes by way of the step before, so as to know the last rule.
    fn seek(&mut self, step: u32) {
        let step = self.frontier.steps.min(step.into());
        self.now = self.checkpoints[(step.saturating_sub(1) / INTERVAL) as usize].clone();
        self.last = None;
        for _ in self.now.steps..step {
            let redex = self.now.machine.focus.node;
            self.last = self.now.step().map(|rule| (rule, redex));
        }
        self.run_to(step + u64::from(AHEAD));
    }

    fn run_to(&mut self, horizon: u64) {
        while self.frontier.steps < horizon && !self.is_whole() {
            let message = terms::central_message(&self.frontier);
            self.frontier.step();
            self.messages.extend(message.map(|message| (self.frontier.steps as u32, message)));
            if self.frontier.steps.is_multiple_of(INTERVAL) {
                self.checkpoints.push(self.frontier.clone());
            }
        }
    }
}
