//! What the keys of configs and the words of commands do with the paths that they are given.

/// Tools that choose files without using them. A config's name or a command's program begins with one of these.
#[rustfmt::skip]
pub const CHOOSING_TOOLS: &[&str] = &[
    "eslint", "tslint", "oxlint", "stylelint", "jshint", "jscs", "xo", "standard", "biome", "prettier", "oxfmt", "dprint",
    "lint-staged", "lintstaged", "lefthook", "nano-staged", "cspell", "markdownlint", "codecov", "nycrc", "c8rc", "tsconfig",
    "jsconfig", "tailwind", "uno.", "unocss", "windi", "i18next", "lingui", "formatjs", "typedoc", "jsdoc", "knip", "madge",
    "depcruise", "dependency-cruiser", "deptree", "fallow", "turbo", "renovate", "dependabot", "labeler", "crowdin", "stryker",
    "sonar", "size-limit", "rimraf", "rm", "del", "mkdir", "git", "echo", "grep", "find", "components.json", "settings.json",
];

/// The keys and flags under which even those tools name code that they run.
#[rustfmt::skip]
pub const PLUGIN_KEYS: &[&str] = &[
    "c", "config", "extends", "plugin", "plugins", "jsplugins", "preset", "presets", "parser", "require", "rulesdir",
    "rulesdirectory", "formatter", "reporter", "transform", "entry", "entrypoints", "import", "loader",
];

/// A key with one of these in its name holds the files that such a tool chooses.
pub const PICKING_KEYS: &[&str] =
    &["file", "include", "project", "input", "source", "allow", "only", "target", "mutate"];

/// A key, flag or function with one of these in its lower-case name chooses files, or names what is written.
#[rustfmt::skip]
pub const CHOOSING_KEYS: &[&str] = &[
    "ignore", "exclude", "coverage", "watch", "lint", "prettier", "jshint", "purge", "clean", "external", "outfile",
    "outdir", "out-dir", "out-file", "sideeffects", "nyc", "optimizedeps", "transpile", "cache",
];

/// Those that must be the whole name.
#[rustfmt::skip]
pub const CHOOSING_NAMES: &[&str] = &["paths", "filters", "changes", "artifacts", "content", "dest", "output", "outputs", "inputs", "c8", "xo", "size-limit"];

/// The keys and functions that load even a glob as wide as `src/**/*.js`.
#[rustfmt::skip]
pub const LOADING_KEYS: &[&str] = &[
    "concat", "uglify", "terser", "browserify", "entities", "require", "spec", "testmatch", "preprocessors", "entry", "entries", "entrypoints",
    "input", "tsup", "tsdown", "esbuild",
];

/// The keys under which a word with no dot and no slash is a path all the same.
pub const PATH_KEYS: &[&str] = &["entry", "entryfile", "entrypoint", "main", "script", "handler", "require", "r"];

/// The keys that hold regular expressions for the paths of tests.
pub const TEST_PATTERN_KEYS: &[&str] = &["testRegex", "testMatch"];

/// What stands for some folder of the project at the start of a path.
#[rustfmt::skip]
pub const FOLDER_VARIABLES: &[&str] = &[
    "<rootDir>", "${configDir}", "${workspaceFolder}", "${workspaceRoot}", "{projectRoot}", "{workspaceRoot}", "%PUBLIC_URL%",
];

/// How the names of test runners, and of their configs, begin.
#[rustfmt::skip]
pub const TEST_TOOLS: &[&str] = &[
    "test", "jest", "vitest", "mocha", "karma", "playwright", "cypress", "ava", "jasmine", "protractor", "wdio", "tap", "uvu",
    "nightwatch", "cucumber",
];

/// The configs in which every glob may be loaded, in lower case.
pub const LOADING_CONFIGS: &[&str] = &["gulpfile", "karma"];

/// A key, flag or program with one of these in its name loads every file of a folder that it is given.
#[rustfmt::skip]
pub const FOLDER_KEYS: &[&str] = &[
    "migration", "seed", "models", "entities", "commands", "functions", "rulesdir", "loadtasks", "routes", "pagesdir",
    "dirs", "mocha", "recursive", "jasmine", "tap", "uvu", "spec", "src_folders", "autoload", "helpers", "schema", "static",
    "publicdir",
];

/// The keys that move the folder in which conventions and other paths start.
#[rustfmt::skip]
pub const BASE_KEYS: &[&str] = &[
    "root", "rootdir", "srcdir", "prefix", "dir", "directory", "sourceroot", "appdirectory", "basepath", "basedir", "context", "cwd", "testdir",
    "working-directory", "workingdirectory",
];

/// The keys that hold aliases.
pub const ALIAS_KEYS: &[&str] = &["alias", "aliases", "resolveAlias", "moduleNameMapper", "_moduleAliases"];

/// The keys that list folders in which bare names are looked up.
#[rustfmt::skip]
pub const MODULE_ROOT_KEYS: &[&str] = &[
    "modules", "modulePaths", "moduleDirectories", "root", "includePaths", "loadPaths", "_moduleDirectories",
];

/// The keys that list the extensions which a specifier may leave out.
pub const EXTENSION_KEYS: &[&str] = &["extensions", "moduleFileExtensions"];

/// The fields of a manifest that name what a package offers.
#[rustfmt::skip]
pub const ENTRY_FIELDS: &[&str] = &[
    "main", "module", "exports", "bin", "browser", "types", "typings", "source", "svelte", "style", "sass", "unpkg",
    "jsdelivr", "react-native", "jsnext:main", "es2015", "publishConfig",
];

/// The fields of a manifest that name no code.
#[rustfmt::skip]
pub const INERT_FIELDS: &[&str] = &[
    "name", "version", "description", "keywords", "author", "authors", "contributors", "maintainers", "license",
    "homepage", "bugs", "repository", "funding", "files", "engines", "workspaces", "directories", "typesVersions",
    "packageManager", "resolutions", "overrides", "pnpm", "peerDependenciesMeta", "dependenciesMeta",
];

/// Words that stand before the program in a command.
#[rustfmt::skip]
pub const LAUNCHERS: &[&str] = &[
    "npx", "npm", "pnpm", "pnpx", "yarn", "bunx", "exec", "dlx", "run", "cross-env", "cross-env-shell", "env", "dotenv",
    "nyc", "c8", "time", "sudo", "xargs", "xvfb-run", "RUN", "CMD", "ENTRYPOINT", "then", "do", "else",
];

/// Programs that run the script which they are given.
pub const INTERPRETERS: &[&str] =
    &["node", "tsx", "ts-node", "bun", "deno", "babel-node", "esno", "jiti", "vite-node", "zx"];

/// A file that has none of these in its text names no other file outside its imports.
#[rustfmt::skip]
pub const PATH_SIGNS: &[&str] = &[
    "__dirname", "import.meta.dirname", "import.meta.url", "process.cwd", "readdir", "glob(", "glob.sync", "globSync",
    "globby", "fast-glob", "serviceWorker.register", "addModule(", "importScripts(", "Worker(", "createResolver",
    "utoload", "utoLoad", "require-all", "require-dir", "consign", "entities:", "entryPoints", "commandDir", "executableFile",
];

/// A function with one of these in its lower-case name may load what lies in a folder that it is given.
pub const FOLDER_LOADERS: &[&str] = &["readdir", "glob", "require", "load", "import", "walk", "scan", "static", "dir"];

/// A script that has one of these in its text asks whether it is being run by hand.
pub const PROGRAM_SIGNS: &[&str] = &["require.main ==", "== require.main", "import.meta.main", "!module.parent"];

/// What stands before a module's name in code, and so in the templates of code that writes code.
pub const QUOTED_LOADS: &[&str] =
    &["require('@", "require(\"@", "require.resolve('", "require.resolve(\"", "import('@"];
