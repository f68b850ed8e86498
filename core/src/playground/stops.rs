//! Where Back goes.

use super::protocol::Action;
use crate::network::Message;

/// The steps at which presses began, in order.
#[derive(Default)]
pub struct Stops(Vec<u32>);

impl Stops {
    /// Notes a press that has moved the run `from` one step `to` another, and may be moving it still.
    pub fn record(&mut self, action: Action, from: u32, to: u32, goes_on: bool) {
        self.0.truncate(self.0.partition_point(|&stop| stop < from.min(to)));
        if goes_on || (to > from && !matches!(action, Action::Seek(_))) {
            self.0.push(from);
        }
    }

    /// The start of the last press, or the previous message if that is later.
    pub fn before(&self, position: u32, messages: &[(u32, Message)]) -> u32 {
        let message = messages.iter().rev().map(|&(step, _)| step).find(|&step| step < position);
        let stop = self.0.iter().rev().copied().find(|&step| step < position);
        message.max(stop).unwrap_or(0)
    }
}
