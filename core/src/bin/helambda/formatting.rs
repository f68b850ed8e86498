//! `helambda fmt`.

use std::fs;
use std::io::{self, IsTerminal as _, Write};
use std::path::{Path, PathBuf};

use crate::{Stop, commands, terminal};

/// A file that cannot be formatted does not stop the others. The exit status is the worst of theirs.
pub fn format_all(paths: &[PathBuf], only_check: bool, out: &mut dyn Write) -> Result<(), Stop> {
    let (mut complaints, mut has_failed) = (Vec::new(), false);
    for path in paths {
        match format(path, only_check, out) {
            Ok(()) => {}
            Err(Stop::Failed) => has_failed = true,
            Err(Stop::Usage(complaint)) => complaints.push(complaint),
            Err(other) => return Err(other),
        }
    }
    if !complaints.is_empty() {
        return Err(Stop::Usage(complaints.join("\nerror: ")));
    }
    if has_failed { Err(Stop::Failed) } else { Ok(()) }
}

fn format(path: &Path, only_check: bool, out: &mut dyn Write) -> Result<(), Stop> {
    let saved = commands::read(path)?;
    let refuse = |source: &str, diagnostics: &[helambda::Diagnostic]| {
        terminal::diagnostics(path, source, diagnostics);
        Stop::Failed
    };
    let source = helambda::decode(&saved).map_err(|refusal| refuse("", &[*refusal]))?;
    let text = helambda::format(&source).map_err(|errors| refuse(&source, &errors))?;
    let (bytes, is_piped) = (helambda::editor::encode_like(&saved, &text), path == Path::new("-"));
    match (only_check, is_piped) {
        (true, _) if text != source => {
            let name = if is_piped { "<stdin>".into() } else { path.to_string_lossy() };
            terminal::line(out, &format!("{name} is not formatted"))?;
            Err(Stop::Failed)
        }
        (false, true) if io::stdout().is_terminal() => {
            Ok(text.lines().try_for_each(|line| terminal::line(out, line))?)
        }
        (false, true) => Ok(out.write_all(&bytes)?),
        (false, false) if text != source => replace(path, &bytes)
            .map_err(|error| Stop::Usage(format!("cannot write {}: {error}", path.display()))),
        _ => Ok(()),
    }
}

/// Writes a new file beside the old and renames it, so that a failure part way leaves the old one whole.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A symbolic link stays one: it is its target that is replaced.
    let path = fs::canonicalize(path)?;
    let old = fs::metadata(&path)?;
    if !old.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    // Renaming asks leave only of the folder.
    if old.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    fs::OpenOptions::new().write(true).open(&path)?;
    let mut new = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    new.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt as _, fchown};
        // Only root may give a file away, but its group may still be kept.
        _ = fchown(new.as_file(), Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(new.as_file(), None, Some(old.gid())));
    }
    new.as_file().set_permissions(old.permissions())?;
    new.as_file().sync_all()?;
    new.persist(&path).map(drop).map_err(|failure| failure.error)
}
