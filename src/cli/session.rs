//! What every command that reads fonts does around its work.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::config::{Config, Settings};
use super::config_search::ConfigSearch;
use super::flags::{InputFlags, RunFlags};
use super::printer::Printer;
use super::selection::Exemption;
use super::since::{Earlier, Since};
use crate::Document;
use crate::error::{Error, Fault};
use crate::font::{Designspaces, FamilySearch, Format};
use crate::outline::SAME_PLACE;
use crate::words;

/// More threads than this only cost memory.
const MAX_THREADS: usize = 256;

pub(super) struct Session {
    flags: Config,
    input: InputFlags,
    config_search: ConfigSearch,
    pub location: Vec<(String, f64)>,
    /// For its fonts to share, if it ends too soon for a designspace to come or go.
    pub designspaces: Option<Arc<Mutex<Designspaces>>>,
    /// Each pattern of `--glyphs`, and whether any font has had such a glyph.
    asked_for: BTreeMap<String, bool>,
    /// The same for `--exclude`. A configuration may serve other fonts too, so its patterns get no
    /// warning.
    excluded: BTreeMap<String, bool>,
    /// The same for the glyphs that are rough on purpose.
    exempt_glyphs: BTreeMap<String, bool>,
    /// The fonts that `[[rough]]` entries are for, and that do not exist.
    missing_fonts: BTreeSet<PathBuf>,
    /// Each node that is rough on purpose, and whether any font with its glyph has had it.
    exempt_nodes: BTreeMap<String, bool>,
}

impl Session {
    pub fn start(flags: Config, input: InputFlags, run: &RunFlags, printer: &mut Printer) -> Self {
        printer.is_quiet = run.quiet;
        let threads = run.jobs.map_or(0, |jobs| jobs.get().min(MAX_THREADS));
        // If no thread can be started, or the pool is there already, the work is done all the same.
        drop(
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .use_current_thread()
                .build_global(),
        );
        Self {
            flags,
            input,
            config_search: ConfigSearch::default(),
            location: Vec::new(),
            designspaces: Some(Arc::default()),
            asked_for: BTreeMap::new(),
            excluded: BTreeMap::new(),
            exempt_glyphs: BTreeMap::new(),
            missing_fonts: BTreeSet::new(),
            exempt_nodes: BTreeMap::new(),
        }
    }

    /// The font at the first of `paths`, and the settings that hold for it.
    pub fn open(&mut self, paths: &[PathBuf]) -> Result<(Document, Settings), Error> {
        let mut settings = self.flags.settings(&paths[0], &self.input, &mut self.config_search)?;
        let mut font =
            Document::open_with(&paths[0], &self.input.open_options(&self.location, &paths[1..]))?;
        font.font.family_search =
            FamilySearch { listed: settings.sources.clone(), shared: self.designspaces.clone() };
        let named = settings.selection.rough.iter().filter_map(|rough| rough.font.as_ref());
        self.missing_fonts.extend(named.filter(|font| !font.exists()).cloned());
        settings.selection.narrow_to(&font);
        settings.selection.exempt_nodes_of(&mut font);
        let exclude = &settings.selection.exclude[..];
        let exclude = if self.flags.glyphs.exclude.is_empty() { &[] } else { exclude };
        for (patterns, found) in
            [(&settings.selection.glyphs[..], &mut self.asked_for), (exclude, &mut self.excluded)]
        {
            for pattern in patterns {
                let is_found = found.entry(pattern.text.clone()).or_default();
                *is_found = *is_found || pattern.among(&font).next().is_some();
            }
        }
        settings.selection.rough.iter().for_each(|rough| self.look_for(rough, &font));
        Ok((font, settings))
    }

    /// What the revision of `since` has of `font`, which was opened from `paths`.
    pub fn earlier(
        &self,
        since: &mut Since,
        font: &Document,
        paths: &[PathBuf],
    ) -> Result<Earlier, Error> {
        since.earlier(font, &self.input.open_options(&self.location, &paths[1..]))
    }

    /// Records whether `font` has the glyph and the node of `rough`.
    fn look_for(&mut self, Exemption { glyph: pattern, at, .. }: &Exemption, font: &Document) {
        let has_glyph = pattern.among(font).next().is_some();
        // A lone glif cannot tell which glyphs its font has.
        if has_glyph || font.font.format != Format::Glif {
            *self.exempt_glyphs.entry(pattern.text.clone()).or_default() |= has_glyph;
        }
        let Some(at) = *at else { return };
        for glyph in pattern.among(font).filter_map(|index| font.bare_outlines(index).ok()) {
            let name = format!("{} at {}", pattern.text, words::coordinates(at));
            let mut nodes = (0..glyph.drawings().len()).flat_map(|drawing| glyph.nodes(drawing));
            *self.exempt_nodes.entry(name).or_default() |=
                nodes.any(|node| node.at.distance(at) <= SAME_PLACE);
        }
    }

    /// Whether glyphs were asked for, and no font so far has had any of them.
    pub fn has_no_glyphs(&self) -> bool {
        !self.asked_for.is_empty() && self.asked_for.values().all(|is_found| !is_found)
    }

    /// A `[[rough]]` entry that matches nothing protects nothing.
    pub fn report_unmatched_exemptions(&self, printer: &mut Printer) {
        for font in &self.missing_fonts {
            printer.warn(&format!(
                "the configuration has a [[rough]] entry for {}, but there is no such font",
                font.display()
            ));
        }
        for (glyph, _) in self.exempt_glyphs.iter().filter(|(_, found)| !**found) {
            printer.warn(&format!(
                "the configuration calls `{glyph}` rough on purpose, but that matches no glyph"
            ));
        }
        for (node, _) in self.exempt_nodes.iter().filter(|(_, found)| !**found) {
            printer.warn(&format!(
                "the configuration calls {node} rough on purpose, but no join is there now"
            ));
        }
    }

    /// A misspelt name matches nothing, which must not look like a clean result.
    pub fn report_missing_glyphs(&self, path: &Path, printer: &mut Printer) {
        self.report_unmatched_exemptions(printer);
        for (pattern, _) in self.excluded.iter().filter(|(_, found)| !**found) {
            printer.warn(&format!("--exclude {pattern} matches no glyph"));
        }
        let missing: Vec<&str> = self
            .asked_for
            .iter()
            .filter(|(_, found)| !**found)
            .map(|(name, _)| name.as_str())
            .collect();
        let message = format!("no glyph matches {}", missing.join(", "));
        match missing.len() {
            0 => {}
            _ if self.has_no_glyphs() => printer.fail(Fault::refused(message).at(path)),
            _ => printer.warn(&message),
        }
    }
}
