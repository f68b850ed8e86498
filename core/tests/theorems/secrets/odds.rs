//! The odds in each pane are those of the worlds that look the same from there, at every message of a run.

use helambda::playground::Session;
use helambda::playground::protocol::{
    Action, Document, Frame, Request, Response, Row, SecretsView, ViewOptions,
};

use super::protocol::{PARTIES, Protocol, World};
use super::{Seat, fraction, seeds};
use crate::runner::Verdict;

#[test]
fn the_odds_in_a_pane_are_those_of_the_worlds_that_look_the_same() {
    let mut narrowed = 0;
    for seed in seeds(60) {
        let protocol = Protocol::generate(seed);
        let Some(worlds) = protocol.worlds() else { continue };
        let world = fastrand::Rng::with_seed(seed).choice(&worlds).unwrap();
        narrowed += follow(&protocol, &worlds, world)
            .unwrap_or_else(|reason| panic!("{reason}\n\n{}", protocol.source()));
    }
    assert!(narrowed > 10, "only {narrowed} messages changed any odds");
}

/// Gives how many times the odds changed.
fn follow(protocol: &Protocol, worlds: &[World], actual: &World) -> Verdict<usize> {
    let mut session = Session::default();
    session.handle(Request::View(ViewOptions { secrets: SecretsView::Odds, ..ViewOptions::default() }));
    let drawn = (0..3).filter(|&party| !actual.draws(party).is_empty()).map(|party| {
        format!(
            " {}={}",
            PARTIES[party],
            Vec::from_iter(actual.draws(party).iter().map(u64::to_string)).join(",")
        )
    });
    let inputs =
        actual.setting.iter().enumerate().map(|(secret, value)| (format!("s{secret}"), value.to_string()));
    let mut request = Request::Load(Document {
        source: protocol.source(),
        inputs: inputs.collect(),
        draws: "0".to_owned() + &drawn.collect::<String>(),
        ..Document::default()
    });
    let (mut changes, mut earlier) = (0, [None, None, None]);
    loop {
        let frame =
            last_frame(&mut session, std::mem::replace(&mut request, Request::Act(Action::NextMessage)));
        for (party, earlier) in earlier.iter_mut().enumerate() {
            let is_its_own = |row: &&Row| matches!(row, Row::Message { from, to, .. } if to.contains(&(party as u8)) || *from == party as u8);
            let (seat, messages) = (
                Seat { protocol, members: &[party], worlds },
                frame.diagram.rows.iter().filter(is_its_own).count(),
            );
            let seen = |world: &World| (seat.own(world), world.until(party, messages));
            let alike: Vec<_> = worlds.iter().filter(|world| seen(world) == seen(actual)).collect();
            let hidden = protocol
                .secrets
                .iter()
                .enumerate()
                .filter(|&(secret, (_, count))| !seat.owns(secret) && *count > 1);
            let wanted = hidden.map(|(secret, &(_, count))| {
                let weight = |value| {
                    alike
                        .iter()
                        .filter(|world| world.setting[secret] == value)
                        .map(|world| world.weight)
                        .sum()
                };
                let total = (0..count).map(weight).sum();
                (
                    format!("s{secret}"),
                    Vec::from_iter(
                        (0..count).map(|value| (value.to_string(), fraction(weight(value), total))),
                    ),
                )
            });
            let wanted: Vec<_> = wanted.collect();
            let shown = &frame.panes[party].odds;
            let found = shown.iter().map(|odds| {
                (
                    odds.secret.clone(),
                    Vec::from_iter(
                        odds.values.iter().map(|(value, chance)| (value.clone(), chance.exact.clone())),
                    ),
                )
            });
            ensure_same!(
                Vec::from_iter(found),
                wanted,
                "the odds at {} after {messages} messages",
                PARTIES[party]
            );
            let has_changed = earlier.replace(wanted.clone()).is_some_and(|earlier| earlier != wanted);
            ensure_same!(shown.iter().any(|odds| odds.fresh), has_changed, "whether they are marked as new");
            changes += usize::from(has_changed);
        }
        if frame.diagram.total_messages == frame.track.messages {
            return Ok(changes);
        }
    }
}

fn last_frame(session: &mut Session, request: Request) -> Box<Frame> {
    let mut responses = session.handle(request);
    while session.is_busy() {
        responses.extend(session.work());
    }
    let frame = |response| if let Response::Frame(frame) = response { Some(frame) } else { None };
    responses.into_iter().rev().find_map(frame).unwrap()
}
