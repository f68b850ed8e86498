//! The manual's examples run as it says, and its list of codes is the checker's.

use crate::diagnostics::faulty;
use crate::support::results;

pub fn page(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Each `hel` block ends in a comment: `# gives p: 1, q: ⊥`, or `# error: code`.
#[test]
fn every_example_does_what_its_last_line_says() {
    for name in [
        "README.md",
        "docs/language.md",
        "docs/data.md",
        "docs/groups.md",
        "docs/projections.md",
        "docs/secrets.md",
    ] {
        let text = page(name);
        let examples: Vec<_> =
            text.split("```hel\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
        assert!(!examples.is_empty(), "{name}");
        for example in examples {
            let claim = example.lines().last().unwrap();
            match (claim.strip_prefix("# gives "), claim.strip_prefix("# error: ")) {
                (Some(expected), _) => assert_eq!(results(example), expected, "{example}"),
                (_, Some(code)) => {
                    assert_eq!(helambda::check(example).diagnostics()[0].code, code, "{example}")
                }
                _ => panic!("no claim in {example}"),
            }
        }
    }
}

#[test]
fn the_codes_listed_are_those_with_snapshots() {
    let text = page("docs/errors.md");
    let table = text.split("## Codes").nth(1).unwrap().split("\n## ").next().unwrap();
    let mut listed: Vec<_> =
        table.lines().filter_map(|row| row.strip_prefix("| `")?.split('`').next()).collect();
    let mut tested: Vec<_> = faulty().into_iter().map(|(code, _)| code).collect();
    // No program should give the first, and the others need an endpoint, whose tests have them.
    listed.retain(|code| !["internal", "network", "host"].contains(code));
    listed.sort_unstable();
    tested.sort_unstable();
    assert_eq!(listed, tested);
}
