//! The program in the editor: editing it, giving it to the engine, and keeping it.

use std::collections::BTreeMap;
use std::rc::Rc;

use gloo::{file::callbacks::FileReader, utils::document};
use helambda::playground::protocol::{Analysis, Document, Fix, Replay, Request};

use super::{App, Health, opening::Awaited};
use crate::{
    browser,
    drafts::Draft,
    examples::Header,
    history::{self, Entry},
};

const STORAGE_NOTICE: &str = "This browser's storage is full or blocked, so your edits last only as long as \
    this tab. Keep them with Share, or with Files and Save.";

#[derive(Default)]
pub struct Work {
    pub draft: Draft,
    pub revision: u32,
    /// The revision at which this program was opened; earlier answers belong to another.
    pub opened_at: u32,
    pub analysis: Option<Rc<Analysis>>,
    /// What the engine is decoding, to take this program's place.
    pub awaited: Option<Awaited>,
    pub reader: Option<FileReader>,
    unchecked: bool,
    storage_failing: bool,
    /// Each input's type and value, as last declared.
    declarations: BTreeMap<String, String>,
}

impl App {
    /// `moment` says where in its run to open it.
    pub(super) fn open(&mut self, draft: Draft, moment: Document) {
        self.page.editor.open(&draft.source, Header::of(&draft.source).map_or(0, |header| header.lines));
        let work = &mut self.work;
        work.draft = draft;
        work.draft.source = self.page.editor.text();
        document().set_title(&format!("{} · He-λ playground", work.draft.title()));
        work.declarations.clear();
        (work.unchecked, work.storage_failing) = (moment.unchecked, false);
        work.opened_at = work.revision + 1;
        if work.revision > 0 || self.health == Health::Missing {
            work.awaited = None;
            self.health.try_anew();
        }
        self.notice = None;
        self.run.start_afresh();
        self.load_at(moment);
    }

    /// Whether to redraw now. Mostly there is no need: the engine's answer is a few milliseconds away.
    pub(super) fn edited(&mut self) -> bool {
        let was_unwell = self.health != Health::Well;
        // What is typed takes the place of a link that the engine never came to read.
        self.work.awaited.take_if(|_| self.health == Health::Missing);
        self.health.try_anew();
        (self.work.draft.source, self.work.unchecked) = (self.page.editor.text(), false);
        self.load();
        self.save_draft();
        was_unwell || self.work.storage_failing
    }

    pub(super) fn set_input(&mut self, name: String, value: Option<String>) {
        match value {
            Some(value) => self.work.draft.inputs.insert(name, value),
            None => self.work.draft.inputs.remove(&name),
        };
        self.load();
        // Trying inputs on an example is not yet a draft.
        self.save_if_held();
    }

    pub(super) fn roll(&mut self) {
        self.work.draft.draws = ((js_sys::Math::random() * f64::from(u32::MAX)) as u32).to_string();
        self.load();
        self.save_if_held();
    }

    pub(super) fn replay(&mut self, Replay { inputs, draws, moment }: Replay) {
        if self.run.frame.as_ref().is_none_or(|frame| frame.revision != self.work.revision) {
            return self.notify("That run is of an earlier text. Mend this one first.");
        }
        (self.work.draft.inputs, self.work.draft.draws) = (inputs, draws);
        self.load_at(Document { moment, ..Document::default() });
        self.save_if_held();
    }

    pub(super) fn run_anyway(&mut self) {
        self.work.unchecked = true;
        self.focus = Some(".cm-content");
        self.load();
    }

    pub(super) fn apply_fix(&self, fix: &Fix) {
        if self.is_analysed() {
            self.page.editor.apply_fix(fix);
        }
    }

    /// The text stays, as an ordinary program.
    pub(super) fn leave_lesson(&mut self) {
        self.work.draft.lesson = None;
        self.focus = Some(".cm-content");
        self.save_if_held();
    }

    pub(super) fn load(&mut self) {
        self.load_at(Document::default());
    }

    fn load_at(&mut self, moment: Document) {
        self.work.revision += 1;
        self.run.playing = None;
        self.follow_latest();
        let Work { draft, revision, unchecked, .. } = &self.work;
        let (source, inputs) = (draft.source.clone(), draft.inputs.clone());
        self.ask(Request::Load(Document {
            revision: *revision,
            source,
            inputs,
            unchecked: *unchecked,
            draws: draft.draws.clone(),
            ..moment
        }));
    }

    pub(super) fn show_analysis(&mut self, mut analysis: Analysis) {
        let Work { revision, opened_at, .. } = self.work;
        if analysis.revision < opened_at {
            return;
        }
        if analysis.revision == revision {
            self.page.editor.annotate(&analysis);
        }
        if !analysis.runnable {
            self.run.frame.take_if(|frame| frame.revision < opened_at);
        }
        let has_redeclared = self.forget_redeclared_inputs(&analysis);
        // A text that does not parse has no inputs. The fields stay, so that nothing jumps while one types.
        let earlier = self.work.analysis.take().filter(|earlier| earlier.revision >= opened_at);
        if let Some(earlier) = earlier.filter(|_| analysis.parties.is_empty()) {
            (analysis.inputs, analysis.parties) = (earlier.inputs.clone(), earlier.parties.clone());
            (analysis.hues, analysis.has_draws) = (earlier.hues.clone(), earlier.has_draws);
        }
        self.work.analysis = Some(Rc::new(analysis));
        if has_redeclared {
            self.load();
            self.save_draft();
        }
    }

    /// Editing an input's declaration takes over from whatever its field held.
    fn forget_redeclared_inputs(&mut self, analysis: &Analysis) -> bool {
        let mut forgot = false;
        for field in &analysis.inputs {
            let declaration = format!("{} = {}", field.data_type, field.declared);
            let before = self.work.declarations.insert(field.name.clone(), declaration.clone());
            if before.is_some_and(|before| before != declaration) {
                forgot |= self.work.draft.inputs.remove(&field.name).is_some();
            }
        }
        forgot
    }

    /// The analysis describes the text in the editor, so its offsets hold.
    fn is_analysed(&self) -> bool {
        self.work.analysis.as_ref().is_some_and(|analysis| analysis.revision == self.work.revision)
    }

    /// If the text has moved on, a reload must find the draft, not this link.
    pub(super) fn show_in_address(&self, link: &str) {
        if self.is_analysed() {
            history::replace(Entry::current().as_ref(), link);
        }
    }

    /// Saves a copy if another tab has changed or deleted this one's draft, and says whether it did.
    pub(super) fn keep_if_overtaken(&mut self) -> bool {
        let is_overtaken = self.page.drafts.borrow().is_overtaken();
        if is_overtaken {
            self.save_draft();
        }
        is_overtaken
    }

    fn save_if_held(&mut self) {
        if self.page.drafts.borrow().held().is_some() {
            self.save_draft();
        }
    }

    pub(super) fn save_draft(&mut self) {
        let mut drafts = self.page.drafts.borrow_mut();
        let is_failing = !drafts.save(&mut self.work.draft);
        if std::mem::replace(&mut self.work.storage_failing, is_failing) != is_failing {
            self.notice = is_failing.then(|| STORAGE_NOTICE.into());
        }
        // The address stops naming the link or example, so that a reload finds the edits.
        let entry = drafts.held().map(|id| Entry::Draft(id.to_owned()));
        if Entry::current() != entry || !history::fragment().is_empty() {
            history::replace(entry.as_ref(), "");
        }
    }

    pub(super) fn save_file(&mut self) {
        let (name, text) = (format!("{}.hel", self.work.draft.stem()), self.page.editor.text());
        if let Err(refusal) = browser::download(&name, browser::ANY_FILE, text.as_str()) {
            self.notify(refusal);
        }
    }
}
