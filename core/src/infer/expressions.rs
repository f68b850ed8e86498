//! The judgement `Θ; Γ ⊢ M : T`, form by form; here, names and `let`.

use super::Checker;
use super::errors::Place;
use super::expect::Hint;
use super::scope::Act;
use crate::resolve::{Item, Meaning};
use crate::syntax::tree::{self, ExprKind, Name, PartyList};
use crate::text::Span;
use crate::typed::{Binding, Expr, Keyword, Kind};
use crate::types::{DataId, Type, TypeId, Types};
use crate::value::Value;

impl<'a> Checker<'a> {
    pub(super) fn expr(&mut self, expr: &'a tree::Expr, hint: Hint) -> Expr {
        let span = expr.span;
        match &expr.kind {
            _ if self.size.exceeded.is_some() => self.hole(Vec::new(), span),
            ExprKind::Reference(name, lists) => self.reference(name, lists, span, hint),
            ExprKind::Literal(literal) => self.literal(literal, span),
            ExprKind::Build(builder, parts) => self.build(*builder, parts, span, hint),
            ExprKind::Record(record) => self.record(record, span, hint),
            ExprKind::Field(record, field) => self.field(record, field, span),
            ExprKind::Part(family, list) => self.part(family, list, span),
            ExprKind::Lambda(lambda) => self.unlocated_lambda(lambda, expr, hint),
            ExprKind::Fst(list) => self.half(Keyword::Fst, list, span),
            ExprKind::Snd(list) => self.half(Keyword::Snd, list, span),
            ExprKind::Lookup(position, list) => self.lookup(*position, list, span),
            ExprKind::Com(lists) => self.com(lists, span),
            ExprKind::At(inner, list) => match (&inner.kind, self.as_reference(expr)) {
                (ExprKind::Lambda(lambda), _) => self.located_lambda(lambda, list, span, hint),
                (_, Some((name, lists))) => self.reference(name, lists, span, hint),
                _ => self.locate(inner, list, span, hint),
            },
            ExprKind::Apply { .. } => self.application(expr, hint),
            ExprKind::Block(bindings, result) => self.block(bindings, result, span, hint),
            ExprKind::Case(case) => self.case(case, span, hint),
            ExprKind::For(family) => self.family(family, span, hint),
            ExprKind::Unary(operator, operand) => self.unary(*operator, operand, span),
            ExprKind::Binary(operator, operands) => self.binary(*operator, operands, expr, hint),
            // Both are errors already, and nothing can be said of an arm that counts on a `select`.
            ExprKind::Select(_) | ExprKind::Hole(_) => self.hole(Vec::new(), span),
        }
    }

    /// Checks expressions that belong to something faulty, for the faults of their own.
    pub(super) fn hole_around(
        &mut self,
        parts: impl IntoIterator<Item = &'a tree::Expr>,
        span: Span,
    ) -> Expr {
        let parts = parts.into_iter().map(|part| self.expr(part, Hint::ANYTHING)).collect();
        self.hole(parts, span)
    }

    fn block(
        &mut self,
        bindings: &'a [tree::Binding],
        result: &'a tree::Expr,
        span: Span,
        hint: Hint,
    ) -> Expr {
        let bindings = bindings.iter().map(|binding| self.binding(binding, result.outer)).collect();
        let result = self.expr(result, hint);
        let ty = result.ty;
        self.node(Kind::Block(bindings, Box::new(result)), ty, span)
    }

    /// `let x = M; N` is `(fn x : T . N)@Θ M`. Its names can be used up to the end of `last`.
    pub(super) fn binding(&mut self, binding: &'a tree::Binding, last: Span) -> Binding {
        let tree::Binding { pattern, annotation, bound: written, span } = binding;
        let (bound, ty) = match annotation {
            None => {
                let bound = self.expr(written, Hint::None);
                let ty = self.settled(bound.ty, written.result().span);
                (bound, ty)
            }
            Some(annotation) => self.annotated(annotation, written),
        };
        let pattern = self.sure_pattern(pattern, ty, span.after().to(last));
        Binding { pattern, is_annotated: annotation.is_some(), bound, span: *span }
    }

    fn annotated(&mut self, annotation: &'a tree::TypeExpr, written: &'a tree::Expr) -> (Expr, TypeId) {
        let (theta, mark) = (self.scope.theta, self.faults.mark());
        let mut wanted = self.parameter_type(annotation, theta);
        // An annotation that lacks its owners is told those of the value, so it is read again once they are known.
        let is_faulty = self.faults.mark() > mark;
        self.faults.roll_back(mark);
        let bound = self.expr(written, Hint::Type(wanted));
        if is_faulty {
            let likely =
                self.types().data_of(bound.ty).map_or(theta, |_| self.solver.types.holders(bound.ty));
            wanted = self.parameter_type(annotation, likely);
        }
        self.expect(written, bound.ty, wanted, theta, Place::Annotation(annotation.span));
        (bound, wanted)
    }

    /// A name and its brackets. `f@[p]` is `f[p]` when `f` takes brackets.
    pub(super) fn as_reference(&self, expr: &'a tree::Expr) -> Option<(&'a Name, &'a [PartyList])> {
        match &expr.kind {
            ExprKind::Reference(name, lists) => Some((name, lists)),
            ExprKind::At(inner, list) | ExprKind::Part(inner, list) => {
                let ExprKind::Reference(name, lists) = &inner.kind else { return None };
                let Meaning::Item(Item::Definition(index)) = self.meaning(name) else { return None };
                let takes_brackets =
                    lists.is_empty() && !self.resolved.definitions[index].syntax.brackets.is_empty();
                takes_brackets.then_some((name, std::slice::from_ref(list)))
            }
            _ => None,
        }
    }

    /// TVar, and its like for all else that has a name.
    pub(super) fn reference(
        &mut self,
        name: &'a Name,
        lists: &'a [PartyList],
        span: Span,
        hint: Hint,
    ) -> Expr {
        let (ty, variable) = match self.meaning(name) {
            Meaning::Variable(binder) => {
                let Some(&variable) = self.bound[self.scope.file as usize].get(binder.0 as usize) else {
                    return self.hole(Vec::new(), span);
                };
                let oldest = self.scope.needs.oldest_variable.get_or_insert(variable);
                *oldest = variable.min(*oldest);
                (self.variables[variable.0 as usize].ty, Ok(variable))
            }
            Meaning::Item(Item::Input(index)) => {
                self.scope.needs.located.get_or_insert(span);
                (self.declared.inputs[index], Err(index))
            }
            Meaning::Item(Item::Definition(index)) => {
                return self.named_definition(index, name, lists, span, hint);
            }
            Meaning::Constructor(..) => return self.construct(name, lists, &[], span, hint),
            Meaning::BuiltIn(built_in) => return self.built_in(built_in, name, lists, span),
            _ => return self.hole(Vec::new(), span),
        };
        let Some((ty, members)) = self.members_part(ty, name.span, lists) else {
            return self.hole(Vec::new(), span);
        };
        let ty = self.seen_here(ty, span, Act::Holds);
        let kind = match variable {
            Ok(variable) => Kind::Variable(variable, members),
            Err(input) => Kind::Input(input, members),
        };
        self.node(kind, ty, span)
    }

    /// The instance that a use means, unless that is an error.
    pub(super) fn instance(
        &mut self,
        definition: usize,
        name: &Name,
        lists: &[PartyList],
        span: Span,
    ) -> Option<usize> {
        let declared = &self.resolved.definitions[definition];
        if declared.syntax.brackets.len() != lists.len() {
            let place = self.resolved.declared_name(Item::Definition(definition)).map(|name| name.span);
            self.party_arguments(name.span, declared.syntax.brackets.len(), lists.len(), place, span);
            return None;
        }
        let arguments = lists.iter().map(|list| self.parties(list)).collect();
        let instance = self.resolved.plan.find(definition, arguments)?;
        if !declared.is_local && self.resolved.plan.instances[instance].participants.is_empty() {
            self.empty_set(span, "run this");
            return None;
        }
        Some(instance)
    }

    /// TDef, at a use.
    fn named_definition(
        &mut self,
        index: usize,
        name: &'a Name,
        lists: &[PartyList],
        span: Span,
        hint: Hint,
    ) -> Expr {
        let Some(instance) = self.instance(index, name, lists, span) else {
            return self.hole(Vec::new(), span);
        };
        let declared = &self.resolved.definitions[index];
        if declared.is_local {
            return self.local_reference(instance, name, hint);
        }
        self.scope.needs.located.get_or_insert(span);
        let ty = self.opened_signature(instance);
        self.require(self.resolved.plan.instances[instance].participants, span, Act::Calls(index));
        let function = self.node(Kind::Definition(self.declared.signatures[instance].place), ty, span);
        if declared.syntax.parameters.is_some() {
            return function;
        }
        self.note_call(index, span);
        let result =
            if let Type::Function(_, result, _) = *self.types().get(ty) { result } else { Types::UNKNOWN };
        self.node(Kind::Constant(Box::new(function)), result, span)
    }

    /// A literal, before its place has decided its owners.
    pub(super) fn floating(&mut self, value: Value, data: DataId, span: Span) -> Expr {
        let owners = self.common_owners(&[], "TLit");
        let ty = self.types().new_type(Type::Data(data, owners));
        self.node(Kind::Literal(value), ty, span)
    }
}
