//! The glyphs that are left to review, worst first.

use std::hash::{DefaultHasher, Hash, Hasher};

use rayon::prelude::*;
use serde::Deserialize;
use serde_json::{Value, json};

use super::state::Studio;
use crate::{Contour, Rule, Tally};

/// A page of the list has no more glyphs than this.
const MAX_LISTED: usize = 2000;

/// How one glyph stands.
#[derive(Clone, Default)]
pub(super) struct Standing {
    pub tally: Tally,
    /// The findings of each rule that nothing has been decided about.
    counts: [u32; Rule::ALL.len()],
    /// Of cubes, so that one glaring fault outranks many faint ones.
    visibility: [f32; Rule::ALL.len()],
    /// The [`contour_hash`] of each contour of its first master.
    pub contours: Vec<u64>,
    is_malformed: bool,
}

#[derive(Default)]
pub(super) struct Ranking {
    /// Of every glyph of the font.
    pub glyphs: Vec<Standing>,
    pub tally: Tally,
    pub findings: usize,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ListRequest {
    #[serde(default)]
    search: String,
    rule: Option<String>,
    master: Option<String>,
    limit: usize,
}

/// A number that a contour shares with its twins: those shifted, mirrored, turned or renumbered.
pub(super) fn contour_hash(contour: &Contour) -> u64 {
    let points = &contour.points;
    let mut lengths: Vec<u64> = points
        .iter()
        .zip(points.iter().cycle().skip(1))
        .map(|(a, b)| (a.at.distance_squared(b.at).sqrt() * 50.0 + 0.37) as u64)
        .filter(|&length| length > 0)
        .collect();
    lengths.sort_unstable();
    let mut hasher = DefaultHasher::new();
    lengths.hash(&mut hasher);
    hasher.finish()
}

impl Standing {
    pub fn findings(&self) -> usize {
        self.counts.iter().sum::<u32>() as usize
    }
}

impl Studio {
    pub(super) fn rank_all(&mut self) {
        self.ranking.glyphs = vec![Standing::default(); self.document().glyph_count()];
        self.rank(&self.opened.selected.clone());
    }

    /// Checks these glyphs again, after anything about them has changed.
    pub(super) fn rank(&mut self, glyphs: &[usize]) {
        let selected =
            glyphs.par_iter().filter(|index| self.opened.selected.binary_search(index).is_ok());
        let standings: Vec<_> = selected.map(|&index| (index, self.standing(index))).collect();
        standings.into_iter().for_each(|(index, standing)| self.ranking.glyphs[index] = standing);
        let Ranking { glyphs, tally, findings } = &mut self.ranking;
        (*tally, *findings) = (Tally::default(), glyphs.iter().map(Standing::findings).sum());
        glyphs.iter().for_each(|glyph| *tally += glyph.tally);
        self.revision += 1;
    }

    fn standing(&self, index: usize) -> Standing {
        let Ok(glyph) = self.document().outlines(index) else {
            return Standing { is_malformed: true, ..Standing::default() };
        };
        let glyph = self.as_decided(index, glyph);
        let checked = glyph.check(&self.opened.check);
        let contours = glyph
            .drawings()
            .iter()
            .take(1)
            .flat_map(|first| &first.contours)
            .map(contour_hash)
            .collect();
        let mut standing = Standing { tally: checked.tally, contours, ..Standing::default() };
        for finding in checked.findings {
            standing.counts[finding.rule] += 1;
            standing.visibility[finding.rule] += finding.visibility.powi(3) as f32;
        }
        standing
    }

    /// A search finds any glyph: by its name, a part of that, its character or `U+0061`.
    pub(super) fn list(&self, ListRequest { search, rule, master, limit }: &ListRequest) -> Value {
        let (document, search) = (self.document(), search.trim());
        let is_counted =
            |number: &usize| rule.as_deref().is_none_or(|rule| rule == Rule::ALL[*number].id);
        let rules: Vec<usize> = (0..Rule::ALL.len()).filter(is_counted).collect();
        let findings = |index: usize| {
            rules.iter().map(|&rule| self.ranking.glyphs[index].counts[rule]).sum::<u32>()
        };
        let code =
            search.parse::<char>().ok().map(u32::from).or_else(|| {
                u32::from_str_radix(search.to_uppercase().strip_prefix("U+")?, 16).ok()
            });
        let is_exact = |index: usize| {
            !search.is_empty()
                && (document.glyph_name(index) == search
                    || code.is_some_and(|code| document.codepoints(index).contains(&code)))
        };
        let lower = search.to_lowercase();
        let is_listed = |&index: &usize| {
            (rule.is_none() || findings(index) > 0)
                && (search.is_empty()
                    || is_exact(index)
                    || document.glyph_name(index).to_lowercase().contains(&lower))
        };
        let mut listed: Vec<usize> = if search.is_empty() {
            self.opened.selected.clone()
        } else {
            (0..document.glyph_count()).collect()
        };
        listed.retain(is_listed);
        listed.sort_by_cached_key(|&index| {
            let standing = &self.ranking.glyphs[index];
            let visibility: f32 = rules.iter().map(|&rule| standing.visibility[rule]).sum();
            std::cmp::Reverse((
                is_exact(index),
                findings(index) > 0,
                visibility.max(0.0).to_bits(),
                standing.is_malformed,
                standing.tally.joins > 0,
            ))
        });
        let unsaved = document.unsaved();
        let entry = |&index: &usize| {
            json!({
            "index": index, "name": document.glyph_name(index), "findings": findings(index),
            "isMalformed": self.ranking.glyphs[index].is_malformed, "isUnsaved": unsaved.binary_search(&index).is_ok(),
            "shape": self.shape(index, master.as_deref(), &|index| document.glyph(index).ok()),
            })
        };
        json!({ "total": listed.len(), "glyphs": listed.iter().take(MAX_LISTED.min(*limit)).map(entry).collect::<Value>() })
    }
}
