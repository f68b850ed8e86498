//! Orders the declarations, finds their cycles, and gives each definition the parties of all that it uses.

use std::collections::VecDeque;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Item, Meaning, Mentions, Resolved, errors};
use crate::diagnostic::Report;
use crate::parties::{Parties, Party};
use crate::syntax::tree::{TypeBody, TypeExpr, TypeKind};
use crate::text::Span;

/// What a declaration takes on from all that it uses.
#[derive(Clone, Copy, Default)]
struct Reach {
    parties: Parties,
    is_located: bool,
    sends: bool,
}

pub fn trace(resolved: &mut Resolved, reports: &mut Vec<Report>) {
    let places = resolved.places();
    let edges: Vec<Vec<_>> = (resolved.mentions.iter())
        .map(|(_, found)| found.items.iter().map(|(item, _)| places[item]).collect())
        .collect();
    let mut reaches: Vec<_> =
        resolved.mentions.iter().map(|(item, found)| resolved.own_reach(*item, found)).collect();
    for (number, (members, is_cycle)) in components(&edges).into_iter().enumerate() {
        let reached = members.iter().flat_map(|member| edges[*member].iter().chain([member]));
        let all = reached.map(|&place| reaches[place]).fold(Reach::default(), |all, one| Reach {
            parties: all.parties | one.parties,
            is_located: all.is_located || one.is_located,
            sends: all.sends || one.sends,
        });
        for &member in &members {
            reaches[member] = all;
            if let Some(Item::Definition(index)) = resolved.mentions[member].0 {
                let definition = &mut resolved.definitions[index];
                (definition.named, definition.is_local, definition.sends) =
                    (all.parties, !all.is_located, all.sends);
                definition.cycle = is_cycle.then_some(number);
                resolved.order.push(index);
            }
        }
    }
    order_types(resolved, reports);
}

/// An alias may not contain itself, and a record may only where a variant, sum or list lets it end.
fn order_types(resolved: &mut Resolved, reports: &mut Vec<Report>) {
    let is_alias = |index: usize| matches!(resolved.types[index].0.body, TypeBody::Alias(_));
    let edges = |everywhere: bool| -> Vec<Vec<usize>> {
        let each = resolved.types.iter().map(|&(declared, file)| {
            let mut pending: Vec<&TypeExpr> = match &declared.body {
                TypeBody::Alias(ty) => vec![ty],
                TypeBody::Record(fields) if !everywhere => fields.iter().map(|(_, ty)| ty).collect(),
                TypeBody::Record(_) | TypeBody::Variant(_) => Vec::new(),
            };
            let mut found = Vec::new();
            while let Some(ty) = pending.pop() {
                if let TypeKind::Name(name, _) = &ty.kind
                    && let Meaning::Item(Item::Type(index)) = resolved.meaning(file, name)
                {
                    found.push(index);
                }
                if everywhere || matches!(ty.kind, TypeKind::Product(_)) {
                    pending.extend(ty.kind.parts());
                }
            }
            found
        });
        each.collect()
    };
    let mut aliases = Vec::new();
    for (members, is_cycle) in components(&edges(true)) {
        match members.iter().min() {
            Some(&first) if is_cycle => reports.push(errors::recursive_alias(&resolved.types[first].0.name)),
            _ => aliases.extend(members.into_iter().filter(|&index| is_alias(index))),
        }
    }
    for (members, _) in components(&edges(false)).into_iter().filter(|&(_, is_cycle)| is_cycle) {
        let record = members.into_iter().filter(|&index| !is_alias(index)).min();
        reports.extend(record.map(|index| errors::endless_record(&resolved.types[index].0.name)));
    }
    resolved.aliases = aliases;
}

/// The strongly connected components of a graph, each after those that it points to, and whether each is a cycle.
fn components(edges: &[Vec<usize>]) -> Vec<(Vec<usize>, bool)> {
    let mut graph = DiGraph::<(), ()>::new();
    edges.iter().for_each(|_| _ = graph.add_node(()));
    for (from, targets) in edges.iter().enumerate() {
        targets.iter().for_each(|&to| _ = graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ()));
    }
    let described = |members: Vec<NodeIndex>| {
        let is_cycle = members.len() > 1 || graph.contains_edge(members[0], members[0]);
        (members.into_iter().map(NodeIndex::index).collect(), is_cycle)
    };
    petgraph::algo::kosaraju_scc(&graph).into_iter().map(described).collect()
}

impl Resolved<'_> {
    /// The declaration that brings a party into a definition that does not name it, and where the definition, or
    /// one that it uses, names that declaration.
    pub fn brings_in(&self, definition: usize, party: Party) -> Option<(Item, Span)> {
        let (places, start) = (self.places(), self.definitions[definition].mentions);
        let (mut pending, mut seen) = (VecDeque::from([(start, None)]), FxHashSet::from_iter([start]));
        while let Some((place, cause)) = pending.pop_front() {
            let (item, found) = &self.mentions[place];
            if self.own_reach(*item, found).parties.contains(party) {
                return cause;
            }
            let unseen = found.items.iter().filter(|(item, _)| seen.insert(places[item]));
            pending.extend(unseen.map(|&(item, span)| (places[&item], Some((item, span)))));
        }
        None
    }

    fn places(&self) -> FxHashMap<Item, usize> {
        self.mentions.iter().enumerate().filter_map(|(place, (item, _))| Some(((*item)?, place))).collect()
    }

    fn own_reach(&self, item: Option<Item>, found: &Mentions) -> Reach {
        let named = || found.parties.iter().filter(|mention| mention.takes_part);
        let is_located = match item {
            Some(Item::Definition(index)) => !self.definitions[index].syntax.brackets.is_empty(),
            Some(Item::Input(_)) => true,
            Some(Item::Type(_)) | None => false,
        };
        Reach {
            parties: named().map(|mention| self.fixed_parties(mention.name)).collect(),
            is_located: is_located || named().next().is_some(),
            sends: found.sends,
        }
    }
}
