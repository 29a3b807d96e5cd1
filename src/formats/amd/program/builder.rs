//! The build files of RequireJS's optimiser, and Dojo's build profiles.

use crate::model::{FilePath, paths};
use crate::script;
use crate::source::read_text;

/// Whose build file a text is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Builder {
    Optimiser,
    Dojo,
}

impl Builder {
    /// Tells without parsing. A package's own profile only tags its files, and is no build file.
    pub fn of(text: &str) -> Option<Self> {
        let code = script::skip_header(text, |_, _| {});
        let has_any = |words: &[&str], signs: &[char]| words.iter().any(|word| is_followed(code, word, signs));
        if Self::is_object(code) {
            let is_placed = has_any(&["baseUrl", "appDir", "paths"], &[':']) && has_any(&["out", "dir"], &[':']);
            let names = has_any(&["baseUrl", "out"], &[':']) && has_any(&["name", "include", "modules"], &[':']);
            return (is_placed || names || has_any(&["mainConfigFile", "cssIn"], &[':'])).then_some(Self::Optimiser);
        }
        if script::opens_as_es_module(code) || !code.contains("layers") {
            return None;
        }
        let is_profile = has_any(&["profile", "dependencies"], &['=']) && has_any(&["layers"], &[':', '=']);
        (is_profile && has_any(&["packages", "prefixes", "basePath", "releaseDir"], &[':', '='])).then_some(Self::Dojo)
    }

    /// Whether a text opens with an object, in parentheses or not.
    pub fn is_object(text: &str) -> bool {
        let code = script::skip_header(text, |_, _| {});
        code.strip_prefix('(').map_or(code, |rest| script::skip_header(rest, |_, _| {})).starts_with('{')
    }
}

/// Whether `word` stands somewhere before one of `signs`, in quotes or not.
fn is_followed(code: &str, word: &str, signs: &[char]) -> bool {
    code.match_indices(word).any(|(at, _)| {
        !code[..at].ends_with(char::is_alphanumeric)
            && code[at + word.len()..].trim_start_matches(['"', '\'']).trim_ascii_start().starts_with(signs)
    })
}

/// Whether a file is named, or kept, as build files are.
pub(super) fn is_named_so(path: &str) -> bool {
    let name = paths::file_name(path).to_ascii_lowercase();
    let is_kept_so = matches!(paths::file_name(paths::parent(path)), "profiles" | "build" | "tools");
    (name.ends_with(".js") || name.ends_with(".json"))
        && (is_kept_so || ["build", "profile", "rjs", "r.js", "optimi"].iter().any(|word| name.contains(word)))
}

/// Whether a file is a build file of r.js or a Dojo profile with layers. Only one with a likely name is read.
pub fn is_build_file(path: &FilePath) -> bool {
    is_named_so(path) && read_text(path).is_ok_and(|text| Builder::of(&text).is_some())
}
