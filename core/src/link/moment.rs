//! A moment of a run as a link holds it, and the way back to it.
//!
//! Local steps commute with everything, so the order of the messages, and how far each party has gone since
//! its last one, fix the network. Only that distance depends on how sugar is lowered, and it is kept only for a
//! party caught in the middle of computing. If it no longer fits, the link opens between the same two messages.

use base64::alphabet::URL_SAFE;
use serde::{Deserialize, Serialize};

use super::is_default;
use crate::local::Intent;
use crate::network::Network;
use crate::network::timeline::Timeline;
use crate::parties::{Parties, Party};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Moment {
    /// v2
    Messages(Order),
    /// v1: the leader of every step, and how many have been taken.
    Steps { choices: String, step: u32 },
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Order {
    /// The sender of each message, undone ones too, as its column in one digit of base64.
    #[serde(skip_serializing_if = "is_default")]
    senders: String,
    /// How many of them have been sent.
    #[serde(skip_serializing_if = "is_default")]
    sent: u32,
    /// By column, the local steps taken since the party's last message; `None` for all that it can take.
    #[serde(skip_serializing_if = "is_default")]
    since: Vec<Option<u32>>,
    /// The column that took the latest step, if that was a local one.
    #[serde(skip_serializing_if = "is_default")]
    last: Option<u8>,
}

/// Gives the steps that lead to a moment, and then those that were undone.
pub struct Replay {
    /// Of messages, or for v1 of all steps.
    leaders: Vec<Party>,
    are_messages: bool,
    taken: usize,
    /// How many of the leaders come before the moment.
    before: usize,
    since: Vec<Option<u32>>,
    last: Option<Party>,
    arrival: Option<u32>,
    is_legible: bool,
}

impl Default for Moment {
    fn default() -> Self {
        Self::Messages(Order::default())
    }
}

impl Moment {
    /// After all of these steps.
    pub(crate) fn after(choices: &[Party]) -> Self {
        Self::Steps { choices: digits(choices.iter().copied()), step: choices.len() as u32 }
    }

    /// Undone messages are kept up to the step `horizon`.
    pub(crate) fn of(timeline: &Timeline, horizon: u32) -> Self {
        let (now, position) = (&timeline.now, timeline.position());
        let kept = timeline.recorded_messages().iter().take_while(|&&(step, _)| step <= horizon);
        let mut senders: Vec<_> = kept.map(|(_, sent)| sent.from).collect();
        let mut sent = timeline.messages().len() as u32;
        let ends_in_message = timeline.messages().last().is_some_and(|&(step, _)| step == position);
        let mut last = timeline.choices()[..position as usize].last().copied().filter(|_| !ends_in_message);
        // A send that passed a limit delivered nothing, but must be tried again.
        let was_sending = |party: &mut Party| !timeline.network_at(position - 1).computing().contains(*party);
        if let Some(sender) = last.take_if(|party| now.failure().is_some() && was_sending(party)) {
            senders.push(sender);
            sent += 1;
        }
        let since = (0..).zip(local_steps_since(timeline)).filter(|_| position > 0);
        Self::Messages(Order {
            senders: digits(senders.into_iter()),
            sent,
            since: since
                .map(|(party, steps)| now.computing().contains(Party(party)).then_some(steps))
                .collect(),
            last: last.map(|party| party.0),
        })
    }
}

/// By column, the steps that each party has taken since its last message.
fn local_steps_since(timeline: &Timeline) -> Vec<u32> {
    let mut counts = vec![0; timeline.now.processes.len()];
    let mut counting = timeline.now.computing();
    let mut messages = timeline.messages().iter().rev().peekable();
    for step in (1..=timeline.position()).rev() {
        let leader = timeline.choices()[step as usize - 1];
        match messages.next_if(|&&(sent_at, _)| sent_at == step) {
            Some((_, message)) => counting = counting - message.to - message.from,
            None if counting.is_empty() => break,
            None => counts[leader.index()] += u32::from(counting.contains(leader)),
        }
    }
    counts
}

fn digits(parties: impl Iterator<Item = Party>) -> String {
    parties.map(|party| char::from(URL_SAFE.as_str().as_bytes()[party.index()])).collect()
}

impl Replay {
    pub fn new(moment: &Moment) -> Self {
        let (digits, before, since, last) = match moment {
            Moment::Messages(order) => (&order.senders, order.sent, order.since.clone(), order.last),
            Moment::Steps { choices, step } => (choices, *step, Vec::new(), None),
        };
        let leaders: Vec<_> =
            digits.chars().map_while(|digit| Some(Party(URL_SAFE.as_str().find(digit)? as u8))).collect();
        Self {
            is_legible: leaders.len() == digits.len(),
            leaders,
            are_messages: matches!(moment, Moment::Messages(_)),
            taken: 0,
            before: before as usize,
            since,
            last: last.map(Party),
            arrival: None,
        }
    }

    /// The leader of an enabled step, which the caller must take. `None` when there are no more that fit.
    pub fn next(&mut self, network: &Network) -> Option<Party> {
        if self.taken == self.before && self.arrival.is_none() {
            // The latest step goes last, both to be shown and because it may be a failure that stops everyone.
            let others = network.parties() - self.last.into_iter().collect::<Parties>();
            let behind = self.catch_up(network, others).or_else(|| self.catch_up(network, network.parties()));
            if behind.is_some() {
                return behind;
            }
            self.arrival = Some(network.steps as u32);
        }
        let leader = *self.leaders.get(self.taken)?;
        if self.are_messages
            && let Some(behind) = self.prepare(network, leader)
        {
            return Some(behind);
        }
        network.enabled().contains(leader).then(|| {
            self.taken += 1;
            leader
        })
    }

    /// The step at which the moment was reached.
    pub fn arrival(&self) -> Option<u32> {
        self.arrival
    }

    /// Whether all that the link holds has been replayed.
    pub fn is_complete(&self) -> bool {
        self.is_legible && self.arrival.is_some() && self.taken == self.leaders.len()
    }

    /// A local step that must come before a sender's next message.
    fn prepare(&mut self, network: &Network, sender: Party) -> Option<Party> {
        let meeting = match network.processes.get(sender.index())?.intent {
            Intent::Send(recipients) => recipients | sender,
            _ => sender.into(),
        };
        let is_latest_step = self.taken + 1 == self.before && self.last.is_none();
        let behind = network.next_among(network.computing() & network.enabled() & meeting);
        behind.or_else(|| is_latest_step.then(|| self.catch_up(network, network.parties() - meeting))?)
    }

    /// A local step that one of these had taken at the moment, and has yet to take again.
    fn catch_up(&mut self, network: &Network, parties: Parties) -> Option<Party> {
        let able = network.computing() & network.enabled() & parties;
        let party =
            able.iter().find(|party| self.since.get(party.index()).is_some_and(|&left| left != Some(0)))?;
        self.since[party.index()].iter_mut().for_each(|left| *left -= 1);
        Some(party)
    }
}
