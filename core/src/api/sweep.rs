//! How a program's cost grows with a group.

use super::{InputError, Program};
use crate::network::cost::Tally;
use crate::text;

/// One run, at one size of a group.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Measure {
    pub size: usize,
    /// Or why the program is rejected at this size, or its run does not finish.
    pub cost: Result<Tally, String>,
}

impl Program {
    /// Checks and runs the program at each size of a group, with the other settings as they are. Each is measured
    /// only when the iterator comes to it.
    ///
    /// # Errors
    /// If there is no such group.
    pub fn sweep<Sizes: IntoIterator<Item = usize>>(
        &self,
        group: &str,
        sizes: Sizes,
    ) -> Result<impl Iterator<Item = Measure> + use<Sizes>, InputError> {
        let known: Vec<_> = self.groups().into_iter().map(|(name, _)| name).collect();
        let name = text::clean_text(group);
        if !known.contains(&name.as_str()) {
            let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
            return Err(InputError(format!("no group is called `{group}`; the program has {known}")));
        }
        let program = self.clone();
        Ok(sizes.into_iter().map(move |size| Measure { size, cost: program.clone().cost_at(&name, size) }))
    }

    fn cost_at(mut self, group: &str, size: usize) -> Result<Tally, String> {
        self.set_input(group, &size.to_string()).map_err(|error| error.to_string())?;
        let mut run = self.run();
        run.finish();
        run.problem().map_or_else(
            || Ok(run.cost().total),
            |problem| Err(format!("line {}: {}", problem.line, problem.message)),
        )
    }
}
