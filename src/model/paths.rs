//! Path arithmetic that never touches the disk.

use std::path::{Component, MAIN_SEPARATOR, Path, is_separator};
use std::sync::Arc;

use compact_str::CompactString;

/// An absolute path in the platform's own spelling. It is text because JS receives it as text.
pub type FilePath = Arc<str>;

/// No file has a longer path.
pub const MAX_BYTES: usize = 4096;

/// Converts a path of the standard library.
pub fn file_path(path: impl AsRef<Path>) -> FilePath {
    path.as_ref().to_string_lossy().into()
}

fn is_separator_byte(byte: u8) -> bool {
    byte == b'/' || byte == MAIN_SEPARATOR as u8
}

/// Where the last segment is cut off.
pub fn last_separator(path: &str) -> Option<usize> {
    match cfg!(windows) {
        true => memchr::memrchr2(b'/', b'\\', path.as_bytes()),
        false => memchr::memrchr(b'/', path.as_bytes()),
    }
}

/// The folder that holds `path`, and its last segment. A root is its own parent, and has no name.
pub fn split_name(path: &str) -> (&str, &str) {
    match last_separator(path) {
        Some(at) if !cfg!(windows) && at > 0 && at + 1 < path.len() => (&path[..at], &path[at + 1..]),
        _ => {
            let (folder, name) = (Path::new(path).parent(), Path::new(path).file_name());
            (folder.and_then(Path::to_str).unwrap_or(path), name.and_then(|it| it.to_str()).unwrap_or_default())
        }
    }
}

/// The folder that holds `path`. A root is its own parent.
pub fn parent(path: &str) -> &str {
    match last_separator(path) {
        Some(at) if path.bytes().take(at).any(is_separator_byte) => &path[..at],
        _ => split_name(path).0,
    }
}

/// The last segment of `path`.
pub fn file_name(path: &str) -> &str {
    last_separator(path).map_or(path, |at| &path[at + 1..])
}

/// The extension in lower case, without its dot; empty if there is none.
pub fn extension(path: &str) -> CompactString {
    let written = last_dot(path).map_or("", |at| &path[at + 1..]);
    let is_lower = written.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit());
    if is_lower { written.into() } else { CompactString::from_str_to_lowercase(written) }
}

fn last_dot(path: &str) -> Option<usize> {
    let bytes = path.as_bytes();
    bytes.iter().rposition(|&byte| byte == b'.' || is_separator_byte(byte)).filter(|&at| bytes[at] == b'.')
}

/// Splits off the extension as it is written, with its dot. A dot name such as `.env` has none.
pub fn split_extension(path: &str) -> (&str, &str) {
    let dot = last_dot(path).filter(|&at| at > 0 && !is_separator_byte(path.as_bytes()[at - 1]));
    path.split_at(dot.unwrap_or(path.len()))
}

/// Whether `path` is like `a.d.ts`, or like `a.d.css.ts` for a file of another kind.
pub fn is_declaration_file(path: &str) -> bool {
    let (stem, extension) = split_extension(path);
    let is_marked = |stem: &str| split_extension(stem).1.eq_ignore_ascii_case(".d");
    [".ts", ".mts", ".cts"].iter().any(|known| extension.eq_ignore_ascii_case(known))
        && (is_marked(stem) || is_marked(split_extension(stem).0))
}

/// `path` as seen from the absolute folder `base`, with `.` and `..` folded away.
pub fn join(base: impl AsRef<Path>, path: &str) -> String {
    let (mut joined, rest) = if !cfg!(windows) && path.starts_with('/') {
        (String::with_capacity(path.len()) + "/", path)
    } else if Path::new(path).has_root() {
        let whole = base.as_ref().join(path);
        let root = whole.ancestors().last().unwrap_or(&whole);
        let rest = Path::new(path).strip_prefix(root).ok().and_then(Path::to_str).unwrap_or(path);
        (root.to_string_lossy().replace('/', std::path::MAIN_SEPARATOR_STR), rest)
    } else {
        // The lossy conversion is much the slower, even where nothing is lost.
        let base = base.as_ref().to_str().map_or_else(|| base.as_ref().to_string_lossy(), Into::into);
        let mut joined = String::with_capacity(base.len() + path.len() + 8);
        joined.push_str(&base);
        (joined, path)
    };
    let mut start = 0;
    for bytes in rest.as_bytes().split(|&byte| is_separator_byte(byte)) {
        match bytes {
            b"" | b"." => {}
            b".." => joined.truncate(parent(&joined).len()),
            _ => {
                if !joined.bytes().next_back().is_some_and(is_separator_byte) {
                    joined.push(MAIN_SEPARATOR);
                }
                joined.push_str(&rest[start..start + bytes.len()]);
            }
        }
        start += bytes.len() + 1;
    }
    joined
}

/// Quicker than the standard library's, for a few short parts.
pub fn concat<const N: usize>(parts: [&str; N]) -> String {
    let mut text = String::with_capacity(parts.iter().map(|part| part.len()).sum());
    parts.iter().for_each(|part| text.push_str(part));
    text
}

/// The way from `base` to `path`, with forward slashes on every platform, as globs expect.
pub fn relative(base: impl AsRef<Path>, path: impl AsRef<Path>) -> String {
    let (base, path) = (base.as_ref().components(), path.as_ref().components());
    let shared = base.clone().zip(path.clone()).take_while(|(a, b)| a == b).count();
    let steps = base.skip(shared).map(|_| Component::ParentDir).chain(path.skip(shared));
    steps.map(|step| step.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// The part of `path` inside `folder`; empty if they are the same.
pub fn below<'a>(folder: &str, path: &'a str) -> Option<&'a str> {
    let rest = path.strip_prefix(folder)?;
    if rest.is_empty() || folder.ends_with(is_separator) { Some(rest) } else { rest.strip_prefix(is_separator) }
}

/// How many of their first segments two paths have in common.
pub fn shared_depth(one: &str, other: &str) -> usize {
    one.split(is_separator).zip(other.split(is_separator)).take_while(|(a, b)| a == b).count()
}

/// Whether a specifier is `.` or `..`, or begins with one of them as a segment.
pub fn is_relative(specifier: &str) -> bool {
    match specifier.as_bytes() {
        [b'.', b'.', rest @ ..] | [b'.', rest @ ..] => rest.first().copied().is_none_or(is_separator_byte),
        _ => false,
    }
}

/// Whether `path` lies inside an installed package.
pub fn in_node_modules(path: &str) -> bool {
    let is_edge = |byte: Option<&u8>| byte.is_none_or(|&byte| is_separator_byte(byte));
    // Its underscore is rare in paths, and quick to find.
    memchr::memchr_iter(b'_', path.as_bytes()).any(|at| {
        let (before, after) = (path[..at].strip_suffix("node"), path[at..].strip_prefix("_modules"));
        before
            .zip(after)
            .is_some_and(|(before, after)| is_edge(before.as_bytes().last()) && is_edge(after.as_bytes().first()))
    })
}

/// Splits a glob into the folder that it starts in and the pattern below that folder.
pub fn split_glob(glob: &str) -> (&str, &str) {
    let fixed = &glob[..glob.find(['*', '?', '[', '{']).unwrap_or(glob.len())];
    glob.split_at(fixed.rfind(is_separator).map_or(0, |at| at + 1))
}
