//! The nodes that a layer's hints refer to by number. Corners, caps, brushes and segment components
//! are hints too.

use super::scan::{Atom, Value};
use super::shapes::shapes;
use crate::font::source::{Listed, Splice};
use crate::outline::Contour;

const REFERRING_KEYS: [&str; 4] = ["origin", "target", "other1", "other2"];

/// The types that take the place of a segment. Format 2 may have numbers for them.
const ON_SEGMENTS: [&str; 4] = ["Cap", "Segment", "17", "19"];

/// A number, and where it is spelt.
type Index<'a> = (usize, Atom<'a>);

struct Reference<'a> {
    /// Format 2 counts paths, and later ones count shapes of every kind.
    shape: Index<'a>,
    /// Handles count too.
    point: Index<'a>,
    /// Whether it means the segment that ends at the point, and whether the one that starts there.
    segments: [bool; 2],
}

fn references<'a>(layer: &Value<'a>) -> Vec<Reference<'a>> {
    let mut references = Vec::new();
    for hint in layer.list("hints") {
        // The format does not say which end of its segment such a hint names.
        let is_on_segment = ON_SEGMENTS.contains(&&*hint.text("type").unwrap_or_default());
        for indices in REFERRING_KEYS.iter().filter_map(|key| indices(hint.get(key)?)) {
            // A third number picks an inflection in a segment, and two pairs mean where two cross.
            let segments = [is_on_segment || indices.len() > 2, is_on_segment];
            let pairs = indices.chunks_exact(2);
            references.extend(pairs.map(|pair| Reference {
                shape: pair[0],
                point: pair[1],
                segments,
            }));
        }
    }
    references
}

/// Format 2 has `"{0, 3}"`, and later ones `(0,3)`. A word, such as `down` or `lsb`, has none.
fn indices<'a>(value: &Value<'a>) -> Option<Vec<Index<'a>>> {
    let words: Vec<Atom> = match value {
        Value::Atom(atom) => atom.words(&['{', '}', ',', ' ']).collect(),
        _ => value.items().iter().map(Value::atom).collect::<Option<_>>()?,
    };
    words.into_iter().map(|word| Some((word.raw.parse().ok()?, word))).collect()
}

/// Marks as named each point of `contours`, the layer's paths, that a hint refers to.
pub(super) fn name_points(layer: &Value, contours: &mut [Contour]) {
    let references = references(layer);
    if references.is_empty() {
        return;
    }
    let paths: Vec<_> = shapes(layer).map(|(_, path)| path).collect();
    for Reference { shape, point: (point, _), segments } in references {
        let Some(contour) = paths.get(shape.0).and_then(|&path| contours.get_mut(path?)) else {
            continue;
        };
        let (is_closed, count) = (contour.is_closed(), contour.points.len());
        let Some(referred) = contour.points.get_mut(point) else { continue };
        referred.is_named = true;
        let wrapped = |range| Some(range).filter(|_| is_closed).into_iter().flatten();
        let is_node = |&index: &usize| contour.points[index].is_node();
        let before = wrapped(point..count).chain(0..point).rfind(is_node);
        let after = (point + 1..count).chain(wrapped(0..point)).find(is_node);
        let both = [before.zip(Some(point)), Some(point).zip(after)];
        for (ends, is_meant) in both.into_iter().zip(segments) {
            let Some((start, end)) = ends.filter(|_| is_meant) else { continue };
            contour.points[start].is_named = true;
            (contour.points[end].is_named, contour.points[end].ends_named_segment) = (true, true);
        }
    }
}

/// The splices that keep each hint on its points. `paths` has, for each path of the layer that is
/// not removed, its points as they will be listed; `old` has them as they were.
pub(super) fn renumbered(
    layer: &Value,
    old: &[Contour],
    paths: &[Option<Vec<Listed>>],
) -> Vec<Splice> {
    let path_of: Vec<_> = shapes(layer).map(|(_, path)| path).collect();
    let is_removed = |&shape: &usize| path_of[shape].is_some_and(|path| paths[path].is_none());
    let removed: Vec<usize> = (0..path_of.len()).filter(is_removed).collect();
    let mut splices = Vec::new();
    for Reference { shape, point, .. } in references(layer) {
        let new_shape = match removed.binary_search(&shape.0) {
            // It named no point of that path, and must not come to name one of the next.
            Ok(_) => path_of.len() - removed.len(),
            Err(earlier) => shape.0 - earlier,
        };
        let in_path = |path: usize| {
            let points = paths[path].as_ref()?;
            match point.0.checked_sub(old[path].points.len()) {
                // So does a number past the end of its path stay past it.
                Some(past) => past.checked_add(points.len()),
                None => points.iter().position(|listed| listed.source == Some(point.0)),
            }
        };
        let new_point = path_of.get(shape.0).and_then(|&path| in_path(path?)).unwrap_or(point.0);
        for ((old, word), new) in [(shape, new_shape), (point, new_point)] {
            splices.extend((old != new).then(|| (word.range(), new.to_string())));
        }
    }
    splices
}
