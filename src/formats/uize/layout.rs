//! From a module's name to its source, and back.

use compact_str::CompactString;

use super::definition::BASE;
use crate::model::{FilePath, paths};
use crate::source::Disk;

/// What a module is made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Script,
    Template,
    /// A CSS template, which becomes a subclass of `Uize.Dom.CssModule`.
    Stylesheet,
    /// Strings, an HTML template or data, which need only their host.
    Resource,
}

/// In the order that Uize's loader tries them.
const SOURCES: [(&str, Origin); 6] = [
    (".js", Origin::Script),
    (".js.jst", Origin::Template),
    (".csst", Origin::Stylesheet),
    (".loc", Origin::Resource),
    (".htmlt", Origin::Resource),
    (".simpledata", Origin::Resource),
];

/// A module's source path without its extension, and what kind of source it is.
pub(super) fn split_source(path: &str) -> Option<(&str, Origin)> {
    SOURCES.iter().find_map(|&(extension, origin)| {
        let (stem, ending) = path.split_at_checked(path.len().checked_sub(extension.len())?)?;
        ending.eq_ignore_ascii_case(extension).then_some((stem, origin))
    })
}

/// Where a name leads.
pub(super) enum Home {
    File(FilePath, Origin),
    /// A folder with no file of its name: a namespace that needs only its host.
    Folder,
}

/// Where modules are kept.
#[derive(Clone, Default)]
pub(super) struct Layout {
    /// Searched in order.
    pub folders: Vec<FilePath>,
    /// The namespaces whose modules are in folders, besides `Uize`.
    pub namespaces: Vec<CompactString>,
    /// Whether any other namespace may be in folders too, and `Uize` may be flat.
    pub is_guessed: bool,
}

impl Layout {
    /// What follows from the module `name` being at `stem`, a path without its extension.
    pub fn implied_by(name: &str, stem: &str) -> Option<Self> {
        let mut ways = [None].into_iter().chain(namespaces_of(name).map(Some));
        ways.find_map(|namespace| {
            let path = relative_path(name, namespace);
            let folder = path.split('/').fold(stem, |folder, _| paths::parent(folder));
            let namespaces = namespace.map(CompactString::from).into_iter().collect();
            (paths::join(folder, &path) == stem).then(|| Self {
                folders: vec![folder.into()],
                namespaces,
                is_guessed: true,
            })
        })
    }

    /// Adds another layout's folders and namespaces after this one's.
    pub fn extend(&mut self, other: Self) {
        for folder in other.folders {
            if !self.folders.contains(&folder) {
                self.folders.push(folder);
            }
        }
        self.namespaces.extend(other.namespaces);
    }

    /// The source of a module. A file in any of the folders beats a mere folder in an earlier one.
    pub fn find(&self, name: &str, disk: &Disk) -> Option<Home> {
        if !is_valid(name) {
            return None;
        }
        let declared = [BASE].into_iter().chain(self.namespaces.iter().map(CompactString::as_str));
        let declared = declared.into_iter().find(|&namespace| namespaces_of(name).any(|own| own == namespace));
        let guesses =
            [None].into_iter().chain(namespaces_of(name).map(Some)).filter(|&way| self.is_guessed && way != declared);
        let ways: Vec<_> = [declared].into_iter().chain(guesses).map(|way| relative_path(name, way)).collect();
        let stems = || self.folders.iter().flat_map(|folder| ways.iter().map(move |way| paths::join(&**folder, way)));
        let file = stems().find_map(|stem| {
            SOURCES
                .iter()
                .find_map(|&(extension, origin)| Some(Home::File(disk.file(&[&stem, extension].concat())?, origin)))
        });
        file.or_else(|| stems().any(|stem| disk.folder(&stem).is_some()).then_some(Home::Folder))
    }

    /// The name of the module at `stem`, if it is in one of the folders.
    pub fn name_of(&self, stem: &str) -> Option<String> {
        let path = self
            .folders
            .iter()
            .map(|folder| paths::relative(&**folder, stem))
            .find(|path| !paths::is_relative(path))?;
        let (first, rest) = path.split_at(path.find('/').unwrap_or(path.len()));
        let namespace = self.namespaces.iter().find(|namespace| namespace.replace('.', "_") == first);
        Some(format!("{}{}", namespace.map_or(first, CompactString::as_str), rest.replace('/', ".")))
    }
}

/// Whether a name can be a file's. It must not lead out of the modules folder.
fn is_valid(name: &str) -> bool {
    const MAX_BYTES: usize = 1024;
    name.len() <= MAX_BYTES && !name.contains(['/', '\\', ':']) && !name.split('.').any(str::is_empty)
}

/// `A`, `A.B` and `A.B.C` for `A.B.C`.
fn namespaces_of(name: &str) -> impl Iterator<Item = &str> {
    const MAX_SEGMENTS: usize = 16;
    name.match_indices('.').take(MAX_SEGMENTS).map(|(at, _)| &name[..at]).chain([name])
}

/// `My_Ns/A/B` for `My.Ns.A.B` in the namespace `My.Ns`. In no namespace, a name is its own path.
fn relative_path(name: &str, namespace: Option<&str>) -> String {
    namespace.map_or_else(
        || name.to_owned(),
        |namespace| namespace.replace('.', "_") + &name[namespace.len()..].replace('.', "/"),
    )
}
