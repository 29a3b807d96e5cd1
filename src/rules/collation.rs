//! The order of `localeCompare`, as far as ASCII goes. Which import dependency-cruiser blames for a cycle depends on it.

const BEFORE_LETTERS: &str = " _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789";

/// Sorts as `text` does: by its letters, and only then by their case.
pub fn key(text: &str) -> Vec<u32> {
    let weight = |letter: char| {
        let mark = if letter.is_alphabetic() { None } else { BEFORE_LETTERS.find(letter) };
        mark.map_or(u32::from(letter.to_ascii_lowercase()) + 64, |at| at as u32 + 1)
    };
    let cases = text.chars().map(|letter| letter.is_ascii_uppercase().into());
    text.chars().map(weight).chain([0]).chain(cases).collect()
}
