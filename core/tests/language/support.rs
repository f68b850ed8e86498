//! Helpers that take source text.

use std::io::Write as _;
use std::process::{Command, Stdio};

use helambda::{Diagnostic, Program, Severity, Status};

pub struct Output {
    pub exit: i32,
    pub out: String,
    pub err: String,
}

/// Runs the command with `input` as its standard input.
pub fn helambda(arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_helambda"));
    let piped = command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    // A usage error exits without reading.
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Output { exit: output.status.code().expect("it exits rather than being killed"), out, err }
}

impl Output {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {} {}", self.out, self.err))
    }
}

pub fn program(source: &str) -> Program {
    let checked = helambda::check(source);
    checked.program().unwrap_or_else(|| panic!("{source:.300}\nwas rejected: {:#?}", checked.diagnostics()))
}

pub fn errors(source: &str) -> Vec<Diagnostic> {
    helambda::check(source)
        .diagnostics()
        .iter()
        .filter(|found| found.severity == Severity::Error)
        .cloned()
        .collect()
}

/// `p: 1, q: ⊥`, after checking that the network and the choreography agree on it.
pub fn results(source: &str) -> String {
    let program = program(source);
    let (mut run, mut central) = (program.run(), program.central().unwrap());
    assert_eq!(run.finish(), Status::Finished, "{source:.300}\n{:?}", run.problem());
    while central.step().is_some() {}
    let each = program.parties().into_iter().map(|party| {
        let result = run.result(party).unwrap();
        assert_eq!(central.result(party).unwrap().canonical(), result.canonical(), "{source:.300}");
        format!("{party}: {result}")
    });
    each.collect::<Vec<_>>().join(", ")
}

/// The text of each example.
pub fn examples() -> Vec<String> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../static/examples")).unwrap();
    let paths =
        folder.map(|entry| entry.unwrap().path()).filter(|path| path.extension() == Some("hel".as_ref()));
    paths.map(|path| std::fs::read_to_string(path).unwrap()).collect()
}
