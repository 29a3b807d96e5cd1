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
        let by_path = || match &usual {
            Target::File(file) => self.swap_file(file, is_path, request),
            Target::Missing(_) if is_path => self.swap_file(&paths::join(self.folder(), specifier), true, request),
            _ => None,
        };
        by_name.or_else(by_path).unwrap_or(usual)
    }

    fn swap_file(&self, file: &str, is_by_path: bool, request: Request) -> Option<Target> {
        let place = self.node.place(paths::parent(file));
        let manifest = place.manifests(self.disk()).next()?;
        // What `exports` chooses is final.
        let swaps = manifest.json["browser"].as_object().filter(|_| is_by_path || !manifest.has_exports())?;
        let path = format!("./{}", paths::relative(&*manifest.folder, file));
        let stem = paths::split_extension(&path).0;
        let keys = [&path, &path[2..], stem, stem.trim_end_matches("/index"), &format!("{path}.js")];
        self.swap(manifest, keys.iter().find_map(|key| swaps.get(*key))?, "", request)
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
