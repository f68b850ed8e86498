//! The prelude as the language's reference describes it, in the oracle's notation.

use super::local::Local;
use crate::oracle::parse;

/// A name, the parameters, the result and the body. `@` and `[]` stand for those who run it.
const PRELUDE: [[&str; 4]; 13] = [
    ["min", "x : Int@; y : Int@", "Int@", "case[] x <= y of | True => x | False => y"],
    ["max", "x : Int@; y : Int@", "Int@", "case[] x >= y of | True => x | False => y"],
    ["abs", "x : Int@", "Int@", "case[] x >= 0@ of | True => x | False => 0@ - x"],
    [
        "mod",
        "x : Int@; m : Int@",
        "Int@",
        "case[] x % m < 0@ of | False => x % m | True => (case[] m > 0@ of | True => x % m + m | False => x % m - m)",
    ],
    ["show", "x : a@", "String@", "show* x"],
    [
        "fold",
        "f : ((b@, a@) -> b@)@; start : b@; xs : (List a)@",
        "b@",
        "case[] xs of Nil => start; Cons x rest => let y : b@ = f (start, x); fold[] (f, y, rest)",
    ],
    [
        "map",
        "f : (a@ -> b@)@; xs : (List a)@",
        "(List b)@",
        "case[] xs of Nil => Nil@; Cons x rest => let y : b@ = f x; list(y) ++ map[] (f, rest)",
    ],
    [
        "filter",
        "f : (a@ -> Bool@)@; xs : (List a)@",
        "(List a)@",
        "case[] xs of Nil => xs; Cons x rest => (case[] f x of | True => list(x) | False => Nil@) ++ filter[] (f, rest)",
    ],
    ["length", "xs : (List a)@", "Int@", "case[] xs of Nil => 0@; Cons _ rest => length[] rest + 1@"],
    ["sum", "xs : (List Int)@", "Int@", "case[] xs of Nil => 0@; Cons x rest => x + sum[] rest"],
    [
        "reverse",
        "xs : (List a)@",
        "(List a)@",
        "case[] xs of Nil => xs; Cons x rest => reverse[] rest ++ list(x)",
    ],
    [
        "nth",
        "xs : (List a)@; i : Int@",
        "(Option a)@",
        "let is_after : Bool@ = i > 0@; case[] (xs, i, is_after) of \
         | (Cons x _, 0, _) => Some x \
         | (Cons _ rest, _, True) => let j : Int@ = i - 1@; nth[] (rest, j) \
         | _ => None@",
    ],
    [
        "range",
        "low : Int@; high : Int@",
        "(List Int)@",
        "case[] low >= high of | True => Nil@ | False => let last : Int@ = high - 1@; range[] (low, last) ++ list(last)",
    ],
];

pub fn prelude() -> Vec<Local> {
    let local = |entry: &[&str; 4]| {
        let [name, parameters, result, body] =
            entry.map(|text| text.replace('@', "@[]").replace("[]", "[c]"));
        let parameter = |text: &str| {
            let (name, ty) = text.split_once(" : ").unwrap();
            (name.to_owned(), parse::located_type(ty))
        };
        Local::new(
            &name,
            parameters.split("; ").map(parameter).collect(),
            parse::located_type(&result),
            &body,
        )
    };
    PRELUDE.iter().map(local).collect()
}
