//! Makes text of bytes. To Bison a file and its strings are only bytes, in whatever encoding.

/// `bytes` as UTF-8, with each byte that does not fit that read as Latin-1.
pub fn from_bytes(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text
}
