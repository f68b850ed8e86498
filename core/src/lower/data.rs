//! Constructors, records and narrowing.

use super::Lowerer;
use super::bindings::Pending;
use crate::term::{Arm, Keyword, NodeId, Origin, Term};
use crate::text::Span;
use crate::typed::{Expr, Kind, Record};
use crate::types::{DataId, Type, TypeId, Types};
use crate::value::{Constructor, Pattern, Structure};

impl Lowerer<'_> {
    /// The core builds only from values, so other parts are bound to temporaries first. They come in the order that
    /// they run, each with its place in what is built.
    pub(super) fn build<'e>(
        &mut self,
        structure: &Structure,
        written: impl Iterator<Item = (usize, &'e Expr)> + Clone,
        ty: TypeId,
        span: Span,
    ) -> NodeId {
        // Made before any part, since a function among the parts ends up in the scope of them all.
        let temporary = |(_, part): (usize, &Expr)| {
            (!part.is_value()).then(|| self.fresh(Types::UNKNOWN, Origin::Temporary, part.span))
        };
        let temporaries: Vec<_> = written.clone().map(temporary).collect();
        let has_portable = written.clone().any(|(_, part)| matches!(part.kind, Kind::Portable(..)));
        let (mut lets, mut parts) = (Vec::new(), Vec::new());
        for ((place, part), temporary) in written.zip(temporaries) {
            let bound = self.expr(part);
            let value = temporary.map_or(bound, |binder| {
                self.binder(binder).ty = self.type_of(bound);
                lets.push(Pending { binder, bound, span: part.span, written: self.place.written });
                self.emit(Term::Var(binder), part.span, self.type_of(bound))
            });
            parts.push((place, value));
        }
        parts.sort_unstable();
        // A portable function's participants are settled only now, and so is the type of the arguments around it.
        let ty = match has_portable {
            true => {
                let types = parts.iter().map(|&(_, part)| self.type_of(part)).collect();
                self.types.new_type(Type::Tuple(types))
            }
            false => ty,
        };
        // A portable function has only now been given its participants.
        let ty = match structure {
            Structure::Tuple => {
                let types = parts.iter().map(|&(_, part)| self.type_of(part)).collect();
                self.types.new_type(Type::Tuple(types))
            }
            Structure::List | Structure::Variant(_) => ty,
        };
        let built = self.emit(
            Term::Build(structure.clone(), parts.into_iter().map(|(_, part)| part).collect()),
            span,
            ty,
        );
        self.wrap(lets, built)
    }

    /// `{M with b = N}` is `let m = M; let n = N; case m of | {a} => {a = a, b = n}`.
    pub(super) fn record(&mut self, record: &Record, ty: TypeId, span: Span) -> NodeId {
        let structure = Structure::Variant(record.constructor.clone());
        let Some(base) = &record.base else {
            return self.build(
                &structure,
                record.fields.iter().map(|(place, part)| (*place, part)),
                ty,
                span,
            );
        };
        let (mut lets, owners) = (Vec::new(), self.types.holders(ty));
        let mut hold = |lowerer: &mut Self, part: &Expr| {
            let node = lowerer.expr(part);
            lowerer.hold(node, Origin::Temporary, part.span, &mut lets)
        };
        let old = hold(self, base);
        let mut given = vec![None; record.constructor.arity()];
        record.fields.iter().for_each(|(place, part)| given[*place] = Some(hold(self, part)));
        let guard = self.variable(old, span);
        let arm = self.within(owners, |lowerer| {
            let field = |(given, data): (Option<_>, DataId)| {
                let binder = given.unwrap_or_else(|| {
                    let ty = lowerer.types.data_at(data, owners);
                    lowerer.fresh(ty, Origin::Temporary, span)
                });
                (
                    if given.is_some() { Pattern::Any } else { Pattern::Bind(binder) },
                    lowerer.variable(binder, span),
                )
            };
            let (patterns, parts): (Vec<_>, Vec<_>) =
                given.into_iter().zip(record.types.iter().copied()).map(field).unzip();
            let pattern = Pattern::Variant(record.constructor.clone(), patterns.into());
            Arm { pattern, body: lowerer.emit(Term::Build(structure, parts.into()), span, ty) }
        });
        let body = self.one_armed(guard, arm, owners, span);
        self.wrap(lets, body)
    }

    /// `M.key` is `case M of | {key} => key`.
    pub(super) fn field(
        &mut self,
        record: &Expr,
        constructor: &Constructor,
        place: usize,
        ty: TypeId,
        span: Span,
    ) -> NodeId {
        let (guard, owners) = (self.expr(record), self.types.holders(ty));
        let arm = self.within(owners, |lowerer| {
            let binder = lowerer.fresh(ty, Origin::Temporary, span);
            lowerer.binder(binder).name = constructor.fields().map(|fields| fields[place].clone());
            let parts = (0..constructor.arity())
                .map(|index| if index == place { Pattern::Bind(binder) } else { Pattern::Any });
            Arm {
                pattern: Pattern::Variant(constructor.clone(), parts.collect()),
                body: lowerer.variable(binder, span),
            }
        });
        self.one_armed(guard, arm, owners, span)
    }

    /// Data goes through the masking identity `(fn x : d@[p] . x)@[p]`, and a tuple does so part by part.
    pub(super) fn narrow(&mut self, bound: NodeId, ty: TypeId, span: Span) -> NodeId {
        let (Type::Tuple(wide), Type::Tuple(narrow)) =
            (self.types.get(self.type_of(bound)).clone(), self.types.get(ty).clone())
        else {
            let (binder, parties) = (self.fresh(ty, Origin::Narrowing, span), self.types.holders(ty));
            let body = self.within(parties, |lowerer| lowerer.emit(Term::Var(binder), span, ty));
            return self.emit_at(Term::Let { binder, bound, body }, span, ty, parties);
        };
        let mut lets = Vec::new();
        let whole = self.hold(bound, Origin::Temporary, span, &mut lets);
        let part = |((&wide, &narrow), position)| {
            let taken = self.take(whole, Keyword::Lookup(position), wide, self.place.theta, span);
            let part = if wide == narrow { taken } else { self.narrow(taken, narrow, span) };
            let binder = self.hold(part, Origin::Temporary, span, &mut lets);
            self.emit(Term::Var(binder), span, narrow)
        };
        let parts = wide.iter().zip(narrow.iter()).zip(1..).map(part).collect();
        let body = self.emit(Term::Build(Structure::Tuple, parts), span, ty);
        self.wrap(lets, body)
    }
}
