//! Turns offsets in bytes into the editor's, which count units of UTF-16 and one for each line break.

use std::ops::Range;

/// The places in one text.
pub struct Places {
    /// The end of each character that the editor counts as less than its bytes, and how much less it has counted so far.
    savings: Vec<(usize, usize)>,
}

impl Places {
    /// An editor's text has no CR, so any in `text` was put before an LF, and takes no room.
    pub fn new(text: &str) -> Places {
        let mut saved = 0;
        let savings = text.char_indices().filter(|&(_, it)| it == '\r' || !it.is_ascii()).map(|(start, character)| {
            saved += character.len_utf8() - if character == '\r' { 0 } else { character.len_utf16() };
            (start + character.len_utf8(), saved)
        });
        Places { savings: savings.collect() }
    }

    /// The start and the end of `bytes`. A grammar of bytes can split a character, and its end then stands in.
    pub fn of(&self, bytes: Range<usize>) -> [usize; 2] {
        [bytes.start, bytes.end].map(|offset| {
            let passed = self.savings.partition_point(|&(end, _)| end <= offset);
            let counted = offset - self.savings[..passed].last().map_or(0, |&(_, saved)| saved);
            self.savings.get(passed).map_or(counted, |&(end, saved)| counted.min(end - saved))
        })
    }
}
