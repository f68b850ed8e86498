//! A `for` stays a loop. Its turns are projected one by one, and sorted into kinds that read the same:
//!
//! ```text
//! for w in [ws] . if [w] == [self] then A else B
//! ```

use std::rc::Rc;

use super::Projector;
use super::expressions::{let_line, nothing_after};
use super::kept::tuple;
use crate::parties::{Parties, Party};
use crate::print::Style;
use crate::print::sets::Set;
use crate::print::shown::{self, Form, Shown};
use crate::print::statements::Statements;
use crate::syntax::tree::CaseForm;
use crate::text::Span;
use crate::typed::{Binding, Expr, Loop};

/// A loop without its bodies.
struct Ring {
    member: Rc<str>,
    set: Set,
    members: Parties,
}

impl Projector<'_> {
    pub(super) fn family(&mut self, family: &Loop<Expr>, expr: &Expr, is_read: bool) -> Shown {
        let (ring, turns) = self.turns(family, expr.span, |projector, body| projector.expr(body, is_read));
        if is_read && !self.kept.drops {
            let parts =
                turns.into_iter().map(|(member, turn)| (self.alone(&ring, member, turn), true)).collect();
            let (statements, parts) = self.in_order(parts, expr.span);
            return statements.then(tuple(parts));
        }
        let is_own_part = is_read && self.is_own_part(expr.ty);
        self.busy_turns(ring, turns, is_read, is_own_part)
    }

    pub(super) fn fold(
        &mut self,
        start: &Binding,
        rest: &Loop<Binding>,
        expr: &Expr,
        is_read: bool,
    ) -> Shown {
        let first = self.bound_by(start);
        let mut patterns = vec![self.sure_pattern(&start.pattern)];
        let (ring, turns) = self.turns(rest, expr.span, |projector, binding| {
            let turn = projector.bound_by(binding);
            patterns.push(projector.sure_pattern(&binding.pattern));
            turn
        });
        let (mut statements, mut shown_patterns) = (Statements::default(), patterns.iter().flatten());
        match shown_patterns.next() {
            _ if turns.is_empty() => first,
            None => {
                statements.perform(first);
                statements.perform(self.busy_turns(ring, turns, false, false));
                nothing_after(statements, is_read)
            }
            Some(pattern) if shown_patterns.all(|other| other == pattern) => {
                let carried = Some((pattern.clone(), statements.hoist(first)));
                let is_void = turns.last().is_some_and(|(_, last)| last.is_void);
                let body = self.by_kind(&ring, turns);
                let turns = shown::Loop { member: ring.member, set: ring.set, carried, body };
                statements.then(Shown { is_void, ..Form::For(Box::new(turns)).into() })
            }
            // The party keeps different parts from turn to turn, so no one pattern will do.
            Some(_) => {
                let mut last = first;
                let bindings = [start].into_iter().chain(rest.bodies.iter().map(|(_, binding)| binding));
                for ((binding, pattern), (member, turn)) in bindings.zip(patterns).zip(turns) {
                    let bound = std::mem::replace(&mut last, self.alone(&ring, member, turn));
                    match pattern {
                        None => statements.perform(bound),
                        pattern => statements.bind(let_line(binding, pattern, bound)),
                    }
                }
                statements.then(last)
            }
        }
    }

    fn turns<Body>(
        &mut self,
        turns: &Loop<Body>,
        span: Span,
        mut project: impl FnMut(&mut Self, &Body) -> Shown,
    ) -> (Ring, Vec<(Party, Shown)>) {
        let (member, members) =
            (self.written.variable(&turns.member), turns.bodies.iter().map(|&(one, _)| one).collect());
        let ring = Ring { set: self.list(span, members), member, members };
        let turn = |(member, body): &(Party, Body)| {
            self.scope.push((ring.member.clone(), (*member).into()));
            let shown = project(self, body);
            self.scope.pop();
            (*member, shown)
        };
        let turns = turns.bodies.iter().map(turn).collect();
        (ring, turns)
    }

    /// A loop that carries nothing, without the turns that need not be mentioned.
    fn busy_turns(
        &mut self,
        mut ring: Ring,
        mut turns: Vec<(Party, Shown)>,
        is_read: bool,
        is_own_part: bool,
    ) -> Shown {
        let (party, is_void) = (self.party, turns.iter().all(|(_, turn)| turn.is_void));
        let busy: Parties =
            turns.iter().filter(|(_, turn)| !turn.is_bottom()).map(|&(member, _)| member).collect();
        if busy.is_empty() {
            return Form::Bottom.into();
        }
        if let Some(own) = ring.members.position(party) {
            if busy == party.into() && (is_own_part || is_void || !is_read) {
                return self.alone(&ring, party, turns.swap_remove(own).1);
            }
            if !busy.contains(party) && !is_own_part && !counts_around(&ring, &mut turns) {
                turns.remove(own);
                ring = Ring {
                    set: ring.set.without(self.myself.clone()),
                    members: ring.members - party,
                    ..ring
                };
            }
        }
        let body = self.by_kind(&ring, turns);
        let all =
            Form::For(Box::new(shown::Loop { member: ring.member, set: ring.set, carried: None, body }));
        let all = Shown { is_void, ..all.into() };
        if is_own_part && !is_void { Form::Part(Box::new(all), self.myself.clone()).into() } else { all }
    }

    /// One body for all the turns. The kind that does nothing, or else the commonest, comes under the last `else`.
    fn by_kind(&mut self, ring: &Ring, mut turns: Vec<(Party, Shown)>) -> Shown {
        let landmarks = self.landmarks(ring, &mut turns);
        let mut kinds: Vec<(Parties, Shown)> = Vec::new();
        for (member, turn) in turns {
            match kinds.iter_mut().find(|(_, shown)| *shown == turn) {
                Some((members, shown)) => {
                    *members |= member;
                    self.merge(shown, turn);
                }
                None => kinds.push((member.into(), turn)),
            }
        }
        kinds.sort_by_key(|(members, shown)| {
            let landmark = landmarks.iter().position(|&(_, parties)| members.includes(parties));
            (shown.is_bottom(), members.len(), landmark.unwrap_or(usize::MAX))
        });
        let otherwise = kinds.pop().map_or(Form::Bottom.into(), |(_, shown)| shown);
        kinds.into_iter().rfold(otherwise, |otherwise, (members, shown)| {
            let (sets, is_single) = self.describe(members, &landmarks);
            let sets = Box::new([Set::Variable(ring.member.clone()), sets]);
            let (guard, is_void) =
                (Box::new(Form::Among { sets, is_single }.into()), shown.is_void && otherwise.is_void);
            let arms = vec![(String::new(), shown), (String::new(), otherwise)];
            Shown { is_void, ..Form::Case { form: CaseForm::If, parties: None, guard, arms }.into() }
        })
    }

    /// Words for some of a loop's members that may hold for other parties, instances and turns too. Best first.
    fn landmarks(&self, ring: &Ring, turns: &mut [(Party, Shown)]) -> Vec<(Set, Parties)> {
        let mut landmarks = vec![(self.myself.clone(), self.party.into())];
        let mut hidden = vec![&ring.member];
        for (name, parties) in self.scope.iter().rev() {
            landmarks.extend((!hidden.contains(&name)).then(|| (Set::Variable(name.clone()), *parties)));
            hidden.push(name);
        }
        if ring.members == self.group && counts_around(ring, turns) {
            for (places, word) in [(-1, Set::Previous as fn(_) -> _), (1, Set::Next)] {
                let neighbour = around(ring.members, self.party, places);
                let set =
                    if self.is_generic() { word(Box::new(self.myself.clone())) } else { neighbour.into() };
                landmarks.push((set, neighbour.into()));
            }
        }
        landmarks.retain(|&(_, parties)| !parties.is_empty() && ring.members.includes(parties));
        landmarks
    }

    /// Words for exactly these members, and whether they are of one party.
    fn describe(&self, members: Parties, landmarks: &[(Set, Parties)]) -> (Set, bool) {
        let (mut rest, mut parts) = (members, Vec::new());
        for (set, parties) in landmarks {
            if members.includes(*parties) && rest.meets(*parties) {
                parts.push(set.clone());
                rest = rest - *parties;
            }
        }
        parts.extend((!rest.is_empty()).then(|| self.spelt(rest)));
        (Set::union(parts), members.len() == 1)
    }

    /// A turn outside its loop, with its member put in.
    fn alone(&self, ring: &Ring, member: Party, mut turn: Shown) -> Shown {
        // `next self` and `index[self]` count around the party's whole group.
        let stays_generic = self.is_generic() && member == self.party && ring.members == self.group;
        let at = |places| around(ring.members, member, places);
        turn.within_reach_of(&ring.member, &mut |shown| {
            if let Some(places) = index_of(shown, &ring.member).filter(|_| !stays_generic) {
                let index = ring.members.position(at(places)).unwrap_or(0);
                shown.form = Form::Literal(index.to_string(), Style::Literal);
            }
            for set in shown.sets() {
                set.rewrite(&mut |set| match set.places_after(&ring.member)? {
                    places if places != 0 && stays_generic => None,
                    places => Some(self.spelt(at(places).into())),
                });
            }
        });
        turn
    }
}

/// The party some places after another, around a ring.
fn around(ring: Parties, from: Party, places: isize) -> Party {
    let place = ring.position(from).unwrap_or(0) as isize + places;
    ring.iter().nth(place.rem_euclid(ring.len().max(1) as isize) as usize).unwrap_or(from)
}

/// For `index[next w]` and its like, how many places after the member it asks about.
fn index_of(shown: &Shown, member: &str) -> Option<isize> {
    let Form::Keyword(word, sets) = &shown.form else { return None };
    sets.first().filter(|_| word == "index")?.places_after(member)
}

/// Whether any turn depends on the order of the whole set.
fn counts_around(ring: &Ring, turns: &mut [(Party, Shown)]) -> bool {
    let mut counts = false;
    for (_, turn) in turns {
        turn.within_reach_of(&ring.member, &mut |shown| {
            counts |= index_of(shown, &ring.member).is_some();
            for set in shown.sets() {
                set.rewrite(&mut |set| {
                    counts |= matches!(set, Set::Next(_) | Set::Previous(_))
                        && set.places_after(&ring.member).is_some();
                    None
                });
            }
        });
    }
    counts
}
