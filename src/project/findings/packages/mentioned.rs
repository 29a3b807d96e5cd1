//! The packages that configs and commands name, in full or for short.

use compact_str::CompactString;
use rustc_hash::FxHashSet;

use crate::frameworks::packages::{COMMANDS, CONFIG_OWNERS, NAME_PREFIXES, NAME_SCHEMES, NAME_SUFFIXES, SCOPE_NAMES};
use crate::model::paths;
use crate::project::settings::{Kind, Setting};
use crate::resolve::split_package;

/// All that one setting says which could be a package's name, in lower case.
#[derive(Default)]
pub(super) struct Mentioned {
    names: FxHashSet<CompactString>,
    /// Those that stand in a config, where a name may be cut short.
    short_names: FxHashSet<CompactString>,
}

impl Mentioned {
    pub fn by(setting: &Setting) -> Self {
        let mut mentioned = Self::default();
        mentioned.add(setting);
        mentioned
    }

    fn add(&mut self, setting: &Setting) {
        let is_config = !matches!(setting.kind, Kind::Template | Kind::Guide);
        for word in &setting.said.words {
            for name in word.split(['!', '?', ',']).flat_map(names_in) {
                self.add_name(name, is_config);
            }
        }
        // A tool that has a config is in use, though only an editor or a hook may run it.
        let own = paths::file_name(&setting.path).trim_start_matches('.').split('.').next().unwrap_or_default();
        let folder = paths::file_name(paths::parent(&setting.path)).strip_prefix('.');
        for tool in [Some(own), own.strip_suffix("rc"), own.strip_suffix("file"), folder]
            .into_iter()
            .flatten()
            .filter(|_| is_config)
        {
            CONFIG_OWNERS.iter().for_each(|end| self.add_name(&[tool, end].concat(), true));
        }
    }

    fn add_name(&mut self, name: &str, is_config: bool) {
        let name = CompactString::from_str_to_lowercase(name);
        if is_config {
            self.short_names.insert(name.replace('-', "").into());
        }
        self.names.insert(name);
    }
}

/// What all the settings that bear on one manifest say.
pub(super) struct Mentions<'a>(pub Vec<&'a Mentioned>);

impl Mentions<'_> {
    pub fn has_command(&self, command: &str) -> bool {
        let command = CompactString::from_str_to_lowercase(command);
        self.0.iter().any(|it| it.names.contains(&command))
    }

    pub fn has(&self, package: &str) -> bool {
        let has_short = |name: &str| {
            let name = name.to_ascii_lowercase().replace('-', "");
            self.0.iter().any(|it| it.short_names.contains(&*name))
        };
        self.has_command(package)
            || usual_commands(package).any(|command| self.has_command(command))
            || has_short(package)
            || short_names(package).iter().any(|name| has_short(name))
    }
}

/// The commands that a package likely has.
pub(super) fn usual_commands(package: &str) -> impl Iterator<Item = &str> {
    let known =
        COMMANDS.iter().filter(move |(name, _)| *name == package).flat_map(|(_, commands)| commands.iter().copied());
    let (scope, own) = package.strip_prefix('@').and_then(|it| it.split_once('/')).unwrap_or(("", package));
    let by_scope = (matches!(own, "cli" | "core" | "test" | "dev") || own == scope).then_some(scope);
    let is_generic = !scope.is_empty() && (by_scope.is_some() || scope == "types");
    known.chain(by_scope).chain((!is_generic).then(|| own.strip_suffix("-cli").unwrap_or(own)))
}

/// The package that a word begins with or leads into, its scope, and the file at its end.
fn names_in(word: &str) -> impl Iterator<Item = &str> {
    let word = NAME_SCHEMES.iter().fold(word, |word, scheme| word.strip_prefix(scheme).unwrap_or(word));
    let installed = word.rsplit_once("node_modules/").map(|(_, inside)| inside.trim_start_matches(".bin/"));
    let word = installed.unwrap_or(word);
    let name = split_package(word).0;
    // `a@1.2` in a command, and `@a/b:c` for a builder.
    let name = name.match_indices(['@', ':']).find(|&(at, _)| at > 0).map_or(name, |(at, _)| &name[..at]);
    [name, name.split('/').next().unwrap_or(name)].into_iter().filter(|name| !name.is_empty())
}

fn short_names(package: &str) -> Vec<String> {
    let (scope, own) = package.split_once('/').unwrap_or(("", package));
    let mut cut: Vec<_> = NAME_PREFIXES.iter().filter_map(|prefix| own.strip_prefix(prefix)).collect();
    for name in [own].into_iter().chain(cut.clone()) {
        cut.extend(NAME_SUFFIXES.iter().filter_map(|suffix| name.strip_suffix(suffix)));
    }
    let scoped = cut.iter().map(|name| format!("{scope}/{name}"));
    let whole_scope = SCOPE_NAMES.contains(&own).then(|| [scope, scope.trim_start_matches('@')]).into_iter().flatten();
    scoped.chain(cut.iter().copied().chain(whole_scope).map(str::to_owned)).collect()
}
