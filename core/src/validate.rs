//! The paper's typing rules, as printed, and the added ones: `Θ; Γ ⊢ M : T`.
//!
//! Inference is long, because it finds types and explains faults. This only confirms, term by term, the types that it
//! found. Debug builds, and so all tests, run it on every program that is accepted.

use crate::operators::{BinaryOp, UnaryOp};
use crate::parties::Parties;
use crate::term::{BinderId, Case, Choreography, Info, InstanceId, Keyword, NodeId, Term};
use crate::types::{DataId, DataView, Form, Type, TypeId, Types};
use crate::value::{Constructor, Pattern, Structure, Value};

/// The first term that does not have its type by its rule, and that rule.
pub fn validate(program: &Choreography) -> Option<(NodeId, &'static str)> {
    let rules = Rules { program, types: &program.types };
    // An unused definition has holes where its stand-ins leave a set empty. The terms of inputs' defaults are nobody's.
    let has_holes = program.infos.iter().any(|info| matches!(program.types.get(info.ty), Type::Unknown));
    let bodies = program.instances.iter().zip(&program.code.definitions);
    let bodies = bodies.filter(|(_, used)| used.is_some() || !has_holes).map(|(instance, _)| &instance.nodes);
    let terms = bodies.chain([&program.main_nodes]).cloned().flatten().map(NodeId);
    let mut terms = terms.filter(|&node| !program.info(node).present.is_empty());
    terms.find_map(|node| match rules.judge(node) {
        (rule, None) => Some((node, rule)),
        (_, Some(())) => None,
    })
}

/// `Some` if the premises hold.
type Premises = Option<()>;

fn holds(premise: bool) -> Premises {
    premise.then_some(())
}

struct Rules<'p> {
    program: &'p Choreography,
    types: &'p Types,
}

impl<'p> Rules<'p> {
    fn judge(&self, node: NodeId) -> (&'static str, Premises) {
        let &Info { ty, present: theta, parties, .. } = self.program.info(node);
        let (rule, premises) = match &self.program.code[node] {
            &Term::Var(x) => ("TVar", self.masks_to(self.gamma(x), theta, ty)),
            &Term::Lambda { param, body } => ("TLambda", self.t_lambda(param, body, parties, ty)),
            &Term::Apply { function, argument } => ("TApp", self.t_app(theta, function, argument, ty)),
            &Term::Let { binder, bound, body } => {
                ("TApp", self.t_let(theta, binder, bound, body, parties, ty))
            }
            Term::Case(case) => ("TCase", self.t_case(theta, case, parties, ty)),
            Term::Literal(value) => {
                ("TLit", self.at(ty, parties).and_then(|data| self.has_type(value, &data)))
            }
            &Term::Input(index) => ("TInput", self.t_input(theta, index, ty)),
            Term::Build(Structure::Tuple, parts) => ("TVec", self.t_vec(theta, parts, ty)),
            Term::Build(structure, parts) => ("TData", self.t_data(theta, structure, parts, ty)),
            &Term::Unary(operator, operand) => ("TOp", self.t_unary(theta, operator, operand, ty)),
            &Term::Binary(operator, left, right) => {
                ("TOp", self.t_binary(theta, operator, [left, right], ty))
            }
            &Term::Keyword(keyword) => self.t_keyword(theta, keyword, parties, ty),
            &Term::Definition(instance) => ("TDef", self.t_def(instance, parties, ty)),
        };
        // Every rule with a `p⁺` has the premise `p⁺ ⊆ Θ`.
        (rule, premises.and(holds(!parties.is_empty() && theta.includes(parties))))
    }

    /// `p⁺; Γ, (x : T) ⊢ M : T′` and `T ▷ p⁺ = T`, for `(fn x : T . M)@p⁺ : (T → T′)@p⁺`
    fn t_lambda(&self, x: BinderId, body: NodeId, parties: Parties, ty: TypeId) -> Premises {
        let (param, result) = self.function(ty, parties)?;
        self.masks_to(self.gamma(x), parties, self.gamma(x))?;
        self.same(self.gamma(x), param)?;
        self.same(self.under(parties, body)?, result)
    }

    /// `M : (Tₐ → Tᵣ)@p⁺`, `N : Tₐ′` and `Tₐ′ ▷ p⁺ = Tₐ`, for `M N : Tᵣ`
    fn t_app(&self, theta: Parties, function: NodeId, argument: NodeId, ty: TypeId) -> Premises {
        let &Type::Function(param, result, parties) = self.types.get(self.under(theta, function)?) else {
            return None;
        };
        self.masks_to(self.under(theta, argument)?, parties, param)?;
        self.same(result, ty)
    }

    /// TApp over TLambda.
    fn t_let(
        &self,
        theta: Parties,
        x: BinderId,
        bound: NodeId,
        body: NodeId,
        parties: Parties,
        ty: TypeId,
    ) -> Premises {
        self.masks_to(self.under(theta, bound)?, parties, self.gamma(x))?;
        self.same(self.under(parties, body)?, ty)
    }

    /// `N : Tₙ`, `Tₙ ▷ p⁺ = d@p⁺`, and for each arm `p⁺; Γ, (xᵢ : dᵢ@p⁺) ⊢ Mᵢ : T`
    fn t_case(&self, theta: Parties, case: &Case, parties: Parties, ty: TypeId) -> Premises {
        let guard = self.under(theta, case.guard)?;
        case.arms.iter().try_for_each(|arm| {
            self.matches(&arm.pattern, guard, parties)?;
            self.same(self.under(parties, arm.body)?, ty)
        })
    }

    fn matches(&self, pattern: &Pattern, guard: TypeId, parties: Parties) -> Premises {
        match (pattern, self.types.get(guard)) {
            (Pattern::Tuple(patterns), Type::Tuple(parts)) if patterns.len() == parts.len() => patterns
                .iter()
                .zip(parts.iter())
                .try_for_each(|(pattern, &part)| self.matches(pattern, part, parties)),
            (Pattern::Any, Type::Tuple(parts)) => {
                parts.iter().try_for_each(|&part| self.matches(pattern, part, parties))
            }
            (&Pattern::Bind(x), Type::Tuple(_)) => {
                self.matches(&Pattern::Any, guard, parties).and(self.masks_to(guard, parties, self.gamma(x)))
            }
            _ => {
                let (data, owners) = self.data(guard)?;
                holds(owners.includes(parties)).and(self.matches_data(pattern, &data, parties))
            }
        }
    }

    fn matches_data(&self, pattern: &Pattern, data: &DataView, parties: Parties) -> Premises {
        match pattern {
            Pattern::Any => Some(()),
            &Pattern::Bind(x) => holds(self.at(self.gamma(x), parties)?.is(data)),
            Pattern::Literal(value) => self.has_type(value, data),
            Pattern::Tuple(_) => None,
            Pattern::Variant(constructor, patterns) => {
                let parts = data.parts(constructor).filter(|parts| parts.len() == patterns.len())?;
                patterns
                    .iter()
                    .zip(&parts)
                    .try_for_each(|(pattern, part)| self.matches_data(pattern, part, parties))
            }
        }
    }

    /// TUnit, TLit and TNil, and TData with no parts.
    fn has_type(&self, value: &Value, data: &DataView) -> Premises {
        match (value, data.form(), value.constructed()) {
            (Value::Unit, Form::Unit, _)
            | (Value::Int(_), Form::Int, _)
            | (Value::Text(_), Form::Text, _) => Some(()),
            (_, _, Some((constructor, parts))) => parts
                .iter()
                .zip(data.parts(constructor)?)
                .try_for_each(|(part, data)| self.has_type(part, &data)),
            _ => None,
        }
    }

    /// `input x : d@p⁺`, for `x : d@p⁺ ▷ Θ`
    fn t_input(&self, theta: Parties, index: u32, ty: TypeId) -> Premises {
        let input = &self.program.inputs[index as usize];
        holds(self.at(ty, input.owners & theta)?.is(&self.view(input.data)))
    }

    /// `Vᵢ : Tᵢ`, for `(V₁, …, Vₙ) : (T₁, …, Tₙ)`
    fn t_vec(&self, theta: Parties, parts: &[NodeId], ty: TypeId) -> Premises {
        let Type::Tuple(types) = self.types.get(ty) else { return None };
        holds(types.len() == parts.len())?;
        parts.iter().zip(types.iter()).try_for_each(|(&part, &ty)| self.same(self.value(theta, part)?, ty))
    }

    /// TInl, TInr, TPair, TCons and TData: `Vᵢ : dᵢ@pᵢ⁺` and `⋂ pᵢ⁺ ≠ ∅`, for `C V₁ … Vₙ : d@⋂ pᵢ⁺`
    fn t_data(&self, theta: Parties, structure: &Structure, parts: &[NodeId], ty: TypeId) -> Premises {
        let (data, owners) = self.data(ty)?;
        let wanted = match structure {
            Structure::Variant(constructor) => {
                data.parts(constructor).filter(|wanted| wanted.len() == parts.len())?
            }
            Structure::List | Structure::Tuple => {
                vec![data.parts(&Constructor::Cons)?.swap_remove(0); parts.len()]
            }
        };
        let meet = parts.iter().zip(wanted).try_fold(Parties::ALL, |meet, (&part, wanted)| {
            let (data, owners) = self.data(self.value(theta, part)?)?;
            data.is(&wanted).then_some(meet & owners)
        });
        holds(meet? == owners)
    }

    fn t_unary(&self, theta: Parties, operator: UnaryOp, operand: NodeId, ty: TypeId) -> Premises {
        let (found, owners) = self.data(self.under(theta, operand)?)?;
        let (wanted, result) = match operator {
            UnaryOp::Negate => (self.view(Types::INT), Types::INT),
            UnaryOp::Not => (self.view(Types::BOOL), Types::BOOL),
            UnaryOp::Show => (found.clone(), Types::TEXT),
        };
        holds(found.is(&wanted) && self.at(ty, owners)?.is(&self.view(result)))
    }

    /// `M : d@p⁺`, `N : d@q⁺`, `⊕ : d × d → e` and `p⁺ ∩ q⁺ ≠ ∅`, for `M ⊕ N : e@(p⁺ ∩ q⁺)`
    fn t_binary(&self, theta: Parties, operator: BinaryOp, operands: [NodeId; 2], ty: TypeId) -> Premises {
        use BinaryOp::*;
        let [(left, these), (right, those)] =
            [self.data(self.under(theta, operands[0])?)?, self.data(self.under(theta, operands[1])?)?];
        let [int, text, truth] = [Types::INT, Types::TEXT, Types::BOOL].map(|data| self.view(data));
        let (is_operand, result) = match operator {
            Multiply | Divide | Remainder | Add | Subtract => (left.is(&int), &int),
            Join => (left.is(&text) || left.parts(&Constructor::Nil).is_some(), &left),
            Equal | Unequal => (true, &truth),
            Less | AtMost | Greater | AtLeast => (left.is(&int) || left.is(&text), &truth),
            And | Or => (left.is(&truth), &truth),
        };
        holds(is_operand && left.is(&right) && self.at(ty, these & those)?.is(result))
    }

    fn t_keyword(
        &self,
        theta: Parties,
        keyword: Keyword,
        parties: Parties,
        ty: TypeId,
    ) -> (&'static str, Premises) {
        let sides = self.function(ty, parties);
        let half = |side: usize| {
            let (pair, result) = sides?;
            holds(self.at(pair, parties)?.parts(&Constructor::Pair)?[side].is(&self.at(result, parties)?))
        };
        let moved = |is_source: &dyn Fn(Parties) -> bool, target: Parties| {
            let (data, owners) = self.data(sides?.0)?;
            holds(is_source(owners) && data.is(&self.at(sides?.1, target)?))
        };
        match keyword {
            // `fst[p⁺] : ((d₁ × d₂)@p⁺ → d₁@p⁺)@p⁺`
            Keyword::Fst => ("TProj1", half(0)),
            Keyword::Snd => ("TProj2", half(1)),
            // `(T₁, …, Tₙ) ▷ p⁺ = (T₁, …, Tₙ)`, for `lookup[i][p⁺] : ((T₁, …, Tₙ) → Tᵢ)@p⁺`
            Keyword::Lookup(position) => (
                "TProjN",
                sides.and_then(|(tuple, result)| {
                    self.masks_to(tuple, parties, tuple)?;
                    self.same(*self.types.tuple_parts(tuple)?.get(position.checked_sub(1)? as usize)?, result)
                }),
            ),
            // `s ∈ s⁺` and `s⁺ ∪ r⁺ ⊆ Θ`, for `com[s][r⁺] : (d@s⁺ → d@r⁺)@({s} ∪ r⁺)`
            Keyword::Com { sender, recipients } => (
                "TCom",
                holds(parties == recipients | sender)
                    .and(moved(&|owners| owners.contains(sender) && theta.includes(owners), recipients)),
            ),
            // `s ∈ o⁺`, for `tell[s][r⁺] : (d@o⁺ → d@(o⁺ ∪ r⁺))@(o⁺ ∪ r⁺)`
            Keyword::Tell { sender, recipients, keepers } => (
                "TTell",
                holds(parties == recipients | keepers)
                    .and(moved(&|owners| owners == keepers && owners.contains(sender), parties)),
            ),
            // `random[p] : (Int@p → Int@p)@p`
            Keyword::Random(party) => {
                (
                    "TRandom",
                    moved(&|owners| owners == party.into(), parties).and(sides.and_then(|(_, drawn)| {
                        holds(self.at(drawn, party.into())?.is(&self.view(Types::INT)))
                    })),
                )
            }
            Keyword::Send { .. } | Keyword::Recv(_) => ("a choreography's grammar", None),
        }
    }

    /// `f` is defined as a function of type `T`, for `f : T[a := d]`
    fn t_def(&self, instance: InstanceId, parties: Parties, ty: TypeId) -> Premises {
        self.function(ty, parties)?;
        let lambda = NodeId(self.program.instance(instance).nodes.clone().next_back()?);
        self.agree(self.program.info(lambda).ty, None, ty, Some(&mut Vec::new()))
    }

    fn gamma(&self, x: BinderId) -> TypeId {
        self.program.binder(x).ty
    }

    /// The type of a part, which must have been judged under this Θ.
    fn under(&self, theta: Parties, node: NodeId) -> Option<TypeId> {
        Some(self.program.info(node)).filter(|info| info.present == theta).map(|info| info.ty)
    }

    fn value(&self, theta: Parties, node: NodeId) -> Option<TypeId> {
        self.under(theta, node).filter(|_| self.program.code.is_value(node))
    }

    fn view(&self, data: DataId) -> DataView<'p> {
        DataView::new(self.types, data)
    }

    fn data(&self, ty: TypeId) -> Option<(DataView<'p>, Parties)> {
        Some((self.view(self.types.data_of(ty)?), self.types.holders(ty)))
    }

    /// The `d` of `d@p⁺`.
    fn at(&self, ty: TypeId, parties: Parties) -> Option<DataView<'p>> {
        self.data(ty).filter(|&(_, owners)| owners == parties).map(|(data, _)| data)
    }

    /// The `T` and `T′` of `(T → T′)@p⁺`.
    fn function(&self, ty: TypeId, parties: Parties) -> Option<(TypeId, TypeId)> {
        let &Type::Function(param, result, found) = self.types.get(ty) else { return None };
        (found == parties).then_some((param, result))
    }

    fn same(&self, left: TypeId, right: TypeId) -> Premises {
        if left == right { Some(()) } else { self.agree(left, None, right, None) }
    }

    /// `T ▷ Θ = T′`
    fn masks_to(&self, found: TypeId, theta: Parties, wanted: TypeId) -> Premises {
        self.agree(found, Some(theta), wanted, None)
    }

    /// With `meanings`, the type variables of `found` stand for whatever is wanted, the same each time.
    fn agree(
        &self,
        found: TypeId,
        theta: Option<Parties>,
        wanted: TypeId,
        mut meanings: Option<&mut Vec<(DataId, DataView<'p>)>>,
    ) -> Premises {
        match (self.types.get(found), self.types.get(wanted)) {
            // MTData
            (Type::Data(data, _), _) => {
                let owners = self.types.holders(found) & theta.unwrap_or(Parties::ALL);
                holds(!owners.is_empty() && self.view(*data).covers(&self.at(wanted, owners)?, meanings))
            }
            // MTFunction
            (&Type::Function(param, result, parties), _) => {
                let (other_param, other_result) = self.function(wanted, parties)?;
                holds(theta.is_none_or(|theta| theta.includes(parties)))?;
                self.agree(param, None, other_param, meanings.as_deref_mut())?;
                self.agree(result, None, other_result, meanings)
            }
            // MTVector
            (Type::Tuple(these), Type::Tuple(those)) if these.len() == those.len() => these
                .iter()
                .zip(those.iter())
                .try_for_each(|(&this, &that)| self.agree(this, theta, that, meanings.as_deref_mut())),
            _ => None,
        }
    }
}
