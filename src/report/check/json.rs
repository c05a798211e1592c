//! Findings for programs. They are written font by font, so the summary comes last.

use serde_json::{Map, Value, json};

use super::{CheckReport, Summary};
use crate::check::{Fix, Listed};
use crate::geometry::mismatch;
use crate::report::{JSON_VERSION, error_json, radius_json};
use crate::words::decimal;

pub(crate) fn opening() -> String {
    format!("{{\"version\":{JSON_VERSION},\"findings\":[")
}

pub(crate) fn finding(listed: &Listed, is_first: bool) -> String {
    let finding = &listed.finding;
    let curvatures = finding.meeting.curvatures();
    let location: Map<_, _> =
        finding.location().into_iter().map(|(axis, value)| (axis.into(), value.into())).collect();
    let value = json!({
        "rule": finding.rule().id,
        "font": listed.font.to_string_lossy(),
        "glyph": listed.glyph,
        "contour": finding.contour,
        "point": finding.point,
        "x": finding.at.x,
        "y": finding.at.y,
        "radius_in": radius_json(curvatures[0]),
        "radius_out": radius_json(curvatures[1]),
        "mismatch": decimal(mismatch(curvatures), 6),
        "file": listed.file().to_string_lossy(),
        "line": listed.line(),
        "turn": decimal(finding.meeting.turn().abs().to_degrees(), 3),
        "master": Some(&finding.master.name).filter(|name| !name.is_empty()),
        "other_master": finding.towards.as_ref().map(|other| &other.1.name),
        "location": location,
        "visibility": decimal(finding.visibility, 6),
        "fixable": listed.fix == Fix::Yes,
        "repairable": finding.needs_repair().then_some(matches!(listed.fix, Fix::Yes | Fix::WithRepair)),
        "message": finding.message(),
    });
    format!("{}\n{value}", if is_first { "" } else { "," })
}

pub(crate) fn closing(report: &CheckReport) -> String {
    let fonts: Value = report
        .fonts
        .iter()
        .map(|font| figures("font", json!(font.font.to_string_lossy()), font))
        .collect();
    let errors: Value = report.errors.iter().map(error_json).collect();
    let summary = figures("fonts", report.fonts.len().into(), &report.total());
    format!("\n],\n\"fonts\":{fonts},\n\"errors\":{errors},\n\"summary\":{summary}}}\n")
}

fn figures(key: &str, value: Value, summary: &Summary) -> Value {
    json!({
        key: value,
        "glyphs": summary.glyphs,
        "curve_joins": summary.tally.joins,
        "continuous": summary.tally.continuous,
        "findings": summary.findings(),
        "rules": summary.by_rule().map(|(rule, count)| (rule.into(), count.into())).collect::<Map<_, _>>(),
        "midway_joins": summary.midway.joins,
        "midway_continuous": summary.midway.continuous,
        "baselined": summary.baselined,
        "stale": summary.stale,
    })
}
