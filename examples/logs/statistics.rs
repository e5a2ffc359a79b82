//! What is counted of a log, in memory that does not grow with it.

use crate::grammar::Entry;
use std::collections::HashMap;
use std::fmt::{self, Display, Formatter};

/// How many paths are counted at once, how many bytes of each, and how many are shown.
const COUNTERS: usize = 10_000;
const LONGEST_PATH: usize = 200;
const SHOWN_PATHS: usize = 10;

#[derive(Default)]
pub struct Statistics {
    pub requests: u64,
    pub bad_lines: u64,
    bytes: u64,
    /// By the first digit of the status.
    classes: [u64; 6],
    /// The frequent paths, by Misra and Gries's method: each count is too low by at most `rounds`.
    paths: HashMap<Box<[u8]>, u64>,
    rounds: u64,
}

impl Statistics {
    pub fn add(&mut self, entry: &Entry) {
        self.requests += 1;
        self.bytes = self.bytes.saturating_add(entry.size);
        self.classes[usize::from(entry.status / 100)] += 1;
        if let Some(path) = entry.request.split(|byte| matches!(byte, b' ' | b'?')).nth(1) {
            self.add_path(&path[..path.len().min(LONGEST_PATH)]);
        }
    }

    fn add_path(&mut self, path: &[u8]) {
        if let Some(count) = self.paths.get_mut(path) {
            *count += 1;
        } else if self.paths.len() < COUNTERS {
            self.paths.insert(path.into(), 1);
        } else {
            self.rounds += 1;
            self.paths.values_mut().for_each(|count| *count -= 1);
            self.paths.retain(|_, count| *count > 0);
        }
    }
}

impl Display for Statistics {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "requests: {}\nbytes sent: {}\nbad lines: {}", self.requests, self.bytes, self.bad_lines)?;
        for (class, count) in self.classes.iter().enumerate().filter(|(_, count)| **count > 0) {
            writeln!(f, "status {class}xx: {count}")?;
        }
        match self.rounds {
            0 => writeln!(f, "busiest paths:")?,
            rounds => writeln!(f, "busiest paths, each with up to {rounds} more:")?,
        }
        let mut paths: Vec<_> = self.paths.iter().collect();
        paths.sort_by_key(|&(path, count)| (std::cmp::Reverse(count), path));
        paths.iter().take(SHOWN_PATHS).try_for_each(|(path, count)| writeln!(f, "{count:>10} {}", path.escape_ascii()))
    }
}
