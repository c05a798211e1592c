//! A Glyphs layer patched to hold paths whose points were added, removed, retyped or marked.
//!
//! A node that is kept keeps its flags and its user data. New ones copy its style.

use std::ops::Range;

use super::hints;
use super::paths::node_words;
use super::scan::{Value, comma_after, entry_range, value_at};
use super::shapes::shapes;
use crate::error::Fault;
use crate::font::source::{
    Layer, Listed, Slot, Splice, indentation, listed_from, relisted, removals, reordered, respell,
    sources_in, spliced_part,
};
use crate::font::text::Text;
use crate::outline::references::Places;
use crate::outline::{Contour, ContourPoint, PointKind};

/// `contours` are those that the layer's own have become.
pub(in crate::font) fn reshaped_splices(
    layer: &Layer,
    contours: &[Contour],
    places: &Places,
) -> Result<Vec<Splice>, Fault> {
    let (text, old) = (&layer.file.text, &layer.drawing.contours);
    let value = value_at(text, layer.start)?;
    let lists: Vec<_> =
        contours.iter().map(|new| (!new.is_removed()).then(|| listed(new))).collect();
    let sources =
        Vec::from_iter(lists.iter().map(|list| sources_in(list.as_deref().unwrap_or_default())));
    let (mut splices, mut removed) = (hints::renumbered(&value, old, &sources, places), Vec::new());
    for (shape, path) in shapes(&value) {
        let Some(path) = path else { continue };
        match &lists[path] {
            None => removed.push(shape.range(text).start),
            // A path that could not be read stands as an empty contour.
            Some(points) if points.is_empty() => {}
            Some(points) => {
                let stored = &shape.list("nodes")[..old[path].points.len()];
                splices.extend(nodes(layer, path, stored, points)?);
                if contours[path].is_closed() && !old[path].is_closed() {
                    splices.extend(closing(text, shape));
                }
            }
        }
    }
    removed.sort_unstable();
    splices.extend(["shapes", "paths"].iter().flat_map(|key| without(text, &value, key, &removed)));
    let paths = shapes(&value).filter(|(_, path)| path.is_some());
    let ranges = Vec::from_iter(paths.map(|(shape, _)| shape.range(text)));
    Ok(reordered(&text.content, &ranges, places, splices))
}

/// The splice that says of an open `path` that it is closed.
fn closing(text: &Text, path: &Value) -> Option<Splice> {
    if let Some(value) = path.get("closed") {
        return Some((value.range(text), "1".into()));
    }
    let start = entry_range(text, path, "nodes")?.start;
    Some((start..start, format!("closed = 1;{}", indentation(&text.content, start))))
}

/// Glyphs stores the first node of a closed path last.
fn listed(contour: &Contour) -> Vec<Listed> {
    let is_reshaped = contour.point_map.is_some() && contour.is_closed();
    listed_from(contour, contour.first_node().filter(|_| is_reshaped).map_or(0, |node| node + 1))
}

/// An item of a list, with its comma if it has one.
fn with_comma(text: &Text, item: &Value) -> Range<usize> {
    let range = item.range(text);
    range.start..comma_after(text, range.end).map_or(range.end, |comma| comma.end)
}

/// The splices that take the items starting at `removed` out of the list `key`. Glyphs leaves out
/// a list that is empty.
fn without(text: &Text, layer: &Value, key: &str, removed: &[usize]) -> Vec<Splice> {
    let is_removed = |item: &&Value| removed.binary_search(&item.range(text).start).is_ok();
    let (gone, kept): (Vec<&Value>, Vec<&Value>) = layer.list(key).iter().partition(is_removed);
    let Some(last_gone) = gone.last() else { return Vec::new() };
    let Some(last_kept) = kept.last() else {
        return removals(&text.content, entry_range(text, layer, key).as_slice());
    };
    let ranges: Vec<_> = gone.iter().map(|item| with_comma(text, item)).collect();
    let comma = |item: &Value| comma_after(text, item.range(text).end);
    let needless = comma(last_kept).filter(|_| comma(last_gone).is_none());
    let mut splices = removals(&text.content, &ranges);
    splices.extend(needless.map(|comma| (comma, String::new())));
    splices
}

/// The splices that put `points` in the place of the `stored` nodes of a path.
fn nodes(
    layer: &Layer,
    path: usize,
    stored: &[Value],
    points: &[Listed],
) -> Result<Vec<Splice>, Fault> {
    let text = &layer.file.text;
    let slots = stored.iter().map(|node| with_comma(text, node));
    let slots: Vec<Slot> =
        slots.map(|range| Slot { point: range.clone(), commented: range }).collect();
    let comma = |node: &Value| comma_after(text, node.range(text).end);
    let ends_in_comma = stored.last().and_then(comma).is_some();
    let spell = |point: usize, slot: usize| {
        let Listed { point: new, source } = &points[point];
        let has_comma = point + 1 < points.len() || ends_in_comma;
        let ending = if has_comma { "," } else { "" };
        let Some(source) = *source else {
            return new_node(new, &stored[slot], text) + ending;
        };
        let (node, range) = (&stored[source], &slots[source].point);
        let old = &layer.drawing.contours[path].points[source];
        let changes = respell(&layer.spans[path][source], old.at, new.at)
            .chain(retyped(node, old, new))
            .chain([(comma(node).unwrap_or(range.end..range.end), ending.to_owned())]);
        spliced_part(&text.content, range, changes)
    };
    relisted(&text.content, &slots, points, spell)
}

/// A kind of point in format 2, and in later ones.
fn type_names(kind: PointKind) -> (&'static str, &'static str) {
    match kind {
        PointKind::Move | PointKind::Line => ("LINE", "l"),
        PointKind::Cubic => ("CURVE", "c"),
        PointKind::Quadratic => ("QCURVE", "q"),
        PointKind::OffCurve => ("OFFCURVE", "o"),
    }
}

/// A node that is spelt as `model` is.
fn new_node(point: &ContourPoint, model: &Value, text: &Text) -> String {
    let ((x, y), (word, letter)) = (point.at.into(), type_names(point.kind));
    let is_marked = point.smooth && point.is_node();
    if model.atom().is_some() {
        return format!("\"{x} {y} {word}{}\"", if is_marked { " SMOOTH" } else { "" });
    }
    let between =
        |pair: &[Value]| &text.content[pair[0].range(text).end..pair[1].range(text).start];
    let comma = model.items().get(..2).map(between).filter(|&gap| gap == ", ").unwrap_or(",");
    format!("({x}{comma}{y}{comma}{letter}{})", if is_marked { "s" } else { "" })
}

fn retyped(node: &Value, old: &ContourPoint, new: &ContourPoint) -> Option<Splice> {
    if !new.is_node() || (old.kind, old.smooth) == (new.kind, new.smooth) {
        return None;
    }
    let (words, (word, letter)) = (node_words(node), type_names(new.kind));
    let kind = words.get(2)?;
    if kind.raw.starts_with(char::is_uppercase) {
        let mark = words.get(3).filter(|word| word.raw == "SMOOTH");
        let spelt = format!("{word}{}", if new.smooth { " SMOOTH" } else { "" });
        return Some((kind.start..mark.unwrap_or(kind).range().end, spelt));
    }
    let (old_letter, flags) = kind.raw.split_at_checked(1)?;
    let flags = match (old.smooth, new.smooth) {
        (false, true) => format!("s{flags}"),
        (true, false) => flags.replace(['s', 't'], ""),
        _ => flags.to_owned(),
    };
    Some((
        kind.range(),
        format!("{}{flags}", if old.kind == new.kind { old_letter } else { letter }),
    ))
}
