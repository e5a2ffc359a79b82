//! Which names are types, at each point of a file. Labels, members and tags are apart from these, and never hide one.

use super::ast::{Declarator, Derivation, Specifier};
use std::collections::{BTreeSet, HashMap};

/// The types that GCC declares before any text.
const BUILT_IN: [&str; 5] = ["__builtin_va_list", "__int128_t", "__uint128_t", "__float80", "__float128"];

pub struct Scopes<'a> {
    /// Whether each name in sight is a type.
    is_type: HashMap<&'a str, bool>,
    innermost: Scope<'a>,
    outer: Vec<Scope<'a>>,
}

#[derive(Default)]
struct Scope<'a> {
    /// Each name declared here, with what it meant before.
    hidden: Vec<(&'a str, bool)>,
    /// Whether the declaration that is being read has `typedef`.
    is_in_typedef: bool,
}

impl Default for Scopes<'_> {
    fn default() -> Self {
        Self { is_type: BUILT_IN.map(|name| (name, true)).into(), innermost: Scope::default(), outer: Vec::new() }
    }
}

impl<'a> Scopes<'a> {
    pub fn is_type(&self, name: &str) -> bool {
        self.is_type.get(name) == Some(&true)
    }

    /// `name`, unless it is a type.
    pub fn value(&self, name: &'a str) -> Result<&'a str, String> {
        if self.is_type(name) { Err(format!("expected a value, but `{name}` is a type here")) } else { Ok(name) }
    }

    pub fn open(&mut self) {
        self.outer.push(std::mem::take(&mut self.innermost));
    }

    /// Opens the scope of a function's body, in which all that its parameters declare is in sight again.
    pub fn reopen(&mut self, function: &Declarator<'a>) {
        self.open();
        if let Some(Derivation::Function { names, .. }) = function.derivations.first() {
            names.iter().for_each(|&name| self.define(name, false));
        }
    }

    /// Leaves the innermost scope, and gives its names.
    pub fn close(&mut self) -> BTreeSet<&'a str> {
        let Scope { hidden, .. } = std::mem::replace(&mut self.innermost, self.outer.pop().unwrap_or_default());
        self.is_type.extend(hidden.iter().rev().copied());
        hidden.into_iter().map(|(name, _)| name).collect()
    }

    pub fn begin_declaration(&mut self, specifiers: &[Specifier]) {
        self.innermost.is_in_typedef = specifiers.iter().any(|it| matches!(it, Specifier::Storage("typedef")));
    }

    /// Declares a name of the declaration that has begun.
    pub fn declare(&mut self, name: Option<&'a str>) {
        name.into_iter().for_each(|name| self.define(name, self.innermost.is_in_typedef));
    }

    /// Declares a parameter or an enumerator.
    pub fn declare_value(&mut self, name: Option<&'a str>) {
        name.into_iter().for_each(|name| self.define(name, false));
    }

    fn define(&mut self, name: &'a str, is_type: bool) {
        self.innermost.hidden.push((name, self.is_type.insert(name, is_type).unwrap_or(false)));
    }
}
