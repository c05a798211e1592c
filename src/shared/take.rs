//! A glyph takes the moves that it is given, and is smoothed around them.

use kurbo::{Point, Vec2};

use crate::guard::taken::{self, Blame};
use crate::outline::{Chain, Contour, Given, Glyph, Join, Lattice, PointId};
use crate::smooth::{Context, SmoothOptions, smooth_glyph};

/// How many half units a handle may get longer or shorter by, to come back into line.
const GIVE: i32 = 6;

/// The glyph `drawn` with those moves made. The error has the sets whose moves would harm it.
pub(super) fn take(
    drawn: &Glyph,
    given: &[Given],
    options: &SmoothOptions,
    context: Context,
) -> Result<Glyph, Vec<u32>> {
    let (mut start, mut taken, exempt) = (drawn.clone(), Vec::new(), drawn.exempt_joins());
    let precision = drawn.capabilities.precision;
    for own in given.chunk_by(|a, b| a.place.numbers()[..2] == b.place.numbers()[..2]) {
        // In the studio, a contour may have been edited or held since.
        let [drawing, contour, _] = own[0].place.numbers();
        if !own.iter().all(|given| drawn.point(given.place).is_some_and(|it| it.at == given.from)) {
            continue;
        }
        let (old, new) = (
            &drawn.drawings[drawing].contours[contour],
            &mut start.drawings[drawing].contours[contour],
        );
        let held = exempt.iter().filter(|id| (id.drawing, id.contour) == (drawing, contour));
        if held.count() >= Chain::new(old).joins().len() {
            continue;
        }
        for given in own {
            let point = &mut new.points[given.place.point as usize];
            point.at = precision.fractional(options.grid).snap_move(point.at, point.at + given.by);
            point.is_anchor = true;
        }
        align_handles(old, new, precision.lattice(options.grid, &old.points), drawn.em);
        taken.extend(own);
    }
    let mut held = drawn.clone();
    let is_within_limits =
        smooth_glyph(&mut held, options, Context { start: Some(&start), ..context }).has_moved;
    let (from, mut new) = (if is_within_limits { held } else { start }, drawn.clone());
    for (drawing, from) in new.drawings.iter_mut().zip(&from.drawings) {
        let points = drawing.contours.iter_mut().flat_map(|contour| &mut contour.points);
        points.zip(from.points()).for_each(|(point, from)| point.at = from.at);
    }

    let find = |place: PointId| -> Option<&Given> {
        Some(taken[taken.binary_search_by_key(&place, |it: &&Given| it.place).ok()?])
    };
    let giver = |place| Some(find(place)?.giver);
    let blames = taken::judge([drawn, &new], &giver, options.terms(drawn.em), is_within_limits);
    let is_moved = |given: &&Given| given.by != Vec2::ZERO;
    // Holding one set often cures a harm, and costs the other copies least.
    let likeliest = |Blame(suspects): &Blame| {
        let suspect = suspects.iter().filter_map(|&place| find(place)).find(is_moved);
        // A move also does harm from afar, as through a handle that came into line with it.
        let nearest = || {
            let (place, at) = (suspects.first()?, drawn.point(*suspects.first()?)?.at);
            let moved = taken.iter().copied().filter(is_moved);
            let near = moved.filter(|it| it.place.drawing == place.drawing);
            near.min_by(|a, b| a.from.distance(at).total_cmp(&b.from.distance(at)))
        };
        suspect.or_else(nearest).map(|given| given.set)
    };
    if blames.is_empty() { Ok(new) } else { Err(blames.iter().filter_map(likeliest).collect()) }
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
