//! A new contour, from clicks.

use kurbo::{BezPath, PathSeg, Point, Shape};
use serde::Deserialize;
use serde_json::{Value, json};

use super::proposer::with_only;
use super::state::{Answer, Studio};
use super::views::file_name;
use crate::geometry::{Continuity, bezier_segment, bspline_path, path_from_handles};
use crate::outline::{Chain, Contour, Part};
use crate::report::packed;
use crate::sketch::Sketch;
use crate::{Change, Glyph, NodeId, SmoothOptions};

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
        let mut polygons =
            Vec::from_iter(points.windows(degree + 1).step_by(degree).map(<[_]>::to_vec));
        // In a closed contour every click counts, so the last segment may have fewer handles.
        let rest = &points[polygons.len() * degree..];
        polygons.extend((self.closed && rest.len() > 2).then(|| rest.to_vec()));
        polygons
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
}

fn area(contour: &Contour) -> f64 {
    contour.to_path().area()
}

/// Which way the outer contours of a glyph run, with its components decomposed. An empty one goes by its font.
fn is_ink_clockwise(glyph: &Glyph) -> bool {
    let own = glyph.drawings().first().into_iter().flat_map(|drawing| &drawing.contours);
    // Compilers turn a mirrored component's contours back.
    let of_part = |part: &Part| {
        part.contours.iter().map(area).sum::<f64>() * if part.is_flipped { -1.0 } else { 1.0 }
    };
    let parts = glyph.surroundings.parts(0).iter().map(of_part);
    match own.filter(|contour| contour.is_closed()).map(area).chain(parts).sum::<f64>() {
        0.0 => glyph.surroundings.get().is_some_and(|font| font.is_clockwise),
        ink => ink < 0.0,
    }
}

impl Studio {
    /// The glyph `index` tells which way an outer contour runs in this font.
    pub(super) fn sketch_view(&self, index: Option<usize>, request: &PenRequest) -> Answer {
        let Sketch { contours, joins } = request.sketch()?;
        let joins = joins.iter().map(
            |join| json!({ "at": [join.at.x, join.at.y], "class": format!("{:?}", join.class) }),
        );
        let polygons = request
            .polygons()
            .into_iter()
            .map(|polygon| polygon.iter().map(|at| json!([at.x, at.y])).collect::<Value>());
        let glyph = index.and_then(|index| self.document().glyph(index).ok());
        let own = contours.first().filter(|contour| contour.is_closed()).map(area);
        Ok(json!({
            "contours": packed::contours(&contours), "joins": joins.collect::<Value>(), "polygons": polygons.collect::<Value>(),
            "isClockwise": own.map(|own| own < 0.0), "isInkClockwise": glyph.as_ref().is_some_and(is_ink_clockwise),
        }))
    }

    pub(super) fn draw(
        &mut self,
        index: usize,
        request: &PenRequest,
        is_confirmed: bool,
    ) -> Answer {
        let Sketch { mut contours, joins } = request.sketch()?;
        let mut contour = contours.pop().ok_or("click a few more points first")?;
        let (glyph, name) = (self.document().glyph(index)?, self.document().glyph_name(index));
        let drawn = Vec::from_iter(glyph.drawings().iter().flat_map(|own| own.points()).copied());
        let lattice = glyph.capabilities.precision.lattice(self.opened.smooth.grid, &drawn);
        let chain = Chain::new(&contour);
        let continuous = chain
            .joins()
            .zip(&joins)
            .filter(|(_, join)| matches!(join.class, Continuity::G2 | Continuity::C2));
        let continuous = Vec::from_iter(continuous.map(|(join, _)| chain.segments[join].ordinal));
        contour.points.iter_mut().for_each(|point| point.at = lattice.snap_point(point.at));
        let doubts = [
            (!contour.is_closed())
                .then(|| "This contour is open, so it will draw no ink.".to_owned()),
            (contour.is_closed() && area(&contour).abs() < 1e-6)
                .then(|| "This contour encloses nothing, so it will draw no ink.".to_owned()),
            self.document().font.wider_family().map(|family| {
                let family = file_name(&family.designspace);
                format!("{name} will no longer match the other masters of {family}.")
            }),
        ];
        let (added, doubts) =
            (glyph.add_contour(contour)?, Vec::from_iter(doubts.into_iter().flatten()));
        if !(is_confirmed || doubts.is_empty()) {
            return Ok(json!({ "question": doubts.join(" ") }));
        }
        let (mended, words) =
            (self.mended(added.glyph(), &continuous), format!("Added a contour to {name}"));
        self.apply(words.clone(), vec![added, mended])?;
        Ok(json!({ "words": words }))
    }

    /// Makes these joins of the last contour continuous again, after it was put on the grid.
    fn mended(&self, glyph: &Glyph, ordinals: &[usize]) -> Change {
        let contour = glyph.drawings()[0].contours.len() - 1;
        let nodes = Vec::from_iter(ordinals.iter().map(|&ordinal| NodeId { contour, ordinal }));
        let SmoothOptions { tolerance, grid, .. } = self.opened.smooth;
        let options =
            SmoothOptions { tolerance, grid, keep_quadratic: true, ..SmoothOptions::default() };
        with_only(glyph, |node| node.contour == contour).smooth_joins(&nodes, &options)
    }
}
