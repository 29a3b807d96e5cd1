//! What a specifier may mean when neither Node nor the file's own tsconfig finds anything.

use std::path::Path;

use super::{Importer, Request};
use crate::frameworks::{
    DENSITY_SUFFIXES, OUTPUT_FOLDERS, PLATFORM_SUFFIXES, SERVED_FOLDERS, SOURCE_FOLDER, USUAL_ALIASES,
};
use crate::model::{FilePath, Target, paths};
use crate::resolve::Mode;
use crate::resolve::packages::Reading;

impl Importer<'_> {
    /// The files that stand for a specifier on one platform or screen each.
    pub fn variants(&self, specifier: &str, mode: Mode) -> Vec<FilePath> {
        let places = match paths::is_relative(specifier) {
            true => vec![paths::join(self.folder(), specifier)],
            false => self.config().mapped(specifier),
        };
        let completion = self.completion(self.request(mode));
        let variants_of = |path: &String| {
            let (stem, extension) = paths::split_extension(path);
            let modules = PLATFORM_SUFFIXES.iter().filter_map(|platform| {
                let file = completion.extended(&format!("{path}{platform}"));
                file.or_else(|| completion.extended(&paths::join(path, &format!("index{platform}"))))
            });
            let images =
                DENSITY_SUFFIXES.iter().filter_map(|scale| self.disk().file(&format!("{stem}{scale}{extension}")));
            modules.chain(images).collect::<Vec<_>>()
        };
        places.iter().map(variants_of).find(|files| !files.is_empty()).unwrap_or_default()
    }

    /// The last resorts for the name of a package.
    pub(super) fn not_installed(&self, specifier: &str, request: Request) -> Option<FilePath> {
        self.unbuilt_source(self.folder(), specifier, request)
            .or_else(|| self.in_workspace(specifier, request))
            .or_else(|| self.through_other_configs(specifier, request))
    }

    /// The source of a file of the project that has not been built yet.
    pub(super) fn unbuilt_source(&self, from: &str, specifier: &str, request: Request) -> Option<FilePath> {
        let reading = if request.mode == Mode::Types { Reading::Import } else { request.mode.into() };
        let outputs = self.node.packages.tried(from, specifier, reading).into_iter();
        let outputs: Vec<_> = (outputs.map(|tried| self.disk().would_be_real(&tried)))
            .filter(|output| !paths::in_node_modules(output) && paths::file_name(output) != "node_modules")
            .collect();
        let completion = self.completion(request);
        let compiled = outputs.iter().find_map(|output| {
            let sources = self.node.configs.of_file(output, self.node).sources_of(output);
            sources.iter().chain([output]).find_map(|source| completion.file(source))
        });
        compiled.or_else(|| outputs.iter().find_map(|output| completion.extended(&self.usual_source(output)?)))
    }

    /// `src/a` for a package's `dist/a.mjs` or `dist/esm/a.js`.
    fn usual_source(&self, output: &str) -> Option<String> {
        let manifest = self.disk().nearest(Path::new(paths::parent(output)), "package.json")?;
        let inside = paths::relative(paths::parent(&manifest), output);
        let (stem, extension) = paths::split_extension(&inside);
        let mut rest = stem;
        while let Some((_, below)) = rest.split_once('/').filter(|(first, _)| OUTPUT_FOLDERS.contains(first)) {
            rest = below;
        }
        let is_output = rest != stem && matches!(extension, ".js" | ".mjs" | ".cjs");
        is_output.then(|| paths::join(paths::parent(&manifest), &format!("{SOURCE_FOLDER}/{rest}")))
    }

    /// A file of a package in the same monorepo, which no install has linked.
    fn in_workspace(&self, specifier: &str, request: Request) -> Option<FilePath> {
        if paths::in_node_modules(self.path) {
            return None;
        }
        let name_end = specifier.match_indices('/').nth(specifier.starts_with('@').into());
        let (name, subpath) = specifier.split_at(name_end.map_or(specifier.len(), |(at, _)| at));
        let home = self.node.manifests.workspace(self.folder(), name, self.disk())?;
        // From its own folder, a package's name leads through its `exports`.
        match self.in_package(&home, specifier, request) {
            Target::File(file) => Some(file),
            Target::Missing(None) => self.unbuilt_source(&home, specifier, request).or_else(|| match subpath {
                "" => self.inside(&home, request),
                _ => self.complete(&paths::join(&*home, &subpath[1..]), request),
            }),
            _ => None,
        }
    }

    fn through_other_configs(&self, specifier: &str, request: Request) -> Option<FilePath> {
        let others = self.node.configs.others_of(self.path, self.config(), self.node);
        others.iter().find_map(|config| self.first_of(&config.mapped(specifier), request))
    }

    /// The paths that a specifier means by the conventions of front-end tools.
    pub(super) fn conventional(&self, specifier: &str) -> Vec<String> {
        let (first, rest) = specifier.split_once('/').unwrap_or((specifier, ""));
        let folders = match USUAL_ALIASES.iter().find(|(name, _)| *name == first) {
            Some(&(_, folder)) => vec![folder],
            None if specifier.starts_with('/') => SERVED_FOLDERS.to_vec(),
            None => return Vec::new(),
        };
        let manifest = self.disk().nearest(Path::new(self.folder()), "package.json");
        let root = manifest.as_deref().map_or(&*self.node.cwd, paths::parent);
        folders.iter().map(|folder| paths::join(root, &format!("./{folder}/{rest}"))).collect()
    }
}
