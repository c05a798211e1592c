//! Maps between the scales of an axis.

/// `value` through the piecewise linear `map`, which is sorted by its inputs.
pub(super) fn mapped(map: &[(f64, f64)], value: f64) -> f64 {
    let above = map.partition_point(|point| point.0 < value);
    match (above.checked_sub(1).map(|below| map[below]), map.get(above)) {
        (Some(a), Some(b)) => a.1 + (b.1 - a.1) * (value - a.0) / (b.0 - a.0),
        (Some(end), None) | (None, Some(&end)) => value + end.1 - end.0,
        (None, None) => value,
    }
}
