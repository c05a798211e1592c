//! What `smooth` did.

use serde_json::{Map, Value, json};

use super::style::{BOLD, DIM, END};
use super::{error_json, shown, titled};
use crate::font::Font;
use crate::harm::Harm;
use crate::job::SmoothReport;
use crate::outline::Tally;
use crate::smooth::{Method, Reason, SmoothOptions};
use crate::words::{count, decimal, place, plain, share, some_of, thousands};

/// `is_dry` for `--check`, which changed nothing.
pub(crate) fn text(
    font: &Font,
    report: &SmoothReport,
    options: &SmoothOptions,
    is_dry: bool,
) -> String {
    let output =
        report.output.as_ref().map(|output| format!(" → {}", shown(output))).unwrap_or_default();
    let mut lines = vec![format!("{BOLD}{}{END}{output}", shown(&font.path))];
    let mut row =
        |label: &str, value: String| lines.push(format!("  {DIM}{label:<15}{END}{value}"));
    let shares = |joins, before, after| {
        format!("{} → {BOLD}{}{END} continuous", share(before, joins), share(after, joins))
    };

    let joins = report.curve_joins;
    row(
        "curve joins",
        match joins {
            0 => "none".into(),
            _ => format!(
                "{}: {}",
                thousands(joins),
                shares(joins, report.continuous_before, report.continuous_after)
            ),
        },
    );
    if let [before @ Tally { joins: 1.., .. }, after] = report.midway {
        let after = after.continuous * before.joins / after.joins.max(1);
        row(
            "halfway",
            format!("{} between masters", shares(before.joins, before.continuous, after)),
        );
    }
    let changed =
        format!("{} of {}", thousands(report.changed.len()), count(report.glyphs, "glyph"));
    if is_dry && !report.changed.is_empty() {
        let names: Vec<&str> = report.changed.iter().map(String::as_str).collect();
        row("would change", format!("{changed}: {}", plain(&some_of(&names))));
    } else {
        row(if is_dry { "would change" } else { "changed" }, changed);
    }
    if report.raised > 0 {
        row("quadratics", format!("raised to cubics in {}", count(report.raised, "glyph")));
    }
    if report.kept_quadratics {
        row(
            "quadratics",
            "kept, and solved on their own points by least change, whatever --method says".into(),
        );
    }
    if let Some(glyph) = &report.most_shifted {
        row(
            "largest shift",
            format!(
                "{} thousandths of an em, in {}",
                decimal(report.largest_shift, 1),
                plain(glyph)
            ),
        );
    }
    let reasons = Reason::ALL.into_iter().filter(|&reason| reason != Reason::Harm);
    let left = reasons
        .map(|reason| (report.left(reason), reason.to_string()))
        .chain(Harm::ALL.map(|harm| (report.left_to_avoid(harm), harm.to_string())));
    for (index, (number, why)) in left.filter(|(number, _)| *number > 0).enumerate() {
        row(
            if index == 0 { "left" } else { "" },
            format!("{} {DIM}×{END} {why}", thousands(number)),
        );
    }
    let has_unsolved = [Reason::Shift, Reason::NoGridSolution, Reason::Harm]
        .iter()
        .any(|&reason| report.left(reason) > 0);
    if has_unsolved && options.method == Method::Nodes && !report.kept_quadratics {
        row("", format!("{DIM}--method auto has more freedom, and may fix more{END}"));
    }
    for (index, master, left) in &report.left_joins {
        let glyph = plain(&titled(font.name(*index), &master.name));
        lines.push(format!(
            "    {glyph} {}:{} at {}: {}",
            left.contour,
            left.point,
            place(left.at),
            left.why
        ));
    }
    lines.join("\n") + "\n"
}

pub(crate) fn json(font: &Font, report: &SmoothReport, is_verbose: bool) -> Value {
    let left: Map<_, _> = Reason::ALL
        .iter()
        .map(|&reason| (reason.names().0.into(), report.left(reason).into()))
        .collect();
    let harms: Map<_, _> = Harm::ALL
        .iter()
        .map(|&harm| (harm.names().0.into(), report.left_to_avoid(harm).into()))
        .collect();
    let [before, after] = report.midway;
    let mut value = json!({
        "font": font.path.to_string_lossy(),
        "output": report.output.as_ref().map(|output| output.to_string_lossy()),
        "glyphs": report.glyphs,
        "curve_joins": report.curve_joins,
        "continuous_before": report.continuous_before,
        "continuous_after": report.continuous_after,
        "midway_joins": before.joins,
        "midway_continuous_before": before.continuous,
        "midway_continuous_after": after.continuous,
        "glyphs_changed": report.changed.len(),
        "glyphs_raised": report.raised,
        "kept_quadratics": report.kept_quadratics,
        "largest_shift": decimal(report.largest_shift, 3),
        "largest_shift_glyph": report.most_shifted,
        "left": left,
        "harms": harms,
        "notes": report.notes,
        "errors": report.errors.iter().map(error_json).collect::<Value>(),
    });
    if is_verbose {
        let joins = report.left_joins.iter().map(|(index, master, left)| {
            json!({
                "glyph": font.name(*index),
                "master": Some(&master.name).filter(|name| !name.is_empty()),
                "contour": left.contour,
                "point": left.point,
                "x": left.at.x,
                "y": left.at.y,
                "reason": left.why.reason.names().0,
                "harm": left.why.harm.map(|harm| harm.names().0),
            })
        });
        value["changed"] = json!(report.changed);
        value["left_joins"] = joins.collect();
    }
    value
}
