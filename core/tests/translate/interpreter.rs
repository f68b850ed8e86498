//! A small select-and-merge language, its text, and its central semantics. It shares nothing with the crate.

use std::collections::HashMap;
use std::fmt::{self, Display};

pub const PARTIES: [&str; 4] = ["p", "q", "r", "s"];

/// A variable of one party, plus a number.
#[derive(Clone)]
pub struct Sum(pub String, pub i64);

pub enum Term {
    Result(Sum),
    Let(String, Box<Term>, Box<Term>),
    Send(usize, usize, Sum),
    /// The receiver's place in its own program says which labels it is offered there.
    Select {
        from: usize,
        to: usize,
        label: usize,
        offer: u64,
        rest: Box<Term>,
    },
    /// On whether the sum is even.
    If(Sum, Box<[Term; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    Number(i64),
    Label { offer: u64 },
}

pub type Message = (usize, usize, Content);

impl Term {
    pub fn run(&self, values: &mut HashMap<String, i64>, messages: &mut Vec<Message>) -> i64 {
        let value = |Sum(name, more): &Sum| values[name] + more;
        match self {
            Self::Result(sum) => value(sum),
            Self::Let(name, bound, rest) => {
                let bound = bound.run(&mut values.clone(), messages);
                values.insert(name.clone(), bound);
                rest.run(values, messages)
            }
            Self::Send(from, to, sum) => {
                messages.push((*from, *to, Content::Number(value(sum))));
                value(sum)
            }
            &Self::Select { from, to, offer, ref rest, .. } => {
                messages.push((from, to, Content::Label { offer }));
                rest.run(values, messages)
            }
            Self::If(guard, arms) => arms[usize::from(value(guard) % 2 != 0)].run(values, messages),
        }
    }

    /// Adds the labels of each offer, as bits.
    pub fn offers(&self, labels: &mut HashMap<u64, u32>) {
        match self {
            Self::Result(_) | Self::Send(..) => {}
            Self::Let(_, bound, rest) => [bound, rest].iter().for_each(|part| part.offers(labels)),
            Self::Select { label, offer, rest, .. } => {
                *labels.entry(*offer).or_default() |= 1 << label;
                rest.offers(labels);
            }
            Self::If(_, arms) => arms.iter().for_each(|arm| arm.offers(labels)),
        }
    }
}

impl Display for Sum {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "({} + {})", self.0, self.1)
    }
}

impl Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Result(sum) => write!(out, "{sum}"),
            Self::Let(name, bound, rest) => write!(out, "let {name} = {bound};\n{rest}"),
            Self::Send(from, to, sum) => write!(out, "com[{}][{}] {sum}", PARTIES[*from], PARTIES[*to]),
            Self::Select { from, to, label, rest, .. } => {
                write!(out, "select[{}][{}] L{label};\n{rest}", PARTIES[*from], PARTIES[*to])
            }
            Self::If(guard, arms) => {
                write!(out, "if {guard} % 2 == 0\nthen ({})\nelse ({})", arms[0], arms[1])
            }
        }
    }
}
