//! Where the tool writes: results, messages with source snippets, and progress.

use crate::failure::{CommandResult, Failure};
use crate::markup::printable_lines;
use crate::source::Source;
use annotate_snippets::renderer::DEFAULT_ERROR_STYLE;
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use grammar_core::cfg::{Diagnostic, Id, SpanRange};
use itertools::Itertools;
use std::io::{self, Write};
use std::ops::Range;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

/// Work that ends sooner than this shows no progress. It is also the time between two updates.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(500);

/// The tool's two streams.
pub struct Console<'w> {
    /// Results.
    pub out: &'w mut dyn Write,
    /// Errors, warnings and remarks.
    pub err: &'w mut dyn Write,
    /// Whether messages are coloured.
    pub colour: bool,
    /// Whether slow work shows its progress on the process's standard error.
    pub shows_progress: bool,
}

impl Console<'_> {
    /// Prints `diagnostics` about `source`, and fails if one of them is an error.
    pub(crate) fn report(&mut self, source: &Source, diagnostics: &[Diagnostic]) -> CommandResult {
        for text in render(source, diagnostics, self.colour) {
            self.say(&format!("{text}\n"));
        }
        if diagnostics.iter().any(Diagnostic::is_error) { Err(Failure::Reported) } else { Ok(()) }
    }

    /// Prints `diagnostics` about `source`, as the reason why a command stops.
    pub(crate) fn refuse(&mut self, source: &Source, diagnostics: &[Diagnostic]) -> Failure {
        self.report(source, diagnostics).err().unwrap_or(Failure::Reported)
    }

    /// Prints an error that has no place.
    pub fn error(&mut self, message: &str) {
        self.titled(Level::ERROR, message);
    }

    /// Prints a warning that has no place.
    pub fn warn(&mut self, message: &str) {
        self.titled(Level::WARNING, message);
    }

    /// Prints an error that the runtime has rendered, in the colours of the others.
    pub fn say_rendered(&mut self, text: &str) {
        match text.split_once('\n').filter(|_| self.colour) {
            Some((head, rest)) => self.say(&format!("{DEFAULT_ERROR_STYLE}{head}{DEFAULT_ERROR_STYLE:#}\n{rest}")),
            None => self.say(text),
        }
    }

    /// Prints a line among the messages.
    pub fn say(&mut self, text: &str) {
        // Results come first where both streams go to one terminal. If they cannot be written, the next
        // write says so; if a message cannot, there is nowhere left to say it.
        let _ = self.out.flush();
        let _ = writeln!(self.err, "{text}");
    }

    /// Runs `work`, which must print nothing. If it is slow, a terminal shows `label` and the time so far.
    pub fn progress<T>(&self, label: &str, work: impl FnOnce() -> T) -> T {
        if !self.shows_progress {
            return work();
        }
        let (running, ended) = mpsc::channel::<()>();
        // The work stays on this thread, because the places in a grammar belong to the thread that read it.
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let (start, mut is_shown) = (Instant::now(), false);
                while ended.recv_timeout(PROGRESS_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    let _ = write!(io::stderr(), "\r{label}… {:.1} s", start.elapsed().as_secs_f32());
                    is_shown = true;
                }
                if is_shown {
                    let _ = write!(io::stderr(), "\r\x1b[K");
                }
            });
            let _running = running;
            work()
        })
    }

    fn titled(&mut self, level: Level, message: &str) {
        let text = renderer(self.colour).render(&[Group::with_title(level.primary_title(message))]);
        self.say(&text);
    }
}

/// Each of `diagnostics`, with the lines of `source` that it is about.
pub(crate) fn render(source: &Source, diagnostics: &[Diagnostic], colour: bool) -> impl Iterator<Item = String> {
    let line_starts =
        |file: &Source| [0].into_iter().chain(file.text.match_indices('\n').map(|(at, _)| at + 1)).collect();
    let files: Vec<_> = [source].into_iter().chain(source.included.iter()).map(|it| (it, line_starts(it))).collect();
    diagnostics.iter().map(move |diagnostic| render_one(source, &files, diagnostic, colour))
}

/// A place to underline, what it is to its message, and the words beside it.
type Mark<'d> = (Range<usize>, AnnotationKind, Option<&'d str>);

/// `files` are `source` and those that it includes, each with the starts of its lines.
fn render_one(source: &Source, files: &[(&Source, Vec<usize>)], diagnostic: &Diagnostic, colour: bool) -> String {
    let own = (diagnostic.span.excerpt, source.range(diagnostic.span));
    let is_own = |place: SpanRange| (place.excerpt, source.range(place)) == own;
    let mut places: Vec<_> = diagnostic.labels.iter().map(|(place, text)| (*place, Some(text.as_str()))).collect();
    if !places.iter().any(|&(place, _)| is_own(place)) {
        places.push((diagnostic.span, None));
    }
    places.sort_by_key(|&(place, _)| !is_own(place));
    let file_of = |place: SpanRange| place.excerpt.map_or(0, |excerpt| excerpt.file.index() + 1);
    let snippets = places.iter().map(|&(place, _)| file_of(place)).unique().map(|file| {
        let marks = places.iter().filter(|&&(place, _)| file_of(place) == file).map(|&(place, text)| {
            (source.range(place), if is_own(place) { AnnotationKind::Primary } else { AnnotationKind::Context }, text)
        });
        snippet(files[file].0, &files[file].1, marks.collect())
    });
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let group = Group::with_title(level.primary_title(&diagnostic.message))
        .elements(snippets)
        .elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(printable_lines(note))))
        .elements(diagnostic.helps.iter().map(|help| Level::HELP.message(printable_lines(help))));
    renderer(colour).render(&[group])
}

fn snippet<'a>(file: &'a Source, line_starts: &[usize], marks: Vec<Mark<'a>>) -> Snippet<'a, Annotation<'a>> {
    // The renderer reads all that it is given, so many messages on a whole file would take time by the square.
    let (low, high) = marks.iter().fold((usize::MAX, 0), |(low, high), (at, ..)| (low.min(at.start), high.max(at.end)));
    let line_of = |at: usize| line_starts.partition_point(|&start| start <= at) - 1;
    let first_line = line_of(low).saturating_sub(1);
    let (start, end) = (line_starts[first_line], line_starts.get(line_of(high) + 1).map_or(file.text.len(), |&at| at));
    let annotations = marks.into_iter().map(|(at, kind, text)| kind.span(at.start - start..at.end - start).label(text));
    Snippet::source(&file.text[start..end]).line_start(first_line + 1).path(&file.name).annotations(annotations)
}

fn renderer(colour: bool) -> Renderer {
    if colour { Renderer::styled() } else { Renderer::plain() }
}
