//! The cost of a run as a group grows, measured one size at a time while the engine has nothing else to do.

use super::protocol::{Growth, Response};
use crate::api::{Measure, Program};

/// Sizes from 1 to this are measured, whatever the size on show.
const LARGEST: usize = 12;
/// For one size. Nobody asked for the plot, so it must not hold up a keystroke.
const STEPS: u64 = 100_000;

pub struct Sweep {
    measures: Box<dyn Iterator<Item = Measure>>,
    so_far: Growth,
}

impl Sweep {
    pub fn new(program: &Program, group: String) -> Option<Self> {
        let mut program = program.clone();
        program.set_max_steps(STEPS);
        let measures = Box::new(program.sweep(&group, 1..=LARGEST).ok()?);
        Some(Self { measures, so_far: Growth { group, largest: LARGEST as u32, points: Vec::new() } })
    }

    /// Measures one more size, or gives the answer.
    pub fn advance(&mut self) -> Option<Response> {
        let Some(Measure { size, cost }) = self.measures.next() else {
            return Some(Response::Growth(self.so_far.clone()));
        };
        self.so_far.points.extend(cost.ok().map(|tally| (size as u32, tally)));
        None
    }
}
