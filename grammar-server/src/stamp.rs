//! Tells whether a file has changed, without reading it.

use std::path::Path;
use std::time::SystemTime;

/// The time and the length of a file, if it is there.
pub type Stamp = Option<(SystemTime, u64)>;

pub fn stamp(path: &Path) -> Stamp {
    path.metadata().and_then(|metadata| Ok((metadata.modified()?, metadata.len()))).ok()
}
