//! Sets of bytes that are known when a lexer is compiled.

/// The bytes on which a state of a DFA loops.
pub trait ByteClass {
    /// Sorted, inclusive ranges of ASCII bytes.
    const RANGES: &'static [(u8, u8)];
    /// Whether the class is every other byte, those past ASCII included.
    const NEGATED: bool;
    /// Whether each byte is in the class.
    const TABLE: [bool; 256] = {
        let mut table = [Self::NEGATED; 256];
        let mut range = 0;
        while range < Self::RANGES.len() {
            let mut byte = Self::RANGES[range].0;
            while byte <= Self::RANGES[range].1 {
                table[byte as usize] = !Self::NEGATED;
                byte += 1;
            }
            range += 1;
        }
        table
    };
    /// The first 64 entries of `TABLE`, a bit each.
    const LOW_BITS: u64 = {
        let (mut bits, mut byte) = (0, 0);
        while byte < 64 {
            bits |= (Self::TABLE[byte] as u64) << byte;
            byte += 1;
        }
        bits
    };
}

/// Small classes are tested by comparing, which the compiler can merge with the next test of the same byte.
#[inline(always)]
pub(super) fn is_member_at<C: ByteClass>(bytes: &[u8], at: usize) -> bool {
    at < bytes.len() && {
        let byte = bytes[at];
        match *C::RANGES {
            [(first, last)] if !C::NEGATED => first <= byte && byte <= last,
            [.., (_, last @ 0..64)] if !C::NEGATED => byte <= last && C::LOW_BITS >> byte & 1 != 0,
            _ => (const { &C::TABLE })[byte as usize],
        }
    }
}
