//! What `smooth` did.

pub(crate) mod json;

use std::path::Path;

use super::style::{BOLD, DIM, END};
use super::{shown, titled};
use crate::document::{LeftInFont, SmoothReport};
use crate::outline::Tally;
use crate::report::words::{plain, share};
use crate::smooth::{Kinks, Method, Reason, SmoothOptions};
use crate::words::{coordinates, count, decimal, some_of, thousands};

/// How many reasons the summary gives for the joins that could not be fixed.
const LARGEST_REASONS: usize = 3;

/// `is_dry` for `--check`, which changed nothing.
pub(crate) fn text(
    font: &Path,
    report: &SmoothReport,
    options: &SmoothOptions,
    is_dry: bool,
) -> String {
    let output =
        report.output.as_ref().map(|output| format!(" → {}", shown(output))).unwrap_or_default();
    let mut lines = vec![format!("{BOLD}{}{END}{output}", shown(font))];
    let mut row =
        |label: &str, value: String| lines.push(format!("  {DIM}{label:<15}{END}{value}"));
    let shares = |[before, after]: [Tally; 2]| {
        let [before, after] = [before, after].map(|tally| share(tally.continuous, tally.joins));
        format!("{before} → {BOLD}{after}{END} continuous")
    };

    let before = Tally { joins: report.curve_joins, continuous: report.continuous_before };
    let after = Tally { joins: report.curve_joins_after, continuous: report.continuous_after };
    match before.joins {
        0 => row("curve joins", "none".into()),
        joins => row("curve joins", format!("{}: {}", thousands(joins), shares([before, after]))),
    }
    if let Some([before, after]) = report.bumps {
        row("bumps", format!("{} → {BOLD}{}{END}", thousands(before), thousands(after)));
    }
    if report.midway[0].joins > 0 {
        row("halfway", format!("{} between masters", shares(report.midway)));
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
    let kinks = report.left_counts.sum(|why| why.reason.is_kink());
    match options.kinks {
        Kinks::Fix if report.kinks_before + kinks > 0 => {
            row(
                "kinks",
                format!("{} → {BOLD}{}{END}", thousands(report.kinks_before), thousands(kinks)),
            );
        }
        Kinks::Leave if kinks > 0 => {
            row("kinks", format!("{}, which --kinks fix would try to repair", thousands(kinks)));
        }
        _ => {}
    }
    let counts = &report.left_counts.0;
    let mut failed = Vec::from_iter(counts.iter().filter(|(why, _)| why.obstacle.is_some()));
    failed.sort_by_key(|(_, number)| std::cmp::Reverse(*number));
    // `--verbose` lists the joins, and so all the reasons too.
    let rest = failed.split_off(if report.left_joins.is_empty() {
        failed.len().min(LARGEST_REASONS)
    } else {
        failed.len()
    });
    for (index, (why, number)) in failed.into_iter().enumerate() {
        row(
            if index == 0 { "could not fix" } else { "" },
            format!("{} {DIM}×{END} {why}", thousands(*number)),
        );
    }
    if !rest.is_empty() {
        let joins = thousands(rest.iter().map(|(_, number)| number).sum());
        row("", format!("{joins} for other reasons{DIM} (--verbose){END}"));
    }
    let has_unsolved = [Reason::Shift, Reason::NoGridSolution, Reason::Harm]
        .iter()
        .any(|&reason| report.left(reason) > 0);
    if has_unsolved && options.method == Method::Nodes && !report.kept_quadratics {
        row("", format!("{DIM}--method auto has more freedom, and may fix more{END}"));
    }
    for (index, (why, number)) in
        counts.iter().filter(|(why, _)| why.obstacle.is_none()).enumerate()
    {
        let flag = match why.reason {
            Reason::Inflection => " (--inflections)",
            Reason::Line => " (--lines)",
            reason if reason.is_kink() => " (--kinks)",
            _ => "",
        };
        row(
            if index == 0 { "not asked for" } else { "" },
            format!("{} {DIM}×{END} {why}{DIM}{flag}{END}", thousands(*number)),
        );
    }
    for LeftInFont { glyph, master, towards, join } in &report.left_joins {
        let masters = match towards {
            Some(other) => format!("{} to {}", master.name, other.name),
            None => master.name.clone(),
        };
        let (glyph, at) = (plain(&titled(glyph, &masters)), coordinates(join.at));
        lines.push(format!("    {glyph} {}:{} at {at}: {}", join.contour, join.point, join.why));
    }
    lines.join("\n") + "\n"
}
