//! What an editor asks of a text, answered once for both the page and the language server.
//!
//! Offsets count bytes of the text as it was given. Everything here works on a text with errors in it.

mod colours;
mod index;
mod layout;
mod offsets;
mod rename;
mod typed;

use std::cell::OnceCell;
use std::ops::Range;

pub use colours::Role;
use index::Index;
pub use offsets::Offsets;

pub use crate::text::encode_like;

pub(crate) use typed::{Offered, described, names};

use crate::check::{self, Outcome};
use crate::diagnostic::{Diagnostic, Edit, shorten};
use crate::format::format;
use crate::syntax::{TokenKind, tokens};
use crate::text::{Source, Span};
use crate::translate::with_hoisting_fixes;

/// Characters of a type that an editor shows.
pub(crate) const TYPE_LENGTH: usize = 400;
/// What can always be written, beside the names that a program and the prelude declare.
const WORDS: &str = "case com def else fn for fst if in input let lookup of parties snd then type with \
    first next previous list size index name random Cons False Inl Inr Nil Pair True Bool Int List String";

/// A text, of which each kind of thing is worked out when it is first wanted.
pub struct Document {
    source: Source,
    outcome: OnceCell<Outcome>,
    index: OnceCell<Index>,
}

pub struct Hover {
    pub range: Range<usize>,
    pub type_text: String,
    pub owners: Vec<String>,
    pub present: Vec<String>,
}

impl Document {
    pub fn new(text: &str) -> Self {
        Self { source: Source::new(text), outcome: OnceCell::new(), index: OnceCell::new() }
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.outcome().diagnostics
    }

    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let program = self.outcome().program.as_ref()?;
        let found = described(program, &|span| self.source.range(span).contains(&offset))?;
        Some(Hover {
            range: self.source.range(found.span),
            type_text: shorten(&found.type_text, TYPE_LENGTH),
            owners: program.names.owned(found.owners),
            present: program.names.owned(found.present),
        })
    }

    /// What could be written at an offset, each with its kind. Nothing is offered in a comment or a string.
    pub fn completions(&self, offset: usize) -> Vec<(String, &'static str)> {
        let (mut typing, text) = ("", &self.source.clean);
        for token in tokens(text) {
            let range = self.source.range(token.span);
            match token.kind {
                _ if offset <= range.start || range.end < offset => {}
                TokenKind::Comment | TokenKind::BadText | TokenKind::Number => return Vec::new(),
                TokenKind::Text if offset < range.end => return Vec::new(),
                _ => typing = token.span.of(text),
            }
        }
        // What is being typed may be past the last token of its scope.
        let start = self.source.original.get(..offset).map_or(offset, |before| before.trim_end().len());
        let is_open =
            |scope: Span| self.source.range(scope).start <= offset && start <= self.source.range(scope).end;
        let mut offered = Vec::new();
        if let Some(program) = &self.outcome().program {
            // Half a party's name is itself a party, until the rest is typed.
            let parties = program.names.owned(program.parties).into_iter().filter(|party| party != typing);
            offered.extend(parties.map(|party| (party, "party")));
            let names = names(program, usize::MAX).into_iter().filter(|name| is_open(name.scope));
            offered.extend(names.map(|name| (name.text.to_string(), name.kind)));
        }
        offered.extend(WORDS.split_whitespace().map(|word| (word.to_owned(), "keyword")));
        offered.sort();
        offered.dedup();
        offered
    }

    /// Where the name at an offset is bound or declared.
    pub fn definition(&self, offset: usize) -> Option<Range<usize>> {
        let index = self.index();
        Some(index.declaration(&index.at(offset)?.symbol)?.range.clone())
    }

    /// Every mention of what is named at an offset.
    pub fn references(&self, offset: usize) -> Vec<Range<usize>> {
        let index = self.index();
        let mentions = index.at(offset).into_iter().flat_map(|mention| index.of(&mention.symbol));
        mentions.map(|mention| mention.range.clone()).collect()
    }

    /// The name at an offset, or why it cannot be renamed.
    pub fn renamable(&self, offset: usize) -> Result<Range<usize>, String> {
        rename::target(&self.source, self.index(), offset).map(|mention| mention.range.clone())
    }

    /// Refused if it would change what any name means.
    pub fn rename(&self, offset: usize, new: &str) -> Result<Vec<Edit>, String> {
        rename::rename(&self.source, self.index(), offset, new)
    }

    pub fn colours(&self) -> Vec<(Range<usize>, Role)> {
        colours::colours(&self.source, self.index())
    }

    /// The edits that format the text, or why there are none.
    pub fn format(&self) -> Result<Vec<Edit>, String> {
        let why = |errors: Vec<Diagnostic>| {
            errors
                .iter()
                .take(1)
                .map(|first| format!("line {}: {}", first.line, first.message))
                .collect::<String>()
        };
        Ok(layout::edits(&self.source, &format(&self.source.original).map_err(why)?))
    }

    fn outcome(&self) -> &Outcome {
        self.outcome.get_or_init(|| with_hoisting_fixes(check::check(&self.source.original)))
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(&self.source))
    }
}
