//! Times the core against a ChoRus rebuild and against itself at ten times the size, and prints the ratios.

mod work;

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::{Duration, SystemTime};

use criterion::{Criterion, SamplingMode};
use helambda_bench::summary::{Target, record, results};

const MESSAGES: usize = 100_000;
const ROUNDS: usize = 5;

fn main() {
    let mut stopwatch = Stopwatch::new(Duration::from_secs(2));
    let ours = stopwatch.median_ms("bounce", &work::bounce(MESSAGES));
    rebuild_chorus_example();
    let rebuild = stopwatch.median_ms("rebuild in chorus", &rebuild_chorus_example);
    let mut stopwatch = Stopwatch::new(Duration::from_millis(400));
    let [few, some, many] =
        [8, 32, 64].map(|size| stopwatch.median_ms(&format!("all to all {size}"), &work::all_to_all(size)));
    let scaling = work::SCALED.map(|scaled| (scaled.name, at_both_sizes(&mut stopwatch, &scaled)));

    println!("\nSimulating {MESSAGES} messages: {ours:.0} ms");
    for (name, [small, large]) in scaling {
        println!("  {name:<20} {small:>8.2} ms {large:>8.2} ms {:>6.1} times", large / small);
    }
    let worst =
        scaling.into_iter().max_by(|(_, [a, ten_a]), (_, [b, ten_b])| (ten_a / a).total_cmp(&(ten_b / b)));
    let (name, [small, large]) = worst.expect("there is work");
    let measured = format!("{name}: {large:.1} ms, and {small:.1} ms");
    record("time at ten times the size, the worst of nine", &measured, large / small, Target::AtMost(12.0));
    let measured = format!("{some:.0} ms, a ChoRus rebuild {rebuild:.0} ms");
    record("check, project and run an all-to-all among 32", &measured, some / rebuild, Target::AtMost(1.0));
    let work = |size: f64| size * (size - 1.0) * size;
    let measured = format!("{many:.0} ms among 64, {few:.1} ms among 8");
    record(
        "its growth, over that of messages times parties",
        &measured,
        (many / few) / (work(64.0) / work(8.0)),
        Target::AtMost(1.0),
    );
    let for_the_page = serde_json::json!({ "bounce_ms": ours, "chorus_rebuild_ms": rebuild });
    fs::write(results().join("native.json"), for_the_page.to_string())
        .expect("the results folder is writable");
}

/// A shared machine's speed drifts, so the two sizes take turns, and the round with the middle ratio counts.
fn at_both_sizes(stopwatch: &mut Stopwatch, scaled: &work::Scaled) -> [f64; 2] {
    let tasks = [scaled.size, 10 * scaled.size].map(|size| (size, (scaled.prepare)(size)));
    let mut rounds = [(); ROUNDS].map(|()| {
        tasks.each_ref().map(|(size, task)| stopwatch.median_ms(&format!("{} {size}", scaled.name), task))
    });
    rounds.sort_by(|[a, ten_a], [b, ten_b]| (ten_a / a).total_cmp(&(ten_b / b)));
    rounds[ROUNDS / 2]
}

/// What a ChoRus user waits for after saving a file: an incremental debug build, and the run.
fn rebuild_chorus_example() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let source = File::options().write(true).open(root.join("src/bin/chorus_example.rs"));
    source.and_then(|file| file.set_modified(SystemTime::now())).expect("the example is writable");
    let cargo = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--bin", "chorus_example"])
        .current_dir(root)
        .output();
    assert_eq!(cargo.expect("cargo runs").stdout, b"sold\n");
}

struct Stopwatch(Criterion);

impl Stopwatch {
    fn new(each: Duration) -> Self {
        let criterion = Criterion::default().sample_size(10).nresamples(2_000).warm_up_time(each / 4);
        Self(criterion.measurement_time(each).output_directory(&results()))
    }

    fn median_ms(&mut self, name: &str, task: &dyn Fn()) -> f64 {
        let mut group = self.0.benchmark_group("core");
        group.sampling_mode(SamplingMode::Flat).bench_function(name, |bencher| bencher.iter(task));
        group.finish();
        let estimates = fs::read(results().join("core").join(name).join("new/estimates.json"))
            .expect("criterion saves them");
        let estimates: serde_json::Value = serde_json::from_slice(&estimates).expect("they are JSON");
        estimates["median"]["point_estimate"].as_f64().expect("they have a median") / 1e6
    }
}
