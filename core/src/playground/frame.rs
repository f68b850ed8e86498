//! The loaded run at one moment, as the page draws it.

use super::analysis::Text;
use super::debugger::{Debugger, LOOKAHEAD, run_status};
use super::protocol::{
    Action, Activity, CentralView, Choice, CostView, Frame, Listing, Pane, Style, Token, ViewOptions,
};
use super::reference::Reference;
use super::{diagram, explanation, knowledge};
use crate::limits::STEPS;
use crate::local::Intent;
use crate::network::lookahead::Lookahead;
use crate::network::{Network, Status};
use crate::parties::Party;
use crate::print::{self, Lines, Reader, View, counted, story};
use crate::term::Choreography;

/// Characters of a value in a status line or a label.
pub const VALUE_LENGTH: usize = 80;

pub fn frame(debugger: &mut Debugger, options: &ViewOptions) -> Frame {
    let cost = debugger.timeline.cost();
    let (text, timeline, status) = (&debugger.text, &debugger.timeline, debugger.status());
    let (now, program) = (&timeline.now, &timeline.now.projected.program);
    let last = timeline
        .position()
        .checked_sub(1)
        .map(|step| (timeline.network_at(step), timeline.choices()[step as usize]));
    let problem = story::network_problem(now, STEPS, &text.outcome.diagnostics);
    let messages = counted(timeline.messages().len() as u64, "message", "messages");
    let summary = match (&problem, status) {
        (Some(problem), Status::Deadlock) => {
            format!("{}.", problem.message.replacen("deadlock", "Deadlock", 1))
        }
        (Some(problem), Status::StepLimit) => format!("Stopped: {}.", problem.message),
        (Some(problem), _) => format!("Runtime error: {}.", problem.message),
        (_, Status::Finished) => format!("Finished: {messages} in {}.", counted(now.steps, "step", "steps")),
        _ if last.is_none() => "Ready to start.".to_owned(),
        _ => format!("Step {}: {messages} so far.", print::grouped(now.steps)),
    };
    let pane = |party| {
        let stepped = last
            .as_ref()
            .map(|(before, _)| before)
            .filter(|before| before.process(party).steps < now.process(party).steps);
        pane(debugger, party, stepped, options)
    };
    let reference = debugger.reference.as_ref();
    Frame {
        revision: text.document.revision,
        unchecked: text.is_unchecked(),
        parties: program.names.owned(program.parties),
        status: run_status(status),
        summary,
        notice: debugger.notice.clone(),
        problem: problem.map(|problem| text.problem(&problem)),
        step: timeline.position(),
        recorded: timeline.choices().len() as u32,
        panes: program.parties.iter().map(pane).collect(),
        last_step: last.as_ref().and_then(|(before, leader)| explanation::explain(text, before, *leader)),
        choices: if status == Status::Running { choices(now) } else { Vec::new() },
        diagram: diagram::in_view(debugger, options),
        cost: CostView {
            total: cost.total,
            pairs: cost.pairs().map(|(from, to, tally)| (from.0, to.0, tally)).collect(),
        },
        agreement: reference.filter(|_| status == Status::Finished).map(|reference| reference.agreement(now)),
        central: reference.filter(|_| options.central).map(|reference| central(text, reference, options)),
    }
}

fn view(options: &ViewOptions, width: u32) -> View {
    View {
        exact: options.exact,
        width: width as usize,
        lines: Some(options.pane_lines as usize),
        marked: true,
    }
}

/// `before` is the network before the last step, if the party took part in it.
fn pane(debugger: &Debugger, party: Party, before: Option<&Network>, options: &ViewOptions) -> Pane {
    let (text, now) = (&debugger.text, &debugger.timeline.now);
    let (program, behaviour) = (&now.projected.program, &now.projected.behaviours[party.index()]);
    let visible = print::skip_bookkeeping(now, party);
    let mut reader =
        Reader::new(program, Some((behaviour, party)), &now.inputs, view(options, options.pane_width));
    let lines = reader.machine(if options.exact { &now.process(party).machine } else { &visible });
    let (activity, state) = state(now, party);
    let (mut knows, knows_more) = knowledge::facts(now, debugger.timeline.messages(), party, &visible);
    if let Some(before) = before {
        let (known, _) = knowledge::facts(before, &[], party, &print::skip_bookkeeping(before, party));
        for fact in &mut knows {
            fact.fresh = !known.iter().any(|known| (&known.name, &known.value) == (&fact.name, &fact.value));
        }
    }
    let (program, definitions) =
        (listing(text, program, lines), listing(text, program, reader.all_definitions()));
    Pane { activity, state, stepped: before.is_some(), program, definitions, knows, knows_more }
}

fn state(network: &Network, party: Party) -> (Activity, String) {
    let (program, process) = (&network.projected.program, network.process(party));
    match process.intent {
        Intent::Compute | Intent::Draw(_) => (Activity::Computing, "computing".to_owned()),
        Intent::Send(recipients) => {
            (Activity::Sending, format!("ready to send to {}", program.names.prose(recipients)))
        }
        Intent::Receive(sender) => (Activity::Waiting, format!("waiting for {}", program.names.name(sender))),
        Intent::Stuck => (Activity::Stuck, "stuck on ⊥".to_owned()),
        Intent::Failed(_) => (Activity::Stuck, "stopped by an error".to_owned()),
        Intent::Done => {
            let result =
                process.machine.result().map(|value| story::result_text(program, value, VALUE_LENGTH));
            (Activity::Done, format!("done with {}", result.unwrap_or_default()))
        }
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

fn central(text: &Text, reference: &Reference, options: &ViewOptions) -> CentralView {
    let central = &reference.shown;
    let program = &central.language.program;
    let mut reader =
        Reader::new(program, None, &central.language.inputs, view(options, options.central_width));
    let summary = match (story::central_problem(central, STEPS), central.next_rule()) {
        (Some(problem), _) => format!("Stopped: {}.", problem.message),
        (_, Some(rule)) => format!("{} taken; {rule} is next.", counted(central.steps, "step", "steps")),
        (_, None) => format!("A value, after {}.", counted(central.steps, "step", "steps")),
    };
    CentralView {
        status: run_status(central.status(STEPS)),
        step: central.steps as u32,
        program: listing(text, program, reader.machine(&central.machine)),
        last_rule: reference.last_rule.map(str::to_owned),
        next_rule: central.next_rule().map(str::to_owned),
        source: central.machine.redex().map(|redex| text.range(program.info(redex.node).span)),
        summary,
    }
}

fn listing(text: &Text, program: &Choreography, Lines { lines, is_cut }: Lines) -> Listing {
    let token = |token: print::Token| Token {
        text: token.text,
        style: match token.mark.style {
            print::Style::Plain => Style::Plain,
            print::Style::Keyword => Style::Keyword,
            print::Style::Literal => Style::Literal,
            print::Style::Text => Style::Text,
            print::Style::Bottom => Style::Bottom,
            print::Style::Party(party) => Style::Party(party.0),
        },
        lit: token.mark.lit,
        source: token.mark.origin.map(|origin| text.range(program.info(origin).span)),
    };
    Listing {
        lines: lines.into_iter().map(|line| line.into_iter().map(token).collect()).collect(),
        cut: is_cut,
    }
}
