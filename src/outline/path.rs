//! Contours from kurbo paths, and back.

use kurbo::{BezPath, PathEl};

use super::chain::NO_LENGTH;
use super::{Chain, Contour, ContourPoint, Form, PointKind};
use crate::geometry::{Tooth, comb};

/// A contour for each subpath. A closed one that returns to its start stores that node once.
pub(crate) fn contours_of(path: &[PathEl]) -> Vec<Contour> {
    let mut contours: Vec<Contour> = Vec::new();
    for &element in path {
        let restart = contours.last().filter(|last| last.is_closed()).map(|last| last.points[0].at);
        let (handles, end, kind) = match element {
            PathEl::MoveTo(at) => {
                contours.push(Contour::new(vec![ContourPoint::new(at, PointKind::Move)]));
                continue;
            }
            PathEl::ClosePath => {
                contours.last_mut().into_iter().filter(|last| !last.is_closed()).for_each(close);
                continue;
            }
            PathEl::LineTo(end) => ([None, None], end, PointKind::Line),
            PathEl::QuadTo(a, end) => ([Some(a), None], end, PointKind::Quadratic),
            PathEl::CurveTo(a, b, end) => ([Some(a), Some(b)], end, PointKind::Cubic),
        };
        // Drawing on after a close begins a new subpath at the same start.
        contours
            .extend(restart.map(|at| Contour::new(vec![ContourPoint::new(at, PointKind::Move)])));
        if let Some(Contour { points, .. }) = contours.last_mut() {
            let handles = handles.into_iter().flatten();
            points.extend(handles.map(|at| ContourPoint::new(at, PointKind::OffCurve)));
            points.push(ContourPoint::new(end, kind));
        }
    }
    contours
}

fn close(contour: &mut Contour) {
    contour.points[0].kind = PointKind::Line;
    contour.merge_closing_node();
}

impl Contour {
    /// What it draws.
    pub fn to_path(&self) -> BezPath {
        path_of(std::slice::from_ref(self))
    }

    /// The curvature comb of each of its curves, with teeth at most about `spacing` units apart.
    pub fn combs(&self, spacing: f64) -> Vec<Vec<Tooth>> {
        let segments =
            Chain::new(self).segments.into_iter().filter(|segment| segment.form != Form::Line);
        segments.map(|segment| comb(&segment.curve(&self.points), spacing)).collect()
    }

    /// Drops a last node that only repeats the first, as outlines drawn with a pen have.
    pub(crate) fn merge_closing_node(&mut self) {
        if let [first, .., last] = self.points.as_mut_slice()
            && first.kind == PointKind::Line
            && last.is_node()
            && first.at.distance(last.at) <= NO_LENGTH
        {
            first.kind = last.kind;
            self.points.pop();
        }
    }
}

/// The contours as one path, without their lines of no length.
pub(crate) fn path_of(contours: &[Contour]) -> BezPath {
    let mut path = BezPath::new();
    for contour in contours {
        let (chain, points) = (Chain::new(contour), &contour.points);
        let start = chain.segments.first().map(|first| first.start.at(points));
        let Some(start) = start.or(points.first().map(|point| point.at)) else { continue };
        path.move_to(start);
        for (index, segment) in chain.segments.iter().enumerate() {
            let curve = segment.curve(points);
            match segment.form {
                Form::Line if chain.closed && index + 1 == chain.len() => {}
                Form::Line => path.line_to(curve.p3),
                Form::Quadratic => path.quad_to(points[segment.handles[0]].at, curve.p3),
                Form::Cubic => path.curve_to(curve.p1, curve.p2, curve.p3),
            }
        }
        if chain.closed {
            path.close_path();
        }
    }
    path
}
