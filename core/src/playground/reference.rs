//! The choreography's own run: finished to compare with the network.

use std::rc::Rc;

use super::protocol::Agreement;
use crate::central::CentralMachine;
use crate::limits::STEPS;
use crate::machine::Value;
use crate::network::{Network, Status};
use crate::parties::{Parties, Party};
use crate::print::counted;
use crate::project::Behaviour;

pub struct Reference {
    ahead: CentralMachine,
}

impl Reference {
    pub fn new(ahead: CentralMachine) -> Self {
        Self { ahead }
    }

    pub fn is_unfinished(&self) -> bool {
        self.ahead.status(STEPS) == Status::Running
    }

    pub fn approach_result(&mut self, fuel: u32) -> bool {
        for _ in 0..fuel {
            if !self.is_unfinished() {
                break;
            }
            self.ahead.step();
        }
        !self.is_unfinished()
    }

    /// Whether a finished network is the projection of the choreography's result.
    pub fn agreement(&self, network: &Network) -> Agreement {
        let (agrees, sentence) = match self.ahead.status(STEPS) {
            Status::Running => (None, "Running the choreography too, to compare the results…".to_owned()),
            Status::Finished => {
                let differs = |&party: &Party| {
                    let behaviour = &network.projected.behaviours[party.index()];
                    let result =
                        network.process(party).machine.result().map(|value| by_origin(behaviour, value));
                    result != self.ahead.result_at(party)
                };
                let differing = network.parties().iter().filter(differs).collect();
                let steps = counted(self.ahead.steps, "step", "steps");
                match differing {
                    Parties::NONE => {
                        (Some(true), format!("The network agrees with the choreography, which took {steps}."))
                    }
                    _ => {
                        let names = network.projected.program.names.prose(differing);
                        (
                            Some(false),
                            format!(
                                "The network and the choreography disagree at {names}. That is a bug in helambda."
                            ),
                        )
                    }
                }
            }
            _ => (
                None,
                "The choreography met a limit before its result, so there is nothing to compare.".to_owned(),
            ),
        };
        Agreement { agrees, sentence }
    }
}

/// A local value with each function replaced by the term that it was projected from.
fn by_origin(behaviour: &Behaviour, value: &Value) -> Value {
    match value {
        Value::Named(node) => Value::Named(behaviour.origin(*node)),
        Value::Closure(closure) => Value::Named(behaviour.origin(closure.lambda)),
        Value::Tuple(parts) => {
            Value::Tuple(Rc::new(parts.iter().map(|part| by_origin(behaviour, part)).collect()))
        }
        data => data.clone(),
    }
}
