//! What every format with masters needs.

/// All pairs of `0..count` for which `interpolate` holds.
pub(super) fn pairs_where(
    count: usize,
    interpolate: impl Fn(usize, usize) -> bool,
) -> Vec<(usize, usize)> {
    (0..count)
        .flat_map(|a| (a + 1..count).map(move |b| (a, b)))
        .filter(|&(a, b)| interpolate(a, b))
        .collect()
}

/// `value` through the piecewise linear `map`, which is sorted by its inputs.
pub(super) fn mapped(map: &[(f64, f64)], value: f64) -> f64 {
    let above = map.partition_point(|point| point.0 < value);
    match (above.checked_sub(1).map(|below| map[below]), map.get(above)) {
        (Some(a), Some(b)) => a.1 + (b.1 - a.1) * (value - a.0) / (b.0 - a.0),
        (Some(end), None) | (None, Some(&end)) => value + end.1 - end.0,
        (None, None) => value,
    }
}
