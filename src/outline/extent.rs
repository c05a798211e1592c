//! How far contours reach.

use kurbo::Rect;

use super::{Chain, Contour};
use crate::geometry::{bounds, including, union};

impl Contour {
    /// The exact bounding box of what is drawn.
    fn bounds(&self) -> Option<Rect> {
        // With nodes at its extremes, as most contours have, nothing needs solving.
        const NONE: Rect = Rect::new(f64::MAX, f64::MAX, f64::MIN, f64::MIN);
        let mut extents = [NONE; 2];
        for point in &self.points {
            let extent = &mut extents[usize::from(point.is_node())];
            *extent = including(*extent, point.at);
        }
        let [of_handles, of_nodes] = extents;
        if of_nodes.x0 < of_nodes.x1
            && of_nodes.y0 < of_nodes.y1
            && union(of_handles, of_nodes) == of_nodes
        {
            return Some(of_nodes);
        }
        Chain::new(self).curves(&self.points).map(|curve| bounds(&curve)).reduce(union)
    }
}

/// The exact bounding box of all that `contours` draw.
pub(crate) fn extent_of<'a>(contours: impl IntoIterator<Item = &'a Contour>) -> Option<Rect> {
    contours.into_iter().filter_map(Contour::bounds).reduce(union)
}
