//! Context-free path queries: the LR tables on a graph instead of a text.

mod graph;
mod ropes;
mod search;

use alloc::vec::Vec;
use core::fmt;
use grammar_drivers::{Input, Scanner, Tables, TokenSource};
use grammar_tables::{END, INVALID, TokenKind};
use graph::{Arc, Graph};
use search::Pairs;

/// A query on the graph of `edges`. One whose label `token_of` reads as [`INVALID`] is on no path.
pub fn query<'t, V: Ord + Clone, L>(
    tables: &'t Tables<'t>,
    entry: usize,
    edges: impl IntoIterator<Item = (V, L, V)>,
    token_of: impl Fn(&L) -> TokenKind,
) -> PathQuery<'t, V> {
    let edges = Vec::from_iter(edges);
    let mut vertices: Vec<&V> = edges.iter().flat_map(|(from, _, to)| [from, to]).collect();
    vertices.sort_unstable();
    vertices.dedup();
    let number = |vertex: &V| vertices.partition_point(|&other| other < vertex) as u32;
    let arc = |(position, (from, label, to)): (usize, &(V, L, V))| Arc {
        from: number(from),
        token: token_of(label),
        to: number(to),
        position: position as u32,
    };
    let arcs = edges.iter().enumerate().map(arc).collect();
    let sources = (0..vertices.len() as u32).collect();
    PathQuery { tables, entry, vertices: vertices.into_iter().cloned().collect(), arcs, sources }
}

/// The one token that `label` lexes as, or else [`INVALID`].
pub fn token_of_label(tables: &Tables, label: &[u8]) -> TokenKind {
    let mut scanner = Scanner::new(tables, Input::text(label), 0).without_guide();
    let mut cursor = scanner.start();
    let [first, second] = [(); 2].map(|()| scanner.next_in_any_mode(&mut cursor).kind);
    if first != END && second == END { first } else { INVALID }
}

/// Asks which vertices of a graph are joined by a path whose labels spell a sentence.
///
/// It takes time at worst cubic in the number of vertices, and memory at worst quadratic. Only what the sources
/// reach is searched.
#[derive(Clone)]
pub struct PathQuery<'t, V> {
    tables: &'t Tables<'t>,
    entry: usize,
    /// Sorted. The search knows a vertex by its position here.
    vertices: Vec<V>,
    arcs: Vec<Arc>,
    sources: Vec<u32>,
}

/// A shortest path that spells a sentence, of those between two vertices.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness<V> {
    /// Where it starts.
    pub from: V,
    /// Where it ends.
    pub to: V,
    /// Its edges in order, each as its position among the edges that the query was given.
    pub edges: Vec<usize>,
}

impl<V: Ord + Clone> PathQuery<'_, V> {
    /// Keeps only the paths that start at one of `sources`. One that no edge touches starts none.
    #[must_use]
    pub fn sources(mut self, sources: impl IntoIterator<Item = V>) -> Self {
        self.sources =
            sources.into_iter().filter_map(|source| Some(self.vertices.binary_search(&source).ok()? as u32)).collect();
        self
    }

    /// The pairs `(from, to)`, sorted, and each once.
    pub fn pairs(&self) -> Vec<(V, V)> {
        self.search(false).pairs.iter().map(|pair| (self.vertex(pair.from), self.vertex(pair.to))).collect()
    }

    /// One shortest path for each of the [`pairs`](Self::pairs), in the same order.
    pub fn witnesses(&self) -> impl ExactSizeIterator<Item = Witness<V>> {
        let Pairs { pairs, ropes } = self.search(true);
        pairs.into_iter().map(move |pair| Witness {
            from: self.vertex(pair.from),
            to: self.vertex(pair.to),
            edges: ropes.edges(pair.rope),
        })
    }

    fn search(&self, is_traced: bool) -> Pairs {
        let graph = Graph::new(self.vertices.len(), &self.arcs, self.tables.lr.has_resolved_conflicts);
        search::search(self.tables, self.entry, &graph, &self.sources, is_traced)
    }

    fn vertex(&self, number: u32) -> V {
        self.vertices[number as usize].clone()
    }
}

impl<V> fmt::Debug for PathQuery<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = f.debug_struct("PathQuery");
        fields.field("vertices", &self.vertices.len()).field("edges", &self.arcs.len());
        fields.field("sources", &self.sources.len()).finish()
    }
}
