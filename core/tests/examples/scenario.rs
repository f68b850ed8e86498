//! What a reference says that a run should do, and the check that it does.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use helambda::{Program, Status};

use crate::gallery;

/// Values are written as people read them.
#[derive(Default)]
pub struct Scenario {
    inputs: Vec<(String, String)>,
    /// The seed, if the program draws.
    draws: Option<u64>,
    /// In the order of the choreography.
    messages: Vec<Message>,
    /// A party that is left out ends with ⊥.
    results: BTreeMap<String, String>,
}

/// The messages of one run that a reference has yet to account for. It can learn a draw in no other way.
pub struct Observed(Vec<Message>);

#[derive(Debug, PartialEq)]
struct Message {
    from: String,
    to: Vec<String>,
    value: String,
}

impl Scenario {
    pub fn input(&mut self, name: &str, value: impl Display) {
        self.inputs.push((name.to_owned(), value.to_string()));
    }

    /// Sets a group's size, and names its members.
    pub fn group(&mut self, name: &str, size: usize) -> Vec<String> {
        self.input(name, size);
        (1..=size).map(|number| format!("{name}{number}")).collect()
    }

    pub fn family(&mut self, name: &str, members: &[String], parts: impl IntoIterator<Item: Display>) {
        members.iter().zip(parts).for_each(|(member, part)| self.input(&format!("{name}[{member}]"), part));
    }

    /// Fixes the draws, once the inputs are set.
    pub fn roll(&mut self, stem: &str, draws: u64) -> Observed {
        self.draws = Some(draws);
        let mut run = self.program(stem).run();
        run.finish();
        Observed(run.messages().map(|sent| Message::new(sent.from, &sent.to, sent.value)).collect())
    }

    pub fn send(&mut self, from: &str, to: &[&str], value: impl Display) {
        self.messages.push(Message::new(from, to, value));
    }

    /// To every member but the sender, if there is one.
    pub fn announce(&mut self, from: &str, members: &[String], value: impl Display) {
        let others: Vec<_> = members.iter().map(String::as_str).filter(|&member| member != from).collect();
        if !others.is_empty() {
            self.send(from, &others, value);
        }
    }

    pub fn result(&mut self, party: &str, value: impl Display) {
        self.results.insert(party.to_owned(), value.to_string());
    }

    /// The result is a tuple with one element at each of these parties.
    pub fn tuple_result(&mut self, elements: &[(&str, String)]) {
        for (party, _) in elements {
            let seen = elements.iter().map(|(owner, value)| if owner == party { value } else { "⊥" });
            self.result(party, format!("({})", seen.collect::<Vec<_>>().join(", ")));
        }
    }

    fn program(&self, stem: &str) -> Program {
        let inputs: Vec<_> = self.inputs.iter().map(|(name, value)| (&name[..], &value[..])).collect();
        let mut program = program(stem, &inputs);
        program.set_draws(self.draws.unwrap_or_default());
        program
    }

    fn result_at(&self, party: &str) -> &str {
        self.results.get(party).map_or("⊥", String::as_str)
    }
}

impl Observed {
    /// The next value that one party sent to the other.
    pub fn take(&mut self, from: &str, to: &str) -> String {
        let place =
            self.0.iter().position(|sent| sent.from == from && sent.to.iter().any(|party| party == to));
        self.0.remove(place.unwrap_or_else(|| panic!("{from} sends {to} no more"))).value
    }

    /// The same, for a number that must be in a range.
    pub fn number(&mut self, from: &str, to: &str, range: std::ops::Range<i64>) -> i64 {
        let number = self.take(from, to).parse().unwrap();
        assert!(range.contains(&number), "{from} sends {to} {number}");
        number
    }
}

impl Message {
    fn new(from: &str, to: &[&str], value: impl Display) -> Self {
        let mut to: Vec<_> = to.iter().map(|&party| party.to_owned()).collect();
        to.sort();
        Self { from: from.to_owned(), to, value: value.to_string() }
    }
}

pub fn scenarios<T>(
    inputs: impl IntoIterator<Item = T>,
    reference: impl Fn(&mut Scenario, T),
) -> Vec<Scenario> {
    let one = |input| {
        let mut scenario = Scenario::default();
        reference(&mut scenario, input);
        scenario
    };
    inputs.into_iter().map(one).collect()
}

pub fn truth(value: bool) -> String {
    if value { "True" } else { "False" }.to_owned()
}

pub fn text(value: &str) -> String {
    format!("\"{value}\"")
}

pub fn list(elements: impl IntoIterator<Item: Display>) -> String {
    format!(
        "list({})",
        elements.into_iter().map(|element| element.to_string()).collect::<Vec<_>>().join(", ")
    )
}

pub fn option(value: Option<impl Display>) -> String {
    value.map_or("None".to_owned(), |value| format!("Some {value}"))
}

pub fn verdict(price: Option<i64>) -> String {
    price.map_or("Lost".to_owned(), |price| format!("Won {price}"))
}

/// As one member sees a family that has a part at each.
pub fn own_part(place: usize, size: usize, part: impl Display) -> String {
    let mut parts = vec!["⊥".to_owned(); size];
    parts[place] = part.to_string();
    if size == 1 { parts.remove(0) } else { format!("({})", parts.join(", ")) }
}

/// An example that has no errors and no warnings.
pub fn program(stem: &str, inputs: &[(&str, &str)]) -> Program {
    let checked = helambda::check_with_inputs(&gallery::source(stem), inputs.iter().copied()).unwrap();
    assert_eq!(checked.diagnostics(), [], "{stem}, {inputs:?}");
    checked.program().unwrap()
}

pub fn verify(stem: &str, scenarios: &[Scenario]) {
    assert!(
        scenarios.iter().any(|scenario| scenario.results != scenarios[0].results),
        "the inputs tried should make a difference"
    );
    let as_written = program(stem, &[]);
    assert_eq!(as_written.run().finish(), Status::Finished);
    for (group, _) in as_written.groups() {
        let inputs = scenarios.iter().flat_map(|scenario| &scenario.inputs);
        let sizes: BTreeSet<_> = inputs.filter(|(name, _)| name == group).collect();
        assert!(sizes.len() >= 3, "try {group} at three sizes");
    }

    for scenario in scenarios {
        let program = scenario.program(stem);
        verify_network(&program, scenario);
        verify_choreography(&program, scenario);
    }

    if scenarios[0].draws.is_some() {
        let differ =
            |[one, other]: &[Scenario; 2]| one.inputs == other.inputs && one.messages != other.messages;
        assert!(
            scenarios.windows(2).any(|pair| differ(pair.try_into().unwrap())),
            "the draws should make a difference"
        );
    } else {
        // An exploration tries every draw, which no one scenario describes.
        let exploration = as_written.explore(None);
        assert!(exploration.complete);
        assert!(
            exploration.outcomes.iter().all(|outcome| outcome.status == Status::Finished),
            "{exploration:?}"
        );
        scenarios.iter().for_each(|scenario| verify_every_schedule(&scenario.program(stem), scenario));
    }
}

fn verify_network(program: &Program, scenario: &Scenario) {
    for seed in [None, Some(1), Some(2)] {
        let mut run = program.run();
        let status = if let Some(seed) = seed { run.finish_randomly(seed) } else { run.finish() };
        assert_eq!(status, Status::Finished, "{:?}", scenario.inputs);
        let sent: Vec<_> = run.messages().map(|sent| Message::new(sent.from, &sent.to, sent.value)).collect();
        assert_eq!(sent.len(), scenario.messages.len(), "{:?}", scenario.inputs);
        for party in program.parties() {
            // Schedules differ only in the order of messages that share no party.
            assert_eq!(seen_by(party, &sent), seen_by(party, &scenario.messages), "{:?}", scenario.inputs);
            let result = run.result(party).unwrap().to_string();
            assert_eq!(result, scenario.result_at(party), "{party}, {:?}", scenario.inputs);
        }
    }
}

fn verify_choreography(program: &Program, scenario: &Scenario) {
    let mut central = program.central().unwrap();
    while central.step().is_some() {}
    for party in program.parties() {
        let result = central.result(party).unwrap().to_string();
        assert_eq!(result, scenario.result_at(party), "{party}, {:?}", scenario.inputs);
    }
}

fn verify_every_schedule(program: &Program, scenario: &Scenario) {
    let exploration = program.explore(None);
    assert!(exploration.complete);
    let [outcome] = &exploration.outcomes[..] else { panic!("set every finite input: {exploration:?}") };
    assert_eq!(outcome.status, Status::Finished);
    for (party, result) in &outcome.results {
        assert_eq!(result.to_string(), scenario.result_at(party), "{party}, {:?}", scenario.inputs);
    }
}

fn seen_by<'a>(party: &str, messages: &'a [Message]) -> Vec<&'a Message> {
    messages.iter().filter(|sent| sent.from == party || sent.to.iter().any(|to| to == party)).collect()
}
