//! Points and contours listed in another order, with what they draw unchanged.

use super::{Contour, ContourOrder, ContourPoint, Drawing, Listing, PointKind, PointMap};

impl Contour {
    /// The same points in the order of `listing`. `starts_last` lists the first at the end, as Glyphs does.
    pub(crate) fn relisted(&self, listing: Listing, starts_last: bool) -> Self {
        let mut copy = self.clone();
        if listing.is_reversed {
            copy.swap_kinds();
        }
        self.with_only(&copy.points, listing.order(self.points.len()).collect(), starts_last)
    }

    /// An open contour, closed. Its last node stays, with a line to its first, if it `keeps_last`.
    pub(crate) fn closed(&self, keeps_last: bool, starts_last: bool) -> Self {
        let mut points = self.points.clone();
        let count = points.len() - usize::from(!keeps_last);
        points[0].kind = points.get(count).map_or(PointKind::Line, |last| last.kind);
        self.with_only(&points, (0..count).collect(), starts_last)
    }

    /// A contour of those `points`, which stand for its own, that `order` names.
    fn with_only(&self, points: &[ContourPoint], mut order: Vec<usize>, starts_last: bool) -> Self {
        let is_closed = order.first().is_some_and(|&first| points[first].kind != PointKind::Move);
        let start = if starts_last && is_closed { order.len() - 1 } else { 0 };
        order.rotate_right(start);
        let map = PointMap(order.iter().copied().map(Some).collect());
        Self {
            points: order.iter().map(|&point| points[point]).collect(),
            start,
            origins: Vec::new(),
            point_map: Some(map.after(self.point_map.as_ref())),
        }
    }

    /// What holds the place of a contour that is to go.
    pub(crate) fn removed() -> Self {
        Self { point_map: Some(PointMap(Vec::new())), ..Self::default() }
    }
}

impl Drawing {
    /// The number that a contour had before any were reordered.
    pub(crate) fn old_contour(&self, contour: usize) -> usize {
        self.order.as_ref().and_then(|order| order.old.get(contour).copied()).unwrap_or(contour)
    }

    /// Keeps only the contours that `order` names, in that order.
    pub(crate) fn reorder(&mut self, order: &[usize]) {
        self.order = self.order_after(order);
        self.contours = order.iter().map(|&contour| self.contours[contour].clone()).collect();
    }

    /// What its own order would then be.
    pub(crate) fn order_after(&self, order: &[usize]) -> Option<ContourOrder> {
        let old_count = self.order.as_ref().map_or(self.contours.len(), |order| order.old_count);
        let old = Vec::from_iter(order.iter().map(|&contour| self.old_contour(contour)));
        (!old.iter().copied().eq(0..old_count)).then_some(ContourOrder { old, old_count })
    }

    /// Its contours by their old numbers, with removed ones in the place of those that are gone.
    pub(crate) fn in_old_order(&self) -> Vec<Contour> {
        let Some(order) = &self.order else { return self.contours.clone() };
        let mut contours = vec![Contour::removed(); order.old_count];
        for (&old, contour) in order.old.iter().zip(&self.contours) {
            contours[old].clone_from(contour);
        }
        contours.extend(self.contours.iter().skip(order.old.len()).cloned());
        contours
    }
}
