//! Lists of pairs of numbers, such as those of masters.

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

/// For each of `count` drawings, the others that `pairs` pair it with.
pub(crate) fn partners_in(count: usize, pairs: &[(usize, usize)]) -> Vec<Vec<usize>> {
    let mut partners = vec![Vec::new(); count];
    for &(a, b) in pairs {
        partners[a].push(b);
        partners[b].push(a);
    }
    partners
}
