//! The search for what observers learn, against the definitions applied to a plain list of worlds.
//!
//! The programs are small protocols with an interpreter of their own, so nothing here comes from the crate.

mod odds;
mod protocol;

use std::collections::{BTreeMap, BTreeSet};

use helambda::{Learns, Observer, Status, Witness};
use protocol::{Event, PARTIES, Protocol, World};

use crate::runner::{Verdict, setting};

/// Every coalition but that of all.
const OBSERVERS: [&[usize]; 6] = [&[0], &[1], &[2], &[0, 1], &[0, 2], &[1, 2]];

#[test]
fn the_search_agrees_with_a_plain_enumeration() {
    let mut met = BTreeSet::new();
    for seed in seeds(200) {
        let protocol = Protocol::generate(seed);
        agrees(&protocol, &mut met).unwrap_or_else(|reason| panic!("{reason}\n\n{}", protocol.source()));
    }
    let wanted = [
        "Everything",
        "Nothing",
        "Something",
        "a late leak",
        "a leak",
        "a leak of odds",
        "an error",
        "no leak",
    ];
    assert_eq!(Vec::from_iter(met), wanted, "the programs should have every kind of answer");
}

fn seeds(at_least: u64) -> std::ops::Range<u64> {
    let first = setting("HELAMBDA_SEED").unwrap_or(0) << 32;
    first..first + setting("HELAMBDA_CASES").unwrap_or(0).max(at_least)
}

fn agrees(protocol: &Protocol, met: &mut BTreeSet<String>) -> Verdict {
    let checked = helambda::check(&protocol.source());
    let program = checked.program().ok_or_else(|| format!("rejected: {:?}", checked.diagnostics()[0]))?;
    let names = OBSERVERS.map(|members| Vec::from_iter(members.iter().map(|&member| PARTIES[member])));
    let found = program.secrets(&names.each_ref().map(Vec::as_slice)).unwrap().finish();
    let Some(worlds) = protocol.worlds() else {
        met.insert("an error".to_owned());
        ensure_same!(found.status, Status::RuntimeError, "the status");
        let claims =
            |observer: &Observer| !observer.learns.is_empty() || observer.beyond_result == Some(false);
        ensure!(!found.observers.iter().any(claims), "a search that failed claims an absence");
        return Ok(());
    };
    ensure_same!((found.status, found.worlds), (Status::Finished, worlds.len() as u64), "the end");
    for (members, found) in OBSERVERS.into_iter().zip(&found.observers) {
        let seat = Seat { protocol, members, worlds: &worlds };
        ensure_same!(found.learns, seat.learns(), "what {members:?} learns");
        ensure_same!(found.beyond_result, Some(seat.is_beyond_result()), "whether {members:?} learns more");
        ensure_same!(Some(found.witness.is_some()), found.beyond_result, "whether there is a witness");
        met.extend(found.learns.iter().map(|(_, learns)| format!("{learns:?}")));
        met.insert(if found.witness.is_some() { "a leak" } else { "no leak" }.to_owned());
        if let Some(witness) = &found.witness {
            seat.bears_out(witness).map_err(|reason| format!("{reason}\n{members:?}: {witness:#?}"))?;
            met.extend((witness.message > 0).then(|| "a late leak".to_owned()));
            met.extend((witness.runs[1].odds != "0").then(|| "a leak of odds".to_owned()));
        }
    }
    Ok(())
}

struct Seat<'a> {
    protocol: &'a Protocol,
    members: &'a [usize],
    worlds: &'a [World],
}

impl Seat<'_> {
    fn owns(&self, secret: usize) -> bool {
        self.members.iter().any(|member| self.protocol.secrets[secret].0.contains(member))
    }

    fn own(&self, world: &World) -> Vec<i64> {
        (0..world.setting.len())
            .filter(|&secret| self.owns(secret))
            .map(|secret| world.setting[secret])
            .collect()
    }

    fn view<'w>(&self, world: &'w World) -> (Vec<i64>, Vec<&'w [Event]>) {
        (self.own(world), self.members.iter().map(|&member| &*world.events[member]).collect())
    }

    fn results(&self, world: &World) -> Vec<i64> {
        self.members.iter().map(|&member| world.results[member]).collect()
    }

    fn learns(&self) -> Vec<(String, Learns)> {
        let learns = |secret: usize| {
            let mut odds = BTreeMap::new();
            for world in self.worlds {
                let values =
                    odds.entry(self.view(world)).or_insert(vec![0; self.protocol.secrets[secret].1 as usize]);
                values[world.setting[secret] as usize] += world.weight;
            }
            if odds.values().all(|values| values.iter().all(|&weight| weight == values[0])) {
                Learns::Nothing
            } else if odds.values().all(|values| values.iter().filter(|&&weight| weight > 0).count() == 1) {
                Learns::Everything
            } else {
                Learns::Something
            }
        };
        let hidden = (0..self.protocol.secrets.len()).filter(|&secret| !self.owns(secret));
        let hidden = hidden.filter(|&secret| self.protocol.secrets[secret].1 > 1);
        hidden.map(|secret| (format!("s{secret}"), learns(secret))).collect()
    }

    fn is_beyond_result(&self) -> bool {
        let mut tables: BTreeMap<_, BTreeMap<_, BTreeMap<_, u128>>> = BTreeMap::new();
        for world in self.worlds {
            let settings = tables.entry((self.own(world), self.results(world))).or_default();
            *settings.entry(&world.setting).or_default().entry(self.view(world)).or_default() += world.weight;
        }
        let differ = |one: &BTreeMap<_, u128>, other: &BTreeMap<_, u128>| {
            let [this, that] = [one, other].map(|views| views.values().sum::<u128>());
            one.iter().any(|(view, weight)| weight * that != other.get(view).unwrap_or(&0) * this)
        };
        tables
            .values()
            .any(|settings| settings.values().any(|one| settings.values().any(|other| differ(one, other))))
    }

    /// The sender and then the recipients of each message of a run.
    fn order(link: &helambda::link::Shared) -> Vec<Vec<usize>> {
        let mut program = helambda::check(&link.source).program().unwrap();
        link.inputs.iter().for_each(|(name, value)| program.set_input(name, value).unwrap());
        link.drawn.iter().for_each(|(party, numbers)| program.set_drawn(party, numbers).unwrap());
        let mut run = program.run();
        run.finish();
        let column = |name: &&str| PARTIES.iter().position(|party| party == name).unwrap();
        run.messages().map(|sent| [sent.from].iter().chain(&sent.to).map(column).collect()).collect()
    }

    /// Each run is a world, and the odds are right, and are equal until the message that is said to tell.
    fn bears_out(&self, witness: &Witness) -> Verdict {
        let mut shown = Vec::new();
        for run in &witness.runs {
            let is_world = |world: &&World| {
                run.setting.iter().all(|(name, value)| {
                    *value == world.setting[name[1..].parse::<usize>().unwrap()].to_string()
                }) && PARTIES.iter().enumerate().all(|(party, &name)| {
                    world.draws(party) == run.link.drawn.get(name).cloned().unwrap_or_default()
                })
            };
            let world = self.worlds.iter().find(is_world).ok_or("a run is no world")?;
            for &member in self.members {
                let received =
                    run.received.iter().filter(|(_, to, _)| to.iter().any(|name| name == PARTIES[member]));
                let received: Vec<_> =
                    received.map(|(from, _, value)| (from.as_str(), value.to_string())).collect();
                ensure_same!(received, world.received(member), "what is received");
            }
            let results: Vec<_> = witness.results.iter().map(|(_, result)| result.to_string()).collect();
            let wanted = self.results(world).into_iter().map(|result| result.to_string());
            ensure!(
                results.iter().zip(wanted).all(|(found, wanted)| found.contains(&wanted)),
                "the results differ"
            );
            shown.push(world);
        }
        let same = |world: &World| (self.own(world), self.results(world));
        ensure_same!(same(shown[0]), same(shown[1]), "own inputs and results");
        ensure!(witness.message < witness.runs[0].received.len(), "there is no such message");
        let order = Self::order(&witness.runs[0].link);
        let receipts = (0..order.len())
            .filter(|&place| self.members.iter().any(|member| order[place][1..].contains(member)));
        for (place, count) in receipts.zip(1..=witness.message + 1) {
            let seen = |world: &World| -> Vec<Vec<Event>> {
                let own = |member| order[..=place].iter().filter(|parties| parties.contains(member)).count();
                self.members.iter().map(|member| world.until(*member, own(member))).collect()
            };
            let odds = [0, 1].map(|side| {
                let given = self
                    .worlds
                    .iter()
                    .filter(|world| world.setting == shown[side].setting && same(world) == same(shown[0]));
                let alike = given.clone().filter(|world| seen(world) == seen(shown[0]));
                fraction(alike.map(|world| world.weight).sum(), given.map(|world| world.weight).sum())
            });
            ensure_same!(odds[0] != odds[1], count == witness.message + 1, "whether {count} messages tell");
            if count == witness.message + 1 {
                ensure_same!(witness.runs.each_ref().map(|run| run.odds.clone()), odds, "the odds");
            }
        }
        Ok(())
    }
}

fn fraction(part: u128, whole: u128) -> String {
    let (mut divisor, mut rest) = (whole, part);
    while rest > 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    if divisor == whole {
        (part / whole).to_string()
    } else {
        format!("{}/{}", part / divisor, whole / divisor)
    }
}
