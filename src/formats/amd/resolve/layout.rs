//! A config's rules for turning ids into other ids, and ids into files and back.

use std::path::Path;

use compact_str::{CompactString, format_compact};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::{below, fold, is_remote};
use crate::analysis::Context;
use crate::formats::amd::config::{Base, Locations, Origin, Package, Pattern, Written};
use crate::model::{Error, FilePath, Target, paths};
use crate::script::literal::is_truthy;
use crate::source::Disk;

type Id = CompactString;

/// How many aliases may lead to one another.
const MAX_ALIAS_STEPS: usize = 8;

enum Matcher {
    Id(Id),
    Regex(regress::Regex),
}

/// Where the modules of one project are.
pub struct Layout {
    /// The folder that the config's paths start from.
    pub base: FilePath,
    /// The folder of the ids that nothing else places. Dojo's is the one above the base.
    top: FilePath,
    /// Whether such an id is asked of another host.
    is_remote: bool,
    /// Whether some of the config is unknown.
    is_partial: bool,
    /// The paths to try for each prefix, with `paths` ahead of `packages`. `None` is a place off the disk.
    places: Vec<(Id, Vec<Option<String>>)>,
    /// The real path of each place's folder and of its file, and its prefix.
    homes: Vec<(FilePath, Id)>,
    mains: FxHashMap<Id, Id>,
    map: IndexMap<Id, IndexMap<Id, Id>>,
    aliases: Vec<(Matcher, Id)>,
    /// The bundle that defines each module.
    bundles: FxHashMap<Id, Id>,
    /// Dojo differs from RequireJS in where a package's main comes from, and in what `*` maps.
    is_dojo: bool,
}

impl Layout {
    /// `folder` is the base of a project that has no config.
    pub fn new(config: &Written, folder: &FilePath, context: &Context) -> Result<Self, Error> {
        let disk = &context.disk;
        let given: IndexMap<Id, Locations> = config.key("paths")?;
        let mut places: Vec<_> = given.into_iter().map(|(prefix, locations)| (prefix, locations.list())).collect();
        let packages: Vec<_> = config.key::<Vec<Package>>("packages")?.into_iter().map(Package::parts).collect();
        places.extend(packages.iter().rev().map(|(name, location, _)| (name.clone(), vec![location.clone()])));
        let base = find_base(config, &places, folder, context)?;
        let mut mains: Vec<_> = packages.into_iter().map(|(name, _, main)| (name, main)).collect();
        let holds_dojo = disk.file(&paths::join(&*base, "dojo.js")).is_some() && paths::file_name(&base) == "dojo";
        let has_siblings =
            config.keys.get("tlmSiblingOfDojo").or_else(|| config.keys["has"].get("config-tlmSiblingOfDojo"));
        let is_elsewhere = matches!(config.site.base, Base::Remote(_));
        let has_siblings = (holds_dojo || config.site.is_dojo) && !is_elsewhere && has_siblings.is_none_or(is_truthy);
        for name in ["dojo", "dijit", "dojox"].into_iter().filter(|_| holds_dojo) {
            places.push((name.into(), vec![format!("../{name}")]));
            mains.insert(0, (name.into(), None));
        }
        let place = |written: &String| {
            let path = (!is_remote(written)).then(|| anchored(written, &base, disk));
            path.filter(|path| !is_elsewhere || written.starts_with('/') || exists(path, disk))
        };
        let bundles: IndexMap<Id, Vec<Id>> = config.key("bundles")?;
        let mut layout = Self {
            places: places.into_iter().map(|(prefix, list)| (prefix, list.iter().map(place).collect())).collect(),
            homes: Vec::new(),
            mains: FxHashMap::default(),
            map: config.key("map")?,
            aliases: aliases(config)?,
            bundles: bundles.iter().flat_map(|(to, ids)| ids.iter().map(|id| (id.clone(), to.clone()))).collect(),
            is_dojo: holds_dojo || config.site.is_dojo || config.keys.get("basePath").is_some(),
            top: if has_siblings { paths::parent(&base).into() } else { base.clone() },
            is_remote: is_elsewhere,
            is_partial: config.site.is_partial,
            base,
        };
        for (prefix, locations) in &layout.places {
            let found = locations.iter().flatten().flat_map(|at| [disk.folder(at), disk.file(&format!("{at}.js"))]);
            layout.homes.extend(found.flatten().map(|home| (home, prefix.clone())));
        }
        for (name, main) in mains {
            let main = main.or_else(|| layout.main_of(&name, disk)).unwrap_or_else(|| "main".into());
            let id = fold(&format!("{name}/{}", main.strip_suffix(".js").unwrap_or(&main)));
            layout.mains.extend(id.map(|id| (name, id)));
        }
        Ok(layout)
    }

    fn main_of(&self, package: &str, disk: &Disk) -> Option<String> {
        let file = |name: &str, extension: &str| self.locate(&format!("{package}/{name}"), extension, disk);
        match file("package", ".json") {
            Ok(Target::File(manifest)) if self.is_dojo || file("main", ".js").is_err() => {
                disk.read_json::<Value>(&manifest).ok()?.get("main")?.as_str().map(Into::into)
            }
            _ => None,
        }
    }

    /// The id that a loader takes an absolute id for. `is_module` is false for a plugin's resource, which has no main.
    pub fn normalise(&self, mut id: Id, referrer: Option<&str>, was_relative: bool, is_module: bool) -> Id {
        for step in 0..MAX_ALIAS_STEPS {
            let heeds_star = !(self.is_dojo && was_relative && step == 0);
            id = self.mapped(&id, referrer.filter(|_| step == 0), heeds_star).unwrap_or(id);
            id = self.mains.get(&id).filter(|_| is_module).cloned().unwrap_or(id);
            let matches = |(matcher, _): &&(Matcher, Id)| match matcher {
                Matcher::Id(alias) => *alias == id,
                Matcher::Regex(regex) => regex.find(&id).is_some(),
            };
            match self.aliases.iter().rfind(matches) {
                Some((_, target)) if *target != id => id = target.clone(),
                _ => break,
            }
        }
        self.bundles.get(&id).cloned().unwrap_or(id)
    }

    /// An entry for the referrer beats `*`; then the longest prefix of the id wins, and then that of the referrer.
    pub fn mapped(&self, id: &str, referrer: Option<&str>, heeds_star: bool) -> Option<Id> {
        let applies = |scope: &Id| match referrer {
            _ if scope == "*" => heeds_star,
            referrer => referrer.is_some_and(|referrer| below(scope, referrer).is_some()),
        };
        let tables = self.map.iter().filter(|(scope, _)| applies(scope));
        let rules = tables.flat_map(|(scope, table)| table.iter().map(move |(from, to)| (scope, from, to)));
        let matching = rules.filter(|(_, from, _)| below(from, id).is_some());
        let (_, from, to) = matching.max_by_key(|(scope, from, _)| (*scope != "*", from.len(), scope.len()))?;
        Some(format_compact!("{to}{}", &id[from.len()..]))
    }

    /// Where a normalised id leads, or the first path that was tried for it.
    pub fn locate(&self, id: &str, extension: &str, disk: &Disk) -> Result<Target, String> {
        let matching = self.places.iter().rev().filter(|(prefix, _)| below(prefix, id).is_some());
        let Some((prefix, locations)) = matching.max_by_key(|(prefix, _)| prefix.len()) else {
            let path = paths::join(&*self.top, id) + extension;
            return disk.file(&path).map(Target::File).ok_or(path);
        };
        let rest = id[prefix.len()..].trim_start_matches('/');
        let mut tried = locations.iter().flatten().map(|location| paths::join(location, rest) + extension);
        match tried.clone().find_map(|path| disk.file(&path)) {
            Some(file) => Ok(Target::File(file)),
            None if locations.contains(&None) => Ok(Target::External),
            None => Err(tried.next().unwrap_or_default()),
        }
    }

    /// Whether an id that is not on the disk may be found all the same.
    pub fn doubts(&self, id: &str) -> bool {
        self.is_partial || self.is_remote && !self.places.iter().any(|(prefix, _)| below(prefix, id).is_some())
    }

    /// The id of a script, if the config gives it one.
    pub fn id_of(&self, file: &str) -> Option<Id> {
        let inside = |folder: &str| file.strip_prefix(folder)?.strip_prefix(std::path::is_separator);
        let holding = self.homes.iter().rev().filter(|(home, _)| **home == *file || inside(home).is_some());
        let (prefix, rest) = match holding.max_by_key(|(home, _)| home.len()) {
            Some((home, prefix)) if **home == *file => return Some(prefix.clone()),
            Some((home, prefix)) => (format_compact!("{prefix}/"), inside(home)?),
            None => (Id::default(), inside(&self.top)?),
        };
        let stem = rest
            .strip_suffix(".coffee.md")
            .unwrap_or(paths::split_extension(rest).0)
            .replace(std::path::MAIN_SEPARATOR, "/");
        (!paths::in_node_modules(rest)).then(|| prefix + &stem)
    }
}

impl Locations {
    fn list(self) -> Vec<String> {
        match self {
            Self::One(location) => vec![location],
            Self::Fallbacks(locations) => locations,
        }
    }
}

impl Package {
    fn parts(self) -> (Id, String, Option<String>) {
        match self {
            Self::Name(name) => (name.clone(), name.into(), None),
            Self::Full { name, location, main } => (name.clone(), location.unwrap_or_else(|| name.into()), main),
        }
    }
}

fn aliases(config: &Written) -> Result<Vec<(Matcher, Id)>, Error> {
    let compile = |(pattern, target)| match pattern {
        Pattern::Id(id) => Ok((Matcher::Id(id), target)),
        Pattern::Regex { source, flags } => regress::Regex::with_flags(&source, flags.as_str())
            .map(|regex| (Matcher::Regex(regex), target))
            .map_err(|cause| config.wrong("aliases", &cause)),
    };
    config.key::<Vec<(Pattern, Id)>>("aliases")?.into_iter().map(compile).collect()
}

/// A config in a script gives its base as seen from a page, whose folder is unknown. Of the folders at and above the
/// script's, and the `dojo` folder that Dojo starts from, the one that makes the most of its paths true is taken.
fn find_base(
    config: &Written,
    places: &[(Id, Vec<String>)],
    folder: &FilePath,
    context: &Context,
) -> Result<FilePath, Error> {
    let disk = &context.disk;
    let key = if config.keys.get("basePath").is_some() { "basePath" } else { "baseUrl" };
    let written: String = config.key(key)?;
    let likely = match &config.site.base {
        Base::Known(base) | Base::Remote(base) => return Ok(base.clone()),
        Base::Likely(base) => Some(base.clone()),
        Base::Unknown => None,
    };
    let base = match &config.origin {
        Origin::Nowhere => Some(folder.clone()),
        Origin::Option => disk.folder(&paths::join(&*context.cwd, &written)),
        Origin::Named(file) | Origin::Found(file) => {
            let starts = match written.as_str() {
                "" => vec!["", "dojo", "node_modules/dojo"],
                written => vec![written.trim_start_matches('/')],
            };
            let pages = Path::new(paths::parent(file)).ancestors();
            let bases =
                pages.flat_map(|page| starts.iter().filter_map(move |start| disk.folder(&paths::join(page, start))));
            let score = |base: &FilePath| {
                let locations = places.iter().flat_map(|(_, locations)| locations);
                locations.filter(|location| exists(&paths::join(&**base, location), disk)).count()
            };
            let best = bases.min_by_key(|base| std::cmp::Reverse(score(base)));
            // A server may map the base to any folder.
            Some(best.or(likely).unwrap_or_else(|| paths::parent(file).into()))
        }
    };
    base.ok_or_else(|| config.wrong(key, &format_args!("there is no folder {}", paths::join(&*context.cwd, &written))))
}

/// A location that starts with `/` is a path on the disk, or on a site whose root is above the base.
fn anchored(location: &str, base: &str, disk: &Disk) -> String {
    let plain = paths::join(base, location);
    let Some(on_site) = location.strip_prefix('/').filter(|_| !exists(&plain, disk)) else { return plain };
    Path::new(base)
        .ancestors()
        .map(|root| paths::join(root, on_site.trim_start_matches('/')))
        .find(|path| exists(path, disk))
        .unwrap_or(plain)
}

/// Whether a location is a folder or a script.
pub fn exists(location: &str, disk: &Disk) -> bool {
    disk.folder(location).or_else(|| disk.file(&format!("{location}.js"))).is_some()
}
