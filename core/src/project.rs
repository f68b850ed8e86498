//! Endpoint projection, `⟦M⟧p`, with the floor function built in.
//!
//! Parts come before wholes in a choreography's code, so one pass from the front projects it all.

use std::ops::Range;

use crate::parties::{Parties, Party};
use crate::term::{Arm, Case, Choreography, Code, Keyword, NodeId, Term};
use crate::value::{Pattern, Value};

/// One party's program.
pub struct Behaviour {
    pub code: Code,
    /// For display only: the term of the choreography that each term came from.
    origins: Vec<NodeId>,
}

/// Every ⊥ in a behaviour is this one term.
pub const BOTTOM: NodeId = NodeId(0);

impl Behaviour {
    pub fn origin(&self, node: NodeId) -> NodeId {
        self.origins[node.0 as usize]
    }
}

pub fn project(program: &Choreography, party: Party) -> Behaviour {
    let behaviour = Behaviour { code: Code::default(), origins: Vec::new() };
    let mut projector = Projector { program, party, behaviour, first: 0, projected: Vec::new() };
    projector.emit(program.code.main, Term::Literal(Value::Bottom));
    let definitions = program.code.definitions.iter().zip(&program.instances).map(|(lambda, instance)| {
        let lambda = lambda.filter(|&lambda| program.info(lambda).parties.contains(party))?;
        Some(projector.body(instance.nodes.clone(), lambda))
    });
    projector.behaviour.code.definitions = definitions.collect();
    projector.behaviour.code.main = projector.body(program.main_nodes.clone(), program.code.main);
    projector.behaviour
}

struct Projector<'a> {
    program: &'a Choreography,
    party: Party,
    behaviour: Behaviour,
    /// The projections of the current body's terms, from its `first`.
    first: u32,
    projected: Vec<NodeId>,
}

impl Projector<'_> {
    fn body(&mut self, nodes: Range<u32>, root: NodeId) -> NodeId {
        self.first = nodes.start;
        self.projected.clear();
        for node in nodes.map(NodeId) {
            // Where the party is absent, an enclosing term projects to ⊥ without looking inside.
            let is_present = self.program.info(node).present.contains(self.party);
            let projection = if is_present { self.term(node) } else { BOTTOM };
            self.projected.push(projection);
        }
        self.of(root)
    }

    fn of(&self, node: NodeId) -> NodeId {
        self.projected[(node.0 - self.first) as usize]
    }

    fn emit(&mut self, origin: NodeId, term: Term) -> NodeId {
        self.behaviour.origins.push(origin);
        self.behaviour.code.push(term)
    }

    /// `⌊B₁ B₂⌋`
    fn apply(&mut self, origin: NodeId, function: NodeId, argument: NodeId) -> NodeId {
        if function == BOTTOM && self.behaviour.code.is_value(argument) {
            return BOTTOM;
        }
        self.emit(origin, Term::Apply { function, argument })
    }

    fn term(&mut self, node: NodeId) -> NodeId {
        let party = self.party;
        let takes_part = self.program.info(node).parties.contains(party);
        let term = match self.program.code[node] {
            Term::Var(binder) => Term::Var(binder),
            Term::Apply { function, argument } => {
                return self.apply(node, self.of(function), self.of(argument));
            }
            Term::Case(ref case) if self.of(case.guard) == BOTTOM => return BOTTOM,
            Term::Case(ref case) => {
                let project = |arm: &Arm| Arm {
                    pattern: arm.pattern.clone(),
                    body: if takes_part { self.of(arm.body) } else { BOTTOM },
                };
                // A party that does not branch may own too little of the guard to match a nested pattern.
                let arms = match takes_part || case.sides().is_some() {
                    true => case.arms.iter().map(project).collect(),
                    false => [Arm { pattern: Pattern::Any, body: BOTTOM }].into(),
                };
                Term::Case(Box::new(Case { guard: self.of(case.guard), arms, is_if: case.is_if }))
            }
            Term::Build(ref structure, ref parts) => {
                let parts: Box<[_]> = parts.iter().map(|&part| self.of(part)).collect();
                if parts.iter().all(|&part| part == BOTTOM) || (structure.is_located_whole() && !takes_part) {
                    return BOTTOM;
                }
                Term::Build(structure.clone(), parts)
            }
            // A party that does not own the result still plays its part in the operands.
            Term::Let { bound: operand, .. } | Term::Unary(_, operand) if !takes_part => {
                return self.apply(node, BOTTOM, self.of(operand));
            }
            Term::Binary(_, left, right) if !takes_part => {
                let function = self.apply(node, BOTTOM, self.of(left));
                return self.apply(node, function, self.of(right));
            }
            _ if !takes_part => return BOTTOM,
            Term::Lambda { param, body } => Term::Lambda { param, body: self.of(body) },
            Term::Let { binder, bound, body } => {
                Term::Let { binder, bound: self.of(bound), body: self.of(body) }
            }
            Term::Unary(operator, operand) => Term::Unary(operator, self.of(operand)),
            Term::Binary(operator, left, right) => Term::Binary(operator, self.of(left), self.of(right)),
            Term::Keyword(Keyword::Com { sender, recipients }) if sender == party => {
                Term::Keyword(Keyword::Send {
                    recipients: recipients - party,
                    keep: recipients.contains(party),
                })
            }
            Term::Keyword(Keyword::Com { sender, .. }) => Term::Keyword(Keyword::Recv(sender)),
            Term::Keyword(Keyword::Tell { sender, recipients, .. }) => Term::Keyword(match party {
                _ if party == sender => Keyword::Send { recipients: recipients - sender, keep: true },
                _ if recipients.contains(party) => Keyword::Recv(sender),
                _ => Keyword::Send { recipients: Parties::NONE, keep: true },
            }),
            ref leaf @ (Term::Literal(_) | Term::Input(_) | Term::Keyword(_) | Term::Definition(_)) => {
                leaf.clone()
            }
        };
        self.emit(node, term)
    }
}
