//! Puts each temporary back where it is used, if that is once, and next.

use rustc_hash::FxHashMap;

use super::steps::{Block, Expr, Node, Step};
use crate::text::Span;

pub fn inline(block: &mut Block) {
    let mut uses = FxHashMap::<u32, usize>::default();
    block.walk(&mut |expr| {
        if let Node::Use(used) = &expr.node {
            *uses.entry(used.id).or_default() += 1;
        }
    });
    let mut earlier = Inliner { steps: std::mem::take(&mut block.steps).into(), uses };
    earlier.absorb(&mut block.result, &mut block.comments);
    while let Some(mut step) = earlier.steps.pop() {
        earlier.absorb(&mut step.value, &mut step.comments);
        block.steps.push_front(step);
    }
}

struct Inliner {
    steps: Vec<Step>,
    uses: FxHashMap<u32, usize>,
}

impl Inliner {
    /// From right to left, so that the steps still run in their order.
    fn absorb(&mut self, expr: &mut Expr, comments: &mut Vec<Span>) {
        let is_once =
            matches!(&expr.node, Node::Use(used) if used.is_temporary && self.uses.get(&used.id) == Some(&1));
        if let Some(step) = self.steps.pop_if(|step| is_once && expr.is_use_of(&step.pattern)) {
            comments.splice(0..0, step.comments.into_iter().chain(step.remark));
            *expr = Expr { is_grouped: expr.is_grouped, owners: expr.owners, ..step.value };
            return self.absorb(expr, comments);
        }
        match &mut expr.node {
            Node::Nothing | Node::Use(_) | Node::Bind(_) | Node::Select(_) => {}
            Node::Form(_, parts) => parts.iter_mut().rev().for_each(|part| self.absorb(part, comments)),
            Node::Bodies(bodies) => bodies.iter_mut().for_each(|body| inline(&mut body.block)),
            Node::Case(case) => {
                case.arms.iter_mut().for_each(|arm| inline(&mut arm.body));
                self.absorb(&mut case.guard, comments);
            }
        }
    }
}
