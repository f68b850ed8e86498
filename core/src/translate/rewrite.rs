//! Turns each case that has outsiders into edits to the text, and leaves the rest of the text alone.

use rustc_hash::FxHashSet;

use super::hoist::{Halt, Hoister};
use super::input::{Input, Region};
use super::names::{Names, words};
use super::project::{Projector, spare_outsiders};
use super::read::Reader;
use super::steps::Block;
use super::write::{Next, Writer};
use super::{Budget, cannot_translate, too_large};
use crate::diagnostic::{Code, Edits, Report};
use crate::limits;
use crate::parties::{Parties, Party};
use crate::syntax::{self, TokenKind};
use crate::text::Span;

pub struct Rewriter<'a> {
    pub input: &'a Input<'a>,
    pub names: &'a mut Names,
    pub budget: &'a Budget,
    pub warnings: Vec<Report>,
}

impl Rewriter<'_> {
    /// # Errors
    /// One for each case that does not merge or cannot be translated.
    pub fn everything(&mut self) -> Result<Edits, Vec<Report>> {
        let (input, regions) = (self.input, self.input.regions());
        let (mut edits, mut errors, mut rewritten) = (Vec::new(), Vec::new(), Vec::<Span>::new());
        for same in regions.chunk_by(|one, next| one.case.span == next.case.span) {
            let span = same[0].case.span;
            if rewritten.last().is_some_and(|last| span.start < last.end) {
                errors.push(uneven(span));
                continue;
            }
            rewritten.push(span);
            match self.place(same) {
                Ok(more) => edits.extend(more),
                Err(error) if error.code == Code::Limit => return Err(vec![error]),
                Err(error) => errors.push(error),
            }
        }
        for (&span, select) in &input.selects {
            let earlier = &rewritten[..rewritten.partition_point(|case| case.start <= span.start)];
            if earlier.last().is_none_or(|case| case.end <= span.start) {
                let [from, to] = select.lists.map(|list| list.of(input.text));
                edits.push((span, format!("let _ = com[{from}][{to}] ();")));
            }
        }
        self.declare(&mut edits);
        if errors.is_empty() { Ok(edits) } else { Err(errors) }
    }

    /// The edits for one case, which must suit every instance and member that it is in.
    pub fn place(&mut self, regions: &[Region]) -> Result<Edits, Report> {
        let mut all =
            regions.iter().map(|region| self.region(region, regions.len())).collect::<Result<Vec<_>, _>>()?;
        all.dedup();
        <[Edits; 1]>::try_from(all).map(|[edits]| edits).map_err(|_| uneven(regions[0].case.span))
    }

    /// `alike` counts the instances and members in which the case has outsiders.
    fn region(&mut self, region: &Region, alike: usize) -> Result<Edits, Report> {
        let (input, span) = (self.input, region.case.span);
        let mut reader = Reader::new(input, self.names, span);
        let mut block = reader.block(region.case);
        let vocabulary = region.vocabulary.iter().cloned().chain(reader.vocabulary).collect();
        if self.merges(&block).is_err() {
            spare_outsiders(&mut block, &self.names.types);
            self.merges(&block)?;
        }
        let mut hoist = |budget, keeps_cases_whole| {
            let (names, extras) = (&mut *self.names, Vec::new());
            let mut hoister =
                Hoister { input, names, budget, depth: 0, keeps_cases_whole, has_reordered: false, extras };
            hoister.block(block.clone()).map(|block| (block, hoister.extras, hoister.has_reordered))
        };
        // The second way reads worse, so it is only for saving a message, and gets a part of the work that is left.
        let share = self.budget.0.get() / 4;
        let second = Budget(share.into());
        let hoisted = hoist(self.budget, false).map(|first| {
            match (!first.1.is_empty()).then(|| hoist(&second, true)) {
                Some(Ok(other)) if other.1.len() < first.1.len() => other,
                _ => first,
            }
        });
        self.budget.0.set(self.budget.0.get().saturating_sub(share - second.0.get()));
        let (block, extras, has_reordered) = hoisted.map_err(|halt| match halt {
            Halt::TooLarge => too_large(span.before()),
            Halt::Stuck => Report::internal(span, "this case has outsiders though everyone is told"),
        })?;
        // In the others, two of its parties are one, for whom the order does matter.
        if has_reordered && input.times_checked(span) > alike {
            return Err(uneven(span));
        }
        self.warnings.extend(extras.into_iter().map(|extra| extra_message(input, extra)));

        let next = match region.binding {
            Some(binding) => Next::Statements(binding.end),
            None if self.is_before_bar(span) => Next::Bar,
            None => Next::Anything,
        };
        let mut writer = Writer::new(input, self.names, vocabulary, Some(region.present));
        let (lines, result) = writer.write(block, next);
        if writer.is_uneven {
            return Err(uneven(span));
        }
        if lines.len() + result.len() > limits::SOURCE_BYTES {
            return Err(too_large(span.before()));
        }
        let comments =
            &input.comments[input.comments.partition_point(|comment| comment.start < span.start)..];
        let strays = comments.iter().take_while(|comment| comment.start < span.end);
        let strays = strays.filter(|comment| !writer.comments.contains(comment));
        let lines =
            strays.map(|comment| format!("{}\n", comment.of(input.text))).collect::<String>() + &lines;
        Ok(match region.binding {
            Some(binding) => vec![self.aligned(binding.before(), &lines), self.aligned(span, &result)],
            None => vec![self.aligned(span, &(lines + &result))],
        })
    }

    fn merges(&self, block: &Block) -> Result<(), Report> {
        let project =
            |party| Projector { input: self.input, party, budget: self.budget }.block(block).map(|_| ());
        block.parties().iter().try_for_each(project)
    }

    fn is_before_bar(&self, span: Span) -> bool {
        let after = Span::new(span.end as usize, self.input.text.len()).of(self.input.text);
        let mut lines = after.lines().map(str::trim_start);
        lines
            .find(|line| !line.is_empty() && !line.starts_with('#'))
            .is_some_and(|line| line.starts_with('|'))
    }

    /// Indents the later lines of a replacement as its first is.
    fn aligned(&self, span: Span, text: &str) -> (Span, String) {
        let before = Span { start: 0, end: span.start }.of(self.input.text);
        let line = before.rsplit('\n').next().unwrap_or("");
        let indent = &line[..line.len() - line.trim_start().len()];
        let more = if indent.len() == line.len() { "" } else { "  " };
        (span, text.replace('\n', &format!("\n{indent}{more}")))
    }

    /// Adds the types that the edits use, and the `parties` line if they would change the order of the columns.
    pub fn declare(&self, edits: &mut Edits) {
        let Some(first) = edits.iter().map(|(span, _)| span.start).min() else { return };
        let mut used: FxHashSet<_> = edits.iter().flat_map(|(_, text)| words(text)).collect();
        let mut declarations = Vec::new();
        for variant in self.names.variants.iter().rev() {
            if used.contains(&*variant.name) || variant.constructors.iter().any(|name| used.contains(&**name))
            {
                used.extend(words(&variant.declaration));
                declarations.push(format!("{}\n", variant.declaration));
            }
        }
        let start = self.input.declarations.first().unwrap_or(&self.input.main).start;
        if !declarations.is_empty() {
            let text: String = declarations.into_iter().rev().collect();
            let last = self.input.declarations.iter().rfind(|declaration| declaration.end <= first);
            let end_of_line = |end: u32| {
                let rest = Span::new(end as usize, self.input.text.len()).of(self.input.text);
                let line = rest.split('\n').next().unwrap_or("");
                end + if line.trim_start().starts_with('#') { line.len() as u32 } else { 0 }
            };
            edits.insert(
                0,
                match last.map(|last| end_of_line(last.end)) {
                    Some(end) => (Span { start: end, end }, format!("\n\n{}", text.trim_end())),
                    None => (Span { start, end: start }, text + "\n"),
                },
            );
        }
        if !self.input.has_parties_line && !self.keeps_columns(edits) {
            edits.insert(
                0,
                (Span { start, end: start }, format!("parties {};\n", self.input.names.0.join(", "))),
            );
        }
    }

    /// With no `parties` line, the columns are in the order that the parties are first named.
    fn keeps_columns(&self, edits: &Edits) -> bool {
        let (text, mut named, mut depth) = (crate::check::mended(self.input.text, edits), Vec::new(), 0);
        let mut previous = "";
        for token in syntax::tokens(&text).filter(|token| token.kind != TokenKind::Comment) {
            let word = token.span.of(&text);
            depth += i32::from(word == "[") - i32::from(word == "]");
            let party = self.input.names.find(word).filter(|_| depth > 0 || previous == "@");
            named.extend(party.filter(|party| !named.contains(party)));
            previous = word;
        }
        named.into_iter().eq(self.input.parties.iter())
    }
}

fn uneven(span: Span) -> Report {
    cannot_translate(span.before(), "no one text would suit all the parties that it is used with")
        .help("write a definition of its own for each use in which two brackets, or a member and another name, share a party")
}

fn extra_message(input: &Input, (guard, teller, hearers): (Span, Party, Parties)) -> Report {
    let (teller, hearers) = (input.names.name(teller), input.names.prose(hearers));
    Report::new(Code::ExtraMessage, guard, format!("{teller} must tell {hearers} this choice, which no `select` does"))
        .here("the arms merge, but their steps cannot be put in one order")
        .help("a message can depend on a guard, even for its turn, only if its sender and its receivers all know that guard")
}
