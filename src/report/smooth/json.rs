//! What `smooth` did, for programs. It is written font by font.

use std::borrow::Cow;
use std::path::Path;

use serde::Serialize;

use crate::report::{ErrorJson, JSON_VERSION, Keyed, errors_json, json_of, named};
use crate::words::decimal;
use crate::{Error, Harm, LeftInFont, Reason, SmoothReport};

#[derive(Serialize)]
pub(crate) struct FontJson<'a> {
    font: Cow<'a, str>,
    output: Option<Cow<'a, str>>,
    glyphs: usize,
    curve_joins: usize,
    curve_joins_after: usize,
    continuous_before: usize,
    continuous_after: usize,
    midway_joins: usize,
    midway_continuous_before: usize,
    midway_continuous_after: usize,
    bumps_before: Option<usize>,
    bumps_after: Option<usize>,
    glyphs_changed: usize,
    glyphs_raised: usize,
    kept_quadratics: bool,
    largest_shift: f64,
    largest_shift_glyph: Option<&'a str>,
    left: Keyed<&'a str, usize>,
    harms: Keyed<&'a str, usize>,
    kinks_before: usize,
    kinks_after: usize,
    notes: &'a [String],
    errors: Vec<ErrorJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    changed: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    left_joins: Option<Vec<LeftJson<'a>>>,
}

#[derive(Serialize)]
struct LeftJson<'a> {
    glyph: &'a str,
    master: Option<&'a str>,
    contour: usize,
    point: usize,
    x: f64,
    y: f64,
    reason: &'a str,
    obstacle: Option<&'a str>,
    harm: Option<&'a str>,
    other_master: Option<&'a str>,
}

fn left_json(LeftInFont { glyph, master, towards, join }: &LeftInFont) -> LeftJson<'_> {
    LeftJson {
        glyph,
        master: named(&master.name),
        contour: join.contour,
        point: join.point,
        x: join.at.x,
        y: join.at.y,
        reason: join.reason().id(),
        obstacle: join.why.obstacle.map(|obstacle| obstacle.names().0),
        harm: join.harm().map(Harm::id),
        other_master: towards.as_ref().map(|other| &*other.name),
    }
}

pub(crate) fn opening() -> String {
    format!("{{\"version\":{JSON_VERSION},\"fonts\":[")
}

pub(crate) fn font<'a>(path: &'a Path, report: &'a SmoothReport, is_verbose: bool) -> FontJson<'a> {
    let [before, after] = report.midway;
    FontJson {
        font: path.to_string_lossy(),
        output: report.output.as_ref().map(|output| output.to_string_lossy()),
        glyphs: report.glyphs,
        curve_joins: report.curve_joins,
        curve_joins_after: report.curve_joins_after,
        continuous_before: report.continuous_before,
        continuous_after: report.continuous_after,
        midway_joins: before.joins,
        midway_continuous_before: before.continuous,
        midway_continuous_after: after.continuous,
        bumps_before: report.bumps.map(|[before, _]| before),
        bumps_after: report.bumps.map(|[_, after]| after),
        glyphs_changed: report.changed.len(),
        glyphs_raised: report.raised,
        kept_quadratics: report.kept_quadratics,
        largest_shift: decimal(report.largest_shift, 3),
        largest_shift_glyph: report.most_shifted.as_deref(),
        left: Keyed(Reason::ALL.map(|reason| (reason.id(), report.left(reason))).into()),
        harms: Keyed(Harm::ALL.map(|harm| (harm.id(), report.left_to_avoid(harm))).into()),
        kinks_before: report.kinks_before,
        kinks_after: report.left_counts.sum(|why| why.reason.is_kink()),
        notes: &report.notes,
        errors: errors_json(&report.errors),
        changed: is_verbose.then_some(&report.changed),
        left_joins: is_verbose.then(|| report.left_joins.iter().map(left_json).collect()),
    }
}

pub(crate) fn closing(errors: &[Error]) -> String {
    format!("\n],\n\"errors\":{}}}\n", json_of(&errors_json(errors)))
}
