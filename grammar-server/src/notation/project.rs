//! The files that bear on the open ones, and the grammars that they make up.

use super::file::{File, Part, canonical};
use super::search::{crate_root, includers};
use crate::protocol::{Documents, path_of, uri_of};
use crate::stamp::{Stamp, stamp};
use grammar_core::notation::read_file;
use lsp_types::Uri;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// A part of a file. Two are equal if they are the same part of the same version.
#[derive(Clone)]
pub struct Piece {
    pub file: Rc<File>,
    pub position: usize,
}

impl Piece {
    pub fn part(&self) -> &Part {
        &self.file.parts[self.position]
    }
}

impl PartialEq for Piece {
    fn eq(&self, other: &Piece) -> bool {
        Rc::ptr_eq(&self.file, &other.file) && self.position == other.position
    }
}

/// One grammar: its root, and then all that this includes under any `#[cfg]`.
pub type Unit = Vec<Piece>;

#[derive(Default)]
pub struct Project {
    /// The folders that the editor has open.
    pub folders: Vec<PathBuf>,
    /// The files on the disk that may include an open one, once they have been looked for.
    pub includers: Option<Vec<PathBuf>>,
    open: BTreeMap<PathBuf, Rc<File>>,
    /// The other files that were wanted, also those that could not be read.
    closed: BTreeMap<PathBuf, (Stamp, Option<Rc<File>>)>,
    /// The grammars that are no part of another.
    pub units: Vec<Unit>,
}

impl Project {
    /// Catches up with the editor and the disk. A file that has not changed stays the very same.
    pub fn update(&mut self, documents: &Documents) {
        let (mut was_open, mut was_closed) = (std::mem::take(&mut self.open), std::mem::take(&mut self.closed));
        for (uri, text) in documents.iter() {
            let path = key(uri);
            let known = was_open.remove(&path).filter(|file| file.uri == *uri && file.has_text(text.as_str()));
            let file = known.unwrap_or_else(|| Rc::new(File::new(path.clone(), uri.clone(), text.as_str())));
            self.open.insert(path, file);
        }
        if self.includers.is_none() {
            self.includers = Some(self.roots().iter().flat_map(|root| includers(root)).collect());
        }
        let mut pending: Vec<_> = self.open.keys().chain(self.includers.iter().flatten()).cloned().collect();
        let mut seen = BTreeSet::new();
        while let Some(path) = pending.pop() {
            if !seen.insert(path.clone()) {
                continue;
            } else if !self.open.contains_key(&path) {
                let (now, known) = (stamp(&path), was_closed.remove(&path));
                let read = || read_file(&path).ok().map(|text| Rc::new(File::new(path.clone(), uri_of(&path), &text)));
                self.closed.insert(path.clone(), known.filter(|it| it.0 == now).unwrap_or_else(|| (now, read())));
            }
            pending.extend(self.pieces(&path).flat_map(|piece| included(&piece)));
        }
        let mut units: Vec<_> = seen.iter().flat_map(|path| self.pieces(path)).map(|root| self.unit(root)).collect();
        // A grammar is longer than any that it includes, unless they include each other.
        units.sort_by_key(|unit| std::cmp::Reverse(unit.len()));
        self.units.clear();
        for unit in units {
            if self.units_with(&unit[0]).next().is_none() {
                self.units.push(unit);
            }
        }
    }

    /// Whether a file has changed on the disk since the last update.
    pub fn is_stale(&self) -> bool {
        self.closed.iter().any(|(path, (old, _))| stamp(path) != *old)
    }

    /// The file of an open document.
    pub fn file(&self, uri: &Uri) -> Option<&Rc<File>> {
        self.open.get(&key(uri))
    }

    /// The parts of all the open documents.
    pub fn open_pieces(&self) -> impl Iterator<Item = Piece> {
        self.open.keys().flat_map(|path| self.pieces(path))
    }

    pub fn units_with(&self, piece: &Piece) -> impl Iterator<Item = &Unit> {
        self.units.iter().filter(move |unit| unit.contains(piece))
    }

    /// The grammar whose root is `root`.
    pub fn unit(&self, root: Piece) -> Unit {
        let (mut unit, mut next) = (vec![root], 0);
        while let Some(piece) = unit.get(next) {
            for piece in included(piece).iter().flat_map(|path| self.pieces(path)) {
                if !unit.contains(&piece) && !piece.file.is_rust() {
                    unit.push(piece);
                }
            }
            next += 1;
        }
        unit
    }

    fn pieces(&self, path: &Path) -> impl Iterator<Item = Piece> + use<'_> {
        let file = self.open.get(path).or_else(|| self.closed.get(path)?.1.as_ref());
        file.into_iter().flat_map(|file| (0..file.parts.len()).map(|position| Piece { file: file.clone(), position }))
    }

    /// Where to look for includers: for each open grammar, the editor's folder, or else its crate, or else its own folder.
    fn roots(&self) -> BTreeSet<PathBuf> {
        let root = |file: &Rc<File>| {
            let own = file.path.parent().filter(|folder| folder.is_absolute())?;
            let of_crate = || Some(crate_root(own)).filter(|root| root.is_absolute());
            let of_editor = self.folders.iter().find(|folder| own.starts_with(folder)).cloned();
            Some(of_editor.or_else(of_crate).unwrap_or_else(|| own.to_owned()))
        };
        let shares_files =
            |file: &&Rc<File>| !file.is_rust() || file.parts.iter().any(|it| !it.index.includes.is_empty());
        self.open.values().filter(shares_files).filter_map(root).collect()
    }
}

fn included(piece: &Piece) -> Vec<PathBuf> {
    piece.part().index.includes.iter().map(|(path, _)| piece.file.resolve(path)).collect()
}

/// The path by which a document is known. One that is no file has its URI.
fn key(uri: &Uri) -> PathBuf {
    path_of(uri).map_or_else(|| uri.as_str().into(), |path| canonical(&path))
}
