//! Findings for a person at a terminal.

use super::CheckReport;
use crate::report::shown;
use crate::report::style::{BOLD, DIM, END, RULE};
use crate::report::words::plain;
use crate::words::{some_of, thousands};

/// Two lines each, and the summary still fits the screen.
pub(crate) const LIMIT: usize = 13;

pub(crate) fn findings(report: &CheckReport) -> String {
    let mut text = String::new();
    for listed in &report.listed {
        let line = listed.line().map(|line| format!(":{line}")).unwrap_or_default();
        let (file, rule) = (shown(listed.file()), listed.finding.rule().id);
        text += &format!(
            "{file}{line}: {RULE}{rule}{END} {BOLD}{}{END} {}{}\n",
            plain(&listed.title()),
            listed.node(),
            listed
                .repeated()
                .map(|repeated| format!("{DIM}; {}{END}", plain(&repeated)))
                .unwrap_or_default()
        );
        text +=
            &format!("    {} {DIM}({}){END}\n", plain(&listed.finding.message()), listed.remedy());
    }
    text
}

pub(crate) fn summary(report: &CheckReport) -> String {
    let mut text = String::new();
    if report.unlisted() > 0 {
        let more = thousands(report.unlisted());
        text += &format!(
            "{DIM}… and {more} more. List them with --all, or see them with `glyphfair proof`.{END}\n"
        );
    }
    if !text.is_empty() || !report.listed.is_empty() {
        text.push('\n');
    }
    for font in &report.fonts {
        text += &format!("{BOLD}{}{END}: {}\n", shown(&font.font), font.continuity());
        for (group, names) in font.groups() {
            text += &format!("  {DIM}{group}:{END} {}\n", plain(&some_of(&names)));
        }
        text.extend(
            font.by_rule()
                .map(|(rule, count)| format!("  {:>7} {RULE}{rule}{END}\n", thousands(count))),
        );
    }
    text += &(report.verdict(plain) + "\n");
    if !report.has_recommended {
        text += &format!(
            "{DIM}--select recommended also finds slight corners, lumps, steps and tilted extremes.{END}\n"
        );
    }
    text
}
