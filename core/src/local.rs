//! The paper's local semantics: one party running its projected program, with the LProjBot repair.

use crate::machine::{self, Contractum, DataMeter, Env, Failure, Language, Machine, Phase, Redex, Value};
use crate::parties::{Parties, Party};
use crate::term::{Code, Keyword, NodeId, Term};
use crate::value::{Constructor, Structure};

#[derive(Clone, Copy)]
pub struct LocalLanguage<'a> {
    pub code: &'a Code,
    pub inputs: &'a [Value],
}

/// What a process can do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intent {
    /// A step that nobody else takes part in.
    Compute,
    /// As `Compute`, but it must be given a number below this one.
    Draw(u64),
    Send(Parties),
    Receive(Party),
    /// No rule applies, because it needs a value and has ⊥. Only an unchecked program gets here.
    Stuck,
    Done,
    Failed(Failure),
}

impl LocalLanguage<'_> {
    #[inline(always)]
    pub fn intent(self, machine: &Machine) -> Intent {
        let redex = match machine.phase {
            Phase::Ready => &machine.focus,
            Phase::Done => return Intent::Done,
            Phase::Failed(failure) => return Intent::Failed(failure),
        };
        let can_step = match self.code[redex.node] {
            Term::Apply { .. } => match self.code.keyword(&redex.first) {
                Some((_, Keyword::Recv(sender))) => return Intent::Receive(sender),
                Some((_, Keyword::Send { recipients, .. }))
                    if redex.second.is_whole() && !recipients.is_empty() =>
                {
                    return Intent::Send(recipients);
                }
                Some((_, Keyword::Send { .. })) => redex.second.is_whole(),
                Some((_, Keyword::Random(_))) => match redex.second {
                    Value::Int(bound @ 1..) => return Intent::Draw(bound.unsigned_abs()),
                    ref bound => !bound.is_bottom(),
                },
                Some((_, Keyword::Fst | Keyword::Snd)) => !redex.second.is_bottom(),
                _ => true,
            },
            Term::Case(ref case) => redex.first.is_whole() || case.select(&redex.first).is_some(),
            Term::Unary(..) => redex.first.is_whole(),
            Term::Binary(..) => redex.first.is_whole() && redex.second.is_whole(),
            _ => true,
        };
        if can_step { Intent::Compute } else { Intent::Stuck }
    }

    /// Takes the step of a process that intends to compute or send. False if the step itself fails.
    #[inline]
    pub fn step(self, machine: &mut Machine, meter: &mut DataMeter) -> bool {
        let outcome = self.contract(machine, meter);
        machine.resume(&self, outcome, meter);
        outcome.is_ok()
    }

    /// LRecv, or LRandom for a process that intends to draw.
    pub fn receive(self, machine: &mut Machine, value: Value, meter: &mut DataMeter) {
        let received = machine.give(value);
        machine.resume(&self, Ok(received), meter);
    }

    /// The rule at a redex. A send that keeps its value is LSendSelf over this one.
    pub fn rule(self, redex: &Redex) -> &'static str {
        match &self.code[redex.node] {
            Term::Apply { .. } => {
                match (self.code.keyword(&redex.first).map(|(_, keyword)| keyword), &redex.second) {
                    (None, _) if matches!(redex.first, Value::Named(_)) => "LAppDef",
                    (None, _) => "LAbsApp",
                    (Some(Keyword::Fst), _) => "LProj1",
                    (Some(Keyword::Snd), _) => "LProj2",
                    (Some(Keyword::Lookup(_)), Value::Bottom) => "LProjBot",
                    (Some(Keyword::Lookup(_)), _) => "LProjN",
                    (Some(Keyword::Recv(_)), _) => "LRecv",
                    (Some(Keyword::Random(_)), _) => "LRandom",
                    (Some(_), sent) => send_rule(sent),
                }
            }
            Term::Let { .. } => "LAbsApp",
            Term::Case(case) => case.rule(&redex.first, true),
            _ => "LOp",
        }
    }

    /// Floor: a constructor with nothing but ⊥ in it is ⊥.
    #[inline(never)]
    fn build(self, structure: &Structure, parts: &[NodeId], env: &Env) -> Value {
        let mut is_absent = true;
        let parts =
            parts.iter().map(|&part| self.value(part, env)).inspect(|part| is_absent &= part.is_bottom());
        let built = Value::build(structure, parts);
        if is_absent { Value::Bottom } else { built }
    }

    /// The first half of `step`, before the machine moves on to the next redex.
    #[inline(always)]
    pub fn contract(self, machine: &mut Machine, meter: &mut DataMeter) -> Result<Contractum, Failure> {
        let Redex { node, first, second, .. } = &machine.focus;
        let value = match &self.code[*node] {
            // LAbsApp
            &Term::Let { binder, body, .. } => return Ok(machine.enter_let(binder, body)),
            Term::Apply { .. } => match (self.code.keyword(first).map(|(_, keyword)| keyword), second) {
                // LAbsApp, LAppDef
                (None, _) => return machine.enter_function(self.code),
                // LProj1
                (Some(Keyword::Fst), Value::Variant(pair)) if pair.parts.len() == 2 => pair.parts[0].clone(),
                // LProj2
                (Some(Keyword::Snd), Value::Variant(pair)) if pair.parts.len() == 2 => pair.parts[1].clone(),
                // LProjN
                (Some(Keyword::Lookup(position)), Value::Tuple(parts)) => {
                    parts.get(position as usize - 1).cloned().ok_or(NO_RULE)?
                }
                // LSendSelf if it keeps the value; else the rule that `send_rule` names
                (Some(Keyword::Send { keep, .. }), sent) => {
                    meter.charge(sent.size())?;
                    if keep { sent.clone() } else { Value::Bottom }
                }
                // LProjBot
                (Some(Keyword::Lookup(_)), Value::Bottom) => Value::Bottom,
                (Some(Keyword::Random(_)), _) => return Err(Failure::EmptyDraw),
                (Some(_), _) => return Err(NO_RULE),
            },
            // LCaseL, LCaseR, LCaseNil, LCaseCons, LCaseMatch
            Term::Case(case) => return machine.enter_arm(case),
            // LOp
            operation => machine::operate(operation, first, second, meter)?,
        };
        Ok(machine.give(value))
    }
}

const NO_RULE: Failure = Failure::Internal("no local rule applies to a keyword");

pub fn send_rule(sent: &Value) -> &'static str {
    match sent.constructed().map(|(constructor, _)| constructor) {
        Some(Constructor::Pair) => "LSendPair",
        Some(Constructor::Inl) => "LSendInL",
        Some(Constructor::Inr) => "LSendInR",
        Some(Constructor::Nil | Constructor::Cons) => "LSendList",
        Some(Constructor::Declared(..)) => "LSendData",
        None if matches!(sent, Value::Unit) => "LSend1",
        None => "LSendLit",
    }
}

impl Language for LocalLanguage<'_> {
    fn code(&self) -> &Code {
        self.code
    }

    #[inline(always)]
    fn value(&self, node: NodeId, env: &Env) -> Value {
        match &self.code[node] {
            Term::Var(binder) => env.get(*binder).cloned().unwrap_or_default(),
            Term::Lambda { .. } => machine::closure(node, env),
            Term::Literal(literal) => literal.clone(),
            Term::Input(index) => self.inputs[*index as usize].clone(),
            Term::Build(structure, parts) => self.build(structure, parts, env),
            _ => Value::Named(node),
        }
    }
}
