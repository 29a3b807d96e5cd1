//! Specifiers as the URLs that `import` takes them for.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

/// Whether a specifier begins with a scheme, such as `https:` or `data:`. A drive letter is none.
pub fn is_url(specifier: &str) -> bool {
    let length = specifier.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte)).count();
    length > 1 && specifier.as_bytes()[0].is_ascii_alphabetic() && specifier[length..].starts_with(':')
}

/// A specifier without the query or the fragment that it would have as a URL.
pub(super) fn without_suffix(specifier: &str) -> &str {
    let end = specifier.bytes().skip(1).position(|byte| matches!(byte, b'?' | b'#'));
    end.map_or(specifier, |at| &specifier[..=at])
}

/// The path that a specifier spells as a URL, if that is not the specifier itself.
pub(super) fn decoded(specifier: &str) -> Option<Cow<'_, str>> {
    let bytes = specifier.as_bytes();
    memchr::memchr3(b'%', b'?', b'#', bytes).or_else(|| memchr::memchr(b'\\', bytes))?;
    let path = percent_decode_str(without_suffix(specifier)).decode_utf8_lossy();
    Some(if path.contains('\\') { path.replace('\\', "/").into() } else { path }).filter(|path| path != specifier)
}

/// The path of a `file:` URL, however it is spelt. That of another host begins with two slashes.
pub(super) fn file_path(url: &str) -> Option<String> {
    url.get(..5).filter(|scheme| scheme.eq_ignore_ascii_case("file:"))?;
    let rest = without_suffix(url)[5..].replace('\\', "/").replace(['\t', '\n', '\r'], "");
    let is_drive = |segment: &str| matches!(segment.as_bytes(), [b'a'..=b'z' | b'A'..=b'Z', b':' | b'|']);
    let (host, path) = match rest.strip_prefix("//").map(|rest| rest.split_once('/').unwrap_or((rest, ""))) {
        Some((host, path)) if !is_drive(host) => (host, path),
        _ => ("", &*rest),
    };
    let path = percent_decode_str(path.trim_start_matches('/').trim_end_matches(' ')).decode_utf8_lossy();
    Some(match path.split('/').next() {
        _ if !host.is_empty() && !host.eq_ignore_ascii_case("localhost") => format!("//{host}/{path}"),
        Some(drive) if cfg!(windows) && is_drive(drive) => format!("{}:{}", &drive[..1], &path[2..]),
        _ => format!("/{path}"),
    })
}
