//! Where an expression is, and the premise `p⁺ ⊆ Θ`: who is present, and who acts there without being.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Checker;
use crate::diagnostic::Edits;
use crate::parties::{Parties, Party};
use crate::resolve::{File, Meaning, PartyScope, Resolved};
use crate::syntax::tree::{Name, PartyList};
use crate::text::Span;
use crate::typed::{EVERYWHERE, VariableId};
use crate::types::{DataId, TypeId};

#[derive(Default)]
pub struct Scope<'a> {
    pub file: File,
    /// By its place in the plan; `None` outside definitions.
    pub instance: Option<usize>,
    pub parties: PartyScope<'a>,
    pub type_variables: Vec<(Rc<str>, DataId)>,
    /// Θ, and the functions and cases that narrowed it.
    pub theta: Parties,
    enclaves: Vec<Enclave>,
    /// In a local definition or an input's default.
    pub is_local: bool,
    /// A written type may leave out its owners, which are then Θ.
    pub implies_owners: bool,
    /// In a default: the owners of the input, which its literals may repeat.
    pub input_owners: Option<Parties>,
    pub needs: Needs,
    pub tail: Tail,
}

/// What the expressions checked so far depend on, or do.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    /// The first mention of something that is at particular parties.
    pub located: Option<Span>,
    pub oldest_variable: Option<VariableId>,
    /// All who were required to do or have something.
    pub parties: Parties,
    /// The first thing done, outside any arm or function, that one might want not to be.
    pub effect: Option<(Span, &'static str)>,
}

/// Lets a case that ends the last arm of another say that it has taken arms meant for that one.
#[derive(Default)]
pub struct Tail {
    pub case: Option<Span>,
    /// The parentheses that would give them back, and whether that is reported as an error already.
    pub parentheses: Option<(Edits, bool)>,
}

/// By the function or case intruded upon: its instance, its span, and the members of the `for`s around it.
pub type Intrusions = FxHashMap<(Option<usize>, Span, Vec<Party>), Intrusion>;

#[derive(Clone, Copy)]
pub struct Intrusion {
    pub parties: Parties,
    /// Those of the first act, with its place.
    pub first: Parties,
    pub span: Span,
    pub act: Act,
}

/// What needs a party to be present.
#[derive(Clone, Copy)]
pub enum Act {
    Communicates(Party),
    Holds,
    /// A definition, by its place among those declared.
    Calls(usize),
    Owns,
    Participates,
    Computes,
    Branches,
    Annotated,
}

struct Enclave {
    span: Span,
    outside: Parties,
    inside: Parties,
    intrusion: Option<Intrusion>,
    effect_outside: Option<(Span, &'static str)>,
}

impl Scope<'_> {
    pub fn top(resolved: &Resolved) -> Self {
        Self { theta: resolved.parties, ..Self::default() }
    }

    pub fn local(file: File) -> Self {
        Self { file, theta: EVERYWHERE, is_local: true, implies_owners: true, ..Self::default() }
    }

    pub fn is_prelude(&self) -> bool {
        self.file == File::Prelude
    }
}

impl Needs {
    fn and(self, later: Self) -> Self {
        Self {
            located: self.located.or(later.located),
            oldest_variable: self.oldest_variable.into_iter().chain(later.oldest_variable).min(),
            parties: self.parties | later.parties,
            effect: self.effect.or(later.effect),
        }
    }
}

impl Checker<'_> {
    pub(super) fn meaning(&self, name: &Name) -> Meaning {
        self.resolved.meaning(self.scope.file, name)
    }

    /// The parties of a list that says where something is.
    pub(super) fn parties(&mut self, list: &PartyList) -> Parties {
        self.scope.needs.located.get_or_insert(list.span);
        self.scope.parties.list(self.resolved, list)
    }

    /// As `parties`, where there must be someone. `role` completes "nobody is left to …".
    pub(super) fn someone(&mut self, list: &PartyList, role: &str) -> Option<Parties> {
        let parties = self.parties(list);
        if parties.is_empty() {
            self.empty_set(list.span, role);
        }
        Some(parties).filter(|parties| !parties.is_empty())
    }

    /// Checks something, and says what that alone needs.
    pub(super) fn watching<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> (T, Needs) {
        let earlier = std::mem::take(&mut self.scope.needs);
        let checked = check(self);
        let needs = self.scope.needs;
        self.scope.needs = earlier.and(needs);
        (checked, needs)
    }

    /// Narrows Θ to `parties`, and to any who are let in here.
    pub(super) fn enter(&mut self, span: Span, parties: Parties) {
        let admitted =
            (!self.admitted.is_empty()).then(|| self.admitted.get(&self.enclave_key(span))).flatten();
        let intrusion = admitted.map(|&all| Intrusion { parties: all.parties - parties, ..all });
        let intrusion = intrusion.filter(|intrusion| !intrusion.parties.is_empty());
        let inside = intrusion.map_or(parties, |intrusion| parties | intrusion.parties);
        let outside = std::mem::replace(&mut self.scope.theta, inside);
        let effect_outside = self.scope.needs.effect;
        self.scope.enclaves.push(Enclave { span, outside, inside, intrusion, effect_outside });
    }

    pub(super) fn leave(&mut self) -> Option<Intrusion> {
        let enclave = self.scope.enclaves.pop()?;
        (self.scope.theta, self.scope.needs.effect) = (enclave.outside, enclave.effect_outside);
        let intrusion = enclave.intrusion?;
        self.faults.intrusions.insert(self.enclave_key(enclave.span), intrusion);
        Some(intrusion)
    }

    /// Notes each absent party against every function and case that leaves it out.
    pub(super) fn require(&mut self, parties: Parties, span: Span, act: Act) {
        if !matches!(act, Act::Participates | Act::Annotated) {
            self.scope.needs.parties |= parties;
        }
        let mut absent = parties;
        for enclave in self.scope.enclaves.iter_mut().rev() {
            absent = absent - enclave.inside;
            if absent.is_empty() {
                return;
            }
            let first = Intrusion { parties: absent, first: absent, span, act };
            enclave.intrusion.get_or_insert(first).parties |= absent;
        }
    }

    /// TVar: a name's type, masked by Θ.
    pub(super) fn seen_here(&mut self, ty: TypeId, span: Span, act: Act) -> TypeId {
        self.solver.mask(ty, self.scope.theta).unwrap_or_else(|absent| {
            self.require(absent, span, act);
            self.solver.mask(ty, self.scope.theta | absent).unwrap_or(ty)
        })
    }

    fn enclave_key(&self, span: Span) -> (Option<usize>, Span, Vec<Party>) {
        (self.scope.instance, span, self.scope.parties.members.iter().map(|member| member.party).collect())
    }
}
