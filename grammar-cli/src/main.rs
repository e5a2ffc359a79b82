//! The `grammar` tool.

fn main() {}
