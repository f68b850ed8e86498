//! The judgement `Θ; Γ ⊢ M : T`.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::masking::mask_type;
use super::patterns::{Clause, Pattern};
use super::terms::{Arm, Constructor, Instance, Literal, Name, Projector, Term};
use super::types::{Data, Parties, Type};
use super::unify::{Judged, Premise, Solver, premise};

pub type Signatures = BTreeMap<Instance, Type>;

pub struct Derivation {
    pub ty: Type,
    /// Nothing says which tuple a `lookup` takes, or what `++` joins. The rules allow it; a checker must ask.
    pub is_ambiguous: bool,
}

/// Derives `Θ; ∅ ⊢ M : T`, for the `T` given if there is one, and fills in the owners of the added forms.
pub fn derive(
    signatures: &Signatures,
    theta: Parties,
    term: &mut Term,
    wanted: Option<&Type>,
) -> Judged<Derivation> {
    let param = if let Term::Lambda(_, param, ..) = term { param.as_deref() } else { None };
    let rigid = wanted.or(param).map(Type::variables).unwrap_or_default();
    let mut judge = Judge { signatures, rigid, gamma: Vec::new(), solver: Solver::default() };
    let ty = judge.infer(theta, term)?;
    if let Some(wanted) = wanted {
        judge.solver.equate(&ty, wanted, "the type wanted")?;
    }
    judge.solver.conclude()?;
    Ok(Derivation { ty: judge.solver.resolve(&ty), is_ambiguous: !judge.solver.waiting.is_empty() })
}

struct Judge<'a> {
    signatures: &'a Signatures,
    /// The type variables of the definition being judged. Any other in an annotation came with the body of a
    /// definition that was called, and stands for whatever it did in that call.
    rigid: Vec<char>,
    gamma: Vec<(Name, Type)>,
    solver: Solver,
}

impl Judge<'_> {
    fn infer(&mut self, theta: Parties, term: &mut Term) -> Judged<Type> {
        let ty = match term {
            Term::Lambda(name, Some(param), body, parties) => {
                premise(parties.is_within(theta), "TLambda")?;
                premise(mask_type(param, *parties).as_ref() == Some(param), "TLambda")?;
                let param = self.solver.opened(param, &self.rigid);
                let result = self.assuming([(name.clone(), param.clone())], *parties, Rc::make_mut(body))?;
                Type::function(param, result, *parties)
            }
            Term::Var(name) => {
                let (_, ty) = self.gamma.iter().rfind(|(bound, _)| bound == name).ok_or("TVar")?;
                mask_type(ty, theta).ok_or("TVar")?
            }
            Term::Apply(function, argument) => {
                let Type::Function(param, result, parties) = self.infer(theta, Rc::make_mut(function))?
                else {
                    return Err("TApp");
                };
                let masked = mask_type(&self.infer(theta, Rc::make_mut(argument))?, parties).ok_or("TApp")?;
                self.solver.equate(&masked, &param, "TApp")?;
                *result
            }
            Term::Case(parties, guard, arms) => {
                self.case(theta, *parties, Rc::make_mut(guard), Rc::make_mut(arms))?
            }
            Term::Literal(literal, owners) => {
                premise(owners.non_empty().is_some() && owners.is_within(theta), "TUnit")?;
                self.literal(literal).at(*owners)
            }
            // Added
            Term::Match(parties, guard, clauses) => {
                self.matching(theta, *parties, Rc::make_mut(guard), Rc::make_mut(clauses))?
            }
            // Added
            &mut Term::Tell { sender, recipients, keepers } => {
                let (all, data) = (recipients | keepers, self.solver.open_data());
                premise(keepers.contains(sender) && all.is_within(theta), "TTell")?;
                Type::function(data.at(keepers), data.at(all), all)
            }
            // Added
            &mut Term::Random(at) => {
                premise(at.iter().count() == 1 && at.is_within(theta), "TRandom")?;
                Type::function(Data::Int.at(at), Data::Int.at(at), at)
            }
            Term::Build(constructor, parts) => self.build(theta, constructor, parts)?,
            Term::Projector(Projector::Lookup(position), parties) => {
                premise(parties.is_within(theta), "TProjN")?;
                let (param, result) = (self.solver.open_type(), self.solver.open_type());
                let ty = Type::function(param.clone(), result.clone(), *parties);
                self.solver.waiting.push(Premise::Element {
                    param,
                    position: *position,
                    result,
                    parties: *parties,
                });
                ty
            }
            Term::Projector(half, parties) => {
                premise(parties.is_within(theta), if *half == Projector::Fst { "TProj1" } else { "TProj2" })?;
                let (first, second) = (self.solver.open_data(), self.solver.open_data());
                let result = if *half == Projector::Fst { &first } else { &second }.at(*parties);
                Type::function(Data::product(first, second).at(*parties), result, *parties)
            }
            Term::Com(sender, recipients) => {
                let parties = Parties::only(*sender) | *recipients;
                premise(parties.is_within(theta), "TCom")?;
                let (param, data) = (self.solver.open_type(), self.solver.open_data());
                let ty = Type::function(param.clone(), data.at(*recipients), parties);
                self.solver.waiting.push(Premise::Sent { param, data, sender: *sender, theta });
                ty
            }
            // Added
            Term::Operation(operator, operands, owners) => {
                let (operands, common) = self.meet(theta, operands, "TOp")?;
                *owners = common;
                self.operation(operator, &operands)?.at(common)
            }
            // Added
            Term::Definition(instance, participants) => {
                let ty = self.signatures.get(instance).and_then(|ty| mask_type(ty, theta)).ok_or("TDef")?;
                let Type::Function(.., parties) = ty else { return Err("TDef") };
                *participants = parties;
                self.solver.opened(&ty, &[])
            }
            Term::Lambda(_, None, ..) | Term::Send { .. } | Term::Recv(_) | Term::Bottom => {
                return Err("the syntax of choreographies");
            }
        };
        Ok(self.solver.resolve(&ty))
    }

    fn assuming(
        &mut self,
        bound: impl IntoIterator<Item = (Name, Type)>,
        theta: Parties,
        body: &mut Term,
    ) -> Judged<Type> {
        let outer = self.gamma.len();
        self.gamma.extend(bound);
        let ty = self.infer(theta, body);
        self.gamma.truncate(outer);
        ty
    }

    /// TCase, and its like for lists.
    fn case(
        &mut self,
        theta: Parties,
        parties: Parties,
        guard: &mut Term,
        arms: &mut [Arm; 2],
    ) -> Judged<Type> {
        premise(parties.is_within(theta), "TCase")?;
        let (left, right) = (self.solver.open_data(), self.solver.open_data());
        let (shape, bound) = if arms[0].variables.is_empty() {
            let list = Data::List(right.clone().into());
            (list.clone(), [vec![], vec![right, list]])
        } else {
            (Data::sum(left.clone(), right.clone()), [vec![left], vec![right]])
        };
        let masked = mask_type(&self.infer(theta, guard)?, parties).ok_or("TCase")?;
        self.solver.equate(&masked, &shape.at(parties), "TCase")?;
        let mut types = Vec::new();
        for (arm, bound) in arms.iter_mut().zip(bound) {
            let bound = arm.variables.iter().cloned().zip(bound.iter().map(|data| data.at(parties)));
            types.push(self.assuming(bound, parties, &mut arm.body)?);
        }
        self.solver.equate(&types[0], &types[1], "TCase")?;
        Ok(types.remove(0))
    }

    /// Added: TCase for any patterns, on data or a tuple of it. That some arm matches is left to progress.
    fn matching(
        &mut self,
        theta: Parties,
        parties: Parties,
        guard: &mut Term,
        clauses: &mut [Clause],
    ) -> Judged<Type> {
        premise(parties.is_within(theta), "TCase")?;
        let masked = mask_type(&self.infer(theta, guard)?, parties).ok_or("TCase")?;
        premise(is_data_at(&masked, parties), "TCase")?;
        let result = self.solver.open_type();
        for Clause { pattern, body } in clauses {
            let mut bound = Vec::new();
            self.pattern(pattern, &masked, &mut bound)?;
            let ty = self.assuming(bound, parties, body)?;
            self.solver.equate(&result, &ty, "TCase")?;
        }
        Ok(result)
    }

    fn pattern(&mut self, pattern: &Pattern, ty: &Type, bound: &mut Vec<(Name, Type)>) -> Judged {
        let (patterns, types) = match (pattern, ty) {
            (Pattern::Name(name), _) => {
                bound.push((name.clone(), ty.clone()));
                return Ok(());
            }
            (Pattern::Literal(literal), Type::Data(data, _)) => {
                let wanted = self.literal(literal);
                return premise(self.solver.unify_data(data, &wanted), "TCase");
            }
            (Pattern::Build(Constructor::Tuple, patterns), Type::Tuple(parts)) => (patterns, parts.clone()),
            (Pattern::Build(constructor, patterns), Type::Data(data, owners)) => {
                let (whole, parts) = self.constructor(*constructor).ok_or("TCase")?;
                premise(self.solver.unify_data(data, &whole), "TCase")?;
                (patterns, parts.iter().map(|part| part.at(*owners)).collect())
            }
            _ => return Err("TCase"),
        };
        premise(patterns.len() == types.len(), "TCase")?;
        patterns.iter().zip(&types).try_for_each(|(pattern, ty)| self.pattern(pattern, ty, bound))
    }

    fn literal(&mut self, literal: &Literal) -> Data {
        match literal {
            Literal::Unit => Data::Unit,
            // Added
            Literal::Int(_) => Data::Int,
            Literal::Text(_) => Data::Text,
            Literal::Nil => Data::List(self.solver.open_data().into()),
            Literal::Tag(alternative) => alternative.instantiated(|| self.solver.open_data()).0,
            Literal::Choice(..) => Data::Choice,
        }
    }

    /// The data that a constructor makes, and its parts.
    fn constructor(&mut self, constructor: Constructor) -> Option<(Data, Vec<Data>)> {
        let (first, second) = (self.solver.open_data(), self.solver.open_data());
        Some(match constructor {
            Constructor::Inl => (Data::sum(first.clone(), second), vec![first]),
            Constructor::Inr => (Data::sum(first, second.clone()), vec![second]),
            Constructor::Pair => (Data::product(first.clone(), second.clone()), vec![first, second]),
            Constructor::Cons(_) => {
                let list = Data::List(first.clone().into());
                (list.clone(), vec![first, list])
            }
            Constructor::Declared(alternative, _) => alternative.instantiated(|| self.solver.open_data()),
            Constructor::Tuple => return None,
        })
    }

    fn build(&mut self, theta: Parties, constructor: &mut Constructor, parts: &mut [Term]) -> Judged<Type> {
        premise(parts.iter().all(Term::is_value), "the syntax of values")?;
        Ok(match constructor {
            // TVec
            Constructor::Tuple => {
                Type::Tuple(parts.iter_mut().map(|part| self.infer(theta, part)).collect::<Judged<_>>()?)
            }
            Constructor::Inl => {
                let (data, owners) = self.meet(theta, parts, "TInl")?;
                Data::sum(data[0].clone(), self.solver.open_data()).at(owners)
            }
            Constructor::Inr => {
                let (data, owners) = self.meet(theta, parts, "TInr")?;
                Data::sum(self.solver.open_data(), data[0].clone()).at(owners)
            }
            Constructor::Pair => {
                let (data, owners) = self.meet(theta, parts, "TPair")?;
                Data::product(data[0].clone(), data[1].clone()).at(owners)
            }
            // Added
            Constructor::Cons(owners) => {
                let (data, common) = self.meet(theta, parts, "TCons")?;
                premise(self.solver.unify_data(&Data::List(data[0].clone().into()), &data[1]), "TCons")?;
                *owners = common;
                data[1].at(common)
            }
            // Added
            Constructor::Declared(alternative, owners) => {
                let (found, common) = self.meet(theta, parts, "TData")?;
                let (data, wanted) = alternative.instantiated(|| self.solver.open_data());
                premise(
                    found.iter().zip(&wanted).all(|(found, wanted)| self.solver.unify_data(found, wanted)),
                    "TData",
                )?;
                *owners = common;
                data.at(common)
            }
        })
    }

    /// The data types of some terms, and the owners that they must have in common.
    fn meet(
        &mut self,
        theta: Parties,
        parts: &mut [Term],
        rule: &'static str,
    ) -> Judged<(Vec<Data>, Parties)> {
        let (mut found, mut common) = (Vec::new(), theta);
        for part in parts {
            let Type::Data(data, owners) = self.infer(theta, part)? else { return Err(rule) };
            common = (common & owners).non_empty().ok_or(rule)?;
            found.push(data);
        }
        Ok((found, common))
    }

    fn operation(&mut self, operator: &str, operands: &[Data]) -> Judged<Data> {
        let first = operands[0].clone();
        let (each, result) = match operator {
            "!" | "&&" | "||" => (Data::bool(), Data::bool()),
            "==" | "!=" => (first, Data::bool()),
            "show" => (first, Data::Text),
            "<" | "<=" | ">" | ">=" => {
                self.solver.waiting.push(Premise::Ordered(first.clone()));
                (first, Data::bool())
            }
            "++" => {
                self.solver.waiting.push(Premise::Joinable(first.clone()));
                (first.clone(), first)
            }
            _ => (Data::Int, Data::Int),
        };
        premise(operands.iter().all(|operand| self.solver.unify_data(operand, &each)), "TOp")?;
        Ok(result)
    }
}

fn is_data_at(ty: &Type, parties: Parties) -> bool {
    match ty {
        Type::Data(_, owners) => *owners == parties,
        Type::Tuple(parts) => parts.iter().all(|part| is_data_at(part, parties)),
        Type::Function(..) | Type::Open(_) => false,
    }
}
