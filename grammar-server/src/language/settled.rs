//! A draft of the errors of a long text after an edit, made without recovering through all of it.
//!
//! A parse that recovers is ten times slower than one of a valid text, and most keystrokes leave an error. But a long text
//! is mostly long lists, whose items far from every edit and error are *settled*: they parsed well before. Of each run of
//! those, only the first and the last are kept, and the others are blanked, so no position moves. If the two still come out
//! as neighbours in such a list, so would those between. If not, as after a quote is opened, there is no draft.
//!
//! About one draft in a hundred is not what the whole text gives, since recovery may look any way ahead. So a parse of that
//! follows once the typing stops.

use super::compiled::{Language, Node, Parsed};
use grammar_core::cfg::KindId;
use grammar_drivers::Error;
use std::ops::Range;

/// A shorter text is parsed whole in about 20 ms, whatever its errors.
const MIN_LENGTH: usize = 64 << 10;

/// How many bytes on each side of an edit or an error are never blanked. Recovery looks there to choose its repair.
const MARGIN: usize = 2000;

/// The fewest items of a run.
const MIN_ITEMS: usize = 4;

/// What is known of a document from its earlier versions.
#[derive(Default)]
pub struct Settled {
    text: String,
    /// Each before those inside its items.
    runs: Vec<Run>,
}

/// Children of one node that follow each other, with the same kind and the same tokens between.
struct Run {
    parent: KindId,
    kind: KindId,
    items: Vec<Range<usize>>,
}

impl Settled {
    /// What `describe` makes of each syntax error that the next version of the document seems to have.
    pub fn draft<T>(&mut self, language: &Language, text: &str, describe: &dyn Fn(&Error) -> T) -> Option<Vec<T>> {
        self.follow(text);
        (text.len() >= MIN_LENGTH).then(|| self.errors_with_blanks(language, describe))?
    }

    /// Starts again from a whole version.
    pub fn learn(&mut self, parsed: &Parsed) {
        parsed.text.clone_into(&mut self.text);
        self.runs = if parsed.text.len() >= MIN_LENGTH { runs(parsed) } else { Vec::new() };
        for error in parsed.tree.errors() {
            let notes = error.notes().iter().filter_map(|note| note.span());
            notes.chain([error.span()]).for_each(|span| self.unsettle(span.clone(), span.len()));
        }
    }

    fn follow(&mut self, text: &str) {
        let (old, new) = (self.text.as_bytes(), text.as_bytes());
        let start = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let same = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(old, new)| old == new).count();
        if old != new {
            self.unsettle(start..old.len() - same, new.len() - same - start);
            text.clone_into(&mut self.text);
        }
    }

    /// Forgets the items around `span`, which now has this `length`.
    fn unsettle(&mut self, span: Range<usize>, length: usize) {
        let moved = |offset: usize| offset + length - span.len();
        for mut run in std::mem::take(&mut self.runs) {
            let after = run.items.iter().filter(|item| item.start > span.end + MARGIN);
            let after = Run { items: after.map(|item| moved(item.start)..moved(item.end)).collect(), ..run };
            run.items.retain(|item| item.end + MARGIN < span.start);
            self.runs.extend([run, after].into_iter().filter(|run| run.items.len() >= MIN_ITEMS));
        }
        self.runs.sort_by_key(|run| run.items[0].start);
    }

    /// There are none to give if that would save little or cannot be trusted, or if the text is valid and so quick anyway.
    fn errors_with_blanks<T>(&self, language: &Language, describe: &dyn Fn(&Error) -> T) -> Option<Vec<T>> {
        let (mut bytes, mut blanked) = (self.text.clone().into_bytes(), Vec::<&Run>::new());
        let mut is_blank = vec![false; bytes.len()];
        for run in &self.runs {
            if !is_blank[run.items[0].start] {
                is_blank[run.middle()].fill(true);
                bytes[run.middle()].iter_mut().filter(|byte| !byte.is_ascii_whitespace()).for_each(|byte| *byte = b' ');
                blanked.push(run);
            }
        }
        if blanked.iter().map(|run| run.middle().len()).sum::<usize>() <= bytes.len() / 2 {
            return None;
        }
        language.parse(&String::from_utf8(bytes).ok()?, |parsed| {
            let errors = parsed.tree.errors();
            (!errors.is_empty() && blanked.iter().all(|run| run.holds_in(parsed)))
                .then(|| errors.iter().map(describe).collect())
        })
    }
}

impl Run {
    /// From the start of its second item to that of its last.
    fn middle(&self) -> Range<usize> {
        self.items[1].start..self.items[self.items.len() - 1].start
    }

    /// Whether its first and last items are neighbours in `parsed`, with no error in or soon after them, as a count could cause.
    fn holds_in(&self, parsed: &Parsed) -> bool {
        let (first, last) = (&self.items[0], &self.items[self.items.len() - 1]);
        let is_item = |node: Node, item: &Range<usize>| node.kind() == self.kind && node.span().start == item.start;
        let follows_first = |node: Node| {
            let mut earlier = std::iter::successors(node.previous_sibling(), |it| it.previous_sibling());
            earlier.find(|it| !it.is_leaf()).is_some_and(|it| is_item(it, first))
                && node.parent().is_some_and(|parent| parent.kind() == self.parent)
        };
        let mut around = parsed.tree.node_at(last.start).into_iter().flat_map(Node::ancestors);
        around.any(|node| is_item(node, last) && follows_first(node))
            && parsed
                .tree
                .errors()
                .iter()
                .all(|error| !(first.start..last.end + MARGIN / 2).contains(&error.span().start))
    }
}

/// Those in the nodes that are long enough to matter.
fn runs(parsed: &Parsed) -> Vec<Run> {
    let (mut runs, mut pending) = (Vec::<Run>::new(), vec![parsed.tree.root()]);
    while let Some(node) = pending.pop() {
        let (first, mut separator, mut between) = (runs.len(), Vec::new(), Vec::new());
        for child in node.children().filter(|child| !child.is_skipped()) {
            if child.is_leaf() {
                between.push(parsed.token(child).filter(|_| !child.is_inserted()));
                continue;
            }
            let goes_on = |run: &&mut Run| run.kind == child.kind() && (run.items.len() == 1 || separator == between);
            match runs[first..].last_mut().filter(goes_on) {
                Some(run) => run.items.push(child.span()),
                None => runs.push(Run { parent: node.kind(), kind: child.kind(), items: vec![child.span()] }),
            }
            separator = std::mem::take(&mut between);
            pending.extend((child.span().len() > MARGIN).then_some(child));
        }
    }
    runs.retain(|run| run.items.len() >= MIN_ITEMS && !run.middle().is_empty());
    runs.sort_by_key(|run| run.items[0].start);
    runs
}
