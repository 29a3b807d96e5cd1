//! JavaScript that is put together from the inside out, and remembers where each piece came from.

use std::collections::LinkedList;
use std::fmt::Write;
use std::ops::Range;

use compact_str::CompactString;

use crate::model::Position;

/// Where an expression can stand without parentheses.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Shape {
    /// Anywhere, even before `=`.
    Target,
    /// Before a dot or a call.
    Tight,
    /// As an argument or a value.
    #[default]
    Loose,
}

struct Piece {
    text: CompactString,
    /// The source of the expression that begins here.
    origin: Option<Range<usize>>,
}

/// A list, so that wrapping code costs the same however much there is.
#[derive(Default)]
pub(super) struct Js {
    pieces: LinkedList<Piece>,
    pub shape: Shape,
}

impl From<&str> for Js {
    fn from(text: &str) -> Self {
        Self { pieces: [Piece { text: text.into(), origin: None }].into(), shape: Shape::Tight }
    }
}

impl Js {
    /// An expression of which nothing is known.
    pub fn unknown() -> Self {
        "_".into()
    }

    /// A string with this value.
    pub fn string(value: &str) -> Self {
        format!("\"{}\"", escaped(value)).as_str().into()
    }

    /// The items, with commas between them.
    pub fn list(open: &str, items: impl IntoIterator<Item = Self>, close: &str) -> Self {
        let join = |list: Self, (at, item)| if at == 0 { list.then(item) } else { list.then(",").then(item) };
        items.into_iter().enumerate().fold(Self::from(open), join).then(close)
    }

    /// One expression that runs them all, and has the value of the last.
    pub fn sequence(mut items: Vec<Self>) -> Self {
        if items.len() > 1 { Self::list("(", items, ")") } else { items.pop().unwrap_or_else(Self::unknown) }
    }

    /// Each as a statement.
    pub fn statements(items: impl IntoIterator<Item = Self>) -> Self {
        items.into_iter().fold(Self::default(), |all, item| all.then(item.tight()).then(";"))
    }

    pub fn then(mut self, next: impl Into<Self>) -> Self {
        self.pieces.append(&mut next.into().pieces);
        self
    }

    pub fn shaped(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    pub fn tight(self) -> Self {
        if self.shape == Shape::Loose { Self::list("(", [self], ")") } else { self }
    }

    pub fn with_origin(mut self, origin: Range<usize>) -> Self {
        self.pieces.front_mut().into_iter().for_each(|first| first.origin = Some(origin.clone()));
        self
    }

    pub fn finish(self) -> (String, Origins) {
        let (mut code, mut pieces) = (String::new(), Vec::new());
        for Piece { text, origin } in self.pieces {
            pieces.extend(origin.map(|origin| (code.len()..code.len() + text.len(), origin)));
            code.push_str(&text);
        }
        let lines = [0].into_iter().chain(code.match_indices('\n').map(|(at, _)| at + 1)).collect();
        (code, Origins { pieces, lines })
    }
}

/// Text as it can stand in a string or a template. The output is ASCII, so that its columns are offsets.
pub(super) fn escaped(value: &str) -> String {
    value.chars().fold(String::new(), |mut text, letter| {
        match letter {
            '"' | '`' | '\\' | '$' => text.extend(['\\', letter]),
            ' '..='~' => text.push(letter),
            _ => drop(write!(text, "{}", letter.escape_unicode())),
        }
        text
    })
}

/// The way back from the output to the source.
pub(super) struct Origins {
    /// The place of each piece in the one, and in the other.
    pieces: Vec<(Range<usize>, Range<usize>)>,
    lines: Vec<usize>,
}

impl Origins {
    pub fn offset(&self, Position { line, column }: Position) -> usize {
        self.lines.get(line as usize - 1).map_or(usize::MAX, |start| start + column as usize - 1)
    }

    /// The source of what begins at an offset in the output, or of the next thing that has one.
    pub fn source_of(&self, offset: usize) -> Range<usize> {
        let next = self.pieces.get(self.pieces.partition_point(|(output, _)| output.end <= offset));
        next.or(self.pieces.last()).map_or(0..0, |(output, source)| {
            (source.start + offset.saturating_sub(output.start)).min(source.end)..source.end
        })
    }
}
