//! Tells a loader by the tag that loads it.

use crate::formats::markup::page::Script;

/// The packages that Dojo's loader finds beside its own, and where.
pub const DOJO: [(&str, &str); 4] =
    [("dojo", "."), ("dijit", "../dijit"), ("dojox", "../dojox"), ("doh", "../util/doh")];
/// The further packages of Esri's builds.
pub const ESRI: [&str; 13] = [
    "esri",
    "dgrid",
    "dgrid1",
    "dstore",
    "xstyle",
    "put-selector",
    "moment",
    "@dojo",
    "cldrjs",
    "globalize",
    "maquette",
    "tslib",
    "luxon",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vendor {
    RequireJs,
    Dojo,
    /// A build of Dojo, whose script stands above the packages.
    Esri,
}

impl Vendor {
    pub fn of(script: &Script) -> Option<Self> {
        let url = script.src.as_ref()?.text.to_ascii_lowercase();
        let url = url.split(['?', '#']).next().unwrap_or_default();
        let name = url.rsplit('/').next().unwrap_or_default();
        let is_named = |stem: &str| name.strip_prefix(stem).is_some_and(is_edition);
        let is_release = |(_, path): (&str, &str)| {
            path.starts_with(|first: char| first.is_ascii_digit()) || path.starts_with("next")
        };
        let is_esri = url.split_once("js.arcgis.com/").is_some_and(is_release)
            || ["arcgisonline.com/jsapi", "arcgis_js_api", "arcgis-js-api"].iter().any(|mark| url.contains(mark));
        match () {
            () if is_esri && (!name.ends_with(".js") || name == "init.js" || is_named("dojo")) => Some(Self::Esri),
            () if is_named("dojo") || script.dojo_config.is_some() => Some(Self::Dojo),
            () if ["require", "requirejs", "require-jquery", "alameda"].into_iter().any(is_named) => {
                Some(Self::RequireJs)
            }
            // Other scripts have an attribute of this name too.
            () => script
                .main
                .as_ref()
                .filter(|_| name.contains("require") || name.contains("load"))
                .map(|_| Self::RequireJs),
        }
    }
}

/// Whether the rest of a file's name is like `.js`, `-2.3.min.js` or `.xd.js.uncompressed.js`.
fn is_edition(rest: &str) -> bool {
    let is_mark = |word: &str| {
        matches!(word, "js" | "min" | "xd" | "uncompressed" | "src" | "debug" | "dev")
            || word.trim_start_matches('v').bytes().all(|byte| byte.is_ascii_digit())
    };
    rest.ends_with(".js") && rest.split(['.', '-', '_']).all(is_mark)
}

/// Whether an id is of a toolkit, whose modules set no application up.
pub fn is_toolkit(id: &str) -> bool {
    matches!(id.split('/').next(), Some("dojo" | "dijit" | "dojox" | "esri"))
}
