//! A slip in the syntax, seen through the whole checker: it causes no other error, and hides none.

use fastrand::Rng;
use helambda::editor::Document;

use crate::support::{errors, examples, results};

const SYNTAX: [&str; 5] = ["syntax", "case-arms", "keyword-case", "lookalike", "no-expression"];

#[test]
fn a_stray_character_anywhere_in_an_example_is_one_error() {
    for text in examples().into_iter().filter(|text| errors(text).is_empty()) {
        let (words, mut rng) = (Document::new(&text).colours(), Rng::with_seed(4));
        for _ in 0..20 {
            let at = words[rng.usize(..words.len())].0.start;
            let broken = format!("{}$ {}", &text[..at], &text[at..]);
            let found = errors(&broken);
            assert!(found.len() == 1 && SYNTAX.contains(&found[0].code), "{broken}\n{found:?}");
        }
    }
}

#[test]
fn errors_before_and_after_a_slip_are_still_found() {
    let source = "def f(x : Int@p) =\n  let a = x ++ \"s\";\n  let b = (x +;\n  com[q][r] x;\nlet c = [1, 2];\nf(nothing) + c";
    let found: Vec<_> = errors(source).iter().map(|error| (error.line, error.code)).collect();
    let wanted = [
        (2, "type-mismatch"),
        (3, "syntax"),
        (4, "missing-value"),
        (5, "syntax"),
        (6, "unknown-name"),
        (6, "type-mismatch"),
    ];
    assert_eq!(found, wanted);
}

#[test]
fn hover_and_completion_outlast_a_slip() {
    let text =
        "def f(n : Int@p) =\n  let a = com[p][q] n;\n  let b = a * ;\n  a;\nlet total = f(1);\ntotal + (";
    let document = Document::new(text);
    for (place, owner) in [("a;", "q"), ("total +", "q"), ("n;", "p")] {
        assert_eq!(document.hover(text.find(place).unwrap()).unwrap().owners, [owner]);
    }
    let offered = |offset| document.completions(offset).into_iter().map(|(name, _)| name).collect::<Vec<_>>();
    let (inside, at_end) = (offered(text.find("* ;").unwrap() + 2), offered(text.len()));
    let has = |names: &[String], wanted: [&str; 3]| wanted.map(|name| names.iter().any(|it| it == name));
    assert_eq!(has(&inside, ["a", "q", "total"]), [true, true, false]);
    assert_eq!(has(&at_end, ["a", "f", "total"]), [false, true, true]);
}

#[test]
fn programs_in_other_languages_are_mended_into_ones_that_run() {
    for (source, wanted) in [
        (
            "-- doubles\nlet xs = [1@p, 2] in\nlet ys = map(\\x -> 2 * x, xs) in\ncase ys of\n  [] -> 0\n  y :: _ -> y",
            "p: 2",
        ),
        (
            "(* first *)\nmatch Some 1@p with\n| Some n -> if not (n == 2) && true then n else 0\n| None -> 0",
            "p: 1",
        ),
        (
            "// twice\nfn twice(n : Int@p) -> Int@p {\n  if n > 0 { 2 * n } else { 0 }\n}\ncom[p][q] twice 4",
            "p: ⊥, q: 8",
        ),
        (
            "parties w[2]; sum(list(for v in w . com[v][w1] fold(fn a b . a + b, 0, list(1, 2))))",
            "w1: 6, w2: ⊥",
        ),
        ("x = 3@p\nif x < 0 or x > 9 then 0 elif x == 3 and not False then 1 else 2", "p: 1"),
    ] {
        let mut text = source.to_owned();
        for _ in 0..10 {
            let Some(error) = errors(&text).into_iter().next() else { break };
            text = error.fixes.first().unwrap_or_else(|| panic!("{text}\n{error:#?}")).apply(&text);
        }
        assert_eq!(results(&text), wanted, "{text}");
    }
}

#[test]
fn a_function_is_not_blamed_for_a_slip_in_another_argument() {
    assert_eq!(errors("parties p, q; let k = 1@p; filter(fn x . x < k, $)").len(), 1);
}

#[test]
fn the_body_of_a_broken_loop_does_not_miss_its_member() {
    let source = "parties w[2];\ndef f() =\n  for v in [$ w] .\n    let x = 1@v;\n    x;\nf()";
    assert_eq!(errors(source).len(), 1);
}
