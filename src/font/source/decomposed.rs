//! Glyphs that interpolate only once their components are decomposed.

use foldhash::{HashMap, HashSet};

use super::glyph::SourceGlyph;

/// The glyphs whose masters have unlike components, and all that those are made of. A compiler matches
/// a component's points in one master with points that are drawn out in another.
pub(super) fn names(glyphs: &[SourceGlyph]) -> HashSet<String> {
    let mut due = Vec::from_iter(glyphs.iter().filter(|glyph| has_unlike_components(glyph)));
    let mut names = HashSet::default();
    if due.is_empty() {
        return names;
    }
    let by_name = HashMap::from_iter(glyphs.iter().map(|glyph| (glyph.name.as_str(), glyph)));
    while let Some(glyph) = due.pop() {
        if names.insert(glyph.name.clone()) {
            let bases = glyph.layers.iter().flatten().flat_map(|layer| layer.drawing.bases());
            due.extend(bases.filter_map(|base| by_name.get(base)));
        }
    }
    names
}

fn has_unlike_components(glyph: &SourceGlyph) -> bool {
    let Ok(layers) = &glyph.layers else { return false };
    // An empty master is passed over, as a sparse one is.
    let mut pairs = glyph.pairs.iter().chain(&glyph.possible_pairs);
    pairs.any(|&(a, b)| {
        let [a, b] = [&layers[a].drawing, &layers[b].drawing];
        !a.bases().eq(b.bases()) && a.is_drawn() && b.is_drawn()
    })
}
