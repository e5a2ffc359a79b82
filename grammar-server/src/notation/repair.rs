//! Makes a text into tokens with balanced brackets, without moving any byte of the items that were so already.

use super::index::Index;
use super::lexemes::Mistake;
use std::ops::Range;

/// What stands for a broken item. The reader refuses it, and so knows not to trust what is missing.
const POISON: u8 = b'$';

/// A text that the build's reader can take.
pub struct Repaired {
    pub text: String,
    /// The first mistake of each item that had any.
    pub mistakes: Vec<Mistake>,
    /// What has been blanked. The reader's errors there are not the user's.
    pub blanks: Vec<Range<usize>>,
}

/// Repairs the bytes `span` of `text`. All other offsets are those of the whole.
pub fn repair(text: &str, span: Range<usize>, index: &Index, mistakes: &[Mistake]) -> Repaired {
    // The space gives a block at the very end room for its closer.
    let mut bytes = [&text.as_bytes()[span.clone()], b" "].concat();
    let (mut reported, mut blanks) = (Vec::new(), Vec::<Range<usize>>::new());
    for mistake in mistakes.iter().filter(|mistake| span.contains(&mistake.span.start)) {
        let at = mistake.span.start;
        let Some(item) = index.item_at(at).filter(|_| !blanks.iter().any(|blank| blank.contains(&at))) else {
            continue;
        };
        reported.push(mistake.clone());
        let is_open_block = |end: &usize| at + 1 == item.span.end && bytes[end - span.start].is_ascii_whitespace();
        if let Some(end) = item.block_end.filter(is_open_block) {
            bytes[end - span.start] = b'}';
            continue;
        }
        // With its head, the item still declares its name.
        let start = item.sign.as_ref().map(|sign| sign.end).filter(|&end| end <= at).unwrap_or(item.span.start);
        let end = item.block_end.unwrap_or(item.span.end);
        let blank = &mut bytes[start - span.start..end - span.start];
        blank.fill(b' ');
        blank[blank.len() - 1] = b';';
        blank[0] = POISON;
        blanks.push(start..end);
    }
    Repaired { text: String::from_utf8(bytes).expect("whole characters were replaced"), mistakes: reported, blanks }
}
