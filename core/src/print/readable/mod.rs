//! A party's program as a person would write it: a projection of the typed tree, where `project` is the core's.
//!
//! - What a party never has is left out of its tuples, families, patterns and calls, going by the types (`kept`).
//! - Parties are named as the source names them (`written`). So the turns of a `for` (`loops`), the instances of a
//!   definition (`definitions`) and the members of a group mostly come out equal, and what is equal is shown once.
//!   Nothing is assumed equal: each is projected, and compared.

mod calls;
mod cases;
mod definitions;
mod expressions;
mod kept;
mod loops;
mod written;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use written::Written;

use super::sets::Set;
use super::shown::{Definition, Form, Role, Shown, Spot};
use super::{Lines, View, layout};
use crate::parties::{Parties, Party};
use crate::term::Choreography;
use crate::text::Span;
use crate::typed::{ExprId, VariableId};
use crate::types::TypeId;

/// Projects one choreography, to any of its parties.
pub struct Projections {
    program: Rc<Choreography>,
    written: Written,
}

/// What a party's program calls that party.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    Own,
    /// `self`, so that other members of its group may have the same program.
    Generic,
}

pub struct Projection {
    definitions: Vec<Definition>,
    main: Shown,
    stand_ins: FxHashMap<(ExprId, Role), (ExprId, Role)>,
    versions: FxHashMap<usize, usize>,
}

impl Projections {
    pub fn new(program: Rc<Choreography>) -> Self {
        Self { written: Written::new(program.clone()), program }
    }

    pub fn of(&self, party: Party, naming: Naming) -> Projection {
        let mut projector = Projector::new(self, party, naming, true);
        let projection = projector.program();
        if projector.has_dropped_too_much() {
            return Projector::new(self, party, naming, false).program();
        }
        projection
    }

    /// The parties, in sets that have one program between them. A set of several is of one group's members, and
    /// `Naming::Generic` gives their program for any of them.
    pub fn sharing(&self) -> Vec<Parties> {
        let mut sets: Vec<(Parties, Option<Projection>)> = Vec::new();
        for party in self.program.parties.iter() {
            let group = self.group_of(party);
            let generic = (group.len() > 1).then(|| self.of(party, Naming::Generic));
            match sets.iter_mut().find(|(set, theirs)| set.meets(group) && *theirs == generic) {
                Some((set, _)) => *set |= party,
                None => sets.push((party.into(), generic)),
            }
        }
        sets.into_iter().map(|(set, _)| set).collect()
    }

    fn group_of(&self, party: Party) -> Parties {
        let mut groups = self.program.groups.iter().map(|group| group.members);
        groups.find(|members| members.contains(party)).unwrap_or_default()
    }
}

impl Projection {
    pub fn main(&self, program: &Choreography, view: View) -> Lines {
        layout::term(&self.main, &program.names, view, false)
    }

    pub fn definitions(&self, program: &Choreography, view: View) -> Lines {
        layout::definitions(&self.definitions, &program.names, view, false)
    }

    /// What is shown for a piece of the typed tree: itself, an equal piece, or the part that is left of it.
    pub fn shown_for(&self, piece: (ExprId, Role)) -> (ExprId, Role) {
        std::iter::successors(Some(piece), |piece| self.stand_ins.get(piece).copied()).last().unwrap_or(piece)
    }

    /// For one of `typed.definitions`, a number that it shares with those that are shown as one with it.
    pub fn version_of(&self, definition: usize) -> Option<usize> {
        self.versions.get(&definition).copied()
    }
}

impl PartialEq for Projection {
    fn eq(&self, other: &Self) -> bool {
        let same = |(this, that): (&Definition, &Definition)| {
            this.name == that.name && this.parameters == that.parameters && this.body == that.body
        };
        self.main == other.main
            && self.definitions.len() == other.definitions.len()
            && self.definitions.iter().zip(&other.definitions).all(same)
    }
}

struct Projector<'a> {
    program: &'a Choreography,
    written: &'a Written,
    party: Party,
    /// The party as its program names it, and its group.
    myself: Set,
    group: Parties,
    kept: Kept,
    /// Inside a local definition, or a function that runs wherever one does. The party then has everything.
    is_everywhere: bool,
    /// The brackets and `for` members around the expression, outermost first.
    scope: Vec<(Rc<str>, Parties)>,
    /// The variables that a shown pattern binds. Any other is ⊥.
    bound: FxHashSet<VariableId>,
    /// The definitions that have been named, and those of them that are yet to be projected.
    named: FxHashSet<usize>,
    waiting: Vec<usize>,
    /// The names made up for operands that must be worked out before a statement.
    made_up: FxHashMap<(Span, usize), String>,
    stand_ins: FxHashMap<(ExprId, Role), (ExprId, Role)>,
}

#[derive(Default)]
struct Kept {
    /// Whether anything is left out of values.
    drops: bool,
    holders: FxHashMap<TypeId, Parties>,
    alike: FxHashSet<[TypeId; 2]>,
    /// A value was passed between types that keep different parts of it.
    has_mismatch: bool,
    /// The party has half of some pair that it does not own.
    has_torn_pair: bool,
}

impl<'a> Projector<'a> {
    fn new(all: &'a Projections, party: Party, naming: Naming, drops: bool) -> Self {
        Self {
            program: &all.program,
            written: &all.written,
            party,
            myself: match naming {
                Naming::Own => party.into(),
                Naming::Generic => Set::Myself(all.written.word_for_self()),
            },
            group: all.group_of(party),
            kept: Kept { drops, ..Kept::default() },
            is_everywhere: false,
            scope: Vec::new(),
            bound: FxHashSet::default(),
            named: FxHashSet::default(),
            waiting: Vec::new(),
            made_up: FxHashMap::default(),
            stand_ins: FxHashMap::default(),
        }
    }

    fn program(&mut self) -> Projection {
        let main = self.expr(&self.program.typed.main, true);
        let (definitions, versions) = self.definitions();
        Projection { definitions, main, stand_ins: std::mem::take(&mut self.stand_ins), versions }
    }

    fn is_among(&self, parties: Parties) -> bool {
        self.is_everywhere || parties.contains(self.party)
    }

    fn is_generic(&self) -> bool {
        matches!(self.myself, Set::Myself(_))
    }

    /// Notes that one term is shown for another that is equal to it.
    fn merge(&mut self, shown: &mut Shown, mut hidden: Shown) {
        fn collect(shown: &mut Shown, spots: &mut Vec<Option<(ExprId, Role)>>) {
            let lets = if let Form::Block(bindings, _) = &shown.form { &bindings[..] } else { &[] };
            let is_case = matches!(shown.form, Form::Case { .. });
            let opening = shown.spot.filter(|_| is_case).map(|spot| Spot { role: Role::Opening, ..spot });
            let own = [shown.spot, opening].into_iter().chain(lets.iter().map(|binding| binding.spot));
            spots.extend(own.map(|spot| spot.map(|spot| (spot.expr, spot.role))));
            shown.for_each_part(|part| collect(part, spots));
        }
        let (mut these, mut those) = (Vec::new(), Vec::new());
        collect(shown, &mut these);
        collect(&mut hidden, &mut those);
        self.stand_ins.extend(those.into_iter().zip(these).filter_map(|(that, this)| that.zip(this)));
    }
}
