//! What is kept as drawn, in step with the configuration: read from it, and written on saving.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::decisions::{Decisions, Hold, Keep};
use super::exemptions::{Entry, Revision};
use super::followed::Followed;
use super::opened::Opened;
use crate::font::{Format, paths};
use crate::outline::SAME_PLACE;
use crate::{Document, Glyph};

/// By the `id` of a [`Keep`].
pub(super) type Entries = BTreeMap<u64, Entry>;

/// What the configurations hold of the keeps.
#[derive(Default)]
pub(super) struct Keeps {
    pub of_font: Entries,
    pub of_copy: Entries,
    last_id: u64,
}

/// What makes `wanted` of `written`.
pub(super) fn revisions(written: &Entries, wanted: &Entries) -> Vec<Revision> {
    let ids = BTreeSet::from_iter(written.keys().chain(wanted.keys()));
    let pairs = ids.into_iter().map(|id| (written.get(id), wanted.get(id)));
    let differing = pairs.filter(|&(old, new)| !old.zip(new).is_some_and(|(a, b)| a.is_same(b)));
    differing.map(|(old, new)| (old.cloned(), new.cloned())).collect()
}

/// The entry for each keep. `entry` gives none where its join is not to be found, and the one that
/// is `written` then stays.
fn entries(
    decisions: &Decisions,
    written: &Entries,
    entry: impl Fn(&str, &Hold, &Keep) -> Option<Entry>,
) -> Entries {
    let holds =
        decisions.holds.iter().flat_map(|(name, holds)| holds.iter().map(move |hold| (name, hold)));
    let found = holds.filter_map(|(name, hold)| {
        let keep = hold.keep.as_ref()?;
        Some((keep.id, entry(name, hold, keep).or_else(|| written.get(&keep.id).cloned())?))
    });
    found.collect()
}

/// The entry for `hold` in its glyph as that now is.
fn entry_now(glyph: &str, hold: &Hold, font: Option<PathBuf>) -> Option<Entry> {
    let at = hold.join.as_ref().map(Followed::at);
    (!hold.is_lost).then(|| Entry { glyph: glyph.into(), at, font })
}

fn original(document: &Document, name: &str) -> Option<Glyph> {
    document.original(document.glyph_index(name)?).ok()
}

impl Keeps {
    fn next(&mut self, font: Option<PathBuf>) -> Keep {
        self.last_id += 1;
        Keep { id: self.last_id, font }
    }

    /// A new keep, for this font alone.
    pub fn new_in(&mut self, document: &Document) -> Keep {
        let ufo = document.font.homes().pop().filter(|_| document.font.format == Format::Glif);
        self.next(Some(paths::absolute(ufo.as_deref().unwrap_or(document.path()))))
    }

    /// Gives every state in the history the entries that the configuration has gained, and takes out
    /// those that it has lost.
    pub fn read(&mut self, opened: &mut Opened, states: &mut [&mut Decisions]) {
        let Opened { document, kept, .. } = opened;
        let is_gone = |_: &u64, old: &mut Entry| !kept.iter().any(|entry| entry.is_same(old));
        let gone = Entries::from_iter(self.of_font.extract_if(.., is_gone));
        for holds in states.iter_mut().flat_map(|state| state.holds.values_mut()) {
            holds.retain(|hold| hold.keep.as_ref().is_none_or(|keep| !gone.contains_key(&keep.id)));
        }
        for entry in &*kept {
            if self.of_font.values().any(|known| known.is_same(entry)) {
                continue;
            }
            let join = entry.at.map(|at| {
                let glyph = original(document, &entry.glyph)?;
                (0..glyph.drawings().len()).find_map(|drawing| Followed::new(&glyph, drawing, at))
            });
            // An entry with no join here may be meant for another font.
            if join.as_ref().is_none_or(Option::is_some) {
                let (join, keep) = (join.flatten(), self.next(entry.font.clone()));
                self.of_font.insert(keep.id, entry.clone());
                for state in states.iter_mut() {
                    state.add(&entry.glyph, join.clone(), Some(keep.clone()));
                }
            }
        }
        // From here on it is the holds that exempt these joins, wherever they move.
        for (name, at) in self.of_font.values().filter_map(|entry| Some((&entry.glyph, entry.at?)))
        {
            let Some(index) = document.glyph_index(name) else { continue };
            let Ok(Glyph { mut exempt, .. }) = document.bare_outlines(index) else { continue };
            exempt.retain(|place| place.distance(at) > SAME_PLACE);
            document.set_exempt(index, exempt);
        }
    }

    /// The entries that the font needs. Unless it is saved `in_place`, its joins stay where they were.
    pub fn for_font(&self, decisions: &Decisions, document: &Document, in_place: bool) -> Entries {
        entries(decisions, &self.of_font, |name, hold, keep| match &hold.join {
            Some(join) if !in_place => {
                let at = join.found_in(&original(document, name)?)?.at();
                Some(Entry { glyph: name.into(), at: Some(at), font: keep.font.clone() })
            }
            _ => entry_now(name, hold, keep.font.clone()),
        })
    }

    /// The entries that the font's `copy` needs, besides any that it `shares` with the font.
    pub fn for_copy(&self, decisions: &Decisions, copy: &Path, shares: &Entries) -> Entries {
        let mut wanted =
            entries(decisions, &Entries::new(), |name, hold, _| entry_now(name, hold, None));
        wanted.retain(|id, entry| shares.get(id).is_none_or(|shared| !shared.is_same(entry)));
        wanted.values_mut().for_each(|entry| entry.font = Some(paths::absolute(copy)));
        wanted
    }
}
