//! The table in which Yarn's Plug'n'Play says where each package finds its dependencies.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;

use crate::model::{Diagnostic, FilePath, paths};
use crate::source::Disk;

/// The table as Yarn writes it. A package is known by a name and a reference; the project's own are null.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Table {
    #[serde(default)]
    enable_top_level_fallback: bool,
    #[serde(default)]
    fallback_exclusion_list: Vec<(String, Vec<String>)>,
    #[serde(default)]
    fallback_pool: Vec<Dependency>,
    package_registry_data: Vec<(Option<String>, Vec<Instance>)>,
}

type Instance = (Option<String>, Listed);
/// A peer that nothing provides has no reference.
type Dependency = (String, Option<Reference>);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Listed {
    package_location: String,
    package_dependencies: Vec<Dependency>,
    #[serde(default)]
    discard_from_lookup: bool,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Reference {
    Plain(String),
    Renamed(String, String),
}

/// The folder of each package that may be asked for, by name.
type Homes = FxHashMap<String, FilePath>;

#[derive(Default)]
struct Package {
    dependencies: Homes,
    may_fall_back: bool,
}

/// The table, by real folders. Yarn's virtual copies of a package, one for each set of peers, are one package here.
pub struct Pnp {
    packages: FxHashMap<FilePath, Package>,
    fallback: Homes,
}

impl Pnp {
    /// The table of the project in `folder`, if it has one. The script that holds it is not run.
    pub fn read(folder: &str, disk: &Disk) -> Option<Result<Self, Diagnostic>> {
        let file = |name| disk.file(&paths::join(folder, name));
        let script = file(".pnp.cjs").or_else(|| file(".pnp.js"))?;
        let read = || {
            let flaw = |cause: &str| Diagnostic::error("config", &script, format!("Cannot read Yarn's table: {cause}"));
            let json = match inlined_table(&disk.read_setting(&script)?) {
                Some(json) => json,
                None => disk.read_setting(&file(".pnp.data.json").ok_or_else(|| flaw("none is written out"))?)?,
            };
            let table = Table::deserialize(&mut serde_json::Deserializer::from_str(&json));
            Ok(Self::new(&table.map_err(|error| flaw(&error.to_string()))?, folder, disk))
        };
        Some(read())
    }

    fn new(table: &Table, root: &str, disk: &Disk) -> Self {
        let instances = table.package_registry_data.iter().flat_map(|(name, instances)| {
            instances.iter().map(|(reference, listed)| ((name.as_deref().zip(reference.as_deref())), listed))
        });
        let located = instances.clone().map(|(id, listed)| (id, real_folder(root, &listed.package_location, disk)));
        let folders: FxHashMap<_, _> = located.collect();
        let add = |homes: &mut Homes, dependencies: &[Dependency]| {
            for (name, reference) in dependencies {
                let id = reference.as_ref().map(|reference| match reference {
                    Reference::Plain(reference) => (&**name, &**reference),
                    Reference::Renamed(name, reference) => (&**name, &**reference),
                });
                if let Some(home) = id.and_then(|id| folders.get(&Some(id))) {
                    homes.entry(name.clone()).or_insert_with(|| home.clone());
                }
            }
        };
        let strict = table.fallback_exclusion_list.iter();
        let strict: FxHashSet<_> = strict.flat_map(|(name, all)| all.iter().map(|it| (&**name, &**it))).collect();
        let mut pnp = Self { packages: FxHashMap::default(), fallback: Homes::default() };
        for (id, listed) in instances.filter(|(_, listed)| !listed.discard_from_lookup) {
            let Some(own) = id else {
                add(&mut pnp.fallback, &listed.package_dependencies);
                continue;
            };
            let new = || Package { may_fall_back: table.enable_top_level_fallback, ..Package::default() };
            let package = pnp.packages.entry(folders[&id].clone()).or_insert_with(new);
            package.may_fall_back &= !strict.contains(&own);
            add(&mut package.dependencies, &listed.package_dependencies);
        }
        add(&mut pnp.fallback, &table.fallback_pool);
        pnp
    }

    /// The folder of the package that `name` means to the files in `folder`.
    pub fn home(&self, folder: &str, name: &str) -> Option<&FilePath> {
        let package = Path::new(folder).ancestors().find_map(|above| self.packages.get(above.to_str()?))?;
        package.dependencies.get(name).or_else(|| self.fallback.get(name).filter(|_| package.may_fall_back))
    }
}

/// The text from where the table begins: a string in Yarn 4's script, and an object in that of Yarn 2 and 3.
fn inlined_table(script: &str) -> Option<String> {
    let Some((_, rest)) = script.split_once("const RAW_RUNTIME_STATE =") else {
        return script.find("return hydrateRuntimeState({").and_then(|at| Some(script[at..].split_once('(')?.1.into()));
    };
    let (mut letters, mut json) = (rest.trim_start().strip_prefix('\'')?.chars(), String::new());
    loop {
        match letters.next()? {
            '\'' => return Some(json),
            '\\' => json.extend(letters.next().filter(|escaped| !matches!(escaped, '\n' | '\r'))),
            letter => json.push(letter),
        }
    }
}

/// Where a package really lies. `a/__virtual__/hash/2/b` stands for `a/../../b`.
fn real_folder(root: &str, location: &str, disk: &Disk) -> FilePath {
    let behind_virtual = || {
        let (base, rest) = location.split_once("/__virtual__/").or_else(|| location.split_once("/$$virtual/"))?;
        let (steps, rest) = rest.split_once('/')?.1.split_once('/')?;
        Some(format!("{base}/{}{rest}", "../".repeat(steps.parse::<u8>().ok()?.into())))
    };
    let location = behind_virtual().unwrap_or_else(|| location.to_owned());
    // An archive is opened only when something in it is needed.
    let outside = location.find(".zip/").map_or(location.len(), |at| location[..at].rfind('/').unwrap_or(0));
    let (outside, inside) = location.split_at(outside);
    paths::join(disk.would_be_real(&paths::join(root, outside)), &format!("./{inside}")).into()
}
