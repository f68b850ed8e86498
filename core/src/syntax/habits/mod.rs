//! Slips whose meaning is plain, mostly habits from other languages. Each proposes repairs, and `recover` takes
//! the first that parses as well as it needs to.

mod arms;
mod brackets;
mod functions;
mod statements;
mod words;

use super::recover::{Outcome, Repair, Scene};
use crate::diagnostic::Report;

pub struct Habit {
    pub report: Report,
    pub repair: Repair,
    pub needs: Outcome,
    /// Whether more of the same in one piece are the same slip.
    pub repeats: bool,
}

/// Those that name a token which can mean only one thing come before those that guess from layout.
const HABITS: [fn(&Scene) -> Vec<Habit>; 6] =
    [words::mends, functions::mends, arms::mends, brackets::mends, statements::mends, words::miscased];

pub fn candidates<'a>(scene: &'a Scene) -> impl Iterator<Item = Habit> + 'a {
    HABITS.into_iter().flat_map(|habit| habit(scene))
}

impl Habit {
    /// Unless it `needs` otherwise, it is taken if it gets the parser any further.
    fn new(report: Report, title: impl Into<String>, repair: Repair) -> Self {
        Self {
            report: report.fix(title, repair.edits.clone()),
            repair,
            needs: Outcome::Further,
            repeats: false,
        }
    }

    /// One token for another.
    fn respelt(scene: &Scene, at: usize, message: impl Into<String>, meant: &str) -> Self {
        let title = format!("Change to {}", meant.trim());
        Self::new(scene.error(at, message), title, Repair::new().replace(scene, at, meant))
    }

    fn needs(self, needs: Outcome) -> Self {
        Self { needs, ..self }
    }

    fn repeats(self) -> Self {
        Self { repeats: true, ..self }
    }

    fn help(self, help: &str) -> Self {
        Self { report: self.report.help(help), ..self }
    }
}
