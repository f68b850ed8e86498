//! Peak heap at ten times the size. Apart from `speed`, because counting allocations slows them.

mod work;

use helambda_bench::summary::{Target, record};
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn main() {
    let each = work::SCALED.map(|scaled| {
        let [small, large] = [scaled.size, 10 * scaled.size].map(|size| {
            let task = (scaled.prepare)(size);
            HEAP.reset_peak_usage();
            let before = HEAP.current_usage();
            task();
            (HEAP.peak_usage() - before) as f64 / 1e6
        });
        println!("  {:<20} {small:>8.2} MB {large:>8.2} MB {:>6.1} times", scaled.name, large / small);
        (large / small, format!("{}: {large:.1} MB, and {small:.1} MB", scaled.name))
    });
    let (ratio, measured) = each.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).expect("there is work");
    record("peak heap at ten times the size, the worst of nine", &measured, ratio, Target::AtMost(12.0));
}
