//! The memory that the lossless trees of valid files take.

use crate::growth::peak_bytes;
use crate::lua;

pub fn run(files: &[String]) {
    let (trees, bytes) = peak_bytes(|| files.iter().map(|text| lua::tree_chunk(text)).collect::<Vec<_>>());
    let nodes: usize = trees.iter().map(|tree| tree.node_count()).sum();
    println!("Holding all {nodes} nodes takes {:.1} bytes each at the peak.", bytes as f64 / nodes as f64);
}
