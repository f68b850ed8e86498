//! The form that translation works on: a block of steps, each of which sends, selects, branches or computes.
//!
//! An expression keeps the text between its parts, so that what is not moved is written back as it was. Projections
//! have the same form.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::parties::{Parties, Party};
use crate::syntax::tree::CaseForm;
use crate::text::Span;
use crate::types::{TypeId, Types};

#[derive(Clone)]
pub struct Block {
    pub steps: VecDeque<Step>,
    /// The comments before the result.
    pub comments: Vec<Span>,
    pub result: Expr,
}

/// `let pattern = value;`
#[derive(Clone)]
pub struct Step {
    pub pattern: Expr,
    pub annotation: Option<Rc<str>>,
    pub value: Expr,
    /// All who take part.
    pub parties: Parties,
    /// It may send or draw, so it must be done once, and in its turn.
    pub has_effect: bool,
    pub comments: Vec<Span>,
    /// The comment that ends its line.
    pub remark: Option<Span>,
}

/// An expression or a pattern. Only a step's whole value has an effect, or is a case or a `select`.
#[derive(Clone)]
pub struct Expr {
    pub node: Node,
    pub ty: TypeId,
    /// Those who are to have it.
    pub owners: Parties,
    pub span: Span,
    /// Its place needs parentheses around anything but an atom.
    pub is_grouped: bool,
}

#[derive(Clone)]
pub enum Node {
    /// `_`, or in a projection ⊥.
    Nothing,
    Use(Var),
    Bind(Var),
    Form(Rc<Form>, Vec<Expr>),
    /// The body of a `fn`, or that of a `for` once for each member.
    Bodies(Vec<Body>),
    Case(Box<Case>),
    Select(Select),
}

pub type Var = Rc<Variable>;

pub struct Variable {
    pub id: u32,
    pub name: Rc<str>,
    /// Made here, and written back in place of its one use if that comes next.
    pub is_temporary: bool,
    pub owners: Parties,
}

pub struct Form {
    pub role: Role,
    /// Before, between and after the parts: as in the source, and as in a projection.
    pub written: Vec<String>,
    pub shown: Vec<String>,
    /// Forms that do the same have the same key.
    pub key: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Lives where all its parts do, and so a literal wherever it is put.
    Meet,
    Tuple,
    /// `M@[p]`, which no projection shows.
    Narrowing,
    /// Lives at these, or those of them who are present.
    At(Parties),
    Send(Party, Parties),
    /// A call or a `for` in which these may send or draw.
    Joint(Parties),
}

#[derive(Clone)]
pub struct Body {
    pub member: Option<(Rc<str>, Party)>,
    pub block: Block,
}

#[derive(Clone)]
pub struct Case {
    pub form: CaseForm,
    /// In a projection, a `Select` here makes the case an `offer`.
    pub guard: Expr,
    pub knowers: Parties,
    pub told: Option<(Party, Parties)>,
    pub arms: Vec<Arm>,
    /// It was moved inside another case, and is never moved out again.
    pub is_sunk: bool,
}

#[derive(Clone)]
pub struct Arm {
    /// What to call a constructor that stands for it; in an `offer`, its label.
    pub name: Rc<str>,
    pub pattern: Expr,
    pub body: Block,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Select {
    pub from: Party,
    pub to: Parties,
    pub label: Rc<str>,
}

/// The ids of some variables.
pub type Vars = FxHashSet<u32>;

impl Form {
    pub fn new(role: Role, text: Vec<String>) -> Rc<Self> {
        Rc::new(Self { role, key: text.join("·"), written: text.clone(), shown: text })
    }
}

impl Expr {
    pub fn nothing(span: Span) -> Self {
        Self { node: Node::Nothing, ty: Types::UNKNOWN, owners: Parties::NONE, span, is_grouped: false }
    }

    /// Something else of the same type, in the same place.
    pub fn with(&self, node: Node) -> Self {
        Self { node, ty: self.ty, owners: self.owners, span: self.span, is_grouped: self.is_grouped }
    }

    /// The use of what a pattern binds, if it is only a name.
    pub fn used(&self) -> Self {
        self.with(if let Node::Bind(variable) = &self.node {
            Node::Use(variable.clone())
        } else {
            Node::Nothing
        })
    }

    pub fn role(&self) -> Option<Role> {
        if let Node::Form(form, _) = &self.node { Some(form.role) } else { None }
    }

    pub fn as_case(&self) -> Option<&Case> {
        if let Node::Case(case) = &self.node { Some(case) } else { None }
    }

    pub fn is_use_of(&self, pattern: &Self) -> bool {
        matches!((&self.node, &pattern.node), (Node::Use(used), Node::Bind(bound)) if used.id == bound.id)
    }

    /// Past any `@`.
    pub fn bare(&self) -> &Self {
        match &self.node {
            Node::Form(form, parts) if form.role == Role::Narrowing => parts[0].bare(),
            _ => self,
        }
    }

    /// Leaves it to `parties` alone.
    pub fn restrict(&mut self, parties: Parties) {
        self.owners = self.owners & parties;
        if let Node::Form(form, parts) = &mut self.node
            && form.role == Role::Tuple
        {
            parts.iter_mut().for_each(|part| part.restrict(parties));
        }
    }

    pub fn walk(&self, visit: &mut dyn FnMut(&Self)) {
        visit(self);
        match &self.node {
            Node::Nothing | Node::Use(_) | Node::Bind(_) | Node::Select(_) => {}
            Node::Form(_, parts) => parts.iter().for_each(|part| part.walk(visit)),
            Node::Bodies(bodies) => bodies.iter().for_each(|body| body.block.walk(visit)),
            Node::Case(case) => {
                case.guard.walk(visit);
                for arm in &case.arms {
                    arm.pattern.walk(visit);
                    arm.body.walk(visit);
                }
            }
        }
    }

    pub fn uses_any(&self, variables: &Vars) -> bool {
        let mut is_used = false;
        self.walk(&mut |expr| {
            is_used |= matches!(&expr.node, Node::Use(used) if variables.contains(&used.id))
        });
        is_used
    }

    /// The names in a pattern.
    pub fn binders(&self) -> Vec<(Var, Self)> {
        let mut binders = Vec::new();
        self.walk(&mut |part| {
            if let Node::Bind(variable) = &part.node {
                binders.push((variable.clone(), part.clone()));
            }
        });
        binders
    }

    fn rename(&mut self, renaming: &FxHashMap<u32, Var>) {
        match &mut self.node {
            Node::Nothing | Node::Bind(_) | Node::Select(_) => {}
            Node::Use(used) => *used = renaming.get(&used.id).unwrap_or(used).clone(),
            Node::Form(_, parts) => parts.iter_mut().for_each(|part| part.rename(renaming)),
            Node::Bodies(bodies) => bodies.iter_mut().for_each(|body| body.block.rename(renaming)),
            Node::Case(case) => {
                case.guard.rename(renaming);
                case.arms.iter_mut().for_each(|arm| arm.body.rename(renaming));
            }
        }
    }
}

impl Case {
    pub fn branchers(&self) -> Parties {
        self.told.map_or(self.knowers, |(_, hearers)| self.knowers | hearers)
    }

    /// Those who act in its arms without knowing which they are in.
    pub fn outsiders(&self) -> Parties {
        self.arms.iter().map(|arm| arm.body.parties()).collect::<Parties>() - self.branchers()
    }

    pub fn with_arms(&self, arms: Vec<Arm>) -> Self {
        Self { guard: self.guard.clone(), arms, ..*self }
    }
}

impl Step {
    pub fn new(pattern: Expr, value: Expr) -> Self {
        let (parties, has_effect) = match (&value.node, value.role()) {
            (Node::Case(case), _) => (
                case.branchers() | case.outsiders(),
                case.told.is_some()
                    || case.arms.iter().flat_map(|arm| &arm.body.steps).any(|step| step.has_effect),
            ),
            (&Node::Select(Select { from, to, .. }), _) | (_, Some(Role::Send(from, to))) => {
                (to | from, true)
            }
            (_, Some(Role::Joint(parties))) => (parties, true),
            _ => (value.owners, false),
        };
        Self { pattern, annotation: None, value, parties, has_effect, comments: Vec::new(), remark: None }
    }

    /// The same step, giving another value.
    pub fn giving(&self, value: Expr) -> Self {
        let (annotation, comments) = (self.annotation.clone(), self.comments.clone());
        Self { annotation, comments, remark: self.remark, ..Self::new(self.pattern.clone(), value) }
    }

    pub fn has_outsiders(&self) -> bool {
        self.value.as_case().is_some_and(|case| !case.branchers().includes(self.parties))
    }
}

impl Block {
    pub fn of(result: Expr) -> Self {
        Self { steps: VecDeque::new(), comments: Vec::new(), result }
    }

    pub fn is_empty(&self) -> bool {
        self.steps.is_empty() && matches!(self.result.node, Node::Nothing)
    }

    pub fn parties(&self) -> Parties {
        self.steps.iter().map(|step| step.parties).collect::<Parties>() | self.result.owners
    }

    pub fn walk(&self, visit: &mut dyn FnMut(&Expr)) {
        for step in &self.steps {
            step.pattern.walk(visit);
            step.value.walk(visit);
        }
        self.result.walk(visit);
    }

    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }

    pub fn uses(&self) -> Vars {
        let mut uses = Vars::default();
        self.walk(&mut |expr| {
            uses.extend(if let Node::Use(used) = &expr.node { Some(used.id) } else { None })
        });
        uses
    }

    pub fn rename(&mut self, renaming: &FxHashMap<u32, Var>) {
        if !renaming.is_empty() {
            self.steps.iter_mut().for_each(|step| step.value.rename(renaming));
            self.result.rename(renaming);
        }
    }

    pub fn after(mut self, steps: impl IntoIterator<Item = Step, IntoIter: DoubleEndedIterator>) -> Self {
        steps.into_iter().rev().for_each(|step| self.steps.push_front(step));
        self
    }

    /// Puts comments before the step at `place`, or before the result.
    pub fn comment(&mut self, place: usize, comments: impl IntoIterator<Item = Span>) {
        let here = self.steps.get_mut(place).map_or(&mut self.comments, |step| &mut step.comments);
        here.splice(0..0, comments);
    }

    /// Takes out a step, and leaves its comments to the next.
    pub fn drop_step(&mut self, place: usize) {
        if let Some(step) = self.steps.remove(place) {
            self.comment(place, step.comments.into_iter().chain(step.remark));
        }
    }

    /// `let x = first; self`, with the pattern and comments of `step`, as one block.
    pub fn preceded(mut self, step: &Step, mut first: Self) -> Self {
        let (pattern, is_plain) = (&step.pattern, step.annotation.is_none());
        let is_name = is_plain && matches!(pattern.node, Node::Nothing | Node::Bind(_));
        let last = first.steps.back_mut().filter(|last| first.result.is_use_of(&last.pattern));
        match (last, &first.result.node, &pattern.node) {
            (_, Node::Use(_) | Node::Nothing, _)
                if self.steps.is_empty() && is_plain && self.result.is_use_of(pattern) =>
            {
                self.result = Expr { is_grouped: self.result.is_grouped, ..first.result };
                self.comment(0, first.comments.into_iter().chain(step.remark));
            }
            (Some(last), ..)
                if is_name && last.annotation.is_none() && last.pattern.owners == pattern.owners =>
            {
                last.pattern = pattern.clone();
                self.comment(0, first.comments.into_iter().chain(step.remark));
            }
            (_, Node::Use(used), Node::Bind(bound)) if is_plain => {
                self.rename(&FxHashMap::from_iter([(bound.id, used.clone())]));
                self.comment(0, first.comments.into_iter().chain(step.remark));
            }
            (_, Node::Use(_) | Node::Nothing, Node::Nothing) if is_plain => {
                self.comment(0, first.comments.into_iter().chain(step.remark));
            }
            _ if self.steps.is_empty() && is_plain && self.result.is_use_of(pattern) => {
                self.result = first.result;
                self.comment(0, first.comments.into_iter().chain(step.remark));
            }
            _ => self.steps.push_front(Step { comments: first.comments, ..step.giving(first.result) }),
        }
        self = self.after(first.steps);
        self.comment(0, step.comments.iter().copied());
        self
    }
}
