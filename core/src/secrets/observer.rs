//! What one observer can infer, added up a setting at a time.
//!
//! For *what it learns*, each view keeps the weight of each value of each secret. For *beyond its result*, the first
//! setting to give some results is kept as the model, and every later one with the same own inputs and results is
//! compared with it. A view fixes the results, so the models hold each view once at most.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::chance::Chance;
use super::histories::{Datum, Histories, History, Next};
use super::setting::{Secret, Setting};
use super::worlds::{Drawn, World};
use crate::parties::Parties;

/// What an observer learns of one secret, taken alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Learns {
    /// Every view leaves all of its values equally likely.
    Nothing,
    Something,
    /// Every view leaves one value.
    Everything,
}

/// The members' whole histories. With their own inputs, that is a view.
pub type Seen = SmallVec<[History; 4]>;

type Results = SmallVec<[Datum; 4]>;

pub struct Observer {
    pub members: Parties,
    /// The secrets that no member owns.
    pub hidden: Vec<usize>,
    /// The worlds so far of the current setting.
    current: FxHashMap<Seen, (Chance, Drawn)>,
    /// By own inputs and what is seen, in order of secret and place.
    pub views: FxHashMap<(u64, Seen), Vec<Weight>>,
    models: FxHashMap<(u64, Results), Distribution>,
    /// Two settings that it can tell apart, though they give it the same results.
    pub leak: Option<[Distribution; 2]>,
    bytes: u64,
}

/// The chance of a view, summed over the settings in which a secret has one value.
pub struct Weight {
    pub secret: u32,
    pub place: u64,
    pub chance: Chance,
}

/// The views of one setting, given the results.
pub struct Distribution {
    pub places: Vec<u64>,
    /// In order of what is seen.
    pub views: Vec<Likelihood>,
}

pub struct Likelihood {
    pub seen: Seen,
    pub chance: Chance,
    /// A world in which it is seen.
    pub drawn: Drawn,
}

/// A view's place in a table, or in a distribution, with its last draw.
const VIEW_BYTES: u64 = 112;
const WEIGHT_BYTES: u64 = 56;

impl Observer {
    pub fn new(members: Parties, secrets: &[Secret]) -> Self {
        let hidden = (0..secrets.len()).filter(|&secret| !secrets[secret].owners.meets(members)).collect();
        let (current, views, models) = Default::default();
        Self { members, hidden, current, views, models, leak: None, bytes: 0 }
    }

    /// An estimate of the memory that it will hold once the current setting is added.
    pub fn bytes(&self) -> u64 {
        self.bytes
            + self.current.len() as u64 * (2 * self.view_bytes() + self.hidden.len() as u64 * WEIGHT_BYTES)
    }

    pub fn add_world(&mut self, world: &World) {
        if self.hidden.is_empty() {
            return;
        }
        self.current
            .entry(self.members.iter().map(|member| world.histories[member.index()]).collect())
            .and_modify(|(chance, _)| *chance += &world.chance)
            .or_insert_with(|| (world.chance.clone(), world.drawn.clone()));
    }

    /// Adds up the setting whose worlds have all been given. Says how much work that was.
    pub fn add_setting(&mut self, trees: &Histories, secrets: &[Secret], setting: &Setting) -> u64 {
        let own = setting.own(secrets, self.members);
        let views = self.current.drain().map(|(seen, (chance, drawn))| Likelihood { seen, chance, drawn });
        let views: Vec<_> = views.collect();
        let work = (views.len() * (1 + self.hidden.len())) as u64;
        views.iter().for_each(|view| self.weigh(own, view, setting));
        if self.leak.is_none() {
            self.compare(own, views, trees, setting);
        }
        work
    }

    /// Of each hidden secret, once every setting has been added.
    pub fn learns(&self, secrets: &[Secret]) -> Vec<(usize, Learns)> {
        let mut findings = vec![(true, true); self.hidden.len()];
        for weights in self.views.values() {
            let by_secret = weights.chunk_by(|one, next| one.secret == next.secret);
            for (left, (is_uniform, is_certain)) in by_secret.zip(&mut findings) {
                *is_certain &= left.len() == 1;
                *is_uniform &= left.len() as u64 == secrets[left[0].secret as usize].count
                    && left.iter().all(|weight| weight.chance == left[0].chance);
            }
        }
        let learns = findings.into_iter().map(|finding| match finding {
            (true, _) => Learns::Nothing,
            (_, true) => Learns::Everything,
            (false, false) => Learns::Something,
        });
        self.hidden.iter().copied().zip(learns).collect()
    }

    fn view_bytes(&self) -> u64 {
        VIEW_BYTES + 4 * self.members.len() as u64
    }

    fn weigh(&mut self, own: u64, view: &Likelihood, setting: &Setting) {
        let view_bytes = self.view_bytes();
        let weights = self.views.entry((own, view.seen.clone())).or_insert_with(|| {
            self.bytes += view_bytes;
            Vec::with_capacity(self.hidden.len())
        });
        for &secret in &self.hidden {
            let (secret, place) = (secret as u32, setting.places[secret]);
            match weights.binary_search_by_key(&(secret, place), |weight| (weight.secret, weight.place)) {
                Ok(found) => weights[found].chance += &view.chance,
                Err(gap) => {
                    weights.insert(gap, Weight { secret, place, chance: view.chance.clone() });
                    self.bytes += WEIGHT_BYTES;
                }
            }
        }
    }

    fn compare(&mut self, own: u64, mut views: Vec<Likelihood>, trees: &Histories, setting: &Setting) {
        let results = |view: &Likelihood| -> Results {
            let nexts = view.seen.iter().map(|&history| trees.next(history));
            nexts
                .filter_map(|next| if let Next::Return(result) = next { Some(result) } else { None })
                .collect()
        };
        views.sort_by_cached_key(|view| (results(view), view.seen.clone()));
        let mut views = views.into_iter().peekable();
        while let Some(given) = views.peek().map(results) {
            let alike = std::iter::from_fn(|| views.next_if(|view| results(view) == given));
            let found = Distribution::of(alike.collect(), setting);
            let bytes = (found.views.len() as u64 + 1) * self.view_bytes() + 8 * found.places.len() as u64;
            match self.models.entry((own, given)) {
                Entry::Vacant(model) => {
                    model.insert(found);
                    self.bytes += bytes;
                }
                Entry::Occupied(model) if model.get().is_like(&found) => {}
                Entry::Occupied(model) => {
                    self.leak = Some([model.remove(), found]);
                    self.models = FxHashMap::default();
                    return;
                }
            }
        }
    }
}

impl Distribution {
    fn of(mut views: Vec<Likelihood>, setting: &Setting) -> Self {
        let total: Chance = views.iter().map(|view| &view.chance).sum();
        views.iter_mut().for_each(|view| view.chance = &view.chance / &total);
        views.shrink_to_fit();
        Self { places: setting.places.clone(), views }
    }

    pub fn chance_of(&self, seen: &Seen) -> &Chance {
        let found = self.views.binary_search_by(|view| view.seen.cmp(seen));
        found.map_or(&Chance::NONE, |found| &self.views[found].chance)
    }

    fn is_like(&self, other: &Self) -> bool {
        self.views
            .iter()
            .map(|view| (&view.seen, &view.chance))
            .eq(other.views.iter().map(|view| (&view.seen, &view.chance)))
    }
}
