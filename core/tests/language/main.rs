//! The language and the command line, as their users meet them. Adding a test means adding a program.
#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used)]

mod boundaries;
mod command_line;
mod data;
mod diagnostics;
mod editor;
mod endpoints;
mod engine;
mod exploring;
mod fixes;
mod formatting;
mod groups;
mod limits;
mod links;
mod manual;
mod meaning;
mod odds;
mod projections;
mod recovery;
mod released;
mod secrets;
mod server;
mod support;
mod text;
