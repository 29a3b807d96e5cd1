//! Where TypeScript finds the declarations of a package.

use serde_json::Value;

use super::{Importer, Request};
use crate::model::{FilePath, Target, paths};
use crate::resolve::Mode;
use crate::resolve::alias::best_match;
use crate::resolve::manifest::{Manifest, split_package, types_package};
use crate::resolve::versions::{self, NEWEST_TYPESCRIPT, Version};

impl Importer<'_> {
    /// Where `/// <reference types>` leads. Unlike an import, it looks under `typeRoots` first.
    pub fn resolve_type_reference(&self, name: &str) -> Target {
        let request = self.request(Mode::Types);
        let in_roots = (!paths::is_relative(name)).then(|| self.in_type_roots(name, request)).flatten();
        in_roots.map_or_else(|| self.resolve_written(name, request), Target::File)
    }

    pub(super) fn in_type_roots(&self, name: &str, request: Request) -> Option<FilePath> {
        self.project().in_type_roots(name).iter().find_map(|path| self.typed(path, request))
    }

    /// The declarations for a bare specifier: in its package, or in `@types`, from the nearest node_modules up.
    pub(super) fn declarations(&self, specifier: &str, request: Request) -> Option<FilePath> {
        let (name, subpath) = split_package(specifier);
        let own = self.place.manifests(self.disk()).next();
        if specifier.starts_with('#') {
            return self.typed_target(own?, specifier, request);
        }
        let key = format!(".{subpath}");
        let own =
            own.filter(|own| own.text("name") == Some(name)).and_then(|own| self.typed_target(own, &key, request));
        own.or_else(|| self.homes(&[name, &types_package(name)]).iter().find_map(|it| self.typed_in(it, &key, request)))
    }

    fn typed_in(&self, home: &str, key: &str, request: Request) -> Option<FilePath> {
        let place = self.disk().folder(home).map(|real| self.node.place(&real));
        let manifest = place.as_ref().and_then(|place| place.manifest(self.disk()));
        let by_path = || {
            let versioned = key.strip_prefix("./").and_then(|inside| self.versioned(manifest?, inside));
            let mut places = versioned.into_iter().flatten().chain([paths::join(home, key)]);
            places.find_map(|path| self.typed(&path, request))
        };
        match manifest.filter(|manifest| manifest.has_exports()) {
            Some(manifest) if self.project().options.reads_exports() => self.typed_target(manifest, key, request),
            Some(manifest) => by_path().or_else(|| self.typed_target(manifest, key, request)),
            None => by_path(),
        }
    }

    /// Unlike Node, TypeScript goes on to the next condition if one leads to no declarations.
    fn typed_target(&self, manifest: &Manifest, key: &str, request: Request) -> Option<FilePath> {
        manifest.targets(key, &|condition| self.holds(condition, request)).iter().find_map(|target| {
            match target.starts_with("./") {
                true => self.typed(&paths::join(&*manifest.folder, target), request),
                false => self.declarations(target, request.one_step_on().filter(|it| it.alias_steps <= 2)?),
            }
        })
    }

    /// The TypeScript that a path stands for, as a file or as a folder.
    fn typed(&self, path: &str, request: Request) -> Option<FilePath> {
        let file = self.completion(request).file(path).filter(is_typed);
        file.or_else(|| self.typed_main(&self.disk().folder(path)?, request))
    }

    /// The TypeScript that stands for a real folder.
    pub(super) fn typed_main(&self, folder: &str, request: Request) -> Option<FilePath> {
        let (place, completion) = (self.node.place(folder), self.completion(request));
        let index = |folder: &str| completion.extended(&paths::join(folder, "index")).filter(is_typed);
        let Some(manifest) = place.manifest(self.disk()) else { return index(folder) };
        let main =
            ["typings", "types", "main"].iter().find_map(|field| Some(paths::join(folder, manifest.text(field)?)));
        let inside = main.as_ref().map_or("index".to_owned(), |main| paths::relative(folder, main));
        let mut places = self.versioned(manifest, &inside).into_iter().flatten().chain(main);
        places.find_map(|it| completion.file(&it).filter(is_typed).or_else(|| index(&it))).or_else(|| index(folder))
    }

    /// The paths that `typesVersions` gives for one inside a package.
    fn versioned(&self, manifest: &Manifest, inside: &str) -> Option<Vec<String>> {
        let mut ranges = manifest.json["typesVersions"].as_object()?.iter();
        let (_, patterns) = ranges.find(|(range, _)| self.typescript_is(range))?;
        let (middle, targets) = best_match(patterns.as_object()?.iter(), inside)?;
        let targets = targets.as_array()?.iter().filter_map(Value::as_str);
        Some(targets.map(|target| paths::join(&*manifest.folder, &target.replacen('*', middle, 1))).collect())
    }

    /// Whether a condition of `exports` or `imports` holds for the type checker.
    pub(super) fn holds_for_types(&self, condition: &str, request: Request) -> bool {
        match condition {
            "types" => true,
            "import" | "require" => {
                (condition == "require") == request.required_types.unwrap_or_else(|| self.compiles_to_require())
            }
            _ if let Some(range) = condition.strip_prefix("types@") => self.typescript_is(range),
            _ if let Some(given) = &self.node.packages.options.conditions => given.iter().any(|it| it == condition),
            _ => condition == "node" && !self.project().options.resolves_as_bundler(),
        }
    }

    fn typescript_is(&self, range: &str) -> bool {
        versions::satisfies(self.installed_typescript().unwrap_or(NEWEST_TYPESCRIPT), range)
    }

    pub(super) fn installed_typescript(&self) -> Option<Version> {
        let seen_from = |importer: &Importer| {
            let home = importer.homes(&["typescript"]).iter().find_map(|home| self.disk().folder(home))?;
            Some(versions::parse(self.node.place(&home).manifest(self.disk())?.text("version")?)?.0)
        };
        let of_project = self.is_installed.then(|| seen_from(&self.at(self.node.start()))).flatten();
        of_project.or_else(|| seen_from(self))
    }
}

fn is_typed(file: &FilePath) -> bool {
    matches!(paths::split_extension(file).1, ".ts" | ".tsx" | ".mts" | ".cts")
}
