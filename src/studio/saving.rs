//! Saving the font, and what is kept as drawn.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::disk::{stamp, stamp_of};
use super::exemptions::{self, Revision};
use super::keeps::{Entries, revisions};
use super::proposer::Proposer;
use super::state::{Answer, Studio};
use super::views::file_name;
use crate::font::{self, CopyTarget, Target, paths};
use crate::{Error, Remedy};

/// The new text of each configuration that changes.
type Settings = Vec<(PathBuf, Vec<u8>)>;

impl Studio {
    /// What the user must know before quitting, if anything would be lost. The page offers to keep
    /// the rejections.
    pub(super) fn warn_of_quitting(&mut self) -> Option<&'static str> {
        let has_rejections = self.decisions.rejected().next().is_some();
        self.quit_warnings += usize::from(has_rejections);
        if self.unsaved() > 0 || !self.disk.conflicts.is_empty() {
            return Some(
                "there is unsaved work; save it in the page, or press Ctrl-C again to quit and lose it",
            );
        }
        has_rejections.then_some(
            "your rejections end when you quit; the page offers to save them as keeps, \
             or press Ctrl-C again to quit",
        )
    }

    /// `replaces` an output that another program has written, which is otherwise asked about.
    pub(super) fn save(&mut self, replaces: bool) -> Answer {
        self.catch_up(stamp_of(&self.opened));
        self.check_settled().map_err(|cause| format!("not saved: {cause}"))?;
        if let Some(trouble) = self.disk.trouble.as_ref().filter(|_| self.is_in_place()) {
            return Err(format!("not saved: {trouble}").into());
        }
        let copies = self.document().copies(self.disk.forced_target())?;
        let (entries, settings) = self.settings(copies.first().map(PathBuf::as_path))?;
        let target = match &self.disk.target {
            Target::Copy(copy) => {
                // What the studio wrote itself may be replaced, unless it has been changed since.
                let is_free =
                    self.disk.output.map_or(copy.force, |own| own == stamp(copies.clone()));
                Target::Copy(CopyTarget { force: is_free || replaces, ..copy.clone() })
            }
            other => other.clone(),
        };
        let notes = match self.write_font(target) {
            Err(error) if error.remedy() == Some(Remedy::Replace) => {
                let name = file_name(error.path());
                return Ok(json!({ "question": format!("Another program has written {name}.") }));
            }
            notes => notes?,
        };
        self.disk.output = Some(stamp(copies));
        self.saved_assembled = self.decisions.assembled.clone();
        let written = settings.iter().try_for_each(|(path, bytes)| font::write_file(path, bytes));
        if written.is_ok() {
            [self.keeps.of_font, self.keeps.of_copy] = entries;
        }
        self.disk.known = stamp_of(&self.opened);
        self.rank(&[]);
        Ok(written.map(|()| json!({ "notes": notes }))?)
    }

    fn write_font(&mut self, target: Target) -> Result<Vec<String>, Error> {
        let format = self.document().format_for(self.disk.forced_target(), &[])?;
        let accepted = self.decisions.assembled.iter().filter_map(|(name, &treatment)| {
            Some((
                self.document().glyph_index(name)?,
                Proposer::new(treatment, &self.opened, format),
            ))
        });
        let accepted = BTreeMap::from_iter(accepted);
        self.opened.document.save_finishing(target, |index, glyph| {
            accepted.get(&index).inspect(|proposer| proposer.finish(glyph));
        })
    }

    /// The entries of the font and of its `copy`, and the configurations with them.
    fn settings(&self, copy: Option<&Path>) -> Result<([Entries; 2], Settings), Error> {
        let (keeps, config) = (&self.keeps, paths::absolute(&self.opened.config));
        let (of_font, mut of_copy) = (self.wanted_entries(), Entries::new());
        let mut files: BTreeMap<PathBuf, Vec<Revision>> =
            [(config.clone(), revisions(&keeps.of_font, &of_font))].into();
        if let Some((copy, own)) = copy.zip(self.opened.copy_config.as_deref().map(paths::absolute))
        {
            let shares = if own == config { &of_font } else { &Entries::new() };
            of_copy = keeps.for_copy(&self.decisions, copy, shares);
            files.entry(own).or_default().extend(revisions(&keeps.of_copy, &of_copy));
        }
        let revised = files.into_iter().filter(|(_, revisions)| !revisions.is_empty()).map(
            |(path, revisions)| exemptions::revised(&path, &revisions).map(|bytes| (path, bytes)),
        );
        Ok(([of_font, of_copy], revised.collect::<Result<_, _>>()?))
    }
}
