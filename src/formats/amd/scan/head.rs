//! Reads the commonest opening of a module without the parser, whose setting up would cost more than all the rest.

use compact_str::CompactString;

use super::{Need, Scan};
use crate::script::skim::is_word_byte;
use crate::script::skip_header;

/// The scan of a script whose only call is the `define` at `start`, if that has plain strings and plain parameters.
pub(super) fn read(code: &str, start: usize) -> Option<Scan> {
    let mut head = Head { code, at: start };
    head.take("define")?;
    head.take("(")?;
    let id = head.string();
    if id.is_some() {
        head.take(",")?;
    }
    let vector = head.take("[").map(|()| head.list("]", Head::string).filter(|_| head.take(",").is_some()));
    let vector = vector.map_or(Some(None), |vector| vector.map(Some))?;
    let parameters = match head.take("function") {
        Some(()) => head.take("(").and_then(|()| head.list(")", Head::name))?,
        None => head.take("(").map(|()| Vec::new()).unwrap_or_default(),
    };
    head.take("{")?;

    // Under another name, the calls of `require` have not been looked for.
    let slot = vector.as_ref().map_or(Some(0), |ids| ids.iter().position(|&(id, _)| id == "require"));
    if slot.and_then(|slot| parameters.get(slot)).is_some_and(|&name| name != "require") {
        return None;
    }
    let need = |(slot, (id, offset)): (usize, (&str, usize))| {
        let binding = parameters.get(slot).map(|&name| CompactString::from(name));
        Need { is_computed: false, binding, ..Need::computed(id.into(), offset) }
    };
    let needs = vector.into_iter().flatten().enumerate().map(need).collect();
    Some(Scan {
        needs,
        defines: vec![start],
        defined: id.map(|(id, _)| (id.into(), start)).into_iter().collect(),
        ..Scan::default()
    })
}

struct Head<'a> {
    code: &'a str,
    at: usize,
}

impl<'a> Head<'a> {
    /// Moves past white space and comments, and gives what follows.
    fn rest(&mut self) -> &'a str {
        let rest = skip_header(&self.code[self.at..], |_, _| {});
        self.at = self.code.len() - rest.len();
        rest
    }

    fn take(&mut self, token: &str) -> Option<()> {
        self.rest().starts_with(token).then(|| self.at += token.len())
    }

    /// A string with no escape, and where its quote is.
    fn string(&mut self) -> Option<(&'a str, usize)> {
        let rest = self.rest();
        let quote = rest.chars().next().filter(|first| matches!(first, '"' | '\''))?;
        let length = rest[1..].find([quote, '\\', '\n', '\r']).filter(|&at| rest[1 + at..].starts_with(quote))?;
        let offset = self.at;
        self.at += length + 2;
        Some((&rest[1..=length], offset))
    }

    fn name(&mut self) -> Option<&'a str> {
        let rest = self.rest();
        let length = rest.bytes().take_while(|&byte| byte.is_ascii() && is_word_byte(byte)).count();
        self.at += length;
        Some(&rest[..length]).filter(|name| name.starts_with(|first: char| !first.is_ascii_digit()))
    }

    /// The items up to and with `closer`.
    fn list<T>(&mut self, closer: &str, item: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while self.take(closer).is_none() {
            items.push(item(self)?);
            if !self.rest().starts_with(closer) {
                self.take(",")?;
            }
        }
        Some(items)
    }
}
