//! Which files of a checkout say how the rest are used.

use crate::frameworks::Role;
use crate::frameworks::layout::{
    COMMAND_EXTENSIONS, COMMAND_FILES, COMMAND_FOLDERS, CONFIG_PREFIXES, GUIDES, LOCK_FILES, ROAMING_CONFIGS,
    SOURCE_FOLDERS, TEMPLATE_EXTENSIONS, TOOL_FOLDERS,
};
use crate::model::paths;
use crate::project::checkout::{is_fixture, is_script, role_of, segments, standalone};

/// How such a file is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Manifest,
    /// A config that is a script.
    Script,
    Json,
    Yaml,
    /// Shell commands, or anything else in which paths stand as words.
    Commands,
    /// Markup or prose that may name scripts and components anywhere.
    Template,
    /// Prose in which only commands count.
    Guide,
}

impl Kind {
    /// `inside` is the file's path in its package.
    pub fn of(inside: &str) -> Option<Self> {
        let name = paths::file_name(inside);
        let folder = &inside[..inside.len() - name.len()];
        let kind = if is_script(name) || name.ends_with(".coffee") {
            is_config(inside).then_some(Self::Script)
        } else {
            Self::of_data(folder, name)
        };
        kind.filter(|&kind| kind == Self::Template || !is_fixture(inside))
    }

    fn of_data(folder: &str, name: &str) -> Option<Self> {
        let lower = name.to_ascii_lowercase();
        let (stem, extension) = paths::split_extension(&lower);
        let extension = extension.trim_start_matches('.');
        let is_near_top = || folder.is_empty() || is_in_hidden_folder(folder) || is_tool_folder(folder);
        let is_config = || {
            let is_marked = lower.starts_with('.') || stem.ends_with("rc") || stem.ends_with(".config");
            (is_near_top() || is_marked || ROAMING_CONFIGS.contains(&name)) && !LOCK_FILES.contains(&name)
        };
        Some(match extension {
            "json" if name == "package.json" => Self::Manifest,
            "json" | "jsonc" if is_config() => Self::Json,
            "yaml" | "yml" if is_config() || stem.contains("compose") => Self::Yaml,
            // A file such as .babelrc may be either, and YAML has no comments of JSON's kind.
            "" if lower.starts_with('.') && lower.ends_with("rc") => Self::Commands,
            "" if segments(folder).next_back().is_some_and(|last| COMMAND_FOLDERS.contains(&last)) => Self::Commands,
            "md" if GUIDES.contains(&stem) => Self::Guide,
            _ if COMMAND_EXTENSIONS.contains(&extension) => Self::Commands,
            _ if COMMAND_FILES.iter().any(|start| lower.starts_with(start)) => Self::Commands,
            _ if TEMPLATE_EXTENSIONS.contains(&extension) => Self::Template,
            _ => return None,
        })
    }
}

fn is_in_hidden_folder(folder: &str) -> bool {
    segments(folder).any(|segment| segment.starts_with('.'))
}

fn is_tool_folder(folder: &str) -> bool {
    segments(folder).count() <= 2 && segments(folder).next().is_some_and(|first| TOOL_FOLDERS.contains(&first))
}

/// Whether a script is one that a tool loads by its name. `src/app.config.ts` is ordinary code.
fn is_config(inside: &str) -> bool {
    let name = paths::file_name(inside);
    let folder = &inside[..inside.len() - name.len()];
    let is_marked = || name.split(['.', '-']).skip(1).any(|part| matches!(part, "config" | "conf"));
    let is_known = || {
        let starts_with = |start: &&str| name.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start));
        CONFIG_PREFIXES.iter().any(starts_with)
    };
    let is_among_sources = || {
        let own = segments(folder).filter(|segment| !matches!(*segment, "packages" | "apps"));
        own.into_iter().any(|segment| SOURCE_FOLDERS.contains(&segment))
    };
    let is_aside = || folder.is_empty() || role_of(inside) != Role::Product;
    let is_config = name.starts_with('.')
        || is_in_hidden_folder(folder)
        || is_known() && (is_aside() || is_marked())
        || is_marked() && name.matches('.').count() > 1 && !is_among_sources();
    is_config && !paths::is_declaration_file(name) && standalone(name).is_none()
}
