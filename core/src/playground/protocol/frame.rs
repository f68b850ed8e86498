//! The records that describe a run at one moment. They travel without field names, so none may skip a field.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{Action, PartyIndex, Problem, Range, RunStatus, Tally};

records! {
    /// The run on show, which is the network's unless `central` is set.
    pub struct Frame {
        pub revision: u32,
        pub unchecked: bool,
        pub parties: Vec<String>,
        /// As [`super::Analysis::hues`].
        pub hues: Vec<(String, u8)>,
        /// Each with its size.
        pub groups: Vec<(String, u32)>,
        pub status: RunStatus,
        /// A sentence for the run's status line.
        pub summary: String,
        /// Why the last action or replay did less than was asked.
        pub notice: Option<String>,
        /// The runtime error or deadlock, at its place. A deadlock's labels include the error that would have prevented it.
        pub problem: Option<Problem>,
        pub step: u32,
        pub track: Track,
        /// Empty when the choreography is on show.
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

    /// The run as far as it is known: the steps taken, and those worked out ahead.
    #[derive(Default)]
    pub struct Track {
        pub steps: u32,
        pub messages: u32,
        /// The run ends there.
        pub is_whole: bool,
        /// The step just after each message, unless they are too many to tell apart.
        pub ticks: Vec<u32>,
    }

    #[derive(Copy)]
    pub enum Activity { Computing, Sending, Waiting, Done, Stuck }

    pub struct Pane {
        pub activity: Activity,
        /// `will send 3 to bob`, `waiting for buyer`, `done with 40`, ...
        pub state: String,
        /// Whether this party took part in the last step.
        pub stepped: bool,
        /// Whether it takes part in the message that comes next.
        pub is_next: bool,
        /// The main expression, then the definitions.
        pub program: Listing,
        /// The other members of its group whose programs differ from this one only in names.
        pub shares_with: Vec<PartyIndex>,
        /// The unfinished calls, outermost first. Empty for the rewritten term, and once it is done.
        pub calls: Vec<String>,
        /// Oldest first.
        pub knows: Vec<Rc<Fact>>,
        /// Whether older facts were left out.
        pub knows_more: bool,
        /// Of each secret that is not its own, when asked for and known.
        pub odds: Vec<super::Odds>,
    }

    pub struct Listing {
        /// Shared, since each is handed down to its own component.
        pub lines: Vec<Rc<Line>>,
        /// How many come before these.
        pub skipped: u32,
        /// Whether a larger `pane_lines` would show more.
        pub cut: bool,
    }

    #[derive(Default)]
    pub struct Line {
        pub tokens: Vec<Token>,
        pub marker: Option<Marker>,
        pub passed: Option<Passed>,
    }

    #[derive(Copy)]
    pub enum Marker {
        /// The party's next step is here.
        Next,
        /// A call that has yet to return.
        Call,
    }

    /// What a line sent, received or named, the last time that it ran.
    pub struct Passed {
        pub value: String,
        pub is_message: bool,
        /// It came with the last step.
        pub fresh: bool,
    }

    pub struct Token {
        pub text: String,
        pub style: Style,
        /// Part of the next redex.
        pub lit: bool,
        /// Part of an arm that was not taken.
        pub dim: bool,
        pub source: Option<Range>,
    }

    #[derive(Copy)]
    pub enum Style { Plain, Keyword, Literal, Text, Bottom, Party(PartyIndex) }

    pub struct Fact {
        /// Absent for a value that arrived or was drawn, and that no name now holds.
        pub name: Option<String>,
        pub value: String,
        /// Its other owners, by type.
        pub shared_with: Vec<PartyIndex>,
        /// Who sent it, or a value that it was taken out of.
        pub from: Option<PartyIndex>,
        /// To whom this party has sent it, alone or inside another value.
        pub told: Vec<PartyIndex>,
        /// The same, for any of its parts and not the whole.
        pub parts_from: Vec<PartyIndex>,
        pub parts_told: Vec<PartyIndex>,
        pub standing: Standing,
        pub is_input: bool,
        pub is_drawn: bool,
        /// It came with the last step.
        pub fresh: bool,
    }

    /// What can be said of a value beyond who holds it.
    #[derive(Copy)]
    pub enum Standing {
        /// It began here, and no part of it has been anywhere else.
        Private,
        /// This party worked it out, and has not passed it on. Others may be able to work it out too.
        Computed,
        /// Others hold some of it, or its past is not known.
        Other,
    }

    pub struct Explanation {
        /// `NCom` or `NPro`, or a rule of the central semantics.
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
        pub program: Listing,
        pub next_rule: Option<String>,
        /// The next redex.
        pub source: Option<Range>,
    }
}

impl Frame {
    /// The same for two frames that differ only in how they are drawn.
    pub fn moment(&self) -> (u32, u32, bool) {
        (self.revision, self.step, self.central.is_some())
    }
}

impl Diagram {
    /// The sender, number and value of the last message so far, if it is among the rows.
    pub fn latest_message(&self) -> Option<(PartyIndex, u32, &str)> {
        self.rows.iter().rev().find_map(|row| match row {
            Row::Message { number, from, value, .. } if *number == self.total_messages => {
                Some((*from, *number, &**value))
            }
            Row::Message { .. } | Row::Branches(_) => None,
        })
    }
}
