//! Families: an expression or a type once for each party of a set, and the literals that go with them.

use super::Checker;
use super::errors::{self, Place, Role, Single};
use super::expect::Hint;
use crate::parties::Party;
use crate::resolve::{BuiltIn, Member};
use crate::syntax::tree::{self, ExprKind, Name, PartyList};
use crate::text::Span;
use crate::typed::{Binding, Expr, Kind, Loop};
use crate::types::{Data, Type, TypeId, Types};
use crate::value::Value;

impl<'a> Checker<'a> {
    pub(super) fn for_each_member<T>(
        &mut self,
        name: &'a Name,
        list: &'a PartyList,
        mut check: impl FnMut(&mut Self) -> T,
    ) -> Vec<(Party, T)> {
        let ring = self.scope.parties.list(self.resolved, list);
        let turn = |party| {
            self.scope.parties.members.push(Member { name, party, ring, list });
            let checked = check(self);
            self.scope.parties.members.pop();
            (party, checked)
        };
        ring.iter().map(turn).collect()
    }

    /// TFamily: TVec, unrolled. Θ stays as it is.
    pub(super) fn family(&mut self, family: &'a tree::For, span: Span, hint: Hint) -> Expr {
        let tree::For { member, set, carried, body } = family;
        if let Some(carried) = carried {
            return self.fold(family, carried, span);
        }
        let mut place = 0..;
        let bodies = self.for_each_member(member, set, |checker| {
            checker.expr(body, hint.part(&checker.solver.types, place.next().unwrap_or(0)))
        });
        let members = bodies.iter().map(|&(party, _)| party).collect();
        let ty =
            self.types().new_type(Type::Family(members, bodies.iter().map(|(_, part)| part.ty).collect()));
        self.node(Kind::Family(Box::new(Loop { member: member.text.clone(), bodies })), ty, span)
    }

    /// `let x = A; let x = M; …; x`
    fn fold(&mut self, family: &'a tree::For, carried: &'a tree::Binding, span: Span) -> Expr {
        let tree::For { member, set, body, .. } = family;
        let start = self.binding(carried, body.outer);
        let mut ty = start.pattern.ty;
        let bodies = self.for_each_member(member, set, |checker| {
            let bound = checker.expr(body, Hint::Type(ty));
            ty = checker.settled(bound.ty, body.result().span);
            let pattern = checker.sure_pattern(&carried.pattern, ty, body.outer);
            Binding { pattern, is_annotated: false, bound, span: body.span }
        });
        let turns = Loop { member: member.text.clone(), bodies };
        self.node(Kind::Fold(Box::new((start, turns))), ty, span)
    }

    /// `M[w]`
    pub(super) fn part(&mut self, written: &'a tree::Expr, list: &'a PartyList, span: Span) -> Expr {
        let family = self.expr(written, Hint::None);
        match self.members_part(family.ty, written.span, std::slice::from_ref(list)) {
            Some((ty, members)) => self.node(Kind::Part(Box::new(family), members[0]), ty, span),
            None => self.hole(vec![family], span),
        }
    }

    /// The part of a family that some brackets pick, and whose it is. `None` once a fault is reported.
    pub(super) fn members_part(
        &mut self,
        mut ty: TypeId,
        mut family: Span,
        lists: &[PartyList],
    ) -> Option<(TypeId, Vec<Party>)> {
        let mut members = Vec::new();
        for list in lists {
            let all = match *self.types().get(ty) {
                Type::Family(all, _) => all,
                Type::Unknown => return None,
                _ => {
                    self.not_a_family(ty, family, list);
                    return None;
                }
            };
            let member = self.single(self.scope.parties.list(self.resolved, list), list, Single::Member)?;
            let Some(part) = self.types().part(ty, member) else {
                self.not_a_member(member, all, family, list.span);
                return None;
            };
            members.push(member);
            (ty, family) = (part, family.to(list.span));
        }
        Some((ty, members))
    }

    /// TGather: `list(F)` is the list of a family's parts, whose owners meet.
    pub(super) fn gather(&mut self, written: &'a tree::Expr, family: Expr, span: Span) -> Expr {
        let parts = if let Type::Family(_, parts) = self.types().get(family.ty) {
            parts.to_vec()
        } else {
            Vec::new()
        };
        let blamed =
            if let ExprKind::For(family) = &written.kind { family.body.result().span } else { written.span };
        let element = self.solver.open_data();
        let mut common = Some(self.common_owners(&[], "TGather"));
        for (index, &part) in parts.iter().enumerate() {
            let Some((data, owners)) = self.as_data(part, blamed, Role::Part("list")) else {
                return self.hole(vec![family], span);
            };
            self.expect_data(blamed, data, element, Place::Element(written.span));
            common = if index == 0 {
                Some(owners)
            } else {
                common.and_then(|common| self.solver.meet(common, owners))
            };
        }
        let owners = common.unwrap_or_else(|| self.scattered_family(written, family.ty));
        let list = self.types().new_data(Data::List(element));
        let ty = self.types().new_type(Type::Data(list, owners));
        self.node(Kind::Gather(Box::new(family)), ty, span)
    }

    /// `size[ws]`, `index[w]`, `name[w]` and `random[p]`
    pub(super) fn built_in(
        &mut self,
        built_in: BuiltIn,
        name: &Name,
        lists: &[PartyList],
        span: Span,
    ) -> Expr {
        let [list] = lists else {
            self.party_arguments(name.span, 1, lists.len(), None, span);
            return self.hole(Vec::new(), span);
        };
        let parties = self.scope.parties.list(self.resolved, list);
        let literal = match built_in {
            BuiltIn::Random => return self.random(list, span),
            BuiltIn::Size => Some((Value::Int(parties.len() as i64), Types::INT)),
            BuiltIn::Name => {
                let party = self.single(parties, list, Single::Named);
                party.map(|party| (Value::text(self.resolved.names.name(party)), Types::TEXT))
            }
            BuiltIn::Index => {
                let ring = self.ring_of(list).and_then(|member| member.ring.position(parties.only()?));
                if ring.is_none() {
                    self.report(errors::no_index(list.span));
                }
                ring.map(|place| (Value::Int(place as i64), Types::INT))
            }
            BuiltIn::Int | BuiltIn::String | BuiltIn::Bool | BuiltIn::Show => None,
        };
        match literal {
            Some((value, data)) => self.floating(value, data, span),
            None => self.hole(Vec::new(), span),
        }
    }

    fn ring_of(&self, list: &PartyList) -> Option<&Member<'a>> {
        let [only] = list.items.as_slice() else { return None };
        self.scope.parties.member(self.resolved.loop_of(only)?)
    }
}
