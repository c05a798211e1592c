//! The glyph list: searched, filtered by rule, and sorted worst first.

use serde::Deserialize;
use serde_json::{Value, json};

use super::state::Studio;
use crate::Rule;

/// A page of the list has no more glyphs than this.
const MAX_LISTED: usize = 2000;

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
