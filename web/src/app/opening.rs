//! Where programs come from: the address, the gallery, the tour, drafts and files.

use gloo::{
    events::{EventListener, EventListenerOptions, EventListenerPhase},
    utils::window,
};
use helambda::playground::protocol::{Document, Opened, Request};
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, File};

use super::{App, Msg};
use crate::{
    drafts::Draft,
    embedding, examples,
    history::{self, Entry},
    page::Page,
    tour::{self, Lesson},
    wording,
};

/// Far above the engine's limit on a source, which gives the refusal that people will meet. This one only
/// keeps a stray video out of memory.
const LARGEST_FILE_BYTES: f64 = 8e6;

const NEW_DRAFT: &str = "parties alice, bob;\n\ncom[alice][bob] \"hello\"\n";

pub enum Awaited {
    Link,
    /// By its name.
    File(String),
}

/// A file opens wherever it is dropped. These listen on the way down, since the editor would splice it in.
pub fn listen_for_drops(page: &Page) -> Vec<EventListener> {
    let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
    let listen = |name| {
        let page = page.clone();
        EventListener::new_with_options(&window(), name, options, move |event| {
            let load = event.dyn_ref().and_then(DragEvent::data_transfer);
            let Some(load) = load.filter(|load| load.types().includes(&"Files".into(), 0)) else { return };
            event.prevent_default();
            event.stop_propagation();
            if let Some(file) = load.files().and_then(|files| files.get(0)).filter(|_| name == "drop") {
                page.send(Msg::ReadFile(file));
            }
        })
    };
    if page.is_embedded { Vec::new() } else { ["dragover", "drop"].map(listen).into() }
}

impl App {
    /// Opens what the address names: a link, or else what this entry of the history showed.
    pub(super) fn follow_address(&mut self) {
        let fragment = history::fragment();
        let stripped = embedding::strip(&fragment);
        if stripped.is_some() != self.page.is_embedded {
            window().location().reload().ok();
        } else if fragment.is_empty() {
            self.open_own_work();
        } else {
            self.work.awaited = Some(Awaited::Link);
            self.engine.send(Request::OpenLink(stripped.unwrap_or(fragment)));
        }
    }

    /// An entry that has shown nothing yet gets the latest draft, or else the first example.
    fn open_own_work(&mut self) {
        if Entry::current().and_then(|entry| self.open_entry(&entry)).is_none() {
            let latest = self.page.drafts.borrow().list().into_iter().next();
            let entry =
                latest.map_or(Entry::Example(examples::FIRST.to_owned()), |(id, _)| Entry::CopyOf(id));
            history::replace(Some(&entry), &history::fragment());
            self.open_entry(&entry);
        }
    }

    /// `None` if what it names is gone.
    fn open_entry(&mut self, entry: &Entry) -> Option<()> {
        let draft = match entry {
            Entry::Draft(id) | Entry::CopyOf(id) => self.page.drafts.borrow().get(id)?,
            Entry::Example(name) => {
                let mut draft = Draft::new(examples::named(name)?.source);
                draft.name = Some(name.clone());
                draft
            }
            Entry::Lesson(id) => {
                let mut draft = Draft::new(tour::find(id)?.1.starter);
                draft.lesson = Some(id.clone());
                draft
            }
            Entry::New => Draft::new(NEW_DRAFT),
        };
        match entry {
            Entry::Draft(id) => _ = self.page.drafts.borrow_mut().hold(id),
            _ => self.page.drafts.borrow_mut().release(),
        }
        self.open(draft, Document::default());
        Some(())
    }

    fn pick(&mut self, entry: &Entry, fragment: &str) {
        if self.open_entry(entry).is_some() {
            history::push(entry, fragment);
        }
    }

    pub(super) fn pick_example(&mut self, name: &str) {
        self.pick(&Entry::Example(name.to_owned()), &format!("#example={name}"));
    }

    pub(super) fn pick_draft(&mut self, id: String) {
        self.pick(&Entry::Draft(id), "");
    }

    pub(super) fn new_draft(&mut self) {
        self.pick(&Entry::New, "");
        self.focus = Some(".cm-content");
    }

    /// An earlier attempt is picked up where it was left.
    pub(super) fn pick_lesson(&mut self, lesson: &Lesson) {
        let drafts = self.page.drafts.borrow().list();
        let attempt = drafts.into_iter().find(|(_, draft)| draft.lesson.as_deref() == Some(lesson.id));
        self.pick(&attempt.map_or(Entry::Lesson(lesson.id.to_owned()), |(id, _)| Entry::Draft(id)), "");
        self.focus = Some("#lesson-title");
    }

    pub(super) fn show_opened(&mut self, opened: Result<Opened, String>) {
        match (opened, self.work.awaited.take()) {
            (Ok(Opened::Document(document)), Some(Awaited::File(name))) => {
                self.open_file(&name, document.source)
            }
            (Ok(Opened::Document(document)), _) => self.open_link(document),
            (Ok(Opened::Example(name)), _) => {
                if self.open_entry(&Entry::Example(name.clone())).is_none() {
                    let name = wording::shortened(&name, 60);
                    self.refuse_link(format!("There is no example named “{name}”. Examples lists them all."));
                }
            }
            (Err(reason), Some(Awaited::File(name))) => {
                self.notify(format!("{name} could not be opened: {reason}"))
            }
            (Err(reason), _) => self.refuse_link(format!("This link could not be opened: {reason}")),
        }
    }

    /// A link that was made here, from a draft that has not changed since, goes on being that draft.
    fn open_link(&mut self, mut document: Document) {
        let own = match Entry::current() {
            Some(Entry::Draft(id)) => self.page.drafts.borrow_mut().hold(&id),
            _ => None,
        };
        let mut draft = own.filter(|own| own.source == document.source).unwrap_or_else(|| {
            self.page.drafts.borrow_mut().release();
            Draft::new(std::mem::take(&mut document.source))
        });
        (draft.inputs, draft.draws) =
            (std::mem::take(&mut document.inputs), std::mem::take(&mut document.draws));
        self.open(draft, document);
    }

    /// Someone else's page must not show the reader's own drafts.
    pub(super) fn refuse_link(&mut self, notice: String) {
        if self.work.revision == 0 && !self.page.is_embedded {
            self.open_own_work();
        }
        self.notify(notice);
    }

    fn open_file(&mut self, name: &str, source: String) {
        let mut draft = Draft::new(source);
        draft.name = Some(name.trim_end_matches(".txt").trim_end_matches(".hel").to_owned());
        self.page.drafts.borrow_mut().release();
        history::push(&Entry::New, "");
        self.open(draft, Document::default());
        self.save_draft();
    }

    pub(super) fn read_file(&mut self, file: File) {
        let (name, page) = (file.name(), self.page.clone());
        if file.size() > LARGEST_FILE_BYTES {
            return self.notify(format!("{name} could not be opened: it is over the limit on source size."));
        }
        self.work.reader = Some(gloo::file::callbacks::read_as_bytes(&file.into(), move |bytes| {
            page.send(Msg::FileRead(name, bytes.ok()));
        }));
    }

    pub(super) fn decode_file(&mut self, name: String, bytes: Option<Vec<u8>>) {
        self.work.reader = None;
        match bytes {
            Some(bytes) => {
                self.work.awaited = Some(Awaited::File(name));
                self.engine.send(Request::OpenFile(bytes));
            }
            None => self.notify(format!("{name} could not be read.")),
        }
    }
}
