//! A glyph takes the moves that it is given, and is smoothed around them.

use std::sync::Arc;

use kurbo::{Point, Vec2};

use crate::guard::taken::{self, Blame};
use crate::outline::{Chain, Contour, Glyph, Join, Lattice, PointId};
use crate::smooth::{Context, SmoothOptions, smooth_glyph};

/// How many half units a handle may get longer or shorter by, to come back into line.
const GIVE: i32 = 6;

/// The movement that a point is given, by a glyph that has a copy of its piece.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Given {
    pub place: PointId,
    pub by: Vec2,
    /// The number of that glyph in its group.
    pub giver: usize,
}

#[derive(Default)]
pub(super) struct Taken {
    /// `None` if nothing has moved.
    pub new: Option<Arc<Glyph>>,
    /// The given points whose moves harm it.
    pub blamed: Vec<PointId>,
}

impl Taken {
    /// That of the point `place` of the `old` glyph.
    pub fn movement(&self, old: &Glyph, place: PointId) -> Vec2 {
        self.new.as_ref().map_or(Vec2::ZERO, |new| new[place].at - old[place].at)
    }
}

/// `given` is in the order of its points.
pub(super) fn take(
    drawn: &Glyph,
    given: &[Given],
    options: &SmoothOptions,
    context: Context,
) -> Taken {
    let (mut start, precision) = (drawn.clone(), drawn.capabilities.precision);
    for own in given.chunk_by(|a, b| a.place.numbers()[..2] == b.place.numbers()[..2]) {
        for given in own {
            let point = &mut start[given.place];
            point.at = precision.fractional(options.grid).snap_move(point.at, point.at + given.by);
            point.is_anchor = true;
        }
        let [drawing, contour, _] = own[0].place.numbers();
        let old = &drawn.drawings[drawing].contours[contour];
        let new = &mut start.drawings[drawing].contours[contour];
        align_handles(old, new, precision.lattice(options.grid, &old.points), drawn.em);
    }
    let moved = Vec::from_iter(given.iter().filter(|given| given.by != Vec2::ZERO));
    let (mut new, from) =
        if moved.is_empty() { (start.clone(), None) } else { (drawn.clone(), Some(&start)) };
    let is_within_limits =
        smooth_glyph(&mut new, options, Context { start: from, ..context }).has_moved;
    if !is_within_limits {
        new = start;
    }
    given.iter().for_each(|given| new[given.place].is_anchor = drawn[given.place].is_anchor);
    if moved.is_empty() {
        return Taken { new: is_within_limits.then(|| Arc::new(new)), blamed: Vec::new() };
    }

    let giver = |place| Some(given[given.binary_search_by_key(&place, |it| it.place).ok()?].giver);
    let blames = taken::judge([drawn, &new], &giver, options.terms(drawn.em), is_within_limits);
    // Holding one set often cures a harm, and costs the other copies least.
    let likeliest = |Blame(suspects): &Blame| {
        let suspect = suspects.iter().find(|&&place| moved.iter().any(|it| it.place == place));
        // A move also does harm from afar, as through a handle that came into line with it.
        let nearest = || {
            let harmed = *suspects.first()?;
            let distance = |place: &PointId| drawn[*place].at.distance(drawn[harmed].at);
            let near = moved.iter().map(|it| it.place).filter(|it| it.drawing == harmed.drawing);
            near.min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        suspect.copied().or_else(nearest).unwrap_or(moved[0].place)
    };
    Taken { blamed: blames.iter().map(likeliest).collect(), new: Some(Arc::new(new)) }
}

/// Brings each free handle back into line with a smooth node that has moved, or whose other handle has.
fn align_handles(old: &Contour, new: &mut Contour, lattice: Lattice, em: f64) {
    let chain = Chain::new(old);
    chain.move_duplicates(&old.points, &mut new.points);
    for join in chain.joins() {
        let measured = Join::measure(&chain, join, &old.points, false, em);
        let sides = [chain.segments[chain.before(join)].reversed(), chain.segments[join]];
        let Some(node) = sides[1].start.stored().filter(|_| measured.looks_smooth) else {
            continue;
        };
        let [before, after] =
            sides.map(|side| side.off_curves().first().copied().unwrap_or(side.end.0));
        for (own, other) in [(before, after), (after, before)] {
            let has_moved = |point: usize| new.points[point].at != old.points[point].at;
            if new.points[own].is_node()
                || new.points[own].is_held()
                || !(has_moved(node) || has_moved(other))
            {
                continue;
            }
            let (was, at) = (old.points[own].at, new.points[node].at);
            let way = (at - new.points[other].at).normalize();
            let place = |step: i32| {
                lattice.snap_point(at + way * ((was - at).dot(way) + f64::from(step) / 2.0))
            };
            // Half the turn that is allowed is as good as none, and leaves room for the join's own fix.
            let key = |place: &Point| {
                let slope = (*place - at).cross(way).abs() / (*place - at).dot(way);
                (slope.max(measured.allowed_turn() / 2.0), place.distance(was))
            };
            let places = (-GIVE..=GIVE).map(place).filter(|&place| (place - at).dot(way) > 0.0);
            let order = |a: &Point, b: &Point| {
                key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal)
            };
            new.points[own].at = places.min_by(order).unwrap_or(was);
        }
    }
}
