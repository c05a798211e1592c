//! Holding points of a glyph, and finding the nodes that this hinders.

use std::collections::BTreeSet;

use crate::outline::{ContourPoint, Glyph, HeldNodes, Hold, Holds, NodeId, Outline, PointId};

impl Hold {
    fn flag(self, point: &mut ContourPoint) -> &mut bool {
        if self == Self::Kept { &mut point.is_named } else { &mut point.is_anchor }
    }
}

impl Holds {
    pub(super) fn in_contours(&self, is_chosen: impl Fn(usize) -> bool) -> Self {
        Self(self.0.iter().copied().filter(|it| is_chosen(it.0.contour as usize)).collect())
    }

    /// Has `change` work on `glyph` with these holds, which it has no trace of afterwards.
    pub(super) fn during<T>(&self, glyph: &mut Glyph, change: impl FnOnce(&mut Glyph) -> T) -> T {
        if self.0.is_empty() {
            return change(glyph);
        }
        let mut new = glyph.unmapped();
        let is_new = |&&(place, hold): &&(PointId, Hold)| {
            !std::mem::replace(hold.flag(&mut new[place]), true)
        };
        let added = Vec::from_iter(self.0.iter().filter(is_new));
        let result = change(&mut new);
        for &(place, hold) in added {
            if let Some(heir) = new.heir_of(place) {
                *hold.flag(&mut new[heir]) = false;
            }
        }
        new.map_through(glyph);
        *glyph = new;
        result
    }

    /// The nodes of `glyph` that have a held point in a segment beside them.
    pub(super) fn nodes(&self, glyph: &Glyph) -> HeldNodes {
        let (places, mut nodes) =
            (BTreeSet::from_iter(self.0.iter().map(|it| it.0)), HeldNodes::new());
        for drawing in BTreeSet::from_iter(places.iter().map(|place| place.drawing as usize)) {
            let (outline, _) = Outline::of(glyph.drawings[drawing].contours.iter());
            for (join, segment) in outline.segments.iter().enumerate() {
                let mut points = outline.sides(join).into_iter().flat_map(|side| side.stencil());
                if points.any(|(point, _)| places.contains(&outline.point_id(drawing, point))) {
                    let contour = outline.contour_of(join);
                    nodes.insert((drawing, NodeId { contour, ordinal: segment.ordinal }));
                }
            }
        }
        nodes
    }
}
