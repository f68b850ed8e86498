//! The lines that one party sends another, delivered once and in order over frames that may be lost.
//!
//! NATS drops what it cannot deliver and limits a payload's size, so the lines make one stream of bytes, cut
//! into frames wherever it suits. A sender keeps what has not arrived, and stays a window ahead of what is read.

use std::collections::VecDeque;

use super::frame::{Progress, Trouble};

/// The most that a receiver holds for one sender, beside the message that it is reading.
pub const WINDOW: u64 = 256 << 10;
/// Of one message, as JSON.
pub const MESSAGE_BYTES: usize = 128 << 20;
/// Ticks without news of what was sent, after which it is sent again.
const PATIENCE: u32 = 5;

#[derive(Default)]
pub struct Outbox {
    /// From offset `arrived` on.
    kept: VecDeque<u8>,
    arrived: u64,
    read: u64,
    sent: u64,
    stalled_ticks: u32,
}

#[derive(Default)]
pub struct Inbox {
    /// From offset `read` on.
    unread: VecDeque<u8>,
    read: u64,
    /// What the sender was last told had been read.
    reported: u64,
    /// The start of a line that has not all arrived.
    line: Vec<u8>,
}

impl Outbox {
    pub fn push(&mut self, line: &str) {
        self.kept.extend(line.as_bytes());
        self.kept.push_back(b'\n');
    }

    /// Whether the sender must wait before it computes any more.
    pub fn is_full(&self) -> bool {
        self.end() - self.read > WINDOW
    }

    /// The next bytes that may be sent, perhaps none, with their offset.
    pub fn next(&mut self, at_most: usize) -> (u64, Vec<u8>) {
        let (offset, limit) = (self.sent, self.end().min(self.read + WINDOW));
        self.sent = limit.min(offset + at_most as u64).max(offset);
        let range = (offset - self.arrived) as usize..(self.sent - self.arrived) as usize;
        (offset, self.kept.range(range).copied().collect())
    }

    pub fn acknowledge(&mut self, progress: Progress) -> Result<(), Trouble> {
        if progress.read > progress.arrived || progress.arrived > self.end() {
            return Err(Trouble::BadMessage);
        }
        if progress.arrived > self.arrived {
            self.kept.drain(..(progress.arrived - self.arrived) as usize);
            (self.arrived, self.stalled_ticks) = (progress.arrived, 0);
        }
        self.read = self.read.max(progress.read);
        self.sent = self.sent.max(self.arrived);
        Ok(())
    }

    pub fn tick(&mut self) {
        self.stalled_ticks = if self.sent > self.arrived { self.stalled_ticks + 1 } else { 0 };
        if self.stalled_ticks == PATIENCE {
            (self.sent, self.stalled_ticks) = (self.arrived, 0);
        }
    }

    fn end(&self) -> u64 {
        self.arrived + self.kept.len() as u64
    }
}

impl Inbox {
    /// Keeps what is new. Bytes past a gap are left for the sender to send again.
    pub fn accept(&mut self, offset: u64, bytes: &[u8]) -> Result<(), Trouble> {
        if offset.saturating_add(bytes.len() as u64) > self.read + WINDOW {
            return Err(Trouble::BadMessage);
        }
        let known = self.arrived().checked_sub(offset).and_then(|known| usize::try_from(known).ok());
        self.unread.extend(known.and_then(|known| bytes.get(known..)).unwrap_or_default());
        Ok(())
    }

    /// The next line, if all of it has arrived. Reading makes room for the rest of one that is over a window.
    pub fn pop(&mut self) -> Result<Option<Vec<u8>>, Trouble> {
        let end = self.unread.iter().position(|&byte| byte == b'\n');
        let length = end.map_or(self.unread.len(), |end| end + 1);
        self.line.extend(self.unread.drain(..length));
        self.read += length as u64;
        if self.line.len() > MESSAGE_BYTES + 1 {
            return Err(Trouble::BadMessage);
        }
        Ok(end.map(|_| std::mem::take(&mut self.line)))
    }

    pub fn is_empty(&self) -> bool {
        self.unread.is_empty()
    }

    /// Whether the sender should hear now, and not at the next tick, how much room there is.
    pub fn has_news(&self) -> bool {
        self.read - self.reported >= WINDOW / 4
    }

    /// How much has arrived, and how much has been read.
    pub fn report(&mut self) -> (u64, u64) {
        self.reported = self.read;
        (self.arrived(), self.read)
    }

    fn arrived(&self) -> u64 {
        self.read + self.unread.len() as u64
    }
}
