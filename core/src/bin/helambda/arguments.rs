//! The command line's flags.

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
    },
    /// Print each party's program
    Project {
        #[command(flatten)]
        file: File,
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
    },
    /// Search every schedule, for every value of the finite inputs that are not set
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
    /// Print a link that opens the program in the playground; or, given a link as FILE, its source
    Link {
        #[command(flatten)]
        file: File,
        /// Give an input a value, written as in source
        #[arg(long = "input", value_name = "NAME=VALUE", value_parser = assignment)]
        inputs: Vec<(String, String)>,
        /// The playground's address; without it, only the fragment is printed
        #[arg(long, value_name = "URL")]
        base: Option<String>,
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

#[derive(Args, Default)]
pub struct Setup {
    /// Give an input a value, written as in source
    #[arg(long = "input", value_name = "NAME=VALUE", value_parser = assignment)]
    pub inputs: Vec<(String, String)>,
    /// Choose what `random` gives; the same number gives the same draws
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub draws: u64,
    /// Give up after this many steps [default: 10000000]
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// Go ahead if the only errors are about location; the network may deadlock
    #[arg(long)]
    pub unchecked: bool,
}

const EXIT_STATUS: &str =
    "Exit status: 0 on success, 1 if the program is rejected or its run fails, 2 for usage and I/O.";

pub fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}
