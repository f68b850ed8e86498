//! The search for what observers learn, against only running each of its worlds alone.

mod sum;

use std::time::Instant;

use helambda::{Program, Status};
use helambda_bench::summary::{Target, record};

const MODULUS: u64 = 3;
const ROUNDS: usize = 9;

fn main() {
    let program = sum::secure_sum(MODULUS);
    let worlds: Vec<_> = (0..MODULUS.pow(9)).map(|number| world(&program, number)).collect();
    let alone = || worlds.iter().for_each(|world| assert_eq!(world.run().finish(), Status::Finished));
    // A shared machine's speed drifts, so the two take turns, and the round with the middle ratio counts.
    let mut rounds = [(); ROUNDS].map(|()| [timed(|| sum::search(&program, MODULUS)), timed(alone)]);
    rounds.sort_by(|[a, alone_a], [b, alone_b]| (a / alone_a).total_cmp(&(b / alone_b)));
    let [searched, alone] = rounds[ROUNDS / 2];
    let measured = format!("{searched:.0} ms, running each world alone {alone:.0} ms");
    record("secrets of a sum among three, modulo 3", &measured, searched / alone, Target::AtMost(0.5));
}

/// The digits of its number are each party's input and two draws.
fn world(program: &Program, number: u64) -> Program {
    let (mut world, digit) = (program.clone(), |place| number / MODULUS.pow(place) % MODULUS);
    for (party, first) in [("p1", 0), ("p2", 3), ("p3", 6)] {
        world.set_input(&format!("x[{party}]"), &digit(first).to_string()).expect("it is in range");
        world.set_drawn(party, &[digit(first + 1), digit(first + 2)]).expect("it is a party");
    }
    world
}

/// In milliseconds.
fn timed(task: impl Fn()) -> f64 {
    let start = Instant::now();
    task();
    start.elapsed().as_secs_f64() * 1e3
}
