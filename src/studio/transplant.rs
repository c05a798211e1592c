//! The studio's drawing, as a change to the one that another program has saved in its place.

use super::compare::{drawn, has_same_kinds, keeps_numbers};
use crate::outline::{Contour, ContourPoint, Drawing, PointMap};

/// Whether something goes by its number or its name.
pub(super) fn is_referred_to(point: &ContourPoint) -> bool {
    point.is_named || point.is_anchor
}

/// Exactly the contours of `mine`, in the points of `theirs`, so that their names and hints stay.
/// `mine` was made from `base`. `None` unless `theirs` still has the points of that.
pub(super) fn transplanted(base: &Drawing, mine: &Drawing, theirs: &Drawing) -> Option<Drawing> {
    let added = mine.contours.get(base.contours.len()..)?;
    let pairs = || base.contours.iter().zip(&mine.contours);
    if (mine.is_redrawn, &mine.order) != (base.is_redrawn, &base.order)
        || pairs().any(|(old, new)| old.is_removed() && !new.is_removed())
        || !keeps_numbers(base, theirs, is_referred_to)
    {
        return None;
    }
    let mut drawing = theirs.clone();
    let places = drawing.contours.iter_mut().filter(|contour| !contour.is_removed());
    for (place, (base, mine)) in places.zip(pairs().filter(|(old, _)| !old.is_removed())) {
        *place = mapped(mine, map_to(base, mine), place)?;
    }
    drawing.contours.extend(added.iter().filter(|own| !own.is_removed()).map(bare));
    Some(drawing)
}

/// The same in all new points, where the format cannot gain a contour or lose a named point.
pub(super) fn refilled(mine: &Drawing, theirs: &Drawing) -> Option<Drawing> {
    let (mut drawing, mut contours, none) = (theirs.clone(), drawn(mine), Contour::default());
    for place in drawing.contours.iter_mut().filter(|contour| !contour.is_removed()) {
        let own = contours.next().unwrap_or(&none);
        // An empty contour stands for a path that could not be read.
        let fits = own.points.is_empty() || own.is_closed() == place.is_closed();
        let map = PointMap(vec![None; own.points.len()]);
        *place = mapped(own, map, place).filter(|_| fits && !place.points.is_empty())?;
    }
    contours.next().is_none().then_some(drawing)
}

/// The same in all new contours, which a UFO can always take.
pub(super) fn redrawn(mine: &Drawing, theirs: &Drawing) -> Drawing {
    Drawing {
        contours: drawn(mine).map(bare).collect(),
        is_redrawn: true,
        order: None,
        ..theirs.clone()
    }
}

/// From the points of `mine` to those of `base`. The maps of both lead to the points as opened.
fn map_to(base: &Contour, mine: &Contour) -> PointMap {
    let source = |contour: &Contour, point| PointMap::source(contour.point_map.as_ref(), point);
    let is_alike = mine.point_map == base.point_map && has_same_kinds(base, mine);
    let in_base = |point: usize| {
        let opened = source(mine, point)?;
        (0..base.points.len()).find(|&other| source(base, other) == Some(opened))
    };
    let points = 0..mine.points.len();
    PointMap(if is_alike { points.map(Some).collect() } else { points.map(in_base).collect() })
}

/// `mine` as a change to `theirs`. `None` if that would harm what refers to their points.
fn mapped(mine: &Contour, map: PointMap, theirs: &Contour) -> Option<Contour> {
    let is_lost =
        |(point, own): (usize, &ContourPoint)| is_referred_to(own) && !map.0.contains(&Some(point));
    if theirs.points.iter().enumerate().any(is_lost) {
        return None;
    }
    let point = |(own, source): (&ContourPoint, &Option<usize>)| {
        placed(own, source.and_then(|source| theirs.points.get(source)))
    };
    let points = mine.points.iter().zip(&map.0).map(point).collect();
    if map.0.iter().copied().eq((0..theirs.points.len()).map(Some)) {
        return Some(Contour { points, ..theirs.clone() });
    }
    let point_map = Some(map.after(theirs.point_map.as_ref()));
    Some(Contour { points, start: mine.start, origins: Vec::new(), point_map })
        .filter(|contour| !contour.divides_named_segment())
}

/// `own`, with the name and the lock of the `stored` point that it is written in.
fn placed(own: &ContourPoint, stored: Option<&ContourPoint>) -> ContourPoint {
    let &ContourPoint { at, kind, smooth, .. } = own;
    ContourPoint { at, kind, smooth, ..*stored.unwrap_or(&ContourPoint::new(at, kind)) }
}

fn bare(contour: &Contour) -> Contour {
    Contour::new(contour.points.iter().map(|point| placed(point, None)).collect())
}
