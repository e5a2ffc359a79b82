//! Turns a Yacc or Bison grammar into this notation, so that it parses as Bison's parser does.
//!
//! `scan` and `read` give a `Yacc`. `settle` changes that until its text means the same here, and `print` writes it.

mod code;
mod defaults;
mod dialect;
mod ends;
mod names;
mod order;
mod print;
mod read;
mod scan;
mod settle;
mod text;
mod useless;
mod yacc;

pub use crate::failure::Mistake;
pub use text::from_bytes;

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
    useless::drop_endless_rules(&mut yacc)?;
    let options = settle::settle(&mut yacc).unwrap_or_else(|limit| {
        yacc.remarks.insert(format!("this will not build, and its conflicts are not settled: {}", limit.message));
        print::Options { is_glr: yacc.is_glr, is_lalr: false }
    });
    let head = "// Imported from Yacc, without its code and types. Each token's text is a placeholder.";
    let notes: String = yacc.remarks.iter().map(|remark| format!("// Note: {remark}.\n")).collect();
    let text = format!("{head}\n{notes}\n{}", print::grammar(&yacc, options));
    Ok(Imported { text, remarks: yacc.remarks.to_vec() })
}
