//! A node on loopback, which answers as a test tells it to.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use serde_json::{Value, json};

#[derive(Clone, Debug)]
pub struct Request {
    /// How many came before it.
    pub number: usize,
    /// The URL's path and query.
    pub target: String,
    pub method: String,
    pub params: Value,
    /// As it was sent. A binary request has only this, and no method.
    pub body: Vec<u8>,
}

pub enum Answer {
    Http {
        status: u16,
        header: Option<String>,
        body: Vec<u8>,
    },
    /// Nothing, until the client hangs up.
    Silence,
    /// Less than the promised length.
    CutShort,
    /// A body that goes on until the client hangs up.
    Endless,
}

impl Answer {
    pub fn result(result: Value) -> Answer {
        Answer::body(200, json!({"jsonrpc": "2.0", "id": 1, "result": result}))
    }

    /// An error under HTTP status 200, as most nodes send them.
    pub fn error(code: i32, message: &str) -> Answer {
        let error = json!({"code": code, "message": message});
        Answer::body(200, json!({"jsonrpc": "2.0", "id": 1, "error": error}))
    }

    pub fn body(status: u16, body: impl ToString) -> Answer {
        Answer::Http { status, header: None, body: body.to_string().into() }
    }

    pub fn bytes(body: Vec<u8>) -> Answer {
        Answer::Http { status: 200, header: None, body }
    }

    pub fn retry_after(mut self, seconds: u32) -> Answer {
        if let Answer::Http { header, .. } = &mut self {
            *header = Some(format!("Retry-After: {seconds}"));
        }
        self
    }

    fn send(self, stream: &mut TcpStream) -> io::Result<()> {
        match self {
            Answer::Http { status, header, body } => {
                let header = header.map(|header| header + "\r\n").unwrap_or_default();
                let head = head(status, &format!("{header}Content-Length: {}\r\n", body.len()));
                stream.write_all(&[head.into_bytes(), body].concat())
            }
            Answer::Silence => stream.read_to_end(&mut Vec::new()).map(drop),
            Answer::CutShort => {
                stream.write_all((head(200, "Content-Length: 100\r\n") + "{").as_bytes())
            }
            Answer::Endless => {
                stream.write_all(head(200, "").as_bytes())?;
                io::copy(&mut io::repeat(b' '), stream).map(drop)
            }
        }
    }
}

fn head(status: u16, headers: &str) -> String {
    format!("HTTP/1.1 {status} Status\r\nConnection: close\r\n{headers}\r\n")
}

/// Serves one request at a time, until it is dropped.
pub struct Node {
    address: SocketAddr,
    requests: Arc<Mutex<Vec<Request>>>,
    is_stopping: Arc<AtomicBool>,
    server: Option<JoinHandle<()>>,
}

impl Node {
    pub fn start(answer: impl Fn(&Request) -> Answer + Send + 'static) -> Node {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap();
        let (requests, is_stopping) = (Arc::<Mutex<Vec<_>>>::default(), Arc::default());
        let mut node = Node { address, requests, is_stopping, server: None };

        let (requests, is_stopping) = (node.requests.clone(), node.is_stopping.clone());
        node.server = Some(thread::spawn(move || {
            let streams = listener.incoming().take_while(|_| !is_stopping.load(Ordering::SeqCst));
            for (number, mut stream) in streams.map(Result::unwrap).enumerate() {
                let request = read_request(&stream, number);
                requests.lock().unwrap().push(request.clone());
                // A client that hangs up early is often the point of the test.
                let _ = answer(&request).send(&mut stream);
            }
        }));
        node
    }

    pub fn host(&self) -> String {
        self.address.to_string()
    }

    pub fn url(&self) -> String {
        format!("http://{}", self.address)
    }

    pub fn requests(&self) -> Vec<Request> {
        self.requests.lock().unwrap().clone()
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        self.is_stopping.store(true, Ordering::SeqCst);
        let server = self.server.take().unwrap();
        if !server.is_finished() {
            // One more connection wakes the server from waiting for one.
            let _ = TcpStream::connect(self.address);
        }
        assert!(server.join().is_ok() || thread::panicking(), "the node refused a request");
    }
}

fn read_request(stream: &TcpStream, number: usize) -> Request {
    let mut reader = BufReader::new(stream);
    let head: Vec<String> =
        (&mut reader).lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
    let target = head[0].strip_prefix("POST ").unwrap().split(' ').next().unwrap().to_owned();
    let length = head
        .iter()
        .find_map(|line| line.to_lowercase().strip_prefix("content-length: ")?.parse().ok());
    let mut body = Vec::new();
    reader.take(length.unwrap()).read_to_end(&mut body).unwrap();
    if target.ends_with(".bin") {
        return Request { number, target, method: String::new(), params: Value::Null, body };
    }
    let mut call: Value = serde_json::from_slice(&body).unwrap();
    assert_eq!(call["jsonrpc"], "2.0");
    let method = call["method"].as_str().unwrap().to_owned();
    Request { number, target, method, params: call["params"].take(), body }
}
