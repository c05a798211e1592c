//! The maps from all of a glyph's points and contours to those of an older state.

use super::{Glyph, PointId};

impl Glyph {
    /// A copy whose maps start from these points and contours, and not from the stored ones.
    pub(crate) fn unmapped(&self) -> Self {
        let mut copy = self.clone();
        copy.drawings.iter_mut().for_each(|drawing| drawing.order = None);
        let contours = copy.drawings.iter_mut().flat_map(|drawing| &mut drawing.contours);
        // Its map is what tells a removed contour from one that was stored empty.
        contours
            .filter(|contour| !contour.points.is_empty())
            .for_each(|contour| contour.point_map = None);
        copy
    }

    /// Continues its maps, which start from the points of `old`, through those that `old` has.
    pub(crate) fn map_through(&mut self, old: &Self) {
        for (was, now) in old.drawings.iter().zip(&mut self.drawings) {
            let order = now.order.take().map(|order| order.old);
            now.order = order.as_ref().map_or(was.order.clone(), |order| was.order_after(order));
            let olds = order.unwrap_or_else(|| (0..was.contours.len()).collect());
            for (was, now) in olds.into_iter().map(|old| &was.contours[old]).zip(&mut now.contours)
            {
                let earlier = was.point_map.as_ref();
                now.point_map =
                    now.point_map.take().map(|map| map.after(earlier)).or(earlier.cloned());
            }
        }
    }

    /// What has become of a point that its maps start from.
    pub(crate) fn heir_of(&self, place: PointId) -> Option<PointId> {
        let [drawing, contour, point] = place.numbers();
        let drawing = &self.drawings[drawing];
        let contour = match &drawing.order {
            Some(order) => order.old.iter().position(|&old| old == contour)?,
            None => contour,
        };
        let point = match &drawing.contours[contour].point_map {
            Some(map) => map.0.iter().position(|&source| source == Some(point))?,
            None => point,
        };
        Some(PointId { contour: contour as u32, point: point as u32, ..place })
    }
}
