//! Sentences from input that comes in pieces.
//!
//! A stream only decides when to call `prefix_*`: once no more input could change its result. Where sentences are
//! lines, the `horizon` shows that for many at once. Else a skeleton nearly always does, by stopping well before the end of
//! what has come. For the rest there is the `watcher`.

mod awaited;
mod buffer;
mod dropped;
mod horizon;
mod reading;
mod watcher;

use crate::diagnosis::diagnose;
use crate::error::wording::Quoted;
use crate::error::{Error, ErrorKind};
use crate::event::Halt;
use crate::input::Input;
use crate::prefix::{Prefix, extent};
use crate::tables::Tables;
use crate::text::Text;
use alloc::{boxed::Box, format};
use buffer::{Buffer, LineCounter};
use core::fmt;
use dropped::Dropped;
use horizon::{Horizon, WINDOW};
use watcher::{Rest, Verdict, Watcher};

/// The longest sentence, unless the user says otherwise.
const MAX_SENTENCE: usize = 64 << 20;

/// How many bytes `fill` asks for.
const PIECE: usize = 64 << 10;

/// After an error the stream may go on inside its token, and so read that again. It does, until it has read all its input
/// this many times.
const MOST_PASSES: u64 = 16;

/// The input of a stream. What `stream_*` gives has all these methods, and `next` for the sentences.
///
/// ```
/// grammar_runtime::grammar! {
///     mod points;
///     token NUMBER = r"[0-9]+";
///     pub point -> (u32, u32) = x:NUMBER "," y:NUMBER "\n" => { (x.parse()?, y.parse()?) };
/// }
///
/// let mut stream = points::stream_point();
/// stream.feed(b"1,2\n3");
/// assert_eq!(stream.next().unwrap(), Some((1, 2)));
/// assert_eq!(stream.next().unwrap(), None);
/// stream.feed(b"0,40\n");
/// assert_eq!(stream.next().unwrap(), Some((30, 40)));
/// ```
pub struct Stream<'t> {
    tables: &'t Tables<'t>,
    /// Those for a later sentence that looks like the start of an input.
    later_tables: Option<Box<Tables<'t>>>,
    entry: usize,
    limit: usize,
    buffer: Buffer,
    is_closed: bool,
    place: Place<'t>,
}

/// How far a stream has got. It changes while a value borrows the buffer.
struct Place<'t> {
    /// The first byte that has not been read.
    start: usize,
    is_first: bool,
    horizon: Horizon,
    lines: LineCounter,
    /// What comes before the next sentence.
    dropped: Option<Dropped>,
    /// The length of all the long tokens that errors have been about.
    refused: u64,
    /// Twice as many bytes as the skeleton has failed on, so that its tries take linear time.
    retry: usize,
    watcher: Option<Box<Watcher<'t>>>,
}

impl<'t> Stream<'t> {
    /// One for an entry, with no input yet.
    #[doc(hidden)]
    pub fn new(tables: &'t Tables<'t>, entry: usize, line_joiners: Option<(&[u8], bool)>) -> Self {
        let place = Place {
            start: 0,
            is_first: true,
            horizon: Horizon::new(line_joiners),
            lines: LineCounter::START,
            dropped: None,
            refused: 0,
            retry: 1,
            watcher: None,
        };
        Self {
            tables,
            later_tables: None,
            entry,
            limit: MAX_SENTENCE,
            buffer: Buffer::default(),
            is_closed: false,
            place,
        }
    }

    /// Adds input, which may be cut anywhere, even inside a character. Once the stream is closed, it does nothing.
    pub fn feed(&mut self, bytes: &[u8]) {
        if !self.is_closed {
            self.room(bytes.len()).copy_from_slice(bytes);
            self.buffer.extend(bytes.len());
        }
    }

    /// Says that no more input will come.
    pub fn close(&mut self) {
        self.is_closed = true;
    }

    /// Lets `read` write more input, and say how many bytes, as `std::io::Read::read` does. A read of 0 closes the stream.
    ///
    /// It gives `true` if there may be more sentences, and so after that read too. Then it gives `false`.
    ///
    /// # Errors
    /// That of `read`.
    pub fn fill<E>(&mut self, read: impl FnOnce(&mut [u8]) -> Result<usize, E>) -> Result<bool, E> {
        if self.is_closed {
            return Ok(false);
        }
        let count = read(self.room(PIECE))?;
        self.buffer.extend(count.min(PIECE));
        self.is_closed = count == 0;
        Ok(true)
    }

    /// After an error, drops the input through the next `delimiter` at or after it, even if that has yet to come. With no
    /// error, it starts after the last sentence.
    ///
    /// Without this, a stream goes on right after the text that the error is about. Either way it never goes on inside a
    /// sentence whose actions have run.
    pub fn skip_past(&mut self, delimiter: &[u8]) {
        if !delimiter.is_empty() {
            self.place.move_by(0);
            self.place.dropped.get_or_insert_default().delimiter = Some(delimiter.into());
        }
    }

    /// The next `count` bytes as they are, once all of them have come. The next sentence starts after them.
    pub fn take(&mut self, count: usize) -> Option<&[u8]> {
        self.drop_input().then_some(())?;
        let taken = self.buffer.bytes()[self.place.start..].get(..count)?;
        if count > 0 {
            self.place.move_by(count);
        }
        Some(taken)
    }

    /// Sets the most bytes of a sentence, with the skipped text before it. It is 64 MiB at first. A longer one gives
    /// [`ErrorKind::TooLong`], as soon as that is known.
    pub fn max_sentence(&mut self, bytes: usize) {
        (self.limit, self.place.watcher) = (bytes, None);
        self.place.horizon.forget();
    }

    /// The next sentence, as `parse` gives it. `look` may give its end in a text, if that is certain.
    #[doc(hidden)]
    #[inline]
    pub fn read<'s, T: Text + ?Sized + 's, V, E>(
        &'s mut self,
        look: impl FnOnce(&[u8]) -> Option<usize>,
        parse: impl FnOnce(&'s T, Prefix<'s>) -> Result<(V, usize), Error<E>>,
    ) -> Result<Option<V>, Error<E>> {
        if self.place.dropped.is_some() && !self.drop_input() {
            return Ok(None);
        }
        self.buffer.check::<T>(self.place.start);
        let bytes = self.buffer.text::<T>(self.place.start).bytes();
        let is_plain = !self.tables.lexer.may_pass_over(bytes);
        let (mut end, mut is_whole) = (None, false);
        if is_plain && bytes.len() >= self.place.retry {
            self.place.retry = 2 * bytes.len();
            let bytes = bytes.get(..self.limit).unwrap_or(bytes);
            is_whole = self.place.horizon.covers(bytes) || {
                end = look(bytes);
                end.is_some()
            };
        }
        if !is_whole && !self.is_known::<T, E>(is_plain)? {
            return Ok(None);
        }

        let Self { tables, later_tables, entry, buffer, place, .. } = self;
        let (text, may_run_code) = (buffer.text::<T>(place.start), is_plain || place.is_first);
        let tables = later_tables.as_deref().filter(|_| !may_run_code).unwrap_or(tables);
        let error =
            match parse(text, Prefix { tables, may_run_code, origin: buffer.origin.wrapping_add(place.start), end }) {
                Ok((_, 0)) => diagnose(tables, Input::text(text.bytes()), *entry, Halt::Syntax),
                Ok((value, end)) => {
                    place.pass(end);
                    return Ok(Some(value));
                }
                Err(error) => error,
            };
        let end = place.end_of_failure((tables, *entry), text.bytes(), buffer.origin, &error);
        Err(place.fail(self.tables, buffer, error, end, end))
    }

    /// Whether the watcher has seen enough. The text `is_plain` unless it looks like the start of an input.
    #[inline(never)]
    fn is_known<T: Text + ?Sized, E>(&mut self, is_plain: bool) -> Result<bool, Error<E>> {
        let Self { tables: own, later_tables, entry, limit, buffer, is_closed, place } = self;
        let text = buffer.text::<T>(place.start).bytes();
        let tables = if is_plain || place.is_first {
            *own
        } else {
            later_tables.get_or_insert_with(|| Box::new(own.past_the_start()))
        };
        let rest = match T::IS_UTF8 && buffer.is_broken(place.start, *is_closed) {
            true => Rest::Unreadable,
            false if *is_closed => Rest::Nothing,
            false if text.is_empty() => return Ok(false),
            false => Rest::More,
        };
        let watcher = place.watcher.get_or_insert_with(|| Box::new(Watcher::new(own, *entry, *limit)));
        let (encoding, mut end) = (tables.encoding(), 0);
        let error = match watcher.watch(tables, text, rest) {
            Verdict::Known => return Ok(true),
            Verdict::Nothing => {
                place.move_by(text.len());
                return Ok(false);
            }
            Verdict::Unknown if rest != Rest::Unreadable => return Ok(false),
            Verdict::Unknown => {
                let message = format!("the byte {:#04x} is not UTF-8 here", buffer.bytes()[place.start + text.len()]);
                Error::new(ErrorKind::InvalidText, tables, text, text.len()..text.len() + 1, message)
            }
            Verdict::TooLong(Some((opener, counted_end))) => {
                // What is counted is data, however much it may look like sentences.
                end = counted_end;
                let quoted = Quoted(opener.text(text), encoding);
                let message = format!("the count in {quoted} makes the sentence longer than {limit} bytes");
                Error::new(ErrorKind::TooLong, tables, text, opener.span(), message)
            }
            Verdict::TooLong(None) => {
                let (at, start) =
                    (encoding.boundary(text, *limit), place.lines.position(&own.lexer, buffer, place.start));
                let message = format!("the sentence that starts at {start} is longer than {limit} bytes");
                Error::new(ErrorKind::TooLong, tables, text, at..at, message)
            }
        };
        Err(place.fail(own, buffer, error, end, 0))
    }

    /// Drops what comes before the next sentence, and says whether all of that has come.
    #[inline(never)]
    fn drop_input(&mut self) -> bool {
        let Some(dropped) = &mut self.place.dropped else { return true };
        let (count, is_done) = dropped.advance(&self.buffer.bytes()[self.place.start..], self.is_closed);
        self.place.move_by(count);
        self.place.dropped.take_if(|_| is_done);
        is_done
    }

    fn room(&mut self, count: usize) -> &mut [u8] {
        let dropped = self.buffer.droppable(self.place.start, count);
        if dropped > 0 {
            self.place.lines.pass(&self.tables.lexer, &self.buffer, dropped);
            self.buffer.drop_first(dropped);
            self.place.start -= dropped;
        }
        self.buffer.room(count)
    }
}

impl Place<'_> {
    /// Passes bytes that are no sentence.
    fn move_by(&mut self, count: usize) {
        self.pass(count);
        self.horizon.forget();
    }

    #[inline]
    fn pass(&mut self, count: usize) {
        (self.start, self.retry, self.watcher) = (self.start + count, 1, None);
        self.horizon.pass(count);
        self.is_first &= count == 0;
    }

    /// How much of `text` must not be read again after the `error` of its parse. `origin` is that of the buffer.
    #[cold]
    fn end_of_failure<E>(
        &mut self,
        (tables, entry): (&Tables, usize),
        text: &[u8],
        origin: usize,
        error: &Error<E>,
    ) -> usize {
        use ErrorKind::{Indentation, InvalidText, UnexpectedEnd, UnexpectedToken};
        if !matches!(error.kind(), UnexpectedToken | UnexpectedEnd | InvalidText | Indentation) {
            return extent(tables, Input::text(text), entry).map_or(0, |extent| extent.end);
        }
        // A short token may have had no watcher, which depends on how the input was cut.
        let end = self.watcher.as_ref().map(|it| it.refused_end).filter(|&end| end > WINDOW).unwrap_or(0);
        self.refused += end as u64;
        if self.refused / MOST_PASSES > origin.wrapping_add(self.start + end) as u64 { end } else { 0 }
    }

    /// Goes to `error`, and makes it count from the start of the stream. The next sentence starts after the error's text
    /// and `end` bytes, or else after the user's delimiter and the `least` bytes.
    #[cold]
    fn fail<E>(&mut self, tables: &Tables, buffer: &Buffer, mut error: Error<E>, end: usize, least: usize) -> Error<E> {
        let (span, unread) = (error.span(), &buffer.bytes()[self.start..]);
        let position = self.lines.position(&tables.lexer, buffer, self.start);
        error.report_mut().relocate((buffer.origin.wrapping_add(self.start), position));
        // The same error must not come again.
        let end = end.max(if span.end > 0 { span.end } else { tables.encoding().boundary(unread, 1) });
        self.move_by(span.start.min(unread.len()));
        self.dropped =
            Some(Dropped { length: end - span.start, least: least.saturating_sub(span.start), delimiter: None });
        error
    }
}

impl fmt::Debug for Stream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let unread = self.buffer.bytes().len() - self.place.start;
        f.debug_struct("Stream").field("unread", &unread).field("is_closed", &self.is_closed).finish_non_exhaustive()
    }
}
