//! Rewrites a JavaScript RegExp, which has no flags here, in fancy-regex's syntax.
//!
//! The two look alike and differ in a hundred corners, so every literal is spelt out by its number.

use std::fmt::Write;

const DIGIT: &str = "0-9";
const WORD: &str = "0-9A-Za-z_";
const SPACE: &str = r"\x09-\x0d\x20\x{a0}\x{1680}\x{2000}-\x{200a}\x{2028}\x{2029}\x{202f}\x{205f}\x{3000}\x{feff}";
const LINE_END: &str = r"\x0a\x0d\x{2028}\x{2029}";
const ALL: &str = r"\x00-\x{10ffff}";

enum Atom {
    Letter(char),
    /// A class, with its brackets.
    Set(String),
}

struct Reader<'a> {
    rest: &'a str,
    /// The name of each capturing group, which is empty if it has none.
    groups: Vec<&'a str>,
}

/// `source` should be a valid RegExp. If it is not, what comes back may be refused or mean something else.
pub fn translate(source: &str) -> String {
    // `\2` is a back-reference only if there is a second group, which may come later.
    let groups = Reader { rest: source, groups: Vec::new() }.pattern().1;
    Reader { rest: source, groups }.pattern().0
}

/// Text as a RegExp that matches just that.
pub fn escape(text: &str) -> String {
    let mark = |letter: char| (letter.is_ascii_punctuation() && letter != '_').then_some('\\');
    text.chars().flat_map(|letter| mark(letter).into_iter().chain([letter])).collect()
}

impl Atom {
    fn write(&self, out: &mut String) {
        match self {
            Self::Letter(letter) if letter.is_ascii_alphanumeric() => out.push(*letter),
            Self::Letter(letter) => _ = write!(out, r"\x{{{:x}}}", u32::from(*letter)),
            Self::Set(set) => out.push_str(set),
        }
    }
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Option<char> {
        let letter = self.rest.chars().next()?;
        self.rest = &self.rest[letter.len_utf8()..];
        Some(letter)
    }

    fn take(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).inspect(|rest| self.rest = rest).is_some()
    }

    fn until(&mut self, end: char) -> &'a str {
        let (taken, rest) = self.rest.split_once(end).unwrap_or((self.rest, ""));
        self.rest = rest;
        taken
    }

    /// The translation, and the groups that it met.
    fn pattern(mut self) -> (String, Vec<&'a str>) {
        let (mut out, mut groups) = (String::new(), Vec::new());
        while let Some(letter) = self.next() {
            match letter {
                '(' => match ["?:", "?=", "?!", "?<=", "?<!"].into_iter().find(|opening| self.take(opening)) {
                    Some(opening) => out.extend(["(", opening]),
                    None => {
                        groups.push(if self.take("?<") { self.until('>') } else { "" });
                        out.push('(');
                    }
                },
                ')' | '|' | '^' | '$' | '*' | '+' | '?' => out.push(letter),
                '{' if self.is_at_count() => out.extend(["{", self.until('}'), "}"]),
                '.' => out.extend(["[^", LINE_END, "]"]),
                '[' => self.class(&mut out),
                '\\' if self.take("b") => _ = write!(out, "(?:(?<=[{WORD}])(?![{WORD}])|(?<![{WORD}])(?=[{WORD}]))"),
                '\\' if self.take("B") => _ = write!(out, "(?:(?<=[{WORD}])(?=[{WORD}])|(?<![{WORD}])(?![{WORD}]))"),
                // In JavaScript, a reference to a group that has not matched matches nothing, and does not fail.
                '\\' if let Some(group) = self.reference() => _ = write!(out, r"(?({group})\k<{group}>|(?:))"),
                '\\' => self.escaped().write(&mut out),
                _ => Atom::Letter(letter).write(&mut out),
            }
        }
        (out, groups)
    }

    /// Whether `2}`, `2,}` or `2,3}` follows. Otherwise a brace is a letter.
    fn is_at_count(&self) -> bool {
        let is_digit = |letter: char| letter.is_ascii_digit();
        let rest = self.rest.trim_start_matches(is_digit);
        let end = rest.strip_prefix(',').unwrap_or(rest).trim_start_matches(is_digit);
        rest.len() < self.rest.len() && end.starts_with('}')
    }

    /// The number of the group that a back-reference names.
    fn reference(&mut self) -> Option<usize> {
        if self.groups.iter().any(|name| !name.is_empty()) && self.take("k<") {
            let name = self.until('>');
            return self.groups.iter().position(|known| *known == name).map(|at| at + 1);
        }
        let rest = self.rest.trim_start_matches(|letter: char| letter.is_ascii_digit());
        let group = self.rest[..self.rest.len() - rest.len()].parse().ok()?;
        (!self.rest.starts_with('0') && group <= self.groups.len()).then(|| {
            self.rest = rest;
            group
        })
    }

    fn class(&mut self, out: &mut String) {
        let is_negated = self.take("^");
        if self.take("]") {
            return out.extend([if is_negated { "[" } else { "[^" }, ALL, "]"]);
        }
        out.push_str(if is_negated { "[^" } else { "[" });
        while let Some(first) = self.member() {
            first.write(out);
            if !self.rest.starts_with("-]") && self.take("-") {
                let Some(last) = self.member() else { break };
                out.push_str(if matches!((&first, &last), (Atom::Letter(_), Atom::Letter(_))) { "-" } else { r"\x2d" });
                last.write(out);
            }
        }
        out.push(']');
    }

    fn member(&mut self) -> Option<Atom> {
        match self.next()? {
            ']' => None,
            '\\' => Some(self.escaped()),
            letter => Some(Atom::Letter(letter)),
        }
    }

    /// What follows a backslash.
    fn escaped(&mut self) -> Atom {
        let start = self.rest;
        Atom::Letter(match self.next().unwrap_or('\\') {
            letter @ ('d' | 'D' | 'w' | 'W' | 's' | 'S') => {
                let members = match letter.to_ascii_lowercase() {
                    'd' => DIGIT,
                    'w' => WORD,
                    _ => SPACE,
                };
                return Atom::Set(format!("[{}{members}]", if letter.is_ascii_uppercase() { "^" } else { "" }));
            }
            'b' => '\x08',
            't' => '\t',
            'n' => '\n',
            'v' => '\x0b',
            'f' => '\x0c',
            'r' => '\r',
            'c' if self.rest.starts_with(|letter: char| letter.is_ascii_alphabetic()) => {
                char::from(self.next().unwrap_or_default() as u8 % 32)
            }
            'c' => {
                self.rest = start;
                '\\'
            }
            'x' => self.numbered(2, 16).unwrap_or('x'),
            'u' => self.numbered(4, 16).unwrap_or('u'),
            first @ '0'..='7' => {
                self.rest = start;
                let most = if first < '4' { 3 } else { 2 };
                (1..=most).rev().find_map(|digits| self.numbered(digits, 8)).unwrap_or(first)
            }
            letter => letter,
        })
    }

    fn numbered(&mut self, digits: usize, radix: u32) -> Option<char> {
        let number = self.rest.get(..digits).filter(|text| text.chars().all(|letter| letter.is_digit(radix)))?;
        self.rest = &self.rest[digits..];
        Some(char::from_u32(u32::from_str_radix(number, radix).ok()?).unwrap_or(char::REPLACEMENT_CHARACTER))
    }
}
