//! The search's peak heap for each distinct view, with 36 times the views and 99 times the worlds.

mod sum;

use helambda_bench::summary::{Target, record};
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn main() {
    let [small, large] = [3u64, 5].map(|modulus| {
        let program = sum::secure_sum(modulus);
        HEAP.reset_peak_usage();
        let before = HEAP.current_usage();
        sum::search(&program, modulus);
        (HEAP.peak_usage() - before) as f64 / (3 * modulus.pow(7)) as f64
    });
    let measured = format!("{large:.0} bytes modulo 5, {small:.0} modulo 3");
    // Growing with the worlds would give 2.8. Tables grow by doubling, so 1 is not to be had exactly.
    record("peak heap of secrets, for each distinct view", &measured, large / small, Target::AtMost(1.5));
}
