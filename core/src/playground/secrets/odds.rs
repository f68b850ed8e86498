//! What each party can tell of the others' secrets, at the step on show.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::Inquiry;
use crate::diagnostic::shorten;
use crate::network::timeline::Timeline;
use crate::parties::Party;
use crate::playground::protocol::{Fraction, Frame, Odds};
use crate::print::story;
use crate::secrets::{self, Chance};

/// A range up to this size is listed whole, so that a value stays in its place as it is ruled out.
const LISTED: usize = 8;
const VALUE_LENGTH: usize = 16;
/// Odds kept for stepping back and forth.
const REMEMBERED: usize = 256;

impl Fraction {
    pub(super) fn of(chance: &Chance) -> Self {
        Self { exact: chance.to_string(), roughly: chance.roughly() }
    }
}

impl Inquiry {
    /// Puts odds in a frame's panes, or a notice of why there are none.
    pub(super) fn add_odds(&mut self, frame: &mut Frame, timeline: &Timeline) {
        let Some(places) = self.search.places(&timeline.now.inputs) else {
            let has_failed = !self.is_running() && !self.search.secrets.is_empty();
            let notice = "There are no odds to show, since the search under Secrets did not finish.";
            return frame.notice = frame.notice.take().or(has_failed.then(|| notice.to_owned()));
        };
        for (pane, party) in frame.panes.iter_mut().zip(timeline.now.parties().iter()) {
            let Some(now) = self.odds_at(party, timeline, &places, timeline.position()) else { continue };
            let before = self.odds_at(party, timeline, &places, timeline.position().saturating_sub(1));
            let each = now.iter().map(|(&secret, values)| {
                self.listed(
                    secret,
                    values,
                    before.as_ref().is_some_and(|before| before.get(&secret) != Some(values)),
                )
            });
            pane.odds = each.collect();
        }
    }

    fn odds_at(
        &mut self,
        party: Party,
        timeline: &Timeline,
        places: &[u64],
        step: u32,
    ) -> Option<Rc<secrets::Odds>> {
        let received = secrets::received(timeline, party.into()).filter(|&&(sent, _)| sent <= step);
        let sight =
            self.search.sight(party, &timeline.now, places, received.map(|(_, message)| &message.value))?;
        if self.odds.len() > REMEMBERED {
            self.odds.clear();
        }
        Some(self.odds.entry(sight).or_insert_with(|| Rc::new(self.search.odds(sight))).clone())
    }

    fn listed(&self, secret: usize, possible: &BTreeMap<u64, Chance>, fresh: bool) -> Odds {
        let (secret, program) = (self.search.secrets[secret], &self.search.projected.program);
        let mut places: Vec<_> = possible.keys().copied().collect();
        if secret.count <= LISTED as u64 {
            places = (0..secret.count).collect();
        } else {
            places.sort_by(|one, other| possible[other].cmp(&possible[one]));
            places.truncate(LISTED);
            places.sort_unstable();
        }
        let value = |place: &u64| {
            let text = story::input_text(program, secret.input, &secret.value(program, *place));
            (shorten(&text, VALUE_LENGTH), Fraction::of(possible.get(place).unwrap_or(&Chance::NONE)))
        };
        Odds {
            secret: program.inputs[secret.input].name.clone(),
            values: places.iter().map(value).collect(),
            more: possible.len().saturating_sub(LISTED) as u32,
            fresh,
        }
    }
}
