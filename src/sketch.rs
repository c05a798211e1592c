//! A constructed path as contours, with the class of each join. `draw` and the studio's pen share it.

use kurbo::{BezPath, CubicBez, Point};

use crate::geometry::{Continuity, continuity, end_curvatures};
use crate::outline::{Chain, Contour, contours_of};

/// Constructions are exact, so the tolerance covers only floating-point error.
const TOLERANCE: f64 = 1e-7;

pub(crate) struct Sketch {
    /// With their smooth nodes marked.
    pub contours: Vec<Contour>,
    pub joins: Vec<ClassedJoin>,
}

pub(crate) struct ClassedJoin {
    pub at: Point,
    pub class: Continuity,
    /// In and out, unless that handle is retracted.
    pub curvatures: [Option<f64>; 2],
}

impl Sketch {
    pub fn of(path: &BezPath) -> Result<Self, String> {
        let (mut contours, mut joins) = (contours_of(path.elements()), Vec::new());
        for contour in &mut contours {
            contour.validate()?;
            let chain = Chain::new(contour);
            let curves: Vec<CubicBez> = chain.curves(&contour.points).collect();
            for join in chain.joins() {
                let (before, after) = (curves[chain.before(join)], curves[join]);
                let class = continuity(before, after, TOLERANCE).unwrap_or(Continuity::G0);
                joins.push(ClassedJoin {
                    at: after.p0,
                    class,
                    curvatures: [end_curvatures(before)[1], end_curvatures(after)[0]],
                });
                contour.points[chain.point_of(join)].smooth = class != Continuity::G0;
            }
        }
        Ok(Self { contours, joins })
    }
}
