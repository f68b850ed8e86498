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
        /// Answers `Shared`, for the text last loaded, broken or not.
        Share,
        /// Answers `Opened`. Takes a URL fragment, with or without its `#`.
        OpenLink(String),
        /// Answers `Opened`. Takes a file's bytes, in any encoding.
        OpenFile(Vec<u8>),
        /// Answers `Export`.
        Export,
        /// Answers `Exploration`, when the engine stops being busy.
        Explore,
        /// Ends work in progress, and answers with what it had reached.
        Stop,
        /// Runs a text to its end, on a small budget, without touching the loaded one. Answers `Trial`.
        Try { source: String, inputs: Vec<Inputs> },
    }

    pub enum Response {
        Analysis(Analysis),
        Frame(Box<Frame>),
        Hover { offset: u32, hover: Option<Hover> },
        /// The fragment, with its `#`, or why there is none.
        Shared(Result<String, String>),
        Opened(Result<Opened, String>),
        Export { diagram: Diagram, mermaid: String },
        Exploration(Exploration),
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
        /// The seed of the draws, in decimal, since it can be too large for JavaScript. Empty is 0.
        pub draws: String,
        /// Where in the run to open. Opaque to the page.
        pub moment: Moment,
    }

    pub enum Opened {
        Document(Document),
        Example(String),
    }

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
        CentralStep,
        CentralBack,
        CentralRun,
        CentralReset,
    }

    pub struct ViewOptions {
        /// The paper's terms, with every ⊥.
        pub exact: bool,
        /// Characters that fit across a party's pane, and across the central view.
        pub pane_width: u32,
        pub central_width: u32,
        /// Roughly how many lines of each program to lay out.
        pub pane_lines: u32,
        /// The window of diagram rows wanted; `None` follows the latest.
        pub first_row: Option<u32>,
        pub row_count: u32,
        /// A diagram of at most this many rows is wanted whole, whatever the window.
        pub whole_up_to: u32,
        /// Whether the central view is visible, and so worth computing.
        pub central: bool,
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
        /// These three are empty when the text does not parse.
        pub parties: Vec<String>,
        pub names: Vec<Completion>,
        pub inputs: Vec<InputField>,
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
        /// A Bool's value is `True` or `False`.
        pub is_bool: bool,
        pub declared: String,
        /// The value in force.
        pub value: String,
        /// Why the value supplied was refused.
        pub error: Option<String>,
    }

    pub struct Hover {
        pub range: Range,
        pub type_text: String,
        pub owners: Vec<String>,
        /// Θ.
        pub present: Vec<String>,
    }

    #[derive(Copy)]
    pub enum RunStatus { Running, Finished, Deadlock, RuntimeError, StepLimit }

    /// The loaded run at one moment.
    pub struct Frame {
        pub revision: u32,
        pub unchecked: bool,
        pub parties: Vec<String>,
        pub status: RunStatus,
        /// A sentence for the run's status line.
        pub summary: String,
        /// Why the last action or replay did less than was asked.
        pub notice: Option<String>,
        /// The runtime error or deadlock, at its place. A deadlock's labels include the error that would have prevented it.
        pub problem: Option<Problem>,
        pub step: u32,
        /// Steps taken so far, counting those that were undone.
        pub recorded: u32,
        pub panes: Vec<Pane>,
        pub last_step: Option<Explanation>,
        pub choices: Vec<Choice>,
        pub diagram: Diagram,
        pub cost: CostView,
        /// Set when the network has finished.
        pub agreement: Option<Agreement>,
        /// Set when asked for, unless the run is unchecked.
        pub central: Option<CentralView>,
    }

    #[derive(Copy)]
    pub enum Activity { Computing, Sending, Waiting, Done, Stuck }

    pub struct Pane {
        pub activity: Activity,
        /// `computing`, `ready to send`, `waiting for buyer`, `done with 40`, ...
        pub state: String,
        /// Whether this party took part in the last step.
        pub stepped: bool,
        pub program: Listing,
        /// The definitions that this party uses.
        pub definitions: Listing,
        /// Oldest first.
        pub knows: Vec<Fact>,
        /// Whether older facts were left out.
        pub knows_more: bool,
    }

    pub struct Listing {
        pub lines: Vec<Vec<Token>>,
        /// Whether a larger `pane_lines` would show more.
        pub cut: bool,
    }

    pub struct Token {
        pub text: String,
        pub style: Style,
        /// Part of the next redex.
        pub lit: bool,
        pub source: Option<Range>,
    }

    #[derive(Copy)]
    pub enum Style { Plain, Keyword, Literal, Text, Bottom, Party(PartyIndex) }

    pub struct Fact {
        pub name: String,
        pub value: String,
        /// The other owners, by its type.
        pub shared_with: Vec<PartyIndex>,
        /// Who sent it, and so knows it too.
        pub from: Option<PartyIndex>,
        /// To whom this party has sent it.
        pub told: Vec<PartyIndex>,
        pub is_input: bool,
        /// It arrived with the last step.
        pub fresh: bool,
    }

    pub struct Explanation {
        /// `NCom` or `NPro`.
        pub rule: String,
        pub sentence: String,
        pub source: Range,
        /// A tree in preorder, conclusion first.
        pub derivation: Vec<Inference>,
    }

    pub struct Inference { pub depth: u32, pub rule: String, pub judgement: String }

    pub struct Choice {
        pub party: PartyIndex,
        pub is_message: bool,
        /// False for a message that still needs local steps, which `action` takes too.
        pub enabled: bool,
        pub label: String,
        pub action: Action,
    }

    /// A window on the rows of the sequence diagram, up to the current step.
    pub struct Diagram {
        pub total_rows: u32,
        pub total_messages: u32,
        pub first_row: u32,
        pub rows: Vec<Row>,
    }

    pub enum Row {
        /// `Action::Seek(step)` goes to the moment just after it. `number` counts from 1.
        Message { number: u32, step: u32, from: PartyIndex, to: Vec<PartyIndex>, value: String, source: Range },
        /// The branches taken between two messages: a short label for each party that took any.
        Branches(Vec<(PartyIndex, String)>),
    }

    /// The cost of the run up to the current step.
    pub struct CostView { pub total: Tally, pub pairs: Vec<(PartyIndex, PartyIndex, Tally)> }

    pub struct Agreement {
        /// `None` when the choreography did not finish within the step budget.
        pub agrees: Option<bool>,
        pub sentence: String,
    }

    pub struct CentralView {
        pub status: RunStatus,
        pub step: u32,
        pub program: Listing,
        /// The rule of the last step, and of the next.
        pub last_rule: Option<String>,
        pub next_rule: Option<String>,
        /// The next redex.
        pub source: Option<Range>,
        pub summary: String,
    }

    pub enum Progress {
        Running { steps: u32, messages: u32 },
        Exploring { states: u32, inputs_done: u32 },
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
    }
}

impl Default for ViewOptions {
    fn default() -> Self {
        Self {
            exact: false,
            pane_width: 44,
            central_width: 80,
            pane_lines: 60,
            first_row: None,
            row_count: 60,
            whole_up_to: 60,
            central: false,
        }
    }
}
