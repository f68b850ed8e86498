//! The rows of the sequence diagram.

use super::analysis::indices;
use super::debugger::Debugger;
use super::frame::VALUE_LENGTH;
use super::protocol::{Diagram, Response, Row, ViewOptions};
use crate::network::timeline::{BRANCHES_KEPT, Branch, Entry};
use crate::parties::{Parties, Party};
use crate::print::{self, story};
use crate::term::{Choreography, Term};

/// Rows in an exported picture; any more could not be read.
const EXPORTED_ROWS: u32 = 2_000;

pub fn in_view(debugger: &Debugger, options: &ViewOptions) -> Diagram {
    let is_short = debugger.timeline.rows().len() <= options.whole_up_to as usize;
    window(debugger, options.first_row, if is_short { options.whole_up_to } else { options.row_count })
}

/// `count` rows from `first`, or else the latest.
fn window(debugger: &Debugger, first: Option<u32>, count: u32) -> Diagram {
    let timeline = &debugger.timeline;
    let (program, rows, messages) = (&timeline.now.projected.program, timeline.rows(), timeline.messages());
    let total_rows = rows.len() as u32;
    let first_row = first.unwrap_or(u32::MAX).min(total_rows.saturating_sub(count));
    let row = |&(step, entry): &(u32, Entry)| match entry {
        Entry::Message(index) => {
            let (_, message) = &messages[index];
            Row::Message {
                number: index as u32 + 1,
                step,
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
    let rows = rows[first_row as usize..].iter().take(count as usize).map(row).collect();
    Diagram { total_rows, total_messages: messages.len() as u32, first_row, rows }
}

pub fn export(debugger: &Debugger) -> Response {
    let timeline = &debugger.timeline;
    let messages = timeline.messages().iter().map(|(_, message)| message);
    let mermaid = print::mermaid(&timeline.now.projected.program, messages);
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
