//! Turns what configs say of aliases and module folders into rules for the resolver.

use std::path::Path;

use super::Setting;
use super::shape::{HOLE, Shape};
use crate::frameworks::Role;
use crate::frameworks::settings::FOLDER_VARIABLES;
use crate::model::paths;
use crate::project::checkout::Listing;
use crate::resolve::{Alias, AliasPattern, Scope};

impl Setting {
    /// The rules that it adds for the files below its home, if any.
    pub fn scope(&self, listing: &Listing) -> Option<Scope> {
        let mut aliases = Vec::new();
        for (key, shape) in &self.said.aliases {
            self.add_aliases(shape, key == "moduleNameMapper", &mut aliases);
        }
        let roots = self.said.module_roots.iter().flat_map(|root| self.places(root));
        let roots: Vec<_> = roots.filter(|root| listing.has_folder(root)).map(Into::into).collect();
        let is_extension = |it: &&String| it.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'.');
        let extensions = self.said.extensions.iter().filter(is_extension).map(|it| it.trim_start_matches('.'));
        let extensions: Vec<_> = extensions.filter(|it| !it.is_empty()).map(|it| format!(".{it}")).collect();
        let is_empty = aliases.is_empty() && roots.is_empty() && extensions.is_empty();
        (!is_empty).then(|| Scope { folder: self.home.clone(), aliases, roots, extensions, linked: Vec::new() })
    }

    fn add_aliases(&self, shape: &Shape, is_mapper: bool, aliases: &mut Vec<Alias>) {
        let mut add = |pattern, value: &Shape| {
            let targets: Vec<_> = value.texts().into_iter().flat_map(|text| self.targets(text)).collect();
            // What tests and stories put in a module's place is not what the product loads.
            let is_fallback = is_mapper || self.role != Role::Product || targets.is_empty();
            let is_alias = !targets.is_empty() || *value == Shape::False;
            aliases.extend(is_alias.then_some(Alias { pattern, targets, is_fallback }));
            is_alias
        };
        let name = shape.get("find").or_else(|| shape.get("name"));
        match (shape, name.zip(shape.get("replacement").or_else(|| shape.get("alias")))) {
            (_, Some((Shape::Text(name), value))) => _ = add(AliasPattern::Name(name.clone()), value),
            (_, Some((Shape::Regex { source, flags }, value))) => {
                add(AliasPattern::Regex { source: source.clone(), flags: flags.clone() }, value);
            }
            (Shape::Map(pairs), _) => {
                let pattern = |key: &String| match is_mapper || key.starts_with('^') {
                    true => AliasPattern::Mapper { source: key.clone(), flags: String::new() },
                    false => AliasPattern::Name(key.clone()),
                };
                // What is no alias may be a call or a branch that holds some.
                let others: Vec<_> =
                    pairs.iter().filter(|(key, it)| key.is_empty() || !add(pattern(key), it)).collect();
                others.into_iter().for_each(|(_, value)| self.add_aliases(value, is_mapper, aliases));
            }
            (Shape::List(items), _) => items.iter().for_each(|item| self.add_aliases(item, is_mapper, aliases)),
            _ => {}
        }
    }

    /// All that the target of an alias may mean, likeliest first.
    fn targets(&self, text: &str) -> Vec<String> {
        // Babel's module-resolver writes groups as `\1`.
        let text = (1..=9).fold(text.to_owned(), |text, group| match cfg!(windows) && Path::new(&text).has_root() {
            true => text,
            false => text.replace(&format!("\\{group}"), &format!("${group}")),
        });
        let is_bare = from_home(&text).is_none() && !paths::is_relative(&text) && !Path::new(&text).has_root();
        let places = self.places(&text).into_iter().map(|place| match text.ends_with('/') {
            true => place + "/",
            false => place,
        });
        is_bare.then(|| text.clone()).into_iter().chain(places).filter(|target| !target.contains(HOLE)).collect()
    }

    /// The absolute paths that a path written here may mean, likeliest first.
    pub fn places(&self, text: &str) -> Vec<String> {
        if Path::new(text).has_root() && paths::shared_depth(text, &self.home) > 1 {
            return vec![paths::join(text, text)];
        }
        let inside = ["./", from_home(text).unwrap_or(text)].concat();
        let mut places: Vec<_> = self.bases.iter().map(|base| paths::join(&**base, &inside)).collect();
        places.dedup();
        places
    }
}

/// The rest of a path that begins with a variable for some folder, or with what cannot be known.
pub fn from_home(text: &str) -> Option<&str> {
    let text = text.strip_prefix("./").filter(|rest| rest.starts_with(HOLE)).unwrap_or(text);
    let rest = FOLDER_VARIABLES.iter().find_map(|name| text.strip_prefix(name)).or_else(|| text.strip_prefix(HOLE))?;
    (rest.is_empty() || rest.starts_with('/') || !text.starts_with(HOLE)).then(|| rest.trim_start_matches('/'))
}
