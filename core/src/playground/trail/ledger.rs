//! Where each of one party's values came from, and where it has gone.
//!
//! A value gets a tag when it is made or received, and keeps it through names, calls and constructors. Two
//! values that are merely equal have different tags.

use crate::machine::Env;
use crate::parties::{Parties, Party};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Tag(pub u32);

impl Tag {
    /// A value from before the trail began.
    pub const UNKNOWN: Self = Self(0);
    pub const BOTTOM: Self = Self(1);
}

/// What is known of a value as a whole, or else of some part of it.
#[derive(Clone, Copy, Default)]
pub struct History {
    pub from: Parties,
    pub told: Parties,
    /// Its owners by type, where it was made.
    pub owners: Parties,
    pub is_computed: bool,
    pub is_drawn: bool,
    /// It may have travelled without that being recorded.
    pub is_uncertain: bool,
}

#[derive(Default)]
struct Entry {
    history: History,
    /// By position: those that it was built from, or that have been taken out of it so far.
    parts: Vec<(u32, Tag)>,
    /// The lists or strings that it was joined from, whose positions in it are not followed.
    joined: Vec<Tag>,
    /// For a closure, the tags of the variables that it holds.
    captured: Env,
}

pub struct Ledger {
    entries: Vec<Entry>,
    /// Something was not recorded, so no value can be said to have stayed here.
    pub is_partial: bool,
}

/// Tags given out for one party, and parts searched for one value.
const ENTRIES: usize = 200_000;
const PARTS_SEARCHED: usize = 2_000;

impl Ledger {
    pub fn new(is_partial: bool) -> Self {
        let unknown =
            Entry { history: History { is_uncertain: true, ..History::default() }, ..Entry::default() };
        Self { entries: vec![unknown, Entry::default()], is_partial }
    }

    pub fn made(&mut self, owners: Parties) -> Tag {
        self.built(owners, [])
    }

    pub fn built(&mut self, owners: Parties, parts: impl IntoIterator<Item = Tag>) -> Tag {
        let history = History { owners, ..History::default() };
        self.add(Entry { history, parts: (0..).zip(parts).collect(), ..Entry::default() })
    }

    pub fn computed(&mut self, owners: Parties, joined: Vec<Tag>) -> Tag {
        let history = History { owners, is_computed: true, ..History::default() };
        self.add(Entry { history, joined, ..Entry::default() })
    }

    pub fn received(&mut self, owners: Parties, sender: Party) -> Tag {
        self.add(Entry {
            history: History { owners, from: sender.into(), ..History::default() },
            ..Entry::default()
        })
    }

    pub fn drawn(&mut self) -> Tag {
        self.add(Entry { history: History { is_drawn: true, ..History::default() }, ..Entry::default() })
    }

    pub fn closure(&mut self, owners: Parties, captured: Env) -> Tag {
        self.add(Entry { history: History { owners, ..History::default() }, captured, ..Entry::default() })
    }

    pub fn captured(&self, closure: Tag) -> Env {
        self.entry(closure).captured.clone()
    }

    /// A part has been wherever its whole has.
    pub fn part(&mut self, whole: Tag, position: u32) -> Tag {
        if matches!(whole, Tag::UNKNOWN | Tag::BOTTOM) {
            return whole;
        }
        let entry = self.entry(whole);
        let in_order = entry.parts.get(position as usize).into_iter();
        if let Some(&(_, part)) = in_order.chain(&entry.parts).find(|&&(known, _)| known == position) {
            return part;
        }
        let (mut history, joined) = (entry.history, entry.joined.clone());
        if !joined.is_empty() {
            history.is_uncertain = true;
            self.spread(joined, |history| !std::mem::replace(&mut history.is_uncertain, true));
        }
        let part = self.add(Entry { history, ..Entry::default() });
        self.entries[whole.0 as usize].parts.push((position, part));
        part
    }

    pub fn tell(&mut self, sent: Tag, recipients: Parties) {
        self.spread(vec![sent], |history| {
            let is_news = !history.told.includes(recipients);
            history.told |= recipients;
            is_news
        });
    }

    /// The history of a value as a whole, and that of all its parts together.
    pub fn history(&self, tag: Tag) -> (History, History) {
        let mut parts = History { is_uncertain: self.is_partial, ..History::default() };
        let mut unseen: Vec<_> = self.inside(tag).collect();
        for _ in 0..PARTS_SEARCHED {
            let Some(part) = unseen.pop() else { break };
            let history = self.entry(part).history;
            parts.from |= history.from;
            parts.told |= history.told;
            parts.owners |= history.owners;
            parts.is_computed |= history.is_computed;
            parts.is_uncertain |= history.is_uncertain;
            unseen.extend(self.inside(part));
        }
        parts.is_uncertain |= !unseen.is_empty();
        (self.entry(tag).history, parts)
    }

    /// Changes the history of some values and of all that is in them, as far as that changes anything.
    fn spread(&mut self, mut tags: Vec<Tag>, change: impl Fn(&mut History) -> bool) {
        while let Some(tag) = tags.pop() {
            if !matches!(tag, Tag::UNKNOWN | Tag::BOTTOM) && change(&mut self.entries[tag.0 as usize].history)
            {
                tags.extend(self.inside(tag));
            }
        }
    }

    fn inside(&self, tag: Tag) -> impl Iterator<Item = Tag> {
        let Entry { parts, joined, .. } = self.entry(tag);
        parts.iter().map(|&(_, part)| part).chain(joined.iter().copied())
    }

    fn entry(&self, tag: Tag) -> &Entry {
        &self.entries[tag.0 as usize]
    }

    fn add(&mut self, entry: Entry) -> Tag {
        if self.entries.len() == ENTRIES {
            self.is_partial = true;
            return Tag::UNKNOWN;
        }
        self.entries.push(entry);
        Tag(self.entries.len() as u32 - 1)
    }
}
