//! Turns bytes, however they were saved, into text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes by the byte-order mark if there is one; else as UTF-16 or UTF-8 if it is that; else as Windows-1252.
pub fn decode(bytes: Vec<u8>) -> String {
    if let Some((encoding, mark)) = Encoding::for_bom(&bytes).or_else(|| unmarked_utf16(&bytes)) {
        return encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned();
    }
    if simdutf8::basic::from_utf8(&bytes).is_ok() {
        #[expect(unsafe_code, reason = "the standard library would validate it again, several times slower")]
        // SAFETY: validated just above.
        return unsafe { String::from_utf8_unchecked(bytes) };
    }
    // One stray byte in a UTF-8 file must not garble the rest, so only what is invalid is read as Windows-1252.
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

/// Code begins with ASCII, which UTF-16 pads with zeros.
fn unmarked_utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    match bytes {
        [1..=127, 0, 1..=127, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, 0, 1..=127, ..] => Some((UTF_16BE, 0)),
        _ => None,
    }
}
