//! Editing a font: all of the edits, or none.

use std::collections::BTreeMap;

use super::{Pattern, family_note};
use crate::edit::{Edit, Edited, NoSolution, Pick, edit_glyph};
use crate::error::{Error, Fault};
use crate::font::{Font, OutputFormat, Target, Writer};
use crate::outline::{Glyph, Precision};
use crate::smooth::SmoothOptions;

#[derive(Clone, Debug)]
pub(crate) struct ListedEdit {
    pub glyph: String,
    pub master: Option<String>,
    pub pick: Pick,
    pub change: Edit,
}

impl ListedEdit {
    /// The glyph of that name, or with that code point.
    pub fn glyph_in(&self, font: &Font) -> Option<usize> {
        let pattern = Pattern::new(&self.glyph);
        let by_code = || pattern.is_code().then(|| pattern.among(font).next()).flatten();
        (0..font.len()).find(|&index| font.name(index) == self.glyph).or_else(by_code)
    }
}

pub(crate) enum EditFailure {
    Error(Error),
    /// With the number of the edit, from 0.
    NoSolution(usize, NoSolution),
}

impl From<Error> for EditFailure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// A glyph's number, and what an edit did to it.
type Applied = (usize, Edited);

/// Edits that have all succeeded, and are yet to be written.
pub(crate) struct Edits<'a> {
    writer: Writer<'a>,
    options: &'a SmoothOptions,
    results: Vec<Applied>,
    notes: Vec<String>,
    /// Each glyph as it was, and as it is now.
    pub glyphs: BTreeMap<usize, [Glyph; 2]>,
}

impl<'a> Edits<'a> {
    /// `edits` come with their glyphs' numbers.
    pub fn apply(
        font: &'a Font,
        edits: &[(usize, &ListedEdit)],
        options: &'a SmoothOptions,
        target: Target,
    ) -> Result<Self, EditFailure> {
        let mut selected: Vec<usize> = edits.iter().map(|edit| edit.0).collect();
        selected.sort_unstable();
        let writer = Writer::new(font, target, options.keep_quadratic, &selected)?;
        // Until they are written, contours keep their direction, so that in and out mean what they did.
        let raising = OutputFormat { converts: false, reverses: false, ..writer.output_format };
        let keeps_stem_hints =
            writer.output_format.precision == Precision::FIXED && !writer.output_format.converts;
        let mut done = Self {
            writer,
            options,
            results: Vec::new(),
            notes: family_note(font).into_iter().collect(),
            glyphs: BTreeMap::new(),
        };
        for (number, &(index, edit)) in edits.iter().enumerate() {
            let [old, mut new] = done
                .glyphs
                .remove(&index)
                .map_or_else(|| font.glyph(index, false).map(|glyph| [glyph.clone(), glyph]), Ok)?;
            let is_raised = raising.prepare(&mut new, options.grid);
            // Raising renumbers points but not joins, and `check` numbers the points of the file.
            let numbered = if matches!(edit.pick, Pick::Numbered(..)) { &old } else { &new };
            let picked = edit
                .pick
                .find(numbered, edit.master.as_deref())
                .map_err(|fault: Fault| font.fault_in(index, fault))?;
            let lattice = raising.precision.lattice(
                options.grid,
                &new.drawings[picked.drawing].contours[picked.contour].points,
            );
            let mut edited = edit_glyph(&mut new, picked, &edit.change, lattice)
                .map_err(|why| EditFailure::NoSolution(number, why))?;
            let stored = &new.drawings[picked.drawing].contours[picked.contour].points;
            if let Some((_, at, _)) = edited.moved.iter().find(|moved| stored[moved.0].is_locked) {
                let why =
                    format!("it would move the locked point at {}", crate::words::coordinates(*at));
                return Err(EditFailure::NoSolution(number, NoSolution(why)));
            }
            if is_raised {
                edited.warnings.push(
                    "its quadratics were raised to cubics, which renumbers its points".into(),
                );
            } else if new.drawings[picked.drawing].contours[picked.contour].has_quadratics() {
                edited.warnings.push(
                    "quadratics have no handles to spare, so the neighbouring joins gave way"
                        .into(),
                );
            }
            if keeps_stem_hints && edit.change.offset.length() > 0.0 {
                edited.warnings.push(
                    "any stem hints stay where they were; hint again if an edge has moved".into(),
                );
            }
            done.results.push((index, edited));
            done.glyphs.insert(index, [old, new]);
        }
        Ok(done)
    }

    /// Returns each edit's glyph and result, and what else the user should know.
    pub fn write(self) -> Result<(Vec<Applied>, Vec<String>), Error> {
        let Self { writer, options, glyphs, results, notes } = self;
        let patch = |(index, [_, mut new]): (usize, [Glyph; 2])| {
            writer.output_format.prepare(&mut new, options.grid);
            writer.encode(index, new)
        };
        let patches = glyphs
            .into_iter()
            .filter(|(_, [old, new])| old != new)
            .map(patch)
            .collect::<Result<_, _>>()?;
        Ok((results, [notes, writer.write(patches, &|_, _| ())?].concat()))
    }
}
