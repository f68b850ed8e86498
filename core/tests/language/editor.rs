//! Going to definitions, renaming and formatting, as both the page and the language server do them.

use helambda::Edit;
use helambda::editor::{Document, Role};

use crate::support::{examples, results};

fn applied(text: &str, edits: &[Edit]) -> String {
    let mut text = text.to_owned();
    edits.iter().rev().for_each(|edit| text.replace_range(edit.range.clone(), &edit.replacement));
    text
}

/// The text without its `‸`, and where that was.
fn at_cursor(marked: &str) -> (String, usize) {
    (marked.replace('‸', ""), marked.find('‸').unwrap())
}

fn renamed(marked: &str, new: &str) -> Result<String, String> {
    let (text, cursor) = at_cursor(marked);
    Document::new(&text).rename(cursor, new).map(|edits| applied(&text, &edits))
}

#[test]
fn a_name_leads_to_where_it_is_bound() {
    for marked in [
        "let x = 1@p; let «x» = x; (let x = 2; x, ‸x)",
        "def «f»[a](n : Int@a) = n; f‸[p](1)",
        "def f[a]() = 1@a; def g[«a»]() = 1@‸a; 1@p",
        "parties p, «q»; com[p][‸q] 1",
        "com[p][«q»] 1 + 2@‸q",
        "parties «w»[2]; 1@w‸2",
        "parties w[2]; for «v» in [w] . 1@‸v",
        "type T = A | «B» Int; case A@p of | ‸B _ => 1 | _ => 2",
        "type «T» = Int; input n : ‸T@p = 1; n",
        "type R = {«key» : Int}; {key = 1@p}.‸key",
        "def id(x : «a») : ‸a = x; 1@p",
        "# 🙂\r\nlet «e\u{301}» = 1@p; let y = ); ‸é",
        "def «f»(x : Int) = x; ‸f(1)",
    ] {
        let (text, cursor) = at_cursor(&marked.replace(['«', '»'], ""));
        let (before, rest) = marked.split_once('«').unwrap();
        let wanted = before.len()..before.len() + rest.find('»').unwrap();
        assert_eq!(Document::new(&text).definition(cursor), Some(wanted), "{marked}");
    }
    for marked in ["‸max(1@p, 2)", "1@p + ‸nothing", "1@p ‸+ 2"] {
        let (text, cursor) = at_cursor(marked);
        assert_eq!(Document::new(&text).definition(cursor), None, "{marked}");
    }
}

#[test]
fn renaming_changes_only_the_mentions_of_one_thing() {
    for (marked, wanted) in [
        ("let ‸p = 1@p; (p, let p = \"p\"; p) # p", "let z = 1@p; (z, let p = \"p\"; p) # p"),
        ("def f[p]() = 1@p; let p = 1@‸p; f[p]()", "def f[p]() = 1@p; let p = 1@z; f[z]()"),
        ("parties ‸w[2]; com[w1][w] 1", "parties z[2]; com[z1][z] 1"),
        ("type R = {‸a : Int}; let {a} = {a = 1@p}; a", "type R = {z : Int}; let {z = a} = {z = 1@p}; a"),
        ("type R = {a : Int}; let {a} = {a = 1@p}; ‸a", "type R = {a : Int}; let {a = z} = {a = 1@p}; z"),
        ("let ‸x = 1@p; let y = 2 +; x", "let z = 1@p; let y = 2 +; z"),
    ] {
        assert_eq!(renamed(marked, "z").as_deref(), Ok(wanted));
    }
}

#[test]
fn a_renaming_that_would_change_the_meaning_is_refused_with_the_reason() {
    for (marked, new, reason) in [
        ("let ‸x = 1@p; let y = 2; x + y", "y", "already means"),
        ("let x = 1@p; let ‸y = 2; x + y", "x", "already means"),
        ("com[‸p][q] 1", "q", "already means"),
        ("def f[a]() = com[a][‸q] 1; f[p]()", "a", "already means"),
        ("def ‸f() = 1@p; def g() = 2@p; 3", "g", "already means"),
        ("def ‸f(x : Int) = x; max(f(1@p), 2)", "max", "already means"),
        ("def ‸f(x : Int) = x; f(1@p)", "list", "already means"),
        ("let ‸x = 1@p; x", "if", "keyword"),
        ("let ‸x = 1@p; x", "a b", "not a name"),
        ("let ‸x = 1@p; x", "", "not a name"),
        ("‸max(1@p, 2)", "z", "not declared"),
        ("parties w[2]; 1@‸w1", "z", "rename the group"),
        ("let ‸x = 1@p;\nlet y = x $; x", "z", "line 2"),
        ("1@p ‸+ 2", "z", "no name"),
    ] {
        let refusal = renamed(marked, new).unwrap_err();
        assert!(refusal.contains(reason), "{marked}: {refusal}");
    }
}

#[test]
fn renaming_keeps_the_results_of_the_examples() {
    for text in examples().into_iter().filter(|text| helambda::check(text).program().is_some()) {
        let (document, wanted) = (Document::new(&text), results(&text));
        let names = document
            .colours()
            .into_iter()
            .filter(|(name, _)| document.definition(name.start).as_ref() == Some(name));
        for (name, role) in names.step_by(3) {
            let old = &text[name.clone()];
            let new = if old.starts_with(char::is_uppercase) { "Z9" } else { "z9" };
            let edits = document.rename(name.start, new).unwrap_or_else(|why| panic!("{old}: {why}\n{text}"));
            let changed = applied(&text, &edits);
            match role {
                // These are in the results, or decide what is drawn.
                Role::Party | Role::Constructor | Role::Field => {
                    assert!(helambda::check(&changed).program().is_some())
                }
                _ => assert_eq!(results(&changed), wanted, "{changed}"),
            }
        }
    }
}

#[test]
fn the_edits_that_format_give_the_formatted_text_and_touch_only_space() {
    let long = "type T = Alternative_one Int | Alternative_two Int | Alternative_three; # e\u{301}  \n\u{a0}1@p\u{1a}";
    for text in examples().into_iter().chain([long.to_owned()]) {
        let text = format!("\u{feff}{}", text.replace(" = ", "   =").replace('\n', "\r\n "));
        let edits = Document::new(&text).format().unwrap();
        assert_eq!(applied(&text, &edits), helambda::format(&text).unwrap());
        let is_code = |edit: &&Edit| {
            !edit.replacement.starts_with('#') && edit.replacement.contains(char::is_alphanumeric)
        };
        assert!(edits.iter().filter(is_code).count() <= 1, "{edits:?}");
    }
    assert!(Document::new("1@p\n)").format().unwrap_err().starts_with("line 2: expected"));
}
