//! A checked program: its terms, and what the checker learnt about each.

use std::ops::Range;
use std::rc::Rc;

use super::{BinderId, Code, InstanceId, NodeId};
use crate::parties::{Group, Parties, Party, PartyNames};
use crate::text::{Source, Span};
use crate::typed::{self, ExprId};
use crate::types::{DataId, DataView, TypeId, Types};
use crate::value::Value;

pub struct Choreography {
    pub source: Rc<Source>,
    pub names: PartyNames,
    /// The top-level Θ.
    pub parties: Parties,
    pub groups: Vec<Group>,
    /// The program as it was written, which shares `types`.
    pub typed: typed::Program,
    pub code: Code,
    /// The nodes of the main expression.
    pub main_nodes: Range<u32>,
    pub infos: Vec<Info>,
    pub binders: Vec<Binder>,
    pub instances: Vec<Instance>,
    pub inputs: Vec<Input>,
    pub types: Types,
}

#[derive(Clone, Copy)]
pub struct Info {
    /// Inside the prelude, that of the program's call.
    pub span: Span,
    /// The typed expression that it was lowered from; for a written `let`, the one that it binds.
    pub written: ExprId,
    pub ty: TypeId,
    /// Θ.
    pub present: Parties,
    /// The term's own annotation: the `[p]` of `()@[p]`, `fst[p]` or `case[p]`.
    pub parties: Parties,
}

pub struct Binder {
    /// With its members, for a part of a family: `pay[worker2]`.
    pub name: Option<Rc<str>>,
    /// Its pattern, or the expression that a temporary holds.
    pub span: Span,
    pub ty: TypeId,
    pub origin: Origin,
    /// Its `let` gives a type, which a keyword or an open sum may depend on.
    pub is_annotated: bool,
    /// A pattern was written here, and the `let`s that follow take the value apart.
    pub is_unpacked: bool,
}

/// Why a variable exists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Written,
    /// Holds an expression written where the core wants a value.
    Temporary,
    /// The masking identity of `M@[p]`.
    Narrowing,
    /// One part of a pattern or a family.
    Part,
    /// Belongs to the prelude.
    Prelude,
}

pub struct Instance {
    pub name: Rc<str>,
    /// Its name where it is declared; for one of the prelude's, where it is used.
    pub span: Span,
    pub arguments: Vec<Parties>,
    /// Its place in `typed.definitions`.
    pub typed: usize,
    /// Where a local definition runs.
    pub owners: Option<Parties>,
    pub is_prelude: bool,
    pub nodes: Range<u32>,
}

/// An input, or one part of a family of them.
pub struct Input {
    /// `pay`, or `pay[worker2]`
    pub name: String,
    /// Its place in `typed.inputs`.
    pub declaration: usize,
    /// Whose part it is, outermost family first.
    pub members: Vec<Party>,
    pub data: DataId,
    pub owners: Parties,
    pub declared: Value,
    pub range: Option<InputRange>,
}

#[derive(Clone)]
pub enum InputRange {
    /// Both ends included.
    Between(i64, i64),
    /// Without repeats.
    Among(Rc<[Value]>),
}

impl Input {
    /// How many values it may take, if its range or its type is finite. Saturates.
    pub fn count(&self, types: &Types) -> Option<u64> {
        match &self.range {
            Some(InputRange::Between(low, high)) => Some(high.abs_diff(*low).saturating_add(1)),
            Some(InputRange::Among(values)) => Some(values.len() as u64),
            None => DataView::new(types, self.data).count(),
        }
    }

    /// The value at an index below `count`.
    pub fn nth(&self, types: &Types, index: u64) -> Value {
        match &self.range {
            Some(InputRange::Between(low, _)) => Value::Int(low.saturating_add_unsigned(index)),
            Some(InputRange::Among(values)) => values[index as usize].clone(),
            None => DataView::new(types, self.data).nth(index),
        }
    }
}

impl InputRange {
    pub fn contains(&self, value: &Value) -> bool {
        match self {
            Self::Between(low, high) => matches!(value, Value::Int(number) if (low..=high).contains(&number)),
            Self::Among(values) => values.contains(value),
        }
    }
}

impl Choreography {
    pub fn info(&self, node: NodeId) -> &Info {
        &self.infos[node.0 as usize]
    }

    pub fn binder(&self, binder: BinderId) -> &Binder {
        &self.binders[binder.0 as usize]
    }

    pub fn instance(&self, instance: InstanceId) -> &Instance {
        &self.instances[instance.0 as usize]
    }

    pub fn binder_name(&self, binder: BinderId) -> Option<&str> {
        self.binder(binder).name.as_deref()
    }

    /// Those who take the step at a term. An application has no annotation of its own, so they are its function's.
    pub fn acting(&self, node: NodeId) -> Parties {
        match self.code[node] {
            super::Term::Apply { function, .. } => self.types.holders(self.info(function).ty),
            _ => self.info(node).parties,
        }
    }

    pub fn main_type(&self) -> TypeId {
        self.info(self.code.main).ty
    }

    pub fn type_text(&self, ty: TypeId) -> String {
        self.types.text(ty, &self.names)
    }

    pub fn declared_inputs(&self) -> Vec<Value> {
        self.inputs.iter().map(|input| input.declared.clone()).collect()
    }
}
