//! TApp

use super::Checker;
use super::errors::{Place, Role};
use super::expect::Hint;
use super::functions::argument_place;
use super::solver::Fit;
use crate::operators::UnaryOp;
use crate::parties::{Parties, Party};
use crate::resolve::{BuiltIn, Item, Meaning};
use crate::syntax::tree::{self, Builder, ExprKind, Literal};
use crate::text::Span;
use crate::typed::{Expr, Keyword, Kind};
use crate::types::{Data, Owners, Type, TypeId, Types};

/// One application in a row of them.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub callee: &'a tree::Expr,
    pub passed: &'a tree::Expr,
    pub span: Span,
}

/// The whole of what is passed, or one part of a tuple that is written out.
pub(super) struct Argument<'a> {
    pub written: &'a tree::Expr,
    pub wanted: TypeId,
    /// A function waits for the others, which may say what it takes.
    pub typed: Option<Expr>,
}

impl<'a> Checker<'a> {
    pub(super) fn application(&mut self, expr: &'a tree::Expr, hint: Hint) -> Expr {
        let (mut head, mut calls) = (expr, Vec::new());
        while let ExprKind::Apply { function, argument, .. } = &head.kind {
            calls.push(Call { callee: function, passed: argument, span: head.span });
            head = function;
        }
        calls.reverse();
        let hint_for = |index: usize| if index + 1 == calls.len() { hint } else { Hint::None };
        let reference = self.as_reference(head).map(|(name, lists)| (name, lists, self.meaning(name)));
        let mut applied = match (reference, &head.kind) {
            (Some((name, lists, Meaning::Constructor(..))), _) => {
                let parts: Vec<_> = calls.iter().map(|call| call.passed).collect();
                return self.construct(name, lists, &parts, expr.span, hint);
            }
            (Some((_, _, Meaning::BuiltIn(BuiltIn::Show))), _) => {
                self.unary(UnaryOp::Show, calls[0].passed, expr.span)
            }
            (Some((name, lists, Meaning::Item(Item::Definition(index)))), _)
                if self.resolved.definitions[index].syntax.parameters.is_some() =>
            {
                self.call_definition(index, name, lists, &calls, hint_for(0))
            }
            (_, ExprKind::Lambda(lambda)) if lambda.annotation.is_none() => self.apply_lambda(calls[0]),
            _ => {
                let function = self.expr(head, Hint::None);
                self.apply(function, calls[0], hint_for(0))
            }
        };
        for (index, &call) in calls.iter().enumerate().skip(1) {
            applied = self.apply(applied, call, hint_for(index));
        }
        applied
    }

    fn call_definition(
        &mut self,
        index: usize,
        name: &'a tree::Name,
        lists: &'a [tree::PartyList],
        calls: &[Call<'a>],
        hint: Hint,
    ) -> Expr {
        let call = calls[0];
        self.note_call(index, call.span);
        if self.resolved.definitions[index].is_local {
            return match self.instance(index, name, lists, call.callee.span) {
                Some(instance) => self.local_call(instance, name, calls, hint),
                None => self.hole_around([call.passed], call.span),
            };
        }
        let function = self.reference(name, lists, call.callee.span, Hint::None);
        let Type::Function(param, result, parties) = *self.types().get(function.ty) else {
            return self.hole_around([call.passed], call.span);
        };
        match self.counted_arguments(index, calls, param) {
            Ok(arguments) => self.pass(function, call, arguments, (result, parties), true),
            Err(hole) => hole,
        }
    }

    /// Notes a call that one might not want made on the right of `&&`.
    pub(super) fn note_call(&mut self, callee: usize, span: Span) {
        let (resolved, callee) = (self.resolved, &self.resolved.definitions[callee]);
        let caller =
            self.scope.instance.map(|at| &resolved.definitions[resolved.plan.instances[at].definition]);
        let is_recursive =
            callee.cycle.is_some() && caller.is_some_and(|caller| caller.cycle == callee.cycle);
        let effect = is_recursive
            .then_some("recursive call")
            .or(callee.sends.then_some("call, which sends a message,"));
        self.scope.needs.effect = self.scope.needs.effect.or(effect.map(|effect| (span, effect)));
    }

    /// A definition's type, with its type variables open for this use.
    pub(super) fn opened_signature(&mut self, instance: usize) -> TypeId {
        let signature = &self.declared.signatures[instance];
        let fresh = self.solver.fresh_for(&signature.variables);
        self.solver.substitute(signature.ty, &fresh)
    }

    /// `(fn x . M) N`, where the argument says what the function takes.
    fn apply_lambda(&mut self, call: Call<'a>) -> Expr {
        let (argument, theta) = (self.expr(call.passed, Hint::None), self.scope.theta);
        let param = self.settled(argument.ty, call.passed.span);
        let expected = self.types().new_type(Type::Function(param, Types::UNKNOWN, theta));
        let function = self.expr(call.callee, Hint::Type(expected));
        let result = if let Type::Function(_, result, _) = *self.types().get(function.ty) {
            result
        } else {
            Types::UNKNOWN
        };
        self.node(Kind::Apply(Box::new([function, argument])), result, call.span)
    }

    fn apply(&mut self, function: Expr, call: Call<'a>, hint: Hint) -> Expr {
        let (argument, result) = match (self.types().get(function.ty).clone(), &function.kind) {
            (Type::Function(param, result, _), &Kind::Keyword(Keyword::Com { sender, recipients })) => {
                let argument =
                    self.expr(call.passed, hint.data(&self.solver.types).map_or(Hint::None, Hint::Data));
                self.scope.needs.effect.get_or_insert((call.span, "message"));
                let is_data = self.payload(call, &argument, param, sender, recipients).is_some();
                (argument, if is_data { result } else { Types::UNKNOWN })
            }
            (Type::Function(param, result, parties), _) => {
                let arguments = self.arguments(call.passed, param, false);
                return self.pass(function, call, arguments, (result, parties), false);
            }
            (Type::Lookup(positions, parties), _) => {
                let argument = self.expr(call.passed, Hint::None);
                let element = self.element(call, argument.ty, &positions, parties);
                let ty =
                    element.map_or(Type::Unknown, |(tuple, element)| Type::Function(tuple, element, parties));
                let waiting = self.types().root(function.ty);
                self.types().set_type(waiting, ty);
                (argument, element.map_or(Types::UNKNOWN, |(_, element)| element))
            }
            (other, _) => {
                if !matches!(other, Type::Unknown) {
                    self.not_a_function(call, &function);
                }
                (self.expr(call.passed, Hint::ANYTHING), Types::UNKNOWN)
            }
        };
        self.node(Kind::Apply(Box::new([function, argument])), result, call.span)
    }

    /// Splits what is passed among the parameters, and checks all but the functions.
    fn arguments(&mut self, passed: &'a tree::Expr, param: TypeId, is_local: bool) -> Vec<Argument<'a>> {
        let pairs: Vec<_> = match (&passed.kind, self.types().tuple_parts(param)) {
            (ExprKind::Build(Builder::Tuple, parts), Some(wanted)) if parts.len() == wanted.len() => {
                parts.iter().zip(wanted.iter().copied()).collect()
            }
            _ => vec![(passed, param)],
        };
        let argument = |(written, wanted)| {
            if matches!(self.types().get(wanted), Type::Function(..)) {
                return Argument { written, wanted, typed: None };
            }
            // A local definition's parameter says nothing of who, so a function inside a tuple is for all of Θ.
            let hint = match is_local && self.types().has_function(wanted) {
                true => self.solver.relocate(wanted, Owners::Fixed(self.scope.theta)),
                false => wanted,
            };
            Argument { written, wanted, typed: Some(self.expr(written, Hint::Type(hint))) }
        };
        pairs.into_iter().map(argument).collect()
    }

    /// As `arguments`, for a definition, which can say how many it takes. The wrong number leaves a hole.
    pub(super) fn counted_arguments(
        &mut self,
        definition: usize,
        calls: &[Call<'a>],
        param: TypeId,
    ) -> Result<Vec<Argument<'a>>, Expr> {
        let Call { passed, span, .. } = calls[0];
        let wanted = self.resolved.definitions[definition].syntax.parameters.as_ref().map_or(0, Vec::len);
        let given = match &passed.kind {
            ExprKind::Literal(Literal::Unit) => 0,
            ExprKind::Build(Builder::Tuple, parts) => parts.len(),
            _ => 1,
        };
        let types = &self.solver.types;
        let may_be_unit = |types: &Types, ty| {
            types
                .data_of(ty)
                .is_none_or(|data| matches!(types.data(data), Data::Unit | Data::Open | Data::Unknown))
        };
        let is_single = |types: &Types, ty| matches!(types.get(ty), Type::Data(..) | Type::Function(..));
        let is_miscounted = match (wanted, given) {
            (1, 0) => !may_be_unit(types, param),
            (1, 2..) => is_single(types, param),
            (_, 1) => wanted > 1 && matches!(passed.kind, ExprKind::Lambda(_)),
            _ => wanted != given,
        };
        if is_miscounted {
            self.argument_count(definition, wanted, given, calls);
            return Err(self.hole_around([passed], span));
        }
        let arguments = self.arguments(passed, param, self.resolved.definitions[definition].is_local);
        let (types, only) = (&self.solver.types, arguments[0].typed.as_ref().filter(|_| given == 1));
        if only.is_some_and(|only| {
            if wanted == 0 { !may_be_unit(types, only.ty) } else { wanted > 1 && is_single(types, only.ty) }
        }) {
            self.argument_count(definition, wanted, given, calls);
            return Err(
                self.hole(arguments.into_iter().filter_map(|argument| argument.typed).collect(), span)
            );
        }
        Ok(arguments)
    }

    /// Holds each argument to its parameter. Those of a definition are narrowed first.
    fn pass(
        &mut self,
        function: Expr,
        call: Call<'a>,
        mut arguments: Vec<Argument<'a>>,
        (result, parties): (TypeId, Parties),
        narrows: bool,
    ) -> Expr {
        let place = match function.kind {
            Kind::Keyword(Keyword::Fst(_) | Keyword::Snd(_)) => Place::Half(call.callee.span),
            _ => argument_place(call.callee),
        };
        let (ready, waiting): (Vec<_>, Vec<_>) =
            arguments.iter_mut().partition(|argument| argument.typed.is_some());
        for Argument { written, wanted, typed } in ready.into_iter().chain(waiting) {
            let mut argument = typed.take().unwrap_or_else(|| self.expr(written, Hint::Type(*wanted)));
            let narrowed =
                if narrows { self.solver.narrow(argument.ty, *wanted, parties) } else { argument.ty };
            if narrowed != argument.ty {
                argument = self.node(
                    Kind::Narrow { inner: Box::new(argument), is_written: false },
                    narrowed,
                    written.span,
                );
            }
            self.expect(written, argument.ty, *wanted, parties, place);
            *typed = Some(argument);
        }
        let argument = self.assemble(call.passed, arguments);
        self.node(Kind::Apply(Box::new([function, argument])), result, call.span)
    }

    pub(super) fn assemble(&mut self, passed: &tree::Expr, arguments: Vec<Argument>) -> Expr {
        let parts: Vec<_> = arguments.into_iter().filter_map(|argument| argument.typed).collect();
        match <[Expr; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => self.tuple(parts, passed.span),
        }
    }

    /// TApp on a `com`: the sender must own the data, whoever else does.
    fn payload(
        &mut self,
        call: Call,
        argument: &Expr,
        param: TypeId,
        sender: Party,
        to: Parties,
    ) -> Option<()> {
        let passed = call.passed.result();
        let (data, owners) = self.as_data(argument.ty, passed.span, Role::Sent)?;
        let (_, _, most) = self.types().bounds(owners);
        if most.contains(sender) {
            self.warn_if_known(call, argument, sender, to);
            let masked = self.solver.mask(argument.ty, to | sender).ok()?;
            self.solver.unify(param, masked);
            self.solver.settle(param);
        } else {
            self.sender_lacks(call, most, sender, to);
            let sent = self.types().data_of(param)?;
            self.solver.unify_data(sent, data);
        }
        Some(())
    }

    fn warn_if_known(&mut self, call: Call, argument: &Expr, sender: Party, recipients: Parties) {
        // In a parameterised definition or a `for`, the message may be needed with other parties.
        if let (true, Kind::Variable(..) | Kind::Input(..), &Type::Data(_, owners)) =
            (self.scope.parties.is_concrete(), &argument.kind, self.solver.types.get(argument.ty))
            && let (Owners::Fixed(owners), ..) = self.solver.types.bounds(owners)
            && owners.includes(recipients)
            && recipients != sender.into()
        {
            self.redundant_message(call, owners, sender, recipients);
        }
    }

    /// TApp on a `lookup`: the tuple as its parties see it, and the element chosen.
    fn element(
        &mut self,
        call: Call,
        found: TypeId,
        positions: &[u32],
        parties: Parties,
    ) -> Option<(TypeId, TypeId)> {
        let (span, place) = (call.passed.result().span, Place::Argument(call.callee.span));
        let masked = self.solver.mask(found, parties);
        let tuple = masked.unwrap_or(found);
        let Some(parts) = self.types().tuple_parts(tuple) else {
            if !matches!(self.types().get(tuple), Type::Unknown) {
                self.mismatch(
                    span,
                    &self.type_text(found),
                    "a tuple",
                    Place::Lookup(call.callee.span),
                    Fit::ShapesDiffer,
                );
            }
            return None;
        };
        if let Err(absent) = masked {
            self.out_of_reach(call.callee, span, absent, parties);
        }
        let chosen = positions.iter().map(|position| parts.get(position.wrapping_sub(1) as usize).copied());
        let Some(chosen) = chosen.collect::<Option<Vec<_>>>() else {
            self.report(super::errors::no_such_element(call.callee.span, parts.len(), span));
            return None;
        };
        for &other in &chosen[1..] {
            let fit = self.solver.unify(chosen[0], other);
            if fit != Fit::Same {
                self.mismatch(span, &self.type_text(other), &self.type_text(chosen[0]), place, fit);
            }
        }
        Some((tuple, chosen[0]))
    }
}
