//! A term as it will be shown, in either language.

use super::Style;
use crate::operators::{BinaryOp, UnaryOp};
use crate::parties::Parties;
use crate::syntax::tree::CaseForm;
use crate::term::NodeId;
use crate::value::Structure;

pub struct Shown {
    pub form: Form,
    /// The term of the choreography that it came from.
    pub origin: Option<NodeId>,
    /// It is the next redex.
    pub lit: bool,
    /// Whatever it does on the way, it comes to ⊥.
    pub is_void: bool,
}

pub enum Form {
    Bottom,
    /// Left out to save room.
    Elided,
    Literal(String, Style),
    /// A variable or definition, with any party arguments.
    Name(String, Vec<Parties>),
    /// `com[s][r]`, `send*[r]`, `lookup[1]`
    Keyword(String, Vec<Parties>),
    /// `recv[s]`, standing for its whole application.
    Receive(Parties),
    At(Box<Shown>, Parties),
    Build(Structure, Vec<Shown>),
    Lambda {
        param: String,
        body: Box<Shown>,
    },
    /// `M N`, or `f(x)` as a call
    Apply {
        parts: Box<[Shown; 2]>,
        is_call: bool,
    },
    Block(Vec<Binding>, Box<Shown>),
    Case {
        form: CaseForm,
        parties: Option<Parties>,
        guard: Box<Shown>,
        arms: Vec<(String, Shown)>,
    },
    Unary(UnaryOp, Box<Shown>),
    Binary(BinaryOp, Box<[Shown; 2]>),
}

pub struct Binding {
    /// With its annotation, if one is shown.
    pub pattern: String,
    pub bound: Shown,
    pub origin: Option<NodeId>,
    pub lit: bool,
}

/// `def name[p](x) = body;`, or `def name[p] = function;` with no parameters shown.
pub struct Definition {
    pub name: Shown,
    pub parameters: Option<String>,
    pub body: Shown,
}

impl From<Form> for Shown {
    fn from(form: Form) -> Self {
        Self { is_void: matches!(form, Form::Bottom), form, origin: None, lit: false }
    }
}

impl Shown {
    pub fn is_bottom(&self) -> bool {
        matches!(self.form, Form::Bottom)
    }

    /// Whether it can take no step.
    pub fn is_value(&self) -> bool {
        match &self.form {
            Form::Bottom | Form::Literal(..) | Form::Name(..) | Form::Keyword(..) | Form::Lambda { .. } => {
                true
            }
            Form::At(inner, _) => inner.is_value(),
            Form::Build(_, parts) => parts.iter().all(Self::is_value),
            _ => false,
        }
    }

    pub fn at(self, owners: Option<Parties>) -> Self {
        match owners {
            Some(owners) => Form::At(Box::new(self), owners).into(),
            None => self,
        }
    }
}
