use super::*;
use crate::connection::LONGEST_HEAD;
use std::net::SocketAddr;

/// A server that takes only one connection, so that a second request gets an answer only if that is kept alive.
fn server() -> SocketAddr {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let address = listener.local_addr().unwrap();
    thread::spawn(move || converse(&{ listener }.accept().unwrap().0));
    address
}

fn client() -> ureq::Agent {
    ureq::Agent::config_builder().proxy(None).http_status_as_error(false).timeout_global(Some(PATIENCE)).build().into()
}

/// All that the server says to these pieces, until it closes the connection. The client does not close it first.
fn exchange(pieces: &[&[u8]]) -> String {
    let (mut socket, mut answer) = (TcpStream::connect(server()).unwrap(), String::new());
    socket.set_nodelay(true).and(socket.set_read_timeout(Some(PATIENCE / 2))).unwrap();
    pieces.iter().for_each(|piece| socket.write_all(piece).unwrap());
    socket.read_to_string(&mut answer).unwrap();
    let is_shown = |line: &&str| !line.is_empty() && !line.starts_with("Con");
    answer.lines().filter(is_shown).collect::<Vec<_>>().join(" | ")
}

#[test]
fn a_real_client_sends_several_requests_on_one_connection() {
    let (url, client) = (format!("http://{}", server()), client());
    let body = |response: Result<ureq::http::Response<ureq::Body>, ureq::Error>| {
        response.unwrap().body_mut().read_to_vec().unwrap()
    };
    let bytes: Vec<u8> = (0..=u8::MAX).cycle().take(200_000).collect();
    assert_eq!(body(client.get(format!("{url}/a?b=c")).call()), b"GET /a?b=c\n");
    assert_eq!(body(client.head(&url).call()), b"");
    assert_eq!(body(client.post(&url).header("Expect", "100-continue").send(&bytes)), [b"POST /\n", &*bytes].concat());
    // A reader has no length, so it goes in chunks.
    assert_eq!(body(client.put(&url).send(ureq::SendBody::from_reader(&mut &*bytes))), [b"PUT /\n", &*bytes].concat());
    assert_eq!(client.get(&url).header("Cookie", "x".repeat(LONGEST_HEAD)).call().unwrap().status(), 431);
}

#[test]
fn pipelined_requests_are_answered_in_order_however_they_are_cut() {
    let requests = b"POST /1 HTTP/1.1\r\nHost: a\r\nContent-Length: 4\r\n\r\nGET\n\r\nGET /2 HTTP/1.1\nhost:a\n\nGET /3 HTTP/1.0\r\n\r\n";
    let expected = "HTTP/1.1 200 OK | POST /1 | GET | HTTP/1.1 200 OK | GET /2 | HTTP/1.1 200 OK | GET /3";
    assert_eq!(exchange(&[requests]), expected);
    assert_eq!(exchange(&requests.chunks(1).collect::<Vec<_>>()), expected);
}

#[test]
fn a_bad_head_is_answered_without_waiting_for_more() {
    for (head, explanation) in [
        ("GET /\r\n", r"1:6: expected ` `, found `\r\n`"),
        ("GET / HTTP/2.0\r\n\r\n", "1:7: expected a version, found `HTTP/2.0`"),
        ("GET / HTTP/1.1\r\nHost : a\r\n\r\n", "2:5: expected `:`, found ` `"),
        ("GET / HTTP/1.1\r\n\r\n", "a request has one `Host`"),
        ("PUT / HTTP/1.0\r\nContent-Length: +1\r\n\r\n", "the length of the body is not clear"),
        ("PUT / HTTP/1.0\r\nTransfer-Encoding: chunked\r\n\r\n1\r\na \r\n", "a chunk is longer than its size"),
    ] {
        assert_eq!(exchange(&[head.as_bytes()]), format!("HTTP/1.1 400 Bad Request | {explanation}"));
    }
    assert!(exchange(&[b"GET /", &[b'a'; LONGEST_HEAD]]).starts_with("HTTP/1.1 431"));
    assert!(exchange(&[b"PUT / HTTP/1.0\r\nContent-Length: 99999999999999999999\r\n\r\n"]).starts_with("HTTP/1.1 413"));
}
