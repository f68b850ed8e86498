//! `let` and patterns. A pattern becomes one variable, and `let`s that take it apart.

use super::Lowerer;
use super::families::Spread;
use crate::parties::Parties;
use crate::term::{Arm, BinderId, Case, Keyword, NodeId, Origin, Term};
use crate::text::Span;
use crate::typed::{self, Binding, Expr, ExprId, Pattern, PatternKind, VariableId};
use crate::types::{Type, TypeId};
use crate::value::{self, Constructor};

/// A `let` that waits for its body.
pub struct Pending {
    pub binder: BinderId,
    pub bound: NodeId,
    pub span: Span,
    pub written: ExprId,
}

impl Lowerer<'_> {
    pub(super) fn block<'b>(&mut self, bindings: impl Iterator<Item = &'b Binding>, result: &Expr) -> NodeId {
        let mut lets = Vec::new();
        let outside = self.place;
        for binding in bindings {
            self.enter(&binding.bound);
            self.binding(binding, &mut lets);
        }
        self.place = outside;
        let body = self.expr(result);
        self.wrap(lets, body)
    }

    fn binding(&mut self, Binding { pattern, is_annotated, bound, span }: &Binding, lets: &mut Vec<Pending>) {
        if let (&PatternKind::Variable(variable), Type::Family(..)) =
            (&pattern.kind, self.types.get(pattern.ty))
        {
            let name = self.program.variables[variable.0 as usize].name.clone();
            self.variables[variable.0 as usize] = Some(self.spread(bound, pattern.ty, Some(&name), lets));
            return;
        }
        let (node, ty) = (self.expr(bound), self.ty(pattern.ty));
        let binder = self.fresh(ty, Origin::Written, pattern.span);
        self.binder(binder).is_annotated = *is_annotated;
        lets.push(Pending { binder, bound: node, span: *span, written: self.place.written });
        self.unpack(pattern, binder, lets);
    }

    /// `let x = M; N` is `(fn x : T . N)@Θ M`.
    pub(super) fn wrap(&mut self, lets: Vec<Pending>, body: NodeId) -> NodeId {
        lets.into_iter().rfold(body, |body, Pending { binder, bound, span, written }| {
            let node = self.emit(Term::Let { binder, bound, body }, span, self.type_of(body));
            self.out.infos[node.0 as usize].written = written;
            node
        })
    }

    /// Names the result of a term.
    pub(super) fn hold(
        &mut self,
        bound: NodeId,
        origin: Origin,
        span: Span,
        lets: &mut Vec<Pending>,
    ) -> BinderId {
        let binder = self.fresh(self.type_of(bound), origin, span);
        lets.push(Pending { binder, bound, span, written: self.place.written });
        binder
    }

    /// A variable, with its type masked by Θ.
    pub(super) fn variable(&mut self, binder: BinderId, span: Span) -> NodeId {
        let ty = self.masked(self.out.binders[binder.0 as usize].ty);
        self.emit(Term::Var(binder), span, ty)
    }

    fn masked(&mut self, ty: TypeId) -> TypeId {
        let holders = self.types.holders(ty);
        match self.types.get(ty).clone() {
            _ if self.place.theta.includes(holders) => ty,
            Type::Data(data, _) => self.types.data_at(data, holders & self.place.theta),
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|&part| self.masked(part)).collect();
                self.types.new_type(Type::Tuple(parts))
            }
            _ => ty,
        }
    }

    /// Gives the names of a pattern that always matches their parts of `whole`.
    pub(super) fn unpack(&mut self, pattern: &Pattern, whole: BinderId, lets: &mut Vec<Pending>) {
        let owners = self.at(self.types.holders(pattern.ty));
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Hole(_) => return,
            &PatternKind::Variable(variable) => {
                let name = self.program.variables[variable.0 as usize].name.clone();
                self.variables[variable.0 as usize] =
                    Some(self.scatter(whole, pattern.ty, Some(&name), lets));
                return;
            }
            PatternKind::Literal(_) => {}
            PatternKind::Tuple(parts) => {
                self.unpack_parts(whole, parts, (1..).map(Keyword::Lookup), self.place.theta, lets)
            }
            PatternKind::Variant(Constructor::Pair, parts) => {
                self.unpack_parts(whole, parts, [Keyword::Fst, Keyword::Snd].into_iter(), owners, lets);
            }
            PatternKind::Variant(..) => self.extract(pattern, whole, owners, lets),
        }
        self.binder(whole).is_unpacked = true;
    }

    fn unpack_parts(
        &mut self,
        whole: BinderId,
        patterns: &[Pattern],
        keywords: impl Iterator<Item = Keyword>,
        parties: Parties,
        lets: &mut Vec<Pending>,
    ) {
        for (pattern, keyword) in patterns.iter().zip(keywords) {
            if !matches!(pattern.kind, PatternKind::Wildcard) {
                let ty = self.ty(pattern.ty);
                let bound = self.take(whole, keyword, ty, parties, pattern.span);
                let binder = self.hold(bound, Origin::Part, pattern.span, lets);
                self.unpack(pattern, binder, lets);
            }
        }
    }

    /// `fst[p] whole`, or its like.
    pub(super) fn take(
        &mut self,
        whole: BinderId,
        keyword: Keyword,
        ty: TypeId,
        parties: Parties,
        span: Span,
    ) -> NodeId {
        let whole_type = self.binder(whole).ty;
        let keyword_type = self.types.new_type(Type::Function(whole_type, ty, parties));
        let function = self.emit_at(Term::Keyword(keyword), span, keyword_type, parties);
        let argument = self.emit(Term::Var(whole), span, whole_type);
        self.emit(Term::Apply { function, argument }, span, ty)
    }

    /// For each name of a pattern that is known to match, `let x = case[owners] whole of | pattern => x`.
    pub(super) fn extract(
        &mut self,
        pattern: &Pattern,
        whole: BinderId,
        owners: Parties,
        lets: &mut Vec<Pending>,
    ) {
        for variable in pattern.variables() {
            if self.too_large_at.is_some() {
                return;
            }
            let typed::Variable { span, .. } = self.program.variables[variable.0 as usize];
            let guard = self.variable(whole, span);
            let arm = self.within(owners, |lowerer| {
                let inner = lowerer.name(variable, Origin::Temporary);
                let only = &mut |other| {
                    if other == variable { value::Pattern::Bind(inner) } else { value::Pattern::Any }
                };
                Arm { pattern: pattern.to_core(only), body: lowerer.variable(inner, span) }
            });
            let bound = self.one_armed(guard, arm, owners, span);
            let binder = self.name(variable, Origin::Part);
            lets.push(Pending { binder, bound, span, written: self.place.written });
        }
    }

    pub(super) fn one_armed(&mut self, guard: NodeId, arm: Arm, parties: Parties, span: Span) -> NodeId {
        let ty = self.type_of(arm.body);
        self.emit_at(
            Term::Case(Box::new(Case { guard, arms: [arm].into(), is_if: false })),
            span,
            ty,
            parties,
        )
    }

    /// A binder for a variable that is data, or a tuple of it.
    pub(super) fn name(&mut self, variable: VariableId, origin: Origin) -> BinderId {
        let typed::Variable { name, span, ty, .. } = &self.program.variables[variable.0 as usize];
        let ty = self.ty(*ty);
        let binder = self.fresh(ty, origin, *span);
        self.binder(binder).name = Some(name.clone());
        self.variables[variable.0 as usize] = Some(Spread::Variable(binder));
        binder
    }
}
