//! Completes a path as it is written: with an extension, a TypeScript stand-in or an index file.

use std::sync::Arc;

use super::Mode;
use super::checkout::Rules;
use crate::frameworks::OTHER_EXTENSIONS;
use crate::model::{FilePath, paths};
use crate::source::{Disk, Folder, Kind};

/// What Node itself adds.
pub(super) const NODE_EXTENSIONS: &[&str] = &[".js", ".json", ".node"];
/// Node's own come first, so that a project that Node can run resolves as in Node.
pub(super) const JAVASCRIPT_FIRST: &[&str] =
    &[".js", ".json", ".node", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts"];
const TYPESCRIPT_FIRST: &[&str] = &[".ts", ".tsx", ".js", ".jsx", ".json", ".node", ".mjs", ".cjs", ".mts", ".cts"];
const TYPES_FIRST: &[&str] =
    &[".ts", ".tsx", ".d.ts", ".js", ".jsx", ".json", ".mts", ".d.mts", ".cts", ".d.cts", ".mjs", ".cjs", ".js.flow"];

/// The rules for one specifier.
pub(super) struct Completion<'a> {
    pub disk: &'a Disk,
    pub mode: Mode,
    /// Whether a source file wins over the JavaScript beside it, which is then taken for its output.
    pub is_typescript: bool,
    /// The caller's own list, in place of the usual ones.
    pub extensions: Option<&'a [String]>,
    /// TypeScript's `moduleSuffixes`.
    pub suffixes: &'a [String],
    /// They may add extensions.
    pub scopes: &'a [Arc<Rules>],
}

impl Completion<'_> {
    /// The file that `path` stands for.
    pub fn file(&self, path: &str) -> Option<FilePath> {
        let (folder, name) = paths::split_name(path);
        self.file_in(&*self.disk.open(folder)?, name)
    }

    /// The file that a name in a folder stands for.
    pub fn file_in(&self, folder: &Folder, name: &str) -> Option<FilePath> {
        let (stem, extension) = paths::split_extension(name);
        let as_written = || match self.suffixes {
            [] => self.named(folder, name),
            _ => self.suffixed(folder, stem, extension),
        };
        let extended = || self.extended_in(folder, name);
        let stand_in = || self.stand_ins(extension).iter().find_map(|other| self.suffixed(folder, stem, other));
        let with_jsx = || (extension == ".js").then(|| self.suffixed(folder, stem, ".jsx"))?;
        if self.is_typescript || self.mode == Mode::Types {
            let found = match extension {
                "" => extended().or_else(as_written),
                _ => stand_in().or_else(as_written).or_else(extended),
            };
            found.or_else(with_jsx).or_else(|| self.declarations(folder, stem, extension))
        } else {
            as_written().or_else(extended).or_else(stand_in).or_else(with_jsx)
        }
    }

    /// `path` with one more extension.
    pub fn extended(&self, path: &str) -> Option<FilePath> {
        let (folder, name) = paths::split_name(path);
        self.extended_in(&*self.disk.open(folder)?, name)
    }

    /// `name` with one more extension.
    pub fn extended_in(&self, folder: &Folder, name: &str) -> Option<FilePath> {
        let usual = match self.mode {
            Mode::Style => &[".css"][..],
            Mode::Sass => &[],
            Mode::Less => &[".less", ".css"],
            Mode::Types => TYPES_FIRST,
            _ if self.extensions.is_some() => &[],
            _ if self.is_typescript => TYPESCRIPT_FIRST,
            _ => JAVASCRIPT_FIRST,
        };
        let added = self.scopes.iter().filter(|_| self.mode.is_code()).flat_map(|scope| &scope.extensions);
        let given = self.extensions.unwrap_or_default().iter().chain(added).map(String::as_str);
        let others = OTHER_EXTENSIONS.iter().filter(|_| self.mode.is_code() && self.extensions.is_none());
        let with = |extension: &str| self.suffixed(folder, name, extension);
        usual.first().and_then(|first| with(first)).or_else(|| {
            // Suffixes and the caller's extensions need not begin with a dot.
            let is_plain = self.suffixes.is_empty() && given.clone().all(|extension| extension.starts_with('.'));
            (!is_plain || self.disk.may_extend(folder, name)).then_some(())?;
            usual.iter().skip(1).copied().chain(given).chain(others.copied()).find_map(with)
        })
    }

    /// Whether the tool that reads the importer would not add this extension, and so would see a folder first.
    pub fn is_foreign(&self, extension: &str) -> bool {
        match self.mode {
            _ if !self.mode.is_code() || self.extensions.is_some() => false,
            mode if self.is_typescript || mode == Mode::Types => !matches!(extension, ".ts" | ".tsx" | ".js" | ".jsx"),
            Mode::Require => !NODE_EXTENSIONS.contains(&extension),
            _ => !JAVASCRIPT_FIRST.contains(&extension),
        }
    }

    /// The extensions of the TypeScript files that compile to one with `extension`.
    fn stand_ins(&self, extension: &str) -> &'static [&'static str] {
        let all: &[&str] = match extension {
            ".js" => &[".ts", ".tsx", ".d.ts"],
            ".jsx" => &[".tsx", ".ts", ".d.ts"],
            ".mjs" => &[".mts", ".d.mts"],
            ".cjs" => &[".cts", ".d.cts"],
            _ => return &[],
        };
        if self.mode == Mode::Types { all } else { &all[..all.len() - 1] }
    }

    /// `a.d.ts` for `a.ts`, and `a.d.css.ts` for `a.css`.
    fn declarations(&self, folder: &Folder, stem: &str, extension: &str) -> Option<FilePath> {
        let names =
            (self.mode == Mode::Types).then(|| [format!("{stem}.d{extension}"), format!("{stem}.d{extension}.ts")]);
        names?.iter().find_map(|name| self.named(folder, name))
    }

    fn suffixed(&self, folder: &Folder, stem: &str, extension: &str) -> Option<FilePath> {
        let with = |suffix: &str| self.named(folder, &paths::concat([stem, suffix, extension]));
        if self.suffixes.is_empty() { with("") } else { self.suffixes.iter().find_map(|suffix| with(suffix)) }
    }

    /// The file with exactly this name.
    pub fn named(&self, folder: &Folder, name: &str) -> Option<FilePath> {
        self.disk.find_in(folder, name).and_then(|(real, kind)| (kind == Kind::File).then_some(real))
    }
}
