//! A search's findings in words, the same on the page and in a terminal.

use super::{Allowance, Ending, Search};
use crate::diagnostic::quoted;
use crate::limits::{self, grouped};
use crate::parties::listed;

/// A run this long is more likely to be the trouble than the number of runs is.
const LONG_RUN: u64 = 1_000_000;

impl Search {
    /// How the search ended, or how far it has got.
    pub fn summary(&self) -> String {
        let done = grouped(self.worlds);
        let proved = "Only leaks that were already proved are reported.";
        match self.ending {
            Some(Ending::Complete) if self.secrets.is_empty() => "There is no secret to learn.".to_owned(),
            Some(Ending::Complete) => format!("Searched all {done} worlds."),
            Some(Ending::Failed) => format!("A run fails, so the search stopped. {proved}"),
            Some(Ending::OutOf(allowance)) => {
                format!(
                    "Stopped at the limit of {}, {}. {proved}",
                    self.limit(allowance),
                    self.extent(allowance)
                )
            }
            None => format!("Stopped after {done} of {} worlds. {proved}", self.estimate()),
        }
    }

    /// What to change for an answer, if there is none.
    pub fn advice(&self) -> Option<String> {
        if self.secrets.is_empty() {
            return Some(self.how_to_make_a_secret());
        }
        match self.ending? {
            Ending::Complete | Ending::Failed => None,
            Ending::OutOf(allowance) if self.may_be_endless(allowance) => Some(
                "A recursion may have no end. Bound it, so that every run ends whatever is drawn.".to_owned(),
            ),
            Ending::OutOf(_) => self.what_to_shrink(),
        }
    }

    /// What the findings rest on.
    pub fn assumptions(&self) -> String {
        let program = &self.projected.program;
        let fixed = program.inputs.iter().enumerate().filter(|&(index, input)| {
            input.count(&program.types) != Some(1) && self.secrets.iter().all(|secret| secret.input != index)
        });
        let mut fixed: Vec<_> = fixed.map(|(_, input)| input.name.clone()).collect();
        if fixed.len() > 6 {
            let others = fixed.drain(5..).count();
            fixed.push(format!("{others} more"));
        }
        let fixed = listed(&fixed).map_or(String::new(), |names| format!(" Taken as known to all: {names}."));
        format!(
            "Each answer is about that secret alone, for these ranges, against parties who follow the protocol.{fixed}"
        )
    }

    /// `about 19,683`. It is exact if every run draws alike, which only the whole search could show.
    pub fn estimate(&self) -> String {
        let estimate = match self.worlds {
            0 => self.all_settings() / self.walk.now.chance.roughly(),
            done => done as f64 / self.progress(),
        };
        match estimate.max(self.worlds as f64 + 1.0) {
            few @ ..1e12 => format!("about {}", grouped(few.round() as u64)),
            many @ ..1e300 => format!("about 10^{:.0}", many.log10()),
            _ => "more than 10^300".to_owned(),
        }
    }

    fn limit(&self, allowance: Allowance) -> String {
        match allowance {
            Allowance::Worlds => format!("{} worlds", grouped(self.budget.worlds)),
            Allowance::Work => format!("{} steps", grouped(self.budget.work)),
            Allowance::Memory => format!("{} MB", grouped(self.budget.bytes / 1_000_000)),
            Allowance::RunSteps => format!("{} steps in a run", grouped(self.budget.run_steps)),
            Allowance::RunDraws => format!("{} draws in a run", grouped(limits::SEARCHED_DRAWS as u64)),
        }
    }

    fn extent(&self, allowance: Allowance) -> String {
        match self.may_be_endless(allowance) {
            true => "in a run that had not ended".to_owned(),
            false => format!("with {} of {} worlds searched", grouped(self.worlds), self.estimate()),
        }
    }

    fn may_be_endless(&self, allowance: Allowance) -> bool {
        matches!(allowance, Allowance::RunSteps | Allowance::RunDraws) || self.walk.now.length > LONG_RUN
    }

    fn what_to_shrink(&self) -> Option<String> {
        let program = &self.projected.program;
        let secret = self.secrets.iter().rev().max_by_key(|secret| secret.count);
        let range = secret.map(|secret| {
            let name = &program.typed.inputs[program.inputs[secret.input].declaration].name;
            (secret.count, format!("the range of `{name}` ({} values)", grouped(secret.count)))
        });
        let draw = self.widest_draw.filter(|&(bound, _)| bound > 1).map(|(bound, node)| {
            let span = program.info(node).span;
            let (line, _) = program.source.line_and_column(program.source.range(span).start);
            let text = quoted(program.source.text(span), "the draw");
            (bound, format!("{text} on line {line} ({} values)", grouped(bound)))
        });
        Some(match (range, draw) {
            (Some(range), Some(draw)) if range.0 >= draw.0 => format!("Shrink {}, or {}.", range.1, draw.1),
            (Some(range), Some(draw)) => format!("Shrink {}, or {}.", draw.1, range.1),
            (range, draw) => format!("Shrink {}.", range.or(draw)?.1),
        })
    }

    fn how_to_make_a_secret(&self) -> String {
        let program = &self.projected.program;
        match program.inputs.iter().find(|input| input.count(&program.types).is_none()) {
            Some(input) => format!(
                "A secret is an input with a finite range. Give `{}` one after its value, such as `in 0..3` or `in list(\"a\", \"b\")`.",
                program.typed.inputs[input.declaration].name
            ),
            None => {
                "A secret is an input that has a finite range and is not set: `input x : Int@p = 2 in 0..3;`"
                    .to_owned()
            }
        }
    }
}
