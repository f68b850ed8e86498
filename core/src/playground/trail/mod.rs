//! What one party has done so far: its calls, what passed on each line, and where its values have been.
//!
//! The machines keep none of this, so that a run pays nothing for it. A party's steps depend only on what it
//! receives and draws, so its trail is made afterwards, by running that party again alone with a `shadow` beside it.

mod ledger;
mod shadow;

use std::collections::BTreeMap;

pub use ledger::{Ledger, Tag};
use shadow::Shadow;

use crate::local::Intent;
use crate::machine::{DataMeter, Machine, Value};
use crate::network::timeline::Timeline;
use crate::network::{Message, Network};
use crate::parties::Party;
use crate::term::{BinderId, NodeId};

pub struct Trail {
    /// The party's machine, moved on past steps that a reader would not count as steps.
    pub machine: Machine,
    pub record: Record,
    shadow: Shadow,
    party: Party,
    /// The network step at which the trail begins, and the party's step for which it was last wanted.
    start: u32,
    wanted: u64,
    /// How many of the run's messages have been looked through for this party's.
    messages_seen: usize,
    draws_made: u64,
}

/// Terms here are those of the choreography.
pub struct Record {
    pub ledger: Ledger,
    /// The party's steps so far.
    pub steps: u64,
    /// The main expression, then every call in the order made.
    pub calls: Vec<Call>,
    /// The calls that have not returned, outermost first.
    pub unfinished: Vec<usize>,
    /// The call of each function that returned last.
    returned: BTreeMap<NodeId, usize>,
    pub inputs: BTreeMap<u32, Tag>,
    /// What it has received or drawn, each with the term that gave it.
    pub obtained: Vec<(NodeId, Held)>,
    /// Whether it starts with the run.
    pub is_whole: bool,
}

#[derive(Default)]
pub struct Call {
    /// The function, and the application that called it. The main expression has neither.
    pub function: Option<NodeId>,
    pub site: Option<NodeId>,
    /// The depth of the stack that it returns to.
    depth: u32,
    pub variables: Vec<(BinderId, Held)>,
    pub events: Vec<(NodeId, Event)>,
}

#[derive(Clone)]
pub struct Held {
    pub value: Value,
    pub tag: Tag,
    /// The party's step that brought it.
    pub step: u64,
}

pub enum Event {
    Message(Held),
    Named(BinderId, Held),
    /// By the arm's place in its case.
    Chose(usize),
}

/// A party's steps that are followed from the start. Past them, a trail covers the last few thousand of the
/// network's, so that a jump costs the same however long the run is.
const FOLLOWED: u64 = 20_000;
const WINDOW: u32 = 1_024;
/// Steps of bookkeeping that are looked past.
const SKIPPED: usize = 20_000;

impl Trail {
    /// A party's trail up to the timeline's current step, carried on from `earlier` where that is possible.
    pub fn up_to_now(earlier: Option<Self>, timeline: &Timeline, party: Party) -> Self {
        let wanted = timeline.now.process(party).steps;
        let start = if wanted <= FOLLOWED { 0 } else { (timeline.position() / WINDOW - 1) * WINDOW };
        let earlier = earlier.filter(|earlier| earlier.start == start && earlier.wanted <= wanted);
        let mut trail = earlier.unwrap_or_else(|| Self::new(timeline, party, start));
        trail.wanted = wanted;
        trail.follow(&timeline.now, timeline.messages());
        trail
    }

    fn new(timeline: &Timeline, party: Party, start: u32) -> Self {
        let network = timeline.network_at(start);
        let process = network.process(party);
        let mut record = Record {
            ledger: Ledger::new(start > 0),
            steps: process.steps,
            calls: vec![Call::default()],
            unfinished: vec![0],
            returned: BTreeMap::new(),
            inputs: BTreeMap::new(),
            obtained: Vec::new(),
            is_whole: start == 0,
        };
        Self {
            shadow: Shadow::beside(&process.machine, &network, party, &mut record),
            machine: process.machine.clone(),
            record,
            party,
            start,
            wanted: 0,
            draws_made: process.drawn,
            messages_seen: timeline.messages().partition_point(|&(step, _)| step <= start),
        }
    }

    fn follow(&mut self, network: &Network, messages: &[(u32, Message)]) {
        let language = network.language(self.party);
        while self.record.steps < self.wanted && self.machine.redex().is_some() {
            let given = match language.intent(&self.machine) {
                Intent::Receive(_) => self.next_delivery(messages).map(|message| message.value.clone()),
                Intent::Draw(bound) => Some(self.next_draw(network, bound)),
                _ => None,
            };
            self.step(network, given);
        }
        for _ in 0..SKIPPED {
            if language.intent(&self.machine) != Intent::Compute
                || !shadow::is_bookkeeping(&self.machine, network, self.party)
            {
                break;
            }
            self.step(network, None);
        }
    }

    fn next_delivery<'m>(&mut self, messages: &'m [(u32, Message)]) -> Option<&'m Message> {
        let mut unseen = messages.iter().enumerate().skip(self.messages_seen);
        let (index, (_, message)) = unseen.find(|(_, (_, message))| message.to.contains(self.party))?;
        self.messages_seen = index + 1;
        Some(message)
    }

    fn next_draw(&mut self, network: &Network, bound: u64) -> Value {
        let name = network.projected.program.names.name(self.party);
        self.draws_made += 1;
        Value::Int(network.draws.draw(name, self.draws_made - 1, bound) as i64)
    }

    /// `given` is what the step receives or draws.
    fn step(&mut self, network: &Network, given: Option<Value>) {
        let (language, redex) = (network.language(self.party), self.machine.focus.clone());
        match given.clone() {
            Some(value) => language.receive(&mut self.machine, value, &mut DataMeter::default()),
            None => _ = language.step(&mut self.machine, &mut DataMeter::default()),
        }
        self.record.steps += 1;
        self.shadow.step(&redex, given.as_ref(), &self.machine, network, &mut self.record);
    }
}

impl Record {
    /// The main expression, and for each function its innermost unfinished call, or else its last. Functions with
    /// the same key count as one.
    pub fn latest_calls<K: Ord>(&self, key: impl Fn(NodeId) -> K) -> impl Iterator<Item = &Call> {
        let unfinished: BTreeMap<_, _> =
            self.unfinished.iter().filter_map(|&index| Some((self.calls[index].function?, index))).collect();
        let [mut returned, mut unfinished] = [self.returned.clone(), unfinished].map(Vec::from_iter);
        returned.sort_by_key(|&(_, index)| index);
        unfinished.sort_by_key(|&(_, index)| index);
        let mut latest = BTreeMap::new();
        latest.extend(returned.into_iter().chain(unfinished).map(|(function, index)| (key(function), index)));
        [0].into_iter().chain(latest.into_values()).map(|index| &self.calls[index])
    }

    /// The call that is running.
    fn current(&mut self) -> &mut Call {
        &mut self.calls[self.unfinished.last().copied().unwrap_or(0)]
    }

    fn held(&self, value: &Value, tag: Tag) -> Held {
        Held { value: value.clone(), tag, step: self.steps }
    }

    fn call(&mut self, function: NodeId, site: Option<NodeId>, depth: u32) {
        self.unfinished.push(self.calls.len());
        self.calls.push(Call { function: Some(function), site, depth, ..Call::default() });
    }

    /// Ends the calls whose result goes to the frame at this depth.
    fn return_to(&mut self, depth: u32) {
        let still_going = self.unfinished.partition_point(|&index| self.calls[index].depth < depth);
        let ended = self.unfinished.drain(still_going..);
        self.returned.extend(ended.filter_map(|index| Some((self.calls[index].function?, index))));
    }
}
