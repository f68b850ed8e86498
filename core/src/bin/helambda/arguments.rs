//! The command line's flags.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, Parser, ValueHint};

/// Check, project and run choreographies in He-Lambda-small
#[derive(Parser)]
#[command(name = "helambda", version, after_help = EXIT_STATUS)]
pub enum Command {
    /// Check a program and print its type
    Check {
        #[command(flatten)]
        file: File,
        #[command(flatten)]
        given: Inputs,
    },
    /// Print each party's program
    Project {
        #[command(flatten)]
        file: File,
        #[command(flatten)]
        given: Inputs,
        /// Print only this party's
        #[arg(long, value_name = "P")]
        party: Option<String>,
        /// Show the paper's term, with every ⊥
        #[arg(long)]
        exact: bool,
        /// Columns to fit it to
        #[arg(long, value_name = "N", default_value_t = 80)]
        width: usize,
    },
    /// Run the network of projections, and print its messages, results and cost
    Run {
        #[command(flatten)]
        file: File,
        #[command(flatten)]
        setup: Setup,
        /// Step the choreography itself instead
        #[arg(long, conflicts_with_all = ["seed", "mermaid", "unchecked"])]
        central: bool,
        /// Choose among enabled steps at random, repeatably
        #[arg(long, value_name = "N")]
        seed: Option<u64>,
        /// Print the run as a Mermaid sequence diagram
        #[arg(long, conflicts_with = "json")]
        mermaid: bool,
        /// Run it at each size of a group, both ends included, and print only the costs
        #[arg(long, value_name = "GROUP=LOW..HIGH", value_parser = sizes, conflicts_with_all = ["central", "seed", "mermaid"])]
        sweep: Option<(String, RangeInclusive<usize>)>,
    },
    /// Search every schedule, for every value of the finite inputs and the draws that are not set
    Explore {
        #[command(flatten)]
        file: File,
        #[command(flatten)]
        setup: Setup,
        /// Give up after this many states [default: 200000, fewer beyond eight parties]
        #[arg(long, value_name = "N")]
        max_states: Option<u32>,
    },
    /// Run one party as this process, meeting the others through a NATS server
    #[cfg(feature = "join")]
    Join {
        #[command(flatten)]
        file: File,
        #[command(flatten)]
        joining: crate::join::Joining,
    },
    /// Work out exactly what each party can infer about the others' inputs
    Secrets {
        #[command(flatten)]
        file: File,
        #[command(flatten)]
        flags: crate::secrets::Flags,
    },
    /// Print a link that opens the program in the playground; or, given a link as FILE, its source
    Link {
        #[command(flatten)]
        file: File,
        #[command(flatten)]
        given: Inputs,
        /// Choose what `random` gives
        #[arg(long, value_name = "N")]
        draws: Option<u64>,
        /// The playground's address; without it, only the fragment is printed
        #[arg(long, value_name = "URL")]
        base: Option<String>,
    },
    /// Turn a choreography with `select` into one without, and print it
    Translate {
        #[command(flatten)]
        file: File,
        /// Print instead each party's merged program, with `choose` and `offer`
        #[arg(long)]
        projections: bool,
    },
    /// Format programs in place
    Fmt {
        /// .hel files, or - to read standard input and print
        #[arg(value_name = "FILE", value_hint = ValueHint::FilePath, required = true)]
        paths: Vec<PathBuf>,
        /// Change nothing, and exit with 1 if any would change
        #[arg(long)]
        check: bool,
    },
    /// Serve an editor by the Language Server Protocol, over standard input and output
    Lsp {
        /// Does nothing; some editors always give it
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Print a script that makes a shell complete these commands
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct File {
    /// A .hel file, or - for standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args, Clone, Default)]
pub struct Inputs {
    /// Give an input a value, written as in source, or a group a size
    #[arg(long = "input", value_name = "NAME=VALUE", value_parser = assignment)]
    pub written: Vec<(String, String)>,
    /// Give an input the value that is written in a file
    #[arg(long = "input-file", value_name = "NAME=PATH", value_parser = assignment)]
    pub files: Vec<(String, String)>,
}

#[derive(Args, Default)]
pub struct Setup {
    #[command(flatten)]
    pub given: Inputs,
    /// Choose what `random` gives; the same number gives the same draws [default: 0]
    #[arg(long, value_name = "N")]
    pub draws: Option<u64>,
    /// Say what a party's first draws give
    #[arg(long, value_name = "PARTY=N,N", value_parser = script)]
    pub drawn: Vec<(String, Vec<u64>)>,
    /// Give up after this many steps [default: 10000000]
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// Go ahead if the only errors are about location; the network may deadlock
    #[arg(long)]
    pub unchecked: bool,
}

const EXIT_STATUS: &str =
    "Exit status: 0 on success, 1 if the program is rejected or its run fails, 2 for usage and I/O.";

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

fn script(text: &str) -> Result<(String, Vec<u64>), &'static str> {
    let read = |(party, numbers): (String, String)| {
        Some((party, numbers.split(',').map(|number| number.trim().parse().ok()).collect::<Option<_>>()?))
    };
    assignment(text).ok().and_then(read).ok_or("write it as a party and its numbers, like p=2,0,5")
}

fn sizes(text: &str) -> Result<(String, RangeInclusive<usize>), &'static str> {
    let read = |(group, range): (String, String)| {
        let (low, high) = range.split_once("..")?;
        Some((group, low.trim().parse().ok()?..=high.trim().parse().ok()?))
    };
    let sizes =
        assignment(text).ok().and_then(read).filter(|(_, sizes)| !sizes.is_empty() && *sizes.end() <= 64);
    sizes.ok_or("write it as a group and its sizes, up to 64, like worker=2..10")
}

impl Inputs {
    pub fn is_empty(&self) -> bool {
        self.written.is_empty() && self.files.is_empty()
    }

    /// With nothing else set.
    pub fn alone(&self) -> Setup {
        Setup { given: self.clone(), ..Setup::default() }
    }
}
