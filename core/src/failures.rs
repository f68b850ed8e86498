//! Words for a step that fails.

use crate::diagnostic::{Code, Report, quoted};
use crate::limits::Limit;
use crate::machine::Failure;
use crate::parties::Parties;
use crate::term::{Choreography, NodeId};

/// `parties` are those who took the step at `node`, unless it is in the default of an input.
pub fn failed(program: &Choreography, node: NodeId, failure: Failure, parties: Option<Parties>) -> Report {
    let span = program.info(node).span;
    let place = quoted(program.source.text(span), "this operation");
    let doing = |singular: &str, plural| match parties {
        Some(parties) => program.names.doing(parties, singular, plural),
        None => format!("the program {singular}"),
    };
    match failure {
        Failure::Overflow => {
            let at = parties.map_or(String::new(), |parties| format!(" at {}", program.names.prose(parties)));
            Report::new(Code::Overflow, span, format!("{place} overflows{at}"))
                .help("an Int has 64 bits, and never wraps")
                .rule("Op")
        }
        Failure::DivisionByZero => Report::new(
            Code::DivisionByZero,
            span,
            format!("{} by zero in {place}", doing("divides", "divide")),
        )
        .rule("Op"),
        Failure::EmptyDraw => Report::new(
            Code::EmptyDraw,
            span,
            format!("{} from no numbers in {place}", doing("draws", "draw")),
        )
        .help("random[p](n) is from 0 to n - 1, so n must be at least 1")
        .rule("Random"),
        Failure::Limit(limit @ Limit::Steps(_)) => Report::past_limit(limit, span, "the run is"),
        Failure::Limit(limit) => Report::past_limit(limit, span, &doing("is", "are")),
        Failure::Internal(what) => Report::internal(span, what),
    }
}
