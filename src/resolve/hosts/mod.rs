//! Where the packages for a folder come from: node_modules, Yarn's Plug'n'Play, or Deno's import maps.

mod deno;
mod pnp;

use std::sync::Arc;

pub(super) use deno::{ImportMap, npm_name};
pub(super) use pnp::Pnp;

use super::NodeResolution;
use super::places::Place;
use crate::model::{Diagnostic, FilePath, paths};

/// What the files in and above a folder say of bare names. Folders that add nothing share the one above.
#[derive(Clone, Default)]
pub(super) struct Host {
    /// The nearest folder that adds something. A bare name means the same from there.
    pub folder: FilePath,
    /// The node_modules folders and their like, nearest first.
    pub stores: Vec<FilePath>,
    pub pnp: Option<Arc<Pnp>>,
    /// Nearest first.
    pub import_maps: Vec<Arc<ImportMap>>,
    /// Why one of those could not be read.
    pub flaw: Option<Arc<str>>,
}

impl Host {
    pub fn of(place: &Place, above: Option<&Arc<Self>>, node: &NodeResolution) -> Arc<Self> {
        let (folder, disk) = (&*place.path, &node.disk);
        let has = |name: &str| disk.file(&paths::join(folder, name)).is_some();
        let has_manifest = ["package.json", "pnpm-workspace.yaml", "lerna.json"].into_iter().any(has);
        let stores = node.packages.modules.iter().filter_map(|name| disk.folder(&paths::join(folder, name)));
        let stores: Vec<_> = stores.filter(|it| above.is_none_or(|above| !above.stores.contains(it))).collect();
        let is_own = !paths::in_node_modules(folder);
        let pnp = (is_own && has_manifest).then(|| Pnp::read(folder, disk)).flatten();
        let import_map = is_own.then(|| ImportMap::read(folder, disk)).flatten();
        let mut host = match above {
            Some(above) if !has_manifest && stores.is_empty() && import_map.is_none() => return above.clone(),
            _ => Self { folder: place.path.clone(), ..above.map(|it| (**it).clone()).unwrap_or_default() },
        };
        let mut note = |problem: Diagnostic| host.flaw = Some(format!("{}: {}", problem.path, problem.message).into());
        let pnp = pnp.and_then(|read| read.map_err(&mut note).ok());
        let import_map = import_map.and_then(|read| read.map_err(&mut note).ok());
        host.stores.splice(..0, stores);
        host.pnp = pnp.map(Arc::new).or(host.pnp);
        host.import_maps.splice(..0, import_map.map(Arc::new));
        Arc::new(host)
    }
}
