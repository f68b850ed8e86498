//! `⟦M⟧p` on the typed tree; here, names, data and `let`.
//!
//! An expression is *read* if the party goes on to use its value. One that is not is projected for what it does alone,
//! so arithmetic whose result only others use is left out.

use super::Projector;
use super::kept::tuple;
use crate::operators::BinaryOp;
use crate::parties::{Parties, Party};
use crate::print::Style;
use crate::print::sets::Set;
use crate::print::shown::{self, Form, Role, Shown, Spot};
use crate::print::statements::Statements;
use crate::text::Span;
use crate::typed::{Binding, Expr, Kind, PatternKind, Record};
use crate::types::{Type, TypeId};
use crate::value::{Constructor, Structure, Value, text};

/// An operand, and whether the term that it is in keeps it.
pub(super) type Operand = (Shown, bool);

impl Projector<'_> {
    pub(super) fn expr(&mut self, expr: &Expr, is_read: bool) -> Shown {
        let is_kept = is_read && self.keeps(expr.ty);
        let mut shown = self.form(expr, is_kept);
        // The statements of a block may be moved out of it.
        let result = if let Form::Block(_, result) = &mut shown.form { result } else { &mut shown };
        match result.spot {
            _ if result.is_bottom() => {}
            None => result.spot = Some(Spot { expr: expr.id, role: Role::Whole, span: expr.span }),
            Some(inner) => _ = self.stand_ins.insert((expr.id, Role::Whole), (inner.expr, inner.role)),
        }
        if is_read && !is_kept && !shown.is_void {
            let mut statements = Statements::default();
            statements.perform(shown);
            return statements.then(Form::Bottom.into());
        }
        shown
    }

    fn form(&mut self, expr: &Expr, is_read: bool) -> Shown {
        let computes = is_read && self.holds(expr.ty);
        match &expr.kind {
            Kind::Variable(variable, members) if is_read && self.bound.contains(variable) => {
                let variable = &self.program.typed.variables[variable.0 as usize];
                let whole = Shown::name(self.name_of(&variable.name, variable.ty));
                self.parts(whole, variable.ty, members, expr.span)
            }
            Kind::Input(index, members) if computes => self.input(*index, members, expr),
            Kind::Literal(value) if computes => self.literal(value, expr.span),
            Kind::Definition(index) if computes => self.definition_name(*index, expr),
            Kind::Keyword(keyword) if computes => self.keyword(*keyword, expr),
            Kind::Lambda(lambda) if is_read && self.is_among(lambda.parties) => self.lambda(lambda),
            Kind::Variable(..) | Kind::Input(..) | Kind::Literal(_) | Kind::Definition(_) => {
                Form::Bottom.into()
            }
            Kind::Keyword(_) | Kind::Lambda(_) | Kind::Hole(_) => Form::Bottom.into(),
            Kind::Constant(function) => self.constant(function, expr),
            Kind::Located(inner) => self.expr(inner, is_read),
            Kind::Narrow { inner, .. } => self.narrow(inner, expr, is_read),
            Kind::Build(Structure::Tuple, parts) => self.tuple(parts.iter(), expr.span, is_read),
            Kind::Build(structure, parts) => self.build(structure, parts, expr, is_read),
            Kind::Apply(parts) => self.apply(&parts[0], &parts[1], expr, is_read),
            Kind::LocalCall(call) => self.local_call(call, expr, is_read),
            Kind::Portable(function, owners) => self.portable(function, *owners, is_read),
            Kind::Block(bindings, result) => self.block(bindings, result, is_read),
            Kind::Case(case) => self.case(case, expr, is_read),
            Kind::Family(family) => self.family(family, expr, is_read),
            Kind::Fold(fold) => self.fold(&fold.0, &fold.1, expr, is_read),
            Kind::Part(family, member) if is_read => {
                let (whole, named) = (self.expr(family, true), self.list(expr.span, (*member).into()));
                self.around(whole, |projector, whole| projector.part(whole, family.ty, *member, named))
            }
            Kind::Record(record) if computes => self.record(record, expr),
            Kind::Field(record, constructor, place) if computes => {
                let field = constructor.fields().map(|fields| fields[*place].clone()).unwrap_or_default();
                let record = self.expr(record, true);
                self.around(record, |_, record| Form::Field(Box::new(record), field).into())
            }
            Kind::Gather(family) if computes => self.gather(family),
            Kind::Unary(operator, operand) if computes => {
                let operand = self.expr(operand, true);
                self.around(operand, |_, operand| Form::Unary(*operator, Box::new(operand)).into())
            }
            Kind::Binary(operator, operands)
                if computes || (may_fail(*operator, &operands[1]) && self.holds(expr.ty)) =>
            {
                let (statements, operands) = self.operands(operands.iter(), expr.span);
                let operands = <[Shown; 2]>::try_from(operands).map(Box::new);
                statements
                    .then(operands.map_or(Form::Elided, |operands| Form::Binary(*operator, operands)).into())
            }
            Kind::Part(..)
            | Kind::Record(_)
            | Kind::Field(..)
            | Kind::Gather(_)
            | Kind::Unary(..)
            | Kind::Binary(..) => self.effects(expr.parts(), is_read),
        }
    }

    /// The party's share in some expressions whose values are for others.
    pub(super) fn effects<'e>(&mut self, parts: impl IntoIterator<Item = &'e Expr>, is_read: bool) -> Shown {
        let mut statements = Statements::default();
        parts.into_iter().for_each(|part| statements.perform(self.expr(part, false)));
        nothing_after(statements, is_read)
    }

    /// A term with one operand, after the statements that the operand starts with.
    pub(super) fn around(&mut self, operand: Shown, make: impl FnOnce(&mut Self, Shown) -> Shown) -> Shown {
        let mut statements = Statements::default();
        let operand = statements.hoist(operand);
        statements.then(make(self, operand))
    }

    fn operands<'e>(
        &mut self,
        parts: impl Iterator<Item = &'e Expr>,
        span: Span,
    ) -> (Statements, Vec<Shown>) {
        let operands = parts.map(|part| (self.expr(part, true), true)).collect();
        self.in_order(operands, span)
    }

    /// Gives lines of their own to what operands do on the way, and to those that are not kept. An operand that has
    /// to run before such a line is given a name.
    pub(super) fn in_order(&mut self, operands: Vec<Operand>, span: Span) -> (Statements, Vec<Shown>) {
        let needs_line = |(shown, is_kept): &Operand| {
            shown.starts_with_statement() || ((!is_kept || shown.is_void) && !shown.is_value())
        };
        let last_line = operands.iter().rposition(needs_line).unwrap_or(0);
        let (mut statements, mut kept) = (Statements::default(), Vec::new());
        for (place, (shown, is_kept)) in operands.into_iter().enumerate() {
            if !is_kept || shown.is_void {
                statements.perform(shown);
                kept.extend(is_kept.then(|| Form::Bottom.into()));
                continue;
            }
            let shown = statements.hoist(shown);
            kept.push(if place < last_line {
                self.hold(shown, (span, place), &mut statements)
            } else {
                shown
            });
        }
        (statements, kept)
    }

    /// A value as it is, and anything else by a new name.
    fn hold(&mut self, bound: Shown, place: (Span, usize), statements: &mut Statements) -> Shown {
        if bound.is_value() { bound } else { Shown::name(self.give_name(bound, place, statements)) }
    }

    fn give_name(&mut self, bound: Shown, place: (Span, usize), statements: &mut Statements) -> String {
        let word = match self.made_up.len() {
            0 => "value".to_owned(),
            earlier => format!("value{}", earlier + 1),
        };
        let name = self.made_up.entry(place).or_insert_with(|| self.written.fresh(&word)).clone();
        statements.bind(shown::Binding {
            pattern: Some(name.clone()),
            bound,
            origin: None,
            spot: None,
            lit: false,
        });
        name
    }

    /// `xs[w][v]`
    fn parts(&mut self, mut shown: Shown, mut ty: TypeId, members: &[Party], span: Span) -> Shown {
        for (&member, named) in members.iter().zip(self.lists(span, members.iter().map(|&one| one.into()))) {
            shown = self.part(shown, ty, member, named);
            ty = self.program.types.part(ty, member).unwrap_or(ty);
        }
        shown
    }

    fn input(&mut self, index: usize, members: &[Party], expr: &Expr) -> Shown {
        let input = &self.program.typed.inputs[index];
        let (name, mut ty, mut sets) = (self.name_of(&input.name, input.ty), input.ty, Vec::new());
        for (&member, named) in
            members.iter().zip(self.lists(expr.span, members.iter().map(|&one| one.into())))
        {
            sets.extend((!self.is_own_part(ty)).then_some(named));
            ty = self.program.types.part(ty, member).unwrap_or(ty);
        }
        if self.kept.drops { Form::Name(name, sets).into() } else { self.input_as_tuple(&name, &sets, ty) }
    }

    /// An input's name means the same whether or not anything is dropped.
    fn input_as_tuple(&mut self, name: &str, sets: &[Set], ty: TypeId) -> Shown {
        let Type::Family(members, parts) = self.program.types.get(ty) else {
            return if self.holds(ty) { Form::Name(name.to_owned(), sets.to_vec()) } else { Form::Bottom }
                .into();
        };
        let is_own = self.is_own_part(ty);
        let part = |(member, &part): (Party, _)| {
            let sets: Vec<_> = sets.iter().cloned().chain((!is_own).then(|| member.into())).collect();
            self.input_as_tuple(name, &sets, part)
        };
        tuple(members.iter().zip(parts.iter()).map(part).collect())
    }

    fn literal(&mut self, value: &Value, span: Span) -> Shown {
        let source = span.of(&self.program.source.clean);
        let word = ["size", "index", "name"].into_iter().find(|word| source.starts_with(word));
        let lists = word.map(|_| self.written_lists(span)).unwrap_or_default();
        match (word.filter(|_| lists.len() == 1), value, value.constructed()) {
            (Some(word), ..) => Form::Keyword(word.to_owned(), lists),
            (_, Value::Text(_), _) => Form::Literal(text::shown(value, usize::MAX), Style::Text),
            (_, _, Some((constructor, []))) => Form::Literal(constructor.name().to_owned(), Style::Literal),
            _ => Form::Literal(text::shown(value, usize::MAX), Style::Literal),
        }
        .into()
    }

    fn tuple<'e>(&mut self, parts: impl Iterator<Item = &'e Expr>, span: Span, is_read: bool) -> Shown {
        if !is_read {
            return self.effects(parts, false);
        }
        let operands = parts.map(|part| (self.expr(part, true), self.keeps(part.ty))).collect();
        let (statements, parts) = self.in_order(operands, span);
        statements.then(tuple(parts))
    }

    fn build(&mut self, structure: &Structure, parts: &[Expr], expr: &Expr, is_read: bool) -> Shown {
        let holds = self.holds(expr.ty);
        self.kept.has_torn_pair |= !holds
            && *structure == Structure::Variant(Constructor::Pair)
            && parts.iter().any(|part| self.holds(part.ty));
        if !is_read || (!holds && structure.is_located_whole()) {
            return self.effects(parts, is_read);
        }
        let (statements, parts) = self.operands(parts.iter(), expr.span);
        let is_absent = !parts.is_empty() && parts.iter().all(Shown::is_bottom);
        statements.then(if is_absent { Form::Bottom } else { Form::Build(structure.clone(), parts) }.into())
    }

    fn record(&mut self, record: &Record, expr: &Expr) -> Shown {
        let names = record.constructor.fields().unwrap_or_default();
        let fields = record.fields.iter().map(|(place, _)| names[*place].clone()).collect();
        let (statements, parts) = self.operands(expr.parts().into_iter(), expr.span);
        statements.then(Form::Record { fields, parts }.into())
    }

    fn gather(&mut self, family: &Expr) -> Shown {
        let (mut statements, whole) = (Statements::default(), self.expr(family, true));
        if matches!(self.program.types.get(family.ty), Type::Family(members, _) if *members == Parties::NONE)
        {
            statements.perform(whole);
            return statements.then(Form::Literal("Nil".to_owned(), Style::Literal).into());
        }
        self.around(whole, |_, whole| Form::Build(Structure::List, vec![whole]).into())
    }

    fn narrow(&mut self, inner: &Expr, expr: &Expr, is_read: bool) -> Shown {
        let is_data = self.program.types.data_of(expr.ty).is_some();
        if !is_read || (is_data && !self.holds(expr.ty)) {
            return self.effects([inner], is_read);
        }
        let (mut statements, wide) = (Statements::default(), self.expr(inner, true));
        if is_data || wide.is_void || !self.loses_part(inner.ty, expr.ty) {
            return wide;
        }
        let wide = statements.hoist(wide);
        let name = match wide.form {
            Form::Name(name, lists) if lists.is_empty() => name,
            _ => self.give_name(wide, (expr.span, usize::MAX), &mut statements),
        };
        let narrowed = self.narrowed(&|_| Shown::name(name.as_str()), inner.ty, expr.ty);
        statements.then(narrowed)
    }

    fn loses_part(&mut self, wide: TypeId, narrow: TypeId) -> bool {
        let types = &self.program.types;
        match (types.get(wide), types.get(narrow)) {
            _ if self.kept.drops => !self.is_alike(wide, narrow),
            (Type::Tuple(these) | Type::Family(_, these), Type::Tuple(those) | Type::Family(_, those)) => {
                these.iter().zip(those.iter()).any(|(&wide, &narrow)| self.loses_part(wide, narrow))
            }
            _ => wide != narrow && !self.holds(narrow),
        }
    }

    /// What is left of a tuple or family, which `whole` writes, once some of its parts have fewer owners.
    fn narrowed(&mut self, whole: &dyn Fn(&mut Self) -> Shown, wide: TypeId, narrow: TypeId) -> Shown {
        let (types, party) = (&self.program.types, self.party);
        match (types.get(wide), types.get(narrow)) {
            _ if !self.loses_part(wide, narrow) => whole(self),
            (Type::Family(..), _) | (_, Type::Family(..)) if self.kept.drops => {
                let own = types.part(wide, party).zip(types.part(narrow, party));
                let Some((this, that)) = own.filter(|_| self.is_own_part(narrow)) else {
                    self.kept.has_mismatch = true;
                    return whole(self);
                };
                let part = |projector: &mut Self| {
                    let family = whole(projector);
                    projector.part(family, wide, party, projector.myself.clone())
                };
                self.narrowed(&part, this, that)
            }
            (Type::Tuple(these) | Type::Family(_, these), Type::Tuple(those) | Type::Family(_, those)) => {
                let mut parts = Vec::new();
                for (place, (&this, &that)) in these.iter().zip(those.iter()).enumerate() {
                    let part = |projector: &mut Self| {
                        let tuple = whole(projector);
                        projector.element(tuple, these, place)
                    };
                    if self.keeps(that) {
                        parts.push(self.narrowed(&part, this, that));
                    }
                }
                tuple(parts)
            }
            _ => Form::Bottom.into(),
        }
    }

    fn block(&mut self, bindings: &[Binding], result: &Expr, is_read: bool) -> Shown {
        let mut statements = Statements::default();
        for binding in bindings {
            let bound = self.bound_by(binding);
            self.bind_pattern(binding, bound, &mut statements);
        }
        match self.expr(result, is_read) {
            result if result.is_bottom() => nothing_after(statements, is_read),
            result => statements.then(result),
        }
    }

    pub(super) fn bound_by(&mut self, Binding { pattern, bound, .. }: &Binding) -> Shown {
        self.pass(bound.ty, pattern.ty);
        let is_idle = matches!(pattern.kind, PatternKind::Wildcard) && bound.is_value();
        self.expr(bound, !is_idle)
    }

    fn bind_pattern(&mut self, binding: &Binding, bound: Shown, statements: &mut Statements) {
        let pattern = if bound.is_void { None } else { self.sure_pattern(&binding.pattern) };
        let Some(pattern) = pattern.filter(|pattern| pattern != "_") else {
            return statements.perform(bound);
        };
        statements.bind(let_line(binding, Some(pattern), bound));
    }
}

pub(super) fn let_line(binding: &Binding, pattern: Option<String>, bound: Shown) -> shown::Binding {
    let spot = Some(Spot { expr: binding.bound.id, role: Role::Binding, span: binding.span });
    shown::Binding { pattern, bound, origin: None, spot, lit: false }
}

/// Some statements, and then ⊥ if anyone looks.
pub(super) fn nothing_after(statements: Statements, is_read: bool) -> Shown {
    if is_read { statements.then(Form::Bottom.into()) } else { statements.unread() }
}

/// A division by zero stops every party that does it, so one is shown even where its result is not used.
fn may_fail(operator: BinaryOp, right: &Expr) -> bool {
    matches!(operator, BinaryOp::Divide | BinaryOp::Remainder)
        && !matches!(right.kind, Kind::Literal(Value::Int(1..)))
}
