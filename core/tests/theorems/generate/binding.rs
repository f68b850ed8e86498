//! Variables, patterns and `let`.

use super::types::senders;
use super::{Dialect, Generator, Place, Scope};
use crate::oracle::declared::alternatives;
use crate::oracle::types::{Data, NAMES, Parties, Type};

/// Few enough that they often shadow one another.
const VARIABLES: usize = 8;

/// What goes where a variable would, and the `let`s that then take it apart if there is no sugar.
pub struct Binder {
    pub head: String,
    pub lets: String,
}

impl Generator<'_> {
    pub(super) fn binding(&mut self, scope: &Scope, ty: &Type, place: Place, size: usize) -> String {
        // Most of the size goes to the body, as in a protocol.
        let is_remark = self.tape.one_in(5) != (self.dialect == Dialect::Chatter);
        let bound_size = if is_remark { 0 } else { self.tape.below(size.div_ceil(2)) };
        let is_inferred = self.wants_sugar();
        let bound = if is_remark { self.remark(scope) } else { self.use_of_scope(scope, bound_size) };
        let (bound, bound_type) = bound.unwrap_or_else(|| {
            let ty = self.likely_type(scope);
            let place = if is_inferred { Place::Open } else { Place::Expecting };
            (self.expression(scope, &ty, place, bound_size + usize::from(!is_remark)), ty)
        });
        let mut inside = scope.clone();
        let Binder { head, lets } = self.binder(&mut inside, &bound_type);
        let body = self.expression(&inside, ty, place, size - 1 - bound_size);
        let annotation = self.spell(is_inferred, String::new(), format!(" : {bound_type}"));
        format!("(let {head}{annotation} = {bound}; {lets}\n{body})")
    }

    pub(super) fn after_a_remark(
        &mut self,
        scope: &Scope,
        ty: &Type,
        place: Place,
        size: usize,
    ) -> Option<String> {
        let ((sent, sent_type), mut inside) = (self.remark(scope)?, scope.clone());
        let Binder { head, lets } = self.binder(&mut inside, &sent_type);
        Some(format!(
            "(let {head} : {sent_type} = {sent}; {lets}\n{})",
            self.expression(&inside, ty, place, size)
        ))
    }

    pub(super) fn binder(&mut self, scope: &mut Scope, ty: &Type) -> Binder {
        self.pattern(scope, ty, &mut Vec::new())
    }

    /// `taken` holds the names bound beside it, which it must not repeat.
    pub(super) fn pattern(&mut self, scope: &mut Scope, ty: &Type, taken: &mut Vec<String>) -> Binder {
        let projections = match ty {
            _ if !self.is_surface() || self.tape.one_in(3) => Vec::new(),
            Type::Tuple(parts) => (1..)
                .zip(parts)
                .map(|(at, part)| (format!("lookup[{at}]{}", scope.theta), part.clone()))
                .collect(),
            Type::Data(Data::Product(first, second), owners) => {
                vec![
                    (format!("fst{owners}"), first.at(*owners)),
                    (format!("snd{owners}"), second.at(*owners)),
                ]
            }
            Type::Data(data @ Data::Declared(..), owners) => self.extractors(data, *owners),
            Type::Data(Data::Unit, _) if self.tape.one_in(3) => {
                return Binder { head: self.spell(true, "()".into(), "_".into()), lets: String::new() };
            }
            _ => Vec::new(),
        };
        if projections.is_empty() {
            return Binder { head: self.variable(scope, ty, taken), lets: String::new() };
        }
        let (whole, mut heads, mut lets) = (self.temporary(), Vec::new(), String::new());
        for (projection, part) in projections {
            let binder = self.pattern(scope, &part, taken);
            lets += &format!("let {} : {part} = {projection} {whole}; {}", binder.head, binder.lets);
            heads.push(binder.head);
        }
        let pattern = match ty {
            Type::Data(Data::Declared(name, _), _) => alternatives(name)[0].applied(&heads),
            Type::Data(..) => format!("Pair {}", heads.join(" ")),
            _ => heads.join(", "),
        };
        Binder {
            head: self.spell(true, format!("({pattern})"), whole),
            lets: self.spell(true, String::new(), lets),
        }
    }

    /// Variables, inputs, and definitions that can be passed around.
    pub(super) fn names(&mut self, scope: &Scope) -> Vec<(String, Type)> {
        let mut names = scope.visible();
        names.extend(self.visible_inputs(scope));
        names.extend(self.definition_as_value(scope));
        names.extend(self.local_as_value(scope));
        names
    }

    pub(super) fn variable(&mut self, scope: &mut Scope, ty: &Type, taken: &mut Vec<String>) -> String {
        let name = format!("x{}", self.tape.below(VARIABLES));
        if self.tape.one_in(10) || taken.contains(&name) {
            return "_".to_owned();
        }
        scope.bind(&name, ty);
        taken.push(name.clone());
        name
    }

    /// A value sent to one party.
    fn remark(&mut self, scope: &Scope) -> Option<(String, Type)> {
        let (data, to) = (self.any_data(1), Parties::only(self.tape.member(scope.theta)?));
        Some((self.message(scope, &data, to, 0)?, data.at(to)))
    }

    /// Calls a definition, or sends, applies or takes apart something that has a name.
    fn use_of_scope(&mut self, scope: &Scope, size: usize) -> Option<(String, Type)> {
        if self.is_extended() && self.tape.one_in(4) {
            return self.local_call(scope, None, Place::Open, size);
        }
        if self.is_extended() && self.tape.one_in(8) {
            let (element, owners) = (self.any_data(1), self.tape.some_of(scope.theta));
            return Some((
                self.gather(scope, &element, owners, size)?,
                Data::List(element.into()).at(owners),
            ));
        }
        match self.tape.below(5) {
            0 | 1 => return None,
            2 if !self.definitions.is_empty() => return self.call(scope, None, size),
            _ => {}
        }
        let names = self.names(scope);
        match self.tape.pick(names)? {
            (name, Type::Data(data, owners)) => {
                let (sender, to) = (self.tape.member(senders(owners))?, self.tape.some_of(scope.theta));
                Some((format!("com[{}]{to} {name}", NAMES[sender]), data.at(to)))
            }
            (name, Type::Function(param, result, parties)) => {
                Some((format!("{name} {}", self.argument(scope, &param, parties, size)), *result))
            }
            (name, Type::Tuple(mut parts)) if !self.is_local() => {
                let index = self.tape.below(parts.len());
                Some((format!("lookup[{}]{} {name}", index + 1, scope.theta), parts.swap_remove(index)))
            }
            (_, Type::Tuple(_) | Type::Open(_)) => None,
        }
    }

    /// Its owners may include parties outside the function, whom the call masks away.
    pub(super) fn argument(&mut self, scope: &Scope, param: &Type, parties: Parties, size: usize) -> String {
        let wide = self.widened(param, parties, scope.theta);
        self.expression(scope, &wide, Place::Expecting, size)
    }
}
