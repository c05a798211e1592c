//! The rules that a baseline was written with. It cannot hold the findings of any other.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::check::{CheckOptions, Finding};
use crate::outline::{Drawing, Glyph, Provenance};

/// What a file with no list stands for.
const EDITION_1: &str = "curvature-jump kink retracted-handle interpolation-kink \
    inflection-jump line-jump implied-jump interpolation-jump";
/// What `"edition": 2` adds to that.
const EDITION_2: &str = "slight-corner unmarked-jump tiny-segment lump tilted-extreme";
/// What `"points": true` adds.
const POINTS: &str = "missing-extreme needless-point crooked-line stray-point wrong-mark";

/// As the file has them: a list, or the marks that older releases wrote for one.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct RecordedRules {
    #[serde(skip_serializing_if = "Option::is_none")]
    rules: Option<BTreeSet<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    edition: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    points: Option<bool>,
}

impl RecordedRules {
    pub fn listing(rules: BTreeSet<String>) -> Self {
        Self { rules: Some(rules), ..Self::default() }
    }

    pub fn ids(&self) -> impl Iterator<Item = &str> {
        let marked = [
            (EDITION_1, self.rules.is_none()),
            (EDITION_2, self.edition >= Some(2)),
            (POINTS, self.points == Some(true)),
        ];
        let marked = marked.into_iter().filter(|list| list.1).flat_map(|list| list.0.split(' '));
        self.rules.iter().flatten().map(String::as_str).chain(marked)
    }

    /// Whether `finding` could not have been recorded, and the user has not asked for it since.
    pub fn excuse(&self, finding: &Finding, glyph: &Glyph, options: &CheckOptions) -> bool {
        let is_edition_1 = self.rules.is_none() && self.edition < Some(2);
        (is_edition_1 && edition_1_missed(finding, glyph))
            || (options.is_implicit[finding.rule] && self.ids().all(|id| id != finding.rule().id))
    }
}

/// Edition 1 did not read colour layers. Between masters, it checked only nodes that are smooth in
/// both, and paired only ordinary drawings correctly.
fn edition_1_missed(finding: &Finding, glyph: &Glyph) -> bool {
    let drawing = &glyph.drawings[finding.drawing];
    let Some(other) = finding.towards() else { return drawing.is_colour };
    let is_unusual =
        |drawing: &Drawing| drawing.is_colour || drawing.provenance != Provenance::Ordinary;
    finding.is_half_marked || is_unusual(drawing) || is_unusual(&glyph.drawings[other])
}
