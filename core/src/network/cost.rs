//! What a run communicates.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Message;
use crate::machine::Value;
use crate::parties::Party;

/// Communication, in total or from one party to another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tally {
    /// NCom steps, however many recipients each has.
    pub multicasts: u64,
    /// One for each recipient of each multicast.
    pub deliveries: u64,
    /// Over all deliveries: ⌈log₂ n⌉ for a constructor among n, 64 for an Int, and 8 for each byte of UTF-8.
    pub bits: u64,
    /// A message goes in the round after the latest that its sender has received in.
    pub rounds: u64,
}

#[derive(Clone, Default)]
pub struct Meter {
    pub total: Tally,
    /// Each pair's tally, and the latest round that it has used.
    pairs: FxHashMap<(Party, Party), (Tally, u64)>,
    /// The latest round in which each party has received.
    heard: FxHashMap<Party, u64>,
}

impl Meter {
    pub fn add(&mut self, message: &Message) {
        let bits = bits(&message.value);
        let round = self.heard.get(&message.from).map_or(1, |heard| heard + 1);
        self.total.multicasts += 1;
        self.total.rounds = self.total.rounds.max(round);
        for recipient in message.to.iter() {
            let heard = self.heard.entry(recipient).or_default();
            *heard = round.max(*heard);
            let (pair, latest) = self.pairs.entry((message.from, recipient)).or_default();
            pair.multicasts += 1;
            pair.rounds += u64::from(std::mem::replace(latest, round) != round);
            for tally in [pair, &mut self.total] {
                tally.deliveries += 1;
                tally.bits += bits;
            }
        }
    }

    pub fn pairs(&self) -> impl Iterator<Item = (Party, Party, Tally)> {
        let mut pairs: Vec<_> =
            self.pairs.iter().map(|(&(from, to), &(tally, _))| (from, to, tally)).collect();
        pairs.sort_by_key(|&(from, to, _)| (from, to));
        pairs.into_iter()
    }
}

fn bits(value: &Value) -> u64 {
    let own = |part: &Value| match part {
        Value::Int(_) => 64,
        Value::Text(text) => 8 * text.len() as u64,
        _ => part.constructed().map_or(0, |(constructor, _)| constructor.bits().into()),
    };
    value.walk().map(own).sum()
}
