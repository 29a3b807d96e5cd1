//! Where a project starts, and why.

mod by_place;
mod manifest;

use indexmap::IndexMap;
use indexmap::map::Entry;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::applied::Applied;
use super::mentions::Finder;
use super::settings::{Kind, Setting};
use crate::frameworks::Role;
use crate::model::{FilePath, paths};
use crate::source::Disk;

/// Why a file is used though nothing imports it.
#[derive(Clone, Debug)]
pub struct Root {
    /// In a few words. The first says which kind of reason it is.
    pub reason: String,
    /// The manifest, config or script that says so.
    pub named_in: Option<FilePath>,
    /// What it is there for.
    pub role: Role,
    /// The exports that are read; any, if there are none.
    pub reads: &'static [&'static str],
    /// The folders whose tests a runner loads it before.
    pub before_tests: Vec<FilePath>,
}

impl Root {
    pub(super) fn new(reason: impl Into<String>, named_in: Option<&FilePath>, role: Role) -> Self {
        Self { reason: reason.into(), named_in: named_in.cloned(), role, reads: &[], before_tests: Vec::new() }
    }
}

/// Each root, with the first of the reasons that make it most needed.
#[derive(Clone, Default)]
pub struct Roots(pub IndexMap<FilePath, Root, FxBuildHasher>);

impl Roots {
    pub fn add(&mut self, file: &FilePath, root: Root) {
        match self.0.entry(file.clone()) {
            Entry::Vacant(slot) => _ = slot.insert(root),
            Entry::Occupied(mut slot) => {
                let known = slot.get_mut();
                let reads = if root.reads == known.reads { known.reads } else { &[] };
                let before_tests = [&known.before_tests[..], &root.before_tests].concat();
                *known = Root { reads, before_tests, ..if root.role < known.role { root } else { known.clone() } };
            }
        }
    }

    /// Adds all that can be told before any code is traced.
    pub fn find(&mut self, finder: Finder, settings: &[Setting], applied: &[Applied], disk: &Disk) {
        type Found = Vec<(FilePath, Root)>;
        let ((offered, loaded), (mentioned, placed)): ((Found, Found), (Found, Found)) = rayon::join(
            || {
                let offered = finder.packages.all().par_iter().flat_map_iter(|it| manifest::offered(it, finder));
                (offered.collect(), applied.par_iter().flat_map_iter(|it| loaded_by(it, finder)).collect())
            },
            || {
                let mentioned = settings.par_iter().flat_map_iter(|it| mentioned_in(it, finder));
                (mentioned.collect(), by_place::find(finder, settings, disk))
            },
        );
        let (pages, others): (Found, Found) = placed.into_iter().partition(|(_, root)| root.role == Role::Product);
        for (file, root) in [offered, pages, loaded, others, mentioned].into_iter().flatten() {
            self.add(&file, root);
        }
        let mut by_package = vec![Vec::new(); finder.packages.all().len()];
        self.0.iter().for_each(|(file, root)| by_package[finder.packages.of_file(file).number].push(root));
        let usual =
            finder.packages.iter().zip(by_package).map(|(it, found)| (it.role, manifest::usual(it, &found, finder)));
        for (role, files) in usual.collect::<Vec<_>>() {
            files.iter().for_each(|file| self.add(file, Root::new("convention: usual entry", None, role)));
        }
    }
}

fn loaded_by(applied: &Applied, finder: Finder) -> Vec<(FilePath, Root)> {
    let Applied { convention, shown_by, package, .. } = applied;
    let role = convention.role.max(finder.packages.all()[*package].role);
    let root = Root::new(format!("convention of {}", convention.name), Some(shown_by), role);
    let roots = convention.loads.iter().flat_map(|loaded| {
        let files = applied.matching(loaded.globs, &finder.sources.files).into_iter();
        // A test that lies among the pages is no page.
        let files = files.filter(|file| super::checkout::standalone(paths::file_name(file)).is_none());
        let before_tests: Vec<_> = loaded.sets_up_tests.then(|| applied.folder.clone()).into_iter().collect();
        let root = Root {
            reads: loaded.reads,
            before_tests,
            role: if loaded.sets_up_tests { Role::Test } else { role },
            ..root.clone()
        };
        files.map(move |file| (file.clone(), root.clone()))
    });
    roots.collect()
}

fn mentioned_in(setting: &Setting, finder: Finder) -> Vec<(FilePath, Root)> {
    let mut roots = Vec::new();
    let mut add = |file: &FilePath, reason: &str, role: Role, is_set_up: bool| {
        let own = finder.packages.of_file(file).role_of(file);
        let root = Root::new(reason, Some(&setting.path), if own == Role::Product { role } else { own });
        roots.push((
            file.clone(),
            Root { before_tests: is_set_up.then(|| setting.home.clone()).into_iter().collect(), ..root },
        ));
    };
    for saying in &setting.said.sayings {
        let reason = match &saying.script {
            Some(name) => format!("manifest script {name}"),
            None if setting.kind == Kind::Manifest => "mention in the manifest".into(),
            None => "mention".into(),
        };
        let is_code = |file: &&FilePath| {
            finder.sources.has(file) || paths::split_extension(file).1.is_empty() && saying.stance.is_path
        };
        // A pattern or a folder picks the tests, and a plain path is more likely what sets them up.
        let files = finder.files(saying, setting);
        let is_set_up = saying.stance.role == Role::Test && files.len() == 1 && !saying.text.contains('*');
        files.iter().filter(is_code).for_each(|file| add(file, &reason, saying.stance.role, is_set_up));
    }
    // This engine gives up on a slow pattern, where others hang.
    for pattern in setting.said.test_patterns.iter().filter_map(|source| fancy_regex::Regex::new(source).ok()) {
        let files = finder.sources.under(&setting.home).iter();
        let tests = files.map_while(|file| Some((file, pattern.is_match(&file.replace('\\', "/")).ok()?)));
        tests.filter(|(_, is_test)| *is_test).for_each(|(file, _)| add(file, "mention", Role::Test, false));
    }
    roots
}

/// Whether an edit could make a file a root before any code is traced, or stop it being one.
pub fn may_turn_on_text(file: &str) -> bool {
    let (stem, extension) = paths::split_extension(paths::file_name(file));
    matches!(extension, "" | ".html" | ".htm") || stem.contains("build") || stem.contains("profile")
}
