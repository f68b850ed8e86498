//! What a pane says of its party is true of the run.

use std::collections::BTreeSet;

use helambda::playground::protocol::{
    Action, Frame, Pane, PartyIndex, Row, RunStatus, Standing, ViewOptions,
};

use crate::generate::tape::Tape;
use crate::runner::{ALL, Verdict, for_all};
use crate::time_travel::Page;

const SIZE: usize = 5;

type Sent<'a> = (PartyIndex, &'a [PartyIndex], &'a str);

#[test]
fn every_value_delivered_shows_at_its_recipient_with_its_sender() {
    for_all_runs(|frames| {
        for frame in frames {
            for (from, to, value) in messages(frame) {
                for pane in to.iter().map(|&recipient| &frame.panes[usize::from(recipient)]) {
                    let mut from_sender = pane.knows.iter().filter(|fact| fact.from == Some(from));
                    let is_listed =
                        value.ends_with('…') || from_sender.any(|fact| bare(&fact.value) == bare(value));
                    ensure!(
                        is_listed || pane.knows_more,
                        "at step {}, {value} is not in {:?}",
                        frame.step,
                        pane.knows
                    );
                }
            }
        }
        Ok(())
    });
}

#[test]
fn a_party_does_next_what_its_pane_says_that_it_will() {
    for_all_runs(|frames| {
        let end = frames.last().unwrap();
        for frame in frames.iter().filter(|_| end.status == RunStatus::Finished) {
            for (pane, party) in frame.panes.iter().zip(0..) {
                let mut later = messages(end).skip(frame.diagram.total_messages as usize);
                let name = |party: PartyIndex| &frame.parties[usize::from(party)];
                let is_true = match later.find(|(from, to, _)| *from == party || to.contains(&party)) {
                    _ if pane.state.starts_with("will draw") => {
                        let has_drawn = |frame: &Frame| {
                            frame.panes[usize::from(party)].knows.iter().any(|fact| fact.is_drawn)
                        };
                        frames.iter().skip_while(|earlier| earlier.step <= frame.step).any(has_drawn)
                    }
                    Some((from, to, value)) if from == party => {
                        let start: String = value.chars().take(30).collect();
                        pane.state.contains(&format!("send {start}"))
                            && pane.state.ends_with(name(to[to.len() - 1]))
                    }
                    Some((from, ..)) => pane.state.ends_with(&format!(" for {}", name(from))),
                    None => {
                        pane.state.replacen("will finish", "done", 1) == end.panes[usize::from(party)].state
                    }
                };
                ensure!(is_true, "at step {}, {} is said to be: {}", frame.step, name(party), pane.state);
            }
        }
        Ok(())
    });
}

#[test]
fn a_program_stays_still_and_the_marker_is_on_the_message_to_come() {
    let code = |pane: &Pane, only_lit: bool| -> String {
        let tokens = pane.program.lines.iter().flat_map(|line| &line.tokens);
        tokens.filter(|token| token.lit || !only_lit).map(|token| token.text.as_str()).collect()
    };
    for_all_runs(|frames| {
        for frame in frames {
            for (pane, first) in
                frame.panes.iter().zip(&frames[0].panes).filter(|(_, first)| !first.program.cut)
            {
                ensure_same!(code(pane, false), code(first, false), "at step {}, a program", frame.step);
                let is_at_message = pane.state.starts_with("ready") || pane.state.starts_with("waiting");
                ensure!(
                    !is_at_message || !code(pane, true).is_empty(),
                    "at step {}, nothing is lit in {pane:?}",
                    frame.step
                );
            }
        }
        Ok(())
    });
}

/// Each number is written once and never computed with, so the messages alone say where it has been.
#[test]
fn a_value_is_followed_through_names_calls_and_constructors() {
    let (mut private, mut travelled) = (0, 0);
    for seed in 0..150 {
        let source = courier(&mut fastrand::Rng::with_seed(seed));
        let frame = Page::open(&source, ViewOptions::default()).act(Action::Run);
        for (pane, party) in frame.panes.iter().zip(0..) {
            for fact in &pane.knows {
                let carry_it = || {
                    messages(&frame).filter(|(.., value)| !numbers(value).is_disjoint(&numbers(&fact.value)))
                };
                let senders: BTreeSet<_> =
                    carry_it().filter(|(_, to, _)| to.contains(&party)).map(|(from, ..)| from).collect();
                let told: BTreeSet<_> =
                    carry_it().filter(|(from, ..)| *from == party).flat_map(|(_, to, _)| to).collect();
                let context = format!("{fact:?} at {party}, in\n{source}");
                assert!(
                    fact.from.iter().chain(&fact.parts_from).all(|sender| senders.contains(sender)),
                    "{context}"
                );
                assert!(
                    fact.told.iter().chain(&fact.parts_told).all(|other| told.contains(other)),
                    "{context}"
                );
                let has_stayed = carry_it().next().is_none();
                assert!(has_stayed || fact.standing == Standing::Other, "{context}");
                // Elements of a joined list are not followed one by one.
                if !source.contains("++") {
                    assert_eq!(fact.standing == Standing::Private, has_stayed, "{context}");
                    assert!(
                        has_stayed
                            || fact.from.is_some()
                            || fact.told.len() + fact.parts_from.len() + fact.parts_told.len() > 0,
                        "{context}"
                    );
                }
                *(if has_stayed { &mut private } else { &mut travelled }) += 1;
            }
        }
    }
    assert!(private > 500 && travelled > 500, "{private} stayed and {travelled} travelled");
}

/// A program that hands numbers about. In each move `A` and `B` are numbers held by `P`, and `Q` is another party.
fn courier(random: &mut fastrand::Rng) -> String {
    const STAYING: &[&str] = &[
        "let X = A;",
        "let X = same[P](A);",
        "let (_, X) = (B, A);",
        "let wX = Pair A B; let Pair _ X = wX;",
        "let X = case Inl A of Inl inner => inner; Inr _ => B;",
        "let X = (fn _ : ()@P . A)@[P] ();",
        "let X = case list(A, B) of Nil => A; Cons _ rest => (case rest of Nil => A; Cons second _ => second);",
        "let X = A; let _ = com[P][Q] (Pair B A);",
        "let X = case list(A) ++ list(B) of Nil => B; Cons head _ => head;",
    ];
    const LEAVING: &[&str] = &[
        "let X = com[P][Q] A;",
        "let (_, X) = hand[P][Q](A, B);",
        "let X = snd[Q] (com[P][Q] (Pair A B));",
        "let X = case com[P][Q] list(A, B) of Nil => 999@Q; Cons head _ => head;",
    ];
    let parties = ["p", "q", "r"];
    let mut source = "parties p, q, r;
        input v0 : Int@p = 100;
        def same[at](n : Int@[at]) = n;
        def hand[a][b](kept : Int@[a], given : Int@[a]) = (kept, com[a][b] given);\n"
        .to_owned();
    let mut holders = vec![0];
    for index in 1..14 {
        let first = random.usize(..index);
        let (here, there) = (holders[first], (holders[first] + random.usize(1..3)) % 3);
        let second =
            random.choice((0..index).filter(|&other| holders[other] == here).collect::<Vec<_>>()).unwrap();
        let fresh = format!("let X = {}@Q;", 100 + index);
        let (line, holder) = match random.u8(..10) {
            0..4 => (fresh.as_str(), there),
            4..8 => (random.choice(STAYING).copied().unwrap(), here),
            _ => (random.choice(LEAVING).copied().unwrap(), there),
        };
        let line = line
            .replace("Pair", "pair")
            .replace('P', parties[here])
            .replace("pair", "Pair")
            .replace('Q', parties[there]);
        let names = [('A', first), ('B', second), ('X', index)];
        source +=
            &names.iter().fold(line + "\n", |line, (hole, index)| line.replace(*hole, &format!("v{index}")));
        holders.push(holder);
    }
    source + "v0"
}

fn numbers(text: &str) -> BTreeSet<&str> {
    text.split(|c: char| !c.is_ascii_digit()).filter(|number| !number.is_empty()).collect()
}

/// One value may be shown as a Bool under one type, and as a sum under another.
fn bare(value: &str) -> String {
    value.replace("True", "Inl").replace("False", "Inr").replace(['(', ')', ' '], "")
}

fn messages(frame: &Frame) -> impl Iterator<Item = Sent<'_>> {
    frame.diagram.rows.iter().filter_map(|row| match row {
        Row::Message { from, to, value, .. } => Some((*from, &to[..], value.as_str())),
        Row::Branches(_) => None,
    })
}

/// Each with the frame at every step of a run under some schedule.
fn for_all_runs(mut property: impl FnMut(&[Frame]) -> Verdict) {
    for_all(ALL, SIZE, |generated, tape: &mut Tape| {
        let view = ViewOptions { whole_up_to: u32::MAX, ..ViewOptions::default() };
        let mut page = Page::open(&format!("{}{}", generated.declarations, generated.main), view);
        let mut frames = vec![page.act(Action::Reset)];
        page.play_on(&mut frames, tape)?;
        property(&frames)
    });
}
