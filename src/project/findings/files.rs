//! The files and the exports that nothing uses.

use super::Project;
use crate::frameworks::OUTPUT_FOLDERS;
use crate::graph::DOWN;
use crate::model::{Diagnostic, FileId, FilePath, paths};
use crate::project::checkout::{Package, is_script, segments, stem};

/// If this many of a package's files are out of reach, and most of all that it has, a root has been missed.
const TOO_MANY_UNUSED: usize = 20;

pub(super) struct Liveness {
    /// By file number.
    pub is_live: Vec<bool>,
    /// One for each package whose files are taken for live only because too little is known of it.
    pub doubts: Vec<Diagnostic>,
}

impl Project<'_> {
    pub(super) fn liveness(self) -> Liveness {
        let (modules, packages) = (&self.snapshot.modules, &self.survey.packages);
        let ambient = self.arranged.ambient.iter().filter_map(|file| modules.id(file));
        let mut starts: Vec<_> = (0..modules.entries().len() as FileId).chain(ambient).collect();
        let reached = |starts: &[FileId]| self.snapshot.graph().reached(starts, DOWN, |_| true);
        let is_live = reached(&starts);

        let mut unreached = vec![Vec::new(); packages.all().len()];
        for (id, file) in self.candidates(&is_live) {
            unreached[packages.of_file(file).number].push(id);
        }
        let (mut unjudged, mut doubts) = (Vec::new(), Vec::new());
        for (package, files) in packages.iter().zip(unreached).filter(|(_, files)| !files.is_empty()) {
            let Some(cause) = self.doubt_about(package, files.len()) else { continue };
            let message = format!("{cause}, so none is called unused. Name where it starts in the config's entries");
            let place = package.manifest.as_ref().unwrap_or(&package.folder);
            doubts.extend(package.problem.is_none().then(|| Diagnostic::warning("no-root", place, message)));
            unjudged.extend(files);
        }
        starts.extend(&unjudged);
        Liveness { is_live: if unjudged.is_empty() { is_live } else { reached(&starts) }, doubts }
    }

    /// The sources in focus that are not live, sorted.
    fn candidates(&self, is_live: &[bool]) -> Vec<(FileId, &FilePath)> {
        let dead = (0..).zip(self.snapshot.modules.iter()).filter(|&(id, _)| !is_live[id as usize]);
        let is_source =
            |file: &FilePath| self.survey.is_in_focus(file) && self.survey.wanted.binary_search(file).is_ok();
        // A server may fill in any template.
        let is_template = |file: &str| file.ends_with(".html") || file.ends_with(".htm");
        let mut files: Vec<_> =
            dead.map(|(id, it)| (id, &it.path)).filter(|(_, it)| is_source(it) && !is_template(it)).collect();
        files.sort_by_key(|(_, file)| *file);
        files
    }

    fn doubt_about(self, package: &Package, unreached: usize) -> Option<String> {
        let Self { survey, .. } = self;
        let is_own = |file: &&FilePath| survey.packages.of_file(file).number == package.number;
        let own = || crate::project::checkout::under(&survey.wanted, &package.folder).iter().filter(is_own);
        let is_config = |file: &&FilePath| survey.setting_at(file).is_some();
        let count = own().filter(|file| !is_config(file)).count();
        let is_given = || survey.roots.0.iter().any(|(file, root)| root.reason == "given entry" && is_own(&file));
        let is_lost = unreached == count || unreached >= TOO_MANY_UNUSED && unreached * 3 >= count * 2;
        (package.problem.is_some() || is_lost && !is_given())
            .then(|| format!("No root that was found reaches {unreached} of this package's {count} files"))
    }

    /// The sources that no root leads to, sorted.
    pub fn unused_files(&self) -> Vec<&FilePath> {
        let files = self.candidates(&self.liveness().is_live).into_iter().map(|(_, file)| file);
        files.filter(|file| !self.is_built(file)).collect()
    }

    /// Whether a file was made from another, and then committed.
    fn is_built(self, file: &FilePath) -> bool {
        let inside = self.survey.packages.of_file(file).inside(file);
        let is_output = segments(inside).next().is_some_and(|first| OUTPUT_FOLDERS.contains(&first));
        let own = if paths::is_declaration_file(file) { stem(stem(file)) } else { stem(file) };
        let compiles_to_it = |other: &FilePath| match paths::split_extension(other) {
            (name, _) if name != own || other == file => false,
            (_, ".scss" | ".sass" | ".less") => file.ends_with(".css"),
            (_, ".ts" | ".tsx" | ".mts" | ".cts" | ".coffee") => {
                is_script(file) && (file.ends_with("js") || own != stem(file))
            }
            _ => false,
        };
        self.survey.sources.named_after(own).any(compiles_to_it)
            || is_output && self.snapshot.analyser.context.node.source_of(file).is_some_and(|source| source != *file)
    }
}
