//! The rounds of glyphs that are linked by pieces.

use rayon::prelude::*;

use super::member::Member;
use super::moves::smooth_together;
use super::ties::Ties;
use super::treatment::{Step, Treatment};
use super::unanimous::step_unanimously;
use crate::outline::Glyph;
use crate::smooth::Context;
use crate::tidy::TURNS;

/// Changes `glyphs` until a further round would change none.
pub(super) fn settle_group(
    glyphs: Vec<Glyph>,
    treatment: &impl Treatment,
    context: Context,
) -> Vec<Member> {
    let of_curves = &treatment.for_curves();
    // A correction is of the drawing, so no other glyph has a say in it.
    let corrected = |mut glyph: Glyph| {
        treatment.correct(&mut glyph);
        Member::new(glyph, of_curves, context)
    };
    let mut members = Vec::from_par_iter(glyphs.into_par_iter().map(corrected));
    for turn in 0..=TURNS {
        while round(&mut members, of_curves, context) {}
        let correct_again = |member: &mut Member| {
            let mut glyph = member.has_changed().then(|| Glyph::clone(member.glyph()))?;
            treatment.correct(&mut glyph).then(|| *member = Member::new(glyph, of_curves, context))
        };
        if turn == TURNS || members.par_iter_mut().filter_map(correct_again).count() == 0 {
            break;
        }
    }
    members
}

/// Says whether anything changed. It knows only the outlines that it finds, until nothing does.
fn round(members: &mut [Member], treatment: &impl Treatment, context: Context) -> bool {
    let options = &treatment.smoothing();
    let ties_of = |members: &[Member]| {
        Ties::of(&Vec::from_iter(members.iter().map(|member| &**member.glyph())), options)
    };
    let mut ties = ties_of(members);
    let is_reshaped =
        options.is_tidying && step_unanimously(members, &ties, Step::Reshape, treatment, context);
    if is_reshaped {
        ties = ties_of(members);
    }
    let has_changed = smooth_together(members, &ties, options, context)
        || is_reshaped
        || step_unanimously(members, &ties, Step::Run, treatment, context);
    let leaves = |member: &mut Member| {
        let must = match has_changed {
            true => member.goes_in_circles(),
            false => !member.keeps_limits(treatment) || member.has_held_kink(treatment, context),
        };
        must.then(|| member.leave(treatment, context))
    };
    members.par_iter_mut().filter_map(leaves).count() > 0 || has_changed
}
