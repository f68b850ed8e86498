//! Exact answers to what honest but curious parties can infer.
//!
//! A *setting* gives each secret a value, and a *world* is a setting with a value for each draw. The search takes the
//! settings in turn, so a leak between two of them is proved as soon as the second is done, and nothing is kept for a
//! world. `worlds` goes through one setting, over the trees of `histories`, which all settings share; `observer` adds
//! up what is seen; `witness` and `odds` read the answers.

mod chance;
mod histories;
mod observer;
mod odds;
mod setting;
mod witness;
mod wording;
mod worlds;

use std::rc::Rc;

pub use chance::Chance;
pub use observer::{Learns, Observer};
pub use odds::{Odds, Sight};
pub use setting::Secret;
pub use witness::{Witness, received};

use self::histories::Histories;
use self::setting::{Setting, secrets_of};
use self::worlds::{Stand, Worlds};
use crate::diagnostic::{Diagnostic, Report};
use crate::limits;
use crate::network::Projected;
use crate::network::timeline::Timeline;
use crate::parties::{Parties, Party};
use crate::print::story;
use crate::term::NodeId;
use crate::text::Span;
use crate::value::Value;

pub struct Search {
    pub projected: Rc<Projected>,
    pub secrets: Vec<Secret>,
    pub observers: Vec<Observer>,
    pub budget: Budget,
    /// How many worlds are done.
    pub worlds: u64,
    pub ending: Option<Ending>,
    setting: Setting,
    /// How many settings are done.
    settings: u64,
    walk: Worlds,
    trees: Histories,
    /// The draw with the most values so far.
    widest_draw: Option<(u64, NodeId)>,
}

#[derive(Clone, Copy)]
pub struct Budget {
    pub worlds: u64,
    /// Steps taken, and moves through steps that were taken before.
    pub work: u64,
    pub bytes: u64,
    /// Steps of one party in one run.
    pub run_steps: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Complete,
    /// The current world has a runtime error, or deadlocks.
    Failed,
    OutOf(Allowance),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Allowance {
    Worlds,
    Work,
    Memory,
    RunSteps,
    RunDraws,
}

impl Budget {
    /// Time and memory are allowed to grow with the worlds, but not to shrink.
    pub fn of(worlds: u64, run_steps: u64) -> Self {
        let scaled = |usual: u64| (usual / limits::WORLDS).saturating_mul(worlds).max(usual);
        Self { worlds, work: scaled(limits::SEARCH_STEPS), bytes: scaled(limits::SEARCH_BYTES), run_steps }
    }
}

impl Search {
    /// The inputs that are `set`, and those with no finite range, keep their values, which everyone knows.
    pub fn new(
        projected: Rc<Projected>,
        inputs: &[Value],
        set: &[usize],
        observers: impl IntoIterator<Item = Parties>,
        budget: Budget,
    ) -> Self {
        let secrets = secrets_of(&projected.program, set);
        Self {
            observers: observers.into_iter().map(|members| Observer::new(members, &secrets)).collect(),
            budget,
            worlds: 0,
            ending: None,
            setting: Setting::at(&projected.program, &secrets, inputs, vec![0; secrets.len()]),
            settings: 0,
            walk: Worlds::new(Parties::below(projected.behaviours.len())),
            trees: Histories::new(projected.clone(), &secrets),
            widest_draw: None,
            secrets,
            projected,
        }
    }

    /// Works for about this many steps, unless it ends first.
    pub fn advance(&mut self, fuel: u64) {
        let pause_at = self.walk.work.saturating_add(fuel);
        while self.ending.is_none() && self.walk.work < pause_at {
            self.ending = match self.walk.round(&mut self.trees, &self.setting, self.budget.run_steps) {
                Stand::Running if self.trees.bytes > self.budget.bytes => {
                    Some(Ending::OutOf(Allowance::Memory))
                }
                Stand::Running if self.walk.work > self.budget.work => Some(Ending::OutOf(Allowance::Work)),
                Stand::Running => None,
                Stand::Drawing(party, bound) => self.fork(party, bound).map(Ending::OutOf),
                Stand::Finished => self.add_world(),
                Stand::Failed => Some(Ending::Failed),
                Stand::Overrun => Some(Ending::OutOf(Allowance::RunSteps)),
            };
        }
    }

    /// From 0 to 1: the chance that a world is one of those done.
    pub fn progress(&self) -> f64 {
        if self.ending == Some(Ending::Complete) {
            return 1.0;
        }
        let within = (1.0 - self.walk.chance_left() - self.walk.now.chance.roughly()).max(0.0);
        (self.settings as f64 + within) / self.all_settings()
    }

    /// What an observer learns of each secret that it does not own. Only a complete search can say.
    pub fn learns(&self, observer: &Observer) -> Vec<(usize, Learns)> {
        if self.ending == Some(Ending::Complete) { observer.learns(&self.secrets) } else { Vec::new() }
    }

    /// A leak is proved by two settings, and its absence only by all of them.
    pub fn is_beyond_result(&self, observer: &Observer) -> Option<bool> {
        let has_leak = observer.leak.is_some();
        (has_leak || self.ending == Some(Ending::Complete)).then_some(has_leak)
    }

    /// The run that ended the search by failing, and why. `errors` are those that an unchecked program has.
    pub fn failure(&self, errors: &[Diagnostic]) -> Option<(Timeline, Diagnostic)> {
        self.ending.filter(|&ending| ending == Ending::Failed)?;
        let run = self.run(self.setting.places.clone(), &self.walk.now.drawn);
        let problem = story::network_problem(&run.now, self.budget.run_steps, errors).unwrap_or_else(|| {
            Report::internal(Span::default(), "a run failed in the search, but not in the network")
                .diagnostic(&self.projected.program.source)
        });
        Some((run, problem))
    }

    fn all_settings(&self) -> f64 {
        self.secrets.iter().map(|secret| secret.count as f64).product()
    }

    fn fork(&mut self, party: Party, bound: u64) -> Option<Allowance> {
        if self.widest_draw.is_none_or(|(widest, _)| bound > widest) {
            let origin = self.trees.origin(party, self.walk.now.histories[party.index()]);
            self.widest_draw = origin.map(|origin| (bound, origin));
        }
        if self.walk.now.drawn.count() == limits::SEARCHED_DRAWS {
            return Some(Allowance::RunDraws);
        }
        self.walk.fork(&mut self.trees, party, bound);
        // Nothing more can be proved if this setting cannot be finished.
        (bound > self.budget.worlds.saturating_sub(self.worlds)).then_some(Allowance::Worlds)
    }

    fn add_world(&mut self) -> Option<Ending> {
        if self.worlds >= self.budget.worlds {
            return Some(Ending::OutOf(Allowance::Worlds));
        }
        self.observers.iter_mut().for_each(|observer| observer.add_world(&self.walk.now));
        if self.trees.bytes + self.observers.iter().map(Observer::bytes).sum::<u64>() > self.budget.bytes {
            return Some(Ending::OutOf(Allowance::Memory));
        }
        self.worlds += 1;
        self.walk.work += self.observers.len() as u64;
        if self.walk.next_world(&mut self.trees) {
            return None;
        }
        for observer in &mut self.observers {
            self.walk.work += observer.add_setting(&self.trees, &self.secrets, &self.setting);
        }
        self.settings += 1;
        (!self.setting.advance(&self.projected.program, &self.secrets)).then_some(Ending::Complete)
    }
}
