//! The page's side of secrets: the odds in each pane, when it searches, and the ranges that it offers.

use helambda::playground::Session;
use helambda::playground::protocol::{
    Action, Document, Findings, Frame, Request, Response, SecretsView, ViewOptions,
};

fn ask(session: &mut Session, request: Request) -> Vec<Response> {
    let mut responses = session.handle(request);
    while session.is_busy() {
        responses.extend(session.work());
    }
    responses
}

fn showing(secrets: SecretsView) -> Session {
    let mut session = Session::default();
    session.handle(Request::View(ViewOptions { secrets, ..ViewOptions::default() }));
    session
}

fn load(source: &str, inputs: &[(&str, &str)]) -> Request {
    let inputs = inputs.iter().map(|&(name, value)| (name.into(), value.into())).collect();
    Request::Load(Document { source: source.to_owned(), inputs, ..Document::default() })
}

fn frame(responses: Vec<Response>) -> Box<Frame> {
    let frame = |response| if let Response::Frame(frame) = response { Some(frame) } else { None };
    responses.into_iter().rev().find_map(frame).unwrap()
}

fn findings(responses: Vec<Response>) -> Option<Findings> {
    responses
        .into_iter()
        .find_map(|response| if let Response::Secrets(found) = response { Some(found) } else { None })
}

#[test]
fn of_a_large_range_the_likeliest_values_are_listed() {
    let mut session = showing(SecretsView::Odds);
    let source = "input x : Int@p = 50 in 0..99; com[p][q] (x + random[p](6) + random[p](6))";
    let before = frame(ask(&mut session, load(source, &[])));
    assert_eq!((before.panes[1].odds[0].values.len(), before.panes[1].odds[0].more), (8, 92));
    let after = frame(ask(&mut session, Request::Act(Action::NextMessage))).panes.remove(1).odds.remove(0);
    let odds: Vec<_> = after.values.iter().map(|(_, odds)| odds.exact.as_str()).collect();
    assert_eq!(odds, ["1/18", "1/12", "1/9", "5/36", "1/6", "5/36", "1/9", "1/12"]);
    assert_eq!((after.more, after.fresh), (3, true));
}

#[test]
fn a_search_outlives_a_change_to_a_secret_but_not_to_another_input() {
    let source = "input x : Bool@p = True; input n : Int@p = 1; com[p][q] (x && n > 0)";
    let mut session = showing(SecretsView::Table(Vec::new()));
    let first = findings(ask(&mut session, load(source, &[]))).unwrap();
    assert_eq!(findings(session.handle(load(source, &[("x", "False")]))).unwrap().observers, first.observers);
    assert_eq!(findings(session.handle(load(source, &[("n", "0")]))), None);
    assert_ne!(findings(ask(&mut session, Request::SearchOn)).unwrap().observers, first.observers);
}

#[test]
fn nothing_is_searched_until_it_is_shown() {
    let mut session = showing(SecretsView::Hidden);
    let responses = session.handle(load("input x : Bool@p = True; com[p][q] x", &[]));
    assert!(!session.is_busy() && frame(responses).panes.iter().all(|pane| pane.odds.is_empty()));
}

#[test]
fn a_search_that_cannot_finish_gives_a_notice_and_no_odds() {
    let source = "input x : Bool@p = True; com[p][q] random[p](1_000_000_000)";
    let frame = frame(ask(&mut showing(SecretsView::Odds), load(source, &[])));
    assert!(frame.panes[1].odds.is_empty() && frame.notice.unwrap().contains("no odds"));
}

#[test]
fn each_range_that_is_offered_makes_a_secret() {
    for (declaration, ranged) in [
        ("Int@p = 2", "Int@p = 2 in 0..3"),
        ("Int@p = ((20) ) # years\n", "Int@p = ((20) ) in 19..21 # years\n"),
        ("Int@p = -7", "Int@p = -7 in -8..-6"),
        (
            "Int@p = 9223372036854775807",
            "Int@p = 9223372036854775807 in 9223372036854775806..9223372036854775807",
        ),
        ("String@p = \"é\"", "String@p = \"é\" in list(\"é\", \"other\")"),
        ("List Int@p = list(1, 2)", "List Int@p = list(1, 2) in list(list(1, 2), list(2))"),
        ("for w in [g] . Int@w = (52, 67)", "for w in [g] . Int@w = (52, 67) in list(52, 67)"),
    ] {
        let source = |declaration| format!("parties p, g[3]; input x : {declaration}; x");
        let mut session = showing(SecretsView::Table(Vec::new()));
        let found = findings(ask(&mut session, load(&source(declaration), &[]))).unwrap();
        let ([offer], []) = (&found.offers[..], &found.secrets[..]) else {
            panic!("{declaration}: {found:?}")
        };
        let mut edited: Vec<_> = source(declaration).encode_utf16().collect();
        let (place, text) = &offer.edits[0];
        edited.splice(place.from as usize..place.to as usize, text.encode_utf16());
        assert_eq!(String::from_utf16(&edited).unwrap(), source(ranged));
        let found = findings(ask(&mut session, load(&source(ranged), &[]))).unwrap();
        assert!(found.complete && !found.secrets.is_empty() && found.offers.is_empty());
    }
}
