//! Programs that always parse, so that the work is the checker's. Those accepted must keep the paper's theorems.
#![no_main]

use helambda::{Notation, Status};

/// Grammars with a hole for each nonterminal: Expression, Type, Data type, Pattern, pattern that may fail to Match,
/// Owners, one Sender, Name.
const EXPRESSIONS: &[&str] = &[
    "N",
    "1",
    "()",
    "True",
    "Nil",
    "\"s\"",
    "0@O",
    "()@O",
    "i",
    "(E)@O",
    "Inl (E)",
    "Inr (E)",
    "Pair (E) (E)",
    "(E, E)",
    "Cons (E) (E)",
    "list(E, E)",
    "(fn P : T . E)@O",
    "(E) (E)",
    "fstO",
    "sndO",
    "lookup[1]O",
    "lookup[2]O (E, E)",
    "com[S]O",
    "com[S]O (E)",
    "com[S]O (E)",
    "let P = E; E",
    "let N = E; E",
    "let P : T = E; E",
    "if E then E else E",
    "ifO E then E else E",
    "case E of Inl (P) => E; Inr (P) => E",
    "caseO E of Cons (P) (P) => E; Nil => E",
    "(E) + (E)",
    "(E) / (E)",
    "(E) ++ (E)",
    "(E) == (E)",
    "!(E)",
    "-(E)",
    "f(E)",
    "gO(E)",
    "g@O",
    "None",
    "Stop@O",
    "Some (E)",
    "Put (E) (E)",
    "Node Leaf (E) Leaf",
    "{value = E, key = E}",
    "{(E) with value = E}",
    "(E).key",
    "(case E of | P => E | M => E)",
    "(case E of | M => E | M => E | _ => E)",
    "(case (E, E) of | (M, M) => E | P => E)",
    "(case[S -> S] E of | M => E | P => E)",
    "if[S -> S, S] E then E else E",
    "(fn P . E)",
    "k",
    "same(E)",
    "same",
    "twice(fn P . E, E)",
    "map(fn P . E, E)",
    "fold(fn (P, P) . E, E, E)",
    "nth(E, E)",
    "show(E)",
    "(E) < (E)",
    "(for w in O . E)",
    "(for w in O with N = E . E)",
    "list(for w in O . E)",
    "list(E)",
    "N[S]",
    "j",
    "j[S]",
    "sizeO",
    "index[S]",
    "name[S]",
    "random[S](E)",
];
const TYPES: &[&str] = &["Int@O", "(D)@O", "(T, T)", "(T -> T)@O", "(for w in O . T)"];
const DATA: &[&str] = &[
    "Int", "()", "Bool", "String", "A", "(D + D)", "(D * D)", "List (D)", "Tree (D)", "Entry", "Request", "a",
];
const PATTERNS: &[&str] = &["N", "_", "(P, P)", "Pair (P) (P)", "{key = P}"];
const MATCHES: &[&str] =
    &["P", "1", "True", "Nil", "None", "Some (M)", "Put (M) (M)", "Cons (M) (M)", "{value = M}"];
const OWNERS: &[&str] = &["[S]", "[p, q]", "[p, q, r]", "[S, S]", "[n]", "[n - S]", "[]"];
const PROGRAMS: &[&str] =
    &["E", "def f(P : T) = E; E", "def g[q](P : T) : T = E; def f(x : T) : T = E; E", "def f(x : D) = E; E"];
const DECLARATIONS: &str = "parties p, q, r, n[2];
    type A = Int + ();
    type Request = Put String Int | Stop;
    type Tree a = Leaf | Node (Tree a) a (Tree a);
    type Entry = {key : String, value : Int};
    input i : Bool@[p, q] = True;
    input j : for w in [n] . Int@w = 1 in 0..2;
    def k = 7;
    def same(x : a) = x;
    def twice(f : a -> a, x : a) = f(f(x));
";
/// A capital that starts one of these is not a hole.
const WORDS: &[&str] =
    &["True", "Nil", "Pair", "String", "None", "Some", "Stop", "Put", "Node", "Tree", "Entry"];

fn expand(template: &str, choices: &mut std::slice::Iter<u8>, depth: usize, out: &mut String) {
    let mut rest = template;
    while let Some(first) = rest.chars().next() {
        let is_word = WORDS.iter().any(|word| rest.starts_with(word));
        let options = match first {
            _ if is_word => &[],
            'E' => EXPRESSIONS,
            'T' => TYPES,
            'D' => DATA,
            'P' => PATTERNS,
            'M' => MATCHES,
            'O' => OWNERS,
            'S' => &["p", "q", "r", "p", "q", "w", "n1", "first n"],
            'N' => &["x", "y"],
            _ => &[],
        };
        let choice =
            if options.is_empty() || depth > 24 { 0 } else { choices.next().map_or(0, |&byte| byte.into()) };
        match options.get(choice % options.len().max(1)) {
            Some(option) => expand(option, choices, depth + 1, out),
            None => out.push(first),
        }
        rest = &rest[1..];
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((first, choices)) = bytes.split_first() else { return };
    let mut source = DECLARATIONS.to_owned();
    expand(PROGRAMS[usize::from(*first) % PROGRAMS.len()], &mut choices.iter(), 0, &mut source);
    let checked = helambda::check(&source);
    assert!(
        checked.diagnostics().iter().all(|found| !matches!(found.code, "syntax" | "internal")),
        "{source}"
    );
    for fix in checked.diagnostics().iter().flat_map(|found| &found.fixes).take(2) {
        let mended = fix.apply(&source);
        assert!(
            helambda::check(&mended).diagnostics().iter().all(|found| found.code != "syntax"),
            "{source}\n{mended}"
        );
    }
    let Some(mut program) = checked.unchecked_program() else { return };
    program.set_max_steps(300);
    let mut run = program.run();
    let status = run.finish();
    run.problem();
    for party in program.parties() {
        program.projection(party, Notation::Readable(40));
        run.term(party, Notation::Exact(40));
    }
    let Some(mut central) = program.central() else { return };
    while central.step().is_some() {}
    assert_ne!(status, Status::Deadlock, "{source}");
    if status == Status::Finished && central.status() != Status::StepLimit {
        for party in program.parties() {
            let [local, projected] =
                [run.result(party), central.result(party)].map(|value| value.map(|v| v.canonical()));
            assert_eq!(local, projected, "{source}");
        }
    }
});
