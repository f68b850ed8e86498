//! A nats-server on loopback, with `helambda join` or a bare client at each end.

use std::io::{BufRead as _, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::Barrier;
use std::time::Duration;

use futures_util::StreamExt as _;

pub struct Server {
    process: Child,
    url: String,
}

/// The party that ends with the result, then the other.
pub struct Parties([Child; 2]);

impl Server {
    pub fn start() -> Self {
        let build = [
            "build",
            "--release",
            "--locked",
            "--package",
            "helambda",
            "--features",
            "join",
            "--target-dir",
            "target",
        ];
        assert!(
            Command::new(env!("CARGO"))
                .args(build)
                .current_dir("..")
                .status()
                .is_ok_and(|status| status.success())
        );
        let server =
            Command::new("nats-server").args(["-a", "127.0.0.1", "-p", "-1"]).stderr(Stdio::piped()).spawn();
        let mut process = server.expect("./dev bench installs nats-server");
        let mut log =
            BufReader::new(process.stderr.as_mut().expect("it is piped")).lines().map_while(Result::ok);
        let url = log.find_map(|line| Some(line.split_once("client connections on ")?.1.to_owned()));
        Self { process, url: url.expect("it says where it listens") }
    }

    /// Starting the processes and their meeting are part of what is timed.
    pub fn join(&self, file: &str, messages: u64, ends_at: &str) -> Parties {
        Parties([ends_at, if ends_at == "ping" { "pong" } else { "ping" }].map(|party| {
            let mut command = Command::new("../target/release/helambda");
            command.args(["join", file, "--as", party, "--server", &self.url, "--max-steps", "1000000000"]);
            command.args(["--input", &format!("messages={messages}")]).env_clear().stdout(Stdio::piped());
            command.spawn().expect("it was just built")
        }))
    }

    /// The ping-pong with nothing but the client library. A request and its reply are two messages.
    pub fn request_and_reply(&self, messages: u64) -> u64 {
        let runtime =
            || tokio::runtime::Builder::new_current_thread().enable_all().build().expect("it starts");
        let connect = || async { async_nats::connect(&self.url).await.expect("the server is up") };
        let next = |ball: &[u8]| String::from_utf8_lossy(ball).parse::<u64>().expect("it is a number") + 1;
        let subscribed = Barrier::new(2);
        let pong = || async {
            let client = connect().await;
            let mut requests = client.subscribe("pong").await.expect("it may subscribe");
            // The subscription stands once something has come through it.
            client.publish("pong", "".into()).await.expect("it may publish");
            requests.next().await;
            subscribed.wait();
            for _ in 0..messages / 2 {
                let request = requests.next().await.expect("it is subscribed");
                let reply = request.reply.expect("it is a request");
                client
                    .publish(reply, next(&request.payload).to_string().into())
                    .await
                    .expect("it may publish");
            }
            client.flush().await.expect("it is connected");
        };
        let ping = async {
            let (client, mut ball) = (connect().await, 0);
            subscribed.wait();
            for _ in 0..messages / 2 {
                let reply =
                    client.request("pong", (ball + 1).to_string().into()).await.expect("pong answers");
                ball = next(&reply.payload) - 1;
            }
            ball
        };
        std::thread::scope(|threads| {
            threads.spawn(|| runtime().block_on(pong()));
            runtime().block_on(ping)
        })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = (self.process.kill(), self.process.wait());
    }
}

impl Parties {
    pub fn result(self) -> u64 {
        let [output, _] = self.0.map(|party| party.wait_with_output().expect("it ran"));
        String::from_utf8_lossy(&output.stdout).trim().parse().expect("it ends with a number")
    }

    /// In megabytes, as `ps` sees it every few milliseconds.
    pub fn peak_memory(mut self) -> [f64; 2] {
        let mut peaks = [0.0f64; 2];
        while self.0.iter_mut().any(|party| party.try_wait().is_ok_and(|status| status.is_none())) {
            for (party, peak) in self.0.iter().zip(&mut peaks) {
                let ps = Command::new("ps").args(["-o", "rss=", "-p", &party.id().to_string()]).output();
                let kilobytes =
                    String::from_utf8_lossy(&ps.expect("ps runs").stdout).trim().parse().unwrap_or(0.0);
                *peak = peak.max(kilobytes / 1e3);
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        self.result();
        peaks
    }
}
