//! Outlines as the pages' shared script, `drawing.js`, unpacks them.

use serde_json::{Value, json};

use crate::outline::{Chain, Contour};
use crate::words::decimal;

/// Whole numbers are written without a point, which halves the page.
pub(crate) fn number(value: f64, places: i32) -> Value {
    let value = decimal(value, places);
    if value.fract() == 0.0 { (value as i64).into() } else { value.into() }
}

/// Whether it is closed, its start, then the points of each segment after its own start. A line of
/// no length has none, and is there so that masters line up.
fn contour(contour: &Contour) -> Value {
    let chain = Chain::new(contour);
    let mut segments = vec![Vec::new(); chain.ordinals];
    for segment in &chain.segments {
        let points = segment
            .off_curves()
            .iter()
            .map(|&handle| contour.points[handle].at)
            .chain([segment.end.at(&contour.points)]);
        segments[segment.ordinal] =
            points.flat_map(|at| [number(at.x, 3), number(at.y, 3)]).collect();
    }
    let start = chain
        .curves(&contour.points)
        .next()
        .map(|first| first.p0)
        .or(contour.points.first().map(|point| point.at))
        .unwrap_or_default();
    json!([u8::from(chain.closed), [number(start.x, 3), number(start.y, 3)], segments])
}

pub(crate) fn contours(contours: &[Contour]) -> Value {
    contours.iter().map(contour).collect()
}
