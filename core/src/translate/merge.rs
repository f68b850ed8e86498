//! Merging: two programs must be the same, up to the names that they bind, except that `offer`s pool their labels.

use rustc_hash::FxHashMap;

use super::Budget;
use super::steps::{Arm, Block, Body, Case, Expr, Node, Step, Var};
use crate::text::Span;

pub enum Unmerged {
    /// The first place in each where they differ. A program that has ended there has no step.
    Differ(Box<[Place; 2]>),
    TooLarge,
}

pub struct Place {
    pub span: Span,
    pub step: Option<Step>,
}

pub struct Merger<'b> {
    budget: &'b Budget,
    /// What the left calls each variable that the right has bound.
    renaming: FxHashMap<u32, Var>,
}

pub fn merge(left: Block, right: Block, budget: &Budget) -> Result<Block, Unmerged> {
    Merger::new(budget).block(left, right, 0)
}

pub fn is_same(left: &Expr, right: &Expr, budget: &Budget) -> bool {
    Merger::new(budget).expr(left, right, 0).is_ok_and(|merged| merged.is_some())
}

/// What `pattern` must call its variables if `common` is to take its place.
pub fn renaming_to(common: &Expr, pattern: &Expr, budget: &Budget) -> Option<FxHashMap<u32, Var>> {
    let mut merger = Merger::new(budget);
    merger.expr(common, pattern, 0).ok().flatten().map(|_| merger.renaming)
}

impl<'b> Merger<'b> {
    fn new(budget: &'b Budget) -> Self {
        Self { budget, renaming: FxHashMap::default() }
    }

    fn block(&mut self, mut left: Block, mut right: Block, depth: usize) -> Result<Block, Unmerged> {
        let mut merged = Vec::new();
        loop {
            let (this, that) = match (left.steps.pop_front(), right.steps.pop_front()) {
                (Some(this), Some(that)) => (this, that),
                (None, None) => match self.expr(&left.result, &right.result, depth)? {
                    Some(result) => return Ok(Block { result, ..left }.after(merged)),
                    None => return Err(differ([(None, &left), (None, &right)])),
                },
                (this, that) => return Err(differ([(this, &left), (that, &right)])),
            };
            if let Some([these, those]) = offers(&this, &that)
                && !has_same_labels(these, those)
            {
                // What follows an offer belongs to the labels that were offered with it.
                self.budget.spend(left.size() * these.arms.len(), depth).ok_or(Unmerged::TooLarge)?;
                self.budget.spend(right.size() * those.arms.len(), depth).ok_or(Unmerged::TooLarge)?;
                let arms =
                    self.pool(continued(these, &this, &left), continued(those, &that, &right), depth)?;
                let offer = left.result.with(Node::Case(Box::new(these.with_arms(arms))));
                return Ok(Block::of(Expr { span: this.value.span, ..offer })
                    .ending_in_a_step()
                    .after(merged));
            }
            let value = self.expr(&this.value, &that.value, depth)?;
            match value.zip(self.expr(&this.pattern, &that.pattern, depth)?) {
                Some((value, pattern)) => merged.push(Step { pattern, value, ..this }),
                None => return Err(differ([(Some(this), &left), (Some(that), &right)])),
            }
        }
    }

    fn pool(&mut self, mut arms: Vec<Arm>, others: Vec<Arm>, depth: usize) -> Result<Vec<Arm>, Unmerged> {
        for mut other in others {
            match arms.iter_mut().find(|arm| arm.name == other.name) {
                Some(arm) => {
                    // Both sides have copied what follows, so each copy binds its names afresh.
                    let outside = self.renaming.clone();
                    arm.body = self.block(arm.body.clone(), other.body, depth + 1)?;
                    self.renaming = outside;
                }
                None => {
                    other.body.rename(&self.renaming);
                    arms.push(other);
                }
            }
        }
        Ok(arms)
    }

    /// `None` if they differ here; an error if they differ inside an arm or a body.
    fn expr(&mut self, left: &Expr, right: &Expr, depth: usize) -> Result<Option<Expr>, Unmerged> {
        self.budget.spend(1, depth).ok_or(Unmerged::TooLarge)?;
        let is_same = match (&left.bare().node, &right.bare().node) {
            (Node::Nothing, Node::Nothing) | (Node::Bind(_), Node::Nothing) => true,
            (Node::Nothing, Node::Bind(_)) => return Ok(Some(right.clone())),
            (Node::Bind(this), Node::Bind(that)) => {
                self.renaming.insert(that.id, this.clone());
                true
            }
            (Node::Use(this), Node::Use(that)) => this.id == self.renaming.get(&that.id).unwrap_or(that).id,
            (Node::Select(this), Node::Select(that)) => this == that,
            (Node::Form(form, these), Node::Form(other, those))
                if form.key == other.key && these.len() == those.len() =>
            {
                let parts =
                    these.iter().zip(those).map(|(this, that)| self.expr(this, that, depth).transpose());
                let parts = parts.collect::<Option<Result<Vec<_>, _>>>().transpose()?;
                return Ok(parts.map(|parts| left.with(Node::Form(form.clone(), parts))));
            }
            (Node::Bodies(these), Node::Bodies(those)) if these.len() == those.len() => {
                let body = |(this, that): (&Body, &Body)| {
                    let block = self.block(this.block.clone(), that.block.clone(), depth + 1)?;
                    Ok(Body { member: this.member.clone(), block })
                };
                let bodies = these.iter().zip(those).map(body).collect::<Result<_, _>>()?;
                return Ok(Some(left.with(Node::Bodies(bodies))));
            }
            (Node::Case(this), Node::Case(that)) => {
                let arms = self.arms(this, that, depth)?;
                return Ok(arms.map(|arms| left.with(Node::Case(Box::new(this.with_arms(arms))))));
            }
            _ => false,
        };
        Ok(is_same.then(|| left.clone()))
    }

    fn arms(&mut self, left: &Case, right: &Case, depth: usize) -> Result<Option<Vec<Arm>>, Unmerged> {
        if left.told != right.told || left.arms.len() != right.arms.len() {
            return Ok(None);
        }
        if self.expr(&left.guard, &right.guard, depth)?.is_none() {
            return Ok(None);
        }
        if is_offer(left) {
            return self.pool(left.arms.clone(), right.arms.clone(), depth).map(Some);
        }
        let mut arms = Vec::new();
        for (this, that) in left.arms.iter().zip(&right.arms) {
            let Some(pattern) = self.expr(&this.pattern, &that.pattern, depth)? else { return Ok(None) };
            let body = self.block(this.body.clone(), that.body.clone(), depth + 1)?;
            arms.push(Arm { name: this.name.clone(), pattern, body });
        }
        Ok(Some(arms))
    }
}

impl Block {
    /// Makes a result that is a case into a step, as every case is.
    fn ending_in_a_step(self) -> Self {
        let variable = super::steps::Variable {
            id: u32::MAX,
            name: "value".into(),
            is_temporary: true,
            owners: self.result.owners,
        };
        let pattern = self.result.with(Node::Bind(variable.into()));
        Self::of(pattern.used()).after([Step::new(pattern, self.result)])
    }
}

pub fn is_offer(case: &Case) -> bool {
    matches!(case.guard.node, Node::Select(_))
}

/// Both steps, if they are offers to the same sender.
fn offers<'s>(left: &'s Step, right: &'s Step) -> Option<[&'s Case; 2]> {
    let (left, right) = left.value.as_case().zip(right.value.as_case())?;
    let (Node::Select(this), Node::Select(that)) = (&left.guard.node, &right.guard.node) else { return None };
    (this.from == that.from).then_some([left, right])
}

/// With the same labels and nothing inside them, what follows can be merged once for all.
fn has_same_labels(left: &Case, right: &Case) -> bool {
    left.arms.len() == right.arms.len()
        && left.arms.iter().all(|arm| right.arms.iter().any(|other| other.name == arm.name))
        && left.arms.iter().chain(&right.arms).all(|arm| arm.body.is_empty())
}

/// The arms of the case that `step` is, each followed by `rest`.
pub fn continued(case: &Case, step: &Step, rest: &Block) -> Vec<Arm> {
    let step = Step { comments: Vec::new(), ..step.giving(Expr::nothing(step.value.span)) };
    let arm = |arm: &Arm| Arm {
        name: arm.name.clone(),
        pattern: arm.pattern.clone(),
        body: rest.clone().preceded(&step, arm.body.clone()),
    };
    case.arms.iter().map(arm).collect()
}

fn differ(sides: [(Option<Step>, &Block); 2]) -> Unmerged {
    let place = |(step, rest): (Option<Step>, &Block)| {
        let has_result = !matches!(rest.result.node, Node::Nothing);
        let step = step
            .or_else(|| has_result.then(|| Step::new(Expr::nothing(rest.result.span), rest.result.clone())));
        Place { span: step.as_ref().map_or(rest.result.span, |step| step.value.span), step }
    };
    Unmerged::Differ(Box::new(sides.map(place)))
}
