//! Writes tables as one byte string, which the compiler takes far faster than a token a number.
//!
//! A blob is a directory of little-endian `u32`s (the number of sections, then each one's length in bytes),
//! followed by the sections. The runtime reads it in place, section by section in the same order.

/// A blob being written.
#[derive(Default)]
pub struct BlobWriter {
    lengths: Vec<u32>,
    body: Vec<u8>,
}

impl BlobWriter {
    /// Adds a section of bytes.
    pub fn bytes(&mut self, bytes: &[u8]) {
        self.lengths.push(bytes.len() as u32);
        self.body.extend_from_slice(bytes);
    }

    /// Adds a section of 16-bit numbers.
    pub fn halves(&mut self, numbers: &[u16]) {
        self.lengths.push(numbers.len() as u32 * 2);
        numbers.iter().for_each(|number| self.body.extend_from_slice(&number.to_le_bytes()));
    }

    /// Adds a section of 32-bit numbers.
    pub fn words(&mut self, numbers: &[u32]) {
        self.lengths.push(numbers.len() as u32 * 4);
        numbers.iter().for_each(|number| self.body.extend_from_slice(&number.to_le_bytes()));
    }

    /// Adds a list of lists of 32-bit numbers.
    pub fn lists<List: AsRef<[u32]>>(&mut self, lists: &[List]) {
        self.offsets(lists.iter().map(|list| list.as_ref().len()));
        self.words(&lists.iter().flat_map(AsRef::as_ref).copied().collect::<Vec<_>>());
    }

    /// Adds a list of strings.
    pub fn strings<Text: AsRef<str>>(&mut self, strings: &[Text]) {
        self.offsets(strings.iter().map(|text| text.as_ref().len()));
        self.bytes(strings.iter().map(AsRef::as_ref).collect::<String>().as_bytes());
    }

    fn offsets(&mut self, lengths: impl Iterator<Item = usize>) {
        let mut offsets = vec![0];
        lengths.for_each(|length| offsets.push(offsets[offsets.len() - 1] + length as u32));
        self.words(&offsets);
    }

    /// The finished blob.
    pub fn finish(self) -> Vec<u8> {
        let directory = std::iter::once(self.lengths.len() as u32).chain(self.lengths);
        let mut blob: Vec<u8> = directory.flat_map(u32::to_le_bytes).collect();
        blob.extend_from_slice(&self.body);
        blob
    }
}
