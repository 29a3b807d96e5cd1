//! Where the target of an import comes from: the project, the runtime, or a package that some manifest lists.

use std::path::Path;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::rule::RuleSet;
use super::types::Types;
use crate::analysis::Context;
use crate::model::{Edge, FilePath, Target, paths};
use crate::resolve::{is_builtin, split_package, types_package};

const LISTS: [(&str, Types); 4] = [
    ("dependencies", Types::NPM),
    ("devDependencies", Types::DEV),
    ("optionalDependencies", Types::OPTIONAL),
    ("peerDependencies", Types::PEER),
];

pub struct Origin {
    /// What the rules call the target.
    pub name: String,
    pub path: Option<FilePath>,
    pub types: Types,
    pub license: Option<Rc<str>>,
}

pub struct Origins<'a> {
    context: &'a Context,
    rules: &'a RuleSet,
    asks_about_installs: bool,
    /// By folder, for those that have one.
    manifests: FxHashMap<String, Option<Rc<Value>>>,
}

fn folders_above(file: &str) -> impl Iterator<Item = &str> {
    Path::new(file).ancestors().skip(1).filter_map(Path::to_str)
}

impl<'a> Origins<'a> {
    pub fn new(context: &'a Context, rules: &'a RuleSet) -> Self {
        Self { context, rules, asks_about_installs: rules.asks_about_installs(), manifests: FxHashMap::default() }
    }

    pub fn name_of(&self, path: &str) -> String {
        let base = &self.rules.options.base;
        paths::below(base, path).filter(|_| cfg!(unix)).map_or_else(|| paths::relative(base, path), Into::into)
    }

    /// Nothing for a specifier that is computed.
    pub fn of(&mut self, importer: &str, Edge { reference, target }: &Edge) -> Option<Origin> {
        let specifier = &*reference.specifier;
        let named = |name: &str, types| Origin { name: name.into(), path: None, types, license: None };
        let options = &self.rules.options;
        let bare = specifier.strip_prefix("node:").filter(|name| is_builtin(name)).unwrap_or(specifier);
        let is_among = |names: &Vec<String>| names.iter().any(|name| name == bare);
        if options.builtins.as_ref().map_or(*target == Target::Builtin || is_among(&options.more_builtins), is_among) {
            return Some(named(bare, Types::CORE));
        }
        let (package, subpath) = split_package(specifier);
        Some(match target {
            Target::Computed => return None,
            Target::Missing(_) | Target::Builtin => named(bare, Types::UNKNOWN),
            Target::External if !options.assumes_installs => named(specifier, Types::UNKNOWN),
            Target::External if self.is_listed_above(importer, package) => {
                let name = format!("node_modules/{package}/{}", subpath.trim_start_matches('/'));
                named(&name, self.listing(importer, package))
            }
            Target::External => named(specifier, Types::UNDETERMINED),
            Target::File(path) => {
                let name = self.name_of(path);
                let mut origin = Origin { name, path: Some(path.clone()), types: Types::LOCAL, license: None };
                if paths::in_node_modules(&origin.name) && !paths::is_relative(specifier) {
                    origin.types = self.listing(importer, package);
                    self.add_install(&mut origin, path);
                } else if !paths::is_relative(specifier) && reference.kind != "reference" {
                    origin.types = self.alias(specifier, path);
                }
                origin
            }
        })
    }

    fn manifest_in(&mut self, folder: &str) -> Option<Rc<Value>> {
        if let Some(known) = self.manifests.get(folder) {
            return known.clone();
        }
        let disk = &self.context.disk;
        let file = disk.file(&paths::join(folder, "package.json"));
        let manifest = file.and_then(|file| disk.read_json(&file).ok()).map(Rc::new);
        self.manifests.entry(folder.into()).or_insert(manifest).clone()
    }

    /// The nearest manifest, or under `combinedDependencies` all from there up to the base.
    fn manifests_of(&mut self, file: &str) -> Vec<Rc<Value>> {
        let options = &self.rules.options;
        let folders = folders_above(file);
        if options.combined_dependencies {
            let inside = folders.take_while(|folder| paths::below(&options.base, folder).is_some());
            return inside.filter_map(|folder| self.manifest_in(folder)).collect();
        }
        folders.filter_map(|folder| self.manifest_in(folder)).take(1).collect()
    }

    /// Whether an install would put a package within the file's reach.
    fn is_listed_above(&mut self, file: &str, package: &str) -> bool {
        let names = [package, &types_package(package)];
        let lists_it =
            |manifest: &Value| LISTS.iter().any(|(key, _)| names.iter().any(|name| manifest[key].get(name).is_some()));
        folders_above(file).filter_map(|folder| self.manifest_in(folder)).any(|manifest| lists_it(&manifest))
    }

    /// The lists that name a package, or failing that its `@types`.
    fn listing(&mut self, importer: &str, package: &str) -> Types {
        let manifests = self.manifests_of(importer);
        let lists_of = |name: &str| {
            let has_it = |key: &str| manifests.iter().any(|manifest| manifest[key].get(name).is_some());
            LISTS.into_iter().filter(|(key, _)| has_it(key)).map(|(_, types)| types).reduce(|all, one| all | one)
        };
        let absent = if manifests.is_empty() { Types::NO_MANIFEST } else { Types::UNLISTED };
        let types = lists_of(package).or_else(|| lists_of(&types_package(package))).unwrap_or(absent);
        let bundles = manifests.iter().flat_map(|one| [&one["bundledDependencies"], &one["bundleDependencies"]]);
        let is_bundled = bundles.filter_map(Value::as_array).flatten().any(|name| name == package);
        if is_bundled { types | Types::BUNDLED } else { types }
    }

    /// Adds what the installed package says of itself.
    fn add_install(&mut self, origin: &mut Origin, path: &str) {
        let Some((_, inside)) = origin.name.rsplit_once("node_modules/").filter(|_| self.asks_about_installs) else {
            return;
        };
        let Some(manifest) = self.manifest_in(&path[..path.len() - split_package(inside).1.len()]) else { return };
        origin.license = manifest["license"].as_str().map(Into::into);
        if manifest["deprecated"] == true || manifest["deprecated"].as_str().is_some_and(|why| !why.is_empty()) {
            origin.types |= Types::DEPRECATED;
        }
    }

    /// How a name that is not relative came to mean a file of the project.
    fn alias(&mut self, specifier: &str, path: &str) -> Types {
        let resolve = &self.context.options.resolve;
        let spelt = paths::relative("/", path);
        let is_spelt_out = |whole: &str| whole.strip_suffix(specifier).is_some_and(|rest| rest.ends_with('/'));
        let stem = paths::split_extension(&spelt).0;
        let is_from_a_root = [&spelt, stem, stem.trim_end_matches("/index")].into_iter().any(is_spelt_out);
        let mut roots = resolve.modules.iter().flatten().map(|folder| paths::join(&*self.context.cwd, folder));
        let way = if resolve.alias.keys().any(|name| specifier.starts_with(name.trim_end_matches(['$', '*']))) {
            Types::WEBPACK
        } else if is_from_a_root && roots.any(|root| paths::below(&root, path).is_some()) {
            return Types::LOCAL_MODULE;
        } else if specifier.starts_with('#') {
            Types::SUBPATH
        } else if self.manifests_of(path).first().is_some_and(|own| own["name"] == split_package(specifier).0) {
            Types::WORKSPACE
        } else {
            Types::TSCONFIG | if is_from_a_root { Types::BASE_URL } else { Types::PATHS }
        };
        Types::LOCAL | Types::ALIASED | way
    }
}
