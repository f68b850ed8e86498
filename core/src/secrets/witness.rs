//! Turns two distributions that differ into two runs that show how.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Search;
use super::chance::Chance;
use super::histories::{Histories, History};
use super::observer::{Distribution, Likelihood, Observer, Seen};
use super::setting::Setting;
use super::worlds::Drawn;
use crate::network::timeline::Timeline;
use crate::network::{Message, Network};
use crate::parties::Parties;

pub struct Witness {
    /// Runs of the two settings, with the same results for the observer.
    pub runs: [Timeline; 2],
    /// Among the messages that the observer receives in the first run, the first with different odds.
    pub telling: usize,
    /// Under each setting, given the results: the chance of seeing what the first run has shown by then.
    pub odds: [Chance; 2],
}

/// One view, and the order in which its messages came.
struct Trail<'a> {
    trees: &'a Histories,
    /// Each history on the way to the view, with how many messages the observer has received before its party next
    /// sends or receives. A draw counts as seen from then on.
    awaited: FxHashMap<History, usize>,
    messages: usize,
}

impl Search {
    pub fn witness(&self, observer: &Observer) -> Option<Witness> {
        let [model, other] = observer.leak.as_ref()?;
        // The most telling view is one that the other setting cannot give.
        let candidates = [(model, other), (other, model)].into_iter().flat_map(|(here, there)| {
            here.views.iter().map(move |view| (view, there.chance_of(&view.seen) / &view.chance, here, there))
        });
        let (view, _, here, there) = candidates.min_by(|one, other| one.1.cmp(&other.1))?;
        let first = self.run(here.places.clone(), &view.drawn);
        let trail = Trail::new(&self.trees, observer.members, &view.seen, &first);
        let [odds_here, odds_there] = [here, there].map(|distribution| trail.odds(distribution));
        let mut odds = odds_here.into_iter().zip(odds_there).enumerate().skip(1);
        let (received, odds) = odds.find(|(_, (here, there))| here != there)?;
        // The best contrast is the same run up to that message, and another message there.
        let contrast = there.views.iter().rev().max_by_key(|view| {
            let (messages, shared) = trail.agreement(view);
            (messages + 1 == received, view.chance > *here.chance_of(&view.seen), shared)
        })?;
        let second = self.run(there.places.clone(), &contrast.drawn);
        Some(Witness { runs: [first, second], telling: received - 1, odds: odds.into() })
    }

    /// One world, as the network runs it.
    pub fn run(&self, places: Vec<u64>, drawn: &Drawn) -> Timeline {
        let program = &self.projected.program;
        let inputs = Setting::at(program, &self.secrets, &self.setting.inputs, places).inputs;
        let network = Network::new(self.projected.clone(), inputs);
        let mut timeline = Timeline::new(network.with_draws(Rc::new(drawn.script(&program.names))));
        let max_steps = self.budget.run_steps.saturating_mul(program.parties.len() as u64);
        while let Some(leader) = timeline.now.next_fair().filter(|_| timeline.now.steps < max_steps) {
            timeline.take(leader);
        }
        timeline
    }
}

/// The messages of a run that some of these parties receive, each with the step just after it.
pub fn received(run: &Timeline, members: Parties) -> impl Iterator<Item = &(u32, Message)> {
    run.messages().iter().filter(move |(_, message)| message.to.meets(members))
}

impl<'a> Trail<'a> {
    fn new(trees: &'a Histories, members: Parties, seen: &Seen, run: &Timeline) -> Self {
        let (messages, mut awaited) = (received(run, members).count(), FxHashMap::default());
        for (member, &whole) in members.iter().zip(seen) {
            let numbered = run.messages().iter().rev().scan(messages, |earlier, (_, message)| {
                *earlier -= usize::from(message.to.meets(members));
                Some((*earlier, message))
            });
            let mut own = numbered.filter(|(_, message)| (message.to | message.from).contains(member));
            let mut next = messages;
            for history in trees.back_from(whole) {
                awaited.insert(history, next);
                if trees.ends_in_message(history) {
                    next = own.next().map_or(0, |(earlier, _)| earlier);
                }
            }
        }
        Self { trees, awaited, messages }
    }

    /// For how many messages another view is the same as this, and how many events its members have in common.
    fn agreement(&self, view: &Likelihood) -> (usize, usize) {
        view.seen.iter().fold((self.messages, 0), |(messages, events), &whole| {
            let mut shared = self.trees.back_from(whole).filter_map(|history| self.awaited.get(&history));
            let parting = shared.next().copied().unwrap_or(0);
            (messages.min(parting), events + shared.count())
        })
    }

    /// By number of messages, from none: the chance of a view that is the same as this for that long.
    fn odds(&self, distribution: &Distribution) -> Vec<Chance> {
        let mut odds = vec![Chance::NONE; self.messages + 1];
        distribution.views.iter().for_each(|view| odds[self.agreement(view).0] += &view.chance);
        for length in (0..self.messages).rev() {
            let longer = odds[length + 1].clone();
            odds[length] += &longer;
        }
        odds
    }
}
