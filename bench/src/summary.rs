//! The one table that `./dev bench` ends with. Each benchmark adds its rows to a file, as the page's do.

use std::fs::{self, File};
use std::io::Write as _;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
}

pub fn results() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/bench")
}

/// A ratio that misses its target is in bold.
pub fn record(work: &str, measured: &str, ratio: f64, target: Target) {
    let (is_met, target) = match target {
        Target::AtLeast(least) => (ratio >= least, format!("at least {least}")),
        Target::AtMost(most) => (ratio <= most, format!("at most {most}")),
    };
    let bold = if is_met { "" } else { "**" };
    let row = format!("| {work} | {measured} | {bold}{ratio:.2}{bold} | {target} |");
    println!("{row}");
    fs::create_dir_all(results())
        .and_then(|()| File::options().create(true).append(true).open(results().join("summary.md")))
        .and_then(|mut summary| writeln!(summary, "{row}"))
        .expect("the results folder is writable");
}
