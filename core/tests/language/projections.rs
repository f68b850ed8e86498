//! Projections read like code that a person wrote.

use helambda::Notation;

use crate::support::{helambda, program};

fn readable(source: &str, party: &str) -> String {
    program(source).projection(party, Notation::Readable(80)).unwrap()
}

#[track_caller]
fn each_reads(cases: &[(&str, &str, &str)]) {
    for (source, party, expected) in cases {
        assert_eq!(readable(source, party), *expected, "{party} in {source}");
    }
}

#[test]
fn sugar_stays_and_what_does_nothing_goes() {
    each_reads(&[
        ("Pair (com[p][q] 1) (com[p][q] 2)", "q", "Pair (recv[p]) (recv[p])"),
        ("let x = 1@p; let y = x + 1; com[q][r] 5", "r", "recv[q]"),
        ("if True@p then if False then 1 else 2 else 3", "p", "if True then (if False then 1 else 2) else 3"),
        ("let x = 1@[p, q]; x@[q]", "q", "let x = 1;\nx"),
        ("let n = 1@[p, q]; com[p][q] (n - 1)", "q", "let n = 1;\nrecv[p]"),
        ("let g = True@[p, q]; if[p] g then 1 else 2", "q", "let g = True;\n⊥"),
        (
            "case Inr 1@p of Inr (n) => -n; Inl _ => (1 + 2) * -3",
            "p",
            "case Inr 1 of Inr n => -n; Inl _ => (1 + 2) * -3",
        ),
        (
            "def mine() = 1@p; def yours() = 2@q; mine() + com[q][p] yours()",
            "p",
            "def mine() = 1;\n\nmine() + recv[q]",
        ),
    ]);
}

#[test]
fn nothing_reads_as_what_it_is_not() {
    each_reads(&[
        ("let x = com[p][q]; 1@q", "q", "let x = fn _ . recv[p];\n1"),
        ("let x = Pair 1@[p, q] 2@p; x", "q", "let x = Pair 1 ⊥;\nx"),
        ("let list = (fn n : Int@p . n)@p; list 1", "p", "let list = fn n . n;\nlist 1"),
        ("def send[a](n : Int@a) = n; send[p](1)", "p", "def send'[p](n) = n;\n\nsend'[p](1)"),
    ]);
}

#[test]
fn a_send_that_is_no_argument_has_its_own_line() {
    each_reads(&[
        ("Pair (com[p][q] 1) (com[p][q] 2)", "p", "send[q] 1;\nsend[q] 2"),
        ("list(com[p][q] 1, com[p][p, q] 2)", "p", "send[q] 1;\nsend[p, q] 2;\n⊥"),
        ("1@p + com[q][p] (com[p][q] 2)", "p", "send[q] 2;\n1 + recv[q]"),
        ("com[r][p] 1 + com[q][p] (com[p][q] 2)", "p", "let value = recv[r];\nsend[q] 2;\nvalue + recv[q]"),
        ("def f(n : Int@q) = com[q][p] n; f(com[p][q] 1)", "p", "def f() = recv[q];\n\nsend[q] 1;\nf()"),
    ]);
}

#[test]
fn parameters_and_parts_that_are_always_bottom_go() {
    let elect = "def elect(n : Int@[p, q], a : Int@p, b : Int@q) = (a + n, b, n); elect(3, 1, 2)";
    each_reads(&[
        ("let (a, b) = (1@p, 2@q); a + com[q][p] b", "p", "let a = 1;\na + recv[q]"),
        (elect, "q", "def elect(n, b) = (b, n);\n\nelect(3, 2)"),
        ("let t = (1@p, 2@q, 3@p); lookup[3][p, q] t", "p", "let t = (1, 3);\nlookup[2] t"),
    ]);
}

#[test]
fn named_data_keeps_its_names_and_the_prelude_is_not_listed() {
    let source = "type Entry = {key : String, value : Int};
        def double(e : Entry) = {e with value = 2 * e.value};
        let e = {value = 1@p, key = \"k\"};
        (double(e), map(fn x . Some x, list(double(com[p][q] e))))";
    let expected =
        "def double(e) = {e with value = 2 * e.value};\n\nmap(fn x . Some x, list(double(recv[p])))";
    each_reads(&[(source, "q", expected)]);
}

#[test]
fn a_shared_choice_reads_as_each_party_sees_it() {
    let source = "case[p -> q, s] Some 1@[p, r, s] of | None => 0@[q, r, s] | Some n => 1@[q, r, s]";
    each_reads(&[
        (source, "p", "case tell[q, s] (Some 1) of\n| None => ⊥\n| Some n => ⊥"),
        (source, "q", "case recv[p] of\n| None => 0\n| Some _ => 1"),
        (source, "r", "case Some 1 of\n| None => 0\n| Some n => 1"),
        (source, "s", "case told[p] (Some 1) of\n| None => 0\n| Some n => 1"),
    ]);
}

#[test]
fn equal_instances_are_shown_once() {
    let source = "def hand[a][b](n : Int@a) = com[a][b] n; (hand[p][q](1), hand[p][r](2), hand[q][p](3))";
    let expected = "def hand[q][p]() = recv[q];\ndef hand[p][b](n) = send[b] n;\n\n\
        hand[p][q](1);\nhand[p][r](2);\nhand[q][p]()";
    each_reads(&[(source, "p", expected)]);
}

#[test]
fn an_all_to_all_among_64_is_one_short_program() {
    let source = "parties p[64];
        def hand[a][b](n : Int@a) = com[a][b] n;
        let got = for w in [p] . for v in [p - w] . hand[w][v](index[w]);
        for w in [p] . sum(list(for v in [p - w] . got[v][w]))";
    let program = program(source);
    let [(members, text)] = &program.distinct_projections(Notation::Readable(80))[..] else {
        panic!("they differ")
    };
    assert_eq!(members.len(), 64);
    assert_eq!(text.replace("self", "p7"), readable(source, "p7"));
    insta::assert_snapshot!(text);
}

#[test]
fn the_command_prints_what_the_manual_shows_and_the_json_has_every_party() {
    let manual = crate::manual::page("docs/projections.md");
    let block = |opening| manual.split(opening).nth(1).unwrap().split("```").next().unwrap();
    let source = block("```hel\n");
    assert_eq!(helambda(&["project", "-"], source).out, block("```projection\n"));
    let json = helambda(&["project", "-", "--json"], source).json();
    assert_eq!(json["projections"].as_object().unwrap().len(), 4);
    assert_eq!(json["projections"]["worker2"], "send[boss] pay;\nrecv[boss]");
    assert_eq!(helambda(&["project", "-", "--exact"], source).out.matches("# worker").count(), 3);
}

#[test]
fn the_exact_view_keeps_every_bottom() {
    let exact = |party| {
        program("let x = com[p][p, q] True; com[q][r] x").projection(party, Notation::Exact(80)).unwrap()
    };
    assert_eq!(exact("p"), "let x = send*[q] (Inl ());\n⊥");
    assert_eq!(exact("r"), "let x = ⊥;\nrecv[q] x");
}

#[test]
fn a_temporary_never_takes_a_name_from_the_source() {
    let shown = program("let t1 = 1@p; Pair (t1 + 1) t1").projection("p", Notation::Exact(80)).unwrap();
    assert_eq!(shown, "let t1 = 1;\nlet _t1 = t1 + 1;\nPair _t1 t1");
}

#[test]
fn a_definition_substituted_under_its_namesake_is_not_captured() {
    let mut run = program("def f(n : Int@p) = n + 1; let g = f; (fn f : Int@p . g(f))@p 1").run();
    run.step("p");
    let shown =
        [Notation::Exact(80), Notation::Readable(80)].map(|notation| run.term("p", notation).unwrap());
    assert_eq!(shown, ["(fn t2 . f t2) 1", "(fn t2 . f(t2)) 1"]);
}

#[test]
fn a_term_in_mid_run_shows_no_receive_that_is_not_one() {
    let run = program("let x = com[p][q]; (x 1, com[p][q] 2)").run();
    let term = run.term("q", Notation::Readable(80)).unwrap();
    assert!(term.starts_with("let x = fn _ . recv[p];\n"), "{term}");
}

#[test]
fn a_projection_fits_its_width() {
    let source = "def rally[a][b](n : Int@[a, b], ball : Int@a) : Int@a =
        if n == 0 then ball else if n > 1000 then 0 else
        let (returned, Pair height _) = (com[a][b] (ball + 1), Pair 1@a 2);
        height + com[b][a] rally[b][a](n - 1, returned);
        rally[ping][pong](2, 0)";
    let shown = [80, 36].map(|width| {
        let text = program(source).projection("ping", Notation::Readable(width)).unwrap();
        assert!(text.lines().all(|line| line.chars().count() <= width), "{text}");
        text
    });
    insta::assert_snapshot!(shown.join("\n────────\n"));
}

#[test]
fn a_negation_still_to_be_done_is_not_shown_as_a_negative_number() {
    let program = program("-(3@p) + -3");
    assert_eq!(program.projection("p", Notation::Exact(80)).unwrap(), "-(3) + -3");
    assert_eq!(program.central().unwrap().term(Notation::Exact(80)), "-(3@[p]) + (-3)@[p]");
}

#[test]
fn a_readable_choreography_keeps_the_annotations_that_were_written() {
    let source =
        "let first : ((Int@[p], Int@[p]) -> Int@[p])@[p] = lookup[1][p];\nlet x = 1@[p];\nfirst(x, x)";
    assert_eq!(program(source).central().unwrap().term(Notation::Readable(80)), source);
}

#[test]
fn a_run_reads_back_at_every_step() {
    let program =
        program("def sum(n : Int@p) : Int@p = if n == 0 then 0 else n + sum(n - 1); com[p][q] sum(1)");
    let (mut run, mut terms) = (program.run(), Vec::new());
    loop {
        terms.push(run.term("p", Notation::Readable(80)).unwrap());
        if !run.step("p") {
            break;
        }
    }
    insta::assert_snapshot!(terms.join("\n"));
}

#[test]
fn a_keyword_in_a_temporary_keeps_the_type_of_its_place() {
    let definition = "def f(n : Int@[p, q], g : (Int@[p, q] -> Int@q)@[p, q]) = g(n);";
    let original = program(&format!("{definition} f(1, let _ = 2@p; com[p][q])"));
    let printed = original.central().unwrap().term(Notation::Readable(80));
    assert!(printed.contains(" : (Int@[p, q] -> Int@[q])@[p, q] ="), "{printed}");
    program(&format!("{definition} {printed}"));
}
