//! An exploration, as the page draws it.

use std::rc::Rc;

use super::analysis::Text;
use super::debugger::{Debugger, run_status};
use super::frame::VALUE_LENGTH;
use super::panes::result_text;
use super::protocol::{Document, Exploration, Graph, GraphEdge, GraphState, Inputs, Outcome, Progress};
use crate::link::moment::Moment;
use crate::network::explore::{Ending, Explorer, Search};
use crate::network::{Projected, Status};
use crate::print::story;

pub struct Survey {
    pub explorer: Explorer,
    text: Rc<Text>,
    projected: Rc<Projected>,
}

/// Outcomes listed whatever they are; as many again are listed if they fail.
const LISTED: usize = 100;

impl Survey {
    pub fn new(debugger: &Debugger) -> Option<Self> {
        let (text, projected) = (debugger.text.clone(), debugger.timeline.now.projected.clone());
        Some(Self { explorer: text.runnable()?.explorer(None), text, projected })
    }

    pub fn is_running(&self) -> bool {
        self.explorer.ending.is_none()
    }

    pub fn progress(&self) -> Progress {
        Progress::Exploring {
            states: self.explorer.states,
            inputs_done: self.explorer.searches.len().saturating_sub(1) as u32,
        }
    }

    pub fn report(&self) -> Exploration {
        let explorer = &self.explorer;
        let searches = explorer.searches.iter().zip(0..);
        let late_failures =
            searches.clone().skip(LISTED).filter(|(search, _)| search.status() != Status::Finished);
        let listed = searches.take(LISTED).chain(late_failures.take(LISTED));
        Exploration {
            revision: self.text.document.revision,
            complete: explorer.ending == Some(Ending::Complete),
            summary: story::exploration_summary(explorer),
            states: explorer.states,
            orders: story::orders_text(explorer.orders()),
            deadlocks: explorer.count(Status::Deadlock) as u32,
            errors: explorer.count(Status::RuntimeError) as u32,
            outcomes: listed.map(|(search, index)| self.outcome(search, index)).collect(),
        }
    }

    /// The document that opens at one state of one outcome.
    pub fn document_at(&self, outcome: u32, state: u32) -> Option<Document> {
        let search = self.explorer.searches.get(outcome as usize)?;
        let choices = self.explorer.choices_to(search, state);
        let mut document = self.text.document.clone();
        document.inputs.extend(self.varied(search));
        Some(Document {
            draws: self.explorer.draws_of(search).to_text(),
            moment: Moment::after(&choices),
            ..document
        })
    }

    fn varied(&self, search: &Search) -> Inputs {
        let varied = self.explorer.varied();
        story::named_inputs(&self.projected.program, &search.combination.inputs, varied).collect()
    }

    fn outcome(&self, search: &Search, index: u32) -> Outcome {
        let program = &self.projected.program;
        let end = search.end.as_ref().map(|(_, network)| network);
        let processes = end
            .filter(|_| search.status() == Status::Finished)
            .into_iter()
            .flat_map(|network| &network.processes);
        let results = processes
            .filter_map(|process| Some(result_text(program, process.machine.result()?, false, VALUE_LENGTH)));
        let graph = search.edges.as_ref().map(|edges| {
            let states = search
                .states
                .iter()
                .map(|state| GraphState { layer: state.layer, status: run_status(state.status) });
            let edges = edges.iter().map(|(from, to, message)| {
                let label = format!(
                    "{}: {}",
                    story::route(program, message),
                    story::message_text(program, message, 24)
                );
                GraphEdge { from: *from, to: *to, sender: message.from.0, label }
            });
            Graph { states: states.collect(), edges: edges.collect() }
        });
        let drawn = self.explorer.draws_of(search).scripted.into_iter().map(|(party, numbers)| {
            (format!("draws of {party}"), numbers.iter().map(u64::to_string).collect::<Vec<_>>().join(", "))
        });
        Outcome {
            index,
            inputs: self.varied(search).into_iter().chain(drawn).collect(),
            status: run_status(search.status()),
            results: results.collect(),
            problem: end
                .and_then(|network| story::network_problem(network, u64::MAX, &[]))
                .map(|problem| problem.message)
                .or((search.status() == Status::Endless).then(|| story::ENDLESS.to_owned())),
            states: search.distinct_states(),
            orders: story::orders_text(search.orders),
            last_state: search.last_state(),
            graph,
        }
    }
}
