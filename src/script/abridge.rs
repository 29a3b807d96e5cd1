//! Parses a script without some of its parts.

use std::ops::Range;

use swc_common::{BytePos, Span};
use swc_ecma_visit::{VisitMut, VisitMutWith};

use super::{Script, Snippet, parse, position_of};
use crate::source::Source;

/// Parses a snippet as if `cuts`, which are ascending ranges of its text, were not there. Positions stay true.
pub fn parse_without(source: &Source, snippet: Snippet, cuts: &[Range<usize>]) -> Script {
    if cuts.is_empty() {
        return parse(source, snippet);
    }
    let (mut text, mut steps, mut from) = (String::new(), vec![(BytePos(0), 0)], 0);
    for cut in cuts {
        text.push_str(&snippet.text[from..cut.start]);
        steps.push((position_of(snippet.start + text.len()), (cut.end - text.len()) as u32));
        from = cut.end;
    }
    text.push_str(&snippet.text[from..]);
    let shortened = |offset: usize| offset - cuts.iter().filter(|cut| cut.end <= offset).map(Range::len).sum::<usize>();
    let mut script = parse(source, Snippet { text: &text, horizon: snippet.horizon.map(shortened), ..snippet });
    if !script.problems.is_empty() {
        // The report must be about the code as it stands.
        return parse(source, snippet);
    }
    script.items.visit_mut_with(&mut Shifts { steps, current: 0 });
    script
}

struct Shifts {
    /// From each position on, how many bytes have been cut.
    steps: Vec<(BytePos, u32)>,
    /// The step that served last, which most often serves the next position too.
    current: usize,
}

impl VisitMut for Shifts {
    fn visit_mut_span(&mut self, span: &mut Span) {
        for position in [&mut span.lo, &mut span.hi] {
            let is_passed = |(start, _): &(BytePos, u32)| start <= position;
            if !is_passed(&self.steps[self.current]) || self.steps.get(self.current + 1).is_some_and(is_passed) {
                self.current = self.steps.partition_point(is_passed) - 1;
            }
            position.0 += self.steps[self.current].1;
        }
    }
}
