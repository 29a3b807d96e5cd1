//! What the end of some code says about the next token. Each answer is `None`, or no, where it could be wrong.

/// Whether a byte can be part of an ASCII name.
#[inline]
pub fn is_word_byte(byte: u8) -> bool {
    static TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0_u8);
        while byte < 128 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$';
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

/// The name that `code` ends in. It takes in dots, so that no property passes for a keyword.
pub(super) fn last_word(code: &str) -> &str {
    let length = code.bytes().rev().take_while(|&byte| is_word_byte(byte) || byte == b'.').count();
    let word = &code[code.len() - length..];
    word.strip_prefix("...").unwrap_or(word)
}

/// Whether the keyword that `code` ends in is not the tail of a longer name, nor a property after a gap.
fn stands_alone(code: &str, keyword: &str) -> bool {
    let before = &code[..code.len() - keyword.len()];
    !matches!(before.trim_ascii_end().as_bytes(), [.., b'.' | b'#' | b'/' | 0x80..])
}

/// Whether an operand must follow `code`, and not an operator. `head` gives the code before its last parentheses.
pub(super) fn takes_operand<'a>(code: &str, head: impl FnOnce() -> &'a str) -> Option<bool> {
    match code.as_bytes() {
        [.., b']' | b'"' | b'\'' | b'`'] | [.., b'0'..=b'9', b'.'] => Some(false),
        [.., b'=', b'>'] => Some(true),
        [.., last, b'+', b'+'] | [.., last, b'-', b'-'] if is_word_byte(*last) => {
            takes_operand(&code[..code.len() - 2], head).filter(|takes| !takes)
        }
        [] | [.., b'}' | b'/' | b'>' | 0x0B | 0x80..] | [.., b'+', b'+'] | [.., b'-', b'-'] => None,
        [.., b')'] => {
            let head = head();
            match last_word(head) {
                word @ ("if" | "while" | "for" | "with") => stands_alone(head, word).then_some(true),
                "await" => None,
                _ => (!head.ends_with(|last| last == '\x0B' || last > '\x7F')).then_some(false),
            }
        }
        // After an operand, it is TypeScript's `a!`.
        [.., b'!'] => {
            let before = code.trim_end_matches('!').trim_ascii_end();
            let is_negation =
                before.ends_with("=>") || before.ends_with(['(', '[', '{', ',', ';', ':', '=', '&', '|', '?']);
            (is_negation || last_word(before) == "return" && stands_alone(before, "return")).then_some(true)
        }
        [.., last] if is_word_byte(*last) => match last_word(code) {
            "of" | "yield" | "await" | "void" => None,
            word @ ("return" | "typeof" | "case" | "in" | "do" | "else" | "delete" | "throw" | "new" | "instanceof"
            | "default" | "extends") => stands_alone(code, word).then_some(true),
            _ => Some(false),
        },
        _ => Some(true),
    }
}

/// Whether parentheses after `head`, with a brace after them on the same line, are surely a function's parameters.
pub(super) fn heads_function(head: &str) -> bool {
    head.as_bytes().last().is_some_and(|&last| is_word_byte(last) || matches!(last, b'*' | b']' | b'"' | b'\''))
        && !matches!(last_word(head), "if" | "while" | "for" | "with" | "switch" | "catch" | "await")
}

/// In an old script, `-->` at the start of a line begins a comment that the skimmer does not know.
pub(super) fn has_html_comment(text: &[u8]) -> bool {
    memchr::memmem::find_iter(text, "-->").any(|at| {
        let last = text[..at].iter().rfind(|&&byte| byte != b' ' && byte != b'\t');
        last.is_none_or(|&last| last == b'/' || !last.is_ascii_graphic())
    })
}
