//! What the fuzz targets share. A target fails by panicking.

use std::sync::LazyLock;
use std::{env, fs};

use deptree_native::model::Module;
use deptree_native::{formats, script, walk};
use serde_json::{Value, json};

/// An empty folder, in which the fuzzed files are said to lie.
static FOLDER: LazyLock<String> = LazyLock::new(|| {
    let folder = env::temp_dir().join("deptree-fuzz/empty");
    fs::create_dir_all(&folder).expect("the temporary folder is writable");
    folder.display().to_string()
});

/// Analyses `text` as the file `name`, under `options` on top of the defaults.
pub fn analyse(name: &str, text: &str, mut options: Value) -> Module {
    options["cwd"] = json!(*FOLDER);
    options["types"] = json!(true);
    options["thorough"] = json!(options["thorough"] == true);
    let options = serde_json::from_value(options).expect("the options are valid");
    let (module, _) =
        script::on_pool(|| walk::analyse_text(text.into(), Some(name), options, &formats::All)).expect("no call fails");
    assert!(!has(&module, "internal"), "{:?}", module.diagnostics);
    module
}

/// Whether the parser took all of the file.
pub fn is_sound(module: &Module) -> bool {
    !has(module, "syntax") && !has(module, "too-deep")
}

/// Whether the module has a diagnostic with this code.
pub fn has(module: &Module, code: &str) -> bool {
    module.diagnostics.iter().any(|diagnostic| diagnostic.code == code)
}
