//! He-Lambda-small, the choreographic language of Bates and Near's "We Know I Know You Know"
//! (arXiv 2403.05417): a checker, the central semantics, endpoint projection, and a simulated network.
//!
//! ```
//! let checked = helambda::check("com[alice][bob, carol] (6 * 7)");
//! let program = checked.program().expect("it is well typed");
//!
//! let mut run = program.run();
//! assert_eq!(run.finish(), helambda::Status::Finished);
//! assert_eq!(run.messages().next().map(|message| message.to), Some(vec!["bob", "carol"]));
//! assert_eq!(run.result("carol").map(|value| value.to_string()).as_deref(), Some("42"));
//! ```

mod api;
mod central;
mod check;
mod data;
mod diagnostic;
/// What the page and the language server share. Not part of the public API: it changes with them.
#[doc(hidden)]
pub mod editor;
mod failures;
mod format;
mod infer;
mod limits;
pub mod link;
mod local;
mod lower;
mod machine;
mod network;
mod operators;
mod parties;
/// The engine behind this project's own page. Not part of the public API: it changes with the page.
#[doc(hidden)]
pub mod playground;
mod print;
mod project;
mod resolve;
mod secrets;
mod syntax;
mod term;
mod text;
mod translate;
mod typed;
mod types;
mod validate;
mod value;

pub use api::{
    Central, Checked, Cost, Exploration, InputError, Message, Notation, Outcome, Program, Run, Step, Value,
    check, check_with_inputs,
};
pub use api::{Endpoint, EndpointError, Measure, Next};
pub use api::{Observer, SecretSearch, Secrets, Witness, WitnessRun};
pub use api::{Translation, translate};
pub use check::decode;
pub use data::{Data, DataError, Parts};
pub use diagnostic::{Diagnostic, Edit, Fix, Label, Severity};
pub use format::format;
pub use network::Status;
pub use network::cost::Tally;
pub use secrets::Learns;
