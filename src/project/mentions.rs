//! Finds the files that a path or a glob in a config, a command or some code stands for.

use std::path::{MAIN_SEPARATOR, Path};

use super::checkout::{Listing, Package, Packages, Sources, is_index, is_script, segments, stem};
use super::settings::{HOLE, Saying, Setting, from_home, names_source};
use crate::frameworks::layout::SOURCE_FOLDERS;
use crate::frameworks::{OUTPUT_FOLDERS, Role};
use crate::model::{FilePath, Glob, paths};
use crate::resolve::{NodeResolution, is_url, split_package};

/// The end of a path that fits more files than this says nothing of any.
const MAX_NAMESAKES: usize = 24;
/// So many of a path's last segments are compared.
const MAX_TAIL: usize = 4;

/// What is needed to look a mention up.
#[derive(Clone, Copy)]
pub struct Finder<'a> {
    pub listing: &'a Listing,
    pub sources: &'a Sources,
    pub packages: &'a Packages,
    pub node: &'a NodeResolution,
}

impl Finder<'_> {
    /// All that a saying could mean. Only a plain path can give a file that is no source.
    pub fn files(self, saying: &Saying, setting: &Setting) -> Vec<FilePath> {
        let Some(text) = cleaned(&saying.text) else { return Vec::new() };
        let rest = from_home(&text).unwrap_or(&text);
        let mut places = setting.places(&text);
        if let Some((member, inside)) = self.in_member(&text) {
            places.push(paths::join(&*member.folder, inside));
        }
        let mut files: Vec<_> = places.iter().flat_map(|place| self.at(place, saying)).collect();
        if files.is_empty() && saying.stance.takes_patterns() && (rest.contains(HOLE) || Glob::is_pattern(rest)) {
            files = self.matching(&text, saying, setting);
        }
        // It may start from a folder that we could not tell, or from one that a build makes.
        let is_built = paths::shared_depth(&text, &setting.home) > 1;
        let is_adrift =
            files.is_empty() && !rest.contains(HOLE) && !places.iter().any(|it| self.listing.has_folder(it));
        if is_adrift && (names_source(rest) || rest.contains('/') && (is_built || may_be_module(&text))) {
            files = self.by_tail(rest, &self.packages.all()[setting.package], is_built || names_source(rest));
        }
        files.retain(|file| *file != setting.path);
        files
    }

    /// The sources of a package whose paths end as `path` does, once an alias or a served folder is taken off its front.
    pub fn by_tail(self, path: &str, package: &Package, may_be_one_name: bool) -> Vec<FilePath> {
        let parts: Vec<_> = segments(path).filter(|part| !matches!(*part, "." | "..")).collect();
        let shortest = if may_be_one_name && parts.last().is_some_and(|name| stem(name) != "index") { 1 } else { 2 };
        let tails = (shortest..=parts.len().min(MAX_TAIL)).rev().map(|length| parts[parts.len() - length..].join("/"));
        let own = |tail: String| -> Vec<_> {
            let files = self.sources.ending_with(&tail).filter(|file| paths::below(&package.folder, file).is_some());
            files.cloned().collect()
        };
        tails.map(own).find(|files| !files.is_empty()).filter(|files| files.len() <= MAX_NAMESAKES).unwrap_or_default()
    }

    fn in_member<'t>(&self, text: &'t str) -> Option<(&Package, &'t str)> {
        let (name, inside) = split_package(text);
        let inside = inside.strip_prefix('/')?;
        Some((self.packages.named(name)?, inside))
    }

    fn at(self, place: &str, saying: &Saying) -> Vec<FilePath> {
        let stance = saying.stance;
        if place.contains([HOLE, '*']) {
            return Vec::new();
        }
        let inside = self.packages.of_file(place).inside(place);
        let is_output = segments(inside).next().is_some_and(|first| OUTPUT_FOLDERS.contains(&first));
        let has_stem = || is_script(place) || paths::split_extension(place).1.is_empty() || place.ends_with(".css");
        let source = (is_output && inside.contains(MAIN_SEPARATOR) && has_stem()).then(|| {
            // A bundler may give each entry a folder.
            let folder = is_index(place).then(|| [paths::parent(place), ".js"].concat());
            self.node.source_of(place).or_else(|| self.node.source_of(&folder?))
        });
        if let Some(file) = source.flatten().or_else(|| self.listing.file(place).cloned()) {
            return vec![file];
        }
        if self.listing.has_folder(place) && stance.takes_folders && stance.takes_patterns() && !self.is_wide(place) {
            return self.sources.under(place).to_vec();
        }
        // The folder of a package stands for the package, which says itself where it starts.
        if self.packages.at(place).is_some() && !stance.is_path {
            return Vec::new();
        }
        let files = self.sources.completing(place);
        // `a.js` may be compiled from `a.ts`, and `a.handler` is a name that `a` exports.
        let is_rewritten = files.is_empty() && !place.ends_with(".json") && (is_script(place) || stance.is_path);
        let stems = is_rewritten.then(|| self.sources.completing(stem(place))).into_iter().flatten();
        files.into_iter().chain(stems.filter(|file| is_script(file))).collect()
    }

    /// Whether a folder holds all of a package's code, so that naming it singles nothing out.
    fn is_wide(self, folder: &str) -> bool {
        let is_package = |folder| self.packages.at(folder).is_some();
        let top = &self.packages.all()[0].folder;
        is_package(folder)
            || paths::below(top, folder).is_none()
            || SOURCE_FOLDERS.contains(&paths::file_name(folder)) && is_package(paths::parent(folder))
    }

    fn matching(self, text: &str, saying: &Saying, setting: &Setting) -> Vec<FilePath> {
        // The folders above the checkout may have anything in their names.
        let top = &self.packages.all()[0].folder;
        let (start, written) = paths::below(top, text).map_or((None, text), |inside| (Some(top), inside));
        let is_anywhere = written.trim_start_matches("./").starts_with(HOLE);
        let written = from_home(written).unwrap_or(written);
        let open_end = if written.ends_with(HOLE) { "{,/**}" } else { "" };
        // To some runners, a pattern with no folder holds at any depth.
        let is_anywhere_below = saying.stance.role == Role::Test && saying.stance.takes_all && !written.contains('/');
        let glob = [if is_anywhere_below { "**/" } else { "" }, &written.replace(HOLE, "*"), open_end].concat();
        let (fixed, pattern) = Glob::split(&glob);
        // A tool that goes through whole trees only reads them.
        let is_sweep = setting.role == Role::Tool && pattern.rsplit('/').nth(1) == Some("**");
        let is_narrow = singles_out(if is_sweep { paths::file_name(pattern) } else { pattern });
        if is_anywhere && !is_narrow && !fixed.contains(char::is_alphanumeric) {
            return Vec::new();
        }
        // Code that loads a module leaves its extension out.
        let (exact, is_module) = (Glob::new(pattern), written.contains(HOLE));
        let folders = match start {
            Some(top) => vec![paths::join(&**top, &fixed)],
            None => setting.places(&["./", &fixed].concat()),
        };
        let takes_all = saying.stance.takes_all || saying.stance.takes_folders && !pattern.contains("**") && !is_module;
        let folders = folders.into_iter().flat_map(|folder| self.with_sources_of(folder));
        let mut files = Vec::new();
        for (folder, is_output) in folders.filter(|(it, _)| takes_all || is_narrow || !self.is_wide(it)) {
            let is_match = |file: &&FilePath| {
                let inside = paths::below(&folder, file).unwrap_or_default();
                let inside =
                    if cfg!(windows) { inside.replace('\\', "/").into() } else { std::borrow::Cow::from(inside) };
                exact.matches(&inside)
                    || is_module && exact.matches(stem(&inside))
                    || (is_module || is_output) && is_script(file) && exact.matches(&[stem(&inside), ".js"].concat())
            };
            files.extend(self.sources.under(&folder).iter().filter(is_match).cloned());
        }
        files
    }

    /// A folder, and if builds write it, those that it may mirror. Each comes with whether it is such a stand-in.
    pub fn with_sources_of(self, folder: String) -> Vec<(String, bool)> {
        let inner = paths::join(&folder, "index");
        let package = self.packages.of_file(&inner);
        let parts: Vec<_> = segments(paths::below(&package.folder, &folder).unwrap_or_default()).collect();
        let mut folders = Vec::new();
        if parts.first().is_some_and(|first| OUTPUT_FOLDERS.contains(first)) {
            let roots = || SOURCE_FOLDERS.iter().chain(&["."]).filter(|root| **root != parts[0]);
            let mirrored = (1..=parts.len().min(2)).flat_map(|from| roots().map(move |root| (root, from)));
            let mirrored = mirrored.filter(|&(root, from)| *root != "." || from < parts.len());
            let mut mirrored = mirrored
                .map(|(root, from)| paths::join(&*package.folder, &[&[*root], &parts[from..]].concat().join("/")));
            folders.extend(mirrored.find(|folder| self.listing.has_folder(folder)).map(|folder| (folder, true)));
        }
        folders.push((folder, false));
        folders
    }
}

/// A text without what loaders, URLs and commands put around a path; nothing if it cannot be one.
fn cleaned(text: &str) -> Option<String> {
    let text = text.rsplit_once('!').filter(|(_, last)| !last.starts_with('(')).map_or(text, |(_, last)| last);
    let text = text.strip_prefix("file:").unwrap_or(text);
    // A volume is written `./here:/there`.
    let text = text.split_once(":/").filter(|(here, _)| here.starts_with('.')).map_or(text, |(here, _)| here);
    let query = text.match_indices(['?', '#']).find(|&(at, _)| at > 0 && names_source(&text[..at]));
    let text = query.map_or(text, |(at, _)| &text[..at]);
    let is_path =
        !is_url(text) && !text.contains("node_modules") && text.contains(|it: char| it.is_alphanumeric() || it == '.');
    let is_native = Path::new(text).has_root() || text.contains("\\.") || text.contains("\\(");
    is_path.then(|| if is_native { text.to_owned() } else { text.replace('\\', "/") })
}

/// Whether a pattern asks more of a name than its extension.
fn singles_out(pattern: &str) -> bool {
    let (folders, name) = pattern.rsplit_once('/').filter(|(_, name)| !name.ends_with("**}")).unwrap_or(("", pattern));
    let before_extension = name.rsplit_once('.').map_or(name, |(before, _)| before);
    let has_letters = |text: &str| text.contains(char::is_alphanumeric);
    // `*.{js,d.ts}` has dots inside its choice of extensions.
    let before_extension = name.split_once(".{").or_else(|| name.split_once("{.")).map_or(before_extension, |it| it.0);
    has_letters(before_extension) || folders.split('/').any(|it| has_letters(it) && !is_source_choice(it))
}

fn is_source_choice(segment: &str) -> bool {
    segment.split(['{', '}', ',', '(', ')', '|', '@', '+']).any(|name| SOURCE_FOLDERS.contains(&name))
}

/// Whether a text with no extension reads as a path, and not as a package's or a rule's name.
fn may_be_module(text: &str) -> bool {
    text.starts_with(['.', '~', HOLE]) || text.starts_with("@/")
}
