//! One grammar on each engine, for `wasm.mjs` to call. `toolchains` builds it.

use std::sync::Mutex;

/// The input of a call, and then its answer.
static BUFFER: Mutex<Vec<u8>> = Mutex::new(Vec::new());

/// Gives the buffer a length, and says where it is.
#[unsafe(no_mangle)]
pub extern "C" fn buffer(length: usize) -> *mut u8 {
    let mut buffer = BUFFER.lock().unwrap();
    buffer.resize(length, 0);
    buffer.as_mut_ptr()
}

/// Replaces the text in the buffer with the answer to it, and gives the new length.
fn reply(answer: impl FnOnce(&str) -> String) -> usize {
    let mut buffer = BUFFER.lock().unwrap();
    *buffer = answer(str::from_utf8(&buffer).unwrap()).into_bytes();
    buffer.len()
}

macro_rules! engines {
    ($($engine:ident)*) => {$(
        grammar_runtime::grammar! {
            #![engine($engine)]
            mod $engine;
            skip r"\s+";
            token NUMBER = r"[0-9]+";
            token STRING = r#""[^"]*""#;
            pub sum -> u64 = a:sum "+" b:term => { a + b } | term;
            term -> u64
                = "(" sum ")"
                | n:NUMBER => { n.parse()? }
                | s:STRING => { s.chars().count() as u64 - 2 };
        }

        /// Calls `parse_sum` for 0, `recover_sum` for 1, and else `tree_sum`.
        #[unsafe(no_mangle)]
        pub extern "C" fn $engine(function: u32) -> usize {
            reply(|text| match function {
                0 => $engine::parse_sum(text).map_or_else(|error| error.to_string(), |sum| sum.to_string()),
                1 => {
                    let recovered = $engine::recover_sum(text);
                    format!("{:?} {:?}", recovered.value, recovered.errors)
                }
                _ => $engine::tree_sum(text).sexpr(),
            })
        }
    )*};
}

engines!(descent ll lr glr);
