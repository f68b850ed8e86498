//! The parties that a list stands for, given a definition's arguments and the members of the `for`s around it.

use super::{File, Meaning, Resolved};
use crate::parties::{Parties, Party};
use crate::syntax::tree::{Name, NameId, PartyExpr, PartyKind, PartyList};

#[derive(Clone, Default)]
pub struct PartyScope<'m> {
    pub arguments: Vec<Parties>,
    /// Outermost first.
    pub members: Vec<Member<'m>>,
}

/// One turn of a `for`.
#[derive(Clone, Copy)]
pub struct Member<'m> {
    pub name: &'m Name,
    pub party: Party,
    /// The set that it ranges over, and how that is written.
    pub ring: Parties,
    pub list: &'m PartyList,
}

impl Member<'_> {
    /// The party after `party` around the ring, or the one before it.
    pub fn neighbour(&self, party: Party, is_next: bool) -> Option<Party> {
        let (place, size) = (self.ring.position(party)?, self.ring.len());
        self.ring.iter().nth((place + if is_next { 1 } else { size - 1 }) % size)
    }
}

impl<'m> PartyScope<'m> {
    /// Outside brackets and `for`s, a name is always the same party, and two names are never one.
    pub fn is_concrete(&self) -> bool {
        self.arguments.is_empty() && self.members.is_empty()
    }

    pub fn list(&self, resolved: &Resolved, list: &PartyList) -> Parties {
        list.items.iter().map(|item| self.set(resolved, item)).collect()
    }

    pub fn set(&self, resolved: &Resolved, set: &PartyExpr) -> Parties {
        match &set.kind {
            PartyKind::Name(name) => match resolved.meaning(File::Program, name) {
                Meaning::Bracket(index) => self.arguments.get(index).copied().unwrap_or_default(),
                Meaning::Member(binder) => {
                    self.member(binder).map(|member| member.party).into_iter().collect()
                }
                _ => resolved.fixed_parties(name),
            },
            PartyKind::First(inner) => self.set(resolved, inner).first().into_iter().collect(),
            PartyKind::Next(inner) | PartyKind::Previous(inner) => {
                let (from, is_next) = (self.set(resolved, inner), matches!(set.kind, PartyKind::Next(_)));
                let ring = resolved.loop_of(inner).and_then(|binder| self.member(binder));
                // Outside a `for` it is an error already, and the set itself raises no other.
                ring.map_or(from, |ring| {
                    from.iter().filter_map(|party| ring.neighbour(party, is_next)).collect()
                })
            }
            PartyKind::Without(sides) => self.set(resolved, &sides[0]) - self.set(resolved, &sides[1]),
            PartyKind::Union(parts) => parts.iter().map(|part| self.set(resolved, part)).collect(),
        }
    }

    pub fn member(&self, binder: NameId) -> Option<&Member<'m>> {
        self.members.iter().rfind(|member| member.name.id == binder)
    }
}

impl Resolved<'_> {
    /// The `for` around whose set `next` and `index` count, given a member of it or a neighbour of one.
    pub fn loop_of(&self, set: &PartyExpr) -> Option<NameId> {
        match &set.kind {
            PartyKind::Name(name) => match self.meaning(File::Program, name) {
                Meaning::Member(binder) => Some(binder),
                _ => None,
            },
            PartyKind::Next(inner) | PartyKind::Previous(inner) => self.loop_of(inner),
            PartyKind::Union(parts) if parts.len() == 1 => self.loop_of(&parts[0]),
            PartyKind::First(_) | PartyKind::Without(_) | PartyKind::Union(_) => None,
        }
    }
}
