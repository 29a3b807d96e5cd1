//! Ranges of TypeScript's versions, as `typesVersions` and the `types@` conditions write them.

/// Major, minor and patch.
pub(super) type Version = [u32; 3];

/// Taken where no TypeScript is installed.
pub(super) const NEWEST_TYPESCRIPT: Version = [7, 1, 0];

/// The numbers that a version spells out before any wildcard, padded with zeros, and how many they are.
pub(super) fn parse(text: &str) -> Option<(Version, usize)> {
    let parts = text.split(['-', '+']).next()?.split('.').take_while(|part| !matches!(*part, "*" | "x" | "X"));
    let (mut version, mut known) = ([0; 3], 0);
    for part in parts {
        *version.get_mut(known)? = part.parse().ok()?;
        known += 1;
    }
    Some((version, known))
}

/// Whether a version lies in a range. None lies in one that TypeScript cannot read.
pub(super) fn satisfies(version: Version, range: &str) -> bool {
    let fits = |alternative: &str| match alternative.split_whitespace().collect::<Vec<_>>()[..] {
        [low, "-", high] => Some(compare(version, ">=", low)? & compare(version, "<=", high)?),
        ref comparisons => comparisons.iter().try_fold(true, |all, comparison| {
            let bound = comparison.trim_start_matches(['<', '>', '=', '~', '^']);
            Some(all & compare(version, &comparison[..comparison.len() - bound.len()], bound)?)
        }),
    };
    range.split("||").try_fold(false, |any, alternative| Some(any | fits(alternative)?)) == Some(true)
}

fn compare(version: Version, operator: &str, bound: &str) -> Option<bool> {
    let (low, known) = parse(bound)?;
    let order = |parts: usize| version[..parts].cmp(&low[..parts]);
    Some(match operator {
        "<" => order(known).is_lt(),
        "<=" => order(known).is_le(),
        ">" => order(known).is_gt(),
        ">=" => order(known).is_ge(),
        "" | "=" => order(known).is_eq(),
        "~" => version >= low && order(known.min(2)).is_eq(),
        "^" => version >= low && order(low.iter().position(|&part| part > 0).map_or(known, |at| at + 1)).is_eq(),
        _ => return None,
    })
}
