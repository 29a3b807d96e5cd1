//! The files that code names outside its imports: a path that it builds, a folder that it lists.

use rustc_hash::FxHashSet;

use super::MENTION;
use crate::analysis::Context;
use crate::frameworks::Role;
use crate::frameworks::settings::FOLDER_LOADERS;
use crate::model::{Module, Reference, Target, When, paths};
use crate::project::Surveyed;
use crate::project::checkout::{Listing, Package, is_script, standalone};
use crate::project::settings::{self, HOLE, Kind, Saying, Setting, Shape, Stance, names_source};
use crate::source::Source;

impl Surveyed {
    pub(super) fn add_named_paths(
        &self,
        source: &Source,
        builds_path: bool,
        package: &Package,
        context: &Context,
        module: &mut Module,
    ) {
        let text = source.text().unwrap_or_default();
        let is_computed = module.edges.iter().any(|edge| edge.target == Target::Computed);
        let is_tool =
            || is_script(&source.path) && package.role_of(&source.path) == Role::Tool && package.role == Role::Product;
        let is_run = || self.roots.0.get(&source.path).is_some_and(|root| root.reason.starts_with("manifest script"));
        let is_page = module.format == "html";
        if !(builds_path || is_computed || is_page || is_tool() || is_run()) || text.len() > settings::MAX_BYTES {
            return;
        }
        // What a config names is a root already.
        if self.setting_at(&source.path).is_some() {
            return;
        }
        let mut setting = Setting::new(&source.path, Kind::Script, package);
        setting.role = package.role_of(&source.path);
        if is_page {
            setting.said.take_markup(text, names_source);
        } else if is_script(&source.path) || source.extension().is_empty() {
            let mut code = Code { setting: &mut setting, listing: &self.listing, is_computed, listed: Vec::new() };
            code.take(&settings::outline_alone(source, &package.folder).all, Stance::new(Role::Product));
            // A variable that holds such a folder says no more than the listing does.
            code.setting.said.sayings.retain(|saying| !code.listed.contains(&saying.text));
        }
        let finder = self.finder(context);
        let mut named = Vec::new();
        for saying in &setting.said.sayings {
            let mut files = finder.files(saying, &setting);
            // Only code that loads modules by name can be running the tests in a folder.
            if files.len() > 1 && !is_computed {
                files.retain(|file| standalone(paths::file_name(file)).is_none());
            }
            named.extend(files.into_iter().map(|file| (file, saying)));
        }
        let mut known: FxHashSet<_> = module.edges.iter().filter_map(|edge| edge.path().cloned()).collect();
        for (file, saying) in named.into_iter().filter(|(file, _)| *file != source.path && known.insert(file.clone())) {
            let relative = paths::relative(paths::parent(&source.path), &*file);
            let specifier = if relative.starts_with("../") { relative } else { format!("./{relative}") };
            let end = saying.text.rsplit([HOLE, '/', '\\']).next().filter(|end| !end.is_empty());
            let position = end.and_then(|end| text.find(end)).map(|at| source.position(at));
            let reference = Reference::new(specifier, MENTION, When::Lazy, position);
            module.add(Reference { opaque: !self.sources.has(&file), ..reference }, Target::File(file));
        }
    }
}

/// Unlike a config, code is full of texts that are no paths.
struct Code<'a> {
    setting: &'a mut Setting,
    listing: &'a Listing,
    /// Whether it loads a module by a name that it works out, which any of its texts could be.
    is_computed: bool,
    /// The folders that it only lists.
    listed: Vec<String>,
}

impl Code<'_> {
    /// Whether a plain word is the name of a folder beside the file.
    fn names_folder(&self, word: &str) -> bool {
        word.starts_with(char::is_alphanumeric)
            && self.listing.has_folder(&paths::join(paths::parent(&self.setting.path), word))
    }

    /// Whether a path is built from the file's own place, and is not merely a folder that holds the file.
    fn is_built_aside(&self, text: &str) -> bool {
        let own = &self.setting.path;
        paths::shared_depth(text, own) > 1 && paths::below(&paths::join(paths::parent(own), text), own).is_none()
    }

    fn take(&mut self, shape: &Shape, stance: Stance) {
        match shape {
            Shape::Text(text) if text.contains(' ') && !text.contains('\n') => self.setting.said.take_guide(text),
            Shape::Text(text) => {
                let is_built = paths::shared_depth(text, &self.setting.path) > 1 || text.starts_with(['.', HOLE]);
                let is_path = names_source(text)
                    || stance.takes_folders && self.names_folder(text)
                    || text.contains('/') && (is_built || self.is_computed || text.contains('*'));
                if is_path && stance.takes_files() && !text.contains('\n') {
                    let mut stance = stance;
                    stance.takes_folders |= self.is_computed && self.is_built_aside(text);
                    self.setting.said.sayings.insert(Saying { text: text.clone(), stance, script: None });
                }
            }
            Shape::List(items) => items.iter().for_each(|item| self.take(item, stance)),
            Shape::Map(pairs) => {
                for (key, value) in pairs {
                    if !value.has_text(&|text| text.contains(['/', '.']) || self.names_folder(text)) {
                        continue;
                    }
                    let lower = key.to_ascii_lowercase();
                    let mut stance = stance.under(key);
                    stance.takes_folders |= FOLDER_LOADERS.iter().any(|part| lower.contains(part));
                    stance.takes_all = false;
                    // Where modules are loaded by name, a listing may be the first step into all below it.
                    let listing = value.as_listing(key).filter(|_| !self.is_computed);
                    self.listed.extend(listing.as_ref().and(value.texts().first()).map(|folder| folder.to_string()));
                    self.take(listing.as_ref().unwrap_or(value), stance);
                }
            }
            Shape::Regex { .. } | Shape::False | Shape::Unknown => {}
        }
    }
}
