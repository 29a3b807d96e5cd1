//! The module formats.
//!
//! A format's analyser finds the references in a source, and its resolver gives each a target.

pub mod amd;
pub mod coffee;
pub mod ecmascript;
pub mod foreign;
pub mod markup;
pub mod qooxdoo;
pub mod style;
pub mod uize;
pub mod wasm;

use crate::analysis::{Context, Format, Formats};
use crate::model::{Diagnostic, Error, FilePath};
use crate::source::Source;

/// Every format.
pub struct All;

impl Formats for All {
    fn set_up(&self, context: &Context, entries: &mut Vec<FilePath>) -> Result<Vec<Box<dyn Format>>, Error> {
        Ok(vec![
            Box::new(qooxdoo::Qooxdoo::new(context, entries)?),
            Box::new(uize::Uize::new(context, entries)?),
            Box::new(coffee::WithCoffee(amd::Amd::new(context, entries)?)),
            Box::new(ecmascript::EcmaScript),
            Box::new(style::Style),
            Box::new(markup::Markup),
            Box::new(wasm::Wasm),
            Box::new(foreign::Foreign),
        ])
    }

    fn is_source_extension(&self, extension: &str) -> bool {
        [ecmascript::EXTENSIONS, style::EXTENSIONS, markup::EXTENSIONS, coffee::EXTENSIONS]
            .iter()
            .any(|known| known.contains(&extension))
    }
}

/// A syntax error or a limit, which may hide the rest of a file.
struct Flaw {
    code: &'static str,
    offset: usize,
    cause: String,
}

impl Flaw {
    fn diagnostic(&self, source: &Source) -> Diagnostic {
        source.error(self.code, self.offset, &self.cause)
    }
}

/// The text of a file whose reader would take anything, even an image, for its own.
fn text_of(source: &Source) -> Result<&str, Diagnostic> {
    const SAMPLE_BYTES: usize = 512;
    let text = source.text()?;
    let is_control = |byte: &u8| matches!(byte, 0..=8 | 0x0E..=0x1A);
    let sample = &text.as_bytes()[..text.len().min(SAMPLE_BYTES)];
    if sample.contains(&0) && sample.iter().filter(|byte| is_control(byte)).count() > 1 {
        return Err(Diagnostic::error("syntax", &source.path, "The file holds binary data, not text"));
    }
    Ok(text)
}
