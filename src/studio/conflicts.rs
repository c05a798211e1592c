//! Showing and settling the glyphs that were changed both here and on disk.

use serde_json::{Value, json};

use super::merge::{Conflict, Versions};
use super::state::{Answer, Step, Studio};
use crate::report::packed;
use crate::words::count;
use crate::{Change, Glyph};

impl Studio {
    fn conflict(&self, name: &str) -> Answer<(&Conflict, Option<Glyph>)> {
        let conflict = self.disk.conflicts.get(name).ok_or("that conflict is already settled")?;
        let index = self.document().glyph_index(name);
        Ok((conflict, index.and_then(|index| self.document().glyph(index).ok())))
    }

    fn versions<'a>(
        &self,
        Conflict { stored, mine, .. }: &'a Conflict,
        theirs: &'a Glyph,
    ) -> Versions<'a> {
        Versions { stored, mine, theirs, can_redraw: self.document().font.is_of_ufos() }
    }

    /// Both versions of each master that clashes.
    pub(super) fn conflict_view(&self, name: &str) -> Answer {
        let (conflict, theirs) = self.conflict(name)?;
        let versions = theirs.as_ref().map(|theirs| self.versions(conflict, theirs));
        let master = |&number: &usize| {
            let mine = &conflict.mine.drawings()[number];
            let theirs = versions
                .as_ref()
                .and_then(|of| Some(&of.theirs.drawings()[of.their_drawing(number)?]));
            json!({
                "name": (conflict.mine.drawings().len() > 1).then_some(&mine.master.name),
                "mine": packed::contours(&mine.contours), "theirs": packed::contours(theirs.map_or(&[], |theirs| &theirs.contours)),
            })
        };
        Ok(json!({
            "em": conflict.mine.units_per_em(), "masters": conflict.drawings.iter().map(master).collect::<Value>(),
            "canKeepMine": versions.as_ref().and_then(Versions::with_mine).is_some(),
        }))
    }

    /// Settles the conflict in the glyph `name`, or all that can be settled that way, as one step.
    pub(super) fn resolve(&mut self, name: Option<String>, keeps_mine: bool) -> Answer {
        let asked =
            name.map_or_else(|| self.disk.conflicts.keys().cloned().collect(), |name| vec![name]);
        let (mut changes, mut settled) = (Vec::new(), Vec::new());
        for name in asked {
            let (conflict, theirs) = self.conflict(&name)?;
            if keeps_mine {
                let Some(theirs) = theirs else { continue };
                let Some(new) = self.versions(conflict, &theirs).with_mine() else { continue };
                changes.push(Change::between(&theirs, None, new));
            }
            settled.push((name, conflict.clone()));
        }
        let subject = match &settled[..] {
            [] => return Err("yours no longer fits the file's points".into()),
            [(name, _)] => name.clone(),
            several => count(several.len(), "glyph"),
        };
        let words =
            format!("{} {subject}", if keeps_mine { "Kept your" } else { "Took the file's" });
        let mut step = self.changed(words.clone(), changes)?;
        step.glyphs =
            settled.iter().filter_map(|(name, _)| self.document().glyph_index(name)).collect();
        settled.iter().for_each(|(name, _)| drop(self.disk.conflicts.remove(name)));
        self.record(Step { settled, ..step });
        Ok(json!({ "words": words }))
    }
}
