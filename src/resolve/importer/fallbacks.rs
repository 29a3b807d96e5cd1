//! What a specifier may mean when neither Node nor the file's own tsconfig finds anything.

use super::{Importer, Request};
use crate::frameworks::{DENSITY_SUFFIXES, PLATFORM_SUFFIXES, SERVED_FOLDERS, USUAL_ALIASES};
use crate::model::{FilePath, paths};
use crate::resolve::Mode;

impl Importer<'_> {
    /// The files that stand for a specifier on one platform or screen each.
    pub fn variants(&self, specifier: &str, mode: Mode) -> Vec<FilePath> {
        let places = match paths::is_relative(specifier) {
            true => vec![paths::join(self.folder(), specifier)],
            false => self.mapped_places(specifier),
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

    pub(super) fn through_other_configs(&self, specifier: &str, request: Request) -> Option<FilePath> {
        self.unmapped.borrow_mut().push(specifier.into());
        self.first_of(&self.in_other_configs(specifier), request)
    }

    pub(super) fn in_other_configs(&self, specifier: &str) -> Vec<String> {
        let others =
            self.other_configs.get_or_init(|| self.node.configs.others_of(self.path, self.config(), self.node));
        others.iter().flat_map(|config| config.mapped(specifier)).collect()
    }

    /// The paths that a specifier means by the conventions of front-end tools.
    pub(super) fn conventional(&self, specifier: &str) -> Vec<String> {
        let (first, rest) = specifier.split_once('/').unwrap_or((specifier, ""));
        let folders = match USUAL_ALIASES.iter().find(|(name, _)| *name == first) {
            Some(&(_, folder)) => vec![folder],
            None if specifier.starts_with('/') => SERVED_FOLDERS.to_vec(),
            None => return Vec::new(),
        };
        let root = self.place.manifests(self.disk()).next().map_or(&*self.node.cwd, |manifest| &manifest.folder);
        folders.iter().map(|folder| paths::join(root, &format!("./{folder}/{rest}"))).collect()
    }
}
