//! The packages of a checkout, as their manifests describe them.

use std::path::Path;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::{Listing, Place, is_fixture, role_of};
use crate::frameworks::Role;
use crate::model::{Diagnostic, FilePath, paths};
use crate::resolve::{DEPENDENCY_FIELDS, workspace_folders};
use crate::source::{Disk, parse_json};

/// A folder with a manifest, or the top of a checkout that has none.
pub struct Package {
    /// Its place among the checkout's packages.
    pub number: usize,
    pub folder: FilePath,
    pub manifest: Option<FilePath>,
    /// What the manifest says; `null` if it is broken or missing.
    pub json: Value,
    pub problem: Option<Diagnostic>,
    /// What the whole package is there for. One among the examples ships nothing.
    pub role: Role,
    above: Option<usize>,
}

/// Sorted by folder, so the top comes first.
pub struct Packages {
    all: Vec<Package>,
    by_folder: FxHashMap<FilePath, usize>,
    /// Those that others can import by name, sorted by it.
    members: Vec<usize>,
    /// What is wrong with the files that list workspaces.
    pub problems: Vec<Diagnostic>,
}

impl Package {
    pub fn new(folder: FilePath, manifest: Option<FilePath>) -> Self {
        Self { number: 0, folder, manifest, json: Value::Null, problem: None, role: Role::Product, above: None }
    }

    fn read(manifest: &FilePath, disk: &Disk) -> Self {
        let json = disk.read_setting(manifest).and_then(|text| {
            let json: Value = serde_json::from_str(&text).or_else(|_| parse_json(manifest, &text))?;
            let wrong = || Diagnostic::error("syntax", manifest, "A manifest must be a JSON object");
            if json.is_object() { Ok(json) } else { Err(wrong()) }
        });
        let empty = Self::new(paths::parent(manifest).into(), Some(manifest.clone()));
        match json {
            Ok(json) => Self { json, ..empty },
            Err(problem) => Self { problem: Some(problem), ..empty },
        }
    }

    /// A package.json that only sets `type` or `main` for a folder makes no package.
    fn is_whole(&self) -> bool {
        self.problem.is_some() || ["name", "scripts", "exports"].iter().chain(&DEPENDENCY_FIELDS).any(|it| self.has(it))
    }

    pub fn has(&self, field: &str) -> bool {
        !self.json[field].is_null()
    }

    pub fn name(&self) -> Option<&str> {
        self.json["name"].as_str()
    }

    pub fn is_published(&self) -> bool {
        self.has("name") && self.has("version") && self.json["private"] != true
    }

    pub fn lists(&self, name: &str) -> bool {
        DEPENDENCY_FIELDS.iter().any(|field| !self.json[field][name].is_null())
    }

    /// The names and texts in one of the manifest's objects.
    pub fn pairs(&self, field: &str) -> impl Iterator<Item = (&str, &str)> {
        let pairs = self.json[field].as_object().into_iter().flatten();
        pairs.filter_map(|(name, text)| Some((name.as_str(), text.as_str()?)))
    }

    /// Its dependencies of every kind, each with its range.
    pub fn dependencies(&self) -> impl Iterator<Item = (&str, &str)> {
        DEPENDENCY_FIELDS.iter().flat_map(|field| self.pairs(field))
    }

    /// A path as seen from the package's folder.
    pub fn inside<'a>(&self, path: &'a str) -> &'a str {
        paths::below(&self.folder, path).unwrap_or(paths::file_name(path))
    }

    /// What a file of this package is there for, by its name and place.
    pub fn role_of(&self, file: &str) -> Role {
        role_of(self.inside(file)).max(self.role)
    }
}

impl Packages {
    pub fn of(place: &Place, listing: &Listing, disk: &Disk) -> Self {
        let manifests = listing.files.iter().filter(|file| paths::file_name(file) == "package.json");
        let in_focus = |file| paths::below(&place.focus, file).or_else(|| paths::below(&place.top, file));
        let manifests: Vec<_> = manifests.filter(|file| !in_focus(file).is_some_and(is_fixture)).collect();
        let mut all: Vec<_> = manifests.into_par_iter().map(|file| Package::read(file, disk)).collect();
        all.retain(|package| package.is_whole() || package.folder == place.focus || package.folder == place.top);
        all.sort_by(|one, other| one.folder.cmp(&other.folder));
        if all.first().is_none_or(|first| first.folder != place.top) {
            all.insert(0, Package::new(place.top.clone(), None));
        }
        let by_folder: FxHashMap<_, _> = all.iter().enumerate().map(|(at, it)| (it.folder.clone(), at)).collect();
        for (number, package) in all.iter_mut().enumerate() {
            let mut above = Path::new(&*package.folder).ancestors().skip(1);
            package.above = above.find_map(|folder| by_folder.get(folder.to_str()?).copied());
            package.number = number;
            let inside = package.manifest.as_ref().and_then(|file| paths::below(&place.focus, file));
            package.role = inside.map_or(Role::Product, role_of);
        }
        let listers = all.iter().filter(|package| package.number == 0 || package.has("workspaces"));
        let (workspaces, problems): (Vec<_>, Vec<_>) = listers.map(|it| workspace_folders(&it.folder, disk)).unzip();
        let workspaces: FxHashSet<_> = workspaces.into_iter().flatten().collect();
        // With no list, any package may be a member; but an example may be named after what it uses.
        let is_member = |package: &&Package| match workspaces.is_empty() {
            true => package.role == Role::Product,
            false => workspaces.contains(&package.folder),
        };
        let mut members: Vec<_> =
            all.iter().filter(is_member).filter(|it| it.name().is_some()).map(|it| it.number).collect();
        // An application may be named after the package that it is built on.
        members.retain(|&at| all[at].name().is_some_and(|name| !all[at].lists(name)));
        members.sort_by_key(|&at| all[at].name());
        Self { all, by_folder, members, problems: problems.concat() }
    }

    pub fn members(&self) -> impl Iterator<Item = &Package> {
        self.members.iter().map(|&at| &self.all[at])
    }

    /// The member with this name.
    pub fn named(&self, name: &str) -> Option<&Package> {
        let at = self.members.binary_search_by_key(&Some(name), |&at| self.all[at].name()).ok()?;
        Some(&self.all[self.members[at]])
    }

    pub fn iter(&self) -> std::slice::Iter<'_, Package> {
        self.all.iter()
    }

    pub fn all(&self) -> &[Package] {
        &self.all
    }

    /// The package in this very folder.
    pub fn at(&self, folder: &str) -> Option<&Package> {
        self.by_folder.get(folder).map(|&at| &self.all[at])
    }

    /// The package that a file lies in. Whatever lies outside all of them counts for the top.
    pub fn of_file(&self, mut path: &str) -> &Package {
        while self.all.len() > 1 && path.len() > self.all[0].folder.len() {
            path = paths::parent(path);
            if let Some(package) = self.at(path) {
                return package;
            }
        }
        &self.all[0]
    }

    /// A package and those around it, nearest first.
    pub fn upward<'a>(&'a self, package: &'a Package) -> impl Iterator<Item = &'a Package> {
        std::iter::successors(Some(package), |package| package.above.map(|at| &self.all[at]))
    }

    /// The nearest of those that lists a dependency.
    pub fn lister<'a>(&'a self, package: &'a Package, name: &str) -> Option<&'a Package> {
        self.upward(package).find(|package| package.lists(name))
    }
}
