//! Asking about the glyphs that were changed both here and on disk, and taking the answer.
//!
//! While a conflict is open the document has the file's glyph, and the studio's work waits beside it.
//! Nothing else is remembered, so a question is always about the file as it was last read.

use serde_json::{Value, json};

use super::compare::{counterpart, is_same};
use super::disk::stamp_of;
use super::merge::{Work, loses_names};
use super::state::{Answer, Step, Studio};
use super::text::Place;
use super::views::place;
use crate::outline::Drawing;
use crate::report::packed;
use crate::words::count;
use crate::{Change, Glyph};

/// What each answer would save, or why it would save nothing.
struct Question<'a> {
    work: &'a Work,
    theirs: Result<Glyph, String>,
    kept: Result<Glyph, String>,
}

/// A master in which the two sides differ.
struct Difference<'a> {
    master: &'a str,
    stored: Option<&'a Drawing>,
    mine: Option<&'a Drawing>,
    theirs: Option<&'a Drawing>,
}

fn are_same(a: Option<&Drawing>, b: Option<&Drawing>) -> bool {
    a.zip(b).map_or(a.is_none() && b.is_none(), |(a, b)| is_same(a, b))
}

impl Question<'_> {
    fn differences(&self) -> Vec<Difference<'_>> {
        let (Work { stored, mine }, theirs) = (self.work, self.theirs.as_ref().ok());
        let own = mine.drawings.iter().enumerate().map(|(number, drawing)| Difference {
            master: &drawing.master.name,
            stored: stored.drawings.get(number),
            mine: Some(drawing),
            theirs: theirs.and_then(|of| Some(&of.drawings[counterpart(mine, number, of)?])),
        });
        let new = theirs.into_iter().flat_map(|theirs| self.work.new_masters(theirs));
        let new = new.map(|drawing| Difference {
            master: &drawing.master.name,
            stored: None,
            mine: None,
            theirs: Some(drawing),
        });
        own.chain(new).filter(|master| !are_same(master.mine, master.theirs)).collect()
    }

    /// The glyph's `name`, with every master that an answer would change.
    fn subject(&self, name: &str) -> String {
        let differences = self.differences();
        match Vec::from_iter(differences.iter().map(|own| own.master))[..] {
            [] | [""] => name.into(),
            ref masters => format!("{name} in {}", masters.join(", ")),
        }
    }

    /// What the user must know that the pictures do not say.
    fn notes(&self) -> Vec<String> {
        let (theirs, kept) = match (&self.theirs, &self.kept) {
            (Ok(theirs), Ok(kept)) => (theirs, kept),
            (Err(cause), _) => return vec![format!("Yours cannot be kept now: {cause}.")],
            (_, Err(cause)) => return vec![format!("Yours cannot be kept: {cause}.")],
        };
        let is_lost = |(file, new): (&Drawing, &Drawing)| loses_names(file, new);
        let has_other_metrics = |Difference { mine, theirs, .. }: &Difference| {
            mine.zip(*theirs).is_some_and(|(a, b)| {
                (a.advance, &a.anchors, &a.components) != (b.advance, &b.anchors, &b.components)
            })
        };
        let notes = [
            (self.differences().iter().any(has_other_metrics))
                .then_some("The width, anchors and components are the file's, with either answer."),
            (theirs.drawings.iter().zip(&kept.drawings).any(is_lost))
                .then_some("Keeping yours drops the names of the file's points."),
        ];
        notes.into_iter().flatten().map(Into::into).collect()
    }
}

impl Studio {
    /// Refuses what must wait for an answer.
    pub(super) fn check_settled(&self) -> Result<(), String> {
        let first = self.disk.conflicts.keys().next();
        first.map_or(Ok(()), |name| Err(format!("choose a version of {name} first")))
    }

    fn question(&self, name: &str) -> Answer<Question<'_>> {
        let work = self.disk.conflicts.get(name).ok_or("that conflict is already settled")?;
        let theirs = match self.document().glyph_index(name) {
            Some(index) => self.document().glyph(index).map_err(|error| error.to_string()),
            None => Err(format!("the font no longer has {name}")),
        };
        let is_ufo = self.document().font.is_of_ufos();
        let kept = theirs.as_ref().map_err(String::clone).and_then(|of| work.kept(of, is_ufo));
        Ok(Question { work, theirs, kept })
    }

    pub(super) fn conflict_view(&self, name: &str) -> Answer {
        let question = self.question(name)?;
        let components = |master: &str| {
            let (index, at) = (self.document().glyph_index(name)?, Place::of_master(Some(master)));
            Some(self.components(index, &at, &|other| self.document().glyph(other).ok()))
        };
        let contours =
            |drawing: Option<&Drawing>| drawing.map(|own| packed::contours(&own.contours));
        let master = |Difference { master, stored, mine, theirs }| {
            let anchors = theirs.into_iter().flat_map(|own: &Drawing| &own.anchors);
            json!({
                "name": master,
                "mine": contours(mine),
                "theirs": contours(theirs),
                "isChangedHere": !are_same(stored, mine),
                "isChangedOnDisk": !are_same(stored, theirs),
                "advance": theirs.or(mine).map(|own| own.advance),
                "anchors": anchors.map(|anchor| place(anchor.at)).collect::<Value>(),
                "components": components(master),
            })
        };
        let others = self.disk.conflicts.keys().filter(|other| *other != name);
        let others = others.map(|other| {
            let question = self.question(other)?;
            Ok(json!({ "subject": question.subject(other), "notes": question.notes() }))
        });
        Ok(json!({
            "revision": self.revision,
            "subject": question.subject(name),
            "notes": question.notes(),
            "canKeepMine": question.kept.is_ok(),
            "em": question.work.mine.units_per_em(),
            "masters": question.differences().into_iter().map(master).collect::<Value>(),
            "others": others.collect::<Answer>()?,
        }))
    }

    /// Settles the conflict in the glyph `name`, or all that can be settled that way, as one step.
    /// The question was put at the revision `asked_at`.
    pub(super) fn resolve(
        &mut self,
        name: Option<String>,
        keeps_mine: bool,
        asked_at: u64,
    ) -> Answer {
        self.catch_up(stamp_of(&self.opened));
        if asked_at != self.revision {
            return Err("not done: the font has changed since that question".into());
        }
        let asked =
            name.map_or_else(|| self.disk.conflicts.keys().cloned().collect(), |name| vec![name]);
        let (mut changes, mut settled, mut refusal) = (Vec::new(), Vec::new(), None);
        for name in asked {
            let Question { work, theirs, kept } = self.question(&name)?;
            match theirs.and_then(|theirs| Ok((theirs, kept?))) {
                _ if !keeps_mine => {}
                Ok((theirs, kept)) => changes.push(Change::between(&theirs, None, kept)),
                Err(cause) => {
                    refusal = Some(cause);
                    continue;
                }
            }
            settled.push((name, work.clone()));
        }
        let subject = match &settled[..] {
            [] => return Err(refusal.unwrap_or("there is no conflict".into()).into()),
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
