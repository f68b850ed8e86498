//! The flags of `helambda join`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use crate::arguments::{Inputs, Setup};

#[derive(Args)]
pub struct Joining {
    /// The party that this process is
    #[arg(long = "as", value_name = "PARTY")]
    pub party: String,
    /// Keeps this run apart from others on the same server
    #[arg(long, value_name = "NAME", default_value = "default", value_parser = session)]
    pub session: String,
    /// The server, or several with commas between [default: NATS_URL, or else nats://127.0.0.1:4222]
    #[arg(long, value_name = "URL")]
    pub server: Option<String>,
    /// A NATS credentials file [default: NATS_CREDS]
    #[arg(long, value_name = "FILE")]
    pub creds: Option<PathBuf>,
    #[command(flatten)]
    given: Inputs,
    /// How long to wait for a party that is absent or silent
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub timeout: Duration,
    /// Draw from this seed, as `run` does, and not from the operating system
    #[arg(long, value_name = "N")]
    pub draws: Option<u64>,
    /// Give up after this many of this party's steps [default: 10000000]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
}

impl Joining {
    pub fn setup(&self) -> Setup {
        Setup { draws: self.draws, max_steps: self.max_steps, ..self.given.alone() }
    }
}

/// It is one part of a NATS subject, so it can have no dot or wildcard.
fn session(name: &str) -> Result<String, &'static str> {
    let is_plain = name.chars().all(|character| character.is_alphanumeric() || "-_".contains(character));
    let fits = is_plain && (1..=100).contains(&name.len());
    fits.then(|| name.to_owned()).ok_or("use up to 100 letters, digits, `-` and `_`")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (1.0..=1e8).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("give a number of seconds, from 1 to 100000000")
}
