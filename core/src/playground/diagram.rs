//! The rows of the sequence diagram.

use super::analysis::indices;
use super::debugger::Debugger;
use super::frame::VALUE_LENGTH;
use super::protocol::{Diagram, Response, Row, ViewOptions};
use crate::network::Message;
use crate::network::timeline::{BRANCHES_KEPT, Branch, Entry};
use crate::parties::{Parties, Party};
use crate::print::{self, story};
use crate::term::{Choreography, Term};

/// Rows in an exported picture; any more could not be read.
const EXPORTED_ROWS: u32 = 2_000;

/// The messages so far of the run on show, each with the step just after it.
pub fn messages(debugger: &Debugger) -> &[(u32, Message)] {
    debugger.central().map_or(debugger.timeline.messages(), |central| central.messages())
}

pub fn in_view(debugger: &Debugger, options: &ViewOptions) -> Diagram {
    let is_short = total_rows(debugger) <= options.whole_up_to;
    window(debugger, options.first_row, if is_short { options.whole_up_to } else { options.row_count })
}

/// The choreography's diagram has only messages.
fn total_rows(debugger: &Debugger) -> u32 {
    debugger.central().map_or(debugger.timeline.rows().len(), |central| central.messages().len()) as u32
}

/// `count` rows from `first`, or else the latest.
fn window(debugger: &Debugger, first: Option<u32>, count: u32) -> Diagram {
    let (timeline, messages, total_rows) = (&debugger.timeline, messages(debugger), total_rows(debugger));
    let (program, entries) = (&timeline.now.projected.program, timeline.rows());
    let first_row = first.unwrap_or(u32::MAX).min(total_rows.saturating_sub(count));
    let entry = |row| if debugger.central().is_some() { Entry::Message(row) } else { entries[row].1 };
    let row = |entry| match entry {
        Entry::Message(index) => {
            let (step, message) = &messages[index];
            Row::Message {
                number: index as u32 + 1,
                step: *step,
                from: message.from.0,
                to: indices(message.to),
                value: story::message_text(program, message, VALUE_LENGTH),
                source: debugger.text.range(program.info(message.origin).span),
            }
        }
        Entry::Branches(first) => {
            let branches = timeline.branches(first);
            let parties: Parties = branches.clone().map(|branch| branch.party).collect();
            Row::Branches(
                parties.iter().map(|party| (party.0, label(program, party, branches.clone()))).collect(),
            )
        }
    };
    let rows = (first_row as usize..total_rows as usize).take(count as usize).map(entry).map(row).collect();
    Diagram { total_rows, total_messages: messages.len() as u32, first_row, rows }
}

pub fn export(debugger: &Debugger) -> Response {
    let messages = messages(debugger).iter().map(|(_, message)| message);
    let mermaid = print::mermaid(&debugger.timeline.now.projected.program, messages);
    Response::Export { diagram: window(debugger, Some(0), EXPORTED_ROWS), mermaid }
}

/// `then`, or `Cons, Cons, …`
fn label<'b>(program: &Choreography, party: Party, branches: impl Iterator<Item = &'b Branch>) -> String {
    let name = |(index, branch): (usize, &Branch)| match &program.code[branch.origin] {
        Term::Case(case) if index + 1 < BRANCHES_KEPT => case.arm_name(branch.side),
        _ => "…".to_owned(),
    };
    branches.filter(|branch| branch.party == party).enumerate().map(name).collect::<Vec<_>>().join(", ")
}
