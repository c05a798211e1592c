//! The layer where Adobe's tools keep hinted copies of a UFO's glyphs.

use std::collections::{BTreeMap, HashSet};

use super::{enclosing, index};
use crate::font::Format;
use crate::font::source::{Bundle, ChangedLayers, Source};
use crate::words;

/// Older tools write it with a capital G.
const FOLDER: &str = "glyphs.com.adobe.type.processedglyphs";

/// A warning for each UFO whose processed layer has the old outlines of `changed` glyphs.
pub(in crate::font) fn processed_layer_notes(
    source: &Source,
    changed: &ChangedLayers,
) -> Vec<String> {
    let mut by_bundle: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
    for &(glyph, layer) in changed {
        let layer = &source.layers(glyph)[layer];
        // Only the default layer is processed.
        if layer.drawing.master.home.1.is_empty() {
            by_bundle.entry(layer.file.bundle).or_default().push(&source.glyphs[glyph].name);
        }
    }
    let note = |(bundle, names): (usize, Vec<&str>)| match &source.bundles[bundle] {
        glif @ Bundle { format: Format::Glif, .. } if source.is_partial => {
            note(&Bundle::open(&enclosing(&glif.path)?, Format::Ufo).ok()?, names)
        }
        ufo => ufo.format.is_ufo().then(|| note(ufo, names))?,
    };
    by_bundle.into_iter().filter_map(note).collect()
}

fn note(ufo: &Bundle, mut changed: Vec<&str>) -> Option<String> {
    let contents = index::contents(ufo, &ufo.list(FOLDER).ok()?).ok()?;
    let processed: HashSet<&str> = contents.iter().map(|entry| entry.0.as_str()).collect();
    changed.retain(|name| processed.contains(name));
    // tx finds the folder even if no layer is listed for it.
    let mut layers = index::layers(ufo).unwrap_or_default().into_iter();
    let listed = layers.find(|(_, folder)| folder.eq_ignore_ascii_case(FOLDER));
    let layer = listed.map_or(FOLDER.to_owned(), |(name, _)| name);
    let file = ufo.path.file_name().unwrap_or_default().display();
    (!changed.is_empty()).then(|| {
        format!(
            "the layer {layer:?} of {file} still has the old outlines of {}, and tx and makeotf \
             read those; run checkoutlinesufo and otfautohint again, or delete the layer: {}",
            words::count(changed.len(), "changed glyph"),
            words::some_of(&changed)
        )
    })
}
