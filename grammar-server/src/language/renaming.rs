//! Renaming, which must leave the meaning of a text as it is.

use super::compiled::{Language, Parsed};
use super::marked::marked;
use super::names::{Name, Names};
use crate::protocol::{Answer, refusal};
use std::ops::Range;

/// The name at `offset`, if it can be renamed.
pub fn renamable<'n, 'a>(names: &'n Names<'a>, offset: usize) -> Answer<&'n Name<'a>> {
    match names.at(offset) {
        None => Err(refusal("there is no name here")),
        Some(name) if name.target().is_none() => Err(refusal(format!("`{}` is not declared here", name.text()))),
        Some(name) => Ok(name),
    }
}

/// Where to write `new` for the name at `offset`. It tries that out, since only the grammar knows what a name may be.
pub fn rename(language: &Language, text: &str, offset: usize, new: &str) -> Answer<Vec<Range<usize>>> {
    let (spans, before) = language.parse(text, |parsed| {
        let names = Names::new(text, &marked(parsed));
        let spans: Vec<_> = names.uses(renamable(&names, offset)?).map(Name::span).collect();
        Ok((spans, Meaning::new(parsed, &names)))
    })?;
    let (mut renamed, mut copied, mut starts) = (String::new(), 0, Vec::new());
    for span in &spans {
        renamed += &text[copied..span.start];
        starts.push(renamed.len());
        renamed += new;
        copied = span.end;
    }
    renamed += &text[copied..];
    language.parse(&renamed, |parsed| {
        let names = Names::new(&renamed, &marked(parsed));
        let is_name = |&start: &usize| names.at(start).is_some_and(|name| name.span() == (start..start + new.len()));
        let after = Meaning::new(parsed, &names);
        if after.errors > before.errors || !starts.iter().all(is_name) {
            Err(refusal(format!("`{new}` cannot be a name here")))
        } else if after.targets != before.targets || after.distinct < before.distinct {
            Err(refusal(format!("`{new}` would clash with another name")))
        } else {
            Ok(spans)
        }
    })
}

/// What a renaming must keep.
struct Meaning {
    errors: usize,
    /// The declaration of each name.
    targets: Vec<Option<usize>>,
    /// How many different names the scopes declare.
    distinct: usize,
}

impl Meaning {
    fn new(parsed: &Parsed, names: &Names) -> Meaning {
        let targets = names.all.iter().map(Name::target).collect();
        Meaning { errors: parsed.tree.errors().len(), targets, distinct: names.distinct() }
    }
}
