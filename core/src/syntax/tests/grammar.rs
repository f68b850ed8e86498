//! How valid programs group.

use super::{accepted, module_shape};
use crate::diagnostic::Code;
use crate::syntax::tree::ExprKind;
use crate::syntax::{Keyword, TokenKind, parse_module, parse_value, tokens};

#[test]
fn each_form_groups_as_its_parentheses_say() {
    for (bare, grouped) in [
        ("1--1", "1 - (-1)"),
        ("x<-1", "x < (-1)"),
        ("a || b && c == d + e * -f g", "a || (b && (c == (d + (e * (-(f g))))))"),
        ("a - b - c ++ d", "((a - b) - c) ++ d"),
        ("g f(x)@p y", "(g (f(x@p))) y"),
        ("g (f)(x)", "(g f) x"),
        ("g list(1)(2)", "(g (list(1))) 2"),
        ("g list (1)", "(g list) 1"),
        ("g f@p(x)", "g (f@[p](x))"),
        ("f {p} {q, r}", "f[p][q, r]"),
        ("f {p = 1}", "f ({p = 1})"),
        ("Put e.key {e with value = 2}.value", "Put (e.key) (({e with value = 2}).value)"),
        ("f(x).key[w]", "((f(x)).key)[w]"),
        ("λx:Int@p.x", "fn x : (Int@p) . x"),
        ("fn x.x.key", "fn x . (x.key)"),
        ("0xff + 1_000", "255 + 1000"),
        ("case a of Cons Pair a b c => 1; Nil => 0", "case a of Cons (Pair a b) c => 1; Nil => 0"),
        ("case a of Cons list(b) => 1; Nil => 0", "case a of Cons list b => 1; Nil => 0"),
        ("case a of | A => case b of | B => 1 | C => 2", "case a of | A => (case b of | B => 1 | C => 2)"),
        ("case a of | A => fn x . x | Some -1 => 2", "case a of | A => (fn x . x) | Some (-1) => 2"),
        ("case a of A => case b of | B => 1; C => 2", "case a of A => (case b of | B => 1); C => 2"),
        ("f(for w in [ws] . w + 1, fn x . x)", "f((for w in [ws] . (w + 1)), (fn x . x))"),
        ("for w in [ws] with x = a.b . x", "for w in [ws] with x = (a.b) . x"),
        ("let x : List Tree a * b + c@p -> d = 1; x", "let x : ((((List (Tree a)) * b) + c)@p) -> d = 1; x"),
        ("let x : for w in [ws] . a@w -> b = 1; x", "let x : for w in [ws] . ((a@w) -> b) = 1; x"),
        (
            "type T = | A | B Int; input n : Int@p = 2 in 0..3; n",
            "type T = A | B (Int); input n : Int@p = (2) in (0)..(3); n",
        ),
    ] {
        assert_eq!(module_shape(&accepted(bare)), module_shape(&accepted(grouped)), "{bare}");
    }
}

#[test]
fn no_new_word_is_reserved() {
    let words =
        "for in with first next previous list select and or not elif match fun lambda return true nil";
    for word in words.split(' ') {
        for template in [
            "let $ = 1@$; f $ $ (g $)",
            "parties $; def f[$]($ : Int@[$, q]) = $ + 1; f[$](1)",
            "def $[a]() = 1; $[p]()",
            "type $ = Int; input $ : $@$ = 1@$; $",
            "(fn $ : Int@{$} . $ $)@$",
            "case x of Inl $ => a $ b; Inr (y, Pair $ _) => $",
            "com[$][$] 1@$",
        ] {
            let (source, renamed) = (template.replace('$', word), template.replace('$', "zz"));
            let shape = module_shape(&accepted(&source)).replace(&format!("\"{word}\""), "\"zz\"");
            assert_eq!(shape, module_shape(&accepted(&renamed)), "{source}");
        }
    }
    let applied = accepted("def in[a]() = 1; let (for, w, with) = 1; for w in [p] with w");
    assert!(matches!(applied.main.result().kind, ExprKind::Apply { .. }));
}

#[test]
fn select_is_a_statement_unless_it_is_bound() {
    assert!(matches!(accepted("select[p][q] Go; 1").main.kind, ExprKind::Select(_)));
    assert!(matches!(
        accepted("def select[a][b](x : T) = x; select[p][q] y;").main.kind,
        ExprKind::Apply { .. }
    ));
}

#[test]
fn tokens_have_their_comments_and_keywords() {
    let kinds: Vec<_> = tokens("for w in [in] . # why\n for").map(|token| token.kind).collect();
    let keywords = kinds.iter().filter(|kind| matches!(kind, TokenKind::Keyword(Keyword::For | Keyword::In)));
    assert_eq!((kinds.len(), keywords.count(), kinds[7]), (9, 2, TokenKind::Comment));
}

#[test]
fn a_value_is_one_expression() {
    assert!(parse_value("Put \"k\" (-1)").is_ok() && parse_value("{in = 1, for = or}").is_ok());
    for wrong in ["", "1;", "def f() = 1; 1", "[1]", "true", "(1"] {
        assert!(parse_value(wrong).is_err(), "{wrong}");
    }
}

#[test]
fn what_is_flat_has_no_limit_and_what_nests_has() {
    accepted(&format!("case x of {}", "| 1 => if a then fn x . x else for w in [ws] . 1 ".repeat(1000)));
    accepted(&format!("list({}1)", "fn x . x, {a = 1}, ".repeat(1000)));
    accepted(&format!(
        "def f() = {} 1; 1",
        "let x : for w in [ws] . T = if[p] let y = 1; y then 1 else 2;".repeat(1000)
    ));
    for (before, again, after) in [
        ("1@[a", " - b", "]"),
        ("1@[", "next ", "a]"),
        ("e", ".f", ""),
        ("f(1)", "[w]", ""),
        ("", "select[p][q] L; ", "1"),
        ("", "for w in [ws] . ", "1"),
        ("let x : ", "for w in [ws] . ", "T = 1; x"),
        ("", "case x of | A => ", "1"),
    ] {
        let source = |count| format!("{before}{}{after}", again.repeat(count));
        accepted(&source(198));
        for count in [201, 20_000] {
            assert_eq!(parse_module(&source(count)).reports[0].code, Code::Limit, "{again}");
        }
    }
}

/// Were any of these parsed twice on failing, this would take 2^40 steps.
#[test]
fn a_slip_deep_inside_the_new_forms_is_found_without_backtracking() {
    for opener in [
        "{a = ",
        "{",
        "f {(",
        "e.f(",
        "(for w in [ws].f(",
        "(for w in [ws] with x = ",
        "case a of | A => case b of | B => 1 | C => (",
        "(case[p -> q] ",
        "if {a = ",
    ] {
        assert_eq!(
            parse_module(&format!("{}$", opener.repeat(40))).reports[0].code,
            Code::Syntax,
            "{opener}"
        );
    }
}
