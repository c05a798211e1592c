//! What `tidy` did to one font, for programs: the keys of `smooth`, and its own.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;

use crate::report::{Keyed, json_of, named, smooth};
use crate::{Harm, Hindrance, LeftFinding, LeftFindingInFont, Rule, TidyReport};

#[derive(Serialize)]
struct FontJson<'a> {
    #[serde(flatten)]
    summary: smooth::json::FontJson<'a>,
    nodes_before: usize,
    nodes_after: usize,
    findings_before: usize,
    findings_after: usize,
    rules: Keyed<&'a str, RuleJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    left_findings: Option<Vec<LeftJson<'a>>>,
}

#[derive(Serialize)]
struct RuleJson<'a> {
    before: usize,
    after: usize,
    /// Those that were left, by reason.
    left: BTreeMap<&'a str, usize>,
}

#[derive(Serialize)]
struct LeftJson<'a> {
    rule: &'a str,
    glyph: &'a str,
    master: Option<&'a str>,
    other_master: Option<&'a str>,
    contour: usize,
    point: usize,
    x: f64,
    y: f64,
    reason: &'a str,
    harm: Option<&'a str>,
    message: String,
}

fn left_json(LeftFindingInFont { glyph, master, left }: &LeftFindingInFont) -> LeftJson<'_> {
    let LeftFinding { finding, hindrance } = left;
    LeftJson {
        rule: finding.rule().id,
        glyph,
        master: named(master),
        other_master: finding.towards.as_ref().map(|other| &*other.1.name),
        contour: finding.contour,
        point: finding.point,
        x: finding.at.x,
        y: finding.at.y,
        reason: hindrance.id(),
        harm: if let Hindrance::Harm(harm) = *hindrance { Some(Harm::id(harm)) } else { None },
        message: finding.message(),
    }
}

pub(crate) fn font(path: &Path, report: &TidyReport, is_verbose: bool) -> String {
    let rule = |(rule, [before, after]): (&Rule, [usize; 2])| {
        let mut left = BTreeMap::new();
        for (_, hindrance, count) in report.left().filter(|(of, ..)| of.id == rule.id) {
            *left.entry(hindrance.id()).or_default() += count;
        }
        (rule.id, RuleJson { before, after, left })
    };
    let [findings_before, findings_after] = super::total(report);
    json_of(&FontJson {
        summary: smooth::json::font(path, &report.summary, is_verbose),
        nodes_before: report.nodes[0],
        nodes_after: report.nodes[1],
        findings_before,
        findings_after,
        rules: Keyed(report.findings().map(rule).collect()),
        left_findings: is_verbose.then(|| report.left_findings.iter().map(left_json).collect()),
    })
}
