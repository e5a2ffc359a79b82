//! Reads tables in place from one byte string.
//!
//! A blob is a directory of little-endian `u32`s (the number of sections, then each one's length in bytes),
//! followed by the sections. An empty blob has any number of empty sections.

/// Takes the sections of a blob in the order that they were written. In a `static`, that costs nothing at run time.
pub struct BlobReader<'t> {
    lengths: &'t [[u8; 4]],
    body: &'t [u8],
}

impl<'t> BlobReader<'t> {
    /// Starts at the first section.
    pub const fn new(blob: &'t [u8]) -> Self {
        let Some((count, rest)) = blob.split_first_chunk() else { return Self { lengths: &[], body: &[] } };
        let (lengths, body) = rest.split_at(u32::from_le_bytes(*count) as usize * 4);
        Self { lengths: lengths.as_chunks().0, body }
    }

    /// Takes a section of bytes.
    pub const fn bytes(&mut self) -> &'t [u8] {
        let Some((length, lengths)) = self.lengths.split_first() else { return &[] };
        let (section, body) = self.body.split_at(u32::from_le_bytes(*length) as usize);
        *self = Self { lengths, body };
        section
    }

    /// Takes a section of 16-bit numbers.
    pub const fn halves(&mut self) -> Halves<'t> {
        Halves(self.bytes().as_chunks().0)
    }

    /// Takes a section of 32-bit numbers.
    pub const fn words(&mut self) -> Words<'t> {
        Words(self.bytes().as_chunks().0)
    }

    /// Takes a list of lists.
    pub const fn lists(&mut self) -> Lists<'t> {
        Lists { offsets: self.words(), items: self.words() }
    }

    /// Takes a list of strings.
    pub const fn strings(&mut self) -> Strings<'t> {
        let offsets = self.words();
        let Ok(text) = str::from_utf8(self.bytes()) else { panic!("a table's strings are not UTF-8") };
        Strings { offsets, text }
    }
}

macro_rules! numbers {
    ($(#[$doc:meta])* $name:ident, $number:ty, $width:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<'t>(&'t [[u8; $width]]);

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

numbers!(
    /// An array of 16-bit numbers.
    Halves, u16, 2
);
numbers!(
    /// An array of 32-bit numbers.
    Words, u32, 4
);

/// A list of lists of 32-bit numbers.
#[derive(Clone, Copy)]
pub struct Lists<'t> {
    offsets: Words<'t>,
    items: Words<'t>,
}

impl<'t> Lists<'t> {
    /// The list at `index`.
    #[inline]
    pub fn get(self, index: usize) -> Words<'t> {
        Words(&self.items.0[self.offsets.get(index) as usize..self.offsets.get(index + 1) as usize])
    }
}

/// A list of strings.
#[derive(Clone, Copy)]
pub struct Strings<'t> {
    offsets: Words<'t>,
    text: &'t str,
}

impl<'t> Strings<'t> {
    /// Whether no string has any text.
    pub const fn are_all_empty(self) -> bool {
        self.text.is_empty()
    }

    /// The string at `index`.
    #[inline]
    pub fn get(self, index: usize) -> &'t str {
        &self.text[self.offsets.get(index) as usize..self.offsets.get(index + 1) as usize]
    }
}
