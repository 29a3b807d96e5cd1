//! The compiler options that bear on which files are needed, and when.

use indexmap::IndexMap;
use serde::Deserialize;

/// A config's `compilerOptions`, with those that it inherits. Folders are absolute.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct CompilerOptions {
    /// Whether the types in decorated signatures are emitted as values.
    pub emit_decorator_metadata: Option<bool>,
    pub(in crate::resolve) custom_conditions: Option<Vec<String>>,
    pub(in crate::resolve) module_suffixes: Option<Vec<String>>,
    pub(super) base_url: Option<String>,
    pub(super) paths: Option<IndexMap<String, Vec<String>>>,
    /// The folder of the config that sets `paths`. TypeScript notes it under this name too.
    pub(super) paths_base_path: Option<String>,
    pub(super) root_dir: Option<String>,
    pub(super) root_dirs: Option<Vec<String>>,
    pub(super) out_dir: Option<String>,
    pub(super) type_roots: Option<Vec<String>>,
    module: Option<String>,
    isolated_modules: Option<bool>,
    preserve_const_enums: Option<bool>,
    strict: Option<bool>,
    strict_null_checks: Option<bool>,
    verbatim_module_syntax: Option<bool>,
    preserve_value_imports: Option<bool>,
    imports_not_used_as_values: Option<String>,
    jsx: Option<String>,
    jsx_factory: Option<String>,
    jsx_fragment_factory: Option<String>,
    react_namespace: Option<String>,
}

impl CompilerOptions {
    /// Whether a .ts file becomes CommonJS. Node's module kinds leave that to the package around it.
    pub(in crate::resolve) fn emits_common_js(&self, is_es_package: impl FnOnce() -> bool) -> bool {
        let module = self.module.as_deref().unwrap_or_default().to_ascii_lowercase();
        module == "commonjs" || module.starts_with("node") && !is_es_package()
    }

    /// Whether a `const enum` leaves nothing behind but its values, where they are used.
    pub fn inlines_const_enums(&self) -> bool {
        self.isolated_modules != Some(true) && self.preserve_const_enums != Some(true)
    }

    /// Whether `A | null` is a type other than `A`.
    pub fn checks_null(&self) -> bool {
        self.strict_null_checks.or(self.strict) == Some(true)
    }

    /// Whether an import stays even when each of its names is marked `type`.
    pub fn keeps_imports_verbatim(&self) -> bool {
        self.verbatim_module_syntax == Some(true)
            || self.imports_not_used_as_values.as_deref().is_some_and(|choice| !choice.eq_ignore_ascii_case("remove"))
    }

    /// Whether an import goes when none of its names is used as a value.
    pub fn erases_unused_imports(&self) -> bool {
        !self.keeps_imports_verbatim() && self.preserve_value_imports != Some(true)
    }

    /// The names that JSX uses without writing them.
    pub fn jsx_names(&self) -> impl Iterator<Item = &str> {
        let is_automatic = self.jsx.as_deref().is_some_and(|jsx| jsx.to_ascii_lowercase().starts_with("react-jsx"));
        let namespace = self.react_namespace.as_deref().unwrap_or("React");
        let factories = [self.jsx_factory.as_deref().or(Some(namespace)), self.jsx_fragment_factory.as_deref()];
        factories.into_iter().filter(move |_| !is_automatic).filter_map(|factory| factory?.split('.').next())
    }
}
