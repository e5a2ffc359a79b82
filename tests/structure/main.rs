//! No modules of a library crate import each other in a circle, at any level.
//!
//! A file depends on the file that defines each name that it uses, wherever it got the name from. Re-exports, `mod`
//! lines, tests, doc links and the bodies of `quote!` tie nothing. Method calls are not seen, since that takes types.

mod circles;
mod mentions;
mod modules;
mod resolve;
mod samples;

use std::path::{Path, PathBuf};
use std::{env, fs};

/// The `src` folder of each library in `grammar-*` and `crates/*`.
fn libraries(root: &Path) -> Vec<PathBuf> {
    let entries = |folder: &Path| fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap());
    let top = entries(root).filter(|entry| entry.file_name().to_string_lossy().starts_with("grammar-"));
    let mut folders: Vec<_> = top.chain(entries(&root.join("crates"))).map(|entry| entry.path().join("src")).collect();
    folders.retain(|folder| folder.join("lib.rs").is_file());
    folders.sort();
    folders
}

#[test]
fn no_crate_has_an_import_circle() {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into()));
    let libraries = libraries(&root);
    assert!(!libraries.is_empty(), "no library in {}", root.display());

    let mut report = String::new();
    for folder in libraries {
        let modules = modules::load(&|file| fs::read_to_string(folder.join(file)).ok());
        for circle in circles::find(&resolve::edges(&modules)) {
            report += &format!("\n{}: {circle}", folder.strip_prefix(&root).unwrap().display());
        }
    }
    assert!(report.is_empty(), "modules import each other:\n{report}");
}
