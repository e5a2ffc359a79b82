//! Strongly connected components, and sets that flow along edges.

use crate::sort::sort_by_key;
use crate::token_set::TokenSet;

/// The component of each vertex, by Tarjan's method without recursion. An edge between two components leads
/// to the one with the smaller number.
pub fn components(edges: &[Vec<usize>]) -> Vec<usize> {
    const UNSET: usize = usize::MAX;
    let (mut component, mut low) = (vec![UNSET; edges.len()], vec![UNSET; edges.len()]);
    let (mut open, mut count) = (Vec::new(), 0);
    for root in 0..edges.len() {
        if low[root] != UNSET {
            continue;
        }
        // A vertex, its place among the open ones, and how many of its edges are done.
        let mut path = vec![(root, 0, 0)];
        while let Some((vertex, height, done)) = path.pop() {
            if low[vertex] == UNSET {
                low[vertex] = height;
                open.push(vertex);
            }
            match edges[vertex].get(done) {
                Some(&next) if low[next] == UNSET => path.extend([(vertex, height, done), (next, open.len(), 0)]),
                Some(&next) => {
                    if component[next] == UNSET {
                        low[vertex] = low[vertex].min(low[next]);
                    }
                    path.push((vertex, height, done + 1));
                }
                None if low[vertex] == height => {
                    open.drain(height..).for_each(|member| component[member] = count);
                    count += 1;
                }
                None => {}
            }
        }
    }
    component
}

/// Whether each vertex lies on a cycle, given the result of [`components`].
pub fn on_cycle(edges: &[Vec<usize>], component: &[usize]) -> Vec<bool> {
    edges.iter().zip(component).map(|(targets, &own)| targets.iter().any(|&next| component[next] == own)).collect()
}

/// Every vertex, after all that it reaches outside its own component, given the result of [`components`].
pub fn leaves_first(component: &[usize]) -> Vec<usize> {
    let mut vertices: Vec<usize> = (0..component.len()).collect();
    sort_by_key(&mut vertices, |&vertex| component[vertex]);
    vertices
}

/// Adds to each vertex's set those of all the vertices that it reaches: DeRemer and Pennello's *digraph*.
pub fn close(sets: &mut [TokenSet], edges: &[Vec<usize>]) {
    let component = components(edges);
    for members in leaves_first(&component).chunk_by(|&a, &b| component[a] == component[b]) {
        let mut all = sets[members[0]].clone();
        for &member in members {
            // In a component of several, an edge leads to each member, so its own set is counted.
            for &next in &edges[member] {
                all.union_with(&sets[next]);
            }
        }
        for &member in members {
            sets[member].union_with(&all);
        }
    }
}
