//! Small protocols on numbers, among three parties: as source, and as the list of all their worlds.

use std::fmt::Write as _;

use fastrand::Rng;

pub const PARTIES: [&str; 3] = ["p", "q", "r"];
/// A draw is from at most three numbers, and there are at most this many.
const DRAWS: u32 = 4;

pub struct Protocol {
    /// The owners of each, and how many values it has. They are the first variables.
    pub secrets: Vec<(Vec<usize>, i64)>,
    /// Each binds the next variable.
    statements: Vec<Statement>,
    /// The variable that each party returns.
    results: [Option<usize>; 3],
}

enum Statement {
    /// From this many numbers, or from `1 + variable % this`.
    Draw(usize, i64, Option<usize>),
    Send(usize, Vec<usize>, usize),
    /// `(x + y) % m`, or `x * y % m`, at one party.
    Combine(usize, [usize; 2], bool, i64),
    /// Fails on 0.
    Divide(usize, usize),
    /// Takes many steps to give back the variable.
    Dawdle(usize, usize),
    /// If a variable of the first party is even, the statement, between it and the second; else 0, at the third.
    When([usize; 3], usize, Box<Statement>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Event {
    Drew(i64),
    Sent,
    Received(usize, i64),
}

#[derive(Clone, Default)]
pub struct World {
    pub setting: Vec<i64>,
    pub events: [Vec<Event>; 3],
    pub results: [i64; 3],
    /// Its chance, times 6 to the power of `DRAWS`.
    pub weight: u128,
    variables: Vec<i64>,
}

struct Generator {
    random: Rng,
    /// By variable.
    owners: Vec<Vec<usize>>,
    draws: u32,
}

impl Protocol {
    pub fn generate(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let secret = |random: &mut Rng| {
            let owner = random.usize(..3);
            let owners = if random.u8(..6) == 0 { vec![owner, (owner + 1) % 3] } else { vec![owner] };
            (owners, [1, 2, 2, 2, 3, 3][random.usize(..6)])
        };
        let secrets: Vec<_> = (0..random.usize(1..=3)).map(|_| secret(&mut random)).collect();
        let owners = secrets.iter().map(|(owners, _)| owners.clone()).collect();
        let mut generator = Generator { random, owners, draws: 0 };
        let statements = (0..generator.random.usize(3..14)).map(|_| generator.statement()).collect();
        let results = [0, 1, 2].map(|party| generator.variable(party).filter(|_| generator.random.bool()));
        Self { secrets, statements, results }
    }

    pub fn source(&self) -> String {
        let mut source = "parties p, q, r;\n".to_owned();
        source += "def dawdle(n : Int, x : Int) : Int = if n == 0 then x else dawdle(n - 1, x);\n";
        for (index, (owners, count)) in self.secrets.iter().enumerate() {
            writeln!(source, "input s{index} : Int@[{}] = 0 in 0..{};", names(owners), count - 1).unwrap();
        }
        for (statement, index) in self.statements.iter().zip(self.secrets.len()..) {
            writeln!(source, "let s{index} = {};", statement.source()).unwrap();
        }
        let results = PARTIES.iter().zip(self.results).map(|(party, result)| match result {
            Some(variable) => format!("s{variable}@{party}"),
            None => format!("0@{party}"),
        });
        source + &format!("({})", results.collect::<Vec<_>>().join(", "))
    }

    /// `None` if one of them has a runtime error.
    pub fn worlds(&self) -> Option<Vec<World>> {
        let mut settings = vec![Vec::new()];
        for &(_, count) in &self.secrets {
            let longer =
                |start: &Vec<i64>| Vec::from_iter((0..count).map(|value| [&start[..], &[value]].concat()));
            settings = settings.iter().flat_map(longer).collect();
        }
        let start = |setting: Vec<i64>| World {
            variables: setting.clone(),
            setting,
            weight: 6u128.pow(DRAWS),
            ..World::default()
        };
        let mut worlds: Vec<_> = settings.into_iter().map(start).collect();
        for statement in &self.statements {
            worlds =
                worlds.into_iter().map(|world| statement.run(world)).collect::<Option<Vec<_>>>()?.concat();
        }
        for world in &mut worlds {
            world.results = self.results.map(|result| result.map_or(0, |variable| world.variables[variable]));
        }
        Some(worlds)
    }
}

impl Generator {
    fn statement(&mut self) -> Statement {
        loop {
            let party = self.random.usize(..3);
            if let Some((statement, owners)) = self.statement_of(party) {
                self.owners.push(owners);
                return statement;
            }
        }
    }

    fn statement_of(&mut self, party: usize) -> Option<(Statement, Vec<usize>)> {
        let other = (party + self.random.usize(1..3)) % 3;
        Some(match self.random.u8(..40) {
            0..9 => (self.draw(party)?, vec![party]),
            9..21 => {
                let others = [vec![other], vec![other], vec![party, other], vec![other, 3 - party - other]];
                let to = self.random.choice(others)?;
                (Statement::Send(party, to.clone(), self.variable(party)?), to)
            }
            21..32 => {
                let operands = [self.variable(party)?, self.variable(party)?];
                (
                    Statement::Combine(party, operands, self.random.u8(..4) == 0, self.random.i64(2..4)),
                    vec![party],
                )
            }
            32 => (Statement::Divide(party, self.variable(party)?), vec![party]),
            33..35 => (Statement::Dawdle(party, self.variable(party)?), vec![party]),
            _ => {
                let guard = self.variable(party)?;
                let (inner, keeper) = match self.random.u8(..3) {
                    0 => (self.draw(other)?, other),
                    1 => (Statement::Send(party, vec![other], self.variable(party)?), other),
                    _ => (Statement::Send(other, vec![party], self.variable(other)?), party),
                };
                (Statement::When([party, other, keeper], guard, Box::new(inner)), vec![keeper])
            }
        })
    }

    fn draw(&mut self, party: usize) -> Option<Statement> {
        self.draws += 1;
        let variable = self.variable(party).filter(|_| self.random.u8(..4) == 0);
        (self.draws <= DRAWS).then(|| Statement::Draw(party, self.random.i64(2..4), variable))
    }

    /// One that a party owns, and more often a recent one.
    fn variable(&mut self, party: usize) -> Option<usize> {
        let owned: Vec<_> =
            (0..self.owners.len()).filter(|&variable| self.owners[variable].contains(&party)).collect();
        self.random.choice(&owned).max(self.random.choice(&owned)).copied()
    }
}

impl Statement {
    fn source(&self) -> String {
        match self {
            Self::Draw(party, bound, None) => format!("random[{}]({bound})", PARTIES[*party]),
            Self::Draw(party, bound, Some(x)) => {
                format!("random[{0}](1 + s{x}@{0} % {bound})", PARTIES[*party])
            }
            Self::Send(from, to, x) => format!("com[{}][{}] s{x}", PARTIES[*from], names(to)),
            Self::Combine(party, [x, y], is_product, modulus) => {
                format!(
                    "(s{x}@{0} {1} s{y}@{0}) % {modulus}",
                    PARTIES[*party],
                    if *is_product { "*" } else { "+" }
                )
            }
            Self::Divide(party, x) => format!("2 / s{x}@{}", PARTIES[*party]),
            Self::Dawdle(party, x) => format!("dawdle(15, s{x}@{})", PARTIES[*party]),
            Self::When([teller, told, keeper], guard, inner) => format!(
                "if com[{}][{}] (s{guard} % 2 == 0) then {} else 0@{}",
                PARTIES[*teller],
                names(&[*teller, *told]),
                inner.source(),
                PARTIES[*keeper]
            ),
        }
    }

    fn run(&self, mut world: World) -> Option<Vec<World>> {
        let variables = world.variables.clone();
        let value = match *self {
            Self::Draw(party, bound, x) => {
                let bound = x.map_or(bound, |x| 1 + variables[x] % bound);
                let fall = |value| {
                    let mut world = World { weight: world.weight / bound as u128, ..world.clone() };
                    world.events[party].push(Event::Drew(value));
                    world.variables.push(value);
                    world
                };
                return Some((0..bound).map(fall).collect());
            }
            Self::Send(from, ref to, x) => {
                world.events[from].push(Event::Sent);
                let others = to.iter().filter(|&&party| party != from);
                others.for_each(|&party| world.events[party].push(Event::Received(from, variables[x])));
                variables[x]
            }
            Self::Combine(_, [x, y], true, modulus) => variables[x] * variables[y] % modulus,
            Self::Combine(_, [x, y], false, modulus) => (variables[x] + variables[y]) % modulus,
            Self::Divide(_, x) => 2i64.checked_div(variables[x])?,
            Self::Dawdle(_, x) => variables[x],
            Self::When([teller, told, _], guard, ref inner) => {
                let is_even = variables[guard] % 2 == 0;
                world.events[teller].push(Event::Sent);
                world.events[told].push(Event::Received(teller, if is_even { TRUE } else { FALSE }));
                if is_even {
                    return inner.run(world);
                }
                0
            }
        };
        world.variables.push(value);
        Some(vec![world])
    }
}

/// No variable is negative, so these can stand for the Bools.
const TRUE: i64 = -1;
const FALSE: i64 = -2;

impl World {
    pub fn draws(&self, party: usize) -> Vec<u64> {
        let drawn = |event: &Event| if let Event::Drew(value) = *event { Some(value as u64) } else { None };
        self.events[party].iter().filter_map(drawn).collect()
    }

    pub fn received(&self, party: usize) -> Vec<(&'static str, String)> {
        let received = |event: &Event| match *event {
            Event::Received(from, TRUE) => Some((PARTIES[from], "True".to_owned())),
            Event::Received(from, FALSE) => Some((PARTIES[from], "False".to_owned())),
            Event::Received(from, value) => Some((PARTIES[from], value.to_string())),
            Event::Drew(_) | Event::Sent => None,
        };
        self.events[party].iter().filter_map(received).collect()
    }

    /// A party's events, up to the last of so many messages that it sends or receives.
    pub fn until(&self, party: usize, messages: usize) -> Vec<Event> {
        let events = self.events[party].split_inclusive(|event| !matches!(event, Event::Drew(_)));
        events.take(messages).flatten().copied().collect()
    }
}

fn names(parties: &[usize]) -> String {
    parties.iter().map(|&party| PARTIES[party]).collect::<Vec<_>>().join(", ")
}
