//! The work that is measured at one size and at ten times that size.

use std::hint::black_box;

use helambda::{Notation, Program, Status};

pub type Task = Box<dyn Fn()>;

pub struct Scaled {
    pub name: &'static str,
    pub size: usize,
    /// Does what is not to be measured, and gives what is.
    pub prepare: fn(usize) -> Task,
}

pub const SCALED: [Scaled; 9] = [
    Scaled { name: "check lets", size: 1_000, prepare: |size| check(lets(size)) },
    Scaled { name: "project lets", size: 1_000, prepare: |size| project(&lets(size)) },
    Scaled { name: "run lets", size: 1_000, prepare: |size| run(&lets(size)) },
    Scaled { name: "run lets centrally", size: 1_000, prepare: |size| run_centrally(&lets(size)) },
    Scaled { name: "run messages", size: 10_000, prepare: bounce },
    Scaled { name: "check list", size: 10_000, prepare: |size| check(list(size)) },
    Scaled { name: "project list", size: 10_000, prepare: |size| project(&list(size)) },
    Scaled { name: "run list", size: 10_000, prepare: |size| run(&list(size)) },
    Scaled { name: "run list centrally", size: 10_000, prepare: |size| run_centrally(&list(size)) },
];

pub fn bounce(messages: usize) -> Task {
    let mut program = checked(include_str!("../../../tests/programs/bounce.hel"));
    program.set_input("messages", &messages.to_string()).expect("it has that input");
    Box::new(move || {
        let mut run = program.run();
        assert_eq!((run.finish(), run.messages().len()), (Status::Finished, messages));
    })
}

/// From the text to the end of the run.
#[allow(dead_code, reason = "only its time is measured")]
pub fn all_to_all(members: usize) -> Task {
    let source = format!(
        "parties p[{members}];
        let got = for w in [p] . for v in [p - w] . com[w][v] index[w];
        for w in [p] . sum(list(for v in [p - w] . got[v][w]))"
    );
    Box::new(move || {
        let mut run = checked(&source).run();
        assert_eq!((run.finish(), run.messages().len()), (Status::Finished, members * (members - 1)));
    })
}

/// Each line sends the previous value on, and uses the very first variable: the worst case for an environment.
fn lets(count: usize) -> String {
    let line = |index: usize| {
        let (from, to) = if index % 2 == 1 { ("p", "q") } else { ("q", "p") };
        format!("let x{index} = com[{from}][{to}] (x{} + one);\n", index - 1)
    };
    format!("let one = 1;\nlet x0 = 0@p;\n{}x{count}", (1..=count).map(line).collect::<String>())
}

/// A list written out, sent, and summed by recursion.
fn list(length: usize) -> String {
    let elements: Vec<_> = (0..length).map(|index| (index % 1_000).to_string()).collect();
    let sum = "def sum(xs : (List Int)@q) : Int@q = case xs of Nil => 0; Cons x rest => x + sum(rest);";
    format!("{sum}\nsum(com[p][q] list({}))", elements.join(", "))
}

fn checked(source: &str) -> Program {
    helambda::check(source).program().expect("it is well typed")
}

fn check(source: String) -> Task {
    Box::new(move || _ = black_box(checked(&source)))
}

/// Projects to every party and prints the result.
fn project(source: &str) -> Task {
    let checked = helambda::check(source);
    Box::new(move || {
        let program = checked.program().expect("it is well typed");
        for party in program.parties() {
            black_box(program.projection(party, Notation::Readable(80)));
        }
    })
}

fn run(source: &str) -> Task {
    let program = checked(source);
    // The first run projects the program, and later ones reuse that.
    program.run();
    Box::new(move || assert_eq!(program.run().finish(), Status::Finished))
}

fn run_centrally(source: &str) -> Task {
    let program = checked(source);
    Box::new(move || {
        let mut central = program.central().expect("it is well typed");
        while central.step().is_some() {}
        assert_eq!(central.status(), Status::Finished);
    })
}
