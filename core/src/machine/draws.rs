//! What `random` gives. Each party has a stream of its own, so no schedule can change a draw.
//!
//! Links keep the seed, so these numbers must never change.

/// The source of every party's draws in one run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Draws {
    pub seed: u64,
    /// By party's name, what its first draws give instead. One that is out of bounds wraps round.
    pub scripted: Vec<(String, Vec<u64>)>,
}

impl Draws {
    /// `7`, or `7 p=1,0 q=2` with a script.
    pub fn to_text(&self) -> String {
        let scripts = self.scripted.iter().map(|(party, numbers)| {
            format!(" {party}={}", numbers.iter().map(u64::to_string).collect::<Vec<_>>().join(","))
        });
        format!("{}{}", self.seed, scripts.collect::<String>())
    }

    /// What it cannot read is left out.
    pub fn from_text(text: &str) -> Self {
        let mut words = text.split(' ');
        let seed = words.next().and_then(|seed| seed.parse().ok()).unwrap_or(0);
        let scripts = words.filter_map(|word| word.split_once('=')).map(|(party, numbers)| {
            (party.to_owned(), numbers.split(',').map_while(|number| number.parse().ok()).collect())
        });
        Self { seed, scripted: scripts.collect() }
    }

    /// A party's draw after `earlier` others: uniform from 0 to `bound - 1`.
    pub fn draw(&self, party: &str, earlier: u64, bound: u64) -> u64 {
        let bound = bound.max(1);
        let script = self.scripted.iter().find(|(name, _)| name == party);
        if let Some(drawn) = script.and_then(|(_, draws)| draws.get(usize::try_from(earlier).ok()?)) {
            return drawn % bound;
        }
        let stream = party.bytes().fold(mix(self.seed), |state, byte| mix(state ^ u64::from(byte)));
        let mut state = mix(mix(stream) ^ earlier);
        // Numbers past the last whole multiple of the bound would favour small results.
        while state > u64::MAX - bound.wrapping_neg() % bound {
            state = mix(state);
        }
        state % bound
    }
}

/// One round of SplitMix64 (Steele, Lea and Flood, 2014).
fn mix(state: u64) -> u64 {
    let state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let state = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let state = (state ^ (state >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    state ^ (state >> 31)
}
