//! What one party can tell part of the way through a run.

use std::collections::BTreeMap;

use super::chance::Chance;
use super::histories::{Histories, History, Next};
use super::setting::Setting;
use super::{Ending, Search};
use crate::network::Network;
use crate::parties::{Parties, Party};
use crate::value::Value;

/// All that a party has seen so far. Equal ones have equal odds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sight {
    party: Party,
    own: u64,
    history: History,
}

/// By secret, then by place: the chance of each value that is still possible.
pub type Odds = BTreeMap<usize, BTreeMap<u64, Chance>>;

impl Search {
    /// The place of each secret's value among some inputs; `None` unless the search covers those inputs.
    pub fn places(&self, inputs: &[Value]) -> Option<Vec<u64>> {
        let program = &self.projected.program;
        let place = |secret: &super::Secret| {
            (0..secret.count).find(|&place| secret.value(program, place) == inputs[secret.input])
        };
        self.ending.filter(|&ending| ending == Ending::Complete)?;
        self.secrets.iter().map(place).collect()
    }

    /// Whether the inputs that are no secrets have these values.
    pub fn is_about(&self, inputs: &[Value]) -> bool {
        let is_secret = |index| self.secrets.iter().any(|secret| secret.input == index);
        inputs
            .iter()
            .zip(&*self.setting.inputs)
            .enumerate()
            .all(|(index, (given, searched))| is_secret(index) || given == searched)
    }

    /// Follows a party's tree as far as these messages take it, with the inputs and draws of a network. Its draws
    /// since the last message are taken too: they tell it nothing yet.
    pub fn sight<'v>(
        &self,
        party: Party,
        network: &Network,
        places: &[u64],
        mut received: impl Iterator<Item = &'v Value>,
    ) -> Option<Sight> {
        let (mut history, mut drawn) = (Histories::start(party), 0);
        loop {
            let label = match self.trees.next(history) {
                Next::Read(secret) => places[secret],
                Next::Send(..) => 0,
                Next::Draw(bound) => {
                    drawn += 1;
                    network.draws.draw(self.projected.program.names.name(party), drawn - 1, bound)
                }
                Next::Receive(_) => match received.next() {
                    Some(value) => self.trees.datum(value)?.into(),
                    None => break,
                },
                Next::Return(_) => break,
                Next::Compute | Next::Fail => return None,
            };
            history = self.trees.branch(history, label)?;
        }
        let setting = Setting { places: places.to_vec(), inputs: network.inputs.clone() };
        Some(Sight { party, own: setting.own(&self.secrets, party.into()), history })
    }

    /// Adds up the whole views that begin with this one. The party must be an observer of a complete search.
    pub fn odds(&self, sight: Sight) -> Odds {
        let observer = self.observers.iter().find(|observer| observer.members == Parties::from(sight.party));
        let begins_so = |whole| {
            self.trees.back_from(whole).find(|&earlier| earlier <= sight.history) == Some(sight.history)
        };
        let views = observer.into_iter().flat_map(|observer| &observer.views);
        let views = views.filter(|((own, seen), _)| *own == sight.own && begins_so(seen[0]));
        let mut odds = Odds::new();
        for weight in views.flat_map(|(_, weights)| weights) {
            *odds.entry(weight.secret as usize).or_default().entry(weight.place).or_insert(Chance::NONE) +=
                &weight.chance;
        }
        for values in odds.values_mut() {
            let total: Chance = values.values().sum();
            values.values_mut().for_each(|chance| *chance = &*chance / &total);
        }
        odds
    }
}
