//! What the names of files and folders mean in any project, whatever it is built with.

use super::Role;

/// Folders that tools fill, whether or not git ignores them.
#[rustfmt::skip]
pub const GENERATED_FOLDERS: &[&str] = &[
    "node_modules", "bower_components", "jspm_packages", ".git", ".hg", ".svn", ".yarn", ".pnpm-store", ".next", ".nuxt",
    ".output", ".svelte-kit", ".astro", ".angular", ".docusaurus", ".contentlayer", ".expo", ".react-router", ".turbo",
    ".vercel", ".netlify", ".wrangler", ".cache", ".parcel-cache", ".nyc_output", ".nx", ".venv", ".worktrees",
];

/// Segments of a path, or parts of a file's name, that say that a tool writes it.
pub const GENERATED_NAMES: &[&str] = &["generated", "__generated__", "_generated", "gen", "$types", "+types"];

/// Files that mark the top of a project.
pub const PROJECT_MARKS: &[&str] =
    &["package.json", "deno.json", "deno.jsonc", "pnpm-workspace.yaml", "lerna.json", "compile.json", ".git"];

/// Files that mark the top of a monorepo, as the `workspaces` of a manifest do.
pub const WORKSPACE_MARKS: &[&str] = &["pnpm-workspace.yaml", "lerna.json", "nx.json", "rush.json"];

/// Files that make a project of their own folder, though not of the folders below it.
pub const WEAK_PROJECT_MARKS: &[&str] = &["index.html", "tsconfig.json", "jsconfig.json", "bower.json"];

/// Where Node, npm and bundlers start a package if they are not told, without the extension.
pub const DEFAULT_ENTRIES: &[&str] = &["index", "server", "src/index"];

/// Where else a package may start.
pub const USUAL_ENTRIES: &[&str] =
    &["main", "app", "cli", "mod", "src/main", "src/server", "src/app", "src/cli", "source/index", "lib/index"];

/// The folders that hold a package's own sources, beside its top.
pub const SOURCE_FOLDERS: &[&str] = &["src", "source", "lib", "app", "packages", "apps"];

/// Folders at the top of a package that only builds and reports fill, even if they are committed.
pub const REPORT_FOLDERS: &[&str] = &["dist", "out", "coverage", "storybook-static", "dist-electron"];

/// The extensions of JavaScript and TypeScript.
pub const SCRIPT_EXTENSIONS: &[&str] = &[".js", ".ts", ".tsx", ".jsx", ".mjs", ".cjs", ".mts", ".cts"];

/// The extensions of the other code that markup and configs name.
pub const PAGE_EXTENSIONS: &[&str] = &[".css", ".scss", ".sass", ".less", ".vue", ".svelte", ".astro", ".coffee"];

/// The tags that make a page of some HTML.
pub const PAGE_SIGNS: &[&str] = &["!doctype", "html", "head>", "script", "link "];

/// What a module's version for another host has before its extension, beside React Native's.
pub const HOST_SUFFIXES: &[&str] = &[".macos", ".windows", ".tv", ".tvos", ".electron", ".desktop", ".weapp", ".h5"];

/// A kind of file that is run without being imported.
pub struct Standalone {
    /// What one is called.
    pub what: &'static str,
    /// What it is there for.
    pub role: Role,
    /// The parts of a name that mark one, after its first dot.
    pub marks: &'static [&'static str],
    /// The folders in which every source is one.
    pub folders: &'static [&'static str],
}

/// What is a root in any project. The first that fits a file decides.
#[rustfmt::skip]
pub const STANDALONES: &[Standalone] = &[
    Standalone { what: "fixture", role: Role::Test, marks: &["fixture"], folders: FIXTURE_FOLDERS },
    Standalone { what: "mock", role: Role::Test, marks: &[], folders: &["__mocks__"] },
    Standalone {
        what: "test", role: Role::Test, folders: &["__tests__", "__test__", "__specs__"],
        marks: &["test", "spec", "tests", "test-d", "spec-d", "e2e", "e2e-spec", "cy", "vitest", "unit", "int-spec"],
    },
    Standalone { what: "story", role: Role::Tool, marks: &["stories", "story", "figma"], folders: &[] },
    Standalone { what: "benchmark", role: Role::Tool, marks: &["bench", "benchmark"], folders: &["bench", "benchmark", "benchmarks"] },
    Standalone { what: "migration", role: Role::Product, marks: &[], folders: &["migrations", "seeds", "seeders"] },
];

/// Folders whose files tests read as data, and which may be broken on purpose.
#[rustfmt::skip]
pub const FIXTURE_FOLDERS: &[&str] = &[
    "fixtures", "fixture", "__fixtures__", "__testfixtures__", "test-fixtures", "testdata", "test-data",
    "test-resources", "__snapshots__",
];

/// Folders at the top of a package whose files are used one by one, and what they are there for.
#[rustfmt::skip]
pub const OPEN_FOLDERS: &[(&str, &str, Role)] = &[
    ("public", "served as it is", Role::Product), ("static", "served as it is", Role::Product),
    ("example", "example", Role::Tool), ("examples", "example", Role::Tool), ("demo", "example", Role::Tool),
    ("demos", "example", Role::Tool), ("samples", "example", Role::Tool), ("docs", "part of the docs", Role::Tool),
    ("doc", "part of the docs", Role::Tool), ("template", "template", Role::Product),
    ("templates", "template", Role::Product), ("flow-typed", "declarations", Role::Tool),
];

/// Folders of tests and of what only they need.
pub const TEST_FOLDERS: &[&str] =
    &["test", "tests", "spec", "specs", "e2e", "cypress", "playwright", "__tests__", "__test__", "__mocks__"];

/// Folders of the scripts that build and maintain a package.
#[rustfmt::skip]
pub const TOOL_FOLDERS: &[&str] = &[
    "scripts", "script", "build", "tools", "tooling", "tasks", "config", "configs", "conf", "gulp", "grunt", "webpack", "ci",
];

/// How the names of tools' scripts begin, in lower case.
#[rustfmt::skip]
pub const CONFIG_PREFIXES: &[&str] = &[
    "webpack.", "rollup.", "esbuild.", "rspack.", "karma.", "vitest.workspace.", "vitest.projects.", "gruntfile.",
    "gulpfile.", "plopfile.", "jakefile.", "knexfile.", "dangerfile.", "herebyfile.", "gatsby-", "config-overrides.",
    "package-scripts.", "ormconfig.", "webpack.mix.", "wallaby.", "next-env.", "cucumber.", "serverless.",
];

/// Data files that are configs wherever they lie.
#[rustfmt::skip]
pub const ROAMING_CONFIGS: &[&str] = &[
    "project.json", "manifest.json", "ng-package.json", "function.json", "plugin.json", "collection.json",
    "builders.json", "executors.json", "generators.json", "migrations.json", "action.yml", "action.yaml",
    "serverless.yml", "serverless.yaml", "template.yml", "template.yaml", "wrangler.toml", "jasmine.json", "mocha.opts",
    "jest-e2e.json", "deno.json",
];

/// The files that pin installed packages.
#[rustfmt::skip]
pub const LOCK_FILES: &[&str] = &[
    "package-lock.json", "npm-shrinkwrap.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock", "bun.lockb", "deno.lock",
];

/// How the names of files of commands begin, in lower case.
pub const COMMAND_FILES: &[&str] = &["dockerfile", "makefile", "procfile", "justfile", "jenkinsfile", "rakefile"];

/// The extensions of other files of commands and settings.
pub const COMMAND_EXTENSIONS: &[&str] =
    &["sh", "bash", "ps1", "bat", "cmd", "mk", "toml", "opts", "service", "dockerfile"];

/// The extensions of templates that a server makes pages of.
#[rustfmt::skip]
pub const TEMPLATE_EXTENSIONS: &[&str] = &[
    "ejs", "pug", "jade", "hbs", "handlebars", "mustache", "njk", "liquid", "twig", "jinja", "j2", "erb", "haml", "slim",
    "php", "jsp", "cshtml", "razor", "tmpl", "gohtml", "heex",
];

/// Folders in which a file with no extension is a command.
pub const COMMAND_FOLDERS: &[&str] = &["bin", "script", "scripts", "tools", ".husky", ".githooks"];

/// The documents that tell people which scripts to run, in lower case.
pub const GUIDES: &[&str] = &["readme", "contributing", "development", "developing", "releasing", "agents"];

/// How the names of the configs that decide how files are resolved or compiled begin.
#[rustfmt::skip]
pub const GOVERNING_CONFIGS: &[&str] = &[
    "babel.config", ".babelrc", ".swcrc", "vite.config", "webpack.", "rspack.", "rollup.config", "next.config", "nuxt.config",
    "svelte.config", "astro.config", "vue.config", "metro.config", "craco.config", "angular.json", "deno.json", "bunfig.toml",
    "import_map.json", "importmap.json",
];

/// The files beside lock files that decide which packages are installed.
pub const INSTALL_FILES: &[&str] =
    &["pnpm-workspace.yaml", "lerna.json", ".npmrc", ".yarnrc.yml", ".pnp.cjs", ".pnp.data.json"];

/// The exports that a compiler reads in every file with an extension.
pub const COMPILER_READS: &[(&str, &[&str])] = &[(".astro", &["Props", "partial", "prerender"])];

/// The extensions of data that may be the config of some tool that we do not know.
pub const DATA_EXTENSIONS: &[&str] = &[".json", ".jsonc", ".json5", ".yml", ".yaml", ".xml", ".ini"];
