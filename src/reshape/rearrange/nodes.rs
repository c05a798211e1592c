//! What some masters alone have is removed if they look the same without it, and else added to the others.

use kurbo::{CubicBez, ParamCurve, ParamCurveArclen, ParamCurveExtrema, Vec2};

use crate::geometry::{FittedCubic, Samples, velocity};
use crate::outline::{
    Glyph, Grid, ListNode, MappedPoint, NodeList, PointKind, TOUCHING, extra_nodes, is_tip,
};
use crate::reshape::Hindrance;
use crate::reshape::contour::{FamilyContour, Rounding};

/// In units. The accuracy of a curve's length.
const ACCURACY: f64 = 0.1;

/// Gives the contour `number` the same nodes and handles in two `groups` of drawings, each of which
/// matches within itself.
pub(super) fn match_nodes(
    glyph: &mut Glyph,
    number: usize,
    groups: [&[usize]; 2],
    grid: Grid,
) -> Result<(), Hindrance> {
    loop {
        let contour = |group: &[usize]| {
            FamilyContour::new(glyph, group, number, &[], (grid, 1.0)).ok_or(Hindrance::Quadratics)
        };
        let both = [contour(groups[0])?, contour(groups[1])?];
        let Some((side, lists)) = next_change(&both)? else { return Ok(()) };
        for (&drawing, list) in groups[side].iter().zip(lists) {
            let old = &mut glyph.drawings[drawing].contours[number];
            let new = list.to_contour(old);
            if new.divides_named_segment() || old.points.iter().any(|point| point.is_locked) {
                return Err(Hindrance::KeptPoint);
            }
            *old = new;
        }
    }
}

/// Which of `both` is to change, and into what. Each change brings them a node or a segment nearer.
fn next_change(both: &[FamilyContour; 2]) -> Result<Option<(usize, Vec<NodeList>)>, Hindrance> {
    let lists = both.each_ref().map(FamilyContour::structure);
    let long = usize::from(lists[1].nodes.len() > lists[0].nodes.len());
    let stored = both.each_ref().map(|it| &it.drawings[0].contours[it.number]);
    let extra = extra_nodes(stored[long], stored[1 - long]).ok_or(Hindrance::Guess)?;
    if lists[0].is_closed != lists[1].is_closed {
        return Err(Hindrance::Guess);
    }
    let in_each = |side: usize, change: &dyn Fn(&FamilyContour, usize) -> Option<NodeList>| {
        let all = (0..both[side].masters.len()).map(|master| change(&both[side], master));
        Some((side, all.collect::<Option<Vec<_>>>()?))
    };
    let is_alone = |side: usize| both[side].masters.len() == 1;
    if !extra.is_empty() {
        let mut removals = extra.iter().filter(|_| is_alone(long));
        let removal = removals.find_map(|&node| in_each(long, &|own, _| without_node(own, node)));
        let addition =
            || in_each(1 - long, &|own, master| with_node(own, master, lists[long], &extra));
        return removal.or_else(addition).map(Some).ok_or(Hindrance::Guess);
    }
    let differs = |&segment: &usize| lists[0].is_line(segment) != lists[1].is_line(segment);
    let Some(segment) = (0..lists[0].segments()).find(differs) else { return Ok(None) };
    let curved = usize::from(lists[0].is_line(segment));
    let is_needless = is_alone(curved) && lists[curved].has_needless_handles(segment);
    Ok(in_each(if is_needless { curved } else { 1 - curved }, &|own, master| {
        let mut list = own.masters[master].clone();
        let handles = (!is_needless).then(|| handles_of(own, master, &list.curve(segment)));
        list.nodes[segment].handles = handles;
        Some(list)
    }))
}

fn handles_of(contour: &FamilyContour, master: usize, curve: &CubicBez) -> [MappedPoint; 2] {
    [curve.p1, curve.p2].map(|at| MappedPoint::added(contour.snap(master, at), PointKind::OffCurve))
}

/// The contour's one master without `node`, if that looks the same.
fn without_node(contour: &FamilyContour, node: usize) -> Option<NodeList> {
    let mut list = contour.structure().clone();
    let sides @ [before, after] = list.sides(node).filter(|_| !contour.keeps(node))?;
    let (curves, reach) = (sides.map(|side| list.curve(side)), TOUCHING * contour.unit());
    match sides.map(|side| list.is_line(side)) {
        [_, true] if !list.has_length(after) => {}
        [true, _] if !list.has_length(before) => {
            list.nodes[before].handles = list.nodes[after].handles
        }
        [true, true] => {
            let meeting = list.meeting(node)?;
            let is_in_line = meeting.slope().is_finite() && meeting.offset() <= reach;
            (is_in_line || is_tip(curves.each_ref())).then_some(())?;
        }
        [false, false] if contour.is_free(before) && contour.is_free(after) => {
            let (samples, ends) =
                (Samples::of(&curves, 0.0..2.0), [list.ends(before)[0], list.ends(after)[1]]);
            let fit = FittedCubic::nearest(&samples, ends)
                .following(&samples, reach, contour.em, false)?;
            let curve = fit
                .rounded(|node, at| contour.handle_places(0, node, at, Rounding::Nearest), None)?;
            let mut handles = [list.nodes[before].handles?[0], list.nodes[after].handles?[1]];
            (handles[0].point.at, handles[1].point.at) = (curve.p1, curve.p2);
            list.nodes[before].handles = Some(handles);
        }
        _ => return None,
    }
    list.nodes.remove(node);
    Some(list)
}

/// One master of `contour` with the first of the `extra` nodes of `model`, as far along its segment.
fn with_node(
    contour: &FamilyContour,
    master: usize,
    model: &NodeList,
    extra: &[usize],
) -> Option<NodeList> {
    let (mut list, node) = (contour.masters[master].clone(), extra[0]);
    let segment = list.before(node).filter(|&segment| segment < list.segments())?;
    let length = |segment: usize| model.curve(segment).arclen(ACCURACY);
    let behind = length(model.before(node)?);
    let ahead: f64 = (node..).take_while(|it| extra.contains(it)).map(length).sum();
    let curve = list.curve(segment);
    let share = if behind > 0.0 { behind / (behind + ahead) } else { 0.0 };
    let way = model.meeting(node).filter(|_| model.is_on_axis(node)).map(|it| it.after.tangent);
    let is_same_extreme =
        |&t: &f64, way: Vec2| velocity(&curve, t).normalize().dot(way.normalize()) > 0.99;
    let extreme = way.and_then(|way| curve.extrema().into_iter().find(|t| is_same_extreme(t, way)));
    let t = extreme.unwrap_or_else(|| curve.inv_arclen(share * curve.arclen(ACCURACY), ACCURACY));
    let at = Some(contour.snap(master, curve.eval(t))).filter(|at| at.is_finite())?;
    let mut added = ListNode { node: MappedPoint::added(at, PointKind::Line), handles: None };
    if let Some(old) = list.nodes[segment].handles {
        let [mut first, mut second] =
            [0.0..t, t..1.0].map(|part| handles_of(contour, master, &curve.subsegment(part)));
        for (new, old) in [(&mut first[0], old[0]), (&mut second[1], old[1])] {
            *new =
                MappedPoint { point: crate::ContourPoint { at: new.point.at, ..old.point }, ..old };
        }
        (list.nodes[segment].handles, added.handles) = (Some(first), Some(second));
        added.node.point.smooth = list.marked;
    }
    list.nodes.insert(node, added);
    Some(list)
}
