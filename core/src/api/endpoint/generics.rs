//! What the type variables of a generic definition can stand for, so that a message there can be checked too.
//!
//! Types are erased before a program runs, so this follows every use of every definition from the main
//! expression. It gives all the types at which a definition is used, and not the one of the call in progress.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::term::{Choreography, InstanceId, NodeId, Term};
use crate::types::{DataId, DataView, Type, TypeId, Types};

pub type Meanings<'t> = Vec<(DataId, DataView<'t>)>;
/// Uses of generic definitions, each inside the one before. It is empty if no variable has a known meaning.
type Chain = Vec<NodeId>;

/// A definition that calls itself at a larger type has no end of them. Past these, a variable is any data.
const MOST_TYPES: usize = 64;
const LONGEST_CHAIN: usize = 16;

#[derive(Default)]
pub struct Generics {
    /// Worked out when it is first needed.
    by_instance: Option<FxHashMap<InstanceId, Rc<[Chain]>>>,
    by_term: FxHashMap<NodeId, Rc<[Chain]>>,
}

impl Generics {
    /// Each way in which the variables at a term can be meant. There is at least one.
    pub fn at<'p>(&mut self, program: &'p Choreography, node: NodeId) -> Vec<Meanings<'p>> {
        let chains = self.by_term.entry(node).or_insert_with(|| {
            let around = program.instances.iter().position(|instance| instance.nodes.contains(&node.0));
            let by_instance = around.map(|_| &*self.by_instance.get_or_insert_with(|| chains(program)));
            let found = around.zip(by_instance).and_then(|(index, all)| all.get(&InstanceId(index as u32)));
            found.cloned().unwrap_or_else(|| [Chain::new()].into())
        });
        let follow =
            |chain: &Chain| chain.iter().fold(Vec::new(), |outer, &used| meanings(program, used, &outer));
        chains.iter().map(follow).collect()
    }
}

fn chains(program: &Choreography) -> FxHashMap<InstanceId, Rc<[Chain]>> {
    let mut found: FxHashMap<InstanceId, Vec<(Chain, Meanings)>> = FxHashMap::default();
    let mut bodies = vec![(program.main_nodes.clone(), Chain::new(), Meanings::new())];
    while let Some((nodes, outer_chain, outer)) = bodies.pop() {
        for node in nodes.map(NodeId) {
            let Term::Definition(instance) = program.code[node] else { continue };
            let known = found.entry(instance).or_default();
            let is_known = |meant: &Meanings| known.iter().any(|(_, earlier)| are_same(earlier, meant));
            let mut meant = meanings(program, node, &outer);
            if !is_known(&meant) && (known.len() >= MOST_TYPES || outer_chain.len() >= LONGEST_CHAIN) {
                meant.clear();
            }
            if !is_known(&meant) {
                let chain =
                    if meant.is_empty() { Chain::new() } else { [&outer_chain[..], &[node]].concat() };
                bodies.push((program.instance(instance).nodes.clone(), chain.clone(), meant.clone()));
                known.push((chain, meant));
            }
        }
    }
    let only_chains = |uses: Vec<(Chain, _)>| uses.into_iter().map(|(chain, _)| chain).collect();
    found.into_iter().map(|(instance, uses)| (instance, only_chains(uses))).collect()
}

fn are_same<'t>(these: &Meanings<'t>, those: &Meanings<'t>) -> bool {
    these.len() == those.len()
        && these.iter().zip(those).all(|(this, that)| this.0 == that.0 && this.1.is(&that.1))
}

/// Those of a definition's variables at one use, given those of the body that the use is in.
fn meanings<'p>(program: &'p Choreography, used: NodeId, outer: &Meanings<'p>) -> Meanings<'p> {
    let mut found = Meanings::new();
    if let Term::Definition(instance) = program.code[used]
        && let Some(lambda) = program.code.definition(instance)
    {
        compare(&program.types, program.info(lambda).ty, program.info(used).ty, outer, &mut found);
    }
    found
}

fn compare<'t>(
    types: &'t Types,
    generic: TypeId,
    used: TypeId,
    outer: &Meanings<'t>,
    found: &mut Meanings<'t>,
) {
    let parts = |ty| match types.get(ty) {
        &Type::Function(takes, gives, _) => vec![takes, gives],
        _ => types.tuple_parts(ty).map_or(Vec::new(), |parts| parts.to_vec()),
    };
    if let Some((generic, used)) = types.data_of(generic).zip(types.data_of(used)) {
        DataView::new(types, generic).covers(&DataView::meaning(types, used, outer), Some(found));
    }
    parts(generic)
        .into_iter()
        .zip(parts(used))
        .for_each(|(this, that)| compare(types, this, that, outer, found));
}
