//! Records: variants with one constructor, whose parts have names.

use super::Checker;
use super::errors::{Place, Role};
use super::expect::Hint;
use crate::syntax::tree::{self, Name};
use crate::text::Span;
use crate::typed::{Expr, Kind, Record};
use crate::types::{Data, DataId, Type};
use crate::value::Constructor;

/// A record type, and where some named fields are in it.
pub(super) struct Layout {
    pub constructor: Constructor,
    pub data: DataId,
    /// Of all its fields, in the order declared.
    pub types: Vec<DataId>,
    pub places: Vec<usize>,
}

impl<'a> Checker<'a> {
    /// TData, and TUpdate
    pub(super) fn record(&mut self, record: &'a tree::Record, span: Span, hint: Hint) -> Expr {
        let values = || record.fields.iter().map(|(_, value)| value);
        let base = record.base.as_ref().map(|written| (written, self.expr(written, hint)));
        let (mut owners, mut known) =
            (Vec::new(), hint.data(&self.solver.types).filter(|&data| self.is_record(data)));
        if let Some((written, base)) = &base {
            let Some((data, at)) = self.as_data(base.ty, written.span, Role::Record) else {
                return self.hole_around(values(), span);
            };
            owners.push((*written, at));
            known = Some(data);
        }
        let names: Vec<_> = record.fields.iter().map(|(name, _)| name).collect();
        let Some(layout) = self.layout(known, &names, base.is_none(), span) else {
            return self.hole_around(values(), span);
        };
        if let Some(data) = known.filter(|_| base.is_some()) {
            self.solver.unify_data(data, layout.data);
        }
        let hints = self.part_hints(&layout.constructor, &layout.types, hint);
        let field = |(&place, (name, value)): (&usize, &'a (Name, tree::Expr))| {
            let role = Role::Part("a record");
            (
                place,
                self.data_part(
                    value,
                    layout.types[place],
                    hints[place],
                    role,
                    Place::Field(name.span),
                    &mut owners,
                ),
            )
        };
        let fields: Vec<_> = layout.places.iter().zip(&record.fields).map(field).collect();
        let rule = if base.is_some() { "TUpdate" } else { "TData" };
        let ty = self.made_of(layout.data, &owners, fields.len() + usize::from(base.is_some()), rule);
        let record = Record {
            constructor: layout.constructor,
            types: layout.types,
            base: base.map(|(_, base)| base),
            fields,
        };
        self.node(Kind::Record(Box::new(record)), ty, span)
    }

    /// TField
    pub(super) fn field(&mut self, written: &'a tree::Expr, name: &Name, span: Span) -> Expr {
        let record = self.expr(written, Hint::None);
        let found = self.as_data(record.ty, written.span, Role::Record);
        let found = found
            .and_then(|(data, owners)| Some((self.layout(Some(data), &[name], false, span)?, data, owners)));
        let Some((layout, data, owners)) = found else { return self.hole(vec![record], span) };
        self.solver.unify_data(data, layout.data);
        let place = layout.places[0];
        let ty = self.types().new_type(Type::Data(layout.types[place], owners));
        self.node(Kind::Field(Box::new(record), layout.constructor, place), ty, span)
    }

    /// The record type that is `known`, or else the one with these fields. `None` once a fault is reported.
    pub(super) fn layout(
        &mut self,
        known: Option<DataId>,
        names: &[&Name],
        is_whole: bool,
        span: Span,
    ) -> Option<Layout> {
        let shape = match known.map(|data| (data, self.solver.types.data(data))) {
            None | Some((_, Data::Open)) => self.record_with(names, is_whole, span)?,
            Some((_, Data::Unknown)) => return None,
            Some((data, &Data::Declared(index, _))) if self.is_record(data) => index as usize,
            Some((data, _)) => {
                self.not_a_record(data, names.first()?);
                return None;
            }
        };
        let constructor = Constructor::Declared(self.solver.types.declared[shape].shape.clone(), 0);
        let fields = constructor.fields()?;
        let place = |name: &&Name| {
            let place = fields.iter().position(|field| *field == name.text);
            place.or_else(|| {
                self.no_such_field(&constructor, name);
                None
            })
        };
        let places: Vec<_> = names.iter().map(place).collect();
        let places: Vec<_> = places.into_iter().collect::<Option<_>>()?;
        let mut is_given = vec![!is_whole; fields.len()];
        places.iter().for_each(|&place| is_given[place] = true);
        if is_given.contains(&false) {
            let missing = fields.iter().zip(is_given).filter(|(_, is_given)| !is_given);
            self.missing_fields(&constructor, missing.map(|(field, _)| format!("`{field}`")).collect(), span);
            return None;
        }
        let (data, types) = self.solver.constructor_type(&constructor);
        Some(Layout { constructor, data, types, places })
    }

    fn is_record(&self, data: DataId) -> bool {
        let types = &self.solver.types;
        matches!(*types.data(data), Data::Declared(index, _) if types.declared[index as usize].shape.fields.is_some())
    }

    /// The one record type that fits these names best. If it lacks some, the caller says which.
    fn record_with(&mut self, names: &[&Name], is_whole: bool, span: Span) -> Option<usize> {
        let score = |fields: &[std::rc::Rc<str>]| {
            let shared = names.iter().filter(|name| fields.contains(&name.text)).count();
            (shared, is_whole && shared == fields.len())
        };
        let shapes = self.solver.types.declared.iter().map(|declared| &declared.shape);
        let scored: Vec<_> =
            shapes.filter_map(|shape| Some((score(shape.fields.as_ref()?), shape.clone()))).collect();
        let best = scored.iter().map(|(score, _)| *score).max().filter(|&(shared, _)| shared > 0);
        let mut candidates =
            scored.into_iter().filter(|(score, _)| Some(*score) == best).map(|(_, shape)| shape);
        match (candidates.next(), candidates.next()) {
            (None, _) => self.no_record_with(names.first()?),
            (Some(one), Some(other)) if best.is_some_and(|(shared, _)| shared == names.len()) => {
                self.ambiguous_record(&one.name, &other.name, span);
            }
            (Some(only), _) => return Some(only.index as usize),
        }
        None
    }
}
