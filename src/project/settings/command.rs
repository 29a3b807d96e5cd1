//! Splits shell commands into words, as far as that is needed to see which programs and paths they name.

use super::shape::HOLE;

/// The simple commands in a text, each as its words. What a variable or a template fills in is a hole.
pub fn commands(text: &str) -> Vec<Vec<String>> {
    let (mut commands, mut words, mut word) = (Vec::new(), Vec::new(), String::new());
    let mut rest = text;
    while let Some(letter) = rest.chars().next() {
        let (mut length, mut ends_word, mut ends_command) = (letter.len_utf8(), false, false);
        match letter {
            _ if let Some(end) = insertion(rest) => {
                word.push(HOLE);
                length = end;
            }
            '#' if word.is_empty() => length = rest.find(['\n', '\r']).unwrap_or(rest.len()),
            '\\' if rest[1..].starts_with(['\n', '\r']) => {
                (length, ends_word) = (2 + usize::from(rest[1..].starts_with("\r\n")), true)
            }
            '\\' if rest[1..].starts_with(['"', '\'']) => {}
            '"' | '\'' => {
                let line = rest[1..].split([letter, '\n', '\r']).next().unwrap_or_default();
                // An apostrophe in prose opens nothing.
                if rest[1 + line.len()..].starts_with(letter) {
                    push_quoted(line.trim_end_matches('\\'), &mut word);
                    length = line.len() + 2;
                }
            }
            // Brackets inside a word are part of a glob.
            '(' | ')' | '|' if word.contains('*') && (letter == '(' || word.contains('(')) => word.push(letter),
            '\n' | '\r' | ';' | '&' | '|' | '(' | ')' | '`' => ends_command = true,
            ',' | '[' | ']' if !word.contains(['*', '{']) => ends_word = true,
            '>' | '<' => ends_word = true,
            _ if letter.is_whitespace() => ends_word = true,
            _ => word.push(letter),
        }
        rest = &rest[length..];
        if (ends_word || ends_command || rest.is_empty()) && !word.is_empty() {
            words.push(std::mem::take(&mut word));
        }
        if (ends_command || rest.is_empty()) && !words.is_empty() {
            commands.push(std::mem::take(&mut words));
        }
    }
    commands
}

fn push_quoted(mut quoted: &str, word: &mut String) {
    while let Some(letter) = quoted.chars().next() {
        let end = insertion(quoted);
        word.push(if end.is_some() { HOLE } else { letter });
        quoted = &quoted[end.unwrap_or(letter.len_utf8())..];
    }
}

/// The length of the variable or the template's tag that `text` begins with.
fn insertion(text: &str) -> Option<usize> {
    const MAX_BYTES: usize = 200;
    const BRACKETS: [(&str, &str); 5] = [("${{", "}}"), ("${", "}"), ("{{", "}}"), ("<%", "%>"), ("$(", ")")];
    if !text.starts_with(['$', '{', '<']) {
        return None;
    }
    let near = &text[..text.floor_char_boundary(MAX_BYTES)];
    match BRACKETS.iter().find(|(open, _)| text.starts_with(open)) {
        // `$(node x.js)` is a command of its own.
        Some((open, close)) => {
            near.find(close).filter(|&at| *open != "$(" || !near[..at].contains(".")).map(|at| at + close.len())
        }
        None => {
            let name = near.strip_prefix('$')?.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
            Some(name.count() + 1).filter(|&length| length > 1)
        }
    }
}

/// The pieces of markup or prose that could be paths.
pub fn loose_paths(text: &str) -> impl Iterator<Item = &str> {
    let is_edge = |letter: char| !letter.is_alphanumeric() && !"./-_@~$+".contains(letter);
    text.split(is_edge)
        .map(|word| word.trim_end_matches('.'))
        .filter(|word| word.contains(['.', '/']) && word.len() > 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tells_words_from_operators_quotes_and_comments() {
        let found =
            commands("cd $ROOT/a && mocha 'test/**/*.js' src/*.@(a|b) # not/this\rconcurrently \"node x\" \\\n y");
        let wanted =
            [&["cd", "\0/a"][..], &["mocha", "test/**/*.js", "src/*.@(a|b)"], &["concurrently", "node x", "y"]];
        assert_eq!(found, wanted);
    }
}
