//! `helambda link`, given a link: its source, so that work can move from the page to an editor.

use std::io::{self, IsTerminal as _, Write};
use std::path::Path;

use helambda::link::{self, Link};

use crate::{Stop, json, shell, terminal};

/// The argument, if it is meant as a link. A file of that name comes first.
pub fn in_place_of(path: &Path) -> Option<&str> {
    let is_address =
        |text: &&str| text.starts_with('#') || text.contains("://") || link::decode(text).is_ok();
    path.to_str().filter(is_address).filter(|_| !path.exists())
}

/// Whether a file holds a link and nothing else. A long one does not fit on a command line.
pub fn is_link(text: &str) -> bool {
    let starts = ["http://", "https://", "#v1=", "#v2=", "#code=", "#example="];
    starts.iter().any(|start| text.starts_with(start)) && !text.trim_end().contains(char::is_whitespace)
}

pub fn print_source(out: &mut dyn Write, text: &str, as_json: bool, has_flags: bool) -> Result<(), Stop> {
    if has_flags {
        return Err(Stop::Usage("those flags are for making a link, and this is one already".to_owned()));
    }
    let shared = match link::decode(text.trim_end()).map_err(|error| Stop::Usage(error.to_string()))? {
        Link::Program(shared) => shared,
        Link::Example(name) => {
            return Err(Stop::Usage(format!(
                "this link only names the example `{name}`; open it, and Share gives a link that holds its source"
            )));
        }
        _ => return Err(Stop::Usage("this link holds no source".to_owned())),
    };
    if as_json {
        return Ok(json::linked(out, &shared)?);
    }
    if io::stdout().is_terminal() {
        shared.source.lines().try_for_each(|line| terminal::line(out, &line.replace('\t', "    ")))?;
    } else {
        out.write_all(shared.source.as_bytes())?;
    }
    out.flush()?;
    let flags = shell::flags(&shared);
    if !flags.is_empty() {
        terminal::note(&format!("note: the link runs it with{flags}"));
    }
    Ok(())
}
