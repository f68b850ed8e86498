//! One slip hides nothing else.

use fastrand::Rng;

use super::{accepted, examples, shape};
use crate::diagnostic::Code;
use crate::limits;
use crate::syntax::tree::{DeclarationKind, ExprKind};
use crate::syntax::{Token, TokenKind, parse_module, tokens};
use crate::text::{Source, Span};

/// The first of `NOISE`, which take the rest of a line with them, and so make more than one slip.
const COMMENTS: usize = 2;
const NOISE: [&str; 46] = [
    "//", "--", "(", ")", "[", "]", "{", "}", ",", ";", ":", "=", "=>", "->", "|", ".", "..", "@", "+", "-",
    "!", "$", "\"", "'", "\\", "::", "/*", "*/", "let", "if", "then", "else", "case", "of", "fn", "def",
    "com", "in", "not", "match", "with", "x", "1", "Inl", "\n", "é",
];

fn lines(source: &str) -> Vec<usize> {
    let source = Source::new(source);
    parse_module(&source.clean).reports.into_iter().map(|report| report.diagnostic(&source).line).collect()
}

/// The text with one token lost, replaced or added, and the offset of the slip.
fn slipped(source: &str, rng: &mut Rng) -> (String, u32) {
    let all: Vec<Token> = tokens(source).filter(|token| token.kind != TokenKind::Comment).collect();
    let span = all[rng.usize(..all.len())].span;
    let noise = format!(" {} ", NOISE[rng.usize(COMMENTS..NOISE.len())]);
    let (end, text) = [(span.end, " "), (span.end, &noise), (span.start, &noise)][rng.usize(..3)];
    (format!("{}{text}{}", &source[..span.start as usize], &source[end as usize..]), span.start)
}

#[test]
fn a_random_slip_is_found_near_where_it_is_and_spares_the_other_declarations() {
    let (mut refused, mut single) = (0, 0);
    for source in examples() {
        // Seeded afresh, so that a change to one example does not move the slips in the others.
        let mut rng = Rng::with_seed(1);
        let whole = accepted(&source);
        for _ in 0..50 {
            let (broken, slip) = slipped(&source, &mut rng);
            let parsed = parse_module(&broken);
            let errors: Vec<_> = parsed.reports.iter().filter(|report| report.is_error()).collect();
            let Some(first) = errors.first() else { continue };
            refused += 1;
            single += usize::from(errors.len() == 1);
            let kept: Vec<_> = parsed.module.declarations.iter().map(shape).collect();
            for declaration in
                whole.declarations.iter().filter(|it| !(it.span.start..=it.span.end).contains(&slip))
            {
                // The one before may lose its place to a slip at the start of the next, as in `; | …`.
                let is_just_before = slip > declaration.span.end
                    && tokens(&source[declaration.span.end as usize..slip as usize])
                        .all(|token| token.kind == TokenKind::Comment);
                assert!(is_just_before || kept.contains(&shape(declaration)), "{broken}\n{errors:#?}");
            }
            let next = whole.declarations.iter().map(|it| it.span.start).find(|&start| start > slip);
            // The noise has moved the next declaration a little.
            assert!(next.is_none_or(|next| first.span.start < next + 10), "{broken}\n{errors:#?}");
        }
    }
    assert!(refused > 1000 && single * 100 >= refused * 98, "{single} of {refused} slips gave one error");
}

#[test]
fn any_text_gives_a_tree_and_reports_whose_spans_and_fixes_fit_it() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..5000 {
        let word = |_| format!("{}{}", NOISE[rng.usize(..NOISE.len())], [" ", " ", ""][rng.usize(..3)]);
        let source: String = (0..12).map(word).collect();
        for report in parse_module(&source).reports {
            assert_ne!(report.code, Code::Internal, "{source}");
            let fits = |span: Span| source.get(span.start as usize..span.end as usize).is_some();
            assert!(fits(report.span), "{source}\n{report:?}");
            for mut edits in report.remedies.into_iter().map(|remedy| remedy.edits) {
                edits.sort_by_key(|(span, _)| *span);
                assert!(edits.iter().all(|&(span, _)| fits(span)), "{source}\n{edits:?}");
                assert!(edits.windows(2).all(|pair| pair[0].0.end <= pair[1].0.start), "{source}\n{edits:?}");
            }
        }
    }
}

#[test]
fn slips_in_one_definition_are_each_reported() {
    assert_eq!(
        lines("def f(x : T) =\n  let a = x + ;\n  let b = (x;\n  let c = x $ 1;\n  a;\nf(1"),
        [2, 3, 4, 6]
    );
}

#[test]
fn a_slip_in_the_main_expression_is_not_blamed_on_the_definition_above() {
    let source =
        "def f(x : Int) =\n  let y = x;\n  y;\n\nlet d =\n    p in [party] .\n    let m = 1;\n    m;\nf(1@p)";
    assert_eq!(lines(source), [6]);
}

#[test]
fn a_broken_form_keeps_its_names() {
    let module = parse_module("def f[a](x : T) = com[a][b] x $;\ndef g(x) = x;\nlet (c, d = 1@q;\nc").module;
    let [f, g] = [0, 1].map(|at| &module.declarations[at].kind);
    let DeclarationKind::Definition(f) = f else { panic!("{f:?}") };
    assert!(matches!(&f.body.kind, ExprKind::Hole(parties) if parties.len() == 2));
    assert!(matches!(g, DeclarationKind::Unreadable(name) if &*name.text == "g"));
    let ExprKind::Block(bindings, _) = &module.main.kind else { panic!("{module:?}") };
    assert!(["\"c\"", "\"d\"", "\"q\""].iter().all(|name| shape(&bindings[0]).contains(name)));
}

#[test]
fn many_slips_end_at_the_limit_of_errors() {
    for line in ["let x = 1\n", "let x = $;\n", "def f() = (;\n", "let x = 1 in\n", "/* a */ $\n"] {
        assert_eq!(lines(&line.repeat(1000)).len(), limits::DIAGNOSTICS, "{line}");
    }
}
