//! A glyph's stored points, by their ids.

use std::ops::{Index, IndexMut};

use super::{ContourPoint, Glyph, PointId};

impl Index<PointId> for Glyph {
    type Output = ContourPoint;

    fn index(&self, place: PointId) -> &ContourPoint {
        let [drawing, contour, point] = place.numbers();
        &self.drawings[drawing].contours[contour].points[point]
    }
}

impl IndexMut<PointId> for Glyph {
    fn index_mut(&mut self, place: PointId) -> &mut ContourPoint {
        let [drawing, contour, point] = place.numbers();
        &mut self.drawings[drawing].contours[contour].points[point]
    }
}

impl Glyph {
    /// The point so many `steps` on from `place`, in a contour that is taken to be closed.
    pub(crate) fn along(&self, place: PointId, steps: i32) -> PointId {
        let [drawing, contour, point] = place.numbers();
        let count = self.drawings[drawing].contours[contour].points.len() as i32;
        PointId { point: (point as i32 + steps).rem_euclid(count) as u32, ..place }
    }

    /// The nodes at the ends of the cubic that has the handle `place`. For a node, both are itself.
    pub(crate) fn nodes_of(&self, place: PointId) -> [PointId; 2] {
        [-1, 1].map(|way| {
            let mut near = (0..3).map(|steps| self.along(place, way * steps));
            near.find(|&it| self[it].is_node()).unwrap_or(place)
        })
    }
}
