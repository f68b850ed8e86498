//! One party's dealings with all the others, with no I/O: frames and ticks go in, and frames come out.
//!
//! A party greets the others until they answer. Once it agrees with them all it opens its streams, and once
//! they all have, it runs; so nobody sends a message while any two parties disagree. It ends only when every
//! party has a result, so a failure anywhere is everyone's.

use std::time::Duration;

use super::frame::{self, Body, Claim, Header, Progress, Terms, Trouble};
use super::stream::{Inbox, Outbox};

/// How often a party says that it is alive.
pub const TICK: Duration = Duration::from_millis(200);
/// Ticks for which a party that has finished stays, for others that have yet to hear so.
const LINGER: u32 = 10;

pub struct Session {
    me: usize,
    claim: Claim,
    /// By column. This party's own is only for hearing of another process that claims it.
    peers: Vec<Peer>,
    /// Ticks of silence that are too many.
    patience: u32,
    has_started: bool,
    is_done: bool,
    lingered: u32,
    /// Frames for processes that are turned away.
    refusals: Vec<(String, Vec<u8>)>,
}

struct Peer {
    name: String,
    terms: Terms,
    claim: Option<Claim>,
    /// It has opened its stream.
    is_ready: bool,
    is_done: bool,
    knows_we_are_done: bool,
    /// It should be sent a frame, even one with no bytes.
    is_due: bool,
    silent_ticks: u32,
    outbox: Outbox,
    inbox: Inbox,
}

/// Why a run is off.
#[derive(Clone, Debug, PartialEq)]
pub struct Halt {
    pub trouble: Trouble,
    /// The party that it is about, and the one that said so, unless this one saw it.
    pub party: String,
    pub witness: Option<String>,
}

impl Session {
    /// `parties` are in column order, each with what it must agree to.
    pub fn new(parties: Vec<(String, Terms)>, me: usize, claim: Claim, timeout: Duration) -> Self {
        let peer = |(name, terms)| Peer {
            name,
            terms,
            claim: None,
            is_ready: false,
            is_done: false,
            knows_we_are_done: false,
            is_due: true,
            silent_ticks: 0,
            outbox: Outbox::default(),
            inbox: Inbox::default(),
        };
        let peers: Vec<_> = parties.into_iter().map(peer).collect();
        let (patience, has_started) = (timeout.div_duration_f64(TICK) as u32, peers.len() == 1);
        Self { me, claim, peers, patience, has_started, is_done: false, lingered: 0, refusals: Vec::new() }
    }

    /// Whether the program may take steps.
    pub fn may_run(&self) -> bool {
        self.has_started && !self.is_done && !self.peers.iter().any(|peer| peer.outbox.is_full())
    }

    /// The parties that have not been heard from.
    pub fn absent(&self) -> Vec<&str> {
        self.others().filter(|peer| peer.claim.is_none()).map(|peer| peer.name.as_str()).collect()
    }

    /// Whether every party has its result, and there is no more to say.
    pub fn is_over(&self) -> bool {
        let have_all_heard = self.others().all(|peer| peer.knows_we_are_done && !peer.is_due);
        self.are_all_done() && (have_all_heard || self.lingered >= LINGER)
    }

    pub fn send(&mut self, to: &str, line: &str) {
        self.peers.iter_mut().filter(|peer| peer.name == to).for_each(|peer| peer.outbox.push(line));
    }

    pub fn receive(&mut self, from: &str) -> Result<Option<Vec<u8>>, Halt> {
        let peer = self.peers.iter_mut().find(|peer| peer.name == from);
        peer.map_or(Ok(None), |peer| peer.inbox.pop()).map_err(|trouble| Halt::seen(trouble, from))
    }

    /// This party has its result.
    pub fn finish(&mut self) -> Result<(), Halt> {
        self.is_done = true;
        self.peers.iter_mut().for_each(|peer| peer.is_due = true);
        self.refuse_surplus()
    }

    /// Takes a frame that was published in a party's name.
    pub fn hear(&mut self, sender: &str, frame: &[u8]) -> Result<(), Halt> {
        let column = self.peers.iter().position(|peer| peer.name == sender);
        let (header, bytes) = match frame::decode(frame) {
            Ok(decoded) => decoded,
            // A latecomer cannot spoil a run that has started.
            Err(trouble) if self.has_started && (column.is_none() || trouble == Trouble::OtherVersion) => {
                return Ok(());
            }
            Err(trouble) => return Err(Halt::seen(trouble, sender)),
        };
        // Our own greeting, or what an earlier run says to an earlier process.
        if header.from == self.claim || header.to.is_some_and(|to| to != self.claim) {
            return Ok(());
        }
        match column.filter(|&column| self.peers[column].claim == Some(header.from)) {
            Some(column) => self.hear_peer(column, header, bytes),
            None => self.hear_stranger(sender, column, header),
        }
    }

    pub fn tick(&mut self) -> Result<(), Halt> {
        self.lingered += u32::from(self.are_all_done());
        for (_, peer) in self.peers.iter_mut().enumerate().filter(|&(column, _)| column != self.me) {
            peer.outbox.tick();
            // Once both have finished, it is free to go.
            peer.silent_ticks = if peer.is_done && self.is_done { 0 } else { peer.silent_ticks + 1 };
            if peer.silent_ticks >= self.patience {
                let trouble = if peer.claim.is_some() { Trouble::Silent } else { Trouble::Absent };
                return Err(Halt::seen(trouble, &peer.name));
            }
        }
        self.peers.iter_mut().for_each(|peer| peer.is_due = true);
        Ok(())
    }

    /// The frames to publish now, each with its recipient, and with at most `room` bytes after its header.
    pub fn frames(&mut self, room: usize) -> Vec<(String, Vec<u8>)> {
        let is_ready = self.others().all(|peer| peer.claim.is_some());
        let mut frames = std::mem::take(&mut self.refusals);
        for (column, peer) in self.peers.iter_mut().enumerate() {
            let mut publish = |body, bytes: &[u8]| {
                let header = Header { version: frame::VERSION, from: self.claim, to: peer.claim, body };
                frames.push((peer.name.clone(), frame::encode(&header, bytes)));
            };
            let mut is_due = std::mem::take(&mut peer.is_due);
            if is_due && !peer.is_ready && !self.has_started {
                publish(Body::Hello(peer.terms.clone()), &[]);
            }
            if !is_ready || column == self.me {
                continue;
            }
            loop {
                let (offset, bytes) = peer.outbox.next(room);
                if !std::mem::take(&mut is_due) && bytes.is_empty() && !peer.inbox.has_news() {
                    break;
                }
                let (arrived, read) = peer.inbox.report();
                let (done, both_done) = (self.is_done, self.is_done && peer.is_done);
                publish(Body::Stream(Progress { offset, arrived, read, done, both_done }), &bytes);
            }
        }
        frames
    }

    /// The frames that tell everyone that the run is off.
    pub fn abort(&mut self, halt: &Halt) -> Vec<(String, Vec<u8>)> {
        let mut frames = std::mem::take(&mut self.refusals);
        // A process that came too late has no run to call off.
        if halt.trouble != Trouble::AlreadyRunning {
            let party = self.peers.iter().position(|peer| peer.name == halt.party).unwrap_or(self.me);
            let told = self.peers.iter().enumerate().filter(|&(column, _)| column != self.me);
            frames.extend(
                told.map(|(_, peer)| (peer.name.clone(), self.refusal(peer.claim, halt.trouble, party))),
            );
        }
        frames
    }

    /// A frame that only this process would heed.
    pub fn farewell(&self) -> Vec<u8> {
        self.refusal(Some(self.claim), Trouble::Absent, self.me)
    }

    fn hear_peer(&mut self, column: usize, header: Header, bytes: &[u8]) -> Result<(), Halt> {
        let peer = &mut self.peers[column];
        peer.silent_ticks = 0;
        let progress = match header.body {
            Body::Hello(_) => return Ok(()),
            Body::Abort(trouble, party) => {
                return Err(self.reported(trouble, party, &self.peers[column].name));
            }
            Body::Stream(progress) => progress,
        };
        let outcome =
            peer.outbox.acknowledge(progress).and_then(|()| peer.inbox.accept(progress.offset, bytes));
        outcome.map_err(|trouble| Halt::seen(trouble, &peer.name))?;
        peer.is_due |= progress.done && !peer.is_done && self.is_done;
        peer.is_ready = true;
        peer.is_done |= progress.done;
        peer.knows_we_are_done |= progress.both_done;
        self.has_started = self.has_started || self.others().all(|peer| peer.is_ready);
        self.refuse_surplus()
    }

    fn hear_stranger(&mut self, sender: &str, column: Option<usize>, header: Header) -> Result<(), Halt> {
        let terms = match header.body {
            Body::Abort(trouble, party) if !self.has_started => {
                return Err(self.reported(trouble, party, sender));
            }
            // Once this party has its result, a greeting is likely to be for the next run.
            Body::Hello(terms) if !self.is_done => terms,
            Body::Hello(_) | Body::Abort(..) | Body::Stream(_) => return Ok(()),
        };
        let free = column.filter(|&column| column != self.me && self.peers[column].claim.is_none());
        let ours = &self.peers[column.unwrap_or(self.me)].terms;
        let trouble = match free {
            _ if self.has_started => Trouble::AlreadyRunning,
            _ if terms.program != ours.program => Trouble::OtherProgram,
            _ if terms.parties != ours.parties || column.is_none() => Trouble::OtherParties,
            None => Trouble::ClaimedTwice,
            Some(_) if terms.inputs != ours.inputs => Trouble::OtherInputs,
            Some(column) => {
                (self.peers[column].claim, self.peers[column].silent_ticks) = (Some(header.from), 0);
                let is_ready = self.others().all(|peer| peer.claim.is_some());
                let answered =
                    self.peers.iter_mut().enumerate().filter(|&(other, _)| is_ready || other == column);
                answered.for_each(|(_, peer)| peer.is_due = true);
                return Ok(());
            }
        };
        let refusal = self.refusal(Some(header.from), trouble, column.unwrap_or(self.me));
        self.refusals.push((sender.to_owned(), refusal));
        if self.has_started { Ok(()) } else { Err(Halt::seen(trouble, sender)) }
    }

    /// Nothing may be left unread by a program that has finished.
    fn refuse_surplus(&self) -> Result<(), Halt> {
        let sender = self.others().find(|peer| self.is_done && !peer.inbox.is_empty());
        sender.map_or(Ok(()), |peer| Err(Halt::seen(Trouble::BadMessage, &peer.name)))
    }

    fn reported(&self, trouble: Trouble, party: u8, witness: &str) -> Halt {
        let party = self.peers.get(usize::from(party)).map_or(witness, |peer| &peer.name);
        let is_disagreement = matches!(trouble, Trouble::OtherInputs | Trouble::OtherVersion);
        match trouble {
            // A column means nothing to a process that has other parties.
            Trouble::OtherProgram | Trouble::OtherParties => Halt::seen(trouble, witness),
            _ if is_disagreement && party == self.peers[self.me].name => Halt::seen(trouble, witness),
            _ => Halt { trouble, party: party.to_owned(), witness: Some(witness.to_owned()) },
        }
    }

    fn refusal(&self, to: Option<Claim>, trouble: Trouble, party: usize) -> Vec<u8> {
        let body = Body::Abort(trouble, party as u8);
        frame::encode(&Header { version: frame::VERSION, from: self.claim, to, body }, &[])
    }

    fn are_all_done(&self) -> bool {
        self.is_done && self.others().all(|peer| peer.is_done)
    }

    fn others(&self) -> impl Iterator<Item = &Peer> {
        self.peers.iter().enumerate().filter(|&(column, _)| column != self.me).map(|(_, peer)| peer)
    }
}

impl Halt {
    pub fn seen(trouble: Trouble, party: &str) -> Self {
        Self { trouble, party: party.to_owned(), witness: None }
    }
}
