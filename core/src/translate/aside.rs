//! Two parties that are told different things: one waits outside while the other's choice is made.

use super::hoist::{Halt, Hoister, Paused};
use super::steps::{Block, Expr, Step};
use super::tree::Tree;
use crate::parties::{Parties, Party};

impl Hoister<'_> {
    /// The last resort before telling anyone more: some knower may have nothing to do with what the outsiders are waiting
    /// for. The others then go on without it for as long as the outsiders need, and are free to tell them.
    pub fn set_a_knower_aside(&mut self, mut paused: Paused) -> Result<Block, Halt> {
        let active = paused.rests.iter().map(Block::parties).collect::<Parties>() & paused.knowers;
        let parted = |idle: Party| {
            let parts: Vec<_> = paused.rests.iter().map(|rest| without(rest, idle)).collect();
            let now = parts.iter().flat_map(|(now, _)| now).map(|step| step.parties).collect::<Parties>();
            let later = parts
                .iter()
                .flat_map(|(_, later)| &later.steps)
                .map(|step| step.parties)
                .collect::<Parties>();
            let served = now - paused.knowers;
            (now.meets(paused.knowers) && !served.is_empty() && !served.meets(later)).then_some((now, parts))
        };
        let is_smaller = !active.is_empty() && active != paused.knowers;
        let found = active.iter().find_map(parted);
        if is_smaller || (found.is_some() && (!paused.tree.is_empty() || paused.tree.forks().count() > 1)) {
            return self.cache(paused, Vec::new(), None).map(|(filling, rest)| rest.after([filling]));
        }
        let (now, parts) = found.ok_or(Halt::Stuck)?;
        self.has_reordered = true;
        let (mut tree, mut slots) = (paused.tree.clone(), Vec::new());
        let Ok(fork) = &mut tree.fork else { return Err(Halt::Stuck) };
        fork.case.knowers = now & paused.knowers;
        fork.case.guard.restrict(now);
        // Those who go on have only their own share of what the patterns bind.
        let mut own = Tree { steps: Vec::new(), fork: Ok(fork.clone()) };
        for (((_, pattern, leaf), (now, later)), rest) in
            own.fork.iter_mut().flat_map(|fork| &mut fork.arms).zip(parts).zip(&mut paused.rests)
        {
            (*pattern, leaf.steps, *rest) = (Expr::nothing(pattern.span), now, later);
        }
        self.carry(&own, &mut paused.rests, None, &mut slots)?;
        for ((.., leaf), (.., done)) in
            fork.arms.iter_mut().zip(own.fork.into_iter().flat_map(|fork| fork.arms))
        {
            *leaf = done;
        }
        let filling = self.filling(tree, slots, &paused.whole, now & paused.knowers);
        Ok(self.resume(paused).after([filling]))
    }
}

/// The steps that can be done before `idle` does anything, and the rest.
fn without(block: &Block, idle: Party) -> (Vec<Step>, Block) {
    let (mut now, mut later, mut held_up) = (Vec::new(), block.clone(), Parties::from(idle));
    for step in std::mem::take(&mut later.steps) {
        if step.parties.meets(held_up) {
            held_up |= step.parties;
            later.steps.push_back(step);
        } else {
            now.push(step);
        }
    }
    (now, later)
}
