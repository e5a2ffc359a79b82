//! Algorithms on graphs that are given as a list of edges for each vertex.

use crate::{Collect, Id, IndexVec, Set, TokenSet, sort_by_key};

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
        // A vertex, its position among the open ones, and how many of its edges are done.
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
    edges.iter().zip(component).map_vec(|(targets, &own)| targets.iter().any(|&next| component[next] == own))
}

/// Which vertices `roots` lead to, themselves among them.
pub fn reachable<I: Id>(edges: &[Vec<I>], mut roots: Vec<I>) -> IndexVec<I, bool> {
    let mut is_reached = IndexVec::filled(false, edges.len());
    while let Some(vertex) = roots.pop() {
        if !std::mem::replace(&mut is_reached[vertex], true) {
            roots.extend_from_slice(&edges[vertex.index()]);
        }
    }
    is_reached
}

/// The components that have a cycle, leaves first and each in order, given the result of [`components`].
pub fn cycles(edges: &[Vec<usize>], component: &[usize]) -> Vec<Vec<usize>> {
    let (is_on_cycle, mut members) = (on_cycle(edges, component), vec![Vec::new(); edges.len()]);
    for vertex in (0..edges.len()).filter(|&vertex| is_on_cycle[vertex]) {
        members[component[vertex]].push(vertex);
    }
    members.retain(|members| !members.is_empty());
    members
}

/// Every vertex, after all that it reaches outside its own component, given the result of [`components`].
pub fn leaves_first(component: &[usize]) -> Vec<usize> {
    let mut vertices = (0..component.len()).collect_vec();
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

/// Moore's partition refinement: splits `blocks` until the edges of a block's vertices lead to the same blocks, in
/// order. Blocks are numbered as they first appear. There is nothing if it takes more than `max_rounds`.
pub fn refine(edges: &[Vec<usize>], mut blocks: Vec<u32>, max_rounds: usize) -> Option<Vec<u32>> {
    for _ in 0..max_rounds {
        let (mut signatures, mut finer, old) = (Set::default(), Vec::new(), blocks.as_slice());
        for (targets, &own) in edges.iter().zip(old) {
            let mut signature = Vec::with_capacity(targets.len() + 1);
            signature.push(own);
            for &target in targets {
                signature.push(old[target]);
            }
            finer.push(signatures.intern(signature) as u32);
        }
        if finer == blocks {
            return Some(finer);
        }
        blocks = finer;
    }
    None
}
