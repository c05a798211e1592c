//! What has been decided about a font, besides the changes that were made to it.

use std::collections::BTreeMap;
use std::path::PathBuf;

use kurbo::Point;

use super::followed::Followed;
use super::treatment::Treatment;
use crate::Glyph;

/// A glyph, or one join of it, for which nothing is proposed.
#[derive(Clone)]
pub(super) struct Hold {
    pub join: Option<Followed>,
    /// Whether the glyph has lost that join. An undo may bring it back.
    pub is_lost: bool,
    /// Without one it is only rejected, until the studio closes.
    pub keep: Option<Keep>,
}

/// What ties a hold to its entry in the configuration.
#[derive(Clone)]
pub(super) struct Keep {
    pub id: u64,
    /// The font that the entry is for, if not all.
    pub font: Option<PathBuf>,
}

/// Glyphs go by name, since a reload may renumber them.
#[derive(Clone, Default)]
pub(super) struct Decisions {
    pub holds: BTreeMap<String, Vec<Hold>>,
    /// What was accepted for the composites that a conversion takes apart as it is saved.
    pub assembled: BTreeMap<String, Treatment>,
}

impl Decisions {
    pub fn add(&mut self, glyph: &str, join: Option<Followed>, keep: Option<Keep>) {
        self.holds.entry(glyph.into()).or_default().push(Hold { join, is_lost: false, keep });
    }

    fn of(&self, glyph: &str) -> impl Iterator<Item = &Hold> {
        self.holds.get(glyph).into_iter().flatten()
    }

    /// The hold on all of `glyph`.
    pub fn whole(&self, glyph: &str) -> Option<&Hold> {
        self.of(glyph).find(|hold| hold.join.is_none())
    }

    /// Where the held joins of `glyph` are.
    pub fn places(&self, glyph: &str) -> impl Iterator<Item = Point> {
        self.of(glyph)
            .filter(|hold| !hold.is_lost)
            .filter_map(|hold| Some(hold.join.as_ref()?.at()))
    }

    pub fn has_any(&self, glyph: &str) -> bool {
        self.of(glyph).any(|hold| !hold.is_lost)
    }

    /// The glyphs with a rejection, which no configuration records.
    pub fn rejected(&self) -> impl Iterator<Item = &String> {
        let is_rejection = |hold: &Hold| hold.keep.is_none() && !hold.is_lost;
        self.holds.iter().filter(move |it| it.1.iter().any(is_rejection)).map(|it| it.0)
    }

    /// Finds the held joins of the glyph `name` again, in the glyph that `read` gives.
    pub fn follow(&mut self, name: &str, read: impl FnOnce() -> Option<Glyph>) {
        let Some(holds) = self.holds.get_mut(name) else { return };
        let glyph = holds.iter().any(|hold| hold.join.is_some()).then(read).flatten();
        for Hold { join, is_lost, .. } in holds {
            let Some(join) = join else { continue };
            let found = glyph.as_ref().and_then(|glyph| join.found_in(glyph));
            *is_lost = found.map(|found| *join = found).is_none();
        }
    }
}
