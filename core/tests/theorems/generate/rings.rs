//! The body of a `for` is written for its first member, with parties' own names. Turning the ring of members gives
//! the body for each of the others, which is as well typed, since it uses nothing that tells them apart.

use super::Scope;
use crate::oracle::types::{Data, NAMES, Parties, Type};

pub fn first(ring: Parties) -> Parties {
    ring.iter().take(1).map(Parties::only).collect()
}

/// Each member of the ring replaced by the one `turns` after it.
pub fn turned(parties: Parties, ring: Parties, turns: usize) -> Parties {
    let later = ring.iter().zip(ring.iter().chain(ring.iter()).skip(turns));
    let moved: Parties =
        later.filter(|&(from, _)| parties.contains(from)).map(|(_, to)| Parties::only(to)).collect();
    (parties - ring) | moved
}

pub fn turned_type(ty: &Type, ring: Parties, turns: usize) -> Type {
    ty.map(&Data::clone, &|parties| turned(parties, ring, turns))
}

/// A body without sugar, for a later member.
pub fn turned_text(text: &str, ring: Parties, turns: usize) -> String {
    let names = ring.names();
    let turned = renamed(text, ring, |place, _| names[(place + turns) % names.len()].to_owned());
    names
        .iter()
        .zip(0..)
        .fold(turned, |text, (name, place)| text.replace(&format!("index[{name}]"), &place.to_string()))
}

/// A body or a type, in terms of the `for`'s own name for its member.
pub fn relative_text(text: &str, ring: Parties, member: &str) -> String {
    renamed(text, ring, |place, is_bare| {
        let relative = match place {
            0 => return member.to_owned(),
            2.. if place + 1 == ring.iter().count() => format!("previous {member}"),
            _ => format!("{}{member}", "next ".repeat(place)),
        };
        if is_bare { format!("[{relative}]") } else { relative }
    })
}

/// `name` is given a member's place, and whether it follows an `@` with no brackets.
fn renamed(text: &str, ring: Parties, name: impl Fn(usize, bool) -> String) -> String {
    let mut renamed = String::new();
    for piece in text.split_inclusive(|next: char| !next.is_ascii_alphanumeric()) {
        let word = piece.trim_end_matches(|last: char| !last.is_ascii_alphanumeric());
        match ring.iter().position(|member| NAMES[member] == word) {
            Some(place) => renamed += &(name(place, renamed.ends_with('@')) + &piece[word.len()..]),
            None => renamed += piece,
        }
    }
    renamed
}

impl Scope {
    pub(super) fn is_alike_each_turn(&self, parties: Parties) -> bool {
        self.rings.iter().all(|&ring| turned(parties, ring, 1) == parties)
    }

    /// Those whom a `for` here can range over. A bracket has no known column, nor has a member of another ring.
    pub(super) fn ring_parties(&self) -> Parties {
        (self.theta & Parties::first(4)) - self.rings.iter().copied().collect()
    }

    /// The scope of the body of a `for`.
    pub(super) fn around(&self, ring: Parties) -> Self {
        let mut inside = self.clone();
        inside.rings.push(ring);
        inside.families.retain(|family| family.ring == ring);
        inside.variables.retain(|(name, ty)| match name.split_once('[') {
            Some((family, _)) => inside.families.iter().any(|kept| kept.name == family),
            None => turned_type(ty, ring, 1) == *ty,
        });
        inside
    }
}
