//! Finds one string of bytes in another.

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
