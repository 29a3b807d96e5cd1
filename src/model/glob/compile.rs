//! Turns the text of a glob into steps.

use std::ops::RangeInclusive;

use super::Step;

/// Brackets that lie deeper stand for themselves.
const MAX_NESTING: u8 = 16;
/// Each `!(…)` inside another multiplies the time by the length of a name.
const MAX_NEGATIONS: u8 = 2;
/// As in the `braces` package.
const MAX_RANGE: u64 = 1000;
/// A longer glob stands for itself.
const MAX_BYTES: usize = 16 << 10;

const NAMED_CLASSES: [(&str, &str); 9] = [
    ("[:alnum:]", "azAZ09"),
    ("[:alpha:]", "azAZ"),
    ("[:blank:]", "  \t\t"),
    ("[:digit:]", "09"),
    ("[:lower:]", "az"),
    ("[:space:]", "  \t\r"),
    ("[:upper:]", "AZ"),
    ("[:word:]", "azAZ09__"),
    ("[:xdigit:]", "afAF09"),
];

/// The steps of a glob, and the plain text that it ends in.
pub(super) fn steps_of(glob: &str) -> (Vec<Step>, String) {
    let mut compiler = Compiler::default();
    if glob.len() > MAX_BYTES {
        compiler.plain(glob);
    } else {
        compiler.sequence(glob, true);
    }
    let ending = glob.rsplit(['*', '?', ']', '}', ')', '\\', '/']).next().unwrap_or_default();
    (compiler.steps, ending.to_owned())
}

#[derive(Default)]
struct Compiler {
    steps: Vec<Step>,
    nesting: u8,
    negations: u8,
}

impl Compiler {
    fn plain(&mut self, text: &str) {
        self.steps.extend(text.chars().map(Step::Letter));
    }

    /// `begins_name` says whether the glob stands at the start of a segment.
    fn sequence(&mut self, mut glob: &str, mut begins_name: bool) {
        while let Some(letter) = glob.chars().next() {
            let length = self.bracketed(glob, begins_name).unwrap_or_else(|| self.single(glob, letter, begins_name));
            begins_name = glob[..length].ends_with('/');
            glob = &glob[length..];
        }
    }

    /// Compiles the wildcard or letter that `glob` opens with, and gives its length.
    fn single(&mut self, glob: &str, letter: char, begins_name: bool) -> usize {
        match letter {
            '*' if begins_name && (glob == "**" || glob.starts_with("**/")) => {
                self.repeated(|this| {
                    this.star();
                    this.plain("/");
                });
                if glob == "**" {
                    self.star();
                }
                return glob.len().min(3);
            }
            '*' => self.star(),
            '?' => self.steps.extend([Step::Visible, Step::Any]),
            '\\' if let Some(escaped) = glob[1..].chars().next() => {
                self.steps.push(Step::Letter(escaped));
                return 1 + escaped.len_utf8();
            }
            _ => self.steps.push(Step::Letter(letter)),
        }
        letter.len_utf8()
    }

    /// Compiles the brackets that `glob` opens with, if they are closed, and gives their length.
    fn bracketed(&mut self, glob: &str, begins_name: bool) -> Option<usize> {
        let (sign, rest) = match glob.as_bytes() {
            _ if self.nesting >= MAX_NESTING => return None,
            [b'[', ..] => return self.class(glob),
            [sign @ (b'{' | b'('), ..] => (*sign, glob),
            [sign @ (b'@' | b'?' | b'*' | b'+' | b'!'), b'(', ..] => (*sign, &glob[1..]),
            _ => return None,
        };
        let (parts, length) = parts_of(rest)?;
        self.nesting += 1;
        let choice = |this: &mut Self| this.either(parts.len(), |this, at| this.sequence(parts[at], begins_name));
        match (sign, &parts[..]) {
            (b'{', [only])
                if self.steps.len() < MAX_BYTES
                    && let Some(items) = range(only) =>
            {
                self.either(items.len(), |this, at| this.plain(&items[at]))
            }
            (b'{', [only]) => {
                self.plain("{");
                self.sequence(only, false);
                self.plain("}");
            }
            // Routers put parentheses in the names of folders.
            (b'(', [_]) => self.either(2, |this, at| if at == 0 { this.plain(&rest[..length]) } else { choice(this) }),
            (b'?', _) => self.either(2, |this, at| {
                if at == 0 {
                    choice(this)
                }
            }),
            (b'*', _) => self.repeated(choice),
            (b'+', _) => {
                let start = self.steps.len();
                choice(self);
                self.steps.push(Step::Fork(start));
            }
            (b'!', _) if self.negations >= MAX_NEGATIONS => self.star(),
            (b'!', _) => {
                let mut inner = Self { steps: Vec::new(), nesting: self.nesting, negations: self.negations + 1 };
                choice(&mut inner);
                self.steps.push(Step::Not(inner.steps));
            }
            _ => choice(self),
        }
        self.nesting -= 1;
        Some(glob.len() - rest.len() + length)
    }

    fn class(&mut self, glob: &str) -> Option<usize> {
        let inverted = glob[1..].starts_with(['!', '^']);
        let (mut rest, mut ranges) = (&glob[1 + usize::from(inverted)..], Vec::<RangeInclusive<char>>::new());
        while ranges.is_empty() || !rest.starts_with(']') {
            if let Some((name, bounds)) = NAMED_CLASSES.iter().find(|(name, _)| rest.starts_with(name)) {
                ranges.extend(bounds.as_bytes().chunks(2).map(|pair| char::from(pair[0])..=char::from(pair[1])));
                rest = &rest[name.len()..];
                continue;
            }
            let first = take_letter(&mut rest)?;
            let last = match rest.strip_prefix('-').filter(|after| !after.starts_with(']')) {
                Some(after) => {
                    rest = after;
                    take_letter(&mut rest)?
                }
                None => first,
            };
            ranges.push(first..=last);
        }
        let length = glob.len() - rest.len() + 1;
        // Routers put these brackets in names too, as in `[id].js`.
        self.either(2, |this, at| match at {
            0 => this.plain(&glob[..length]),
            _ => this.steps.push(Step::Class(ranges.clone(), inverted)),
        });
        Some(length)
    }

    fn star(&mut self) {
        self.steps.push(Step::Visible);
        self.repeated(|this| this.steps.push(Step::Any));
    }

    fn repeated(&mut self, body: impl FnOnce(&mut Self)) {
        let start = self.steps.len();
        self.steps.push(Step::Fork(0));
        body(self);
        self.steps.push(Step::Jump(start));
        self.steps[start] = Step::Fork(self.steps.len());
    }

    fn either(&mut self, count: usize, arm: impl Fn(&mut Self, usize)) {
        let mut exits = Vec::new();
        for at in 0..count - 1 {
            let fork = self.steps.len();
            self.steps.push(Step::Fork(0));
            arm(self, at);
            exits.push(self.steps.len());
            self.steps.push(Step::Jump(0));
            self.steps[fork] = Step::Fork(self.steps.len());
        }
        arm(self, count - 1);
        for exit in exits {
            self.steps[exit] = Step::Jump(self.steps.len());
        }
    }
}

fn take_letter(rest: &mut &str) -> Option<char> {
    let mut letters = rest.strip_prefix('\\').unwrap_or(rest).chars();
    let letter = letters.next().filter(|&letter| letter != '/')?;
    *rest = letters.as_str();
    Some(letter)
}

/// The choices between the braces or parentheses that `glob` opens with, and the length of the whole.
fn parts_of(glob: &str) -> Option<(Vec<&str>, usize)> {
    let (closer, separator) = if glob.starts_with('{') { (b'}', b',') } else { (b')', b'|') };
    let (mut parts, mut start, mut depth) = (Vec::new(), 1, 0_usize);
    let mut bytes = glob.bytes().enumerate().skip(1);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            _ if depth == 0 && (byte == closer || byte == separator) => {
                parts.push(&glob[start..at]);
                start = at + 1;
                if byte == closer {
                    return Some((parts, start));
                }
            }
            b'{' | b'(' => depth += 1,
            b'}' | b')' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}

/// The items of `1..9`, `01..10..3` or `a..e`.
fn range(text: &str) -> Option<Vec<String>> {
    let mut parts = text.split("..");
    let (first, last) = (parts.next()?, parts.next()?);
    let step = parts.next().map_or(Some(1), |step| step.parse::<isize>().ok())?.unsigned_abs().max(1);
    if let (Ok(from), Ok(to)) = (first.parse::<i64>(), last.parse::<i64>()) {
        let is_padded = [first, last].iter().any(|bound| bound.len() > 1 && bound.starts_with('0'));
        let width = if is_padded { first.len().max(last.len()).min(20) } else { 0 };
        let numbers = (from.min(to)..=from.max(to)).filter(|number| number.abs_diff(from) % step as u64 == 0);
        return (from.abs_diff(to) <= MAX_RANGE).then(|| numbers.map(|number| format!("{number:0width$}")).collect());
    }
    let (&[from], &[to]) = (first.as_bytes(), last.as_bytes()) else { return None };
    Some((from.min(to)..=from.max(to)).step_by(step).map(|letter| char::from(letter).into()).collect())
}
