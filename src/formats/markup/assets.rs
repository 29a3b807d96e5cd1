//! The attributes that name images and media.

use super::reader::{Attribute, Tag};

/// The URLs of the media that a tag shows, in source order.
pub(super) fn of(tag: &Tag) -> Vec<Attribute> {
    let names: &[&str] = match tag.name.as_str() {
        "img" | "source" | "audio" | "track" | "embed" => &["src"],
        "video" => &["src", "poster"],
        "image" | "use" => &["href", "xlink:href"],
        _ => return Vec::new(),
    };
    let mut urls: Vec<_> = names.iter().filter_map(|name| tag.attribute(name)).cloned().collect();
    urls.extend(tag.attribute("srcset").into_iter().flat_map(candidates));
    urls.sort_by_key(|url| url.offset);
    urls
}

/// The URLs in `a.png 1x, b.png 2x`. A URL may hold commas, but cannot end in one.
fn candidates(srcset: &Attribute) -> Vec<Attribute> {
    let mut urls = Vec::new();
    let mut rest = srcset.value.as_str();
    loop {
        rest = rest.trim_start_matches(|letter: char| letter == ',' || letter.is_ascii_whitespace());
        let Some(word) = rest.split_ascii_whitespace().next() else { return urls };
        let start = srcset.value.len() - rest.len();
        let url = word.trim_end_matches(',');
        urls.push(srcset.slice(start..start + url.len()));
        rest = rest[url.len()..].split_once(',').map_or("", |(_, next)| next);
    }
}
