//! What honest but curious parties can infer about one another's inputs.

use super::{InputError, Program, Value};
use crate::diagnostic::Diagnostic;
use crate::link::Shared;
use crate::link::moment::Moment;
use crate::network::Status;
use crate::network::timeline::Timeline;
use crate::parties::{Parties, Party};
use crate::print::{Guide, story};
use crate::secrets::{self, Budget, Ending, Learns, Search};
use crate::{limits, text};

/// A search through every value of the secrets and every draw, which can be watched and stopped.
pub struct SecretSearch {
    program: Program,
    search: Search,
    /// The members of each, in the order given.
    observers: Vec<Vec<Party>>,
}

/// The findings of a [`SecretSearch`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Secrets {
    /// `Finished`; `Running` if it was cut short; or how the run that stopped it fails.
    pub status: Status,
    /// How it ended, in a sentence or two.
    pub summary: String,
    /// What to change, if there is no secret or too much to search.
    pub advice: Option<String>,
    /// What the findings rest on.
    pub assumptions: String,
    /// How many were searched.
    pub worlds: u64,
    pub observers: Vec<Observer>,
    /// The error that stopped it, and the run that meets it.
    pub problem: Option<(Diagnostic, Shared)>,
}

/// One party, or several that pool what they see.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Observer {
    /// As they were given.
    pub parties: Vec<String>,
    /// By name, each secret that no member owns. Empty unless the search finished.
    pub learns: Vec<(String, Learns)>,
    /// `None` if the search did not finish, and had proved no leak.
    pub beyond_result: Option<bool>,
    pub witness: Option<Witness>,
}

/// Two settings of the secrets that an observer can tell apart, though its own inputs and results are the same.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Witness {
    pub runs: [WitnessRun; 2],
    /// By member.
    pub results: Vec<(String, Value)>,
    /// The place, among those `received` in the first run, of the first message that tells the settings apart.
    pub message: usize,
}

/// One setting of a [`Witness`], and a run that it can have.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WitnessRun {
    /// Every secret, as source text.
    pub setting: Vec<(String, String)>,
    /// The sender, the recipients among the members, and the value of each message to the observer.
    pub received: Vec<(String, Vec<String>, Value)>,
    /// Under this setting and given the results, the chance that the observer has drawn and received what it has in
    /// the first run, by that message. It is an exact fraction: `0`, `2/3` or `1`.
    pub odds: String,
    /// The run with its draws, just after that message.
    pub link: Shared,
}

/// The steps of one `advance`.
const SLICE: u64 = 200_000;

impl Program {
    /// Starts a search for what each observer can infer; with none given, each party alone is one. The secrets are
    /// the inputs that have a finite range and were not set.
    ///
    /// ```
    /// let source = "input x : Bool@ann = True; com[ann][eve] (x != (random[ann](2) == 1))";
    /// let program = helambda::check(source).program().expect("it is well typed");
    /// let secrets = program.secrets(&[&["eve"]]).expect("eve is a party").finish();
    /// assert_eq!(secrets.observers[0].learns, [("x".to_owned(), helambda::Learns::Nothing)]);
    /// ```
    ///
    /// # Errors
    /// If an observer is empty, or has a name that is no party's or group's.
    pub fn secrets(&self, observers: &[&[&str]]) -> Result<SecretSearch, InputError> {
        let alone =
            self.choreography.parties.iter().filter(|_| observers.is_empty()).map(|party| Ok(vec![party]));
        let observers = observers.iter().map(|names| self.members(names)).chain(alone);
        let observers = observers.collect::<Result<Vec<_>, _>>()?;
        let sets = observers.iter().map(|members| members.iter().copied().collect());
        let budget = Budget::of(limits::WORLDS, self.max_steps);
        let search = Search::new(self.projected(), &self.inputs, &self.supplied, sets, budget);
        Ok(SecretSearch { program: self.clone(), search, observers })
    }

    fn members(&self, names: &[&str]) -> Result<Vec<Party>, InputError> {
        let mut members = Vec::new();
        for &name in names {
            let group = self.choreography.groups.iter().find(|group| group.name == text::clean_text(name));
            let named = self.party(name).map(Parties::from).or(group.map(|group| group.members));
            let named = named.ok_or_else(|| {
                InputError(format!(
                    "no party is called `{name}`; the program has {}",
                    self.parties().join(", ")
                ))
            })?;
            members.extend((named - members.iter().copied().collect::<Parties>()).iter());
        }
        if members.is_empty() {
            Err(InputError("an observer needs at least one party".to_owned()))
        } else {
            Ok(members)
        }
    }
}

impl SecretSearch {
    /// Sets the budget, which is five million worlds at first. A larger one allows more time and memory too.
    pub fn set_max_worlds(&mut self, max_worlds: u64) {
        self.search.budget = Budget::of(max_worlds, self.program.max_steps);
    }

    /// Works for some milliseconds. False once there is no more to do.
    pub fn advance(&mut self) -> bool {
        self.search.advance(SLICE);
        self.search.ending.is_none()
    }

    /// How many worlds are done, and about what share of the search that is, from 0 to 1.
    pub fn progress(&self) -> (u64, f64) {
        (self.search.worlds, self.search.progress())
    }

    /// Searches to the end, or to a budget.
    pub fn finish(mut self) -> Secrets {
        while self.advance() {}
        self.stop()
    }

    /// What has been proved so far.
    pub fn stop(self) -> Secrets {
        let Self { program, search, .. } = &self;
        let failed = search.failure(&program.errors);
        let status = match &failed {
            Some((run, _)) => match run.now.status(program.max_steps) {
                status @ (Status::Deadlock | Status::StepLimit) => status,
                Status::RuntimeError | Status::Running | Status::Finished | Status::Endless => {
                    Status::RuntimeError
                }
            },
            None if search.ending == Some(Ending::Complete) => Status::Finished,
            None => Status::Running,
        };
        let observers = search.observers.iter().zip(&self.observers);
        Secrets {
            status,
            summary: search.summary(),
            advice: search.advice(),
            assumptions: search.assumptions(),
            worlds: search.worlds,
            observers: observers.map(|(observer, members)| self.observer(observer, members)).collect(),
            problem: failed.map(|(run, problem)| (problem, self.link(&run))),
        }
    }

    fn observer(&self, observer: &secrets::Observer, members: &[Party]) -> Observer {
        let (search, program) = (&self.search, &self.program.choreography);
        let name = |secret: usize| program.inputs[search.secrets[secret].input].name.clone();
        Observer {
            parties: members.iter().map(|&member| program.names.name(member).to_owned()).collect(),
            learns: search
                .learns(observer)
                .into_iter()
                .map(|(secret, learns)| (name(secret), learns))
                .collect(),
            beyond_result: search.is_beyond_result(observer),
            witness: search.witness(observer).map(|witness| self.witness(witness, observer.members)),
        }
    }

    fn witness(&self, witness: secrets::Witness, members: Parties) -> Witness {
        let secrets::Witness { runs: [first, second], telling, odds: [here, there] } = witness;
        let results = members.iter().filter_map(|member| {
            let result = first.now.process(member).machine.result()?.clone();
            Some((self.program.choreography.names.name(member).to_owned(), self.program.result(result)))
        });
        let results = results.collect();
        let runs = [(first, here), (second, there)];
        Witness {
            runs: runs.map(|(run, odds)| self.run(run, members, telling, odds.to_string())),
            results,
            message: telling,
        }
    }

    fn run(&self, mut run: Timeline, members: Parties, telling: usize, odds: String) -> WitnessRun {
        let program = &self.program.choreography;
        let received = secrets::received(&run, members).map(|(_, message)| {
            let guide = Guide::of(&program.types, program.info(message.origin).ty);
            let value = Value { program: program.clone(), value: message.value.clone(), guide };
            (program.names.name(message.from).to_owned(), program.names.owned(message.to & members), value)
        });
        let received = received.collect();
        let step = secrets::received(&run, members).nth(telling).map_or(run.position(), |&(step, _)| step);
        run.seek(step);
        let secrets = self.search.secrets.iter().map(|secret| secret.input);
        let setting = story::named_inputs(program, &run.now.inputs, secrets).collect();
        WitnessRun { setting, received, odds, link: self.link(&run) }
    }

    fn link(&self, run: &Timeline) -> Shared {
        let program = &self.program.choreography;
        let mut shared = Shared::new(&program.source.original).drawing((*run.now.draws).clone());
        let inputs = self
            .search
            .secrets
            .iter()
            .map(|secret| secret.input)
            .chain(self.program.supplied.iter().copied());
        let resized = program.groups.iter().filter(|group| group.members.len() != group.declared_size);
        let sizes = resized.map(|group| (group.name.clone(), group.members.len().to_string()));
        shared.inputs = story::named_inputs(program, &run.now.inputs, inputs).chain(sizes).collect();
        shared.unchecked = !self.program.errors.is_empty();
        shared.at(Moment::of(run, run.choices().len() as u32))
    }
}
