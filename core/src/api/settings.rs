//! Setting inputs, and the sizes of groups, which are set as inputs are.

use std::rc::Rc;

use super::{Checked, InputError, Program};
use crate::check::{self, inputs};
use crate::machine::Draws;
use crate::translate::with_hoisting_fixes;
use crate::{limits, text};

/// As [`check`](super::check), with values for some inputs and sizes for some groups, written as in source.
///
/// A program is checked at the sizes of its groups, so they can change its diagnostics.
///
/// # Errors
/// As [`Program::set_input`], unless the program is rejected.
pub fn check_with_inputs<'a>(
    source: &str,
    inputs: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Result<Checked, InputError> {
    let inputs: Vec<_> = inputs.into_iter().collect();
    let outcome = with_hoisting_fixes(check::check_sized(source, &inputs::sizes(inputs.iter().copied())));
    let mut checked = Checked::new(outcome);
    if let Some(program) = &mut checked.program {
        inputs.into_iter().try_for_each(|(name, value)| program.set_input(name, value))?;
    }
    Ok(checked)
}

impl Program {
    /// Each group's name and size.
    pub fn groups(&self) -> Vec<(&str, usize)> {
        self.choreography.groups.iter().map(|group| (group.name.as_str(), group.members.len())).collect()
    }

    /// Gives an input a value, written as in source, for later runs. `pay[worker2]` names one part of a family, and
    /// a group's name its size.
    ///
    /// # Errors
    /// If there is no such input, the value is not a literal of its type and range, or the program has an error at
    /// that size. The program is then unchanged.
    pub fn set_input(&mut self, name: &str, value: &str) -> Result<(), InputError> {
        let program = self.choreography.clone();
        if let Some(group) = program.groups.iter().find(|group| group.name == text::clean_text(name)) {
            return match inputs::size(value) {
                Some(size) if size == group.members.len() => Ok(()),
                Some(size) => self.resize(&group.name, size),
                None => Err(InputError(format!(
                    "the size of `{name}` is a whole number, up to {}",
                    limits::PARTIES
                ))),
            };
        }
        let values = inputs::supplied_to(&program, name, value).ok_or_else(|| {
            let parts = program.inputs.iter().filter(|_| name.contains('[')).map(|input| input.name.as_str());
            let declared =
                program.typed.inputs.iter().filter(|_| !name.contains('[')).map(|input| &*input.name);
            let known: Vec<_> =
                program.groups.iter().map(|group| group.name.as_str()).chain(declared).chain(parts).collect();
            let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
            InputError(format!("no input is called `{name}`; the program has {known}"))
        })?;
        for (index, value) in values.map_err(|reason| InputError(format!("input `{name}`: {reason}")))? {
            Rc::make_mut(&mut self.inputs)[index] = value;
            self.supplied.push(index);
        }
        self.settings.retain(|(earlier, _)| earlier != name);
        self.settings.push((name.to_owned(), value.into()));
        Ok(())
    }

    /// Chooses what `random` gives in later runs. The same seed, 0 at first, gives the same draws.
    pub fn set_draws(&mut self, seed: u64) {
        (self.draws, self.are_draws_set) = (Rc::new(Draws { seed, scripted: Vec::new() }), true);
    }

    /// Says what a party's first draws give, until the seed is next set. One past its bound wraps round.
    ///
    /// # Errors
    /// If there is no such party.
    pub fn set_drawn(&mut self, party: &str, numbers: &[u64]) -> Result<(), InputError> {
        let unknown = || {
            InputError(format!("no party is called `{party}`; the program has {}", self.parties().join(", ")))
        };
        let name = self.choreography.names.name(self.party(party).ok_or_else(unknown)?).to_owned();
        let scripted = &mut Rc::make_mut(&mut self.draws).scripted;
        scripted.retain(|(earlier, _)| *earlier != name);
        scripted.push((name, numbers.to_vec()));
        self.are_draws_set = true;
        Ok(())
    }

    fn resize(&mut self, group: &str, size: usize) -> Result<(), InputError> {
        let sizes =
            self.groups().into_iter().chain([(group, size)]).map(|(name, size)| (name.to_owned(), size));
        let checked = Checked::new(check::check_sized(&self.choreography.source.original, &sizes.collect()));
        let Some(mut resized) =
            (if self.errors.is_empty() { checked.program() } else { checked.unchecked_program() })
        else {
            let reason =
                checked.diagnostics().first().map(|error| format!("line {}: {}", error.line, error.message));
            return Err(InputError(format!("`{group}` cannot be {size}: {}", reason.unwrap_or_default())));
        };
        // A part whose member has gone is forgotten.
        self.settings.iter().for_each(|(name, value)| _ = resized.set_input(name, value));
        *self = Self {
            max_steps: self.max_steps,
            draws: self.draws.clone(),
            are_draws_set: self.are_draws_set,
            ..resized
        };
        Ok(())
    }
}
