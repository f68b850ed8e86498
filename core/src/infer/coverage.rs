//! Whether some patterns match every value, and whether each matches any that those before it leave.
//!
//! After Maranget, "Warnings for pattern matching" (2007): the patterns are the rows of a matrix, which is split by the
//! constructors in its first column until a row matches all that is left, or no row does.

use rustc_hash::FxHashMap;

use super::Checker;
use crate::limits::{self, Limit};
use crate::text::Span;
use crate::typed;
use crate::value::{Constructor, Pattern, Value};

pub struct Coverage {
    /// Values that nothing matches.
    pub missed: Option<Pattern>,
    pub is_reached: Vec<bool>,
}

impl Checker<'_> {
    /// `None` if a pattern has an error, or the work passes its limit.
    pub(super) fn coverage(&mut self, patterns: &[&typed::Pattern], span: Span) -> Option<Coverage> {
        if patterns.iter().any(|pattern| pattern.has_hole()) {
            return None;
        }
        let skeletons: Vec<_> = patterns.iter().map(|pattern| pattern.skeleton()).collect();
        let rows =
            skeletons.iter().enumerate().map(|(arm, pattern)| Row { arm, columns: vec![pattern] }).collect();
        let mut search =
            Search { is_reached: vec![false; patterns.len()], work: &mut self.size.pattern_work };
        match search.split(rows, 1, 0) {
            Ok(missed) => {
                Some(Coverage { missed: missed.and_then(|mut row| row.pop()), is_reached: search.is_reached })
            }
            Err(limit) => {
                self.solver.exceeded.get_or_insert(limit);
                self.notice_limit(span);
                None
            }
        }
    }
}

struct Row<'p> {
    arm: usize,
    /// The first column is last.
    columns: Vec<&'p Pattern>,
}

/// What a pattern asks of a value's outermost part.
#[derive(PartialEq, Eq, Hash)]
enum Head<'p> {
    Constructor(usize),
    Int(i64),
    Text(&'p str),
}

struct Search<'w> {
    is_reached: Vec<bool>,
    work: &'w mut usize,
}

impl Search<'_> {
    /// A row of values that no row matches, if there is one.
    fn split(
        &mut self,
        mut rows: Vec<Row>,
        width: usize,
        depth: usize,
    ) -> Result<Option<Vec<Pattern>>, Limit> {
        *self.work += (rows.len() + 1) * (width + 1);
        if *self.work > limits::PATTERN_WORK || depth > limits::TYPE_DEPTH {
            return Err(Limit::PatternWork);
        }
        let Some(first) = rows.first() else { return Ok(Some(vec![Pattern::Any; width])) };
        let Some(asked) = first.columns.iter().rposition(|pattern| head(pattern).is_some()) else {
            self.is_reached[first.arm] = true;
            return Ok(None);
        };
        // Columns that ask nothing are passed over, so that a wide record takes no depth.
        let is_asked = |column: &usize| rows.iter().any(|row| head(row.columns[*column]).is_some());
        let column = (asked..width).rfind(is_asked).unwrap_or(asked);
        rows.iter_mut().for_each(|row| row.columns.truncate(column + 1));

        let (mut groups, mut places, mut anything) =
            (Vec::<Vec<usize>>::new(), FxHashMap::default(), Vec::new());
        for (index, row) in rows.iter().enumerate() {
            match head(row.columns[column]).map(|head| *places.entry(head).or_insert(groups.len())) {
                Some(place) if place == groups.len() => groups.push(vec![index]),
                Some(place) => groups[place].push(index),
                None => anything.push(index),
            }
        }
        let mut missed = None;
        let unlisted = unlisted(rows[groups[0][0]].columns[column], &places);
        let examples = groups.iter().map(|group| (rows[group[0]].columns[column], group.as_slice(), true));
        for (example, group, is_listed) in
            unlisted.iter().map(|example| (example, &[][..], false)).chain(examples)
        {
            let arity = if is_listed { arity(example) } else { 0 };
            let mut matching = [group, &anything].concat();
            matching.sort_unstable();
            let narrowed = matching.into_iter().map(|index| rows[index].inside(arity)).collect();
            if let (Some(mut row), None) = (self.split(narrowed, column + arity, depth + 1)?, &missed) {
                let parts = row.split_off(column).into_iter().rev().collect();
                row.push(if is_listed { rebuilt(example, parts) } else { example.clone() });
                row.resize(width, Pattern::Any);
                missed = Some(row);
            }
        }
        Ok(missed)
    }
}

impl Row<'_> {
    /// With the parts of its first column in that column's place.
    fn inside(&self, arity: usize) -> Self {
        let mut columns = self.columns.clone();
        let parts = columns.pop().map_or(&[][..], Pattern::parts);
        columns.extend((0..arity).rev().map(|index| parts.get(index).unwrap_or(&Pattern::Any)));
        Self { arm: self.arm, columns }
    }
}

fn head(pattern: &Pattern) -> Option<Head<'_>> {
    match pattern {
        Pattern::Literal(Value::Bool(truth)) => Some(Head::Constructor(usize::from(!truth))),
        Pattern::Literal(Value::Int(number)) => Some(Head::Int(*number)),
        Pattern::Literal(Value::Text(text)) => Some(Head::Text(text)),
        Pattern::Any | Pattern::Bind(_) | Pattern::Literal(_) => None,
        Pattern::Tuple(_) => Some(Head::Constructor(0)),
        Pattern::Variant(constructor, _) => Some(Head::Constructor(constructor.index())),
    }
}

/// `True` has one part, since the same column may have `Inl x`.
fn arity(pattern: &Pattern) -> usize {
    if matches!(pattern, Pattern::Literal(Value::Bool(_))) { 1 } else { pattern.parts().len() }
}

fn rebuilt(example: &Pattern, parts: Box<[Pattern]>) -> Pattern {
    match example {
        Pattern::Tuple(_) => Pattern::Tuple(parts),
        Pattern::Variant(constructor, _) => Pattern::Variant(constructor.clone(), parts),
        Pattern::Any | Pattern::Bind(_) | Pattern::Literal(_) => example.clone(),
    }
}

/// Values of the example's type that start with none of these heads.
fn unlisted(example: &Pattern, listed: &FxHashMap<Head, usize>) -> Option<Pattern> {
    let is_new = |pattern: &Pattern| head(pattern).is_some_and(|head| !listed.contains_key(&head));
    let blank = |constructor: Constructor| {
        let parts = vec![Pattern::Any; constructor.arity()].into();
        Pattern::Variant(constructor, parts)
    };
    match example {
        Pattern::Literal(Value::Bool(_)) => {
            [true, false].map(|truth| Pattern::Literal(Value::Bool(truth))).into_iter().find(is_new)
        }
        Pattern::Literal(Value::Int(_)) => {
            (0..).map(|number| Pattern::Literal(Value::Int(number))).find(is_new)
        }
        Pattern::Literal(_) => {
            (0..).map(|length| Pattern::Literal(Value::text("?".repeat(length)))).find(is_new)
        }
        Pattern::Variant(constructor, _) => constructor.siblings().into_iter().map(blank).find(is_new),
        Pattern::Any | Pattern::Bind(_) | Pattern::Tuple(_) => None,
    }
}
