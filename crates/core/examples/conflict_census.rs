//! Looks for an example of every single conflict of a `.grammar` file, and counts what it finds.
//!
//! `cargo run -p grammar-core --example conflict_census -- FILE`

use grammar_core::explain::Finder;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("usage: conflict_census FILE.grammar")?;
    let lowered = grammar_core::lower_text(&std::fs::read_to_string(path)?).map_err(|_| "the grammar has mistakes")?;
    let (cfg, automaton) = grammar_core::lr::build_inlining(lowered.cfg).map_err(|error| error.message)?;
    let mut finder = Finder::new(&cfg, &automaton);
    let (mut two_trees, mut two_inputs, mut none) = (0, 0, 0);
    for conflict in &automaton.conflicts {
        match finder.ambiguity(conflict).or_else(|| finder.two_inputs(conflict)) {
            Some(example) if example.is_ambiguous => two_trees += 1,
            Some(_) => two_inputs += 1,
            None => none += 1,
        }
    }
    println!("{two_trees} with one input and two trees, {two_inputs} with two inputs, {none} with no example");
    Ok(())
}
