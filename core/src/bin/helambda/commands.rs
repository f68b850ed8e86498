//! What each command does.

use std::io::{self, Read as _, Write};
use std::ops::RangeInclusive;
use std::path::Path;

use clap::CommandFactory as _;
use helambda::link::Shared;
use helambda::{Diagnostic, Notation, Program};

use crate::arguments::{Command, File, Inputs, Setup};
use crate::{Stop, formatting, json, links, lsp, terminal};

/// Enough to tell that a file is past the size limit in any encoding, without reading an endless one.
const READ_AT_MOST: u64 = 5 << 20;

/// One command at work on one text.
pub struct Job<'a> {
    command: &'a Command,
    file: &'a File,
    pub out: &'a mut dyn Write,
    pub source: String,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn execute(command: &Command, out: &mut dyn Write) -> Result<(), Stop> {
    match command {
        Command::Check { file, given } => Job::open(command, file, out)?.check(given),
        Command::Project { file, given, party, exact, width } => Job::open(command, file, out)?.project(
            given,
            party.as_deref(),
            if *exact { Notation::Exact(*width) } else { Notation::Readable(*width) },
        ),
        Command::Run { file, setup, central: true, .. } => Job::open(command, file, out)?.run_central(setup),
        Command::Run { file, setup, sweep: Some((group, sizes)), .. } => {
            Job::open(command, file, out)?.sweep(setup, group, sizes.clone())
        }
        Command::Run { file, setup, seed, mermaid, .. } => {
            Job::open(command, file, out)?.run(setup, *seed, *mermaid)
        }
        Command::Explore { file, setup, max_states } => {
            Job::open(command, file, out)?.explore(setup, *max_states)
        }
        #[cfg(feature = "join")]
        Command::Join { file, joining } => crate::join::join(&mut Job::open(command, file, out)?, joining),
        Command::Secrets { file, flags } => {
            crate::secrets::execute(&mut Job::open(command, file, out)?, &file.path, flags)
        }
        Command::Link { file, given, draws, base } => {
            let has_flags = !given.is_empty() || draws.is_some() || base.is_some();
            if let Some(link) = links::in_place_of(&file.path) {
                return links::print_source(out, link, file.json, has_flags);
            }
            let mut job = Job::open(command, file, out)?;
            if links::is_link(&job.source) {
                return links::print_source(job.out, &job.source, file.json, has_flags);
            }
            job.link(given, draws.unwrap_or(0), base.as_deref().unwrap_or(""))
        }
        Command::Translate { file, projections } => Job::open(command, file, out)?.translate(*projections),
        Command::Fmt { paths, check } => formatting::format_all(paths, *check, out),
        Command::Lsp { .. } => lsp::serve(out),
        Command::Completions { shell } => {
            // It panics if it cannot write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Command::command(), "helambda", &mut script);
            Ok(out.write_all(&script)?)
        }
    }
}

pub fn read(path: &Path) -> Result<Vec<u8>, Stop> {
    let mut bytes = Vec::new();
    let read = match path.to_str() {
        Some("-") => io::stdin().take(READ_AT_MOST).read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|opened| opened.take(READ_AT_MOST).read_to_end(&mut bytes)),
    };
    read.map(|_| bytes).map_err(|error| Stop::Usage(format!("cannot read {}: {error}", path.display())))
}

impl<'a> Job<'a> {
    fn open(command: &'a Command, file: &'a File, out: &'a mut dyn Write) -> Result<Self, Stop> {
        let mut job = Job { command, file, out, source: String::new(), diagnostics: Vec::new() };
        match helambda::decode(&read(&file.path)?) {
            Ok(source) => Ok(Job { source, ..job }),
            Err(diagnostic) => {
                job.diagnostics.push(*diagnostic);
                job.reject()
            }
        }
    }

    pub fn is_json(&self) -> bool {
        self.file.json
    }

    fn show(&self, diagnostics: &[Diagnostic]) {
        if !self.is_json() && !diagnostics.is_empty() {
            terminal::diagnostics(&self.file.path, &self.source, diagnostics);
        }
    }

    fn reject<T>(&mut self) -> Result<T, Stop> {
        self.show(&self.diagnostics);
        if self.is_json() {
            json::rejected(self.out, self.command, &self.diagnostics)?;
        }
        Err(Stop::Failed)
    }

    /// The values in files, then those in flags, which may so change a part of one.
    fn inputs(&self, given: &Inputs) -> Result<Vec<(String, String)>, Stop> {
        let paths = given.files.iter().map(|(_, path)| Path::new(path)).chain([self.file.path.as_path()]);
        if paths.filter(|&path| path == Path::new("-")).count() > 1 {
            return Err(Stop::Usage("only one file can be standard input".to_owned()));
        }
        let in_files =
            given.files.iter().map(|(name, path)| match helambda::decode(&read(Path::new(path))?) {
                Ok(value) => Ok((name.clone(), value.trim_end().to_owned())),
                Err(refusal) => Err(Stop::Usage(format!("cannot read {path}: {}", refusal.message))),
            });
        in_files.chain(given.written.iter().cloned().map(Ok)).collect()
    }

    pub fn program(&mut self, setup: &Setup) -> Result<Program, Stop> {
        let inputs = self.inputs(&setup.given)?;
        let inputs = inputs.iter().map(|(name, value)| (name.as_str(), value.as_str()));
        let checked = helambda::check_with_inputs(&self.source, inputs)
            .map_err(|error| Stop::Usage(error.to_string()))?;
        self.diagnostics = checked.diagnostics().to_vec();
        let Some(mut program) =
            (if setup.unchecked { checked.unchecked_program() } else { checked.program() })
        else {
            return self.reject();
        };
        self.show(&self.diagnostics);
        if checked.program().is_none() && !self.is_json() {
            terminal::note("unchecked: going ahead in spite of these errors\n");
        }
        setup.draws.into_iter().for_each(|seed| program.set_draws(seed));
        for (party, numbers) in &setup.drawn {
            program.set_drawn(party, numbers).map_err(|error| Stop::Usage(error.to_string()))?;
        }
        setup.max_steps.into_iter().for_each(|max_steps| program.set_max_steps(max_steps));
        Ok(program)
    }

    /// Says what went wrong with a run, after what it printed.
    pub fn conclude(&mut self, problem: Option<&Diagnostic>) -> Result<(), Stop> {
        self.out.flush()?;
        let Some(problem) = problem else { return Ok(()) };
        self.show(std::slice::from_ref(problem));
        Err(Stop::Failed)
    }

    fn check(&mut self, given: &Inputs) -> Result<(), Stop> {
        let program = self.program(&given.alone())?;
        Ok(match self.is_json() {
            true => json::checked(self.out, &program, &self.diagnostics),
            false => terminal::line(self.out, &format!("ok: {}", program.type_text())),
        }?)
    }

    fn project(&mut self, given: &Inputs, only: Option<&str>, notation: Notation) -> Result<(), Stop> {
        let program = self.program(&given.alone())?;
        let project = |party| {
            let unknown = || {
                Stop::Usage(format!(
                    "no party is called `{party}`; the program has {}",
                    program.parties().join(", ")
                ))
            };
            Ok((party, program.projection(party, notation).ok_or_else(unknown)?))
        };
        if only.is_none() && !self.is_json() {
            return Ok(terminal::projections(self.out, &program.distinct_projections(notation))?);
        }
        let parties = only.map_or_else(|| program.parties(), |party| vec![party]);
        let projections = parties.into_iter().map(project).collect::<Result<Vec<_>, Stop>>()?;
        Ok(match self.is_json() {
            true => json::projections(self.out, &projections, &self.diagnostics),
            false => projections.iter().try_for_each(|(_, text)| terminal::line(self.out, text)),
        }?)
    }

    fn translate(&mut self, wants_projections: bool) -> Result<(), Stop> {
        let translation = helambda::translate(&self.source);
        self.diagnostics = translation.diagnostics().to_vec();
        let Some(source) = translation.source() else { return self.reject() };
        let projections = match wants_projections.then(|| translation.projections()) {
            Some(Err(error)) => {
                self.diagnostics.insert(0, *error);
                return self.reject();
            }
            projections => projections.and_then(Result::ok),
        };
        let projections: Option<Vec<_>> = projections
            .as_ref()
            .map(|all| all.iter().map(|(party, text)| (party.as_str(), text.clone())).collect());
        self.show(&self.diagnostics);
        Ok(match (self.is_json(), projections) {
            (true, projections) => json::translated(self.out, source, projections, &self.diagnostics),
            (false, Some(projections)) => {
                let each = projections.into_iter().map(|(party, text)| (vec![party], text));
                terminal::projections(self.out, &each.collect::<Vec<_>>())
            }
            (false, None) => terminal::source(self.out, source),
        }?)
    }

    fn run(&mut self, setup: &Setup, seed: Option<u64>, mermaid: bool) -> Result<(), Stop> {
        let program = self.program(setup)?;
        let mut run = program.run();
        match seed {
            Some(seed) => run.finish_randomly(seed),
            None => run.finish(),
        };
        let problem = run.problem();
        self.diagnostics.extend(problem.clone());
        match (self.is_json(), mermaid) {
            (true, _) => json::run(self.out, &program, &run, &self.diagnostics),
            (_, true) => self.out.write_all(run.mermaid().as_bytes()),
            _ => terminal::run(self.out, &program, &run),
        }?;
        self.conclude(problem.as_ref())
    }

    fn sweep(&mut self, setup: &Setup, group: &str, sizes: RangeInclusive<usize>) -> Result<(), Stop> {
        let measures =
            self.program(setup)?.sweep(group, sizes).map_err(|error| Stop::Usage(error.to_string()))?;
        let measures: Vec<_> = measures.collect();
        match self.is_json() {
            true => json::sweep(self.out, &measures, &self.diagnostics),
            false => terminal::sweep(self.out, group, &measures),
        }?;
        if measures.iter().all(|measure| measure.cost.is_ok()) { Ok(()) } else { Err(Stop::Failed) }
    }

    fn run_central(&mut self, setup: &Setup) -> Result<(), Stop> {
        let program = self.program(setup)?;
        let Some(mut central) = program.central() else { return self.reject() };
        let rules: Vec<_> = std::iter::from_fn(|| central.step()).collect();
        let problem = central.problem();
        self.diagnostics.extend(problem.clone());
        match self.is_json() {
            true => json::central(self.out, &program, &central, &rules, &self.diagnostics),
            false => terminal::central(self.out, &program, &central, &rules),
        }?;
        self.conclude(problem.as_ref())
    }

    fn explore(&mut self, setup: &Setup, max_states: Option<u32>) -> Result<(), Stop> {
        let exploration = self.program(setup)?.explore(max_states);
        match self.is_json() {
            true => json::exploration(self.out, &exploration, &self.diagnostics),
            false => terminal::exploration(self.out, &self.file.path, &exploration),
        }?;
        self.conclude(exploration.outcomes.iter().find_map(|outcome| outcome.problem.as_ref()))?;
        // A search that was cut short has not shown that the program is safe.
        if exploration.complete { Ok(()) } else { Err(Stop::Failed) }
    }

    /// A broken program is worth sharing too, so it is checked only to vet inputs.
    fn link(&mut self, given: &Inputs, draws: u64, base: &str) -> Result<(), Stop> {
        let written = self.inputs(given)?;
        let mut shared = Shared::new(self.source.as_str());
        (shared.inputs, shared.draws) = (written.iter().cloned().collect(), draws);
        if !written.is_empty() {
            self.program(&Setup { unchecked: true, ..Inputs { written, files: Vec::new() }.alone() })?;
        }
        let Ok(fragment) = shared.encode() else {
            self.program(&Setup::default())?;
            return Err(Stop::Usage("the inputs are too large for a link".to_owned()));
        };
        let link = format!("{}{fragment}", base.split('#').next().unwrap_or(""));
        Ok(if self.is_json() { json::link(self.out, &link) } else { terminal::line(self.out, &link) }?)
    }
}
