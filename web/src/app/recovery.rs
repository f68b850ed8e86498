//! What happens when the engine dies. The text lives in the page, so it is never at risk.

use gloo::utils::window;
use web_sys::Storage;

use super::{App, opening::Awaited};
use crate::engine::Cause;

/// Stored while the engine first reads a visit's text. Finding it at the start means that this tab died there.
const STARTING: &str = "helambda.starting";

#[derive(Clone, Copy, PartialEq)]
pub enum Health {
    /// The engine has yet to survive this visit's first text.
    Starting,
    Well,
    /// The engine died once on this text, and is reading it again.
    Restarting,
    /// The text is not given to the engine until it is edited, or its author insists.
    Halted,
    /// The engine could not be downloaded.
    Missing,
}

impl Health {
    pub(super) fn at_start() -> Self {
        let has_crashed =
            own_storage().is_some_and(|storage| matches!(storage.get_item(STARTING), Ok(Some(_))));
        end_start();
        if has_crashed { Self::Halted } else { Self::Starting }
    }

    pub(super) fn is_running(self) -> bool {
        !matches!(self, Self::Halted | Self::Missing)
    }

    /// Another text gets a clean record.
    pub(super) fn try_anew(&mut self) {
        if *self != Self::Starting {
            *self = Self::Well;
        }
    }
}

/// This tab's alone. Frames in one tab share theirs, so they do without.
fn own_storage() -> Option<Storage> {
    window().top().ok()?.filter(|top| *top == window())?.session_storage().ok()?
}

/// The first text has been survived, or the tab is closing, which is not a crash.
pub(super) fn end_start() {
    if let Some(storage) = own_storage() {
        storage.remove_item(STARTING).ok();
    }
}

impl App {
    pub(super) fn heard_from_engine(&mut self) {
        match self.health {
            Health::Starting => _ = own_storage().map(|storage| storage.set_item(STARTING, "1")),
            Health::Missing => self.health = Health::Well,
            Health::Well | Health::Restarting | Health::Halted => {}
        }
    }

    pub(super) fn survived(&mut self) {
        if matches!(self.health, Health::Starting | Health::Restarting) {
            end_start();
            self.health = Health::Well;
        }
    }

    pub(super) fn recover(&mut self, cause: Cause) {
        self.engine.end();
        end_start();
        self.run.engine_ended();
        let was_following_link = matches!(self.work.awaited.take(), Some(Awaited::Link));
        if cause == Cause::NotLoaded {
            self.work.awaited = was_following_link.then_some(Awaited::Link);
            return self.halt(Health::Missing);
        }
        if was_following_link {
            if self.work.revision > 0 {
                self.load();
            }
            return self.refuse_link("The engine stopped while reading this link.".to_owned());
        }
        if cause == Cause::StackOverflow && self.engine.move_into_page() {
            return self.load();
        }
        if matches!(self.health, Health::Starting | Health::Well) {
            self.health = Health::Restarting;
            self.notify("The engine stopped and was restarted. Your text is unchanged.");
            self.load();
        } else {
            self.halt(Health::Halted);
        }
    }

    pub(super) fn retry(&mut self) {
        self.health = if self.health == Health::Missing { Health::Well } else { Health::Restarting };
        if self.work.awaited.is_some() { self.follow_address() } else { self.load() }
    }

    fn halt(&mut self, health: Health) {
        self.health = health;
        (self.run.frame, self.work.analysis, self.notice) = (None, None, None);
    }
}
