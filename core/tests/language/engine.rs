//! The engine behind the page, driven as the page drives it.

use helambda::playground::Session;
use helambda::playground::protocol::*;

const AUCTION: &str = "input bid : Int@ann = 7;
let offer = com[ann][bob, cy] bid;
let _ = com[dee][eve] 0;
if offer > 5 then com[bob][cy] \"high\" else \"low\"";
const RALLY: &str =
    "def rally(n : Int@[p, q]) : Int@[p, q] = if n == 0 then 0 else rally(com[p][p, q] (n - 1)); rally(3000)";

struct Page(Session);

impl Page {
    fn open(source: &str) -> Self {
        let mut page = Self(Session::default());
        page.load(Document { source: source.to_owned(), ..Document::default() });
        page
    }

    fn ask(&mut self, request: Request) -> Vec<Response> {
        let mut responses = self.0.handle(request);
        while self.0.is_busy() {
            responses.extend(self.0.work());
        }
        responses
    }

    fn load(&mut self, document: Document) -> Analysis {
        let Response::Analysis(analysis) = self.ask(Request::Load(document)).remove(0) else {
            panic!("no analysis")
        };
        analysis
    }

    fn frame_after(&mut self, request: Request) -> Frame {
        let Some(Response::Frame(frame)) = self.ask(request).pop() else { panic!("no frame") };
        *frame
    }

    fn act(&mut self, action: Action) -> Frame {
        self.frame_after(Request::Act(action))
    }

    fn frame(&mut self) -> Frame {
        self.frame_after(Request::View(ViewOptions::default()))
    }

    fn follow(&mut self, link: String) -> Frame {
        let Some(Response::Opened(Ok(Opened::Document(document)))) = self.ask(Request::OpenLink(link)).pop()
        else {
            panic!("not opened")
        };
        self.frame_after(Request::Load(document))
    }
}

fn lit(pane: &Pane) -> String {
    let tokens = pane.program.lines.iter().flat_map(|line| &line.tokens);
    tokens.filter(|token| token.lit).map(|token| token.text.as_str()).collect()
}

/// A pane's program as it is drawn, with dimmed code struck out by `~`.
fn drawn(pane: &Pane) -> String {
    let token =
        |token: &Token| if token.dim { "~".repeat(token.text.chars().count()) } else { token.text.clone() };
    let line = |line: &Line| {
        let marker = line.marker.map_or(' ', |marker| if marker == Marker::Next { '▶' } else { '▷' });
        let passed = line.passed.as_ref().map(|passed| format!("  ✓ {}", passed.value)).unwrap_or_default();
        format!("{marker} {}{passed}\n", line.tokens.iter().map(token).collect::<String>())
    };
    format!(
        "[{}] {}\n{}",
        pane.state,
        pane.calls.join(" › "),
        pane.program.lines.iter().map(|shown| line(shown)).collect::<String>()
    )
}

fn branches(frame: &Frame) -> Vec<&str> {
    let rows = frame
        .diagram
        .rows
        .iter()
        .filter_map(|row| if let Row::Branches(taken) = row { Some(taken) } else { None });
    rows.flatten().map(|(_, label)| label.as_str()).collect()
}

fn values(frame: &Frame) -> Vec<&str> {
    frame
        .diagram
        .rows
        .iter()
        .filter_map(|row| if let Row::Message { value, .. } = row { Some(value.as_str()) } else { None })
        .collect()
}

#[test]
fn next_message_fires_one_and_moves_only_those_in_it() {
    let mut page = Page::open(AUCTION);
    let first = page.act(Action::NextMessage);
    assert_eq!((first.step, values(&first)), (1, vec!["7"]));
    assert_eq!(
        first.panes.iter().map(|pane| pane.stepped).collect::<Vec<_>>(),
        [true, true, true, false, false]
    );
    assert_eq!(values(&page.act(Action::NextMessage)), ["7", "0"]);
    let third = page.act(Action::NextMessage);
    assert_eq!(
        (third.status, &third.diagram.rows[2]),
        (RunStatus::Running, &Row::Branches(vec![(1, "then".into()), (2, "then".into())]))
    );
    let last = page.act(Action::NextMessage);
    assert_eq!((last.status, last.agreement.unwrap().agrees), (RunStatus::Finished, Some(true)));
    assert_eq!(last.panes[2].state, "done with \"high\"");
}

#[test]
fn a_step_is_explained_and_derived() {
    let step = Page::open(AUCTION).act(Action::NextMessage).last_step.unwrap();
    assert_eq!(step.sentence, "ann multicasts 7 to bob and cy, all at once.");
    assert_eq!(&AUCTION[step.source.from as usize..step.source.to as usize], "com[ann][bob, cy] bid");
    let line =
        |line: &Inference| format!("{}{}: {}\n", "  ".repeat(line.depth as usize), line.rule, line.judgement);
    insta::assert_snapshot!(step.derivation.iter().map(line).collect::<String>());
}

#[test]
fn every_local_step_has_its_sentence() {
    let mut page = Page::open(
        "def f(a : Int@p, b : Int@p) = a * b; let x = f(2, 3); if x > 5 then com[p][p] x else 0@[p]; "
            .trim_end(),
    );
    let sentences: Vec<_> =
        (0..10).map(|_| page.act(Action::LocalStep).last_step.unwrap().sentence).collect();
    insta::assert_snapshot!(sentences.join("\n"));
}

#[test]
fn a_party_knows_a_value_as_it_arrives_and_who_else_has_it() {
    let frame = Page::open(AUCTION).act(Action::NextMessage);
    let (sent, received) = (&frame.panes[0].knows[0], &frame.panes[1].knows[0]);
    assert_eq!(
        (sent.name.as_deref(), sent.is_input, &sent.told, sent.fresh),
        (Some("bid"), true, &vec![1, 2], false)
    );
    assert_eq!((received.name.as_deref(), received.value.as_str()), (Some("offer"), "7"));
    assert_eq!((&received.shared_with, received.from, received.fresh), (&vec![2], Some(0), true));
    assert_eq!(frame.panes[3].knows, []);
}

#[test]
fn the_redex_lit_is_one_that_the_pane_shows() {
    let frame = Page::open(AUCTION).frame();
    assert_eq!(
        frame.panes.iter().map(lit).collect::<Vec<_>>(),
        ["send[bob, cy] bid", "recv[ann]", "recv[ann]", "send[eve] 0", "recv[dee]"]
    );
}

#[test]
fn back_undoes_a_press_and_another_choice_replaces_the_future() {
    let mut page = Page::open(AUCTION);
    let steps =
        [Action::LocalStep, Action::NextMessage, Action::NextMessage].map(|action| page.act(action).step);
    assert_eq!([(); 3].map(|()| page.act(Action::Back).step), [steps[1], steps[0], 0]);
    let frame = page.frame();
    let other = frame.choices.iter().find(|choice| choice.label == "dee → eve: 0").unwrap();
    let frame = page.act(other.action);
    assert_eq!(values(&frame), ["0"]);
    assert_eq!(values(&page.act(Action::Seek(frame.track.steps))), ["0", "7", "\"high\""]);
}

#[test]
fn a_jump_late_in_a_long_run_lands_where_stepping_does() {
    let (mut jumped, mut stepped) = (Page::open(RALLY), Page::open(RALLY));
    let end = jumped.act(Action::Run);
    assert_eq!(
        (end.diagram.total_messages, end.cost.total.deliveries, end.diagram.rows.len()),
        (3000, 3000, 60)
    );
    let frame = (0..2500).map(|_| stepped.act(Action::StepForward)).last().unwrap();
    assert_eq!(jumped.act(Action::Seek(2500)), frame);
}

#[test]
fn a_link_reopens_exactly_there() {
    let mut page = Page::open("");
    page.load(Document {
        source: AUCTION.to_owned(),
        inputs: [("bid".into(), "9".into())].into(),
        ..Document::default()
    });
    let frame = [Action::Deliver(3), Action::Run, Action::Back, Action::StepBack]
        .map(|action| page.act(action))[3]
        .clone();
    let Some(Response::Shared(Ok(link))) = page.ask(Request::Share).pop() else { panic!("no link") };
    let reopened = Page::open("").follow(link);
    assert_eq!(
        (reopened.step, values(&reopened), &reopened.panes),
        (frame.step, values(&frame), &frame.panes)
    );
}

#[test]
fn a_v1_link_opens_as_it_did_when_it_was_made() {
    let frame = Page::open("").follow(include_str!("../fixtures/link-v1.txt").trim().to_owned());
    assert_eq!((frame.step, values(&frame), &frame.notice), (4, vec!["0", "9"], &None));
}

#[test]
fn choices_that_do_not_fit_are_reported() {
    for choices in ["AAAAAAAAAAAA", "_", "A?"] {
        let document = Document {
            source: AUCTION.to_owned(),
            moment: Moment::Steps { choices: choices.to_owned(), step: 2 },
            ..Document::default()
        };
        assert!(Page::open("").frame_after(Request::Load(document)).notice.is_some(), "{choices}");
    }
}

#[test]
fn an_endless_run_can_be_stopped_and_presses_wait_their_turn() {
    let mut page = Page::open("def spin(n : Int@p) : Int@p = spin(n); spin(0)");
    assert_eq!(page.0.handle(Request::Act(Action::Run)), []);
    assert!(matches!(page.0.progress(), Some(Response::Progress(Progress::Running { steps: 1.., .. }))));
    assert_eq!(page.frame_after(Request::Stop).status, RunStatus::Running);

    let mut page = Page::open(&RALLY.replace("3000", "9000"));
    assert_eq!(page.0.handle(Request::Act(Action::Run)), []);
    assert_eq!(page.act(Action::Back).diagram.total_messages, 9000);
}

#[test]
fn offsets_count_utf16_units() {
    let source = "# λ 🙂\r\nlet é = 1@p; é + oops";
    let mut page = Page::open("");
    let range = page.load(Document { source: source.to_owned(), ..Document::default() }).problems[0].range;
    let units: Vec<_> = source.encode_utf16().collect();
    assert_eq!(String::from_utf16(&units[range.from as usize..range.to as usize]).unwrap(), "oops");
    let Some(Response::Hover { hover: Some(hover), .. }) =
        page.ask(Request::Hover { offset: range.from - 4 }).pop()
    else {
        panic!("no hover")
    };
    assert_eq!((hover.type_text.as_str(), hover.range.to), ("Int@[p]", range.from - 3));
}

#[test]
fn a_bad_input_is_refused_and_a_broken_text_keeps_the_last_run() {
    let mut page = Page::open("");
    let document = Document {
        source: AUCTION.to_owned(),
        inputs: [("bid".into(), "x".into())].into(),
        ..Document::default()
    };
    let field = page.load(document).inputs.remove(0);
    assert_eq!((field.value.as_str(), field.error.is_some()), ("7", true));
    assert!(!page.load(Document { revision: 1, source: "let".to_owned(), ..Document::default() }).runnable);
    assert_eq!(page.frame().revision, 0);
}

#[test]
fn a_state_found_by_exploring_can_be_visited() {
    let mut page = Page::open("");
    let source = "input go : Bool@p = False; let x = com[p][q] 1; if go then com[q][p] x else 2".to_owned();
    page.load(Document { source, unchecked: true, ..Document::default() });
    let Some(Response::Exploration(found)) = page.ask(Request::Explore).pop() else {
        panic!("no exploration")
    };
    let outcome = found.outcomes.iter().find(|outcome| outcome.status == RunStatus::Deadlock).unwrap();
    assert_eq!((found.deadlocks, outcome.graph.as_ref().unwrap().edges.len()), (1, 1));
    let frame = page.act(Action::Visit { outcome: outcome.index, state: outcome.last_state });
    assert_eq!(
        (frame.summary.as_str(), frame.unchecked),
        ("Deadlock: p waits for q, who has finished.", true)
    );
}

#[test]
fn the_same_controls_step_the_choreography_both_ways() {
    let mut page = Page::open(RALLY);
    page.ask(Request::View(ViewOptions { central: true, ..ViewOptions::default() }));
    let frames: Vec<_> = (0..258).map(|_| page.act(Action::LocalStep)).collect();
    assert_eq!(frames[0].last_step.as_ref().unwrap().rule, "AppDef");
    for expected in frames.iter().rev().skip(1).take(3) {
        assert_eq!(&page.act(Action::Back), expected);
    }
    page.act(Action::Reset);
    let first = page.act(Action::NextMessage);
    assert_eq!((values(&first), first.cost.total.bits, first.track.messages), (vec!["2999"], 64, 3000));
    assert_eq!(page.act(Action::Run).status, RunStatus::Finished);
    assert_eq!(page.frame().step, 0, "the network has not moved");
}

#[test]
fn the_run_is_known_ahead_and_next_message_goes_from_tick_to_tick() {
    let mut page = Page::open(AUCTION);
    let track = page.frame().track;
    assert_eq!((track.messages, track.is_whole), (3, true));
    let steps = [(); 4].map(|()| page.act(Action::NextMessage).step);
    assert_eq!((&steps[..3], steps[3]), (&track.ticks[..], track.steps));
}

#[test]
fn an_endless_run_is_known_only_some_way_ahead_and_its_link_holds_only_what_was_stepped() {
    let mut page = Page::open("def spin(n : Int@[p, q]) : Int@[p, q] = spin(com[p][p, q] n); spin(0)");
    let near = page.act(Action::NextMessage).track;
    let Some(Response::Shared(Ok(link))) = page.ask(Request::Share).pop() else { panic!("no link") };
    let Some(Response::Opened(Ok(Opened::Document(document)))) = page.ask(Request::OpenLink(link)).pop()
    else {
        panic!("not opened")
    };
    assert!(serde_json::to_string(&document.moment).unwrap().contains(r#""senders":"A""#));
    let far = page.act(Action::Seek(near.steps)).track;
    assert!(!far.is_whole && 1000 < near.messages && near.messages < far.messages, "{near:?} {far:?}");
}

#[test]
fn a_still_program_shows_where_its_party_is_and_what_has_passed() {
    let mut page = Page::open(
        "def count[a][b](n : Int@[a]) : Int@[a] =
           if com[a][a, b] (n == 0) then 0
           else let back = com[b][a] count[b][a](com[a][b] (n - 1)); back + 1;
         let total = count[p][q](2);
         total * 10",
    );
    let moments: Vec<_> = (0..9).map(|_| drawn(&page.act(Action::NextMessage).panes[0])).collect();
    insta::assert_snapshot!([0, 3, 5, 7].map(|press| moments[press].as_str()).join("\n"));
}

#[test]
fn the_marker_is_followed_through_a_long_program() {
    let lets: String = (0..2000).map(|n| format!("let x{n} = com[p][q] {n};\n")).collect();
    let mut page = Page::open(&format!("{lets} x0"));
    let middle = page.frame().track.steps / 2;
    let frame = page.act(Action::Seek(middle));
    assert_eq!(lit(&frame.panes[0]), format!("send[q] {}", frame.diagram.total_messages));
    assert!(frame.panes[0].program.lines.len() <= 120);
}

#[test]
fn late_in_a_long_run_nothing_is_called_private_and_deliveries_still_show() {
    let mut page = Page::open(
        "input key : Int@p = 5;
         def go(n : Int@[p, q]) : Int@[p, q] = if n == 0 then 0 else 1 + go(com[p][p, q] (n - 1));
         let _ = com[p][q] key;
         go(9000)",
    );
    let end = page.act(Action::Run).step;
    let frame = page.act(Action::Seek(end * 3 / 4));
    let [p, q] = &frame.panes[..] else { panic!("two panes") };
    assert!(p.knows_more && p.knows.iter().all(|fact| fact.standing != Standing::Private));
    let latest = *values(&frame).last().unwrap();
    assert!(q.knows.iter().any(|fact| (fact.value.as_str(), fact.from) == (latest, Some(0))));
    assert_eq!(q.calls, ["main", "…", "go"]);
}

#[test]
fn the_diagram_marks_only_the_choices_that_change_who_talks() {
    let mut page = Page::open(
        "def tell(n : Int@p) = com[p][q] n;
         let n = if 1@p < 2 then 3 else 4;
         if com[p][p, q] (n > 5) then 0 else tell(n)",
    );
    assert_eq!(branches(&page.act(Action::Run)), ["else", "else"]);
    let every = page.frame_after(Request::View(ViewOptions { every_choice: true, ..ViewOptions::default() }));
    assert_eq!((branches(&every), every.status), (vec!["then", "else", "else"], RunStatus::Finished));
}

#[test]
fn a_choice_is_one_row_however_late_a_party_comes_to_take_it() {
    let mut page = Page::open("if True@[p, q, r] then com[q][r] (com[p][q] 1) else 0@[r]");
    assert_eq!(branches(&page.act(Action::NextMessage)), ["then", "then"]);
    let frame = page.act(Action::NextMessage);
    assert_eq!((branches(&frame).len(), frame.diagram.total_rows), (3, 3));
    assert_eq!(branches(&page.act(Action::Back)), ["then", "then"]);
}

#[test]
fn sizes_parts_and_draws_reach_the_run_and_a_draw_is_known_as_one() {
    let source = "parties boss, w[2]; input n : for x in [w] . Int@x = 1;
        let die = random[boss](1000000); for x in [w] . com[x][boss] n[x]";
    let inputs: Inputs = [("w".into(), "3".into()), ("n[w3]".into(), "5".into())].into();
    let document =
        Document { source: source.to_owned(), inputs, draws: "7".to_owned(), ..Document::default() };
    let mut page = Page::open("");
    assert_eq!(page.frame_after(Request::Load(document)).panes[0].state, "will draw a number below 1000000");
    let frame = page.act(Action::Run);
    assert_eq!((values(&frame), frame.agreement.as_ref().unwrap().agrees), (vec!["1", "1", "5"], Some(true)));

    let mut alone = helambda::check("random[boss](1000000)").program().unwrap();
    alone.set_draws(7);
    let mut run = alone.run();
    run.finish();
    let die = &frame.panes[0].knows[0];
    assert_eq!((die.is_drawn, die.value.clone()), (true, run.result("boss").unwrap().to_string()));
    let Some(Response::Shared(Ok(link))) = page.ask(Request::Share).pop() else { panic!("no link") };
    assert_eq!(Page::open("").follow(link).panes, frame.panes);
}

#[test]
fn results_leave_out_their_bottoms_unless_asked() {
    let mut page = Page::open("parties p, q, r; (1@p, (2@q, 3@p))");
    let states = |frame: Frame| frame.panes.into_iter().map(|pane| pane.state).collect::<Vec<_>>();
    assert_eq!(states(page.frame()), ["done with (1, 3)", "done with 2", "done"]);
    let exact = page.frame_after(Request::View(ViewOptions { exact: true, ..ViewOptions::default() }));
    assert_eq!(states(exact), ["done with (1, (⊥, 3))", "done with (⊥, (2, ⊥))", "done with ⊥"]);
}

#[test]
fn a_value_that_is_cut_short_can_be_read_in_full() {
    let long = format!("{:?}", "long ".repeat(100));
    let mut page = Page::open(&format!("let text = com[p][q] {long}; text"));
    assert!(page.act(Action::Run).panes[1].knows[0].value.ends_with('…'));
    for subject in [Subject::Message(1), Subject::Fact(1, 0), Subject::Result(1)] {
        let answers = page.ask(Request::Read(subject));
        assert!(matches!(&answers[..], [Response::Value { text, .. }] if *text == long), "{answers:?}");
    }
    for subject in [Subject::Message(0), Subject::Message(2), Subject::Fact(9, 0), Subject::Fact(1, 9)] {
        assert_eq!(page.ask(Request::Read(subject)), []);
    }
}
