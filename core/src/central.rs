//! The paper's central semantics: the choreography stepping as one program.
//!
//! Substitution masks a value at every function and case that it passes. Those sets only shrink inwards,
//! so the machine masks once, by the Θ of the variable's use.

use std::rc::Rc;

use crate::machine::{
    self, Contractum, DataMeter, Draws, Env, Failure, Language, Machine, Phase, Redex, Status, Value,
};
use crate::parties::{Parties, Party};
use crate::term::{Choreography, Code, Keyword, NodeId, Term};
use crate::value::{Constructor, Structure};

#[derive(Clone)]
pub struct CentralMachine {
    pub language: CentralLanguage,
    pub machine: Machine,
    pub steps: u64,
    draws: Rc<Draws>,
    /// How many draws each party has made.
    drawn: Rc<[u64]>,
    meter: DataMeter,
}

#[derive(Clone)]
pub struct CentralLanguage {
    pub program: Rc<Choreography>,
    pub inputs: Rc<[Value]>,
}

impl CentralMachine {
    pub fn new(program: Rc<Choreography>, inputs: Rc<[Value]>) -> Self {
        let drawn = vec![0; program.parties.len()].into();
        let (language, mut meter) = (CentralLanguage { program, inputs }, DataMeter::default());
        let machine = Machine::new(&language, &mut meter);
        Self { machine, language, steps: 0, draws: Rc::default(), drawn, meter }
    }

    #[must_use]
    pub fn with_draws(self, draws: Rc<Draws>) -> Self {
        Self { draws, ..self }
    }

    pub fn status(&self, max_steps: u64) -> Status {
        match self.machine.phase {
            Phase::Ready if self.steps >= max_steps => Status::StepLimit,
            Phase::Ready => Status::Running,
            Phase::Done => Status::Finished,
            Phase::Failed(_) => Status::RuntimeError,
        }
    }

    /// The rule at the next redex.
    pub fn next_rule(&self) -> Option<&'static str> {
        let (code, redex) = (self.language.code(), self.machine.redex()?);
        Some(match (&code[redex.node], &redex.first) {
            (Term::Apply { .. }, Value::Named(name)) => match code[*name] {
                Term::Keyword(Keyword::Fst) => "Proj1",
                Term::Keyword(Keyword::Snd) => "Proj2",
                Term::Keyword(Keyword::Lookup(_)) => "ProjN",
                Term::Keyword(Keyword::Random(_)) => "Random",
                Term::Keyword(Keyword::Tell { .. }) => "Tell",
                Term::Keyword(_) => com_rule(redex.second.unlocated().1),
                _ => "AppDef",
            },
            (Term::Apply { .. } | Term::Let { .. }, _) => "AppAbs",
            (Term::Case(case), guard) => case.rule(guard, false),
            _ => "Op",
        })
    }

    /// Takes one step and names its rule, unless the run has ended.
    pub fn step(&mut self) -> Option<&'static str> {
        let rule = self.next_rule()?;
        let outcome = self.contract();
        self.machine.resume(&self.language, outcome, &mut self.meter);
        self.steps += 1;
        Some(rule)
    }

    /// The failure that ended the run, and the term that caused it.
    pub fn failure(&self) -> Option<(NodeId, Failure)> {
        if let Phase::Failed(failure) = self.machine.phase {
            Some((self.machine.focus.node, failure))
        } else {
            None
        }
    }

    /// The final value, projected. A function is left as the term that it came from.
    pub fn result_at(&self, party: Party) -> Option<Value> {
        self.machine.result().map(|value| project(&self.language.program, value, party))
    }

    fn contract(&mut self) -> Result<Contractum, Failure> {
        let (program, machine) = (&self.language.program, &mut self.machine);
        let Redex { node, first, second, .. } = &machine.focus;
        let value = match &program.code[*node] {
            // AppAbs
            &Term::Let { binder, body, .. } => return Ok(machine.enter_let(binder, body)),
            Term::Apply { .. } => match program.code.keyword(first) {
                // Random
                Some((_, Keyword::Random(party))) => {
                    let Value::Int(bound @ 1..) = plain(second) else { return Err(Failure::EmptyDraw) };
                    let earlier = &mut Rc::make_mut(&mut self.drawn)[party.index()];
                    let drawn = self.draws.draw(program.names.name(party), *earlier, bound.unsigned_abs());
                    *earlier += 1;
                    Value::Int(drawn.cast_signed()).at(Parties::from(party))
                }
                Some((name, keyword)) => {
                    apply_keyword(keyword, program.info(name).parties, second, &mut self.meter)?
                }
                // AppAbs, AppDef
                None => return machine.enter_function(&program.code),
            },
            // CaseL, CaseR, CaseNil, CaseCons, CaseMatch
            Term::Case(case) => return machine.enter_arm(case),
            // Op
            operation => {
                let right = if matches!(operation, Term::Binary(..)) { plain(second) } else { Value::Unit };
                machine::operate(operation, &plain(first), &right, &mut self.meter)?
                    .at(program.info(*node).parties)
            }
        };
        Ok(machine.give(value))
    }
}

impl Language for CentralLanguage {
    fn code(&self) -> &Code {
        &self.program.code
    }

    fn value(&self, node: NodeId, env: &Env) -> Value {
        let info = self.program.info(node);
        match &self.code()[node] {
            // Masking by everyone changes nothing, and would walk a tuple to find that out.
            Term::Var(binder) if info.present == self.program.parties => {
                env.get(*binder).cloned().unwrap_or_default()
            }
            Term::Var(binder) => env.get(*binder).map(|value| mask(value, info.present)).unwrap_or_default(),
            Term::Lambda { .. } => machine::closure(node, env),
            Term::Literal(literal) => literal.clone().at(info.parties),
            Term::Input(index) => self.inputs[*index as usize].clone().at(info.parties),
            Term::Build(structure, parts) => {
                let parts: Vec<_> = parts.iter().map(|&part| self.value(part, env)).collect();
                let each = parts.iter().map(|part| part.unlocated().0);
                let owners = match structure {
                    Structure::Tuple => None,
                    _ if structure.is_located_whole() => Some(info.parties),
                    _ => each.reduce(|a, b| a.filter(|_| a == b)).flatten(),
                };
                match owners {
                    Some(owners) => Value::build(structure, parts.iter().map(plain)).at(owners),
                    None => Value::build(structure, parts.into_iter()),
                }
            }
            _ => Value::Named(node),
        }
    }
}

fn com_rule(sent: &Value) -> &'static str {
    match sent.constructed().map(|(constructor, _)| constructor) {
        Some(Constructor::Pair) => "ComPair",
        Some(Constructor::Inl) => "ComInl",
        Some(Constructor::Inr) => "ComInr",
        Some(Constructor::Nil | Constructor::Cons) => "ComList",
        Some(Constructor::Declared(..)) => "ComData",
        None if matches!(sent, Value::Unit) => "Com1",
        None => "ComLit",
    }
}

fn apply_keyword(
    keyword: Keyword,
    parties: Parties,
    argument: &Value,
    meter: &mut DataMeter,
) -> Result<Value, Failure> {
    let (owners, structure) = argument.unlocated();
    let mut moved = |owners: Parties| meter.charge(argument.size()).map(|()| plain(argument).at(owners));
    let part = match (keyword, structure) {
        // Com1, ComPair, ComInl, ComInr, ComLit, ComList, ComData
        (Keyword::Com { recipients, .. }, _) => return moved(recipients),
        // Tell
        (Keyword::Tell { recipients, keepers, .. }, _) => return moved(recipients | keepers),
        // Proj1
        (Keyword::Fst, Value::Variant(pair)) => pair.parts.first(),
        // Proj2
        (Keyword::Snd, Value::Variant(pair)) => pair.parts.get(1),
        // ProjN
        (Keyword::Lookup(position), Value::Tuple(parts)) => parts.get(position as usize - 1),
        _ => None,
    };
    let part = part.ok_or(Failure::Internal("no central rule applies to a keyword"))?;
    Ok(mask(&part.clone().at(owners), parties))
}

/// `V ▷ Θ`. The checker has shown that it is defined.
pub fn mask(value: &Value, theta: Parties) -> Value {
    match value {
        // MVUnit, at every leaf at once
        Value::At(located) if theta.includes(located.0) => value.clone(),
        Value::At(located) => located.1.clone().at(located.0 & theta),
        // MVInL, MVInR, MVPair, MVVector; a function is left as it is
        _ => map_parts(value, |part| mask(part, theta)),
    }
}

/// `⟦V⟧p`, with floor.
fn project(program: &Choreography, value: &Value, party: Party) -> Value {
    let if_held =
        |parties: Parties, value: Value| if parties.contains(party) { value } else { Value::Bottom };
    let function = |node| if_held(program.info(node).parties, Value::Named(node));
    match value {
        Value::At(located) => if_held(located.0, located.1.clone()),
        Value::Named(node) => function(*node),
        Value::Closure(closure) => function(closure.lambda),
        _ => match map_parts(value, |part| project(program, part, party)) {
            Value::Tuple(parts) if parts.iter().all(Value::is_bottom) => Value::Bottom,
            Value::Variant(cell) if cell.parts.iter().all(Value::is_bottom) => Value::Bottom,
            projected => projected,
        },
    }
}

fn map_parts(value: &Value, change: impl Fn(&Value) -> Value) -> Value {
    match value {
        Value::Tuple(parts) => Value::build(&Structure::Tuple, parts.iter().map(change)),
        Value::Variant(cell) => Value::variant(cell.constructor.clone(), cell.parts.iter().map(change)),
        _ => value.clone(),
    }
}

/// Data without its owners.
pub fn plain(value: &Value) -> Value {
    if let Value::At(located) = value { located.1.clone() } else { map_parts(value, plain) }
}
