//! A witness's two runs, from the observer's seat.

use crate::diagnostic::shorten;
use crate::link::moment::Moment;
use crate::network::Message;
use crate::network::timeline::Timeline;
use crate::parties::Parties;
use crate::playground::analysis::{Text, indices};
use crate::playground::frame::VALUE_LENGTH;
use crate::playground::protocol::{Fraction, Replay, Row, Witness, WitnessRun};
use crate::print::story;
use crate::secrets::{self, Chance, Observer, Search};

/// The rows shown before the telling message, and after it.
const BEFORE: usize = 9;
const AFTER: usize = 2;

pub fn of(search: &Search, text: &Text, observer: &Observer) -> Option<Witness> {
    let secrets::Witness { runs: [first, second], telling, odds: [here, there] } =
        search.witness(observer)?;
    let seat = Seat { search, text, members: observer.members, telling };
    Some(Witness { runs: [seat.run(first, &here), seat.run(second, &there)], message: telling as u32 + 1 })
}

/// A run of the search, at the step that it is wound to.
pub fn replay(search: &Search, text: &Text, run: &Timeline) -> Replay {
    let secrets = search.secrets.iter().map(|secret| secret.input);
    let mut inputs = text.document.inputs.clone();
    inputs.extend(story::named_inputs(&search.projected.program, &run.now.inputs, secrets));
    Replay { inputs, draws: run.now.draws.to_text(), moment: Moment::of(run, run.choices().len() as u32) }
}

struct Seat<'a> {
    search: &'a Search,
    text: &'a Text,
    members: Parties,
    telling: usize,
}

impl Seat<'_> {
    fn run(&self, mut run: Timeline, odds: &Chance) -> WitnessRun {
        let program = &self.search.projected.program;
        let told_at = secrets::received(&run, self.members).nth(self.telling).map(|&(step, _)| step);
        let seen =
            run.messages().iter().zip(1..).filter(|((_, sent), _)| self.members.meets(sent.to | sent.from));
        let telling = seen.clone().position(|(&(step, _), _)| Some(step) == told_at);
        let skipped = telling.unwrap_or_else(|| seen.clone().count()).saturating_sub(BEFORE);
        let rows = seen.take(telling.map_or(usize::MAX, |telling| telling + 1 + AFTER)).skip(skipped);
        let rows = rows.map(|((step, sent), number)| self.row(sent, *step, number)).collect();
        run.seek(told_at.map_or(run.position(), |step| step - 1));
        let drawn = self.members.iter().filter_map(|member| {
            let (_, script) =
                run.now.draws.scripted.iter().find(|(name, _)| name == program.names.name(member))?;
            let is_its_own = |(step, sent): &&(u32, Message)| {
                Some(*step) <= told_at && (sent.to | sent.from).contains(member)
            };
            let &(latest, _) = run.recorded_messages().iter().rfind(is_its_own)?;
            let made = script.iter().take(run.network_at(latest).process(member).drawn as usize);
            let made: Vec<_> = made.map(u64::to_string).collect();
            (!made.is_empty()).then(|| (member.0, shorten(&made.join(", "), VALUE_LENGTH)))
        });
        let value = |secret: &secrets::Secret| {
            story::input_text(program, secret.input, &run.now.inputs[secret.input])
        };
        WitnessRun {
            setting: self.search.secrets.iter().map(|secret| shorten(&value(secret), VALUE_LENGTH)).collect(),
            drawn: drawn.collect(),
            rows,
            skipped: skipped as u32,
            telling: telling.map(|telling| (telling - skipped) as u32),
            odds: Fraction::of(odds),
            replay: replay(self.search, self.text, &run),
        }
    }

    fn row(&self, message: &Message, step: u32, number: u32) -> Row {
        let program = &self.search.projected.program;
        Row::Message {
            number,
            step,
            from: message.from.0,
            to: indices(if self.members.contains(message.from) {
                message.to
            } else {
                message.to & self.members
            }),
            value: story::message_text(program, message, VALUE_LENGTH),
            source: self.text.range(program.info(message.origin).span),
        }
    }
}
