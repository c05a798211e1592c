//! The glyph list: searched, filtered by rule, and sorted worst first.

use serde::Deserialize;
use serde_json::{Value, json};
use unicode_normalization::UnicodeNormalization;

use super::state::Studio;
use super::text::Place;
use crate::Rule;

/// A page of the list has no more glyphs than this.
const MAX_LISTED: usize = 2000;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Filter {
    search: String,
    pub rule: Option<String>,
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

impl Studio {
    /// A search finds any glyph: by its name, a part of that, its character or `U+0061`.
    pub(super) fn listed(&self, Filter { search, rule }: &Filter) -> Vec<usize> {
        let (document, search) = (self.document(), &String::from_iter(search.trim().nfc())[..]);
        let is_counted =
            |number: &usize| rule.as_deref().is_none_or(|rule| rule == Rule::ALL[*number].id);
        let rules: Vec<usize> = (0..Rule::ALL.len()).filter(is_counted).collect();
        let has_findings =
            |index: usize| rules.iter().any(|&rule| self.ranking.glyphs[index].has_rule[rule]);
        let code =
            search.parse::<char>().ok().map(u32::from).or_else(|| {
                u32::from_str_radix(search.to_uppercase().strip_prefix("U+")?, 16).ok()
            });
        let is_exact = |index: usize| {
            !search.is_empty()
                && (document.glyph_name(index) == search
                    || code.is_some_and(|code| document.codepoints(index).contains(&code)))
        };
        // The outlines of an accented letter are in its components or, if the font lacks it, its base letter.
        let exact = (0..document.glyph_count()).find(|&index| is_exact(index));
        let letter = search.parse::<char>().ok().and_then(|_| search.nfd().next()).map(u32::from);
        let bases: Vec<usize> = match exact.and_then(|index| document.glyph(index).ok()) {
            Some(glyph) => {
                let names = glyph.drawings.iter().flat_map(|drawing| drawing.bases());
                names.filter_map(|name| document.glyph_index(name)).collect()
            }
            None => (0..document.glyph_count())
                .filter(|&index| letter.is_some_and(|it| document.codepoints(index).contains(&it)))
                .collect(),
        };
        let lower = search.to_lowercase();
        let is_listed = |&index: &usize| {
            (rule.is_none() || has_findings(index))
                && (search.is_empty()
                    || is_exact(index)
                    || bases.contains(&index)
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
                bases.contains(&index),
                has_findings(index),
                visibility.max(0.0).to_bits(),
                standing.has_other_change,
                standing.is_malformed,
                standing.tally.joins > 0,
            ))
        });
        listed
    }

    pub(super) fn list(&self, ListRequest { search, rule, master, limit }: &ListRequest) -> Value {
        let listed = self.listed(&Filter { search: search.clone(), rule: rule.clone() });
        let (document, place) = (self.document(), Place::of_master(master.as_deref()));
        let unsaved = document.unsaved();
        let entry = |&index: &usize| {
            let standing = &self.ranking.glyphs[index];
            json!({
                "index": index, "name": document.glyph_name(index), "findings": standing.findings, "isOpen": standing.is_open(),
                "held": self.held(index), "isMalformed": standing.is_malformed, "isUnsaved": unsaved.binary_search(&index).is_ok(),
                "shape": self.shape(index, &place, &|index| document.glyph(index).ok()),
            })
        };
        let open = listed.iter().filter(|&&index| self.ranking.glyphs[index].is_open()).count();
        let glyphs = listed.iter().take(MAX_LISTED.min(*limit)).map(entry).collect::<Value>();
        json!({ "total": listed.len(), "open": open, "glyphs": glyphs })
    }
}
