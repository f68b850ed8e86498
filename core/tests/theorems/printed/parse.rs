//! Reads a readable projection as the manual describes it, with no help from the crate.

use std::rc::Rc;

use crate::runner::Verdict;

/// Patterns are expressions too.
#[derive(Debug)]
pub enum Expr {
    Bottom,
    Int(i64),
    Text(String),
    Name(String),
    /// `()` has no parts.
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Record(Option<Box<Expr>>, Vec<(String, Expr)>),
    Field(Box<Expr>, String),
    /// `M[a][b]`
    Bracketed(Box<Expr>, Vec<Set>),
    Lookup(usize),
    Function(Rc<[Expr; 2]>),
    Apply(Box<[Expr; 2]>),
    /// Each pattern with what it binds.
    Block(Vec<[Expr; 2]>, Box<Expr>),
    Case(Box<Expr>, Vec<[Expr; 2]>),
    For {
        member: String,
        set: Set,
        carried: Option<Box<[Expr; 2]>>,
        body: Box<Expr>,
    },
    Among(Set, Set),
    Unary(String, Box<Expr>),
    Binary(String, Box<[Expr; 2]>),
}

#[derive(Debug)]
pub enum Set {
    Name(String),
    /// `first`, `next` or `previous`
    Picked(String, Box<Set>),
    Without(Box<[Set; 2]>),
    Union(Vec<Set>),
}

pub struct Definition {
    pub name: String,
    pub brackets: Vec<Set>,
    /// A function, unless it is a constant.
    pub body: Expr,
}

struct Token {
    text: String,
    column: usize,
    is_tight: bool,
}

struct Parser {
    tokens: Vec<Token>,
    at: usize,
}

const LEVELS: [&[&str]; 5] =
    [&["||"], &["&&"], &["==", "!=", "<", "<=", ">", ">="], &["+", "-", "++"], &["*", "/", "%"]];

pub fn program(text: &str) -> Verdict<(Vec<Definition>, Expr)> {
    let (mut parser, mut definitions) = (Parser { tokens: tokens(text), at: 0 }, Vec::new());
    while parser.eat("def") {
        let (name, brackets) = (parser.next(), parser.brackets()?);
        let parameters = if parser.peek(0) == "(" { Some(parser.atom()?) } else { None };
        parser.expect("=")?;
        let body = parser.block()?;
        parser.expect(";")?;
        let body = match parameters {
            Some(parameters) => Expr::Function(Rc::new([parameters, body])),
            None => body,
        };
        definitions.push(Definition { name, brackets, body });
    }
    let main = parser.block()?;
    parser.expect("")?;
    Ok((definitions, main))
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || "_'".contains(character)
}

fn tokens(text: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    for line in text.lines() {
        let (line, mut at): (Vec<_>, _) = (line.chars().collect(), 0);
        while at < line.len() {
            let (rest, mut is_escaped) = (&line[at..], false);
            let mut is_closing = |&character: &char| {
                let was_escaped = is_escaped;
                is_escaped = character == '\\' && !was_escaped;
                character == '"' && !was_escaped
            };
            let length = match rest {
                ['"', rest @ ..] => rest.iter().position(&mut is_closing).map_or(1, |end| end + 2),
                ['=', '=' | '>', ..]
                | ['!' | '<' | '>', '=', ..]
                | ['+', '+', ..]
                | ['&', '&', ..]
                | ['|', '|', ..] => 2,
                _ => rest.iter().take_while(|&&character| is_word(character)).count().max(1),
            };
            let is_tight = at > 0 && line[at - 1] != ' ';
            tokens.extend((rest[0] != ' ').then(|| Token {
                text: rest[..length].iter().collect(),
                column: at,
                is_tight,
            }));
            at += length;
        }
    }
    tokens
}

impl Parser {
    fn peek(&self, ahead: usize) -> &str {
        self.tokens.get(self.at + ahead).map_or("", |token| &token.text)
    }

    fn column(&self, ahead: usize) -> Option<usize> {
        self.tokens.get(self.at + ahead).map(|token| token.column)
    }

    fn touches(&self, text: &str) -> bool {
        self.peek(0) == text && self.tokens[self.at].is_tight
    }

    fn next(&mut self) -> String {
        let text = self.peek(0).to_owned();
        self.at += 1;
        text
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.peek(0) == text;
        self.at += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, text: &str) -> Verdict {
        ensure!(self.eat(text), "`{text}` is expected before `{} {}`", self.peek(0), self.peek(1));
        Ok(())
    }

    fn listed<T>(&mut self, closing: &str, item: impl Fn(&mut Self) -> Verdict<T>) -> Verdict<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(closing) {
            if !items.is_empty() {
                self.expect(",")?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// The lines of a block start in one column.
    fn block(&mut self) -> Verdict<Expr> {
        let (column, mut lines) = (self.column(0), Vec::new());
        loop {
            if self.eat("let") {
                let pattern = self.application()?;
                self.expect("=")?;
                lines.push([pattern, self.block()?]);
                self.expect(";")?;
                ensure!(self.column(0) == column, "`{}` is out of line with its block", self.peek(0));
                continue;
            }
            let expr = self.expr()?;
            if self.column(1) != column || !self.eat(";") {
                return Ok(Expr::Block(lines, Box::new(expr)));
            }
            lines.push([Expr::Name("_".to_owned()), expr]);
        }
    }

    fn expr(&mut self) -> Verdict<Expr> {
        if self.eat("fn") {
            let pattern = self.application()?;
            self.expect(".")?;
            Ok(Expr::Function(Rc::new([pattern, self.block()?])))
        } else if self.eat("if") {
            let guard = if self.peek(0) == "[" { self.among()? } else { self.operation(0)? };
            let mut arm = |word, truth: &str| -> Verdict<_> {
                self.expect(word)?;
                Ok([Expr::Name(truth.to_owned()), self.block()?])
            };
            Ok(Expr::Case(Box::new(guard), vec![arm("then", "True")?, arm("else", "False")?]))
        } else if self.eat("case") {
            self.case()
        } else if (self.peek(0), self.peek(2), self.peek(3)) == ("for", "in", "[") {
            self.turns()
        } else {
            self.operation(0)
        }
    }

    fn among(&mut self) -> Verdict<Expr> {
        let member = self.list()?;
        ensure!(self.eat("==") || self.eat("in"), "`{}` does not compare parties", self.peek(0));
        Ok(Expr::Among(member, self.list()?))
    }

    fn case(&mut self) -> Verdict<Expr> {
        let (guard, mut arms) = (self.operation(0)?, Vec::new());
        self.expect("of")?;
        while self.eat("|") {
            arms.push(self.arm()?);
        }
        if arms.is_empty() {
            arms.push(self.arm()?);
            self.expect(";")?;
            arms.push(self.arm()?);
        }
        Ok(Expr::Case(Box::new(guard), arms))
    }

    fn arm(&mut self) -> Verdict<[Expr; 2]> {
        let pattern = self.operation(0)?;
        self.expect("=>")?;
        Ok([pattern, self.block()?])
    }

    fn turns(&mut self) -> Verdict<Expr> {
        let [_, member, _] = [(); 3].map(|()| self.next());
        let (set, mut carried) = (self.list()?, None);
        if self.eat("with") {
            let pattern = self.application()?;
            self.expect("=")?;
            carried = Some(Box::new([pattern, self.operation(0)?]));
        }
        self.expect(".")?;
        Ok(Expr::For { member, set, carried, body: Box::new(self.block()?) })
    }

    fn operation(&mut self, level: usize) -> Verdict<Expr> {
        let Some(operators) = LEVELS.get(level) else {
            if let ("-", Ok(number)) = (self.peek(0), format!("-{}", self.peek(1)).parse()) {
                self.at += 2;
                return Ok(Expr::Int(number));
            }
            return match self.peek(0) {
                "-" | "!" => Ok(Expr::Unary(self.next(), Box::new(self.operation(level)?))),
                _ => self.application(),
            };
        };
        let mut left = self.operation(level + 1)?;
        while operators.contains(&self.peek(0)) {
            left = Expr::Binary(self.next(), Box::new([left, self.operation(level + 1)?]));
        }
        Ok(left)
    }

    fn application(&mut self) -> Verdict<Expr> {
        let mut applied = self.atom()?;
        while self.peek(0).starts_with(|first| is_word(first) || "({\"⊥".contains(first))
            && !["then", "else", "of", "with"].contains(&self.peek(0))
        {
            applied = Expr::Apply(Box::new([applied, self.atom()?]));
        }
        Ok(applied)
    }

    fn atom(&mut self) -> Verdict<Expr> {
        let text = self.next();
        let mut atom = match text.as_str() {
            "⊥" => Expr::Bottom,
            "(" => self.group()?,
            "{" => self.record()?,
            "list" if self.touches("(") && self.eat("(") => Expr::List(self.listed(")", Self::block)?),
            "lookup" => Expr::Lookup([(); 3].map(|()| self.next())[1].parse().map_err(|_| "no position")?),
            _ if text.starts_with('"') => Expr::Text(serde_json::from_str(&text).map_err(|_| text.clone())?),
            _ if text.starts_with(is_word) => text.parse().map_or(Expr::Name(text), Expr::Int),
            _ => return Err(format!("`{text}` starts no expression, before `{}`", self.peek(0))),
        };
        loop {
            atom = if self.touches("(") && self.eat("(") {
                Expr::Apply(Box::new([atom, self.group()?]))
            } else if self.touches("[") {
                Expr::Bracketed(Box::new(atom), self.brackets()?)
            } else if self.touches(".") && self.eat(".") {
                Expr::Field(Box::new(atom), self.next())
            } else {
                return Ok(atom);
            };
        }
    }

    fn group(&mut self) -> Verdict<Expr> {
        Ok(match <[Expr; 1]>::try_from(self.listed(")", Self::block)?) {
            // Parentheses end a name's brackets.
            Ok([only]) => Expr::Block(Vec::new(), Box::new(only)),
            Err(parts) => Expr::Tuple(parts),
        })
    }

    fn record(&mut self) -> Verdict<Expr> {
        let mut base = None;
        if !["=", ",", "}"].contains(&self.peek(1)) {
            base = Some(Box::new(self.operation(0)?));
            self.expect("with")?;
        }
        let field = |parser: &mut Self| {
            let name = parser.next();
            Ok((name.clone(), if parser.eat("=") { parser.block()? } else { Expr::Name(name) }))
        };
        Ok(Expr::Record(base, self.listed("}", field)?))
    }

    fn brackets(&mut self) -> Verdict<Vec<Set>> {
        std::iter::from_fn(|| self.touches("[").then(|| self.list())).collect()
    }

    fn list(&mut self) -> Verdict<Set> {
        self.expect("[")?;
        self.union("]")
    }

    fn union(&mut self, closing: &str) -> Verdict<Set> {
        let set = |parser: &mut Self| {
            let mut set = parser.picked()?;
            while parser.eat("-") {
                set = Set::Without(Box::new([set, parser.picked()?]));
            }
            Ok(set)
        };
        Ok(<[Set; 1]>::try_from(self.listed(closing, set)?).map_or_else(Set::Union, |[only]| only))
    }

    fn picked(&mut self) -> Verdict<Set> {
        let word = self.next();
        match word.as_str() {
            "(" => self.union(")"),
            "first" | "next" | "previous"
                if self.peek(0).starts_with(|first| is_word(first) || first == '(') =>
            {
                Ok(Set::Picked(word, Box::new(self.picked()?)))
            }
            _ => Ok(Set::Name(word)),
        }
    }
}
