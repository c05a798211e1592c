//! A font or family in memory: opened, changed glyph by glyph, and saved.

mod agreed;
mod batch;
mod conversion;
mod history;
mod save;
mod stepwise;
mod surveyed;
mod tidy;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use kurbo::Point;
use rayon::prelude::*;

pub use batch::{Batch, LeftInFont, SmoothReport, smooth_font};
pub use save::Destination;
pub use tidy::{LeftFindingInFont, TidyReport, tidy_font};

use crate::change::Change;
use crate::check::{CheckOptions, Checked};
use crate::error::{Error, Fault};
use crate::font::{self, Font, OpenOptions, Saved};
use crate::outline::{Capabilities, Glyph, Master};
use crate::shared::Treatment;
use crate::smooth::{Context, Memo, SmoothOptions};
use crate::survey::{Design, Survey};
use conversion::Conversion;
use history::History;

/// A font or a family, in any format that glyphfair reads.
///
/// Glyphs are numbered from 0 in the font's own order. Nothing is written until [`Self::save`].
///
/// ```
/// use glyphfair::{Document, SmoothOptions};
///
/// let mut document = Document::open("testdata/Sample.otf")?;
/// let o = document.glyph(document.glyph_index("o").unwrap())?;
/// let change = o.smooth(&SmoothOptions::default());
/// document.apply([change])?;
/// assert_ne!(document.to_bytes()?, std::fs::read("testdata/Sample.otf")?);
/// document.undo();
/// assert_eq!(document.to_bytes()?, std::fs::read("testdata/Sample.otf")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Document {
    pub(crate) font: Font,
    history: History,
    saved: Saved,
    /// What the format that it will be saved in can store.
    capabilities: Capabilities,
    /// Whether a conversion leaves quadratics as they are.
    keeps_quadratics: bool,
    conversion: Option<Conversion>,
    exempt: HashMap<usize, Vec<Point>>,
    indexes: OnceLock<HashMap<String, usize>>,
    /// Of the font as it was opened, so that no result depends on the changes that were made before it.
    survey: OnceLock<Survey>,
    design: OnceLock<Design>,
}

impl std::fmt::Debug for Document {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Document").field("path", &self.path()).finish_non_exhaustive()
    }
}

impl Document {
    /// Opens a UFO, glif, designspace, Glyphs source or binary font. `glyphfair.toml` is not read.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with(path, &OpenOptions::default())
    }

    /// Opens the part of it that `options` name.
    pub fn open_with(path: impl AsRef<Path>, options: &OpenOptions) -> Result<Self, Error> {
        Font::open(path.as_ref(), options).map(Self::of)
    }

    /// Opens a font that is one file: a binary, a zipped UFO, a glif or a `.glyphs` source.
    /// Errors call it `name`.
    pub fn from_bytes(
        name: impl AsRef<Path>,
        bytes: Vec<u8>,
        options: &OpenOptions,
    ) -> Result<Self, Error> {
        Font::from_bytes(name.as_ref(), bytes, options).map(Self::of)
    }

    /// Finishes what a killed run had begun to write over the font at `path`, so that it opens
    /// again, and clears away its hidden files. Returns notes of what was written, if anything was.
    pub fn recover(path: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        font::finish_interrupted(path.as_ref())
    }

    fn of(font: Font) -> Self {
        Self {
            capabilities: font.capabilities(),
            font,
            history: History::default(),
            saved: Saved::default(),
            keeps_quadratics: false,
            conversion: None,
            exempt: HashMap::new(),
            indexes: OnceLock::new(),
            survey: OnceLock::new(),
            design: OnceLock::new(),
        }
    }

    /// The path that it was opened from, or the name that its bytes were given.
    pub fn path(&self) -> &Path {
        &self.font.path
    }

    /// The files and folders that it was read from.
    pub fn files(&self) -> Vec<PathBuf> {
        self.font.files()
    }

    /// How many glyphs it has.
    pub fn glyph_count(&self) -> usize {
        self.font.len()
    }

    /// The name of the glyph `index`. It is empty if there is no such glyph.
    pub fn glyph_name(&self, index: usize) -> &str {
        if index < self.font.len() { self.font.name(index) } else { "" }
    }

    /// The number of the first glyph called `name`.
    pub fn glyph_index(&self, name: &str) -> Option<usize> {
        let all = || {
            (0..self.font.len())
                .rev()
                .map(|index| (self.font.name(index).to_owned(), index))
                .collect()
        };
        self.indexes.get_or_init(all).get(name).copied()
    }

    /// The characters of the glyph `index`.
    pub fn codepoints(&self, index: usize) -> &[u32] {
        if index < self.font.len() { self.font.codepoints(index) } else { &[] }
    }

    /// Every master that some glyph has. A lone font has one, with no name.
    pub fn masters(&self) -> Vec<Arc<Master>> {
        self.font.masters()
    }

    /// The glyph `index` as it now is. A malformed glyph is an error here, and harms no other.
    ///
    /// It knows where it met other glyphs in composites when the font was opened, and keeps those seams.
    /// It also knows the font's habits, and what its components draw.
    pub fn glyph(&self, index: usize) -> Result<Glyph, Error> {
        Ok(self.surrounded(index, self.informed(index, self.read(index, Font::glyph)?)))
    }

    /// As [`Self::glyph`], with only what `treatment` needs.
    pub(crate) fn outlines(
        &self,
        index: usize,
        treatment: &impl Treatment,
    ) -> Result<Glyph, Error> {
        let glyph = self.informed(index, self.outlines_to_check(index, &treatment.rules())?);
        Ok(self.with_reshaped_parts(index, glyph, treatment))
    }

    /// The same for checking by these `rules`.
    pub(crate) fn outlines_to_check(
        &self,
        index: usize,
        rules: &CheckOptions,
    ) -> Result<Glyph, Error> {
        match rules.looks_at_whole_glyphs() {
            true => Ok(self.surrounded(index, self.read(index, Font::glyph)?)),
            false => self.bare_outlines(index),
        }
    }

    /// With nothing of the other glyphs. A binary's advances and components are not read.
    pub(crate) fn bare_outlines(&self, index: usize) -> Result<Glyph, Error> {
        self.read(index, Font::outlines)
    }

    fn read(
        &self,
        index: usize,
        read: fn(&Font, usize) -> Result<Glyph, Error>,
    ) -> Result<Glyph, Error> {
        let glyph = match self.history.glyphs.get(&index) {
            Some(changed) => Glyph::clone(changed),
            None if index < self.font.len() => self.converted(index, read(&self.font, index)?),
            None => return Err(Fault::refused(format!("it has no glyph {index}")).at(self.path())),
        };
        let exempt = self.exempt.get(&index).cloned().unwrap_or_default();
        Ok(Glyph { index: Some(index), exempt, capabilities: self.capabilities, ..glyph })
    }

    /// Has the glyph `index` come with these nodes rough on purpose. See [`Glyph::set_exempt`].
    pub fn set_exempt(&mut self, index: usize, places: Vec<Point>) {
        self.exempt.insert(index, places);
    }

    /// [`Glyph::check`] for every glyph, in parallel.
    pub fn check(&self, options: &CheckOptions) -> Vec<Result<Checked, Error>> {
        (0..self.font.len())
            .into_par_iter()
            .map(|index| Ok(self.outlines_to_check(index, options)?.check(options)))
            .collect()
    }

    /// [`Glyph::smooth`] for every glyph, in parallel, with the pieces that they share kept alike. It
    /// holds every result in memory, which [`Self::smooth_and_save`] does not.
    pub fn smooth(&self, options: &SmoothOptions) -> Vec<Result<Change, Error>> {
        self.changes(options, |glyph, context| glyph.smooth_in(options, context))
    }

    fn changes(
        &self,
        treatment: &impl Treatment,
        change: impl Fn(&Glyph, Context) -> Change + Sync,
    ) -> Vec<Result<Change, Error>> {
        let memo = Memo::default();
        let context = Context { memo: Some(&memo), ..Context::PLAIN };
        let agreement = self.agreement(treatment, None, None, context, |_, glyph| glyph);
        let of_glyph = |index: usize| {
            let mut glyph = self.with_reshaped_parts(index, self.glyph(index)?, treatment);
            agreement.inform(index, &mut glyph);
            Ok(change(&glyph, context))
        };
        (0..self.font.len()).into_par_iter().map(of_glyph).collect()
    }

    /// Makes `changes`, all or none, as one step to undo.
    ///
    /// Each must have been made from its glyph as that now is, or from the change before it.
    pub fn apply(&mut self, changes: impl IntoIterator<Item = Change>) -> Result<(), Error> {
        let (mut glyphs, mut exempt) = (BTreeMap::new(), Vec::new());
        for change in changes {
            let index = change.glyph().index.ok_or_else(|| {
                Fault::refused("the change is to a glyph of no document").at(self.path())
            })?;
            let is_current = match glyphs.get(&index) {
                Some(glyph) => change.is_from(glyph),
                None => change.is_from(&self.bare_outlines(index)?),
            };
            if !is_current || change.glyph().capabilities != self.capabilities {
                return Err(self.font.fault_in(
                    index,
                    Fault::refused("the change was made from another state of it"),
                ));
            }
            if !change.is_empty() {
                exempt.extend(change.new_exempt.iter().map(|&place| (index, place)));
                glyphs.insert(index, change.into_glyph());
            }
        }
        // The old places stay too, for when the step is undone.
        for (index, place) in exempt {
            self.exempt.entry(index).and_modify(|places| places.push(place));
        }
        let states = glyphs.into_iter().map(|(index, glyph)| (index, self.state_of(index, glyph)));
        self.history.push(states.collect());
        Ok(())
    }

    /// `glyph` as the history holds it. One that has come back to how it was saved is that state again.
    fn state_of(&self, index: usize, glyph: Glyph) -> Option<Arc<Glyph>> {
        let is_same = |other: &Glyph| {
            let mut drawings = other.drawings.iter().zip(&glyph.drawings);
            drawings.all(|(a, b)| a.contours == b.contours && a.order == b.order)
        };
        let saved = self.history.saved.get(&index);
        let is_back = match saved {
            Some(saved) => is_same(saved),
            None => {
                self.history.glyphs.contains_key(&index)
                    && self.original(index).is_ok_and(|original| is_same(&original))
            }
        };
        if is_back { saved.cloned() } else { Some(Arc::new(glyph)) }
    }

    /// Takes back the last step. Returns the glyphs that this changed, and none if there is no step.
    pub fn undo(&mut self) -> Vec<usize> {
        self.history.undo()
    }

    /// Makes the last step that was taken back again, and returns the same.
    pub fn redo(&mut self) -> Vec<usize> {
        self.history.redo()
    }

    /// The glyph `index` as it was opened.
    pub(crate) fn original(&self, index: usize) -> Result<Glyph, Error> {
        Ok(self.converted(index, self.font.glyph(index)?))
    }

    /// The glyph `index` as it was last read from or saved to the font's own files.
    pub(crate) fn stored(&self, index: usize) -> Result<Glyph, Error> {
        let saved = self.history.saved.get(&index).filter(|_| !self.saved.is_empty());
        saved.map_or_else(|| self.original(index), |glyph| Ok(Glyph::clone(glyph)))
    }

    /// The glyphs that differ from how they were opened, now or at the last save.
    pub(crate) fn touched(&self) -> BTreeSet<usize> {
        self.history.glyphs.keys().chain(self.history.saved.keys()).copied().collect()
    }

    /// The glyphs that differ from what was last saved or, before any save, opened.
    pub fn unsaved(&self) -> Vec<usize> {
        self.history.unsaved()
    }
}
