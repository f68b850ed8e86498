//! Works out the run ahead, as pressing Next message again and again would take it.

use super::debugger::LOOKAHEAD;
use crate::limits::STEPS;
use crate::network::lookahead::Lookahead;
use crate::network::timeline::Timeline;
use crate::parties::Party;

/// Steps worked out at a time: a few milliseconds, since it is done after every edit.
pub const AHEAD: u32 = 40_000;

/// Extends the recorded future, unless plenty of it is left. The current step stays as it is.
pub fn run_ahead(timeline: &mut Timeline) {
    let (position, recorded) = (timeline.position(), timeline.choices().len() as u32);
    if recorded - position < AHEAD / 2 {
        let present = timeline.now.clone();
        timeline.seek(recorded);
        extend(timeline, STEPS.min((position + AHEAD).into()));
        timeline.now = present;
    }
}

/// `None` when it stops short.
fn extend(timeline: &mut Timeline, horizon: u64) -> Option<()> {
    let mut lookahead = Lookahead::new(&timeline.now);
    while lookahead.steps() < horizon {
        let may_find_more = lookahead.advance(LOOKAHEAD, horizon);
        let Some(message) = lookahead.messages().into_iter().next() else {
            if may_find_more {
                continue;
            }
            break;
        };
        let parties = message.to | message.from;
        while let Some(behind) = timeline.now.next_among(timeline.now.computing() & parties) {
            take(timeline, behind, STEPS)?;
        }
        take(timeline, message.from, STEPS)?;
        lookahead.send(message.from);
    }
    while let Some(party) = timeline.now.next_among(timeline.now.computing()) {
        take(timeline, party, horizon)?;
    }
    Some(())
}

fn take(timeline: &mut Timeline, leader: Party, horizon: u64) -> Option<()> {
    (timeline.now.steps < horizon && timeline.now.enabled().contains(leader)).then(|| timeline.take(leader))
}
