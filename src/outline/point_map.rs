//! Which old point each point of a contour is, once points have been added or removed.

/// For each point, its number in the older contour. A point that was added has none, and no two have
/// the same. A node's source is a node, and a handle's is a handle.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PointMap(pub Vec<Option<usize>>);

impl PointMap {
    /// The number that `point` had under `map`. With no map, it is the same.
    pub fn source(map: Option<&Self>, point: usize) -> Option<usize> {
        map.map_or(Some(point), |map| map.0.get(point).copied().flatten())
    }

    /// This map, continued through an `earlier` one.
    pub fn after(&self, earlier: Option<&Self>) -> Self {
        Self(self.0.iter().map(|&source| Self::source(earlier, source?)).collect())
    }
}
