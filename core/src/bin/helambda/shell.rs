//! Commands to be pasted into a shell.

use std::path::Path;

use helambda::link::Shared;

use crate::terminal::{is_active, listed};

/// What `run` allows without `--max-steps`.
const DEFAULT_STEPS: u32 = 10_000_000;

/// The command that takes a run which `explore` found.
pub fn replay(path: &Path, run: &Shared) -> String {
    let path = path.to_string_lossy();
    let not_a_flag = if path.starts_with('-') && path != "-" { "./" } else { "" };
    let budget = if run.step > DEFAULT_STEPS { format!(" --max-steps {}", run.step) } else { String::new() };
    format!("helambda run {}{}{budget}", word(&format!("{not_a_flag}{path}")), flags(run))
}

/// The flags that set a program up as a link does, each after a space.
pub fn flags(shared: &Shared) -> String {
    let inputs =
        shared.inputs.iter().map(|(name, value)| format!(" --input {}", word(&format!("{name}={value}"))));
    let draws = (shared.draws != 0).then(|| format!(" --draws {}", shared.draws));
    let drawn = shared
        .drawn
        .iter()
        .map(|(party, numbers)| format!(" --drawn {}", word(&format!("{party}={}", listed(numbers, ",")))));
    inputs.chain(draws).chain(drawn).chain(shared.unchecked.then(|| " --unchecked".to_owned())).collect()
}

fn word(text: &str) -> String {
    if text.chars().all(|c| c.is_alphanumeric() || "-_./=,".contains(c)) {
        return text.to_owned();
    }
    let quoted = text.chars().map(|character| match character {
        '\'' => r"'\''".to_owned(),
        // The terminal is never sent a control character, so the shell has to make it.
        _ if is_active(character) => {
            let bytes: String = character.to_string().bytes().map(|byte| format!("\\{byte:03o}")).collect();
            format!(r#"'"$(printf '{bytes}')"'"#)
        }
        _ => character.to_string(),
    });
    format!("'{}'", quoted.collect::<String>())
}
