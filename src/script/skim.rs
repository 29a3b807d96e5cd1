//! Finds where a block of code ends without parsing it, by pairing its brackets.

use std::ops::Range;

use super::skip_header;

/// After these words a slash begins a regular expression.
const OPERATORS: &str =
    "return typeof case in do else void delete throw new instanceof extends break continue debugger";

/// The bytes at which anything can happen.
const STOPS: [bool; 256] = {
    let (mut stops, mut marks) = ([false; 256], b"{}()'\"`/\\-".as_slice());
    while let [mark, rest @ ..] = marks {
        stops[*mark as usize] = true;
        marks = rest;
    }
    stops
};

/// What skimming found.
pub struct Block {
    /// Its length, with the closing brace.
    pub length: usize,
    /// Its outermost `import()` calls.
    pub imports: Vec<Range<usize>>,
    /// Whether a parser must agree: false if it took a guess to tell a division from a regular expression.
    pub is_certain: bool,
}

/// Skims up to the first `}` that `text` did not open itself. It need not be valid code: `#each a as b}` will do.
pub fn block(text: &str) -> Option<Block> {
    let bytes = text.as_bytes();
    let mut block = Block { length: 0, imports: Vec::new(), is_certain: true };
    // The closer that each open bracket awaits, and where the code before it ends.
    let mut open = vec![(b'}', 0)];
    let (mut last_opening, mut comments, mut import_depth) = (0, 0..0, None);
    let mut at = 0;
    while let Some(&(closer, opening)) = open.last() {
        at += bytes.get(at..)?.iter().position(|&byte| STOPS[byte as usize])?;
        let code_end = if at == comments.end { comments.start } else { at };
        let mut length = 1;
        match &bytes[at..] {
            [b'\\', b'$', b'{', ..] => length = 3,
            [b'\\', ..] => length = 2,
            [byte, ..] if *byte == closer => {
                open.pop();
                last_opening = opening;
                if import_depth.take_if(|depth| *depth == open.len()).is_some() {
                    block.imports.push(opening - "import".len()..at + 1);
                }
            }
            [b'{', ..] if closer != b'`' || bytes[at - 1] == b'$' => open.push((b'}', at)),
            _ if closer == b'`' => {}
            [b'`', ..] => open.push((b'`', at)),
            [b'(', ..] => {
                if bytes[..code_end].ends_with(b"import") && last_word(&text[..code_end]) == "import" {
                    import_depth.get_or_insert(open.len());
                }
                open.push((b')', code_end));
            }
            [b'/', b'/' | b'*', ..] => {
                comments = at..text.len() - skip_header(&text[at..], |_, _| {}).len();
                length = comments.len();
            }
            [b'/', ..] => match opens_regex(text[..code_end].trim_ascii_end(), last_opening) {
                Some(true) => length = literal_length(&bytes[at..], &mut block),
                Some(false) => {}
                None => block.is_certain = false,
            },
            // In a script, `<!--` and `-->` can begin comments.
            [b'-', rest @ ..] => block.is_certain &= !bytes[..at].ends_with(b"<!") && !rest.starts_with(b"->"),
            [b'"' | b'\'', ..] => length = literal_length(&bytes[at..], &mut block),
            _ => block.is_certain = false,
        }
        at += length;
    }
    Some(Block { length: at, ..block })
}

/// Whether a slash after `before` begins a regular expression, if that can be told. `opening` is where the last
/// bracket to close had opened.
fn opens_regex(before: &str, opening: usize) -> Option<bool> {
    match before.as_bytes() {
        [.., b']' | b'"' | b'\'' | b'`'] | [.., b'0'..=b'9', b'.'] => Some(false),
        [] | [.., b'}' | b'/' | 0x80..] | [.., b'+', b'+'] | [.., b'-', b'-'] => None,
        [.., b')'] => match last_word(before.get(..opening)?.trim_ascii_end()) {
            "await" => None,
            word => Some(matches!(word, "if" | "while" | "for" | "with")),
        },
        // TypeScript's `a!`.
        [.., last, b'!'] if is_word_byte(*last) || matches!(last, b')' | b']') => None,
        [.., last] if is_word_byte(*last) => match last_word(before) {
            "of" | "yield" | "await" => None,
            word if !OPERATORS.split(' ').any(|operator| operator == word) => Some(false),
            word => (!before[..before.len() - word.len()].trim_ascii_end().ends_with('.')).then_some(true),
        },
        _ => Some(true),
    }
}

/// Whether a byte can be part of an ASCII name.
pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$'
}

/// The name that `code` ends in. It takes in dots, so that no property passes for a keyword.
fn last_word(code: &str) -> &str {
    let length = code.bytes().rev().take_while(|&byte| is_word_byte(byte) || byte == b'.').count();
    let word = &code[code.len() - length..];
    word.strip_prefix("...").unwrap_or(word)
}

/// The length of a string or a regular expression. One that is not closed ends with its line, and casts doubt.
fn literal_length(text: &[u8], block: &mut Block) -> usize {
    let (mut at, mut in_class) = (1, false);
    while let Some(&byte) = text.get(at) {
        match byte {
            b'\\' => at += if text[at..].starts_with(b"\\\r\n") { 2 } else { 1 },
            b'\n' | b'\r' => break,
            b'[' | b']' if text[0] == b'/' => in_class = byte == b'[',
            _ if byte == text[0] && !in_class => return at + 1,
            _ => {}
        }
        at += 1;
    }
    block.is_certain = false;
    at
}
