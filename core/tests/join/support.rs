//! A server and parties as child processes, which stop with the test.

use std::io::{BufRead as _, BufReader, Read as _, Write as _};
use std::path::PathBuf;
use std::process::{Child, ChildStderr, Command, Stdio};
use std::sync::atomic::{AtomicU32, Ordering};

use serde_json::Value as Json;

/// p and q pass a number to and fro for as long as they are let, while r waits.
pub const ENDLESS: &str = "def rally(n : Int@p) : Int@p = rally(com[q][p] (com[p][q] n)); com[p][r] rally(0)";

pub struct Server {
    process: Process,
    configuration: PathBuf,
    pub port: u16,
}

pub struct Party(Process);

struct Process {
    child: Child,
    errors: BufReader<ChildStderr>,
}

pub struct Ending {
    pub exit: Option<i32>,
    pub out: String,
    pub err: String,
}

/// Where `./dev` installs it, or else on the path.
fn nats_server() -> PathBuf {
    let variable = |name| std::env::var_os(name).map(PathBuf::from);
    let caches = variable("XDG_CACHE_HOME").or(variable("HOME").map(|home| home.join(".cache")));
    let cache = variable("HELAMBDA_CACHE").or(caches.map(|caches| caches.join("helambda")));
    let installed = cache.map(|cache| cache.join("bin/nats-server")).filter(|path| path.exists());
    installed.unwrap_or("nats-server".into())
}

impl Process {
    fn start(command: &mut Command) -> Self {
        let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = child.unwrap_or_else(|error| panic!("{command:?}: {error}; ./dev test installs it"));
        Self { errors: BufReader::new(child.stderr.take().unwrap()), child }
    }

    /// Reads its standard error up to a line with these words, and gives the rest of that line.
    fn after(&mut self, words: &str) -> String {
        let mut said = String::new();
        while !said.contains(words) {
            assert!(self.errors.read_line(&mut said).unwrap() > 0, "it ended without `{words}`: {said}");
        }
        said.split_once(words).unwrap().1.trim().to_owned()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = (self.child.kill(), self.child.wait());
    }
}

impl Server {
    pub fn start() -> Self {
        Self::with("")
    }

    pub fn with(settings: &str) -> Self {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let name = format!("nats-{}-{}.conf", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let configuration = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::write(&configuration, format!("server_name: test\n{settings}")).unwrap();
        let (process, port) = Self::listen(&configuration, "-1");
        Self { process, configuration, port }
    }

    fn listen(configuration: &PathBuf, port: &str) -> (Process, u16) {
        let mut command = Command::new(nats_server());
        let mut process =
            Process::start(command.args(["-a", "127.0.0.1", "-p", port, "-c"]).arg(configuration));
        let port = process.after("Listening for client connections on 127.0.0.1:").parse().unwrap();
        process.after("Server is ready");
        (process, port)
    }

    pub fn kill(&mut self) {
        _ = (self.process.child.kill(), self.process.child.wait());
    }

    pub fn restart(&mut self) {
        self.kill();
        self.process = Self::listen(&self.configuration, &self.port.to_string()).0;
    }

    pub fn join(&self, source: &str, party: &str, flags: &[&str]) -> Party {
        self.join_with(source, party, &[flags, &["--json"]].concat(), &[])
    }

    pub fn join_with(&self, source: &str, party: &str, flags: &[&str], variables: &[(&str, &str)]) -> Party {
        let mut command = Command::new(env!("CARGO_BIN_EXE_helambda"));
        command.args(["join", "-", "--as", party]).args(flags);
        command
            .env_clear()
            .env("NATS_URL", format!("127.0.0.1:{}", self.port))
            .envs(variables.iter().copied());
        let mut process = Process::start(&mut command);
        // A usage error exits without reading.
        _ = process.child.stdin.take().unwrap().write_all(source.as_bytes());
        Party(process)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = std::fs::remove_file(&self.configuration);
    }
}

impl Party {
    /// Waits until it says whom it is waiting for.
    pub fn awaited(&mut self) -> String {
        self.0.after("is waiting for")
    }

    pub fn signal(&self, name: &str) {
        let script = format!("kill -{name} {}", self.0.child.id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    }

    pub fn end(mut self) -> Ending {
        let (mut out, mut err) = (String::new(), String::new());
        self.0.child.stdout.take().unwrap().read_to_string(&mut out).unwrap();
        self.0.errors.read_to_string(&mut err).unwrap();
        Ending { exit: self.0.child.wait().unwrap().code(), out, err }
    }

    pub fn result(self) -> String {
        let ending = self.end();
        let report = ending.json();
        assert_eq!((ending.exit, &report["status"]), (Some(0), &"finished".into()), "{report}");
        report["result"].as_str().unwrap().to_owned()
    }

    /// Checks that it fails in this way, and gives the message.
    pub fn failure(self, status: &str) -> String {
        let ending = self.end();
        let report = ending.json();
        assert_eq!(
            (ending.exit, &report["status"], &report["result"]),
            (Some(1), &status.into(), &Json::Null),
            "{report}"
        );
        report["diagnostics"].as_array().unwrap().last().unwrap()["message"].as_str().unwrap().to_owned()
    }

    pub fn fails_with(self, words: &str) {
        let message = self.failure("network-error");
        assert!(message.contains(words), "`{words}` is not in: {message}");
    }
}

impl Ending {
    pub fn json(&self) -> Json {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {} {}", self.out, self.err))
    }
}
