//! Runs one party's printed program, with the messages that the real run gave it.

use std::collections::VecDeque;

use super::World;
use super::parse::{Definition, Expr, Set};
use super::values::{Env, Value, is_constructor, outline, spine};

#[derive(Clone, Debug, PartialEq)]
pub enum Event<'p> {
    Sent(Vec<usize>, Value<'p>),
    Received(usize, Value<'p>),
}

#[derive(Debug, PartialEq)]
pub enum Stop {
    /// An overflow, a division by zero, or an empty draw.
    Failed,
    /// It does not do what the run did next, or the run did no more.
    Parted(String),
    Meaningless(String),
}

pub struct Party<'p> {
    pub world: &'p World<'p>,
    pub me: usize,
    pub definitions: &'p [Definition],
    pub prelude: &'p [Definition],
    /// What the party did in the real run, and has yet to do here.
    pub to_come: VecDeque<Event<'p>>,
    pub draws: usize,
}

type Outcome<T> = Result<T, Stop>;

pub const PRELUDE: &str = "
def min(x, y) = if x <= y then x else y;
def max(x, y) = if x >= y then x else y;
def abs(x) = max(x, 0 - x);
def mod(x, m) = if x % m >= 0 then x % m else x % m - min(m, 0) + max(m, 0);
def fold(f, a, xs) = case xs of Nil => a; Cons x r => fold(f, f(a, x), r);
def map(f, xs) = fold(fn (a, x) . a ++ list(f(x)), Nil, xs);
def filter(f, xs) = fold(fn (a, x) . if f(x) then a ++ list(x) else a, Nil, xs);
def length(xs) = fold(fn (n, _) . n + 1, 0, xs);
def sum(xs) = case xs of Nil => 0; Cons x r => x + sum(r);
def reverse(xs) = fold(fn (a, x) . Cons x a, Nil, xs);
def nth(xs, i) = case xs of Nil => None; Cons x r => if i < 0 then None else if i == 0 then Some x else nth(r, i - 1);
def range(a, b) = if a >= b then Nil else Cons a range(a + 1, b);
⊥";

fn meaningless<T>(what: impl std::fmt::Debug) -> Outcome<T> {
    Err(Stop::Meaningless(format!("{what:?}").chars().take(400).collect()))
}

impl<'p> Party<'p> {
    pub fn eval(&mut self, expr: &'p Expr, env: &Env<'p>) -> Outcome<Value<'p>> {
        Ok(match expr {
            Expr::Bottom | Expr::Int(_) | Expr::Text(_) => outline(expr),
            Expr::Name(name) if is_constructor(name) || name == "_" => Value::word(name),
            Expr::Name(name) => self.named(name, &[], env)?,
            Expr::Bracketed(inner, lists) => match &**inner {
                Expr::Name(name) => self.named(name, lists, env)?,
                _ => self.eval(inner, env).and_then(|family| self.part(family, lists, env))?,
            },
            Expr::Tuple(parts) => Value::tuple(self.each(parts, env)?),
            Expr::List(parts) => Value::list(self.each(parts, env)?.iter().flat_map(Value::leaves).collect()),
            Expr::Record(base, fields) => {
                let mut record = match base.as_ref().map(|base| self.eval(base, env)).transpose()? {
                    None => Vec::new(),
                    Some(Value::Record(fields)) => fields,
                    other => return meaningless(other),
                };
                for (name, part) in fields {
                    record.retain(|(old, _)| old != name);
                    record.push((name.clone(), self.eval(part, env)?));
                }
                Value::Record(record)
            }
            Expr::Field(record, name) => match self.eval(record, env)? {
                Value::Record(fields) => fields
                    .into_iter()
                    .find(|(field, _)| field == name)
                    .map_or(meaningless(name), |(_, part)| Ok(part))?,
                other => return meaningless(other),
            },
            Expr::Lookup(position) => Value::Lookup(*position),
            Expr::Function(parts) => Value::Closure(parts, env.clone()),
            Expr::Apply(parts) => match spine(expr) {
                (Expr::Name(name), parts) if is_constructor(name) => {
                    let parts = self.each(parts, env)?;
                    if parts.iter().all(|part| *part == Value::Bottom) {
                        Value::Bottom
                    } else {
                        Value::Variant(name.clone(), parts)
                    }
                }
                _ => {
                    let (function, argument) = (self.eval(&parts[0], env)?, self.eval(&parts[1], env)?);
                    self.apply(function, argument)?
                }
            },
            Expr::Block(lines, result) => {
                let mut env = env.clone();
                for [pattern, bound] in lines {
                    env = bind(&env, pattern, &self.eval(bound, &env)?)?;
                }
                self.eval(result, &env)?
            }
            Expr::Case(guard, arms) => self.case(guard, arms, env)?,
            Expr::For { member, set, carried, body } => {
                self.turns(member, set, carried.as_deref(), body, env)?
            }
            Expr::Among(member, set) => Value::truth(self.set(set, env)?.contains(&self.one(member, env)?)),
            Expr::Unary(operator, operand) => match self.eval(operand, env)? {
                Value::Int(number) if operator == "-" => {
                    Value::Int(number.checked_neg().ok_or(Stop::Failed)?)
                }
                truth => Value::truth(!is_true(&truth)?),
            },
            Expr::Binary(operator, sides) => {
                operate(operator, self.eval(&sides[0], env)?, self.eval(&sides[1], env)?)?
            }
        })
    }

    fn each(&mut self, parts: impl IntoIterator<Item = &'p Expr>, env: &Env<'p>) -> Outcome<Vec<Value<'p>>> {
        parts.into_iter().map(|part| self.eval(part, env)).collect()
    }

    fn named(&mut self, name: &str, lists: &[Set], env: &Env<'p>) -> Outcome<Value<'p>> {
        match (name, lists) {
            ("send", [to]) => return Ok(Value::Keyword(name.to_owned(), self.set(to, env)?)),
            ("recv", [from]) => return self.receive(self.one(from, env)?),
            _ => {}
        }
        if let Some(value) = env.get(name) {
            return self.part(value.clone(), lists, env);
        }
        for definition in
            self.definitions.iter().filter(|definition| definition.name == name && !env.in_prelude)
        {
            let (arguments, rest) = lists.split_at(definition.brackets.len().min(lists.len()));
            if let Some(inside) = self.fitting(&definition.brackets, arguments, env)? {
                return self.eval(&definition.body, &inside).and_then(|value| self.part(value, rest, env));
            }
        }
        if let Some(input) = self.world.input(name, self.me).filter(|_| !env.in_prelude) {
            return self.part(input, lists, env);
        }
        Ok(match (name, lists, self.prelude.iter().find(|definition| definition.name == name)) {
            (_, [], Some(definition)) => {
                self.eval(&definition.body, &Env { in_prelude: true, ..Env::default() })?
            }
            ("fst" | "snd" | "random" | "show", [], _) => Value::Keyword(name.to_owned(), Vec::new()),
            ("size", [set], _) => Value::Int(self.set(set, env)?.len() as i64),
            ("name", [set], _) => Value::Text(self.world.parties[self.one(set, env)?].to_owned()),
            ("index", [set], _) => Value::Int(self.place(set, env)?.0 as i64),
            _ => return meaningless((name, lists)),
        })
    }

    /// A header fits a call if each bracket that names parties is given those.
    fn fitting(&self, brackets: &[Set], arguments: &[Set], env: &Env<'p>) -> Outcome<Option<Env<'p>>> {
        let mut inside = Env::default();
        for (bracket, argument) in brackets.iter().zip(arguments) {
            let given = self.set(argument, env)?;
            match (self.set(bracket, &Env::default()), bracket) {
                (Ok(fixed), _) if fixed == given => {}
                (Err(_), Set::Name(name)) => inside.parties.push((name.clone(), given, Vec::new())),
                _ => return Ok(None),
            }
        }
        Ok(Some(inside))
    }

    fn part(&self, family: Value<'p>, lists: &[Set], env: &Env<'p>) -> Outcome<Value<'p>> {
        lists.iter().try_fold(family, |family, list| match (family, self.one(list, env)?) {
            (Value::Family(parts), wanted) => parts
                .into_iter()
                .find(|(member, _)| *member == wanted)
                .map_or(meaningless(list), |(_, part)| Ok(part)),
            other => meaningless(other),
        })
    }

    fn apply(&mut self, function: Value<'p>, argument: Value<'p>) -> Outcome<Value<'p>> {
        Ok(match (function, argument) {
            (Value::Closure([pattern, body], env), argument) => {
                self.eval(body, &bind(&env, pattern, &argument)?)?
            }
            (Value::Lookup(position), Value::Tuple(mut parts)) if position <= parts.len() => {
                parts.swap_remove(position - 1)
            }
            (Value::Lookup(_), Value::Bottom) | (Value::Bottom, _) => Value::Bottom,
            (Value::Keyword(word, to), argument) => match (word.as_str(), argument) {
                ("fst", Value::Variant(_, parts)) if parts.len() == 2 => parts[0].clone(),
                ("snd", Value::Variant(_, parts)) if parts.len() == 2 => parts[1].clone(),
                ("show", data) => Value::Text(data.shown(self.world.source, false)),
                ("random", Value::Int(bound)) => {
                    self.draws += 1;
                    Value::Int(self.world.draw(self.me, self.draws - 1, bound).ok_or(Stop::Failed)?)
                }
                ("send", sent) => {
                    self.send(&to, sent.clone())?;
                    if to.contains(&self.me) { sent } else { Value::Bottom }
                }
                other => return meaningless(other),
            },
            other => return meaningless(other),
        })
    }

    fn send(&mut self, to: &[usize], value: Value<'p>) -> Outcome<()> {
        let others: Vec<_> = to.iter().copied().filter(|&party| party != self.me).collect();
        if others.is_empty() {
            return Ok(());
        }
        let sent = Event::Sent(others, value);
        self.next_if(|next| *next == sent).map(drop).ok_or_else(|| Stop::Parted(format!("{sent:?}")))
    }

    fn next_if(&mut self, is_wanted: impl FnOnce(&Event<'p>) -> bool) -> Option<Event<'p>> {
        if self.to_come.front().is_some_and(is_wanted) { self.to_come.pop_front() } else { None }
    }

    fn receive(&mut self, from: usize) -> Outcome<Value<'p>> {
        match self.next_if(|next| matches!(next, Event::Received(sender, _) if *sender == from)) {
            Some(Event::Received(_, value)) => Ok(value),
            _ => Err(Stop::Parted(format!("a receive from {from}"))),
        }
    }

    fn case(&mut self, mut guard: &'p Expr, arms: &'p [[Expr; 2]], env: &Env<'p>) -> Outcome<Value<'p>> {
        let mut telling = None;
        if let Expr::Apply(parts) = guard
            && let Expr::Bracketed(word, lists) = &parts[0]
            && let (Expr::Name(word), [list]) = (&**word, &lists[..])
            && (word == "tell" || word == "told")
        {
            (telling, guard) = (Some((word.as_str(), list)), &parts[1]);
        }
        let value = self.eval(guard, env)?;
        if value == Value::Bottom {
            return Ok(value);
        }
        let chosen =
            arms.iter().find_map(|[pattern, body]| Some((pattern, body, env.matching(pattern, &value)?)));
        let Some((pattern, body, inside)) = chosen else { return meaningless(("no arm for", value)) };
        match telling {
            Some(("tell", to)) => self.send(&self.set(to, env)?, outline(pattern))?,
            Some((_, from)) => _ = self.receive(self.one(from, env)?)?,
            None => {}
        }
        self.eval(body, &inside)
    }

    fn turns(
        &mut self,
        member: &str,
        set: &Set,
        carried: Option<&'p [Expr; 2]>,
        body: &'p Expr,
        env: &Env<'p>,
    ) -> Outcome<Value<'p>> {
        let (ring, mut parts) = (self.set(set, env)?, Vec::new());
        let mut last = carried.map_or(Ok(Value::Bottom), |[_, start]| self.eval(start, env))?;
        for &party in &ring {
            let mut inside = carried.map_or(Ok(env.clone()), |[pattern, _]| bind(env, pattern, &last))?;
            inside.parties.push((member.to_owned(), vec![party], ring.clone()));
            last = self.eval(body, &inside)?;
            parts.push((party, last.clone()));
        }
        Ok(if carried.is_some() { last } else { Value::family(parts) })
    }

    fn one(&self, set: &Set, env: &Env) -> Outcome<usize> {
        if let [only] = self.set(set, env)?[..] { Ok(only) } else { meaningless(set) }
    }

    fn set(&self, set: &Set, env: &Env) -> Outcome<Vec<usize>> {
        let mut parties = match set {
            Set::Name(name) => match env.parties.iter().rfind(|(bound, ..)| bound == name) {
                Some((_, parties, _)) => parties.clone(),
                None => self.world.named(name, self.me).map_or_else(|| meaningless(name), Ok)?,
            },
            Set::Picked(word, inner) if word == "first" => {
                self.set(inner, env)?.into_iter().take(1).collect()
            }
            Set::Picked(word, inner) => {
                let (place, ring) = self.place(inner, env)?;
                vec![ring[(place + if word == "next" { 1 } else { ring.len() - 1 }) % ring.len()]]
            }
            Set::Without(sides) => {
                let (all, others) = (self.set(&sides[0], env)?, self.set(&sides[1], env)?);
                all.into_iter().filter(|party| !others.contains(party)).collect()
            }
            Set::Union(parts) => {
                parts.iter().map(|part| self.set(part, env)).collect::<Outcome<Vec<_>>>()?.concat()
            }
        };
        parties.sort_unstable();
        parties.dedup();
        Ok(parties)
    }

    /// A party's place in its ring, and that ring: the set of its `for`, or for `self` its group.
    fn place(&self, set: &Set, env: &Env) -> Outcome<(usize, Vec<usize>)> {
        let ring = match set {
            Set::Name(name) => match env.parties.iter().rfind(|(bound, ..)| bound == name) {
                Some((.., ring)) => ring.clone(),
                None if name.starts_with("self") => self.world.group_of(self.me),
                None => Vec::new(),
            },
            Set::Picked(_, inner) => self.place(inner, env)?.1,
            Set::Without(_) | Set::Union(_) => Vec::new(),
        };
        let party = self.one(set, env)?;
        ring.iter().position(|&member| member == party).map_or(meaningless(set), |place| Ok((place, ring)))
    }
}

fn bind<'p>(env: &Env<'p>, pattern: &Expr, value: &Value<'p>) -> Outcome<Env<'p>> {
    env.matching(pattern, value).map_or_else(|| meaningless((pattern, value)), Ok)
}

fn is_true(value: &Value) -> Outcome<bool> {
    [true, false]
        .into_iter()
        .find(|&truth| *value == Value::truth(truth))
        .map_or_else(|| meaningless(value), Ok)
}

fn operate<'p>(operator: &str, left: Value<'p>, right: Value<'p>) -> Outcome<Value<'p>> {
    let order = match (&left, &right) {
        (Value::Bottom, _) | (_, Value::Bottom) => return meaningless((left, operator, right)),
        (Value::Int(this), Value::Int(that)) => Some(this.cmp(that)),
        (Value::Text(this), Value::Text(that)) => Some(this.cmp(that)),
        _ => None,
    };
    Ok(match (operator, &left, &right, order) {
        ("==" | "!=", ..) => Value::truth((left == right) == (operator == "==")),
        ("<", .., Some(order)) => Value::truth(order.is_lt()),
        ("<=", .., Some(order)) => Value::truth(order.is_le()),
        (">", .., Some(order)) => Value::truth(order.is_gt()),
        (">=", .., Some(order)) => Value::truth(order.is_ge()),
        ("&&", ..) => Value::truth(is_true(&left)? & is_true(&right)?),
        ("||", ..) => Value::truth(is_true(&left)? | is_true(&right)?),
        ("++", Value::Text(this), Value::Text(that), _) => Value::Text(format!("{this}{that}")),
        ("++", ..) => Value::list([left.elements(), right.elements()].concat()),
        (_, &Value::Int(this), &Value::Int(that), _) => {
            let result = match operator {
                "+" => this.checked_add(that),
                "-" => this.checked_sub(that),
                "*" => this.checked_mul(that),
                "/" => this.checked_div(that),
                _ => (that != 0).then(|| this.wrapping_rem(that)),
            };
            Value::Int(result.ok_or(Stop::Failed)?)
        }
        _ => return meaningless((left, operator, right)),
    })
}
