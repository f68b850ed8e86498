//! What the parser alone can show. How its errors read is in the snapshots of `tests/language`.

mod grammar;
mod habits;
mod recovery;

use super::parse_module;
use super::tree::Module;

/// A tree without its places in the text, for comparing.
pub fn shape(tree: &impl std::fmt::Debug) -> String {
    let places = [("Span { start: ", '}'), ("NameId(", ')'), ("is_bare_argument: ", ','), ("height: ", ' ')];
    places.into_iter().fold(format!("{tree:?}"), |text, (start, end)| {
        let mut parts = text.split(start);
        let first = parts.next().unwrap().to_owned();
        parts.fold(first, |kept, part| kept + &part[part.find(end).unwrap_or(0)..])
    })
}

pub fn module_shape(module: &Module) -> String {
    shape(&(&module.declarations, &module.main))
}

#[track_caller]
pub fn accepted(source: &str) -> Module {
    let parsed = parse_module(source);
    assert!(!parsed.reports.iter().any(|report| report.is_error()), "{source}\n{:#?}", parsed.reports);
    parsed.module
}

pub fn examples() -> Vec<String> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../static/examples")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "hel"));
    paths.sort();
    assert!(paths.len() >= 10);
    paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect()
}
