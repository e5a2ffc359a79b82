//! A small HTTP/1.1 server on the loopback address: `cargo run --example http -- [PORT]`.
//!
//! It answers each request with its method, its target and its body.

mod connection;
mod grammar;
#[cfg(test)]
mod tests;

use connection::{Connection, Stop};
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Shutdown, TcpListener, TcpStream};
use std::process::ExitCode;
use std::time::Duration;
use std::{env, thread};

/// How long a client may be silent.
const PATIENCE: Duration = Duration::from_secs(30);

/// How much of a refused request is still read.
const MOST_DRAINED: u64 = 1 << 20;

fn main() -> ExitCode {
    let Ok(port) = env::args().nth(1).map_or(Ok(8080), |port| port.parse::<u16>()) else {
        eprintln!("usage: http [PORT]");
        return ExitCode::from(2);
    };
    match TcpListener::bind((Ipv4Addr::LOCALHOST, port)).and_then(|it| Ok((it.local_addr()?, it))) {
        Ok((address, listener)) => {
            println!("Listening on http://{address}");
            serve(&listener);
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("cannot listen on port {port}: {error}");
            ExitCode::FAILURE
        }
    }
}

fn serve(listener: &TcpListener) {
    for socket in listener.incoming().flatten() {
        thread::spawn(move || converse(&socket));
    }
}

fn converse(socket: &TcpStream) -> io::Result<()> {
    socket.set_read_timeout(Some(PATIENCE))?;
    socket.set_write_timeout(Some(PATIENCE))?;
    let mut connection = Connection::new(socket);
    loop {
        let (status, body, has_body, goes_on) = match connection.request() {
            Ok(request) => {
                let body = [format!("{} {}\n", request.method, request.target).into_bytes(), request.body].concat();
                ("200 OK", body, request.method != "HEAD", request.keeps_alive)
            }
            Err(Stop::Refused(status, explanation)) => (status, (explanation + "\n").into_bytes(), true, false),
            Err(Stop::Closed) => return Ok(()),
        };
        let close = if goes_on { "" } else { "Connection: close\r\n" };
        let head =
            format!("HTTP/1.1 {status}\r\nContent-Type: text/plain\r\nContent-Length: {}\r\n{close}\r\n", body.len());
        { socket }.write_all(&[head.as_bytes(), if has_body { &body } else { b"" }].concat())?;
        if !goes_on {
            // Closing with input unread would reset the connection, and the client might lose the answer.
            socket.shutdown(Shutdown::Write)?;
            return io::copy(&mut socket.take(MOST_DRAINED), &mut io::sink()).map(drop);
        }
    }
}
