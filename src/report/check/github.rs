//! Findings as GitHub Actions annotations.

use super::{CheckReport, archive_around, repository_path};
use crate::report::words::plain;
use crate::words::thousands;

/// GitHub shows ten errors from one step, and drops the rest without a word.
pub(crate) const LIMIT: usize = 10;

pub(crate) fn render(report: &CheckReport) -> String {
    let mut text = String::new();
    // GitHub limits warnings separately from errors, so these displace no finding.
    for error in report.errors.iter().take(LIMIT) {
        let file = archive_around(error.path()).unwrap_or(error.path());
        let file = property(&repository_path(file));
        text += &format!("::warning file={file},title=not checked::{}\n", data(&error.to_string()));
    }
    for listed in &report.listed {
        let (file, line) = listed.committed();
        let line = line.map(|line| format!(",line={line}")).unwrap_or_default();
        let (file, rule) = (property(&repository_path(file)), listed.finding.rule().id);
        text += &format!("::error file={file}{line},title={rule}::{}\n", data(&listed.sentence()));
    }
    let more = format!(
        " {} more are not annotated; --format markdown lists more.",
        thousands(report.unlisted())
    );
    text + &format!(
        "::notice title=glyphfair::{}{}\n",
        data(&report.verdict(str::to_owned)),
        if report.unlisted() > 0 { &more } else { "" }
    )
}

fn data(text: &str) -> String {
    plain(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
