//! Stepping the choreography itself.

use super::{Notation, Program, Value};
use crate::central::CentralMachine;
use crate::diagnostic::Diagnostic;
use crate::network::Status;
use crate::print::{Reader, story};

/// A choreography under the paper's central semantics.
#[derive(Clone)]
pub struct Central {
    program: Program,
    machine: CentralMachine,
}

impl Central {
    pub(super) fn new(program: &Program, machine: CentralMachine) -> Self {
        Self { program: program.clone(), machine }
    }

    pub fn status(&self) -> Status {
        self.machine.status(self.program.max_steps)
    }

    /// Why the run ended badly, if it did.
    pub fn problem(&self) -> Option<Diagnostic> {
        story::central_problem(&self.machine, self.program.max_steps)
    }

    /// Takes one step and names the rule at its redex; `None` once the run has ended.
    pub fn step(&mut self) -> Option<&'static str> {
        if self.status() == Status::Running { self.machine.step() } else { None }
    }

    /// The final value, projected to a party.
    pub fn result(&self, party: &str) -> Option<Value> {
        Some(self.program.result(self.machine.result_at(self.program.party(party)?)?))
    }

    /// The choreography as it now stands.
    pub fn term(&self, notation: Notation) -> String {
        self.reader(notation).machine(&self.machine.machine).text()
    }

    /// The definitions that the program uses, once for each combination of party arguments.
    pub fn definitions(&self, notation: Notation) -> String {
        let mut reader = self.reader(notation);
        reader.main();
        reader.definitions().text()
    }

    fn reader(&self, notation: Notation) -> Reader<'_> {
        Reader::new(&self.program.choreography, None, &self.program.inputs, notation.view())
    }
}
