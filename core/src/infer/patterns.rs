//! Patterns, and the variables that they bind. Each name keeps the owners of its part.

use super::Checker;
use super::data::built_in_constructor;
use crate::limits::{self, Limit};
use crate::resolve::Meaning;
use crate::syntax::tree::{self, Builder, Literal, Name};
use crate::text::Span;
use crate::typed::{Pattern, PatternKind, Variable, VariableId};
use crate::types::{DataId, Type, TypeId, Types};
use crate::value::Constructor;

/// What a pattern is checked against.
#[derive(Clone, Copy)]
struct Subject {
    ty: TypeId,
    /// Where its names can be used.
    scope: Span,
    /// Constructors around it. `list(…)` adds one for each element.
    depth: usize,
}

impl Checker<'_> {
    /// A pattern outside a case, which must match every value.
    pub(super) fn sure_pattern(&mut self, written: &tree::Pattern, ty: TypeId, scope: Span) -> Pattern {
        let pattern = self.pattern(written, ty, scope);
        if !matches!(pattern.kind, PatternKind::Variable(_) | PatternKind::Wildcard)
            && let Some(missed) =
                self.coverage(&[&pattern], written.span).and_then(|coverage| coverage.missed)
        {
            self.report(super::errors::refutable(written.span, &missed.outline()));
        }
        pattern
    }

    pub(super) fn pattern(&mut self, written: &tree::Pattern, ty: TypeId, scope: Span) -> Pattern {
        self.part_pattern(written, Subject { ty, scope, depth: 0 })
    }

    fn part_pattern(&mut self, written: &tree::Pattern, subject: Subject) -> Pattern {
        let span = written.span;
        let kind = match &written.kind {
            tree::PatternKind::Wildcard => PatternKind::Wildcard,
            tree::PatternKind::Name(name) => self.named(name, &[], span, subject),
            tree::PatternKind::Declared(name, parts) => self.named(name, parts, span, subject),
            tree::PatternKind::Literal(Literal::Nil) => self.variant(Constructor::Nil, &[], span, subject),
            tree::PatternKind::Literal(literal) => {
                let (value, data) = self.constant(literal, span);
                if self.has_data(data, span, subject) {
                    PatternKind::Literal(value)
                } else {
                    PatternKind::Hole(Vec::new())
                }
            }
            tree::PatternKind::Build(builder, parts) => match built_in_constructor(*builder) {
                Some(constructor) => self.variant(constructor, parts, span, subject),
                None if *builder == Builder::List => self.elements(parts, span, subject),
                None => self.tuple_pattern(parts, span, subject),
            },
            tree::PatternKind::Record(fields) => self.fields(fields, span, subject),
        };
        Pattern { kind, ty: subject.ty, span }
    }

    fn named(&mut self, name: &Name, parts: &[tree::Pattern], span: Span, subject: Subject) -> PatternKind {
        match (self.declared_constructor(name), self.meaning(name)) {
            (Some(constructor), _) if constructor.arity() == parts.len() => {
                return self.variant(constructor, parts, span, subject);
            }
            (Some(constructor), _) => self.pattern_arity(&constructor, parts, span),
            (None, Meaning::Variable(_)) if parts.is_empty() => return self.bind(name, subject),
            (None, Meaning::Variable(_)) => _ = self.bind(name, Subject { ty: Types::UNKNOWN, ..subject }),
            (None, _) => {}
        }
        self.unmatched(parts, subject)
    }

    fn bind(&mut self, name: &Name, Subject { ty, scope, .. }: Subject) -> PatternKind {
        let (id, present, is_prelude) =
            (VariableId(self.variables.len() as u32), self.scope.theta, self.scope.is_prelude());
        self.variables.push(Variable {
            name: name.text.clone(),
            span: name.span,
            ty,
            scope,
            present,
            is_prelude,
        });
        let (bound, place) = (&mut self.bound[self.scope.file as usize], name.id.0 as usize);
        bound.resize(bound.len().max(place + 1), id);
        bound[place] = id;
        PatternKind::Variable(id)
    }

    /// Binds the names in the parts of a faulty pattern, so that their uses are no errors.
    fn unmatched(&mut self, parts: &[tree::Pattern], subject: Subject) -> PatternKind {
        let subject = Subject { ty: Types::UNKNOWN, ..subject };
        PatternKind::Hole(parts.iter().map(|part| self.part_pattern(part, subject)).collect())
    }

    /// Whether the subject is data of this type. If not, that is reported.
    fn has_data(&mut self, wanted: DataId, span: Span, subject: Subject) -> bool {
        let fits = self.types().data_of(subject.ty).is_some_and(|data| self.solver.unify_data(data, wanted));
        if !fits {
            self.pattern_mismatch(span, &self.data_text(wanted), subject.ty);
        }
        fits
    }

    /// One part of some data, which has the owners of the whole.
    fn inside(&mut self, subject: Subject, data: DataId) -> Subject {
        let ty = match *self.types().get(subject.ty) {
            Type::Data(_, owners) => self.types().new_type(Type::Data(data, owners)),
            _ => Types::UNKNOWN,
        };
        Subject { ty, depth: subject.depth + 1, ..subject }
    }

    fn variant(
        &mut self,
        constructor: Constructor,
        parts: &[tree::Pattern],
        span: Span,
        subject: Subject,
    ) -> PatternKind {
        let (data, mut types) = self.solver.constructor_type(&constructor);
        if !self.has_data(data, span, subject) {
            return self.unmatched(parts, subject);
        }
        // The rest of a list keeps any alias that the list has.
        if let (Constructor::Cons, Some(list)) = (&constructor, self.types().data_of(subject.ty)) {
            types[1] = list;
        }
        let part = |(part, data)| {
            let subject = self.inside(subject, data);
            self.part_pattern(part, subject)
        };
        PatternKind::Variant(constructor, parts.iter().zip(types).map(part).collect())
    }

    /// `list(a, b)` is `Cons a (Cons b Nil)`.
    fn elements(&mut self, parts: &[tree::Pattern], span: Span, subject: Subject) -> PatternKind {
        let (data, types) = self.solver.constructor_type(&Constructor::Cons);
        let depth = subject.depth + parts.len();
        if depth > limits::NESTING {
            self.solver.exceeded.get_or_insert(Limit::Nesting);
        }
        if depth > limits::NESTING || !self.has_data(data, span, subject) {
            return self.unmatched(parts, subject);
        }
        let element = self.inside(Subject { depth, ..subject }, types[0]);
        let parts: Vec<_> = parts.iter().map(|part| self.part_pattern(part, element)).collect();
        parts.into_iter().rfold(PatternKind::Variant(Constructor::Nil, Vec::new()), |kind, head| {
            PatternKind::Variant(Constructor::Cons, vec![head, Pattern { kind, ty: subject.ty, span }])
        })
    }

    fn tuple_pattern(&mut self, parts: &[tree::Pattern], span: Span, subject: Subject) -> PatternKind {
        let Some(types) = self.types().tuple_parts(subject.ty).filter(|types| types.len() == parts.len())
        else {
            self.pattern_mismatch(span, &format!("a tuple of {}", parts.len()), subject.ty);
            return self.unmatched(parts, subject);
        };
        let part = |(part, &ty)| self.part_pattern(part, Subject { ty, depth: subject.depth + 1, ..subject });
        PatternKind::Tuple(parts.iter().zip(types.iter()).map(part).collect())
    }

    fn fields(
        &mut self,
        fields: &[(Name, Option<tree::Pattern>)],
        span: Span,
        subject: Subject,
    ) -> PatternKind {
        let names: Vec<_> = fields.iter().map(|(name, _)| name).collect();
        let data = self.types().data_of(subject.ty);
        if data.is_none() {
            self.pattern_mismatch(span, "a record", subject.ty);
        }
        let layout = data.and_then(|data| self.layout(Some(data), &names, false, span));
        let layout = layout.filter(|layout| self.has_data(layout.data, span, subject));
        let field =
            |checker: &mut Self, (name, part): &(Name, Option<tree::Pattern>), subject: Subject| match part {
                Some(part) => checker.part_pattern(part, subject),
                None => Pattern { kind: checker.bind(name, subject), ty: subject.ty, span: name.span },
            };
        let Some(layout) = layout else {
            let unknown = Subject { ty: Types::UNKNOWN, ..subject };
            return PatternKind::Hole(fields.iter().map(|one| field(self, one, unknown)).collect());
        };
        let subjects: Vec<_> = layout.types.iter().map(|&data| self.inside(subject, data)).collect();
        let mut parts: Vec<_> =
            subjects.iter().map(|one| Pattern { kind: PatternKind::Wildcard, ty: one.ty, span }).collect();
        for (one, place) in fields.iter().zip(layout.places) {
            parts[place] = field(self, one, subjects[place]);
        }
        PatternKind::Variant(layout.constructor, parts)
    }
}
