//! What holds for all the files in a folder. Each fact is found once, when first needed.

use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use super::NodeResolution;
use super::checkout::Rules;
use super::hosts::Host;
use super::manifest::Manifest;
use super::outputs::Build;
use super::workspaces::{self, Members};
use crate::model::{FilePath, paths};
use crate::source::Disk;

pub(super) type Places = DashMap<FilePath, Arc<Place>, FxBuildHasher>;

/// A folder, which need not exist.
pub(super) struct Place {
    pub path: FilePath,
    /// The scopes that it lies in, nearest first.
    pub scopes: Vec<Arc<Rules>>,
    /// How the package in this very folder is built.
    pub builds: OnceLock<Vec<Build>>,
    above: Option<Arc<Place>>,
    manifest: OnceLock<Option<Manifest>>,
    members: OnceLock<Members>,
    host: OnceLock<Arc<Host>>,
}

impl NodeResolution {
    pub(super) fn place(&self, folder: &str) -> Arc<Place> {
        if let Some(known) = self.places.get(folder) {
            return known.clone();
        }
        let above = Some(paths::parent(folder)).filter(|above| above.len() < folder.len()).map(|it| self.place(it));
        let own = self.checkout.iter().flat_map(|checkout| checkout.scopes_of(folder));
        let place = Place {
            path: folder.into(),
            scopes: own.chain(above.iter().flat_map(|above| &above.scopes)).cloned().collect(),
            above,
            builds: OnceLock::new(),
            manifest: OnceLock::new(),
            members: OnceLock::new(),
            host: OnceLock::new(),
        };
        self.places.entry(place.path.clone()).or_insert(Arc::new(place)).clone()
    }
}

impl Place {
    /// This folder and those above it.
    pub fn upward(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |place| place.above.as_deref())
    }

    /// Where its packages come from.
    pub fn host(&self, node: &NodeResolution) -> &Arc<Host> {
        self.host
            .get_or_init(|| node.disk.for_all(|| Host::of(self, self.above.as_ref().map(|it| it.host(node)), node)))
    }

    /// The package.json in this very folder.
    pub fn manifest(&self, disk: &Disk) -> Option<&Manifest> {
        self.manifest.get_or_init(|| disk.for_all(|| Manifest::read(&self.path, disk))).as_ref()
    }

    /// Each package.json in this folder or above it, nearest first.
    pub fn manifests<'a>(&'a self, disk: &'a Disk) -> impl Iterator<Item = &'a Manifest> {
        self.upward().filter_map(|place| place.manifest(disk))
    }

    /// The folder that the checkout gives the name of a `file:`, `link:` or `workspace:` dependency.
    pub fn linked(&self, name: &str) -> Option<&FilePath> {
        self.scopes.iter().flat_map(|scope| &scope.linked).find(|(own, _)| own == name).map(|(_, folder)| folder)
    }

    /// The folder of the package with this name in the same monorepo, or of the one that this folder is part of.
    pub fn member<'a>(&'a self, name: &str, node: &'a NodeResolution) -> Option<&'a FilePath> {
        let workspace = |root: &'a Self| {
            root.members.get_or_init(|| node.disk.for_all(|| workspaces::members(root, &node.disk))).get(name)
        };
        let home = &self.host(node).folder;
        let member = match &node.checkout {
            Some(checkout) => self.linked(name).or_else(|| checkout.member(name, home)),
            None => self.upward().skip_while(|place| place.path.len() > home.len()).find_map(workspace),
        };
        member.or_else(|| {
            let own = self.manifests(&node.disk).next()?;
            (own.text("name") == Some(name) && own.has_exports()).then_some(&own.folder)
        })
    }
}
