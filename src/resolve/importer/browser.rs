//! The object form of a package's `browser` field, which swaps modules and files for others, or for nothing.

use std::path::Path;

use serde_json::Value;

use super::{Importer, Request};
use crate::model::{Target, paths};
use crate::resolve::Mode;
use crate::resolve::manifest::Manifest;

impl Importer<'_> {
    /// What stands in a browser for a specifier, given where it leads otherwise.
    pub(super) fn for_browser(&self, specifier: &str, usual: Target, request: Request) -> Target {
        let (Mode::Import | Mode::Require, Some(request)) = (request.mode, request.one_step_on()) else { return usual };
        let is_path = paths::is_relative(specifier) || Path::new(specifier).has_root();
        let own = self.place.manifests(self.disk()).next().filter(|_| !is_path);
        let by_name = own.and_then(|own| self.swap(own, &own.json["browser"][specifier], specifier, request));
        let as_written = || is_path.then(|| self.swap_file(&paths::join(self.folder(), specifier), true, request))?;
        let as_found = || match &usual {
            Target::File(file) => self.swap_file(file, is_path, request).or_else(|| {
                // A name leads to a package's main file or its subpath, which may be written without an extension.
                (!is_path).then(|| self.swap_file(paths::split_extension(file).0, false, request))?
            }),
            _ => None,
        };
        by_name.or_else(as_written).or_else(as_found).unwrap_or(usual)
    }

    fn swap_file(&self, file: &str, is_by_path: bool, request: Request) -> Option<Target> {
        let place = self.node.place(paths::parent(file));
        let manifest = place.manifests(self.disk()).next()?;
        // What `exports` chooses is final.
        let swaps = manifest.json["browser"].as_object().filter(|_| is_by_path || !manifest.has_exports())?;
        let path = format!("./{}", paths::relative(&*manifest.folder, file));
        let keys = [&path, &path[2..], &format!("{path}.js")];
        let mut keys = keys.iter().filter(|key| is_by_path || key.contains('.'));
        self.swap(manifest, keys.find_map(|key| swaps.get(*key))?, "", request)
    }

    fn swap(&self, manifest: &Manifest, swap: &Value, name: &str, request: Request) -> Option<Target> {
        let stand_in = match swap {
            Value::Bool(false) => return Some(Target::External),
            swap => swap.as_str().filter(|stand_in| *stand_in != name)?,
        };
        let file = self.complete(&paths::join(&*manifest.folder, stand_in), request).map(Target::File);
        let home = paths::join(&*manifest.folder, "package.json").into();
        let package = (!paths::is_relative(stand_in)).then(|| self.at(&home).resolve_name(stand_in, request));
        package.filter(|target| !matches!(target, Target::Missing(_))).or(file)
    }
}
