//! Lists each definition at each combination of party arguments that it is used with.
//!
//! Arguments are written out at every use, so the list can be made before any type is known.

use rustc_hash::FxHashMap;

use super::{File, Item, Member, PartyScope, Resolved, Use, errors};
use crate::diagnostic::Report;
use crate::limits::{self, Limit};
use crate::parties::{Parties, Party};
use crate::syntax::tree::Name;
use crate::text::Span;

#[derive(Default)]
pub struct Plan {
    pub instances: Vec<Planned>,
    by_arguments: FxHashMap<(usize, Vec<Parties>), usize>,
    /// How many instances the main expression and the inputs reach. The rest are there only to be checked.
    pub used: usize,
    expanded: usize,
    parameterised: usize,
    work: usize,
}

pub struct Planned {
    pub definition: usize,
    pub arguments: Vec<Parties>,
    pub participants: Parties,
    /// The first use found, and the instance that it is in.
    cause: Option<(Span, Option<usize>)>,
}

/// How many uses an error traces back through.
const TRACE: usize = 3;

impl Plan {
    pub(super) fn of(resolved: &mut Resolved) -> Result<Self, Report> {
        let mut plan = Self::default();
        let roots =
            resolved.mentions.iter().rev().filter(|(item, _)| matches!(item, None | Some(Item::Input(_))));
        for found in roots.flat_map(|(_, mentions)| &mentions.uses) {
            plan.follow(resolved, None, found, &mut PartyScope::default())?;
        }
        plan.expand(resolved)?;
        plan.used = plan.instances.len();
        let mut is_planned = vec![false; resolved.definitions.len()];
        let mut marked = 0;
        // Callers first, so that a definition is checked at real arguments if anything supplies some.
        for definition in resolved.order.clone().into_iter().rev() {
            plan.instances[marked..].iter().for_each(|planned| is_planned[planned.definition] = true);
            marked = plan.instances.len();
            if !is_planned[definition] && resolved.definitions[definition].file == File::Program {
                let arguments = stand_ins(resolved, definition);
                plan.add(resolved, definition, arguments, None)?;
                plan.expand(resolved)?;
            }
        }
        Ok(plan)
    }

    pub fn find(&self, definition: usize, arguments: Vec<Parties>) -> Option<usize> {
        self.by_arguments.get(&(definition, arguments)).copied()
    }

    /// The uses that gave an instance its arguments, nearest first.
    pub fn trace(&self, instance: usize) -> impl Iterator<Item = Span> {
        let further = |&(_, parent): &(Span, Option<usize>)| {
            parent.map(|parent| &self.instances[parent]).filter(|parent| !parent.arguments.is_empty())?.cause
        };
        std::iter::successors(self.instances[instance].cause, further).take(TRACE).map(|(span, _)| span)
    }

    fn expand(&mut self, resolved: &Resolved) -> Result<(), Report> {
        while let Some(planned) = self.instances.get(self.expanded) {
            let mut scope = PartyScope { arguments: planned.arguments.clone(), members: Vec::new() };
            for found in &resolved.mentions[resolved.definitions[planned.definition].mentions].1.uses {
                self.follow(resolved, Some(self.expanded), found, &mut scope)?;
            }
            self.expanded += 1;
        }
        Ok(())
    }

    /// Adds a use once for each member of each `for` around it that is not yet in `scope`.
    fn follow<'m>(
        &mut self,
        resolved: &Resolved<'m>,
        parent: Option<usize>,
        found: &Use<'m>,
        scope: &mut PartyScope<'m>,
    ) -> Result<(), Report> {
        self.work += 1 + found.arguments.iter().map(|list| list.items.len()).sum::<usize>();
        if self.work > limits::PROJECTED_TERMS {
            return Err(errors::past_limit(&resolved.groups, Limit::ProgramSize, found.span));
        }
        let Some(family) = found.loops.get(scope.members.len()) else {
            let arguments = found.arguments.iter().map(|list| scope.list(resolved, list)).collect();
            return self.add(resolved, found.definition, arguments, Some((found.span, parent)));
        };
        let ring = scope.list(resolved, &family.set);
        for party in ring.iter() {
            scope.members.push(Member { name: &family.member, party, ring, list: &family.set });
            self.follow(resolved, parent, found, scope)?;
            scope.members.pop();
        }
        Ok(())
    }

    fn add(
        &mut self,
        resolved: &Resolved,
        definition: usize,
        arguments: Vec<Parties>,
        cause: Option<(Span, Option<usize>)>,
    ) -> Result<(), Report> {
        let next = self.instances.len();
        if *self.by_arguments.entry((definition, arguments.clone())).or_insert(next) != next {
            return Ok(());
        }
        let declared = &resolved.definitions[definition];
        self.parameterised += usize::from(!arguments.is_empty());
        if self.parameterised > limits::INSTANCES {
            return Err(errors::past_limit(&resolved.groups, Limit::Instances, declared.syntax.name.span));
        }
        let participants = arguments.iter().copied().collect::<Parties>() | declared.named;
        self.instances.push(Planned { definition, arguments, participants, cause });
        Ok(())
    }
}

/// Arguments for checking an unused definition: a different party for each bracket, named after it.
fn stand_ins(resolved: &mut Resolved, definition: usize) -> Vec<Parties> {
    let declared = &resolved.definitions[definition];
    let mut taken = declared.named;
    let names = &mut resolved.names;
    let stand_in = |bracket: &Name| {
        let known = names.find(&bracket.text).filter(|&party| !taken.contains(party));
        let party = known.unwrap_or_else(|| {
            if names.0.len() == limits::PARTIES {
                return (Parties::ALL - taken).first().unwrap_or(Party(0));
            }
            names.0.push(bracket.text.to_string());
            Party(names.0.len() as u8 - 1)
        });
        taken |= party;
        party.into()
    };
    declared.syntax.brackets.iter().map(stand_in).collect()
}
