//! The labelled rows that the summaries of `smooth` and `tidy` are made of.

use std::fmt::Display;
use std::path::Path;

use crate::document::SmoothReport;
use crate::outline::Tally;
use crate::report::shown;
use crate::report::style::{BOLD, DIM, END};
use crate::report::words::{plain, share};
use crate::words::{count, decimal, some_of, thousands};

/// How many reasons a summary gives for what was left.
const LARGEST_REASONS: usize = 3;

pub(in crate::report) struct Rows {
    pub text: String,
    /// The width of the labels' column.
    width: usize,
}

/// `before → after`.
pub(in crate::report) fn counts([before, after]: [usize; 2]) -> String {
    format!("{} → {BOLD}{}{END}", thousands(before), thousands(after))
}

impl Rows {
    /// Starts with the font's name, and where it was written.
    pub fn new(font: &Path, report: &SmoothReport, width: usize) -> Self {
        let output = report
            .output
            .as_ref()
            .map(|output| format!(" → {}", shown(output)))
            .unwrap_or_default();
        Self { text: format!("{BOLD}{}{END}{output}\n", shown(font)), width }
    }

    pub fn row(&mut self, label: &str, value: String) {
        self.text += &format!("  {DIM}{label:<0$}{END}{value}\n", self.width);
    }

    /// Continuity, bumps, and how much changed. `is_dry` for `--check`, which changed nothing.
    /// `how_kept` ends the row about quadratics that were kept.
    pub fn figures(&mut self, report: &SmoothReport, is_dry: bool, how_kept: &str) {
        let shares = |[before, after]: [Tally; 2]| {
            let [before, after] = [before, after].map(|tally| share(tally.continuous, tally.joins));
            format!("{before} → {BOLD}{after}{END} continuous")
        };

        let before = Tally { joins: report.curve_joins, continuous: report.continuous_before };
        let after = Tally { joins: report.curve_joins_after, continuous: report.continuous_after };
        match before.joins {
            0 => self.row("curve joins", "none".into()),
            joins => self
                .row("curve joins", format!("{}: {}", thousands(joins), shares([before, after]))),
        }
        if let Some(bumps) = report.bumps {
            self.row("bumps", counts(bumps));
        }
        if report.midway[0].joins > 0 {
            self.row("halfway", format!("{} between masters", shares(report.midway)));
        }
        let changed =
            format!("{} of {}", thousands(report.changed.len()), count(report.glyphs, "glyph"));
        if is_dry && !report.changed.is_empty() {
            let names: Vec<&str> = report.changed.iter().map(String::as_str).collect();
            self.row("would change", format!("{changed}: {}", plain(&some_of(&names))));
        } else {
            self.row(if is_dry { "would change" } else { "changed" }, changed);
        }
        if report.raised > 0 {
            self.row(
                "quadratics",
                format!("raised to cubics in {}", count(report.raised, "glyph")),
            );
        }
        if report.kept_quadratics {
            let words = match report.raised {
                0 => format!("kept, and solved on their own points{how_kept}"),
                _ => "kept in the contours that could not be raised".into(),
            };
            self.row("quadratics", words);
        }
        if let Some(glyph) = &report.most_shifted {
            self.row(
                "largest shift",
                format!(
                    "{} thousandths of an em, in {}",
                    decimal(report.largest_shift, 1),
                    plain(glyph)
                ),
            );
        }
    }

    /// The largest of `reasons`, each with how often it holds, or all of them if `is_verbose`. The
    /// glyph that has the `most` is named if it has over half.
    pub fn reasons(
        &mut self,
        label: &str,
        mut reasons: Vec<(impl Display, usize)>,
        most: Option<&(String, usize)>,
        is_verbose: bool,
    ) {
        let all: usize = reasons.iter().map(|(_, number)| number).sum();
        reasons.sort_by_key(|(_, number)| std::cmp::Reverse(*number));
        let listed = if is_verbose { reasons.len() } else { reasons.len().min(LARGEST_REASONS) };
        let rest = reasons.split_off(listed);
        for (index, (why, number)) in reasons.into_iter().enumerate() {
            let label = if index == 0 { label } else { "" };
            self.row(label, format!("{} {DIM}×{END} {why}", thousands(number)));
        }
        if !rest.is_empty() {
            let others = thousands(rest.iter().map(|(_, number)| number).sum());
            self.row("", format!("{others} for other reasons{DIM} (--verbose){END}"));
        }
        if let Some((glyph, number)) = most.filter(|most| 2 * most.1 > all) {
            let how_many = if *number == all { "all".into() } else { thousands(*number) };
            self.row("", format!("{how_many} of these in {}", plain(glyph)));
        }
    }
}
