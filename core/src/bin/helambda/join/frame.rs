//! What one party publishes to another: a line of JSON, then any bytes of their stream.

use serde::{Deserialize, Serialize};

pub const VERSION: u32 = 1;
/// No header is longer.
pub const HEADER_BYTES: usize = 320;

/// Chosen at random by each process, so that two with the same party and session are told apart.
pub type Claim = u64;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Header {
    pub version: u32,
    pub from: Claim,
    /// `None` until the recipient has been heard from.
    pub to: Option<Claim>,
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Body {
    Hello(Terms),
    /// Also says that the sender is alive, and agrees with every other party.
    Stream(Progress),
    /// The run is off, because of the party in this column.
    Abort(Trouble, u8),
}

/// Digests of what two parties must agree on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Terms {
    pub program: String,
    pub parties: String,
    /// Of those that both own.
    pub inputs: String,
}

/// Offsets count bytes from the start of a stream.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    /// Of the bytes that follow the header.
    pub offset: u64,
    /// How much of the recipient's own stream has arrived, and how much of that has been read.
    pub arrived: u64,
    pub read: u64,
    /// The sender has its result; and it knows that the recipient has.
    pub done: bool,
    pub both_done: bool,
}

/// Only the kind is ever sent: the details of a failure may be private.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Trouble {
    Absent,
    ClaimedTwice,
    AlreadyRunning,
    OtherVersion,
    OtherProgram,
    OtherParties,
    OtherInputs,
    Silent,
    BadMessage,
    Failed,
    Interrupted,
}

pub fn encode(header: &Header, bytes: &[u8]) -> Vec<u8> {
    let mut frame = Vec::with_capacity(HEADER_BYTES + bytes.len());
    // Plain records cannot fail to be written to memory.
    _ = serde_json::to_writer(&mut frame, header);
    frame.push(b'\n');
    frame.extend_from_slice(bytes);
    frame
}

pub fn decode(frame: &[u8]) -> Result<(Header, &[u8]), Trouble> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    let end = frame.iter().position(|&byte| byte == b'\n').ok_or(Trouble::BadMessage)?;
    match serde_json::from_slice(&frame[..end]) {
        Ok(header @ Header { version: VERSION, .. }) => Ok((header, &frame[end + 1..])),
        _ => match serde_json::from_slice(&frame[..end]) {
            Ok(Versioned { version }) if version != VERSION => Err(Trouble::OtherVersion),
            _ => Err(Trouble::BadMessage),
        },
    }
}
