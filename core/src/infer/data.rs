//! Data: literals, constructors and narrowing.

use super::Checker;
use super::errors::{self, Place, Role};
use super::expect::Hint;
use super::scope::Act;
use crate::resolve::Meaning;
use crate::syntax::tree::{self, Builder, Literal, Name, PartyList};
use crate::text::Span;
use crate::typed::{Expr, Kind};
use crate::types::{Data, DataId, Owners, Type, TypeId, Types};
use crate::value::{Constructor, Structure, Value};

impl<'a> Checker<'a> {
    /// TUnit, TLit and TNil
    pub(super) fn literal(&mut self, literal: &Literal, span: Span) -> Expr {
        let (value, data) = self.constant(literal, span);
        self.floating(value, data, span)
    }

    pub(super) fn constant(&mut self, literal: &Literal, span: Span) -> (Value, DataId) {
        match literal {
            Literal::Unit => (Value::Unit, Types::UNIT),
            Literal::Bool(truth) => (Value::Bool(*truth), Types::BOOL),
            Literal::Int(number) => {
                let number = i64::try_from(*number)
                    .inspect_err(|_| self.report(errors::integer_range(self.text, span)));
                (Value::Int(number.unwrap_or_default()), Types::INT)
            }
            Literal::Text(text) => (Value::text(&**text), Types::TEXT),
            Literal::Nil => {
                (Value::variant(Constructor::Nil, []), self.solver.constructor_type(&Constructor::Nil).0)
            }
        }
    }

    /// `M@[p]`: a located literal, or else the masking identity `(fn x : d@[p] . x)@[p] M`.
    pub(super) fn locate(
        &mut self,
        written: &'a tree::Expr,
        list: &PartyList,
        span: Span,
        hint: Hint,
    ) -> Expr {
        let repeated = self.scope.parties.list(self.resolved, list);
        if self.scope.input_owners.is_some_and(|owners| owners == repeated) {
            return self.expr(written, hint);
        }
        let Some(parties) = self.someone(list, "own this") else { return self.hole_around([written], span) };
        let inner = self.expr(written, hint.data(&self.solver.types).map_or(Hint::None, Hint::Data));
        let is_literal = inner.is_plain_literal();
        self.require(parties, span, if is_literal { Act::Owns } else { Act::Computes });
        let Some((data, owners)) = self.as_data(inner.ty, written.span, Role::Narrowed) else {
            return self.hole(vec![inner], span);
        };
        let (_, _, found) = self.types().bounds(owners);
        if found.includes(parties) {
            self.solver.unify_owners(owners, Owners::Fixed(parties));
        } else if !is_literal {
            self.missing_value(written, found, parties, Place::Narrowing(list.span));
        }
        let (inner, ty) = (Box::new(inner), self.types().data_at(data, parties));
        self.node(
            if is_literal { Kind::Located(inner) } else { Kind::Narrow { inner, is_written: true } },
            ty,
            span,
        )
    }

    pub(super) fn build(
        &mut self,
        builder: Builder,
        written: &'a [tree::Expr],
        span: Span,
        hint: Hint,
    ) -> Expr {
        match built_in_constructor(builder) {
            Some(constructor) => {
                self.constructed(constructor, &written.iter().collect::<Vec<_>>(), span, hint)
            }
            None if builder == Builder::List => self.list(written, span, hint),
            // TVec
            None => {
                let part = |(index, part)| self.expr(part, hint.part(&self.solver.types, index));
                let parts = written.iter().enumerate().map(part).collect();
                self.tuple(parts, span)
            }
        }
    }

    pub(super) fn tuple(&mut self, parts: Vec<Expr>, span: Span) -> Expr {
        let ty = self.types().new_type(Type::Tuple(parts.iter().map(|part| part.ty).collect()));
        self.node(Kind::Build(Structure::Tuple, parts), ty, span)
    }

    pub(super) fn declared_constructor(&self, name: &Name) -> Option<Constructor> {
        let Meaning::Constructor(ty, alternative) = self.meaning(name) else { return None };
        Some(Constructor::Declared(self.declared.types[ty].shape.clone()?, alternative))
    }

    /// A declared constructor, and all that it is applied to.
    pub(super) fn construct(
        &mut self,
        name: &Name,
        lists: &[PartyList],
        written: &[&'a tree::Expr],
        span: Span,
        hint: Hint,
    ) -> Expr {
        match self.declared_constructor(name) {
            Some(_) if !lists.is_empty() => self.party_arguments(name.span, 0, lists.len(), None, span),
            Some(constructor) if constructor.arity() != written.len() => {
                self.constructor_arity(&constructor, written, span)
            }
            Some(constructor) => return self.constructed(constructor, written, span, hint),
            None => {}
        }
        self.hole_around(written.iter().copied(), span)
    }

    /// TInl, TInr, TPair, TCons and TData
    fn constructed(
        &mut self,
        constructor: Constructor,
        written: &[&'a tree::Expr],
        span: Span,
        hint: Hint,
    ) -> Expr {
        let (data, wanted) = self.solver.constructor_type(&constructor);
        if written.is_empty() {
            return self.floating(Value::variant(constructor, []), data, span);
        }
        let hints = self.part_hints(&constructor, &wanted, hint);
        let (mut parts, mut owners) = (Vec::new(), Vec::new());
        for ((&part, wanted), hint) in written.iter().zip(wanted).zip(hints) {
            let place = match constructor {
                Constructor::Cons => Place::Element(written[0].span),
                _ => Place::Field(Span { end: span.start + constructor.name().len() as u32, ..span }),
            };
            parts.push(self.data_part(
                part,
                wanted,
                hint,
                Role::Part(constructor.name()),
                place,
                &mut owners,
            ));
        }
        let ty = self.made_of(data, &owners, parts.len(), errors::constructor_rule(constructor.name()));
        self.node(Kind::Build(Structure::Variant(constructor), parts), ty, span)
    }

    /// What is hinted of a constructor's parts, given what is hinted of the whole.
    pub(super) fn part_hints(
        &mut self,
        constructor: &Constructor,
        wanted: &[DataId],
        whole: Hint,
    ) -> Vec<Hint> {
        let types = &self.solver.types;
        let hinted =
            whole.data(types).filter(|&data| !types.data_parts(data).is_empty()).and_then(|hinted| {
                // A copy of the constructor's type takes the hint, which must not bind the real one.
                let (copy, parts) = self.solver.constructor_type(constructor);
                let is_alike = std::mem::discriminant(self.solver.types.data(copy))
                    == std::mem::discriminant(self.solver.types.data(hinted));
                (is_alike && self.solver.unify_data(hinted, copy)).then_some(parts)
            });
        hinted.as_deref().unwrap_or(wanted).iter().map(|&part| Hint::Data(part)).collect()
    }

    /// Checks one part of some data, and adds its owners to `owners` unless it has none.
    pub(super) fn data_part(
        &mut self,
        written: &'a tree::Expr,
        wanted: DataId,
        hint: Hint,
        role: Role,
        place: Place,
        owners: &mut Vec<(&'a tree::Expr, Owners)>,
    ) -> Expr {
        let part = self.expr(written, hint);
        if let Some((found, at)) = self.as_data(part.ty, written.span, role) {
            self.expect_data(written.span, found, wanted, place);
            owners.push((written, at));
        }
        part
    }

    /// Data that lives where all its parts do. It has no type if one of them has none.
    pub(super) fn made_of(
        &mut self,
        data: DataId,
        owners: &[(&tree::Expr, Owners)],
        parts: usize,
        rule: &'static str,
    ) -> TypeId {
        if owners.len() < parts {
            return Types::UNKNOWN;
        }
        let owners = self.common_owners(owners, rule);
        self.types().new_type(Type::Data(data, owners))
    }

    /// TCons, again and again; or the parts of a family.
    fn list(&mut self, written: &'a [tree::Expr], span: Span, hint: Hint) -> Expr {
        let types = &self.solver.types;
        let hinted = hint
            .data(types)
            .and_then(|list| if let Data::List(of) = *types.data(list) { Some(of) } else { None });
        let element = self.solver.open_data();
        let hint = Hint::Data(hinted.unwrap_or(element));
        let (mut parts, mut owners) = (Vec::new(), Vec::new());
        if let [only] = written {
            let part = self.expr(only, hint);
            if matches!(self.types().get(part.ty), Type::Family(..)) {
                return self.gather(only, part, span);
            }
            if let Some((found, at)) = self.as_data(part.ty, only.span, Role::Part("list")) {
                self.solver.unify_data(found, element);
                owners.push((only, at));
            }
            parts.push(part);
        } else {
            for part in written {
                let place = Place::Element(written[0].span);
                parts.push(self.data_part(part, element, hint, Role::Part("list"), place, &mut owners));
            }
        }
        let data = self.types().new_data(Data::List(element));
        let ty = self.made_of(data, &owners, parts.len(), "TCons");
        self.node(Kind::Build(Structure::List, parts), ty, span)
    }
}

pub(super) fn built_in_constructor(builder: Builder) -> Option<Constructor> {
    match builder {
        Builder::Inl => Some(Constructor::Inl),
        Builder::Inr => Some(Constructor::Inr),
        Builder::Pair => Some(Constructor::Pair),
        Builder::Cons => Some(Constructor::Cons),
        Builder::Tuple | Builder::List => None,
    }
}
