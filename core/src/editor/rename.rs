//! Renaming. The renamed text is resolved again, and refused unless every name still means what it did.

use rustc_hash::FxHashMap;

use super::index::{Index, Mention, Symbol};
use crate::diagnostic::{Edit, Fix, shorten};
use crate::resolve::Meaning;
use crate::syntax::{TokenKind, tokens};
use crate::text::Source;

/// The name at an offset, or why it cannot be renamed.
pub fn target<'i>(source: &Source, index: &'i Index, offset: usize) -> Result<&'i Mention, String> {
    let mention = index.at(offset).ok_or("there is no name here")?;
    let name = &mention.text;
    match &mention.symbol {
        Symbol::Unknown => return Err(format!("it is not known what `{name}` stands for")),
        Symbol::InGroup(..) => return Err(format!("`{name}` is named after its group; rename the group")),
        symbol if index.declaration(symbol).is_none() => {
            return Err(format!("`{name}` is not declared in this program"));
        }
        _ => {}
    }
    let unread =
        (index.syntax_errors > 0).then(|| tokens(&source.clean)).into_iter().flatten().find(|token| {
            let start = source.range(token.span).start;
            let is_known = |known: &Mention| known.range.start == start && known.symbol != Symbol::Unknown;
            token.kind.is_name()
                && source.text(token.span) == &**name
                && !index.at(start).is_some_and(is_known)
        });
    match unread.map(|token| source.line_and_column(source.range(token.span).start)) {
        Some((line, _)) => {
            Err(format!("`{name}` is also on line {line}, in text that does not parse; mend that first"))
        }
        None => Ok(mention),
    }
}

pub fn rename(source: &Source, index: &Index, offset: usize, new: &str) -> Result<Vec<Edit>, String> {
    let (target, new) = (target(source, index, offset)?, Source::new(new.trim()).clean);
    match tokens(&new).collect::<Vec<_>>()[..] {
        [only] if only.kind.is_name() && new != "_" => {}
        [only] if matches!(only.kind, TokenKind::Keyword(_) | TokenKind::Constructor(_)) => {
            return Err(format!("`{new}` is a keyword, so it cannot be a name"));
        }
        _ => return Err(format!("`{}` is not a name", shorten(&new, 30))),
    }
    let edits: Vec<_> =
        (0..index.mentions.len()).filter_map(|at| edit(index, at, &target.symbol, &new)).collect();
    let fix = Fix { title: String::new(), edits };
    let renamed = Index::new(&Source::new(&fix.apply(&source.original)));
    let has_more_errors =
        renamed.syntax_errors > index.syntax_errors || renamed.name_errors > index.name_errors;
    if has_more_errors || sameness(&renamed) != sameness(index) {
        return Err(format!("`{new}` already means something else where `{}` is used", target.text));
    }
    Ok(fix.edits)
}

fn edit(index: &Index, at: usize, target: &Symbol, new: &str) -> Option<Edit> {
    let Mention { range, text, symbol, .. } = &index.mentions[at];
    let shares_place = |other: usize| index.mentions.get(other).is_some_and(|other| other.range == *range);
    let replacement = match symbol {
        Symbol::InGroup(group, number) if *target == Symbol::Named(Meaning::Group(*group)) => {
            format!("{new}{number}")
        }
        _ if symbol != target || **text == *new => return None,
        // The pattern `{key}` names a field and a variable at once.
        _ if shares_place(at + 1) => format!("{new} = {text}"),
        _ if shares_place(at.wrapping_sub(1)) => format!("{text} = {new}"),
        _ => new.to_owned(),
    };
    Some(Edit { range: range.clone(), replacement })
}

/// For each mention, the first that means the same.
fn sameness(index: &Index) -> Vec<usize> {
    let mut first = FxHashMap::default();
    index
        .mentions
        .iter()
        .enumerate()
        .map(|(at, mention)| *first.entry(&mention.symbol).or_insert(at))
        .collect()
}
