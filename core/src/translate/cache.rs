//! Leaving a case and coming back to it: the cache says which arm it was, and holds the variables that the arm has bound.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::hoist::{Halt, Hoister, Paused};
use super::merge::is_same;
use super::steps::{Arm, Block, Body, Case, Expr, Node, Step, Var};
use super::tree::Tree;
use super::values::{applied, filler, literal, tuple};
use crate::parties::{Parties, Party};
use crate::syntax::tree::CaseForm;
use crate::types::Types;

/// The sender and receivers of a `select`, and its labels.
type Labelled = ((Party, Parties), Vec<Rc<str>>);

/// A value that each leaf gives, beside the cache.
pub struct Slot {
    pub pattern: Expr,
    pub values: Vec<Expr>,
}

/// What one leaf needs in order to go on.
struct Entry {
    name: Rc<str>,
    fields: Vec<Expr>,
    rest: Block,
}

impl Hoister<'_> {
    /// Goes on with the arms where they were left.
    pub fn resume(&mut self, paused: Paused) -> Block {
        match self.common_rest(&paused).filter(|_| paused.tree.is_empty()) {
            Some(rest) => rest,
            None => self.rebuild(paused.tree, &mut paused.rests.into_iter(), &paused.whole),
        }
    }

    fn rebuild(&mut self, tree: Tree, leaves: &mut dyn Iterator<Item = Block>, whole: &Expr) -> Block {
        let end = match tree.fork {
            Ok(fork) => {
                let arm =
                    |(name, pattern, tree)| Arm { name, pattern, body: self.rebuild(tree, leaves, whole) };
                let case = Case { arms: fork.arms.into_iter().map(arm).collect(), ..fork.case };
                self.ending_in(case, whole)
            }
            Err(_) => leaves.next().unwrap_or_else(|| Block::of(whole.clone())),
        };
        end.after(tree.steps)
    }

    pub fn ending_in(&mut self, case: Case, whole: &Expr) -> Block {
        let value = Expr { is_grouped: false, ..whole.with(Node::Case(Box::new(case))) };
        let pattern = self.names.temporary("value", &value);
        Block::of(pattern.used()).after([Step::new(pattern, value)])
    }

    /// What is left to do, if that no longer depends on the arm.
    fn common_rest(&self, paused: &Paused) -> Option<Block> {
        let as_expr =
            |rest: &Block| paused.whole.with(Node::Bodies(vec![Body { member: None, block: rest.clone() }]));
        let (first, bound) = (as_expr(paused.rests.first()?), paused.tree.bound());
        let is_common = |rest: Expr| !rest.uses_any(&bound) && is_same(&first, &rest, self.budget);
        paused.rests.iter().map(as_expr).all(is_common).then(|| paused.rests[0].clone())
    }

    /// A step that runs the tree and fills the slots, and a block that goes on from there, with room between the two.
    pub fn split(&mut self, paused: Paused, slots: Vec<Slot>) -> Result<(Option<Step>, Block), Halt> {
        if let Some(rest) = self.common_rest(&paused) {
            let is_needed = !slots.is_empty() || !paused.tree.is_empty();
            return Ok((
                is_needed.then(|| self.filling(paused.tree, slots, &paused.whole, paused.knowers)),
                rest,
            ));
        }
        // Guards that need nothing from the arms can simply be tested again.
        let computed =
            paused.tree.steps().flat_map(|step| step.pattern.binders()).map(|(bound, _)| bound.id).collect();
        let guards: Vec<_> = paused.tree.forks().map(|fork| &fork.case.guard).collect();
        let is_repeatable = paused.tree.effects().is_empty()
            && guards
                .into_iter()
                .chain(slots.iter().flat_map(|slot| &slot.values))
                .all(|expr| !expr.uses_any(&computed));
        if is_repeatable && !slots.is_empty() {
            let filling = self.filling(paused.tree.without_steps(), slots, &paused.whole, paused.knowers);
            return Ok((Some(filling), self.resume(paused)));
        }
        self.cache(paused, slots, None).map(|(filling, rest)| (Some(filling), rest))
    }

    /// Turns the `select`s that were taken out of the leaves into one `case[p -> q]`.
    pub fn tell(
        &mut self,
        mut paused: Paused,
        told: (Party, Parties),
        labels: Vec<Rc<str>>,
    ) -> Result<Block, Halt> {
        let has_effects = !paused.tree.effects().is_empty();
        let is_quiet = !paused.tree.effects().meets(told.1 | told.0);
        if let Some(fork) = paused.tree.fork.as_mut().ok().filter(|fork| is_quiet && fork.case.told.is_none())
        {
            let leaves = |tree: &Tree| {
                tree.all().into_iter().filter_map(|tree| tree.fork.as_ref().err().copied()).collect()
            };
            let each: Vec<Vec<_>> = fork.arms.iter().map(|(.., tree)| leaves(tree)).collect();
            let is_own = |leaves: &Vec<usize>| {
                (0..labels.len()).all(|leaf| (labels[leaf] == labels[leaves[0]]) == leaves.contains(&leaf))
            };
            // The usual case: each arm has a label of its own.
            if each.iter().all(is_own) {
                self.has_reordered |= has_effects;
                fork.case.told = Some(told);
                fork.case.is_sunk = false;
                fork.arms.iter_mut().zip(each).for_each(|(arm, leaves)| arm.0 = labels[leaves[0]].clone());
                return Ok(self.resume(paused));
            }
        }
        let (filling, rest) = self.cache(paused, Vec::new(), Some((told, labels)))?;
        Ok(rest.after([filling]))
    }

    /// With labels, the cache has one alternative for each, so that telling which it is tells no more than they did.
    pub fn cache(
        &mut self,
        paused: Paused,
        mut slots: Vec<Slot>,
        labelled: Option<Labelled>,
    ) -> Result<(Step, Block), Halt> {
        let (told, Paused { tree, mut rests, knowers, whole }) = (labelled.as_ref().map(|one| one.0), paused);
        let active =
            rests.iter().map(Block::parties).chain(told.map(|(from, _)| from.into())).collect::<Parties>();
        let keepers = if active.meets(knowers) { active & knowers } else { knowers };
        let (fields, mut paths) = (self.carry(&tree, &mut rests, Some(keepers), &mut slots)?, Vec::new());
        tree.paths("", &mut paths);
        let entries = paths.into_iter().zip(fields).zip(rests).map(|((name, fields), rest)| Entry {
            name,
            fields,
            rest,
        });

        let place = tree.fork.as_ref().map_or(whole.span, |fork| fork.case.guard.span);
        let like = Expr { owners: keepers, ..Expr::nothing(place) };
        let (pattern, values, case) = match labelled {
            None => self.alternatives("cache", entries.collect(), &like),
            Some((_, labels)) => self.labelled_alternatives(entries.zip(labels), &like, &whole),
        };
        slots.insert(0, Slot { pattern, values });
        let filling = self.filling(tree, slots, &whole, knowers);
        Ok((filling, self.ending_in(Case { told, ..case }, &whole)))
    }

    /// A variable, the value that each entry gives it, and the case that takes it apart again.
    fn alternatives(&mut self, name: &str, entries: Vec<Entry>, like: &Expr) -> (Expr, Vec<Expr>, Case) {
        let types = &self.names.types;
        let data = |entry: &Entry| entry.fields.iter().filter_map(|field| types.data_of(field.ty)).collect();
        let alternatives = entries.iter().map(|entry| (entry.name.clone(), data(entry))).collect();
        let variant = self.names.variant(name, alternatives);
        let like = Expr { ty: self.names.types.data_at(variant.data, like.owners), ..like.clone() };
        let (pattern, mut values, mut arms) =
            (self.names.variable(name.into(), false, &like), Vec::new(), Vec::new());
        for (constructor, Entry { name, fields, rest }) in variant.constructors.iter().zip(entries) {
            let fields: Vec<_> =
                fields.into_iter().map(|field| Expr { owners: like.owners, ..field }).collect();
            values.push(applied(constructor, fields.iter().map(Expr::used).collect(), &pattern));
            arms.push(Arm { name, pattern: applied(constructor, fields, &pattern), body: rest });
        }
        let (guard, knowers) = (pattern.used(), like.owners);
        (pattern, values, Case { form: CaseForm::Barred, guard, knowers, told: None, arms, is_sunk: false })
    }

    fn labelled_alternatives(
        &mut self,
        entries: impl Iterator<Item = (Entry, Rc<str>)>,
        like: &Expr,
        whole: &Expr,
    ) -> (Expr, Vec<Expr>, Case) {
        let (mut groups, mut places) = (Vec::<(Rc<str>, Vec<Entry>)>::new(), Vec::new());
        for (entry, label) in entries {
            let group = groups.iter().position(|(known, _)| *known == label).unwrap_or(groups.len());
            groups.resize_with(groups.len().max(group + 1), || (label.clone(), Vec::new()));
            places.push((group, groups[group].1.len()));
            groups[group].1.push(entry);
        }
        let (mut outer, mut inner) = (Vec::new(), Vec::new());
        for (name, entries) in groups {
            match <[Entry; 1]>::try_from(entries) {
                Ok([only]) => {
                    outer.push(Entry { name, ..only });
                    inner.push(None);
                }
                Err(several) => {
                    let (cache, values, case) = self.alternatives("cache", several, like);
                    outer.push(Entry { name, fields: vec![cache], rest: self.ending_in(case, whole) });
                    inner.push(Some(values));
                }
            }
        }
        let (pattern, tags, mut case) = self.alternatives("choice", outer, like);
        // An arm that is itself a case needs no parentheses if it comes last.
        if let Some(nested) = inner.iter().rposition(Option::is_some) {
            case.arms[nested..].rotate_left(1);
        }
        let value = |(group, place): (usize, usize)| match (&tags[group].node, &inner[group]) {
            (Node::Form(form, _), Some(values)) => pattern
                .with(Node::Form(form.clone(), vec![Expr { is_grouped: true, ..values[place].clone() }])),
            _ => tags[group].clone(),
        };
        let values = places.into_iter().map(value).collect();
        (pattern, values, case)
    }

    /// The variables of the tree that each leaf still needs. Data that all the keepers own goes in the cache, and is
    /// given back. A variant lives only where all its parts do, so the rest get slots, which other leaves fill with anything.
    pub fn carry(
        &mut self,
        tree: &Tree,
        rests: &mut [Block],
        keepers: Option<Parties>,
        slots: &mut Vec<Slot>,
    ) -> Result<Vec<Vec<Expr>>, Halt> {
        let (mut needs, leaves) = (Vec::new(), rests.len());
        tree.needs(rests, &mut Vec::new(), &mut needs);
        let (mut fields, mut riders) = (Vec::new(), Vec::<(Var, Expr, Vec<Option<Expr>>)>::new());
        for (leaf, (rest, needed)) in rests.iter_mut().zip(&needs).enumerate() {
            let fits = |binder: &Expr| {
                keepers.is_some_and(|all| binder.owners.includes(all))
                    && self.names.types.data_of(binder.ty).is_some()
            };
            let (inside, beside): (Vec<_>, Vec<_>) = needed.iter().partition(|(_, binder)| fits(binder));
            fields.push(inside.into_iter().map(|(_, binder)| binder.clone()).collect());
            let mut renaming = FxHashMap::default();
            for (variable, binder) in beside {
                let is_free = |(known, pattern, values): &(Var, Expr, Vec<Option<Expr>>)| {
                    known.name == variable.name
                        && values[leaf].is_none()
                        && self.has_same_type(pattern, binder)
                };
                let place = riders.iter().position(is_free).unwrap_or(riders.len());
                if place == riders.len() {
                    self.spend(leaves)?;
                    let pattern = self.names.variable(variable.name.clone(), false, binder);
                    for (rider, _) in pattern.binders() {
                        riders.push((rider, pattern.clone(), vec![None; leaves]));
                    }
                }
                riders[place].2[leaf] = Some(binder.used());
                renaming.insert(variable.id, riders[place].0.clone());
            }
            rest.rename(&renaming);
        }
        for (_, pattern, values) in riders {
            let filler = filler(&mut self.names.types, &pattern);
            let values = values.into_iter().map(|value| value.or(filler.clone())).collect::<Option<_>>();
            slots.push(Slot { pattern, values: values.ok_or(Halt::Stuck)? });
        }
        Ok(fields)
    }

    pub fn filling(&mut self, tree: Tree, slots: Vec<Slot>, whole: &Expr, knowers: Parties) -> Step {
        let leaves = tree.all().iter().filter(|tree| tree.fork.is_err()).count();
        let types = &mut self.names.types;
        let like =
            Expr { ty: types.data_at(Types::UNIT, knowers), owners: knowers, ..Expr::nothing(whole.span) };
        let unit = literal("()".to_owned(), &like);
        let pattern = tuple(types, slots.iter().map(|slot| slot.pattern.clone()).collect(), &like);
        let given = |leaf: usize| slots.iter().map(|slot| slot.values[leaf].clone()).collect();
        let leaves: Vec<_> = (0..leaves).map(|leaf| Block::of(tuple(types, given(leaf), &unit))).collect();
        let mut block = self.rebuild(tree, &mut leaves.into_iter(), &pattern);
        let value = block.steps.pop_back().map_or(block.result, |step| step.value);
        Step::new(pattern, value)
    }
}
