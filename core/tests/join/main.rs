//! `helambda join`: real processes, over a nats-server that each test starts on loopback.
#![cfg(unix)]
#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used)]

mod accounts;
mod faults;
mod impostor;
mod meeting;
mod running;
mod support;
