//! What the text beside a word says of it. Each answer holds whether the word is in code, a string or a comment.

use crate::script::skim::is_word_byte;
use crate::script::skip_header;

pub(super) fn may_declare_module(before: &[u8], after: &[u8]) -> bool {
    let (before, after) = (before.trim_ascii_end(), after.trim_ascii_start());
    (matches!(after, [b'"' | b'\'', ..]) || is_unclear(after))
        && (before.strip_suffix(b"declare").is_some_and(|before| !before.ends_with(b"`"))
            || before.ends_with(b"*/")
            || matches!(before, [.., 0x0B | 0x80..]))
}

/// A method follows a dot, or whatever can hide one.
pub(super) fn may_own(before: &[u8], owners: &[&str]) -> bool {
    let last = before.iter().rposition(|&byte| byte != b' ' && byte != b'\t').map(|last| before[last]);
    owners.is_empty() || matches!(last, Some(b'.' | b'/' | ..b' ' | 0x80..))
}

pub(super) fn may_be_called(after: &[u8]) -> bool {
    may_be_call(after) || after.trim_ascii_start().starts_with(b"?.")
}

/// Whether the name that follows `before` may be a member of `module`.
pub(super) fn may_be_of_module(before: &[u8]) -> bool {
    let is_glue = |byte: &u8| b".?!".contains(byte) || byte.is_ascii_whitespace();
    let (owner, glue) = before.split_at(before.iter().rposition(|byte| !is_glue(byte)).map_or(0, |at| at + 1));
    glue.contains(&b'.') && (owner.ends_with(b"module") || matches!(owner, [.., b')' | b'/' | 0x0B | 0x80..]))
}

pub(super) fn is_whole_word(before: &[u8], after: &[u8]) -> bool {
    !before.last().is_some_and(|&byte| is_word_byte(byte)) && !after.first().is_some_and(|&byte| is_word_byte(byte))
}

/// Whether a comment or exotic white space may begin here, behind which anything could follow.
fn is_unclear(text: &[u8]) -> bool {
    matches!(text, [b'/', b'/' | b'*', ..] | [b'<', b'!', ..] | [b'-', b'-', b'>', ..] | [0x0B | 0x80.., ..])
}

pub(super) fn split_word(text: &[u8]) -> (&[u8], &[u8]) {
    let (word, rest) = text.split_at(text.iter().position(|&byte| !is_word_byte(byte)).unwrap_or(text.len()));
    (word, rest.trim_ascii_start())
}

pub(super) fn may_be_call(after: &[u8]) -> bool {
    let after = after.trim_ascii_start();
    matches!(after, [b'(' | b'<', ..]) || is_unclear(after)
}

/// A sentence that ends in the word is no member access.
pub(super) fn may_be_member(after: &[u8]) -> bool {
    after.trim_ascii_start().strip_prefix(b".").is_some_and(|rest| match split_word(rest.trim_ascii_start()) {
        (b"meta", [b'.', member @ ..]) => may_name_file(member),
        (b"meta" | b"defer" | b"source", _) => true,
        (_, rest) => is_unclear(rest),
    })
}

/// Most members of `import.meta`, such as `env` and `hot`, name nothing. A path counts only in a call that is seen itself.
fn may_name_file(member: &[u8]) -> bool {
    matches!(split_word(member).0, b"" | b"url" | b"resolve" | b"glob" | b"globEager" | b"webpackContext")
}

/// A declaration cannot follow an operator or a word on its line, which rules out the examples in doc comments.
pub(super) fn may_begin_statement(before: &[u8]) -> bool {
    match before.iter().rposition(|&byte| byte != b' ' && byte != b'\t').map(|at| &before[..=at]) {
        Some([.., b'/', b'/']) => false,
        Some([.., last]) => matches!(last, b';' | b'{' | b'}' | b')' | b'/' | ..b' ' | 0x80..),
        _ => true,
    }
}

/// Whether what follows `export` can go on to `from`. Comments are passed over while `patience`, in bytes, lasts.
pub(super) fn may_reexport(after: &str, patience: &mut usize) -> bool {
    let goes_on = |rest: &[u8]| split_word(rest).0 == b"from" || is_unclear(rest);
    let (word, rest) = split_word(after.as_bytes().trim_ascii_start());
    match rest {
        [b'*', ..] => matches!(word, b"" | b"type" | b"typeof"),
        [b'{', list @ ..] if matches!(word, b"" | b"type" | b"typeof") => {
            after_list(&after[after.len() - list.len()..], patience).is_none_or(|rest| goes_on(rest.as_bytes()))
        }
        _ if matches!(word, b"const" | b"let" | b"var" | b"function" | b"class") => false,
        _ if word == b"default" => {
            let rest = past_comments(&after[after.len() - rest.len()..], patience).as_bytes();
            rest.starts_with(b",") || goes_on(rest)
        }
        _ => rest.starts_with(b",") || goes_on(rest),
    }
}

fn past_comments<'a>(text: &'a str, patience: &mut usize) -> &'a str {
    let rest = if *patience > 0 { skip_header(text, |_, _| {}) } else { text.trim_ascii_start() };
    *patience = patience.saturating_sub(text.len() - rest.len());
    rest
}

/// The code that follows a list of plain names and its closing brace.
fn after_list<'a>(mut list: &'a str, patience: &mut usize) -> Option<&'a str> {
    loop {
        list = past_comments(list, patience);
        match list.bytes().take_while(|&byte| is_word_byte(byte) || byte == b',').count() {
            0 => return list.strip_prefix('}').map(|rest| past_comments(rest, patience)),
            length => list = &list[length..],
        }
    }
}

/// Whether the first argument of the call that `after` goes on with is a lone variable.
pub(super) fn takes_name(after: &[u8]) -> bool {
    let (name, rest) = split_word(after.strip_prefix(b"(").unwrap_or_default());
    !name.is_empty() && matches!(rest, [b')' | b',', ..])
}

/// Whether a name may be given another, as in `{ fork as start }` and `{ fork: start }`.
pub(super) fn may_be_renamed(before: &[u8], after: &[u8]) -> bool {
    let after = after.trim_ascii_start();
    let (name, rest) = split_word(after.strip_prefix(b":").unwrap_or(split_word(after).1).trim_ascii_start());
    (after.starts_with(b":") || split_word(after).0 == b"as")
        && !matches!(name, b"" | b"true" | b"false")
        && matches!((before.trim_ascii_end(), rest), ([.., b'{' | b',' | b'/'], [b',' | b'}', ..]))
}

/// Whether what follows `import` can be the rest of a declaration.
pub(super) fn may_declare(after: &[u8]) -> bool {
    let after = after.trim_ascii_start();
    after.first().is_some_and(|&next| is_word_byte(next) || b"{*\"'\\".contains(&next)) || is_unclear(after)
}

/// Whether an expression cannot begin after `before`: it ends in a quote, or in a word of a sentence and a space.
pub(super) fn rules_out_code(before: &[u8]) -> bool {
    #[rustfmt::skip]
    const LEADS: [&str; 35] = [
        "as", "asserts", "async", "await", "case", "class", "const", "declare", "default", "delete", "do", "else",
        "enum", "export", "extends", "function", "implements", "import", "in", "infer", "instanceof", "is", "keyof",
        "let", "new", "of", "readonly", "return", "satisfies", "throw", "typeof", "using", "var", "void", "yield",
    ];
    match before {
        [.., b'"' | b'\'' | b'`'] => true,
        [sentence @ .., b' '] => {
            let word = &sentence[sentence.iter().rposition(|&byte| !is_word_byte(byte)).map_or(0, |at| at + 1)..];
            word.first().is_some_and(u8::is_ascii_alphabetic) && !LEADS.iter().any(|lead| lead.as_bytes() == word)
        }
        _ => false,
    }
}

/// Whether `require` may be called or declared here.
pub(super) fn may_be_loader(after: &[u8]) -> bool {
    let is_quoted = matches!(after, [b'"' | b'\'' | b'`' | b'\\', ..] | [b'-', b'a'..=b'z', ..]);
    !is_quoted && !is_prose(after)
}

/// Whether `require` is followed on its line by a word that is no operator, as only happens in a sentence.
fn is_prose(after: &[u8]) -> bool {
    let word = after.strip_prefix(b" ").map_or(&[][..], |rest| split_word(rest).0);
    !matches!(word, b"" | b"as" | b"satisfies" | b"in" | b"of" | b"from" | b"extends" | b"implements")
}

/// Whether what follows `\u` may stand for an ASCII letter, as in `requ\u0069re`.
pub(super) fn may_spell_name(digits: &[u8]) -> bool {
    let code = match digits {
        [b'{', rest @ ..] => split_word(rest).0,
        _ => &digits[..digits.len().min(4)],
    };
    let code = str::from_utf8(code).ok().and_then(|code| u8::from_str_radix(code, 16).ok());
    code.is_some_and(|code| code.is_ascii_alphabetic())
}
