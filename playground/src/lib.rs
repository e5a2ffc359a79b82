//! The playground's engine: the tool's library behind three functions that WebAssembly exports.
//!
//! The page writes a request where [`reserve`] says, calls [`respond`], and reads the reply at [`reply`]. Both are
//! JSON in UTF-8, and `session` says what they hold. A place in a text counts as the page's editor does.

mod outline;
mod places;
mod problems;
mod session;
mod trace;

use serde_json::json;
use session::Session;
use std::cell::RefCell;

thread_local! {
    /// A request, and then its reply.
    static MESSAGE: RefCell<Vec<u8>> = RefCell::default();
    static SESSION: RefCell<Session> = RefCell::default();
}

/// Makes room for a request of `length` bytes.
#[allow(unsafe_code, reason = "an export needs its name")]
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    MESSAGE.with_borrow_mut(|message| {
        *message = vec![0; length];
        message.as_mut_ptr()
    })
}

/// Carries out the request, and gives the length of its reply.
#[allow(unsafe_code, reason = "an export needs its name")]
#[unsafe(no_mangle)]
pub extern "C" fn respond() -> usize {
    let request = serde_json::from_slice(&MESSAGE.take()).map_err(|error| error.to_string());
    let reply = request.and_then(|request| SESSION.with_borrow_mut(|session| session.respond(&request)));
    MESSAGE.set(reply.unwrap_or_else(|failure| json!({ "failure": failure })).to_string().into_bytes());
    MESSAGE.with_borrow(Vec::len)
}

/// Where the reply starts.
#[allow(unsafe_code, reason = "an export needs its name")]
#[unsafe(no_mangle)]
pub extern "C" fn reply() -> *const u8 {
    MESSAGE.with_borrow(|message| message.as_ptr())
}
