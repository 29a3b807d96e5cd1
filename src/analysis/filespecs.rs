//! uRequire's rule for choosing names by a list of patterns.

use serde::{Deserialize, Deserializer};

/// A list of inclusions and exclusions, as lib/options/filespecs.js compiles it. The last item that matches decides.
#[derive(Clone, Deserialize)]
pub struct Filespecs {
    /// The answer if no item matches.
    start: bool,
    items: Vec<Item>,
}

#[derive(Clone, Deserialize)]
struct Item {
    exclude: bool,
    test: Test,
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Test {
    Pattern(#[serde(deserialize_with = "compile")] regress::Regex),
    /// A JS function, by the index of its answer.
    Callback(usize),
    Rule(Filespecs),
}

fn compile<'de, D: Deserializer<'de>>(deserializer: D) -> Result<regress::Regex, D::Error> {
    #[derive(Deserialize)]
    struct Pattern {
        source: String,
        flags: String,
    }
    let Pattern { source, flags } = Pattern::deserialize(deserializer)?;
    regress::Regex::with_flags(&source, flags.as_str())
        .map_err(|error| serde::de::Error::custom(format!("cannot use /{source}/: {error}")))
}

impl Filespecs {
    /// Whether `name` is chosen, given what each callback says of it.
    pub fn matches(&self, name: &str, answers: &[bool]) -> bool {
        let decisive = self.items.iter().rfind(|item| match &item.test {
            Test::Pattern(pattern) => pattern.find(name).is_some(),
            Test::Callback(index) => answers.get(*index) == Some(&true),
            Test::Rule(nested) => nested.matches(name, answers),
        });
        decisive.map_or(self.start, |item| !item.exclude)
    }

    /// Whether the answer depends on JS functions.
    pub fn has_callbacks(&self) -> bool {
        self.items.iter().any(|item| match &item.test {
            Test::Pattern(_) => false,
            Test::Callback(_) => true,
            Test::Rule(nested) => nested.has_callbacks(),
        })
    }
}
