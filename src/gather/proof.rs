//! Gathering the glyphs of a proof.

use kurbo::{CubicBez, Point};
use rayon::prelude::*;

use super::Progress;
use super::differences::Difference;
use super::findings::CheckJob;
use crate::check::{CheckOptions, Checked};
use crate::error::Error;
use crate::font::OutputFormat;
use crate::geometry::distance_between;
use crate::guard::Reference;
use crate::guard::stroke::{self, StrokeChange};
use crate::outline::{Contour, Drawing, Glyph, Outline, Tally};
use crate::shared::Agreement;
use crate::smooth::{Context, Memo};

/// A node this near to where one was, in ems, is that node.
const MOVED: f64 = 0.02;

/// Strokes are gauged only where the outline has moved no farther, in thousandths of an em.
const GAUGED_SHIFT: f64 = 12.0;

/// A glyph in one state, with what `check` finds in it.
pub(crate) struct CheckedGlyph {
    pub glyph: Glyph,
    pub checked: Checked,
    /// For each master, what its components draw.
    pub parts: Vec<Vec<Contour>>,
}

impl CheckedGlyph {
    pub fn of(glyph: Glyph, rules: &CheckOptions) -> Self {
        let parts = (0..glyph.drawings.len()).map(|it| glyph.part_contours(it).collect());
        Self { checked: glyph.check(rules), parts: parts.collect(), glyph }
    }

    /// A master's own contours, and then those of its components.
    pub fn decomposed(&self, master: usize) -> Vec<Contour> {
        [&self.glyph.drawings[master].contours[..], &self.parts[master]].concat()
    }
}

/// What a card adds when it compares two versions of a font.
pub(crate) struct Review {
    pub difference: Difference,
    /// For each finding before, whether it is gone or clearly better; and for each after, whether it is
    /// new or clearly worse.
    pub is_news: [Vec<bool>; 2],
    /// For each master, whether the glyph has it before, and after.
    pub has_master: Vec<[bool; 2]>,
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
    pub review: Option<Review>,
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
    pub fn states(&self) -> impl Iterator<Item = &CheckedGlyph> + Clone {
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
        // After a redrawing, the two measures may cross the ink at different places.
        self.shift(drawing).filter(|&shift| shift <= GAUGED_SHIFT)?;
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

    /// The nodes of a master that go, if `when` is 0, or that have come. Those that only move are
    /// paired off, the nearest first.
    pub fn own_nodes(&self, when: usize, master: usize) -> Vec<Point> {
        let nodes = |state: &CheckedGlyph| {
            let contours = state.glyph.drawings[master].contours.iter();
            let lone = contours.filter(|it| it.points.len() == 1).map(|it| it.points[0].at);
            Vec::from_iter(state.glyph.nodes(master).iter().map(|node| node.at).chain(lone))
        };
        let Some(after) = self.after.as_ref() else { return Vec::new() };
        let [mut own, mut other] = [&self.before, after].map(nodes);
        let is_reshaped =
            self.has_other_points || (self.review.is_some() && own.len() != other.len());
        if !is_reshaped || own.is_empty() || other.is_empty() {
            return Vec::new();
        }
        for reach in [0.0, 0.005, MOVED].map(|share| share * after.glyph.em) {
            own.retain(|at| {
                let near = other.iter().position(|other| other.distance(*at) <= reach);
                near.map(|near| other.swap_remove(near)).is_none()
            });
        }
        if when == 0 { own } else { other }
    }

    /// How far a master's outline moved, in thousandths of an em.
    pub fn shift(&self, drawing: usize) -> Option<f64> {
        let (before, after) = (&self.before.glyph, &self.after.as_ref()?.glyph);
        let [old, new] = [before, after].map(|glyph| glyph.drawings[drawing].in_old_order());
        // A contour that tidying removes has moved no outline.
        let emptied = Vec::from_iter(new.iter().map(|contour| contour.points.is_empty()));
        let is_removed = |number: usize| self.has_other_points && emptied[number];
        let curves = |contours: &[Contour]| {
            let kept = contours.iter().enumerate().filter(|&(number, _)| !is_removed(number));
            Vec::from_iter(kept.map(|(_, contour)| contour.curves()))
        };
        // Only another version of the font can have changed its components.
        let [old, new] = match self.review {
            Some(_) => [&self.before, self.after.as_ref()?].map(|it| it.decomposed(drawing)),
            None => [old.to_vec(), new.to_vec()],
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
    /// The glyphs that are made of others, each with its character and their names.
    pub composites: Vec<(String, Option<u32>, Vec<String>)>,
    /// Whether it compares two versions of a font.
    pub is_review: bool,
}

impl Proof {
    /// A proof of just these glyphs.
    pub fn of(cards: Vec<Card>) -> Self {
        let mut proof = Self::default();
        cards.iter().for_each(|card| proof.count(card.figures()));
        Self { cards, ..proof }
    }

    /// The first `limit` cards of `numbers`: by group, and in each with the greatest weight first.
    pub(super) fn ranked(
        numbers: &[usize],
        card: impl Fn(usize) -> Result<Option<Card>, Error> + Sync,
        rank: impl Fn(&Card) -> (usize, f64) + Sync,
        limit: usize,
        progress: Progress,
    ) -> Self {
        // Only figures are kept at first, since the glyphs of a CJK font would fill the memory.
        let weigh = |&number: &usize| {
            let card = card(number);
            progress();
            Ok(card?.map(|card| (number, card.figures(), rank(&card))))
        };
        let weighed: Vec<Result<_, Error>> = numbers.par_iter().map(weigh).collect();
        let (mut proof, mut ranked) = (Self::default(), Vec::new());
        for result in weighed {
            if let Ok(Some((number, states, rank))) = result.map_err(|it| proof.errors.push(it)) {
                proof.count(states);
                ranked.push((number, rank));
            }
        }
        ranked.sort_by(|(_, a), (_, b)| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        ranked.truncate(limit);
        proof.cards = ranked.par_iter().filter_map(|&(number, _)| card(number).ok()?).collect();
        proof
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
pub(crate) enum After {
    Smoothed,
    /// Into this format.
    Tidied(OutputFormat),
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
            After::Nothing => Agreement::default(),
        };
        let card = |index: usize| self.card(index, after, &agreement, context);
        let rank =
            |card: &Card| (0, card.figures().iter().map(|it| it.visibility).fold(0.0, f64::max));
        let font = &document.font;
        let composite = |index: usize| {
            let glyph = font.glyph(index).ok()?;
            let bases = glyph.drawings.first()?.bases().map(str::to_owned).collect();
            Some((font.name(index).to_owned(), font.codepoints(index).first().copied(), bases))
        };
        let composites = font.composites().into_iter().filter_map(composite).collect();
        Proof { composites, ..Proof::ranked(self.selected, card, rank, limit, progress) }
    }

    /// `None` for a glyph with no curves of its own, and nothing to report.
    fn card(
        &self,
        index: usize,
        after: &After,
        agreement: &Agreement,
        context: Context,
    ) -> Result<Option<Card>, Error> {
        let mut before = self.document.glyph(index)?;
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
        };
        let card = Card { has_other_points, ..self.card_of(index, before, after) };
        Ok((card.before.glyph.drawings.iter().any(Drawing::has_curves)
            || !card.before.checked.findings.is_empty())
        .then_some(card))
    }

    pub fn card_of(&self, index: usize, before: Glyph, after: Option<Glyph>) -> Card {
        let font = &self.document.font;
        let state = |glyph: Glyph| CheckedGlyph::of(glyph, self.options);
        Card {
            name: font.name(index).into(),
            codepoint: font.codepoints(index).first().copied(),
            before: state(before),
            after: after.map(state),
            has_other_points: false,
            review: None,
        }
    }
}
