//! Goes through the worlds of one setting, depth first: one for each way that the draws can fall.
//!
//! A network is here just a history for each party, and NCom is a look-up in each one's tree. Every schedule gives the
//! same views, so any will do. Draws wait until nothing else can happen, which leaves the most to be shared.

use std::rc::Rc;

use super::chance::Chance;
use super::histories::{Histories, History, Next};
use super::setting::Setting;
use crate::machine::Draws;
use crate::parties::{Parties, Party, PartyNames};

pub struct Worlds {
    pub now: World,
    /// The draws that have values left to try, latest last.
    forks: Vec<Fork>,
    /// Steps taken, and moves along the trees, in all.
    pub work: u64,
}

#[derive(Clone)]
pub struct World {
    /// By party.
    pub histories: Vec<History>,
    pub chance: Chance,
    pub drawn: Drawn,
    /// The work that it has taken to get here.
    pub length: u64,
}

/// The draws of a run, latest first.
#[derive(Clone, Default)]
pub struct Drawn(Option<Rc<Draw>>);

struct Draw {
    party: Party,
    value: u64,
    count: usize,
    earlier: Drawn,
}

struct Fork {
    before: World,
    party: Party,
    next: u64,
    bound: u64,
}

/// How the current world stands.
pub enum Stand {
    Running,
    /// Only a draw can happen. It is for the caller to `fork`.
    Drawing(Party, u64),
    Finished,
    /// A runtime error, or a deadlock.
    Failed,
    /// A party has passed the step limit.
    Overrun,
}

impl Worlds {
    pub fn new(parties: Parties) -> Self {
        Self { now: World::start(parties), forks: Vec::new(), work: 0 }
    }

    /// Gives each party a turn.
    pub fn round(&mut self, trees: &mut Histories, setting: &Setting, max_steps: u64) -> Stand {
        let at = &mut self.now.histories;
        let (mut work, mut has_moved, mut returned, mut draw) = (0, false, 0, None);
        for party in (0..at.len()).map(|index| Party(index as u8)) {
            let history = at[party.index()];
            work += 1;
            match trees.next(history) {
                Next::Compute => {
                    let (taken, steps) = trees.compute(party, history, &setting.inputs);
                    if steps > max_steps {
                        return Stand::Overrun;
                    }
                    work += taken;
                    has_moved = true;
                }
                Next::Read(secret) => at[party.index()] = trees.read(history, secret, setting.places[secret]),
                Next::Send(to, datum) => {
                    let is_waiting = |other: Party| matches!(trees.next(at[other.index()]), Next::Receive(from) if from == party);
                    if to.iter().all(is_waiting) {
                        for other in to.iter() {
                            at[other.index()] = trees.receive(at[other.index()], history, datum);
                        }
                        at[party.index()] = trees.send(party, history);
                    }
                }
                Next::Draw(bound) => draw = draw.or(Some(Stand::Drawing(party, bound))),
                Next::Receive(_) => {}
                Next::Return(_) => returned += 1,
                Next::Fail => return Stand::Failed,
            }
            has_moved |= at[party.index()] != history;
        }
        self.work += work;
        self.now.length += work;
        match draw {
            _ if has_moved => Stand::Running,
            Some(draw) => draw,
            None if returned == at.len() => Stand::Finished,
            None => Stand::Failed,
        }
    }

    /// Takes the first value of a draw, and keeps the others for later.
    pub fn fork(&mut self, trees: &mut Histories, party: Party, bound: u64) {
        self.now.chance = self.now.chance.share(bound);
        self.forks.push(Fork { before: self.now.clone(), party, next: 0, bound });
        self.next_world(trees);
    }

    /// Goes back to the latest draw with a value left. If there is none, it is ready for the next setting.
    pub fn next_world(&mut self, trees: &mut Histories) -> bool {
        let Some(Fork { before, party, next, bound }) = self.forks.last_mut() else {
            self.now = World::start(Parties::below(self.now.histories.len()));
            return false;
        };
        let now = &mut self.now;
        now.histories.copy_from_slice(&before.histories);
        now.histories[party.index()] = trees.draw(before.histories[party.index()], *next);
        (now.chance, now.drawn, now.length) =
            (before.chance.clone(), before.drawn.and(*party, *next), before.length);
        *next += 1;
        if next == bound {
            self.forks.pop();
        }
        true
    }

    /// The chance of the worlds that this setting has left after the current one.
    pub fn chance_left(&self) -> f64 {
        self.forks.iter().map(|fork| fork.before.chance.roughly() * (fork.bound - fork.next) as f64).sum()
    }
}

impl World {
    fn start(parties: Parties) -> Self {
        let histories = parties.iter().map(Histories::start).collect();
        Self { histories, chance: Chance::CERTAIN, drawn: Drawn::default(), length: 0 }
    }
}

impl Drawn {
    pub fn count(&self) -> usize {
        self.0.as_ref().map_or(0, |draw| draw.count)
    }

    /// What makes a run draw the same.
    pub fn script(&self, names: &PartyNames) -> Draws {
        let draws = std::iter::successors(self.0.as_deref(), |draw| draw.earlier.0.as_deref());
        let draws: Vec<_> = draws.collect();
        let scripted = draws.iter().map(|draw| draw.party).collect::<Parties>().iter().map(|party| {
            let own = draws.iter().rev().filter(|draw| draw.party == party);
            (names.name(party).to_owned(), own.map(|draw| draw.value).collect())
        });
        Draws { scripted: scripted.collect(), ..Draws::default() }
    }

    fn and(&self, party: Party, value: u64) -> Self {
        Self(Some(Rc::new(Draw { party, value, count: self.count() + 1, earlier: self.clone() })))
    }
}
