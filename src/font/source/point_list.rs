//! A contour's points as its file is to list them, and the splices that make it so.

use std::ops::Range;

use super::patch::{Splice, indentation, removals};
use crate::error::Fault;
use crate::outline::references::Sources;
use crate::outline::{Contour, ContourPoint, PointMap};

/// A point that is to be written.
#[derive(Clone, Copy)]
pub(in crate::font) struct Listed {
    pub point: ContourPoint,
    /// The stored point that it is, unless it was added.
    pub source: Option<usize>,
}

/// Where a stored point is spelt.
pub(in crate::font) struct Slot {
    pub point: Range<usize>,
    /// The same, with the comments that belong to it.
    pub commented: Range<usize>,
}

/// The points of `contour`, from the point `first` on.
pub(in crate::font) fn listed_from(contour: &Contour, first: usize) -> Vec<Listed> {
    let listed = |index: usize| Listed {
        point: contour.points[index],
        source: PointMap::source(contour.point_map.as_ref(), index),
    };
    (first..contour.points.len()).chain(0..first).map(listed).collect()
}

pub(in crate::font) fn sources_in(points: &[Listed]) -> Sources {
    points.iter().map(|listed| listed.source).collect()
}

/// The splices that put `points` in the place of the stored ones. `spell` is given the number of
/// one of `points` and that of the slot whose style it should copy, and spells it with its comments.
pub(in crate::font) fn relisted(
    text: &str,
    slots: &[Slot],
    points: &[Listed],
    spell: impl Fn(usize, usize) -> String,
) -> Result<Vec<Splice>, Fault> {
    let mut spelt = vec![Vec::new(); slots.len()];
    let mut is_kept = vec![false; slots.len()];
    for (index, slot) in slots_of(points).into_iter().enumerate() {
        let empty = || Fault::unsupported("points cannot be added to an empty contour");
        spelt.get_mut(slot).ok_or_else(empty)?.push(spell(index, slot));
        if let Some(source) = points[index].source {
            is_kept[source] = true;
        }
    }
    let (mut splices, mut emptied) = (Vec::new(), Vec::new());
    for ((slot, spelt), is_kept) in slots.iter().zip(spelt).zip(is_kept) {
        // The comments of a point that is removed stay where they are.
        let range = if is_kept { &slot.commented } else { &slot.point }.clone();
        let new = spelt.join(indentation(text, slot.point.start));
        if spelt.is_empty() {
            emptied.push(range);
        } else if new != text[range.clone()] {
            splices.push((range, new));
        }
    }
    splices.extend(removals(text, &emptied));
    Ok(splices)
}

/// The slot that each of `points` is written in. The longest run that is still in the stored order
/// stays in its own. Any other handle that follows one of those goes with it, and the rest go with
/// the next.
fn slots_of(points: &[Listed]) -> Vec<usize> {
    let kept: Vec<(usize, usize)> =
        (0..points.len()).filter_map(|index| Some((index, points[index].source?))).collect();
    let runs = kept.chunk_by(|a, b| a.1 < b.1);
    let mut staying = runs.max_by_key(|run| run.len()).unwrap_or_default().iter().peekable();
    let (mut slots, mut previous, mut follows) = (Vec::new(), 0, false);
    for (index, listed) in points.iter().enumerate() {
        if let Some(&(_, own)) = staying.next_if(|stays| stays.0 == index) {
            (previous, follows) = (own, true);
        } else if listed.point.is_node() {
            follows = false;
        }
        slots.push(staying.peek().filter(|_| !follows).map_or(previous, |next| next.1));
    }
    slots
}
