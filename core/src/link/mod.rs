//! Links to the playground. Everything sits in the fragment, so no server sees it.
//!
//! | form | holds |
//! | --- | --- |
//! | `#v2=` | URL-safe base64 of a zlib stream of JSON: a program, and the order of its messages |
//! | `#v1=` | the same of [`Shared`] as JSON, which lists every step |
//! | `#example=` | the name of an example |
//! | `#code=` | percent-encoded source |

mod address;
pub(crate) mod moment;
mod payload;

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::diagnostic::shorten;
use crate::limits::{self, Limit};
use crate::machine::Draws;
use moment::{Moment, Order};

/// What a link opens.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Link {
    Example(String),
    Program(Shared),
}

/// A program, and a moment in its run.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shared {
    pub source: String,
    /// Values by name, as source text.
    #[serde(default, skip_serializing_if = "is_default")]
    pub inputs: BTreeMap<String, String>,
    /// Run in spite of errors about location.
    #[serde(default, skip_serializing_if = "is_default")]
    pub unchecked: bool,
    /// The seed of every party's draws.
    #[serde(default, skip_serializing_if = "is_default")]
    pub draws: u64,
    /// By party, what its first draws give, in place of those from the seed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub drawn: BTreeMap<String, Vec<u64>>,
    /// In a v1 link, the leader of each step, as its column in one digit of URL-safe base64.
    #[serde(default, skip_serializing_if = "is_default")]
    pub choices: String,
    /// How many of the choices have been taken.
    #[serde(default)]
    pub step: u32,
    /// The moment of a v2 link.
    #[serde(default, skip_serializing_if = "is_default")]
    order: Order,
}

/// The JSON of a v2 link.
#[derive(Serialize, Deserialize)]
struct V2 {
    source: String,
    #[serde(default, skip_serializing_if = "is_default")]
    inputs: BTreeMap<String, String>,
    #[serde(default, skip_serializing_if = "is_default")]
    unchecked: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    draws: u64,
    #[serde(default, skip_serializing_if = "is_default")]
    drawn: BTreeMap<String, Vec<u64>>,
    #[serde(default, skip_serializing_if = "is_default")]
    order: Order,
}

/// Why a link cannot be opened or made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinkError(String);

const NEWEST_VERSION: u32 = 2;

impl Shared {
    pub fn new(source: impl Into<String>) -> Self {
        Self { source: source.into(), ..Self::default() }
    }

    /// The fragment, with its `#`. It is a v2 link unless `choices` or `step` is set, which only v1 can hold.
    ///
    /// # Errors
    /// If it would be too large to open.
    pub fn encode(&self) -> Result<String, LinkError> {
        check_source(&self.source)?;
        let Moment::Messages(order) = self.moment() else {
            return Ok(format!("#v1={}", payload::pack(self)?));
        };
        let Self { source, inputs, unchecked, draws, drawn, .. } = self.clone();
        Ok(format!("#v2={}", payload::pack(&V2 { source, inputs, unchecked, draws, drawn, order })?))
    }

    pub(crate) fn all_draws(&self) -> Draws {
        Draws { seed: self.draws, scripted: self.drawn.clone().into_iter().collect() }
    }

    pub(crate) fn drawing(self, draws: Draws) -> Self {
        Self { draws: draws.seed, drawn: draws.scripted.into_iter().collect(), ..self }
    }

    pub(crate) fn moment(&self) -> Moment {
        if self.choices.is_empty() && self.step == 0 {
            Moment::Messages(self.order.clone())
        } else {
            Moment::Steps { choices: self.choices.clone(), step: self.step }
        }
    }

    pub(crate) fn at(self, moment: Moment) -> Self {
        match moment {
            Moment::Messages(order) => Self { choices: String::new(), step: 0, order, ..self },
            Moment::Steps { choices, step } => Self { choices, step, order: Order::default(), ..self },
        }
    }
}

/// Reads a link: a whole URL, or its fragment with or without the `#`. What mail, chat and Markdown add to
/// a link is ignored.
///
/// # Errors
/// If it is cut short, damaged, too large, or of an unknown form.
pub fn decode(link: &str) -> Result<Link, LinkError> {
    let (form, rest) = address::split(link);
    let shared = match form {
        "example" => return Ok(Link::Example(address::example(rest)?)),
        "code" => Shared::new(address::code(rest)?),
        "v1" => payload::unpack(&address::digits(rest))?,
        "v2" => {
            let V2 { source, inputs, unchecked, draws, drawn, order } =
                payload::unpack(&address::digits(rest))?;
            Shared { source, inputs, unchecked, draws, drawn, order, ..Shared::default() }
        }
        _ if address::version(form).is_some_and(|version| version > NEWEST_VERSION) => {
            return Err(LinkError(format!(
                "This link has format {form}, from a newer release than this one, which reads up to v{NEWEST_VERSION}."
            )));
        }
        _ => {
            let start = shorten(form, 20);
            return Err(LinkError(format!(
                "This link starts with #{start}, but a link starts with #v2=, #v1=, #example= or #code=."
            )));
        }
    };
    check_source(&shared.source)?;
    Ok(Link::Program(shared))
}

fn check_source(source: &str) -> Result<(), LinkError> {
    if source.len() > limits::SOURCE_BYTES {
        return Err(LinkError(format!("The program is past {}.", Limit::SourceSize)));
    }
    Ok(())
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl fmt::Display for LinkError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for LinkError {}
