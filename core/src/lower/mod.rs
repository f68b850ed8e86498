//! Takes the sugar away: the typed tree to core terms. It decides nothing, and so has no errors of its own.
//!
//! Links and the JSON count steps, so what a released form lowers to must not change.

mod bindings;
mod branches;
mod data;
mod definitions;
mod expressions;
mod families;
mod retype;

use std::rc::Rc;

pub use definitions::InputTerms;
use families::Spread;
use rustc_hash::FxHashMap;

use crate::limits::{self, Limit};
use crate::parties::{Parties, PartyNames};
use crate::term::{Binder, BinderId, Code, Info, Input, Instance, InstanceId, NodeId, Origin, Term};
use crate::text::Span;
use crate::typed::{self, ExprId};
use crate::types::{Type, TypeId, Types};
use crate::value::Shape;

#[derive(Default)]
pub struct Lowered {
    pub code: Code,
    pub main_nodes: std::ops::Range<u32>,
    pub infos: Vec<Info>,
    pub binders: Vec<Binder>,
    pub instances: Vec<Instance>,
    /// With `()` for each value, until `input_terms` are run.
    pub inputs: Vec<Input>,
    pub input_terms: Vec<InputTerms>,
}

/// # Errors
/// The limit on the program's size, and where it is passed.
pub fn lower(
    program: &typed::Program,
    types: &mut Types,
    names: &PartyNames,
    parties: Parties,
) -> Result<Lowered, (Limit, Span)> {
    let mut lowerer = Lowerer {
        program,
        types,
        names,
        out: Lowered::default(),
        place: Place::default(),
        variables: vec![None; program.variables.len()],
        inputs: Vec::new(),
        made: Made::default(),
        projected: 0,
        too_large_at: None,
    };
    lowerer.program(parties);
    lowerer.too_large_at.map_or(Ok(lowerer.out), |span| Err((Limit::ProgramSize, span)))
}

struct Lowerer<'t> {
    program: &'t typed::Program,
    types: &'t mut Types,
    names: &'t PartyNames,
    out: Lowered,
    place: Place,
    /// Where each variable and input of the typed tree is in the core.
    variables: Vec<Option<Spread>>,
    inputs: Vec<Spread>,
    made: Made,
    /// Terms, each counted once for every party present at it.
    projected: usize,
    too_large_at: Option<Span>,
}

/// Where the terms being made will stand.
#[derive(Clone, Copy, Default)]
struct Place {
    theta: Parties,
    /// In a local definition, the owners of everything.
    everywhere: Option<Parties>,
    /// In the prelude, the program's call: all that a person could be shown.
    call: Option<Span>,
    /// The main expression reaches it.
    is_used: bool,
    written: ExprId,
}

/// What is made once and shared.
#[derive(Default)]
struct Made {
    /// A local definition for some owners; one of the prelude's for each call too.
    locals: FxHashMap<(usize, Parties, Option<Span>, bool), InstanceId>,
    unwritten: Vec<(InstanceId, Place)>,
    types: FxHashMap<(TypeId, Option<Parties>), TypeId>,
    /// The variant that each `case[p -> q]` sends.
    choices: FxHashMap<Span, Rc<Shape>>,
}

impl Lowerer<'_> {
    /// Adds a term whose annotation is Θ, or the owners of the data that it makes. `ty` is a core type.
    fn emit(&mut self, term: Term, span: Span, ty: TypeId) -> NodeId {
        let is_data = matches!(
            term,
            Term::Literal(_) | Term::Input(_) | Term::Build(..) | Term::Unary(..) | Term::Binary(..)
        );
        let parties = match self.types.get(ty) {
            Type::Data(_, owners) if is_data => self.types.owners(*owners),
            _ => self.place.theta,
        };
        self.emit_at(term, span, ty, parties)
    }

    fn emit_at(&mut self, term: Term, span: Span, ty: TypeId, parties: Parties) -> NodeId {
        let Place { theta, call, written, .. } = self.place;
        let span = call.unwrap_or(span);
        self.projected += theta.len().max(4);
        if self.projected > limits::PROJECTED_TERMS {
            self.too_large_at.get_or_insert(span);
        }
        self.out.infos.push(Info { span, written, ty, present: theta, parties });
        self.out.code.push(term)
    }

    fn fresh(&mut self, ty: TypeId, origin: Origin, span: Span) -> BinderId {
        self.out.binders.push(Binder {
            name: None,
            span: self.place.call.unwrap_or(span),
            ty,
            origin: if self.place.call.is_some() { Origin::Prelude } else { origin },
            is_annotated: false,
            is_unpacked: false,
        });
        BinderId(self.out.binders.len() as u32 - 1)
    }

    fn binder(&mut self, binder: BinderId) -> &mut Binder {
        &mut self.out.binders[binder.0 as usize]
    }

    fn type_of(&self, node: NodeId) -> TypeId {
        self.out.infos[node.0 as usize].ty
    }

    /// Parties of the typed tree, as they are here.
    fn at(&self, parties: Parties) -> Parties {
        self.place.everywhere.unwrap_or(parties)
    }

    /// Makes something with a narrower Θ.
    fn within<T>(&mut self, theta: Parties, make: impl FnOnce(&mut Self) -> T) -> T {
        let outside = std::mem::replace(&mut self.place.theta, theta);
        let made = make(self);
        self.place.theta = outside;
        made
    }
}
