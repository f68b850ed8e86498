//! `explore` finds what a search through every interleaving of the literal rules finds.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use helambda::{Outcome, Program, Status};

use crate::checker::{MUTANT_SIZE, mutants};
use crate::generate::tape::Tape;
use crate::generate::{Dialect, Generated};
use crate::machines::follow_network;
use crate::oracle::declared::{Alternative, alternatives};
use crate::oracle::network::{Library, Network, network_of};
use crate::oracle::parse;
use crate::oracle::terms::Definitions;
use crate::oracle::types::{Data, NAMES, Parties, Party};
use crate::runner::{Verdict, for_all};
use crate::sample::{Choreography, EXACT, canonical, compile};

pub const EXPLORED: &[Dialect] = &[Dialect::Chatter, Dialect::Surface, Dialect::Chatter];
pub const EXPLORED_SIZE: usize = 4;
/// Interleaving local steps multiplies the networks, so a program with more is passed over.
const MOST_NETWORKS: usize = 1_000;
const MOST_COMBINATIONS: usize = 50;

#[test]
fn exploring_agrees_with_brute_force() {
    for_all(EXPLORED, EXPLORED_SIZE, |generated, tape| compare_well_typed(generated, tape).map(drop));
}

#[test]
fn exploring_covers_every_range_and_declared_type() {
    for_all(&[Dialect::Extended], EXPLORED_SIZE, |generated, tape| {
        let is_small = !generated.forms.contains("random") && combinations(generated) <= MOST_COMBINATIONS;
        if is_small { compare_well_typed(generated, tape).map(drop) } else { Ok(()) }
    });
}

#[test]
fn a_program_run_in_spite_of_its_errors_follows_the_rules_into_any_deadlock() {
    for_all(&[Dialect::Core], MUTANT_SIZE, |generated, tape| compare_mislocated(generated, tape).map(drop));
}

/// Gives the outcome that was compared, for one of the combinations of inputs.
pub fn compare_well_typed(generated: &Generated, tape: &mut Tape) -> Verdict<Option<Outcome>> {
    let mut program = compile(generated, &generated.main)?;
    let outcomes = program.explore(None).outcomes;
    let combinations = combinations(generated);
    let distinct: BTreeSet<_> = outcomes.iter().map(|outcome| &outcome.inputs).collect();
    ensure_same!((outcomes.len(), distinct.len()), (combinations, combinations), "the number of outcomes");

    let outcome = tape.pick(outcomes).unwrap();
    for (name, value) in &outcome.inputs {
        program.set_input(name, value).map_err(|error| error.to_string())?;
    }
    let choreography = Choreography::elaborated(generated, &program)?;
    compare(outcome, &choreography.library(), &network_of(&choreography.main, choreography.theta))
}

/// Gives the outcome that was compared, if a change left only errors about location.
pub fn compare_mislocated(generated: &Generated, tape: &mut Tape) -> Verdict<Option<Outcome>> {
    let mislocated = mutants(generated, tape).into_iter().find_map(|mutant| {
        let checked = helambda::check(&format!("{}{mutant}", generated.declarations));
        Some((checked.unchecked_program().filter(|_| checked.program().is_none())?, mutant))
    });
    let Some((program, mutant)) = mislocated else { return Ok(None) };
    let network = projections(&program, generated.theta);
    let library = Library(vec![Definitions::new(); network.programs.len()]);
    follow_network(program.run(), &library, network.clone(), tape)
        .and_then(|()| compare(program.explore(None).outcomes.remove(0), &library, &network))
        .map_err(|reason| format!("{reason}\nfor the change\n{mutant}"))
}

fn projections(program: &Program, theta: Parties) -> Network {
    let read = |party| parse::term(&program.projection(NAMES[party], EXACT).unwrap(), Parties::NONE);
    Network::of(theta.iter().map(read).collect())
}

fn compare(outcome: Outcome, library: &Library, start: &Network) -> Verdict<Option<Outcome>> {
    let mut search =
        Search { library, orders: HashMap::new(), resting: 0, ends: Vec::new(), can_fail: false };
    let Some(orders) = search.orders_from(start) else { return Ok(None) };
    if search.can_fail {
        // An error stops every party wherever it has got to, so only the ending is the same for all schedules.
        ensure_same!(outcome.status, Status::RuntimeError, "the ending");
        return Ok(Some(outcome));
    }
    let [end] = &search.ends[..] else { return Err(format!("schedules end differently: {:?}", search.ends)) };
    let status = if end.has_finished() { Status::Finished } else { Status::Deadlock };
    let found = (outcome.status, outcome.states, outcome.orders);
    ensure_same!(found, (status, search.resting, orders.len() as u128), "(ending, states, orders)");
    let found: Vec<_> =
        outcome.results.iter().map(|(party, value)| (&party[..], value.canonical())).collect();
    let wanted = NAMES.into_iter().zip(&end.programs).filter(|(_, term)| term.is_value());
    ensure_same!(
        found,
        wanted.map(|(party, value)| (party, canonical(value))).collect::<Vec<_>>(),
        "the results"
    );
    Ok(Some(outcome))
}

/// The senders of the messages of every run to an end, last first.
type Orders = Rc<BTreeSet<Vec<Party>>>;

struct Search<'a> {
    library: &'a Library,
    orders: HashMap<Network, Orders>,
    /// Networks with no local step, which are the states that `explore` counts.
    resting: u32,
    ends: Vec<Network>,
    can_fail: bool,
}

impl Search<'_> {
    fn orders_from(&mut self, network: &Network) -> Option<Orders> {
        if let Some(known) = self.orders.get(network) {
            return Some(known.clone());
        }
        (self.orders.len() < MOST_NETWORKS).then_some(())?;
        let (enabled, mut orders) = (self.library.enabled(network), BTreeSet::new());
        self.resting += u32::from(enabled.iter().all(|step| step.message.is_some()));
        if enabled.is_empty() {
            self.ends.push(network.clone());
            orders.insert(Vec::new());
        }
        for step in enabled {
            if step.is_runtime_error() {
                self.can_fail = true;
                continue;
            }
            let (mut next, sender) = (network.clone(), step.message.as_ref().map(|message| message.from));
            step.take(&mut next);
            orders.extend(
                self.orders_from(&next)?.iter().map(|later| later.iter().copied().chain(sender).collect()),
            );
        }
        Some(self.orders.entry(network.clone()).or_insert(orders.into()).clone())
    }
}

fn combinations(generated: &Generated) -> usize {
    let varied = generated.inputs.iter().filter(|input| !input.is_supplied);
    varied.filter_map(|input| input.range.or_else(|| cardinality(&input.data))).product()
}

fn cardinality(data: &Data) -> Option<usize> {
    match data {
        Data::Unit => Some(1),
        Data::Sum(left, right) => Some(cardinality(left)? + cardinality(right)?),
        Data::Product(left, right) => Some(cardinality(left)? * cardinality(right)?),
        Data::Declared(name, arguments) if *name != "Tree" => {
            let count =
                |one: &Alternative| one.parts(arguments).iter().map(cardinality).product::<Option<usize>>();
            alternatives(name).into_iter().map(count).sum()
        }
        _ => None,
    }
}
