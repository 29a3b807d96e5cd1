//! What a traced project shows.

mod files;
mod governed;
mod packages;

use std::any::Any;

pub use governed::{governed_by, governs_by_name};
pub(super) use packages::package_name;
pub use packages::{UnlistedPackage, UnusedPackage};

use super::arrange::Arranged;
use super::{Root, Surveyed};
use crate::model::{Diagnostic, FilePath};
use crate::walk::Snapshot;

/// A snapshot, with all that was learned of its checkout.
#[derive(Clone, Copy)]
pub struct Project<'a> {
    snapshot: &'a Snapshot,
    survey: &'a Surveyed,
    arranged: &'a Arranged,
}

impl<'a> Project<'a> {
    /// Nothing, if the snapshot is of a plain trace.
    pub fn of(snapshot: &'a Snapshot) -> Option<Self> {
        let survey: &dyn Any = snapshot.analyser.survey.as_deref()?;
        let arranged = snapshot.facts.as_ref()?.downcast_ref()?;
        Some(Self { snapshot: snapshot.with_types(), survey: survey.downcast_ref()?, arranged })
    }

    /// Its entries, those that ship first.
    pub fn roots(self) -> impl Iterator<Item = (&'a FilePath, &'a Root)> {
        self.arranged.roots.0.iter().filter(move |(file, _)| self.snapshot.modules.get(file).is_some())
    }

    /// What is wrong with its manifests and configs, and where it cannot tell what is unused.
    pub fn diagnostics(self) -> Vec<Diagnostic> {
        let Surveyed { listing, packages, settings, .. } = self.survey;
        let of_packages = packages.iter().filter_map(|package| package.problem.as_ref());
        let of_settings = settings.iter().filter_map(|setting| setting.problem.as_ref());
        let mut all: Vec<Diagnostic> = Vec::new();
        for problem in of_packages.chain(&packages.problems).chain(of_settings).chain(&listing.problems) {
            let bears = self.survey.is_in_focus(&problem.path) || packages.problems.contains(problem);
            let of_walk = self.snapshot.modules.get(&problem.path).into_iter().flat_map(|module| &module.diagnostics);
            let is_told = of_walk.into_iter().any(|known| known.code == problem.code);
            if bears && !is_told && all.iter().all(|known| known.path != problem.path) {
                all.push(problem.clone());
            }
        }
        all.extend(self.liveness().doubts);
        all
    }

    /// The folders in which a new file would be part of it, sorted.
    pub fn folders(self) -> Vec<&'a FilePath> {
        let mut folders: Vec<_> = self.survey.listing.folders().collect();
        folders.sort_unstable();
        folders
    }
}
