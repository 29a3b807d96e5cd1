//! What a config or a command does with the paths under one of its keys.

use std::path::Path;

use crate::frameworks::Role;
use crate::frameworks::settings::{
    ALIAS_KEYS, CHOOSING_KEYS, CHOOSING_NAMES, CHOOSING_TOOLS, FOLDER_KEYS, LOADING_CONFIGS, LOADING_KEYS, PATH_KEYS,
    PICKING_KEYS, PLUGIN_KEYS, TEST_TOOLS,
};
use crate::project::checkout::is_script;

/// It follows from the tool, and changes with each key on the way to a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stance {
    /// What the files named here are there for.
    pub role: Role,
    /// Whether files are only picked out here, or written.
    chooses: bool,
    /// Whether that follows only from the tool, whose options may name code all the same.
    is_option: bool,
    /// Whether the last key is one under which even a tool that only chooses files names code.
    names_code: bool,
    /// Whether the tool is a compiler, which takes in each file that is listed by name.
    lists_files: bool,
    /// Whether a pattern here maps names, and so uses no file by itself.
    maps: bool,
    /// Whether a plain word here is a path.
    pub is_path: bool,
    /// Whether a folder stands for all that is in it.
    pub takes_folders: bool,
    /// Whether even a glob as wide as `src/**` counts.
    pub takes_all: bool,
}

impl Stance {
    pub fn new(role: Role) -> Self {
        let no = false;
        Self {
            role,
            chooses: no,
            is_option: no,
            names_code: no,
            lists_files: no,
            maps: no,
            is_path: no,
            takes_folders: no,
            takes_all: no,
        }
    }

    /// That of the config or the program with this name.
    pub fn of_tool(name: &str, role: Role) -> Self {
        let name = name.trim_start_matches('.').to_ascii_lowercase();
        let is_named = |tool: &&str| {
            let rest = (name.bytes().next() == tool.bytes().next()).then(|| name.strip_prefix(tool)).flatten();
            // A short name must not pass for the start of another: `del`, but not `deliver`.
            rest.is_some_and(|rest| tool.len() > 4 || !rest.starts_with(char::is_alphabetic) || rest.starts_with("rc"))
        };
        // A config that another extends may be called `base.eslintrc.json`.
        let mut parts = name.split('.').filter_map(|part| part.strip_suffix("rc"));
        let chooses = CHOOSING_TOOLS.iter().any(is_named) || parts.any(|part| CHOOSING_TOOLS.contains(&part));
        let role = match () {
            () if TEST_TOOLS.iter().any(is_named) => Role::Test,
            () if chooses => Role::Tool,
            () => role,
        };
        Self {
            chooses,
            is_option: chooses,
            lists_files: name.starts_with("tsconfig"),
            takes_all: LOADING_CONFIGS.iter().any(is_named),
            ..Self::new(role)
        }
    }

    /// That under a key, a flag or a called function.
    pub fn under(self, key: &str) -> Self {
        if key.is_empty() {
            return self;
        }
        let lower = key.trim_start_matches('-').to_ascii_lowercase();
        let is_among = |keys: &[&str]| keys.contains(&&*lower);
        // Its letters rule out nearly every part, at a tenth of the cost of a search.
        let letters = lower.bytes().fold(0_u64, |all, byte| all | 1 << (byte % 64));
        let could_hold = |part: &str| part.bytes().all(|byte| letters >> (byte % 64) & 1 == 1);
        let has_part = |parts: &[&str]| parts.iter().any(|part| could_hold(part) && lower.contains(part));
        // A key that is a path or a package's name says nothing of its value.
        let is_word = !lower.contains(['/', '.', '*']);
        let chooses = is_word && (has_part(CHOOSING_KEYS) || is_among(CHOOSING_NAMES));
        Self {
            role: if self.role == Role::Product && is_among(TEST_TOOLS) { Role::Test } else { self.role },
            chooses: self.chooses || chooses,
            is_option: self.is_option && !chooses && !has_part(PICKING_KEYS),
            names_code: is_among(PLUGIN_KEYS) || self.lists_files && lower == "files",
            lists_files: self.lists_files,
            maps: self.maps || ALIAS_KEYS.contains(&key) || key == "imports",
            is_path: is_among(PATH_KEYS) || self.is_path && self.takes_all,
            takes_folders: is_word && has_part(FOLDER_KEYS) || self.takes_folders && has_part(&["dir", "path"]),
            takes_all: self.takes_all || is_among(LOADING_KEYS),
        }
    }

    /// The same, where one file is named to be run, whatever else is only chosen.
    pub fn running(self) -> Self {
        Self { names_code: true, is_path: true, ..self }
    }

    /// The same, inside a text that may be prose about files that are only chosen.
    pub fn inside(self, outer: Self) -> Self {
        Self { chooses: self.chooses || outer.chooses, is_option: false, ..self }
    }

    /// The same, where a pattern uses nothing.
    pub fn exact(self) -> Self {
        Self { maps: true, ..self }
    }

    /// The same, taking folders also if `other` does.
    pub fn or_folders_of(self, other: Self) -> Self {
        Self { takes_folders: self.takes_folders || other.takes_folders, ..self }
    }

    pub fn takes_files(self) -> bool {
        !self.chooses || self.names_code
    }

    /// Whether it takes this text for a file, as it may if that is plainly the path of a script.
    pub fn takes(self, text: &str) -> bool {
        self.takes_files()
            || self.is_option && is_script(text) && (text.starts_with("./") || Path::new(text).has_root())
    }

    pub fn takes_patterns(self) -> bool {
        !self.chooses && !self.maps
    }
}
