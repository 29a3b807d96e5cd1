//! The files that a changed setting bears on, though they do not import it.

use rayon::prelude::*;

use super::{Project, package_name};
use crate::frameworks::Role;
use crate::frameworks::layout::{GOVERNING_CONFIGS, INSTALL_FILES, LOCK_FILES};
use crate::model::{FileId, FilePath, Module, Target, paths};
use crate::project::checkout::standalone;
use crate::project::settings::{Kind, Stance};
use crate::source::Disk;
use crate::walk::Snapshot;

/// The formats whose names a loader's config resolves.
pub(super) const CONFIGURED_FORMATS: [&str; 6] = ["amd", "amd-build", "dojo", "nls", "qooxdoo", "uize"];

/// Which files a setting governs.
enum Reach {
    /// All below a folder.
    Under(FilePath),
    /// Those below a folder that import a package.
    Importers(FilePath),
    /// The tests below a folder.
    Tests(FilePath),
    /// Those that it configures, as a tsconfig does.
    Compiled(FilePath),
    /// Those that an older loader loads.
    Loaded,
}

/// Whether a file's name alone says that it governs the files below its folder.
pub fn governs_by_name(path: &str) -> bool {
    let name = paths::file_name(path);
    name == "package.json" || is_install_file(name) || is_compiler_config(name) || is_build_config(name)
}

fn is_install_file(name: &str) -> bool {
    LOCK_FILES.contains(&name) || INSTALL_FILES.contains(&name)
}

fn is_compiler_config(name: &str) -> bool {
    (name.starts_with("tsconfig") || name.starts_with("jsconfig")) && name.ends_with(".json")
}

fn is_build_config(name: &str) -> bool {
    GOVERNING_CONFIGS.iter().any(|start| name.starts_with(start))
}

/// The files whose resolution, compilation or running any of `changed` governs. A changed file may be gone.
pub fn governed_by(snapshot: &Snapshot, changed: &[String]) -> Vec<FileId> {
    let now = Disk::default();
    let changed = changed.iter().map(|path| FilePath::from(now.would_be_real(path)));
    let reaches: Vec<_> = changed.flat_map(|path| reaches_of(&path, snapshot, &now)).collect();
    within(&reaches, snapshot)
}

fn reaches_of(path: &FilePath, snapshot: &Snapshot, now: &Disk) -> Vec<Reach> {
    let (name, folder) = (paths::file_name(path), FilePath::from(paths::parent(path)));
    let project = Project::of(snapshot);
    let was_read = snapshot.analyser.context.disk.is_setting(path);
    let mut reaches = project.map(|project| project.reaches_of(path, now)).unwrap_or_default();
    match name {
        "package.json" => reaches.push(Reach::Under(folder)),
        _ if is_install_file(name) => reaches.push(Reach::Importers(folder)),
        // What it said before it was deleted is not known.
        _ if is_compiler_config(name) && now.find(path).is_none() => reaches.push(Reach::Under(folder)),
        _ if is_compiler_config(name) => reaches.push(Reach::Compiled(path.clone())),
        _ if is_build_config(name) && (project.is_some() || was_read) => reaches.push(Reach::Under(folder)),
        ".gitignore" => {}
        _ if was_read => {
            reaches.extend(name.ends_with(".json").then(|| Reach::Compiled(path.clone())));
            // A survey reads many files that configure no loader.
            let is_surveyed =
                project.is_some_and(|it| it.survey.setting_at(path).is_some_and(|it| it.kind != Kind::Json));
            reaches.extend((!is_surveyed).then_some(Reach::Loaded));
        }
        _ => {}
    }
    reaches
}

fn within(reaches: &[Reach], snapshot: &Snapshot) -> Vec<FileId> {
    if reaches.is_empty() {
        return Vec::new();
    }
    let node = &snapshot.analyser.context.node;
    let project = Project::of(snapshot);
    let is_governed = |module: &Module| {
        let lies_in = |folder: &str| paths::below(folder, &module.path).is_some();
        let configs = std::cell::LazyCell::new(|| node.configs_of(&module.path));
        reaches.iter().any(|reach| match reach {
            Reach::Under(folder) => lies_in(folder),
            Reach::Importers(folder) => lies_in(folder) && imports_package(module),
            Reach::Tests(folder) => {
                lies_in(folder) && project.is_some_and(|it| it.survey.role_of(&module.path) == Role::Test)
            }
            Reach::Compiled(config) => !matches!(module.format, "json" | "asset") && configs.contains(config),
            Reach::Loaded => CONFIGURED_FORMATS.contains(&module.format),
        })
    };
    let modules: Vec<_> = (0..).zip(snapshot.modules.iter()).collect();
    modules.into_par_iter().filter(|(_, module)| is_governed(module)).map(|(id, _)| id).collect()
}

fn imports_package(module: &Module) -> bool {
    module.edges.iter().any(|edge| match &edge.target {
        Target::File(file) => paths::in_node_modules(file),
        Target::External | Target::Missing(_) => package_name(&edge.reference.specifier).is_some(),
        Target::Builtin | Target::Computed => false,
    })
}

impl<'a> Project<'a> {
    fn reaches_of(self, path: &FilePath, now: &Disk) -> Vec<Reach> {
        let survey = self.survey;
        let mut reaches = self.reaches_through(path);
        if let Some(setting) =
            survey.setting_at(path).filter(|it| !it.said.aliases.is_empty() && it.role == Role::Product)
        {
            reaches.push(Reach::Under(setting.home.clone()));
        }
        if now.find(path).is_none() {
            // Nothing is left to show who used its names.
            let unasked = survey.auto_imports.iter().filter(|known| known.could_offer(path));
            reaches.extend(unasked.map(|known| Reach::Under(known.folder.clone())));
            let is_runners = Stance::of_tool(paths::file_name(path), Role::Product).role == Role::Test;
            let is_config = || Kind::of(paths::file_name(path)).is_some();
            reaches.extend((is_runners && is_config()).then(|| Reach::Tests(paths::parent(path).into())));
        }
        reaches
    }

    /// What a file bears on by being a test runner's config, or something that such a config loads before the tests.
    fn reaches_through(self, path: &FilePath) -> Vec<Reach> {
        let survey = self.survey;
        let is_test = standalone(paths::file_name(path)).is_some_and(|kind| kind.what == "test");
        let own = survey.setting_at(path).filter(|it| {
            it.role == Role::Test || it.said.words.contains("test") && is_build_config(paths::file_name(path))
        });
        let loaders = survey.roots.0.get(path).filter(|_| !is_test).into_iter().flat_map(|root| &root.before_tests);
        own.map(|it| &it.home).into_iter().chain(loaders).map(|home| Reach::Tests(home.clone())).collect()
    }

    /// Each file that a runner loads before tests, with those tests.
    pub fn test_set_up(self) -> impl Iterator<Item = (&'a FilePath, Vec<&'a FilePath>)> {
        let modules = &self.snapshot.modules;
        let tests_of = move |file| {
            let tests = within(&self.reaches_through(file), self.snapshot).into_iter();
            tests.filter_map(|id| Some(&modules.numbered(id)?.path)).collect::<Vec<_>>()
        };
        self.roots().map(move |(file, _)| (file, tests_of(file))).filter(|(_, tests)| !tests.is_empty())
    }

    /// The tests whose runner loads any of `affected` before them.
    pub fn tests_after(self, affected: &[FileId]) -> Vec<FileId> {
        let files = affected.iter().filter_map(|&id| self.snapshot.modules.numbered(id));
        within(&files.flat_map(|module| self.reaches_through(&module.path)).collect::<Vec<_>>(), self.snapshot)
    }
}
