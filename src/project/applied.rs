//! Which conventions hold where.

use rustc_hash::FxHashMap;

use super::checkout::{Listing, Package, Packages, is_fixture, under};
use super::settings::{Kind, Setting};
use crate::frameworks::{CONVENTIONS, Convention, Role};
use crate::model::{FilePath, Glob, paths};
use crate::resolve::{Alias, AliasPattern, Scope};

/// A convention in one place.
pub struct Applied {
    pub convention: &'static Convention,
    pub folder: FilePath,
    /// The number of the package there.
    pub package: usize,
    /// The manifest or the config that shows it to hold.
    pub shown_by: FilePath,
    /// The folders in which its globs start.
    pub bases: Vec<FilePath>,
    /// Whether it holds only because it does for a package above.
    is_inherited: bool,
}

/// All that hold in a checkout, in the order of their packages.
pub fn apply(packages: &Packages, settings: &[Setting], listing: &Listing) -> Vec<Applied> {
    let mut by_package = FxHashMap::<_, Vec<_>>::default();
    for (at, convention) in CONVENTIONS.iter().enumerate() {
        convention.packages.iter().for_each(|name| by_package.entry(*name).or_default().push(at));
    }
    let mut shown = Vec::new();
    let listed: Vec<Vec<_>> = (packages.iter())
        .map(|it| it.dependencies().filter_map(|(name, _)| by_package.get(name)).flatten().copied().collect())
        .collect();
    for package in packages.iter() {
        for lister in packages.upward(package) {
            let is_inherited = lister.number != package.number;
            let holding =
                listed[lister.number].iter().filter(|&&at| !is_inherited || CONVENTIONS[at].role == Role::Test);
            shown.extend(
                holding.map(|&at| (package.number, &package.folder, at, is_inherited, lister.manifest.as_ref())),
            );
        }
    }
    for setting in settings.iter().filter(|it| !is_fixture(packages.all()[it.package].inside(&it.path))) {
        let name = paths::file_name(&setting.path);
        let is_own = |config: &&str| name.strip_prefix(config).is_some_and(|it| it.is_empty() || it.starts_with('.'));
        let is_run = |words: &[&str]| !words.is_empty() && words.iter().all(|it| setting.said.words.contains(*it));
        let holding =
            CONVENTIONS.iter().enumerate().filter(|(_, it)| it.configs.iter().any(is_own) || is_run(it.command));
        shown.extend(holding.map(|(at, _)| (setting.package, &setting.home, at, false, Some(&setting.path))));
    }
    shown.sort_by_key(|&(package, folder, at, is_inherited, _)| (package, folder, at, is_inherited));
    shown.dedup_by_key(|&mut (_, folder, at, ..)| (folder, at));
    let applied = shown.into_iter().filter_map(|(package, folder, at, is_inherited, shown_by)| {
        let convention = &CONVENTIONS[at];
        let bases = bases_of(convention, folder, &packages.all()[package], settings, listing);
        Some(Applied { convention, folder: folder.clone(), package, shown_by: shown_by?.clone(), bases, is_inherited })
    });
    applied.collect()
}

/// Its usual folders, and those to which a config beside it has moved them. The narrowest comes first.
fn bases_of(
    of: &Convention,
    folder: &FilePath,
    package: &Package,
    settings: &[Setting],
    listing: &Listing,
) -> Vec<FilePath> {
    let usual = of.bases.iter().map(|base| paths::join(&**folder, base).into());
    let own = settings[settings.partition_point(|it| it.package < package.number)..].iter();
    let own = own.take_while(|it| it.package == package.number && !of.bases.is_empty());
    let moved = own.filter(|it| it.kind == Kind::Script && it.role == Role::Product && it.home == *folder);
    let moved =
        moved.flat_map(|it| &it.bases).filter(|base| paths::below(folder, base).is_some_and(|it| !it.is_empty()));
    let mut bases: Vec<FilePath> = Vec::new();
    for base in moved.cloned().chain(usual).chain([folder.clone()]) {
        if listing.has_folder(&base) && !bases.contains(&base) {
            bases.push(base);
        }
    }
    bases
}

impl Applied {
    /// Those of the sorted `files` that one of `globs` matches below a base, once their extensions are taken off.
    pub fn matching<'a>(&self, globs: &[&str], files: &'a [FilePath]) -> Vec<&'a FilePath> {
        let mut found = Vec::new();
        // The package above has matched those that go all the way down.
        for glob in globs.iter().filter(|glob| !self.is_inherited || !glob.starts_with("**")) {
            let (fixed, pattern) = Glob::split(glob);
            // A name is matched much sooner than a path.
            let name = pattern.strip_prefix("**/").filter(|name| !name.contains('/'));
            let matcher = std::cell::LazyCell::new(|| Glob::new(name.unwrap_or(pattern)).with_dots(true));
            for folder in self.bases.iter().map(|base| paths::join(&**base, &fixed)) {
                found.extend(under(files, &folder).iter().filter(|file| {
                    let inside = paths::below(&folder, paths::split_extension(file).0).unwrap_or_default();
                    let inside = if name.is_some() { paths::file_name(inside) } else { inside };
                    if cfg!(windows) { matcher.matches(&inside.replace('\\', "/")) } else { matcher.matches(inside) }
                }));
            }
        }
        found
    }

    /// Its aliases. They are defaults, which whatever a project spells out overrides.
    pub fn scope(&self) -> Option<Scope> {
        let alias = |(name, folder): &(&str, &str)| Alias {
            pattern: AliasPattern::Name((*name).into()),
            targets: self.bases.iter().map(|base| paths::join(&**base, folder)).collect(),
            is_fallback: true,
        };
        let aliases: Vec<_> = self.convention.aliases.iter().map(alias).collect();
        (!aliases.is_empty()).then(|| Scope { folder: self.folder.clone(), aliases, ..Scope::default() })
    }

    /// Whether the framework makes this module up.
    pub fn invents(&self, specifier: &str) -> bool {
        self.convention.virtuals.iter().any(|name| match name.strip_suffix('*') {
            Some(start) => specifier.starts_with(start),
            None => specifier == *name || name.ends_with('/') && specifier.starts_with(name),
        })
    }
}
