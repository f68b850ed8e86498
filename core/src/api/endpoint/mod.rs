//! One party's machine, for a host to connect to the others.

mod convert;
mod generics;
mod host;

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Program, Value};
use crate::data::{Data, DataError};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::failures::failed;
use crate::limits::Limit;
use crate::local::{Intent, LocalLanguage};
use crate::machine::{self, DataMeter, Machine};
use crate::network::{Projected, Status};
use crate::parties::{Parties, Party};
use crate::term::{Info, InstanceId, NodeId};

/// One party's program, running. It does no I/O: it tells its host what to send and whom it awaits.
///
/// Any transport will do that delivers each party's messages to each other party once and in order. It may
/// buffer them, since a party always names the sender that it waits for.
///
/// ```
/// use helambda::Next;
///
/// let program = helambda::check("com[p][q] (6 * 7) + 1").program().expect("it is well typed");
/// let (mut p, mut q) = (program.endpoint("p")?, program.endpoint("q")?);
///
/// let Next::Send { value, .. } = p.advance() else { unreachable!() };
/// assert!(matches!(q.advance(), Next::Receive { from: "p" }));
/// q.receive(&value)?;
/// let Next::Finished(result) = q.advance() else { unreachable!() };
/// assert_eq!(result.data(), Some(43.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A [`Program`] and its endpoints stay on the thread that checked it, and [`Data`] crosses between threads.
pub struct Endpoint {
    program: Program,
    projected: Rc<Projected>,
    party: Party,
    /// Those of other parties are ⊥.
    inputs: Vec<machine::Value>,
    machine: Machine,
    /// Starts again at each message, so that a conversation can go on for as long as the steps allow.
    meter: DataMeter,
    steps: u64,
    chance: Box<dyn FnMut(u64) -> u64>,
    generics: generics::Generics,
    /// For each replaced instance, its place in `functions`.
    replaced: FxHashMap<InstanceId, usize>,
    functions: Vec<host::Function>,
    /// What a function of the host's did wrong.
    fault: Option<Diagnostic>,
}

/// What an endpoint needs of its host, or how it ended.
#[derive(Debug)]
pub enum Next<'a> {
    /// Deliver this to each of these, who never include the sender.
    Send {
        to: Vec<&'a str>,
        value: Data,
    },
    /// Pass this party's next message to [`Endpoint::receive`].
    Receive {
        from: &'a str,
    },
    Finished(Value),
    /// A runtime error, or the step limit.
    Failed(Box<Diagnostic>),
}

/// Why an endpoint could not be made or set up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EndpointError(String);

impl Program {
    /// One party's program, before its first step, with only that party's inputs.
    ///
    /// # Errors
    /// If there is no such party, or the program is unchecked.
    pub fn endpoint(&self, party: &str) -> Result<Endpoint, EndpointError> {
        let Some(column) = self.party(party) else {
            let known = self.parties().join(", ");
            return Err(EndpointError(format!("no party is called `{party}`; the program has {known}")));
        };
        if !self.errors.is_empty() {
            return Err(EndpointError("a program with errors can only be simulated".to_owned()));
        }
        Ok(Endpoint::new(self.clone(), column))
    }
}

impl Endpoint {
    fn new(program: Program, party: Party) -> Self {
        let (projected, mut meter) = (program.projected(), DataMeter::default());
        let inputs = program.choreography.inputs.iter().zip(program.inputs.iter());
        let inputs: Vec<_> = inputs
            .map(
                |(input, value)| {
                    if input.owners.contains(party) { value.clone() } else { machine::Value::Bottom }
                },
            )
            .collect();
        let code = &projected.behaviours[party.index()].code;
        let machine = Machine::new(&LocalLanguage { code, inputs: &inputs }, &mut meter);
        let (draws, name) = (program.draws.clone(), program.choreography.names.name(party).to_owned());
        let mut earlier = 0..;
        let chance = Box::new(move |bound| draws.draw(&name, earlier.next().unwrap_or(0), bound));
        let (generics, replaced, functions, fault) = Default::default();
        Self {
            program,
            projected,
            party,
            inputs,
            machine,
            meter,
            steps: 0,
            chance,
            generics,
            replaced,
            functions,
            fault,
        }
    }

    /// The party's name, as the program spells it.
    pub fn party(&self) -> &str {
        self.program.choreography.names.name(self.party)
    }

    /// The inputs that this party and another both own. The two must be given equal values.
    pub fn inputs_shared_with(&self, other: &str) -> Vec<(&str, Data)> {
        let both = Parties::from(self.party) | self.program.party(other).map_or(Parties::ALL, Parties::from);
        let inputs = self.program.choreography.inputs.iter().zip(&self.inputs);
        let shared = inputs.filter(|(input, _)| input.owners.includes(both));
        shared.filter_map(|(input, value)| Some((input.name.as_str(), convert::to_data(value)?))).collect()
    }

    /// The inputs that were set on the program, though this party owns no part of what was set.
    pub fn ignored_inputs(&self) -> Vec<&str> {
        let set = || self.program.supplied.iter().map(|&index| &self.program.choreography.inputs[index]);
        let is_used = |declaration| {
            set().any(|input| input.declaration == declaration && input.owners.contains(self.party))
        };
        set().filter(|input| !is_used(input.declaration)).map(|input| input.name.as_str()).collect()
    }

    /// Takes each draw from a function that, given n, answers from 0 to n − 1. Otherwise they come from the
    /// program's seed, as in a simulation, and are no secret.
    pub fn draw_with(&mut self, chance: impl FnMut(u64) -> u64 + 'static) {
        self.chance = Box::new(chance);
    }

    /// Computes until the host is needed. A message that it gives counts as sent.
    pub fn advance(&mut self) -> Next<'_> {
        self.compute(u64::MAX);
        self.meet_host()
    }

    /// As `advance`, but `None` if it is still computing after this many steps, for a host with other work to do.
    pub fn advance_by(&mut self, steps: u64) -> Option<Next<'_>> {
        self.compute(steps).then(|| self.meet_host())
    }

    /// Gives it the message that it awaits.
    ///
    /// # Errors
    /// If it awaits none, or this is not of the type expected. It is then as it was.
    pub fn receive(&mut self, message: &Data) -> Result<(), DataError> {
        if !matches!(self.intent(), Intent::Receive(_)) {
            return Err(DataError(format!("{} is not waiting for a message", self.party())));
        }
        let value = self.import(message)?;
        self.meter = DataMeter::default();
        self.give(value);
        Ok(())
    }

    /// `Running` until it has finished or failed.
    pub fn status(&self) -> Status {
        match self.intent() {
            _ if self.fault.is_some() => Status::RuntimeError,
            Intent::Done => Status::Finished,
            Intent::Failed(_) | Intent::Stuck => Status::RuntimeError,
            _ if self.steps >= self.program.max_steps => Status::StepLimit,
            Intent::Compute | Intent::Draw(_) | Intent::Send(_) | Intent::Receive(_) => Status::Running,
        }
    }

    /// A failure of the transport, as an error with the code `network` at the place that the party has reached.
    pub fn network_error(&self, message: &str) -> Diagnostic {
        self.diagnostic(Report::new(Code::Network, self.redex().span, message))
    }

    /// False if there is more to compute.
    fn compute(&mut self, steps: u64) -> bool {
        for _ in 0..steps {
            if self.steps >= self.program.max_steps || self.fault.is_some() {
                return true;
            }
            match self.intent() {
                Intent::Compute => match self.replacement() {
                    Some(function) => self.call_host(function),
                    None => _ = self.step(),
                },
                Intent::Draw(bound) => {
                    let drawn = (self.chance)(bound) % bound;
                    self.give(machine::Value::Int(drawn.cast_signed()));
                }
                Intent::Send(_) | Intent::Receive(_) | Intent::Stuck | Intent::Done | Intent::Failed(_) => {
                    return true;
                }
            }
        }
        false
    }

    fn meet_host(&mut self) -> Next<'_> {
        let is_running = self.status() == Status::Running;
        match self.intent() {
            Intent::Done => Next::Finished(self.program.result(self.machine.focus.first.clone())),
            Intent::Receive(sender) if is_running => {
                Next::Receive { from: self.program.choreography.names.name(sender) }
            }
            Intent::Send(recipients) if is_running => {
                let value = convert::to_data(&self.machine.focus.second);
                self.meter = DataMeter::default();
                match value.filter(|_| self.step()) {
                    Some(value) => Next::Send { to: self.program.choreography.names.each(recipients), value },
                    None => Next::Failed(Box::new(self.problem())),
                }
            }
            _ => Next::Failed(Box::new(self.problem())),
        }
    }

    fn problem(&self) -> Diagnostic {
        let (program, span) = (&self.program.choreography, self.redex().span);
        match (&self.fault, self.intent(), self.status()) {
            (Some(fault), ..) => fault.clone(),
            (_, Intent::Failed(failure), _) => {
                self.diagnostic(failed(program, self.origin(), failure, Some(self.party.into())))
            }
            (.., Status::StepLimit) => {
                self.diagnostic(Report::past_limit(Limit::Steps(self.program.max_steps), span, "the run is"))
            }
            _ => self.diagnostic(Report::internal(span, "an endpoint has no step to take")),
        }
    }

    fn intent(&self) -> Intent {
        let code = &self.projected.behaviours[self.party.index()].code;
        LocalLanguage { code, inputs: &self.inputs }.intent(&self.machine)
    }

    /// False if the step fails.
    fn step(&mut self) -> bool {
        self.steps += 1;
        let code = &self.projected.behaviours[self.party.index()].code;
        LocalLanguage { code, inputs: &self.inputs }.step(&mut self.machine, &mut self.meter)
    }

    /// The value, if the data has the type of the redex.
    fn import(&mut self, data: &Data) -> Result<machine::Value, DataError> {
        let (program, origin) = (&self.program.choreography, self.origin());
        convert::from_data(data, &program.types, program.info(origin).ty, &self.generics.at(program, origin))
    }

    /// Steps the redex to a value that comes from outside.
    fn give(&mut self, value: machine::Value) {
        self.steps += 1;
        let code = &self.projected.behaviours[self.party.index()].code;
        LocalLanguage { code, inputs: &self.inputs }.receive(&mut self.machine, value, &mut self.meter);
    }

    /// The term of the choreography that the redex came from.
    fn origin(&self) -> NodeId {
        self.projected.behaviours[self.party.index()].origin(self.machine.focus.node)
    }

    fn redex(&self) -> &Info {
        self.program.choreography.info(self.origin())
    }

    fn diagnostic(&self, report: Report) -> Diagnostic {
        report.diagnostic(&self.program.choreography.source)
    }
}

impl Value {
    /// The value, to be taken apart; `None` if there is a function in it.
    pub fn data(&self) -> Option<Data> {
        convert::to_data(&self.value)
    }
}

impl fmt::Display for EndpointError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for EndpointError {}
