//! A table is a series of sections, each its length in bytes and then its bytes. Numbers are little-endian.

use alloc::{string::String, vec::Vec};

/// Defines a format from one list of sections: a struct that reads them in place, and a builder that writes them.
macro_rules! table_format {
    ($(#[$doc:meta])* $reader:ident, $builder:ident { $($(#[$field_doc:meta])* $field:ident: $section:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $reader<'t> {
            $($(#[$field_doc])* pub $field: $crate::section::$section::Read<'t>,)*
        }

        impl<'t> $reader<'t> {
            #[doc = concat!("Reads what [`", stringify!($builder), "::to_bytes`] wrote.")]
            pub const fn new(bytes: &'t [u8]) -> Self {
                let mut reader = $crate::section::Reader(bytes);
                Self { $($field: reader.$section(),)* }
            }
        }

        #[doc = concat!("The sections of [`", stringify!($reader), "`], to be written.")]
        #[derive(Default)]
        pub struct $builder {
            $($(#[$field_doc])* pub $field: $crate::section::$section::Written,)*
        }

        impl $builder {
            /// The table as one byte string.
            pub fn to_bytes(&self) -> alloc::vec::Vec<u8> {
                let mut writer = $crate::section::Writer::default();
                $(writer.$section(&self.$field);)*
                writer.0
            }
        }
    };
}

pub(crate) use table_format;

/// Declares the kinds of section. Each has the type that it is read as and how, and then the same for writing it.
macro_rules! sections {
    ($(
        $name:ident:
        $read:ty = |$reader:ident| $reading:expr,
        $written:ty = |$writer:ident, $value:ident| $writing:expr;
    )*) => {
        $(pub(crate) mod $name {
            #[allow(unused_imports, reason = "a plain number needs none")]
            use super::*;
            pub type Read<'t> = $read;
            pub type Written = <$written as alloc::borrow::ToOwned>::Owned;
        })*

        impl<'t> Reader<'t> {
            $(pub const fn $name(&mut self) -> $read { let $reader = self; $reading })*
        }

        impl Writer {
            $(pub fn $name(&mut self, $value: &$written) { let $writer = self; $writing })*
        }
    };
}

sections! {
    flag: bool = |from| from.number() != 0,
        bool = |to, flag| to.number(&u32::from(*flag));
    number: u32 = |from| u32::from_le_bytes(from.take(4).as_chunks().0[0]),
        u32 = |to, number| to.0.extend_from_slice(&number.to_le_bytes());
    bytes: &'t [u8] = |from| { let length = from.number(); from.take(length as usize) },
        [u8] = |to, bytes| { to.number(&(bytes.len() as u32)); to.0.extend_from_slice(bytes) };
    u16s: U16s<'t> = |from| U16s(from.bytes().as_chunks().0),
        [u16] = |to, numbers| to.bytes(&little_endian(numbers));
    u32s: U32s<'t> = |from| U32s(from.bytes().as_chunks().0),
        [u32] = |to, numbers| { to.number(&(numbers.len() as u32 * 4)); numbers.iter().for_each(|it| to.number(it)) };
    // A number for each byte, so that a look-up needs no check. If none were written, all are zero.
    by_byte: &'t [[u8; 4]; 256] = |from| if let Some(all) = from.u32s().0.first_chunk() { all } else { &[[0; 4]; 256] },
        [u32] = |to, numbers| to.u32s(numbers);
    pairs: Records<'t, 2> = |from| from.u32s().records(),
        [[u32; 2]] = |to, pairs| to.u32s(pairs.as_flattened());
    triples: Records<'t, 3> = |from| from.u32s().records(),
        [[u32; 3]] = |to, triples| to.u32s(triples.as_flattened());
    cells: Cells<'t> = |from| Cells(from.bytes().as_chunks().0),
        [(u16, u32)] = |to, cells| { to.number(&(cells.len() as u32 * 6)); cells.iter().for_each(|it| to.cell(it.0, it.1)) };
    lists: Lists<'t> = |from| Lists { offsets: from.u32s(), items: from.u32s() },
        [Vec<u32>] = |to, lists| { to.offsets(&mut lists.iter().map(Vec::len)); to.u32s(&lists.concat()) };
    strings: Strings<'t> = |from| Strings { offsets: from.u32s(), text: from.text() },
        [String] = |to, all| { to.offsets(&mut all.iter().map(String::len)); to.bytes(all.concat().as_bytes()) };
}

/// The sections that are yet to be read.
pub(crate) struct Reader<'t>(pub &'t [u8]);

impl<'t> Reader<'t> {
    const fn take(&mut self, length: usize) -> &'t [u8] {
        let (taken, rest) = self.0.split_at(length);
        self.0 = rest;
        taken
    }

    const fn text(&mut self) -> &'t str {
        if let Ok(text) = str::from_utf8(self.bytes()) { text } else { panic!("a table's strings are not UTF-8") }
    }
}

/// The sections that have been written.
#[derive(Default)]
pub(crate) struct Writer(pub Vec<u8>);

impl Writer {
    fn cell(&mut self, key: u16, value: u32) {
        let ([a, b], [c, d, e, f]) = (key.to_le_bytes(), value.to_le_bytes());
        self.0.extend_from_slice(&[c, d, e, f, a, b]);
    }

    fn offsets(&mut self, lengths: &mut dyn Iterator<Item = usize>) {
        let mut offsets = alloc::vec![0];
        lengths.for_each(|length| offsets.push(offsets[offsets.len() - 1] + length as u32));
        self.u32s(&offsets);
    }
}

/// A DFA has millions of these, and Cargo builds a macro unoptimised: hence the plainest loop.
fn little_endian(numbers: &[u16]) -> Vec<u8> {
    let (mut section, mut at) = (alloc::vec![0; numbers.len() * 2], 0);
    let bytes = section.as_mut_slice();
    while at < numbers.len() {
        (bytes[2 * at], bytes[2 * at + 1]) = (numbers[at] as u8, (numbers[at] >> 8) as u8);
        at += 1;
    }
    section
}

macro_rules! numbers {
    ($name:ident, $number:ty) => {
        #[doc = concat!("An array of `", stringify!($number), "`.")]
        #[derive(Clone, Copy, Debug)]
        pub struct $name<'t>(&'t [[u8; size_of::<$number>()]]);

        impl<'t> $name<'t> {
            /// The number at `index`.
            #[inline(always)]
            pub const fn get(self, index: usize) -> $number {
                <$number>::from_le_bytes(self.0[index])
            }

            /// How many numbers there are.
            #[inline(always)]
            pub const fn len(self) -> usize {
                self.0.len()
            }

            /// Whether there are none.
            #[inline(always)]
            pub const fn is_empty(self) -> bool {
                self.0.is_empty()
            }

            /// The numbers in order.
            #[inline(always)]
            pub fn iter(self) -> impl DoubleEndedIterator<Item = $number> + ExactSizeIterator + Clone + 't {
                self.0.iter().map(|&bytes| <$number>::from_le_bytes(bytes))
            }
        }
    };
}

numbers!(U16s, u16);
numbers!(U32s, u32);

impl<'t> U32s<'t> {
    /// The same numbers, `N` at a time.
    #[inline]
    pub const fn records<const N: usize>(self) -> Records<'t, N> {
        Records(self.0.as_chunks().0)
    }
}

/// An array of records of `N` numbers.
#[derive(Clone, Copy)]
pub struct Records<'t, const N: usize>(&'t [[[u8; 4]; N]]);

impl<const N: usize> Records<'_, N> {
    /// One field of the record at `index`.
    #[inline(always)]
    pub const fn get(self, index: usize, field: usize) -> u32 {
        u32::from_le_bytes(self.0[index][field])
    }

    /// The index of each record.
    #[inline(always)]
    pub const fn indices(self) -> core::ops::Range<usize> {
        0..self.0.len()
    }
}

/// An array of values, each beside its key, so that one look-up reads both.
#[derive(Clone, Copy)]
pub struct Cells<'t>(&'t [[u8; 6]]);

impl Cells<'_> {
    /// The value at `index`, if there is one and it has this `key`.
    #[inline(always)]
    pub fn get(self, index: usize, key: u16) -> Option<u32> {
        let [value @ .., first, second] = self.0.get(index)?;
        if u16::from_le_bytes([*first, *second]) == key { Some(u32::from_le_bytes(*value)) } else { None }
    }
}

/// A list of lists of `u32`.
#[derive(Clone, Copy)]
pub struct Lists<'t> {
    offsets: U32s<'t>,
    items: U32s<'t>,
}

impl<'t> Lists<'t> {
    /// The list at `index`.
    #[inline]
    pub fn get(self, index: usize) -> U32s<'t> {
        U32s(&self.items.0[self.offsets.get(index) as usize..self.offsets.get(index + 1) as usize])
    }

    /// How many lists there are.
    #[inline]
    pub fn count(self) -> usize {
        self.offsets.len().saturating_sub(1)
    }

    /// Whether no list has an item.
    #[inline]
    pub const fn are_all_empty(self) -> bool {
        self.items.is_empty()
    }
}

/// A list of strings.
#[derive(Clone, Copy)]
pub struct Strings<'t> {
    offsets: U32s<'t>,
    text: &'t str,
}

impl<'t> Strings<'t> {
    /// The string at `index`.
    #[inline]
    pub fn get(self, index: usize) -> &'t str {
        &self.text[self.offsets.get(index) as usize..self.offsets.get(index + 1) as usize]
    }

    /// Whether no string has any text.
    pub const fn are_all_empty(self) -> bool {
        self.text.is_empty()
    }
}
