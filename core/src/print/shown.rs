//! A term as it will be shown, in either language. Two are equal if they read the same.

use std::rc::Rc;

use super::Style;
use super::sets::Set;
use crate::operators::{BinaryOp, UnaryOp};
use crate::parties::Parties;
use crate::syntax::tree::CaseForm;
use crate::term::NodeId;
use crate::text::Span;
use crate::typed::ExprId;
use crate::value::Structure;

pub struct Shown {
    pub form: Form,
    /// What it came from: a term of the choreography if it was read back, or else a piece of the typed tree.
    pub origin: Option<NodeId>,
    pub spot: Option<Spot>,
    /// It is the next redex.
    pub lit: bool,
    /// Whatever it does on the way, it comes to ⊥.
    pub is_void: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Spot {
    pub expr: ExprId,
    pub role: Role,
    pub span: Span,
}

/// Which piece of an expression a spot is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Whole,
    /// The `let` that binds it.
    Binding,
    /// The name of the definition whose body it is.
    Header,
    /// A case, up to the end of its guard.
    Opening,
    /// One arm of a case, with its pattern or its word.
    Arm(u32),
}

#[derive(PartialEq)]
pub enum Form {
    Bottom,
    /// Left out to save room.
    Elided,
    Literal(String, Style),
    /// A variable or definition, with any party arguments.
    Name(String, Vec<Set>),
    /// A definition with no parameters, which naming it runs.
    Constant(String, Vec<Set>),
    /// `com[s][r]`, `send*[r]`, `lookup[1]`, `size[ws]`
    Keyword(String, Vec<Set>),
    /// `recv[s]`, standing for its whole application.
    Receive(Set),
    At(Box<Shown>, Parties),
    Build(Structure, Vec<Shown>),
    /// `{key = M}` or `{base with key = M}`, in the order that its parts run. A base is the first of them.
    Record {
        fields: Vec<Rc<str>>,
        parts: Vec<Shown>,
    },
    Field(Box<Shown>, Rc<str>),
    /// `xs[w]`
    Part(Box<Shown>, Set),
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
    For(Box<Loop>),
    /// `[w] == [p]`, or `[w] in [p, q]` unless the second is a single party.
    Among {
        sets: Box<[Set; 2]>,
        is_single: bool,
    },
    Unary(UnaryOp, Box<Shown>),
    Binary(BinaryOp, Box<[Shown; 2]>),
}

pub struct Binding {
    /// With its annotation, if one is shown. A statement, `M;`, has none.
    pub pattern: Option<String>,
    pub bound: Shown,
    pub origin: Option<NodeId>,
    pub spot: Option<Spot>,
    pub lit: bool,
}

/// `for w in [ws] with x = A . M`
#[derive(PartialEq)]
pub struct Loop {
    pub member: Rc<str>,
    pub set: Set,
    pub carried: Option<(String, Shown)>,
    pub body: Shown,
}

/// `def name[p](x) = body;`, or `def name[p] = function;` with no parameters shown.
pub struct Definition {
    pub name: Shown,
    pub parameters: Option<String>,
    pub body: Shown,
}

impl From<Form> for Shown {
    fn from(form: Form) -> Self {
        Self { is_void: matches!(form, Form::Bottom), form, origin: None, spot: None, lit: false }
    }
}

impl PartialEq for Shown {
    fn eq(&self, other: &Self) -> bool {
        self.form == other.form
    }
}

impl PartialEq for Binding {
    fn eq(&self, other: &Self) -> bool {
        self.pattern == other.pattern && self.bound == other.bound
    }
}

impl Shown {
    pub fn name(name: impl Into<String>) -> Self {
        Form::Name(name.into(), Vec::new()).into()
    }

    pub fn unit() -> Self {
        Form::Literal("()".to_owned(), Style::Literal).into()
    }

    /// A call if the function has a name, unless that would read as the literal `list(1)`.
    pub fn applied_to(self, argument: Self) -> Self {
        let is_call = matches!(&self.form, Form::Name(name, lists) if name != "list" || !lists.is_empty());
        Form::Apply { parts: Box::new([self, argument]), is_call }.into()
    }

    pub fn is_bottom(&self) -> bool {
        matches!(self.form, Form::Bottom)
    }

    /// Whether it can neither act nor fail.
    pub fn is_value(&self) -> bool {
        match &self.form {
            Form::Bottom | Form::Literal(..) | Form::Name(..) | Form::Keyword(..) | Form::Lambda { .. } => {
                true
            }
            Form::At(inner, _) | Form::Field(inner, _) | Form::Part(inner, _) => inner.is_value(),
            Form::Build(_, parts) | Form::Record { parts, .. } => parts.iter().all(Self::is_value),
            _ => false,
        }
    }

    pub fn at(self, owners: Option<Parties>) -> Self {
        match owners {
            Some(owners) => Form::At(Box::new(self), owners).into(),
            None => self,
        }
    }

    pub fn for_each_part(&mut self, mut visit: impl FnMut(&mut Self)) {
        match &mut self.form {
            Form::Bottom | Form::Elided | Form::Literal(..) | Form::Name(..) | Form::Constant(..) => {}
            Form::Keyword(..) | Form::Receive(_) | Form::Among { .. } => {}
            Form::At(inner, _) | Form::Field(inner, _) | Form::Part(inner, _) | Form::Unary(_, inner) => {
                visit(inner);
            }
            Form::Lambda { body, .. } => visit(body),
            Form::Build(_, parts) | Form::Record { parts, .. } => parts.iter_mut().for_each(visit),
            Form::Apply { parts, .. } | Form::Binary(_, parts) => parts.iter_mut().for_each(visit),
            Form::Block(bindings, result) => {
                bindings.iter_mut().map(|binding| &mut binding.bound).chain([&mut **result]).for_each(visit);
            }
            Form::Case { guard, arms, .. } => {
                [&mut **guard].into_iter().chain(arms.iter_mut().map(|(_, body)| body)).for_each(visit);
            }
            Form::For(turns) => {
                turns.carried.iter_mut().map(|(_, start)| start).chain([&mut turns.body]).for_each(visit);
            }
        }
    }

    /// The sets written in this form itself.
    pub fn sets(&mut self) -> &mut [Set] {
        match &mut self.form {
            Form::Name(_, sets) | Form::Constant(_, sets) | Form::Keyword(_, sets) => sets,
            Form::Receive(set) | Form::Part(_, set) => std::slice::from_mut(set),
            Form::For(turns) => std::slice::from_mut(&mut turns.set),
            Form::Among { sets, .. } => sets.as_mut_slice(),
            _ => &mut [],
        }
    }

    /// Visits it and all inside it, but for where another `for` hides a name for parties.
    pub fn within_reach_of(&mut self, name: &str, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        match &mut self.form {
            Form::For(turns) if *turns.member == *name => {
                turns.carried.iter_mut().for_each(|(_, start)| start.within_reach_of(name, visit));
            }
            _ => self.for_each_part(|part| part.within_reach_of(name, visit)),
        }
    }
}
