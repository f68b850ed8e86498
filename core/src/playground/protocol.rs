//! What the page and the engine say to each other: plain records, with no language logic.
//!
//! Offsets count UTF-16 units in the text last loaded. A party is its index in [`Frame::parties`].

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use crate::link::moment::Moment;
pub use crate::network::cost::Tally;

macro_rules! records {
    ($($record:item)*) => {
        $(#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)] $record)*
    };
}

/// A moment leaves out its empty fields, which a format with no field names cannot tell.
mod as_json {
    use serde::{Deserialize, Deserializer, Serializer, de, ser};

    use super::Moment;

    pub fn serialize<S: Serializer>(moment: &Moment, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(&serde_json::to_string(moment).map_err(ser::Error::custom)?)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Moment, D::Error> {
        serde_json::from_str(&String::deserialize(from)?).map_err(de::Error::custom)
    }
}

mod frame;
mod secrets;

pub use frame::*;
pub use secrets::*;

pub type PartyIndex = u8;
/// Values for `input` declarations, as source text, by name.
pub type Inputs = BTreeMap<String, String>;

records! {
    pub enum Request {
        /// Checks a text and, if it can run, starts its run. Answers `Analysis`, then `Frame` if it can run.
        /// Otherwise the previous run stays loaded. Cancels work in progress.
        Load(Document),
        /// Answers `Frame`, at once or when the engine stops being busy.
        Act(Action),
        /// Answers `Frame` if a run is loaded. Options last across loads.
        View(ViewOptions),
        /// Answers `Hover`.
        Hover { offset: u32 },
        /// Answers `Assisted`, with the same `id`. It is about its own text, not the one last loaded.
        Assist { id: u32, source: String, assist: Assist },
        /// Answers `Shared`, for the text last loaded, broken or not.
        Share,
        /// Answers `Opened`. Takes a URL fragment, with or without its `#`.
        OpenLink(String),
        /// Answers `Opened`. Takes a file's bytes, in any encoding.
        OpenFile(Vec<u8>),
        /// Answers `Translation`, for the text last loaded.
        Translate,
        /// Answers `Export`.
        Export,
        /// Answers `Value`, with the whole of one that the last frame showed.
        Read(Subject),
        /// Answers `Exploration`, when the engine stops being busy.
        Explore,
        /// Answers `Growth` for a group of the run's program, when there is nothing else to do. A new run cancels it.
        Sweep(String),
        /// Takes up a search for what observers learn that was stopped.
        SearchOn,
        /// Ends work in progress, and answers with what it had reached.
        Stop,
        /// Runs a text to its end, on a small budget, without touching the loaded one. Answers `Trial`.
        Try { source: String, inputs: Vec<Inputs>, observer: Option<String> },
    }

    pub enum Response {
        Analysis(Analysis),
        Frame(Box<Frame>),
        Hover { offset: u32, hover: Option<Hover> },
        Assisted { id: u32, answer: Result<Assistance, String> },
        /// The fragment, with its `#`, or why there is none.
        Shared(Result<String, String>),
        Opened(Result<Opened, String>),
        Export { diagram: Diagram, mermaid: String },
        Value { title: String, text: String },
        Exploration(Exploration),
        Growth(Growth),
        Translation(Translation),
        Secrets(Findings),
        /// One for each set of inputs tried.
        Trial(Vec<Trial>),
        /// How far work in progress has come.
        Progress(Progress),
    }

    #[derive(Default)]
    pub struct Document {
        /// Echoed in the answers, so that the page can drop late ones.
        pub revision: u32,
        pub source: String,
        /// Names that the text does not declare are ignored; a bad value leaves the declared one in force.
        pub inputs: Inputs,
        /// Run the text even if it has errors about location.
        pub unchecked: bool,
        /// The seed of the draws in decimal, since it can be too large for JavaScript, then any draws that a link
        /// fixes: `7 p=1,0`. Empty is 0.
        pub draws: String,
        /// Where in the run to open. Opaque to the page.
        #[serde(with = "as_json")]
        pub moment: Moment,
    }

    pub enum Opened {
        Document(Document),
        Example(String),
    }

    /// These move the choreography while `ViewOptions::central` is set, and otherwise the network.
    #[derive(Copy)]
    pub enum Action {
        NextMessage,
        /// One NPro step. When none is enabled, the frame's `notice` says so.
        LocalStep,
        /// Undoes the last press; after a longer run, goes to the previous message.
        Back,
        Run,
        Reset,
        /// Exactly one network step, of either kind.
        StepForward,
        StepBack,
        /// Goes to a step in `0..=Frame::recorded`.
        Seek(u32),
        /// Takes the enabled step that this party leads.
        Choose(PartyIndex),
        /// Takes the local steps that lead to this party's next message, and fires it.
        Deliver(PartyIndex),
        /// Goes to a state of the last exploration. Answers `Analysis` first, since the inputs may change.
        Visit { outcome: u32, state: u32 },
    }

    #[derive(Copy)]
    pub enum Subject {
        /// By its number, from 1.
        Message(u32),
        /// By its place in `Pane::knows`.
        Fact(PartyIndex, u32),
        Result(PartyIndex),
    }

    pub struct ViewOptions {
        /// Each party's term as the paper rewrites it, in place of its still program.
        pub rewritten: bool,
        /// The paper's rewritten terms, and the results, with every ⊥.
        pub exact: bool,
        /// The still program of members who share one says `self`, and so is the same text for them all.
        pub generic: bool,
        /// The diagram marks every choice, not only those that change who talks.
        pub every_choice: bool,
        /// Characters that fit across a party's pane, and across the central view.
        pub pane_width: u32,
        pub central_width: u32,
        /// Roughly how many lines of each program to lay out, and how many facts to list.
        pub pane_lines: u32,
        /// The window of diagram rows wanted; `None` follows the latest.
        pub first_row: Option<u32>,
        pub row_count: u32,
        /// A diagram of at most this many rows is wanted whole, whatever the window.
        pub whole_up_to: u32,
        /// The choreography is on show, not the network.
        pub central: bool,
        pub secrets: SecretsView,
    }

    #[derive(Copy)]
    pub struct Range { pub from: u32, pub to: u32 }

    pub struct Analysis {
        pub revision: u32,
        pub runnable: bool,
        /// Every error is about location, so `Document::unchecked` makes it runnable.
        pub can_run_anyway: bool,
        pub program_type: Option<String>,
        pub problems: Vec<Problem>,
        /// These are empty when the text has no party, or passes a limit.
        pub parties: Vec<String>,
        /// Each party, then each group, with the number of its colour.
        pub hues: Vec<(String, u8)>,
        pub has_draws: bool,
        pub names: Vec<Completion>,
        pub inputs: Vec<InputField>,
    }

    pub enum Assist {
        Format,
        Definition { offset: u32 },
        /// Asks for the place of the name that `Rename` would change.
        Renamable { offset: u32 },
        Rename { offset: u32, name: String },
    }

    pub struct Translation {
        pub problems: Vec<Problem>,
        /// The text, then its translation. There are none, and no replacement, if a problem is an error.
        pub sides: Vec<Side>,
        /// Of the translation's run, if that ends soon.
        pub cost: Option<Tally>,
        pub replacement: Option<Fix>,
    }

    pub struct Side {
        pub source: String,
        /// By party.
        pub projections: Vec<(String, String)>,
    }

    pub struct Assistance {
        pub place: Option<Range>,
        pub edits: Vec<(Range, String)>,
    }

    pub struct Problem {
        pub is_error: bool,
        pub code: String,
        pub message: String,
        pub line: u32,
        pub column: u32,
        pub range: Range,
        /// The places involved, each with a few words; the first is at `range`.
        pub labels: Vec<(Range, String)>,
        pub help: Option<String>,
        pub rule: Option<String>,
        pub fixes: Vec<Fix>,
    }

    /// Replacements that do not overlap, all against the same text.
    pub struct Fix { pub title: String, pub edits: Vec<(Range, String)> }

    pub struct Completion {
        pub name: String,
        /// `variable`, `function`, `input` or `type`.
        pub kind: String,
        /// Where the name is in scope.
        pub scope: Range,
    }

    pub struct InputField {
        pub name: String,
        pub data_type: String,
        pub owners: Vec<PartyIndex>,
        pub control: Control,
        pub declared: String,
        /// The value in force.
        pub value: String,
        /// Why the value supplied was refused.
        pub error: Option<String>,
    }

    pub enum Control {
        Text,
        /// Between `True` and `False`.
        Switch,
        /// The size of a group.
        Size { most: u32 },
        Slider { low: i32, high: i32 },
        Menu(Vec<String>),
    }

    /// The cost of a whole run at each size of a group, from 1 to `largest`, at which there is one.
    pub struct Growth { pub group: String, pub largest: u32, pub points: Vec<(u32, Tally)> }

    pub struct Hover {
        pub range: Range,
        pub type_text: String,
        pub owners: Vec<String>,
        /// Θ.
        pub present: Vec<String>,
    }

    #[derive(Copy)]
    pub enum RunStatus { Running, Finished, Deadlock, RuntimeError, StepLimit }

    pub enum Progress {
        Running { steps: u32, messages: u32 },
        Exploring { states: u32, inputs_done: u32 },
        /// For what observers learn. `share` is from 0 to 1.
        Searching { worlds: u32, share: f64 },
    }

    pub struct Exploration {
        pub revision: u32,
        /// False when stopped or out of budget: nothing is then claimed of the rest.
        pub complete: bool,
        pub summary: String,
        pub states: u32,
        /// In decimal: it can be very large.
        pub orders: String,
        pub deadlocks: u32,
        pub errors: u32,
        /// One for each combination of inputs; the first hundred, and later ones that fail.
        pub outcomes: Vec<Outcome>,
    }

    pub struct Outcome {
        /// For `Action::Visit`.
        pub index: u32,
        pub inputs: Inputs,
        pub status: RunStatus,
        /// Each party's result when finished.
        pub results: Vec<String>,
        /// What went wrong, otherwise.
        pub problem: Option<String>,
        pub states: u32,
        pub orders: String,
        /// The state in which it ends or fails.
        pub last_state: u32,
        /// Present when small enough to draw.
        pub graph: Option<Graph>,
    }

    /// State 0 is the start. Every edge is one message, from one layer to the next.
    pub struct Graph { pub states: Vec<GraphState>, pub edges: Vec<GraphEdge> }

    pub struct GraphState { pub layer: u32, pub status: RunStatus }

    pub struct GraphEdge { pub from: u32, pub to: u32, pub sender: PartyIndex, pub label: String }

    pub struct Trial {
        /// `None` when the text was rejected.
        pub status: Option<RunStatus>,
        pub error_codes: Vec<String>,
        /// Values as people read them, by party.
        pub results: BTreeMap<String, String>,
        /// Sender, recipients and value.
        pub messages: Vec<(String, Vec<String>, String)>,
        /// What the observer learns of each secret, over all their values. Empty if there is too much to search.
        pub learns: Vec<(String, Learns)>,
    }
}

impl Default for ViewOptions {
    fn default() -> Self {
        Self {
            rewritten: false,
            exact: false,
            generic: false,
            every_choice: false,
            pane_width: 44,
            central_width: 80,
            pane_lines: 120,
            first_row: None,
            row_count: 60,
            whole_up_to: 60,
            central: false,
            secrets: SecretsView::Hidden,
        }
    }
}
