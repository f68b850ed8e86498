//! One network step in a sentence, and its derivation in the paper's rules.

use super::analysis::Text;
use super::frame::VALUE_LENGTH;
use super::protocol::{Explanation, Inference};
use crate::diagnostic::shorten;
use crate::local::send_rule;
use crate::machine::{DataMeter, Frame, Machine, Redex, Stack, Value};
use crate::network::{Message, Network};
use crate::parties::Party;
use crate::print::{self, Guide, Reader, View, story};
use crate::term::{Choreography, Keyword, Origin, Term};

/// Congruence rules listed for one party; a deep call has thousands.
const CONGRUENCES: usize = 6;
/// Parts of a sent value listed.
const PREMISES: usize = 6;

/// Explains the step that `leader` leads from `before`.
pub fn explain(text: &Text, before: &Network, leader: Party) -> Option<Explanation> {
    let names = &before.projected.program.names;
    let message = before.outgoing(leader);
    let mut derivation = Derivation { before, lines: Vec::new() };
    let idle = before.parties() - leader - message.as_ref().map(|message| message.to).unwrap_or_default();
    if !idle.is_empty() {
        derivation.add(0, "NPar", format!("{} no part", names.doing(idle, "takes", "take")));
    }
    let depth = derivation.lines.len() as u32;
    let sentence = match &message {
        Some(message) => {
            derivation.communication(depth, message);
            message_sentence(&before.projected.program, message)
        }
        None => {
            derivation.add(depth, "NPro", format!("{} steps alone, with μ = ∅", names.name(leader)));
            derivation.process(depth + 1, leader, None);
            format!(
                "{} {}.",
                names.name(leader),
                local_deed(before, leader, before.process(leader).machine.redex()?)
            )
        }
    };
    Some(Explanation {
        rule: if message.is_some() { "NCom" } else { "NPro" }.to_owned(),
        sentence,
        source: text.range(story::place(before, leader)),
        derivation: derivation.lines,
    })
}

pub fn message_sentence(program: &Choreography, message: &Message) -> String {
    let (names, value) = (&program.names, story::message_text(program, message, VALUE_LENGTH));
    let (verb, after) = if message.to.len() > 1 { ("multicasts", ", all at once") } else { ("sends", "") };
    format!("{} {verb} {value} to {}{after}.", names.name(message.from), names.prose(message.to))
}

fn local_deed(network: &Network, party: Party, redex: &Redex) -> String {
    let (program, behaviour) = (&network.projected.program, &network.projected.behaviours[party.index()]);
    let info = program.info(behaviour.origin(redex.node));
    let brief = |machine: &Machine| brief(network, party, machine, false);
    match &behaviour.code[redex.node] {
        Term::Let { .. } if redex.first.is_bottom() => "skips a line whose value lives elsewhere".to_owned(),
        &Term::Let { binder, .. } => {
            let declared = program.binder(binder);
            let value = print::readable(
                &redex.first,
                &program.types,
                Guide::of(&program.types, declared.ty),
                VALUE_LENGTH,
            );
            match (program.binder_name(binder), declared.origin) {
                (Some(name), _) => format!("binds {name} to {value}"),
                _ if declared.is_unpacked => format!("matches {value} against its pattern"),
                (_, Origin::Written) => format!("discards {value}"),
                _ => format!("keeps {value}"),
            }
        }
        Term::Case(_) if !info.parties.contains(party) => {
            "skips a choice that it takes no part in".to_owned()
        }
        Term::Case(case) => {
            format!("takes the {} branch", case.arm_name(case.select(&redex.first).unwrap_or(0)))
        }
        Term::Apply { .. } => match behaviour.code.keyword(&redex.first) {
            Some((_, Keyword::Random(_))) => "draws a number".to_owned(),
            Some((_, Keyword::Send { .. })) => "sends to nobody else, so there is no message".to_owned(),
            Some(_) if redex.second.is_bottom() => {
                "looks into a tuple that lives wholly elsewhere, and gets ⊥".to_owned()
            }
            Some(_) => format!("takes a part: {}", brief(&alone(network, party))),
            None if matches!(redex.first, Value::Named(_)) => {
                format!("calls {}", brief(&alone(network, party)))
            }
            None => "applies a function".to_owned(),
        },
        _ => {
            let (start, mut end) = (alone(network, party), alone(network, party));
            match network.language(party).step(&mut end, &mut DataMeter::default()) {
                true => format!("computes {}, which is {}", brief(&start), brief(&end)),
                false => format!("cannot compute {}", brief(&start)),
            }
        }
    }
}

/// A party's redex, out of its context.
fn alone(network: &Network, party: Party) -> Machine {
    Machine { stack: Stack::default(), ..network.process(party).machine.clone() }
}

/// A machine's term on one short line.
fn brief(network: &Network, party: Party, machine: &Machine, exact: bool) -> String {
    let local = Some((&network.projected.behaviours[party.index()], party));
    let view = View { exact, width: 1_000, lines: Some(4), marked: false };
    let mut reader = Reader::new(&network.projected.program, local, &network.inputs, view);
    shorten(&reader.fragment(machine).text(), VALUE_LENGTH)
}

struct Derivation<'a> {
    before: &'a Network,
    lines: Vec<Inference>,
}

impl Derivation<'_> {
    fn add(&mut self, depth: u32, rule: &str, judgement: String) {
        self.lines.push(Inference { depth, rule: rule.to_owned(), judgement });
    }

    /// One NCom for each recipient, nested, with the sender's NPro innermost.
    fn communication(&mut self, depth: u32, message: &Message) {
        let program = &self.before.projected.program;
        let (sender, value) = (program.names.name(message.from), story::message_text(program, message, 24));
        let recipients: Vec<_> = message.to.iter().zip(depth..).collect();
        let mut offers = Vec::new();
        for &(recipient, depth) in &recipients {
            let offer = format!("({}, {value})", program.names.name(recipient));
            self.add(depth, "NCom", format!("⊕{offer} cancels against ⊖({sender}, {value})"));
            offers.push(offer);
        }
        let innermost = depth + recipients.len() as u32;
        self.add(innermost, "NPro", format!("{sender} steps, with μ = {{{}}}", offers.join(", ")));
        self.process(innermost + 1, message.from, None);
        for &(recipient, depth) in recipients.iter().rev() {
            self.process(depth + 1, recipient, Some(&message.value));
        }
    }

    /// A party's own step: the congruences from the outside in, then the rule at the redex.
    fn process(&mut self, mut depth: u32, party: Party, received: Option<&Value>) {
        let (before, language) = (self.before, self.before.language(party));
        let (name, machine) = (before.projected.program.names.name(party), &before.process(party).machine);
        let Some(redex) = machine.redex() else { return };
        let frames: Vec<_> = machine.stack.iter().take(CONGRUENCES).collect();
        if let skipped @ 1.. = machine.stack.depth() - frames.len() as u32 {
            self.add(depth, "…", print::counted(skipped, "more congruence", "more congruences"));
            depth += 1;
        }
        for frame in frames.into_iter().rev() {
            let (rule, place) = congruence(&language.code[frame.node], frame);
            self.add(depth, rule, format!("{name} steps in {place}"));
            depth += 1;
        }
        let mut after = alone(before, party);
        match received {
            Some(value) => language.receive(&mut after, value.clone(), &mut DataMeter::default()),
            None => _ = language.step(&mut after, &mut DataMeter::default()),
        }
        let [from, to] = [&alone(before, party), &after].map(|machine| brief(before, party, machine, true));
        let (Term::Apply { .. }, Some((_, Keyword::Send { keep, .. }))) =
            (&language.code[redex.node], language.code.keyword(&redex.first))
        else {
            return self.add(depth, language.rule(redex), format!("{from}  →  {to}"));
        };
        if keep {
            self.add(depth, "LSendSelf", format!("{from}  →  {to}"));
        }
        let depth = depth + u32::from(keep);
        self.add(depth, language.rule(redex), format!("{}  →  ⊥", from.replacen("send*", "send", 1)));
        self.premises(depth + 1, &redex.second, &mut { PREMISES });
    }

    /// The sends of a value's parts, which its own send is derived from.
    fn premises(&mut self, depth: u32, sent: &Value, room: &mut usize) {
        let parts = sent.constructed().filter(|_| !sent.is_list()).map(|(_, parts)| parts);
        for part in parts.unwrap_or_default() {
            let Some(left) = room.checked_sub(1) else { return };
            *room = left;
            let text = print::readable(part, &self.before.projected.program.types, Guide::None, 24);
            self.add(depth, send_rule(part), format!("{text} can be sent"));
            self.premises(depth + 1, part, room);
        }
    }
}

fn congruence(term: &Term, frame: &Frame) -> (&'static str, &'static str) {
    match (term, &frame.first) {
        (Term::Let { .. }, _) => ("LApp1", "the value of a let"),
        (Term::Apply { .. }, Some(_)) => ("LApp1", "an argument"),
        (Term::Apply { .. }, None) => ("LApp2", "the function of an application"),
        (Term::Case(_), _) => ("LCase", "a guard"),
        (_, None) => ("LOpL", "a first operand"),
        (_, Some(_)) => ("LOpR", "a second operand"),
    }
}
