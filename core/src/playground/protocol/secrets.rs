//! The records that say what observers learn.

use serde::{Deserialize, Serialize};

use super::{Fix, Inputs, Moment, PartyIndex, Row};
pub use crate::secrets::Learns;

records! {
    /// Unless it is hidden, the engine searches the run's program, and again after each edit.
    pub enum SecretsView {
        Hidden,
        /// Frames have odds in their panes.
        Odds,
        /// Answers `Secrets`: for each party alone, and for these together.
        Table(Vec<PartyIndex>),
    }

    pub struct Findings {
        /// False when stopped, out of budget, or failed: only leaks are then claimed.
        pub complete: bool,
        /// Asking again would take it further.
        pub was_stopped: bool,
        pub summary: String,
        pub advice: Option<String>,
        pub assumptions: String,
        /// Each with its owners.
        pub secrets: Vec<(String, Vec<PartyIndex>)>,
        /// Each party, then the coalition, if one was asked for.
        pub observers: Vec<Observer>,
        /// Edits that give an input a range.
        pub offers: Vec<Fix>,
        /// The error that ended the search, and the run that meets it.
        pub failure: Option<(String, Replay)>,
    }

    pub struct Observer {
        pub members: Vec<PartyIndex>,
        /// By secret. `None` for one of its own, and for all unless the search is complete.
        pub learns: Vec<Option<Learns>>,
        pub beyond_result: Option<bool>,
        pub witness: Option<Witness>,
    }

    pub struct Witness {
        pub runs: [WitnessRun; 2],
        /// The number of the telling message, among those that the observer receives, from 1.
        pub message: u32,
    }

    pub struct WitnessRun {
        /// By secret.
        pub setting: Vec<String>,
        /// Each member's draws before its last message, up to the telling one.
        pub drawn: Vec<(PartyIndex, String)>,
        /// The messages that the observer takes part in, around the telling one. Of a message from outside, it sees only
        /// its own copy.
        pub rows: Vec<Row>,
        pub skipped: u32,
        /// The telling message's place among the rows.
        pub telling: Option<u32>,
        /// Under this setting, of seeing what the first run shows up to its telling message.
        pub odds: Fraction,
        /// Just before the telling message.
        pub replay: Replay,
    }

    /// A run of the loaded text: the rest of its `Document`.
    pub struct Replay {
        pub inputs: Inputs,
        pub draws: String,
        #[serde(with = "super::as_json")]
        pub moment: Moment,
    }

    pub struct Fraction { pub exact: String, pub roughly: f64 }

    /// What a party can tell of another's secret so far.
    pub struct Odds {
        pub secret: String,
        /// All of a small range, in order; of a large one, the likeliest that are possible.
        pub values: Vec<(String, Fraction)>,
        /// How many possible values are not listed.
        pub more: u32,
        /// The last step changed them.
        pub fresh: bool,
    }
}
