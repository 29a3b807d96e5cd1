//! The attributes that name images and media.

use super::reader::{Attribute, Tag};
use super::{Outline, Part, Purpose, Turn};
use crate::formats::style::{self, Dialect, Role};

/// The `<meta>` tags whose content is the URL of an image or a medium, by `property` or `name`.
#[rustfmt::skip]
const META_MEDIA: [&str; 14] = [
    "og:image", "og:image:url", "og:image:secure_url", "og:audio", "og:audio:secure_url", "og:video", "og:video:secure_url",
    "twitter:image", "msapplication-tileimage", "msapplication-square70x70logo", "msapplication-square150x150logo",
    "msapplication-wide310x150logo", "msapplication-square310x310logo", "msapplication-config",
];

/// Adds what a page's tag shows beyond [`of`]: by its `style`, and by attributes that no component's compiler follows.
pub(super) fn add_rarer(tag: &Tag, text: &str, outline: &mut Outline) {
    let is = |name, values: &[&str]| tag.keyword(name).is_some_and(|value| values.contains(&value.as_str()));
    let urls = match tag.name.as_str() {
        "object" => Vec::from_iter(tag.attribute("data").cloned()),
        "input" if is("type", &["image"]) => Vec::from_iter(tag.attribute("src").cloned()),
        "meta" if is("property", &META_MEDIA) || is("name", &META_MEDIA) => {
            Vec::from_iter(tag.attribute("content").cloned())
        }
        "link" => tag.attribute("imagesrcset").map(candidates).unwrap_or_default(),
        _ => Vec::new(),
    };
    let styled = tag.attribute("style").filter(|style| style.value.contains('(')).into_iter().flat_map(|style| {
        let mentions = style::scan(style.code(text), Dialect::Css, false).mentions.into_iter();
        let images = mentions.filter(|mention| mention.role == Role::Asset);
        images.map(|image| Attribute::new("style", &image.name, style.offset + image.offset))
    });
    urls.into_iter().chain(styled).for_each(|url| outline.add(Part::Link(url, Purpose::Asset), Turn::First));
}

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
