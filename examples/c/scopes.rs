//! Which names are types, at each point of a file. Labels, members and tags are apart from these, and never hide one.

use super::ast::{Declarator, Derivation, Specifier};
use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hasher};

/// The types that GCC declares before any text.
const BUILT_IN: [&str; 5] = ["__builtin_va_list", "__int128_t", "__uint128_t", "__float80", "__float128"];

pub struct Scopes<'a> {
    /// The names in sight that are types.
    types: HashSet<&'a str, BuildHasherDefault<NameHasher>>,
    /// Each name that an open scope declares, and whether it was a type before.
    declared: Vec<(&'a str, bool)>,
    innermost: Scope,
    outer: Vec<Scope>,
}

#[derive(Default)]
struct Scope {
    /// Where its names start in `declared`.
    start: usize,
    /// Whether the declaration that is being read has `typedef`.
    is_in_typedef: bool,
}

impl Default for Scopes<'_> {
    fn default() -> Self {
        let types = BUILT_IN.into_iter().collect();
        Self { types, declared: Vec::new(), innermost: Scope::default(), outer: Vec::new() }
    }
}

impl<'a> Scopes<'a> {
    pub fn is_type(&self, name: &str) -> bool {
        self.types.contains(name)
    }

    /// `name`, unless it is a type.
    pub fn value(&self, name: &'a str) -> Result<&'a str, String> {
        if self.is_type(name) { Err(format!("expected a value, but `{name}` is a type here")) } else { Ok(name) }
    }

    pub fn open(&mut self) {
        let scope = Scope { start: self.declared.len(), is_in_typedef: false };
        self.outer.push(std::mem::replace(&mut self.innermost, scope));
    }

    /// Opens the scope of a function's body, in which all that its parameters declare is in sight again.
    pub fn reopen(&mut self, function: &Declarator<'a>) {
        self.open();
        if let Some(Derivation::Function { names, .. }) = function.derivations.first() {
            names.iter().for_each(|&name| self.define(name, false));
        }
    }

    /// Leaves the innermost scope.
    pub fn close(&mut self) {
        let Scope { start, .. } = std::mem::replace(&mut self.innermost, self.outer.pop().unwrap_or_default());
        while self.declared.len() > start
            && let Some((name, was_type)) = self.declared.pop()
        {
            self.set(name, was_type);
        }
    }

    /// Leaves the scope of a list of parameters, and gives its names.
    pub fn close_parameters(&mut self) -> Vec<&'a str> {
        let names = self.declared[self.innermost.start..].iter().map(|&(name, _)| name).collect();
        self.close();
        names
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
        let was_type = self.set(name, is_type);
        self.declared.push((name, was_type));
    }

    /// Gives whether `name` was a type.
    fn set(&mut self, name: &'a str, is_type: bool) -> bool {
        if is_type { !self.types.insert(name) } else { self.types.remove(name) }
    }
}

/// Most names are looked up twice, and the standard hasher would cost more than to parse them. Unlike that one, this
/// does not resist names that are chosen to collide.
#[derive(Default)]
struct NameHasher(u64);

impl Hasher for NameHasher {
    fn write(&mut self, bytes: &[u8]) {
        // 2⁶⁴ divided by the golden ratio.
        const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
        self.0 = bytes.iter().fold(self.0, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(SPREAD));
    }

    fn finish(&self) -> u64 {
        // The high bits of a product are the well mixed ones, and a table starts from the low.
        self.0.rotate_left(26)
    }
}
