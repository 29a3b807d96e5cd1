//! What front-end tools add to Node's and TypeScript's resolution. Each applies only where those find nothing.

/// Names that no package can have, and the folder of the package that tools map them to.
pub const USUAL_ALIASES: &[(&str, &str)] = &[("@", "src"), ("$lib", "src/lib")];

/// The extensions that a specifier may leave out only if some plugin adds them.
pub const OTHER_EXTENSIONS: &[&str] =
    &[".vue", ".coffee", ".litcoffee", ".coffee.md", ".cjsx", ".iced", ".ls", ".co", ".svelte", ".mdx"];

/// The folders of a package that dev servers serve at `/`.
pub const SERVED_FOLDERS: &[&str] = &["", "public", "static"];

/// How the names of modules that SvelteKit makes up begin.
pub const VIRTUAL_PREFIXES: &[&str] = &["$app/", "$env/", "$service-worker"];

/// Where in a package builds usually put what they make.
pub const OUTPUT_FOLDERS: &[&str] =
    &["dist", "build", "lib", "out", "esm", "cjs", "es", "umd", "dist-es", "dist-cjs", "dist-types", "lib-esm"];

/// The folders that they make in there, one for each format.
pub const FORMAT_FOLDERS: &[&str] = &[
    "esm",
    "cjs",
    "es",
    "mjs",
    "umd",
    "lib",
    "dist",
    "build",
    "out",
    "types",
    "typings",
    "dts",
    "commonjs",
    "module",
    "modern",
    "legacy",
    "typescript",
    "es5",
    "es6",
    "es2015",
    "esm5",
    "esnext",
    "node",
    "browser",
    "dev",
    "prod",
];

/// What they put before the extension for each format.
pub const FORMAT_INFIXES: &[&str] = &[
    ".esm",
    ".es",
    ".cjs",
    ".umd",
    ".min",
    ".module",
    ".modern",
    ".esm-bundler",
    ".esm-browser",
    ".common",
    ".dev",
    ".prod",
    ".development",
    ".production",
    ".browser",
    ".node",
];

/// What they call the bundle of a whole package, if not by its name.
pub const BUNDLE_NAMES: &[&str] = &["index", "main", "bundle", "module", "types"];

/// What they make it of.
pub const SOURCE_FOLDERS: &[&str] = &["src", "source", "sources", "lib"];

/// What a built stylesheet may be made of.
pub const STYLE_SOURCES: &[&str] = &[".scss", ".sass", ".less"];

/// The configs by which a package may be compiled.
pub const BUILD_CONFIGS: &[&str] =
    &["tsconfig.build.json", "tsconfig.lib.json", "tsconfig.json", "tsconfig.esm.json", "tsconfig.cjs.json"];

/// How the names of the scripts that build a package begin.
pub const BUILD_SCRIPTS: &[&str] = &["build", "compile", "prepack", "prepublish"];

/// The fields beside `main` that may name a package's main file or its source.
pub const ENTRY_FIELDS: &[&str] = &["source", "module", "svelte", "browser", "react-native", "types", "typings"];

/// What React Native puts before the extension of a module.
pub const PLATFORM_SUFFIXES: &[&str] = &[".native", ".ios", ".android", ".web"];

/// What it puts before the extension of an image.
pub const DENSITY_SUFFIXES: &[&str] = &["@1x", "@1.5x", "@2x", "@3x", "@4x"];

/// The `exports` conditions of a package that has nothing for Node.
pub const BUNDLER_CONDITIONS: &[&str] = &["import", "svelte", "browser", "module", "style"];

/// The fields that name the main file of such a package.
pub const BUNDLER_MAIN_FIELDS: &[&str] = &["svelte", "browser"];
