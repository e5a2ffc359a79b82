//! Finds and opens the files that a grammar includes.

use super::tokenise::{Placed, tokenise};
use crate::{IncludedFile, Text};
use grammar_cfg::{Collect, Diagnostic, FileId, IndexVec};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// How many files may be open at once, each included by the one before.
const MAX_DEPTH: usize = 64;

/// The size of an included file, in MiB.
const MAX_SIZE: u64 = 16;

/// Gives a file under its canonical path, or says why it cannot. An editor has texts that the disk has not.
pub type Opener = Rc<dyn Fn(&Path) -> Result<IncludedFile, String>>;

/// The files of one grammar.
#[derive(Default)]
pub(super) struct Files {
    /// Where the paths in the outermost text start. With none, nothing may be read.
    folder: Option<PathBuf>,
    pub opener: Option<Opener>,
    pub included: IndexVec<FileId, IncludedFile>,
    /// Those that could not be read.
    pub missing: Vec<PathBuf>,
    /// The canonical path of each that has been opened.
    known: Vec<PathBuf>,
    /// The canonical path and the name of each that is being read, the outermost first.
    open: Vec<(PathBuf, PathBuf)>,
}

/// Why a file gives no tokens.
pub(super) enum Unopened {
    /// It has been read, and once is enough.
    Repeated,
    /// It is being read.
    Cycle(Diagnostic),
    Failed(Diagnostic),
}

impl Files {
    /// Those of a text whose paths start at `folder`, and which may be that of a `file`.
    pub fn new(folder: Option<&Path>, file: Option<&Path>, opener: Option<Opener>) -> Self {
        let open = file.and_then(|file| Some((file.canonicalize().ok()?, file.to_owned())));
        Self { folder: folder.map(Path::to_owned), opener, open: Vec::from_iter(open), ..Self::default() }
    }

    /// The tokens of the file that `written` names. It stays open until [`close`](Self::close).
    pub fn open(&mut self, written: &Text) -> Result<Placed, Unopened> {
        let error =
            |problem: String| Diagnostic::error(written.span, format!("cannot include `{}`: {problem}", written.value));
        let (folder, origin) = match written.span.excerpt {
            Some(excerpt) => (self.included[excerpt.file].path.parent(), "the folder of the file that names it"),
            None if self.open.is_empty() => (self.folder.as_deref(), "the crate's root, the folder of `Cargo.toml`"),
            None => (self.folder.as_deref(), "the folder of the file that names it"),
        };
        let path =
            folder.ok_or_else(|| Unopened::Failed(error("no file can be read here".into())))?.join(&written.value);
        let found = match &self.opener {
            Some(open) => open(&path).map(|file| (file.path.clone(), Some(file))),
            None => path.canonicalize().map(|canonical| (canonical, None)).map_err(|cause| cause.to_string()),
        };
        let (canonical, given) = found.map_err(|cause| {
            self.missing.push(path.clone());
            let help = format!("a path starts at {origin}, so this is `{}`", path.display());
            Unopened::Failed(error(cause).help(help))
        })?;
        if let Some(first) = self.open.iter().position(|(open, _)| *open == canonical) {
            let names = self.open[first..].iter().chain(&self.open[first..=first]);
            let names = names.map_vec(|(_, path)| format!("`{}`", path.file_name().unwrap_or_default().display()));
            let cycle = error("the includes form a cycle".into()).note(format!(
                "{} includes {}.",
                names[0],
                names[1..].join(", which includes ")
            ));
            return Err(Unopened::Cycle(cycle.help("remove this line: every rule sees those of all the files")));
        } else if self.known.contains(&canonical) {
            return Err(Unopened::Repeated);
        } else if self.open.len() == MAX_DEPTH {
            return Err(Unopened::Failed(error(format!("includes nest more than {MAX_DEPTH} deep"))));
        }
        self.known.push(canonical.clone());
        let read = || read_file(&path).map(|text| IncludedFile { path: path.clone(), text });
        let file = self.included.push(given.map_or_else(read, Ok).map_err(|problem| {
            self.missing.push(path.clone());
            Unopened::Failed(error(problem))
        })?);
        let placed = tokenise(&self.included[file].text, file, written.span.first).map_err(Unopened::Failed)?;
        self.open.push((canonical, path));
        Ok(placed)
    }

    pub fn close(&mut self) {
        self.open.pop();
    }
}

/// The text of a file as `include` takes it, or why it is refused.
pub fn read_file(path: &Path) -> Result<String, String> {
    let metadata = path.metadata().map_err(|error| error.to_string())?;
    // A pipe or a device may never end.
    if !metadata.is_file() {
        return Err("it is not a file".into());
    } else if metadata.len() > MAX_SIZE << 20 {
        return Err(format!("it is larger than {MAX_SIZE} MiB"));
    }
    let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
    let text = grammar_decode::decode(&bytes).map_err(|error| error.to_string())?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}
