//! A text with `select` beside its translation, before the one replaces the other.

use super::analysis::Text;
use super::protocol::{Fix, Range, Side, Translation};
use crate::{Notation, Program, Status};

/// The answer must be instant. A longer run has no cost shown.
const STEPS: u64 = 200_000;
const WIDTH: usize = 64;
/// Characters of each listing. A longer one is no longer read.
const SHOWN: usize = 20_000;

pub fn compare(text: &Text) -> Translation {
    let (source, translation) = (&text.document.source, crate::translate(&text.document.source));
    let problems = translation.diagnostics().iter().map(|diagnostic| text.problem(diagnostic)).collect();
    let Some((translated, program)) =
        translation.source().and_then(|output| Some((output, set_up(output, text)?)))
    else {
        return Translation { problems, sides: Vec::new(), cost: None, replacement: None };
    };
    let lines = source.split_inclusive('\n').zip(translated.split_inclusive('\n'));
    let same: Vec<_> = lines.take_while(|(before, after)| before == after).map(|(line, _)| line).collect();
    let length = |lines: &[&str]| lines.iter().map(|line| line.len()).sum::<usize>();
    let (kept, header) =
        (length(&same), length(&same[..same.iter().take_while(|line| line.starts_with('#')).count()]));

    let side = |source: &str, projections: Vec<(String, String)>| Side {
        source: cut(source[header..].trim()),
        projections: projections.into_iter().map(|(party, text)| (party, cut(&text))).collect(),
    };
    let projection =
        |party: &str| Some((party.to_owned(), program.projection(party, Notation::Readable(WIDTH))?));
    let sides = vec![
        side(source, translation.projections().unwrap_or_default()),
        side(translated, program.parties().into_iter().filter_map(projection).collect()),
    ];
    let units = |text: &str| text.encode_utf16().count() as u32;
    let edit = (Range { from: units(&source[..kept]), to: units(source) }, translated[kept..].to_owned());
    let mut run = program.run();
    Translation {
        problems,
        sides,
        cost: (run.finish() == Status::Finished).then(|| run.cost().total),
        replacement: Some(Fix {
            title: "Replace the text with its translation".to_owned(),
            edits: vec![edit],
        }),
    }
}

/// With the inputs that the page has, as far as they are good.
fn set_up(source: &str, text: &Text) -> Option<Program> {
    let mut program = crate::check(source).program()?;
    program.set_max_steps(STEPS);
    text.document.inputs.iter().for_each(|(name, value)| _ = program.set_input(name, value));
    Some(program)
}

fn cut(text: &str) -> String {
    text.char_indices().nth(SHOWN).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}
