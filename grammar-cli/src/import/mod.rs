//! Turns a Yacc or Bison grammar into this notation, keeping its automaton.

mod names;
mod print;
mod read;
mod scan;
mod yacc;

pub use crate::failure::Mistake;

use grammar_core::lr::{self, Method};

/// A grammar in this notation.
#[derive(Debug)]
pub struct Imported {
    /// Its text, which starts with the remarks as comments.
    pub text: String,
    /// What could not be carried over.
    pub remarks: Vec<String>,
}

/// Translates the text of a `.y` file.
pub fn import(text: &str) -> Result<Imported, Mistake> {
    let mut yacc = read::read(text)?;
    yacc.drop_endless_rules()?;
    yacc.remark_on_levels();
    let body = print::items(&yacc);
    let with_engine = |is_glr| format!("#![engine({})]\n\n{body}", if is_glr { "glr" } else { "lr" });
    let (mut is_glr, mut remarks) = (yacc.is_glr, yacc.remarks.to_vec());
    if !is_glr {
        match grammar_core::lower_text(&with_engine(false)) {
            Ok(lowered) => remarks.extend(remark_on_conflicts(&lowered.cfg)),
            // A cycle is the one mistake that Bison lets through and that is left by now.
            Err(errors) => {
                is_glr = true;
                remarks.push(format!("{}, which only `engine(glr)` allows", errors[0].message));
            }
        }
    }
    let head = "// Imported from Yacc, without its code and types. Each token's text is a placeholder.";
    let notes: String = remarks.iter().map(|remark| format!("// Note: {remark}.\n")).collect();
    Ok(Imported { text: format!("{head}\n{notes}\n{}", with_engine(is_glr)), remarks })
}

fn remark_on_conflicts(cfg: &grammar_core::cfg::Cfg) -> Option<String> {
    let counts = match lr::build(cfg, Method::Minimal) {
        Ok(automaton) if automaton.conflicts.is_empty() => return None,
        Ok(automaton) => automaton.conflict_counts(),
        Err(error) => return Some(error.message),
    };
    Some(format!(
        "Yacc settles conflicts by default, but here they are errors, which `grammar check` explains: \
         {} shift/reduce and {} reduce/reduce",
        counts.shift_reduce, counts.reduce_reduce
    ))
}
