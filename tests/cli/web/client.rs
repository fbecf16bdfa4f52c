//! A server on a free loopback port, and just enough HTTP to talk to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::process::{Child, Stdio};
use std::time::Duration;

use serde_json::Value;

use crate::scratch::Scratch;

/// A process that ends with the test.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Served {
    _process: Running,
    pub url: String,
    pub port: u16,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    headers: Vec<(String, String)>,
    pub body: String,
}

/// A scratch folder whose catalogue holds all semigroups of orders 1 to `order`.
pub fn enumerated(order: u32) -> Scratch {
    let scratch = Scratch::new();
    scratch.text(&["enumerate", "semigroups", "--order", &format!("1..{order}")]);
    scratch
}

pub fn encoded(text: &str) -> String {
    text.bytes().map(|byte| format!("%{byte:02X}")).collect()
}

impl Served {
    pub fn start(scratch: &Scratch, flags: &[&str]) -> Served {
        let mut command =
            scratch.command(&[&["serve", "--port", "0", "--json", "--quiet"], flags].concat());
        let mut process = Running(command.stdout(Stdio::piped()).spawn().unwrap());
        let line =
            BufReader::new(process.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let said: Value = serde_json::from_str(&line).unwrap();
        let (url, port) =
            (said["url"].as_str().unwrap().to_owned(), said["port"].as_u64().unwrap() as u16);
        Served { _process: process, url, port }
    }

    pub fn get(&self, path: &str) -> Reply {
        Reply::read(send(self.port, "localhost", &format!("GET {path}"), b""))
    }

    pub fn post(&self, path: &str, body: impl AsRef<[u8]>) -> Reply {
        Reply::read(send(self.port, "localhost", &format!("POST {path}"), body.as_ref()))
    }

    #[track_caller]
    pub fn search(&self, query: &str, more: &str) -> Value {
        self.get(&format!("/api/search?q={}{more}", encoded(query))).json(200)
    }
}

/// Sends a request, such as `GET /`, to a port of this machine. `host` is only the header's text.
pub fn send(port: u16, host: &str, request: &str, body: &[u8]) -> TcpStream {
    let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port)).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(300))).unwrap();
    let head = format!(
        "{request} HTTP/1.1\r\nHost: {host}:{port}\r\nContent-Length: {}\r\n\r\n",
        body.len()
    );
    stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
    stream
}

impl Reply {
    pub fn read(stream: TcpStream) -> Reply {
        let mut stream = BufReader::new(stream);
        let line = |stream: &mut BufReader<TcpStream>| stream.lines().next().unwrap().unwrap();
        let status = line(&mut stream).split(' ').nth(1).unwrap().parse().unwrap();
        let mut reply = Reply { status, headers: Vec::new(), body: String::new() };
        while let Some((name, value)) = line(&mut stream).split_once(':') {
            reply.headers.push((name.to_lowercase(), value.trim().to_owned()));
        }
        let mut body = Vec::new();
        if let Ok(length) = reply.header("content-length").parse() {
            assert_eq!(stream.take(length).read_to_end(&mut body).unwrap() as u64, length);
        } else {
            while let length @ 1.. = u64::from_str_radix(&line(&mut stream), 16).unwrap() {
                stream.by_ref().take(length).read_to_end(&mut body).unwrap();
                line(&mut stream);
            }
        }
        Reply { body: String::from_utf8(body).unwrap(), ..reply }
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers.iter().find(|(known, _)| known == name).map_or("", |(_, value)| value)
    }

    #[track_caller]
    pub fn text(self, status: u16) -> String {
        assert_eq!(self.status, status, "{self:#?}");
        self.body
    }

    #[track_caller]
    pub fn json(self, status: u16) -> Value {
        serde_json::from_str(&self.text(status)).unwrap()
    }

    #[track_caller]
    pub fn refuses(self, status: u16, reason: &str) {
        let body = self.text(status);
        assert!(body.contains(reason), "{body}");
    }
}
