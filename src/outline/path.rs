//! Contours from kurbo paths, and back.

use kurbo::{BezPath, PathEl};

use super::chain::NO_LENGTH;
use super::{Chain, Contour, ContourPoint, Form, PointKind};
use crate::geometry::{Tooth, comb};

/// A contour for each subpath. A closed one that returns to its start stores that node once.
pub(crate) fn contours_of(path: &[PathEl]) -> Vec<Contour> {
    let mut contours = with_every_node(path);
    contours.iter_mut().for_each(Contour::merge_closing_node);
    contours
}

/// The same for compatible paths, and whether each contour returns to its start in all of them. Only
/// then is that node stored once, so that they stay compatible.
pub(crate) fn matching_contours_of(paths: &[BezPath]) -> (Vec<Vec<Contour>>, Vec<bool>) {
    let mut masters = Vec::from_iter(paths.iter().map(|path| with_every_node(path.elements())));
    let returns = |at: usize| masters.iter().all(|contours| contours[at].has_closing_node());
    let returns = Vec::from_iter((0..masters.first().map_or(0, Vec::len)).map(returns));
    for contours in &mut masters {
        let merged = contours.iter_mut().zip(&returns).filter(|(_, returns)| **returns);
        merged.for_each(|(contour, _)| contour.merge_closing_node());
    }
    (masters, returns)
}

/// The reverse, for one contour: an element for each node, even where a segment has no length.
pub(crate) fn elements_of(contour: &Contour, returns: bool) -> Vec<PathEl> {
    let Some((first, rest)) = contour.points.split_first() else { return Vec::new() };
    let points = [rest, &contour.points[..usize::from(returns)]].concat();
    let element = |segment: &[ContourPoint]| match segment {
        [end] => Some(PathEl::LineTo(end.at)),
        [handle, end] => Some(PathEl::QuadTo(handle.at, end.at)),
        [a, b, end] => Some(PathEl::CurveTo(a.at, b.at, end.at)),
        _ => None,
    };
    let segments = points.split_inclusive(|point| point.is_node()).filter_map(element);
    let close = contour.is_closed().then_some(PathEl::ClosePath);
    [PathEl::MoveTo(first.at)].into_iter().chain(segments).chain(close).collect()
}

fn with_every_node(path: &[PathEl]) -> Vec<Contour> {
    let mut contours: Vec<Contour> = Vec::new();
    for &element in path {
        let restart = contours.last().filter(|last| last.is_closed()).map(|last| last.points[0].at);
        let (handles, end, kind) = match element {
            PathEl::MoveTo(at) => {
                contours.push(Contour::new(vec![ContourPoint::new(at, PointKind::Move)]));
                continue;
            }
            PathEl::ClosePath => {
                if let Some(last) = contours.last_mut() {
                    last.points[0].kind = PointKind::Line;
                }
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

    /// Whether its last node only repeats the first, as in outlines that are drawn with a pen.
    fn has_closing_node(&self) -> bool {
        matches!(&self.points[..], [first, .., last]
            if first.kind == PointKind::Line && last.is_node() && first.at.distance(last.at) <= NO_LENGTH)
    }

    pub(crate) fn merge_closing_node(&mut self) {
        if self.has_closing_node()
            && let Some(last) = self.points.pop()
        {
            self.points[0].kind = last.kind;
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
