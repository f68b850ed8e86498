//! Lays a program out in the one style.
//!
//! Only the space between tokens changes. The tree says how to lay them out, but the tokens themselves, and the
//! comments between them, come from a `Cursor` that passes over each exactly once, so none can be lost.

mod cursor;
mod declarations;
mod expressions;
mod runs;
#[cfg(test)]
mod tests;

use cursor::{Cursor, Gap};
use pretty::{Arena, DocAllocator as _};

use crate::diagnostic::{Diagnostic, Report};
use crate::limits::{self, Limit};
use crate::syntax::{Parsed, parse_module};
use crate::text::{Source, Span};

/// What the page's editor shows without wrapping, beside the parties.
const WIDTH: usize = 66;
const INDENT: isize = 2;

type Doc<'a> = pretty::DocBuilder<'a, Arena<'a>>;

/// Lays a program out in the one style. It keeps its comments, line ends and byte-order mark, and need not be
/// well typed.
///
/// ```
/// assert_eq!(helambda::format("let x=1@p;x").unwrap(), "let x = 1@p;\nx\n");
/// ```
///
/// # Errors
/// Its syntax errors, if it has any, or else the limit that it passes.
pub fn format(text: &str) -> Result<String, Vec<Diagnostic>> {
    let source = Source::new(text);
    lay_out(&source).map_err(|reports| reports.into_iter().map(|report| report.diagnostic(&source)).collect())
}

fn lay_out(source: &Source) -> Result<String, Vec<Report>> {
    let Parsed { module, mut reports } = parse_module(&source.clean);
    reports.retain(Report::is_error);
    if !reports.is_empty() {
        return Err(reports);
    }
    let arena = Arena::new();
    let mut cursor = Cursor::new(&arena, source);
    let mut program = cursor.gap(Gap::Edge);
    for declaration in &module.declarations {
        program = program + cursor.declaration(declaration) + cursor.gap(Gap::Statement);
    }
    program = program + cursor.expr(&module.main) + cursor.rest() + cursor.gap(Gap::Edge) + arena.hardline();
    let mut lines = String::new();
    if !cursor.is_finished() || program.render_fmt(WIDTH, &mut lines).is_err() {
        return Err(vec![Report::internal(Span::default(), "the formatter lost its place")]);
    }
    let (mark, line_end) = conventions(&source.original);
    let lines =
        lines.trim_end_matches(['\n', ' ']).lines().flat_map(|line| [line.trim_end_matches(' '), line_end]);
    let text: String = std::iter::once(mark).chain(lines).collect();
    if text.len() > limits::SOURCE_BYTES {
        return Err(vec![Report::past_limit(
            Limit::SourceSize,
            Span::default(),
            "once formatted, this would be",
        )]);
    }
    Ok(text)
}

/// The byte-order mark, if there is one, and the commonest line end.
fn conventions(original: &str) -> (&'static str, &'static str) {
    let [both, returns, feeds] = ["\r\n", "\r", "\n"].map(|end| original.matches(end).count());
    let counts = [(returns - both, "\r"), (both, "\r\n"), (feeds - both, "\n")];
    let line_end = counts.into_iter().max_by_key(|&(count, _)| count).map_or("\n", |(_, end)| end);
    (if original.starts_with('\u{feff}') { "\u{feff}" } else { "" }, line_end)
}
