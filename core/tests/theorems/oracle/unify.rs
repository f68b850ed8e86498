//! Finds the choices that the typing rules leave free: the open side of a sum, and the types of keywords.

use super::masking::mask_type;
use super::types::{Data, Parties, Party, Type};

/// Fails with the name of the rule whose premise does not hold.
pub type Judged<T = ()> = Result<T, &'static str>;

/// A premise that cannot be judged until a type is known.
pub enum Premise {
    /// TCom: the parameter is `d@s⁺`, with `s ∈ s⁺ ⊆ Θ`.
    Sent { param: Type, data: Data, sender: Party, theta: Parties },
    /// TProjN: the parameter is a tuple within `p⁺`, and the result is its element.
    Element { param: Type, position: usize, result: Type, parties: Parties },
    /// TOp: `++` takes strings or lists.
    Joinable(Data),
    /// TOp: `<` takes numbers or strings.
    Ordered(Data),
}

#[derive(Default)]
pub struct Solver {
    data: Vec<Option<Data>>,
    types: Vec<Option<Type>>,
    pub waiting: Vec<Premise>,
}

pub fn premise(holds: bool, rule: &'static str) -> Judged {
    if holds { Ok(()) } else { Err(rule) }
}

impl Solver {
    pub fn open_data(&mut self) -> Data {
        self.data.push(None);
        Data::Open(self.data.len() - 1)
    }

    pub fn open_type(&mut self) -> Type {
        self.types.push(None);
        Type::Open(self.types.len() - 1)
    }

    pub fn resolve(&self, ty: &Type) -> Type {
        match ty {
            Type::Open(index) => self.types[*index].as_ref().map_or(ty.clone(), |found| self.resolve(found)),
            Type::Data(data, owners) => Type::Data(self.resolve_data(data), *owners),
            Type::Function(param, result, at) => {
                Type::function(self.resolve(param), self.resolve(result), *at)
            }
            Type::Tuple(parts) => Type::Tuple(parts.iter().map(|part| self.resolve(part)).collect()),
        }
    }

    pub fn equate(&mut self, left: &Type, right: &Type, rule: &'static str) -> Judged {
        premise(self.unify(left, right), rule)?;
        while self.judge_one()? {}
        Ok(())
    }

    pub fn unify_data(&mut self, left: &Data, right: &Data) -> bool {
        match (self.resolve_data(left), self.resolve_data(right)) {
            (left, right) if left == right => true,
            (Data::Open(index), found) | (found, Data::Open(index)) => {
                let is_finite = !found.has(&|part| *part == Data::Open(index));
                self.data[index] = is_finite.then_some(found);
                is_finite
            }
            (left, right) => {
                left.is_like(&right)
                    && left
                        .parts()
                        .into_iter()
                        .zip(right.parts())
                        .all(|(left, right)| self.unify_data(left, right))
            }
        }
    }

    /// Lets each `com` that nothing constrains expect its data at the fewest owners possible.
    pub fn conclude(&mut self) -> Judged {
        while self.judge_one()? {}
        while let Some((param, data)) = self.waiting.iter().find_map(|waiting| match waiting {
            Premise::Sent { param, data, .. } => Some((self.resolve(param), data.clone())),
            _ => None,
        }) {
            let senders = self.waiting.iter().filter_map(|waiting| match waiting {
                Premise::Sent { param: other, sender, .. } if self.resolve(other) == param => {
                    Some(Parties::only(*sender))
                }
                _ => None,
            });
            self.equate(&param, &data.at(senders.collect()), "TCom")?;
        }
        // What nothing else constrains is compared as numbers.
        self.waiting.retain(|waiting| !matches!(waiting, Premise::Ordered(_)));
        Ok(())
    }

    /// `T[a := d]`, for some `d` in place of each type variable but those `kept`.
    pub fn opened(&mut self, ty: &Type, kept: &[char]) -> Type {
        let variables = ty.variables().into_iter().filter(|variable| !kept.contains(variable));
        let meanings: Vec<_> = variables.map(|variable| (variable, self.open_data())).collect();
        ty.map(&|data| data.with(&meanings), &|parties| parties)
    }

    fn resolve_data(&self, data: &Data) -> Data {
        match data {
            Data::Open(index) => {
                self.data[*index].as_ref().map_or(data.clone(), |found| self.resolve_data(found))
            }
            _ => data.map(&|part| self.resolve_data(part)),
        }
    }

    fn unify(&mut self, left: &Type, right: &Type) -> bool {
        match (self.resolve(left), self.resolve(right)) {
            (left, right) if left == right => true,
            (Type::Open(index), found) | (found, Type::Open(index)) => {
                self.types[index] = Some(found);
                true
            }
            (Type::Data(left, here), Type::Data(right, there)) => {
                here == there && self.unify_data(&left, &right)
            }
            (Type::Function(a, b, here), Type::Function(c, d, there)) => {
                here == there && self.unify(&a, &c) && self.unify(&b, &d)
            }
            (Type::Tuple(left), Type::Tuple(right)) => {
                left.len() == right.len()
                    && left.iter().zip(&right).all(|(left, right)| self.unify(left, right))
            }
            _ => false,
        }
    }

    /// Judges a premise whose type has become known. False if there is none.
    fn judge_one(&mut self) -> Judged<bool> {
        let is_ready = |waiting: &Premise| match waiting {
            Premise::Sent { param, .. } | Premise::Element { param, .. } => {
                !matches!(self.resolve(param), Type::Open(_))
            }
            Premise::Joinable(data) | Premise::Ordered(data) => {
                !matches!(self.resolve_data(data), Data::Open(_))
            }
        };
        let Some(index) = self.waiting.iter().position(is_ready) else { return Ok(false) };
        match self.waiting.swap_remove(index) {
            Premise::Sent { param, data, sender, theta } => {
                let Type::Data(sent, owners) = self.resolve(&param) else { return Err("TCom") };
                premise(
                    owners.contains(sender) && owners.is_within(theta) && self.unify_data(&sent, &data),
                    "TCom",
                )
            }
            Premise::Element { param, position, result, parties } => {
                let tuple = self.resolve(&param);
                let Type::Tuple(parts) = &tuple else { return Err("TProjN") };
                let element = parts.get(position - 1).ok_or("TProjN")?;
                premise(
                    mask_type(&tuple, parties).as_ref() == Some(&tuple) && self.unify(element, &result),
                    "TProjN",
                )
            }
            Premise::Joinable(data) => {
                premise(matches!(self.resolve_data(&data), Data::Text | Data::List(_)), "TOp")
            }
            Premise::Ordered(data) => {
                premise(matches!(self.resolve_data(&data), Data::Text | Data::Int), "TOp")
            }
        }?;
        Ok(true)
    }
}
