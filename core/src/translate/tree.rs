//! The part of a case that its knowers run by themselves, with a leaf wherever an arm must wait for an outsider.

use std::rc::Rc;

use super::steps::{Block, Case, Expr, Step, Var, Vars};
use crate::parties::Parties;

/// Characters in a constructor that is named after the arms that lead to it.
const LONGEST_NAME: usize = 24;

/// What the knowers have done: some steps, then another case or else the number of a leaf.
#[derive(Clone)]
pub struct Tree {
    pub steps: Vec<Step>,
    pub fork: Result<Box<Fork>, usize>,
}

#[derive(Clone)]
pub struct Fork {
    /// Without its arms.
    pub case: Case,
    pub arms: Vec<(Rc<str>, Expr, Tree)>,
}

impl Tree {
    fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Self)) {
        visit(self);
        self.fork.iter().flat_map(|fork| &fork.arms).for_each(|(.., tree)| tree.walk(visit));
    }

    pub fn all(&self) -> Vec<&Self> {
        let mut all = Vec::new();
        self.walk(&mut |tree| all.push(tree));
        all
    }

    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.all().into_iter().flat_map(|tree| &tree.steps)
    }

    pub fn forks(&self) -> impl Iterator<Item = &Fork> {
        self.all().into_iter().filter_map(|tree| tree.fork.as_deref().ok())
    }

    pub fn bound(&self) -> Vars {
        let patterns = self.forks().flat_map(|fork| &fork.arms).map(|(_, pattern, _)| pattern);
        let binders = patterns.chain(self.steps().map(|step| &step.pattern)).flat_map(Expr::binders);
        binders.map(|(variable, _)| variable.id).collect()
    }

    /// For each leaf, the variables on the way to it that its rest uses. A copy of the same step may be elsewhere too.
    pub fn needs(&self, rests: &[Block], above: &mut Vec<(Var, Expr)>, needs: &mut Vec<Vec<(Var, Expr)>>) {
        above.extend(self.steps.iter().flat_map(|step| step.pattern.binders()));
        match &self.fork {
            Ok(fork) => {
                for (_, pattern, tree) in &fork.arms {
                    let mark = above.len();
                    above.extend(pattern.binders());
                    tree.needs(rests, above, needs);
                    above.truncate(mark);
                }
            }
            Err(leaf) => {
                let mut uses = rests[*leaf].uses();
                let mut needed: Vec<_> =
                    above.iter().rev().filter(|(one, _)| uses.remove(&one.id)).cloned().collect();
                needed.reverse();
                needs.push(needed);
            }
        }
    }

    /// Those who send, receive or draw in it.
    pub fn effects(&self) -> Parties {
        let told = self.forks().filter_map(|fork| fork.case.told).map(|(from, to)| to | from);
        self.steps().filter(|step| step.has_effect).map(|step| step.parties).chain(told).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.steps().next().is_none() && self.effects().is_empty()
    }

    /// For each leaf, the names of the arms that lead to it.
    pub fn paths(&self, so_far: &str, paths: &mut Vec<Rc<str>>) {
        match &self.fork {
            Ok(fork) => {
                fork.arms.iter().for_each(|(name, _, tree)| tree.paths(&format!("{so_far}{name}"), paths))
            }
            Err(_) if so_far.len() > LONGEST_NAME => paths.push("Arm".into()),
            Err(_) => paths.push(so_far.into()),
        }
    }

    pub fn without_steps(&self) -> Self {
        let mut bare = Self { steps: Vec::new(), fork: self.fork.clone() };
        bare.fork
            .iter_mut()
            .flat_map(|fork| &mut fork.arms)
            .for_each(|(.., tree)| *tree = tree.without_steps());
        bare
    }
}
