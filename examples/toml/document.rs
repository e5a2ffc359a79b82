//! A TOML document, and the rules on what may be defined again.

use super::scalar::Moment;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// Each part of a key nests a table, and tables drop recursively.
const MAX_KEY_PARTS: usize = 64;

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    String(Cow<'a, str>),
    Integer(i64),
    Float(f64),
    Bool(bool),
    Moment(Moment<'a>),
    Array(Vec<Value<'a>>),
    Table(Table<'a>),
    /// What `[[headers]]` make. Unlike an array, it can grow.
    Tables(Vec<Table<'a>>),
}

#[derive(Debug, Default, PartialEq)]
pub struct Table<'a> {
    pub entries: BTreeMap<Cow<'a, str>, Value<'a>>,
    origin: Origin,
}

/// What has made a table, which decides what may add to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Origin {
    /// The header of a table inside it. It may still get a header of its own.
    #[default]
    Implied,
    Header,
    /// A dotted key. More of those may add to it.
    Dotted,
    /// Braces. Nothing may add to it.
    Inline,
}

/// A dotted key.
pub struct Key<'a> {
    tables: Vec<Cow<'a, str>>,
    last: Cow<'a, str>,
}

/// A document while it is read.
#[derive(Default)]
pub struct Document<'a> {
    pub root: Table<'a>,
    /// The parts of the last header.
    current: Vec<Cow<'a, str>>,
}

impl<'a> Key<'a> {
    pub fn new(mut tables: Vec<Cow<'a, str>>) -> Result<Self, String> {
        let last = tables.pop().filter(|_| tables.len() < MAX_KEY_PARTS);
        Ok(Self { last: last.ok_or_else(|| format!("a key may have at most {MAX_KEY_PARTS} parts"))?, tables })
    }
}

impl<'a> Document<'a> {
    /// `key = value`
    pub fn assign(&mut self, key: Key<'a>, value: Value<'a>) -> Result<(), String> {
        self.root.reach(&self.current)?.assign(key, value)
    }

    /// `[key]`
    pub fn open_table(&mut self, key: Key<'a>) -> Result<(), String> {
        match self.enter(key, Value::Table(Table::default()))? {
            (_, Value::Table(Table { origin: origin @ Origin::Implied, .. })) => *origin = Origin::Header,
            (name, _) => return Err(defined_again(name)),
        }
        Ok(())
    }

    /// `[[key]]`
    pub fn add_table(&mut self, key: Key<'a>) -> Result<(), String> {
        match self.enter(key, Value::Tables(Vec::new()))? {
            (_, Value::Tables(tables)) => tables.push(Table { origin: Origin::Header, ..Table::default() }),
            (name, _) => return Err(defined_again(name)),
        }
        Ok(())
    }

    /// Makes `key` the current header, and gives its last part and its value, which is `new` if it had none.
    fn enter(&mut self, Key { tables, last }: Key<'a>, new: Value<'a>) -> Result<(&str, &mut Value<'a>), String> {
        let parent = self.root.reach(&tables)?;
        self.current = tables;
        self.current.push(last.clone());
        Ok((&self.current[self.current.len() - 1], parent.entries.entry(last).or_insert(new)))
    }
}

impl<'a> Table<'a> {
    /// `{ key = value, … }`
    pub fn inline(pairs: Vec<(Key<'a>, Value<'a>)>) -> Result<Self, String> {
        let mut table = Table { origin: Origin::Inline, ..Table::default() };
        pairs.into_iter().try_for_each(|(key, value)| table.assign(key, value))?;
        Ok(table)
    }

    /// The table that the parts of a header lead to.
    fn reach(&mut self, names: &[Cow<'a, str>]) -> Result<&mut Self, String> {
        names.iter().try_fold(self, |table, name| {
            match table.entries.entry(name.clone()).or_insert_with(|| Value::Table(Table::default())) {
                Value::Table(inner) if inner.origin != Origin::Inline => Ok(inner),
                Value::Tables(tables) => tables.last_mut().ok_or_else(|| closed(name)),
                _ => Err(closed(name)),
            }
        })
    }

    fn assign(&mut self, Key { tables, last }: Key<'a>, value: Value<'a>) -> Result<(), String> {
        let new = || Value::Table(Table { origin: Origin::Dotted, ..Table::default() });
        let table = tables.iter().try_fold(self, |table, name| {
            match table.entries.entry(name.clone()).or_insert_with(new) {
                Value::Table(inner) if inner.origin == Origin::Dotted => Ok(inner),
                _ => Err(closed(name)),
            }
        })?;
        match table.entries.entry(last) {
            Entry::Vacant(entry) => _ = entry.insert(value),
            Entry::Occupied(entry) => return Err(defined_again(entry.key())),
        }
        Ok(())
    }
}

fn defined_again(name: &str) -> String {
    format!("`{name}` is already defined")
}

fn closed(name: &str) -> String {
    format!("`{name}` is already defined, and nothing can be added to it here")
}
