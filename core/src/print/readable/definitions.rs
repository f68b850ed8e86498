//! The definitions that a party's program names. Instances that read the same are one *version*.
//!
//! A version's header has the parties themselves in each bracket that is the same for all its instances, and the
//! bracket's own name in any other. A call means the first version that it fits.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Projector;
use crate::parties::Parties;
use crate::print::sets::Set;
use crate::print::shown::{Definition, Form, Role, Shown, Spot};
use crate::typed;
use crate::types::Type;

struct Version {
    /// By place in `typed.definitions`.
    instances: Vec<usize>,
    /// The brackets that the header fixes.
    fixed: Vec<Option<Parties>>,
    parameters: Option<String>,
    /// One for each instance, all equal.
    bodies: Vec<Shown>,
}

impl Projector<'_> {
    /// Its name, noting that it must be listed.
    pub(super) fn name_definition(&mut self, index: usize) -> String {
        let definition = &self.program.typed.definitions[index];
        if !definition.is_prelude && self.named.insert(index) {
            self.waiting.push(index);
        }
        self.unmistakable(&definition.name, !definition.brackets.is_empty())
    }

    /// In the order declared, with the place among them of each instance.
    pub(super) fn definitions(&mut self) -> (Vec<Definition>, FxHashMap<usize, usize>) {
        let (all, mut instances) = (&self.program.typed.definitions, Vec::new());
        while let Some(index) = self.waiting.pop() {
            instances.extend(self.instance(index));
        }
        instances.sort_by_key(|one| (all[one.instances[0]].span, one.instances[0]));
        let (mut definitions, mut places) = (Vec::new(), FxHashMap::default());
        let mut instances = instances.into_iter().peekable();
        while let Some(first) = instances.next() {
            let span = all[first.instances[0]].span;
            let mut versions = vec![first];
            while let Some(instance) = instances.next_if(|next| all[next.instances[0]].span == span) {
                add(&mut versions, instance);
            }
            for version in self.told_apart(versions) {
                places.extend(version.instances.iter().map(|&instance| (instance, definitions.len())));
                definitions.push(self.version(version));
            }
        }
        (definitions, places)
    }

    fn instance(&mut self, index: usize) -> Option<Version> {
        let definition = &self.program.typed.definitions[index];
        let function = definition.function.as_ref()?;
        (self.is_everywhere, self.scope) = (definition.is_local, self.brackets(definition));
        if let Type::Function(_, result, _) = *self.program.types.get(definition.ty) {
            self.pass(function.body.ty, result);
        }
        let parameters = (!definition.is_constant).then(|| match self.sure_pattern(&function.pattern) {
            Some(pattern) if pattern.starts_with('(') => pattern,
            pattern => format!("({})", pattern.unwrap_or_default()),
        });
        let body = self.expr(&function.body, true);
        (self.is_everywhere, self.scope) = (false, Vec::new());
        let fixed = definition.brackets.iter().map(|&(_, parties)| Some(parties)).collect();
        Some(Version { instances: vec![index], fixed, parameters, bodies: vec![body] })
    }

    fn brackets(&self, definition: &typed::Definition) -> Vec<(Rc<str>, Parties)> {
        definition.brackets.iter().map(|(name, parties)| (self.written.variable(name), *parties)).collect()
    }

    /// Orders one definition's versions, and splits any whose header would catch another's calls.
    fn told_apart(&self, mut versions: Vec<Version>) -> Vec<Version> {
        let all = &self.program.typed.definitions;
        let arguments = |instance: usize| all[instance].brackets.iter().map(|&(_, parties)| parties);
        let own = Parties::from(self.party);
        // A program for any member must not name one of the others.
        let is_general = |parties: &Parties| {
            !self.is_generic() || [Parties::NONE, own, self.group].contains(&(*parties & self.group))
        };
        for version in &mut versions {
            version.fixed.iter_mut().for_each(|fixed| *fixed = fixed.filter(is_general));
        }
        versions.sort_by_cached_key(|version| {
            let is_elsewhere = arguments(version.instances[0]).map(|parties| !parties.includes(own));
            (version.fixed.iter().filter(|fixed| fixed.is_none()).count(), is_elsewhere.collect::<Vec<_>>())
        });
        let (mut split, mut whole) = (Vec::new(), Vec::new());
        let mut versions = versions.into_iter();
        while let Some(version) = versions.next() {
            let fits = |&instance: &usize| {
                version
                    .fixed
                    .iter()
                    .zip(arguments(instance))
                    .all(|(fixed, given)| fixed.is_none_or(|fixed| fixed == given))
            };
            if !versions.as_slice().iter().flat_map(|later| &later.instances).any(fits) {
                whole.push(version);
                continue;
            }
            split.extend(version.instances.into_iter().zip(version.bodies).map(|(instance, body)| Version {
                instances: vec![instance],
                fixed: arguments(instance).map(Some).collect(),
                parameters: version.parameters.clone(),
                bodies: vec![body],
            }));
        }
        split.append(&mut whole);
        split
    }

    fn version(&mut self, version: Version) -> Definition {
        let definition = &self.program.typed.definitions[version.instances[0]];
        let mut bodies = version.bodies.into_iter();
        let mut body = bodies.next().unwrap_or(Form::Bottom.into());
        bodies.for_each(|other| self.merge(&mut body, other));
        let bracket = |((name, _), fixed): ((Rc<str>, _), Option<Parties>)| {
            let variable = Set::Variable(name.clone());
            let Some(parties) = fixed.map(|parties| self.spelt(parties)) else { return variable };
            body.within_reach_of(&name, &mut |shown| {
                for set in shown.sets() {
                    set.rewrite(&mut |set| (*set == variable).then(|| parties.clone()));
                }
            });
            parties
        };
        let brackets: Vec<_> =
            self.brackets(definition).into_iter().zip(version.fixed).map(bracket).collect();
        let name = Form::Name(self.unmistakable(&definition.name, !brackets.is_empty()), brackets);
        let spot = definition.function.as_ref().map(|function| Spot {
            expr: function.body.id,
            role: Role::Header,
            span: definition.span,
        });
        Definition { name: Shown { spot, ..name.into() }, parameters: version.parameters, body }
    }
}

/// Adds an instance to the version that reads as it does, or else as a new one.
fn add(versions: &mut Vec<Version>, mut instance: Version) {
    let is_same = |version: &&mut Version| {
        version.parameters == instance.parameters && version.bodies[0] == instance.bodies[0]
    };
    let Some(version) = versions.iter_mut().find(is_same) else { return versions.push(instance) };
    version.instances.append(&mut instance.instances);
    version.bodies.append(&mut instance.bodies);
    for (fixed, given) in version.fixed.iter_mut().zip(instance.fixed) {
        *fixed = fixed.filter(|_| *fixed == given);
    }
}
