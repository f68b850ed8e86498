//! Formatting keeps the tree and the comments, and a second time changes nothing.

use fastrand::Rng;

use super::format;
use crate::syntax::tests::{accepted, examples, module_shape};
use crate::syntax::tree::ExprKind;
use crate::syntax::{TokenKind, tokens};

/// Every form, as the formatter lays it out.
const SAMPLE: &str = include_str!("sample.hel");

#[track_caller]
fn formatted(text: &str) -> String {
    format(text).unwrap_or_else(|reports| panic!("{text}\n{reports:#?}"))
}

fn comments(text: &str) -> Vec<&str> {
    tokens(text)
        .filter(|token| token.kind == TokenKind::Comment)
        .map(|token| token.span.of(text).trim_end())
        .collect()
}

#[track_caller]
fn keeps_its_promises(text: &str) {
    let once = formatted(text);
    assert!(module_shape(&accepted(text)) == module_shape(&accepted(&once)), "{text}\n{once}");
    assert_eq!(comments(text), comments(&once), "{text}\n{once}");
    assert!(formatted(&once) == once, "{text}\n{once}\n{}", formatted(&once));
}

/// `$e` is an expression, `$a` an atom, `$p` a pattern, `$t` a type and `$s` a set of parties. Leaves come first.
fn forms(sort: char) -> (usize, &'static [&'static str]) {
    match sort {
        'e' => (
            1,
            &[
                "$a",
                "$a $a",
                "$a $a $a",
                "$a + $a - $a",
                "$a * -$a",
                "$a - -$a",
                "- -$a",
                "!$a && $a ≤ $a",
                "Inl $a",
                "Pair $a $a",
                "com[$s][$s] $a",
                "let $p = $e; $e",
                "let $p : $t = $e;\n\n$e",
                "select[$s][$s] Go; $e",
                "fn $p . $e",
                "λ$p : $t . $e",
                "if $e then $e else $e",
                "if[$s -> $s] $e then $e else if[$s] $a then $a else $e",
                "case $e of $p => $e; $p => $e",
                "(case[$s] $e of | $p => $e | $p => $e)",
                "for w in [$s] . $e",
                "for w in [$s] with $p = $a . $e",
            ],
        ),
        'a' => (
            9,
            &[
                "x",
                "a_rather_long_name'",
                "0xff",
                "1_000@p",
                "\"a  # b\"",
                "()",
                "Nil",
                "list()",
                "(-1@{p})",
                "($e)",
                "(($e))",
                "($e, $e)",
                "list($e, $e)",
                "list($e)",
                "f[$s][]($e, $e)@[$s]",
                "f($e)[$s].key",
                "({key = $e, value = $e})",
                "({ $e with key = $e}.key)",
                "($e)@[$s]",
                "(lookup[2][$s])",
                "fst[$s]($e)",
                "f@p($e)",
            ],
        ),
        'p' => (
            5,
            &[
                "x",
                "_",
                "-1",
                "()",
                "\"k\"",
                "($p, $p)",
                "Some ($p)",
                "Cons ($p) ($p)",
                "list($p, $p)",
                "{key, value = $p}",
            ],
        ),
        't' => (
            3,
            &[
                "Int",
                "()",
                "String@p",
                "List ($t)",
                "Tree ($t) a",
                "$t * $t",
                "$t + $t -> $t",
                "($t, $t)",
                "($t)@{$s}",
                "for w in [$s] . $t",
            ],
        ),
        's' => (2, &["p", "coordinator", "$s, $s", "$s - w", "first ($s)", "next w"]),
        _ => (
            0,
            &[
                "parties p, worker[3];",
                "type T a = $t;",
                "type T = A | B ($t) a | C;",
                "type T = | A ($t);",
                "type T = {key : $t, value : $t};",
                "input n : $t = $a;",
                "input n : $t = $a in -1..$a;",
                "input n : $t = $a in list($a);",
                "def f = $e;",
                "def f[a][b]() = $e;",
                "def f($p : $t, $p : $t) : $t = $e;",
            ],
        ),
    }
}

fn generated(template: &str, depth: usize, rng: &mut Rng) -> String {
    let mut parts = template.split('$');
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| {
        let (leaves, forms) = forms(part.chars().next().unwrap());
        let form = forms[rng.usize(..if depth == 0 { leaves } else { forms.len() })];
        text + &generated(form, depth.saturating_sub(1), rng) + &part[1..]
    })
}

/// The offsets after tokens at which space changes nothing.
fn gaps(text: &str) -> Vec<usize> {
    let all: Vec<_> = tokens(text).collect();
    let is_tight = |kind| matches!(kind, TokenKind::TightOpen | TokenKind::TightDot);
    let free = all.windows(2).filter(|pair| {
        !is_tight(pair[1].kind) && !matches!(pair[0].kind, TokenKind::TightDot | TokenKind::Comment)
    });
    free.map(|pair| pair[0].span.end as usize).chain([0, text.len()]).collect()
}

#[test]
fn the_style_is_that_of_the_sample_whatever_the_spacing() {
    assert_eq!(formatted(SAMPLE), SAMPLE);
    let crowded = SAMPLE.lines().map(str::trim).fold(String::new(), |text, line| {
        let is_code = |line: &str| !line.is_empty() && !line.contains('#');
        let joins = is_code(line) && text.lines().next_back().is_some_and(is_code) && !text.ends_with('\n');
        text + if joins { "   " } else { "\n" } + line
    });
    assert_eq!(formatted(&crowded), SAMPLE);
}

#[test]
fn examples_keep_their_trees_and_comments() {
    examples().iter().for_each(|example| keeps_its_promises(example));
}

#[test]
fn generated_programs_keep_their_trees_and_comments() {
    let mut rng = Rng::with_seed(3);
    for round in 0..400 {
        let mut text = generated("$d $d\n\n\n$e", 2 + round % 4, &mut rng);
        keeps_its_promises(&text);
        for _ in 0..4 {
            let gaps = gaps(&text);
            text.insert_str(
                gaps[rng.usize(..gaps.len())],
                [" # a\n", "\n# b\n", "\n\n# c \n\n\n#\n", "\n\n"][rng.usize(..4)],
            );
        }
        keeps_its_promises(&text);
    }
}

#[test]
fn a_comment_may_be_between_any_two_tokens() {
    // One declaration or `let` at a time, for speed.
    let module = accepted(SAMPLE);
    let ExprKind::Block(bindings, result) = &module.main.kind else { panic!("the sample has `let`s") };
    let spans = module.declarations.iter().map(|it| it.span).chain(bindings.iter().map(|it| it.span));
    for text in
        spans.map(|span| format!("{} x", span.of(SAMPLE))).chain([format!("{};", result.span.of(SAMPLE))])
    {
        for (gap, comment) in
            gaps(&text).into_iter().flat_map(|gap| [(gap, " # after\n"), (gap, "\n# alone\n")])
        {
            keeps_its_promises(&format!("{}{comment}{}", &text[..gap], &text[gap..]));
        }
    }
}

#[test]
fn strings_comments_line_ends_and_the_mark_are_as_saved() {
    let text = "\u{feff}# e\u{301}\u{a0}!\nlet  x=\"e\u{301}\u{a0}\u{200b}\t \";\n\n\n0x0F";
    let wanted = "\u{feff}# e\u{301}\u{a0}!\nlet x = \"e\u{301}\u{a0}\u{200b}\t \";\n\n0x0F\n";
    for end in ["\n", "\r\n", "\r"] {
        assert_eq!(formatted(&text.replace('\n', end)), wanted.replace('\n', end));
    }
}

#[test]
fn two_signs_stay_apart_or_together() {
    assert_eq!(formatted("let a = 1; (a--1, - -a, a  --  a)"), "let a = 1;\n(a - -1, - -a, a -- a)\n");
}

#[test]
fn what_does_not_parse_is_refused() {
    for text in ["", "let x = 1 in x", "(1", "// so\n1", "Pair 1"] {
        assert!(format(text).is_err(), "{text}");
    }
}

#[test]
fn long_and_deep_programs_fit_the_stack() {
    formatted(&format!("{}x", "let x = f(x, 1);".repeat(10_000)));
    formatted(&format!("list({}1)", "1,".repeat(20_000)));
    for (open, close) in [("(", ")"), ("(fn x . ", ") 1"), ("let x = ", "; x"), ("if a then b else ", "")] {
        keeps_its_promises(&format!("{}1{}", open.repeat(200), close.repeat(200)));
    }
}
