//! What a party knows, and who else it knows to know it.

use rustc_hash::FxHashSet;

use super::analysis::indices;
use super::protocol::{Fact, Standing};
use super::terms::owners_of_all;
use super::trail::{Held, Record, Tag};
use crate::network::Network;
use crate::parties::{Parties, Party};
use crate::print::{Guide, readable};
use crate::term::Choreography;

/// How far back variables are looked for, since a loop binds the same few names again and again.
const VARIABLES_SEARCHED: usize = 2_000;

pub struct Known<'a> {
    pub name: Option<&'a str>,
    held: Held,
    guide: Guide,
    /// By the type under which it is held.
    owners: Parties,
    is_input: bool,
}

/// Inputs, then the rest in the order learnt: up to `most` each of inputs, variables, and values received or drawn that
/// no variable holds. Also whether some were left out.
pub fn known<'a>(network: &'a Network, party: Party, record: &Record, most: usize) -> (Vec<Known<'a>>, bool) {
    let program = &*network.projected.program;
    let inputs = program.inputs.iter().zip(&*network.inputs).zip(0..);
    let mut inputs =
        inputs.filter(|((input, _), _)| input.owners.contains(party)).map(|((input, value), index)| {
            // An input that has not been read has been nowhere.
            let tag = record.inputs.get(&index).copied().unwrap_or(Tag::BOTTOM);
            Known {
                name: Some(&input.name),
                held: Held { value: value.clone(), tag, step: 0 },
                guide: Guide::Data(input.data),
                owners: input.owners,
                is_input: true,
            }
        });
    let (mut learnt, has_more_variables) = variables(program, record, most);
    let named: FxHashSet<_> = learnt.iter().map(|known| known.held.tag).collect();
    let unnamed = record
        .obtained
        .iter()
        .rev()
        .filter(|(_, held)| held.tag == Tag::UNKNOWN || !named.contains(&held.tag));
    let mut unnamed = unnamed.map(|(com, held)| {
        let ty = program.info(*com).ty;
        let (guide, owners) = (Guide::of(&program.types, ty), program.types.holders(ty));
        Known { name: None, held: held.clone(), guide, owners, is_input: false }
    });
    learnt.extend(unnamed.by_ref().take(most));
    learnt.reverse();
    learnt.sort_by_key(|known| known.held.step);

    let all = inputs.by_ref().take(most).chain(learnt).collect();
    (all, has_more_variables || !record.is_whole || inputs.next().is_some() || unnamed.next().is_some())
}

/// The latest value of each name in the unfinished calls, innermost first.
fn variables<'a>(program: &'a Choreography, record: &Record, most: usize) -> (Vec<Known<'a>>, bool) {
    let calls =
        record.unfinished[1..].iter().rev().flat_map(|&index| record.calls[index].variables.iter().rev());
    let main = record.calls[0].variables.iter().rev();
    let mut names = FxHashSet::default();
    let bound = calls.take(VARIABLES_SEARCHED).chain(main.take(VARIABLES_SEARCHED));
    let mut visible =
        bound.filter(|(binder, _)| names.insert(program.binder_name(*binder))).map(|(binder, held)| {
            let ty = program.binder(*binder).ty;
            let (guide, owners) = (Guide::of(&program.types, ty), owners_of_all(&program.types, ty));
            Known { name: program.binder_name(*binder), held: held.clone(), guide, owners, is_input: false }
        });
    (visible.by_ref().take(most).collect(), visible.next().is_some())
}

impl Known<'_> {
    pub fn text(&self, program: &Choreography, limit: usize) -> String {
        readable(&self.held.value, &program.types, self.guide, limit)
    }

    /// `fresh_from` is the first of the party's steps that counts as the last.
    pub fn fact(&self, value: String, party: Party, record: &Record, fresh_from: u64) -> Fact {
        let (whole, parts) = record.ledger.history(self.held.tag);
        let shared_with = (self.owners | whole.owners) - party;
        let elsewhere =
            shared_with | whole.from | whole.told | parts.from | parts.told | (parts.owners - party);
        let standing = if !elsewhere.is_empty() || whole.is_uncertain || parts.is_uncertain {
            Standing::Other
        } else if whole.is_computed || parts.is_computed {
            Standing::Computed
        } else {
            Standing::Private
        };
        Fact {
            name: self.name.map(str::to_owned),
            value,
            shared_with: indices(shared_with),
            from: whole.from.first().map(|sender| sender.0),
            told: indices(whole.told),
            parts_from: indices(parts.from - whole.from),
            parts_told: indices(parts.told - whole.told),
            standing,
            is_input: self.is_input,
            is_drawn: whole.is_drawn,
            fresh: self.held.step >= fresh_from,
        }
    }
}
