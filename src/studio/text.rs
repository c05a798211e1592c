//! Glyphs as plain shapes, with their components: for the list, and for a line of text.

use std::cell::RefCell;
use std::collections::HashMap;

use kurbo::{Affine, BezPath, Point};
use serde_json::{Value, json};

use super::state::Studio;
use super::views::drawing_of;
use crate::Glyph;
use crate::words::decimal;

/// A line has no more glyphs than this, and a glyph no more components.
const MAX_GLYPHS: usize = 200;

type Reader<'a> = &'a dyn Fn(usize) -> Option<Glyph>;

impl Studio {
    /// The glyph `index` as `read` gives it and its components: an SVG path and an advance, in ems.
    pub(super) fn shape(&self, index: usize, master: Option<&str>, read: Reader) -> Value {
        let (mut path, mut pending, mut metrics) =
            (BezPath::new(), vec![(index, Affine::IDENTITY)], None);
        for _ in 0..MAX_GLYPHS {
            let Some((index, transform)) = pending.pop() else { break };
            let Some(glyph) = read(index) else { continue };
            let Some(drawing) = glyph.drawings().get(drawing_of(&glyph, master)) else { continue };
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

    /// Each glyph as it was opened, and as it would be with all that is proposed.
    pub(super) fn text_view(&self, text: &str, master: Option<&str>) -> Value {
        let proposed = RefCell::new(HashMap::new());
        let after = |index: usize| {
            let propose =
                || self.glyph(index).ok().map(|glyph| self.proposal(&glyph, None).glyph().clone());
            proposed.borrow_mut().entry(index).or_insert_with(propose).clone()
        };
        let entry = |index: usize| json!({ "index": index, "before": self.shape(index, master, &|index| self.document().original(index).ok()), "after": self.shape(index, master, &after) });
        self.glyphs_of(text).into_iter().map(|index| index.map_or(Value::Null, entry)).collect()
    }
}
