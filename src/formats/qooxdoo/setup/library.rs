//! Libraries, and the class that a dotted name stands for in them.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::Deserialize;
use serde_json::Value;

use crate::formats::qooxdoo::record::Name;
use crate::model::{Diagnostic, FilePath, paths};
use crate::source::{Disk, parse_json};

/// The file that makes a folder a library.
pub const MANIFEST: &str = "Manifest.json";
/// No file is named by anything longer, and looking a name up takes time that grows with its square.
pub const MAX_NAME_BYTES: usize = 512;

#[derive(Deserialize)]
struct Manifest {
    #[serde(default)]
    info: Value,
    provides: Provides,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Provides {
    #[serde(default)]
    namespace: Name,
    class: String,
    #[serde(default)]
    environment_checks: IndexMap<Name, Name, FxBuildHasher>,
    #[serde(default)]
    fonts: IndexMap<Name, Value>,
}

/// A folder with a Manifest.json.
pub struct Library {
    /// Its Manifest.json.
    pub manifest: FilePath,
    /// The namespace that it declares.
    pub namespace: Name,
    /// The version that it declares.
    pub version: Value,
    /// The fonts that `@usefont` may name.
    pub fonts: IndexMap<Name, Value>,
    /// Whether it is the user's to fix, rather than the framework or an installed package.
    pub own: bool,
    /// What is wrong with its Manifest.json.
    pub problem: Option<Diagnostic>,
    classes: FxHashMap<Name, FilePath>,
    packages: FxHashSet<Name>,
    exact_checks: FxHashMap<Name, Name>,
    prefix_checks: Vec<(Name, Name)>,
}

/// What a dotted name stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol<'a> {
    /// This class.
    Class(&'a str),
    /// A member of this class.
    Member(&'a str),
    /// An environment key that this class provides.
    Key(&'a str),
    /// A folder of classes.
    Package,
}

impl<'a> Symbol<'a> {
    /// The class that using the name depends on.
    pub fn class(self) -> Option<&'a str> {
        match self {
            Self::Class(class) | Self::Member(class) | Self::Key(class) => Some(class),
            Self::Package => None,
        }
    }
}

impl Library {
    /// Reads a library. With a broken Manifest.json, its classes are looked for in the usual place.
    pub fn read(manifest: FilePath, installed: bool, disk: &Disk) -> Self {
        let parsed = disk.read_setting(&manifest).and_then(|text| parse_json::<Manifest>(&manifest, &text));
        let mut problem = parsed.as_ref().err().cloned();
        let usual = || Provides { class: "source/class".into(), ..Provides::default() };
        let Manifest { info, provides } = parsed.unwrap_or_else(|_| Manifest { info: Value::Null, provides: usual() });
        let folder = disk.folder(&paths::join(paths::parent(&manifest), &provides.class));
        if folder.is_none() && problem.is_none() {
            let message = format!("Cannot find the folder '{}' that provides.class names", provides.class);
            problem = Some(Diagnostic::warning("missing", &manifest, message));
        }
        let classes = folder.map(|folder| classes_in(&folder, disk)).unwrap_or_default();
        let packages = classes.keys().flat_map(|class| owners(class)).map(Name::from).collect();
        let checks = || provides.environment_checks.iter().map(|(key, class)| (key, class.clone()));
        Self {
            own: !installed && !classes.contains_key("qx.Bootstrap") && !paths::in_node_modules(&manifest),
            exact_checks: checks().map(|(key, class)| (key.clone(), class)).collect(),
            prefix_checks: checks().filter_map(|(key, class)| Some((key.split_once('*')?.0.into(), class))).collect(),
            version: info.get("version").cloned().unwrap_or_default(),
            namespace: provides.namespace,
            fonts: provides.fonts,
            manifest,
            problem,
            classes,
            packages,
        }
    }

    /// The folder that holds the Manifest.json.
    pub fn folder(&self) -> &str {
        paths::parent(&self.manifest)
    }

    /// Whether this is qooxdoo itself.
    pub fn is_framework(&self) -> bool {
        self.namespace == "qx" || self.classes.contains_key("qx.Bootstrap")
    }

    /// The files of its classes.
    pub fn files(&self) -> impl Iterator<Item = &FilePath> {
        self.classes.values()
    }

    fn exactly(&self, name: &str) -> Option<Symbol<'_>> {
        let class = self.classes.get_key_value(name).map(|(class, _)| Symbol::Class(class));
        class.or_else(|| self.packages.contains(name).then_some(Symbol::Package))
    }

    fn symbol(&self, name: &str) -> Option<Symbol<'_>> {
        let by_prefix = || self.prefix_checks.iter().find(|(prefix, _)| name.starts_with(prefix.as_str()));
        let key = || self.exact_checks.get(name).or_else(|| Some(&by_prefix()?.1)).map(|class| Symbol::Key(class));
        let member = || owners(name).find_map(|owner| self.exactly(owner))?.class().map(Symbol::Member);
        self.exactly(name).or_else(key).or_else(member)
    }
}

/// `a.b` and `a`, for `a.b.c`.
pub fn owners(name: &str) -> impl Iterator<Item = &str> {
    name.rmatch_indices('.').map(|(at, _)| &name[..at])
}

fn classes_in(folder: &str, disk: &Disk) -> FxHashMap<Name, FilePath> {
    let files = disk.files_under(folder, None, false, |name| !name.starts_with('.') && !name.contains("__init__"));
    let class = |file: &String| {
        let stem = file
            .strip_suffix(".js")
            .or_else(|| file.strip_suffix(".ts").filter(|_| !paths::is_declaration_file(file)))?;
        Some((stem.replace('/', ".").into(), disk.file(&paths::join(folder, file))?))
    };
    files.iter().filter_map(class).collect()
}

/// A class file.
pub struct Class {
    /// The name that its path gives it.
    pub name: Name,
    /// Whether it is the user's to fix.
    pub own: bool,
}

/// Libraries in the order that names are tried in.
#[derive(Default)]
pub struct Libraries {
    all: Vec<Library>,
    by_file: FxHashMap<FilePath, Class>,
}

impl Libraries {
    /// Adds a library after the others.
    pub fn push(&mut self, library: Library) {
        // Sorted, so that a file with two names through links always gets the same one.
        let mut classes: Vec<_> = library.classes.iter().collect();
        classes.sort_unstable();
        for (name, file) in classes {
            self.by_file.entry(file.clone()).or_insert_with(|| Class { name: name.clone(), own: library.own });
        }
        self.all.push(library);
    }

    /// The libraries, in order.
    pub fn iter(&self) -> impl Iterator<Item = &Library> {
        self.all.iter()
    }

    /// qooxdoo itself.
    pub fn framework(&self) -> Option<&Library> {
        self.iter().find(|library| library.is_framework())
    }

    /// The class in a file.
    pub fn class_at(&self, file: &str) -> Option<&Class> {
        self.by_file.get(file)
    }

    /// The file of a class.
    pub fn file_of(&self, class: &str) -> Option<&FilePath> {
        self.iter().find_map(|library| library.classes.get(class))
    }

    /// What a name stands for in the first library that knows it.
    pub fn symbol(&self, name: &str) -> Option<Symbol<'_>> {
        self.iter().filter(|_| name.len() <= MAX_NAME_BYTES).find_map(|library| library.symbol(name))
    }

    /// The classes that an entry of `include` or `exclude` names. To the compiler, `a*b` is all of `a*` and of `*b`.
    pub fn matching<'a>(&'a self, pattern: &'a str) -> Vec<&'a str> {
        let Some((start, end)) = pattern.split_once('*') else {
            return self.file_of(pattern).map(|_| pattern).into_iter().collect();
        };
        let matches =
            |name: &&str| !start.is_empty() && name.starts_with(start) || !end.is_empty() && name.ends_with(end);
        self.iter().flat_map(|library| library.classes.keys()).map(Name::as_str).filter(matches).collect()
    }
}
