//! A secure sum among three. Modulo m it has m⁹ worlds, and each party has m⁷ views.

use helambda::{Program, Status};

pub fn secure_sum(modulus: u64) -> Program {
    let highest = modulus - 1;
    let source = format!(
        "parties p[3];
        input x : for v in [p] . Int@v = 0 in 0..{highest};
        let given = for v in [p] . for w in [p - v] . com[v][v, w] random[v]({modulus});
        let announced =
          for v in [p] .
            let got = sum(list(for w in [p - v] . given[w][v]));
            com[v][p] mod(x[v] - sum(list(given[v])) + got, {modulus});
        mod(sum(list(announced)), {modulus})"
    );
    helambda::check(&source).program().expect("it is well typed")
}

/// With each party as an observer.
pub fn search(program: &Program, modulus: u64) {
    let secrets = program.secrets(&[]).expect("no observer is named").finish();
    assert_eq!((secrets.status, secrets.worlds), (Status::Finished, modulus.pow(9)));
    assert!(secrets.observers.iter().all(|observer| observer.beyond_result == Some(false)));
}
