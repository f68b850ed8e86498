//! Reads a value as the term that stands for it.

use super::shown::{Form, Shown};
use super::{Guide, Reader, Style};
use crate::machine::{Env, Value};
use crate::parties::Parties;
use crate::value::text::{Reading as _, quoted};
use crate::value::{Constructor, Structure};

impl Reader<'_> {
    /// The parts of a constructor, up to where the room runs out if there are many.
    pub(super) fn some_of<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        is_rationed: bool,
        read: impl Fn(&mut Self, usize, T) -> Shown,
    ) -> Vec<Shown> {
        let mut parts = Vec::new();
        for (index, item) in items.enumerate() {
            if is_rationed && !self.spend_fuel() {
                parts.push(Form::Elided.into());
                break;
            }
            parts.push(read(self, index, item));
        }
        parts
    }

    /// The paper annotates each leaf; people would annotate the whole.
    pub(super) fn located(&mut self, value: &Value, guide: Guide, owners: Option<Parties>) -> Shown {
        if self.view.exact {
            self.value(value, guide, owners)
        } else {
            self.value(value, guide, None).at(owners)
        }
    }

    pub(super) fn value(&mut self, value: &Value, guide: Guide, owners: Option<Parties>) -> Shown {
        let types = &self.program.types;
        let literal = |text: &str, style| Shown::from(Form::Literal(text.to_owned(), style)).at(owners);
        if let Some(truth) = (guide, types).truth(value).filter(|_| !self.view.exact) {
            return literal(if truth { "True" } else { "False" }, Style::Literal);
        }
        let mut compound = |structure: Structure, parts: &mut dyn Iterator<Item = &Value>| {
            if self.depth > super::read_terms::DEPTH {
                return Form::Elided.into();
            }
            let read = |reader: &mut Self, index, part| {
                reader.value(part, guide.part(types, &structure, index), owners)
            };
            self.depth += 1;
            let parts = self.some_of(parts, true, read);
            self.depth -= 1;
            Form::Build(structure, parts).into()
        };
        match value {
            Value::Bottom => Form::Bottom.into(),
            Value::Unit => literal("()", Style::Literal),
            Value::Int(number) => literal(&number.to_string(), Style::Literal),
            Value::Tuple(parts) => compound(Structure::Tuple, &mut parts.iter()),
            Value::Bool(_) | Value::Variant(_) => match value.constructed() {
                Some((Constructor::Cons, _)) => compound(Structure::List, &mut value.elements()),
                Some((constructor, [])) => {
                    let choice = constructor.as_choice().filter(|_| self.view.exact);
                    literal(choice.as_deref().unwrap_or(constructor.name()), Style::Literal)
                }
                Some((constructor, parts)) => {
                    compound(Structure::Variant(constructor.clone()), &mut parts.iter())
                }
                None => Form::Elided.into(),
            },
            Value::Text(text) => {
                literal(&quoted(text, self.view.lines.map_or(usize::MAX, |lines| 4 * lines)), Style::Text)
            }
            Value::At(located) => self.located(&located.1, guide, Some(located.0)),
            Value::Named(node) => self.term(*node, &Env::default()),
            Value::Closure(closure) => {
                self.open_closures += 1;
                let shown = self.term(closure.lambda, &closure.env);
                self.open_closures -= 1;
                shown
            }
        }
    }
}
