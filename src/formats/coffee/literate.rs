//! Literate CoffeeScript: Markdown whose indented blocks are code.

/// The major version of the compiler, which decides what counts as indented.
#[derive(Clone, Copy)]
pub(super) enum Edition {
    /// Four spaces or a tab.
    First,
    /// Any space, except before the mark of a list item.
    Second,
}

/// The text with spaces for its prose. What follows prose without a blank line is prose too.
pub(super) fn code_of(text: &str, edition: Edition) -> String {
    let (mut code, mut in_prose, mut follows_return) = (String::with_capacity(text.len()), false, false);
    for line in text.split_inclusive(['\n', '\r']) {
        let content = line.trim_end_matches(['\n', '\r']);
        let is_indented = match edition {
            Edition::First => line.starts_with("    ") || line.trim_start_matches(' ').starts_with('\t'),
            Edition::Second => line.starts_with([' ', '\t']) && !is_list_item(content),
        };
        if !(follows_return && line == "\n") {
            in_prose = !content.trim().is_empty() && (in_prose || !is_indented);
        }
        follows_return = line.ends_with('\r');
        if in_prose {
            code.extend(std::iter::repeat_n(' ', content.len()));
        }
        code.push_str(if in_prose { &line[content.len()..] } else { line });
    }
    code
}

fn is_list_item(line: &str) -> bool {
    let item = line.strip_prefix('\t').unwrap_or_else(|| line.trim_start_matches(' '));
    let after_number = item.trim_start_matches(|letter: char| letter.is_ascii_digit());
    let marks: &[char] = if after_number.len() < item.len() { &['.'] } else { &['*', '-', '+'] };
    line.len() - item.len() <= 3 && after_number.strip_prefix(marks).is_some_and(|rest| rest.starts_with([' ', '\t']))
}
