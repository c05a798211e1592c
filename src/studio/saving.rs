//! Saving, and reloading what other programs save.

use serde_json::{Value, json};

use super::disk::{stamp, stamp_of};
use super::exemptions;
use super::state::{Answer, Step, Studio};
use crate::font::{self, Target};
use crate::report::packed;
use crate::{Change, Error, Glyph};

impl Studio {
    /// How many glyphs and decisions Save would write.
    pub(super) fn unsaved(&self) -> usize {
        self.document().unsaved().len() + usize::from(self.decisions.kept != self.disk.written)
    }

    pub(super) fn has_unsaved_work(&self) -> bool {
        self.unsaved() > 0 || !self.disk.conflicts.is_empty()
    }

    /// Reloads the font once another program has finished saving it.
    pub(super) fn watch(&mut self) {
        let now = stamp_of(&self.opened);
        if std::mem::replace(&mut self.disk.seen, now) == now {
            self.catch_up(now);
        }
    }

    fn catch_up(&mut self, now: u64) {
        if std::mem::replace(&mut self.disk.known, now) != now {
            self.disk.trouble = self.reload().err().map(|error| error.to_string());
            self.revision += 1;
        }
    }

    fn reload(&mut self) -> Result<(), Error> {
        let mut fresh = (self.disk.opener)()?;
        // Whether the output may be replaced is for Save to find out.
        let target = match &self.disk.target {
            Target::Copy(copy) => Target::Copy(font::CopyTarget { force: true, ..copy.clone() }),
            other => other.clone(),
        };
        fresh.document.solve_for_target(target, &fresh.smooth)?;
        self.disk.conflicts.extend(self.opened.document.carry_over(&mut fresh.document)?);
        let (glyphs, written) = (fresh.document.unsaved(), std::mem::take(&mut self.disk.written));
        self.decisions.kept.retain(|kept| !written.contains(kept));
        let carried =
            Step { words: "The changes from before the reload".into(), glyphs, decisions: None };
        (self.opened, self.done, self.undone) = (
            fresh,
            Vec::from_iter(Some(carried).filter(|step| !step.glyphs.is_empty())),
            Vec::new(),
        );
        self.disk.reloads += 1;
        self.rank_all();
        Ok(())
    }

    /// The studio's version of a glyph in conflict, the file's, and the change from that to the studio's.
    fn conflict(&self, name: &str) -> Answer<(&Glyph, Option<Glyph>, Option<Change>)> {
        let mine = self.disk.conflicts.get(name).ok_or("that glyph is in no conflict")?;
        let theirs =
            self.document().glyph_index(name).and_then(|index| self.document().glyph(index).ok());
        let change = theirs.as_ref().and_then(|theirs| self.document().redrawing(theirs, mine));
        Ok((mine, theirs, change))
    }

    pub(super) fn conflict_view(&self, name: &str) -> Answer {
        let (mine, theirs, change) = self.conflict(name)?;
        let differs = |&drawing: &usize| {
            theirs
                .as_ref()
                .and_then(|theirs| theirs.drawings().get(drawing))
                .is_none_or(|theirs| theirs.contours != mine.drawings()[drawing].contours)
        };
        let drawing = (0..mine.drawings().len()).find(differs).unwrap_or(0);
        let view = |glyph: &Glyph| {
            glyph.drawings().get(drawing).map(|drawing| packed::contours(&drawing.contours))
        };
        Ok(
            json!({ "em": mine.units_per_em(), "mine": view(mine), "theirs": theirs.as_ref().and_then(view), "canKeepMine": change.is_some() }),
        )
    }

    pub(super) fn resolve(&mut self, name: &str, keeps_mine: bool) -> Answer {
        let (_, _, change) = self.conflict(name)?;
        if keeps_mine {
            let change = change.ok_or(
                "the file now has other points there, so the studio's version cannot be patched in",
            )?;
            self.apply(format!("Kept the studio's {name}"), vec![change])?;
        }
        self.disk.conflicts.remove(name);
        self.revision += 1;
        Ok(Value::Null)
    }

    pub(super) fn save(&mut self) -> Answer {
        self.catch_up(stamp_of(&self.opened));
        if let Some(name) = self.disk.conflicts.keys().next() {
            return Err(format!("{name} has changed on disk too; choose a version first").into());
        } else if let Some(trouble) =
            self.disk.trouble.as_ref().filter(|_| matches!(self.disk.target, Target::InPlace))
        {
            return Err(format!(
                "nothing was saved, since the files cannot be read as they now are: {trouble}"
            )
            .into());
        }
        let (config, kept) = (self.opened.config.clone(), self.decisions.kept.clone());
        let settings = (kept != self.disk.written)
            .then(|| exemptions::revised(&config, &self.disk.written, &kept))
            .transpose()?;
        let mut target = self.disk.target.clone();
        let output = if let Target::Copy(copy) = &mut target {
            // What the studio wrote itself may be replaced, unless it has been changed since.
            copy.force |= self.disk.output == Some(stamp([copy.path.clone()]));
            Some(copy.path.clone())
        } else {
            None
        };
        let notes = self.opened.document.save_to(target)?;
        self.disk.output = output.map(|path| stamp([path]));
        let written = settings
            .map_or(Ok(()), |bytes| font::write_file(&config, &bytes))
            .map(|()| self.disk.written = kept);
        self.disk.known = stamp_of(&self.opened);
        self.revision += 1;
        Ok(written.map(|()| json!({ "notes": notes }))?)
    }
}
