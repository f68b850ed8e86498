//! The paper's networks: every party running its own projection, and meeting others to communicate.
//!
//! Nothing here reads the choreography. A step is named by the party that leads it: the one that
//! computes (NPro) or sends (NCom). NPar is the fact that a step touches only the parties in it.

mod combinations;
pub mod cost;
pub mod explore;
pub mod lookahead;
mod settle;
pub mod timeline;

use std::rc::Rc;

use crate::local::{Intent, LocalLanguage};
pub use crate::machine::Status;
use crate::machine::{DataMeter, Draws, Failure, Machine, Value};
use crate::parties::{Parties, Party};
use crate::project::{self, Behaviour};
use crate::term::{Choreography, NodeId};

/// A choreography with each party's projection.
pub struct Projected {
    pub program: Rc<Choreography>,
    pub behaviours: Vec<Behaviour>,
}

/// Cloning one takes time in the number of parties alone.
#[derive(Clone)]
pub struct Network {
    pub projected: Rc<Projected>,
    pub inputs: Rc<[Value]>,
    pub draws: Rc<Draws>,
    pub processes: Vec<Process>,
    pub steps: u64,
    computing: Parties,
    sending: Parties,
    failed: Option<(Party, Failure)>,
    /// The fair schedule asks parties in turn, from this one.
    turn: usize,
    meter: DataMeter,
}

#[derive(Clone)]
pub struct Process {
    pub machine: Machine,
    pub intent: Intent,
    pub steps: u64,
    /// How many draws it has made.
    pub drawn: u64,
    /// Those waiting to receive from this party.
    listeners: Parties,
}

#[derive(Clone)]
pub struct Message {
    pub from: Party,
    pub to: Parties,
    pub value: Value,
    /// The `com` application in the choreography, for display.
    pub origin: NodeId,
}

impl Projected {
    pub fn new(program: Rc<Choreography>) -> Self {
        let behaviours = program.parties.iter().map(|party| project::project(&program, party)).collect();
        Self { program, behaviours }
    }
}

impl Network {
    pub fn new(projected: Rc<Projected>, inputs: Rc<[Value]>) -> Self {
        let mut meter = DataMeter::default();
        let start = |behaviour: &Behaviour| Process {
            machine: Machine::new(&LocalLanguage { code: &behaviour.code, inputs: &inputs }, &mut meter),
            intent: Intent::Compute,
            steps: 0,
            drawn: 0,
            listeners: Parties::NONE,
        };
        let processes = projected.behaviours.iter().map(start).collect();
        let (computing, sending, draws, failed) = Default::default();
        let mut network = Self {
            projected,
            inputs,
            draws,
            processes,
            steps: 0,
            computing,
            sending,
            failed,
            turn: 0,
            meter,
        };
        network.parties().iter().for_each(|party| network.refresh(party));
        network
    }

    #[must_use]
    pub fn with_draws(self, draws: Rc<Draws>) -> Self {
        Self { draws, ..self }
    }

    pub fn parties(&self) -> Parties {
        Parties::below(self.processes.len())
    }

    pub fn process(&self, party: Party) -> &Process {
        &self.processes[party.index()]
    }

    pub fn language(&self, party: Party) -> LocalLanguage<'_> {
        LocalLanguage { code: &self.projected.behaviours[party.index()].code, inputs: &self.inputs }
    }

    pub fn failure(&self) -> Option<(Party, Failure)> {
        self.failed
    }

    pub fn status(&self, max_steps: u64) -> Status {
        match self.next_fair() {
            Some(_) if self.steps >= max_steps => Status::StepLimit,
            Some(_) => Status::Running,
            None if self.failed.is_some() => Status::RuntimeError,
            None if self.processes.iter().all(|process| process.intent == Intent::Done) => Status::Finished,
            None => Status::Deadlock,
        }
    }

    /// The leaders of the enabled steps. A runtime error stops everyone.
    pub fn enabled(&self) -> Parties {
        if self.failed.is_some() { Parties::NONE } else { self.computing | self.ready_senders() }
    }

    pub fn computing(&self) -> Parties {
        self.computing
    }

    /// Those whose recipients are all waiting for them.
    pub fn ready_senders(&self) -> Parties {
        let is_awaited = |&sender: &Party| {
            let process = self.process(sender);
            matches!(process.intent, Intent::Send(recipients) if process.listeners.includes(recipients))
        };
        self.sending.iter().filter(is_awaited).collect()
    }

    pub fn next_fair(&self) -> Option<Party> {
        self.next_among(self.enabled())
    }

    /// Whichever of these has its turn first.
    pub fn next_among(&self, parties: Parties) -> Option<Party> {
        (parties - Parties::below(self.turn)).first().or(parties.first())
    }

    /// The message that a party is ready to send.
    pub fn outgoing(&self, from: Party) -> Option<Message> {
        let process = self.process(from);
        let (Intent::Send(to), Some(redex)) = (process.intent, process.machine.redex()) else { return None };
        let origin = self.projected.behaviours[from.index()].origin(redex.node);
        Some(Message { from, to, value: redex.second.clone(), origin })
    }

    /// Takes the step that `leader` leads, which must be enabled.
    #[inline]
    pub fn step(&mut self, leader: Party) -> Option<Message> {
        if let Some(drawn) = self.next_draw(leader) {
            self.step_drawing(leader, drawn);
            return None;
        }
        self.steps += 1;
        self.turn = leader.index() + 1;
        if self.computing.contains(leader) {
            self.step_process(leader);
            return None;
        }
        self.communicate(leader)
    }

    /// What a party that is about to draw will get.
    #[inline]
    pub fn next_draw(&self, party: Party) -> Option<u64> {
        let Process { intent: Intent::Draw(bound), drawn, .. } = *self.process(party) else { return None };
        Some(self.draws.draw(self.projected.program.names.name(party), drawn, bound))
    }

    /// NPro over LRandom, with a draw that the caller chooses. The party must intend to draw.
    pub fn step_drawing(&mut self, party: Party, drawn: u64) {
        self.steps += 1;
        self.turn = party.index() + 1;
        self.processes[party.index()].drawn += 1;
        self.give(party, Value::Int(drawn.cast_signed()));
    }

    fn give(&mut self, party: Party, value: Value) {
        let language =
            LocalLanguage { code: &self.projected.behaviours[party.index()].code, inputs: &self.inputs };
        let process = &mut self.processes[party.index()];
        language.receive(&mut process.machine, value, &mut self.meter);
        process.steps += 1;
        self.refresh(party);
    }

    /// NPro. False if the step fails.
    fn step_process(&mut self, party: Party) -> bool {
        let language =
            LocalLanguage { code: &self.projected.behaviours[party.index()].code, inputs: &self.inputs };
        let process = &mut self.processes[party.index()];
        let has_stepped = language.step(&mut process.machine, &mut self.meter);
        process.steps += 1;
        if !matches!((process.intent, language.intent(&process.machine)), (Intent::Compute, Intent::Compute))
        {
            self.refresh(party);
        }
        has_stepped
    }

    /// NCom, once for each recipient, over the sender's NPro.
    fn communicate(&mut self, sender: Party) -> Option<Message> {
        let message = self.outgoing(sender).filter(|_| self.step_process(sender))?;
        let listeners = &mut self.processes[sender.index()].listeners;
        *listeners = *listeners - message.to;
        message.to.iter().for_each(|recipient| self.give(recipient, message.value.clone()));
        Some(message)
    }

    /// Files a party under what it will do next.
    fn refresh(&mut self, party: Party) {
        let intent = self.language(party).intent(&self.process(party).machine);
        self.processes[party.index()].intent = intent;
        self.computing = self.computing - party;
        self.sending = self.sending - party;
        match intent {
            Intent::Compute | Intent::Draw(_) => self.computing |= party,
            Intent::Send(_) => self.sending |= party,
            Intent::Receive(sender) => self.processes[sender.index()].listeners |= party,
            Intent::Failed(failure) => _ = self.failed.get_or_insert((party, failure)),
            Intent::Stuck | Intent::Done => {}
        }
    }
}
