//! Handles from the curvatures wanted at the two ends of a segment.

use kurbo::{CubicBez, Point, Vec2};
use polycool::Quartic;

/// Handles longer than this many chords only make loops.
const LONGEST_HANDLE: f64 = 10.0;
/// Near a triple root, rounding scatters one solution over about this share of the chord.
const SAME_SOLUTION: f64 = 2e-4;

/// One pair of handles that gives the curvatures asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Controls {
    /// The whole segment.
    pub curve: CubicBez,
    /// The length of the handle at the start, and of the one at the end.
    pub lengths: [f64; 2],
}

/// Why no handles can be given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NoControls {
    /// A number is not finite, a radius is not positive, or a direction has no length.
    #[error("a point, direction or radius is not usable")]
    InvalidInput,
    /// The ends coincide, or A, B and C lie on one line.
    #[error("the ends coincide, or their tangents form no triangle")]
    Degenerate,
    /// The segment is straight, so handles of any length would do.
    #[error("the segment is straight, so any handles would do")]
    Underdetermined,
    /// No handles of positive length give both curvatures.
    #[error("no handles give both curvatures")]
    Unreachable,
}

/// What a segment must do at one of its ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CurveEnd {
    /// Where it is.
    pub point: Point,
    /// The direction of travel, of any length.
    pub direction: Vec2,
    /// Positive for a left turn, zero for a flat end.
    pub curvature: f64,
}

impl CurveEnd {
    /// An end at `point`, heading in `direction` with the signed `curvature`.
    pub fn new(point: impl Into<Point>, direction: impl Into<Vec2>, curvature: f64) -> Self {
        Self { point: point.into(), direction: direction.into(), curvature }
    }
}

/// Every segment from `a` to `b`, with tangents that meet at `c`, that has the given end radii.
///
/// The handles lie on the sides AC and BC, of lengths LA and LB, at the angle α. They satisfy
/// lB = LB − 3·lA² / (2·RA·sin α) and lA = LA − 3·lB² / (2·RB·sin α), after Jackowski, Dziedzic,
/// Ryćko and Strzelczyk. There are one to three solutions, sorted by the first handle's length, or
/// an error says why there is none. An infinite radius asks for a flat end.
///
/// ```
/// use glyphfair::find_controls;
///
/// let found = find_controls((100., 0.), (0., 100.), (100., 100.), 180., 180.)?;
/// assert_eq!(found.len(), 3);
/// assert!((found[1].lengths[0] - 64.9).abs() < 1e-3);
/// # Ok::<(), glyphfair::geometry::NoControls>(())
/// ```
pub fn find_controls(
    a: impl Into<Point>,
    b: impl Into<Point>,
    c: impl Into<Point>,
    radius_a: f64,
    radius_b: f64,
) -> Result<Vec<Controls>, NoControls> {
    let (a, b, c): (Point, Point, Point) = (a.into(), b.into(), c.into());
    if !(radius_a > 0.0 && radius_b > 0.0 && a.is_finite() && b.is_finite() && c.is_finite()) {
        return Err(NoControls::InvalidInput);
    }
    let (leaving, arriving) = (c - a, b - c);
    let turn = leaving.cross(arriving);
    if turn.abs() <= 1e-12 * leaving.length() * arriving.length() {
        return Err(NoControls::Degenerate);
    }
    let start = CurveEnd::new(a, leaving, turn.signum() / radius_a);
    let end = CurveEnd::new(b, arriving, turn.signum() / radius_b);
    solve(start, end, leaving.length().max(arriving.length()) * 1.001)
}

/// [`find_controls`] for any two ends: S-shaped segments, parallel tangents and flat ends too.
///
/// Handles longer than ten times the chord are not searched for.
pub fn find_controls_between(start: CurveEnd, end: CurveEnd) -> Result<Vec<Controls>, NoControls> {
    solve(start, end, LONGEST_HANDLE * start.point.distance(end.point))
}

fn solve(start: CurveEnd, end: CurveEnd, longest: f64) -> Result<Vec<Controls>, NoControls> {
    let (u, v) = (start.direction.normalize(), end.direction.normalize());
    let chord = end.point - start.point;
    let size = chord.length();
    if !(u.is_finite() && v.is_finite() && (size + start.curvature + end.curvature).is_finite()) {
        return Err(NoControls::InvalidInput);
    }
    if size == 0.0 {
        return Err(NoControls::Degenerate);
    }
    let system = Equations {
        k: [start.curvature, end.curvature].map(|curvature| 1.5 * curvature * size),
        sine: u.cross(v),
        height: [u.cross(chord) / size, chord.cross(v) / size],
    };
    if system.k.iter().chain(&system.height).all(|term| term.abs() < 1e-12) {
        return Err(NoControls::Underdetermined);
    }
    let longest = longest / size;
    let mut found: Vec<[f64; 2]> = Vec::new();
    for lengths in system.guesses(longest).into_iter().filter_map(|guess| system.polish(guess)) {
        let is_new = |old: &[f64; 2]| (0..2).any(|i| (old[i] - lengths[i]).abs() > SAME_SOLUTION);
        if lengths.iter().all(|&l| l > 1e-9 && l <= longest) && found.iter().all(is_new) {
            found.push(lengths);
        }
    }
    found.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let controls = |lengths: &[f64; 2]| {
        let lengths = lengths.map(|length| length * size);
        let (p1, p2) = (start.point + u * lengths[0], end.point - v * lengths[1]);
        Controls { curve: CubicBez::new(start.point, p1, p2, end.point), lengths }
    };
    if found.is_empty() {
        return Err(NoControls::Unreachable);
    }
    Ok(found.iter().map(controls).collect())
}

/// k₀a² + sine·b = height₀ and k₁b² + sine·a = height₁, for handle lengths a and b in chords.
struct Equations {
    k: [f64; 2],
    sine: f64,
    height: [f64; 2],
}

impl Equations {
    fn residuals(&self, [a, b]: [f64; 2]) -> [f64; 2] {
        let Self { k, sine, height } = *self;
        [k[0] * a * a + sine * b - height[0], k[1] * b * b + sine * a - height[1]]
    }

    /// A point near every solution, among others that `polish` rejects.
    fn guesses(&self, longest: f64) -> Vec<[f64; 2]> {
        let Self { k, sine: s, height: [p, q] } = *self;
        // The parabola comes first: it is a triple root, which no iteration finds exactly.
        let parabola = [2.0 / 3.0 * q / s, 2.0 / 3.0 * p / s];
        let parallel = [(p / k[0]).sqrt(), (q / k[1]).sqrt()];
        let quartic = Quartic::new([
            k[1] * p * p - q * s * s,
            s * s * s,
            -2.0 * k[1] * k[0] * p,
            0.0,
            k[1] * k[0] * k[0],
        ]);
        // polycool never returns from coefficients that overflow.
        if !quartic.coeffs().iter().all(|coefficient| coefficient.abs() < 1e200) {
            return vec![parabola, parallel];
        }
        // A double root changes no sign, and hides at a root of the derivative.
        let turning_points = quartic.deriv().roots_between(0.0, longest, 1e-12);
        let roots = turning_points.into_iter().chain(quartic.roots_between(0.0, longest, 1e-12));
        let from_roots = roots.map(|a| [a, (p - k[0] * a * a) / s]);
        [parabola].into_iter().chain(from_roots).chain([parallel]).collect()
    }

    /// Newton's method, until both equations hold.
    fn polish(&self, [mut a, mut b]: [f64; 2]) -> Option<[f64; 2]> {
        let scale = self.height[0].abs() + self.height[1].abs() + self.sine.abs();
        for _ in 0..40 {
            let [f, g] = self.residuals([a, b]);
            if f.abs() + g.abs() <= 1e-13 * scale + 1e-15 {
                return Some([a, b]);
            }
            let (fa, gb) = (2.0 * self.k[0] * a, 2.0 * self.k[1] * b);
            let determinant = fa * gb - self.sine * self.sine;
            a -= (f * gb - g * self.sine) / determinant;
            b -= (g * fa - f * self.sine) / determinant;
        }
        None
    }
}
