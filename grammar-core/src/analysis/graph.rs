//! Directed graphs, given as the list of each node's successors. Nothing here recurses.

use crate::token_set::TokenSet;

/// The strongly connected components of a graph.
pub struct Components {
    /// Every node, those of one component together, and each component after all that it reaches.
    pub order: Vec<u32>,
    /// For each node, a number that only the nodes of its component share.
    pub of: Vec<u32>,
}

const UNSET: u32 = u32::MAX;

impl Components {
    /// Finds them by Tarjan's method.
    pub fn new(edges: &[Vec<u32>]) -> Self {
        let mut found = Components { order: Vec::with_capacity(edges.len()), of: vec![UNSET; edges.len()] };
        // The lowest position in `open` that a node is known to reach.
        let mut low = vec![UNSET; edges.len()];
        let mut open: Vec<u32> = Vec::new();
        // A node, its position in `open`, and how many of its edges are done.
        let mut path: Vec<(usize, usize, usize)> = Vec::new();
        for root in 0..edges.len() {
            if low[root] == UNSET {
                path.push((root, 0, 0));
            }
            while let Some((node, position, mut done)) = path.pop() {
                if low[node] == UNSET {
                    low[node] = position as u32;
                    open.push(node as u32);
                }
                let successors = edges[node].as_slice();
                while done < successors.len() && low[successors[done] as usize] != UNSET {
                    let next = successors[done] as usize;
                    if found.of[next] == UNSET && low[next] < low[node] {
                        low[node] = low[next];
                    }
                    done += 1;
                }
                if done < successors.len() {
                    path.push((node, position, done));
                    path.push((successors[done] as usize, open.len(), 0));
                } else if low[node] as usize == position {
                    for member in open.drain(position..) {
                        found.of[member as usize] = node as u32;
                        found.order.push(member);
                    }
                }
            }
        }
        found
    }
}

/// Which nodes reach themselves by one edge or more.
pub fn on_cycle(edges: &[Vec<u32>]) -> Vec<bool> {
    let component = Components::new(edges).of;
    let stays = |(node, successors): (usize, &Vec<u32>)| {
        successors.iter().any(|&next| component[next as usize] == component[node])
    };
    edges.iter().enumerate().map(stays).collect()
}

/// Adds to each node's set those of all the nodes that it reaches: DeRemer and Pennello's *digraph*.
pub fn close(sets: &mut [TokenSet], edges: &[Vec<u32>]) {
    let Components { order, of } = Components::new(edges);
    for members in order.chunk_by(|&a, &b| of[a as usize] == of[b as usize]) {
        let mut all = sets[members[0] as usize].clone();
        for &member in members {
            // In a component of several, each member is the successor of another, so its own set is counted.
            for &next in &edges[member as usize] {
                all.union_with(&sets[next as usize]);
            }
        }
        for &member in members {
            sets[member as usize].union_with(&all);
        }
    }
}
