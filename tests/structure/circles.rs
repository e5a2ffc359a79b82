//! Finds the circles in each folder.
//!
//! The parts of a folder are its own file, and each child with all that is below it. A circle of files is also a
//! circle of parts in the smallest folder that holds them all, so it needs no search of its own.

use crate::resolve::{Edge, File};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// The name of the part that is the folder's own file.
const OWN: &str = "self";

/// The edges from one part to another.
type Ties<'a> = BTreeMap<(&'a str, &'a str), Vec<&'a Edge>>;

/// Parts of one folder, each of which depends on all the others.
pub struct Circle<'a> {
    folder: &'a [String],
    parts: Vec<&'a str>,
    ties: Ties<'a>,
}

pub fn find(edges: &BTreeSet<Edge>) -> Vec<Circle<'_>> {
    let mut folders = BTreeMap::<&[String], Ties>::new();
    for edge in edges {
        let depth = edge.from.path.iter().zip(&edge.to.path).take_while(|(from, to)| from == to).count();
        let ties = folders.entry(&edge.from.path[..depth]).or_default();
        ties.entry((part(&edge.from, depth), part(&edge.to, depth))).or_default().push(edge);
    }

    let mut circles = Vec::new();
    for (folder, ties) in folders {
        let reach: BTreeMap<_, _> = ties.keys().map(|&(from, _)| (from, reachable(&ties, from))).collect();
        for (&first, reached) in &reach {
            let leads_back = |part: &&str| reach.get(part).is_some_and(|reached| reached.contains(first));
            let parts: Vec<_> = reached.iter().copied().filter(leads_back).collect();
            if parts.first() == Some(&first) {
                let mut ties = ties.clone();
                ties.retain(|(from, to), _| parts.contains(from) && parts.contains(to));
                circles.push(Circle { folder, parts, ties });
            }
        }
    }
    circles
}

fn part(file: &File, depth: usize) -> &str {
    file.path.get(depth).map_or(OWN, String::as_str)
}

/// The parts that one or more ties lead to.
fn reachable<'a>(ties: &Ties<'a>, start: &'a str) -> BTreeSet<&'a str> {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(part) = pending.pop() {
        pending.extend(ties.keys().filter(|&&(from, to)| from == part && reached.insert(to)).map(|&(_, to)| to));
    }
    reached
}

impl Circle<'_> {
    /// Such as `crate::lexer::{dfa, self}`.
    pub fn title(&self) -> String {
        let folder: String = self.folder.iter().map(|name| format!("{name}::")).collect();
        format!("crate::{folder}{{{}}}", self.parts.join(", "))
    }
}

impl fmt::Display for Circle<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{}", self.title())?;
        for ((from, to), edges) in &self.ties {
            writeln!(out, "  {from} -> {to}")?;
            for edges in edges.chunk_by(|a, b| a.from == b.from && a.to == b.to) {
                let names: Vec<_> = edges.iter().map(|edge| edge.name.as_str()).collect();
                writeln!(out, "      {} uses {}: {}", edges[0].from.name, edges[0].to.name, names.join(", "))?;
            }
        }
        Ok(())
    }
}
