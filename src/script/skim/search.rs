//! Looks for any of several bytes, sixteen at a time. `memchr` takes no more than three.

use wide::u8x16;

/// The offset of the first of `marks` in `text` from `start` on.
#[inline(always)]
pub fn first_of<const N: usize>(marks: &[u8; N], text: &[u8], mut start: usize) -> Option<usize> {
    while let Some(&chunk) = text.get(start..)?.first_chunk() {
        let chunk = u8x16::from_array(chunk);
        let hits = marks.iter().fold(u8x16::splat(0), |hits, &mark| hits | chunk.simd_eq(u8x16::splat(mark)));
        match hits.to_bitmask() {
            0 => start += 16,
            mask => return Some(start + mask.trailing_zeros() as usize),
        }
    }
    text[start..].iter().position(|byte| marks.contains(byte)).map(|distance| start + distance)
}
