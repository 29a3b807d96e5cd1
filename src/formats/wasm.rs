//! WebAssembly modules, whose import section names other modules.

use indexmap::IndexSet;

use crate::analysis::{Context, Format};
use crate::model::{Diagnostic, Module, Reference, Target, When, paths};
use crate::resolve::Mode;
use crate::source::Source;

const MAGIC: &[u8] = b"\0asm";
const CORE_VERSION: &[u8] = &[1, 0, 0, 0];
const CUSTOM_SECTION: u8 = 0;
const TYPE_SECTION: u8 = 1;
const IMPORT_SECTION: u8 = 2;
/// The imports stand near the start, so a file is read in these steps, and only as far as they go.
const READ_BYTES: [usize; 3] = [64 << 10, 4 << 20, 64 << 20];

/// WebAssembly's binary format.
pub struct Wasm;

/// Why the imports cannot be read.
#[derive(Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The bytes end too soon.
    CutShort,
    /// They are not as the format has them.
    Malformed(&'static str),
    /// They are those of a component, which is another format.
    Component,
}

impl Format for Wasm {
    fn analyse(&self, source: &Source, context: &Context) -> Result<Option<Module>, Diagnostic> {
        if source.extension() != "wasm" {
            return Ok(None);
        }
        let mut module = Module::new(&source.path, "wasm");
        let importer = context.node.importer(source, false);
        for limit in READ_BYTES {
            let bytes = source.head(limit)?;
            let mut names = IndexSet::new();
            let problem = match read_imports(&bytes, bytes.len() < limit, &mut names) {
                Ok(()) => None,
                Err(Flaw::CutShort) if bytes.len() == limit => continue,
                Err(flaw) => Some(flaw.diagnostic(source)),
            };
            module.diagnostics.extend(problem);
            for name in names {
                let target = match importer.resolve(name, Mode::Import) {
                    _ if name.starts_with("wasm:") => Target::Builtin,
                    // Whoever instantiates the module supplies `env` and its kin.
                    Target::Missing(_) if !paths::is_relative(name) => Target::External,
                    target => target,
                };
                module.add(Reference::new(name, "import", When::Load, None), target);
            }
            return Ok(Some(module));
        }
        Err(Diagnostic::error("too-large", &source.path, "The imports do not end within the first 64 MiB"))
    }
}

impl Flaw {
    fn diagnostic(self, source: &Source) -> Diagnostic {
        let error = |cause| Diagnostic::error("syntax", &source.path, format!("Not a WebAssembly module: {cause}"));
        match self {
            Self::CutShort => error("it ends too soon"),
            Self::Malformed(cause) => error(cause),
            Self::Component => {
                let message = "Cannot read a WebAssembly component, so what it needs is left out";
                Diagnostic::warning("unsupported", &source.path, message)
            }
        }
    }
}

/// Adds the names of the modules that `bytes` import from. They are the start of a file, or if `is_whole` all of it.
pub fn read_imports<'a>(bytes: &'a [u8], is_whole: bool, names: &mut IndexSet<&'a str>) -> Result<(), Flaw> {
    let mut file = Bytes(bytes.strip_prefix(MAGIC).ok_or(Flaw::Malformed("it does not begin with \\0asm"))?);
    match file.take(CORE_VERSION.len())? {
        CORE_VERSION => {}
        [_, _, 1, 0] => return Err(Flaw::Component),
        _ => return Err(Flaw::Malformed("its version is unknown")),
    }
    let mut section = loop {
        match file.byte() {
            Err(_) if is_whole => return Ok(()),
            Ok(CUSTOM_SECTION | TYPE_SECTION) => drop(file.sized()?),
            Ok(IMPORT_SECTION) => break Bytes(file.sized()?),
            later => return later.map(drop),
        }
    };
    let mut read = || {
        for _ in 0..section.number()? {
            names.insert(str::from_utf8(section.sized()?).map_err(|_| Flaw::CutShort)?);
            section.entry()?;
        }
        Ok(())
    };
    read().map_err(|_: Flaw| Flaw::Malformed("its import section is damaged"))
}

struct Bytes<'a>(&'a [u8]);

impl<'a> Bytes<'a> {
    fn take(&mut self, length: usize) -> Result<&'a [u8], Flaw> {
        self.0.split_off(..length).ok_or(Flaw::CutShort)
    }

    fn byte(&mut self) -> Result<u8, Flaw> {
        Ok(self.take(1)?[0])
    }

    /// A number in LEB128.
    fn number(&mut self) -> Result<u64, Flaw> {
        let mut number = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(Flaw::Malformed("a number is too long"))
    }

    /// Bytes that follow their own length.
    fn sized(&mut self) -> Result<&'a [u8], Flaw> {
        let length = self.number()?;
        self.take(usize::try_from(length).unwrap_or(usize::MAX))
    }

    /// Passes over the name and the type of an import, or over a compact group of them.
    fn entry(&mut self) -> Result<(), Flaw> {
        let (name, kind) = (self.sized()?, self.byte()?);
        match (name, kind) {
            ([], 0x7F) => (0..self.number()?).try_for_each(|_| {
                let (_, kind) = (self.sized()?, self.byte()?);
                self.description(kind)
            }),
            ([], 0x7E) => {
                self.byte().and_then(|kind| self.description(kind))?;
                (0..self.number()?).try_for_each(|_| self.sized().map(drop))
            }
            _ => self.description(kind),
        }
    }

    /// The type of a function, a table, a memory, a global or a tag.
    fn description(&mut self, kind: u8) -> Result<(), Flaw> {
        match kind {
            0 | 0x20 => self.number().map(drop),
            1 => self.value_type().and_then(|()| self.limits()),
            2 => self.limits(),
            3 => self.value_type().and_then(|()| self.byte().map(drop)),
            4 => self.byte().and_then(|_| self.number().map(drop)),
            _ => Err(Flaw::Malformed("an import is of an unknown kind")),
        }
    }

    fn value_type(&mut self) -> Result<(), Flaw> {
        // A typed reference is followed by what it refers to, which may be marked exact or shared.
        if matches!(self.byte()?, 0x63 | 0x64) && matches!(self.number()?, 0x62 | 0x65) {
            self.number()?;
        }
        Ok(())
    }

    /// A minimum; then, as the flags say, a maximum and a page size.
    fn limits(&mut self) -> Result<(), Flaw> {
        let flags = self.byte()?;
        (0..=(flags & 0b1001).count_ones()).try_for_each(|_| self.number().map(drop))
    }
}
