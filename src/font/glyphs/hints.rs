//! The nodes that a layer's hints refer to by number. Corners, caps, brushes and segment components
//! are hints too.

use std::borrow::Cow;
use std::cell::LazyCell;

use super::scan::{Atom, Value};
use super::shapes::shapes;
use crate::font::source::{SpeltNumber, Splice, respelt_numbers};
use crate::outline::Contour;
use crate::outline::references::{HINT_ENDS, Numbering, Places, Sources};

/// Each end of each hint, with the hint's type.
fn ends<'a>(layer: &'a Value) -> impl Iterator<Item = (Cow<'a, str>, Vec<SpeltNumber>)> {
    layer.list("hints").iter().flat_map(|hint| {
        let ends = HINT_ENDS.iter().filter_map(|key| indices(hint.get(key)?));
        ends.map(|indices| (hint.text("type").unwrap_or_default(), indices))
    })
}

/// Format 2 has `"{0, 3}"`, and later ones `(0,3)`. A word, such as `down` or `lsb`, has none.
fn indices(value: &Value) -> Option<Vec<SpeltNumber>> {
    let words: Vec<Atom> = match value {
        Value::Atom(atom) => atom.words(&['{', '}', ',', ' ']).collect(),
        _ => value.items().iter().map(Value::atom).collect::<Option<_>>()?,
    };
    words.into_iter().map(|word| Some((word.raw.parse().ok()?, word.range()))).collect()
}

/// Format 2 counts paths, and later ones count shapes of every kind.
fn numbering(layer: &Value) -> Numbering {
    Numbering(shapes(layer).map(|(_, path)| path).collect())
}

/// Marks each point of `contours`, the layer's paths, that a hint refers to.
pub(super) fn name_points(layer: &Value, contours: &mut [Contour]) {
    let numbering = LazyCell::new(|| numbering(layer));
    for (kind, indices) in ends(layer) {
        numbering.refer(contours, &kind, &Vec::from_iter(indices.iter().map(|index| index.0)));
    }
}

/// The splices that keep each hint on its points, when the paths `old` are listed as `new`.
pub(super) fn renumbered(
    layer: &Value,
    old: &[Contour],
    new: &[Sources],
    places: &Places,
) -> Vec<Splice> {
    let numbering = numbering(layer);
    let respelt = |(_, indices): (_, Vec<SpeltNumber>)| {
        respelt_numbers(&indices, &numbering, old, new, places)
    };
    ends(layer).flat_map(respelt).collect()
}
