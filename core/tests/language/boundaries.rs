//! The architecture page's table of modules is true: imports point down it, and never where it forbids.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::manual::page;

struct Row {
    modules: Vec<String>,
    forbidden: Vec<String>,
}

fn quoted(cell: &str) -> Vec<String> {
    cell.split('`').skip(1).step_by(2).map(str::to_owned).collect()
}

fn table() -> Vec<Row> {
    let text = page("docs/architecture.md");
    let rows = text.split("| module | job | must not know |").nth(1).unwrap().lines().skip(2);
    let row = |line: &str| {
        let cells: Vec<_> = line.split(" | ").collect();
        Row {
            modules: quoted(cells[0]),
            forbidden: cells.get(2).map(|cell| quoted(cell)).unwrap_or_default(),
        }
    };
    rows.take_while(|line| line.starts_with('|')).map(row).collect()
}

fn files(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The first name after each `crate::`, or of each path in the braces after it.
fn imports(code: &str) -> BTreeSet<String> {
    let name = |path: &str| path.trim().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
    let code: String = code.lines().filter(|line| !line.trim().starts_with("//")).collect();
    let each = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(group) => group.split('}').next().unwrap().split(',').map(name).collect(),
        None => vec![name(rest)],
    });
    each.filter(|name: &String| !name.is_empty()).collect()
}

/// Each module of the library, with what it imports.
fn modules() -> Vec<(String, BTreeSet<String>)> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").read_dir().unwrap();
    let module = |path: PathBuf| {
        let code: String = files(&path).iter().map(|file| std::fs::read_to_string(file).unwrap()).collect();
        (path.file_stem().unwrap().to_str().unwrap().to_owned(), imports(&code))
    };
    let all = entries.map(|entry| module(entry.unwrap().path()));
    all.filter(|(name, _)| name != "bin" && name != "lib").collect()
}

#[test]
fn the_table_lists_every_module() {
    let listed: BTreeSet<_> = table().into_iter().flat_map(|row| row.modules).collect();
    assert_eq!(listed, modules().into_iter().map(|(name, _)| name).collect());
}

#[test]
fn a_module_imports_only_from_rows_before_its_own_that_it_may_know() {
    let table = table();
    let place = |name: &str| table.iter().position(|row| row.modules.iter().any(|module| module == name));
    // What the crate's root exports is the facade's.
    let place = |name: &str| place(name).or(place("api")).unwrap();
    let mut faults = Vec::new();
    for (module, imported) in modules() {
        let row = place(&module);
        let is_allowed = |other: &String| {
            *other == module || (place(other) < row && !table[row].forbidden.contains(other))
        };
        faults.extend(
            imported
                .into_iter()
                .filter(|other| !is_allowed(other))
                .map(|other| format!("{module} imports {other}")),
        );
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn imports_are_found_in_each_way_of_writing_them() {
    let code =
        "use crate::text::Span;\nuse crate::{limits,\n machine};\n// crate::print\nlet x = crate::check(y);";
    assert_eq!(Vec::from_iter(imports(code)), ["check", "limits", "machine", "text"]);
}
