//! The core term: what lowering makes, and what both machines run.
//!
//! Terms sit in one vector, parts before wholes, so no walk or drop needs recursion. A choreography and
//! a party's program differ only in their leaves: `com` in one; `send`, `recv` and ⊥ in the other.

mod choreography;

pub use choreography::{Binder, Choreography, Info, Input, InputRange, Instance, Origin};

use crate::operators::{BinaryOp, UnaryOp};
use crate::parties::{Parties, Party};
pub use crate::value::{BinderId, NodeId};
use crate::value::{Constructor, Pattern, Structure, Value};

/// A definition at particular party arguments, or a local one at particular owners.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct InstanceId(pub u32);

#[derive(Clone, Debug, Default)]
pub struct Code {
    terms: Vec<Term>,
    /// Each term's operands, worked out once because every step asks.
    operands: Vec<[Operand; 2]>,
    pub main: NodeId,
    /// The function that each instance stands for, unless it is absent or unused.
    pub definitions: Vec<Option<NodeId>>,
}

#[derive(Clone, Debug)]
pub enum Term {
    /// `x`
    Var(BinderId),
    /// `(fn x : T . M)@[p]`
    Lambda {
        param: BinderId,
        body: NodeId,
    },
    /// `M N`
    Apply {
        function: NodeId,
        argument: NodeId,
    },
    /// `let x = M; N`, short for `(fn x : T . N)@[p] M`
    Let {
        binder: BinderId,
        bound: NodeId,
        body: NodeId,
    },
    /// `case[p] M of Inl x => A; Inr y => B`
    Case(Box<Case>),
    /// `()@[p]`, `5@[p]`, `⊥`
    Literal(Value),
    Input(u32),
    /// `Inl V`, `Pair V V`, `(V, V)`, `list(V, V)`, `Put V V`, `{key = V}`
    Build(Structure, Box<[NodeId]>),
    Unary(UnaryOp, NodeId),
    Binary(BinaryOp, NodeId, NodeId),
    Keyword(Keyword),
    Definition(InstanceId),
}

/// What must be evaluated before a term can step. A value has none.
#[derive(Clone, Copy, Debug)]
pub enum Operand {
    None,
    Value(NodeId),
    Term(NodeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Fst,
    Snd,
    /// Counts from 1.
    Lookup(u32),
    Com {
        sender: Party,
        recipients: Parties,
    },
    /// A `com` that leaves the value with its `keepers`, who own it already and are sent nothing.
    Tell {
        sender: Party,
        recipients: Parties,
        keepers: Parties,
    },
    Random(Party),
    /// `send`, or `send*` when the sender keeps the value.
    Send {
        recipients: Parties,
        keep: bool,
    },
    Recv(Party),
}

#[derive(Clone, Debug)]
pub struct Case {
    pub guard: NodeId,
    /// Tried in order.
    pub arms: Box<[Arm]>,
    /// Only for display.
    pub is_if: bool,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub body: NodeId,
}

impl Code {
    pub fn push(&mut self, term: Term) -> NodeId {
        let operands = match term {
            Term::Apply { function: first, argument: second } | Term::Binary(_, first, second) => {
                [Some(first), Some(second)]
            }
            Term::Let { bound: only, .. } | Term::Unary(_, only) => [Some(only), None],
            Term::Case(ref case) => [Some(case.guard), None],
            _ => [None; 2],
        };
        self.operands.push(operands.map(|operand| match operand {
            None => Operand::None,
            Some(node) if self.is_value(node) => Operand::Value(node),
            Some(node) => Operand::Term(node),
        }));
        self.terms.push(term);
        NodeId(self.len() - 1)
    }

    pub fn operands(&self, node: NodeId) -> &[Operand; 2] {
        &self.operands[node.0 as usize]
    }

    pub fn is_value(&self, node: NodeId) -> bool {
        matches!(self.operands(node)[0], Operand::None)
    }

    pub fn len(&self) -> u32 {
        self.terms.len() as u32
    }

    /// The keyword that a value is, and the term that names it.
    #[inline]
    pub fn keyword(&self, value: &Value) -> Option<(NodeId, Keyword)> {
        let &Value::Named(node) = value else { return None };
        if let Term::Keyword(keyword) = self[node] { Some((node, keyword)) } else { None }
    }

    pub fn definition(&self, instance: InstanceId) -> Option<NodeId> {
        self.definitions.get(instance.0 as usize).copied().flatten()
    }
}

impl std::ops::Index<NodeId> for Code {
    type Output = Term;
    fn index(&self, node: NodeId) -> &Term {
        &self.terms[node.0 as usize]
    }
}

impl Case {
    /// The place of the first arm that matches.
    #[inline]
    pub fn select(&self, guard: &Value) -> Option<usize> {
        self.arms.iter().position(|arm| arm.pattern.matches(guard))
    }

    /// `then`, `Cons`, or `Put _ 0`
    pub fn arm_name(&self, place: usize) -> String {
        match self.arms.get(place).map(|arm| &arm.pattern) {
            _ if self.is_if => if place == 0 { "then" } else { "else" }.to_owned(),
            Some(Pattern::Variant(constructor, parts))
                if parts.iter().all(|part| matches!(part, Pattern::Any | Pattern::Bind(_))) =>
            {
                constructor.name().to_owned()
            }
            other => other.map(Pattern::outline).unwrap_or_default(),
        }
    }

    /// The left and right arms, if it has the paper's form: one for each side of a sum or list, looking no deeper.
    pub fn sides(&self) -> Option<[&Arm; 2]> {
        let side = |arm: &Arm| match &arm.pattern {
            Pattern::Literal(Value::Bool(truth)) => Some(usize::from(!truth)),
            Pattern::Variant(Constructor::Declared(..), _) => None,
            Pattern::Variant(constructor, parts) => {
                let is_flat = parts.iter().all(|part| matches!(part, Pattern::Any | Pattern::Bind(_)));
                is_flat.then(|| constructor.index())
            }
            _ => None,
        };
        let [first, second] = &*self.arms else { return None };
        match (side(first)?, side(second)?) {
            (0, 1) => Some([first, second]),
            (1, 0) => Some([second, first]),
            _ => None,
        }
    }

    /// The name of the central rule that takes this guard. The local rule has an `L` before it.
    pub fn rule(&self, guard: &Value, is_local: bool) -> &'static str {
        let names = match self.sides().and(guard.unlocated().1.constructed()) {
            Some((Constructor::Inl, _)) => ["CaseL", "LCaseL"],
            Some((Constructor::Inr, _)) => ["CaseR", "LCaseR"],
            Some((Constructor::Nil, _)) => ["CaseNil", "LCaseNil"],
            Some((Constructor::Cons, _)) => ["CaseCons", "LCaseCons"],
            _ => ["CaseMatch", "LCaseMatch"],
        };
        names[usize::from(is_local)]
    }
}
