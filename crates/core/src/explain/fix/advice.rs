//! A fix, and the advice that describes it.

use super::edit::Edit;
use super::text;
use crate::explain::wording::wrapped;
use grammar_cfg::{Collect, Suggestion};
use grammar_notation::Grammar;

/// A change to a grammar.
#[derive(Clone, Debug)]
pub struct Fix {
    pub(super) edits: Vec<Edit>,
    /// What to do, as the start of a sentence.
    advice: String,
    /// The lines to paste.
    lines: Vec<String>,
    /// A paragraph after them.
    pub(super) remark: Option<&'static str>,
    /// An input that the grammar has, and no longer has with the change.
    pub(super) lost: Option<String>,
    /// Which reading of an ambiguous example it keeps.
    pub picks: Option<usize>,
}

impl Fix {
    pub(super) fn new(edits: Vec<Edit>, advice: impl Into<String>, lines: Vec<String>) -> Self {
        Fix { edits, advice: advice.into(), lines, remark: None, lost: None, picks: None }
    }

    /// A copy of `grammar` with the change made.
    pub fn apply(&self, grammar: &Grammar) -> Grammar {
        let mut changed = grammar.clone();
        self.edits.iter().for_each(|edit| edit.apply(&mut changed));
        changed
    }

    /// The same change to the text that `grammar` was read from.
    pub fn suggestion(&self, grammar: &Grammar) -> Suggestion {
        let mut edits = Vec::new();
        self.edits.iter().for_each(|edit| text::write(edit, grammar, &mut edits));
        let title = match &*self.lines {
            [only] => format!("{}: `{only}`", self.advice),
            _ => self.advice.clone(),
        };
        Suggestion { title, edits }
    }

    pub(super) fn help(&self, conjunction: &str, is_whole: bool) -> String {
        let mut lead = format!("{conjunction}{}", self.advice);
        if let Some(reading) = self.picks {
            lead += &format!(". This picks the {} reading", ["first", "second"][reading]);
        }
        if !is_whole {
            lead += ", though it does not settle every such choice";
        }
        let lines: String = self.lines.iter().map_vec(|line| format!("\n    {line}")).concat();
        let lines = if lines.is_empty() { lines } else { format!(":\n{lines}") };
        let remark = self.remark.map_or(String::new(), |remark| format!("\n\n{}", wrapped(remark)));
        let lost = |input| {
            format!(
                "\n\n{}",
                wrapped(&format!("This takes sentences out of the language: `{input}` becomes a syntax error."))
            )
        };
        format!("{}{lines}{remark}{}", wrapped(&lead), self.lost.as_ref().map_or(String::new(), lost))
    }
}
