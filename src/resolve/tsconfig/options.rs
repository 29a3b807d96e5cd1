//! The compiler options that bear on which files are needed, and when.

use indexmap::IndexMap;
use serde::Deserialize;

/// A config's `compilerOptions`, with those that it inherits. Folders are absolute.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct CompilerOptions {
    /// Whether the types in decorated signatures are emitted as values.
    pub emit_decorator_metadata: Option<bool>,
    /// Whether decorators are TypeScript's older kind.
    pub experimental_decorators: Option<bool>,
    /// Whether class fields are defined, rather than assigned.
    pub use_define_for_class_fields: Option<bool>,
    /// Whether default and namespace imports of CommonJS go through helpers.
    pub es_module_interop: Option<bool>,
    /// Whether helpers are imported from tslib.
    pub import_helpers: Option<bool>,
    /// Whether iteration goes through helpers where the target lacks it.
    pub downlevel_iteration: Option<bool>,
    /// Whether `a.d.css.ts` declares `a.css`.
    pub allow_arbitrary_extensions: Option<bool>,
    /// The packages whose declarations every file sees.
    pub types: Option<Vec<String>>,
    /// The edition of JavaScript that is emitted, in any letter case.
    pub target: Option<String>,
    /// The module system that is emitted, in any letter case.
    pub module: Option<String>,
    /// What becomes of JSX, in any letter case.
    pub jsx: Option<String>,
    /// The package whose runtime JSX calls.
    pub jsx_import_source: Option<String>,
    /// Whether each file is compiled on its own.
    pub isolated_modules: Option<bool>,
    /// Whether a `const enum` is emitted too.
    pub preserve_const_enums: Option<bool>,
    /// Whether imports stay as they are written.
    pub verbatim_module_syntax: Option<bool>,
    /// Whether the compiler only checks, and some other tool emits.
    pub no_emit: Option<bool>,
    pub(in crate::resolve) custom_conditions: Option<Vec<String>>,
    pub(in crate::resolve) module_suffixes: Option<Vec<String>>,
    pub(in crate::resolve) base_url: Option<String>,
    pub(super) paths: Option<IndexMap<String, Vec<String>>>,
    /// The folder of the config that sets `paths`. TypeScript notes it under this name too.
    pub(super) paths_base_path: Option<String>,
    pub(super) root_dir: Option<String>,
    pub(super) root_dirs: Option<Vec<String>>,
    out_dir: Option<String>,
    declaration_dir: Option<String>,
    pub(super) type_roots: Option<Vec<String>>,
    module_resolution: Option<String>,
    resolve_package_json_exports: Option<bool>,
    allow_js: Option<bool>,
    check_js: Option<bool>,
    strict: Option<bool>,
    strict_null_checks: Option<bool>,
    preserve_value_imports: Option<bool>,
    imports_not_used_as_values: Option<String>,
    jsx_factory: Option<String>,
    jsx_fragment_factory: Option<String>,
    react_namespace: Option<String>,
}

/// Whether an option is set to something that begins with one of `starts`, in any letter case.
fn starts_with(option: &Option<String>, starts: &[&str]) -> bool {
    let has = |start: &&str| {
        option.as_ref().and_then(|it| it.get(..start.len())).is_some_and(|it| it.eq_ignore_ascii_case(start))
    };
    starts.iter().any(has)
}

impl CompilerOptions {
    pub(super) fn output_folders(&self) -> impl Iterator<Item = &String> {
        self.out_dir.iter().chain(&self.declaration_dir)
    }

    pub(super) fn allows_js(&self) -> bool {
        self.allow_js.or(self.check_js) == Some(true)
    }

    /// Whether JavaScript is compiled too, into a folder of its own.
    pub(in crate::resolve) fn emits_javascript_inputs(&self) -> bool {
        self.allows_js() && self.out_dir.is_some() && self.no_emit != Some(true)
    }

    /// Whether every .ts file becomes CommonJS.
    pub(in crate::resolve) fn emits_common_js(&self, has_old_defaults: impl FnOnce() -> bool) -> bool {
        match (&self.module, &self.target) {
            (Some(_), _) => starts_with(&self.module, &["commonjs", "umd"]),
            _ if self.resolves_as_bundler() || self.verbatim_module_syntax == Some(true) => false,
            (None, Some(_)) => self.lowers_to_var(),
            (None, None) => self.no_emit != Some(true) && has_old_defaults(),
        }
    }

    /// Whether the module system is left to the package around each file.
    pub(in crate::resolve) fn has_node_modules_kind(&self) -> bool {
        starts_with(&self.module, &["node"])
    }

    pub(in crate::resolve) fn keeps_import_calls(&self) -> bool {
        starts_with(&self.module, &["node", "preserve"])
    }

    pub(in crate::resolve) fn resolves_as_bundler(&self) -> bool {
        starts_with(&self.module_resolution, &["bundler"])
            || self.module_resolution.is_none() && starts_with(&self.module, &["preserve"])
    }

    /// Whether the type checker heeds a package's `exports`, as it does not under `node10`.
    pub(in crate::resolve) fn reads_exports(&self) -> bool {
        self.resolve_package_json_exports.unwrap_or_else(|| match self.module_resolution {
            Some(_) => starts_with(&self.module_resolution, &["node16", "nodenext", "bundler"]),
            None => !self.emits_common_js(|| false),
        })
    }

    /// Whether a `const enum` is emitted, even where its values are inlined.
    pub fn keeps_const_enums(&self) -> bool {
        self.isolates_modules() || self.preserve_const_enums == Some(true)
    }

    /// Whether the target is said to be so old that `let`, `const` and classes become `var`.
    pub fn lowers_to_var(&self) -> bool {
        self.target.as_ref().is_some_and(|target| ["es3", "es5"].iter().any(|old| target.eq_ignore_ascii_case(old)))
    }

    /// Whether each file must be compiled with no look at any other.
    pub fn isolates_modules(&self) -> bool {
        self.isolated_modules == Some(true) || self.verbatim_module_syntax == Some(true)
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
