//! A whole checkout: its packages, where it starts, and what in it nothing uses.
//!
//! A survey lists the files and reads the settings before any code is traced. The one walk then takes every source,
//! the survey revises each module with what only it knows, and the findings are read off the graph.

mod applied;
mod arrange;
mod checkout;
pub mod findings;
mod mentions;
mod revise;
mod roots;
mod settings;

use std::sync::Arc;

use dashmap::DashMap;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::Deserialize;

pub use self::roots::Root;
pub use self::settings::texts_in;

use self::applied::Applied;
use self::checkout::{Listing, Package, Packages, Place, Sources, under};
use self::mentions::Finder;
use self::revise::{AutoImports, Calling, Signs};
use self::roots::Roots;
use self::settings::{Kind, Reader, Setting};
use crate::analysis::{Context, Formats};
use crate::frameworks::Role;
use crate::model::{Error, FilePath, Module, paths};
use crate::resolve::{Checkout, Scope};
use crate::source::{self, Disk, Source};
use crate::walk::{Arrangement, Survey, Walked};

/// The `project` option, as lib/project spells it.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Wishes {
    /// Leave out what does not ship.
    production: bool,
    /// Trace only the given entries, though with all that is known of the project, if there is one.
    given_only: bool,
}

/// All that is known of a checkout before its code is traced.
struct Surveyed {
    wishes: Wishes,
    place: Place,
    listing: Listing,
    packages: Packages,
    sources: Sources,
    /// In the order of their packages.
    settings: Vec<Setting>,
    setting_numbers: FxHashMap<FilePath, usize>,
    applied: Vec<Applied>,
    auto_imports: Vec<AutoImports>,
    roots: Roots,
    /// The sources that the wishes leave in.
    wanted: Vec<FilePath>,
    signs: Signs,
    /// What the files analysed so far say of themselves.
    callings: DashMap<FilePath, Calling, FxBuildHasher>,
}

/// Surveys the project around the working directory, if the options ask for one.
pub fn survey(context: &Context, given: &[FilePath], formats: &dyn Formats) -> Result<Option<Arc<dyn Survey>>, Error> {
    let Some(wishes) = context.options.format::<Wishes>("project")? else { return Ok(None) };
    let cwd = &context.cwd;
    let place = match Place::around(cwd, &context.disk) {
        Some(place) => place,
        None if wishes.given_only => return Ok(None),
        None if !given.is_empty() => Place { focus: cwd.clone(), top: cwd.clone() },
        None => {
            let message = format!("{cwd} is in no project: no folder from there up has a package.json or a .git");
            return Err(Error::new("no-project", message));
        }
    };
    Ok(Some(Arc::new(Surveyed::new(wishes, place, given, context, formats))))
}

impl Surveyed {
    fn new(wishes: Wishes, place: Place, given: &[FilePath], context: &Context, formats: &dyn Formats) -> Self {
        let Context { disk, node, .. } = context;
        let listing = Listing::of(&place.top, disk);
        let packages = Packages::of(&place, &listing, disk);
        let reader = Reader { disk, node, listing: &listing };
        let read = |file: &FilePath| {
            let package = packages.of_file(file);
            Some(reader.read(file, Kind::of(package.inside(file))?, package))
        };
        let (mut sources, mut settings): (_, Vec<_>) = rayon::join(
            || Sources::among(&listing, &packages, formats),
            || listing.files.par_iter().filter_map(read).collect(),
        );
        settings.sort_by_key(|setting| setting.package);
        let applied = applied::apply(&packages, &settings, &listing);
        let lists = applied.iter().flat_map(|it| it.matching(it.convention.lists, &sources.files));
        settings.extend(lists.map(|file| reader.read(file, Kind::Script, packages.of_file(file))));
        let sites = applied.iter().filter(|it| it.convention.has_live_markdown);
        sources.add(
            sites.flat_map(|it| under(&listing.files, &it.folder)).filter(|it| it.ends_with(".md")).cloned().collect(),
        );

        let mut roots = Roots::default();
        given.iter().for_each(|file| roots.add(file, Root::new("given entry", None, Role::Product)));
        let finder = Finder { listing: &listing, sources: &sources, packages: &packages, node };
        let (auto_imports, ()): (Vec<_>, _) = rayon::join(
            || applied.par_iter().filter_map(|it| AutoImports::of(it, &sources)).collect(),
            || roots.find(finder, &settings, &applied, disk),
        );
        for file in auto_imports.iter().flat_map(AutoImports::open_ended) {
            roots.add(file, Root::new("convention: auto-imported", None, Role::Product));
        }
        let mut surveyed = Self {
            setting_numbers: settings.iter().enumerate().map(|(at, setting)| (setting.path.clone(), at)).collect(),
            wanted: Vec::new(),
            signs: Signs::new(),
            callings: DashMap::default(),
            wishes,
            place,
            listing,
            packages,
            sources,
            settings,
            applied,
            auto_imports,
            roots,
        };
        let sources = surveyed.sources.files.iter().filter(|_| !wishes.given_only);
        surveyed.wanted =
            sources.filter(|file| !wishes.production || surveyed.role_of(file) == Role::Product).cloned().collect();
        surveyed
    }

    fn finder<'a>(&'a self, context: &'a Context) -> Finder<'a> {
        Finder { listing: &self.listing, sources: &self.sources, packages: &self.packages, node: &context.node }
    }

    fn setting_at(&self, path: &str) -> Option<&Setting> {
        self.setting_numbers.get(path).map(|&at| &self.settings[at])
    }

    fn conventions_at(&self, path: &str) -> impl Iterator<Item = &Applied> {
        self.applied.iter().filter(move |applied| paths::below(&applied.folder, path).is_some())
    }

    fn is_in_focus(&self, path: &str) -> bool {
        paths::below(&self.place.focus, path).is_some()
    }

    /// What a file is there for, if nothing imports it.
    fn role_of(&self, file: &str) -> Role {
        self.roots.0.get(file).map_or_else(|| self.packages.of_file(file).role_of(file), |root| root.role)
    }

    /// Whether the wishes make a root an entry.
    fn wants(&self, root: &Root) -> bool {
        match self.wishes {
            Wishes { given_only: true, .. } => root.reason == "given entry",
            Wishes { production, .. } => !production || root.role == Role::Product,
        }
    }

    /// The folders of a package's `file:` and `link:` dependencies.
    fn links_of(&self, package: &Package) -> Option<Scope> {
        let linked = package.dependencies().filter_map(|(name, range)| {
            let (scheme, path) = range.split_once(':').unwrap_or(("file", range));
            let is_path = matches!(scheme, "file" | "link" | "portal" | "workspace")
                && (range.contains(':') || paths::is_relative(path));
            let folder = is_path.then(|| paths::join(&*package.folder, path)).filter(|it| self.listing.has_folder(it));
            // `workspace:other@*` gives a member another name.
            let renamed = || self.packages.named(path.rsplit_once('@').filter(|_| scheme == "workspace")?.0);
            Some((name.to_owned(), folder.map(Into::into).or_else(|| Some(renamed()?.folder.clone()))?))
        });
        let linked: Vec<_> = linked.collect();
        (!linked.is_empty()).then(|| Scope { folder: package.folder.clone(), linked, ..Scope::default() })
    }
}

impl Survey for Surveyed {
    fn checkout(&self) -> Arc<Checkout> {
        let members = self.packages.members().filter_map(|it| Some((it.name()?.to_owned(), it.folder.clone())));
        let links = self.packages.iter().filter_map(|package| self.links_of(package));
        let spelt_out = self.settings.iter().filter_map(|setting| setting.scope(&self.listing));
        let scopes = links.chain(spelt_out).chain(self.applied.iter().filter_map(Applied::scope));
        Arc::new(Checkout { members: members.collect(), scopes: scopes.collect() })
    }

    fn entries(&self) -> Vec<FilePath> {
        self.roots.0.iter().filter(|(_, root)| self.wants(root)).map(|(file, _)| file.clone()).collect()
    }

    fn sources(&self) -> &[FilePath] {
        &self.wanted
    }

    fn revise(&self, source: &Source, context: &Context, module: &mut Module) {
        self.revise_module(source, context, module);
    }

    fn is_outdated_by(&self, path: &str, now: &Disk) -> bool {
        let real = FilePath::from(now.would_be_real(path));
        let kind = now.find(&real).map(|(_, kind)| kind);
        match (self.listing.file(&real), kind) {
            (Some(file), Some(source::Kind::File)) => {
                roots::may_turn_on_text(file) || self.auto_imports.iter().any(|known| known.is_outdated_by(file))
            }
            (Some(_), _) => true,
            (None, None) => self.listing.has_folder(&real),
            (None, Some(kind)) => {
                paths::below(&self.place.top, &real).is_some()
                    && !self.listing.is_ignored(&real, kind == source::Kind::Folder)
            }
        }
    }

    fn arrange(&self, walked: &Walked) -> Arrangement {
        self.arranged(walked)
    }
}
