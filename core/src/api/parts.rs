//! What the page's engine takes from the facade: the same machines as `Run`, `Central` and `Exploration` start
//! with, since it must also wind them back, and work in slices.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::{Checked, Program};
use crate::central::CentralMachine;
use crate::check::{self, Outcome, inputs};
use crate::network::Network;
use crate::network::explore::Explorer;
use crate::term::Choreography;
use crate::translate::with_hoisting_fixes;
use crate::{limits, machine};

impl Checked {
    /// Checks a text at the sizes among `settings`, unless `earlier` is of that text at those sizes.
    pub(crate) fn again(source: &str, settings: &BTreeMap<String, String>, earlier: Option<&Self>) -> Self {
        let sizes = inputs::sizes(settings.iter().map(|(name, value)| (name.as_str(), value.as_str())));
        let still_holds = |Self { outcome, .. }: &&Self| {
            let is_as_asked = |program: &Rc<Choreography>| {
                let is_group =
                    |(name, _): &&(String, usize)| program.groups.iter().any(|group| group.name == *name);
                sizes.iter().filter(is_group).eq(&outcome.sizes)
            };
            outcome.source.original == source && outcome.program.as_ref().is_some_and(is_as_asked)
        };
        match earlier.filter(still_holds) {
            Some(Self { outcome, program }) => Self { outcome: outcome.clone(), program: program.clone() },
            None => Self::new(with_hoisting_fixes(check::check_sized(source, &sizes))),
        }
    }

    pub(crate) fn outcome(&self) -> &Outcome {
        &self.outcome
    }
}

impl Program {
    /// By index among the choreography's inputs.
    pub(crate) fn input_value(&self, index: usize) -> &machine::Value {
        &self.inputs[index]
    }

    /// A seed, with any draws that a link fixes.
    pub(crate) fn use_draws(&mut self, draws: machine::Draws) {
        self.draws = Rc::new(draws);
    }

    pub(crate) fn network(&self) -> Network {
        Network::new(self.projected(), self.inputs.clone()).with_draws(self.draws.clone())
    }

    /// `None` for an unchecked program, to which the central rules do not apply.
    pub(crate) fn central_machine(&self) -> Option<CentralMachine> {
        let start = || CentralMachine::new(self.choreography.clone(), self.inputs.clone());
        self.errors.is_empty().then(|| start().with_draws(self.draws.clone()))
    }

    /// A search that varies every finite input.
    pub(crate) fn explorer(&self, max_states: Option<u32>) -> Explorer {
        let max_states = max_states.unwrap_or(limits::states(self.choreography.parties.len()));
        Explorer::new(self.projected(), self.inputs.clone(), max_states, self.max_steps)
    }
}
