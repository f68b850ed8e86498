//! Definitions that the host has replaced with functions of its own.

use std::error::Error;

use super::{Endpoint, EndpointError, convert};
use crate::data::Data;
use crate::diagnostic::{Code, Report};
use crate::machine::Value;
use crate::term::{InstanceId, Term};
use crate::text::clean_text;

type Answer = Result<Data, Box<dyn Error>>;

pub struct Function {
    name: String,
    call: Box<dyn FnMut(&Data) -> Answer>,
}

impl Endpoint {
    /// Calls a function in place of a definition that involves only this party. It is given the argument: `()`
    /// if there is none, and a tuple if there are several. An error, or an answer that is not of the result's
    /// type, fails the run with the code `host`.
    ///
    /// # Errors
    /// If this party uses no such definition, another party takes part in it, or it takes or gives a function.
    pub fn replace(
        &mut self,
        definition: &str,
        function: impl FnMut(&Data) -> Result<Data, Box<dyn Error>> + 'static,
    ) -> Result<(), EndpointError> {
        let (program, name) = (&self.program.choreography, clean_text(definition));
        let named = (0..)
            .map(InstanceId)
            .zip(&program.instances)
            .filter(|(_, instance)| *instance.name == *name && !instance.is_prelude);
        let used = named.filter_map(|(id, _)| Some((id, program.info(program.code.definition(id)?))));
        let used: Vec<_> = used.filter(|(_, lambda)| lambda.parties.contains(self.party)).collect();
        let refuse =
            |reason: String| Err(EndpointError(format!("`{definition}` cannot be replaced: {reason}")));
        if used.is_empty() {
            return refuse(format!("{} uses no definition of that name", self.party()));
        }
        for (_, lambda) in &used {
            if lambda.parties.len() > 1 {
                return refuse(format!("it involves {}", program.names.prose(lambda.parties - self.party)));
            }
            if !convert::is_function_of_data(&program.types, lambda.ty) {
                return refuse("it takes or gives a function".to_owned());
            }
        }
        self.replaced.extend(used.into_iter().map(|(id, _)| (id, self.functions.len())));
        self.functions.push(Function { name: definition.to_owned(), call: Box::new(function) });
        Ok(())
    }

    /// The function that stands in for the definition which the redex applies.
    pub(super) fn replacement(&self) -> Option<usize> {
        let (code, redex) = (&self.projected.behaviours[self.party.index()].code, &self.machine.focus);
        let (Term::Apply { .. }, &Value::Named(name)) = (&code[redex.node], &redex.first) else {
            return None;
        };
        let Term::Definition(instance) = code[name] else { return None };
        self.replaced.get(&instance).copied()
    }

    pub(super) fn call_host(&mut self, function: usize) {
        match self.answer(function) {
            Ok(value) => self.give(value),
            Err(report) => self.fault = Some(self.diagnostic(*report)),
        }
    }

    fn answer(&mut self, function: usize) -> Result<Value, Box<Report>> {
        let span = self.redex().span;
        let argument = convert::to_data(&self.machine.focus.second)
            .ok_or_else(|| Report::internal(span, "a function of the host's is given a function"))?;
        let answer = (self.functions[function].call)(&argument).map_err(|error| format!("failed: {error}"));
        let value = answer
            .and_then(|data| self.import(&data).map_err(|error| format!("gave a wrong answer: {error}")));
        let name = &self.functions[function].name;
        Ok(value.map_err(|what| {
            Report::new(Code::Host, span, format!("the function in place of `{name}` {what}"))
        })?)
    }
}
