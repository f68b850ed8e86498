//! Each party's pane: what it will do next, its program, and what it knows.

use std::rc::Rc;

use super::debugger::Debugger;
use super::frame::VALUE_LENGTH;
use super::protocol::{Activity, Listing, Pane, ViewOptions};
use super::still::Still;
use super::terms::{held_text, instance_of};
use super::trail::{Record, Trail};
use super::{knowledge, listing};
use crate::local::Intent;
use crate::machine::{DataMeter, Machine, Value};
use crate::network::{Message, Network};
use crate::parties::{Parties, Party};
use crate::print::{self, Naming, Projection, Projections, Reader, story};
use crate::term::{Choreography, NodeId};

/// What is kept from one frame of a run to the next, by party.
#[derive(Default)]
pub struct Panes {
    parties: Vec<Kept>,
    /// The width and the lines that the programs were laid out for.
    room: (u32, u32),
    is_generic: bool,
    /// With the sets of parties that share a program.
    projections: Option<(Projections, Vec<Parties>)>,
}

#[derive(Default)]
struct Kept {
    trail: Option<Trail>,
    projection: Option<Rc<Projection>>,
    /// The start of the program, and all of it once the run has gone past that.
    start: Option<Still>,
    whole: Option<Still>,
}

/// Local steps that are tried, to say what a party will do next.
const FORESEEN: u32 = 2_000;
/// Lines of a program that the marker is followed through.
const LONGEST: u32 = 20_000;
/// Terms around the redex that are tried for the marker, and entries in a call stack.
const ENCLOSING: usize = 8;
const CALLS: usize = 6;
/// Lines of program that are asked for, for each fact of a kind that is listed.
const LINES_PER_FACT: u32 = 4;

impl Panes {
    /// `stepped` and `is_next` say whether the party is in the last step, and in the next message.
    pub fn pane(
        &mut self,
        debugger: &Debugger,
        party: Party,
        (stepped, is_next): (bool, bool),
        options: &ViewOptions,
    ) -> Pane {
        let now = &debugger.timeline.now;
        let (program, trail) = (&now.projected.program, self.take_trail(debugger, party, options));
        let fresh_from = if stepped { now.process(party).steps } else { u64::MAX };
        let is_still = !options.rewritten && !options.exact;
        let (projections, sharing) = self.projections.get_or_insert_with(|| {
            let projections = Projections::new(program.clone());
            let sharing = projections.sharing();
            (projections, sharing)
        });
        let others = sharing.iter().find(|set| set.contains(party)).map_or(Parties::NONE, |&set| set - party);
        let naming = if options.generic && !others.is_empty() { Naming::Generic } else { Naming::Own };
        let kept = &mut self.parties[party.index()];
        let listing = match is_still {
            true => {
                let projection =
                    kept.projection.get_or_insert_with(|| Rc::new(projections.of(party, naming))).clone();
                kept.still(debugger, (party, &projection), &trail, fresh_from, options)
            }
            false => rewritten(debugger, party, options),
        };
        let has_calls = is_still && trail.machine.result().is_none();
        let (known, knows_more) = knowledge::known(now, party, &trail.record, facts_listed(options));
        let fact = |known: &knowledge::Known| {
            known.fact(known.text(program, VALUE_LENGTH), party, &trail.record, fresh_from)
        };
        let (activity, state) = state(now, party, &trail.machine, options.exact);
        let pane = Pane {
            activity,
            state,
            stepped,
            is_next,
            program: listing,
            shares_with: others.iter().map(|other| other.0).collect(),
            calls: if has_calls { call_stack(program, &trail.record) } else { Vec::new() },
            knows: known.iter().map(fact).map(Rc::new).collect(),
            knows_more,
            odds: Vec::new(),
        };
        self.parties[party.index()].trail = Some(trail);
        pane
    }

    /// The name and the text of one of the facts that `pane` lists.
    pub fn fact(
        &mut self,
        debugger: &Debugger,
        (party, index): (Party, usize),
        options: &ViewOptions,
        limit: usize,
    ) -> Option<(Option<String>, String)> {
        let (now, trail) = (&debugger.timeline.now, self.take_trail(debugger, party, options));
        let (known, _) = knowledge::known(now, party, &trail.record, facts_listed(options));
        let known = known.get(index)?;
        Some((known.name.map(str::to_owned), known.text(&now.projected.program, limit)))
    }

    fn take_trail(&mut self, debugger: &Debugger, party: Party, options: &ViewOptions) -> Trail {
        self.parties.resize_with(debugger.timeline.now.processes.len(), Kept::default);
        let room = (options.pane_width, options.pane_lines);
        let is_renamed = std::mem::replace(&mut self.is_generic, options.generic) != options.generic;
        if is_renamed {
            self.parties.iter_mut().for_each(|kept| kept.projection = None);
        }
        if std::mem::replace(&mut self.room, room) != room || is_renamed {
            self.parties.iter_mut().for_each(|kept| (kept.start, kept.whole) = (None, None));
        }
        Trail::up_to_now(self.parties[party.index()].trail.take(), &debugger.timeline, party)
    }
}

impl Kept {
    fn still(
        &mut self,
        debugger: &Debugger,
        (party, projection): (Party, &Rc<Projection>),
        Trail { machine, record, .. }: &Trail,
        fresh_from: u64,
        options: &ViewOptions,
    ) -> Listing {
        let now = &debugger.timeline.now;
        let (program, behaviour) = (&now.projected.program, &now.projected.behaviours[party.index()]);
        let around = machine.stack.iter().take(ENCLOSING).map(|frame| frame.node);
        let next = [machine.focus.node].into_iter().chain(around).map(|node| behaviour.origin(node));
        let mut next: Vec<NodeId> = next.take_while(|_| machine.result().is_none()).collect();
        let lay_out = |lines| Still::new(program, projection.clone(), options.pane_width, lines);
        let mut still = &*self.start.get_or_insert_with(|| lay_out(options.pane_lines));
        if next.first().is_some_and(|&redex| still.may_hide(program, redex)) {
            still = self.whole.get_or_insert_with(|| lay_out(LONGEST.max(options.pane_lines)));
        }
        // The marker passes over steps that the program does not show.
        let (language, mut ahead) = (now.language(party), machine.clone());
        for _ in 0..FORESEEN {
            let redex = behaviour.origin(ahead.focus.node);
            if ahead.result().is_none() && still.shows(program, redex) {
                next.insert(0, redex);
                break;
            }
            if language.intent(&ahead) != Intent::Compute {
                break;
            }
            language.step(&mut ahead, &mut DataMeter::default());
        }
        still.marked(&debugger.text, program, (record, &next), fresh_from, options.pane_lines as usize)
    }
}

fn facts_listed(options: &ViewOptions) -> usize {
    (options.pane_lines / LINES_PER_FACT) as usize
}

fn rewritten(debugger: &Debugger, party: Party, options: &ViewOptions) -> Listing {
    let now = &debugger.timeline.now;
    let (program, behaviour) = (&now.projected.program, &now.projected.behaviours[party.index()]);
    let view = listing::view(options.exact, options.pane_width, options.pane_lines);
    let mut reader = Reader::new(program, Some((behaviour, party)), &now.inputs, view);
    let term = listing::joined(reader.machine(&now.process(party).machine), reader.all_definitions());
    listing::rewritten(&debugger.text, program, &term)
}

/// A result, without its ⊥s unless `exact`. It is then empty if it lives elsewhere.
pub fn result_text(program: &Choreography, result: &Value, exact: bool, limit: usize) -> String {
    match exact {
        true => story::result_text(program, result, limit),
        false => held_text(&program.types, result, program.main_type(), limit),
    }
}

/// What a party is doing, or else the first thing after its local steps. `settled` is past its bookkeeping.
fn state(network: &Network, party: Party, settled: &Machine, exact: bool) -> (Activity, String) {
    let (program, language) = (&network.projected.program, network.language(party));
    let (is_there, is_nearly_there) =
        (network.process(party).intent != Intent::Compute, language.intent(settled) != Intent::Compute);
    let (mut ahead, mut meter) = (settled.clone(), DataMeter::default());
    for _ in 0..FORESEEN {
        if language.intent(&ahead) != Intent::Compute {
            break;
        }
        language.step(&mut ahead, &mut meter);
    }
    let pick = |is_now, activity, now: &str, later: &str, rest: String| match is_now {
        true => (activity, format!("{now}{rest}")),
        false => (Activity::Computing, format!("{later}{rest}")),
    };
    match language.intent(&ahead) {
        Intent::Compute => (Activity::Computing, "has a long way to compute".to_owned()),
        Intent::Draw(bound) => (Activity::Computing, format!("will draw a number below {bound}")),
        Intent::Send(to) => {
            let origin = network.projected.behaviours[party.index()].origin(ahead.focus.node);
            let message = Message { from: party, to, value: ahead.focus.second, origin };
            let rest =
                format!(" {} to {}", story::message_text(program, &message, 32), program.names.prose(to));
            pick(is_there, Activity::Sending, "ready to send", "will send", rest)
        }
        Intent::Receive(sender) => {
            let rest = format!(" for {}", program.names.name(sender));
            pick(is_nearly_there, Activity::Waiting, "waiting", "will wait", rest)
        }
        Intent::Stuck => pick(is_there, Activity::Stuck, "stuck", "will be stuck", " on ⊥".to_owned()),
        Intent::Failed(_) => {
            pick(is_there, Activity::Stuck, "stopped", "will be stopped", " by an error".to_owned())
        }
        Intent::Done => {
            let result = result_text(program, &ahead.focus.first, exact, VALUE_LENGTH);
            let rest = if result.is_empty() { result } else { format!(" with {result}") };
            pick(is_there, Activity::Done, "done", "will finish", rest)
        }
    }
}

/// `main`, `sort ×2`, `merge[ada]`: only the innermost has its parties.
fn call_stack(program: &Choreography, record: &Record) -> Vec<String> {
    let functions: Vec<_> =
        record.unfinished.iter().filter_map(|&call| record.calls[call].function).collect();
    let instance = |function| {
        let instance =
            instance_of(program, function).filter(|&id| program.code.definition(id) == Some(function));
        instance.map(|instance| program.instance(instance))
    };
    let same_source = |&a: &NodeId, &b: &NodeId| program.info(a).span == program.info(b).span;
    let has_parties =
        functions.last().copied().and_then(instance).is_some_and(|last| !last.arguments.is_empty());
    let (outer, innermost) = functions.split_at(functions.len() - usize::from(has_parties));
    let mut groups = outer.chunk_by(same_source).chain(innermost.chunks(1)).rev();
    let entry = |(place, group): (usize, &[NodeId])| {
        let instance = group.last().copied().and_then(instance);
        let mut text = instance.map_or("fn", |instance| &instance.name).to_owned();
        let arguments = instance.filter(|_| place == 0).into_iter().flat_map(|instance| &instance.arguments);
        text.extend(arguments.map(|&parties| program.names.bracketed(parties)));
        // A trail that starts in mid-run has not seen every call.
        if group.len() > 1 && record.is_whole {
            format!("{text} ×{}", print::grouped(group.len() as u64))
        } else {
            text
        }
    };
    let mut calls: Vec<_> = groups.by_ref().take(CALLS).enumerate().map(entry).collect();
    if groups.next().is_some() || (!record.is_whole && !calls.is_empty()) {
        calls.push("…".to_owned());
    }
    calls.push("main".to_owned());
    calls.reverse();
    calls
}
