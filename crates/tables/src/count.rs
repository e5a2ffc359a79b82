//! The count of a token with `#[counted]`.

/// How the group of a counted token is read, and where it is.
#[derive(Clone, Copy, Debug)]
pub struct Count {
    /// 10 or 16 for digits, or 256 for bytes.
    pub radix: u32,
    /// Whether the least significant comes first.
    pub is_reversed: bool,
    /// How many bytes the opener has before the group and after it, if that is always the same.
    pub margins: Option<(u8, u8)>,
}

impl Count {
    /// Its number in a table, which is never 0.
    pub fn encode(self) -> u32 {
        let margins = self.margins.map_or(0, |(before, after)| u32::from_le_bytes([0, 0x80, before, after]));
        margins | u32::from(self.is_reversed) << 14 | self.radix
    }

    pub(crate) fn decode(number: u32) -> Self {
        let [_, flags, before, after] = number.to_le_bytes();
        Self {
            radix: number & 0x1ff,
            is_reversed: flags & 0x40 != 0,
            margins: (flags >= 0x80).then_some((before, after)),
        }
    }

    /// The number that `group` spells. One that no input could have is `usize::MAX`.
    #[inline]
    pub fn read(self, group: &[u8]) -> usize {
        let add = |count: usize, &byte: &u8| {
            // The build has checked that the group has only digits.
            let digit = if self.radix == 256 { byte.into() } else { char::from(byte).to_digit(16).unwrap_or(0) };
            count.saturating_mul(self.radix as usize).saturating_add(digit as usize)
        };
        if self.is_reversed { group.iter().rfold(0, add) } else { group.iter().fold(0, add) }
    }
}
