//! Fixes that name parties, spelt as the user would spell them there.
//!
//! A fault in a definition or a `for` arises with different parties each time, and one edit must mend them all. So a
//! fix is first *proposed*, with sets of parties where names will go. It is offered only if the names in scope can
//! give the right set every time.

use super::Checker;
use crate::diagnostic::{Edits, Remedy, shorten};
use crate::parties::Parties;
use crate::syntax::tree::{PartyExpr, PartyKind, PartyList};
use crate::text::Span;

#[derive(Clone)]
pub enum Piece {
    Text(String),
    /// Names, with commas between them, for all of `at_least` and nobody outside `at_most`.
    Cover {
        at_least: Parties,
        at_most: Parties,
    },
    /// The name of any one of these.
    OneOf(Parties),
}

#[derive(Clone)]
pub struct Proposal {
    pub title: String,
    pub edits: Vec<(Span, Vec<Piece>)>,
    /// Words for the help, which goes on to show this text as mended.
    pub advice: Option<(String, Span)>,
}

/// One time that a fault arose.
#[derive(Default)]
pub struct Sample {
    pub proposals: Vec<Proposal>,
    /// The same words each time, best first.
    pub vocabulary: Vec<Word>,
}

pub struct Word {
    text: String,
    parties: Parties,
    /// It could stand for several parties at another size, so it cannot be a sender.
    is_set: bool,
}

macro_rules! pieces {
    ($($piece:expr),*) => { vec![$($crate::infer::fixes::Piece::from($piece)),*] };
}
pub(super) use pieces;

impl From<&str> for Piece {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<Parties> for Piece {
    fn from(parties: Parties) -> Self {
        Self::Cover { at_least: parties, at_most: parties }
    }
}

impl Proposal {
    pub fn new(title: impl Into<String>, edits: Vec<(Span, Vec<Piece>)>) -> Self {
        Self { title: title.into(), edits, advice: None }
    }

    pub fn advising(self, words: impl Into<String>, shown: Span) -> Self {
        Self { advice: Some((words.into(), shown)), ..self }
    }

    fn is_like(&self, other: &Self) -> bool {
        let outline = |proposal: &Self| {
            proposal.edits.iter().map(|(span, pieces)| (*span, pieces.len())).collect::<Vec<_>>()
        };
        outline(self) == outline(other)
    }
}

impl Checker<'_> {
    /// A written list with more parties in it, as an edit.
    pub(super) fn extended(&self, list: &PartyList, wanted: Parties) -> (Span, Vec<Piece>) {
        let written = self.scope.parties.list(self.resolved, list);
        let more = Piece::Cover { at_least: wanted - written, at_most: wanted | written };
        (list.span, pieces!["[", self.items_before(list).as_str(), more, "]"])
    }

    /// The text of a list's items, ready for more to follow.
    pub(super) fn items_before(&self, list: &PartyList) -> String {
        list.items.iter().flat_map(|item| [item.span.of(self.text), ", "]).collect()
    }

    /// Every simple way to name parties here that brings no new party into a definition.
    pub(super) fn vocabulary(&self) -> Vec<Word> {
        let (resolved, scope) = (self.resolved, &self.scope.parties);
        let definition =
            self.scope.instance.map(|at| &resolved.definitions[resolved.plan.instances[at].definition]);
        let word = |text: &str, parties, is_set| Word { text: text.to_owned(), parties, is_set };
        let brackets = definition.into_iter().flat_map(|definition| &definition.syntax.brackets);
        let named = definition.map_or(resolved.parties, |definition| definition.named);
        let grouped: Parties = resolved.groups.iter().map(|group| group.members).collect();
        let groups = resolved.groups.iter().filter(|group| named.includes(group.members));
        let simple = (scope
            .members
            .iter()
            .rev()
            .map(|member| word(&member.name.text, member.party.into(), false)))
        .chain(brackets.zip(&scope.arguments).map(|(name, &parties)| word(&name.text, parties, false)))
        .chain(groups.map(|group| word(&group.name, group.members, true)))
        .chain((named - grouped).iter().map(|party| word(resolved.names.name(party), party.into(), false)));

        let mut words: Vec<Word> = Vec::new();
        for candidate in simple {
            // An inner name hides an outer one.
            if words.iter().all(|inner| inner.text != candidate.text) {
                words.push(candidate);
            }
        }
        let firsts: Vec<_> = (words.iter().skip(scope.members.len()))
            .map(|set| word(&format!("first {}", set.text), set.parties.first().into_iter().collect(), false))
            .collect();
        for member in scope.members.iter().rev() {
            let name = &member.name.text;
            for (text, is_next) in [("next", true), ("previous", false)] {
                if resolved.neighbours.contains(&(member.name.id, is_next)) {
                    let neighbour = member.neighbour(member.party, is_next).into_iter().collect();
                    words.push(word(&format!("{text} {name}"), neighbour, false));
                }
            }
            if let [PartyExpr { kind: PartyKind::Name(ring), .. }] = member.list.items.as_slice() {
                words.push(word(&format!("{} - {name}", ring.text), member.ring - member.party, true));
            }
        }
        let members =
            (named & grouped).iter().map(|party| word(resolved.names.name(party), party.into(), false));
        words.into_iter().chain(firsts).chain(members).collect()
    }
}

/// The first sample's proposals, as far as they can be spelt to suit every sample that proposes the like.
///
/// Two names can be one party wherever the fault arises, and differ where it does not. So a proposal may be spelt twice
/// under one title, with opposite tastes in names, and the one that is found to work better is kept.
pub fn spell(samples: &[&Sample], text: &str) -> Vec<Remedy> {
    let remedy = |proposal: &Proposal, prefers_outer: bool| {
        let alike = |sample: &&'_ Sample| sample.proposals.iter().position(|other| other.is_like(proposal));
        let alike: Vec<_> =
            samples.iter().filter_map(|sample| Some((*sample, &sample.proposals[alike(sample)?]))).collect();
        let mut edits = Edits::new();
        for (edit, (span, pieces)) in proposal.edits.iter().enumerate() {
            let each = |piece: usize| {
                let times = alike
                    .iter()
                    .map(|(sample, other)| (sample.vocabulary.as_slice(), &other.edits[edit].1[piece]));
                spell_piece(&times.collect::<Vec<_>>(), prefers_outer)
            };
            edits.push((*span, (0..pieces.len()).map(each).collect::<Option<String>>()?));
        }
        edits.sort_by_key(|(span, _)| *span);
        let advice = proposal
            .advice
            .as_ref()
            .map(|(words, shown)| format!("{words}: {}", preview(text, *shown, &edits)));
        Some(Remedy { title: proposal.title.clone(), edits, advice })
    };
    let proposals = samples.first().into_iter().flat_map(|first| &first.proposals);
    let spelt =
        proposals.flat_map(|proposal| [false, true].map(|prefers_outer| remedy(proposal, prefers_outer)));
    let mut remedies: Vec<_> = spelt.flatten().collect();
    remedies.dedup_by(|later, earlier| later.edits == earlier.edits);
    remedies
}

fn spell_piece(times: &[(&[Word], &Piece)], prefers_outer: bool) -> Option<String> {
    let &(words, first) = times.first()?;
    let suits = |index: &usize| {
        times.iter().all(|(words, piece)| match (words.get(*index), piece) {
            (Some(word), Piece::Cover { at_most, .. }) => at_most.includes(word.parties),
            (Some(word), Piece::OneOf(parties)) => {
                !word.is_set && word.parties.len() == 1 && parties.includes(word.parties)
            }
            _ => false,
        })
    };
    let left_over = |chosen: &[usize]| -> usize {
        let each = times.iter().map(|(words, piece)| match piece {
            Piece::Cover { at_least, .. } => {
                (*at_least - chosen.iter().map(|&at| words[at].parties).collect::<Parties>()).len()
            }
            Piece::Text(_) | Piece::OneOf(_) => 0,
        });
        each.sum()
    };
    let mut suitable: Vec<_> = (0..words.len()).filter(suits).collect();
    if prefers_outer {
        suitable.sort_by_key(|&index| (words[index].text.contains(' '), std::cmp::Reverse(index)));
    }
    match first {
        Piece::Text(text) => Some(text.clone()),
        Piece::OneOf(_) => suitable.first().map(|&index| words[index].text.clone()),
        Piece::Cover { .. } => {
            let mut chosen = suitable;
            // The worst words go first, and each goes unless it is needed.
            for place in (0..chosen.len()).rev() {
                let word = chosen.remove(place);
                if left_over(&chosen) > 0 {
                    chosen.insert(place, word);
                }
            }
            let names: Vec<_> = chosen.iter().map(|&index| words[index].text.as_str()).collect();
            (left_over(&chosen) == 0 && !names.is_empty()).then(|| names.join(", "))
        }
    }
}

/// The text of a span once the edits inside it are made.
fn preview(text: &str, span: Span, edits: &Edits) -> String {
    let (mut shown, mut copied) = (String::new(), span.before());
    for (edited, replacement) in edits.iter().filter(|(edited, _)| span.includes(*edited)) {
        shown += copied.to(edited.before()).of(text);
        shown += replacement;
        copied = edited.after();
    }
    shorten(&(shown + copied.to(span).of(text)), 120)
}
