//! Texts that code builds. Joining paths is only concatenation here, and `finish` folds the result.

use crate::model::paths;
use crate::project::settings::{HOLE, Shape};

/// It stands before an absolute path, which makes `path.resolve` forget what came first.
const ANCHOR: char = '\u{1}';
/// They stand for a function's first parameters, until it is called.
pub const PARAMETERS: [char; 3] = ['\u{2}', '\u{3}', '\u{4}'];

pub fn absolute(path: &str) -> Shape {
    Shape::Text(format!("{ANCHOR}{path}"))
}

/// The pieces one after another. One that is no text leaves a hole.
pub fn concatenated<'a>(pieces: impl IntoIterator<Item = &'a Shape>, between: &str) -> Shape {
    let mut text = String::new();
    for (at, piece) in pieces.into_iter().enumerate() {
        text.push_str(if at == 0 { "" } else { between });
        match piece.text() {
            Some(known) => text.push_str(known),
            None => text.push(HOLE),
        }
        if text.len() > paths::MAX_BYTES {
            return Shape::Unknown;
        }
    }
    Shape::Text(text)
}

/// What `path.join` or `path.resolve` makes of its arguments. It is a path even if it is one plain word.
pub fn joined(parts: &[Shape]) -> Shape {
    concatenated([&Shape::Text(".".into())].into_iter().chain(parts), "/")
}

/// The folder above a path.
pub fn above(path: &Shape) -> Shape {
    concatenated([path, &Shape::Text("..".into())], "/")
}

/// A function's result for one call.
pub fn called(mut result: Shape, arguments: &[Shape]) -> Shape {
    result.rewrite(&|text| {
        let piece = |letter: char| match PARAMETERS.iter().position(|&own| own == letter) {
            Some(at) => arguments.get(at).map_or(Some(""), Shape::text).map_or(HOLE.into(), str::to_owned),
            None => letter.into(),
        };
        let mut filled = String::new();
        for letter in text.chars() {
            filled.push_str(&piece(letter));
            if filled.len() > paths::MAX_BYTES {
                return *text = HOLE.into();
            }
        }
        *text = filled;
    });
    result
}

/// Leaves plain text and holes.
pub fn finish(text: &mut String) {
    if text.contains(PARAMETERS) {
        *text = text.replace(PARAMETERS, &HOLE.to_string());
    }
    match text.rsplit_once(ANCHOR) {
        // In a command, the path is one word among others.
        Some((before, _)) if before.ends_with([' ', '=', '"', '\'']) => text.retain(|letter| letter != ANCHOR),
        Some((_, path)) => *text = paths::join(path, path),
        None => {}
    }
}
