//! Searches every schedule, for every combination of finite inputs and of draws.
//!
//! Local steps commute with everything, so they are taken eagerly and only messages branch. Each party is
//! deterministic and names whom it hears from, so its term is fixed by how many messages it has taken part
//! in: states with equal counts are equal, and are merged. The graph is layered by messages sent, and
//! its paths are the distinct message orders.
//!
//! Only a run that never ends can reach equal states with different counts. Those are found by comparing
//! the states themselves, when they are small, so that a loop is explored once. A loop that never repeats
//! itself cannot be told from a long run, so the combinations take turns at the budgets.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::combinations::{Combination, Combinations};
use super::settle::{Settler, fingerprint};
use super::{Message, Network, Projected, Status};
use crate::machine::{Draws, Fingerprint, Value};
use crate::parties::Party;

pub struct Explorer {
    projected: Rc<Projected>,
    inputs: Rc<[Value]>,
    combinations: Combinations,
    /// Set if the draws are not to vary.
    pinned_draws: Option<Rc<Draws>>,
    max_states: u32,
    max_steps: u64,
    pub states: u32,
    steps: u64,
    /// One for each combination begun.
    pub searches: Vec<Search>,
    /// The search whose turn it is, and the unfinished ones that have had theirs.
    current: Option<Work>,
    waiting: VecDeque<Work>,
    /// The steps and the states at which the turn ends.
    turn_ends: (u64, u32),
    /// The size of the states that all unfinished searches remember.
    seen_words: usize,
    pub ending: Option<Ending>,
}

/// What a search needs until it is finished.
#[derive(Default)]
struct Work {
    search: usize,
    /// Its draws so far, by column.
    scripts: Vec<Vec<u64>>,
    frontier: VecDeque<Unexpanded>,
    /// The states of the newest layer, by their counts.
    newest: FxHashMap<Vec<u32>, u32>,
    /// The small states so far.
    seen: FxHashSet<Fingerprint>,
}

struct Unexpanded {
    state: u32,
    network: Network,
    settler: Settler,
    /// The messages that each party has taken part in.
    counts: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Complete,
    OutOfStates(u32),
    OutOfSteps(u64),
    Stopped,
}

pub struct Search {
    pub combination: Combination,
    pub states: Vec<State>,
    /// Kept only while the graph is small enough to draw.
    pub edges: Option<Vec<(u32, u32, Message)>>,
    /// Paths to a state with no step. Saturates.
    pub orders: u128,
    /// The first state found with no step.
    pub end: Option<(u32, Network)>,
    /// States that turned out to repeat an earlier one.
    repeats: u32,
    is_endless: bool,
}

pub struct State {
    parent: Option<(u32, Party)>,
    pub layer: u32,
    pub status: Status,
    paths: u128,
}

const DRAWABLE_STATES: usize = 64;
/// Past this, a loop is left for the budget to end.
const REMEMBERED_WORDS: usize = 4_000_000;
/// The least that a turn is worth, in steps and in states, however many combinations there are.
const SHORTEST_TURN: (u64, u32) = (2_000, 50);

impl Explorer {
    pub fn new(projected: Rc<Projected>, inputs: Rc<[Value]>, max_states: u32, max_steps: u64) -> Self {
        Self {
            combinations: Combinations::new(&projected.program),
            pinned_draws: None,
            projected,
            inputs,
            max_states,
            max_steps,
            states: 0,
            steps: 0,
            searches: Vec::new(),
            current: None,
            waiting: VecDeque::new(),
            turn_ends: (0, 0),
            seen_words: 0,
            ending: None,
        }
    }

    /// Keeps an input at the value given.
    pub fn pin(&mut self, input: usize) {
        self.combinations.varied.retain(|&(index, _)| index != input);
    }

    pub fn pin_draws(&mut self, draws: Rc<Draws>) {
        self.pinned_draws = Some(draws);
    }

    /// The inputs that vary.
    pub fn varied(&self) -> impl Iterator<Item = usize> {
        self.combinations.varied.iter().map(|&(index, _)| index)
    }

    /// What differs from one search to the next, if anything does.
    pub fn what_varies(&self) -> Option<&'static str> {
        match (self.varied().next(), self.combinations.has_forked()) {
            (Some(_), true) => Some("inputs and draws"),
            (Some(_), false) => Some("inputs"),
            (None, true) => Some("draws"),
            (None, false) => None,
        }
    }

    /// What makes a run draw as a search did.
    pub fn draws_of(&self, search: &Search) -> Draws {
        self.pinned_draws
            .as_deref()
            .cloned()
            .unwrap_or_else(|| search.combination.draws(&self.projected.program))
    }

    /// The network of a search, before its first step.
    pub fn start_of(&self, search: &Search) -> Network {
        let inputs = search.combination.inputs.clone();
        Network::new(self.projected.clone(), inputs).with_draws(self.draws_of(search).into())
    }

    /// Does about `fuel` steps' worth of work, or reaches an ending.
    pub fn advance(&mut self, fuel: u64) {
        let pause_at = self.steps.saturating_add(fuel);
        while self.ending.is_none() && self.steps < pause_at {
            let Some(mut work) = self.current.take() else {
                self.begin_turn();
                continue;
            };
            self.work_on(&mut work, pause_at.min(self.turn_ends.0));
            if work.frontier.is_empty() {
                self.seen_words -= work.seen.iter().map(Fingerprint::len).sum::<usize>();
            } else if self.is_turn_over() {
                self.waiting.push_back(work);
            } else {
                self.current = Some(work);
            }
        }
    }

    fn work_on(&mut self, work: &mut Work, pause_at: u64) {
        while self.ending.is_none()
            && self.steps < pause_at
            && !self.is_turn_over()
            && let Some(oldest) = work.frontier.front_mut()
        {
            let choose = |party: Party, earlier, bound| {
                let script = self.pinned_draws.is_none().then_some(&mut work.scripts[party.index()])?;
                if script.len() as u64 == earlier {
                    let drawn = &mut self.searches[work.search].combination.drawn;
                    self.combinations.fork(work.search, drawn.len(), bound);
                    drawn.push((party, 0));
                    script.push(0);
                }
                script.get(earlier as usize).copied()
            };
            if self.steps > self.max_steps {
                self.ending = Some(Ending::OutOfSteps(self.max_steps));
            } else if oldest.settler.step(&mut oldest.network, choose).is_some() {
                self.steps += 1;
            } else {
                self.expand(work);
            }
        }
    }

    fn is_turn_over(&self) -> bool {
        self.steps >= self.turn_ends.0 || self.states >= self.turn_ends.1
    }

    /// Every combination has one turn before any has a second, and those first turns take half of a budget.
    fn begin_turn(&mut self) {
        let turns = self.combinations.count().saturating_mul(2);
        let steps = (self.max_steps / turns).max(SHORTEST_TURN.0);
        let states = ((u64::from(self.max_states) / turns) as u32).max(SHORTEST_TURN.1);
        let earlier = |search: usize| &self.searches[search].combination;
        if let Some(combination) = self.combinations.next(&self.projected.program, &self.inputs, earlier) {
            self.current = self.begin_search(combination);
        } else {
            self.current = self.waiting.pop_front();
            self.ending = self.current.is_none().then_some(Ending::Complete);
        }
        self.turn_ends = (self.steps.saturating_add(steps), self.states.saturating_add(states));
    }

    fn begin_search(&mut self, combination: Combination) -> Option<Work> {
        self.count_state().then_some(())?;
        let network = Network::new(self.projected.clone(), combination.inputs.clone());
        let network = network.with_draws(self.pinned_draws.clone().unwrap_or_default());
        let scripts = combination.scripts(&self.projected.program);
        // Every combination keeps a copy of the inputs and draws, so the budget must bound those too.
        self.steps += 1 + (4 * combination.inputs.len() + combination.drawn.len()) as u64;
        self.searches.push(Search {
            combination,
            states: vec![State { parent: None, layer: 0, status: Status::Running, paths: 1 }],
            edges: Some(Vec::new()),
            orders: 0,
            end: None,
            repeats: 0,
            is_endless: false,
        });
        let counts = vec![0; network.processes.len()];
        let start = Unexpanded { state: 0, network, settler: Settler::default(), counts };
        Some(Work { search: self.searches.len() - 1, scripts, frontier: [start].into(), ..Work::default() })
    }

    fn count_state(&mut self) -> bool {
        if self.states == self.max_states {
            self.ending = Some(Ending::OutOfStates(self.max_states));
            return false;
        }
        self.states += 1;
        true
    }

    /// Follows every message enabled in the oldest state of the frontier.
    fn expand(&mut self, work: &mut Work) {
        let Some(oldest) = work.frontier.pop_front() else { return };
        let (index, network) = (oldest.state, &oldest.network);
        let states = &self.searches[work.search].states;
        if states.last().is_some_and(|newest| newest.layer == states[index as usize].layer) {
            work.newest.clear();
        }
        let senders = network.enabled() - network.computing();
        let is_repeat = !senders.is_empty() && self.is_repeat(work, network);
        if !is_repeat {
            let mut messages = senders.iter().filter_map(|sender| network.outgoing(sender));
            messages.try_for_each(|message| self.follow(work, &oldest, message));
        }
        let search = &mut self.searches[work.search];
        let state = &mut search.states[index as usize];
        state.status = network.status(u64::MAX);
        if state.status != Status::Running {
            search.orders = search.orders.saturating_add(state.paths);
            search.end.get_or_insert((index, oldest.network));
        } else if is_repeat || senders.is_empty() {
            // With no message to send, all that runs is a party that goes round by itself.
            (state.status, search.is_endless) = (Status::Endless, true);
            search.repeats += u32::from(is_repeat);
            self.states -= u32::from(is_repeat);
        }
    }

    /// `None` if there is no room for the state that the message leads to.
    fn follow(&mut self, work: &mut Work, from: &Unexpanded, message: Message) -> Option<()> {
        let mut counts = from.counts.clone();
        (message.to | message.from).iter().for_each(|party| counts[party.index()] += 1);
        self.steps += 1;
        let known = work.newest.get(&counts).copied();
        (known.is_some() || self.count_state()).then_some(())?;
        let search = &mut self.searches[work.search];
        let State { layer, paths, .. } = search.states[from.state as usize];
        let target = known.unwrap_or_else(|| {
            let (state, mut network) = (search.states.len() as u32, from.network.clone());
            network.step(message.from);
            let parent = Some((from.state, message.from));
            search.states.push(State { parent, layer: layer + 1, status: Status::Running, paths: 0 });
            work.newest.insert(counts.clone(), state);
            work.frontier.push_back(Unexpanded { state, network, settler: from.settler.again(), counts });
            state
        });
        let reached = &mut search.states[target as usize].paths;
        *reached = reached.saturating_add(paths);
        search.edges.take_if(|_| search.states.len() > DRAWABLE_STATES);
        if let Some(edges) = &mut search.edges {
            edges.push((from.state, target, message));
        }
        Some(())
    }

    fn is_repeat(&mut self, work: &mut Work, network: &Network) -> bool {
        // With no definitions there is no recursion.
        if self.projected.program.instances.is_empty() || self.seen_words > REMEMBERED_WORDS {
            return false;
        }
        let Some(fingerprint) = fingerprint(network, network.parties()) else { return false };
        let words = fingerprint.len();
        let is_new = work.seen.insert(fingerprint);
        self.seen_words += if is_new { words } else { 0 };
        !is_new
    }

    /// The leader of every step from the start to a state.
    pub fn choices_to(&self, search: &Search, state: u32) -> Vec<Party> {
        let parent = |state: u32| search.states.get(state as usize)?.parent;
        let mut senders: Vec<_> = std::iter::successors(parent(state), |&(state, _)| parent(state)).collect();
        let mut network = self.start_of(search);
        let (mut settler, mut choices) = (Settler::default(), Vec::new());
        while network.steps < self.max_steps {
            if let Some(party) = settler.step(&mut network, |_, _, _| None) {
                choices.push(party);
                continue;
            }
            let Some((_, sender)) = senders.pop() else { break };
            network.step(sender);
            choices.push(sender);
            settler = settler.again();
        }
        choices
    }

    pub fn orders(&self) -> u128 {
        self.searches.iter().map(|search| search.orders).fold(0, u128::saturating_add)
    }

    /// How many combinations end this way.
    pub fn count(&self, status: Status) -> usize {
        self.searches.iter().filter(|search| search.status() == status).count()
    }
}

impl Search {
    /// The state in which it ends, or else the last one found.
    pub fn last_state(&self) -> u32 {
        self.end.as_ref().map_or(self.states.len() as u32 - 1, |&(state, _)| state)
    }

    /// `Running` if the search was cut short before it found an end.
    pub fn status(&self) -> Status {
        let unended = if self.is_endless { Status::Endless } else { Status::Running };
        self.end.as_ref().map_or(unended, |&(state, _)| self.states[state as usize].status)
    }

    pub fn distinct_states(&self) -> u32 {
        self.states.len() as u32 - self.repeats
    }
}
