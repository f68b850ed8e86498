//! The combinations of inputs and draws that an exploration must cover.
//!
//! Those of the inputs are known from the start. Which draws are made depends on the run, so a search takes 0 for
//! each new draw, and leaves a fork: the same run up to there, with each other value.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::machine::{Draws, Value};
use crate::parties::Party;
use crate::term::Choreography;

#[derive(Default)]
pub struct Combinations {
    /// The inputs that vary, with how many values each has.
    pub varied: Vec<(usize, u64)>,
    /// How many combinations of those have been begun.
    begun: u64,
    forks: VecDeque<Fork>,
    /// How many combinations the forks have added. Saturates.
    forked: u64,
}

/// One value for each input, and for each draw so far.
#[derive(Clone)]
pub struct Combination {
    pub inputs: Rc<[Value]>,
    /// Its place among the combinations of inputs alone.
    pub rank: u64,
    /// In the order in which they were first made.
    pub drawn: Vec<(Party, u64)>,
}

struct Fork {
    /// The search that made the draw, and the draw's place in it.
    search: usize,
    position: usize,
    values: std::ops::Range<u64>,
}

impl Combinations {
    pub fn new(program: &Choreography) -> Self {
        let counts = program.inputs.iter().map(|input| input.count(&program.types)).enumerate();
        Self {
            varied: counts.filter_map(|(index, count)| Some((index, count?))).collect(),
            ..Self::default()
        }
    }

    /// As many as are known of. Saturates.
    pub fn count(&self) -> u64 {
        self.of_inputs().saturating_add(self.forked)
    }

    pub fn has_forked(&self) -> bool {
        self.forked > 0
    }

    /// Notes the other values of a draw that a search has just made.
    pub fn fork(&mut self, search: usize, position: usize, bound: u64) {
        self.forks.extend((bound > 1).then_some(Fork { search, position, values: 1..bound }));
        self.forked = self.forked.saturating_add(bound - 1);
    }

    /// Every combination of inputs comes first, and then the forks take turns. `earlier` gives a search's own.
    pub fn next<'s>(
        &mut self,
        program: &Choreography,
        given: &[Value],
        earlier: impl Fn(usize) -> &'s Combination,
    ) -> Option<Combination> {
        if self.begun < self.of_inputs() {
            let (mut inputs, mut rest) = (given.to_vec(), self.begun);
            for &(index, count) in self.varied.iter().rev() {
                inputs[index] = program.inputs[index].nth(&program.types, rest % count);
                rest /= count;
            }
            self.begun += 1;
            return Some(Combination { inputs: inputs.into(), rank: self.begun - 1, drawn: Vec::new() });
        }
        let mut fork = self.forks.pop_front()?;
        let Combination { inputs, rank, drawn } = earlier(fork.search);
        let mut drawn = drawn[..=fork.position].to_vec();
        drawn[fork.position].1 = fork.values.next()?;
        self.forks.extend((!fork.values.is_empty()).then_some(fork));
        Some(Combination { inputs: inputs.clone(), rank: *rank, drawn })
    }

    fn of_inputs(&self) -> u64 {
        self.varied.iter().map(|&(_, count)| count).fold(1, u64::saturating_mul)
    }
}

impl Combination {
    /// Each party's draws, by column.
    pub fn scripts(&self, program: &Choreography) -> Vec<Vec<u64>> {
        let mut scripts = vec![Vec::new(); program.parties.len()];
        self.drawn.iter().for_each(|&(party, drawn)| scripts[party.index()].push(drawn));
        scripts
    }

    /// What makes a run draw as it does.
    pub fn draws(&self, program: &Choreography) -> Draws {
        let scripts = program.names.owned(program.parties).into_iter().zip(self.scripts(program));
        Draws { seed: 0, scripted: scripts.filter(|(_, script)| !script.is_empty()).collect() }
    }
}
