//! Variants, records, local definitions, the prelude, and sharing only the choice.

use helambda::{Notation, Status};

use crate::support::{errors, helambda, program, results};

const TREE: &str = "type Tree a = Leaf | Node (Tree a) a (Tree a);";
const ENTRY: &str = "type Entry = {key : String, value : Int};";

#[track_caller]
fn gives(cases: &[(&str, &str)], declarations: &str) {
    for (source, expected) in cases {
        assert_eq!(results(&format!("{declarations}\n{source}")), *expected, "{source}");
    }
}

fn messages(source: &str) -> (Vec<String>, u64) {
    let mut run = program(source).run();
    assert_eq!(run.finish(), Status::Finished);
    let each =
        run.messages().map(|message| format!("{} {} {}", message.from, message.to.join(","), message.value));
    (each.collect(), run.cost().total.bits)
}

#[test]
fn arms_are_tried_in_order_and_patterns_nest() {
    gives(
        &[
            ("case Node Leaf 1@p Leaf of | Node Leaf 0 _ => 0 | Node Leaf n _ => n | _ => 9", "p: 1"),
            ("case (\"a\"@[p, q], -1@p) of | (\"a\", -1) => True | _ => False", "p: True, q: ⊥"),
            ("case list(1@p, 2) of | list(x) => x | list(x, y) => x + y | _ => 0", "p: 3"),
            ("case Inl ()@p of | False => 0 | Inl () => 1", "p: 1"),
            ("case Some (Pair 1@p True) of None => 0; Some (Pair n _) => n", "p: 1"),
            ("case[p] Inl (Pair 1@[p, q] 2@p) of | Inl (Pair 1 2) => 1 | _ => 0", "p: 1, q: ⊥"),
        ],
        TREE,
    );
}

#[test]
fn records_run_as_written_and_print_as_declared() {
    let source = format!("{ENTRY} {{value = com[p][r] 1, key = com[q][r] \"k\"}}");
    assert_eq!(results(&source), "p: ⊥, r: {key = \"k\", value = 1}, q: ⊥");
    assert_eq!(messages(&source).0, ["p r 1", "q r \"k\""]);
    gives(
        &[
            ("let e = {key = \"k\", value = 1}@[p, q]; {e with value = 2@q}.value", "p: ⊥, q: 2"),
            ("let {key, value = v} = {key = \"k\"@p, value = 1}; (key, v)", "p: (\"k\", 1)"),
            ("type Box a = {content : a}; {{content = 1@p} with content = 2}", "p: {content = 2}"),
            ("map(fn e . e.value, list({key = \"k\"@p, value = 7}))", "p: list(7)"),
        ],
        ENTRY,
    );
}

#[test]
fn a_record_takes_the_type_that_its_place_expects() {
    let twins = "type A = {x : Int}; type B = {x : Int}; type Wrap = | Wrap B; def take(b : B) = b.x;";
    for source in [
        "let b : B@p = {x = 1}; take(b)",
        "take({x = 1@p})",
        "take(com[p][p] (if True then {x = 1} else {x = 2}))",
        "case Wrap {x = 1@p} of | Wrap b => take(b)",
        "let bs : (List (Option B))@p = list(Some {x = 1}); length(bs)",
    ] {
        gives(&[(source, "p: 1")], twins);
    }
}

#[test]
fn a_local_call_runs_where_its_arguments_and_what_they_capture_live() {
    gives(
        &[
            ("max(1@[p, q], 2@[q, r])", "p: ⊥, q: 2, r: ⊥"),
            ("let k = 3@p; map(fn x . k * x, list(1, 2)@[p, q])", "p: list(3, 6), q: ⊥"),
            ("map(fn x . x + random[q](1), list(1)@[p, q])", "q: list(1), p: ⊥"),
            ("let y : Int@q = sum(map(fn x . 2 * x, list(1, 2))); (y, 1@p)", "q: (6, ⊥), p: (⊥, 1)"),
            ("let y : Int@q = sum(map(abs, list(-1))); (y, 1@p)", "q: (1, ⊥), p: (⊥, 1)"),
            (
                "def adder(n : Int) : Int -> Int = fn x . x + n; (map(adder(2), list(1@p)), 0@q)",
                "p: (list(3), ⊥), q: (⊥, 0)",
            ),
            (
                "def split(n : Int) = (n / 10, n % 10); let (a, b) = split(42@p); com[p][q] (a + b)",
                "p: ⊥, q: 6",
            ),
            (
                "def on[a](f : (Int@a -> Int@a)@a) = f(-2); (on[p](abs), on[q](fn x . x * x))",
                "p: (2, ⊥), q: (⊥, 4)",
            ),
            ("def nothing = Nil; (Cons 1@p nothing, Cons \"a\"@p nothing)", "p: (list(1), list(\"a\"))"),
            ("def gift[a] = 7@a; com[p][q] gift[p]", "p: ⊥, q: 7"),
            ("(fn x . x + 1)(2@p)", "p: 3"),
            ("parties p, q; let k = 1@p; let f = fn i . i + k; map(f, list(0, 1))", "p: list(1, 2), q: ⊥"),
        ],
        "",
    );
}

#[test]
fn the_prelude_agrees_with_rust() {
    for (x, m) in [(7i64, 3i64), (-7, 3), (7, -3), (-7, -3), (0, 5), (i64::MIN + 1, i64::MIN), (i64::MIN, -1)]
    {
        let expected = (x.wrapping_rem_euclid(m), x.min(m), x.max(m));
        assert_eq!(
            results(&format!("let x = {x}@p; (mod(x, {m}), min(x, {m}), max(x, {m}))")),
            format!("p: {expected:?}")
        );
    }
    gives(
        &[
            ("(range(2@p, 5), range(5@p, 2))", "p: (list(2, 3, 4), list())"),
            ("let xs = list(4@p, 5); (nth(xs, -1), nth(xs, 1), nth(xs, 2))", "p: (None, Some 5, None)"),
            ("fold(fn (text, x) . text ++ show(x), \"\", reverse(list(1@p, -2)))", "p: \"-21\""),
            ("show(Pair True@p (Some \"a\"))", "p: \"Pair True (Some \\\"a\\\")\""),
            ("(\"ab\"@p < \"b\", \"b\"@p <= \"ab\")", "p: (True, False)"),
        ],
        "",
    );
}

#[test]
fn a_program_s_own_names_hide_the_prelude_s_without_changing_it() {
    gives(
        &[
            ("def fold(x : Int) = 0; reverse(list(1@p, fold(2)))", "p: list(0, 1)"),
            ("type Option = Yes | No; nth(list(Yes@p), 0)", "p: Some Yes"),
            ("case Inl 1@p of Inl None => None; Inr _ => 0", "p: 1"),
            ("let random = 1@p; let size = 2; random + size", "p: 3"),
        ],
        "",
    );
    assert!(!program("sum(list(1@p))").projection("p", Notation::Readable(80)).unwrap().contains("def"));
}

#[test]
fn an_argument_of_a_definition_is_narrowed_part_by_part() {
    let pass = "def pass[a][b](x : Int@a, y : Int@b) = com[a][b] x + y;";
    gives(
        &[
            ("let n = 1@[p, q]; pass[p][q](n, n)", "p: ⊥, q: 2"),
            ("let both = (1, 2); pass[p][q](both)", "p: ⊥, q: 3"),
        ],
        pass,
    );
    assert_eq!(errors("let n = 1@[p, q]; (fn x : Int@p . x)@[p, q] n")[0].code, "owners-differ");
}

#[test]
fn a_told_case_sends_the_choice_and_nothing_else() {
    let arms = "| Some 0 => com[r][p] 0 | Some n => n@p | None => com[r][p] 2";
    let source = |guard: &str| format!("case[p -> r] ({guard})@[p, q] of {arms}");
    assert_eq!(messages(&source("Some 5")), (vec!["p r Some _".to_owned()], 2));
    assert_eq!(results(&source("Some 5")), "p: 5, r: ⊥, q: ⊥");
    assert_eq!(messages(&source("None")), (vec!["p r None".to_owned(), "r p 2".to_owned()], 2 + 64));
    // The other owner branches too, and is sent nothing.
    assert_eq!(messages("if[p -> r] True@[p, q] then com[q][r] () else ()").0, ["p r True", "q r ()"]);
}

#[test]
fn a_tag_costs_the_logarithm_of_its_alternatives() {
    for (count, bits) in [(1, 0), (2, 1), (3, 2), (4, 2), (5, 3), (1000, 10)] {
        let alternatives: String = (0..count).map(|index| format!("| C{index} ")).collect();
        assert_eq!(messages(&format!("type T = {alternatives}; com[p][q] C0")).1, bits);
    }
}

#[test]
fn inputs_are_read_by_their_types_and_defaults_are_computed() {
    let mut program = program(&format!(
        "{TREE} {ENTRY} input t : Tree Entry@p = fold(fn (t, _) . t, Leaf, range(0, 3)); t"
    ));
    let text = "Node Leaf {key = \"k\", value = -1} Leaf";
    assert!(
        program
            .set_input("t", "Node Leaf 1 Leaf")
            .unwrap_err()
            .to_string()
            .contains("{key = ..., value = ...}")
    );
    program.set_input("t", "Node Leaf {value = -1, key = \"k\"} Leaf").unwrap();
    let mut run = program.run();
    run.finish();
    assert_eq!(run.result("p").unwrap().to_string(), text);
    assert_eq!(errors("input n : Int@p = 1 / 0; n")[0].code, "division-by-zero");
    assert_eq!(errors("def spin : Int = 1 + spin; input n : Int@p = spin; n")[0].code, "limit");
}

#[test]
fn a_tree_100_000_deep_is_compared_sent_printed_costed_and_freed() {
    let source = format!(
        "{TREE} def grow(n : Int, t : Tree Int) : Tree Int = if n == 0 then t else grow(n - 1, Node t 0 Leaf);
         let t = com[p][q] grow(100000, Leaf); (t == grow(100000, Leaf), show(t) == \"\", t)"
    );
    let small_stack = std::thread::Builder::new().stack_size(512 << 10);
    let check = move || {
        let printed = results(&source);
        assert!(
            printed.starts_with("p: ⊥, q: (True, False, Node (Node (")
                && printed.matches("Node").count() == 100_000
        );
        assert_eq!(messages(&source).1, 100_000 * (1 + 64 + 1) + 1);
    };
    small_stack.spawn(check).unwrap().join().unwrap();
}

#[test]
fn large_cases_and_growing_types_get_an_answer_or_a_named_limit() {
    let arms: String = (0..1000).map(|number| format!("| {number} => {} ", number + 1)).collect();
    assert_eq!(results(&format!("case[p -> q] 999@p of {arms} | _ => 0")), "p: 1000, q: 1000");
    let doubling: String = (1..60).map(|n| format!("type T{n} a = T{0} (T{0} a);", n - 1)).collect();
    // Each arm asks about two of thirty Bools, and no few of them decide the rest.
    let arm = |pair: usize| {
        (0..60).map(|place| if place % 30 == pair { "True" } else { "_" }).collect::<Vec<_>>().join(", ")
    };
    let tangled: String = (0..30).map(|pair| format!("| ({}) => 0 ", arm(pair))).collect();
    for (source, limit) in [
        (format!("type T0 a = a * a; {doubling} 1@p"), "type size limit"),
        ("def f(x : a) : Int = f(Pair x x); f(1@p)".to_owned(), "value size limit"),
        ("def f[w](x : a@w) : Int@w = f[w](Pair x 1@[w, q]); f[p](1)".to_owned(), " limit"),
        (format!("case (True@p{}) of {tangled} | _ => 1", ", True".repeat(59)), "pattern checking limit"),
        (format!("case list(1@p) of | list(_{}) => 0 | _ => 1", ", _".repeat(5_000)), "nesting limit"),
    ] {
        let output = helambda(&["run", "-", "--central"], &source);
        assert!(
            output.err.starts_with("error[limit]") && output.err.contains(limit),
            "{source:.80}\n{:.300}",
            output.err
        );
    }
}

#[test]
fn a_call_that_takes_a_function_can_be_narrowed_by_its_place() {
    assert_eq!(results("parties p, q; fold(fn (a, b) . a + b, 1, list(2)) + 1@q"), "p: ⊥, q: 4");
    assert_eq!(results("parties p, q; let y : (List Int)@p = map(abs, list(-2)); y"), "p: list(2), q: ⊥");
}
