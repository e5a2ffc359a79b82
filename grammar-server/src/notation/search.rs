//! Finds files on the disk: the root of a crate, and those that may include others.

use grammar_core::notation::read_file;
use std::collections::VecDeque;
use std::path::{Path, PathBuf};

/// How many files and folders one search looks at, the shallowest first.
const MAX_ENTRIES: usize = 20_000;

/// The nearest folder with a `Cargo.toml`, from `folder` up. With none, the current one, as for the macro.
pub fn crate_root(folder: &Path) -> PathBuf {
    let absolute = Path::new(".").join(folder).canonicalize().unwrap_or_default();
    // The path as it was given comes first, since messages show it.
    let mut folders = folder.ancestors().chain(absolute.ancestors());
    let is_root = |candidate: &&Path| {
        let is_above = Path::new(".").join(candidate).canonicalize().is_ok_and(|it| absolute.starts_with(it));
        is_above && candidate.join("Cargo.toml").is_file()
    };
    folders.find(is_root).map(Path::to_owned).unwrap_or_default()
}

/// The `.grammar` and `.rs` files under `root` that seem to have an `include`. Links and what is hidden or built are left out.
pub fn includers(root: &Path) -> Vec<PathBuf> {
    let (mut found, mut folders, mut left) = (Vec::new(), VecDeque::from([root.to_owned()]), MAX_ENTRIES);
    while let Some(folder) = folders.pop_front().filter(|_| left > 0) {
        for entry in folder.read_dir().into_iter().flatten().flatten().take(left) {
            left -= 1;
            let (path, name) = (entry.path(), entry.file_name());
            let name = name.to_string_lossy();
            match entry.file_type() {
                _ if name.starts_with('.') || name == "target" || name == "node_modules" => {}
                Ok(kind) if kind.is_dir() => folders.push_back(path),
                Ok(kind) if kind.is_file() && (name.ends_with(".grammar") || name.ends_with(".rs")) => {
                    let has_grammar = |text: &str| !name.ends_with(".rs") || text.contains("grammar!");
                    found.extend(
                        read_file(&path).is_ok_and(|text| has_grammar(&text) && includes(&text)).then_some(path),
                    );
                }
                _ => {}
            }
        }
    }
    found
}

fn includes(text: &str) -> bool {
    text.split("include").skip(1).any(|after| after.trim_start().trim_start_matches(['r', '#']).starts_with('"'))
}
