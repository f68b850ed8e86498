//! Takes every local step there is, and notices a party that would take them for ever.
//!
//! Between two messages a party is deterministic, so one that comes back to a state goes round for good. That
//! is found as Brent finds a cycle: each state is compared with one that is saved at every power of two.

use super::Network;
use crate::local::Intent;
use crate::machine::Fingerprint;
use crate::parties::{Parties, Party};

#[derive(Default)]
pub struct Settler {
    /// Those known to go round. They are left where they are.
    spinning: Parties,
    /// By column.
    watches: Vec<Watch>,
}

#[derive(Default)]
struct Watch {
    steps: u64,
    saved: Option<Fingerprint>,
}

/// A fingerprint costs many steps, so only one state in this many is looked at. Those go round too.
const STRIDE: u64 = 32;

impl Settler {
    /// Takes one local step, and gives who took it. `None` when only messages and loops are left. A draw is what
    /// `choose` says, if it says: it is given the party, how many draws that has made, and the bound.
    pub fn step(
        &mut self,
        network: &mut Network,
        choose: impl FnOnce(Party, u64, u64) -> Option<u64>,
    ) -> Option<Party> {
        let party = network.next_among(network.computing() - self.spinning);
        let party = party.filter(|_| network.failure().is_none())?;
        let process = network.process(party);
        let chosen =
            if let Intent::Draw(bound) = process.intent { choose(party, process.drawn, bound) } else { None };
        match chosen {
            Some(drawn) => network.step_drawing(party, drawn),
            None => _ = network.step(party),
        }
        self.watches.resize_with(network.processes.len(), Watch::default);
        if self.watches[party.index()].has_come_round(network, party) {
            self.spinning |= party;
        }
        Some(party)
    }

    /// For the local steps that follow the next message.
    pub fn again(&self) -> Self {
        Self { spinning: self.spinning, watches: Vec::new() }
    }
}

impl Watch {
    fn has_come_round(&mut self, network: &Network, party: Party) -> bool {
        self.steps += 1;
        if !self.steps.is_multiple_of(STRIDE) || !network.computing().contains(party) {
            return false;
        }
        let now = fingerprint(network, party.into());
        let is_same = now.is_some() && now == self.saved;
        if self.steps.is_power_of_two() || self.saved.is_none() {
            self.saved = now;
        }
        is_same
    }
}

/// `None` if the state of these parties is too large. One that has drawn since is in a new state, as it may draw
/// something else.
pub fn fingerprint(network: &Network, parties: Parties) -> Option<Fingerprint> {
    let mut fingerprint = Fingerprint::default();
    for party in parties.iter() {
        let process = network.process(party);
        fingerprint.words([process.drawn])?;
        fingerprint.machine(&process.machine, network.language(party).code)?;
    }
    Some(fingerprint)
}
