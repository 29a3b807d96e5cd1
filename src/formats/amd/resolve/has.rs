//! The resource of the `has!` plugin: `id`, nothing, or `feature?resource:resource`.

/// What a `has!` resource may load.
#[derive(Default)]
pub struct Choice<'a> {
    /// The branches that may be taken, but for the empty ones.
    pub ids: Vec<&'a str>,
    /// Whether a feature must be tested when the code runs.
    pub is_open: bool,
}

/// Follows the branches that `feature` does not rule out.
pub fn choose<'a>(resource: &'a str, feature: impl Fn(&str) -> Option<bool>) -> Choice<'a> {
    let mut choice = Choice::default();
    let mut reachable = true;
    // For each `?` that awaits its `:`, whether that branch can be reached.
    let mut otherwise = Vec::new();
    for term in resource.split_inclusive(['?', ':']) {
        if let Some(name) = term.strip_suffix('?') {
            let value = feature(name);
            choice.is_open |= reachable && value.is_none();
            otherwise.push(reachable && value != Some(true));
            reachable &= value != Some(false);
        } else {
            let id = term.trim_end_matches(':');
            choice.ids.extend((reachable && !id.is_empty()).then_some(id));
            reachable = otherwise.pop().unwrap_or(false);
        }
    }
    choice
}
