//! The connection to a NATS server, on which one party publishes and hears frames.

use std::env;
use std::path::{Path, PathBuf};
use std::time::Duration;

use async_nats::connection::State;
use async_nats::{
    Client, ConnectErrorKind, ConnectOptions, Event, Message, ServerAddr, ServerError, Subscriber,
};
use futures_util::StreamExt as _;
use percent_encoding::percent_decode_str;
use tokio::sync::mpsc;

use super::frame::HEADER_BYTES;
use super::session::TICK;
use crate::Stop;

const LOOPBACK: &str = "nats://127.0.0.1:4222";
/// The most bytes in a frame, where the server would take more. A window holds several.
const FRAME_BYTES: usize = 64 << 10;

/// Where to connect, and as whom.
pub struct Account {
    addresses: Vec<ServerAddr>,
    options: ConnectOptions,
}

pub struct Server {
    client: Client,
    /// Without any password.
    pub address: String,
    /// A frame's subject is `helambda.SESSION.SENDER.RECIPIENT`; this is all but the last part.
    prefix: String,
    pub frames: Subscriber,
    /// What the server has refused to let this party do.
    pub refusals: mpsc::Receiver<String>,
}

fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

/// The file that a variable names. The client would say that it cannot read one, but not which.
fn file(name: &str) -> Result<Option<PathBuf>, Stop> {
    let check = |path: String| match std::fs::File::open(&path) {
        Ok(_) => Ok(path.into()),
        Err(error) => Err(Stop::Usage(format!("cannot read {path}, which {name} names: {error}"))),
    };
    variable(name).map(check).transpose()
}

impl Account {
    /// The variables are those that the `nats` command reads.
    pub async fn new(urls: Option<&str>, creds: Option<&Path>) -> Result<Self, Stop> {
        let urls = urls.map(str::to_owned).or_else(|| variable("NATS_URL")).unwrap_or(LOOPBACK.to_owned());
        let addresses = urls.split(',').map(|url| url.trim().parse()).collect::<Result<Vec<ServerAddr>, _>>();
        let addresses = addresses.map_err(|error| Stop::Usage(error.to_string()))?;
        let in_url = |part: fn(&ServerAddr) -> Option<&str>| {
            Some(percent_decode_str(addresses.iter().find_map(part)?).decode_utf8_lossy().into_owned())
        };
        let user = in_url(ServerAddr::username).or_else(|| variable("NATS_USER"));
        let password = in_url(ServerAddr::password).or_else(|| variable("NATS_PASSWORD"));
        let mut options = match (user, password, variable("NATS_TOKEN")) {
            (Some(user), Some(password), _) => ConnectOptions::with_user_and_password(user, password),
            (_, _, Some(token)) | (Some(token), None, None) => ConnectOptions::with_token(token),
            (None, _, None) => ConnectOptions::new(),
        };
        if let Some(path) = creds.map(Path::to_owned).or_else(|| variable("NATS_CREDS").map(PathBuf::from)) {
            options = options.credentials_file(&path).await.map_err(|error| {
                Stop::Usage(format!("cannot read credentials from {}: {error}", path.display()))
            })?;
        }
        if let Some(authority) = file("NATS_CA")? {
            options = options.add_root_certificates(authority).require_tls(true);
        }
        match (file("NATS_CERT")?, file("NATS_KEY")?) {
            (Some(certificate), Some(key)) => {
                options = options.add_client_certificate(certificate, key).require_tls(true)
            }
            (None, None) => {}
            _ => return Err(Stop::Usage("NATS_CERT and NATS_KEY are needed together".to_owned())),
        }
        Ok(Self { addresses, options })
    }

    pub async fn connect(self, session: &str, party: &str, timeout: Duration) -> Result<Server, String> {
        let shown = self.addresses.iter().map(|address| format!("{}:{}", address.host(), address.port()));
        let address = shown.collect::<Vec<_>>().join(", ");
        let (refuse, refusals) = mpsc::channel(1);
        let options = self.options.name(format!("helambda {session} {party}")).connection_timeout(timeout);
        let options = options.reconnect_delay_callback(|tries| TICK * u32::from(tries > 1)).event_callback(
            move |event| {
                if let Event::ServerError(ServerError::Other(error)) = event
                    && error.to_lowercase().contains("permissions violation")
                {
                    _ = refuse.try_send(error);
                }
                async {}
            },
        );
        let client = options.connect(self.addresses).await.map_err(|error| match error.kind() {
            ConnectErrorKind::Io if error.to_string().contains("refused") => format!(
                "no NATS server answers at {address}; start one with `nats-server --addr 127.0.0.1`, or name another with --server"
            ),
            ConnectErrorKind::AuthorizationViolation | ConnectErrorKind::Authentication => format!(
                "the NATS server at {address} does not admit {party}; give --creds, or set NATS_USER and NATS_PASSWORD"
            ),
            _ => format!("cannot connect to the NATS server at {address}: {error}"),
        })?;
        let frames = client.subscribe(format!("helambda.{session}.*.{party}")).await;
        let frames = frames.map_err(|error| format!("cannot subscribe at {address}: {error}"))?;
        Ok(Server { client, address, prefix: format!("helambda.{session}.{party}."), frames, refusals })
    }
}

impl Server {
    /// The party in whose name a frame was published.
    pub fn sender(message: &Message) -> &str {
        message.subject.split('.').nth(2).unwrap_or_default()
    }

    pub fn is_connected(&self) -> bool {
        self.client.connection_state() == State::Connected
    }

    /// The bytes that fit in a frame after its header.
    pub fn room(&self) -> Result<usize, String> {
        let (limit, needed) = (self.client.max_payload(), 2 * HEADER_BYTES);
        if limit < needed {
            return Err(format!(
                "the NATS server's max_payload is {limit} bytes, and at least {needed} are needed"
            ));
        }
        Ok(limit.min(FRAME_BYTES) - HEADER_BYTES)
    }

    /// Drops what cannot go out now, as the network might have: the session sends it again.
    pub async fn publish(&self, frames: Vec<(String, Vec<u8>)>) {
        for (recipient, frame) in frames {
            let published = self.client.publish(format!("{}{recipient}", self.prefix), frame.into());
            if !self.is_connected() || tokio::time::timeout(TICK, published).await.is_err() {
                return;
            }
        }
    }

    /// Waits a little for the server to pass back a frame that this party sends itself. It then has all the others.
    pub async fn close(mut self, party: &str, farewell: Vec<u8>) {
        self.publish(vec![(party.to_owned(), farewell.clone())]).await;
        if self.is_connected() {
            let echo = self.frames.by_ref().any(|message| std::future::ready(message.payload == farewell));
            _ = tokio::time::timeout(5 * TICK, echo).await;
        }
    }
}
