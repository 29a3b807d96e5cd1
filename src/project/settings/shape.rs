//! The one form in which a config is looked at, whether it is written in JSON, YAML or JavaScript.

use saphyr_parser::{Event, Parser};
use serde_json::Value;

use crate::model::{Diagnostic, FilePath, Position};

/// In a text, it stands for what cannot be known without running code.
pub const HOLE: char = '\0';

/// As deep as the JSON parser goes.
const MAX_DEPTH: usize = 128;

/// The texts of a config, under the keys that lead to them.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Shape {
    Text(String),
    Regex {
        source: String,
        flags: String,
    },
    /// Items, or the values that something may have.
    List(Vec<Shape>),
    /// Properties. In code, the name of a variable or of a called function is a key too.
    Map(Vec<(String, Shape)>),
    False,
    #[default]
    Unknown,
}

impl Shape {
    pub fn keyed(key: impl Into<String>, value: Self) -> Self {
        Self::Map(vec![(key.into(), value)])
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Map(pairs) = self else { return None };
        pairs.iter().rev().find(|(own, _)| own == key).map(|(_, value)| value)
    }

    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// The text that it is, or those that it lists.
    pub fn texts(&self) -> Vec<&str> {
        match self {
            Self::List(items) => items.iter().flat_map(Self::texts).collect(),
            other => other.text().into_iter().collect(),
        }
    }

    /// If this is what a function called `key` is given to list a folder: the glob of the modules right in it.
    pub fn as_listing(&self, key: &str) -> Option<Self> {
        let is_shallow = key.starts_with("readdir")
            && !matches!(self, Self::List(all) if all.iter().any(|it| it.get("recursive").is_some()));
        is_shallow.then(|| self.texts().first().map(|folder| Self::Text(format!("{folder}/{{*,*/index.*}}")))).flatten()
    }

    /// Whether any text in it passes a test.
    pub fn has_text(&self, test: &impl Fn(&str) -> bool) -> bool {
        match self {
            Self::Text(text) => test(text),
            Self::List(items) => items.iter().any(|item| item.has_text(test)),
            Self::Map(pairs) => pairs.iter().any(|(_, value)| value.has_text(test)),
            Self::Regex { .. } | Self::False | Self::Unknown => false,
        }
    }

    /// Roughly what it costs to copy.
    pub fn weight(&self) -> usize {
        1 + match self {
            Self::Text(text) | Self::Regex { source: text, .. } => text.len() / 64,
            Self::List(items) => items.iter().map(Self::weight).sum(),
            Self::Map(pairs) => pairs.iter().map(|(key, value)| key.len() / 64 + value.weight()).sum(),
            Self::False | Self::Unknown => 0,
        }
    }

    /// Changes every text in it.
    pub fn rewrite(&mut self, change: &impl Fn(&mut String)) {
        match self {
            Self::Text(text) => change(text),
            Self::List(items) => items.iter_mut().for_each(|item| item.rewrite(change)),
            Self::Map(pairs) => pairs.iter_mut().for_each(|(_, value)| value.rewrite(change)),
            Self::Regex { .. } | Self::False | Self::Unknown => {}
        }
    }

    /// The documents of a YAML file. What an anchor holds is seen only where it is written.
    pub fn of_yaml(path: &FilePath, text: &str) -> Result<Self, Diagnostic> {
        let broken = |cause: &str| Diagnostic::error("syntax", path, format!("Invalid YAML: {cause}"));
        let mut open = vec![Vec::new()];
        for event in Parser::new_from_str(text) {
            let (event, _) = event.map_err(|error| {
                let at = error.marker();
                broken(error.info()).at(Position { line: at.line() as u32, column: at.col() as u32 + 1 })
            })?;
            let shape = match event {
                Event::Scalar(text, ..) => Self::Text(text.into()),
                Event::Alias(_) => Self::Unknown,
                Event::SequenceStart(..) | Event::MappingStart(..) if open.len() > MAX_DEPTH => {
                    return Err(broken("it is nested too deeply"));
                }
                Event::SequenceStart(..) | Event::MappingStart(..) => {
                    open.push(Vec::new());
                    continue;
                }
                Event::SequenceEnd => Self::List(open.pop().unwrap_or_default()),
                Event::MappingEnd => {
                    let mut items = open.pop().unwrap_or_default().into_iter();
                    let pair = || Some((items.next()?.text().unwrap_or_default().to_owned(), items.next()?));
                    Self::Map(std::iter::from_fn(pair).collect())
                }
                _ => continue,
            };
            if let Some(items) = open.last_mut() {
                items.push(shape);
            }
        }
        Ok(Self::List(open.concat()))
    }
}

impl From<&Value> for Shape {
    fn from(value: &Value) -> Self {
        match value {
            Value::String(text) => Self::Text(text.clone()),
            Value::Array(items) => Self::List(items.iter().map(Self::from).collect()),
            Value::Object(pairs) => Self::Map(pairs.iter().map(|(key, value)| (key.clone(), value.into())).collect()),
            Value::Bool(false) => Self::False,
            _ => Self::Unknown,
        }
    }
}
