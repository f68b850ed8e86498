//! Functions, and the keywords that act as functions.

use std::rc::Rc;

use super::Checker;
use super::errors::{self, Place};
use super::expect::Hint;
use super::scope::Act;
use crate::parties::Parties;
use crate::syntax::tree::{self, Builder, PartyList, PatternKind};
use crate::text::Span;
use crate::typed::{Expr, Keyword, Kind, Lambda};
use crate::types::{Data, Type, TypeId, Types};

impl<'a> Checker<'a> {
    /// `(fn x : T . M)@[p]`
    pub(super) fn located_lambda(
        &mut self,
        lambda: &'a tree::Lambda,
        list: &PartyList,
        span: Span,
        hint: Hint,
    ) -> Expr {
        match self.someone(list, "take part in this function") {
            Some(parties) => self.lambda(lambda, parties, Some(list), span, hint),
            None => self.hole(Vec::new(), span),
        }
    }

    /// `fn x . M` takes its participants from its place.
    pub(super) fn unlocated_lambda(
        &mut self,
        lambda: &'a tree::Lambda,
        expr: &tree::Expr,
        hint: Hint,
    ) -> Expr {
        let expected = if let Hint::Type(ty) = hint { Some(self.types().get(ty).clone()) } else { None };
        let (parties, is_placed) = match expected {
            Some(Type::Function(_, _, parties)) => (parties, true),
            other => (self.scope.theta, matches!(other, Some(Type::Unknown))),
        };
        let is_faulty = lambda.annotation.is_some() && !is_placed && !self.scope.implies_owners;
        if is_faulty {
            self.function_needs_parties(expr);
        }
        let outside = std::mem::replace(&mut self.scope.implies_owners, true);
        let function = match is_placed || is_faulty {
            true => self.lambda(lambda, parties, None, expr.span, hint),
            false => self.unplaced_lambda(lambda, expr.span),
        };
        self.scope.implies_owners = outside;
        if is_faulty { self.hole(vec![function], expr.span) } else { function }
    }

    /// It is for all who have what it uses. Those are known only once it is checked, so it may be checked again.
    fn unplaced_lambda(&mut self, lambda: &'a tree::Lambda, span: Span) -> Expr {
        let (faults, variables, theta) = (self.faults.mark(), self.variables.len(), self.scope.theta);
        let (function, needs) =
            self.watching(|checker| checker.lambda(lambda, theta, None, span, Hint::None));
        let able = self.able(&function);
        if able == theta || able.is_empty() || !able.includes(needs.parties) {
            return function;
        }
        self.faults.roll_back(faults);
        self.variables.truncate(variables);
        self.lambda(lambda, able, None, span, Hint::None)
    }

    /// TLambda
    fn lambda(
        &mut self,
        lambda: &'a tree::Lambda,
        parties: Parties,
        list: Option<&PartyList>,
        span: Span,
        hint: Hint,
    ) -> Expr {
        let expected = match hint {
            Hint::Type(ty) => match *self.types().get(ty) {
                Type::Function(param, result, _) => Some((param, result)),
                Type::Unknown => Some((ty, ty)),
                _ => None,
            },
            Hint::None | Hint::Data(_) => None,
        };
        self.require(parties, list.map_or(span, |list| list.span), Act::Participates);
        self.enter(span, parties);
        let param = match (&lambda.annotation, expected) {
            (Some(annotation), _) => self.parameter_type(annotation, parties),
            (None, Some((param, _))) => {
                let holders = self.types().holders(param);
                self.require(holders, lambda.pattern.span, Act::Annotated);
                self.settled(param, lambda.pattern.span)
            }
            (None, None) => self.open_type(&lambda.pattern),
        };
        let pattern = self.sure_pattern(&lambda.pattern, param, lambda.body.outer);
        let body = self.expr(&lambda.body, expected.map_or(Hint::None, |(_, result)| Hint::Type(result)));
        let inside = self.scope.theta;
        if let Some(intrusion) = self.leave() {
            self.absent_party(intrusion, parties, list, span);
        }
        let ty = self.types().new_type(Type::Function(
            param,
            body.ty,
            if list.is_some() { inside } else { parties },
        ));
        self.node(Kind::Lambda(Box::new(Lambda { parties, inside, pattern, body })), ty, span)
    }

    /// Any data at Θ, in as many tuples as a pattern takes apart.
    fn open_type(&mut self, pattern: &tree::Pattern) -> TypeId {
        if let PatternKind::Build(Builder::Tuple, parts) = &pattern.kind {
            let parts = parts.iter().map(|part| self.open_type(part)).collect();
            return self.types().new_type(Type::Tuple(parts));
        }
        let (data, theta) = (self.solver.open_data(), self.scope.theta);
        self.types().data_at(data, theta)
    }

    /// TProj1, TProj2
    pub(super) fn half(&mut self, keyword: fn(Parties) -> Keyword, list: &PartyList, span: Span) -> Expr {
        let Some(parties) = self.someone(list, "take the pair apart") else {
            return self.hole(Vec::new(), span);
        };
        self.require(parties, span, Act::Computes);
        let (keyword, halves) = (keyword(parties), [self.solver.open_data(), self.solver.open_data()]);
        let types = self.types();
        let product = types.new_data(Data::Product(halves[0], halves[1]));
        let half = halves[usize::from(matches!(keyword, Keyword::Snd(_)))];
        let ty = Type::Function(types.data_at(product, parties), types.data_at(half, parties), parties);
        let ty = types.new_type(ty);
        self.node(Kind::Keyword(keyword), ty, span)
    }

    /// TProjN, up to the tuple's type, which comes from an argument or an expected type.
    pub(super) fn lookup(&mut self, position: u32, list: &PartyList, span: Span) -> Expr {
        let Some(parties) = self.someone(list, "take the tuple apart") else {
            return self.hole(Vec::new(), span);
        };
        self.require(parties, span, Act::Computes);
        let ty = self.types().new_type(Type::Lookup(Rc::new([position]), parties));
        self.faults.lookups.push((ty, self.situated(errors::lookup_needs_type(span))));
        self.node(Kind::Keyword(Keyword::Lookup(position, parties)), ty, span)
    }

    /// TCom. The `s⁺` of its argument floats between the sender and Θ.
    pub(super) fn com(&mut self, [from, to]: &[PartyList; 2], span: Span) -> Expr {
        let sender = self.one_party(from, errors::Single::Sender);
        let Some((sender, recipients)) = sender.zip(self.someone(to, "receive this message")) else {
            return self.hole(Vec::new(), span);
        };
        let parties = recipients | sender;
        self.require(parties, span, Act::Communicates(sender));
        let (data, owners) =
            (self.solver.open_data(), self.solver.float(sender.into(), self.scope.theta | parties));
        let types = self.types();
        let ty = Type::Function(
            types.new_type(Type::Data(data, owners)),
            types.data_at(data, recipients),
            parties,
        );
        let ty = types.new_type(ty);
        self.node(Kind::Keyword(Keyword::Com { sender, recipients }), ty, span)
    }

    /// TRandom
    pub(super) fn random(&mut self, list: &PartyList, span: Span) -> Expr {
        let Some(party) = self.one_party(list, errors::Single::Drawer) else {
            return self.hole(Vec::new(), span);
        };
        self.require(party.into(), span, Act::Computes);
        let number = self.types().data_at(Types::INT, party.into());
        let ty = self.types().new_type(Type::Function(number, number, party.into()));
        self.node(Kind::Keyword(Keyword::Random(party)), ty, span)
    }
}

/// Where a function says what it takes: its annotation if it is written here, else its name.
pub(super) fn argument_place(callee: &tree::Expr) -> Place {
    match &callee.kind {
        tree::ExprKind::At(inner, _) if matches!(inner.kind, tree::ExprKind::Lambda(_)) => {
            argument_place(inner)
        }
        tree::ExprKind::Lambda(lambda) => Place::Argument(
            lambda.annotation.as_ref().map_or(lambda.pattern.span, |ty| lambda.pattern.span.to(ty.span)),
        ),
        _ => Place::Argument(callee.span),
    }
}
