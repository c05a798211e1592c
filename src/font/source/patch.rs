//! Changes to a text that leave every other byte alone.

use std::ops::Range;

use kurbo::Point;

use crate::error::Fault;
use crate::outline::Contour;
use crate::outline::references::{Numbering, Places, Sources};

/// New text for a range of the old.
pub(in crate::font) type Splice = (Range<usize>, String);

pub(in crate::font) fn spliced(text: &str, mut splices: Vec<Splice>) -> String {
    splices.sort_by_key(|(range, _)| range.start);
    let (mut result, mut copied) = (String::with_capacity(text.len() + 64), 0);
    for (range, new) in splices {
        result.push_str(text.get(copied..range.start).unwrap_or_default());
        result.push_str(&new);
        copied = range.end;
    }
    result + &text[copied..]
}

/// A link can make one file two glyphs or two masters. Their changes must then be the same.
pub(super) fn reconcile(splices: &mut Vec<Splice>) -> Result<(), Fault> {
    splices.sort_by_key(|(range, _)| range.start);
    splices.dedup();
    if splices.windows(2).any(|pair| pair[1].0.start < pair[0].0.end) {
        return Err(Fault::refused(
            "two glyphs or masters share this file, and would change it in different ways",
        ));
    }
    Ok(())
}

/// Respells whichever coordinates of a point differ, as the shortest text that reads back exactly.
pub(in crate::font) fn respell(
    spans: &[Range<usize>; 2],
    old: Point,
    new: Point,
) -> impl Iterator<Item = Splice> {
    let coordinates = spans.clone().into_iter().zip([(old.x, new.x), (old.y, new.y)]);
    coordinates.filter(|(_, (old, new))| old != new).map(|(span, (_, new))| (span, new.to_string()))
}

/// A number, and the bytes that spell it.
pub(in crate::font) type SpeltNumber = (usize, Range<usize>);

/// The splices that keep each pair of `numbers` on its point, when the contours `old` are listed as `new`.
pub(in crate::font) fn respelt_numbers(
    numbers: &[SpeltNumber],
    numbering: &Numbering,
    old: &[Contour],
    new: &[Sources],
    places: &Places,
) -> Vec<Splice> {
    let pairs = numbers.as_chunks::<2>().0.iter();
    let both = pairs.flat_map(|pair| {
        pair.iter().zip(numbering.renumbered([pair[0].0, pair[1].0], old, new, places))
    });
    both.filter(|(was, now)| was.0 != *now)
        .map(|(was, now)| (was.1.clone(), now.to_string()))
        .collect()
}

/// The part `range` of `text`, with `splices` that lie inside it.
pub(in crate::font) fn spliced_part(
    text: &str,
    range: &Range<usize>,
    splices: impl Iterator<Item = Splice>,
) -> String {
    let inside = splices.map(|(old, new)| (old.start - range.start..old.end - range.start, new));
    spliced(&text[range.clone()], inside.collect())
}

/// `splices`, with the contours that `ranges` spell then put in their new `places`.
pub(in crate::font) fn reordered(
    text: &str,
    ranges: &[Range<usize>],
    places: &Places,
    mut splices: Vec<Splice>,
) -> Vec<Splice> {
    let moved = |(&contour, &place): (&usize, &usize)| {
        let own = &ranges[contour];
        let inside = splices.extract_if(.., |(range, _)| own.contains(&range.start));
        (ranges[place].clone(), spliced_part(text, own, inside))
    };
    let moved = Vec::from_iter(places.0.iter().map(moved));
    [splices, moved].concat()
}

pub(in crate::font) fn has_line_end(text: &str) -> bool {
    text.contains(['\r', '\n'])
}

/// The line end and indentation in front of `offset`, or whatever space is there.
pub(in crate::font) fn indentation(text: &str, offset: usize) -> &str {
    let space = &text[text[..offset].trim_end().len()..offset];
    let line = space.rfind('\n').map(|end| end - usize::from(space[..end].ends_with('\r')));
    &space[line.or_else(|| space.rfind('\r')).unwrap_or(0)..]
}

/// The splices that take out `ranges`, which are in order, and any line that they leave blank.
pub(in crate::font) fn removals(text: &str, ranges: &[Range<usize>]) -> Vec<Splice> {
    let past_spaces = |end: usize| text.len() - text[end..].trim_start_matches([' ', '\t']).len();
    let removal = |run: &[Range<usize>]| {
        let (start, end) = (run[0].start, run[run.len() - 1].end);
        let (before, next) = (indentation(text, start), past_spaces(end));
        let range = match (has_line_end(before), text[next..].starts_with(['\r', '\n'])) {
            (_, true) => start - before.len()..next,
            (true, false) => start..next,
            (false, false) => start - before.len()..end,
        };
        (range, String::new())
    };
    ranges.chunk_by(|a, b| past_spaces(a.end) == b.start).map(removal).collect()
}
