//! Where the served grammar comes from, and when it is read again.

use super::compiled::Language;
use crate::stamp::{Stamp, stamp};
use std::path::PathBuf;

/// Reads and compiles a grammar.
pub type Load<'a> = Box<dyn FnMut() -> Loaded + 'a>;

/// What a `Load` gives.
pub struct Loaded {
    /// The language, or all that is wrong with its grammar.
    pub language: Result<Language, String>,
    /// The files that it was read from. It is loaded again when one changes.
    pub files: Vec<PathBuf>,
}

pub(super) struct Source<'a> {
    load: Load<'a>,
    /// The last that had no errors.
    pub language: Option<Language>,
    /// What is wrong with the grammar as it is now.
    pub errors: Option<String>,
    files: Vec<(PathBuf, Stamp)>,
}

impl<'a> Source<'a> {
    pub fn new(load: Load<'a>) -> Source<'a> {
        let mut source = Source { load, language: None, errors: None, files: Vec::new() };
        source.reload();
        source
    }

    /// Loads the grammar again if one of its files has changed, and says whether it did.
    pub fn refresh(&mut self) -> bool {
        let has_changed = self.files.iter().any(|(path, old)| stamp(path) != *old);
        if has_changed {
            self.reload();
        }
        has_changed
    }

    fn reload(&mut self) {
        // Taken first, so that a write while it loads is seen as a change.
        self.files.iter_mut().for_each(|(path, old)| *old = stamp(path));
        let Loaded { language, files } = (self.load)();
        self.errors = language.map(|language| self.language = Some(language)).err();
        let known = |path: &PathBuf| self.files.iter().find(|(known, _)| known == path).cloned();
        self.files = files.iter().map(|path| known(path).unwrap_or_else(|| (path.clone(), stamp(path)))).collect();
    }
}
