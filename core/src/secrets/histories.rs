//! Every history that each party can have, as a tree that grows when a world first goes down a branch.
//!
//! A party is deterministic, so its state is fixed by the secrets that it has read, its draws, and what it has
//! received. The tree forks at just those three, and the steps between two forks are taken once, however many worlds
//! pass that way. A leaf is a whole view, and says what the party's result is.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::setting::Secret;
use crate::local::{Intent, LocalLanguage};
use crate::machine::{Contractum, DataMeter, Env, Failure, Language, Machine, Value};
use crate::network::Projected;
use crate::parties::{Parties, Party};
use crate::term::{Code, NodeId, Term};
use crate::value::text;

/// A party's history so far. It is greater than all the histories that it extends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct History(u32);

/// A value by its number among all that have been sent or returned. Equal values have the same.
pub type Datum = u32;

/// What a party does next.
#[derive(Clone, Copy)]
pub enum Next {
    /// Not known until more steps are taken.
    Compute,
    /// Uses a secret for the first time.
    Read(usize),
    Draw(u64),
    Send(Parties, Datum),
    Receive(Party),
    Return(Datum),
    /// A runtime error; or, in an unchecked program, no rule applies.
    Fail,
}

pub struct Histories {
    projected: Rc<Projected>,
    /// By party and term, the secrets that reading it as a value uses.
    mentions: Vec<Vec<Bits>>,
    secrets: usize,
    nodes: Vec<Node>,
    /// By history, and the place, draw or datum that extends it.
    branches: FxHashMap<(History, u64), History>,
    data: FxHashMap<String, Datum>,
    /// An estimate of the memory held.
    pub bytes: u64,
}

struct Node {
    before: Option<History>,
    next: Next,
    kept: Kept,
}

/// What a new branch would need.
#[derive(Default)]
enum Kept {
    #[default]
    Nothing,
    State(Box<State>),
    /// A send has one branch, which takes the state. The value stays, for recipients with other histories.
    Sent(Value),
}

/// A machine that has contracted a redex and is yet to find the next; or, for an event, one that rests on it.
#[derive(Clone)]
struct State {
    machine: Machine,
    outcome: Result<Contractum, Failure>,
    meter: DataMeter,
    steps: u64,
    unread: Bits,
    /// How much of its size an earlier history has been charged for.
    charged: u64,
}

/// A set of secrets, counted from the last. No search could get to the second value of one beyond these.
type Bits = u64;

/// The local language, noting the secrets that it reads.
struct Watched<'a> {
    local: LocalLanguage<'a>,
    mentions: &'a [Bits],
    read: Cell<Bits>,
}

/// The steps taken at a time. A machine cannot pause as it reads an input, so a fork starts from the beginning of
/// the stretch that read it.
const STRETCH: u64 = 64;
/// A node and the branch to it, in tables that are a third empty.
const NODE_BYTES: u64 = 96;
/// A state, with a few frames and variables of its own.
const STATE_BYTES: u64 = 480;
const FRAME_BYTES: u64 = 112;

impl Histories {
    pub fn new(projected: Rc<Projected>, secrets: &[Secret]) -> Self {
        let mut bits = vec![0; projected.program.inputs.len()];
        secrets.iter().rev().zip(0..Bits::BITS).for_each(|(secret, bit)| bits[secret.input] = 1 << bit);
        let mentions: Vec<_> =
            projected.behaviours.iter().map(|party| mentions(&party.code, &bits)).collect();
        let nodes = projected.behaviours.iter().zip(&mentions).map(|(behaviour, mentions)| {
            let state = State {
                machine: Machine::default(),
                outcome: Ok(Contractum::Term(behaviour.code.main)),
                meter: DataMeter::default(),
                steps: 0,
                unread: mentions.iter().fold(0, |all, bits| all | bits),
                charged: 0,
            };
            Node { before: None, next: Next::Compute, kept: Kept::State(Box::new(state)) }
        });
        let (nodes, branches, data) = (nodes.collect(), FxHashMap::default(), FxHashMap::default());
        Self { projected, mentions, secrets: secrets.len(), nodes, branches, data, bytes: 0 }
    }

    pub fn start(party: Party) -> History {
        History(party.0.into())
    }

    pub fn next(&self, history: History) -> Next {
        self.node(history).next
    }

    /// A history, and then each shorter one back to the start.
    pub fn back_from(&self, history: History) -> impl Iterator<Item = History> + '_ {
        std::iter::successors(Some(history), |&history| self.node(history).before)
    }

    /// Whether the last thing in a history is a message, sent or received.
    pub fn ends_in_message(&self, history: History) -> bool {
        self.node(history)
            .before
            .is_some_and(|before| matches!(self.next(before), Next::Send(..) | Next::Receive(_)))
    }

    /// The branch for a place, draw or datum, if a world has been down it. A send has only the branch 0.
    pub fn branch(&self, history: History, label: u64) -> Option<History> {
        self.branches.get(&(history, label)).copied()
    }

    /// `None` if no world has sent it.
    pub fn datum(&self, value: &Value) -> Option<Datum> {
        self.data.get(&text::canonical(value)).copied()
    }

    /// The term at which a party is about to draw.
    pub fn origin(&self, party: Party, history: History) -> Option<NodeId> {
        let Kept::State(state) = &self.node(history).kept else { return None };
        Some(self.projected.behaviours[party.index()].origin(state.machine.focus.node))
    }

    /// After using a secret, whose value has this place.
    pub fn read(&mut self, history: History, secret: usize, place: u64) -> History {
        let bit = 1 << (self.secrets - 1 - secret);
        self.branch(history, place).unwrap_or_else(|| self.fork(history, place, |state| state.unread &= !bit))
    }

    /// LRandom
    pub fn draw(&mut self, history: History, drawn: u64) -> History {
        let give = |state: &mut State| state.give(Value::Int(drawn.cast_signed()));
        self.branch(history, drawn).unwrap_or_else(|| self.fork(history, drawn, give))
    }

    /// LRecv, from a sender with this history.
    pub fn receive(&mut self, history: History, sender: History, datum: Datum) -> History {
        self.branch(history, datum.into()).unwrap_or_else(|| {
            let sent = match &self.node(sender).kept {
                Kept::State(state) => state.machine.focus.second.clone(),
                Kept::Sent(value) => value.clone(),
                Kept::Nothing => return self.grow(history, datum.into(), None),
            };
            self.fork(history, datum.into(), |state| state.give(sent))
        })
    }

    /// LSend
    pub fn send(&mut self, party: Party, history: History) -> History {
        self.branch(history, 0).unwrap_or_else(|| {
            let mut state = self.take_state(history);
            if let Some(state) = &mut state {
                self.nodes[history.0 as usize].kept = Kept::Sent(state.machine.focus.second.clone());
                state.contract(LocalLanguage {
                    code: &self.projected.behaviours[party.index()].code,
                    inputs: &[],
                });
            }
            self.grow(history, 0, state)
        })
    }

    /// Takes a stretch of steps. Gives how many, and how many the party has now taken in all.
    pub fn compute(&mut self, party: Party, history: History, inputs: &[Value]) -> (u64, u64) {
        let Some(mut state) = self.take_state(history) else { return (0, 0) };
        let projected = self.projected.clone();
        let local = LocalLanguage { code: &projected.behaviours[party.index()].code, inputs };
        let watched = Watched { local, mentions: &self.mentions[party.index()], read: Cell::new(0) };
        let (beginning, earlier) = ((state.unread != 0).then(|| (*state).clone()), state.steps);
        let intent = state.take_stretch(&watched);
        let (taken, first_read) = (state.steps - earlier, watched.read.get() & state.unread);
        let next = match (beginning.filter(|_| first_read != 0), intent) {
            (Some(beginning), _) => {
                *state = beginning;
                Next::Read(self.secrets - 1 - first_read.ilog2() as usize)
            }
            (None, Intent::Compute) => Next::Compute,
            (None, Intent::Draw(bound)) => Next::Draw(bound),
            (None, Intent::Send(to)) => Next::Send(to, self.number(&state.machine.focus.second)),
            (None, Intent::Receive(sender)) => Next::Receive(sender),
            (None, Intent::Done) => Next::Return(self.number(&state.machine.focus.first)),
            (None, Intent::Failed(_) | Intent::Stuck) => Next::Fail,
        };
        let steps = state.steps;
        let kept = match next {
            Next::Compute => Kept::State(state),
            Next::Return(_) | Next::Fail => Kept::Nothing,
            Next::Send(..) => {
                self.bytes += state.growth();
                Kept::State(state)
            }
            Next::Read(_) | Next::Draw(_) | Next::Receive(_) => {
                self.bytes += STATE_BYTES + state.growth();
                Kept::State(state)
            }
        };
        let node = &mut self.nodes[history.0 as usize];
        (node.next, node.kept) = (next, kept);
        (taken, steps)
    }

    fn node(&self, history: History) -> &Node {
        &self.nodes[history.0 as usize]
    }

    fn take_state(&mut self, history: History) -> Option<Box<State>> {
        let kept = std::mem::take(&mut self.nodes[history.0 as usize].kept);
        if let Kept::State(state) = kept { Some(state) } else { None }
    }

    fn fork(&mut self, history: History, label: u64, change: impl FnOnce(&mut State)) -> History {
        let Kept::State(state) = &self.node(history).kept else { return self.grow(history, label, None) };
        let mut state = state.clone();
        change(&mut state);
        self.grow(history, label, Some(state))
    }

    /// Every history that goes on has a state. One without would fail, and be reported as an internal error.
    fn grow(&mut self, history: History, label: u64, state: Option<Box<State>>) -> History {
        let longer = History(self.nodes.len() as u32);
        let (next, kept) =
            state.map_or((Next::Fail, Kept::Nothing), |state| (Next::Compute, Kept::State(state)));
        self.nodes.push(Node { before: Some(history), next, kept });
        self.branches.insert((history, label), longer);
        self.bytes += NODE_BYTES;
        longer
    }

    fn number(&mut self, value: &Value) -> Datum {
        let fresh = self.data.len() as Datum;
        *self.data.entry(text::canonical(value)).or_insert_with_key(|text| {
            self.bytes += NODE_BYTES + text.capacity() as u64;
            fresh
        })
    }
}

impl State {
    /// Stops at the first step that is not the party's alone, or that may have used a new secret.
    fn take_stretch(&mut self, watched: &Watched) -> Intent {
        for _ in 0..STRETCH {
            self.machine.resume(watched, self.outcome, &mut self.meter);
            match watched.local.intent(&self.machine) {
                Intent::Compute if watched.read.get() & self.unread == 0 => self.contract(watched.local),
                intent => return intent,
            }
        }
        Intent::Compute
    }

    fn contract(&mut self, local: LocalLanguage) {
        self.outcome = local.contract(&mut self.machine, &mut self.meter);
        self.steps += 1;
    }

    fn give(&mut self, value: Value) {
        self.outcome = Ok(self.machine.give(value));
        self.steps += 1;
    }

    /// The bytes of data and frames that it may have come to hold since it was last asked.
    fn growth(&mut self) -> u64 {
        let size = 8 * self.meter.words() + FRAME_BYTES * u64::from(self.machine.stack.depth());
        size.saturating_sub(std::mem::replace(&mut self.charged, size))
    }
}

impl Language for Watched<'_> {
    fn code(&self) -> &Code {
        self.local.code
    }

    #[inline(always)]
    fn value(&self, node: NodeId, env: &Env) -> Value {
        self.read.set(self.read.get() | self.mentions[node.0 as usize]);
        self.local.value(node, env)
    }
}

/// `bits` is by input. Parts come before wholes, so one pass will do.
fn mentions(code: &Code, bits: &[Bits]) -> Vec<Bits> {
    let mut mentions = Vec::with_capacity(code.len() as usize);
    for node in (0..code.len()).map(NodeId) {
        mentions.push(match &code[node] {
            Term::Input(input) => bits[*input as usize],
            Term::Build(_, parts) => parts.iter().fold(0, |all, part| all | mentions[part.0 as usize]),
            _ => 0,
        });
    }
    mentions
}
