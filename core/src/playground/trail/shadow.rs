//! A second machine that moves in step with a party's, over tags instead of values.
//!
//! It decides nothing: which arm is taken and where the next redex lies are read off the real machine.

use super::{Event, Record, Tag};
use crate::machine::{Env, Machine, Redex, Value};
use crate::network::Network;
use crate::operators::BinaryOp;
use crate::parties::{Parties, Party};
use crate::playground::terms::{instance_of, owners_of_all};
use crate::project::Behaviour;
use crate::term::{BinderId, Choreography, Keyword, NodeId, Operand, Origin, Term};
use crate::value::{Pattern, Structure};

pub struct Shadow {
    party: Party,
    /// The tags of the redex's variables, each held as an Int, and of its operands.
    env: Env,
    operands: [Tag; 2],
    /// The top of the stack, and how many frames lie under it.
    stack: Vec<Waiting>,
    depth_below: u32,
}

struct Waiting {
    node: NodeId,
    env: Env,
    first: Option<Tag>,
}

enum Next {
    Term(NodeId),
    Value(Tag),
}

/// Frames, and variables in each, that are taken over from a machine in mid-run.
const ADOPTED: usize = 24;

impl Shadow {
    pub fn beside(machine: &Machine, network: &Network, party: Party, record: &mut Record) -> Self {
        let mut shadow = Self {
            party,
            env: Env::default(),
            operands: [Tag::UNKNOWN; 2],
            stack: Vec::new(),
            depth_below: 0,
        };
        let mut walk = Walk::new(&mut shadow, network, record);
        if walk.record.is_whole {
            walk.refocus(Next::Term(walk.behaviour.code.main), machine);
        } else {
            walk.adopt(machine);
        }
        shadow
    }

    /// Follows the step that took a machine from `redex` to `after`.
    pub fn step(
        &mut self,
        redex: &Redex,
        given: Option<&Value>,
        after: &Machine,
        network: &Network,
        record: &mut Record,
    ) {
        let mut walk = Walk::new(self, network, record);
        let next = walk.contract(redex, given);
        // A machine that has failed stays where it failed.
        if after.redex().is_some() || after.result().is_some() {
            walk.refocus(next, after);
        }
    }
}

/// Whether the next step only names what has just been worked out, takes a pattern apart, or passes over
/// what happens elsewhere.
pub fn is_bookkeeping(machine: &Machine, network: &Network, party: Party) -> bool {
    let (program, behaviour) = (&network.projected.program, &network.projected.behaviours[party.index()]);
    let is_part = |node| matches!(behaviour.code[node], Term::Let { binder, .. } if program.binder(binder).origin == Origin::Part);
    match behaviour.code[machine.focus.node] {
        Term::Let { binder, bound, .. } => {
            !behaviour.code.is_value(bound) || machine.focus.first.is_bottom() || !is_shown(program, binder)
        }
        Term::Case(ref case) => {
            case.arms.len() == 1
                || !program.info(behaviour.origin(machine.focus.node)).parties.contains(party)
        }
        _ => machine.stack.iter().next().is_some_and(|frame| is_part(frame.node)),
    }
}

/// Whether a `let` was written with a name or a pattern.
fn is_shown(program: &Choreography, binder: BinderId) -> bool {
    let binder = program.binder(binder);
    binder.origin == Origin::Written && (binder.name.is_some() || binder.is_unpacked)
}

struct Walk<'a> {
    shadow: &'a mut Shadow,
    program: &'a Choreography,
    behaviour: &'a Behaviour,
    record: &'a mut Record,
}

impl<'a> Walk<'a> {
    fn new(shadow: &'a mut Shadow, network: &'a Network, record: &'a mut Record) -> Self {
        let behaviour = &network.projected.behaviours[shadow.party.index()];
        Self { shadow, program: &network.projected.program, behaviour, record }
    }

    fn contract(&mut self, redex: &Redex, given: Option<&Value>) -> Next {
        let ([first, second], origin) = (self.shadow.operands, self.behaviour.origin(redex.node));
        match &self.behaviour.code[redex.node] {
            &Term::Let { binder, body, .. } => {
                if is_shown(self.program, binder) && !redex.first.is_bottom() {
                    self.note(origin, Event::Named(binder, self.record.held(&redex.first, first)));
                }
                self.bind(binder, &redex.first, first);
                Next::Term(body)
            }
            Term::Case(case) => {
                let Some(arm) = case.select(&redex.first) else { return Next::Value(Tag::UNKNOWN) };
                self.note(origin, Event::Chose(arm));
                self.bind_pattern(&case.arms[arm].pattern, &redex.first, first);
                Next::Term(case.arms[arm].body)
            }
            Term::Apply { .. } => match self.behaviour.code.keyword(&redex.first) {
                Some((_, keyword)) => Next::Value(self.apply_keyword(keyword, redex, given)),
                None => self.call(redex),
            },
            operation => {
                let is_join = matches!(operation, Term::Binary(BinaryOp::Join, ..));
                let joined = if is_join { vec![first, second] } else { Vec::new() };
                Next::Value(self.record.ledger.computed(self.owners(redex.node), joined))
            }
        }
    }

    fn apply_keyword(&mut self, keyword: Keyword, redex: &Redex, given: Option<&Value>) -> Tag {
        let (argument, origin) = (self.shadow.operands[1], self.behaviour.origin(redex.node));
        match (keyword, given) {
            (Keyword::Fst, _) => self.record.ledger.part(argument, 0),
            (Keyword::Snd, _) => self.record.ledger.part(argument, 1),
            (Keyword::Lookup(position), _) => self.record.ledger.part(argument, position - 1),
            (Keyword::Send { recipients, keep }, _) => {
                if !recipients.is_empty() {
                    self.record.ledger.tell(argument, recipients);
                    self.note(origin, Event::Message(self.record.held(&redex.second, argument)));
                }
                if keep { argument } else { Tag::BOTTOM }
            }
            (Keyword::Recv(sender), Some(value)) => {
                let tag = self.record.ledger.received(self.owners(redex.node), sender);
                self.record.obtained.push((origin, self.record.held(value, tag)));
                self.note(origin, Event::Message(self.record.held(value, tag)));
                tag
            }
            (Keyword::Random(_), Some(value)) => {
                let tag = self.record.ledger.drawn();
                self.record.obtained.push((origin, self.record.held(value, tag)));
                tag
            }
            // The step has failed, or this is no local keyword.
            (Keyword::Recv(_) | Keyword::Random(_) | Keyword::Com { .. } | Keyword::Tell { .. }, _) => {
                Tag::UNKNOWN
            }
        }
    }

    fn call(&mut self, redex: &Redex) -> Next {
        let (code, [function, argument]) = (&self.behaviour.code, self.shadow.operands);
        let lambda = match &redex.first {
            Value::Closure(closure) => Some(closure.lambda),
            &Value::Named(name) => match code[name] {
                Term::Definition(instance) => code.definition(instance),
                _ => None,
            },
            _ => None,
        };
        let Some((lambda, &Term::Lambda { param, body })) = lambda.map(|lambda| (lambda, &code[lambda]))
        else {
            return Next::Value(Tag::BOTTOM);
        };
        self.record.call(
            self.behaviour.origin(lambda),
            Some(self.behaviour.origin(redex.node)),
            self.depth(),
        );
        self.shadow.env = self.record.ledger.captured(function);
        self.bind(param, &redex.second, argument);
        Next::Term(body)
    }

    /// Moves on as `Machine::resume` does, until it stands where `machine` stands.
    fn refocus(&mut self, mut next: Next, machine: &Machine) {
        let code = &self.behaviour.code;
        loop {
            let (node, first, second) = match next {
                Next::Term(node) => match code.operands(node)[0] {
                    Operand::None => {
                        next = Next::Value(self.read(node));
                        continue;
                    }
                    Operand::Value(operand) => (node, self.read(operand), None),
                    Operand::Term(operand) => {
                        next = self.descend(node, None, operand);
                        continue;
                    }
                },
                Next::Value(_) if self.depth() == 0 => return,
                Next::Value(tag) => {
                    self.record.return_to(self.depth());
                    let Some(Waiting { node, env, first }) = self.shadow.stack.pop() else {
                        return self.adopt(machine);
                    };
                    self.shadow.env = env;
                    (node, first.unwrap_or(tag), first.map(|_| tag))
                }
            };
            let second = match (code.operands(node)[1], second) {
                (Operand::Value(operand), _) => self.read(operand),
                (Operand::Term(operand), None) => {
                    next = self.descend(node, Some(first), operand);
                    continue;
                }
                (_, second) => second.unwrap_or(Tag::BOTTOM),
            };
            let has_arrived = node == machine.focus.node && self.depth() == machine.stack.depth();
            if machine.result().is_none() && (has_arrived || machine.redex().is_none()) {
                return self.shadow.operands = [first, second];
            }
            // Floor
            next = Next::Value(Tag::BOTTOM);
        }
    }

    fn descend(&mut self, node: NodeId, first: Option<Tag>, operand: NodeId) -> Next {
        self.shadow.stack.push(Waiting { node, env: self.shadow.env.clone(), first });
        Next::Term(operand)
    }

    /// Takes up with a machine whose past is not known.
    fn adopt(&mut self, machine: &Machine) {
        let mut frames: Vec<_> = machine.stack.iter().take(ADOPTED).collect();
        frames.reverse();
        let waiting = frames.iter().map(|frame| Waiting {
            node: frame.node,
            env: Env::default(),
            first: frame.first.as_ref().map(|_| Tag::UNKNOWN),
        });
        self.shadow.stack = waiting.collect();
        self.shadow.depth_below = machine.stack.depth() - frames.len() as u32;
        (self.shadow.env, self.shadow.operands) = (Env::default(), [Tag::UNKNOWN; 2]);

        self.record.unfinished.truncate(1);
        self.record.current().variables.clear();
        machine.left_behind.iter().for_each(|env| self.adopt_variables(env));
        let places = frames.iter().map(|frame| (frame.node, &frame.env));
        let mut caller = None;
        for ((node, env), depth) in
            places.chain([(machine.focus.node, &machine.focus.env)]).zip(self.shadow.depth_below..)
        {
            let instance = instance_of(self.program, self.behaviour.origin(node));
            let function = instance.and_then(|instance| self.program.code.definition(instance));
            if let Some(function) = function.filter(|_| std::mem::replace(&mut caller, instance) != instance)
            {
                self.record.call(function, None, depth);
            }
            self.adopt_variables(env);
        }
    }

    fn adopt_variables(&mut self, env: &Env) {
        let innermost: Vec<_> = env.iter().take(ADOPTED).collect();
        for (binder, value) in innermost.into_iter().rev() {
            self.list_variable(binder, value, Tag::UNKNOWN);
        }
    }

    /// The tag of a term in value form.
    fn read(&mut self, node: NodeId) -> Tag {
        match &self.behaviour.code[node] {
            Term::Var(binder) => match self.shadow.env.get(*binder) {
                Some(&Value::Int(tag)) => Tag(tag as u32),
                _ => Tag::UNKNOWN,
            },
            Term::Literal(Value::Bottom) => Tag::BOTTOM,
            Term::Lambda { .. } => self.record.ledger.closure(self.owners(node), self.shadow.env.clone()),
            Term::Input(index) => {
                let (ledger, owners) = (&mut self.record.ledger, self.program.inputs[*index as usize].owners);
                *self.record.inputs.entry(*index).or_insert_with(|| ledger.made(owners))
            }
            Term::Build(structure, parts) => {
                let parts: Vec<_> = parts.iter().map(|&part| self.read(part)).collect();
                let (owners, ledger) = (self.owners(node), &mut self.record.ledger);
                if !matches!(structure, Structure::List) {
                    return ledger.built(owners, parts);
                }
                let nil = ledger.made(owners);
                parts.into_iter().rfold(nil, |tail, head| ledger.built(owners, [head, tail]))
            }
            _ => self.record.ledger.made(self.owners(node)),
        }
    }

    fn bind_pattern(&mut self, pattern: &Pattern, value: &Value, tag: Tag) {
        let parts = match (pattern, value) {
            (&Pattern::Bind(binder), _) => return self.bind(binder, value, tag),
            (_, Value::Tuple(parts)) => parts.as_slice(),
            _ => value.constructed().map_or(&[][..], |(_, parts)| parts),
        };
        for ((pattern, part), position) in pattern.parts().iter().zip(parts).zip(0..) {
            let tag = self.record.ledger.part(tag, position);
            self.bind_pattern(pattern, part, tag);
        }
    }

    fn bind(&mut self, binder: BinderId, value: &Value, tag: Tag) {
        self.shadow.env.bind(binder, Value::Int(tag.0.into()));
        self.list_variable(binder, value, tag);
    }

    fn list_variable(&mut self, binder: BinderId, value: &Value, tag: Tag) {
        let declared = self.program.binder(binder);
        if declared.name.is_some()
            && declared.origin != Origin::Prelude
            && !value.is_bottom()
            && self.program.types.holders(declared.ty).contains(self.shadow.party)
        {
            let held = self.record.held(value, tag);
            self.record.current().variables.push((binder, held));
        }
    }

    fn note(&mut self, origin: NodeId, event: Event) {
        self.record.current().events.push((origin, event));
    }

    fn owners(&self, node: NodeId) -> Parties {
        owners_of_all(&self.program.types, self.program.info(self.behaviour.origin(node)).ty)
    }

    fn depth(&self) -> u32 {
        self.shadow.depth_below + self.shadow.stack.len() as u32
    }
}
