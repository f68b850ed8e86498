//! The findings of a search over every schedule.

use super::{Program, Value};
use crate::diagnostic::Diagnostic;
use crate::link::Shared;
use crate::link::moment::Moment;
use crate::network::explore::{Ending, Explorer, Search};
use crate::network::timeline::Timeline;
use crate::network::{Network, Status};
use crate::print::story;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exploration {
    /// False if a budget ended it early, in which case nothing is known of what was not reached.
    pub complete: bool,
    /// The findings in a sentence or two.
    pub summary: String,
    pub states: u32,
    /// Distinct orders of messages in runs that end, summed over the inputs. Saturates.
    pub orders: u128,
    /// One for each combination of inputs and draws reached.
    pub outcomes: Vec<Outcome>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The inputs that vary, as source text.
    pub inputs: Vec<(String, String)>,
    /// By party, the draws that it made, for those that made any. Empty if the draws were set.
    pub drawn: Vec<(String, Vec<u64>)>,
    /// `Running` if the search was cut short.
    pub status: Status,
    /// By party, for those that finish.
    pub results: Vec<(String, Value)>,
    pub states: u32,
    pub orders: u128,
    pub problem: Option<Diagnostic>,
    /// The run that meets the problem, step by step, for the first ten outcomes that have one. It is the run
    /// that [`Run::finish`](super::Run::finish) takes, given these inputs, these draws and this many steps.
    pub replay: Option<Shared>,
    /// The same run as a v2 link.
    pub link: Option<Shared>,
}

/// Each replay holds the source, and is made by running again.
const REPLAYS: usize = 10;

impl Exploration {
    pub(super) fn of(program: &Program, max_states: Option<u32>) -> Self {
        let mut explorer = program.explorer(max_states);
        program.supplied.iter().for_each(|&input| explorer.pin(input));
        if program.are_draws_set {
            explorer.pin_draws(program.draws.clone());
        }
        explorer.advance(u64::MAX);
        let mut searches: Vec<_> = explorer.searches.iter().collect();
        searches.sort_by_key(|search| (search.combination.rank, &search.combination.drawn));
        let mut replays = 0;
        let outcomes = searches.into_iter().map(|search| {
            let found = outcome(program, &explorer, search, search.end.as_ref().map(|(_, end)| end));
            replays += usize::from(found.problem.is_some());
            if found.problem.is_some() && replays <= REPLAYS {
                replayed(program, &explorer, search)
            } else {
                found
            }
        });
        let outcomes = outcomes.collect();
        Self {
            complete: explorer.ending == Some(Ending::Complete),
            summary: story::exploration_summary(&explorer),
            states: explorer.states,
            orders: explorer.orders(),
            outcomes,
        }
    }
}

/// A runtime error stops everyone, so where several parties can fail, the schedule decides who does. The failure
/// to report is then the one that a plain run meets. That run is fair, so it meets one if any schedule does.
fn replayed(program: &Program, explorer: &Explorer, search: &Search) -> Outcome {
    let mut timeline = Timeline::new(explorer.start_of(search));
    while let Some(leader) = timeline.now.next_fair() {
        timeline.take(leader);
    }
    let found = outcome(program, explorer, search, Some(&timeline.now));
    let set = story::named_inputs(
        &program.choreography,
        &search.combination.inputs,
        program.supplied.iter().copied(),
    );
    let mut shared = Shared::new(&program.choreography.source.original).drawing(explorer.draws_of(search));
    let resized =
        program.choreography.groups.iter().filter(|group| group.members.len() != group.declared_size);
    let sizes = resized.map(|group| (group.name.clone(), group.members.len().to_string()));
    shared.inputs = sizes.chain(set).chain(found.inputs.clone()).collect();
    shared.unchecked = !program.errors.is_empty();
    Outcome {
        replay: Some(shared.clone().at(Moment::after(timeline.choices()))),
        link: Some(shared.at(Moment::of(&timeline, timeline.position()))),
        ..found
    }
}

fn outcome(program: &Program, explorer: &Explorer, search: &Search, end: Option<&Network>) -> Outcome {
    let results = end.iter().flat_map(|network| program.parties().into_iter().zip(&network.processes));
    let results = results.filter_map(|(name, process)| {
        Some((name.to_owned(), program.result(process.machine.result()?.clone())))
    });
    let varied = explorer.varied();
    Outcome {
        inputs: story::named_inputs(&program.choreography, &search.combination.inputs, varied).collect(),
        drawn: search.combination.draws(&program.choreography).scripted,
        status: end.map_or(search.status(), |network| network.status(u64::MAX)),
        results: results.collect(),
        states: search.distinct_states(),
        orders: search.orders,
        problem: end.and_then(|network| story::network_problem(network, u64::MAX, &program.errors)),
        replay: None,
        link: None,
    }
}
