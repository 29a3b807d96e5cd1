//! The methods of strings and lists with which a page works its own folder out of `location`.

use std::ops::Range;

use serde_json::Value;

/// No path is longer, and a bound on what goes in is one on what comes out.
const MAX_BYTES: usize = 1024;
const MAX_BACKTRACKS: usize = 10_000;

/// What `owner.method(…args)` gives.
pub(super) fn call(owner: &Value, method: &str, args: &[Value]) -> Option<Value> {
    let is_long = |value: &Value| value.as_str().is_some_and(|text| text.len() > MAX_BYTES);
    match owner {
        _ if is_long(owner) || args.iter().any(is_long) => None,
        Value::String(text) => of_text(text, method, args),
        Value::Array(items) => of_list(items, method, args),
        _ => None,
    }
}

fn of_text(text: &str, method: &str, args: &[Value]) -> Option<Value> {
    let index = |at: Option<usize>| at.map_or(-1.0, |at| at as f64).into();
    Some(match (method, args) {
        ("toString" | "trim", []) => text.trim().into(),
        ("indexOf", [Value::String(part)]) => index(text.find(part)),
        ("lastIndexOf", [Value::String(part)]) => index(text.rfind(part)),
        ("slice", _) => text.get(bounds(args, text.len(), true)?)?.into(),
        ("substring", _) => text.get(bounds(args, text.len(), false)?)?.into(),
        ("substr", [start, ..]) => {
            let rest = text.get(bounds(std::slice::from_ref(start), text.len(), true)?)?;
            let length = args.get(1).map_or(Some(rest.len() as f64), Value::as_f64)?;
            rest.get(..rest.len().min(length as usize))?.into()
        }
        ("split", [Value::String(mark)]) if !mark.is_empty() => text.split(mark).collect(),
        ("replace", [Value::String(part), Value::String(with)]) => text.replacen(part, with, 1).into(),
        ("replace", [regex, Value::String(with)]) => replaced(text, regex, with)?.into(),
        _ => return None,
    })
}

fn of_list(items: &[Value], method: &str, args: &[Value]) -> Option<Value> {
    Some(match (method, args) {
        ("slice", _) => items[bounds(args, items.len(), true)?].into(),
        ("concat", _) => {
            let more = args.iter().flat_map(|more| more.as_array().map_or(std::slice::from_ref(more), Vec::as_slice));
            items.iter().chain(more).cloned().collect()
        }
        ("join", [Value::String(mark)]) if items.len() <= MAX_BYTES => {
            let parts = items.iter().map(|item| item.as_str().filter(|_| !super::is_hole(item)));
            parts.collect::<Option<Vec<_>>>()?.join(mark).into()
        }
        _ => return None,
    })
}

/// The range that a start and an end select. If it `wraps`, a negative one counts from the end.
fn bounds(args: &[Value], length: usize, wraps: bool) -> Option<Range<usize>> {
    let bound = |at: usize, default: usize| {
        let given = args.get(at).map_or(Some(default as f64), Value::as_f64)?;
        Some(length.min(if given < 0.0 && wraps { given + length as f64 } else { given } as usize))
    };
    let (start, end) = (bound(0, 0)?, bound(1, length)?);
    Some(if wraps { start.min(end)..end } else { start.min(end)..start.max(end) })
}

fn replaced(text: &str, regex: &Value, with: &str) -> Option<String> {
    let (source, flags) = (regex.get("source")?.as_str()?, regex.get("flags")?.as_str()?);
    let case = if flags.contains('i') { "(?i-u)" } else { "" };
    let mut builder = fancy_regex::RegexBuilder::new(&format!("{case}{source}"));
    let regex = builder.backtrack_limit(MAX_BACKTRACKS).delegate_size_limit(1 << 16).build().ok()?;
    // There, `$1a` would name a group `1a`.
    let with =
        (1..=9).fold(with.to_owned(), |with, group| with.replace(&format!("${group}"), &format!("${{{group}}}")));
    let limit = usize::from(!flags.contains('g'));
    regex.try_replacen(text, limit, &*with).ok().map(String::from).filter(|result| result.len() <= MAX_BYTES)
}
