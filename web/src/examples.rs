//! The gallery: every file of `static/examples`, described by its opening comment.

const EXAMPLES: &[Example] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));
const SHELVES: &[&str] = &[
    "From the paper",
    "Comparisons",
    "Classics",
    "Any number of parties",
    "Leaks to find and mend",
    "Broken on purpose",
];
const LAST_SHELF: &str = "More";
/// Examples that newer ones have replaced. Only their old links open them.
const UNLISTED: &str = "Unlisted";

/// What a first visit opens.
pub const FIRST: &str = "bookseller";

pub struct Example {
    /// The file's stem, as in `#example=name`.
    pub name: &'static str,
    pub source: &'static str,
}

pub fn named(name: &str) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.name == name)
}

/// The shelves that hold anything, each in its order.
pub fn shelves() -> impl Iterator<Item = (&'static str, Vec<&'static Example>)> {
    SHELVES.iter().copied().chain([LAST_SHELF]).filter_map(|shelf| {
        let mut examples: Vec<_> = EXAMPLES.iter().filter(|example| example.place().0 == shelf).collect();
        examples.sort_by_cached_key(|example| example.place().1);
        (!examples.is_empty()).then_some((shelf, examples))
    })
}

/// An opening comment: a title, a description, then fields that may each run over several lines.
#[derive(Clone, Default, PartialEq)]
pub struct Header {
    pub title: String,
    pub description: String,
    pub origin: String,
    shelf: String,
    twin: String,
    pub lines: usize,
}

impl Header {
    /// The header of a text that is an example, or began as one. Any other comment is just a comment.
    pub fn of(source: &str) -> Option<Self> {
        Some(Self::read(source)).filter(|header| !header.origin.is_empty() || !header.shelf.is_empty())
    }

    fn read(source: &str) -> Self {
        let comment = || source.lines().map_while(|line| line.strip_prefix('#')).map(str::trim);
        let title = comment().next().unwrap_or_default().to_owned();
        let mut header = Self { title, lines: comment().count(), ..Self::default() };
        let mut current = "";
        for line in comment().skip(1) {
            let started = line.split_once(':').filter(|(name, _)| ["Origin", "Shelf", "Twin"].contains(name));
            // Only prose runs on to the next line.
            let (name, text) = started.unwrap_or((if current == "Origin" { current } else { "" }, line));
            current = name;
            let field = match name {
                "Origin" => &mut header.origin,
                "Shelf" => &mut header.shelf,
                "Twin" => &mut header.twin,
                _ => &mut header.description,
            };
            *field = format!("{field} {}", text.trim()).trim().to_owned();
        }
        header
    }

    pub fn twin(&self) -> Option<&'static Example> {
        named(&self.twin)
    }
}

impl Example {
    pub fn title(&self) -> String {
        Some(Header::read(self.source).title)
            .filter(|title| !title.is_empty())
            .unwrap_or(self.name.to_owned())
    }

    /// The first sentence of the description.
    pub fn teaser(&self) -> String {
        Header::read(self.source)
            .description
            .split_inclusive(". ")
            .next()
            .unwrap_or_default()
            .trim()
            .to_owned()
    }

    fn place(&self) -> (&'static str, u32) {
        let line = Header::read(self.source).shelf;
        let (shelf, order) = line.rsplit_once(',').unwrap_or((&line, ""));
        let shelf =
            SHELVES.iter().copied().chain([UNLISTED]).find(|known| *known == shelf).unwrap_or(LAST_SHELF);
        (shelf, order.trim().parse().unwrap_or(u32::MAX))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_header_describes_the_example() {
        let source = "# Echo\n# It comes\n# back. Twice.\n# Origin: a\n# cave.\n# Shelf: Classics, 12\n# Twin: bookseller\n()@p\n# no";
        let example = Example { name: "echo", source };
        assert_eq!([example.title(), example.teaser()], ["Echo", "It comes back."]);
        assert_eq!(example.place(), ("Classics", 12));
        let header = Header::of(source).unwrap();
        assert_eq!((header.origin.as_str(), header.lines), ("a cave.", 7));
        assert_eq!(header.twin().map(|twin| twin.name), Some("bookseller"));
    }

    #[test]
    fn a_bare_file_goes_on_the_last_shelf() {
        let example = Example { name: "bare", source: "()@p" };
        assert_eq!((example.title().as_str(), example.place().0), ("bare", LAST_SHELF));
        assert!(Header::of("# My own notes\n()@p").is_none());
    }

    #[test]
    fn an_unlisted_example_opens_by_name_but_is_on_no_shelf() {
        assert!(named("secure-sum").is_some());
        assert!(shelves().flat_map(|(_, examples)| examples).all(|example| example.name != "secure-sum"));
    }

    #[test]
    fn the_gallery_opens_with_the_first_example_and_every_twin_exists() {
        assert_eq!(shelves().next().unwrap().1[0].name, FIRST);
        for example in EXAMPLES {
            let header = Header::read(example.source);
            assert_eq!(header.twin.is_empty(), header.twin().is_none(), "{}", example.name);
        }
    }
}
