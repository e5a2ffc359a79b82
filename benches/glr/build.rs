//! Generates rustemo's GLR parser for `src/sum.rustemo`.

use rustemo_compiler::{BuilderType, ParserAlgo, Settings};

fn main() {
    println!("cargo::rerun-if-changed=src/sum.rustemo");
    let settings = Settings::new().parser_algo(ParserAlgo::GLR).builder_type(BuilderType::Generic);
    settings.process_dir().expect("the grammar is sound");
}
