//! The files and the exports that nothing uses.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Project;
use super::governed::CONFIGURED_FORMATS;
use crate::frameworks::OUTPUT_FOLDERS;
use crate::frameworks::layout::{COMPILER_READS, DATA_EXTENSIONS};
use crate::graph::DOWN;
use crate::model::{Diagnostic, FileId, FilePath, Module, Target, paths};
use crate::names::{self, UnusedExport};
use crate::project::checkout::{Package, is_script, segments, stem, under};
use crate::source::read_text;

/// If this many of a package's files are out of reach, and most of all that it has, a root has been missed.
const TOO_MANY_UNUSED: usize = 20;

/// Longer data is no config.
const MAX_DATA_BYTES: usize = 32 << 10;

pub(super) struct Liveness {
    /// By file number.
    pub is_live: Vec<bool>,
    /// The files that are live whether or not anything imports them.
    starts: Vec<FileId>,
    /// One for each package whose files are taken for live only because too little is known of it.
    pub doubts: Vec<Diagnostic>,
}

impl<'a> Project<'a> {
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
        let (mut unjudged, mut doubts) = (self.named_in_data(&unreached.concat()), Vec::new());
        unjudged.extend(
            self.candidates(&is_live)
                .into_iter()
                .filter(|(_, file)| self.has_live_output(file, &is_live))
                .map(|(id, _)| id),
        );
        for (package, files) in packages.iter().zip(unreached).filter(|(_, files)| !files.is_empty()) {
            let Some((cause, files)) = self.doubt_about(package, files, &is_live) else { continue };
            let message = format!("{cause}, so they are not called unused. The config's entries can name more roots");
            let place = package.manifest.as_ref().unwrap_or(&package.folder);
            doubts.extend(package.problem.is_none().then(|| Diagnostic::warning("no-root", place, message)));
            unjudged.extend(files);
        }
        starts.extend(&unjudged);
        Liveness { is_live: if unjudged.is_empty() { is_live } else { reached(&starts) }, starts, doubts }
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

    /// Those of `files` whose names stand in some data beside or above them, which may be a config that we do not know.
    fn named_in_data(self, files: &[FileId]) -> Vec<FileId> {
        let survey = self.survey;
        let mut texts = FxHashMap::<&str, String>::default();
        let text_in = |folder: &str| -> String {
            let own = under(&survey.listing.files, folder).iter().filter(|file| paths::parent(file) == folder);
            let data = own.filter(|it| {
                DATA_EXTENSIONS.contains(&paths::split_extension(it).1) && survey.setting_at(it).is_none()
            });
            data.filter_map(|file| read_text(file).ok()).filter(|text| text.len() <= MAX_DATA_BYTES).collect()
        };
        let mut is_named = |file: &'a str| {
            let top = &survey.packages.of_file(file).folder;
            let folders = std::iter::successors(Some(paths::parent(file)), |it| Some(paths::parent(it)));
            let (name, mut folders) = (paths::file_name(file), folders.take_while(|folder| folder.len() > top.len()));
            let stands_in = |text: &str| {
                text.match_indices(name).any(|(at, _)| {
                    text[..at].ends_with(['/', '"', '\'', ' '])
                        && !text[at + name.len()..].starts_with(char::is_alphanumeric)
                })
            };
            folders.any(|folder| stands_in(texts.entry(folder).or_insert_with(|| text_in(folder))))
        };
        files
            .iter()
            .copied()
            .filter(|&id| self.snapshot.modules.numbered(id).is_some_and(|it| is_named(&it.path)))
            .collect()
    }

    /// Whether what a file compiles to is committed and live, so that this is the source of something in use.
    fn has_live_output(self, file: &str, is_live: &[bool]) -> bool {
        let package = self.survey.packages.of_file(file);
        let below_first = package.inside(file).split_once(std::path::is_separator).map(|(_, rest)| rest);
        let mirrored =
            OUTPUT_FOLDERS.iter().filter_map(|it| Some(paths::join(paths::join(&*package.folder, it), below_first?)));
        let extension = if is_script(file) || file.ends_with("coffee") { ".js" } else { ".css" };
        let mut outputs = mirrored.chain([file.to_owned()]).map(|path| [stem(&path), extension].concat());
        outputs.any(|output| self.snapshot.modules.id(&output).is_some_and(|id| is_live[id as usize]))
    }

    /// Why some of a package's unreached files cannot be judged, and which.
    fn doubt_about(self, package: &Package, mut files: Vec<FileId>, is_live: &[bool]) -> Option<(String, Vec<FileId>)> {
        let (survey, modules, unreached) = (self.survey, &self.snapshot.modules, files.len());
        let is_own = |file: &&FilePath| survey.packages.of_file(file).number == package.number;
        let own = || under(&survey.wanted, &package.folder).iter().filter(is_own);
        let is_config = |file: &&FilePath| survey.setting_at(file).is_some();
        let count = own().filter(|file| !is_config(file)).count();
        let is_given = || survey.roots.0.iter().any(|(file, root)| root.reason == "given entry" && is_own(&file));
        let is_lost = unreached == count || unreached >= TOO_MANY_UNUSED && unreached * 3 >= count * 2;
        if package.problem.is_some() || is_lost && !is_given() {
            return Some((format!("No root was found for {unreached} of this package's {count} files"), files));
        }
        // To an older loader any text is a module's id, and applications keep such ids in their data.
        let has_ids = |module: &Module| CONFIGURED_FORMATS.contains(&module.format);
        files.retain(|&id| modules.numbered(id).is_some_and(|module| has_ids(module)));
        files.first()?;
        let mut live =
            modules.iter().zip(is_live).filter(|(it, is_live)| **is_live && has_ids(it) && is_own(&&it.path));
        let (loader, _) = live.find(|(module, _)| module.edges.iter().any(|edge| edge.target == Target::Computed))?;
        Some((
            format!("{} works out ids that could name {} other modules", package.inside(&loader.path), files.len()),
            files,
        ))
    }

    /// The sources that no root leads to, sorted.
    pub fn unused_files(&self) -> Vec<&FilePath> {
        let files = self.candidates(&self.liveness().is_live).into_iter().map(|(_, file)| file);
        files.filter(|file| !self.is_built(file)).collect()
    }

    /// The names that live files export and nothing uses, by file and position.
    pub fn unused_exports(&self) -> Vec<(&FilePath, UnusedExport)> {
        let (modules, Liveness { is_live, starts, .. }) = (&self.snapshot.modules, self.liveness());
        let starts: FxHashSet<_> = starts.into_iter().collect();
        let is_kept = |id: FileId, name: &str| {
            let Some(file) = modules.numbered(id).map(|module| &module.path) else { return false };
            let is_among = |names: &[&str]| {
                names.iter().any(|it| it.strip_suffix('*').map_or(*it == name, |start| name.starts_with(start)))
            };
            starts.contains(&id)
                && self.arranged.roots.0.get(file).is_none_or(|root| root.reads.is_empty() || is_among(root.reads))
                || COMPILER_READS.iter().any(|(extension, names)| file.ends_with(extension) && is_among(names))
        };
        let found = names::unused_exports(self.snapshot, &|id| is_live[id as usize], &is_kept).into_iter();
        let mut found: Vec<_> = found.filter_map(|it| Some((&modules.numbered(it.file)?.path, it))).collect();
        found.retain(|(file, _)| self.survey.is_in_focus(file) && self.survey.sources.has(file));
        found.sort_by_key(|(file, export)| (*file, export.position));
        found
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
