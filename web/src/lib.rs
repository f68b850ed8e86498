//! The playground's page, and the worker that runs its engine.
//!
//! `app` holds what the whole page shares: the program, the engine and its latest answers. `view` has a
//! component for each part of the screen, with the state that only it uses, and `page` is how they reach
//! the app. None of them knows the language: they send the engine requests and draw its records.

mod app;
mod browser;
mod diagram;
mod drafts;
mod editor;
mod embedding;
mod engine;
mod examples;
mod history;
mod hooks;
mod keys;
mod page;
mod palette;
mod storage;
mod tour;
mod view;
mod wording;

pub use app::App;
pub use engine::worker::serve as serve_engine;
