//! Tries a property on generated programs, and shrinks the first that fails it.

use std::cell::RefCell;

use proptest::collection::vec;
use proptest::prelude::any;
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestError, TestRunner};

use crate::generate::tape::Tape;
use crate::generate::{Dialect, Generated, generate};
use crate::sample::Sample;

pub type Verdict<T = ()> = Result<T, String>;

/// Half use the whole language, which has the most to go wrong.
pub const ALL: &[Dialect] = &[
    Dialect::Core,
    Dialect::Surface,
    Dialect::Chatter,
    Dialect::Extended,
    Dialect::Extended,
    Dialect::Extended,
];
/// Those whose core terms can all be written as source.
pub const WRITABLE: &[Dialect] = &[Dialect::Core, Dialect::Surface, Dialect::Chatter, Dialect::Surface];
pub const USUAL_SIZE: usize = 12;
const DEFAULT_CASES: u64 = 100;
const SURVEYED_CASES: u64 = 200;
/// Sizes, in quarters of the one asked for, with their share of the cases. Small ones come first, since a
/// small failure is the easiest to read.
const ROUNDS: [(usize, u64); 4] = [(1, 20), (2, 35), (4, 43), (8, 2)];

/// The property also gets a tape of its own, for schedules and other choices.
pub fn for_all(dialects: &[Dialect], size: usize, property: impl FnMut(&Generated, &mut Tape) -> Verdict) {
    let cases = setting("HELAMBDA_CASES").unwrap_or(DEFAULT_CASES);
    run(cases, setting("HELAMBDA_SEED").unwrap_or(0), dialects, size, property);
}

pub fn for_all_samples(dialects: &[Dialect], mut property: impl FnMut(&Sample, &mut Tape) -> Verdict) {
    for_all(dialects, USUAL_SIZE, |generated, tape| property(&Sample::of(generated)?, tape));
}

/// The same programs whatever the settings.
pub fn survey(dialects: &[Dialect], size: usize, property: impl FnMut(&Generated, &mut Tape) -> Verdict) {
    run(SURVEYED_CASES, 0, dialects, size, property);
}

fn run(
    cases: u64,
    seed: u64,
    dialects: &[Dialect],
    size: usize,
    property: impl FnMut(&Generated, &mut Tape) -> Verdict,
) {
    let property = RefCell::new(property);
    for (round, (quarters, percent)) in (0..).zip(ROUNDS) {
        let config = Config {
            cases: (cases * percent).div_ceil(100).try_into().unwrap(),
            rng_seed: RngSeed::Fixed(seed.wrapping_mul(ROUNDS.len() as u64).wrapping_add(round)),
            failure_persistence: None,
            max_shrink_iters: 3_000,
            ..Config::default()
        };
        let size = (size * quarters).div_ceil(4);
        let tapes = (0..dialects.len(), vec(any::<u8>(), 200 + 120 * size), vec(any::<u8>(), 200));
        let outcome = TestRunner::new(config).run(&tapes, |(dialect, program, choices)| {
            let generated = generate(&program, dialects[dialect], size);
            property.borrow_mut()(&generated, &mut Tape::new(&choices)).map_err(TestCaseError::fail)
        });
        match outcome {
            Ok(()) => {}
            Err(TestError::Fail(reason, (dialect, program, _))) => {
                let Generated { declarations, main, .. } = generate(&program, dialects[dialect], size);
                panic!("{reason}\n\nfor this program, from seed {seed}:\n{declarations}{main}");
            }
            Err(TestError::Abort(reason)) => panic!("{reason}"),
        }
    }
}

pub fn setting(name: &str) -> Option<u64> {
    let value = std::env::var(name).ok()?;
    Some(value.parse().unwrap_or_else(|_| panic!("{name} should be a whole number, not {value:?}")))
}
