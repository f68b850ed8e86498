//! Numbers the parties: those on the `parties` line, or else all that are named, in the order written.

use rustc_hash::FxHashMap;

use super::{File, Item, Meaning, PartyMention, Resolved, Sizes, errors, spelling};
use crate::diagnostic::Report;
use crate::limits::{self, Limit};
use crate::parties::{Group, Parties, Party};
use crate::syntax::tree::{DeclarationKind, DeclaredParty, Module, Name};
use crate::text::Span;

pub fn number(
    resolved: &mut Resolved,
    module: &Module,
    sizes: &Sizes,
    reports: &mut Vec<Report>,
) -> Result<(), Report> {
    let declared = module.declarations.iter().flat_map(|declaration| match &declaration.kind {
        DeclarationKind::Parties(parties) => parties.as_slice(),
        _ => &[],
    });
    let declared: Vec<_> = declared.collect();
    let mut named: Vec<_> =
        resolved.mentions.iter().flat_map(|(_, found)| found.parties.iter().copied()).collect();
    named.sort_by_key(|mention| mention.name.span);

    let mut roll = Roll { resolved, known: FxHashMap::default(), reports };
    declared.iter().try_for_each(|party| roll.declare(party, sizes))?;
    let end_of_line = declared.last().map(|last| last.size.map_or(last.name.span, |(_, digits)| digits));
    let end_of_line = end_of_line.filter(|_| declared.last().is_some_and(|last| last.size.is_none()));
    let listed = roll.known.clone();
    for &mention in &named {
        let meaning = match listed.get(&*mention.name.text) {
            Some(&(meaning, _)) => meaning,
            None if declared.is_empty() => roll.party(&mention.name.text, mention.name.span)?,
            None if mention.is_guess => continue,
            None => {
                roll.undeclared(mention.name, &listed, end_of_line.map(Span::after), declared[0].name.span)?
            }
        };
        roll.resolved.set_meaning(File::Program, mention.name, meaning);
    }
    resolved.parties = Parties::below(resolved.names.0.len());
    if declared.is_empty() {
        reports.extend(likely_slips(resolved, &named));
    }
    if resolved.parties.is_empty() {
        return Err(errors::no_parties(module.main.result().span, resolved.groups.first()));
    }
    Ok(())
}

type Known = FxHashMap<String, (Meaning, Span)>;

struct Roll<'r, 'm> {
    resolved: &'r mut Resolved<'m>,
    known: Known,
    reports: &'r mut Vec<Report>,
}

impl Roll<'_, '_> {
    fn declare(&mut self, declared: &DeclaredParty, sizes: &Sizes) -> Result<(), Report> {
        let name = &declared.name;
        let earlier = self.known.get(&*name.text).copied();
        let meaning = match (declared.size, earlier) {
            (None, None | Some((Meaning::Party(_), _))) => self.party(&name.text, name.span)?,
            (_, Some((meaning, first))) => {
                self.reports.push(errors::duplicate(name, Some(first)));
                meaning
            }
            (Some((size, digits)), None) => self.group(name, size as usize, digits, sizes)?,
        };
        self.resolved.set_meaning(File::Program, name, meaning);
        Ok(())
    }

    fn group(
        &mut self,
        name: &Name,
        declared_size: usize,
        digits: Span,
        sizes: &Sizes,
    ) -> Result<Meaning, Report> {
        let size =
            sizes.iter().rfind(|(group, _)| **group == *name.text).map_or(declared_size, |&(_, size)| size);
        if size > limits::PARTIES - self.resolved.names.0.len() {
            let subject = format!("with {} = {size}, the program is", name.text);
            return Err(Report::past_limit(Limit::Parties, name.span.to(digits), &subject));
        }
        // A size is set as an input is.
        if let Some(input) = self.resolved.inputs.iter().find(|input| input.name.text == name.text) {
            self.reports.push(errors::duplicate(&input.name, Some(name.span)));
        }
        let mut members = Parties::NONE;
        for member in (1..=size).map(|number| format!("{}{number}", name.text)) {
            if let Some(&(_, first)) = self.known.get(&member) {
                self.reports.push(errors::duplicate_member(name, &member, first));
            }
            if let Meaning::Party(party) = self.party(&member, name.span)? {
                members |= party;
            }
        }
        let meaning = Meaning::Group(self.resolved.groups.len());
        self.resolved.groups.push(Group { name: name.text.to_string(), members, declared_size });
        self.known.insert(name.text.to_string(), (meaning, name.span));
        Ok(meaning)
    }

    fn party(&mut self, name: &str, span: Span) -> Result<Meaning, Report> {
        if let Some(&(meaning, _)) = self.known.get(name) {
            return Ok(meaning);
        }
        let names = &mut self.resolved.names.0;
        if names.len() == limits::PARTIES {
            return Err(errors::past_limit(&self.resolved.groups, Limit::Parties, span));
        }
        let meaning = Meaning::Party(Party(names.len() as u8));
        names.push(name.to_owned());
        self.known.insert(name.to_owned(), (meaning, span));
        Ok(meaning)
    }

    fn undeclared(
        &mut self,
        name: &Name,
        listed: &Known,
        end: Option<Span>,
        start: Span,
    ) -> Result<Meaning, Report> {
        let is_member = |group: &&Group| {
            name.text.strip_prefix(&group.name).is_some_and(|number| number.parse::<u64>().is_ok())
        };
        if let Some(group) = self.resolved.groups.iter().find(is_member) {
            self.reports.push(errors::past_group(name, group));
            return self.party(&name.text, name.span);
        }
        let near = spelling::suggestion(&name.text, listed.keys().map(String::as_str), self.reports.len());
        let declaring =
            end.map_or((start.before(), format!("{}, ", name.text)), |end| (end, format!(", {}", name.text)));
        self.reports.push(errors::unknown_party(name, near.clone(), declaring));
        // Going on as if the slip were mended keeps it to one error.
        match near.and_then(|near| listed.get(&near)) {
            Some(&(meant, _)) => Ok(meant),
            None => self.party(&name.text, name.span),
        }
    }
}

/// Parties that are spelt nearly like another, or like a bracket of the definition that they are in.
fn likely_slips(resolved: &Resolved, named: &[PartyMention]) -> Vec<Report> {
    let mut tally: Vec<(&Name, usize)> = Vec::new();
    for mention in named.iter().filter(|mention| !mention.is_guess) {
        match tally.iter_mut().find(|(name, _)| name.text == mention.name.text) {
            Some((_, count)) => *count += 1,
            None => tally.push((mention.name, 1)),
        }
    }
    let mut slips: Vec<(&Name, Report)> = Vec::new();
    for (item, found) in &resolved.mentions {
        let Some(Item::Definition(index)) = *item else { continue };
        let brackets = &resolved.definitions[index].syntax.brackets;
        for &(name, count) in tally.iter().filter(|_| !brackets.is_empty()) {
            let here = || found.parties.iter().map(|one| one.name).filter(|one| one.text == name.text);
            let mut brackets = brackets.iter().take(limits::PARTIES);
            // A party that is named elsewhere too is surely meant.
            if let Some(bracket) =
                brackets.find(|bracket| spelling::looks_like_slip(&name.text, &bracket.text))
                && here().count() == count
            {
                slips.push((
                    name,
                    errors::similar_bracket(name, here().map(|one| one.span).collect(), bracket),
                ));
            }
        }
    }
    for &(name, _) in tally.iter().filter(|(_, count)| *count == 1) {
        let mut others = tally.iter().filter(|(other, count)| *count > 1 || other.span < name.span);
        if let Some((other, _)) = others.find(|(other, _)| spelling::looks_like_slip(&name.text, &other.text))
            && slips.iter().all(|(slip, _)| slip.text != name.text)
        {
            slips.push((name, errors::similar_party(name, other)));
        }
    }
    slips.into_iter().map(|(_, report)| report).collect()
}
