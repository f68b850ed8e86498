//! The paper's rules as they are printed: substitution on trees, one match arm for each rule.
//!
//! Nothing here uses the crate under test, and nothing is fast. Rules for what the surface adds (Int,
//! String, List, operators, definitions, declared types, patterns, `tell` and `random`) are marked "added".

pub mod central;
pub mod declared;
pub mod draws;
pub mod local;
pub mod masking;
pub mod network;
mod operators;
pub mod parse;
pub mod patterns;
pub mod projection;
pub mod terms;
pub mod text;
mod tokens;
pub mod types;
pub mod typing;
mod unify;
