//! What a file's tsconfig says of it.

use compact_str::CompactString;

use super::Importer;
use crate::model::{Diagnostic, FilePath, paths};
use crate::resolve::tsconfig::{CompilerOptions, Config};

impl Importer<'_> {
    /// The options of the file's tsconfig or jsconfig.
    pub fn compiler(&self) -> &CompilerOptions {
        &self.config().options
    }

    /// The path of that config, if the file has one.
    pub fn config_path(&self) -> Option<&FilePath> {
        self.config().path.as_ref()
    }

    /// The files that this config chooses by `files`, `include` and `exclude`, sorted. They are listed on first use.
    pub fn included_files(&self) -> &[FilePath] {
        self.config().included_files(self.disk())
    }

    /// The modules that the config's declaration files declare. `find` is asked once for each config.
    pub fn ambient_modules(&self, find: impl FnOnce() -> Vec<CompactString>) -> &[CompactString] {
        self.config().ambient.get_or_init(|| self.disk().for_all(find))
    }

    /// What is wrong with that config, if it has been needed so far.
    pub fn problems(&self) -> &[Diagnostic] {
        self.config.get().filter(|_| !self.is_installed).map_or(&[], |config| &config.problems)
    }

    pub(super) fn config(&self) -> &Config {
        self.config.get_or_init(|| self.node.configs.of_file(self.path, self.node))
    }

    /// The config by which the file's imports are resolved. TypeScript reads a package with that of its user.
    pub(super) fn project(&self) -> &Config {
        if self.is_installed { self.node.start_config() } else { self.config() }
    }

    /// Whether TypeScript turns the file's import declarations into `require`.
    pub fn compiles_to_require(&self) -> bool {
        match paths::split_extension(self.path).1 {
            ".cts" => true,
            ".ts" | ".tsx" if self.is_installed && paths::is_declaration_file(self.path) => {
                self.project().options.has_node_modules_kind() && !self.is_in_es_package()
            }
            ".ts" | ".tsx" => self.emits_common_js() || self.is_node_common_js(),
            ".js" | ".jsx" => self.is_emitted() && (self.emits_common_js() || self.is_node_common_js()),
            _ => false,
        }
    }

    /// Whether it does the same to `import()`, which some module kinds keep.
    pub fn compiles_calls_to_require(&self) -> bool {
        self.compiles_to_require() && self.config_path().is_some() && !self.compiler().keeps_import_calls()
    }

    fn is_node_common_js(&self) -> bool {
        self.compiler().has_node_modules_kind() && !self.is_in_es_package()
    }

    fn is_emitted(&self) -> bool {
        !self.is_installed && self.compiler().emits_javascript_inputs() && self.config().includes(self.path)
    }

    fn emits_common_js(&self) -> bool {
        // Up to version 5, the default target is ES5. A config that was not read whole may have set another.
        let has_old_defaults = || {
            let is_whole = self.config_path().is_some() && !self.config().lacks_parent && !self.is_installed;
            is_whole && self.installed_typescript().is_none_or(|[major, ..]| major < 6)
        };
        self.compiler().emits_common_js(has_old_defaults)
    }

    pub(super) fn is_in_es_package(&self) -> bool {
        self.place.manifests(self.disk()).next().is_some_and(|it| it.json["type"] == "module")
    }
}
