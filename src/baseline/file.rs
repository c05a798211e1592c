//! A baseline file, and how its entries are matched with findings.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::rules::RecordedRules;
use crate::check::Finding;
use crate::error::Error;
use crate::font::{self, paths};
use crate::outline::{Contour, Drawing, Glyph};
use crate::words::decimal;

const VERSION: u64 = 1;
/// A finding is clearly worse when its severity has grown by this factor, and this much more.
const WORSE: (f64, f64) = (1.25, 0.02);
/// A node this near to an entry, in ems, is that node after a small edit.
const NEAR: f64 = 0.01;

#[derive(Clone, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub(crate) struct BaselineEntry {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub master: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(super) towards: String,
    pub rule: String,
    y: f64,
    /// From the leftmost point of the node's contour.
    x: f64,
    severity: f64,
}

impl BaselineEntry {
    /// An entry for each of `findings`, which are those of `glyph`.
    pub fn of(findings: &[Finding], glyph: &Glyph) -> Vec<Self> {
        let left = |contour: &Contour| {
            contour.points.iter().map(|point| point.at.x).fold(f64::INFINITY, f64::min)
        };
        let lefts: Vec<Vec<f64>> = glyph
            .drawings
            .iter()
            .map(|drawing| drawing.contours.iter().map(left).collect())
            .collect();
        // One among components has no contour of the glyph's own.
        let left_of = |finding: &Finding| {
            let left = lefts[finding.drawing].get(finding.contour).copied();
            left.filter(|left| left.is_finite()).unwrap_or(finding.at.x)
        };
        let entry = |finding: &Finding| Self {
            master: finding.master.home.1.clone(),
            towards: finding
                .towards
                .as_ref()
                .map(|other| stored_name(&other.1))
                .unwrap_or_default(),
            rule: finding.rule().id.into(),
            y: decimal(finding.at.y, 1),
            x: decimal(finding.at.x - left_of(finding), 1),
            severity: decimal(finding.flaw.severity, 3),
        };
        findings.iter().map(entry).collect()
    }

    /// Whether it is the same fault in the same place, whatever the masters are called.
    pub(super) fn is_at(&self, other: &Self) -> bool {
        (&self.rule, self.x, self.y) == (&other.rule, other.x, other.y)
    }

    fn is_worse_than(&self, old: &Self) -> bool {
        self.severity > old.severity * WORSE.0 + WORSE.1
    }

    /// Whether a check of these `drawings`, which share its file, could have found this.
    pub fn is_among(&self, drawings: &[&Drawing], is_family: bool) -> bool {
        let is_checked = |drawing: &&Drawing| {
            if self.towards.is_empty() { !drawing.is_reference } else { is_family }
        };
        drawings.iter().any(|drawing| drawing.master.home.1 == self.master && is_checked(drawing))
    }

    /// For each of `found`, whether it is among `accepted` and no worse; and how many of `accepted` are stale.
    pub fn compare(accepted: &[&Self], found: &[Self], em: f64) -> (Vec<bool>, usize) {
        let distance = |a: &Self, b: &Self| (a.x - b.x).hypot(a.y - b.y);
        let is_as_bad = |a: &Self, b: &Self| (a.severity - b.severity).abs() < 0.002;
        // The strictest match comes first, since nodes of two contours can have the same x and y.
        type Matcher<'a> = &'a dyn Fn(&BaselineEntry, &BaselineEntry) -> bool;
        let matchers: [Matcher; 4] = [
            &|a, b| distance(a, b) < 0.2 && is_as_bad(a, b),
            // The contour's left edge was redrawn, and the join itself is as it was.
            &|a, b| a.y == b.y && is_as_bad(a, b),
            &|a, b| distance(a, b) <= NEAR * em && !b.is_worse_than(a),
            &|a, b| distance(a, b) <= NEAR * em,
        ];
        let (mut unmatched, mut partners) = (accepted.to_vec(), vec![None; found.len()]);
        for is_same in matchers {
            for (new, partner) in
                found.iter().zip(&mut partners).filter(|(_, partner)| partner.is_none())
            {
                let matches = |old: &&Self| {
                    is_same(old, new)
                        && (&old.rule, &old.master, &old.towards)
                            == (&new.rule, &new.master, &new.towards)
                };
                *partner = unmatched.iter().position(matches).map(|index| unmatched.remove(index));
            }
        }
        let is_accepted =
            |(new, old): (&Self, Option<&Self>)| old.is_some_and(|old| !new.is_worse_than(old));
        (found.iter().zip(partners).map(is_accepted).collect(), unmatched.len())
    }
}

/// A glyph's findings, and the glyph.
type Findings<'a> = (&'a [Finding], &'a Glyph);

/// For each finding of `new`, whether `old` has it, and no better. Both number their masters alike.
pub(crate) fn had_before(old: Findings, new: Findings) -> Vec<bool> {
    let [was, is] = [old, new].map(|(findings, glyph)| {
        let numbered = |(entry, finding): (BaselineEntry, &Finding)| BaselineEntry {
            master: finding.drawing.to_string(),
            towards: finding.towards().map(|other| other.to_string()).unwrap_or_default(),
            ..entry
        };
        Vec::from_iter(BaselineEntry::of(findings, glyph).into_iter().zip(findings).map(numbered))
    });
    BaselineEntry::compare(&Vec::from_iter(&was), &is, new.1.em).0
}

#[derive(Serialize, Deserialize)]
struct Row {
    font: String,
    glyph: String,
    #[serde(flatten)]
    entry: BaselineEntry,
}

#[derive(Deserialize)]
struct BaselineFile {
    #[serde(flatten)]
    rules: RecordedRules,
    findings: Vec<Row>,
}

#[derive(Deserialize)]
struct Versioned {
    version: u64,
}

#[derive(Debug)]
pub(crate) struct Baseline {
    pub path: PathBuf,
    pub(super) rules: RecordedRules,
    /// By font, then by glyph.
    pub fonts: BTreeMap<String, BTreeMap<String, Vec<BaselineEntry>>>,
}

impl Baseline {
    pub fn empty(path: &Path) -> Self {
        let rules = RecordedRules::listing(BTreeSet::new());
        Self { path: path.to_owned(), rules, fonts: BTreeMap::new() }
    }

    pub fn read(path: &Path) -> Result<Self, Error> {
        let stored: BaselineFile = font::read_text(path, font::limits::FAMILY_SIZE, |text| {
            let not_ours = |error| format!("it is not a glyphfair baseline: {error}");
            match serde_json::from_str::<Versioned>(text).map_err(not_ours)?.version {
                VERSION => serde_json::from_str(text).map_err(not_ours),
                other => Err(format!(
                    "baseline version {other} is unknown to this glyphfair, which reads {VERSION}"
                )),
            }
        })?;
        let mut baseline = Self { rules: stored.rules, ..Self::empty(path) };
        for Row { font, glyph, entry } in stored.findings {
            baseline.fonts.entry(font).or_default().entry(glyph).or_default().push(entry);
        }
        Ok(baseline)
    }

    /// What this baseline calls the font at `path`, wherever the command is run from.
    pub fn key(&self, path: &Path) -> String {
        paths::relative(&paths::real(path), &paths::real(font::parent_of(&self.path)))
    }

    /// Notes that a run with `rules` has recorded all glyphs of `fonts`, as it names them. The rules
    /// join its list if it is new, or has entries for no other fonts.
    pub fn note_rules(&mut self, mut rules: BTreeSet<String>, fonts: &BTreeSet<String>) {
        if self.rules.ids().next().is_none() || self.has_only(fonts) {
            rules.extend(self.rules.ids().map(str::to_owned));
            self.rules = RecordedRules::listing(rules);
        }
    }

    fn has_only(&self, fonts: &BTreeSet<String>) -> bool {
        let folder = paths::real(font::parent_of(&self.path));
        !fonts.is_empty()
            && self.fonts.keys().all(|font| fonts.contains(font) || !folder.join(font).exists())
    }

    pub fn entries(&self, font: &str, glyph: &str) -> &[BaselineEntry] {
        self.fonts.get(font).and_then(|glyphs| glyphs.get(glyph)).map_or(&[], Vec::as_slice)
    }

    /// Writes one finding a line, sorted, leaving out fonts that are gone. Returns how many.
    pub fn write(self) -> Result<usize, Error> {
        let folder = paths::real(font::parent_of(&self.path));
        let mut lines = Vec::new();
        for (font, glyphs) in self.fonts.into_iter().filter(|(font, _)| folder.join(font).exists())
        {
            for (glyph, mut entries) in glyphs {
                entries.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
                let rows = entries.into_iter().map(|entry| Row {
                    font: font.clone(),
                    glyph: glyph.clone(),
                    entry,
                });
                lines.extend(rows.map(|row| format!("\n{}", serde_json::json!(row))));
            }
        }
        let rules = serde_json::json!(self.rules);
        let keys = rules.as_object().into_iter().flatten();
        let rules = String::from_iter(keys.map(|(key, value)| format!("\"{key}\": {value}, ")));
        let text =
            format!("{{\"version\": {VERSION}, {rules}\"findings\": [{}\n]}}\n", lines.join(","));
        font::write_file(&self.path, text.as_bytes()).map(|()| lines.len())
    }
}

/// A master that `avar` moves is stored by its place among the deltas, which no remapping changes.
pub(super) fn stored_name(master: &crate::Master) -> String {
    if master.user_location.is_some() { &master.home.1 } else { &master.name }.clone()
}
