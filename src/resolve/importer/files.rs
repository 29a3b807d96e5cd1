//! The file that a path stands for.

use std::cell::Ref;

use super::{Importer, Request};
use crate::model::{FilePath, Target, paths};
use crate::resolve::completion::Completion;
use crate::resolve::{Mode, causes};
use crate::source::{Folder, Kind};

impl Importer<'_> {
    pub(super) fn resolve_path(&self, specifier: &str, request: Request) -> Target {
        if specifier.starts_with("//") && !cfg!(windows) {
            return Target::External;
        }
        if specifier.len() > paths::MAX_BYTES {
            return Target::Missing(None);
        }
        self.is_personal.update(|it| it || paths::is_relative(specifier));
        if let Some(source) = self.behind_output(specifier, specifier, request) {
            return Target::File(source);
        }
        let (way, name) = specifier.split_at(paths::last_separator(specifier).map_or(0, |at| at + 1));
        let path = || paths::join(self.folder(), specifier);
        let found = match name {
            "" | "." | ".." => self.inside(&path(), request),
            _ => self.folder_by(way).and_then(|folder| self.complete_in(&folder, name, request)),
        };
        match found.or_else(|| self.first_of(&self.config().in_other_roots(&path()), request)) {
            Some(file) => Target::File(file),
            // Callers try exact names by the dozen, and have no use for a cause.
            None if request.exact => Target::Missing(None),
            None => Target::Missing(causes::explain(&path(), self.disk()).map(Into::into)),
        }
    }

    /// The folder that a specifier passes through, which is most often that of the one before.
    fn folder_by(&self, way: &str) -> Option<Ref<'_, Folder>> {
        if self.last_folder.borrow().as_ref().is_none_or(|(last, _)| last != way) {
            self.last_folder.replace(Some((way.into(), self.disk().open(&paths::join(self.folder(), way))?)));
        }
        Ref::filter_map(self.last_folder.borrow(), |last| Some(&*last.as_ref()?.1)).ok()
    }

    /// A package.json of the project names the output, which to TypeScript means the source beside it.
    pub(super) fn source_beside(&self, file: FilePath, request: Request) -> FilePath {
        let source = (!paths::in_node_modules(&file)).then(|| self.completion(request).file(&file));
        source.flatten().unwrap_or(file)
    }

    /// A mapping may lead to declarations, which are no answer where code is needed.
    pub(super) fn first_of(&self, candidates: &[impl AsRef<str>], request: Request) -> Option<FilePath> {
        let mut files = candidates.iter().filter_map(|path| self.complete(path.as_ref(), request));
        files.find(|file| request.mode == Mode::Types || !paths::is_declaration_file(file))
    }

    pub(super) fn complete(&self, path: &str, request: Request) -> Option<FilePath> {
        let (folder, name) = paths::split_name(path);
        self.complete_in(&*self.disk().open(folder).filter(|_| !name.is_empty())?, name, request)
    }

    fn complete_in(&self, folder: &Folder, name: &str, request: Request) -> Option<FilePath> {
        let completion = self.completion(request);
        if request.exact {
            return completion.named(folder, name);
        }
        let inside = || match self.disk().find_in(folder, name)? {
            (real, Kind::Folder) => self.inside(&real, request),
            _ => None,
        };
        let is_foreign = |file: &FilePath| completion.is_foreign(paths::split_extension(file).1);
        match completion.file_in(folder, name) {
            Some(file) if is_foreign(&file) && paths::file_name(&file) != name => {
                inside().filter(|index| !is_foreign(index)).or(Some(file))
            }
            file => file.or_else(inside),
        }
    }

    /// The file that stands for a folder.
    pub(super) fn inside(&self, folder: &str, request: Request) -> Option<FilePath> {
        let real = self.disk().folder(folder).filter(|_| !request.exact)?;
        let open = self.disk().open(folder)?;
        let index = || self.completion(request).extended_in(&open, "index");
        if self.disk().find_in(&open, "package.json").is_none() {
            return index();
        }
        let own = || match paths::in_node_modules(folder) {
            true => None,
            false => {
                let place = self.node.place(&real);
                let manifest = place.manifest(self.disk())?;
                self.main_of(manifest, request).or_else(|| self.through_map(manifest, ".", request))
            }
        };
        if self.node.checkout.is_some()
            && let Some(source) = own()
        {
            return Some(source);
        }
        if request.mode == Mode::Types
            && let Some(declarations) = self.typed_main(&real, request)
        {
            return Some(declarations);
        }
        match self.node.packages.resolve(&real, "./", request.mode.into(), &[]) {
            Target::File(main) if self.is_typescript => Some(self.source_beside(main, request)),
            Target::File(main) => Some(main),
            _ => index().or_else(own),
        }
    }

    pub(super) fn completion(&self, request: Request) -> Completion<'_> {
        Completion {
            disk: self.disk(),
            mode: request.mode,
            is_typescript: self.is_typescript,
            extensions: self.node.extensions.as_deref(),
            suffixes: self.suffixes(request),
            scopes: &self.place.scopes,
        }
    }

    pub(super) fn suffixes(&self, request: Request) -> &[String] {
        let applies = !request.plain && (request.mode == Mode::Types || self.is_typescript && !self.is_installed);
        applies.then(|| self.project().options.module_suffixes.as_deref()).flatten().unwrap_or_default()
    }
}
