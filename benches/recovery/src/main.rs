//! Measures recovery and the size of trees on real Lua: `cargo run --release -p recovery -- FOLDER`.

#[allow(dead_code, reason = "the typed tree is not looked at")]
#[path = "../../../examples/lua/ast.rs"]
mod ast;
#[path = "../../../examples/lua/grammar.rs"]
mod grammar;
mod growth;
mod peer;
mod repairs;
mod trees;

use grammar::lua;
use harness::Arguments;

fn main() -> harness::Result {
    let arguments = Arguments::read(5)?;
    let mut files = Vec::new();
    for path in arguments.files("lua")? {
        let text = grammar_runtime::decode(&std::fs::read(&path)?)?.into_owned();
        lua::parse_chunk(&text).map_err(|error| format!("{}:{error}", path.display()))?;
        files.push(text);
    }
    if files.is_empty() {
        return Err("name a folder of Lua files".into());
    }
    trees::run(&files);
    growth::run(&files);
    repairs::run(&files);
    Ok(())
}
