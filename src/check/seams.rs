//! The places where a corner of one contour almost lies on an edge of another.

use kurbo::{ParamCurve, ParamCurveNearest, Point, Rect, Vec2};

use crate::geometry::{Meeting, distance_to, velocity};
use crate::outline::{HALF_UNIT, Ink, InkContour, Level, TOUCHING};

/// In thousandths of an em. A corner that stands out farther is meant to.
const PROUD: f64 = 6.0;
/// The same for a gap.
const GAP: f64 = 4.0;
/// In thousandths of an em. Two edges must run on together for this long.
const ALONG: f64 = 12.0;
/// sin 10°: a side that leaves an edge at less runs along it. A slip tilts a short handle this much.
const ALONGSIDE: f64 = 0.174;
/// sin 2°: the edges of a gap that opens faster make a notch.
const PARALLEL: f64 = 0.035;
/// In radians. A node that turns less is no corner.
const CORNER: f64 = 0.35;
/// In units. How far beside an edge the ink is looked for.
const BESIDE: f64 = 0.2;
/// In units. A gap is closed by this much more, since edges that only touch leave a grey line.
const OVERLAP: f64 = 1.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// One edge goes on from another, a little to its side.
    Step,
    /// The tip of a corner comes through an edge.
    Spur,
    Gap,
    Abutting,
}

#[derive(Clone, Copy)]
pub(super) struct Seam {
    pub kind: Kind,
    /// The corner.
    pub contour: usize,
    pub join: usize,
    /// The contour that has the edge.
    pub other: usize,
    /// How far the two are apart, in units.
    pub size: f64,
    /// Where the corner would close the seam, if it is the one to move.
    pub flush: Option<Point>,
    /// The unit direction across the edge.
    pub across: Vec2,
    /// The length of its side that runs along the edge.
    length: f64,
    /// Whether that side lies on one of the font's heights.
    is_aligned: bool,
}

impl Seam {
    /// Least for the side of a seam that is best moved: the glyph's own, then one that is on none of the
    /// font's heights, and then the shorter.
    pub fn rank(&self, ink: &Ink) -> (bool, bool, f64) {
        (ink.contours[self.contour].part.is_some(), self.is_aligned, self.length)
    }
}

/// A corner that points away from its contour's ink.
struct Corner {
    contour: usize,
    join: usize,
    at: Point,
    /// With the ink on the left, the side that arrives and the one that leaves.
    sides: [Side; 2],
}

#[derive(Clone, Copy)]
struct Side {
    /// The unit direction from the corner.
    away: Vec2,
    /// The node at its other end.
    end: Point,
}

/// The place on an edge that is nearest to a corner.
struct Foot {
    contour: usize,
    segment: usize,
    at: Point,
    /// The unit direction from the edge into the white.
    outward: Vec2,
}

pub(super) fn seams(ink: &Ink, unit: f64, is_shared: &dyn Fn(Level) -> bool) -> Vec<Seam> {
    let (search, mut found) = (Search { ink, unit, is_shared }, Vec::new());
    for (number, contour) in ink.contours.iter().enumerate().filter(|it| it.1.fills) {
        let mut has_neighbour = false;
        ink.contours_within(contour.extent.inflate(PROUD * unit, PROUD * unit), |other| {
            has_neighbour |= search.may_meet(number, other);
        });
        let joins = contour.chain.joins().filter(|_| has_neighbour);
        for corner in joins.filter_map(|join| Corner::at(contour, number, join)) {
            found.extend(search.feet(&corner).iter().find_map(|foot| search.seam(&corner, foot)));
        }
    }
    found
}

impl Corner {
    fn at(contour: &InkContour, number: usize, join: usize) -> Option<Self> {
        let (before, after) = (&contour.curves[contour.chain.before(join)], &contour.curves[join]);
        let meeting = Meeting::of(before, after).past_retracted_handles();
        let is_plain = !contour.stored.points[contour.chain.point_of(join)].has_corner;
        if meeting.slope() < CORNER || meeting.turn() * contour.side < CORNER || !is_plain {
            return None;
        }
        let mut sides = [
            Side { away: -meeting.before.tangent.normalize(), end: before.p0 },
            Side { away: meeting.after.tangent.normalize(), end: after.p3 },
        ];
        if contour.side < 0.0 {
            sides.reverse();
        }
        let is_sound = sides.iter().all(|side| side.away.is_finite());
        is_sound.then_some(Self { contour: number, join, at: after.p0, sides })
    }

    /// The unit direction from one of its sides into the white.
    fn outward(&self, side: usize) -> Vec2 {
        self.sides[side].away.turn_90() * if side == 0 { 1.0 } else { -1.0 }
    }
}

struct Search<'a> {
    ink: &'a Ink,
    unit: f64,
    is_shared: &'a dyn Fn(Level) -> bool,
}

impl Search<'_> {
    /// Whether an edge that passes `at`, with the white `outward` of it, is on one of the font's heights.
    fn is_aligned(&self, at: Point, outward: Vec2) -> bool {
        outward.x == 0.0 && (self.is_shared)(Level { height: at.y, is_top: outward.y > 0.0 })
    }

    fn may_meet(&self, own: usize, other: usize) -> bool {
        own != other && self.ink.contours[other].fills && self.ink.answers_for(own, other)
    }

    /// On each edge of another contour that passes near `corner`.
    fn feet(&self, corner: &Corner) -> Vec<Foot> {
        let (reach, mut feet) = (PROUD * self.unit + 1e-6, Vec::new());
        let region = Rect::from_points(corner.at, corner.at).inflate(reach, reach);
        self.ink.contours_within(region, |contour| {
            let other = &self.ink.contours[contour];
            if self.may_meet(corner.contour, contour) {
                other.segments_within(region, |segment| {
                    feet.extend(foot(other, [contour, segment], corner.at, reach));
                });
            }
        });
        feet
    }

    /// Whether there is ink at `at` without the contour of `corner`.
    fn has_other_ink(&self, corner: &Corner, at: Point) -> bool {
        self.ink.depth(at, Some(corner.contour)) > 0
    }

    fn distance(&self, contour: usize, at: Point) -> f64 {
        let (own, reach) = (&self.ink.contours[contour], 2.0 * PROUD * self.unit);
        let mut least = reach;
        own.segments_within(Rect::from_points(at, at).inflate(reach, reach), |segment| {
            least = distance_to(&own.curves[segment..=segment], at, &mut 0, [0.0, least]);
        });
        least
    }

    fn seam(&self, corner: &Corner, foot: &Foot) -> Option<Seam> {
        let size = (corner.at - foot.at).dot(foot.outward);
        if size <= -HALF_UNIT {
            return None;
        }
        let rise = |side: usize| corner.sides[side].away.dot(foot.outward).abs();
        let side = usize::from(rise(1) < rise(0));
        let (along, across) = (corner.sides[side], corner.sides[1 - side]);
        let faces = corner.outward(side).dot(foot.outward) < 0.0;
        let kind = match rise(side) {
            rise if faces && rise <= PARALLEL => self.lengthwise(corner, foot, along, size)?,
            _ if size < TOUCHING * self.unit || !self.shows(corner, foot, size) => return None,
            rise if !faces && rise <= ALONGSIDE && self.is_step(corner, foot, along, size) => {
                Kind::Step
            }
            _ if corner.sides.iter().all(|it| self.enters(corner, foot, it.away, size)) => {
                Kind::Spur
            }
            _ => return None,
        };
        // Along its other side, so that this keeps its line.
        let slide = |by: f64| corner.at - across.away * (by / across.away.dot(foot.outward));
        let flush = match kind {
            Kind::Step => Some(slide(size)),
            Kind::Spur => Some(foot.at),
            Kind::Gap => Some(slide(size + OVERLAP)),
            Kind::Abutting => None,
        };
        let (&Corner { contour, join, .. }, length) = (corner, corner.at.distance(along.end));
        let is_aligned = self.is_aligned(corner.at, corner.outward(side));
        let seam = Seam {
            kind,
            contour,
            join,
            other: foot.contour,
            size,
            flush,
            across: foot.outward,
            length,
            is_aligned,
        };
        Some(if kind == Kind::Step { self.better_side(seam, corner, foot, along) } else { seam })
    }

    /// Whether `corner` is in the open, and the edge would be but for it.
    fn shows(&self, corner: &Corner, foot: &Foot, size: f64) -> bool {
        let tip = -(corner.sides[0].away + corner.sides[1].away).normalize();
        !self.ink.is_inked(corner.at + tip * BESIDE)
            && !self.has_other_ink(corner, foot.at + foot.outward * (size / 2.0))
    }

    /// Whether the edge is seen to go on past the corner, or the side comes back onto it.
    fn is_step(&self, corner: &Corner, foot: &Foot, along: Side, size: f64) -> bool {
        let (reach, other) = (ALONG * self.unit, &self.ink.contours[foot.contour]);
        let past = foot.at - along.away * reach;
        let goes_on = || {
            // A curve leaves its tangent, by less than a step could be.
            let play = 0.25 * reach;
            other.winding(past - foot.outward * play) != other.winding(past + foot.outward * play)
                && self.ink.is_inked(past - foot.outward * play)
                && !self.ink.is_inked(past + foot.outward * play)
        };
        let comes_back = || self.distance(foot.contour, along.end) < TOUCHING * self.unit;
        let under = foot.at + along.away * size.max(self.unit);
        self.ink.is_inked(under + foot.outward * BESIDE)
            && self.has_other_ink(corner, under - foot.outward * self.unit)
            && (goes_on() || comes_back())
    }

    /// Whether a side that leaves the corner by `away` is soon in the other ink.
    fn enters(&self, corner: &Corner, foot: &Foot, away: Vec2, size: f64) -> bool {
        let length = (size + self.unit) / -away.dot(foot.outward);
        (0.0..=3.0 * PROUD * self.unit).contains(&length)
            && self.has_other_ink(corner, corner.at + away * length)
    }

    /// For a side that faces the edge.
    fn lengthwise(&self, corner: &Corner, foot: &Foot, along: Side, size: f64) -> Option<Kind> {
        let reach = (ALONG * self.unit).min(corner.at.distance(along.end));
        let [near, far] = [0.5, 1.0].map(|share| corner.at + along.away * (share * reach));
        let runs_on = (self.distance(foot.contour, far) - size.abs()).abs() < HALF_UNIT
            && self.distance(corner.contour, far) < BESIDE
            && reach > PROUD * self.unit;
        let white = near - foot.outward * (size - BESIDE);
        let is_edge = self.has_other_ink(corner, white - foot.outward * self.unit)
            && !self.has_other_ink(corner, white);
        let kind = if size < HALF_UNIT { Kind::Abutting } else { Kind::Gap };
        let is_open = kind == Kind::Abutting || !self.ink.is_inked(white);
        (runs_on && is_edge && is_open && size <= GAP * self.unit).then_some(kind)
    }

    /// Where two edges are parallel, the step is closed by moving the shorter, as a hook goes to its stem.
    fn better_side(&self, seam: Seam, corner: &Corner, foot: &Foot, along: Side) -> Seam {
        let other = &self.ink.contours[foot.contour];
        if along.away.dot(foot.outward).abs() > 1e-3 {
            return seam;
        }
        let joins = [foot.segment, (foot.segment + 1) % other.curves.len()];
        let buried = |join: usize| {
            let theirs = Corner::at(other, foot.contour, join)?;
            let side = theirs.sides.iter().find(|side| side.away.dot(along.away) < -0.99)?;
            let flush = Some(theirs.at + foot.outward * seam.size);
            let length = theirs.at.distance(side.end);
            let is_under =
                self.ink.contours[corner.contour].winding(theirs.at + along.away * BESIDE) > 0;
            is_under.then_some(Seam {
                contour: foot.contour,
                join,
                other: seam.contour,
                flush,
                length,
                is_aligned: self.is_aligned(theirs.at, foot.outward),
                ..seam
            })
        };
        let Some(theirs) = joins.into_iter().find_map(buried) else { return seam };
        let [own, other] = if theirs.rank(self.ink) < seam.rank(self.ink) {
            [theirs, seam]
        } else {
            [seam, theirs]
        };
        // A stem is not moved to meet a component that is much shorter, nor an edge off its height.
        let may_move = !own.is_aligned && (other.is_aligned || own.length <= 2.0 * other.length);
        Seam { flush: own.flush.filter(|_| may_move), ..own }
    }
}

/// `None` if `at` is farther than `reach` from the segment, or past its end.
fn foot(of: &InkContour, [contour, segment]: [usize; 2], at: Point, reach: f64) -> Option<Foot> {
    let curve = &of.curves[segment];
    if distance_to(std::slice::from_ref(curve), at, &mut 0, [reach, 2.0 * reach]) > reach {
        return None;
    }
    let t = curve.nearest(at, 1e-3).t;
    let (nearest, ahead) = (curve.eval(t), velocity(curve, t.clamp(1e-6, 1.0 - 1e-6)).normalize());
    let foot = Foot { contour, segment, at: nearest, outward: ahead.turn_90() * -of.side };
    ((at - nearest).dot(ahead).abs() <= TOUCHING).then_some(foot)
}
