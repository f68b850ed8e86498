//! Each form of expression; here, functions and calls.

use super::{Lowerer, Place};
use crate::term::{Keyword, NodeId, Origin, Term};
use crate::text::Span;
use crate::typed::{self, Expr, Kind, Lambda, LocalCall};
use crate::types::{TypeId, Types};
use crate::value::Value;

impl Lowerer<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) -> NodeId {
        let outside = self.place;
        self.enter(expr);
        if let Kind::Portable(_, owners) = expr.kind {
            self.place = Place { everywhere: Some(self.at(self.types.owners(owners))), ..self.place };
        }
        let node = self.form(expr);
        self.place = outside;
        node
    }

    /// The terms made from now on come from this expression, unless it is the prelude's.
    pub(super) fn enter(&mut self, expr: &Expr) {
        if self.place.call.is_none() {
            self.place.written = expr.id;
        }
    }

    fn form(&mut self, expr: &Expr) -> NodeId {
        let (ty, span) = (self.ty(expr.ty), expr.span);
        let term = match &expr.kind {
            _ if self.too_large_at.is_some() => return self.hole(span),
            Kind::Variable(..) | Kind::Input(..) => return self.named(expr),
            Kind::Definition(index) => return self.definition(*index, ty, span, span),
            Kind::Constant(function) => {
                let function = self.expr(function);
                Term::Apply { function, argument: self.unit_for(function, span) }
            }
            Kind::Literal(value) => Term::Literal(value.clone()),
            Kind::Located(literal) => {
                let node = self.expr(literal);
                let info = &mut self.out.infos[node.0 as usize];
                (info.span, info.written) = (span, expr.id);
                return node;
            }
            Kind::Narrow { inner, .. } => {
                let node = self.expr(inner);
                return self.narrow(node, ty, span);
            }
            Kind::Build(structure, parts) => {
                return self.build(structure, parts.iter().enumerate(), ty, span);
            }
            Kind::Record(record) => return self.record(record, ty, span),
            Kind::Field(record, constructor, place) => {
                return self.field(record, constructor, *place, ty, span);
            }
            Kind::Lambda(lambda) => return self.lambda(lambda, ty, span),
            Kind::Keyword(keyword) => return self.keyword(*keyword, ty, span),
            Kind::Apply(parts) => {
                Term::Apply { function: self.expr(&parts[0]), argument: self.expr(&parts[1]) }
            }
            Kind::LocalCall(call) => self.local_call(call, span),
            Kind::Portable(function, _) => return self.expr(function),
            Kind::Block(bindings, result) => return self.block(bindings.iter(), result),
            Kind::Case(case) => return self.case(case, ty, span),
            Kind::Family(family) => return self.family(family, ty, span),
            Kind::Fold(fold) => {
                // `let x = M; x` is `M`.
                let mut bindings: Vec<_> =
                    [&fold.0].into_iter().chain(fold.1.bodies.iter().map(|(_, one)| one)).collect();
                let last = bindings.pop().unwrap_or(&fold.0);
                return self.block(bindings.into_iter(), &last.bound);
            }
            Kind::Part(family, member) => return self.part(family, *member, expr),
            Kind::Gather(family) => return self.gather(family, ty, span),
            Kind::Unary(operator, operand) => Term::Unary(*operator, self.expr(operand)),
            Kind::Binary(operator, operands) => {
                Term::Binary(*operator, self.expr(&operands[0]), self.expr(&operands[1]))
            }
            Kind::Hole(_) => return self.hole(span),
        };
        self.emit(term, span, ty)
    }

    /// Stands in for what has an error. A program with one is never run.
    pub(super) fn hole(&mut self, span: Span) -> NodeId {
        self.emit(Term::Literal(Value::Unit), span, Types::UNKNOWN)
    }

    pub(super) fn lambda(&mut self, lambda: &Lambda, ty: TypeId, span: Span) -> NodeId {
        let (param, body) = self.within(self.at(lambda.inside), |lowerer| {
            let (param_type, mut lets) = (lowerer.ty(lambda.pattern.ty), Vec::new());
            let param = lowerer.fresh(param_type, Origin::Written, lambda.pattern.span);
            lowerer.unpack(&lambda.pattern, param, &mut lets);
            let body = lowerer.expr(&lambda.body);
            (param, lowerer.wrap(lets, body))
        });
        self.emit_at(Term::Lambda { param, body }, span, ty, self.at(lambda.parties))
    }

    fn keyword(&mut self, keyword: typed::Keyword, ty: TypeId, span: Span) -> NodeId {
        let (keyword, parties) = match keyword {
            typed::Keyword::Fst(parties) => (Keyword::Fst, parties),
            typed::Keyword::Snd(parties) => (Keyword::Snd, parties),
            typed::Keyword::Lookup(position, parties) => (Keyword::Lookup(position), parties),
            typed::Keyword::Com { sender, recipients } => {
                (Keyword::Com { sender, recipients }, recipients | sender)
            }
            typed::Keyword::Random(party) => (Keyword::Random(party), party.into()),
        };
        self.emit_at(Term::Keyword(keyword), span, ty, parties)
    }

    /// An ordinary call, of the definition with the call's owners for its participants.
    fn local_call(&mut self, call: &LocalCall, span: Span) -> Term {
        let ty = self.ty_at(call.signature, Some(self.at(self.types.owners(call.owners))));
        let function = self.definition(call.definition, ty, call.callee, span);
        let argument = match &call.argument {
            Some(argument) => self.expr(argument),
            None => self.unit_for(function, call.callee),
        };
        Term::Apply { function, argument }
    }

    /// The argument that a constant is called with.
    fn unit_for(&mut self, function: NodeId, span: Span) -> NodeId {
        let ty = self.types.data_at(Types::UNIT, self.types.holders(self.type_of(function)));
        self.emit(Term::Literal(Value::Unit), span, ty)
    }
}
