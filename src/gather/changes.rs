//! What a change did to a glyph: the findings that it brought and took away, and its card in a proof.

use std::sync::Arc;

use super::Progress;
use super::differences::{Difference, Versions, like, old_masters};
use super::findings::CheckJob;
use super::proof::{Card, CheckedGlyph, Proof, Review};
use crate::baseline::had_before;
use crate::check::{CheckOptions, Finding};
use crate::error::Error;
use crate::outline::{Drawing, Glyph, Master};
use crate::words::decimal;

impl Versions<'_> {
    /// For each of `findings`, which are those of `glyph`, whether the old font had it, and no better.
    pub(super) fn had(
        &self,
        glyph: &Glyph,
        findings: &[Finding],
        rules: &CheckOptions,
    ) -> Vec<bool> {
        let Some(old) = self.earlier(glyph, rules) else { return vec![false; findings.len()] };
        let mut old = CheckedGlyph::of(old, rules);
        old.reorder(&master_order(&old.glyph, glyph), glyph);
        had_before((&old.checked.findings, &old.glyph), (findings, glyph))
    }
}

/// The masters of `new` and then those that only `old` has, each by its number in `old`.
fn master_order(old: &Glyph, new: &Glyph) -> Vec<Option<usize>> {
    let kept = old_masters(old, new);
    let gone = (0..old.drawings.len()).map(Some).filter(|was| !kept.contains(was));
    kept.iter().copied().chain(gone).collect()
}

fn blank(master: &Arc<Master>) -> Drawing {
    Drawing::of(master.clone(), Vec::new())
}

impl CheckedGlyph {
    /// Puts its masters in `order`. Where that has none, it gets a blank for the master of `other`.
    fn reorder(&mut self, order: &[Option<usize>], other: &Glyph) {
        let place = |was: usize| order.iter().position(|&it| it == Some(was)).unwrap_or(was);
        let drawing = |(now, was): (usize, &Option<usize>)| match *was {
            Some(was) => (self.glyph.drawings[was].clone(), self.parts[was].clone()),
            None => (blank(&other.drawings[now].master), Vec::new()),
        };
        (self.glyph.drawings, self.parts) = order.iter().enumerate().map(drawing).unzip();
        for pair in self.glyph.pairs.iter_mut().chain(&mut self.glyph.unmatched_pairs) {
            *pair = (place(pair.0), place(pair.1));
        }
        for finding in &mut self.checked.findings {
            finding.drawing = place(finding.drawing);
            finding.towards.iter_mut().for_each(|other| other.0 = place(other.0));
        }
    }
}

impl CheckJob<'_> {
    /// The glyphs that differ: the `limit` first, group by group, with the largest change first.
    pub fn review(&self, versions: &Versions, limit: usize, progress: Progress) -> Proof {
        let card =
            |number: usize| self.card_between(versions, versions.differences[number]).map(Some);
        let rank = |card: &Card| {
            let group = card.review.as_ref().map_or(0, |review| review.difference.group());
            (group, card.most_changed().1)
        };
        let numbers = Vec::from_iter(0..versions.differences.len());
        Proof { is_review: true, ..Proof::ranked(&numbers, card, rank, limit, progress) }
    }

    fn card_between(&self, versions: &Versions, difference: Difference) -> Result<Card, Error> {
        let [old, new] = difference.numbers();
        let old = versions.old.zip(old);
        let (font, index) = new.map(|new| (versions.new, new)).or(old).unwrap_or((versions.new, 0));
        let own = font.glyph(index)?;
        let nothing = || Glyph::paired(own.em, Vec::new(), Vec::new());
        // A glyph that could not be read before is shown as if it were new.
        let before = old.and_then(|(font, index)| font.glyph(index).ok());
        let before = before.map_or_else(nothing, |old| like(old, &own));
        let after = if new.is_some() { own } else { nothing() };

        let order = master_order(&before, &after);
        let is_after = |now: usize| now < after.drawings.len();
        let own_order = Vec::from_iter((0..order.len()).map(|now| is_after(now).then_some(now)));
        let has_master = order.iter().zip(&own_order).map(|(a, b)| [a.is_some(), b.is_some()]);
        let has_master = has_master.collect();
        // Findings too faint to show still tell that a visible one was there before.
        let rules = self.options_from(0.0);
        let [mut before, mut after] = [before, after].map(|it| CheckedGlyph::of(it, &rules));
        before.reorder(&order, &after.glyph);
        after.reorder(&own_order, &before.glyph);

        let [was, is] = [&before, &after].map(|it| (&it.checked.findings[..], &it.glyph));
        let mut is_news = [had_before(is, was), had_before(was, is)];
        for (state, is_news) in [&mut before, &mut after].into_iter().zip(&mut is_news) {
            let findings = std::mem::take(&mut state.checked.findings).into_iter();
            (state.checked.findings, *is_news) = (findings.zip(is_news.iter().map(|had| !had)))
                .filter(|(finding, _)| finding.visibility >= self.options.min_visibility)
                .unzip();
        }
        Ok(Card {
            name: font.glyph_name(index).into(),
            codepoint: font.codepoints(index).first().copied(),
            before,
            after: Some(after),
            has_other_points: false,
            review: Some(Review { difference, is_news, has_master }),
        })
    }
}

impl Card {
    /// The glyph whose masters name the card's: the new one, unless it was removed.
    pub fn newest(&self) -> &Glyph {
        let is_kept = self.review.as_ref().is_some_and(|it| it.difference.numbers()[1].is_some());
        &self.after.as_ref().filter(|_| is_kept).unwrap_or(&self.before).glyph
    }

    /// `when` is 0 for before and 1 for after.
    pub fn has_master(&self, when: usize, master: usize) -> bool {
        self.review.as_ref().is_none_or(|review| review.has_master[master][when])
    }

    /// Whether the finding of that number was lost, if it is from before, or gained.
    pub fn is_news(&self, when: usize, finding: usize) -> bool {
        self.review.as_ref().is_some_and(|review| review.is_news[when][finding])
    }

    /// The findings that are worth a view of their own. Between versions, those that were gained.
    pub fn findings_shown(&self) -> impl Iterator<Item = &Finding> {
        self.states().enumerate().flat_map(move |(when, state)| {
            let is_shown = move |it: &(usize, &Finding)| {
                self.review.is_none() || (when == 1 && self.is_news(when, it.0))
            };
            state.checked.findings.iter().enumerate().filter(is_shown).map(|it| it.1)
        })
    }

    /// The master that a comparison of versions opens on.
    pub fn first_master(&self) -> Option<usize> {
        self.review.as_ref().map(|_| self.most_changed().0)
    }

    /// What has changed in a master, that its pictures do not tell.
    pub fn remarks(&self, master: usize) -> Vec<String> {
        let is_in_both = self.review.as_ref().is_some_and(|it| it.has_master[master] == [true; 2]);
        let Some(after) = self.after.as_ref().filter(|_| is_in_both) else { return Vec::new() };
        let [old, new] = [&self.before, after].map(|state| &state.glyph.drawings[master]);
        let nodes = |it: &Drawing| it.chains().iter().map(|chain| chain.ordinals as f64).sum();
        let figures = [("width", old.advance, new.advance), ("nodes", nodes(old), nodes(new))];
        let figures = figures.map(|(name, old, new)| (name, decimal(old, 1), decimal(new, 1)));
        let figures = figures.into_iter().filter(|(_, old, new)| old != new);
        let mut remarks = Vec::from_iter(figures.map(|(name, a, b)| format!("{name} {a} to {b}")));
        let is_unmoved = self.shift(master).is_some_and(|shift| shift < 0.05);
        let others = [
            ("other components", old.components != new.components),
            ("other anchors", old.anchors != new.anchors),
            ("other points on the same shape", is_unmoved && old.contours != new.contours),
        ];
        remarks.extend(others.into_iter().filter(|it| it.1).map(|it| it.0.to_owned()));
        remarks
    }

    /// The master that changed most, and by how far in thousandths of an em.
    fn most_changed(&self) -> (usize, f64) {
        let Some(after) = &self.after else { return (0, 0.0) };
        let size = |master: usize| {
            let [old, new] = [&self.before, after].map(|state| &state.glyph.drawings[master]);
            let widening = (new.advance - old.advance).abs() * 1000.0 / after.glyph.em;
            // A change that moves no outline, as of an anchor, still outranks none.
            let least =
                if old.contours == new.contours && old.anchors == new.anchors { 0.0 } else { 1e-3 };
            // A master that came or went has its width, or its lack of one, for a measure.
            self.shift(master).unwrap_or(0.0).max(widening).max(least)
        };
        let masters = (0..after.glyph.drawings.len()).rev().map(|master| (master, size(master)));
        masters.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }
}
