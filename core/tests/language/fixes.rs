//! A fix inside a definition suits every use of it, and not only those that have the fault.

use crate::support::{errors, program};

/// Each fix for the first error, taken.
fn mended(source: &str) -> Vec<String> {
    errors(source)[0].fixes.iter().map(|fix| fix.apply(source)).collect()
}

#[test]
fn no_recipient_is_made_the_sender() {
    let source = "def f[a][b][c](x : Int@a) = com[b][c] x; (f[p][q][r](1), f[p][q][p](2))";
    assert_eq!(mended(source), [source.replace("[c] x", "[c] (com[a][b] x)")]);
}

#[test]
fn narrowing_takes_no_recipient_away() {
    let source = "def f[a][b][c]() : Int@c = com[b][a, c] 1; (f[p][p][r](), f[q][p][r]())";
    assert_eq!(mended(source), [source.replace("com[b][a, c] 1", "(com[b][a, c] 1)@[c]")]);
}

#[test]
fn a_name_that_fits_only_the_faulty_use_is_passed_over() {
    let source = "def f[a][b](x : Int@a) = com[p][a] x; (f[p][q](1), f[q][p](2))";
    let fixes = mended(source);
    assert_eq!(fixes, [source.replace("[a] x", "[a] (com[a][p] x)")]);
    program(&fixes[0]);
}

#[test]
fn no_message_is_offered_that_would_lack_its_value_on_another_turn() {
    assert_eq!(mended("parties q[3]; let x = 1@[q1, q2]; for w in [q] . com[w][next w] x"), [""; 0]);
}
