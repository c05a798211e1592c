//! A baseline's entries for a source that has since been renamed.

use std::collections::BTreeSet;

use super::file::{Baseline, BaselineEntry, stored_name};
use crate::check::CheckOptions;
use crate::document::Document;
use crate::font::{self, paths};

/// So many glyphs of a source tell it from the others.
const SAMPLE: usize = 40;

impl Baseline {
    /// Gives each file of `document` that has no entries those of a file that is gone, if most of
    /// them are its own findings. Returns each old name with the new one.
    pub fn follow_renames(
        &mut self,
        document: &Document,
        rules: &CheckOptions,
    ) -> Vec<(String, String)> {
        let folder = paths::real(font::parent_of(&self.path));
        let gone =
            Vec::from_iter(self.fonts.keys().filter(|key| !folder.join(key).exists()).cloned());
        let mut renames = Vec::new();
        let keys = Vec::from_iter(document.font.homes().iter().map(|home| self.key(home)));
        for (home, key) in keys.iter().cloned().enumerate() {
            let fits = gone.iter().filter(|_| !self.fonts.contains_key(&key));
            let fits = fits.map(|old| (self.share_found(old, document, home, rules), old));
            if let Some((_, old)) = fits.filter(|it| it.0 > 0.5).max_by(|a, b| a.0.total_cmp(&b.0))
            {
                self.fonts.insert(key.clone(), self.fonts[old].clone());
                renames.push((old.clone(), key));
            }
        }
        for key in keys.iter().filter(|_| document.font.is_of_ufos()) {
            self.follow_other_masters(key, document, rules);
        }
        renames
    }

    /// An entry between two masters names the other one, which in a UFO is named for its file. If
    /// that name is gone, takes the one that the same finding has now.
    fn follow_other_masters(&mut self, key: &str, document: &Document, rules: &CheckOptions) {
        let Some(glyphs) = self.fonts.get_mut(key) else { return };
        let (mut settled, mut renames) = (BTreeSet::from([""]), Vec::new());
        for (name, entry) in
            glyphs.iter().flat_map(|(name, all)| all.iter().map(move |it| (name, it)))
        {
            let index = document.glyph_index(name).filter(|_| !settled.contains(&*entry.towards));
            let Some(Ok(glyph)) = index.map(|it| document.outlines_to_check(it, rules)) else {
                continue;
            };
            if !glyph.drawings.iter().any(|it| stored_name(&it.master) == entry.towards) {
                let mut now = BaselineEntry::of(&glyph.check(rules).findings, &glyph).into_iter();
                let Some(same) = now.find(|it| it.is_at(entry)) else { continue };
                renames.push((entry.towards.clone(), same.towards));
            }
            settled.insert(&entry.towards);
        }
        for entry in glyphs.values_mut().flatten() {
            if let Some((_, new)) = renames.iter().find(|(old, _)| *old == entry.towards) {
                entry.towards.clone_from(new);
            }
        }
    }

    /// How many of the entries for the file `old` are findings in that `home` of `document`.
    fn share_found(
        &self,
        old: &str,
        document: &Document,
        home: usize,
        rules: &CheckOptions,
    ) -> f64 {
        let (glyphs, mut found, mut all) = (&self.fonts[old], 0, 0);
        for (name, entries) in glyphs.iter().step_by(glyphs.len().div_ceil(SAMPLE).max(1)) {
            let entries = Vec::from_iter(entries.iter().filter(|entry| rules.runs(&entry.rule)));
            all += entries.len();
            let index = document.glyph_index(name);
            let Some(Ok(glyph)) = index.map(|it| document.outlines_to_check(it, rules)) else {
                continue;
            };
            let mut findings = glyph.check(rules).findings;
            findings.retain(|finding| finding.master.home.0 == home);
            let now = BaselineEntry::of(&findings, &glyph);
            found += entries.iter().filter(|entry| now.iter().any(|it| it.is_at(entry))).count();
        }
        found as f64 / all.max(1) as f64
    }
}
