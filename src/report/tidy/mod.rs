//! What `tidy` did.

pub(crate) mod json;

use std::collections::BTreeMap;
use std::path::Path;

use super::smooth::rows::{Rows, counts};
use super::style::{END, RULE};
use super::titled;
use super::words::plain;
use crate::words::coordinates;
use crate::{Hindrance, LeftFinding, LeftFindingInFont, TidyReport};

/// `is_dry` for `--check`, which changed nothing.
pub(crate) fn text(font: &Path, report: &TidyReport, is_dry: bool) -> String {
    let longest = report.findings().map(|(rule, _)| rule.id.len()).max().unwrap_or(0);
    let mut rows = Rows::new(font, &report.summary, (longest + 4).max(15));
    rows.row("nodes", counts(report.nodes));
    rows.figures(&report.summary, is_dry, "");
    rows.row("findings", counts(total(report)));
    for (rule, numbers) in report.findings() {
        rows.row(&format!("  {}", rule.id), counts(numbers));
    }
    let mut reasons: BTreeMap<Hindrance, usize> = BTreeMap::new();
    report.left().for_each(|(_, hindrance, count)| *reasons.entry(hindrance).or_default() += count);
    rows.reasons(
        "could not fix",
        reasons.into_iter().collect(),
        report.most_left.as_ref(),
        !report.left_findings.is_empty(),
    );
    for LeftFindingInFont { glyph, master, left } in &report.left_findings {
        let LeftFinding { finding, hindrance } = left;
        let masters = match &finding.towards {
            Some((_, other)) => format!("{master} to {}", other.name),
            None => master.clone(),
        };
        rows.text += &format!(
            "    {RULE}{}{END} {} {}:{} at {}: {hindrance}\n",
            finding.rule().id,
            plain(&titled(glyph, &masters)),
            finding.contour,
            finding.point,
            coordinates(finding.at)
        );
    }
    rows.text
}

/// The findings of all rules, before and after.
fn total(report: &TidyReport) -> [usize; 2] {
    [0, 1].map(|state| report.findings().map(|(_, counts)| counts[state]).sum())
}
