//! The typed tree: the program as it was written, sugar and all, with every name, party and type worked out.
//!
//! A definition with brackets is here once for each combination of arguments, and the body of a `for` once for each
//! member. A local definition is here once, with `EVERYWHERE` for all its owners. Floating owners are decided only when
//! the whole program is checked, so owners are read from a node's type.

use std::rc::Rc;

use crate::operators::{BinaryOp, UnaryOp};
use crate::parties::{Parties, Party};
use crate::syntax::tree::CaseForm;
use crate::text::Span;
use crate::types::{DataId, Owners, TypeId};
use crate::value::{self, Constructor, Structure, Value};

/// Θ in a local definition or an input's default. Lowering puts real owners in its place.
pub const EVERYWHERE: Parties = Parties::ALL;

pub struct Program {
    /// Located instances and local definitions, callees first.
    pub definitions: Vec<Definition>,
    pub inputs: Vec<Input>,
    pub main: Expr,
    pub variables: Vec<Variable>,
    /// All that the program and the prelude declare, each with a word for its kind.
    pub names: Vec<(Rc<str>, &'static str)>,
}

/// Tells expressions apart, so that a core term can name the one that it came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ExprId(pub u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(pub u32);

pub struct Definition {
    pub name: Rc<str>,
    /// Its name. In the prelude, this and every span inside it are of the prelude's own text.
    pub span: Span,
    /// Each bracket's name and argument.
    pub brackets: Vec<(Rc<str>, Parties)>,
    pub is_local: bool,
    pub is_prelude: bool,
    /// Written with no parameters. It takes `()`, and each use calls it.
    pub is_constant: bool,
    /// The main expression reaches it. The rest are here only to be checked.
    pub is_used: bool,
    /// Its function type. Type variables in it stand for any data.
    pub ty: TypeId,
    /// Absent if its header has an error.
    pub function: Option<Lambda>,
}

pub struct Input {
    pub name: Rc<str>,
    pub span: Span,
    /// Data, or a family of it.
    pub ty: TypeId,
    /// A local expression; absent if it has an error.
    pub default: Option<Expr>,
    /// The two ends, or one list.
    pub range: Vec<Expr>,
}

pub struct Variable {
    pub name: Rc<str>,
    pub span: Span,
    pub ty: TypeId,
    /// Where it can be used.
    pub scope: Span,
    /// Θ where it is bound.
    pub present: Parties,
    pub is_prelude: bool,
}

pub struct Expr {
    pub id: ExprId,
    pub kind: Kind,
    pub ty: TypeId,
    pub span: Span,
}

pub enum Kind {
    /// `x`, or with members `xs[w][v]`
    Variable(VariableId, Vec<Party>),
    Input(usize, Vec<Party>),
    /// A definition as a function, by its place in `Program::definitions`.
    Definition(usize),
    /// A use of a located constant, whose type has the participants that its result does not say.
    Constant(Box<Expr>),
    /// A constant of the language or a constructor with no fields, or `size[ws]` and its like.
    Literal(Value),
    /// `1@[p]`: a literal that says its owners, and takes no step for it.
    Located(Box<Expr>),
    /// `M@[p]`, or an argument cut down to its parameter's owners, as the type says.
    Narrow {
        inner: Box<Expr>,
        is_written: bool,
    },
    /// A tuple, a list, or a constructor with its parts.
    Build(Structure, Vec<Expr>),
    Record(Box<Record>),
    /// `e.key`, by the field's place in the record.
    Field(Box<Expr>, Constructor, usize),
    Lambda(Box<Lambda>),
    Keyword(Keyword),
    Apply(Box<[Expr; 2]>),
    LocalCall(Box<LocalCall>),
    /// A function given to a local definition that mentions nothing located, so it can run wherever the call does.
    /// The owners inside it are to be read as those of the call.
    Portable(Box<Expr>, Owners),
    Block(Vec<Binding>, Box<Expr>),
    Case(Box<Case>),
    /// `for w in [ws] . M`
    Family(Box<Loop<Expr>>),
    /// `for w in [ws] with x = A . M`: the first binding, then one for each member.
    Fold(Box<(Binding, Loop<Binding>)>),
    /// `f(x)[w]`
    Part(Box<Expr>, Party),
    /// `list(F)`
    Gather(Box<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
    /// Something already reported, with the parts of it that could be checked.
    Hole(Vec<Expr>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    Fst(Parties),
    Snd(Parties),
    Lookup(u32, Parties),
    Com { sender: Party, recipients: Parties },
    Random(Party),
}

pub struct Record {
    pub constructor: Constructor,
    /// Of all its fields, in the order declared.
    pub types: Vec<DataId>,
    pub base: Option<Expr>,
    /// In the order written, each with its place in the record.
    pub fields: Vec<(usize, Expr)>,
}

pub struct Lambda {
    pub parties: Parties,
    /// Θ in the body: `parties`, and in a mislocated program any who intrude.
    pub inside: Parties,
    pub pattern: Pattern,
    pub body: Expr,
}

pub struct LocalCall {
    pub definition: usize,
    /// The definition's name here.
    pub callee: Span,
    /// Its type at this use, still with `EVERYWHERE` for its owners.
    pub signature: TypeId,
    pub owners: Owners,
    /// Absent for a constant.
    pub argument: Option<Expr>,
}

pub struct Binding {
    pub pattern: Pattern,
    pub is_annotated: bool,
    pub bound: Expr,
    pub span: Span,
}

pub struct Case {
    pub form: CaseForm,
    pub guard: Expr,
    /// Those who match the guard, and own what the patterns bind.
    pub matchers: Parties,
    /// For `case[p -> q]`: who says which arm it is, and to whom.
    pub told: Option<(Party, Parties)>,
    /// Θ in the arms: the matchers, those told, and in a mislocated program any who intrude.
    pub inside: Parties,
    pub arms: Vec<(Pattern, Expr)>,
}

pub struct Loop<Body> {
    pub member: Rc<str>,
    pub bodies: Vec<(Party, Body)>,
}

#[derive(Clone)]
pub struct Pattern {
    pub kind: PatternKind,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone)]
pub enum PatternKind {
    Wildcard,
    Variable(VariableId),
    /// `()`, a Bool, an Int or a String.
    Literal(Value),
    Tuple(Vec<Pattern>),
    /// A record's fields are all here, in the order declared. `list(a, b)` is repeated `Cons`.
    Variant(Constructor, Vec<Pattern>),
    /// Something already reported, with the patterns inside it.
    Hole(Vec<Pattern>),
}

impl Expr {
    /// Whether it lowers to one of the paper's value forms, and so takes no step.
    pub fn is_value(&self) -> bool {
        match &self.kind {
            Kind::Variable(..) | Kind::Input(..) | Kind::Definition(_) | Kind::Literal(_) => true,
            Kind::Located(_) | Kind::Lambda(_) | Kind::Keyword(_) => true,
            Kind::Portable(function, _) => function.is_value(),
            Kind::Build(_, parts) => parts.iter().all(Self::is_value),
            Kind::Record(record) => {
                record.base.is_none() && record.fields.iter().all(|(_, part)| part.is_value())
            }
            Kind::Family(family) => family.bodies.iter().all(|(_, part)| part.is_value()),
            _ => false,
        }
    }

    /// Data written out in full, with no owners anywhere in it.
    pub fn is_plain_literal(&self) -> bool {
        match &self.kind {
            Kind::Literal(_) => true,
            Kind::Build(structure, parts) => {
                *structure != Structure::Tuple && parts.iter().all(Self::is_plain_literal)
            }
            Kind::Record(record) => {
                record.base.is_none() && record.fields.iter().all(|(_, part)| part.is_plain_literal())
            }
            _ => false,
        }
    }

    /// The expressions directly inside it, in the order that they run.
    pub fn parts(&self) -> Vec<&Self> {
        match &self.kind {
            Kind::Variable(..)
            | Kind::Input(..)
            | Kind::Definition(_)
            | Kind::Literal(_)
            | Kind::Keyword(_) => Vec::new(),
            Kind::Constant(inner)
            | Kind::Located(inner)
            | Kind::Narrow { inner, .. }
            | Kind::Gather(inner) => {
                vec![inner]
            }
            Kind::Field(inner, ..)
            | Kind::Portable(inner, _)
            | Kind::Part(inner, _)
            | Kind::Unary(_, inner) => {
                vec![inner]
            }
            Kind::Build(_, parts) | Kind::Hole(parts) => parts.iter().collect(),
            Kind::Apply(parts) | Kind::Binary(_, parts) => parts.iter().collect(),
            Kind::Record(record) => {
                record.base.iter().chain(record.fields.iter().map(|(_, part)| part)).collect()
            }
            Kind::Lambda(lambda) => vec![&lambda.body],
            Kind::LocalCall(call) => call.argument.iter().collect(),
            Kind::Block(bindings, result) => {
                bindings.iter().map(|one| &one.bound).chain([&**result]).collect()
            }
            Kind::Case(case) => {
                [&case.guard].into_iter().chain(case.arms.iter().map(|(_, body)| body)).collect()
            }
            Kind::Family(family) => family.bodies.iter().map(|(_, body)| body).collect(),
            Kind::Fold(fold) => [&fold.0]
                .into_iter()
                .chain(fold.1.bodies.iter().map(|(_, one)| one))
                .map(|one| &one.bound)
                .collect(),
        }
    }
}

impl Case {
    /// All who take part in the arms.
    pub fn branchers(&self) -> Parties {
        self.told.map_or(self.matchers, |(_, hearers)| self.matchers | hearers)
    }
}

impl Pattern {
    pub fn parts(&self) -> &[Self] {
        match &self.kind {
            PatternKind::Wildcard | PatternKind::Variable(_) | PatternKind::Literal(_) => &[],
            PatternKind::Tuple(parts) | PatternKind::Variant(_, parts) | PatternKind::Hole(parts) => parts,
        }
    }

    pub fn variables(&self) -> Vec<VariableId> {
        match self.kind {
            PatternKind::Variable(variable) => vec![variable],
            _ => self.parts().iter().flat_map(Self::variables).collect(),
        }
    }

    pub fn has_hole(&self) -> bool {
        matches!(self.kind, PatternKind::Hole(_)) || self.parts().iter().any(Self::has_hole)
    }

    /// As a core pattern, with what `variable` gives for each name.
    pub fn to_core(&self, variable: &mut impl FnMut(VariableId) -> value::Pattern) -> value::Pattern {
        let mut parts = || self.parts().iter().map(|part| part.to_core(variable)).collect();
        match &self.kind {
            PatternKind::Wildcard => value::Pattern::Any,
            PatternKind::Variable(id) => variable(*id),
            PatternKind::Literal(literal) => value::Pattern::Literal(literal.clone()),
            PatternKind::Tuple(_) | PatternKind::Hole(_) => value::Pattern::Tuple(parts()),
            PatternKind::Variant(constructor, _) => value::Pattern::Variant(constructor.clone(), parts()),
        }
    }

    /// What it matches, without its names.
    pub fn skeleton(&self) -> value::Pattern {
        self.to_core(&mut |_| value::Pattern::Any)
    }
}
