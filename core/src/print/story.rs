//! What a run has done, in words: its values, its messages, and how it ended.

use super::{Guide, counted, grouped, readable};
use crate::central::CentralMachine;
use crate::diagnostic::{Code, Diagnostic, Label, Report, Severity};
use crate::failures::failed;
use crate::limits::Limit;
use crate::local::Intent;
use crate::machine::{Failure, Value};
use crate::network::explore::{Ending, Explorer};
use crate::network::{Message, Network, Status};
use crate::parties::{Parties, Party};
use crate::term::Choreography;
use crate::text::Span;

pub const ENDLESS: &str = "runs for ever, through states already seen";

pub fn result_text(program: &Choreography, value: &Value, limit: usize) -> String {
    readable(value, &program.types, Guide::of(&program.types, program.main_type()), limit)
}

pub fn message_text(program: &Choreography, message: &Message, limit: usize) -> String {
    readable(
        &message.value,
        &program.types,
        Guide::of(&program.types, program.info(message.origin).ty),
        limit,
    )
}

pub fn input_text(program: &Choreography, index: usize, value: &Value) -> String {
    readable(value, &program.types, Guide::Data(program.inputs[index].data), usize::MAX)
}

/// The names and values of some inputs, as source text.
pub fn named_inputs(
    program: &Choreography,
    values: &[Value],
    indices: impl Iterator<Item = usize>,
) -> impl Iterator<Item = (String, String)> {
    indices.map(|index| (program.inputs[index].name.clone(), input_text(program, index, &values[index])))
}

/// `p → q, r`
pub fn route(program: &Choreography, message: &Message) -> String {
    format!("{} → {}", program.names.name(message.from), program.names.each(message.to).join(", "))
}

/// The source of a party's redex.
pub fn place(network: &Network, party: Party) -> Span {
    let node = network.projected.behaviours[party.index()].origin(network.process(party).machine.focus.node);
    network.projected.program.info(node).span
}

/// The recipients of a party's message that are not yet waiting for it.
pub fn absent_recipients(network: &Network, sender: Party, recipients: Parties) -> Parties {
    recipients.iter().filter(|&party| network.process(party).intent != Intent::Receive(sender)).collect()
}

/// Why a network ended badly. `errors` are those that an unchecked program was run in spite of.
pub fn network_problem(network: &Network, max_steps: u64, errors: &[Diagnostic]) -> Option<Diagnostic> {
    let program = &network.projected.program;
    let report = match network.status(max_steps) {
        Status::Running | Status::Finished | Status::Endless => return None,
        Status::StepLimit => {
            Report::past_limit(Limit::Steps(max_steps), place(network, network.next_fair()?), "the run is")
        }
        Status::RuntimeError => {
            let (party, failure) = network.failure()?;
            let node =
                network.projected.behaviours[party.index()].origin(network.process(party).machine.focus.node);
            failed(program, node, failure, Some(party.into()))
        }
        Status::Deadlock => return Some(with_cause(deadlock(network)?.diagnostic(&program.source), errors)),
    };
    Some(report.diagnostic(&program.source))
}

fn deadlock(network: &Network) -> Option<Report> {
    let mut parties: Vec<_> = network.parties().iter().collect();
    // Whoever is stuck is the cause of the others' waiting.
    parties.sort_by_key(|&party| network.process(party).intent != Intent::Stuck);
    let blocked =
        parties.into_iter().filter_map(|party| Some((place(network, party), obstacle(network, party)?)));
    let blocked: Vec<_> = blocked.collect();
    let sentences: Vec<_> = blocked.iter().map(|(_, sentence)| sentence.as_str()).collect();
    let ((span, first), others) = blocked.split_first()?;
    let report =
        Report::new(Code::Deadlock, *span, format!("deadlock: {}", sentences.join("; "))).here(first);
    Some(Report { elsewhere: others.to_vec(), ..report })
}

pub fn central_problem(central: &CentralMachine, max_steps: u64) -> Option<Diagnostic> {
    let program = &central.language.program;
    let (node, failure) = match central.failure() {
        Some(failure) => failure,
        None if central.steps >= max_steps => {
            (central.machine.redex()?.node, Failure::Limit(Limit::Steps(max_steps)))
        }
        None => return None,
    };
    Some(failed(program, node, failure, Some(program.acting(node))).diagnostic(&program.source))
}

pub fn exploration_summary(explorer: &Explorer) -> String {
    let states = counted(explorer.states, "state", "states");
    let inputs = |count: usize| {
        let varies = explorer.what_varies().unwrap_or_default();
        format!("{} of {varies}", counted(count as u64, "combination", "combinations"))
    };
    let failures = [
        (Status::Deadlock, "deadlocks"),
        (Status::RuntimeError, "meets a runtime error"),
        (Status::Endless, ENDLESS),
    ]
    .map(|(status, fate)| match explorer.count(status) {
        0 => String::new(),
        _ if explorer.what_varies().is_none() => format!(" It {fate}."),
        count => format!(" For {}, it {fate}.", inputs(count)),
    });
    let cause = match explorer.ending {
        Some(Ending::Complete) => {
            let orders = format!(
                "{} message {}",
                orders_text(explorer.orders()),
                match (explorer.orders(), explorer.count(Status::Endless)) {
                    (1, 0) => "order",
                    (_, 0) => "orders",
                    (1, _) => "order that ends",
                    _ => "orders that end",
                }
            );
            let over = if explorer.what_varies().is_none() {
                String::new()
            } else {
                format!(", over {}", inputs(explorer.searches.len()))
            };
            let verdict = if failures[0].is_empty() { " No deadlock." } else { "" };
            return format!(
                "Every schedule explored: {states} and {orders}{over}.{verdict}{}",
                failures.concat()
            );
        }
        Some(Ending::OutOfStates(budget)) => {
            format!("Stopped at the state limit of {} states", grouped(budget))
        }
        Some(Ending::OutOfSteps(budget)) => {
            format!("Stopped after {states}, at {}", Limit::Steps(budget))
        }
        Some(Ending::Stopped) | None => format!("Stopped after {states}"),
    };
    format!("{cause}. Nothing is claimed about the schedules not explored.{}", failures.concat())
}

pub fn orders_text(orders: u128) -> String {
    if orders == u128::MAX { "over 10^38".to_owned() } else { grouped(orders) }
}

/// Why a party of a deadlocked network cannot go on.
fn obstacle(network: &Network, party: Party) -> Option<String> {
    let names = &network.projected.program.names;
    let other = |other: Party| match network.process(other).intent {
        Intent::Done => format!("{}, who has finished", names.name(other)),
        Intent::Stuck => format!("{}, who is stuck", names.name(other)),
        _ => names.name(other).to_owned(),
    };
    let name = names.name(party);
    match network.process(party).intent {
        Intent::Receive(sender) => Some(format!("{name} waits for {}", other(sender))),
        Intent::Send(recipients) => Some(format!(
            "{name} waits to send to {}",
            other(absent_recipients(network, party, recipients).first()?)
        )),
        Intent::Stuck => Some(format!("{name} is stuck on a ⊥, a value that it does not have")),
        _ => None,
    }
}

/// Points a deadlock at the error nearest before it.
fn with_cause(mut deadlock: Diagnostic, errors: &[Diagnostic]) -> Diagnostic {
    let distance = |error: &&Diagnostic| {
        let pairs =
            error.labels.iter().flat_map(|cause| deadlock.labels.iter().map(move |effect| (cause, effect)));
        let distances = pairs.map(|(cause, effect)| {
            (cause.range.start >= effect.range.end, effect.range.start.saturating_sub(cause.range.end))
        });
        distances.min()
    };
    let errors = errors.iter().filter(|error| error.severity == Severity::Error);
    if let Some((error, label)) =
        errors.min_by_key(distance).and_then(|error| Some((error, error.labels.first()?)))
    {
        deadlock.help =
            Some(format!("the checker would have prevented this, on line {}: {}", error.line, error.message));
        deadlock.rule = error.rule;
        deadlock
            .labels
            .push(Label { range: label.range.clone(), message: format!("the {} error", error.code) });
    }
    deadlock
}
