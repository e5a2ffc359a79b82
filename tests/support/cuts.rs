//! Holds a stream to `prefix_*` in a loop, however its input is cut.

use fastrand::Rng;
use grammar_drivers::{Error, Lines, Stream};
use std::fmt::Debug;

/// Ways to cut `bytes`: not at all, after each byte, and at random.
pub fn cuts<'b>(bytes: &'b [u8], rng: &mut Rng) -> [Vec<&'b [u8]>; 3] {
    let (mut pieces, mut rest) = (Vec::new(), bytes);
    while !rest.is_empty() {
        let longest = if rng.bool() { rest.len() } else { rest.len().min(4) };
        let (piece, after) = rest.split_at(rng.usize(..=longest));
        pieces.push(piece);
        rest = after;
    }
    [vec![bytes], bytes.chunks(1).collect(), pieces]
}

/// All that `next` gives from `stream` on these pieces, through the first error.
pub fn drain<S: std::ops::DerefMut<Target = Stream<'static>>, E: Debug>(
    mut stream: S,
    pieces: &[&[u8]],
    mut next: impl FnMut(&mut S) -> Result<Option<String>, Error<E>>,
) -> Vec<String> {
    let mut results = Vec::new();
    for piece in pieces.iter().map(Some).chain([None]) {
        match piece {
            Some(piece) => stream.feed(piece),
            None => stream.close(),
        }
        while let Some(result) = next(&mut stream).transpose() {
            match result {
                Ok(value) => results.push(value),
                Err(error) => return [results, vec![describe(&error, 0, (error.line(), error.column()))]].concat(),
            }
        }
    }
    results
}

/// The same by calls of `prefix`, which is given an offset. It gives nothing if only skipped text is left, and the error
/// of `parse_*` for an empty sentence.
pub fn by_prefixes<E: Debug>(
    lines: &Lines,
    mut prefix: impl FnMut(usize) -> Result<Option<(String, usize)>, Error<E>>,
) -> Vec<String> {
    let (mut results, mut offset) = (Vec::new(), 0);
    loop {
        match prefix(offset) {
            Ok(None) => return results,
            Ok(Some((value, length))) => {
                results.push(value);
                offset += length;
            }
            Err(error) => {
                return [results, vec![describe(&error, offset, lines.line_column(offset + error.span().start))]]
                    .concat();
            }
        }
    }
}

fn describe<E: Debug>(error: &Error<E>, offset: usize, place: (usize, usize)) -> String {
    let (span, message) = (error.span(), format!("{error:?}"));
    let notes: Vec<_> =
        error.notes().iter().map(|it| (it.message(), it.span().map(|span| span.start + offset))).collect();
    let facts =
        (error.kind(), place, span.start + offset..span.end + offset, error.is_incomplete(), error.expected(), notes);
    format!("{facts:?} {}", message.split_once(": ").unwrap().1)
}
