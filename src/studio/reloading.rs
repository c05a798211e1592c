//! Reading the font again when another program has saved it, with the studio's work carried over.

use std::collections::BTreeMap;

use super::compare::is_same_glyph;
use super::disk::stamp_of;
use super::merge::Work;
use super::state::{Step, Studio, bind};
use crate::{Change, Document, Error};

/// By the name of its glyph.
type Works = BTreeMap<String, Work>;

/// The work in `old` that its files lack, and that which waits in `conflicts`.
fn unsaved_work(old: &Document, conflicts: &Works) -> Result<Works, Error> {
    let mut works = conflicts.clone();
    for index in old.touched() {
        let work = Work { stored: old.stored(index)?, mine: old.glyph(index)? };
        if !is_same_glyph(&work.stored, &work.mine) {
            works.entry(old.glyph_name(index).into()).or_insert(work);
        }
    }
    Ok(works)
}

/// Moves work to its glyph's new name, where one glyph has gone and one with its outlines has come.
fn follow_renames(works: &mut Works, old: &Document, fresh: &Document) {
    let is_gone = |name: &String, _: &mut Work| fresh.glyph_index(name).is_none();
    let gone = Vec::from_iter(works.extract_if(.., is_gone));
    if gone.is_empty() {
        return;
    }
    let is_new = |name: &str| {
        !works.contains_key(name)
            && old.glyph_index(name).is_none_or(|index| old.bare_outlines(index).is_err())
    };
    let new = (0..fresh.glyph_count()).filter(|&index| is_new(fresh.glyph_name(index)));
    let new =
        Vec::from_iter(new.filter_map(|index| Some((index, fresh.bare_outlines(index).ok()?))));
    for (name, work) in &gone {
        let twins = gone.iter().filter(|other| is_same_glyph(&other.1.stored, &work.stored));
        let found = new.iter().filter(|other| is_same_glyph(&other.1, &work.stored));
        let name = match Vec::from_iter(found)[..] {
            [&(index, _)] if twins.count() == 1 => fresh.glyph_name(index),
            _ => name,
        };
        works.insert(name.into(), work.clone());
    }
}

/// Makes `works` in `fresh` too, as one step. Returns those that need a question.
fn carry_over(mut works: Works, fresh: &mut Document) -> Result<Works, Error> {
    let mut changes = Vec::new();
    works.retain(|name, work| {
        let theirs = fresh.glyph_index(name).and_then(|index| fresh.glyph(index).ok());
        let change = theirs.and_then(|theirs| {
            Some(Change::between(&theirs, None, work.merged(&theirs, fresh.font.is_of_ufos())?))
        });
        change.map(|change| changes.push(change)).is_none()
    });
    fresh.apply(changes).map(|()| works)
}

/// The number that the glyph `index` of `old` has in `fresh`.
fn renumbered(index: usize, old: &Document, fresh: &Document) -> Option<usize> {
    let name = old.glyph_name(index);
    if fresh.glyph_name(index) == name { Some(index) } else { fresh.glyph_index(name) }
}

/// Keeps the steps that are decisions. The others were about outlines that may be gone.
fn carry_steps(steps: &mut Vec<Step>, old: &Document, fresh: &Document) {
    steps.retain_mut(|step| {
        step.glyphs =
            step.glyphs.iter().filter_map(|&index| renumbered(index, old, fresh)).collect();
        step.is_in_document = false;
        step.decisions.is_some()
    });
}

impl Studio {
    /// Reloads the font once another program has finished saving it.
    pub(super) fn watch(&mut self) {
        let now = stamp_of(&self.opened);
        if std::mem::replace(&mut self.disk.seen, now) == now {
            self.catch_up(now);
        }
    }

    pub(super) fn catch_up(&mut self, now: u64) {
        if std::mem::replace(&mut self.disk.known, now) != now {
            self.disk.trouble = self.reload().err().map(|error| error.to_string());
            self.revision += 1;
        }
    }

    fn reload(&mut self) -> Result<(), Error> {
        let mut fresh = (self.disk.opener)()?;
        bind(&mut fresh, self.disk.forced_target())?;
        let (old, new) = (&self.opened.document, &mut fresh.document);
        let mut works = unsaved_work(old, &self.disk.conflicts)?;
        follow_renames(&mut works, old, new);
        self.disk.conflicts = carry_over(works, new)?;
        let carried = Step::in_document("Your changes before the reload".into(), new.unsaved());
        let is_lost = |step: &&Step| step.is_in_document || !step.settled.is_empty();
        // A lone step that is carried over still undoes as it did.
        self.disk.has_lost_steps |= self.undone.iter().any(|step| is_lost(&step))
            || self.done.iter().filter(is_lost).count() > usize::from(carried.is_in_document);
        let last_change = self.done.iter().rposition(|step| step.is_in_document);
        let mut later = self.done.split_off(last_change.map_or(0, |last| last + 1));
        for steps in [&mut self.done, &mut later, &mut self.undone] {
            carry_steps(steps, old, new);
        }
        self.done.extend(Some(carried).filter(|step| step.is_in_document).into_iter().chain(later));
        self.opened = fresh;
        self.disk.reloads += 1;
        self.read_keeps();
        self.propose_again()
    }
}
