//! Parties, and sets of them as bit sets.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// A party's place in the program's column order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Party(pub u8);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Parties(u64);

/// The name of each party, by index.
#[derive(Clone, Debug, Default)]
pub struct PartyNames(pub Vec<String>);

/// `worker[3]`: parties that are named and counted together.
#[derive(Clone, Debug)]
pub struct Group {
    pub name: String,
    pub members: Parties,
    /// The size that the source gives, which a run may change.
    pub declared_size: usize,
}

impl Party {
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

impl Parties {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u64::MAX);

    /// The parties whose index is below `count`.
    pub fn below(count: usize) -> Self {
        if count < 64 { Self((1 << count) - 1) } else { Self::ALL }
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn contains(self, party: Party) -> bool {
        self.includes(party.into())
    }

    pub fn includes(self, other: Self) -> bool {
        (other - self).is_empty()
    }

    pub fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    pub fn first(self) -> Option<Party> {
        (!self.is_empty()).then(|| Party(self.0.trailing_zeros() as u8))
    }

    pub fn only(self) -> Option<Party> {
        self.first().filter(|_| self.len() == 1)
    }

    /// A member's place in column order.
    pub fn position(self, party: Party) -> Option<usize> {
        self.contains(party).then(|| (self & Self::below(party.index())).len())
    }

    pub fn iter(mut self) -> impl Iterator<Item = Party> + Clone {
        std::iter::from_fn(move || {
            let party = self.first()?;
            self.0 &= self.0 - 1;
            Some(party)
        })
    }
}

impl From<Party> for Parties {
    fn from(party: Party) -> Self {
        Self(1u64.checked_shl(party.0.into()).unwrap_or(0))
    }
}

impl<T: Into<Parties>> FromIterator<T> for Parties {
    fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
        members.into_iter().fold(Self::NONE, |all, member| all | member.into())
    }
}

impl<T: Into<Parties>> BitOr<T> for Parties {
    type Output = Self;
    fn bitor(self, other: T) -> Self {
        Self(self.0 | other.into().0)
    }
}

impl<T: Into<Parties>> BitOrAssign<T> for Parties {
    fn bitor_assign(&mut self, other: T) {
        *self = *self | other;
    }
}

impl BitAnd for Parties {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl<T: Into<Parties>> Sub<T> for Parties {
    type Output = Self;
    fn sub(self, other: T) -> Self {
        Self(self.0 & !other.into().0)
    }
}

impl PartyNames {
    pub fn name(&self, party: Party) -> &str {
        self.0.get(party.index()).map_or("?", String::as_str)
    }

    pub fn find(&self, name: &str) -> Option<Party> {
        self.0.iter().position(|known| known == name).map(|index| Party(index as u8))
    }

    pub fn each(&self, parties: Parties) -> Vec<&str> {
        parties.iter().map(|party| self.name(party)).collect()
    }

    pub fn owned(&self, parties: Parties) -> Vec<String> {
        parties.iter().map(|party| self.name(party).to_owned()).collect()
    }

    /// `[p, q, r]`
    pub fn bracketed(&self, parties: Parties) -> String {
        format!("[{}]", self.each(parties).join(", "))
    }

    /// `p, q and r`, or `boss and worker1 to worker9`
    pub fn prose(&self, parties: impl Into<Parties>) -> String {
        let names = self.each(parties.into());
        let runs = names.chunk_by(|name, next| is_numbered_next(name, next)).flat_map(|run| match run {
            [first, _, _, .., last] => vec![format!("{first} to {last}")],
            _ => run.iter().map(|&name| name.to_owned()).collect(),
        });
        listed(&runs.collect::<Vec<_>>()).unwrap_or_else(|| "nobody".to_owned())
    }

    /// `p has`, or `p and q have`
    pub fn doing(&self, parties: Parties, singular: &str, plural: &str) -> String {
        format!("{} {}", self.prose(parties), if parties.len() > 1 { plural } else { singular })
    }
}

/// `a, b and c`
pub fn listed(names: &[String]) -> Option<String> {
    names.split_last().map(|(last, others)| match others {
        [] => last.clone(),
        _ => format!("{} and {last}", others.join(", ")),
    })
}

fn is_numbered_next(name: &str, next: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = |name: &str| name.strip_prefix(stem)?.parse::<u32>().ok().map(u64::from);
    number(name).is_some_and(|this| number(next) == Some(this + 1))
}
