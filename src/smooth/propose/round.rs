//! Rounds deltas: each to the nearest whole number or, where that does harm, to the other one.
//!
//! Trying the other one frees 2% of the joins of a font with many axes.

use kurbo::{Point, Vec2};

use super::Search;
use crate::outline::Moves;

/// How many roundings are turned at once, at one place.
const MAX_TURNED: u32 = 2;

pub(in crate::smooth) fn propose(search: &mut Search) -> bool {
    let (mut moves, mut mended) = (Moves::default(), Vec::new());
    if search.offer(moves.clone()).is_ok() {
        return true;
    }
    'places: while let Some(place) = search.place {
        mended.push(place);
        let turns = turns_at(search, place);
        let mut choices = Vec::from_iter(
            (1..1_u32 << turns.len()).filter(|bits| bits.count_ones() <= MAX_TURNED),
        );
        choices.sort_by_key(|bits| bits.count_ones());
        for bits in choices {
            let mut turned = moves.clone();
            let chosen = turns.iter().enumerate().filter(|(index, _)| bits >> index & 1 == 1);
            chosen.for_each(|(_, &(point, rounded, by))| turn(&mut turned, point, rounded, by));
            if search.offer(turned.clone()).is_ok() {
                return true;
            }
            let is_beyond = |new: usize| !search.drawing().outline.neighbours(place).contains(&new);
            if search.place.is_some_and(|new| !mended.contains(&new) && is_beyond(new)) {
                moves = turned;
                continue 'places;
            }
        }
        break;
    }
    false
}

/// The roundings next to `place`, each with its rounded position and the step to the other side.
fn turns_at(search: &Search, place: usize) -> Vec<(usize, Point, Vec2)> {
    let drawing = &search.solver.glyph[search.task.master];
    let sides = drawing.outline.sides(place);
    let mut turns = Vec::new();
    for &(point, rounded) in
        search.rounding.0.iter().filter(|moved| sides.iter().any(|side| side.uses(moved.0)))
    {
        let back = drawing.now.points[point].at - rounded;
        let steps = [(back.x, Vec2::new(1.0, 0.0)), (back.y, Vec2::new(0.0, 1.0))];
        let steps = steps.into_iter().filter(|(by, _)| by.abs() > 1e-3);
        turns.extend(steps.map(|(by, axis)| (point, rounded, axis * by.signum())));
    }
    turns
}

fn turn(moves: &mut Moves, point: usize, rounded: Point, by: Vec2) {
    match moves.0.iter().position(|moved| moved.0 == point) {
        Some(index) if (moves.0[index].1 - rounded).dot(by) > 0.5 => moves.0[index].1 -= by,
        Some(index) => moves.0[index].1 += by,
        None => moves.0.push((point, rounded + by)),
    }
}
