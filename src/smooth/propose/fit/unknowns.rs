//! The coordinates in a window that a fit may change.

use super::window::Window;
use crate::fit::{Freedom, Held};
use crate::geometry::AXES;
use crate::guard::Purpose;
use crate::outline::{Form, JoinKind, WorkingDrawing};
use crate::smooth::goal::Goal;
use crate::smooth::options::Method;
use crate::smooth::propose::{Search, Task};

pub(super) fn add_unknowns(freedom: &mut Freedom, search: &Search, window: &Window) {
    let (drawing, options, Task { join: target, goal, .. }) =
        (search.drawing(), search.solver.options, search.task);
    let outline = drawing.outline;
    let moves_nodes = outline.is_quadratic_at(target) || options.method != Method::Handles;
    let is_repair = search.intent.purpose == Purpose::Repair;
    let repaired = if is_repair {
        Vec::from_iter(
            window.kinks.iter().chain([&target]).flat_map(|&kink| drawing.with_images(kink)),
        )
    } else {
        Vec::new()
    };
    let aligning = if goal == Goal::Any { &[][..] } else { &repaired };
    let slides = |join: usize| {
        let measured = &drawing.now.joins[join];
        moves_nodes
            && !drawing.is_under_repair(join)
            && match repaired.contains(&join) {
                true => goal != Goal::Any || measured.kind.is_smooth(),
                false
                    if search.intent.purpose == Purpose::Fairing
                        && measured.kind == JoinKind::Inflection =>
                {
                    true
                }
                false => {
                    measured.kind != JoinKind::Tangent
                        && options.goal(measured, drawing.lattice(join)).is_some()
                }
            }
    };
    let held = |point: usize| match drawing.now.points[point].is_node() {
        true if !outline.owner(point).is_some_and(slides) => Held::STILL,
        _ => held(drawing, point, aligning),
    };
    for &(free, is_inner) in &window.free {
        let (segment, to_glyph) =
            (drawing.oriented(free), drawing.orientation(free).flip.inverse());
        for &point in segment.start.stored().filter(|_| is_inner).iter().chain(segment.off_curves())
        {
            let known = held(point);
            let held = |other: usize| if other == point { known } else { held(other) };
            for along in AXES {
                freedom.add(
                    &drawing.now.points,
                    (point, to_glyph.apply(along)),
                    drawing.symmetry().images(point),
                    held,
                );
            }
        }
    }
}

/// The coordinates that `point` must keep for the sake of the joins that it shapes, while the kinks
/// at `aligning` are being repaired.
fn held(drawing: &WorkingDrawing, point: usize, aligning: &[usize]) -> Held {
    let (outline, joins, points) = (drawing.outline, &drawing.now.joins, &drawing.now.points);
    let Some(owner) = outline.owner(point).filter(|_| !drawing.must_stay(point)) else {
        return Held::STILL;
    };
    let (segment, [start, end]) = (&outline.segments[owner], outline.ends(owner));
    let by = |join: usize, side: usize| match aligning.contains(&join) {
        // A line cannot bend to meet a level handle, so that may have to move with its node.
        true if outline.sides(join)[1 - side].form == Form::Line
            && joins[join].meeting.arms()[1 - side].holds() == [false; 2] =>
        {
            Held::FREE
        }
        true => Held(joins[join].meeting.arms()[side].holds()),
        // A node that turns too far to be repaired is a corner, and its handles may help.
        false if !aligning.is_empty() && !drawing.is_repairable(join, &joins[join]) => {
            Held(joins[join].meeting.arms()[side].holds())
        }
        false => Held::by(&joins[join], side),
    };
    let leaving = || start.map_or(Held(segment.leaving(points).holds()), |join| by(join, 1));
    let arriving = || end.map_or(Held(segment.arriving(points).holds()), |join| by(join, 0));
    let held = match segment.handles.map(|handle| handle == point) {
        _ if points[point].is_node() => by(owner, 0).and(leaving()),
        [true, true] => leaving().and(arriving()),
        [true, false] => leaving(),
        _ => arriving(),
    };
    held.on(drawing.lattice(owner), &points[point])
}
