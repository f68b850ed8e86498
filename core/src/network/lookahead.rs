//! Finds the messages that local steps alone lead to, on a copy of the network.

use super::{Message, Network};
use crate::parties::Party;

pub struct Lookahead {
    probe: Network,
}

impl Lookahead {
    pub fn new(network: &Network) -> Self {
        Self { probe: network.clone() }
    }

    /// Takes up to `fuel` local steps, in turns. False when there are none left to take.
    pub fn advance(&mut self, fuel: u32, max_steps: u64) -> bool {
        for _ in 0..fuel {
            match self.probe.next_among(self.probe.computing()) {
                Some(party) if self.probe.steps < max_steps => self.probe.step(party),
                _ => return false,
            };
        }
        true
    }

    /// Sends one of the messages found, so as to look beyond it.
    pub fn send(&mut self, sender: Party) {
        self.probe.step(sender);
    }

    pub fn steps(&self) -> u64 {
        self.probe.steps
    }

    /// The messages found so far, in the order of their source.
    pub fn messages(&self) -> Vec<Message> {
        let senders = self.probe.ready_senders().iter();
        let mut messages: Vec<_> = senders.filter_map(|sender| self.probe.outgoing(sender)).collect();
        messages.sort_by_key(|message| self.probe.projected.program.info(message.origin).span);
        messages
    }
}
