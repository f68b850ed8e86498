//! A machine's state written out as numbers, so that two can be found equal.

use super::{Env, Machine, Phase, Value};
use crate::term::{Code, Operand};

/// Exact, not a hash: equal fingerprints mean equal terms.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct Fingerprint(Vec<u64>);

/// Larger states have no fingerprint, which also bounds the recursion here.
const WORDS: usize = 400;

impl Fingerprint {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Appends a machine, unless there is no room.
    pub fn machine(&mut self, machine: &Machine, code: &Code) -> Option<()> {
        let focus = &machine.focus;
        self.words([
            (machine.phase == Phase::Ready).into(),
            focus.node.0.into(),
            machine.stack.depth().into(),
        ])?;
        self.value(&focus.first)?;
        if !matches!(code.operands(focus.node)[1], Operand::None) {
            self.value(&focus.second)?;
        }
        self.env(&focus.env)?;
        machine.stack.iter().try_for_each(|frame| {
            self.words([frame.node.0.into(), frame.first.is_some().into()])?;
            frame.first.iter().try_for_each(|first| self.value(first))?;
            self.env(&frame.env)
        })
    }

    pub fn words(&mut self, words: impl IntoIterator<Item = u64>) -> Option<()> {
        self.0.extend(words.into_iter().take(WORDS));
        (self.0.len() < WORDS).then_some(())
    }

    fn env(&mut self, env: &Env) -> Option<()> {
        for (binder, value) in env.iter() {
            self.words([binder.0.into()])?;
            self.value(value)?;
        }
        self.words([u64::MAX])
    }

    fn value(&mut self, value: &Value) -> Option<()> {
        value.walk().try_for_each(|part| match part {
            Value::Bottom => self.words([0]),
            Value::Unit => self.words([1]),
            Value::Bool(_) | Value::Variant(_) => {
                let (constructor, parts) = part.constructed()?;
                self.words([2, constructor.index() as u64, parts.len() as u64])
            }
            Value::Tuple(parts) => self.words([3, parts.len() as u64]),
            Value::Int(number) => self.words([4, number.cast_unsigned()]),
            Value::Text(text) => {
                self.words([5, text.len() as u64].into_iter().chain(text.bytes().map(u64::from)))
            }
            Value::Named(node) => self.words([6, node.0.into()]),
            Value::Closure(closure) => {
                self.words([7, closure.lambda.0.into()])?;
                self.env(&closure.env)
            }
            Value::At(_) => None,
        })
    }
}
