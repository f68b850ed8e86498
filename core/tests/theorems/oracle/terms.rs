//! The syntax of both languages. A local term is one with no types and no parties in its annotations.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::declared::Alternative;
use super::patterns::Clause;
use super::types::{Parties, Party, Type};

pub type Name = Rc<str>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Var(Name),
    /// `(fn x : T . M)@[p]`
    Lambda(Name, Option<Rc<Type>>, Rc<Term>, Parties),
    /// `()@[p]`
    Literal(Literal, Parties),
    Build(Constructor, Vec<Term>),
    /// `fst[p]`
    Projector(Projector, Parties),
    /// `com[s][r]`
    Com(Party, Parties),
    Apply(Rc<Term>, Rc<Term>),
    /// `case[p] M of Inl x => M; Inr y => M`, or `Nil => M; Cons x y => M`
    Case(Parties, Rc<Term>, Rc<[Arm; 2]>),
    /// Added: `case[p] M of | P => M | Q => M`
    Match(Parties, Rc<Term>, Rc<[Clause]>),
    /// Added: `tell[s][r][o]`
    Tell {
        sender: Party,
        recipients: Parties,
        keepers: Parties,
    },
    /// Added: `random[p]`
    Random(Parties),
    /// Added. Typing fills in who computes it.
    Operation(&'static str, Vec<Term>, Parties),
    /// Added. Typing fills in its participants.
    Definition(Instance, Parties),
    /// `send[r]`, or `send*[r]` if it keeps the value
    Send {
        to: Parties,
        keeps: bool,
    },
    Recv(Party),
    Bottom,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Unit,
    Int(i64),
    Text(Name),
    Nil,
    /// A declared constructor with no parts.
    Tag(&'static Alternative),
    /// `‹2: Put _ _›`: an arm of a `case[p -> q]`, by its number and its pattern.
    Choice(usize, Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constructor {
    Inl,
    Inr,
    Pair,
    Tuple,
    /// Added. A list lives as a whole at its owners, whom typing fills in.
    Cons(Parties),
    /// Added. So does a variant or record.
    Declared(&'static Alternative, Parties),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Projector {
    Fst,
    Snd,
    Lookup(usize),
}

/// The arm for `Nil` is the one with no variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Arm {
    pub variables: Vec<Name>,
    pub body: Term,
}

/// A definition's name and party arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Instance(pub Name, pub Vec<Parties>);

pub const PRELUDE: [&str; 13] =
    ["min", "max", "abs", "mod", "show", "fold", "map", "filter", "length", "sum", "reverse", "nth", "range"];

/// Each is a lambda.
pub type Definitions = BTreeMap<Instance, Term>;

/// Why a term takes no step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Value,
    Stuck,
    /// Overflow, division by zero, or a draw from no numbers.
    RuntimeError,
}

impl Constructor {
    /// With these owners, if it lives as a whole.
    pub fn at(self, owners: Parties) -> Self {
        match self {
            Self::Cons(_) => Self::Cons(owners),
            Self::Declared(alternative, _) => Self::Declared(alternative, owners),
            _ => self,
        }
    }
}

impl Instance {
    /// Generated programs name their definitions `f0`, `f1` and so on, and their local ones `g0`, `g1`.
    pub fn is_definition(name: &str) -> bool {
        Self::is_local(name) || name.strip_prefix('f').is_some_and(|number| number.parse::<u8>().is_ok())
    }

    pub fn is_local(name: &str) -> bool {
        PRELUDE.contains(&name) || name.strip_prefix('g').is_some_and(|number| number.parse::<u8>().is_ok())
    }

    /// Added: a party has one copy of a local definition, whoever else runs it.
    pub fn projected(&self) -> Self {
        if Self::is_local(&self.0) { Self(self.0.clone(), Vec::new()) } else { self.clone() }
    }
}

impl Term {
    pub fn apply(function: Self, argument: Self) -> Self {
        Self::Apply(function.into(), argument.into())
    }

    pub fn is_value(&self) -> bool {
        !matches!(self, Self::Apply(..) | Self::Case(..) | Self::Match(..) | Self::Operation(..))
    }

    /// Whether it can be sent: literals under constructors, and no tuple.
    pub fn is_data(&self) -> bool {
        match self {
            Self::Literal(..) => true,
            Self::Build(constructor, parts) => {
                *constructor != Constructor::Tuple && parts.iter().all(Self::is_data)
            }
            _ => false,
        }
    }

    /// The same term with a change made to each of its immediate subterms.
    pub fn map(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Lambda(name, ty, body, at) => {
                Self::Lambda(name.clone(), ty.clone(), change(body).into(), *at)
            }
            Self::Build(constructor, parts) => Self::Build(*constructor, parts.iter().map(change).collect()),
            Self::Apply(function, argument) => Self::apply(change(function), change(argument)),
            Self::Case(at, guard, arms) => Self::case(*at, change(guard), arms, |arm| change(&arm.body)),
            Self::Match(at, guard, clauses) => {
                Self::matching(*at, change(guard), clauses, |clause| change(&clause.body))
            }
            Self::Operation(operator, operands, at) => {
                Self::Operation(operator, operands.iter().map(change).collect(), *at)
            }
            _ => self.clone(),
        }
    }

    /// A case with the variables of these arms, and new bodies for them.
    pub fn case(at: Parties, guard: Self, arms: &[Arm; 2], mut body: impl FnMut(&Arm) -> Self) -> Self {
        let arms = arms.each_ref().map(|arm| Arm { variables: arm.variables.clone(), body: body(arm) });
        Self::Case(at, guard.into(), arms.into())
    }

    /// As `case`, for patterns.
    pub fn matching(
        at: Parties,
        guard: Self,
        clauses: &[Clause],
        mut body: impl FnMut(&Clause) -> Self,
    ) -> Self {
        let clauses =
            clauses.iter().map(|clause| Clause { pattern: clause.pattern.clone(), body: body(clause) });
        Self::Match(at, guard.into(), clauses.collect())
    }

    /// With each variable named by how many enclose its binder, so that terms which differ only in names are equal.
    pub fn nameless(&self) -> Self {
        self.numbered(&mut Vec::new())
    }

    fn numbered(&self, scope: &mut Vec<Name>) -> Self {
        fn bind(scope: &mut Vec<Name>, name: &Name) -> Name {
            scope.push(name.clone());
            format!("v{}", scope.len() - 1).into()
        }
        let outer = scope.len();
        let inside = |scope: &mut Vec<Name>, body: &Self| {
            let body = body.numbered(scope);
            scope.truncate(outer);
            body
        };
        match self {
            Self::Var(name) => match scope.iter().rposition(|bound| bound == name) {
                Some(depth) => Self::Var(format!("v{depth}").into()),
                None => self.clone(),
            },
            Self::Lambda(name, ty, body, at) => {
                Self::Lambda(bind(scope, name), ty.clone(), inside(scope, body).into(), *at)
            }
            Self::Case(at, guard, arms) => {
                let arms = arms.each_ref().map(|arm| Arm {
                    variables: arm.variables.iter().map(|name| bind(scope, name)).collect(),
                    body: inside(scope, &arm.body),
                });
                Self::Case(*at, guard.numbered(scope).into(), arms.into())
            }
            Self::Match(at, guard, clauses) => {
                let guard = guard.numbered(scope);
                let clauses = clauses.iter().map(|clause| Clause {
                    pattern: clause.pattern.renamed(&mut |name| bind(scope, name)),
                    body: inside(scope, &clause.body),
                });
                Self::Match(*at, guard.into(), clauses.collect())
            }
            _ => self.map(|part| part.numbered(scope)),
        }
    }

    /// The same data with other owners.
    pub fn moved_to(&self, owners: Parties) -> Self {
        match self.map(|part| part.moved_to(owners)) {
            Self::Literal(literal, _) => Self::Literal(literal, owners),
            Self::Build(constructor, parts) => Self::Build(constructor.at(owners), parts),
            other => other,
        }
    }

    /// Which arm of a case a value chooses, and what it gives to that arm's variables.
    pub fn choose<'a>(&self, arms: &'a [Arm; 2]) -> Option<(Choice, &'a Arm, &[Self])> {
        let (choice, side, parts) = match (self, arms[0].variables.is_empty()) {
            (Self::Build(Constructor::Inl, parts), false) => (Choice::Left, 0, &parts[..]),
            (Self::Build(Constructor::Inr, parts), false) => (Choice::Right, 1, &parts[..]),
            (Self::Literal(Literal::Nil, _), true) => (Choice::Nil, 0, &[][..]),
            (Self::Build(Constructor::Cons(_), parts), true) => (Choice::Cons, 1, &parts[..]),
            _ => return None,
        };
        Some((choice, &arms[side], parts))
    }

    /// The definitions that it names.
    pub fn instances(&self, found: &mut Vec<Instance>) {
        if let Self::Definition(instance, _) = self {
            found.push(instance.clone());
        }
        self.map(|part| {
            part.instances(found);
            Self::Bottom
        });
    }
}

#[derive(Clone, Copy)]
pub enum Choice {
    Left,
    Right,
    Nil,
    Cons,
}
