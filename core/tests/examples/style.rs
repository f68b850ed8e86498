//! Off the paper's shelf, data has names, and a helper that sends nothing names no party.

use crate::gallery;

/// Each definition's name and text. In a formatted file, only its first line and a `)` start at the margin.
fn definitions(source: &str) -> Vec<(&str, String)> {
    let mut found = Vec::new();
    let mut lines = source.lines().peekable();
    while let Some(line) = lines.next() {
        let Some(rest) = line.strip_prefix("def ") else { continue };
        let mut text = line.to_owned();
        while let Some(line) = lines.next_if(|line| line.starts_with([' ', ')'])) {
            text += line.split('#').next().unwrap();
        }
        found.push((words(rest).next().unwrap(), text));
    }
    found
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric() && character != '_')
}

fn acts(text: &str) -> bool {
    let mut brackets = text.split('[').skip(1).filter_map(|rest| rest.split(']').next());
    text.contains("com[") || text.contains("random[") || brackets.any(|parties| parties.contains("->"))
}

fn lapses(source: &str) -> Vec<String> {
    let mut quiet = definitions(source);
    while let Some(place) = quiet.iter().position(|(_, text)| acts(text)) {
        let (name, _) = quiet.remove(place);
        for (_, caller) in quiet.iter_mut().filter(|(_, text)| words(text).any(|word| word == name)) {
            *caller += "com[";
        }
    }
    let located = quiet.iter().filter(|(_, text)| text.contains(['[', '@'])).map(|&(name, _)| name);
    words(source).filter(|word| ["Inl", "Inr"].contains(word)).chain(located).map(str::to_owned).collect()
}

#[test]
fn only_the_papers_shelf_has_bare_sums_or_parties_on_a_helper_that_sends_nothing() {
    for stem in gallery::stems() {
        if gallery::header(&stem).shelf != "From the paper" {
            assert_eq!(lapses(&gallery::source(&stem)), [""; 0], "{stem}");
        }
    }
}

#[test]
fn each_kind_of_lapse_is_found() {
    let source = "def local(n : Int) = n;\n\
        def bracketed[at](n : Int@at) =\n  n;\n\
        def pinned(\n  n : Int@p\n) = n;\n\
        def outer[a](n : Int@a) = sends[a](n);\n\
        def sends[a](n : Int@a) =\n  com[a][q] n;\n\
        def tells[a](b : Bool@a) = if[a -> q] b then 1 else 2;\n\
        com[p][q] (Inr ())";
    assert_eq!(lapses(source), ["Inr", "bracketed", "pinned"]);
}
