//! A new contour, from clicks.

use kurbo::{BezPath, PathSeg, Point};
use serde::Deserialize;
use serde_json::{Value, json};

use super::state::{Answer, Studio};
use crate::geometry::{bezier_segment, bspline_path, path_from_handles};
use crate::report::packed;
use crate::sketch::Sketch;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Lines,
    Quadratics,
    Cubics,
    Handles,
    Bspline,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct PenRequest {
    kind: Kind,
    clicks: Vec<(f64, f64)>,
    closed: bool,
}

impl PenRequest {
    /// Each segment's control polygon. Clicks that do not yet make a segment are left out.
    fn polygons(&self) -> Vec<Vec<Point>> {
        let mut points: Vec<Point> = self.clicks.iter().map(|&click| click.into()).collect();
        let of = |path: Option<BezPath>| {
            let cubic = |segment: PathSeg| {
                if let PathSeg::Cubic(cubic) = segment {
                    Some(vec![cubic.p0, cubic.p1, cubic.p2, cubic.p3])
                } else {
                    None
                }
            };
            path.iter().flat_map(BezPath::segments).filter_map(cubic).collect()
        };
        let degree = match self.kind {
            Kind::Handles => {
                return of(path_from_handles(&points[..points.len() & !1], self.closed));
            }
            Kind::Bspline => return of(bspline_path(&points, self.closed)),
            Kind::Lines => 1,
            Kind::Quadratics => 2,
            Kind::Cubics => 3,
        };
        points.extend(points.first().copied().filter(|_| self.closed && points.len() > 1));
        points.windows(degree + 1).step_by(degree).map(<[_]>::to_vec).collect()
    }

    fn sketch(&self) -> Answer<Sketch> {
        let (polygons, mut path) = (self.polygons(), BezPath::new());
        polygons.first().inspect(|first| path.move_to(first[0]));
        for polygon in &polygons {
            match (&polygon[..], bezier_segment(polygon)) {
                ([_, _, _, ..], Some(curve)) => path.curve_to(curve.p1, curve.p2, curve.p3),
                _ => path.line_to(polygon[1]),
            }
        }
        if self.closed && !polygons.is_empty() {
            path.close_path();
        }
        Ok(Sketch::of(&path)?)
    }

    pub fn view(&self) -> Answer {
        let Sketch { contours, joins } = self.sketch()?;
        let joins = joins.iter().map(
            |join| json!({ "at": [join.at.x, join.at.y], "class": format!("{:?}", join.class) }),
        );
        let polygons = self
            .polygons()
            .into_iter()
            .map(|polygon| polygon.iter().map(|at| json!([at.x, at.y])).collect::<Value>());
        Ok(
            json!({ "contours": packed::contours(&contours), "joins": joins.collect::<Value>(), "polygons": polygons.collect::<Value>() }),
        )
    }
}

impl Studio {
    pub(super) fn draw(&mut self, index: usize, request: &PenRequest) -> Answer {
        let contour =
            request.sketch()?.contours.pop().ok_or("there are too few clicks for a segment")?;
        let change = self.document().glyph(index)?.add_contour(contour)?;
        let words = format!("Added a contour to {}", self.document().glyph_name(index));
        self.apply(words.clone(), vec![change])?;
        Ok(json!({ "words": words }))
    }
}
