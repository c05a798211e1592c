use std::collections::BTreeMap;

use super::{Aim, Found, GlyphContext, Rule, RuleSet, Test};
use crate::check::seams::{Kind, Seam, seams};
use crate::outline::{Ink, Level, unit};
use crate::words::decimal;

/// A drawing in which more pairs of contours abut or nearly do is made of tiles, as a pixel font is.
const MOST_ABUTTING: usize = 4;
/// Only some rasterisers leave a grey line there, so it ranks with a step of half a unit.
const ABUTTING: f64 = 0.5;

pub(super) const RULE: Rule = Rule {
    id: "seam",
    set: RuleSet::Contours,
    finds_kinks: false,
    reason: "Two contours or components almost meet flush, and leave a step, a spur or a thin white line.",
    test: Test::Glyph(test),
    describe: |_, _| "two parts do not meet flush".into(),
};

/// The flaw has an aim if its node is the one to move.
fn test(context: &GlyphContext) -> Vec<Found> {
    let (glyph, unit, mut all) = (context.glyph, unit(context.glyph.em), Vec::new());
    for (drawing, ink) in context.inks().filter(|_| !context.is_part()) {
        let (mut single, mut lengthwise) = (Vec::new(), BTreeMap::new());
        let master = &glyph.drawings[drawing].master;
        let is_shared = |level: Level| {
            master.heights().any(|height| height == level.height)
                || context.habits().shared_height(master, level, 0.0).is_some()
        };
        for seam in seams(ink, unit, &is_shared) {
            match seam.kind {
                Kind::Step | Kind::Spur => single.push(seam),
                // It is seen from each of its ends.
                Kind::Gap | Kind::Abutting => {
                    let pair = (seam.contour.min(seam.other), seam.contour.max(seam.other));
                    let known = lengthwise.entry(pair).or_insert(seam);
                    if seam.rank(ink) < known.rank(ink) {
                        *known = seam;
                    }
                }
            }
        }
        if lengthwise.len() > MOST_ABUTTING {
            lengthwise.clear();
        }
        for seam in single.into_iter().chain(lengthwise.into_values()) {
            let ordinal = ink.contours[seam.contour].chain.segments[seam.join].ordinal;
            let severity = if seam.kind == Kind::Abutting { ABUTTING } else { seam.size / unit };
            let mut found = Found::new(glyph, drawing, [seam.contour, ordinal], severity);
            found.detail = detail(ink, &seam);
            found.flaw.aim = seam.flush.map(|at| Aim { at, across: seam.across });
            all.push(found);
        }
    }
    all.dedup_by_key(|found| (found.drawing, found.contour, found.ordinal));
    all
}

fn detail(ink: &Ink, seam: &Seam) -> String {
    let [own, other] = [seam.contour, seam.other].map(|contour| match ink.contours[contour].part {
        Some(part) => ink.parts()[part].name.clone(),
        None => format!("contour {contour}"),
    });
    let size = decimal(seam.size, 1);
    match seam.kind {
        Kind::Step => format!("a step of {size} between {own} and {other}"),
        Kind::Spur => format!("a corner of {own} pokes {size} out of {other}"),
        Kind::Gap => format!("a gap of {size} between {own} and {other}"),
        Kind::Abutting => format!("{own} and {other} share an edge, and do not overlap"),
    }
}
