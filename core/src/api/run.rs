//! Running the network.

use super::{Notation, Program, Value};
use crate::diagnostic::Diagnostic;
use crate::network::cost::{Meter, Tally};
use crate::network::{self, Network, Status};
use crate::parties::Party;
use crate::print::{self, Guide, Reader, story};

/// A network of the projections, with the messages that it has sent.
#[derive(Clone)]
pub struct Run {
    program: Program,
    network: Network,
    messages: Vec<network::Message>,
}

/// An enabled step: NCom if it has recipients, else NPro.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The party that computes or sends.
    pub leader: &'a str,
    pub recipients: Vec<&'a str>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Message<'a> {
    pub from: &'a str,
    /// Never includes the sender.
    pub to: Vec<&'a str>,
    pub value: Value,
}

/// What a run has communicated.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost<'a> {
    pub total: Tally,
    /// By sender and recipient.
    pub pairs: Vec<(&'a str, &'a str, Tally)>,
}

impl Run {
    pub(super) fn new(program: Program) -> Self {
        Self { network: program.network(), program, messages: Vec::new() }
    }

    pub fn status(&self) -> Status {
        self.network.status(self.program.max_steps)
    }

    /// Why the run ended badly, if it did.
    pub fn problem(&self) -> Option<Diagnostic> {
        story::network_problem(&self.network, self.program.max_steps, &self.program.errors)
    }

    /// At most one for each party.
    pub fn enabled(&self) -> Vec<Step<'_>> {
        let names = &self.program.choreography.names;
        let step = |leader| Step {
            leader: names.name(leader),
            recipients: self
                .network
                .outgoing(leader)
                .map(|message| names.each(message.to))
                .unwrap_or_default(),
        };
        self.network.enabled().iter().filter(|_| self.has_budget()).map(step).collect()
    }

    /// Takes the step that a party leads. False if it leads none that is enabled.
    pub fn step(&mut self, leader: &str) -> bool {
        let leader = self.program.party(leader).filter(|&leader| self.network.enabled().contains(leader));
        self.take(leader)
    }

    /// Runs to the end, giving the parties turns in column order.
    pub fn finish(&mut self) -> Status {
        while self.take(self.network.next_fair()) {}
        self.status()
    }

    /// Runs to the end, choosing among enabled steps at random. The same seed gives the same run.
    pub fn finish_randomly(&mut self, seed: u64) -> Status {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut choose = |network: &Network| {
            let enabled = network.enabled();
            enabled.iter().nth(random.u32(..enabled.len().max(1) as u32) as usize)
        };
        while self.take(choose(&self.network)) {}
        self.status()
    }

    pub fn messages(&self) -> impl ExactSizeIterator<Item = Message<'_>> {
        let program = &self.program.choreography;
        self.messages.iter().map(|message| {
            let guide = Guide::of(&program.types, program.info(message.origin).ty);
            let value = Value { program: program.clone(), value: message.value.clone(), guide };
            Message { from: program.names.name(message.from), to: program.names.each(message.to), value }
        })
    }

    /// A party's final value, once it has one.
    pub fn result(&self, party: &str) -> Option<Value> {
        let value = self.network.process(self.program.party(party)?).machine.result()?;
        Some(self.program.result(value.clone()))
    }

    /// The network steps that a party has taken part in.
    pub fn steps(&self, party: &str) -> Option<u64> {
        Some(self.network.process(self.program.party(party)?).steps)
    }

    /// A party's program as it now stands.
    pub fn term(&self, party: &str, notation: Notation) -> Option<String> {
        let party = self.program.party(party)?;
        let local = Some((&self.network.projected.behaviours[party.index()], party));
        let mut reader =
            Reader::new(&self.program.choreography, local, &self.network.inputs, notation.view());
        Some(reader.machine(&self.network.process(party).machine).text())
    }

    pub fn cost(&self) -> Cost<'_> {
        let (mut meter, names) = (Meter::default(), &self.program.choreography.names);
        self.messages.iter().for_each(|message| meter.add(message));
        let pairs =
            meter.pairs().map(|(from, to, tally)| (names.name(from), names.name(to), tally)).collect();
        Cost { total: meter.total, pairs }
    }

    /// The messages so far, as a Mermaid sequence diagram.
    pub fn mermaid(&self) -> String {
        print::mermaid(&self.program.choreography, self.messages.iter())
    }

    fn has_budget(&self) -> bool {
        self.network.steps < self.program.max_steps
    }

    fn take(&mut self, leader: Option<Party>) -> bool {
        let Some(leader) = leader.filter(|_| self.has_budget()) else { return false };
        if let Some(message) = self.network.step(leader) {
            self.messages.push(message);
        }
        true
    }
}
