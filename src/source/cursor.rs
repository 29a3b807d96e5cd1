//! Turns byte offsets into lines and columns.

use memchr::{memchr_iter, memchr2, memrchr2};

use crate::model::Position;

/// The last offset located. Moving from it costs only the distance, so no table of lines is needed.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    offset: usize,
    pub position: Position,
}

impl Default for Cursor {
    fn default() -> Self {
        Self { offset: 0, position: Position { line: 1, column: 1 } }
    }
}

impl Cursor {
    pub fn moved(self, text: &[u8], offset: usize) -> Self {
        let offset = offset.min(text.len());
        let (start, end) = (offset.min(self.offset), offset.max(self.offset));
        let between = &text[start..end];
        let is_alone = |&at: &usize| text.get(start + at + 1) != Some(&b'\n');
        let count = |_| memchr_iter(b'\n', between).count() + memchr_iter(b'\r', between).filter(is_alone).count();
        let lines = memchr2(b'\n', b'\r', between).map_or(0, count) as u32;
        let step = |from: u32, by: u32| if offset < self.offset { from.saturating_sub(by) } else { from + by };
        let column = if lines == 0 {
            step(self.position.column, utf16_length(between))
        } else {
            1 + utf16_length(&text[memrchr2(b'\n', b'\r', &text[..offset]).map_or(0, |at| at + 1)..offset])
        };
        Self { offset, position: Position { line: step(self.position.line, lines), column } }
    }
}

fn utf16_length(utf8: &[u8]) -> u32 {
    utf8.iter().map(|&byte| u32::from(byte & 0xC0 != 0x80) + u32::from(byte >= 0xF0)).sum()
}
