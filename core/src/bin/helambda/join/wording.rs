//! Why a run is off, in words.

use helambda::Endpoint;

use super::Joining;
use super::frame::Trouble;
use super::session::Halt;

/// `p, q and r`
pub fn list(names: &[&str]) -> String {
    match names.split_last() {
        None => String::new(),
        Some((last, [])) => (*last).to_owned(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
    }
}

pub fn halt(halt: &Halt, detail: Option<&str>, endpoint: &Endpoint, joining: &Joining) -> String {
    let (party, session) = (&halt.party, &joining.session);
    let witness = halt.witness.as_deref().unwrap_or(endpoint.party());
    let wait = match halt.witness {
        None => format!("{} s", joining.timeout.as_secs_f64()),
        Some(_) => format!("as long as {witness} would wait"),
    };
    match halt.trouble {
        Trouble::Absent => format!("{party} did not join the session `{session}` in {wait}"),
        Trouble::Silent => format!("{party} has not been heard from for {wait}"),
        Trouble::ClaimedTwice => format!("{party} is claimed twice in the session `{session}`"),
        Trouble::AlreadyRunning => {
            format!(
                "the session `{session}` is under way with another {}; choose a new --session",
                endpoint.party()
            )
        }
        Trouble::OtherVersion => format!("{party} runs a release of helambda that {witness} cannot talk to"),
        Trouble::OtherProgram => format!("{party} runs a different program from {witness}"),
        Trouble::OtherParties => format!("{party} has groups of different sizes from {witness}"),
        Trouble::OtherInputs if halt.witness.is_some() => {
            format!("{party} and {witness} have different values for an input that they share")
        }
        Trouble::OtherInputs => {
            let names: Vec<_> =
                endpoint.inputs_shared_with(party).into_iter().map(|(name, _)| name).collect();
            format!(
                "{party} and {witness} have different values for an input that they share: {}",
                names.join(" or ")
            )
        }
        Trouble::BadMessage => {
            let detail = detail.map(|detail| format!(": {detail}")).unwrap_or_default();
            format!("{party} sent {witness} a message that the program does not expect{detail}")
        }
        Trouble::Failed => format!("{party} failed; its own output says why"),
        Trouble::Interrupted => format!("{party} was interrupted"),
    }
}
