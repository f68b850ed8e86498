//! The files themselves, and the header that the page reads from each.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

const SHELVES: &[&str] = &[
    "From the paper",
    "Comparisons",
    "Classics",
    "Any number of parties",
    "Leaks to find and mend",
    "Broken on purpose",
    "Unlisted",
];

pub struct Header {
    pub title: String,
    pub shelf: String,
    pub order: u32,
    pub twin: Option<String>,
}

pub fn source(stem: &str) -> String {
    fs::read_to_string(folder().join(format!("{stem}.hel"))).unwrap_or_else(|error| panic!("{stem}: {error}"))
}

pub fn stems() -> Vec<String> {
    let names = fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().file_name());
    let mut stems: Vec<_> =
        names.filter_map(|name| Some(name.to_str()?.strip_suffix(".hel")?.to_owned())).collect();
    stems.sort();
    stems
}

pub fn header(stem: &str) -> Header {
    read_header(&source(stem)).unwrap_or_else(|fault| panic!("{stem} has {fault}"))
}

fn folder() -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "..", "static", "examples"].iter().collect()
}

fn read_header(source: &str) -> Result<Header, &'static str> {
    let lines: Vec<_> = source.lines().map_while(|line| line.strip_prefix("# ")).collect();
    let field = |name| lines.iter().find_map(|line| line.strip_prefix(name));
    let origin = lines.iter().position(|line| line.starts_with("Origin: ")).ok_or("no origin")?;
    if origin < 2 {
        return Err("no title and description before its origin");
    }
    let (shelf, order) = field("Shelf: ").and_then(|place| place.split_once(", ")).ok_or("no place")?;
    if !SHELVES.contains(&shelf) {
        return Err("an unknown shelf");
    }
    Ok(Header {
        title: lines[0].to_owned(),
        shelf: shelf.to_owned(),
        order: order.parse().map_err(|_| "an order that is no number")?,
        twin: field("Twin: ").map(str::to_owned),
    })
}

#[test]
fn every_file_has_a_title_and_a_place_of_its_own() {
    let (mut titles, mut places) = (BTreeSet::new(), BTreeSet::new());
    for stem in stems() {
        let Header { title, shelf, order, .. } = header(&stem);
        assert!(titles.insert(title), "{stem} repeats a title");
        assert!(places.insert((shelf, order)), "{stem} repeats a place");
    }
}

#[test]
fn a_malformed_header_is_refused() {
    let good = "# Echo\n# It comes back.\n# Origin: Ovid.\n# Shelf: Classics, 1\n()@p";
    assert_eq!(read_header(good).map(|header| header.order), Ok(1));
    for (part, replacement, fault) in [
        ("# It comes back.\n", "", "no title and description before its origin"),
        ("Origin", "From", "no origin"),
        ("# Shelf", "\n# Shelf", "no place"),
        ("Classics", "Myths", "an unknown shelf"),
        (", 1", ", first", "an order that is no number"),
    ] {
        assert_eq!(read_header(&good.replace(part, replacement)).err(), Some(fault));
    }
}

#[test]
fn every_comparison_has_a_twin_that_links_back() {
    for stem in stems() {
        let Header { shelf, twin, .. } = header(&stem);
        match twin {
            // The example that took its place.
            Some(twin) if shelf == "Unlisted" => assert_ne!(header(&twin).shelf, shelf),
            // The same protocol without `select`, which may have another twin.
            Some(twin) if crate::selecting::FILES.contains(&&*stem) => assert_ne!(header(&twin).shelf, shelf),
            Some(twin) => assert_eq!(header(&twin).twin, Some(stem)),
            None => assert!(!["Comparisons", "Unlisted"].contains(&&*shelf), "{stem} has no twin"),
        }
    }
}

/// `#example=` links name a file, and commands name its inputs.
#[test]
fn every_released_example_keeps_its_name_its_parties_and_its_inputs() {
    let released: PathBuf =
        [env!("CARGO_MANIFEST_DIR"), "tests", "fixtures", "release-0.1", "programs"].iter().collect();
    let declared = |source: &str| {
        let lines = source.lines().filter(|line| line.starts_with("parties ") || line.starts_with("input "));
        lines.map(|line| line.split(':').next().unwrap().to_owned()).collect::<Vec<_>>()
    };
    let mut compared = 0;
    for path in fs::read_dir(released).unwrap().map(|entry| entry.unwrap().path()) {
        let (stem, old) = (path.file_stem().unwrap().to_str().unwrap(), fs::read_to_string(&path).unwrap());
        if read_header(&old).is_ok() {
            assert_eq!(declared(&source(stem)), declared(&old), "{stem}");
            compared += 1;
        }
    }
    assert_eq!(compared, 20);
}

#[test]
fn every_example_is_formatted() {
    let is_untidy = |stem: &String| helambda::format(&source(stem)) != Ok(source(stem));
    assert_eq!(Vec::from_iter(stems().into_iter().filter(is_untidy)), [""; 0], "run `helambda fmt` on these");
}
