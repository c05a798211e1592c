//! A TrueType glyph's points anywhere in the design space.
//!
//! read-fonts infers deltas in 16.16 arithmetic, which is off by up to 0.02 units. The points that a
//! second run reads must be those that the first one judged, so they are worked out here in full.
//! See "Inferred deltas for un-referenced point numbers" in the OpenType specification of `gvar`.

use kurbo::{Point, Vec2};
use read_fonts::FontRef;
use read_fonts::types::F2Dot14;

use super::glyf::Points;
use super::gvar::region_of;
use super::variation::{deltas, floats};
use crate::error::Fault;
use crate::outline::deltas::tidied;

/// The `default` points, moved to `location` and not rounded.
pub(super) fn varied(
    font: &FontRef,
    glyph: usize,
    default: &Points,
    location: &[F2Dot14],
) -> Result<Points, Fault> {
    let (mut varied, location) = (default.clone(), floats(location));
    for tuple in deltas(font, glyph)?.iter().flat_map(|data| data.tuples()) {
        let region =
            region_of(&tuple).ok_or_else(|| Fault::malformed("its variation data is damaged"))?;
        let scalar = region.scalar(&location);
        if scalar == 0.0 {
            continue;
        }
        let mut deltas = vec![None; default.points.len()];
        for delta in tuple.deltas() {
            if let Some(sum) = deltas.get_mut(usize::from(delta.position)) {
                *sum.get_or_insert(Vec2::ZERO) +=
                    Vec2::new(delta.x_delta.into(), delta.y_delta.into());
            }
        }
        for (&start, &end) in [0].iter().chain(&default.ends).zip(&default.ends) {
            infer(&mut deltas[start..end], &default.points[start..end]);
        }
        for ((at, _), delta) in varied.points.iter_mut().zip(deltas) {
            *at += delta.unwrap_or_default() * scalar;
        }
    }
    varied.points.iter_mut().for_each(|(at, _)| *at = tidied(*at, 1e-9));
    Ok(varied)
}

/// Fills in the `deltas` of one contour from the stored ones before and after each.
fn infer(deltas: &mut [Option<Vec2>], points: &[(Point, bool)]) {
    let stored =
        Vec::from_iter((0..deltas.len()).filter_map(|point| Some((point, deltas[point]?))));
    for (&(from, first), &(to, last)) in stored.iter().zip(stored.iter().cycle().skip(1)) {
        let ([a, b], mut point) = ([from, to].map(|end| points[end].0), (from + 1) % deltas.len());
        while point != to {
            let at = points[point].0;
            let x = between(at.x, [a.x, b.x], [first.x, last.x]);
            deltas[point] = Some(Vec2::new(x, between(at.y, [a.y, b.y], [first.y, last.y])));
            point = (point + 1) % deltas.len();
        }
    }
}

/// The delta of a coordinate `at`, given two others with theirs.
fn between(at: f64, [a, b]: [f64; 2], [first, last]: [f64; 2]) -> f64 {
    match a == b {
        true if first == last => first,
        true => 0.0,
        false => first + (last - first) * ((at - a) / (b - a)).clamp(0.0, 1.0),
    }
}
