//! Row displacement: lays sparse rows over one another in one array (Tarjan and Yao, 1979).

use grammar_cfg::{Collect, Map, sort_by_key};
use std::cmp::Reverse;

/// The entries of a row.
#[derive(Default, PartialEq, Eq, Hash)]
pub(super) struct Row {
    /// Ascending.
    pub columns: Vec<u32>,
    pub values: Vec<u32>,
}

impl Row {
    pub fn push(&mut self, column: u32, value: u32) {
        self.columns.push(column);
        self.values.push(value);
    }
}

/// The column of a slot that no row uses.
pub(super) const VACANT: u32 = u32::MAX;

/// Rows in one array. An entry is at its row's base plus its column.
///
/// Only equal rows share a base, so a slot belongs to a row exactly if it records the column looked for.
pub(super) struct Packed {
    pub bases: Vec<u32>,
    pub columns: Vec<u32>,
    pub values: Vec<u32>,
}

/// Places each row where it first fits, the fullest first.
pub(super) fn pack(rows: &[Row]) -> Packed {
    let mut order = (0..rows.len()).collect_vec();
    sort_by_key(&mut order, |&row| Reverse(rows[row].columns.len()));
    let mut packed = Packed { bases: vec![0; rows.len()], columns: Vec::new(), values: Vec::new() };
    let mut placed: Map<&Row, u32> = Map::default();
    let (mut used_slots, mut used_bases) = (Bits::default(), Bits::default());
    let (mut last_size, mut last_base) = (0, 0);
    for index in order {
        let row = &rows[index];
        packed.bases[index] = *placed.or_insert_with(row, || {
            // Where one row did not fit, another as full seldom does. Not looking again keeps the search short.
            let from = if row.columns.len() == last_size { last_base } else { 0 };
            let base = first_fit(&row.columns, from, &used_slots, &used_bases);
            (last_size, last_base) = (row.columns.len(), base);
            used_bases.insert(base);
            let end = packed.columns.len().max(row.columns.last().map_or(0, |&last| base + last as usize + 1));
            packed.columns.resize(end, VACANT);
            packed.values.resize(end, 0);
            for (&column, &value) in row.columns.iter().zip(&row.values) {
                let slot = base + column as usize;
                used_slots.insert(slot);
                (packed.columns[slot], packed.values[slot]) = (column, value);
            }
            base as u32
        });
    }
    packed
}

/// Tries 64 bases at a time.
fn first_fit(columns: &[u32], mut base: usize, used_slots: &Bits, used_bases: &Bits) -> usize {
    loop {
        let (mut ruled_out, mut i) = (used_bases.window(base), 0);
        while i < columns.len() && ruled_out != u64::MAX {
            ruled_out |= used_slots.window(base + columns[i] as usize);
            i += 1;
        }
        if ruled_out != u64::MAX {
            return base + ruled_out.trailing_ones() as usize;
        }
        base += 64;
    }
}

/// A set of numbers. Its last block is always zero.
#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn insert(&mut self, number: usize) {
        if self.0.len() < number / 64 + 2 {
            self.0.resize(number / 64 + 2, 0);
        }
        self.0[number / 64] |= 1 << (number % 64);
    }

    /// The bits of the 64 numbers from `first`.
    #[inline(always)]
    fn window(&self, first: usize) -> u64 {
        let (blocks, block) = (self.0.as_slice(), first / 64);
        if block + 1 >= blocks.len() {
            return 0;
        }
        (((blocks[block + 1] as u128) << 64 | blocks[block] as u128) >> (first % 64)) as u64
    }
}
