//! The paths and components of a layer, as hints number them.

use super::scan::Value;

/// A layer's shapes, each with its number among the paths if it is one. Format 2 lists only paths.
pub(super) fn shapes<'a, 'b>(
    layer: &'a Value<'b>,
) -> impl Iterator<Item = (&'a Value<'b>, Option<usize>)> {
    let mut numbers = 0..;
    let all = layer.list("shapes").iter().chain(layer.list("paths"));
    all.map(move |shape| (shape, shape.get("nodes").and_then(|_| numbers.next())))
}
