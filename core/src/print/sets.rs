//! A set of parties as it will be shown: by its members, or by the words that the source has for it.

use std::rc::Rc;

use crate::parties::{Parties, Party};

#[derive(Clone, PartialEq)]
pub enum Set {
    Fixed(Parties),
    /// A whole group, by its name.
    Group(Rc<str>, Parties),
    /// A definition's bracket, or the member of a `for`.
    Variable(Rc<str>),
    /// Whichever member runs a program that several share, by the word for it.
    Myself(Rc<str>),
    First(Box<Set>),
    Next(Box<Set>),
    Previous(Box<Set>),
    Without(Box<[Set; 2]>),
    Union(Vec<Set>),
}

impl From<Parties> for Set {
    fn from(parties: Parties) -> Self {
        Self::Fixed(parties)
    }
}

impl From<Party> for Set {
    fn from(party: Party) -> Self {
        Self::Fixed(party.into())
    }
}

impl Set {
    pub fn union(parts: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(parts).map_or_else(Self::Union, |[only]| only)
    }

    pub fn is_nobody(&self) -> bool {
        matches!(self, Self::Union(parts) if parts.iter().all(Self::is_nobody))
    }

    pub fn without(self, other: Self) -> Self {
        Self::Without(Box::new([self, other]))
    }

    /// Offers each set in it to `replace`, outermost first, and looks no further into one that is replaced.
    pub fn rewrite(&mut self, replace: &mut impl FnMut(&Self) -> Option<Self>) {
        if let Some(replacement) = replace(self) {
            *self = replacement;
            return;
        }
        match self {
            Self::Fixed(_) | Self::Group(..) | Self::Variable(_) | Self::Myself(_) => {}
            Self::First(inner) | Self::Next(inner) | Self::Previous(inner) => inner.rewrite(replace),
            Self::Without(sides) => sides.iter_mut().for_each(|side| side.rewrite(replace)),
            Self::Union(parts) => parts.iter_mut().for_each(|part| part.rewrite(replace)),
        }
    }

    /// How many places after the member of a `for` it is, if it is that member or a neighbour of it.
    pub fn places_after(&self, member: &str) -> Option<isize> {
        match self {
            Self::Variable(name) if **name == *member => Some(0),
            Self::Next(inner) => Some(inner.places_after(member)? + 1),
            Self::Previous(inner) => Some(inner.places_after(member)? - 1),
            _ => None,
        }
    }
}
