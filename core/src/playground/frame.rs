//! The loaded run at one moment, as the page draws it.

use super::central::CentralRun;
use super::debugger::{Debugger, LOOKAHEAD, run_status};
use super::panes::{Panes, result_text};
use super::protocol::{
    Action, CentralView, Choice, CostView, Explanation, Frame, Response, Subject, Track, ViewOptions,
};
use super::{diagram, explanation, listing};
use crate::diagnostic::Diagnostic;
use crate::limits::STEPS;
use crate::network::cost::Meter;
use crate::network::lookahead::Lookahead;
use crate::network::{Message, Network, Status};
use crate::parties::{Parties, Party};
use crate::print::{self, Reader, counted, story};

/// Characters of a value in a status line or a label, and of one that is read in full.
pub const VALUE_LENGTH: usize = 80;
const FULL_LENGTH: usize = 200_000;
/// Messages that the timeline marks one by one.
const TICKS: usize = 150;

pub fn frame(debugger: &mut Debugger, panes: &mut Panes, options: &ViewOptions) -> Frame {
    if let Some(central) = debugger.central() {
        return central_frame(debugger, central, options);
    }
    debugger.look_ahead();
    let cost = debugger.timeline.cost();
    let (text, timeline, status) = (&debugger.text, &debugger.timeline, debugger.status());
    let (now, program) = (&timeline.now, &timeline.now.projected.program);
    let last = timeline
        .position()
        .checked_sub(1)
        .map(|step| (timeline.network_at(step), timeline.choices()[step as usize]));
    let problem = story::network_problem(now, STEPS, &text.outcome().diagnostics);
    let next_message = timeline.recorded_messages().get(timeline.messages().len());
    let next = next_message.map_or(Parties::NONE, |(_, message)| message.to | message.from);
    let pane = |party| {
        let stepped =
            last.as_ref().is_some_and(|(before, _)| before.process(party).steps < now.process(party).steps);
        panes.pane(debugger, party, (stepped, next.contains(party)), options)
    };
    let recorded = timeline.choices().len() as u32;
    let is_whole = timeline.network_at(recorded).status(STEPS) != Status::Running;
    let reference = debugger.reference.as_ref();
    Frame {
        revision: text.document.revision,
        unchecked: text.is_unchecked(),
        parties: program.names.owned(program.parties),
        hues: super::analysis::hues(program),
        groups: program.groups.iter().map(|group| (group.name.clone(), group.members.len() as u32)).collect(),
        status: run_status(status),
        summary: summary(status, problem.as_ref(), now.steps, timeline.messages().len()),
        notice: debugger.notice.clone(),
        problem: problem.map(|problem| text.problem(&problem)),
        step: timeline.position(),
        track: track(recorded, timeline.recorded_messages(), is_whole),
        panes: program.parties.iter().map(pane).collect(),
        last_step: last.as_ref().and_then(|(before, leader)| explanation::explain(text, before, *leader)),
        choices: if status == Status::Running { choices(now) } else { Vec::new() },
        diagram: diagram::in_view(debugger, options),
        cost: cost_view(&cost),
        agreement: reference.filter(|_| status == Status::Finished).map(|reference| reference.agreement(now)),
        central: None,
    }
}

fn central_frame(debugger: &Debugger, run: &CentralRun, options: &ViewOptions) -> Frame {
    let (text, now, status) = (&debugger.text, &run.now, run.now.status(STEPS));
    let program = &now.language.program;
    let source = |node| text.range(program.info(node).span);
    let explain = |(rule, redex): (&str, _)| {
        let sentence = match run.messages().last().filter(|&&(step, _)| step == run.position()) {
            Some((_, message)) => explanation::message_sentence(program, message),
            None => "The choreography takes a step that sends nothing.".to_owned(),
        };
        Explanation { rule: rule.to_owned(), sentence, source: source(redex), derivation: Vec::new() }
    };
    let mut cost = Meter::default();
    run.messages().iter().for_each(|(_, message)| cost.add(message));
    let problem = story::central_problem(now, STEPS);
    let view = listing::view(options.exact, options.central_width, options.pane_lines);
    let term = Reader::new(program, None, &now.language.inputs, view).machine(&now.machine);
    Frame {
        revision: text.document.revision,
        unchecked: false,
        parties: program.names.owned(program.parties),
        hues: super::analysis::hues(program),
        groups: program.groups.iter().map(|group| (group.name.clone(), group.members.len() as u32)).collect(),
        status: run_status(status),
        summary: summary(status, problem.as_ref(), now.steps, run.messages().len()),
        notice: debugger.notice.clone(),
        problem: problem.map(|problem| text.problem(&problem)),
        step: run.position(),
        track: track(run.furthest().0, run.recorded_messages(), run.is_whole()),
        panes: Vec::new(),
        last_step: run.last.map(explain),
        choices: Vec::new(),
        diagram: diagram::in_view(debugger, options),
        cost: cost_view(&cost),
        agreement: None,
        central: Some(CentralView {
            program: listing::rewritten(text, program, &term),
            next_rule: now.next_rule().map(str::to_owned),
            source: now.machine.redex().map(|redex| source(redex.node)),
        }),
    }
}

/// The whole of a value that a frame shows cut short.
pub fn read(
    debugger: &Debugger,
    panes: &mut Panes,
    subject: Subject,
    options: &ViewOptions,
) -> Option<Response> {
    let (now, program) = (&debugger.timeline.now, &debugger.timeline.now.projected.program);
    let party = |index| Some(Party(index)).filter(|&party| now.parties().contains(party));
    let (title, text) = match subject {
        Subject::Message(number) => {
            let (_, message) = diagram::messages(debugger).get((number as usize).checked_sub(1)?)?;
            let title = format!("Message {}: {}", print::grouped(number), story::route(program, message));
            (title, story::message_text(program, message, FULL_LENGTH))
        }
        Subject::Fact(holder, index) => {
            let (name, text) =
                panes.fact(debugger, (party(holder)?, index as usize), options, FULL_LENGTH)?;
            (
                format!("{} at {}", name.as_deref().unwrap_or("A value"), program.names.name(Party(holder))),
                text,
            )
        }
        Subject::Result(holder) => {
            let result = now.process(party(holder)?).machine.result()?;
            let title = format!("The result at {}", program.names.name(Party(holder)));
            (title, result_text(program, result, options.exact, FULL_LENGTH))
        }
    };
    Some(Response::Value { title, text })
}

fn summary(status: Status, problem: Option<&Diagnostic>, steps: u64, messages: usize) -> String {
    let messages = counted(messages as u64, "message", "messages");
    match (problem, status) {
        (Some(problem), Status::Deadlock) => {
            format!("{}.", problem.message.replacen("deadlock", "Deadlock", 1))
        }
        (Some(problem), Status::StepLimit) => format!("Stopped: {}.", problem.message),
        (Some(problem), _) => format!("Runtime error: {}.", problem.message),
        (_, Status::Finished) => format!("Finished: {messages} in {}.", counted(steps, "step", "steps")),
        _ if steps == 0 => "Ready to start.".to_owned(),
        _ => format!("Step {}: {messages} so far.", print::grouped(steps)),
    }
}

fn track(steps: u32, messages: &[(u32, Message)], is_whole: bool) -> Track {
    let ticks = messages.iter().map(|&(step, _)| step).take_while(|_| messages.len() <= TICKS).collect();
    Track { steps, messages: messages.len() as u32, is_whole, ticks }
}

fn cost_view(cost: &Meter) -> CostView {
    CostView {
        total: cost.total,
        pairs: cost.pairs().map(|(from, to, tally)| (from.0, to.0, tally)).collect(),
    }
}

/// Messages first, whether enabled or a few local steps away; then local steps.
fn choices(network: &Network) -> Vec<Choice> {
    let program = &network.projected.program;
    let mut lookahead = Lookahead::new(network);
    lookahead.advance(LOOKAHEAD, STEPS);
    let messages = lookahead.messages().into_iter().map(|message| {
        let (party, enabled) = (message.from.0, network.ready_senders().contains(message.from));
        let label =
            format!("{}: {}", story::route(program, &message), story::message_text(program, &message, 24));
        let action = if enabled { Action::Choose(party) } else { Action::Deliver(party) };
        Choice { party, is_message: true, enabled, label, action }
    });
    let local_steps = network.computing().iter().filter_map(|party| {
        let rule = network.language(party).rule(network.process(party).machine.redex()?);
        let label = format!("{}: {rule}", program.names.name(party));
        Some(Choice {
            party: party.0,
            is_message: false,
            enabled: true,
            label,
            action: Action::Choose(party.0),
        })
    });
    messages.chain(local_steps).collect()
}
