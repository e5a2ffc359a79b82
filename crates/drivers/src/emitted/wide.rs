//! Reads the text many bytes at a time.

use super::byte_class::ByteClass;

/// The `N` bytes from `at`, if there are that many.
#[inline(always)]
#[expect(unsafe_code, reason = "the compiler does not see that its own check of the slice is needless")]
pub(super) fn chunk<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    // SAFETY: `at + N` is at most the length, and an array of bytes needs no alignment.
    if at < bytes.len().saturating_sub(N - 1) { Some(unsafe { &*bytes.as_ptr().add(at).cast() }) } else { None }
}

/// Marks its caller's path as rare.
#[cold]
#[inline(always)]
pub(super) fn cold() {}

#[cold]
#[inline(never)]
fn run_tail(table: &[bool; 256], bytes: &[u8], mut at: usize) -> usize {
    while at < bytes.len() && table[bytes[at] as usize] {
        at += 1;
    }
    at
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub(super) use run_neon as run_wide;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(super) use run_sse2 as run_wide;
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
pub(super) use run_words as run_wide;

/// The end of the run of bytes of `C` from `at`, found 8 bytes at a time on any target.
#[allow(dead_code, reason = "a target with vector instructions only tests it")]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn run_words<C: ByteClass>(bytes: &[u8], mut at: usize) -> usize {
    const ONES: u64 = u64::MAX / 255;
    while let Some(&chunk) = chunk(bytes, at) {
        let word = u64::from_le_bytes(chunk);
        // With the high bits clear, no sum carries from one byte into the next.
        let low = word & (ONES * 0x7f);
        let mut inside = 0;
        for &(first, last) in C::RANGES {
            inside |= (low + ONES * u64::from(0x80 - first)) & !(low + ONES * u64::from(0x7f - last));
        }
        inside &= !word;
        let stops = (if C::NEGATED { inside } else { !inside }) & (ONES * 0x80);
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    run_tail(const { &C::TABLE }, bytes, at)
}

/// The same, 16 bytes at a time on x86-64.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[cfg_attr(not(debug_assertions), inline(always))]
#[expect(unsafe_code, reason = "vector instructions have no safe form that inlines into any caller")]
pub(super) fn run_sse2<C: ByteClass>(bytes: &[u8], mut at: usize) -> usize {
    use core::arch::x86_64::{
        _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8,
        _mm_setzero_si128,
    };
    while let Some(chunk) = chunk::<16>(bytes, at) {
        // SAFETY: the target has SSE2, and the load, which needs no alignment, reads exactly the 16 bytes of `chunk`.
        let inside = unsafe {
            let vector = _mm_loadu_si128(chunk.as_ptr().cast());
            let mut inside = _mm_setzero_si128();
            for &(first, last) in C::RANGES {
                let hits = if first == last {
                    _mm_cmpeq_epi8(vector, _mm_set1_epi8(first as i8))
                } else {
                    // The sum takes `last` to the greatest signed byte, and all above it round to the least.
                    let raised = _mm_add_epi8(vector, _mm_set1_epi8((0x7f - last) as i8));
                    _mm_cmpgt_epi8(raised, _mm_set1_epi8(0x7e - (last - first) as i8))
                };
                inside = _mm_or_si128(inside, hits);
            }
            _mm_movemask_epi8(inside) as u32
        };
        let stops = if C::NEGATED { inside } else { inside ^ 0xffff };
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += 16;
    }
    run_tail(const { &C::TABLE }, bytes, at)
}

/// The same, 16 bytes at a time on AArch64. The order of the bits in its mask is that of a little-endian target.
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[cfg_attr(not(debug_assertions), inline(always))]
#[expect(unsafe_code, reason = "vector instructions have no safe form that inlines into any caller")]
pub(super) fn run_neon<C: ByteClass>(bytes: &[u8], mut at: usize) -> usize {
    use core::arch::aarch64::{
        vceqq_u8, vcleq_u8, vdupq_n_u8, vget_lane_u64, vld1q_u8, vorrq_u8, vreinterpret_u64_u8, vreinterpretq_u16_u8,
        vshrn_n_u16, vsubq_u8,
    };
    while let Some(chunk) = chunk::<16>(bytes, at) {
        // SAFETY: the target has NEON, and the load, which needs no alignment, reads exactly the 16 bytes of `chunk`.
        let inside = unsafe {
            let vector = vld1q_u8(chunk.as_ptr());
            let mut inside = vdupq_n_u8(0);
            for &(first, last) in C::RANGES {
                let hits = if first == last {
                    vceqq_u8(vector, vdupq_n_u8(first))
                } else {
                    vcleq_u8(vsubq_u8(vector, vdupq_n_u8(first)), vdupq_n_u8(last - first))
                };
                inside = vorrq_u8(inside, hits);
            }
            // NEON cannot gather a bit from each byte. Narrowing each pair to its middle 8 bits keeps 4 from each.
            vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(inside))))
        };
        let stops = if C::NEGATED { inside } else { !inside };
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 4;
        }
        at += 16;
    }
    run_tail(const { &C::TABLE }, bytes, at)
}

#[cfg(test)]
mod tests {
    use super::super::byte_class::is_member_at;
    use super::*;

    /// Puts every byte after runs of every length, at every alignment, both near the end and far from it.
    fn check<C: ByteClass>() {
        let members: alloc::vec::Vec<u8> = (0..=u8::MAX).filter(|&byte| C::TABLE[byte as usize]).collect();
        let mut bytes: alloc::vec::Vec<u8> = members.iter().copied().cycle().step_by(7).take(80).collect();
        for (start, length) in (0..16).flat_map(|start| (0..40).map(move |length| (start, length))) {
            let member = bytes[start + length];
            for last in (0..=u8::MAX).filter(|&last| start == 0 || last % 16 == 0) {
                bytes[start + length] = last;
                for bytes in [&bytes[..start + length], &bytes[..=start + length], &bytes[..]] {
                    let plain = (start..).find(|&at| !is_member_at::<C>(bytes, at)).unwrap();
                    assert_eq!(run_tail(&C::TABLE, bytes, start), plain);
                    assert_eq!(run_words::<C>(bytes, start), plain);
                    assert_eq!(run_wide::<C>(bytes, start), plain);
                }
            }
            bytes[start + length] = member;
        }
    }

    /// A wrong `cfg` would fall back on words, which give the same answers.
    #[test]
    #[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
    fn the_vector_instructions_of_the_target_are_used() {
        struct Everything;
        impl ByteClass for Everything {
            const RANGES: &'static [(u8, u8)] = &[];
            const NEGATED: bool = true;
        }
        let used = core::any::type_name_of_val(&run_wide::<Everything>);
        assert!(used.contains(if cfg!(target_arch = "aarch64") { "run_neon" } else { "run_sse2" }), "{used}");
    }

    macro_rules! classes {
        ($($name:ident: $negated:literal $ranges:expr;)*) => {$(
            #[test]
            fn $name() {
                struct Class;
                impl ByteClass for Class {
                    const RANGES: &'static [(u8, u8)] = &$ranges;
                    const NEGATED: bool = $negated;
                }
                check::<Class>();
            }
        )*};
    }

    classes! {
        spaces: false [(b'\t', b'\n'), (b'\r', b'\r'), (b' ', b' ')];
        digits: false [(b'0', b'9')];
        names: false [(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')];
        all_of_ascii: false [(0, 0x7f)];
        string_bodies: true [(0, 0x1f), (b'"', b'"'), (b'\\', b'\\'), (0x7f, 0x7f)];
        everything: true [];
    }
}
