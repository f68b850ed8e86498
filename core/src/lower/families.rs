//! A family is a tuple in the core: of one part it is that part, and of none the empty tuple.
//!
//! A variable cannot hold it, though. TVar masks every part of a tuple, so inside a branch that only `w` takes, not
//! even `xs[w]` could be used. A family that has a name is therefore *spread*, with a variable for each part.

use std::rc::Rc;

use super::Lowerer;
use super::bindings::Pending;
use crate::parties::{Parties, Party};
use crate::term::{BinderId, Keyword, NodeId, Origin, Term};
use crate::text::Span;
use crate::typed::{Expr, Kind, Loop};
use crate::types::{Type, TypeId};
use crate::value::{Constructor, Structure, Value};

#[derive(Clone)]
pub enum Spread {
    Variable(BinderId),
    Input(u32),
    Family(Parties, Rc<[Spread]>),
    /// It has an error.
    Unknown,
}

impl Spread {
    fn part(&self, member: Party) -> Self {
        let Self::Family(members, parts) = self else { return Self::Unknown };
        members.position(member).map_or(Self::Unknown, |place| parts[place].clone())
    }
}

impl Lowerer<'_> {
    /// A variable or input, or a part of one.
    pub(super) fn named(&mut self, expr: &Expr) -> NodeId {
        let spread = self.find(expr).unwrap_or(Spread::Unknown);
        self.collect(&spread, expr.ty, expr.span)
    }

    fn find(&self, expr: &Expr) -> Option<Spread> {
        let (whole, members) = match &expr.kind {
            Kind::Variable(variable, members) => (self.variables.get(variable.0 as usize)?.clone()?, members),
            Kind::Input(input, members) => (self.inputs[*input].clone(), members),
            _ => return None,
        };
        Some(members.iter().fold(whole, |family, &member| family.part(member)))
    }

    /// The value that a spread stands for.
    fn collect(&mut self, spread: &Spread, written: TypeId, span: Span) -> NodeId {
        let ty = self.ty(written);
        match (spread, self.types.get(written).clone()) {
            (&Spread::Variable(binder), _) => self.emit(Term::Var(binder), span, ty),
            (&Spread::Input(index), _) => self.emit(Term::Input(index), span, ty),
            (Spread::Family(_, spreads), Type::Family(_, types)) => {
                let parts: Box<[_]> = spreads
                    .iter()
                    .zip(types.iter())
                    .map(|(part, &ty)| self.collect(part, ty, span))
                    .collect();
                if let [only] = *parts {
                    only
                } else {
                    self.emit(Term::Build(Structure::Tuple, parts), span, ty)
                }
            }
            (Spread::Family(..) | Spread::Unknown, _) => self.hole(span),
        }
    }

    /// Runs an expression of type `ty`, and leaves each part of it in a variable.
    pub(super) fn spread(
        &mut self,
        expr: &Expr,
        ty: TypeId,
        name: Option<&str>,
        lets: &mut Vec<Pending>,
    ) -> Spread {
        match (self.types.get(ty).clone(), &expr.kind, self.find(expr)) {
            (Type::Family(members, types), Kind::Family(family), _) if types.len() == family.bodies.len() => {
                let part = |((member, body), &ty): (&(Party, Expr), _)| {
                    let name = name.map(|name| self.part_name(name, *member));
                    self.spread(body, ty, name.as_deref(), lets)
                };
                Spread::Family(members, family.bodies.iter().zip(types.iter()).map(part).collect())
            }
            (Type::Family(..), _, Some(spread @ Spread::Family(..))) => spread,
            (_, _, Some(spread @ (Spread::Variable(_) | Spread::Input(_))))
                if name.is_none() && self.types.data_of(ty).is_some() =>
            {
                spread
            }
            _ => {
                let node = self.expr(expr);
                let origin = if name.is_some() { Origin::Written } else { Origin::Temporary };
                let binder = self.hold(node, origin, expr.span, lets);
                self.scatter(binder, ty, name, lets)
            }
        }
    }

    /// Spreads what a variable holds.
    pub(super) fn scatter(
        &mut self,
        whole: BinderId,
        ty: TypeId,
        name: Option<&str>,
        lets: &mut Vec<Pending>,
    ) -> Spread {
        let Type::Family(members, types) = self.types.get(ty).clone() else {
            self.binder(whole).name = name.map(Rc::from);
            return Spread::Variable(whole);
        };
        let span = self.binder(whole).span;
        let part = |((member, &written), position)| {
            let name = name.map(|name| self.part_name(name, member));
            if types.len() == 1 || self.too_large_at.is_some() {
                return self.scatter(whole, written, name.as_deref(), lets);
            }
            let ty = self.ty(written);
            let bound = self.take(whole, Keyword::Lookup(position), ty, self.place.theta, span);
            let binder = self.hold(bound, Origin::Part, span, lets);
            self.scatter(binder, written, name.as_deref(), lets)
        };
        Spread::Family(members, members.iter().zip(types.iter()).zip(1..).map(part).collect())
    }

    fn part_name(&self, family: &str, member: Party) -> String {
        format!("{family}[{}]", self.names.name(member))
    }

    pub(super) fn family(&mut self, family: &Loop<Expr>, ty: TypeId, span: Span) -> NodeId {
        match family.bodies.as_slice() {
            [(_, only)] => self.expr(only),
            bodies => {
                self.build(&Structure::Tuple, bodies.iter().map(|(_, body)| body).enumerate(), ty, span)
            }
        }
    }

    pub(super) fn part(&mut self, family: &Expr, member: Party, whole: &Expr) -> NodeId {
        let mut lets = Vec::new();
        let part = self.spread(family, family.ty, None, &mut lets).part(member);
        let body = self.collect(&part, whole.ty, whole.span);
        self.wrap(lets, body)
    }

    pub(super) fn gather(&mut self, family: &Expr, ty: TypeId, span: Span) -> NodeId {
        let mut lets = Vec::new();
        let (Spread::Family(_, spreads), Type::Family(_, types)) =
            (self.spread(family, family.ty, None, &mut lets), self.types.get(family.ty).clone())
        else {
            return self.hole(span);
        };
        let parts: Box<[_]> =
            spreads.iter().zip(types.iter()).map(|(part, &ty)| self.collect(part, ty, span)).collect();
        let list = match parts.is_empty() {
            true => Term::Literal(Value::variant(Constructor::Nil, [])),
            false => Term::Build(Structure::List, parts),
        };
        let body = self.emit(list, span, ty);
        self.wrap(lets, body)
    }
}
