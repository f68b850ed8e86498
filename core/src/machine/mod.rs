//! What the central and local machines share: finding the next redex.
//!
//! A machine always rests on a redex or on a final value. Getting from one redex to the next is the work
//! of the congruence rules (App1, App2 and Case; LApp1, LApp2 and LCase) and of floor, and is not a step.
//! Contracting the redex is the step, and is left to `central` and `local`.

mod draws;
mod fingerprint;
mod operators;
mod stack;

use std::rc::Rc;

pub use draws::Draws;
pub use fingerprint::Fingerprint;
pub use operators::{DataMeter, operate};
use serde::Serialize;
pub use stack::{Frame, Stack};

use crate::limits::{self, Limit};
use crate::term::{BinderId, Case, Code, NodeId, Operand, Term};
pub use crate::value::{Closure, Env, Value};

/// How one of the two languages reads its values.
pub trait Language {
    fn code(&self) -> &Code;
    /// A term in value form, with the substitutions of `env` carried out.
    fn value(&self, node: NodeId, env: &Env) -> Value;
}

#[derive(Clone, Default)]
pub struct Machine {
    /// Changed in place by each step. Once done, `first` is the result.
    pub focus: Redex,
    pub phase: Phase,
    pub stack: Stack,
    /// The main expression's variables, once it has ended in a call. Only for showing what a party knows.
    pub left_behind: Option<Env>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Phase {
    #[default]
    Ready,
    Done,
    Failed(Failure),
}

/// How a run stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    Running,
    Finished,
    /// No step is enabled, and some party has not finished. Only an unchecked program can do this.
    Deadlock,
    RuntimeError,
    StepLimit,
    /// Found only by exploring: the network comes back to a state that it has been in, so it runs for ever.
    Endless,
}

/// A term whose operands are values.
#[derive(Clone, Default)]
pub struct Redex {
    pub node: NodeId,
    pub env: Env,
    pub first: Value,
    pub second: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Overflow,
    DivisionByZero,
    /// `random` was given a bound below 1.
    EmptyDraw,
    Limit(Limit),
    /// No rule applies to a redex that the checker accepted.
    Internal(&'static str),
}

/// What a redex has stepped to: a term under the focus's environment, or the value in its `first`.
#[derive(Clone, Copy)]
pub enum Contractum {
    Term(NodeId),
    Value,
}

impl Machine {
    pub fn new(language: &impl Language, meter: &mut DataMeter) -> Self {
        Self::starting_at(language.code().main, language, meter)
    }

    pub fn starting_at(closed_term: NodeId, language: &impl Language, meter: &mut DataMeter) -> Self {
        let mut machine = Self::default();
        machine.resume(language, Ok(Contractum::Term(closed_term)), meter);
        machine
    }

    pub fn redex(&self) -> Option<&Redex> {
        (self.phase == Phase::Ready).then_some(&self.focus)
    }

    pub fn result(&self) -> Option<&Value> {
        (self.phase == Phase::Done).then_some(&self.focus.first)
    }

    /// Steps to a value.
    #[inline]
    pub fn give(&mut self, value: Value) -> Contractum {
        self.focus.first = value;
        Contractum::Value
    }

    /// `N[x := V]` for `let x = V; N`.
    #[inline]
    pub fn enter_let(&mut self, binder: BinderId, body: NodeId) -> Contractum {
        self.focus.env.bind(binder, std::mem::take(&mut self.focus.first));
        Contractum::Term(body)
    }

    /// The first arm whose pattern matches the guard, with the guard's parts for its variables.
    pub fn enter_arm(&mut self, case: &Case) -> Result<Contractum, Failure> {
        let Redex { env, first: guard, .. } = &mut self.focus;
        let arm = &case.arms[case.select(guard).ok_or(Failure::Internal("no arm matches the guard"))?];
        arm.pattern.bind(guard, None, &mut |binder, part| env.bind(binder, part));
        Ok(Contractum::Term(arm.body))
    }

    /// `M[x := V]` for a call of a closure or definition.
    pub fn enter_function(&mut self, code: &Code) -> Result<Contractum, Failure> {
        let (lambda, env) = match &self.focus.first {
            Value::Closure(closure) => (Some(closure.lambda), closure.env.clone()),
            Value::Named(name) => match code[*name] {
                Term::Definition(instance) => (code.definition(instance), Env::default()),
                _ => (None, Env::default()),
            },
            _ => (None, Env::default()),
        };
        let Some(&Term::Lambda { param, body }) = lambda.map(|lambda| &code[lambda]) else {
            return Err(Failure::Internal("what is applied is no function"));
        };
        let callers = std::mem::replace(&mut self.focus.env, env);
        if self.left_behind.is_none() && self.stack.depth() == 0 {
            self.left_behind = Some(callers);
        }
        self.focus.env.bind(param, std::mem::take(&mut self.focus.second));
        Ok(Contractum::Term(body))
    }

    /// Moves on from the outcome of a step to the next redex.
    #[inline]
    pub fn resume(
        &mut self,
        language: &impl Language,
        outcome: Result<Contractum, Failure>,
        meter: &mut DataMeter,
    ) {
        match outcome {
            Err(failure) => self.phase = Phase::Failed(failure),
            Ok(contractum) => {
                if let Err((node, limit)) = self.refocus(language, contractum, meter) {
                    // The operands of this term are not known.
                    (self.focus.node, self.focus.first) = (node, Value::Bottom);
                    self.phase = Phase::Failed(Failure::Limit(limit));
                }
            }
        }
    }

    fn refocus(
        &mut self,
        language: &impl Language,
        mut next: Contractum,
        meter: &mut DataMeter,
    ) -> Result<(), Overrun> {
        let (code, Self { focus, stack, .. }) = (language.code(), &mut *self);
        loop {
            let mut has_second = false;
            match next {
                Contractum::Term(node) => match code.operands(node)[0] {
                    Operand::None => {
                        focus.first = read(language, node, &focus.env, meter)?;
                        next = Contractum::Value;
                        continue;
                    }
                    Operand::Value(operand) => {
                        focus.node = node;
                        focus.first = read(language, operand, &focus.env, meter)?;
                    }
                    // App2, Case, OpL, and App1 for a `let`
                    Operand::Term(operand) => {
                        descend(stack, Frame { node, env: focus.env.clone(), first: None })?;
                        next = Contractum::Term(operand);
                        continue;
                    }
                },
                Contractum::Value => {
                    let Some(Frame { node, env, first }) = stack.pop() else {
                        self.phase = Phase::Done;
                        return Ok(());
                    };
                    (focus.node, focus.env) = (node, env);
                    if let Some(first) = first {
                        focus.second = std::mem::replace(&mut focus.first, first);
                        has_second = true;
                    }
                }
            }
            match code.operands(focus.node)[1] {
                Operand::Value(operand) => focus.second = read(language, operand, &focus.env, meter)?,
                // App1, OpR
                Operand::Term(operand) if !has_second => {
                    let first = Some(std::mem::take(&mut focus.first));
                    descend(stack, Frame { node: focus.node, env: focus.env.clone(), first })?;
                    next = Contractum::Term(operand);
                    continue;
                }
                _ => {}
            }
            // Floor: `⊥ L` and `case ⊥ of ...` are ⊥. A choreography has no ⊥.
            if !(focus.first.is_bottom() && matches!(code[focus.node], Term::Apply { .. } | Term::Case(_))) {
                return Ok(());
            }
            next = Contractum::Value;
        }
    }
}

pub fn closure(lambda: NodeId, env: &Env) -> Value {
    Value::Closure(Rc::new(Closure { lambda, env: env.clone() }))
}

/// A limit passed between two steps, and the term that passed it.
type Overrun = (NodeId, Limit);

#[inline(always)]
fn descend(stack: &mut Stack, frame: Frame) -> Result<(), Overrun> {
    if stack.depth() >= limits::CALL_DEPTH {
        return Err((frame.node, Limit::CallDepth));
    }
    stack.push(frame);
    Ok(())
}

#[inline(always)]
fn read(language: &impl Language, node: NodeId, env: &Env, meter: &mut DataMeter) -> Result<Value, Overrun> {
    let value = language.value(node, env);
    if let Term::Build(_, parts) = &language.code()[node] {
        weigh(language.code(), parts, &value, meter).map_err(|limit| (node, limit))?;
    }
    Ok(value)
}

/// A constructor takes no step, however many parts it is written with, so it is held to limits of its own.
fn weigh(code: &Code, parts: &[NodeId], built: &Value, meter: &mut DataMeter) -> Result<(), Limit> {
    if built.size() > limits::VALUE_SIZE {
        return Err(Limit::ValueSize);
    }
    // Generic definitions can nest a value deeper than any type that the checker saw.
    if usize::from(built.located_depth()) > limits::TYPE_DEPTH {
        return Err(Limit::TypeSize);
    }
    meter.charge_parts(count_parts(code, parts)).map_err(|_| Limit::DataHandled)
}

fn count_parts(code: &Code, parts: &[NodeId]) -> usize {
    parts
        .iter()
        .map(|&part| if let Term::Build(_, inner) = &code[part] { 1 + count_parts(code, inner) } else { 1 })
        .sum()
}
