//! Puts together blocks, in which what is done only for its effect has a line of its own.

use super::shown::{Binding, Form, Shown};

/// The lines of a block that waits for its result.
#[derive(Default)]
pub struct Statements(Vec<Binding>);

impl Statements {
    /// `M;`, unless it does nothing.
    pub fn perform(&mut self, shown: Shown) {
        let shown = self.hoist(shown);
        if shown.lit || !shown.is_value() {
            // The names that a block binds must not reach the lines after it.
            let pattern = matches!(shown.form, Form::Block(..)).then(|| "_".to_owned());
            self.0.push(Binding { pattern, bound: shown, origin: None, spot: None, lit: false });
        }
    }

    /// `let x = M;`, after the statements that `M` starts with.
    pub fn bind(&mut self, mut binding: Binding) {
        binding.bound = self.hoist(binding.bound);
        self.0.push(binding);
    }

    /// Adds a line as it is.
    pub fn push(&mut self, binding: Binding) {
        self.0.push(binding);
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Takes over the statements that a term starts with, and gives back the rest of it.
    pub fn hoist(&mut self, mut shown: Shown) -> Shown {
        let Form::Block(bindings, result) = &mut shown.form else { return shown };
        let leading = bindings.iter().take_while(|binding| binding.is_statement()).count();
        self.0.extend(bindings.drain(..leading));
        if bindings.is_empty() { std::mem::replace(&mut **result, Form::Bottom.into()) } else { shown }
    }

    pub fn then(mut self, mut result: Shown) -> Shown {
        if self.0.is_empty() {
            return result;
        }
        if let Form::Block(more, last) = result.form {
            self.0.extend(more);
            result = *last;
        }
        // `send[p] x; ⊥` is just the send.
        let is_result = |last: &mut Binding| last.is_statement() && last.bound.is_void && !last.lit;
        if result.is_bottom()
            && !result.lit
            && let Some(last) = self.0.pop_if(is_result)
        {
            return self.then(last.bound);
        }
        self.ending_in(result)
    }

    /// A block whose result nobody reads.
    pub fn unread(mut self) -> Shown {
        let last = self.0.pop_if(|last| last.is_statement());
        self.then(last.map_or(Form::Bottom.into(), |last| last.bound))
    }

    /// As `then`, with nothing tidied.
    pub fn ending_in(self, result: Shown) -> Shown {
        if self.0.is_empty() {
            return result;
        }
        Shown { is_void: result.is_void, ..Form::Block(self.0, Box::new(result)).into() }
    }
}

impl Binding {
    /// It binds no name.
    pub fn is_statement(&self) -> bool {
        self.pattern.as_deref().is_none_or(|pattern| pattern == "_")
    }
}

impl Shown {
    pub fn starts_with_statement(&self) -> bool {
        matches!(&self.form, Form::Block(bindings, _) if bindings.first().is_some_and(Binding::is_statement))
    }
}
