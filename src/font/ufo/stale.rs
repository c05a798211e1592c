//! What a UFO keeps outside its glifs for their old outlines: VTT's programs, and Adobe's hinted copies.

use std::collections::{BTreeMap, HashSet};

use super::{enclosing, index, vtt};
use crate::font::Format;
use crate::font::source::{Bundle, ChangedLayers, Source};
use crate::words;

/// The layer of Adobe's tools. Older ones write it with a capital G.
const FOLDER: &str = "glyphs.com.adobe.type.processedglyphs";

/// Those of the `changed` layers that have a VTT program, and a warning for each UFO whose processed
/// layer has their old outlines.
pub(in crate::font) fn stale_in_ufos(
    source: &Source,
    changed: &ChangedLayers,
) -> (ChangedLayers, Vec<String>) {
    let mut by_bundle: BTreeMap<usize, Vec<(usize, usize)>> = BTreeMap::new();
    for &(glyph, number) in changed {
        let layer = &source.layers(glyph)[number];
        // Both are for the default layer only.
        if layer.drawing.master.home.1.is_empty() {
            by_bundle.entry(layer.file.bundle).or_default().push((glyph, number));
        }
    }
    let name = |&(glyph, _): &(usize, usize)| source.glyphs[glyph].name.as_str();
    let (mut programmed, mut notes) = (ChangedLayers::new(), Vec::new());
    for (bundle, layers) in by_bundle {
        let own = &source.bundles[bundle];
        let around =
            source.is_partial.then(|| Bundle::open(&enclosing(&own.path)?, Format::Ufo).ok());
        let ufo = around.as_ref().and_then(Option::as_ref).unwrap_or(own);
        if ufo.format.is_ufo() {
            let glyphs = vtt::programmed_glyphs(ufo);
            programmed.extend(layers.iter().filter(|layer| glyphs.contains(name(layer))));
            notes.extend(note(ufo, layers.iter().map(name).collect()));
        }
    }
    (programmed, notes)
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
