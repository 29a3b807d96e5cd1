//! What a layer above has learned of a checkout, from its manifests and its tools' configs.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::alias::{Alias, Rule};
use crate::model::{FilePath, paths};

/// The packages of a checkout, and the rules that its tools add. With one, what a package builds means its source.
#[derive(Clone, Debug, Default)]
pub struct Checkout {
    /// The name and the real folder of each package.
    pub members: Vec<(String, FilePath)>,
    /// The rules for parts of it. A folder may have several scopes, which apply in this order.
    pub scopes: Vec<Scope>,
}

/// Rules for the files below one folder. The nearest scope goes first.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// Its real path.
    pub folder: FilePath,
    /// Each is tried in turn, until one leads somewhere.
    pub aliases: Vec<Alias>,
    /// Folders in which bare names are looked up too, as in `baseUrl` or webpack's `resolve.modules`.
    pub roots: Vec<FilePath>,
    /// Extensions to try after the usual ones, each with its dot.
    pub extensions: Vec<String>,
    /// The folders of its `file:`, `link:` and `workspace:` dependencies, by the names that it gives them.
    pub linked: Vec<(String, FilePath)>,
}

/// A scope, ready for look-ups.
pub(super) struct Rules {
    pub folder: FilePath,
    /// Those that go first, then the fallbacks.
    aliases: Vec<Rule>,
    first_count: usize,
    pub roots: Vec<FilePath>,
    pub extensions: Vec<String>,
    pub linked: Vec<(String, FilePath)>,
}

impl Rules {
    /// The aliases that go before all other rules. For a package within the scope's own, none does.
    pub fn first(&self, is_outer: bool) -> &[Rule] {
        &self.aliases[..if is_outer { 0 } else { self.first_count }]
    }

    /// The others, which apply where nothing is found.
    pub fn last(&self, is_outer: bool) -> &[Rule] {
        &self.aliases[self.first(is_outer).len()..]
    }
}

/// A checkout, ready for look-ups.
#[derive(Default)]
pub(super) struct Layout {
    members: FxHashMap<String, Vec<FilePath>>,
    scopes: FxHashMap<FilePath, Vec<Arc<Rules>>>,
}

impl Layout {
    pub fn new(checkout: &Checkout) -> Self {
        let mut layout = Self::default();
        for (name, folder) in &checkout.members {
            layout.members.entry(name.clone()).or_default().push(folder.clone());
        }
        for Scope { folder, aliases, roots, extensions, linked } in checkout.scopes.iter().cloned() {
            let rules = |late| aliases.iter().filter(move |it| it.is_fallback == late).filter_map(Rule::new);
            let mut aliases: Vec<_> = rules(false).collect();
            let first_count = aliases.len();
            aliases.extend(rules(true));
            let rules = Rules { folder: folder.clone(), aliases, first_count, roots, extensions, linked };
            layout.scopes.entry(folder).or_default().push(Arc::new(rules));
        }
        layout
    }

    /// The folder of the package with this name. Of several, it is the one closest to `from`.
    pub fn member(&self, name: &str, from: &str) -> Option<&FilePath> {
        self.members.get(name)?.iter().rev().max_by_key(|folder| paths::shared_depth(folder, from))
    }

    /// The scopes of exactly this folder.
    pub fn scopes_of(&self, folder: &str) -> &[Arc<Rules>] {
        self.scopes.get(folder).map_or(&[], Vec::as_slice)
    }
}
