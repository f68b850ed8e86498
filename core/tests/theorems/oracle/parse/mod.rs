//! Reads the paper's terms in either language, with `let` and `list(..)` as the only abbreviations.

mod types;

use super::declared::{self, Alternative};
use super::patterns::{Clause, Pattern};
use super::terms::{Arm, Constructor, Definitions, Instance, Literal, Name, Projector, Term};
use super::tokens::{Tokens, is_in_word, unescaped};
use super::types::{Data, NAMES, Parties, Party, Type};

/// Loosest first.
const OPERATORS: [&[&str]; 5] =
    [&["||"], &["&&"], &["==", "!=", "<", "<=", ">", ">="], &["+", "-", "++"], &["*", "/", "%"]];

/// What each bracket parameter stands for.
pub type Arguments = [(Party, Parties)];

/// A choreography among `theta`, or a local program if that is empty.
pub fn term(text: &str, theta: Parties) -> Term {
    instantiated(text, theta, &[])
}

pub fn instantiated(text: &str, theta: Parties, arguments: &Arguments) -> Term {
    whole(text, theta, arguments, Parser::expression)
}

pub fn located_type(text: &str) -> Type {
    whole(text, Parties::NONE, &[], Parser::located_type)
}

pub fn data(text: &str) -> Data {
    whole(text, Parties::NONE, &[], Parser::sum)
}

pub fn pattern(text: &str) -> Pattern {
    whole(text, Parties::NONE, &[], Parser::pattern)
}

/// Any number of `def f = (fn ..);`, then a term.
pub fn program(text: &str, theta: Parties) -> (Definitions, Term) {
    whole(text, theta, &[], |parser| {
        let mut definitions = Definitions::new();
        while parser.tokens.eat("def") {
            let Term::Definition(instance, _) = parser.atom()? else { return None };
            parser.tokens.expect("=")?;
            definitions.insert(instance, parser.expression()?);
            parser.tokens.expect(";")?;
        }
        Some((definitions, parser.expression()?))
    })
}

pub fn party(name: &str) -> Option<Party> {
    NAMES.iter().position(|&known| known == name)
}

/// A set of parties, with arguments in place of bracket parameters.
pub fn spliced(parties: Parties, arguments: &Arguments) -> Parties {
    let argument = |party| arguments.iter().find(|(parameter, _)| *parameter == party);
    parties.iter().map(|party| argument(party).map_or(Parties::only(party), |&(_, given)| given)).collect()
}

fn whole<'a, T>(
    text: &'a str,
    theta: Parties,
    arguments: &'a Arguments,
    read: impl Fn(&mut Parser<'a>) -> Option<T>,
) -> T {
    let mut parser = Parser { tokens: Tokens::of(text), theta, arguments };
    let found = read(&mut parser).filter(|_| parser.tokens.peek().is_empty());
    found.unwrap_or_else(|| panic!("not the paper's notation at token {}:\n{text}", parser.tokens.position))
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    /// The parties of a `let` written here.
    theta: Parties,
    arguments: &'a Arguments,
}

impl Parser<'_> {
    fn expression(&mut self) -> Option<Term> {
        if self.tokens.eat("let") {
            let (name, ty) = self.binder("=")?;
            let bound = self.expression()?;
            self.tokens.expect(";")?;
            let function = Term::Lambda(name, ty.map(Into::into), self.expression()?.into(), self.theta);
            Some(Term::apply(function, bound))
        } else if self.tokens.eat("case") {
            let (parties, guard) = (self.annotation()?, self.expression()?);
            self.tokens.expect("of")?;
            let mut clauses = Vec::new();
            while self.tokens.eat("|") {
                let pattern = self.pattern()?;
                self.tokens.expect("=>")?;
                clauses.push(Clause { pattern, body: self.among(parties)? });
            }
            if !clauses.is_empty() {
                return Some(Term::Match(parties, guard.into(), clauses.into()));
            }
            let heads = if self.tokens.peek() == "Nil" { ["Nil", "Cons"] } else { ["Inl", "Inr"] };
            let first = self.arm(heads[0], parties)?;
            self.tokens.expect(";")?;
            Some(Term::Case(parties, guard.into(), [first, self.arm(heads[1], parties)?].into()))
        } else {
            self.operation(0)
        }
    }

    fn binder(&mut self, closer: &str) -> Option<(Name, Option<Type>)> {
        let name = self.tokens.take();
        let name = self.variable(name);
        let ty = if self.tokens.eat(":") { Some(self.located_type()?) } else { None };
        self.tokens.expect(closer).map(|()| (name, ty))
    }

    /// `x`, or `xs[p]` for a part of a family.
    fn variable(&mut self, word: &str) -> Name {
        std::iter::from_fn(|| self.parties())
            .fold(word.to_owned(), |name, member| format!("{name}{member}"))
            .into()
    }

    fn pattern(&mut self) -> Option<Pattern> {
        let Some((constructor, arity)) = self.constructor() else { return self.pattern_atom() };
        Some(Pattern::Build(constructor, (0..arity).map(|_| self.pattern_atom()).collect::<Option<_>>()?))
    }

    fn pattern_atom(&mut self) -> Option<Pattern> {
        Some(match self.tokens.take() {
            "(" => match self.listed(Self::pattern, ")")? {
                parts if parts.is_empty() => Pattern::Literal(Literal::Unit),
                mut parts if parts.len() == 1 => parts.pop()?,
                parts => Pattern::Build(Constructor::Tuple, parts),
            },
            "{" => {
                let (record, parts) = self.record(Self::pattern, |field| Pattern::Name(field.into()))?;
                let parts = parts.into_iter().map(|part| part.unwrap_or_else(Pattern::any));
                Pattern::Build(Constructor::Declared(record, Parties::NONE), parts.collect())
            }
            "list" if self.tokens.eat("(") => {
                let cons = |tail, head| Pattern::Build(Constructor::Cons(Parties::NONE), vec![head, tail]);
                self.listed(Self::pattern, ")")?.into_iter().rfold(Pattern::Literal(Literal::Nil), cons)
            }
            "-" => Pattern::Literal(Literal::Int(format!("-{}", self.tokens.take()).parse().ok()?)),
            "True" => Pattern::truth(true),
            "False" => Pattern::truth(false),
            token => literal_of(token).map_or_else(|| Pattern::Name(token.into()), Pattern::Literal),
        })
    }

    /// After the `{`. The parts are in the order declared, and `punned` gives one that has no `=`.
    fn record<T>(
        &mut self,
        part: fn(&mut Self) -> Option<T>,
        punned: fn(&str) -> T,
    ) -> Option<(&'static Alternative, Vec<Option<T>>)> {
        let record = declared::record_with(self.tokens.peek())?;
        let mut parts: Vec<_> = record.fields.iter().map(|_| None).collect();
        loop {
            let field = self.tokens.take();
            let place = record.fields.iter().position(|known| *known == field)?;
            parts[place] = Some(if self.tokens.eat("=") { part(self)? } else { punned(field) });
            if !self.tokens.eat(",") {
                return self.tokens.expect("}").map(|()| (record, parts));
            }
        }
    }

    /// One that has parts, and how many.
    fn constructor(&mut self) -> Option<(Constructor, usize)> {
        let found = match self.tokens.peek() {
            "Inl" => (Constructor::Inl, 1),
            "Inr" => (Constructor::Inr, 1),
            "Pair" => (Constructor::Pair, 2),
            "Cons" => (Constructor::Cons(Parties::NONE), 2),
            word => {
                let alternative =
                    declared::constructor(word).filter(|alternative| alternative.arity() > 0)?;
                (Constructor::Declared(alternative, Parties::NONE), alternative.arity())
            }
        };
        self.tokens.take();
        Some(found)
    }

    fn arm(&mut self, head: &str, parties: Parties) -> Option<Arm> {
        self.tokens.expect(head)?;
        let mut variables = Vec::new();
        while self.tokens.peek().starts_with(is_in_word) {
            variables.push(self.tokens.take().into());
        }
        self.tokens.expect("=>")?;
        Some(Arm { variables, body: self.among(parties)? })
    }

    fn among(&mut self, parties: Parties) -> Option<Term> {
        let outer = std::mem::replace(&mut self.theta, parties);
        let body = self.expression();
        self.theta = outer;
        body
    }

    fn operation(&mut self, level: usize) -> Option<Term> {
        let Some(operators) = OPERATORS.get(level) else { return self.prefixed() };
        let mut left = self.operation(level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| self.tokens.eat(operator)) {
            left = Term::Operation(operator, vec![left, self.operation(level + 1)?], Parties::NONE);
        }
        Some(left)
    }

    fn prefixed(&mut self) -> Option<Term> {
        let Some(operator) = ["-", "!"].into_iter().find(|operator| self.tokens.eat(operator)) else {
            return self.application();
        };
        // A sign on digits is part of the number.
        if let Ok(number) = format!("{operator}{}", self.tokens.peek()).parse() {
            self.tokens.take();
            return self.located(Term::Literal(Literal::Int(number), Parties::NONE));
        }
        Some(Term::Operation(operator, vec![self.application()?], Parties::NONE))
    }

    fn application(&mut self) -> Option<Term> {
        if let Some((constructor, arity)) = self.constructor() {
            return Some(Term::Build(constructor, (0..arity).map(|_| self.atom()).collect::<Option<_>>()?));
        }
        let start = self.tokens.position;
        if self.tokens.eat("show") && self.tokens.eat("*") {
            return Some(Term::Operation("show", vec![self.atom()?], Parties::NONE));
        }
        self.tokens.position = start;
        let mut applied = self.atom()?;
        while self.tokens.peek() != "of"
            && self.tokens.peek().starts_with(|next| is_in_word(next) || "(\"⊥{‹".contains(next))
        {
            applied = Term::apply(applied, self.atom()?);
        }
        Some(applied)
    }

    fn atom(&mut self) -> Option<Term> {
        let literal = |literal| Term::Literal(literal, Parties::NONE);
        let atom = match self.tokens.take() {
            // In a choreography a unit has owners, and an empty family has none.
            "(" if self.tokens.eat(")") => match self.theta == Parties::NONE || self.tokens.peek() == "@" {
                true => literal(Literal::Unit),
                false => Term::Build(Constructor::Tuple, Vec::new()),
            },
            "{" => {
                let (record, parts) = self.record(Self::expression, |field| Term::Var(field.into()))?;
                Term::Build(
                    Constructor::Declared(record, Parties::NONE),
                    parts.into_iter().collect::<Option<_>>()?,
                )
            }
            "(" if self.tokens.eat("fn") => return self.lambda(),
            "(" => match self.listed(Self::expression, ")")? {
                mut parts if parts.len() == 1 => parts.pop()?,
                parts => Term::Build(Constructor::Tuple, parts),
            },
            "list" if self.tokens.eat("(") => {
                let nil = Term::Literal(Literal::Nil, self.theta);
                let cons = |tail, head| Term::Build(Constructor::Cons(Parties::NONE), vec![head, tail]);
                self.listed(Self::expression, ")")?.into_iter().rfold(nil, cons)
            }
            "⊥" => Term::Bottom,
            "fst" => Term::Projector(Projector::Fst, self.annotation()?),
            "snd" => Term::Projector(Projector::Snd, self.annotation()?),
            "lookup" if self.tokens.eat("[") => {
                let position = self.tokens.take().parse().ok()?;
                self.tokens.expect("]")?;
                Term::Projector(Projector::Lookup(position), self.annotation()?)
            }
            "com" => Term::Com(self.sender()?, self.parties()?),
            "send" => Term::Send { keeps: self.tokens.eat("*"), to: self.parties()? },
            "recv" => Term::Recv(self.sender()?),
            "tell" => {
                Term::Tell { sender: self.sender()?, recipients: self.parties()?, keepers: self.parties()? }
            }
            "random" => Term::Random(self.annotation()?),
            token if literal_of(token).is_some() => literal(literal_of(token)?),
            name if Instance::is_definition(name) => {
                let arguments = std::iter::from_fn(|| self.parties()).collect();
                Term::Definition(Instance(name.into(), arguments), Parties::NONE)
            }
            name if name.starts_with(is_in_word) => Term::Var(self.variable(name)),
            _ => return None,
        };
        self.located(atom)
    }

    fn located(&mut self, atom: Term) -> Option<Term> {
        match atom {
            Term::Literal(literal, Parties::NONE) if self.tokens.eat("@") => {
                Some(Term::Literal(literal, self.parties()?))
            }
            other => Some(other),
        }
    }

    /// The parties come after the body, but are the Θ of its `let`s, so they are read first.
    fn lambda(&mut self) -> Option<Term> {
        let (start, mut depth) = (self.tokens.position, 1);
        while depth > 0 {
            match self.tokens.take() {
                "(" => depth += 1,
                ")" => depth -= 1,
                "" => return None,
                _ => {}
            }
        }
        let parties = if self.tokens.eat("@") { self.parties()? } else { Parties::NONE };
        let end = std::mem::replace(&mut self.tokens.position, start);
        let ((name, ty), body) = (self.binder(".")?, self.among(parties)?);
        self.tokens.expect(")")?;
        self.tokens.position = end;
        Some(Term::Lambda(name, ty.map(Into::into), body.into(), parties))
    }

    fn annotation(&mut self) -> Option<Parties> {
        if self.theta == Parties::NONE { Some(Parties::NONE) } else { self.parties() }
    }

    fn sender(&mut self) -> Option<Party> {
        let parties = self.parties()?;
        parties.iter().next().filter(|&first| Parties::only(first) == parties)
    }

    fn parties(&mut self) -> Option<Parties> {
        self.tokens.expect("[")?;
        let named = self.listed(|parser| party(parser.tokens.take()).map(Parties::only), "]")?;
        Some(spliced(named.into_iter().collect(), self.arguments))
    }

    fn listed<T>(&mut self, item: fn(&mut Self) -> Option<T>, closer: &str) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.tokens.eat(closer) {
            if !items.is_empty() {
                self.tokens.expect(",")?;
            }
            items.push(item(self)?);
        }
        Some(items)
    }
}

/// Any literal but `()`, which is two tokens.
fn literal_of(token: &str) -> Option<Literal> {
    if let Some(choice) = token.strip_prefix('‹') {
        let (number, pattern) = choice.strip_suffix('›')?.split_once(": ")?;
        return Some(Literal::Choice(number.parse().ok()?, pattern.into()));
    }
    match token {
        "Nil" => Some(Literal::Nil),
        _ if token.starts_with('"') => Some(Literal::Text(unescaped(token).into())),
        _ => token.parse().ok().map(Literal::Int).or_else(|| declared::constructor(token).map(Literal::Tag)),
    }
}
