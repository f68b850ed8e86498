//! Links, of every released format.

use base64::Engine as _;
use helambda::link::{self, Link, Shared};
use helambda::playground::Session;
use helambda::playground::protocol::{Action, Frame, Opened, Request, Response, RunStatus};
use serde_json::json;

use crate::support::helambda;

fn opened(text: &str) -> Shared {
    match link::decode(text) {
        Ok(Link::Program(shared)) => shared,
        other => panic!("{other:?}"),
    }
}

fn refusal(text: &str) -> String {
    link::decode(text).unwrap_err().to_string()
}

#[test]
fn the_command_makes_a_link_that_holds_source_and_inputs() {
    let source = "input who : String@p = \"\";\r\ncom[p][q] (\"λ <b>🙂\" ++ who)";
    let output =
        helambda(&["link", "-", "--input", "who=\"a=b\"", "--base", "https://example.org/play/#old"], source);
    assert!(output.out.starts_with("https://example.org/play/#v2="), "{}", output.out);
    let shared = opened(output.out.trim());
    assert_eq!((shared.source.as_str(), shared.inputs["who"].as_str()), (source, "\"a=b\""));
    assert_eq!(opened(&helambda(&["link", "-"], "let broken =").out).source, "let broken =");
}

#[test]
fn links_can_be_written_by_hand() {
    assert_eq!(link::decode("#example=two-buyers"), Ok(Link::Example("two-buyers".to_owned())));
    assert_eq!(opened("code=1@p%20+%202 #%CE%BB").source, "1@p + 2 #λ");
    assert_eq!(opened("https://example.org/#code=7@p % 2").source, "7@p % 2");
}

#[test]
fn a_link_cut_anywhere_says_so() {
    let whole = Shared::new("com[p][q] 1").encode().unwrap();
    for length in "#v2=".len()..whole.len() {
        assert!(refusal(&whole[..length]).contains("cut short"), "{length}");
    }
}

#[test]
fn unknown_and_oversized_links_say_what_is_wrong() {
    assert!(refusal("#v3=abc").contains("newer release"));
    assert!(refusal("#section-3").contains("starts with #section-3"));
    assert!(refusal("#code=%E9").contains("not UTF-8"));
    assert!(refusal(&format!("#code={}", "a".repeat(2 << 20))).contains("source size limit"));
    let bomb = miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; 20 << 20], 1);
    assert!(
        refusal(&format!("#v1={}", base64::prelude::BASE64_URL_SAFE_NO_PAD.encode(bomb)))
            .contains("link size limit")
    );
}

/// As release 0.1 wrote them, whatever they ended in.
fn packed(form: &str, content: &serde_json::Value) -> String {
    let compressed = miniz_oxide::deflate::compress_to_vec_zlib(content.to_string().as_bytes(), 6);
    format!("#{form}={}", base64::prelude::BASE64_URL_SAFE_NO_PAD.encode(compressed))
}

/// The frame that a link opens at, and the frame after each action.
fn followed<const N: usize>(link: &str, actions: [Action; N]) -> (Frame, [Frame; N]) {
    let mut session = Session::default();
    let Some(Response::Opened(Ok(Opened::Document(document)))) =
        session.handle(Request::OpenLink(link.to_owned())).pop()
    else {
        panic!("{link} does not open")
    };
    let mut frame_after = |request| {
        let mut responses = session.handle(request);
        while session.is_busy() {
            responses.extend(session.work());
        }
        let Some(Response::Frame(frame)) = responses.pop() else { panic!("no frame") };
        *frame
    };
    (frame_after(Request::Load(document)), actions.map(|action| frame_after(Request::Act(action))))
}

#[test]
fn no_link_ends_in_punctuation_and_those_that_did_open_without_it() {
    let mut repaired = 0;
    for number in 0..3_000 {
        let source = format!("com[p][q] {}", number * 7_919);
        let link = Shared::new(&source).encode().unwrap();
        assert!(link.ends_with(|last: char| last.is_ascii_alphanumeric()), "{link}");
        let old = packed("v1", &json!({"source": source, "step": 0}));
        let dropped =
            old.trim_end_matches(old.chars().last().filter(|last| "_-".contains(*last)).unwrap_or(' '));
        repaired += usize::from(dropped != old);
        assert_eq!([opened(&link).source, opened(dropped).source], [source.as_str(); 2]);
    }
    assert!(repaired > 10, "{repaired}");
}

#[test]
fn links_open_after_mail_chat_and_markdown() {
    let source = "com[p][q] (True && \"a?ref=b\" == \"\")";
    let code = format!("#code={}", source.replace(' ', "%20"));
    let links = [Shared::new(source).encode().unwrap(), packed("v1", &json!({"source": source})), code];
    for link in links.iter().map(String::as_str).chain(["#example=two-buyers"]) {
        let is_code = link.starts_with("#code");
        let endings = [".", ",", "!", "?", ":", "...", "?utm_source=chat&utm_medium=x", "&fbclid=Iw_A-0"];
        let closings =
            [")", ").", "]", ">", "\"", "'", ";", "_", "*", "%29", "%E2%80%9D", "。", "&x=1", "\n"];
        let ended =
            endings.iter().chain(closings.iter().filter(|_| !is_code)).map(|end| format!("{link}{end}"));
        for mangled in ended.chain(["%3D", "%3d"].map(|sign| link.replacen('=', sign, 1))) {
            for text in [format!("https://example.org/?a=b{mangled}"), mangled[1..].to_owned(), mangled] {
                assert_eq!(link::decode(&text), link::decode(link), "{text}");
            }
        }
    }
    assert!(links.iter().all(|link| opened(link).source == source));
    assert_eq!(opened("#code=1@p%20%23%20Why?").source, "1@p # Why?");
    let (start, rest) = links[0].split_at(20);
    assert_eq!(opened(&format!("{start}\r\n {}", rest.replace('_', "\\_"))).source, source);
}

#[test]
fn a_link_that_lists_steps_is_still_written_as_v1() {
    let mut shared = Shared::new("1@p + 2");
    (shared.choices, shared.step) = ("A".to_owned(), 1);
    let link = shared.encode().unwrap();
    assert!(link.starts_with("#v1=") && opened(&link) == shared, "{link}");
}

#[test]
fn a_v2_link_opens_as_it_did_when_it_was_made() {
    let link = include_str!("../fixtures/link-v2.txt").trim();
    let shared = opened(link);
    assert_eq!((shared.inputs["bid"].as_str(), shared.draws), ("9", u64::MAX));
    let (frame, [next]) = followed(link, [Action::NextMessage]);
    assert_eq!((frame.step, frame.diagram.total_messages, frame.notice), (6, 2, None));
    // The message that was undone comes next, though it is not the first in the source.
    assert_eq!(next.panes.iter().map(|pane| pane.stepped).collect::<Vec<_>>(), [false, false, true, true]);
}

#[test]
fn a_v2_link_outlives_a_change_in_the_local_steps() {
    let between = json!({"senders": "AB", "sent": 1, "since": [null, 2]});
    let finished = json!({"senders": "AB", "sent": 2, "since": [null, null], "last": 0});
    for work in ["x", "x + 1", "x + 1 + 1 + 1 + 1"] {
        let source = format!("let x = com[p][q] 1; let x = com[q][p] ({work}); {work}");
        let at = |order| followed(&packed("v2", &json!({"source": source, "order": order})), []).0;
        let (between, finished) = (at(&between), at(&finished));
        assert_eq!((between.diagram.total_messages, between.notice), (1, None), "{work}");
        assert_eq!((finished.status, finished.notice), (RunStatus::Finished, None), "{work}");
    }
}

#[test]
fn messages_that_do_not_fit_are_reported() {
    for order in
        [json!({"senders": "B", "sent": 1}), json!({"senders": "A_"}), json!({"senders": "A", "sent": 2})]
    {
        let link = packed("v2", &json!({"source": "com[p][q] (1 + 1)", "order": order}));
        assert!(followed(&link, []).0.notice.is_some(), "{order}");
    }
}

#[test]
fn the_command_prints_the_source_of_a_link() {
    let source = "input n : Int@p = 1;\r\n\tcom[p][q] n # λ";
    let link = helambda(&["link", "-", "--input", "n=-2", "--base", "https://example.org/"], source).out;
    for output in [helambda(&["link", link.trim()], ""), helambda(&["link", "-"], &link)] {
        assert_eq!((output.exit, output.out.as_str()), (0, source));
        assert!(output.err.contains("--input n=-2"), "{}", output.err);
    }
    assert_eq!(
        helambda(&["link", link.trim(), "--json"], "").json(),
        json!({"status": "ok", "source": source, "inputs": {"n": "-2"}, "unchecked": false, "draws": 0, "drawn": {}})
    );
    for (link, words) in
        [(&link[..40], "cut short"), ("#example=bookseller", "Share"), ("no#file", "cannot read")]
    {
        let output = helambda(&["link", link], "");
        assert!(output.exit == 2 && output.err.contains(words), "{link}: {}", output.err);
    }
}
