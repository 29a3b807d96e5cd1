//! The environment that is known before any code runs.

use indexmap::IndexMap;
use serde_json::Value;

use super::config::{ApplicationConfig, Config, Runtime, Target};
use crate::formats::qooxdoo::record::Name;

/// Values by key.
pub type Environment = IndexMap<Name, Value>;

const ON_BY_DEFAULT: &str = "true qx.debug qx.debug.ui.queue qx.dynlocale qx.dyntheme module.databinding module.logger \
    module.property module.events qx.automaticMemoryManagement qx.promise qx.promise.warnings qx.promise.longStackTraces";
const OFF_BY_DEFAULT: &str = "qx.allowUrlSettings qx.allowUrlVariants qx.debug.touchpad.detection qx.aspects \
    qx.debug.databinding qx.debug.dispose qx.optimization.basecalls qx.optimization.comments qx.optimization.privates \
    qx.optimization.strings qx.optimization.variables qx.optimization.variants qx.nativeScrollBars";

/// The keys that the framework defines itself, so that no class has to provide them.
pub fn built_in() -> Environment {
    let switches = |keys: &'static str, on: bool| keys.split(' ').map(move |key| (key, Value::from(on)));
    let others = [("qx.debug.property.level", 0.into()), ("qx.blankpage", "qx/static/blank.html".into())];
    let all = switches(ON_BY_DEFAULT, true).chain(switches(OFF_BY_DEFAULT, false)).chain(others);
    all.map(|(key, value)| (key.into(), value)).collect()
}

/// The environment that all applications of a target start from. `version` is the framework's.
pub fn of_target(config: &Config, target: &Target, version: &Value) -> Environment {
    let mut environment = built_in();
    set(&mut environment, [("qx.compiler", true.into()), ("qx.compiler.version", version.clone())]);
    environment.extend(config.environment.clone());
    if target.kind == "build" {
        set(&mut environment, [("qx.debug", false.into())]);
    }
    environment.extend(target.environment.clone());
    let about_the_target = [
        ("qx.version", version.clone()),
        ("qx.compiler.targetType", target.kind.as_str().into()),
        ("qx.compiler.outputDir", format!("{}/", target.output_path.trim_end_matches('/')).into()),
        ("qx.target.privateArtifacts", config.private_artifacts.into()),
    ];
    set(&mut environment, about_the_target);
    environment
}

/// What an application adds to the environment of its target.
pub fn of_application(application: &ApplicationConfig) -> Environment {
    let mut environment = Environment::new();
    let about_the_application = [
        ("qx.headless", (application.runtime != Runtime::Browser).into()),
        ("qx.compiler.applicationName", application.name.as_deref().unwrap_or("index").into()),
        ("qx.compiler.applicationType", application.runtime.name().into()),
    ];
    set(&mut environment, about_the_application);
    environment.extend(application.environment.clone());
    environment
}

/// The keys to which no two of `environments` give different values.
pub fn agreed<'a>(environments: impl Iterator<Item = &'a Environment> + Clone) -> Environment {
    let mut all: Environment = environments.clone().flat_map(Environment::clone).collect();
    all.retain(|key, value| environments.clone().filter_map(|other| other.get(key)).all(|other| other == value));
    all
}

/// Sets some keys.
pub fn set(environment: &mut Environment, values: impl IntoIterator<Item = (&'static str, Value)>) {
    environment.extend(values.into_iter().map(|(key, value)| (key.into(), value)));
}
