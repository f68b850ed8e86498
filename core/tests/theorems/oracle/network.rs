//! Networks, and those of their steps that leave no send unmatched.

use super::draws::Drawn;
use super::local::{self, Label};
use super::projection::{project, project_definitions};
use super::terms::{Definitions, Halt, Term};
use super::types::{Parties, Party};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Network {
    /// By party.
    pub programs: Vec<Term>,
    drawn: Drawn,
}

/// Each party's definitions, by party.
pub struct Library(pub Vec<Definitions>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub from: Party,
    pub to: Parties,
    pub value: Term,
}

pub struct Step {
    /// The party that computes or sends.
    pub leader: Party,
    pub message: Option<Message>,
    pub draws: bool,
    /// The new program of each party in it, with the local rule that gave it. Empty for a runtime error.
    pub moves: Vec<(Party, &'static str, Term)>,
}

/// `⟦M⟧`
pub fn network_of(term: &Term, theta: Parties) -> Network {
    Network::of(theta.iter().map(|party| project(term, party)).collect())
}

impl Network {
    pub fn of(programs: Vec<Term>) -> Self {
        Self { programs, drawn: Drawn::default() }
    }

    pub fn has_finished(&self) -> bool {
        self.programs.iter().all(Term::is_value)
    }
}

impl Library {
    pub fn of(definitions: &Definitions, theta: Parties) -> Self {
        Self(theta.iter().map(|party| project_definitions(definitions, party)).collect())
    }

    pub fn enabled(&self, network: &Network) -> Vec<Step> {
        (0..network.programs.len()).filter_map(|leader| self.led_by(network, leader)).collect()
    }

    pub fn led_by(&self, network: &Network, leader: Party) -> Option<Step> {
        let step_of =
            |party: Party, incoming: &Term| local::step(&self.0[party], &network.programs[party], incoming);
        // NPro, and its like for a draw
        let step = step_of(leader, &Term::Bottom).and_then(|step| match &step.label {
            Label::Draws(bound) => step_of(leader, &network.drawn.next(leader, bound)?),
            _ => Ok(step),
        });
        let (label, mut moves) = match step {
            Ok(step) => (step.label, vec![(leader, step.rule, step.next)]),
            Err(Halt::RuntimeError) => (Label::Silent, Vec::new()),
            Err(Halt::Value | Halt::Stuck) => return None,
        };
        let draws = matches!(label, Label::Draws(_));
        let message = match label {
            Label::Silent | Label::Draws(_) => None,
            Label::Receives(_) => return None,
            Label::Sends(to, value) => {
                // NCom, once for each recipient
                for recipient in to.iter() {
                    let step = step_of(recipient, &value).ok()?;
                    matches!(step.label, Label::Receives(sender) if sender == leader).then_some(())?;
                    moves.push((recipient, step.rule, step.next));
                }
                Some(Message { from: leader, to, value })
            }
        };
        Some(Step { leader, message, draws, moves })
    }
}

impl Step {
    pub fn is_runtime_error(&self) -> bool {
        self.moves.is_empty()
    }

    /// NPar: the other parties stay as they are.
    pub fn take(&self, network: &mut Network) {
        self.moves.iter().for_each(|(party, _, next)| network.programs[*party] = next.clone());
        network.drawn.count(self.draws.then_some(self.leader));
    }
}
