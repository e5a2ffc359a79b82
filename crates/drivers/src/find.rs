//! Finds bytes among others.

use alloc::vec;

/// How many bytes are looked at together. A string up to this long is simply compared wherever its first byte stands.
const BLOCK: usize = 32;

/// Where `wanted` first stands in `text`, from the byte `from` on. It takes linear time.
pub(crate) fn find(text: &[u8], mut from: usize, wanted: &[u8]) -> Option<usize> {
    let Some(&first) = wanted.first() else { return Some(from) };
    if wanted.len() > BLOCK {
        return Some(from + knuth_morris_pratt(text.get(from..)?, wanted)?);
    }
    loop {
        // A test that never stops early becomes vector instructions.
        while let Some(block) = text.get(from..).and_then(<[u8]>::first_chunk::<BLOCK>)
            && !block.iter().fold(false, |has_first, &byte| has_first | (byte == first))
        {
            from += BLOCK;
        }
        from += text.get(from..)?.iter().position(|&byte| byte == first)?;
        if text[from..].starts_with(wanted) {
            return Some(from);
        }
        from += 1;
    }
}

/// Where the first of the bytes `wanted` stands in `text`.
pub(crate) fn find_any(text: &[u8], wanted: &[u8]) -> Option<usize> {
    wanted.first()?;
    let has = |block: &[u8; BLOCK], wanted: u8| block.iter().fold(false, |has, &byte| has | (byte == wanted));
    let blocks = text.as_chunks().0.iter().take_while(|block| !wanted.iter().any(|&byte| has(block, byte)));
    let passed = blocks.count() * BLOCK;
    let (words, tail) = text[passed..].as_chunks();
    for (number, &word) in words.iter().enumerate() {
        let hits = wanted.iter().fold(0, |hits, &byte| hits | hits_in(word, byte));
        if hits != 0 {
            return Some(passed + 8 * number + hits.trailing_zeros() as usize / 8);
        }
    }
    Some(text.len() - tail.len() + tail.iter().position(|byte| wanted.iter().any(|it| it == byte))?)
}

/// Where the byte `wanted` last stands in `text`.
pub(crate) fn find_last(text: &[u8], wanted: u8) -> Option<usize> {
    let (head, words) = text.as_rchunks();
    for (number, &word) in words.iter().enumerate().rev() {
        if let Some(bit) = hits_in(word, wanted).checked_ilog2() {
            return Some(head.len() + 8 * number + bit as usize / 8);
        }
    }
    head.iter().rposition(|&byte| byte == wanted)
}

/// The top bit of each byte of `word` that is `wanted`. The first byte is the lowest.
#[inline(always)]
fn hits_in(word: [u8; 8], wanted: u8) -> u64 {
    const LOW: u64 = u64::from_le_bytes([0x7f; 8]);
    let differences = u64::from_le_bytes(word) ^ u64::from_le_bytes([wanted; 8]);
    !(((differences & LOW) + LOW) | differences | LOW)
}

fn knuth_morris_pratt(text: &[u8], wanted: &[u8]) -> Option<usize> {
    // For each length, that of the longest shorter start of `wanted` that the start of this length ends with.
    let mut borders = vec![0; wanted.len() + 1];
    let step = |borders: &[usize], mut matched: usize, byte: u8| {
        while matched > 0 && wanted[matched] != byte {
            matched = borders[matched];
        }
        matched + usize::from(wanted[matched] == byte)
    };
    for length in 1..wanted.len() {
        borders[length + 1] = step(&borders, borders[length], wanted[length]);
    }
    let mut matched = 0;
    let last = text.iter().position(|&byte| {
        matched = step(&borders, matched, byte);
        matched == wanted.len()
    });
    Some(last? + 1 - wanted.len())
}

#[test]
fn it_agrees_with_trying_each_place() {
    let text: vec::Vec<u8> = (0..600_u32).map(|at| b"aab"[(at * at / 70 % 3) as usize]).collect();
    for (start, length) in (0..500).step_by(13).flat_map(|start| [1, 2, 5, 32, 33, 70].map(|length| (start, length))) {
        for (wanted, from) in [(&text[start..start + length], 0), (&text[start..start + length], start + 1)] {
            let slowly = (from..text.len()).find(|&at| text[at..].starts_with(wanted));
            assert_eq!(find(&text, from, wanted), slowly);
        }
    }
}

#[test]
fn single_bytes_are_found_at_each_place() {
    for (length, at) in (0..80).flat_map(|length| (0..=length).map(move |at| (length, at))) {
        let text: vec::Vec<u8> = (0..length).map(|it| if it == at { 0x80 } else { [0, 0x81, 0x7f][it % 3] }).collect();
        let expected = (at < length).then_some(at);
        assert_eq!((find_any(&text, &[1, 0x80]), find_last(&text, 0x80)), (expected, expected));
    }
}
