//! Reading the font again when another program has saved it, with the studio's work carried over.

use super::disk::stamp_of;
use super::merge::{Conflict, Versions, is_same};
use super::state::{Step, Studio, bind};
use crate::{Change, Document, Error};

/// Makes the changes of `old` in `fresh` too, as one step. Returns the glyphs where that clashes.
fn carry_over(old: &Document, fresh: &mut Document) -> Result<Vec<(String, Conflict)>, Error> {
    let (mut changes, mut conflicts) = (Vec::new(), Vec::new());
    for index in old.touched() {
        let (name, mine, stored) = (old.glyph_name(index), old.glyph(index)?, old.stored(index)?);
        let pairs = stored.drawings().iter().zip(mine.drawings()).enumerate();
        let mut drawings =
            Vec::from_iter(pairs.filter(|(_, (a, b))| !is_same(a, b)).map(|pair| pair.0));
        let theirs = renumbered(index, old, fresh).and_then(|index| fresh.glyph(index).ok());
        if let Some(theirs) = theirs.as_ref().filter(|_| !drawings.is_empty()) {
            let can_redraw = fresh.font.is_of_ufos();
            let (new, clashes) =
                Versions { stored: &stored, mine: &mine, theirs, can_redraw }.merged();
            changes.push(Change::between(theirs, None, new));
            drawings = clashes;
        }
        if !drawings.is_empty() {
            conflicts.push((name.to_owned(), Conflict { stored, mine, drawings }));
        }
    }
    fresh.apply(changes).map(|()| conflicts)
}

/// The number that the glyph `index` of `old` has in `fresh`.
fn renumbered(index: usize, old: &Document, fresh: &Document) -> Option<usize> {
    let name = old.glyph_name(index);
    if fresh.glyph_name(index) == name { Some(index) } else { fresh.glyph_index(name) }
}

/// Keeps the steps that are decisions. The changes to outlines have become one step of `fresh`.
fn carry_steps(steps: &mut Vec<Step>, old: &Document, fresh: &Document) {
    steps.retain_mut(|step| {
        step.glyphs =
            step.glyphs.iter().filter_map(|&index| renumbered(index, old, fresh)).collect();
        !std::mem::take(&mut step.is_in_document) || step.decisions.is_some()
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
        for (name, conflict) in carry_over(old, new)? {
            // One that is still open has more of the studio's work in it.
            self.disk.conflicts.entry(name).or_insert(conflict);
        }
        let last_change = self.done.iter().rposition(|step| step.is_in_document);
        let mut later = self.done.split_off(last_change.map_or(0, |last| last + 1));
        for steps in [&mut self.done, &mut later, &mut self.undone] {
            carry_steps(steps, old, new);
        }
        let carried = Step::in_document("Your changes before the reload".into(), new.unsaved());
        self.done.extend(Some(carried).filter(|step| step.is_in_document).into_iter().chain(later));
        self.opened = fresh;
        self.disk.reloads += 1;
        self.read_keeps();
        self.propose_again()
    }
}
