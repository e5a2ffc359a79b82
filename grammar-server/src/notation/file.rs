//! A file, and the grammars or pieces of grammars in it.

use super::brackets::pair;
use super::index::Index;
use super::items::index;
use super::lexemes::{Mistake, Scanned, scan};
use super::repair::{Repaired, repair};
use super::search::crate_root;
use crate::protocol::Text;
use lsp_types::{Location, TextEdit, Uri};
use std::ops::Range;
use std::path::{Path, PathBuf};

pub struct File {
    /// Its canonical path.
    pub(super) path: PathBuf,
    pub(super) uri: Uri,
    /// Its text with LF at the ends of its lines, as the build reads it. Its positions are those of the text as it is.
    pub(super) text: Text,
    has_crlf: bool,
    has_byte_order_mark: bool,
    /// Where the paths that it includes start.
    pub(super) folder: PathBuf,
    /// Each `grammar!` of a Rust file, or else the whole file.
    pub(super) parts: Vec<Part>,
}

pub(super) struct Part {
    pub span: Range<usize>,
    pub index: Index,
    pub repaired: Repaired,
}

impl File {
    pub(super) fn new(path: PathBuf, uri: Uri, written: &str) -> File {
        let text = Text::new(normalised(written));
        let (is_rust, parent) = (is_rust(&path), path.parent().unwrap_or(&path));
        let parts = match is_rust {
            true if !written.contains("grammar") => Vec::new(),
            true => blocks(&text, &scanned(&text)),
            false => vec![whole(&text)],
        };
        let folder = if is_rust && !parts.is_empty() { crate_root(parent) } else { parent.to_owned() };
        let (has_crlf, has_byte_order_mark) = (written.contains("\r\n"), written.starts_with('\u{feff}'));
        File { path, uri, text, has_crlf, has_byte_order_mark, folder, parts }
    }

    /// The bytes of each `grammar!` in some Rust, without its brackets.
    pub fn blocks_in(text: &Text) -> Vec<Range<usize>> {
        blocks(text, &scanned(text)).into_iter().map(|part| part.span).collect()
    }

    pub(super) fn is_rust(&self) -> bool {
        is_rust(&self.path)
    }

    /// Whether it was made from `written`.
    pub(super) fn has_text(&self, written: &str) -> bool {
        self.has_crlf == written.contains("\r\n") && self.text.as_str() == normalised(written)
    }

    /// That of the line of `offset`, without the space that stands for a byte-order mark.
    pub(super) fn indentation(&self, offset: usize) -> &str {
        &self.text.indentation(offset)[usize::from(self.has_byte_order_mark && self.text.line_of(offset) == 0)..]
    }

    /// The position of the part that holds `offset`.
    pub(super) fn part_at(&self, offset: usize) -> Option<usize> {
        self.parts.iter().position(|part| (part.span.start..=part.span.end).contains(&offset))
    }

    /// The file that an `include` in this one names.
    pub(super) fn resolve(&self, included: &str) -> PathBuf {
        canonical(&self.folder.join(included))
    }

    pub(super) fn location(&self, span: Range<usize>) -> Location {
        Location::new(self.uri.clone(), self.text.range(span))
    }

    /// The edit that writes `new` in place of `span`, with the line breaks that the file has.
    pub(super) fn edit(&self, span: Range<usize>, new: &str) -> TextEdit {
        self.text.edit(span, &new.replace('\n', if self.has_crlf { "\r\n" } else { "\n" }))
    }
}

/// The one path of a file, which may not have been saved yet.
pub(super) fn canonical(path: &Path) -> PathBuf {
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}

fn is_rust(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rs"))
}

/// A byte-order mark becomes a space, which is as wide.
fn normalised(written: &str) -> String {
    let (space, rest) = written.strip_prefix('\u{feff}').map_or(("", written), |rest| (" ", rest));
    space.to_owned() + &rest.replace("\r\n", "\n").replace('\r', "\n")
}

fn scanned(text: &Text) -> Scanned<'_> {
    let mut scanned = scan(text);
    pair(text, &mut scanned);
    scanned
}

fn whole(text: &Text) -> Part {
    let scanned = scanned(text);
    part(text, &scanned, 0..text.as_str().len(), 0..scanned.lexemes.len())
}

fn blocks(text: &Text, scanned: &Scanned) -> Vec<Part> {
    let (mut parts, mut position) = (Vec::new(), 0);
    while let [name, bang, next, rest @ ..] = &scanned.lexemes[position.min(scanned.lexemes.len())..] {
        position = match (name.text, bang.text, rest.first()) {
            // A grammar in there is not whole until the macro is called.
            ("macro_rules", "!", Some(body)) => body.next,
            ("grammar", "!", _) if next.is_opener() => {
                let is_closed = next.inside.end < next.next;
                let span = next.span.start + 1..next.span.end - usize::from(is_closed);
                let mut part = part(text, scanned, span, next.inside.clone());
                let is_own = |mistake: &&Mistake| mistake.span.start == next.span.start;
                part.repaired.mistakes.extend(scanned.mistakes.iter().filter(is_own).cloned());
                parts.push(part);
                next.next
            }
            _ => position + 1,
        };
    }
    parts
}

fn part(text: &Text, scanned: &Scanned, span: Range<usize>, positions: Range<usize>) -> Part {
    let index = index(text, scanned, positions);
    Part { repaired: repair(text.as_str(), span.clone(), &index, &scanned.mistakes), span, index }
}
