//! A table is a series of sections, each its length in bytes and then its bytes. Numbers are little-endian.

use alloc::{string::String, vec::Vec};

/// Defines a format from one list of sections: a struct that reads them in place, and a builder that writes them.
macro_rules! table_format {
    ($(#[$doc:meta])* $reader:ident, $builder:ident { $($(#[$field_doc:meta])* $field:ident: $section:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $reader<'t> {
            $($(#[$field_doc])* pub $field: $crate::section::read::$section<'t>,)*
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
            $($(#[$field_doc])* pub $field: $crate::section::written::$section,)*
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

/// Declares the kinds of section: each with the type that it is read as, and the type that it is written from.
macro_rules! sections {
    ($($name:ident: $read:ty, $written:ty;)*) => {
        #[expect(non_camel_case_types, reason = "each is named like its methods of `Reader` and `Writer`")]
        pub(crate) mod read {
            use super::*;
            $(pub type $name<'t> = $read;)*
        }

        #[expect(non_camel_case_types, reason = "each is named like its methods of `Reader` and `Writer`")]
        pub(crate) mod written {
            use super::*;
            $(pub type $name = $written;)*
        }
    };
}

sections! {
    flag: bool, bool;
    number: u32, u32;
    bytes: &'t [u8], Vec<u8>;
    u16s: U16s<'t>, Vec<u16>;
    u32s: U32s<'t>, Vec<u32>;
    by_byte: &'t [[u8; 4]; 256], Vec<u32>;
    pairs: Records<'t, 2>, Vec<[u32; 2]>;
    triples: Records<'t, 3>, Vec<[u32; 3]>;
    lists: Lists<'t>, Vec<Vec<u32>>;
    strings: Strings<'t>, Vec<String>;
}

/// The sections that are yet to be read.
pub(crate) struct Reader<'t>(pub &'t [u8]);

impl<'t> Reader<'t> {
    pub const fn flag(&mut self) -> bool {
        self.number() != 0
    }

    pub const fn number(&mut self) -> u32 {
        let Some((number, rest)) = self.0.split_first_chunk() else { panic!("a table is cut short") };
        self.0 = rest;
        u32::from_le_bytes(*number)
    }

    pub const fn bytes(&mut self) -> &'t [u8] {
        let length = self.number() as usize;
        let (section, rest) = self.0.split_at(length);
        self.0 = rest;
        section
    }

    pub const fn u16s(&mut self) -> U16s<'t> {
        U16s(self.bytes().as_chunks().0)
    }

    pub const fn u32s(&mut self) -> U32s<'t> {
        U32s(self.bytes().as_chunks().0)
    }

    /// A number for each byte, so that a look-up needs no check. If none were written, all are zero.
    pub const fn by_byte(&mut self) -> &'t [[u8; 4]; 256] {
        match self.u32s().0.first_chunk() {
            Some(numbers) => numbers,
            None => &[[0; 4]; 256],
        }
    }

    pub const fn pairs(&mut self) -> Records<'t, 2> {
        self.u32s().records()
    }

    pub const fn triples(&mut self) -> Records<'t, 3> {
        self.u32s().records()
    }

    pub const fn lists(&mut self) -> Lists<'t> {
        Lists { offsets: self.u32s(), items: self.u32s() }
    }

    pub const fn strings(&mut self) -> Strings<'t> {
        let offsets = self.u32s();
        let Ok(text) = str::from_utf8(self.bytes()) else { panic!("a table's strings are not UTF-8") };
        Strings { offsets, text }
    }
}

/// The sections that have been written.
#[derive(Default)]
pub(crate) struct Writer(pub Vec<u8>);

impl Writer {
    pub fn flag(&mut self, flag: &bool) {
        self.number(&u32::from(*flag));
    }

    pub fn number(&mut self, number: &u32) {
        self.0.extend_from_slice(&number.to_le_bytes());
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.number(&(bytes.len() as u32));
        self.0.extend_from_slice(bytes);
    }

    /// A DFA has millions of these, and Cargo builds a macro unoptimised: hence the plainest loop.
    pub fn u16s(&mut self, numbers: &[u16]) {
        let (mut section, mut at) = (alloc::vec![0; numbers.len() * 2], 0);
        let bytes = section.as_mut_slice();
        while at < numbers.len() {
            (bytes[2 * at], bytes[2 * at + 1]) = (numbers[at] as u8, (numbers[at] >> 8) as u8);
            at += 1;
        }
        self.bytes(bytes);
    }

    pub fn u32s(&mut self, numbers: &[u32]) {
        self.number(&(numbers.len() as u32 * 4));
        numbers.iter().for_each(|number| self.number(number));
    }

    pub fn by_byte(&mut self, numbers: &[u32]) {
        self.u32s(numbers);
    }

    pub fn pairs(&mut self, pairs: &[[u32; 2]]) {
        self.u32s(pairs.as_flattened());
    }

    pub fn triples(&mut self, triples: &[[u32; 3]]) {
        self.u32s(triples.as_flattened());
    }

    pub fn lists(&mut self, lists: &[Vec<u32>]) {
        self.offsets(&mut lists.iter().map(Vec::len));
        self.u32s(&lists.concat());
    }

    pub fn strings(&mut self, strings: &[String]) {
        self.offsets(&mut strings.iter().map(String::len));
        self.bytes(strings.concat().as_bytes());
    }

    fn offsets(&mut self, lengths: &mut dyn Iterator<Item = usize>) {
        let mut offsets = alloc::vec![0];
        for length in lengths {
            offsets.push(offsets[offsets.len() - 1] + length as u32);
        }
        self.u32s(&offsets);
    }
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
