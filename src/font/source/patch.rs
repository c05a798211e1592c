//! Changes to a text that leave every other byte alone.

use std::ops::Range;

use kurbo::Point;

use super::Layer;
use crate::error::Fault;
use crate::outline::Drawing;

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

impl Layer {
    /// The splices that move this layer's points to where `new`, with the same points, has them.
    pub fn moved_to(&self, new: &Drawing) -> Vec<Splice> {
        let points = self.spans.iter().flatten().zip(self.drawing.points().zip(new.points()));
        points.flat_map(|(spans, (old, new))| respell(spans, old.at, new.at)).collect()
    }
}
