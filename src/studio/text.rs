//! Glyphs as plain shapes, with their components: for the list, and for a line of text.

use std::collections::{BTreeMap, HashSet};

use kurbo::{Affine, BezPath, Point};
use rayon::prelude::*;
use serde::Deserialize;
use serde_json::{Value, json};

use super::state::Studio;
use crate::outline::Drawing;
use crate::words::decimal;
use crate::{Glyph, Instance};

/// A line has no more glyphs than this, and a glyph no more components.
const MAX_GLYPHS: usize = 200;
const USUAL_TEXT: &str = "Hamburgefonstiv 0123";
/// A font with fewer of the usual letters than this shows its first glyphs instead.
const FEW_LETTERS: usize = 8;

pub(super) type Reader<'a> = &'a (dyn Fn(usize) -> Option<Glyph> + Sync);

/// Where in a family glyphs are drawn.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Place {
    master: Option<String>,
    /// The value of each axis, if the sliders are away from the master.
    location: Option<BTreeMap<String, f64>>,
}

impl Place {
    pub fn of_master(master: Option<&str>) -> Self {
        Self { master: master.map(Into::into), location: None }
    }

    /// The drawing of its master, or else the first.
    pub fn drawing_in(&self, glyph: &Glyph) -> usize {
        let is_named = |drawing: &Drawing| Some(&drawing.master.name) == self.master.as_ref();
        glyph.drawings().iter().position(is_named).unwrap_or(0)
    }

    pub fn instance(&self, glyph: &Glyph, drawing: usize) -> Option<Instance> {
        let (location, master) = (self.location.as_ref()?, &glyph.drawings().get(drawing)?.master);
        let values = master.location.iter().map(|(axis, own)| *location.get(axis).unwrap_or(own));
        glyph.instance(drawing, &Vec::from_iter(values))
    }

    fn drawn(&self, glyph: &Glyph) -> Option<Drawing> {
        let own = glyph.drawings().get(self.drawing_in(glyph))?.clone();
        Some(match self.instance(glyph, self.drawing_in(glyph)) {
            Some(Instance { contours, advance, components, .. }) => {
                Drawing { contours, advance, components, ..own }
            }
            None => own,
        })
    }
}

impl Studio {
    /// The components alone of the glyph `index`, as a [`Self::shape`].
    pub(super) fn components(&self, index: usize, place: &Place, read: Reader) -> Value {
        self.shape(index, place, &|other| {
            let mut glyph = read(other)?;
            let own = glyph.drawings.iter_mut().filter(|_| other == index);
            own.for_each(|drawing| drawing.contours.clear());
            Some(glyph)
        })
    }

    /// The glyph `index` as `read` gives it and its components: an SVG path and an advance, in ems.
    pub(super) fn shape(&self, index: usize, place: &Place, read: Reader) -> Value {
        let (mut path, mut pending, mut metrics) =
            (BezPath::new(), vec![(index, Affine::IDENTITY)], None);
        for _ in 0..MAX_GLYPHS {
            let Some((index, transform)) = pending.pop() else { break };
            let Some(glyph) = read(index) else { continue };
            let Some(drawing) = place.drawn(&glyph) else { continue };
            metrics.get_or_insert((drawing.advance, glyph.units_per_em()));
            drawing
                .contours
                .iter()
                .filter(|contour| contour.is_closed())
                .for_each(|contour| path.extend(transform * contour.to_path()));
            pending.extend(drawing.components.iter().filter_map(|part| {
                Some((self.document().glyph_index(&part.base)?, transform * part.transform))
            }));
        }
        let (advance, em) = metrics.unwrap_or((0.0, 1.0));
        let scaled =
            |at: &mut Point| *at = Point::new(decimal(at.x / em, 4), decimal(at.y / em, 4));
        for element in path.elements_mut() {
            match element {
                kurbo::PathEl::MoveTo(a) | kurbo::PathEl::LineTo(a) => scaled(a),
                kurbo::PathEl::QuadTo(a, b) => [a, b].into_iter().for_each(scaled),
                kurbo::PathEl::CurveTo(a, b, c) => [a, b, c].into_iter().for_each(scaled),
                kurbo::PathEl::ClosePath => {}
            }
        }
        json!({ "path": path.to_svg(), "advance": advance / em })
    }

    /// The glyphs of `text`, in which `/name ` stands for a glyph. There is no shaping.
    fn glyphs_of(&self, mut text: &str) -> Vec<Option<usize>> {
        let (document, mut glyphs) = (self.document(), Vec::new());
        while let Some(character) = text.chars().next().filter(|_| glyphs.len() < MAX_GLYPHS) {
            text = &text[character.len_utf8()..];
            let name = text.split(['/', ' ']).next().filter(|_| character == '/');
            if let Some((name, index)) =
                name.and_then(|name| Some((name, document.glyph_index(name)?)))
            {
                text = text[name.len()..].strip_prefix(' ').unwrap_or(&text[name.len()..]);
                glyphs.push(Some(index));
            } else {
                glyphs.push(
                    (0..document.glyph_count())
                        .find(|&index| document.codepoints(index).contains(&character.into())),
                );
            }
        }
        glyphs
    }

    /// The text to start with, of letters that the font has.
    pub(super) fn sample_text(&self) -> String {
        let document = self.document();
        let all = (0..document.glyph_count()).flat_map(|index| document.codepoints(index));
        let codes = HashSet::<u32>::from_iter(all.copied());
        let has = |letter: &char| *letter == ' ' || codes.contains(&u32::from(*letter));
        let usual = String::from_iter(USUAL_TEXT.chars().filter(has));
        if usual.chars().filter(char::is_ascii_alphabetic).count() >= FEW_LETTERS {
            return usual.trim().into();
        }
        let letter = |index: usize| {
            let mut letters =
                document.codepoints(index).iter().filter_map(|&code| char::from_u32(code));
            letters.find(|letter| letter.is_alphabetic())
        };
        let mut drawn = self.opened.selected.clone();
        drawn.retain(|&index| !self.ranking.glyphs[index].contours.is_empty());
        drawn.sort_by_key(|&index| letter(index).is_none());
        let spelt = |&index: &usize| {
            letter(index).map_or_else(|| format!("/{} ", document.glyph_name(index)), String::from)
        };
        String::from_iter(drawn.iter().take(USUAL_TEXT.len()).map(spelt)).trim().into()
    }

    /// Each glyph as it was opened, and as it would be with all that is proposed.
    pub(super) fn text_view(&self, text: &str, place: &Place) -> Value {
        let entry = |index: usize| {
            let before = self.shape(index, place, &|index| self.document().original(index).ok());
            let after = self.shape(index, place, &|index| self.proposed(index).ok());
            json!({ "index": index, "before": before, "after": after })
        };
        let letters =
            self.glyphs_of(text).into_par_iter().map(|index| index.map_or(Value::Null, entry));
        letters.collect::<Vec<_>>().into()
    }
}
