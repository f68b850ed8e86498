//! Added: each party's stream of draws, for the seed 0. Links depend on these numbers.

use super::terms::{Halt, Literal, Term};
use super::types::{NAMES, Parties, Party};

/// How many draws each party has made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Drawn([u64; NAMES.len()]);

impl Drawn {
    /// The party's next draw, with no owners.
    pub fn next(self, party: Party, bound: &Term) -> Result<Term, Halt> {
        let Term::Literal(Literal::Int(bound), _) = *bound else { return Err(Halt::Stuck) };
        let bound = u128::try_from(bound).ok().filter(|&bound| bound > 0).ok_or(Halt::RuntimeError)?;
        let stream = NAMES[party].bytes().fold(mix(0), |state, byte| mix(state ^ u64::from(byte)));
        let states = std::iter::successors(Some(mix(mix(stream) ^ self.0[party])), |&state| Some(mix(state)));
        let fair = states.map(u128::from).find(|&state| state < (1 << 64) / bound * bound).unwrap();
        Ok(Term::Literal(Literal::Int((fair % bound).try_into().unwrap()), Parties::NONE))
    }

    pub fn count(&mut self, drawer: Option<Party>) {
        drawer.into_iter().for_each(|party| self.0[party] += 1);
    }
}

/// SplitMix64
fn mix(state: u64) -> u64 {
    let start = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let rounds = [(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb), (31, 1)];
    rounds.into_iter().fold(start, |state, (shift, factor)| (state ^ (state >> shift)).wrapping_mul(factor))
}
