//! The paper's method: takes a case apart until only those who know which arm they are in act in it.
//!
//! The knowers run each arm up to its first step with an outsider. The arms merge, so they all stop at the same one.
//! A `select` with different labels is told; anything else is done once, outside, and the knowers then branch again.

use super::Budget;
use super::cache::Slot;
use super::input::Input;
use super::merge::{continued, is_same, renaming_to};
use super::names::Names;
use super::steps::{Arm, Block, Case, Expr, Node, Select, Step, Vars};
use super::tree::{Fork, Tree};
use crate::parties::{Parties, Party};
use crate::text::Span;
use crate::types::DataView;

/// With more outsiders than this, not every set of them is tried for the fewest to tell.
const SETS_TRIED_OF: usize = 5;

pub struct Hoister<'a> {
    pub input: &'a Input<'a>,
    pub names: &'a mut Names,
    pub budget: &'a Budget,
    pub depth: usize,
    /// An outsider's case is taken outside whole, not first opened in each arm, where what follows may shape it differently.
    pub keeps_cases_whole: bool,
    /// Some step has passed another with which it shares no party.
    pub has_reordered: bool,
    /// The messages that no `select` asked for: of which guard, from whom, to whom.
    pub extras: Vec<(Span, Party, Parties)>,
}

pub enum Halt {
    /// Someone must be told more than the `select`s tell.
    Stuck,
    TooLarge,
}

/// A case, run by its knowers as far as they can go alone.
#[derive(Clone)]
pub struct Paused {
    pub tree: Tree,
    /// What is left to do at each leaf.
    pub rests: Vec<Block>,
    pub knowers: Parties,
    /// Has the type and the place of the case.
    pub whole: Expr,
}

impl Hoister<'_> {
    /// Leaves no case with an outsider, at any depth.
    pub fn block(&mut self, mut block: Block) -> Result<Block, Halt> {
        self.depth += 1;
        let mut done = Vec::new();
        while let Some(mut step) = block.steps.pop_front() {
            if !step.has_outsiders() {
                self.inside(&mut step.value)?;
                done.push(step);
                continue;
            }
            match self.open(&step.value, &[]) {
                Ok(opened) => block = block.preceded(&step, opened),
                Err(Halt::Stuck) => block.steps.push_front(self.tell_the_fewest(&step)?),
                Err(Halt::TooLarge) => return Err(Halt::TooLarge),
            }
        }
        self.inside(&mut block.result)?;
        self.depth -= 1;
        Ok(block.after(done))
    }

    fn inside(&mut self, expr: &mut Expr) -> Result<(), Halt> {
        let blocks: Vec<_> = match &mut expr.node {
            Node::Nothing | Node::Use(_) | Node::Bind(_) | Node::Select(_) => Vec::new(),
            Node::Form(_, parts) => return parts.iter_mut().try_for_each(|part| self.inside(part)),
            Node::Bodies(bodies) => bodies.iter_mut().map(|body| &mut body.block).collect(),
            Node::Case(case) => {
                self.inside(&mut case.guard)?;
                case.arms.iter_mut().map(|arm| &mut arm.body).collect()
            }
        };
        for block in blocks {
            *block = self.block(std::mem::replace(block, Block::of(Expr::nothing(expr.span))))?;
        }
        Ok(())
    }

    /// Tells the choice to the smallest set of outsiders that lets the others stay untold. All of them always do.
    fn tell_the_fewest(&mut self, step: &Step) -> Result<Step, Halt> {
        let case = step.value.as_case().ok_or(Halt::Stuck)?;
        let outsiders: Vec<_> = case.outsiders().iter().collect();
        let (teller, told) =
            case.told.or(case.knowers.first().map(|one| (one, Parties::NONE))).ok_or(Halt::Stuck)?;
        let among = |mask: u64| {
            (0..outsiders.len()).filter(|at| mask >> at & 1 == 1).map(|at| outsiders[at]).collect()
        };
        let mut sets: Vec<Parties> = match outsiders.len() {
            count @ ..=SETS_TRIED_OF => (1..1 << count).map(among).collect(),
            count => (0..count).flat_map(|at| [1 << at, u64::MAX >> (63 - at)]).map(among).collect(),
        };
        sets.sort_by_key(|set| set.len());
        for hearers in sets {
            let told = Case { told: Some((teller, told | hearers)), ..case.clone() };
            let told = step.giving(step.value.with(Node::Case(Box::new(told))));
            match self.settle(Block::of(told.pattern.used()).after([told.clone()])) {
                Ok(()) => {
                    self.extras.push((case.guard.span, teller, hearers));
                    return Ok(told);
                }
                Err(Halt::Stuck) => {}
                Err(Halt::TooLarge) => return Err(Halt::TooLarge),
            }
        }
        Err(Halt::Stuck)
    }

    /// Tries whether a block's own cases can be opened to the end.
    fn settle(&mut self, mut block: Block) -> Result<(), Halt> {
        while let Some(step) = block.steps.pop_front() {
            if step.has_outsiders() {
                block = block.preceded(&step, self.open(&step.value, &[])?);
            }
        }
        Ok(())
    }

    /// Makes one move. `around` has the knowers of each case around this one that is still being opened.
    fn open(&mut self, expr: &Expr, around: &[Parties]) -> Result<Block, Halt> {
        self.depth += 1;
        let opened = self.pause(expr, around).and_then(|paused| self.move_on(paused, around));
        self.depth -= 1;
        opened
    }

    fn move_on(&mut self, paused: Paused, around: &[Parties]) -> Result<Block, Halt> {
        let outsiders = paused.rests.iter().map(Block::parties).collect::<Parties>() - paused.knowers;
        if outsiders.is_empty() {
            return Ok(self.resume(paused));
        }
        if paused.rests.iter().all(|rest| rest.steps.is_empty()) {
            return self.share_result(paused);
        }
        let ready =
            |party| paused.rests.iter().map(|rest| first_step(rest, party)).collect::<Option<Vec<_>>>();
        let mut candidates: Vec<_> = outsiders.iter().filter_map(ready).collect();
        candidates.sort();
        candidates.dedup();
        for places in candidates {
            match self.share(&paused, &places, around) {
                Err(Halt::Stuck) => {}
                shared => return shared,
            }
        }
        self.set_a_knower_aside(paused)
    }

    fn pause(&mut self, expr: &Expr, around: &[Parties]) -> Result<Paused, Halt> {
        let case = expr.as_case().ok_or(Halt::Stuck)?;
        let (knowers, mut rests) = (case.branchers(), Vec::new());
        let around = [around, &[knowers]].concat();
        let tree = self.fork(Vec::new(), case, case.arms.clone(), &around, &mut rests)?;
        Ok(Paused { tree, rests, knowers, whole: expr.with(Node::Nothing) })
    }

    fn fork(
        &mut self,
        steps: Vec<Step>,
        case: &Case,
        arms: Vec<Arm>,
        around: &[Parties],
        rests: &mut Vec<Block>,
    ) -> Result<Tree, Halt> {
        self.spend(arms.iter().map(|arm| arm.body.size()).sum())?;
        self.depth += 1;
        let arm = |Arm { name, pattern, body }| {
            Ok((name, pattern, self.advance(body, case.branchers(), around, rests)?))
        };
        let arms = arms.into_iter().map(arm).collect::<Result<_, _>>();
        self.depth -= 1;
        Ok(Tree { steps, fork: Ok(Box::new(Fork { case: case.with_arms(Vec::new()), arms: arms? })) })
    }

    /// Runs one arm as far as its knowers can. A step may pass an earlier one with which it shares no party.
    fn advance(
        &mut self,
        mut block: Block,
        knowers: Parties,
        around: &[Parties],
        rests: &mut Vec<Block>,
    ) -> Result<Tree, Halt> {
        let (mut private, mut waiting, mut held_up) = (Vec::new(), Vec::new(), Parties::NONE);
        while let Some(step) = block.steps.pop_front() {
            let is_ready = !step.parties.meets(held_up);
            self.has_reordered |= is_ready && step.has_effect && !waiting.is_empty();
            if is_ready && knowers.includes(step.parties) {
                private.push(step);
                continue;
            }
            let is_kept =
                |inner: &Case| self.keeps_cases_whole && !inner.is_sunk && !knowers.includes(inner.knowers);
            if let Some(inner) =
                step.value.as_case().filter(|inner| is_ready && step.has_outsiders() && !is_kept(inner))
            {
                let is_ours = inner.branchers() == knowers;
                let is_last = block.steps.is_empty() && block.result.is_use_of(&step.pattern);
                // To fork here copies all that follows, so a case in the middle is first opened by itself.
                match if is_ours && is_last { Err(Halt::Stuck) } else { self.open(&step.value, around) } {
                    Ok(opened) => {
                        block = block.preceded(&step, opened);
                        continue;
                    }
                    Err(Halt::Stuck) if is_ours => {
                        self.spend(block.size() * inner.arms.len())?;
                        let arms = continued(inner, &step, &block).into_iter();
                        let mut arms: Vec<_> =
                            arms.map(|arm| Arm { body: arm.body.after(waiting.clone()), ..arm }).collect();
                        arms.iter_mut()
                            .take(1)
                            .for_each(|arm| arm.body.comment(0, step.comments.iter().copied()));
                        return self.fork(private, inner, arms, around, rests);
                    }
                    Err(Halt::Stuck) => {}
                    Err(Halt::TooLarge) => return Err(Halt::TooLarge),
                }
            }
            held_up |= step.parties;
            waiting.push(step);
        }
        rests.push(block.after(waiting));
        Ok(Tree { steps: private, fork: Err(rests.len() - 1) })
    }

    /// Does, once for all the arms, the step that each has at its place.
    fn share(&mut self, paused: &Paused, places: &[usize], around: &[Parties]) -> Result<Block, Halt> {
        let steps: Vec<_> =
            paused.rests.iter().zip(places).map(|(rest, &place)| &rest.steps[place]).collect();
        let values: Vec<_> = steps.iter().map(|step| &step.value).collect();
        if let Some(selects) = selects(&values).filter(|all| all.iter().any(|one| one.label != all[0].label))
        {
            let Select { from, to, .. } = *selects[0];
            // A case around this one may have more labels to pool with these.
            if !paused.knowers.contains(from)
                || around.iter().any(|outer| outer.contains(from) && !outer.includes(to))
            {
                return Err(Halt::Stuck);
            }
            let mut paused = paused.clone();
            paused.rests.iter_mut().zip(places).for_each(|(rest, &place)| rest.drop_step(place));
            return self.tell(
                paused,
                (from, to),
                selects.iter().map(|select| select.label.clone()).collect(),
            );
        }
        let (bound, mut slots) = (paused.tree.bound(), Vec::new());
        let is_alike = steps.iter().all(|step| step.parties == steps[0].parties);
        let value = self.common(&values, paused.knowers, &bound, &mut slots, true).filter(|_| is_alike);
        let Some(value) = value else { return self.turn_inside_out(paused, &steps, places) };
        let mut paused = paused.clone();
        paused.rests.iter_mut().zip(places).for_each(|(rest, &place)| _ = rest.steps.remove(place));
        let pattern = self
            .common_pattern(&steps.iter().map(|step| &step.pattern).collect::<Vec<_>>(), &mut paused.rests)?;
        let mut shared = Step { pattern, ..steps[0].giving(value) };
        shared
            .comments
            .extend(steps[1..].iter().flat_map(|step| step.comments.iter().copied().chain(step.remark)));
        if slots.is_empty() && !paused.tree.effects().meets(shared.parties) {
            self.has_reordered |= !paused.tree.effects().is_empty();
            return Ok(self.resume(paused).after([shared]));
        }
        let (before, after) = self.split(paused, slots)?;
        Ok(after.after(before.into_iter().chain([shared])))
    }

    fn share_result(&mut self, mut paused: Paused) -> Result<Block, Halt> {
        let (results, mut slots) =
            (paused.rests.iter().map(|rest| &rest.result).collect::<Vec<_>>(), Vec::new());
        let result = self
            .common(&results, paused.knowers, &paused.tree.bound(), &mut slots, true)
            .ok_or(Halt::Stuck)?;
        paused.rests.iter_mut().for_each(|rest| rest.result = result.clone());
        let (before, after) = self.split(paused, slots)?;
        Ok(after.after(before))
    }

    /// One expression for all, with a slot wherever they differ in something that only knowers have.
    fn common(
        &mut self,
        exprs: &[&Expr],
        knowers: Parties,
        bound: &Vars,
        slots: &mut Vec<Slot>,
        is_whole: bool,
    ) -> Option<Expr> {
        let first = exprs[0];
        if exprs.iter().all(|expr| !expr.uses_any(bound) && is_same(first, expr, self.budget)) {
            return Some(first.clone());
        }
        if !is_whole
            && exprs.iter().all(|expr| knowers.includes(expr.owners) && self.has_same_type(first, expr))
        {
            // A choice of two reads well in its place, but a longer one is better named.
            let name = if first.is_grouped { "message" } else { "part" };
            let pattern = self.names.variable(name.into(), exprs.len() <= 2, first);
            let values = exprs.iter().map(|&expr| Expr { is_grouped: false, ..expr.clone() }).collect();
            slots.push(Slot { pattern: pattern.clone(), values });
            return Some(Expr { is_grouped: first.is_grouped, ..pattern.used() });
        }
        let Node::Form(form, parts) = &first.node else { return None };
        let has_scope = parts.iter().any(|part| matches!(part.node, Node::Bodies(_)));
        let parts_of = |&expr| match expr {
            &Expr { node: Node::Form(ref other, ref all), .. } if other.key == form.key && !has_scope => {
                Some(all)
            }
            _ => None,
        };
        let rows: Vec<_> = exprs.iter().map(parts_of).collect::<Option<_>>()?;
        let part = |index| {
            let column: Vec<_> = rows.iter().map(|row| row.get(index)).collect::<Option<_>>()?;
            self.common(&column, knowers, bound, slots, false)
        };
        Some(first.with(Node::Form(form.clone(), (0..parts.len()).map(part).collect::<Option<_>>()?)))
    }

    /// One pattern in place of each arm's own. Its variables are new, since an arm may hold a copy of another's steps.
    fn common_pattern(&mut self, patterns: &[&Expr], rests: &mut [Block]) -> Result<Expr, Halt> {
        let merit = |pattern: &&&Expr| {
            pattern.binders().iter().map(|(one, _)| 2 - usize::from(one.is_temporary)).sum::<usize>()
        };
        let mut common = (*patterns.iter().rev().max_by_key(merit).ok_or(Halt::Stuck)?).clone();
        self.names.renew(&mut common);
        for (pattern, rest) in patterns.iter().zip(rests) {
            rest.rename(&renaming_to(&common, pattern, self.budget).ok_or(Halt::Stuck)?);
        }
        Ok(common)
    }

    pub fn has_same_type(&self, left: &Expr, right: &Expr) -> bool {
        let (types, names) = (&self.names.types, &self.input.names);
        left.owners == right.owners
            && match (types.data_of(left.ty), types.data_of(right.ty)) {
                (Some(left), Some(right)) => DataView::new(types, left).is(&DataView::new(types, right)),
                _ => types.text(left.ty, names) == types.text(right.ty, names),
            }
    }

    /// Every arm has come to a case on the same guard of an outsider's: that case goes outside this one.
    fn turn_inside_out(&mut self, paused: &Paused, steps: &[&Step], places: &[usize]) -> Result<Block, Halt> {
        let cases: Vec<_> =
            steps.iter().map(|step| step.value.as_case()).collect::<Option<_>>().ok_or(Halt::Stuck)?;
        let (first, bound) = (cases[0], paused.tree.bound());
        let is_alike = |case: &&Case| {
            (case.knowers, case.told, case.arms.len()) == (first.knowers, first.told, first.arms.len())
                && !case.is_sunk
                && !case.guard.uses_any(&bound)
                && is_same(&first.guard, &case.guard, self.budget)
        };
        if paused.knowers.includes(first.knowers) || !cases.iter().all(is_alike) {
            return Err(Halt::Stuck);
        }
        if !paused.tree.effects().is_empty() {
            let (before, after) = self.split(paused.clone(), Vec::new())?;
            return Ok(after.after(before));
        }
        let mut columns = vec![Vec::new(); first.arms.len()];
        for (((rest, &place), step), case) in paused.rests.iter().zip(places).zip(steps).zip(&cases) {
            self.spend(rest.size() * columns.len())?;
            let mut later = rest.clone();
            let earlier: Vec<_> = later.steps.drain(..=place).take(place).collect();
            for (column, arm) in columns.iter_mut().zip(continued(case, step, &later)) {
                column.push((arm.pattern, arm.body.after(earlier.clone())));
            }
        }
        let mut arms = Vec::new();
        for (arm, column) in first.arms.iter().zip(columns) {
            let (patterns, mut rests): (Vec<_>, Vec<_>) = column.into_iter().unzip();
            let pattern = self.common_pattern(&patterns.iter().collect::<Vec<_>>(), &mut rests)?;
            let mut inner = Paused { rests, ..paused.clone() };
            inner.tree.fork.iter_mut().for_each(|fork| fork.case.is_sunk = true);
            arms.push(Arm { name: arm.name.clone(), pattern, body: self.resume(inner) });
        }
        Ok(self.ending_in(first.with_arms(arms), &paused.whole))
    }

    pub fn spend(&self, work: usize) -> Result<(), Halt> {
        self.budget.spend(work, self.depth).ok_or(Halt::TooLarge)
    }
}

/// The place of a party's first step, unless an earlier one holds that up.
fn first_step(block: &Block, party: Party) -> Option<usize> {
    let place = block.steps.iter().position(|step| step.parties.contains(party))?;
    let parties = block.steps[place].parties;
    block.steps.iter().take(place).all(|earlier| !earlier.parties.meets(parties)).then_some(place)
}

/// If all are `select`s between the same parties.
fn selects<'e>(values: &[&'e Expr]) -> Option<Vec<&'e Select>> {
    let select = |value: &&'e Expr| if let Node::Select(select) = &value.node { Some(select) } else { None };
    let all: Vec<_> = values.iter().map(select).collect::<Option<_>>()?;
    all.iter().all(|one| (one.from, one.to) == (all[0].from, all[0].to)).then_some(all)
}
