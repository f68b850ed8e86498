//! A run that can be wound back: the choices made, with checkpoints to replay them from.

use std::rc::Rc;

use super::cost::Meter;
use super::{Message, Network};
use crate::parties::Party;
use crate::term::{NodeId, Term};

pub struct Timeline {
    /// The network at the current step.
    pub now: Network,
    /// The leader of every step, including those undone and not yet replaced.
    choices: Vec<Party>,
    /// The network at every multiple of `interval`.
    checkpoints: Vec<Network>,
    interval: usize,
    /// Each with the step just after it.
    messages: Vec<(u32, Message)>,
    branches: Vec<Branch>,
    /// By term of the choreography, the cases whose branches are kept; `None` for all.
    pub kept_cases: Option<Rc<[bool]>>,
    rows: Vec<(u32, Entry)>,
    /// The cost at every multiple of `interval` messages, as far as has been asked.
    costs: Vec<Meter>,
}

/// A row of the sequence diagram.
#[derive(Clone, Copy)]
pub enum Entry {
    /// By index among the messages.
    Message(usize),
    /// The branches between two messages, from this index on.
    Branches(usize),
}

#[derive(Clone, Copy)]
pub struct Branch {
    step: u32,
    row: u32,
    pub party: Party,
    /// The case, in the choreography, and the arm taken.
    pub origin: NodeId,
    pub side: usize,
}

/// Branches kept for one party between two messages: a loop can take millions.
pub const BRANCHES_KEPT: usize = 3;

/// How many rows back a branch may be drawn, beside the others who took it.
const ROWS_JOINED: u32 = 8;

impl Timeline {
    pub fn new(start: Network) -> Self {
        Self {
            choices: Vec::new(),
            checkpoints: vec![start.clone()],
            // A checkpoint's size grows with the parties, so their number per step must shrink.
            interval: 64 * start.processes.len().max(4),
            messages: Vec::new(),
            branches: Vec::new(),
            kept_cases: None,
            rows: Vec::new(),
            costs: vec![Meter::default()],
            now: start,
        }
    }

    pub fn position(&self) -> u32 {
        self.now.steps as u32
    }

    pub fn choices(&self) -> &[Party] {
        &self.choices
    }

    /// The leader of the step that was undone here, if one was.
    pub fn redo(&self) -> Option<Party> {
        self.choices.get(self.position() as usize).copied()
    }

    /// Takes an enabled step. If another was taken from here before, that future is forgotten.
    pub fn take(&mut self, leader: Party) {
        match self.redo() {
            Some(recorded) if recorded == leader => {
                self.now.step(leader);
                return;
            }
            Some(_) => self.forget_future(),
            None => {}
        }
        let step = self.position() + 1;
        self.record_branch(leader, step);
        self.choices.push(leader);
        if let Some(message) = self.now.step(leader) {
            self.rows.push((step, Entry::Message(self.messages.len())));
            self.messages.push((step, message));
        }
        if self.choices.len() == self.checkpoints.len() * self.interval {
            self.checkpoints.push(self.now.clone());
        }
    }

    pub fn seek(&mut self, step: u32) {
        self.now = self.network_at(step);
    }

    pub fn network_at(&self, step: u32) -> Network {
        let step = (step as usize).min(self.choices.len());
        let mut network = self.checkpoints[step / self.interval].clone();
        for &leader in &self.choices[step - step % self.interval..step] {
            network.step(leader);
        }
        network
    }

    pub fn forget_future(&mut self) {
        let (step, messages, rows) = (self.position(), self.messages().len(), self.rows().len());
        self.choices.truncate(step as usize);
        self.checkpoints.truncate(step as usize / self.interval + 1);
        self.messages.truncate(messages);
        self.costs.truncate(messages / self.interval + 1);
        self.rows.truncate(rows);
        self.branches.truncate(self.branches.partition_point(|branch| branch.step <= step));
    }

    /// The messages so far.
    pub fn messages(&self) -> &[(u32, Message)] {
        &self.messages[..self.messages.partition_point(|&(step, _)| step <= self.position())]
    }

    /// Every message, including those undone.
    pub fn recorded_messages(&self) -> &[(u32, Message)] {
        &self.messages
    }

    /// The step just after the next message that was undone.
    pub fn next_recorded_message(&self) -> Option<u32> {
        self.messages.get(self.messages().len()).map(|&(step, _)| step)
    }

    /// The rows so far, each with the step that began it.
    pub fn rows(&self) -> &[(u32, Entry)] {
        &self.rows[..self.rows.partition_point(|&(step, _)| step <= self.position())]
    }

    /// The branches so far in the row that starts with this one.
    pub fn branches(&self, first: usize) -> impl Iterator<Item = &Branch> + Clone {
        let row = self.branches[first].row;
        self.branches[first..]
            .iter()
            .take_while(move |branch| branch.row < row + ROWS_JOINED && branch.step <= self.position())
            .filter(move |branch| branch.row == row)
    }

    pub fn cost(&mut self) -> Meter {
        let (sent, interval) = (self.messages().len(), self.interval);
        loop {
            let known = (self.costs.len() - 1).min(sent / interval);
            let mut meter = self.costs[known].clone();
            let rest = &self.messages[known * interval..sent];
            rest.iter().take(interval).for_each(|(_, message)| meter.add(message));
            if rest.len() < interval {
                return meter;
            }
            self.costs.push(meter);
        }
    }

    fn record_branch(&mut self, party: Party, step: u32) {
        let behaviour = &self.now.projected.behaviours[party.index()];
        let Some(redex) = self.now.process(party).machine.redex() else { return };
        let origin = behaviour.origin(redex.node);
        let Term::Case(case) = &behaviour.code[redex.node] else { return };
        // A case with one arm only takes a value apart.
        if case.arms.len() < 2
            || !self.now.projected.program.info(origin).parties.contains(party)
            || self.kept_cases.as_ref().is_some_and(|kept| !kept[origin.0 as usize])
        {
            return;
        }
        let side = case.select(&redex.first).unwrap_or(0);
        if let Some(row) = self.row_to_join(party, origin, side) {
            return self.branches.push(Branch { step, row, party, origin, side });
        }
        match self.rows.last() {
            Some(&(_, Entry::Branches(first))) => {
                if self.branches(first).filter(|branch| branch.party == party).count() == BRANCHES_KEPT {
                    return;
                }
            }
            _ => self.rows.push((step, Entry::Branches(self.branches.len()))),
        }
        self.branches.push(Branch { step, row: self.rows.len() as u32, party, origin, side });
    }

    /// The earliest row, counting from 1, in which others took this branch and since which the party has done
    /// nothing that is drawn.
    fn row_to_join(&self, party: Party, origin: NodeId, side: usize) -> Option<u32> {
        let is_quiet = |&(_, &(_, entry)): &(usize, &(u32, Entry))| match entry {
            Entry::Message(index) => {
                !(self.messages[index].1.to | self.messages[index].1.from).contains(party)
            }
            Entry::Branches(first) => self.branches(first).all(|branch| branch.party != party),
        };
        let is_same = |&(_, &(_, entry)): &(usize, &(u32, Entry))| match entry {
            Entry::Message(_) => false,
            Entry::Branches(first) => {
                self.branches(first).any(|branch| (branch.origin, branch.side) == (origin, side))
            }
        };
        let recent = self.rows.iter().enumerate().rev().take(ROWS_JOINED as usize);
        recent.take_while(is_quiet).filter(is_same).last().map(|(index, _)| index as u32 + 1)
    }
}
