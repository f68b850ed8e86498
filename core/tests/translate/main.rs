//! Select-and-merge choreographies: what their translations do, and how they read.
#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used)]

mod generate;
mod interpreter;
mod programs;
mod properties;
#[allow(dead_code)]
#[path = "../language/support.rs"]
mod support;
