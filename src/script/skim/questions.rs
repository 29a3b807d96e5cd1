//! What other formats ask of the skimmer.

use std::ops::Range;

use super::context::last_word;
use super::{Piece, Skimmer};

/// Whether any of these ascending offsets in a script may lie outside its comments and literals.
pub fn may_be_code(text: &str, mut offsets: &[usize]) -> bool {
    let mut skimmer = Skimmer::new(text, true);
    while let Some(&first) = offsets.first() {
        match skimmer.next() {
            Some(Piece::Comments(range) | Piece::Literal(range)) if first >= range.start => {
                offsets = &offsets[offsets.partition_point(|&offset| offset < range.end)..];
            }
            Some(_) if first >= skimmer.at => {}
            _ => return true,
        }
    }
    !skimmer.is_certain()
}

/// What skimming a block found.
pub struct Block {
    /// Its length, with the closing brace.
    pub length: usize,
    /// Its outermost `import()` calls.
    pub imports: Vec<Range<usize>>,
    /// Whether a parser must agree.
    pub is_certain: bool,
}

/// Skims up to the first `}` that `text` did not open itself. It need not be valid code: `#each a as b}` will do.
pub fn block(text: &str) -> Option<Block> {
    let mut skimmer = Skimmer::new(text, false);
    let mut imports: Vec<Range<usize>> = Vec::new();
    loop {
        match skimmer.next()? {
            Piece::Parentheses(pair, head)
                if text[..head].ends_with("import") && last_word(&text[..head]) == "import" =>
            {
                imports.truncate(imports.partition_point(|inner| inner.start < pair.start));
                imports.push(head - "import".len()..pair.end);
            }
            Piece::Unopened(at) => return Some(Block { length: at + 1, imports, is_certain: skimmer.is_certain() }),
            _ => {}
        }
    }
}
