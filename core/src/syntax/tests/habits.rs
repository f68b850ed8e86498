//! Each habit is named, and its fix gives what was meant.

use super::{accepted, module_shape};
use crate::diagnostic::Code;
use crate::syntax::parse_module;
use crate::text::Source;

/// Takes the first fix until no report is left.
fn mended(source: &str) -> String {
    let mut source = Source::new(source);
    for _ in 0..8 {
        let Some(report) = parse_module(&source.clean).reports.into_iter().next() else {
            return source.original;
        };
        let diagnostic = report.diagnostic(&source);
        let fix = diagnostic.fixes.first().unwrap_or_else(|| panic!("{}\n{diagnostic:?}", source.original));
        source = Source::new(&fix.apply(&source.original));
    }
    panic!("the fixes do not end: {}", source.original)
}

/// What was written, words of its first error, and what was meant.
fn habits() -> impl Iterator<Item = [String; 3]> {
    include_str!("habits.txt").split("\n\n").map(|entry| {
        let lines: Vec<_> = entry.lines().map(|line| line.replace('⏎', "\n")).collect();
        lines.try_into().unwrap()
    })
}

#[test]
fn each_habit_is_named_and_its_fix_gives_what_was_meant() {
    for [written, words, meant] in habits() {
        let reports = parse_module(&written).reports;
        assert!(reports[0].message.contains(&words), "{written}\n{reports:#?}");
        assert!(reports.iter().all(|report| !report.remedies.is_empty()), "{written}\n{reports:#?}");
        assert_eq!(mended(&written), meant);
    }
}

#[test]
fn the_rest_is_checked_as_if_the_fix_were_taken_or_not_at_all() {
    for [written, _, meant] in habits() {
        let parsed = parse_module(&written);
        let shape = module_shape(&parsed.module);
        if parsed.reports[0].is_error() && !shape.contains("Hole") {
            assert_eq!(shape, module_shape(&accepted(&meant)), "{written}");
        }
    }
}

#[test]
fn fixes_fit_text_with_other_line_ends() {
    for [written, _, meant] in habits() {
        let mended = Source::new(&mended(&format!("\u{feff}# é🙂\r\n{}", written.replace('\n', "\r\n"))));
        assert_eq!(module_shape(&accepted(&mended.clean)), module_shape(&accepted(&meant)), "{written}");
    }
}

#[test]
fn only_two_minus_signs_that_look_like_a_comment_are_warned_of() {
    let codes = |source| parse_module(source).reports.iter().map(|report| report.code).collect::<Vec<_>>();
    for source in ["let a = 1; a -- a", "let a = 1; a -- max(a, 2)", "-- 1", "------\n1"] {
        assert_eq!(codes(source), [Code::DoubleMinus], "{source}");
    }
    for source in ["1--1", "1 - -1", "\"--\" # -- so"] {
        assert_eq!(codes(source), [], "{source}");
    }
    assert_eq!(parse_module("let a = 1; let b = a -- a; b").reports[0].remedies, []);
}

#[test]
fn no_name_of_the_prelude_makes_two_minus_signs_a_comment() {
    let prelude = include_str!("../../resolve/prelude.hel");
    for declaration in prelude.lines().filter_map(|line| line.strip_prefix("def ")) {
        accepted(&format!("1 -- {} 2", declaration.split(['(', ' ']).next().unwrap()));
    }
}

#[test]
fn a_habit_with_no_mechanical_fix_is_told_what_to_write() {
    for (source, words) in [
        ("type Message = Ping | Data {n : Int}; Ping", "parts have no names"),
        ("type Message = Data {n : Int} | Ping; Ping", "parts have no names"),
        ("com[p][*] 1", "name each party"),
        ("def double(x) = x * 2; 1", "each parameter has a type"),
        ("def add(x, y : Int) = x + y; 1", "each parameter has a type"),
        ("com[p][q] 1.5", "no fractions"),
        ("xs[0]", "nth(xs, 0)"),
        ("sum(1..5)", "range(low, high)"),
        ("if a then b", "every `if` has an `else`"),
    ] {
        let help = parse_module(source).reports[0].help.clone();
        assert!(help.as_ref().is_some_and(|help| help.contains(words)), "{source}: {help:?}");
    }
}
