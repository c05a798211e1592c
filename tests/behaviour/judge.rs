//! Measures of smoothness and harm, made from kurbo's own curvature and nothing of the product's.

use kurbo::{
    BezPath, CubicBez, ParamCurve, ParamCurveCurvature, ParamCurveNearest, PathEl, PathSeg, Point,
    Shape, Vec2,
};

#[derive(Clone, Copy, Debug)]
pub struct Join {
    pub at: Point,
    pub tangents: [Vec2; 2],
    /// Positive for a left turn.
    pub curvatures: [f64; 2],
}

impl Join {
    pub fn of(before: PathSeg, after: PathSeg) -> Self {
        let (a, b) = (cubic(before), cubic(after));
        let bend = |segment, t| {
            if matches!(segment, PathSeg::Line(_)) { 0.0 } else { -cubic(segment).curvature(t) }
        };
        Self {
            at: b.p0,
            tangents: [a.p3 - a.p2, b.p1 - b.p0],
            curvatures: [bend(before, 1.0), bend(after, 0.0)],
        }
    }

    pub fn degrees(&self) -> f64 {
        let [u, v] = self.tangents;
        u.cross(v).atan2(u.dot(v)).abs().to_degrees()
    }

    pub fn offset(&self) -> f64 {
        let [u, v] = self.tangents;
        u.cross(v).abs() / (u + v).length()
    }

    pub fn is_smooth(&self) -> bool {
        self.tangents.iter().all(|tangent| tangent.length() > 0.0)
            && self.degrees() <= 10.0
            && self.offset() <= 1.0 + 1e-9
    }

    /// For an em of 1,000.
    pub fn is_curve(&self) -> bool {
        let [a, b] = self.curvatures;
        self.is_smooth() && a * b > 0.0 && a.abs().min(b.abs()) >= 1e-4
    }

    pub fn mismatch(&self) -> f64 {
        let [a, b] = self.curvatures;
        (a - b).abs() / a.abs().max(b.abs())
    }

    pub fn is_continuous(&self) -> bool {
        self.is_curve() && self.mismatch() <= 0.05 + 1e-9
    }
}

/// A line keeps its whole length as its tangent.
fn cubic(segment: PathSeg) -> CubicBez {
    match segment {
        PathSeg::Line(line) => CubicBez::new(line.p0, line.p1, line.p0, line.p1),
        other => other.to_cubic(),
    }
}

pub fn subpaths(path: &BezPath) -> Vec<BezPath> {
    path.elements()
        .chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)))
        .map(|elements| elements.iter().copied().collect())
        .collect()
}

pub fn joins(path: &BezPath) -> Vec<Join> {
    let of = |contour: BezPath| {
        let has_length =
            |segment: &PathSeg| !matches!(segment, PathSeg::Line(line) if line.length() < 1e-3);
        let segments: Vec<PathSeg> = contour.segments().filter(has_length).collect();
        let first = usize::from(contour.elements().last() != Some(&PathEl::ClosePath));
        (first..segments.len())
            .map(|i| Join::of(segments[(i + segments.len() - 1) % segments.len()], segments[i]))
            .collect::<Vec<_>>()
    };
    subpaths(path).into_iter().flat_map(of).collect()
}

pub fn join_near(path: &BezPath, at: (f64, f64)) -> Join {
    joins(path)
        .into_iter()
        .min_by(|a, b| a.at.distance(at.into()).total_cmp(&b.at.distance(at.into())))
        .unwrap()
}

/// The share of curve joins that are continuous.
pub fn continuity<'a>(paths: impl IntoIterator<Item = &'a BezPath>) -> f64 {
    let curves: Vec<Join> = paths.into_iter().flat_map(joins).filter(Join::is_curve).collect();
    curves.iter().filter(|join| join.is_continuous()).count() as f64 / curves.len() as f64
}

pub fn distance(a: &BezPath, b: &BezPath) -> f64 {
    let reach = |from: &BezPath, to: &BezPath| {
        let samples = from
            .segments()
            .flat_map(|segment| (0..8).map(move |step| segment.eval(f64::from(step) / 8.0)));
        let gap = |point| {
            to.segments()
                .map(|s| s.to_cubic().nearest(point, 1e-3).distance_sq)
                .fold(f64::MAX, f64::min)
        };
        samples.map(gap).fold(0.0, f64::max).sqrt()
    };
    reach(a, b).max(reach(b, a))
}

#[track_caller]
pub fn assert_harmless(old: &BezPath, new: &BezPath) {
    let context = format!("{} became {}", old.to_svg(), new.to_svg());
    assert_eq!(joins(old).len(), joins(new).len(), "restructured: {context}");
    for (was, now) in joins(old).into_iter().zip(joins(new)) {
        if !was.is_smooth() {
            assert!(was.at.distance(now.at) < 1e-3, "corner moved at {}: {context}", was.at);
            continue;
        }
        assert!(!was.is_continuous() || now.is_continuous(), "broken at {}: {context}", was.at);
        assert!(now.degrees() <= was.degrees().max(0.5) + 0.02, "kink at {}: {context}", was.at);
        for axis in [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)] {
            let stays = now
                .tangents
                .into_iter()
                .chain([now.at - was.at])
                .all(|step| step.dot(axis).abs() < 1e-3);
            assert!(
                stays || was.tangents.iter().any(|t| t.dot(axis).abs() > 1e-9),
                "extreme moved at {}: {context}",
                was.at
            );
        }
    }
    assert_eq!(crate::eye::new_inflections(old, new), 0, "inflection: {context}");
    assert!(crate::eye::width_change(old, new) <= 1.0, "width moved: {context}");
    for (old, new) in subpaths(old).iter().zip(subpaths(new)) {
        let (old, new) = (old.bounding_box(), new.bounding_box());
        assert!(
            (old.y0 - new.y0).abs().max((old.y1 - new.y1).abs()) <= 1.0,
            "height moved: {context}"
        );
    }
}

pub fn points(path: &BezPath) -> Vec<Point> {
    let of = |element| match element {
        PathEl::MoveTo(a) | PathEl::LineTo(a) => vec![a],
        PathEl::QuadTo(a, b) => vec![a, b],
        PathEl::CurveTo(a, b, c) => vec![a, b, c],
        PathEl::ClosePath => vec![],
    };
    path.iter().flat_map(of).collect()
}

pub fn is_whole(path: &BezPath) -> bool {
    points(path).iter().all(|point| point.round() == *point)
}
