//! The public face of the crate. Parties are named by strings here, and nothing internal shows through.

mod central;
mod endpoint;
mod exploration;
mod parts;
mod run;
mod secrets;
mod settings;
mod sweep;
mod translation;

use std::cell::OnceCell;
use std::fmt;
use std::rc::Rc;

pub use central::Central;
pub use endpoint::{Endpoint, EndpointError, Next};
pub use exploration::{Exploration, Outcome};
pub use run::{Cost, Message, Run, Step};
pub use secrets::{Observer, SecretSearch, Secrets, Witness, WitnessRun};
pub use settings::check_with_inputs;
pub use sweep::Measure;
pub use translation::{Translation, translate};

use crate::check::{self, Verdict};
use crate::diagnostic::{Diagnostic, Severity};
use crate::network::Projected;
use crate::parties::{Parties, Party};
use crate::print::{self, Guide, Naming, Projections, Reader, View};
use crate::term::Choreography;
use crate::translate::with_hoisting_fixes;
use crate::{limits, machine, text};

/// The outcome of checking a text.
pub struct Checked {
    outcome: check::Outcome,
    program: Option<Program>,
}

/// A program that can be projected and run, with values for its inputs.
#[derive(Clone)]
pub struct Program {
    choreography: Rc<Choreography>,
    projected: Rc<OnceCell<Rc<Projected>>>,
    inputs: Rc<[machine::Value]>,
    /// The inputs that were set, by index.
    supplied: Vec<usize>,
    /// The names and texts that they were set with, to set again at another size.
    settings: Vec<(String, Rc<str>)>,
    draws: Rc<machine::Draws>,
    are_draws_set: bool,
    /// What an unchecked program is run in spite of.
    errors: Rc<[Diagnostic]>,
    max_steps: u64,
}

/// How to print a term, and the width to fit it to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// As a person would write it.
    Readable(usize),
    /// The paper's term, with every ⊥.
    Exact(usize),
}

/// A result or a payload. It displays as people read it.
#[derive(Clone)]
pub struct Value {
    program: Rc<Choreography>,
    value: machine::Value,
    guide: Guide,
}

/// Why an input could not be set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError(String);

/// Parses and checks a program.
pub fn check(source: &str) -> Checked {
    Checked::new(with_hoisting_fixes(check::check(source)))
}

impl Checked {
    fn new(outcome: check::Outcome) -> Self {
        let errors = outcome.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        let program =
            outcome.program.clone().filter(|_| outcome.verdict != Verdict::Rejected).map(|choreography| {
                Program {
                    inputs: choreography.declared_inputs().into(),
                    choreography,
                    projected: Rc::default(),
                    supplied: Vec::new(),
                    settings: Vec::new(),
                    draws: Rc::default(),
                    are_draws_set: false,
                    errors: errors.cloned().collect(),
                    max_steps: limits::STEPS,
                }
            });
        Self { outcome, program }
    }

    /// Errors in source order, then warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.outcome.diagnostics
    }

    /// The program, if it has no errors.
    pub fn program(&self) -> Option<Program> {
        self.unchecked_program().filter(|_| self.outcome.verdict == Verdict::Accepted)
    }

    /// The program, if its only errors are about location. It may deadlock.
    pub fn unchecked_program(&self) -> Option<Program> {
        self.program.clone()
    }
}

impl Program {
    /// In column order.
    pub fn parties(&self) -> Vec<&str> {
        self.choreography.names.each(self.choreography.parties)
    }

    pub fn type_text(&self) -> String {
        self.choreography.type_text(self.choreography.main_type())
    }

    /// Sets the step budget of later runs and explorations, which is ten million at first.
    pub fn set_max_steps(&mut self, max_steps: u64) {
        self.max_steps = max_steps;
    }

    /// A party's program, after the definitions that it uses; `None` if there is no such party.
    pub fn projection(&self, party: &str, notation: Notation) -> Option<String> {
        Some(self.listing(&Projections::new(self.choreography.clone()), self.party(party)?.into(), notation))
    }

    /// Every party's program, with those who run it. In the readable notation, members of a group whose programs
    /// differ only in names share one, in which `self` is the member that runs it.
    pub fn distinct_projections(&self, notation: Notation) -> Vec<(Vec<&str>, String)> {
        let (program, projections) = (&self.choreography, Projections::new(self.choreography.clone()));
        let sets = match notation {
            Notation::Readable(_) => projections.sharing(),
            Notation::Exact(_) => program.parties.iter().map(Parties::from).collect(),
        };
        sets.into_iter()
            .map(|set| (program.names.each(set), self.listing(&projections, set, notation)))
            .collect()
    }

    /// The network of all projections, before its first step.
    pub fn run(&self) -> Run {
        Run::new(self.clone())
    }

    /// The choreography, before its first step; `None` for an unchecked program, to which the rules do not apply.
    pub fn central(&self) -> Option<Central> {
        self.central_machine().map(|machine| Central::new(self, machine))
    }

    /// Searches every schedule, for every value of the finite inputs and the draws that were not set, within a
    /// budget of states (if `None`, 200,000 for up to eight parties).
    pub fn explore(&self, max_states: Option<u32>) -> Exploration {
        Exploration::of(self, max_states)
    }

    fn party(&self, name: &str) -> Option<Party> {
        let program = &self.choreography;
        program.names.find(&text::clean_text(name)).filter(|&party| program.parties.contains(party))
    }

    /// The program that some parties share.
    fn listing(&self, projections: &Projections, parties: Parties, notation: Notation) -> String {
        let (program, view) = (&self.choreography, notation.view());
        let Some(party) = parties.first() else { return String::new() };
        let [main, definitions] = if view.exact {
            let projected = self.projected();
            let mut reader =
                Reader::new(program, Some((&projected.behaviours[party.index()], party)), &self.inputs, view);
            [reader.main().text(), reader.definitions().text()]
        } else {
            let projection =
                projections.of(party, if parties.len() > 1 { Naming::Generic } else { Naming::Own });
            [projection.main(program, view).text(), projection.definitions(program, view).text()]
        };
        if definitions.is_empty() { main } else { format!("{definitions}\n\n{main}") }
    }

    fn projected(&self) -> Rc<Projected> {
        self.projected.get_or_init(|| Rc::new(Projected::new(self.choreography.clone()))).clone()
    }

    fn result(&self, value: machine::Value) -> Value {
        let guide = Guide::of(&self.choreography.types, self.choreography.main_type());
        Value { program: self.choreography.clone(), value, guide }
    }
}

impl Notation {
    fn view(self) -> View {
        let (Self::Readable(width) | Self::Exact(width)) = self;
        View { exact: matches!(self, Self::Exact(_)), width, lines: None, marked: false }
    }
}

impl Value {
    /// The form of JSON output, in which a Bool is `Inl ()` or `Inr ()`.
    pub fn canonical(&self) -> String {
        print::canonical(&self.value)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&print::readable(&self.value, &self.program.types, self.guide, usize::MAX))
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for InputError {}
