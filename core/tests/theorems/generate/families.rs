//! Families, folds, and the literals that go with them. Without sugar, each part of a family has a variable.

use super::rings::{first, relative_text, turned, turned_text, turned_type};
use super::types::holders;
use super::{Generator, Place, Scope};
use crate::oracle::types::{Data, NAMES, Parties, Type};

/// They gather, scatter, and sum all to all. Without sugar, their calls are written out.
pub const DEFINITIONS: &str = "\
def f100[ws][to](xs : for w in [ws] . a@w) : (List a)@to = list(for w in [ws] . com[w][to] xs[w]);
def f101[from][ws](x : a@from) : for w in [ws] . a@w = for w in [ws] . com[from][w] x;
def f102[ws](xs : for w in [ws] . Int@w) =
  for w in [ws] . for v in [ws - w] with x = xs[w] . x + com[v][w] xs[v];
";

#[derive(Clone)]
pub struct Family {
    pub name: String,
    pub ring: Parties,
    /// The type of the first member's part.
    pub part: Type,
}

/// An expression whose value is a family.
struct Written {
    sugared: String,
    /// Without sugar, these leave its parts in some variables.
    lets: String,
    parts: Vec<String>,
}

impl Scope {
    pub(super) fn bind_family(&mut self, family: Family) {
        self.families.retain(|shadowed| shadowed.name != family.name);
        self.variables.retain(|(name, _)| name.split('[').next() != Some(&family.name));
        family.parts().for_each(|(name, ty)| self.bind(&name, &ty));
        self.families.push(family);
    }

    fn member(&self) -> String {
        format!("w{}", self.rings.len())
    }
}

impl Family {
    fn parts(&self) -> impl Iterator<Item = (String, Type)> {
        let part =
            |(turns, member)| (format!("{}[{member}]", self.name), turned_type(&self.part, self.ring, turns));
        self.ring.names().into_iter().enumerate().map(part)
    }
}

impl Generator<'_> {
    /// `size[ws]`, `index[w]` or `name[w]`. Without sugar, `index` waits for its ring to be turned.
    pub(super) fn party_literal(&mut self, scope: &Scope, data: &Data) -> Option<String> {
        let (in_rings, known) =
            (scope.rings.iter().copied().collect::<Parties>(), scope.theta & Parties::first(4));
        match data {
            Data::Int if in_rings != Parties::NONE && self.wants("index", 2) => {
                Some(format!("index[{}]", NAMES[self.tape.member(in_rings)?]))
            }
            Data::Int if known != Parties::NONE && self.wants("size", 10) => {
                let counted = self.tape.subset(known);
                Some(self.spell(true, format!("size{counted}"), counted.iter().count().to_string()))
            }
            Data::Text if known != Parties::NONE && self.wants("name", 4) => {
                let name = NAMES[self.tape.member(known)?];
                Some(self.spell(true, format!("name[{name}]"), format!("\"{name}\"")))
            }
            _ => None,
        }
    }

    pub(super) fn family_type(&mut self, scope: &Scope, Family { ring, part, .. }: &Family) -> String {
        self.forms.insert("family type");
        format!(
            "({} . {})",
            self.opening(scope, *ring),
            relative_text(&part.to_string(), *ring, &scope.member())
        )
    }

    pub(super) fn family_binding(
        &mut self,
        scope: &Scope,
        ty: &Type,
        place: Place,
        size: usize,
    ) -> Option<String> {
        let (sizes, name) = (self.tape.split(size), format!("y{}", self.tape.below(2)));
        let (written, ring, part) = self.any_family(scope, sizes.0)?;
        let (family, mut inside, mut lets) =
            (Family { name: name.clone(), ring, part }, scope.clone(), written.lets);
        // The new name may shadow one that holds the parts.
        let held: Vec<_> = family.parts().map(|_| self.temporary()).collect();
        for (((_, ty), part), held) in family.parts().zip(&written.parts).zip(&held) {
            lets += &format!("let {held} : {ty} = {part}; ");
        }
        lets.extend(
            family.parts().zip(held).map(|((name, ty), held)| format!("let {name} : {ty} = {held}; ")),
        );
        let (bound, form) = (written.sugared, self.tape.below(4));
        let annotation =
            if form > 1 { format!(" : {}", self.family_type(scope, &family)) } else { String::new() };
        inside.bind_family(family);
        let body = self.expression(&inside, ty, if form == 3 { Place::Open } else { place }, sizes.1);
        let sugared = match form {
            3 => format!("((fn {name}{annotation} . {body})@{} {bound})", scope.theta),
            _ => format!("(let {name}{annotation} = {bound};\n{body})"),
        };
        Some(self.spell(true, sugared, format!("({lets}\n{body})")))
    }

    /// `F[w]`
    pub(super) fn part(&mut self, scope: &Scope, ty: &Type, size: usize) -> Option<String> {
        let ring = self.ring(scope)?;
        let (count, place) = (ring.iter().count(), self.tape.below(ring.iter().count()));
        let Written { sugared, lets, parts } =
            self.family(scope, ring, &turned_type(ty, ring, count - place), size);
        self.forms.insert("part");
        Some(self.spell(
            true,
            format!("(({sugared})[{}])", ring.names()[place]),
            format!("({lets}{})", parts[place]),
        ))
    }

    /// `list(F)`, here or in a definition.
    pub(super) fn gather(
        &mut self,
        scope: &Scope,
        element: &Data,
        owners: Parties,
        size: usize,
    ) -> Option<String> {
        let ring = self.ring(scope)?;
        if turned(owners, ring, 1) == owners && self.wants("gather", 2) {
            let more = if ring == first(ring) { Parties::NONE } else { self.tape.subset(first(ring)) };
            let Written { sugared, lets, parts } = self.family(scope, ring, &element.at(owners | more), size);
            return Some(self.spell(
                true,
                format!("list({sugared})"),
                format!("({lets}list({}))", parts.join(", ")),
            ));
        }
        self.forms.insert("family definition");
        if self.wants("empty family", 3) {
            return Some(self.spell(
                true,
                format!("(f100[]{owners}(for w in [] . 0))"),
                format!("Nil@{owners}"),
            ));
        }
        let Written { sugared, mut lets, parts } = self.family(scope, ring, &element.at(first(ring)), size);
        let mut received = Vec::new();
        for (member, part) in ring.names().into_iter().zip(parts) {
            received.push(self.held(
                &mut lets,
                &element.at(owners),
                &format!("com[{member}]{owners} {part}"),
            ));
        }
        let call = format!("(f100{}{owners}({sugared}))", self.set(scope, ring));
        Some(self.spell(true, call, format!("({lets}list({}))", received.join(", "))))
    }

    /// What it carries moves on by one member each turn, and so ends where it began.
    pub(super) fn fold(&mut self, scope: &Scope, ty: &Type, size: usize) -> Option<String> {
        let (ring, sizes) = (self.ring(scope)?, self.tape.split(size));
        self.forms.insert("fold");
        let (start, mut inside) = (self.expression(scope, ty, Place::Open, sizes.0), scope.around(ring));
        let name = format!("x{}", self.tape.below(3));
        inside.bind(&name, ty);
        let body = self.expression(&inside, &turned_type(ty, ring, 1), Place::Open, sizes.1.div_ceil(2));
        let mut lets = format!("let {name} : {ty} = {start}; ");
        for turns in 0..ring.iter().count() {
            lets += &format!(
                "let {name} : {} = {}; ",
                turned_type(ty, ring, turns + 1),
                turned_text(&body, ring, turns)
            );
        }
        let (header, body) = (self.opening(scope, ring), relative_text(&body, ring, &scope.member()));
        Some(self.spell(
            true,
            format!("({header} with {name} = {start} . {body})"),
            format!("({lets}{name})"),
        ))
    }

    fn ring(&mut self, scope: &Scope) -> Option<Parties> {
        let most = scope.ring_parties().non_empty()?;
        let in_use = scope.families.iter().map(|family| family.ring).filter(|ring| ring.is_within(most));
        Some(match (self.tape.pick(in_use), self.tape.below(3)) {
            (Some(ring), 0 | 1) => ring,
            (_, 0) => (most - Parties::first(1)).non_empty().unwrap_or(most),
            _ => self.tape.some_of(most),
        })
    }

    /// A family of any type, with its ring and the type of its first part.
    fn any_family(&mut self, scope: &Scope, size: usize) -> Option<(Written, Parties, Type)> {
        let is_whole = |family: &&Family| {
            family.ring.is_within(scope.ring_parties()) && holders(&family.part).is_within(scope.theta)
        };
        if let Some(known) = self.tape.pick(scope.families.iter().filter(is_whole))
            && self.wants("family alias", 3)
        {
            let parts = known.parts().map(|(name, _)| name).collect();
            return Some((
                Written { sugared: known.name.clone(), lets: String::new(), parts },
                known.ring,
                known.part.clone(),
            ));
        }
        let ring = self.ring(scope)?;
        let part = if self.tape.one_in(2) {
            self.any_type(scope.theta, 1)
        } else {
            self.any_data(1).at(first(ring))
        };
        Some((self.family(scope, ring, &part, size), ring, part))
    }

    fn family(&mut self, scope: &Scope, ring: Parties, part: &Type, size: usize) -> Written {
        match part {
            Type::Data(data, owners) if *owners == first(ring) && self.wants("family definition", 3) => {
                if *data == Data::Int && size > 0 {
                    self.all_to_all(scope, ring, size - 1)
                } else {
                    self.scattered(scope, ring, data, size)
                }
            }
            _ => {
                self.forms.insert("family");
                let body = self.expression(&scope.around(ring), part, Place::Open, size.div_ceil(2));
                let mut lets = String::new();
                let each = |turns| {
                    self.held(&mut lets, &turned_type(part, ring, turns), &turned_text(&body, ring, turns))
                };
                let parts = (0..ring.iter().count()).map(each).collect();
                // After a `let`, it has to be built as a whole.
                let before = if self.tape.one_in(4) { "let _ = (); " } else { "" };
                let (header, body) = (self.opening(scope, ring), relative_text(&body, ring, &scope.member()));
                Written { sugared: format!("({before}{header} . {body})"), lets, parts }
            }
        }
    }

    fn scattered(&mut self, scope: &Scope, ring: Parties, data: &Data, size: usize) -> Written {
        let (from, mut lets) =
            (Parties::only(self.tape.member(super::types::senders(scope.theta)).unwrap()), String::new());
        let payload = self.expression(scope, &data.at(from), Place::Expecting, size);
        let held = self.held(&mut lets, &data.at(from), &payload);
        let each = |to| self.held(&mut lets, &data.at(to), &format!("com{from}{to} {held}"));
        let parts = ring.iter().map(Parties::only).map(each).collect();
        Written { sugared: format!("(f101{from}{}({payload}))", self.set(scope, ring)), lets, parts }
    }

    fn all_to_all(&mut self, scope: &Scope, ring: Parties, size: usize) -> Written {
        let Written { sugared, mut lets, parts } = self.family(scope, ring, &Data::Int.at(first(ring)), size);
        let members = || ring.iter().map(Parties::only).zip(&parts);
        let total = |(to, own): (Parties, &String)| {
            let others = members().filter(|&(from, _)| from != to);
            let sum = others.fold(own.clone(), |sum, (from, part)| format!("{sum} + com{from}{to} {part}"));
            self.held(&mut lets, &Data::Int.at(to), &sum)
        };
        let parts = members().map(total).collect();
        Written { sugared: format!("(f102{}({sugared}))", self.set(scope, ring)), lets, parts }
    }

    fn held(&mut self, lets: &mut String, ty: &Type, bound: &str) -> String {
        let name = self.temporary();
        *lets += &format!("let {name} : {ty} = {bound}; ");
        name
    }

    fn opening(&mut self, scope: &Scope, ring: Parties) -> String {
        format!("for {} in {}", scope.member(), self.set(scope, ring))
    }

    /// In terms of the group, if that names nobody new.
    fn set(&mut self, scope: &Scope, ring: Parties) -> String {
        let (loner, group) = (Parties::first(1), self.group);
        if group == Parties::NONE || !group.is_within(scope.named) || !scope.rings.is_empty() {
            return ring.to_string();
        }
        self.forms.insert("group");
        let members = match ring & group {
            only if only == first(group) => "first q".to_owned(),
            some => {
                (group - some).names().iter().fold("q".to_owned(), |set, absent| format!("{set} - {absent}"))
            }
        };
        format!("[{members}{}]", if loner.is_within(ring) { ", p" } else { "" })
    }
}
