//! Findings for a job summary or a pull request's comment.

use super::CheckReport;
use crate::report::words::plain;
use crate::words::{first_of, thousands};

/// Keeps the report well inside a comment's 65,536 characters.
pub(crate) const LIMIT: usize = 50;
/// How many glyphs of each group are named.
const NAMED: usize = 30;

pub(crate) fn render(report: &CheckReport) -> String {
    let mut text = format!(
        "### glyphfair\n\n{}\n\n| Font | Continuity | Findings |\n|---|---|---|\n",
        report.verdict(cell)
    );
    for font in &report.fonts {
        let rules: Vec<String> =
            font.by_rule().map(|(rule, count)| format!("{} `{rule}`", thousands(count))).collect();
        let rules = if rules.is_empty() { "none".into() } else { rules.join(", ") };
        text += &format!(
            "| {} | {} | {rules} |\n",
            cell(&font.font.to_string_lossy()),
            font.continuity()
        );
    }
    for font in &report.fonts {
        let of_font = format!(" in {}", cell(&font.font.to_string_lossy()));
        let of_font = if report.fonts.len() > 1 { &of_font } else { "" };
        for (group, names) in font.groups() {
            text += &format!("\n**{group}{of_font}:** {}\n", cell(&first_of(&names, NAMED)));
        }
    }
    if !report.listed.is_empty() {
        text += "\n| Glyph | Node | Rule | Finding | Fix | File |\n|---|---|---|---|---|---|\n";
    }
    for listed in &report.listed {
        let line = listed.line().map(|line| format!(":{line}")).unwrap_or_default();
        let [glyph, message, file] =
            [listed.title(), listed.message(), listed.file().to_string_lossy().into()]
                .map(|text| cell(&text));
        text += &format!(
            "| {glyph} | {} | `{}` | {message} | {} | {file}{line} |\n",
            listed.node(),
            listed.finding.rule().id,
            listed.remedy()
        );
    }
    if report.unlisted() > 0 {
        text += &format!(
            "\n… and {} more, which `glyphfair check --all` lists.\n",
            thousands(report.unlisted())
        );
    }
    text.extend(
        report.errors.iter().map(|error| format!("\n**Error:** {}\n", cell(&error.to_string()))),
    );
    text
}

/// Character references are text everywhere in Markdown, where backslashes are not.
fn cell(text: &str) -> String {
    let escape = |c: char| match c {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '@' | '#' | ':' => {
            format!("&#{};", u32::from(c))
        }
        _ => c.to_string(),
    };
    plain(text).chars().map(escape).collect()
}
