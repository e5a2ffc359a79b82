//! Floyd's precedence functions, which stand for a table of relations with two numbers a token.

use grammar_core::cfg::analysis::{Relation, Relations};
use grammar_core::cfg::{Cfg, Id, IndexVec, Symbol, TokenId, graph};
use std::collections::VecDeque;

/// The least numbers from 0 such that `f[a]` compares to `g[b]` as `a` relates to `b`.
#[derive(Clone, Debug)]
pub struct PrecedenceFunctions {
    /// For the token on the left.
    pub f: IndexVec<TokenId, usize>,
    /// For the token on the right.
    pub g: IndexVec<TokenId, usize>,
}

/// A relation between two tokens.
type Pair = (TokenId, Relation, TokenId);

impl PrecedenceFunctions {
    /// The functions for the relations between tokens, or else a cycle of relations by which some number would have
    /// to be greater than itself.
    pub fn new(cfg: &Cfg, relations: &Relations) -> Result<Self, Vec<Pair>> {
        // A vertex for each f, then for each g. An edge leads to a number that is no greater.
        let count = cfg.tokens.len();
        let mut edges: Vec<Vec<(usize, Pair)>> = vec![Vec::new(); 2 * count];
        for (left, relation, right) in relations.iter() {
            let (Symbol::Token(left), Symbol::Token(right)) = (left, right) else { continue };
            let (f, g, pair) = (left.index(), count + right.index(), (left, relation, right));
            edges[f].extend((relation != Relation::Yields).then_some((g, pair)));
            edges[g].extend((relation != Relation::Takes).then_some((f, pair)));
        }
        let targets: Vec<Vec<usize>> = edges.iter().map(|edges| edges.iter().map(|edge| edge.0).collect()).collect();
        let component = graph::components(&targets);
        let mut heights = vec![0; edges.len()];
        for from in graph::leaves_first(&component) {
            for &(to, pair) in edges[from].iter().filter(|(_, pair)| pair.1 != Relation::Equal) {
                if component[to] == component[from] {
                    return Err([vec![pair], path(&edges, to, from)].concat());
                }
                heights[component[from]] = heights[component[from]].max(heights[component[to]] + 1);
            }
        }
        let function = |vertices: &[usize]| vertices.iter().map(|&component| heights[component]).collect();
        Ok(PrecedenceFunctions { f: function(&component[..count]), g: function(&component[count..]) })
    }
}

/// The relations along a shortest path, which must exist.
fn path(edges: &[Vec<(usize, Pair)>], start: usize, goal: usize) -> Vec<Pair> {
    let mut came_by = vec![None; edges.len()];
    let mut pending = VecDeque::from([start]);
    while let Some(from) = pending.pop_front() {
        for &(to, pair) in &edges[from] {
            if to != start && came_by[to].is_none() {
                came_by[to] = Some((from, pair));
                pending.push_back(to);
            }
        }
    }
    let backwards = std::iter::successors(came_by[goal], |&(from, _)| came_by[from]);
    let mut pairs: Vec<Pair> = backwards.map(|(_, pair)| pair).collect();
    pairs.reverse();
    pairs
}
