//! Findings for programs. They are written font by font, so the summary comes last.

use std::borrow::Cow;

use serde::Serialize;

use super::{CheckReport, Summary};
use crate::gather::{Fixability, Listed, Repair};
use crate::geometry::mismatch;
use crate::report::{JSON_VERSION, Keyed, errors_json, json_of, named, radius_json};
use crate::words::decimal;

#[derive(Serialize)]
struct FindingJson<'a> {
    rule: &'a str,
    font: Cow<'a, str>,
    glyph: &'a str,
    contour: usize,
    point: usize,
    x: f64,
    y: f64,
    radius_in: Option<f64>,
    radius_out: Option<f64>,
    mismatch: f64,
    file: Cow<'a, str>,
    line: Option<usize>,
    turn: f64,
    master: Option<&'a str>,
    other_master: Option<&'a str>,
    location: Keyed<&'a str, f64>,
    visibility: f64,
    fixable: Option<bool>,
    repairable: Option<bool>,
    message: String,
    tidy_repairs: Option<bool>,
}

/// The figures of one font, or of so many fonts.
#[derive(Serialize)]
struct Figures<'a> {
    #[serde(flatten)]
    subject: Subject<'a>,
    glyphs: usize,
    curve_joins: usize,
    continuous: usize,
    findings: usize,
    rules: Keyed<&'a str, usize>,
    midway_joins: usize,
    midway_continuous: usize,
    baselined: usize,
    stale: usize,
    unmarked_joins: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    since: Option<SinceJson<'a>>,
}

/// How a font differs from the revision of `--since`.
#[derive(Serialize)]
struct SinceJson<'a> {
    changed: &'a [String],
    added: &'a [String],
    removed: &'a [String],
    composites: &'a [String],
    old_findings: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Subject<'a> {
    Font(Cow<'a, str>),
    Fonts(usize),
}

pub(crate) fn opening() -> String {
    format!("{{\"version\":{JSON_VERSION},\"findings\":[")
}

/// The answers about fixes are null unless they `are_exact`.
pub(crate) fn finding(listed: &Listed, is_first: bool, are_exact: bool) -> String {
    let (finding, curvatures) = (&listed.finding, listed.finding.curvatures());
    let value = FindingJson {
        rule: finding.rule().id,
        font: listed.font.to_string_lossy(),
        glyph: &listed.glyph,
        contour: finding.contour,
        point: finding.point,
        x: finding.at.x,
        y: finding.at.y,
        radius_in: radius_json(curvatures[0]),
        radius_out: radius_json(curvatures[1]),
        mismatch: decimal(mismatch(curvatures), 6),
        file: listed.file().to_string_lossy(),
        line: listed.line(),
        turn: decimal(finding.turn(), 3),
        master: named(&finding.master.name),
        other_master: finding.towards.as_ref().map(|other| &*other.1.name),
        location: Keyed(finding.location()),
        visibility: decimal(finding.visibility, 6),
        fixable: are_exact.then_some(listed.fix == Fixability::Yes),
        repairable: (are_exact && finding.needs_repair())
            .then_some(matches!(listed.fix, Fixability::Yes | Fixability::WithRepair)),
        message: finding.message(),
        tidy_repairs: listed.repair.map(|repair| matches!(repair, Repair::Done { .. })),
    };
    format!("{}\n{}", if is_first { "" } else { "," }, json_of(&value))
}

pub(crate) fn closing(report: &CheckReport) -> String {
    let fonts =
        report.fonts.iter().map(|font| figures(Subject::Font(font.font.to_string_lossy()), font));
    let (fonts, errors) = (json_of(&Vec::from_iter(fonts)), json_of(&errors_json(&report.errors)));
    let summary = json_of(&figures(Subject::Fonts(report.fonts.len()), &report.total()));
    format!("\n],\n\"fonts\":{fonts},\n\"errors\":{errors},\n\"summary\":{summary}}}\n")
}

fn figures<'a>(subject: Subject<'a>, summary: &'a Summary) -> Figures<'a> {
    Figures {
        subject,
        glyphs: summary.glyphs,
        curve_joins: summary.tally.joins,
        continuous: summary.tally.continuous,
        findings: summary.findings(),
        rules: Keyed(summary.by_rule().collect()),
        midway_joins: summary.halfway.joins,
        midway_continuous: summary.halfway.continuous,
        baselined: summary.baselined,
        stale: summary.stale,
        unmarked_joins: summary.unmarked,
        since: summary.differing.as_ref().map(|[changed, added, removed, composites]| SinceJson {
            changed,
            added,
            removed,
            composites,
            old_findings: summary.old,
        }),
    }
}
