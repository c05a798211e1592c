//! What `smooth` did.

pub(crate) mod json;
pub(super) mod rows;

use std::path::Path;

use super::style::{DIM, END};
use super::titled;
use crate::document::{LeftInFont, SmoothReport};
use crate::report::words::plain;
use crate::smooth::{Kinks, Method, Reason, SmoothOptions};
use crate::words::{coordinates, thousands};
use rows::Rows;

/// `is_dry` for `--check`, which changed nothing.
pub(crate) fn text(
    font: &Path,
    report: &SmoothReport,
    options: &SmoothOptions,
    is_dry: bool,
) -> String {
    let mut rows = Rows::new(font, report, 15);
    rows.figures(report, is_dry, " by least change, whatever --method says");
    let kinks = report.left_counts.sum(|why| why.reason.is_kink());
    match options.kinks {
        Kinks::Fix if report.kinks_before + kinks > 0 => {
            rows.row("kinks", rows::counts([report.kinks_before, kinks]));
        }
        Kinks::Leave if kinks > 0 => {
            rows.row(
                "kinks",
                format!("{}, which --kinks fix would try to repair", thousands(kinks)),
            );
        }
        _ => {}
    }
    let counts = &report.left_counts.0;
    let failed = counts.iter().filter(|(why, _)| why.obstacle.is_some()).copied().collect();
    // `--verbose` lists the joins, and so all the reasons too.
    rows.reasons("could not fix", failed, report.most_left.as_ref(), !report.left_joins.is_empty());
    let has_unsolved = [Reason::Shift, Reason::NoGridSolution, Reason::Harm]
        .iter()
        .any(|&reason| report.left(reason) > 0);
    if has_unsolved && options.method == Method::Nodes && !report.kept_quadratics {
        rows.row("", format!("{DIM}--method auto has more freedom, and may fix more{END}"));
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
        rows.row(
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
        rows.text +=
            &format!("    {glyph} {}:{} at {at}: {}\n", join.contour, join.point, join.why);
    }
    rows.text
}
