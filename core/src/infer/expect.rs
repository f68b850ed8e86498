//! Holds an expression to the type that its place expects, and blames the smallest part that fails.

use super::Checker;
use super::errors::{Place, Role};
use super::solver::Fit;
use crate::parties::Parties;
use crate::syntax::tree::{Builder, Expr, ExprKind};
use crate::text::Span;
use crate::types::{DataId, Owners, Type, TypeId, Types};

/// What a place will expect. It is no constraint: it only tells a record or a function what it is to be.
#[derive(Clone, Copy)]
pub enum Hint {
    None,
    Data(DataId),
    Type(TypeId),
}

impl Hint {
    /// For the parts of something that is an error already.
    pub const ANYTHING: Self = Self::Type(Types::UNKNOWN);

    pub fn data(self, types: &Types) -> Option<DataId> {
        match self {
            Self::None => None,
            Self::Data(data) => Some(data),
            Self::Type(ty) => types.data_of(ty),
        }
    }

    /// For one part of a tuple or family. Data stands for each part, as in an input's default.
    pub fn part(self, types: &Types, index: usize) -> Self {
        let Self::Type(ty) = self else { return self };
        match types.get(ty) {
            Type::Tuple(parts) | Type::Family(_, parts) => {
                parts.get(index).map_or(Self::None, |&part| Self::Type(part))
            }
            Type::Unknown => self,
            _ => Self::None,
        }
    }

    /// For the arms after one of this type, which they must agree with. What a `for` carries may move to other parties
    /// on each turn, so its hint can be out of date.
    pub fn after_arm(self, types: &Types, arm: TypeId) -> Self {
        match self {
            Self::None => Self::Type(arm),
            Self::Type(hinted) if moves_a_function(types, [hinted, arm], false) => Self::Type(arm),
            _ => self,
        }
    }
}

/// Whether a function in one type differs from its like in the other, in its parties or in who has its parameter.
fn moves_a_function(types: &Types, [from, to]: [TypeId; 2], is_parameter: bool) -> bool {
    let moves = |from, to, is_parameter| moves_a_function(types, [from, to], is_parameter);
    match (types.get(from), types.get(to)) {
        (&Type::Function(a, b, these), &Type::Function(c, d, those)) => {
            these != those || moves(a, c, true) || moves(b, d, is_parameter)
        }
        (Type::Tuple(these) | Type::Family(_, these), Type::Tuple(those) | Type::Family(_, those)) => {
            these.iter().zip(those.iter()).any(|(&this, &that)| moves(this, that, is_parameter))
        }
        // What a `com` takes still floats.
        (Type::Data(..), &Type::Data(_, owners)) if is_parameter => {
            let ((_, least, most), hinted) = (types.bounds(owners), types.holders(from));
            !(hinted.includes(least) && most.includes(hinted))
        }
        _ => false,
    }
}

impl<'a> Checker<'a> {
    /// The premise `found ▷ within = wanted`.
    pub(super) fn expect(
        &mut self,
        expr: &'a Expr,
        found: TypeId,
        wanted: TypeId,
        within: Parties,
        place: Place,
    ) {
        let expr = expr.result();
        match (&expr.kind, self.types().get(found).clone(), self.types().get(wanted).clone()) {
            (ExprKind::Build(Builder::Tuple, parts), Type::Tuple(found), Type::Tuple(wanted))
                if found.len() == wanted.len() =>
            {
                for ((part, &found), &wanted) in parts.iter().zip(found.iter()).zip(wanted.iter()) {
                    self.expect(part, found, wanted, within, place);
                }
            }
            (ExprKind::For(family), Type::Family(these, found), Type::Family(those, wanted))
                if these == those && family.carried.is_none() =>
            {
                let mut parts = found.iter().zip(wanted.iter());
                self.for_each_member(&family.member, &family.set, |checker| {
                    parts
                        .next()
                        .map(|(&found, &wanted)| checker.expect(&family.body, found, wanted, within, place))
                });
            }
            (_, found_type, _) => {
                let (has, needs) = (self.types().holders(found), self.types().holders(wanted));
                match (self.fit(found, wanted, within), found_type) {
                    (Fit::Same, _) => {}
                    (Fit::OwnersDiffer, Type::Data(..)) if !has.includes(needs) => {
                        self.missing_value(expr, has, needs, place);
                    }
                    (Fit::OwnersDiffer, Type::Data(..)) if has != needs => {
                        self.extra_owners(expr, has, needs, place)
                    }
                    (fit, _) => self.misfit(expr, found, wanted, &self.type_text(wanted), place, fit),
                }
            }
        }
    }

    fn fit(&mut self, found: TypeId, wanted: TypeId, within: Parties) -> Fit {
        match self.solver.mask(found, within) {
            Ok(masked) => self.solver.unify(masked, wanted),
            Err(_) if matches!(self.types().get(wanted), Type::Unknown) => Fit::Same,
            Err(_) => self.solver.unify(found, wanted).max(Fit::OwnersDiffer),
        }
    }

    /// False once a mismatch is reported.
    pub(super) fn expect_data(&mut self, span: Span, found: DataId, wanted: DataId, place: Place) -> bool {
        let fits = self.solver.unify_data(found, wanted);
        if !fits {
            self.mismatch(span, &self.data_text(found), &self.data_text(wanted), place, Fit::ShapesDiffer);
        }
        fits
    }

    /// The data type and owners of something that must be data; `None` once that has been reported.
    pub(super) fn as_data(&mut self, ty: TypeId, span: Span, role: Role) -> Option<(DataId, Owners)> {
        match *self.solver.types.get(ty) {
            Type::Data(data, owners) => return Some((data, owners)),
            Type::Unknown => {}
            _ => self.not_data(ty, span, role),
        }
        None
    }

    /// The type for a name to have: whatever its uses, they cannot move its owners.
    pub(super) fn settled(&mut self, ty: TypeId, span: Span) -> TypeId {
        let is_settled = self.solver.settle(ty);
        self.notice_limit(span);
        if !is_settled {
            self.report(super::errors::lookup_needs_type(span));
        }
        if is_settled && self.size.exceeded.is_none() { ty } else { Types::UNKNOWN }
    }

    /// The premise `p₁⁺ ∩ p₂⁺ ≠ ∅`, and that intersection. With no parts, it floats as a literal does.
    pub(super) fn common_owners(&mut self, parts: &[(&Expr, Owners)], rule: &'static str) -> Owners {
        let Some(&(first, mut common)) = parts.first() else {
            return self.solver.float(Parties::NONE, self.scope.theta);
        };
        for (index, &(part, owners)) in parts.iter().enumerate().skip(1) {
            common = self.solver.meet(common, owners).unwrap_or_else(|| {
                let (wanted, found) = (self.types().owners(common), self.types().owners(owners));
                let others = (parts[index - 1].0.outer != part.outer)
                    .then(|| first.outer.to(parts[index - 1].0.outer));
                self.no_common_owner(part.result(), found, wanted, others, rule);
                // Run anyway, every owner of a part tries, and finds what it lacks.
                Owners::Doubtful(wanted | found)
            });
        }
        common
    }
}
