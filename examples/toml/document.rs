//! A TOML document, and the rules on what may be defined again.

use super::scalar::Moment;
use std::borrow::Cow;
use std::collections::HashMap;

/// Each part of a key nests a table, and tables drop recursively.
const MAX_KEY_PARTS: usize = 64;

/// To compare so many names costs less than to hash one and keep an index.
const MAX_UNINDEXED: usize = 32;

type Name<'a> = Cow<'a, str>;

#[derive(Debug)]
pub enum Value<'a> {
    String(Cow<'a, str>),
    Integer(i64),
    Float(f64),
    Bool(bool),
    /// In a box, as it is rare and would make every value larger.
    Moment(Box<Moment<'a>>),
    Array(Vec<Value<'a>>),
    Table(Table<'a>),
    /// What `[[headers]]` make. Unlike an array, it can grow.
    Tables(Vec<Table<'a>>),
}

#[derive(Debug, Default)]
pub struct Table<'a> {
    entries: Vec<(Name<'a>, Value<'a>)>,
    /// Only a large table has one.
    index: Option<Box<Index<'a>>>,
    origin: Origin,
}

/// The position of each name among the entries of a table.
#[derive(Debug, Default)]
struct Index<'a>(HashMap<Name<'a>, usize>);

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

/// A key, which allocates only if it is dotted.
pub struct Key<'a> {
    tables: Vec<Name<'a>>,
    last: Name<'a>,
}

/// A document while it is read.
#[derive(Default)]
pub struct Document<'a> {
    pub root: Table<'a>,
    /// The position of each part of the last header in its table, so that an assignment need not look them up.
    current: Vec<usize>,
}

impl<'a> Key<'a> {
    #[inline]
    pub fn new(first: Name<'a>, mut rest: Vec<Name<'a>>) -> Result<Self, String> {
        let Some(last) = rest.pop() else { return Ok(Self { tables: rest, last: first }) };
        rest.insert(0, first);
        if rest.len() < MAX_KEY_PARTS { Ok(Self { tables: rest, last }) } else { Err(too_many_parts()) }
    }
}

impl<'a> Document<'a> {
    /// `key = value`
    #[inline]
    pub fn assign(&mut self, key: Key<'a>, value: Value<'a>) -> Result<(), String> {
        self.current.iter().try_fold(&mut self.root, |table, &position| table.inner(position))?.assign(key, value)
    }

    /// `[key]`
    pub fn open_table(&mut self, key: Key<'a>) -> Result<(), String> {
        match self.enter(key, || Value::Table(Table::new(Origin::Implied)))? {
            (_, Value::Table(Table { origin: origin @ Origin::Implied, .. })) => *origin = Origin::Header,
            (name, _) => return Err(defined_again(name)),
        }
        Ok(())
    }

    /// `[[key]]`
    pub fn add_table(&mut self, key: Key<'a>) -> Result<(), String> {
        match self.enter(key, || Value::Tables(Vec::new()))? {
            (_, Value::Tables(tables)) => {
                // The tables of an array tend to be alike.
                let entries = Vec::with_capacity(tables.last().map_or(0, |last| last.entries.len()));
                tables.push(Table { entries, ..Table::new(Origin::Header) });
            }
            (name, _) => return Err(defined_again(name)),
        }
        Ok(())
    }

    /// Makes `key` the current header, and gives the entry of its last part, whose value is `new` if it had none.
    fn enter(&mut self, key: Key<'a>, new: fn() -> Value<'a>) -> Result<&mut (Name<'a>, Value<'a>), String> {
        self.current.clear();
        let mut table = &mut self.root;
        for name in key.tables {
            let position = table.find_or_add(name, || Value::Table(Table::new(Origin::Implied)));
            table = table.inner(position)?;
            self.current.push(position);
        }
        let position = table.find_or_add(key.last, new);
        self.current.push(position);
        Ok(&mut table.entries[position])
    }
}

impl<'a> Table<'a> {
    fn new(origin: Origin) -> Self {
        Self { entries: Vec::new(), index: None, origin }
    }

    /// `{ key = value, … }`
    pub fn inline(pairs: Vec<(Key<'a>, Value<'a>)>) -> Result<Self, String> {
        let mut table = Table::new(Origin::Inline);
        pairs.into_iter().try_for_each(|(key, value)| table.assign(key, value))?;
        Ok(table)
    }

    /// In the order of the text.
    pub fn entries(&self) -> &[(Name<'a>, Value<'a>)] {
        &self.entries
    }

    /// The table that a part of a header leads to.
    #[inline]
    fn inner(&mut self, position: usize) -> Result<&mut Self, String> {
        match &mut self.entries[position] {
            (name, Value::Table(Table { origin: Origin::Inline, .. })) => Err(closed(name)),
            (_, Value::Table(inner)) => Ok(inner),
            (name, Value::Tables(tables)) => tables.last_mut().ok_or_else(|| closed(name)),
            (name, _) => Err(closed(name)),
        }
    }

    fn assign(&mut self, Key { tables, last }: Key<'a>, value: Value<'a>) -> Result<(), String> {
        let table = if tables.is_empty() { self } else { self.dotted(tables)? };
        if table.find(&last).is_some() {
            return Err(defined_again(&last));
        }
        table.add(last, value);
        Ok(())
    }

    /// The table that the parts of a dotted key lead to.
    fn dotted(&mut self, names: Vec<Name<'a>>) -> Result<&mut Self, String> {
        names.into_iter().try_fold(self, |table, name| {
            let position = table.find_or_add(name, || Value::Table(Table::new(Origin::Dotted)));
            match &mut table.entries[position] {
                (_, Value::Table(inner @ Table { origin: Origin::Dotted, .. })) => Ok(inner),
                (name, _) => Err(closed(name)),
            }
        })
    }

    fn find_or_add(&mut self, name: Name<'a>, new: fn() -> Value<'a>) -> usize {
        self.find(&name).unwrap_or_else(|| self.add(name, new()))
    }

    #[inline]
    fn find(&self, name: &str) -> Option<usize> {
        match &self.index {
            Some(index) => index.0.get(name).copied(),
            None => self.entries.iter().position(|(known, _)| known == name),
        }
    }

    /// Gives the position of the new entry.
    fn add(&mut self, name: Name<'a>, value: Value<'a>) -> usize {
        self.entries.push((name, value));
        if self.entries.len() > MAX_UNINDEXED {
            self.update_index();
        }
        self.entries.len() - 1
    }

    #[cold]
    fn update_index(&mut self) {
        let Index(positions) = &mut **self.index.get_or_insert_default();
        let known = positions.len();
        positions.extend(self.entries[known..].iter().map(|(name, _)| name.clone()).zip(known..));
    }
}

#[cold]
fn too_many_parts() -> String {
    format!("a key may have at most {MAX_KEY_PARTS} parts")
}

#[cold]
fn defined_again(name: &str) -> String {
    format!("`{name}` is already defined")
}

#[cold]
fn closed(name: &str) -> String {
    format!("`{name}` is already defined, and nothing can be added to it here")
}
