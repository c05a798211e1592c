//! The pairs of masters.

/// All pairs of `0..count` for which `interpolate` holds.
pub(crate) fn pairs_where(
    count: usize,
    interpolate: impl Fn(usize, usize) -> bool,
) -> Vec<(usize, usize)> {
    (0..count)
        .flat_map(|a| (a + 1..count).map(move |b| (a, b)))
        .filter(|&(a, b)| interpolate(a, b))
        .collect()
}
