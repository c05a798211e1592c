//! Quadratic segments raised to cubics.

use kurbo::Point;

use super::{
    Chain, Contour, ContourPoint, DEFAULT_TOLERANCE, Form, Lattice, PointKind, PointMap, within,
};
use crate::geometry::mismatch;

impl Contour {
    pub(crate) fn has_quadratics(&self) -> bool {
        // Most contours plainly hold only lines and cubics, which saves building their chain.
        let is_plain = |run: &[ContourPoint]| match run {
            [node] => node.is_node(),
            [_, _, node] => node.kind == PointKind::Cubic,
            _ => false,
        };
        !self.points.chunk_by(|point, _| !point.is_node()).all(is_plain)
            && Chain::new(self).has_quadratics()
    }

    /// Whether it has a locked point, or implies a node in a segment that something refers to.
    pub(super) fn resists_raising(&self) -> bool {
        self.points.iter().any(|point| point.is_locked) || self.implies_node_in_named_segment()
    }

    pub(super) fn implies_node_in_named_segment(&self) -> bool {
        let is_referred_to = |point: &ContourPoint| point.ends_named_segment || point.has_corner;
        self.points.iter().any(is_referred_to) && {
            let mut raised = Self { point_map: None, ..self.clone() };
            raised.raise(Lattice::CONTINUOUS, false) && raised.divides_named_segment()
        }
    }

    /// Replaces each quadratic with the same curve as a cubic, as exactly as `lattice` allows.
    /// Implied nodes become stored ones, marked smooth if `mark`. Says whether there was any.
    pub(crate) fn raise(&mut self, lattice: Lattice, mark: bool) -> bool {
        if !self.has_quadratics() {
            return false;
        }
        let chain = Chain::new(self);
        let mut segment_of = vec![None; self.points.len()];
        for segment in chain.segments.iter().filter(|segment| segment.form == Form::Quadratic) {
            segment_of[segment.handles[0]] = Some(segment);
        }
        // A new node ahead of the first stored one would become the contour's start, and masters
        // that list the contour from different off-curve points would no longer match.
        let first_node = self.first_node().unwrap_or(0);
        let gains_start =
            segment_of[..first_node].iter().flatten().any(|s| s.start.stored().is_none());
        let starts_last = self.start > 0;
        let first = if gains_start || starts_last { first_node } else { 0 };

        let (mut points, mut origins) = (Vec::new(), Vec::new());
        for index in (first..self.points.len()).chain(0..first) {
            let stored = self.points[index];
            if let Some(segment) = segment_of[index] {
                let curve = segment.curve(&self.points);
                let placed = |at: Point| lattice.snap_move(stored.at, at);
                if segment.start.stored().is_none() {
                    let at = placed(curve.p0);
                    points.push(ContourPoint {
                        smooth: mark,
                        ..ContourPoint::new(at, PointKind::Cubic)
                    });
                }
                let [heir, added] = [curve.p1, curve.p2]
                    .map(|at| ContourPoint::new(placed(at), PointKind::OffCurve));
                points.extend([ContourPoint { is_named: stored.is_named, ..heir }, added]);
            } else if stored.kind == PointKind::Quadratic {
                let previous = self.points[(index + self.points.len() - 1) % self.points.len()];
                let kind = if previous.is_node() { PointKind::Line } else { PointKind::Cubic };
                points.push(ContourPoint { kind, ..stored });
            } else {
                points.push(stored);
            }
            origins.resize(points.len(), index);
        }
        let point_map = Some(self.heirs(&points, &origins).after(self.point_map.as_ref()));
        let old = std::mem::replace(self, Self { points, start: 0, origins, point_map });
        self.mend_rounding(&chain, &old.points, lattice);
        if starts_last {
            self.list_first_point_last();
        }
        true
    }

    /// As Glyphs sources do, while the drawing still starts there.
    fn list_first_point_last(&mut self) {
        self.points.rotate_left(1);
        self.origins.rotate_left(1);
        self.point_map.iter_mut().for_each(|map| map.0.rotate_left(1));
        self.start = self.points.len() - 1;
    }

    /// Of the `raised` points that were made from one of these, the first of its own kind stands for it.
    fn heirs(&self, raised: &[ContourPoint], origins: &[usize]) -> PointMap {
        let mut last = None;
        let heir = |(point, &origin): (&ContourPoint, &usize)| {
            let is_alike = point.is_node() == self.points[origin].is_node();
            (is_alike && last.replace(origin) != Some(origin)).then_some(origin)
        };
        PointMap(raised.iter().zip(origins).map(heir).collect())
    }

    /// Whole numbers often hit the tolerance exactly, and rounding their thirds can tip such a join
    /// over it. Lengthening the tighter side's handle by a hair tips it back.
    fn mend_rounding(&mut self, old_chain: &Chain, old: &[ContourPoint], lattice: Lattice) {
        let chain = Chain::new(self);
        let edge = DEFAULT_TOLERANCE - 1e-3..=DEFAULT_TOLERANCE + 1e-9;
        let is_on_the_edge = |&join: &usize| {
            chain.len() == old_chain.len()
                && edge.contains(&mismatch(old_chain.meeting(join, old).curvatures()))
        };
        for join in old_chain.joins().filter(is_on_the_edge).flat_map(|join| [join; 8]) {
            let meeting = chain.meeting(join, &self.points);
            let (handle, outward) = match meeting.curvatures().map(f64::abs) {
                both if within(mismatch(both), DEFAULT_TOLERANCE) || both.contains(&0.0) => {
                    continue;
                }
                [before, after] if before > after => {
                    (chain.segments[chain.before(join)].handles[1], -meeting.before.tangent)
                }
                _ => (chain.segments[join].handles[0], meeting.after.tangent),
            };
            let at = &mut self.points[handle].at;
            *at = lattice.snap_move(*at, *at + outward.normalize() * 1e-3);
        }
    }
}
