//! Building and dropping the lossless trees of valid files, beside tree-sitter.

use crate::growth::peak_bytes;
use crate::lua;
use harness::Race;

pub fn run(files: &[String], rounds: usize) -> harness::Result {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_lua::LANGUAGE.into())?;
    Race::default()
        .enter("tree_chunk", || assert!(files.iter().all(|text| lua::tree_chunk(text).errors().is_empty())))
        .enter("tree-sitter", || assert!(files.iter().all(|text| parser.parse(text, None).is_some())))
        .run(&format!("Lossless trees of {} files", files.len()), Some(files.iter().map(String::len).sum()), rounds);

    let (trees, bytes) = peak_bytes(|| files.iter().map(|text| lua::tree_chunk(text)).collect::<Vec<_>>());
    let nodes: usize = trees.iter().map(|tree| tree.node_count()).sum();
    println!("  Holding all {nodes} nodes takes {:.1} bytes each at the peak.", bytes as f64 / nodes as f64);
    Ok(())
}
