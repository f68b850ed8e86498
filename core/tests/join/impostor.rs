//! A bare client of a test's server, to watch frames and to publish ones that helambda never would.

use std::io::{BufRead as _, BufReader, Read as _, Write as _};
use std::net::TcpStream;
use std::time::Duration;

use serde_json::{Value as Json, json};

use crate::support::Server;

pub struct Client(BufReader<TcpStream>);

pub struct Frame {
    pub header: Json,
    pub bytes: String,
}

impl Client {
    pub fn connect(server: &Server) -> Self {
        Self::log_in(server, "", "")
    }

    pub fn log_in(server: &Server, user: &str, password: &str) -> Self {
        let stream = TcpStream::connect(("127.0.0.1", server.port)).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
        let mut client = Self(BufReader::new(stream));
        let options = json!({"verbose": false, "user": user, "pass": password});
        assert_eq!(client.command(&format!("CONNECT {options}")), None);
        client
    }

    pub fn watching(server: &Server, subjects: &str) -> Self {
        let mut client = Self::connect(server);
        assert_eq!(client.command(&format!("SUB {subjects} 1")), None);
        client
    }

    /// Gives the server's refusal, if it refuses. Frames that come meanwhile are lost.
    pub fn command(&mut self, command: &str) -> Option<String> {
        self.write(&format!("{command}\r\nPING"));
        let answers = std::iter::repeat_with(|| self.line()).take_while(|line| line != "PONG");
        answers.filter(|line| line.starts_with("-ERR")).last()
    }

    pub fn publish(&mut self, subject: &str, header: &Json, bytes: &str) {
        let payload = format!("{header}\n{bytes}");
        self.write(&format!("PUB {subject} {}\r\n{payload}", payload.len()));
    }

    pub fn frame(&mut self) -> Frame {
        let line = std::iter::repeat_with(|| self.line()).find(|line| line.starts_with("MSG")).unwrap();
        let words: Vec<_> = line.split(' ').collect();
        let mut payload = vec![0; words[words.len() - 1].parse().unwrap()];
        self.0.read_exact(&mut payload).unwrap();
        let payload = String::from_utf8_lossy(&payload);
        let (header, bytes) = payload.split_once('\n').unwrap();
        Frame { header: serde_json::from_str(header).unwrap(), bytes: bytes.to_owned() }
    }

    /// Waits until a program's message goes by.
    pub fn message(&mut self) -> Frame {
        std::iter::repeat_with(|| self.frame()).find(|frame| !frame.bytes.is_empty()).unwrap()
    }

    fn write(&mut self, line: &str) {
        self.0.get_mut().write_all(format!("{line}\r\n").as_bytes()).unwrap();
    }

    fn line(&mut self) -> String {
        let mut line = String::new();
        assert!(self.0.read_line(&mut line).unwrap() > 0, "the server closed the connection");
        if line.starts_with("PING") {
            self.write("PONG");
        }
        line.trim_end().to_owned()
    }
}
