//! Makes a term read like code that a person wrote: sugar back in, and nothing that only passes ⊥ around.

use super::Reader;
use super::reader::Holes;
use super::shown::{Binding, Form, Shown};
use crate::local::Intent;
use crate::machine::{DataMeter, Env, Machine, Value};
use crate::network::Network;
use crate::parties::Party;
use crate::term::{BinderId, NodeId, Origin, Term, Unpacking};
use crate::types::TypeId;

/// A variable with a larger value keeps its name.
const SUBSTITUTED_SIZE: u32 = 12;
/// How far `skip_bookkeeping` looks.
const SKIPPED_STEPS: usize = 200_000;

/// A copy of a party's machine, moved on past the steps that its distilled program does not show.
pub fn skip_bookkeeping(network: &Network, party: Party) -> Machine {
    let (program, behaviour) = (&network.projected.program, &network.projected.behaviours[party.index()]);
    let language = network.language(party);
    let is_hidden = |machine: &Machine| {
        let redex = machine.redex()?;
        let is_part = |node| matches!(behaviour.code[node], Term::Let { binder, .. } if program.binder(binder).origin == Origin::Part);
        Some(match behaviour.code[redex.node] {
            Term::Let { binder, .. } => {
                let binder = program.binder(binder);
                let is_unnamed = binder.name.is_none() && binder.unpacking.is_none();
                binder.origin != Origin::Written
                    || is_unnamed
                    || !program.types.holders(binder.ty).contains(party)
            }
            Term::Case(_) => !program.info(behaviour.origin(redex.node)).parties.contains(party),
            _ => machine.stack.iter().next().is_some_and(|frame| is_part(frame.node)),
        })
    };
    let mut machine = network.process(party).machine.clone();
    for _ in 0..SKIPPED_STEPS {
        if is_hidden(&machine) != Some(true) || language.intent(&machine) != Intent::Compute {
            break;
        }
        language.step(&mut machine, &mut DataMeter::default());
    }
    machine
}

/// Does each of `effects` for what it does, then gives `result`.
pub(super) fn sequence(effects: Vec<Shown>, result: Shown) -> Shown {
    let mut bindings = Vec::new();
    for bound in effects {
        push(
            &mut bindings,
            Binding { pattern: Some("_".to_owned()), origin: bound.origin, spot: None, bound, lit: false },
        );
    }
    block(bindings, result)
}

/// Moves the effects that a term's operands start with out in front of it, as far as that keeps their order.
pub(super) fn lift_effects(mut shown: Shown) -> Shown {
    let operands: &mut [Shown] = match &mut shown.form {
        Form::Apply { parts, .. } | Form::Binary(_, parts) => parts.as_mut_slice(),
        Form::Build(_, parts) => parts,
        Form::Case { guard: operand, .. } | Form::Unary(_, operand) => std::slice::from_mut(operand),
        _ => return shown,
    };
    let mut effects = Vec::new();
    for operand in operands {
        take_effects(operand, &mut effects);
        if !operand.is_value() {
            break;
        }
    }
    block(effects, shown)
}

/// Leaves only the result of a block that binds no names.
fn take_effects(shown: &mut Shown, into: &mut Vec<Binding>) {
    if let Form::Block(effects, result) = &mut shown.form
        && effects.iter().all(|effect| effect.is_statement())
    {
        into.append(effects);
        *shown = std::mem::replace(&mut **result, Form::Bottom.into());
    }
}

/// Adds a `let`, after any effects that its expression starts with, unless it does nothing.
fn push(bindings: &mut Vec<Binding>, mut binding: Binding) {
    take_effects(&mut binding.bound, bindings);
    if binding.lit || binding.bound.lit || !binding.is_statement() || !binding.bound.is_value() {
        bindings.push(binding);
    }
}

fn block(mut bindings: Vec<Binding>, mut result: Shown) -> Shown {
    let is_void = result.is_void;
    if let Form::Block(more, last) = result.form {
        bindings.extend(more);
        result = *last;
    }
    // `let _ = send[p] x; ⊥` is just the send.
    if result.is_bottom()
        && let Some(last) = bindings.pop_if(|last| last.bound.is_void && !last.lit)
    {
        result = last.bound;
    }
    if bindings.is_empty() {
        result
    } else {
        Shown { is_void, ..Form::Block(bindings, Box::new(result)).into() }
    }
}

impl Reader<'_> {
    fn holds(&self, ty: TypeId) -> bool {
        self.local.is_none_or(|(_, party)| self.program.types.holders(ty).contains(party))
    }

    /// A variable that is not shown as its name or its value would be.
    pub(super) fn distil_variable(&mut self, binder: BinderId, value: Option<&Value>) -> Option<Shown> {
        if self.view.exact {
            return None;
        }
        // A definition's own name might be hidden here by a variable's.
        let is_bulky = |value: &Value| match value {
            Value::Closure(_) | Value::Named(_) => self.code().keyword(value).is_none(),
            _ => value.size() > SUBSTITUTED_SIZE,
        };
        match self.program.binder_name(binder) {
            None if value.is_none() && self.inlined.contains_key(&binder) => self.inlined.remove(&binder),
            _ if !self.holds(self.program.binder(binder).ty) => Some(Form::Bottom.into()),
            Some(name) if value.is_some_and(is_bulky) => Some(Form::Name(name.to_owned(), Vec::new()).into()),
            _ => None,
        }
    }

    pub(super) fn distil_application(
        &self,
        node: NodeId,
        [function, argument]: [Shown; 2],
        lit: bool,
    ) -> Shown {
        let origin = self.origin(node);
        match &function.form {
            Form::Keyword(word, lists) if word == "recv" => {
                let receive = Form::Receive(super::sets::Set::union(lists.clone()));
                sequence(vec![argument], Shown { origin: Some(origin), lit, ..receive.into() })
            }
            _ if function.is_void => sequence(vec![function, argument], Form::Bottom.into()),
            form => {
                let is_call = matches!(form, Form::Name(..));
                let is_void = !self.holds(self.program.info(origin).ty);
                Shown { is_void, ..Form::Apply { parts: Box::new([function, argument]), is_call }.into() }
            }
        }
    }

    pub(super) fn distil_block(&mut self, mut node: NodeId, env: &Env, mut holes: Holes) -> Shown {
        let (mut bindings, mut temporaries) = (Vec::new(), Vec::new());
        let result = loop {
            let Term::Let { binder, bound, body } = self.code()[node] else { break self.term(node, env) };
            let Holes { first, lit, .. } = std::mem::take(&mut holes);
            let is_focus = lit || first.is_some();
            match self.program.binder(binder).origin {
                Origin::Part if !is_focus && self.covered.remove(&binder) => {}
                Origin::Narrowing => {
                    let narrowed = self.operand(first, bound, env).at(self.annotation(node));
                    break Shown { lit: lit || narrowed.lit, ..narrowed };
                }
                Origin::Temporary => {
                    let shown = self.operand(first, bound, env);
                    self.inlined.insert(binder, Shown { lit: lit || shown.lit, ..shown });
                    temporaries.push(binder);
                }
                _ if !is_focus && self.lines_left == 0 => {
                    self.is_cut = true;
                    break Form::Elided.into();
                }
                _ => {
                    let (bound, shown) = (self.operand(first, bound, env), bindings.len());
                    let pattern = self.annotated(binder, self.program.binder(binder).is_annotated);
                    push(
                        &mut bindings,
                        Binding {
                            pattern: Some(pattern),
                            spot: None,
                            bound,
                            origin: Some(self.origin(node)),
                            lit,
                        },
                    );
                    self.lines_left = self.lines_left.saturating_sub(bindings.len() - shown);
                }
            }
            node = body;
        };
        // A list that is not this party's projects to ⊥, which leaves its temporaries to be done for effect.
        let unused = temporaries.iter().filter_map(|binder| self.inlined.remove(binder)).collect();
        block(bindings, if result.is_bottom() { sequence(unused, result) } else { result })
    }

    /// A binder's pattern as it was written, with `_` for what lives elsewhere.
    pub(super) fn pattern(&mut self, binder: BinderId, is_argument: bool) -> String {
        let declared = self.program.binder(binder);
        let mut list = |parts: &[Option<BinderId>], separator: &str| {
            self.covered.extend(parts.iter().flatten());
            let part =
                |part: &Option<_>| part.map_or("_".to_owned(), |part| self.pattern(part, separator == " "));
            parts.iter().map(part).collect::<Vec<_>>().join(separator)
        };
        let written = match &declared.unpacking {
            None => self.variable_name(binder),
            Some(Unpacking::Unit) => "()".to_owned(),
            Some(Unpacking::Tuple(parts)) => format!("({})", list(parts, ", ")),
            Some(Unpacking::Pair(parts)) if is_argument => format!("(Pair {})", list(parts, " ")),
            Some(Unpacking::Pair(parts)) => format!("Pair {}", list(parts, " ")),
        };
        if self.holds(declared.ty) { written } else { "_".to_owned() }
    }

    /// A definition's parameters, with their parentheses.
    pub(super) fn parameters(&mut self, binder: BinderId) -> String {
        let pattern = self.pattern(binder, false);
        if pattern.starts_with('(') { pattern } else { format!("({pattern})") }
    }
}
