//! Which layers draw something else after a change, and whose hints are stale for it.

use std::collections::{BTreeSet, HashMap};

use super::{Source, Splice};
use crate::words;

/// The index of each glyph, with that of its layer.
pub(in crate::font) type ChangedLayers = BTreeSet<(usize, usize)>;

impl Source {
    /// The layers that `changes` touch, and those that have one as a component, however deep.
    pub fn changed_layers(&self, changes: &[(usize, Vec<Vec<Splice>>)]) -> ChangedLayers {
        let mut changed = ChangedLayers::new();
        for (glyph, layers) in changes {
            let touched = (0..layers.len()).filter(|&layer| !layers[layer].is_empty());
            changed.extend(touched.map(|layer| (*glyph, layer)));
        }
        let mut composites: HashMap<&str, Vec<(usize, usize)>> = HashMap::new();
        for glyph in 0..self.glyphs.len() {
            for (number, layer) in self.layers(glyph).iter().enumerate() {
                for component in &layer.drawing.components {
                    composites.entry(&component.base).or_default().push((glyph, number));
                }
            }
        }
        let master = |glyph: usize, layer: usize| &self.layers(glyph)[layer].drawing.master.home;
        let mut pending = Vec::from_iter(changed.iter().copied());
        while let Some((base, own)) = pending.pop() {
            for &(glyph, layer) in composites.get(&*self.glyphs[base].name).into_iter().flatten() {
                // Where the base has no layer, it is interpolated from those that it has.
                let wanted = master(glyph, layer);
                let is_used = master(base, own) == wanted
                    || (0..self.layers(base).len()).all(|other| master(base, other) != wanted);
                if is_used && changed.insert((glyph, layer)) {
                    pending.push((glyph, layer));
                }
            }
        }
        changed
    }

    /// A warning, if `changed` layers have hints, which were made for the old outline. Those
    /// that are `programmed` have them outside their files.
    pub fn stale_hints_note(
        &self,
        changed: &ChangedLayers,
        programmed: &ChangedLayers,
    ) -> Option<String> {
        let hinted = changed.iter().filter(|&&(glyph, layer)| {
            self.layers(glyph)[layer].has_hints || programmed.contains(&(glyph, layer))
        });
        let mut stale = Vec::from_iter(hinted.map(|&(glyph, _)| self.glyphs[glyph].name.as_str()));
        stale.dedup();
        let (count, names) = (words::count(stale.len(), "changed glyph"), words::some_of(&stale));
        (!stale.is_empty())
            .then(|| format!("the hints kept in {count} go stale, so hint again: {names}"))
    }
}
