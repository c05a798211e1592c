//! Whether the curvature is meant to rise or to fall, at each place in a window.
//!
//! Between two peaks or dips that stand out far, it is meant to go one way. A fit that pays only for
//! going the other way removes the small bumps, and leaves the large ones as they were designed.

use smallvec::SmallVec;

use super::attempts::Steadiness;
use super::window::Window;
use crate::geometry::{BLUR_REACH, curvature_at, on_eye_scale, reversals};
use crate::outline::{Form, WorkingDrawing};

/// How many segments on each side of a window show where its curvature is going.
const BEYOND: usize = 2;

/// A place on a segment, in its contour's own direction.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub segment: usize,
    pub t: f64,
    /// 1 if the curvature is to rise from the place before, −1 if it is to fall, and 0 if neither.
    pub way: f64,
    level: f64,
}

/// The places of a window's segments, and of the one after each stretch of them.
#[derive(Default)]
pub(super) struct Trend {
    places: Vec<Place>,
    /// See [`Steadiness::price`].
    pub price: f64,
}

impl Trend {
    pub fn of(
        drawing: &WorkingDrawing,
        window: &Window,
        Steadiness { prominence, price }: Steadiness,
    ) -> Self {
        let (mut trend, mut places) = (Vec::new(), Vec::<Place>::new());
        for stretch in window.shaped.chunk_by(|&a, &b| beside(drawing, a, true) == Some(b)) {
            let beyond = |from: usize, is_ahead: bool| {
                std::iter::successors(Some(from), move |&segment| {
                    beside(drawing, segment, is_ahead)
                })
                .skip(1)
                .take(BEYOND)
            };
            places.clear();
            let before = SmallVec::<[usize; BEYOND]>::from_iter(beyond(stretch[0], false));
            before.into_iter().rev().for_each(|segment| add_places(&mut places, drawing, segment));
            let first = places.len();
            stretch.iter().for_each(|&segment| add_places(&mut places, drawing, segment));
            let end = places.len();
            beyond(stretch[stretch.len() - 1], true)
                .for_each(|segment| add_places(&mut places, drawing, segment));
            set_ways(&mut places, prominence.exp());
            trend.extend_from_slice(&places[first..places.len().min(end + 1)]);
        }
        Self { places: trend, price }
    }

    /// The first has the way across the join that `segment` leaves.
    pub fn along(&self, segment: usize) -> &[Place] {
        let runs = self.places.chunk_by(|a, b| a.segment == b.segment && a.t < b.t);
        runs.filter(|places| places[0].segment == segment)
            .max_by_key(|places| places.len())
            .unwrap_or_default()
    }
}

/// The segment after `segment` in its contour's own direction, or before it, unless a corner parts them.
fn beside(drawing: &WorkingDrawing, segment: usize, is_ahead: bool) -> Option<usize> {
    let (join, other) = match is_ahead != drawing.orientation(segment).is_reversed {
        true => drawing.outline.after(segment).map(|after| (after, after))?,
        false => (segment, drawing.outline.before(segment)?),
    };
    drawing.now.joins[join].is_nearly_in_line().then_some(other)
}

fn add_places(places: &mut Vec<Place>, drawing: &WorkingDrawing, segment: usize) {
    let oriented = drawing.oriented(segment);
    let all: &[f64] = match oriented.form {
        Form::Line => &[0.5],
        Form::Quadratic => &[0.0, 0.5, 1.0],
        Form::Cubic => &[0.0, 0.12, 0.29, 0.5, 0.71, 0.88, 1.0],
    };
    // Next to a very short handle the curvature has no limit, over a length that the eye does not see.
    let (shape, unseen) =
        (oriented.shape(&drawing.now.points), BLUR_REACH / 4.0 * drawing.em / 1000.0);
    let is_seen = |&&t: &&f64| match t {
        0.0 => shape.p0.distance_squared(shape.p1) > unseen * unseen,
        1.0 => shape.p2.distance_squared(shape.p3) > unseen * unseen,
        _ => true,
    };
    let place = |&t: &f64| Place {
        segment,
        t,
        way: 0.0,
        level: on_eye_scale(curvature_at(&shape, t) * drawing.em),
    };
    places.extend(all.iter().filter(is_seen).map(place));
}

/// The way changes only where the level turns back by more than `ratio`.
fn set_ways(places: &mut [Place], ratio: f64) {
    let levels = places.iter().map(|place| place.level);
    let turns = SmallVec::<[_; 8]>::from_iter(reversals(levels, ratio));
    for (number, (turn, rises)) in turns.into_iter().enumerate() {
        let first = if number == 0 { 0 } else { turn + 1 };
        places[first..].iter_mut().for_each(|place| place.way = if rises { 1.0 } else { -1.0 });
    }
}
