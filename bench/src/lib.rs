//! The peer: the protocols of `bounce.hel` and `stream.hel`, from `tests/programs/`, in ChoRus, with a thread for each party.

pub mod summary;

use std::net::TcpListener;

use chorus_lib::core::{ChoreoOp, Choreography, ChoreographyLocation, Located, LocationSet, Projector};
use chorus_lib::transport::http::{HttpTransport, HttpTransportConfigBuilder};
use chorus_lib::transport::local::{LocalTransport, LocalTransportChannelBuilder};

#[derive(ChoreographyLocation)]
struct Ping;

#[derive(ChoreographyLocation)]
struct Pong;

struct Bounce {
    messages: u64,
}

struct Stream {
    messages: u64,
}

impl Choreography<Located<u64, Ping>> for Stream {
    type L = LocationSet!(Ping, Pong);

    /// One more message brings the total back.
    fn run(self, op: &impl ChoreoOp<Self::L>) -> Located<u64, Ping> {
        let total = (1..=self.messages).rev().fold(op.locally(Pong, |_| 0), |total, left| {
            let sent = op.comm(Ping, Pong, &op.locally(Ping, |_| left));
            op.locally(Pong, |own| own.unwrap(&total) + own.unwrap(&sent))
        });
        op.comm(Pong, Ping, &total)
    }
}

impl Choreography<Located<u64, Ping>> for Bounce {
    type L = LocationSet!(Ping, Pong);

    fn run(self, op: &impl ChoreoOp<Self::L>) -> Located<u64, Ping> {
        (0..self.messages / 2).fold(op.locally(Ping, |_| 0), |ball, _| {
            let served = op.comm(Ping, Pong, &op.locally(Ping, |own| own.unwrap(&ball) + 1));
            op.comm(Pong, Ping, &op.locally(Pong, |own| own.unwrap(&served) + 1))
        })
    }
}

/// The counter's final value, which is the number of messages.
pub fn chorus_bounce(messages: u64) -> u64 {
    let channel = LocalTransportChannelBuilder::new().with(Ping).with(Pong).build();
    let (near, far) = (LocalTransport::new(Ping, channel.clone()), LocalTransport::new(Pong, channel));
    std::thread::scope(|threads| {
        threads.spawn(move || _ = Projector::new(Pong, far).epp_and_run(Bounce { messages }));
        let ping = Projector::new(Ping, near);
        ping.unwrap(ping.epp_and_run(Bounce { messages }))
    })
}

/// The total that was streamed.
pub fn chorus_over_http(messages: u64) -> u64 {
    let listeners = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").expect("loopback has a free port"));
    let [here, there] = listeners.map(|port| ("127.0.0.1", port.local_addr().expect("it is bound").port()));
    let near =
        HttpTransport::new(HttpTransportConfigBuilder::for_target(Ping, here).with(Pong, there).build());
    let far =
        HttpTransport::new(HttpTransportConfigBuilder::for_target(Pong, there).with(Ping, here).build());
    std::thread::scope(|threads| {
        threads.spawn(move || _ = Projector::new(Pong, far).epp_and_run(Stream { messages }));
        let ping = Projector::new(Ping, near);
        ping.unwrap(ping.epp_and_run(Stream { messages }))
    })
}
