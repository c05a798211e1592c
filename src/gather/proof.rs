//! Gathering the glyphs of a proof.

use kurbo::{Affine, CubicBez};
use rayon::prelude::*;

use super::Progress;
use super::findings::CheckJob;
use crate::check::Checked;
use crate::document::Document;
use crate::error::Error;
use crate::font::OutputFormat;
use crate::geometry::distance_between;
use crate::guard::Reference;
use crate::guard::stroke::{self, StrokeChange};
use crate::outline::{Contour, Drawing, Glyph, Known, Outline, Tally};
use crate::shared::Agreement;
use crate::smooth::{Context, Memo};

/// A glyph in one state, with what `check` finds in it.
pub(crate) struct CheckedGlyph {
    pub glyph: Glyph,
    pub checked: Checked,
}

/// One glyph of a proof.
pub(crate) struct Card {
    pub name: String,
    pub codepoint: Option<u32>,
    pub before: CheckedGlyph,
    /// With the same masters in the same order.
    pub after: Option<CheckedGlyph>,
    /// Whether tidying added or removed points, so that segments do not match by their numbers.
    pub has_other_points: bool,
}

#[derive(Clone, Copy, Default)]
struct Figures {
    tally: Tally,
    findings: usize,
    /// A sum of cubes, so that one glaring fault outranks many faint ones.
    visibility: f64,
}

impl Card {
    /// Before and, if there is one, after.
    pub fn states(&self) -> impl Iterator<Item = &CheckedGlyph> {
        std::iter::once(&self.before).chain(&self.after)
    }

    /// Before and after.
    fn figures(&self) -> [Figures; 2] {
        let figures =
            |CheckedGlyph { checked: Checked { tally, findings, .. }, .. }: &CheckedGlyph| {
                Figures {
                    tally: *tally,
                    findings: findings.len(),
                    visibility: findings.iter().map(|finding| finding.visibility.powi(3)).sum(),
                }
            };
        [Some(&self.before), self.after.as_ref()]
            .map(|state| state.map(figures).unwrap_or_default())
    }

    /// Where a master's strokes changed most, if by enough to measure and its segments still match.
    pub fn stroke(&self, drawing: usize) -> Option<StrokeChange> {
        let after = self.after.as_ref().filter(|_| !self.has_other_points)?;
        let [(outline, old), (new_outline, new)] = [&self.before, after]
            .map(|state| Outline::of(state.glyph.drawings[drawing].contours.iter()));
        let (old, new) = (outline.curves(&old), new_outline.curves(&new));
        let em = self.before.glyph.em;
        let is_same = |(old, new): (&CubicBez, &CubicBez)| old.p0.distance(new.p0) < 0.15 * em;
        if old.len() != new.len() || !old.iter().zip(&new).all(is_same) {
            return None;
        }
        let change = stroke::most_changed(&Reference::new(&outline, old, em), &new)?;
        ((change.thickness[1] - change.thickness[0]).abs() >= 0.1).then_some(change)
    }

    /// How far a master's outline moved, in thousandths of an em.
    pub fn shift(&self, drawing: usize) -> Option<f64> {
        let (before, after) = (&self.before.glyph, &self.after.as_ref()?.glyph);
        let [old, new] = [before, after].map(|glyph| glyph.drawings[drawing].in_old_order());
        // A contour that tidying removes has moved no outline.
        let is_removed = |number: usize| self.has_other_points && new[number].points.is_empty();
        let curves = |contours: &[Contour]| {
            let kept = contours.iter().enumerate().filter(|&(number, _)| !is_removed(number));
            Vec::from_iter(kept.map(|(_, contour)| contour.curves()))
        };
        Some(distance_between(&curves(&old), &curves(&new))? * 1000.0 / before.em)
    }
}

#[derive(Default)]
pub(crate) struct Proof {
    /// The worst first.
    pub cards: Vec<Card>,
    /// How many selected glyphs have curves, shown or not.
    pub glyphs: usize,
    /// Before and after, over all of those.
    pub tallies: [Tally; 2],
    pub findings: [usize; 2],
    pub errors: Vec<Error>,
}

impl Proof {
    /// A proof of just these glyphs.
    pub fn of(cards: Vec<Card>) -> Self {
        let mut proof = Self::default();
        cards.iter().for_each(|card| proof.count(card.figures()));
        Self { cards, ..proof }
    }

    fn count(&mut self, states: [Figures; 2]) {
        self.glyphs += 1;
        for (state, figures) in states.into_iter().enumerate() {
            self.tallies[state] += figures.tally;
            self.findings[state] += figures.findings;
        }
    }
}

/// What the font is compared with.
pub(crate) enum After<'a> {
    Smoothed,
    /// Into this format.
    Tidied(OutputFormat),
    Font(&'a Document),
    /// A font that cannot be smoothed is shown alone.
    Nothing,
}

impl CheckJob<'_> {
    /// The `limit` worst glyphs, each compared with what it is `after`.
    pub fn proof(&self, after: &After, limit: usize, progress: Progress) -> Proof {
        let memo = Memo::default();
        let context = Context { memo: Some(&memo), ..Context::PLAIN };
        let (document, selected, as_read) = (self.document, Some(self.selected), |_, glyph| glyph);
        let agreement = match after {
            After::Smoothed => document.agreement(self.smoothing, None, selected, context, as_read),
            // A proof keeps the starts and directions of contours.
            &After::Tidied(format) => {
                let format = OutputFormat { converts: false, ..format };
                document.agreement(self.tidying, Some(&format), selected, context, as_read)
            }
            After::Font(_) | After::Nothing => Agreement::default(),
        };
        // Only figures are kept at first, since the glyphs of a CJK font would fill the memory.
        let weigh = |&index: &usize| {
            let card = self.card(index, after, &agreement, context);
            progress();
            Ok(card?.map(|card| (index, card.figures())))
        };
        let weighed: Vec<Result<_, Error>> = self.selected.par_iter().map(weigh).collect();
        let (mut proof, mut ranked) = (Proof::default(), Vec::new());
        for result in weighed {
            let Ok(Some((index, states))) = result.map_err(|error| proof.errors.push(error)) else {
                continue;
            };
            proof.count(states);
            ranked.push((index, states[0].visibility.max(states[1].visibility)));
        }
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        ranked.truncate(limit);
        proof.cards = ranked
            .par_iter()
            .filter_map(|&(index, _)| self.card(index, after, &agreement, context).ok()?)
            .collect();
        proof
    }

    /// `None` for a glyph with no curves of its own, and nothing to report.
    fn card(
        &self,
        index: usize,
        after: &After,
        agreement: &Agreement,
        context: Context,
    ) -> Result<Option<Card>, Error> {
        let (document, mut before) = (self.document, self.document.glyph(index)?);
        agreement.inform(index, &mut before);
        let mut has_other_points = false;
        let after = match after {
            After::Nothing => None,
            After::Smoothed => Some(before.smooth_in(self.smoothing, context).into_glyph()),
            After::Tidied(format) => {
                let change = before.tidy_for(format, self.tidying, context);
                has_other_points = change.adds_or_removes_points();
                Some(change.into_glyph())
            }
            After::Font(other) => {
                let is_renamed = other.glyph_count() == document.glyph_count()
                    && [document, other].iter().all(|document| document.font.format.is_binary());
                let counterpart =
                    other.glyph_index(document.glyph_name(index)).or(is_renamed.then_some(index));
                counterpart
                    .map(|index| other.outlines_to_check(index, self.options))
                    .transpose()?
                    .and_then(|other| aligned(other, &before))
            }
        };
        let card = Card { has_other_points, ..self.card_of(index, before, after) };
        Ok((card.before.glyph.drawings.iter().any(Drawing::has_curves)
            || !card.before.checked.findings.is_empty())
        .then_some(card))
    }

    pub fn card_of(&self, index: usize, before: Glyph, after: Option<Glyph>) -> Card {
        let font = &self.document.font;
        let state = |glyph: Glyph| CheckedGlyph { checked: glyph.check(self.options), glyph };
        Card {
            name: font.name(index).into(),
            codepoint: font.codepoints(index).first().copied(),
            before: state(before),
            after: after.map(state),
            has_other_points: false,
        }
    }
}

/// `other` at the size of `like`, if it has as many masters.
fn aligned(mut other: Glyph, like: &Glyph) -> Option<Glyph> {
    let scale = Affine::scale(like.em / other.em);
    other
        .drawings
        .iter_mut()
        .flat_map(|drawing| &mut drawing.contours)
        .for_each(|contour| contour.transform(scale));
    // Its habits and its components are those of its own size.
    if like.em != other.em {
        other.surroundings = Known::default();
    }
    (other.drawings.len() == like.drawings.len()).then_some(Glyph {
        em: like.em,
        index: like.index,
        exempt: like.exempt.clone(),
        ..other
    })
}
