//! The lossless tree beside tree-sitter's.

use crate::grammar::lua::{self, Kind};
use grammar_runtime::Visit;
use harness::{Arguments, Corpus, Race, Result, Verdict};
use tree_sitter::{Node, Parser};

pub fn race(arguments: &Arguments) -> Result {
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_lua::LANGUAGE.into())?;
    let corpus = Corpus::agreed(arguments.texts("lua")?, |text| judge(text, &mut parser))?;
    let mut race = Race::default();
    race.enter("grammar! tree_chunk", corpus.each(lua::tree_chunk))
        .enter("tree-sitter", corpus.each(move |text| parser.parse(text, None)))
        .remark("It also keeps rows, columns and what it needs to parse again after an edit, but no node for spaces.");
    corpus.run(&mut race, "Lua to a lossless tree", arguments.rounds);
    Ok(())
}

/// Both must find a function's parameters at the same places.
fn judge(text: &str, parser: &mut Parser) -> Verdict {
    let ours = lua::tree_chunk(text);
    if !ours.errors().is_empty() {
        return Verdict::RefusedBy("grammar!");
    }
    let Some(theirs) = parser.parse(text, None).filter(|tree| !tree.root_node().has_error()) else {
        return Verdict::RefusedBy("tree-sitter");
    };
    let starts = ours.walk().filter_map(|visit| match visit {
        Visit::Enter(node) if node.kind() == Kind::FunctionBody => Some(node.span().start),
        _ => None,
    });
    Verdict::compare(starts.collect(), parameter_starts(theirs.root_node()))
}

fn parameter_starts(node: Node) -> Vec<usize> {
    match node.kind() {
        "parameters" => vec![node.start_byte()],
        _ => node.children(&mut node.walk()).flat_map(parameter_starts).collect(),
    }
}
