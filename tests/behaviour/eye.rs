//! What a designer would object to, measured on polylines with nothing of the product's.

use kurbo::{Affine, BezPath, Line, ParamCurve, ParamCurveCurvature, PathSeg, Point, Shape, Vec2};

use crate::judge::{points, subpaths};

/// Left to right, top to bottom, and a half turn.
pub const FLIPS: [Affine; 3] =
    [Affine::FLIP_X, Affine::FLIP_Y, Affine::new([-1.0, 0.0, 0.0, -1.0, 0.0, 0.0])];

/// The points as a set, in hundredths of a unit from their bottom left.
pub fn form(path: &BezPath) -> Vec<[i64; 2]> {
    let points = points(path);
    let least = |of: fn(&Point) -> f64| points.iter().map(of).fold(f64::MAX, f64::min);
    let corner = Point::new(least(|point| point.x), least(|point| point.y));
    let hundredths = |&point: &Point| ((point - corner) * 100.0).round();
    let mut form: Vec<_> =
        points.iter().map(hundredths).map(|v| [v.x as i64, v.y as i64]).collect();
    form.sort_unstable();
    form.dedup();
    form
}

pub fn is_symmetric(path: &BezPath, flip: Affine) -> bool {
    form(path) == form(&(flip * path))
}

fn polyline(path: &BezPath) -> Vec<Line> {
    let pieces = |segment: PathSeg| {
        (0..40).map(move |step| {
            Line::new(
                segment.eval(f64::from(step) / 40.0),
                segment.eval(f64::from(step + 1) / 40.0),
            )
        })
    };
    path.segments().flat_map(pieces).filter(|line| line.length() > 1e-9).collect()
}

/// How far along `direction` the first line lies, and that line's own direction.
fn first_hit(lines: &[Line], from: Point, direction: Vec2) -> Option<(f64, Vec2)> {
    let hit = |line: &Line| {
        let (edge, to) = (line.p1 - line.p0, line.p0 - from);
        let (far, along) = (to.cross(edge), to.cross(direction));
        let across = direction.cross(edge);
        ((-1e-9..=1.0 + 1e-9).contains(&(along / across)) && far / across > 0.01)
            .then(|| (far / across, edge.normalize()))
    };
    lines.iter().filter_map(hit).min_by(|a, b| a.0.total_cmp(&b.0))
}

/// Each stroke's thickness before and after, at places that are not the product's own.
pub fn strokes(old: &BezPath, new: &BezPath) -> Vec<[f64; 2]> {
    let (before, after) = (polyline(old), polyline(new));
    let measure = |line: &Line| {
        let ahead = (line.p1 - line.p0).normalize();
        let inward = ahead.turn_90() * old.area().signum();
        let (thickness, back) = first_hit(&before, line.midpoint(), inward)?;
        let middle = line.midpoint() + inward * thickness / 2.0;
        let now = first_hit(&after, middle, inward)?.0 + first_hit(&after, middle, -inward)?.0;
        (ahead.dot(back) < -0.92 && (3.0..400.0).contains(&thickness)).then_some([thickness, now])
    };
    before.iter().step_by(3).filter_map(measure).collect()
}

/// The largest change of a stroke, as a multiple of what `percent` and one unit allow.
pub fn stroke_excess(old: &BezPath, new: &BezPath, percent: f64) -> f64 {
    let excess = |[was, now]: [f64; 2]| (now - was).abs() / (was * percent / 100.0).max(1.0);
    strokes(old, new).into_iter().map(excess).fold(0.0, f64::max)
}

/// How many segments change their direction of bend more often than they did.
pub fn new_inflections(old: &BezPath, new: &BezPath) -> usize {
    let count = |segment: PathSeg, flat: f64| {
        let curvatures =
            (0..=100).map(|step| segment.to_cubic().curvature(f64::from(step) / 100.0));
        let signs: Vec<bool> = curvatures.filter(|k| k.abs() > flat).map(|k| k > 0.0).collect();
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
    };
    let pairs = old.segments().zip(new.segments());
    pairs.filter(|&(old, new)| old != new && count(new, 1.5e-4) > count(old, 1e-4)).count()
}

/// The farthest that any contour's left or right has moved.
pub fn width_change(old: &BezPath, new: &BezPath) -> f64 {
    let change = |(old, new): (&BezPath, BezPath)| {
        let (old, new) = (old.bounding_box(), new.bounding_box());
        (old.x0 - new.x0).abs().max((old.x1 - new.x1).abs())
    };
    subpaths(old).iter().zip(subpaths(new)).map(change).fold(0.0, f64::max)
}

/// How often the outline crosses itself.
pub fn crossings(path: &BezPath) -> usize {
    let lines = polyline(path);
    let parts = |a: &Line, b: &Line| {
        (a.p1 - a.p0).cross(b.p0 - a.p0) * (a.p1 - a.p0).cross(b.p1 - a.p0) < -1e-12
    };
    let crossed = |(index, a): (usize, &Line)| {
        lines[..index].iter().filter(|b| parts(a, b) && parts(b, a)).count()
    };
    lines.iter().enumerate().map(crossed).sum()
}

/// The largest curvature anywhere.
pub fn sharpest(path: &BezPath) -> f64 {
    let curves = path.segments().filter(|segment| !matches!(segment, PathSeg::Line(_)));
    let along = |segment: PathSeg| {
        (0..=200).map(move |step| segment.to_cubic().curvature(f64::from(step) / 200.0).abs())
    };
    curves.flat_map(along).fold(0.0, f64::max)
}

/// How many times as sharply a part of a contour's curves bends as the curve on both sides of it,
/// or they as it, at most. An even arc has 1, and so has one that only tightens.
pub fn waviness(path: &BezPath) -> f64 {
    let curves = path.segments().filter(|segment| !matches!(segment, PathSeg::Line(_)));
    let halves = |segment: PathSeg| {
        [0.0, 0.5].map(|from| {
            let [a, b, c] = [0.0, 0.25, 0.5].map(|t| segment.eval(from + t));
            (c - b).cross(b - a).abs() / (a.distance(b) * b.distance(c) * a.distance(c))
        })
    };
    let bends: Vec<f64> = curves.flat_map(halves).collect();
    let wave = |w: &[f64]| {
        let (lump, flat) = (w[1].max(w[2]), w[1].min(w[2]));
        (lump / w[0].max(w[3])).max(w[0].min(w[3]) / flat)
    };
    bends.windows(4).map(wave).fold(1.0, f64::max)
}

/// How often the curvature turns back by more than `prominence`, for an em of 1,000. It is taken from
/// the headings of a fine polyline, blurred over 4 units, on the scale asinh(1000·κ).
pub fn bumps(path: &BezPath, prominence: f64) -> usize {
    let of_contour = |contour: &BezPath| {
        let pieces = |segment: PathSeg| {
            let at = move |step: i32| segment.eval(f64::from(step) / 400.0);
            (0..400).map(move |step| at(step + 1) - at(step))
        };
        let steps =
            Vec::from_iter(contour.segments().flat_map(pieces).filter(|step| step.length() > 1e-9));
        let turn = |index: usize| {
            let (before, after) = (steps[(index + steps.len() - 1) % steps.len()], steps[index]);
            before.cross(after).atan2(before.dot(after))
        };
        let corners = Vec::from_iter(
            (0..steps.len()).filter(|&index| turn(index).abs() > 15_f64.to_radians()),
        );
        // A loop is followed three times, and the middle lap is counted.
        let ends = if corners.is_empty() {
            vec![0, 3 * steps.len()]
        } else {
            [&corners[..], &[corners[0] + steps.len()]].concat()
        };
        let of_run = |ends: &[usize]| {
            let (mut turns, mut along) = (Vec::new(), steps[ends[0] % steps.len()].length());
            for index in (ends[0] + 1..ends[1]).map(|index| index % steps.len()) {
                turns.push((along, turn(index)));
                along += steps[index].length();
            }
            let level = |at: f64| {
                let near = &turns[turns.partition_point(|turn| turn.0 < at - 16.0)
                    ..turns.partition_point(|turn| turn.0 < at + 16.0)];
                let weight = |from: f64| {
                    [from, -from, 2.0 * along - from]
                        .map(|from| (-(from - at).powi(2) / 32.0).exp())
                        .iter()
                        .sum::<f64>()
                };
                (near.iter().map(|&(from, turn)| turn * weight(from)).sum::<f64>() * 1000.0
                    / (32.0 * std::f64::consts::PI).sqrt())
                .asinh()
            };
            let (mut way, mut extreme, mut turned) = (0.0, [level(0.0); 2], Vec::new());
            for at in (0..along as i32).map(f64::from) {
                let now = level(at);
                extreme = [extreme[0].min(now), extreme[1].max(now)];
                let next = if way <= 0.0 && now > extreme[0] + prominence {
                    1.0
                } else if way >= 0.0 && now < extreme[1] - prominence {
                    -1.0
                } else {
                    continue;
                };
                turned.extend((way != 0.0).then_some(at / along));
                (way, extreme) = (next, [now; 2]);
            }
            turned
                .iter()
                .filter(|&&share| !corners.is_empty() || (0.5..0.5 + 1.0 / 3.0).contains(&share))
                .count()
        };
        ends.windows(2).map(of_run).sum::<usize>()
    };
    subpaths(path).iter().map(of_contour).sum()
}
