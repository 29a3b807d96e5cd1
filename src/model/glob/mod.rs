//! Globs as JavaScript's tools write them: wildcards, classes, braces, ranges and extglobs.
//!
//! A glob becomes a small automaton. No step of it is tried twice at one place in a name, so no glob takes
//! exponential time.

mod compile;

use std::ops::RangeInclusive;

use memchr::memmem::Finder;

/// The letters that may mean more than themselves.
const SPECIAL: &str = "*?[]{}()\\";

/// A pattern for paths with forward slashes.
#[derive(Clone, Debug)]
pub struct Glob {
    steps: Vec<Step>,
    /// How every match ends, which rules most names out at once.
    ending: String,
    /// The longest text that every match holds, which rules out most of the rest.
    core: Box<Finder<'static>>,
    dots: bool,
}

#[derive(Clone, Debug)]
enum Step {
    Letter(char),
    /// Any letter but `/`.
    Any,
    /// One of these letters; or if the flag is set, any other.
    Class(Vec<RangeInclusive<char>>, bool),
    /// Stops a wildcard at a name that begins with a dot.
    Visible,
    /// Goes on both at the next step and at this one.
    Fork(usize),
    Jump(usize),
    /// Any part of a name that these steps do not match.
    Not(Vec<Step>),
}

/// The longest run of letters that no step can pass over.
fn core_of(steps: &[Step]) -> String {
    let (mut runs, mut passed_to) = (vec![String::new()], 0);
    for (at, step) in steps.iter().enumerate() {
        match (step, runs.last_mut()) {
            (Step::Letter(letter), Some(run)) if passed_to <= at => run.push(*letter),
            (Step::Fork(to) | Step::Jump(to), _) => {
                passed_to = passed_to.max(*to);
                runs.push(String::new());
            }
            _ => runs.push(String::new()),
        }
    }
    runs.into_iter().max_by_key(String::len).unwrap_or_default()
}

impl Glob {
    /// Reads a glob. What is malformed stands for itself, as does a leading `!`: excluding is up to the caller.
    pub fn new(glob: &str) -> Self {
        let (steps, ending) = compile::steps_of(glob);
        Self { core: Box::new(Finder::new(&core_of(&steps)).into_owned()), steps, ending, dots: false }
    }

    /// Lets wildcards match names that begin with a dot, which otherwise must be spelt out.
    #[must_use]
    pub fn with_dots(self, dots: bool) -> Self {
        Self { dots, ..self }
    }

    /// Whether the whole of `path` matches.
    pub fn matches(&self, path: &str) -> bool {
        path.bytes().rev().take(self.ending.len()).eq(self.ending.bytes().rev())
            && self.core.find(path.as_bytes()).is_some()
            && self.run(&self.steps, path, 0, &mut |end| end == path.len())
    }

    /// Whether `text` is more than a plain path.
    pub fn is_pattern(text: &str) -> bool {
        text.contains(['*', '?', '[', '{', '('])
    }

    /// The glob that matches only `text`.
    pub fn escape(text: &str) -> String {
        text.chars().flat_map(|letter| SPECIAL.contains(letter).then_some('\\').into_iter().chain([letter])).collect()
    }

    /// Splits a glob into the folder that it starts in, unescaped and with its last slash, and the pattern below that.
    pub fn split(glob: &str) -> (String, &str) {
        let (mut folder, mut ends, mut letters) = (String::new(), (0, 0), glob.char_indices());
        while let Some((at, letter)) = letters.next() {
            match letter {
                '\\' => folder.extend(letters.next().map(|(_, escaped)| escaped)),
                '*' | '?' | '[' | '{' | '(' => break,
                _ => folder.push(letter),
            }
            if letter == '/' {
                ends = (folder.len(), at + 1);
            }
        }
        folder.truncate(ends.0);
        (folder, &glob[ends.1..])
    }

    /// Shows `accepts` each offset at which a match from `start` ends, until it says yes.
    fn run(&self, steps: &[Step], path: &str, start: usize, accepts: &mut dyn FnMut(usize) -> bool) -> bool {
        let mut tried = vec![0_u64; ((steps.len() + 1) * (path.len() + 1)).div_ceil(64)];
        let mut waiting = vec![(0, start)];
        while let Some((mut index, mut at)) = waiting.pop() {
            loop {
                let state = index * (path.len() + 1) + at;
                if tried[state / 64] & (1 << (state % 64)) != 0 {
                    break;
                }
                tried[state / 64] |= 1 << (state % 64);
                let next = path[at..].chars().next();
                let is_hidden = || !self.dots && next == Some('.') && (at == 0 || path[..at].ends_with('/'));
                index += 1;
                match (steps.get(index - 1), next) {
                    (None, _) if accepts(at) => return true,
                    (Some(Step::Letter(wanted)), Some(letter)) if letter == *wanted => at += letter.len_utf8(),
                    (Some(Step::Any), Some(letter)) if letter != '/' => at += letter.len_utf8(),
                    (Some(Step::Class(ranges, inverted)), Some(letter))
                        if letter != '/' && ranges.iter().any(|range| range.contains(&letter)) != *inverted =>
                    {
                        at += letter.len_utf8()
                    }
                    (Some(Step::Visible), _) if !is_hidden() => {}
                    (Some(Step::Fork(other)), _) => waiting.push((*other, at)),
                    (Some(Step::Jump(to)), _) => index = *to,
                    (Some(Step::Not(inner)), _) => {
                        waiting.extend(self.other_ends(inner, path, at).map(|end| (index, end)));
                        break;
                    }
                    _ => break,
                }
            }
        }
        false
    }

    /// The offsets in the name at `start` at which no match of `steps` ends.
    fn other_ends(&self, steps: &[Step], path: &str, start: usize) -> impl Iterator<Item = usize> {
        let mut is_end = vec![false; path.len() + 1];
        self.run(steps, path, start, &mut |end| {
            is_end[end] = true;
            false
        });
        let last = path[start..].find('/').map_or(path.len(), |length| start + length);
        (start..=last).filter(move |&end| !is_end[end] && path.is_char_boundary(end))
    }
}

#[cfg(test)]
mod tests {
    use super::Glob;

    #[test]
    fn matches_what_the_tools_do() {
        for (glob, matches, others) in [
            ("**/?(*.)+(spec|test).[jt]s?(x)", "test.js a/b.spec.tsx", "atest.js .a/test.js test.cs"),
            ("a/**", "a/b a/b/c", "ab a/.b"),
            ("a/**/b", "a/b a/x/y/b", "a/xb"),
            ("{**/a,b/**}", "a x/y/a b/c/d", "xa"),
            ("a**.js", "a.js abc.js", "a/b.js"),
            ("!(*.test).js", "a.js .a.js", "a.test.js"),
            ("{8..11}.{a..c}", "8.a 11.c", "7.a 9.d"),
            ("{01..09..4}", "01 05 09", "1 02"),
            ("(a|b)/[id]/(c)", "a/[id]/(c) b/i/c", "c/i/c"),
            ("[!a-c][[:digit:]]", "d1 é2", "a1 dd"),
            ("x{,.y}{z}", "x{z} x.y{z}", "xz"),
            ("\\*{a,(b", "*{a,(b", "a"),
        ] {
            let compiled = Glob::new(glob);
            matches.split(' ').for_each(|path| assert!(compiled.matches(path), "{glob} matches {path}"));
            others.split(' ').for_each(|path| assert!(!compiled.matches(path), "{glob} refuses {path}"));
        }
        assert!(Glob::new("**/*").with_dots(true).matches(".a/.b"));
        assert_eq!(Glob::split("./\\[a\\]/b/+(c)/d"), ("./[a]/b/".into(), "+(c)/d"));
    }

    #[test]
    fn no_glob_takes_long() {
        for piece in ["*a", "{a,a}", "*(", "+(a|", "!(", "{", "[", "(", "{1..99999}"] {
            let glob = format!("{}{}[b]", piece.repeat(200), ")".repeat(200));
            assert!(!Glob::new(&glob).matches(&"a".repeat(40)));
        }
    }
}
