//! What front-end tools add to Node's and TypeScript's resolution. Each applies only where those find nothing.

/// Names that no package can have, and the folder of the package that tools map them to.
pub const USUAL_ALIASES: &[(&str, &str)] = &[("@", "src"), ("$lib", "src/lib")];

/// The folders of a package that dev servers serve at `/`.
pub const SERVED_FOLDERS: &[&str] = &["", "public", "static"];

/// How the names of modules that SvelteKit makes up begin.
pub const VIRTUAL_PREFIXES: &[&str] = &["$app/", "$env/", "$service-worker"];

/// Where bundlers usually put what they make, and the folders that they make in there for each format.
pub const OUTPUT_FOLDERS: &[&str] = &["dist", "build", "lib", "out", "esm", "cjs", "es"];

/// What they make it of.
pub const SOURCE_FOLDER: &str = "src";

/// What React Native puts before the extension of a module.
pub const PLATFORM_SUFFIXES: &[&str] = &[".native", ".ios", ".android", ".web"];

/// What it puts before the extension of an image.
pub const DENSITY_SUFFIXES: &[&str] = &["@1x", "@1.5x", "@2x", "@3x", "@4x"];

/// The `exports` conditions of a package that has nothing for Node.
pub const BUNDLER_CONDITIONS: &[&str] = &["import", "svelte", "browser", "module", "style"];

/// The fields that name the main file of such a package.
pub const BUNDLER_MAIN_FIELDS: &[&str] = &["svelte", "browser"];
