//! Programs that merge by construction.
//!
//! A plan says who talks to whom, and where labels are chosen. It is then written out with an `if` here and there. All
//! that a party does is drawn from its *view*, which changes only at its own `if`s and at the labels that it is sent.
//! So in the two arms of anyone else's `if` it does the same, until it is sent different labels.

use std::hash::{DefaultHasher, Hash, Hasher};

use fastrand::Rng;

use crate::interpreter::{PARTIES, Sum, Term};

/// `if`s on the way to any one result.
const DEPTH: usize = 4;

struct Event {
    id: u64,
    /// Those who know that it has been reached, and so may branch just before it.
    aware: Vec<usize>,
    kind: Kind,
}

enum Kind {
    Send(usize, usize),
    /// One of `aware` chooses a branch, and its label is passed along these hops.
    Choice {
        hops: Vec<(usize, usize)>,
        branches: Vec<Vec<Event>>,
        is_bound: bool,
    },
}

#[derive(Clone)]
struct State {
    views: Vec<u64>,
    /// Each party's variables, which may share a name only with its own.
    variables: Vec<Vec<String>>,
    depth: usize,
}

/// `may_select` is false for a program in which nobody is told anything.
pub fn program(seed: u64, parties: usize, may_select: bool) -> Term {
    let mut rng = Rng::with_seed(seed);
    let plan = plan(&mut rng, &(0..parties).collect::<Vec<_>>(), if may_select { 2 } else { 0 });
    let state = State {
        views: (0..parties).map(|_| rng.u64(..)).collect(),
        variables: PARTIES[..parties].iter().map(|party| vec![format!("{party}_in")]).collect(),
        depth: 0,
    };
    state.write(&plan.iter().collect::<Vec<_>>(), 0)
}

fn plan(rng: &mut Rng, aware: &[usize], choices: usize) -> Vec<Event> {
    let event = |rng: &mut Rng| {
        let mut some = aware.to_vec();
        rng.shuffle(&mut some);
        let kind = if choices > 0 && rng.u8(..3) == 0 {
            some.truncate(rng.usize(2..=some.len()));
            let hops = (1..some.len()).map(|to| (some[rng.usize(..to)], some[to])).collect();
            let branches = (0..rng.usize(1..=5)).map(|_| plan(rng, &some, choices - 1)).collect();
            Kind::Choice { hops, branches, is_bound: rng.bool() }
        } else {
            Kind::Send(some[0], some[1])
        };
        Event { id: rng.u64(..), aware: aware.to_vec(), kind }
    };
    (0..rng.usize(choices / 2..=2 + choices.abs_diff(1) * 2)).map(|_| event(rng)).collect()
}

fn mix(parts: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    parts.hash(&mut hasher);
    hasher.finish()
}

impl State {
    fn draws(&self, party: usize, place: impl Hash) -> Rng {
        Rng::with_seed(mix((self.views[party], place)))
    }

    fn sum(&self, party: usize, place: impl Hash) -> Sum {
        let mut rng = self.draws(party, place);
        Sum(rng.choice(&self.variables[party]).unwrap().clone(), rng.i64(0..10))
    }

    /// A name that may hide one of the party's own.
    fn bind(&mut self, party: usize, place: impl Hash) -> String {
        let name = format!("{}{}", PARTIES[party], self.draws(party, place).u8(..4));
        self.variables[party].push(name.clone());
        name
    }

    /// The events, then a result at `last`.
    fn write(mut self, events: &[&Event], last: usize) -> Term {
        let Some((event, later)) = events.split_first() else {
            return Term::Result(self.sum(last, "result"));
        };
        for &party in &event.aware {
            let is_chooser = matches!(&event.kind, Kind::Choice { hops, .. } if hops[0].0 == party);
            let mut rng = self.draws(party, (event.id, "branch"));
            // Its own view alone may decide, so the depth is its own too.
            let depth = (self.depth >> (8 * party)) & 0xff;
            if depth < DEPTH / self.views.len().min(3) + 1 && rng.u8(..12) < if is_chooser { 8 } else { 1 } {
                let arm = |side: u8| {
                    let mut state = Self { depth: self.depth + (1 << (8 * party)), ..self.clone() };
                    state.views[party] = mix((self.views[party], side));
                    if state.draws(party, "compute").bool() {
                        return state.write(events, last);
                    }
                    let (sum, name) = (state.sum(party, "local"), state.bind(party, "local"));
                    Term::Let(name, Box::new(Term::Result(sum)), Box::new(state.write(events, last)))
                };
                return Term::If(self.sum(party, (event.id, "guard")), Box::new([arm(0), arm(1)]));
            }
        }
        match &event.kind {
            &Kind::Send(from, to) => {
                let send = Term::Send(from, to, self.sum(from, event.id));
                Term::Let(self.bind(to, event.id), Box::new(send), Box::new(self.write(later, last)))
            }
            Kind::Choice { hops, branches, is_bound } => {
                let (chooser, mut told) = (hops[0].0, self.clone());
                let label = self.draws(chooser, event.id).usize(..branches.len());
                hops.iter().for_each(|&(_, to)| told.views[to] = mix((self.views[to], event.id, label)));
                let branch = branches[label].iter();
                let rest = match is_bound {
                    true => told.write(&branch.collect::<Vec<_>>(), chooser),
                    false => told.write(&branch.chain(later.iter().copied()).collect::<Vec<_>>(), last),
                };
                let selected = hops.iter().rfold(rest, |rest, &(from, to)| Term::Select {
                    from,
                    to,
                    label,
                    offer: mix((self.views[to], event.id)),
                    rest: Box::new(rest),
                });
                match is_bound {
                    true => Term::Let(
                        self.bind(chooser, event.id),
                        Box::new(selected),
                        Box::new(self.write(later, last)),
                    ),
                    false => selected,
                }
            }
        }
    }
}
