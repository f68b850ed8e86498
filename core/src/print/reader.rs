//! Reads a machine's state as a term: its stack as the context around its redex, within a budget of room.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::shown::{Definition, Form, Shown};
use super::{Guide, Lines, layout};
use crate::machine::{Env, Failure, Machine, Phase, Redex, Value};
use crate::parties::{Parties, Party};
use crate::project::Behaviour;
use crate::term::{BinderId, Choreography, Code, InstanceId, NodeId, Operand, Term};

#[derive(Clone, Copy)]
pub struct View {
    /// The paper's term, with every ⊥.
    pub exact: bool,
    pub width: usize,
    /// About how many lines to show; `None` for all.
    pub lines: Option<usize>,
    /// Tokens get their style, light and origin. Plain text takes far less room without them.
    pub marked: bool,
}

pub struct Reader<'a> {
    pub(super) program: &'a Choreography,
    /// Absent for the choreography itself.
    pub(super) local: Option<(&'a Behaviour, Party)>,
    pub(super) inputs: &'a [Value],
    pub(super) view: View,
    pub(super) lines_left: usize,
    /// Sharing can make a value exponentially large, so reading values is rationed.
    fuel: usize,
    pub(super) open_closures: usize,
    pub(super) depth: usize,
    pub(super) is_cut: bool,
    /// The Θ that a `let` written here would have.
    pub(super) theta: Parties,
    /// The variables whose `let`s have been left out.
    pub(super) absent: FxHashSet<BinderId>,
    /// The names that parts of more than one family have.
    pub(super) reused_parts: OnceCell<FxHashSet<Rc<str>>>,
    pub(super) used: Vec<InstanceId>,
    pub(super) temporary_prefix: Option<String>,
    /// The names that substitution could put under a variable's.
    pub(super) global_names: FxHashSet<&'a str>,
}

/// What to show in place of a term's operands.
#[derive(Default)]
pub(super) struct Holes {
    pub first: Option<Shown>,
    pub second: Option<Shown>,
    pub lit: bool,
}

/// Frames of the context that are shown; the rest are elided.
const FRAMES: usize = 300;

impl<'a> Reader<'a> {
    pub fn new(
        program: &'a Choreography,
        local: Option<(&'a Behaviour, Party)>,
        inputs: &'a [Value],
        view: View,
    ) -> Self {
        let input_names = program.inputs.iter().filter(|_| !view.exact).map(|input| input.name.as_str());
        Self {
            program,
            local,
            inputs,
            view,
            lines_left: view.lines.unwrap_or(usize::MAX),
            fuel: view.lines.map_or(2_000_000, |lines| lines.saturating_mul(40)),
            open_closures: 0,
            depth: 0,
            is_cut: false,
            theta: program.parties,
            absent: FxHashSet::default(),
            reused_parts: OnceCell::new(),
            used: Vec::new(),
            temporary_prefix: None,
            global_names: program
                .instances
                .iter()
                .map(|instance| &*instance.name)
                .chain(input_names)
                .collect(),
        }
    }

    /// The program as it stands before any step.
    pub fn main(&mut self) -> Lines {
        let shown = self.term(self.code().main, &Env::default());
        self.lay_out(&shown)
    }

    /// The whole term that a machine stands for, with its redex lit.
    pub fn machine(&mut self, machine: &Machine) -> Lines {
        let mut shown = self.focus(machine);
        let kept = self.view.lines.map_or(FRAMES, |lines| (lines / 3).min(FRAMES));
        for frame in machine.stack.iter().take(kept) {
            let holes = match &frame.first {
                None => Holes { first: Some(shown), ..Holes::default() },
                Some(first) => {
                    Holes { first: self.computed(frame.node, 0, first), second: Some(shown), lit: false }
                }
            };
            shown = self.with_holes(frame.node, &frame.env, holes);
        }
        if machine.stack.depth() as usize > kept {
            self.is_cut |= kept < FRAMES;
            shown = Form::Apply { parts: Box::new([Form::Elided.into(), shown]), is_call: false }.into();
        }
        self.lay_out(&shown)
    }

    /// As `machine`, for one that holds only part of a program, so that its result has no known type.
    pub fn fragment(&mut self, machine: &Machine) -> Lines {
        let Some(value) = machine.result() else { return self.machine(machine) };
        let shown = self.value(value, Guide::None, None);
        self.lay_out(&shown)
    }

    /// Every definition that the party takes part in.
    pub fn all_definitions(&mut self) -> Lines {
        self.used = (0..self.code().definitions.len() as u32).rev().map(InstanceId).collect();
        self.definitions()
    }

    /// The definitions named by what has been read so far, and by those in turn, in the order declared.
    pub fn definitions(&mut self) -> Lines {
        let (mut seen, mut definitions) = (FxHashSet::default(), Vec::new());
        self.lines_left = self.view.lines.unwrap_or(usize::MAX);
        self.is_cut = false;
        while let Some(instance) = self.used.pop() {
            // The prelude has an instance for each call. Only the exact choreography lists it, once for all of them.
            let made = self.program.instance(instance);
            if let Some(lambda) = self.code().definition(instance)
                && seen.insert((made.typed, made.owners))
                && (!made.is_prelude || (self.view.exact && self.local.is_none()))
                && self.spend_line()
            {
                definitions.push((
                    (self.program.instance(instance).span, instance),
                    self.definition(instance, lambda),
                ));
            }
        }
        definitions.sort_by_key(|&(place, _)| place);
        let definitions: Vec<_> = definitions.into_iter().map(|(_, definition)| definition).collect();
        layout::definitions(&definitions, &self.program.names, self.view, self.is_cut)
    }

    fn lay_out(&self, shown: &Shown) -> Lines {
        layout::term(shown, &self.program.names, self.view, self.is_cut)
    }

    fn definition(&mut self, instance: InstanceId, lambda: NodeId) -> Definition {
        let (name, env) =
            (Shown { origin: Some(self.origin(lambda)), ..self.instance_name(instance) }, Env::default());
        match self.code()[lambda] {
            Term::Lambda { param, body } if !self.view.exact => {
                let parameters = format!("({})", self.variable_name(param));
                Definition { name, parameters: Some(parameters), body: self.term(body, &env) }
            }
            _ => Definition { name, parameters: None, body: self.term(lambda, &env) },
        }
    }

    fn focus(&mut self, machine: &Machine) -> Shown {
        let Redex { node, env, first, second } = &machine.focus;
        let (first, second) = match machine.phase {
            Phase::Done => {
                return self.value(first, Guide::of(&self.program.types, self.program.main_type()), None);
            }
            // A limit can be met before the operands are known.
            Phase::Failed(Failure::Limit(_)) if first.is_bottom() => (None, None),
            _ => (self.computed(*node, 0, first), self.computed(*node, 1, second)),
        };
        self.with_holes(*node, env, Holes { first, second, lit: true })
    }

    /// An operand's value, unless it was a value already and is better shown as written.
    fn computed(&mut self, node: NodeId, position: usize, value: &Value) -> Option<Shown> {
        let Operand::Term(operand) = self.code().operands(node)[position] else { return None };
        let origin = self.origin(operand);
        let shown = self.value(value, Guide::of(&self.program.types, self.program.info(origin).ty), None);
        Some(Shown { origin: Some(origin), ..shown })
    }

    pub(super) fn code(&self) -> &'a Code {
        self.local.map_or(&self.program.code, |(behaviour, _)| &behaviour.code)
    }

    pub(super) fn origin(&self, node: NodeId) -> NodeId {
        self.local.map_or(node, |(behaviour, _)| behaviour.origin(node))
    }

    /// A term's party annotation; a local program has none.
    pub(super) fn annotation(&self, node: NodeId) -> Option<Parties> {
        self.local.is_none().then(|| self.program.info(node).parties)
    }

    pub(super) fn spend_line(&mut self) -> bool {
        self.is_cut |= self.lines_left == 0;
        self.lines_left.checked_sub(1).map(|left| self.lines_left = left).is_some()
    }

    pub(super) fn spend_fuel(&mut self) -> bool {
        self.is_cut |= self.fuel == 0;
        self.fuel.checked_sub(1).map(|left| self.fuel = left).is_some()
    }
}
