//! What the fuzz targets share. A target fails by panicking.

use std::sync::LazyLock;
use std::{env, fs, process};

use deptree_native::model::{Error, Module};
use deptree_native::{formats, script, walk};
use serde_json::{Value, json};

/// An empty folder, in which the fuzzed files are said to lie.
static FOLDER: LazyLock<String> = LazyLock::new(|| {
    let folder = env::temp_dir().join("deptree-fuzz/empty");
    fs::create_dir_all(&folder).expect("the temporary folder is writable");
    folder.display().to_string()
});

/// Analyses `text` as the file `name`, under `options` on top of the defaults.
pub fn analyse(name: &str, text: &str, options: Value) -> Module {
    try_analyse(name, text, options).expect("no call fails")
}

/// Analyses `text` as an entry on the disk, which a page or a build file must be to set a loader up. It may be refused.
pub fn analyse_as_entry(name: &str, text: &str) {
    let folder = env::temp_dir().join(format!("deptree-fuzz/{}", process::id()));
    let path = folder.join(name);
    fs::create_dir_all(&folder).and_then(|()| fs::write(&path, text)).expect("the temporary folder is writable");
    if let Err(error) = try_analyse(&path.display().to_string(), text, json!({})) {
        assert_ne!(error.code, "internal", "{}", error.message);
    }
}

/// Runs `work` where it may parse.
pub fn on_pool(work: impl FnOnce() + Send) {
    let run = || {
        work();
        Ok(())
    };
    script::on_pool(run).expect("nothing panics");
}

fn try_analyse(name: &str, text: &str, mut options: Value) -> Result<Module, Error> {
    options["cwd"] = json!(*FOLDER);
    options["types"] = json!(true);
    options["thorough"] = json!(options["thorough"] == true);
    let options = serde_json::from_value(options).expect("the options are valid");
    let (module, _) = script::on_pool(|| walk::analyse_text(text.into(), Some(name), options, &formats::All))?;
    assert!(!has(&module, "internal"), "{:?}", module.diagnostics);
    Ok(module)
}

/// Whether the parser took all of the file.
pub fn is_sound(module: &Module) -> bool {
    !has(module, "syntax") && !has(module, "too-deep")
}

/// Whether the module has a diagnostic with this code.
pub fn has(module: &Module, code: &str) -> bool {
    module.diagnostics.iter().any(|diagnostic| diagnostic.code == code)
}
