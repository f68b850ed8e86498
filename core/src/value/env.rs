//! Environments: the substitutions that a machine has put off.
//!
//! A persistent list with skew-binary jump pointers (Myers, "An applicative random-access stack", 1983).
//! Extending or saving one takes constant time, and a lookup is logarithmic in the variables in scope.

use std::rc::Rc;

use super::{BinderId, Value};

#[derive(Clone, Debug, Default)]
pub struct Env(Option<Rc<Binding>>);

#[derive(Debug)]
struct Binding {
    binder: BinderId,
    depth: u32,
    value: Value,
    parent: Env,
    jump: Env,
}

impl Env {
    #[inline]
    pub fn bind(&mut self, binder: BinderId, value: Value) {
        let (depth, jump) = match self.0.as_deref() {
            None => (1, Self(None)),
            Some(parent) => match parent.jump.0.as_deref() {
                Some(near) if parent.depth - near.depth == near.depth - near.jump.depth() => {
                    (parent.depth + 1, near.jump.clone())
                }
                _ => (parent.depth + 1, self.clone()),
            },
        };
        self.0 = Some(Rc::new(Binding { binder, depth, value, parent: std::mem::take(self), jump }));
    }

    /// Binders only grow inwards, so the list is sorted and can be searched.
    pub fn get(&self, binder: BinderId) -> Option<&Value> {
        let mut binding = self.0.as_deref()?;
        while binding.binder > binder {
            binding = match binding.jump.0.as_deref() {
                Some(far) if far.binder >= binder => far,
                _ => binding.parent.0.as_deref()?,
            };
        }
        (binding.binder == binder).then_some(&binding.value)
    }

    /// Innermost first.
    pub fn iter(&self) -> impl Iterator<Item = (BinderId, &Value)> {
        std::iter::successors(self.0.as_deref(), |binding| binding.parent.0.as_deref())
            .map(|binding| (binding.binder, &binding.value))
    }

    fn depth(&self) -> u32 {
        self.0.as_ref().map_or(0, |binding| binding.depth)
    }
}

impl Binding {
    /// Frees long chains of `let`s and of closures with a worklist, not by recursion.
    fn release(&mut self) {
        let mut orphans = Vec::new();
        let mut next = Some(self.dismantle(&mut orphans));
        while let Some(env) = next {
            next = match env.0.and_then(Rc::into_inner) {
                Some(mut binding) => Some(binding.dismantle(&mut orphans)),
                None => orphans.pop(),
            };
        }
    }

    /// Gives up the parent, and puts the environments that only this binding kept alive in `orphans`.
    fn dismantle(&mut self, orphans: &mut Vec<Env>) -> Env {
        self.jump.0 = None;
        if matches!(self.value, Value::Closure(_) | Value::Tuple(_)) {
            collect_environments(&mut self.value, orphans);
        }
        std::mem::take(&mut self.parent)
    }
}

fn collect_environments(value: &mut Value, orphans: &mut Vec<Env>) {
    match std::mem::take(value) {
        Value::Closure(closure) => orphans.extend(Rc::into_inner(closure).map(|closure| closure.env)),
        Value::Tuple(parts) => {
            for mut part in Rc::into_inner(parts).unwrap_or_default() {
                collect_environments(&mut part, orphans);
            }
        }
        _ => {}
    }
}

impl Drop for Binding {
    #[inline]
    fn drop(&mut self) {
        if self.parent.0.is_some() || matches!(self.value, Value::Closure(_) | Value::Tuple(_)) {
            self.release();
        }
    }
}
