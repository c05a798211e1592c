//! Findings as SARIF 2.1.0.

use std::path::Path;

use serde_json::{Value, json};

use super::{CheckReport, repository_path};
use crate::check::{Listed, RULES};
use crate::words::plain;

/// GitHub's code scanning keeps this many results of a run.
pub(crate) const LIMIT: usize = 5000;

pub(crate) fn render(report: &CheckReport) -> String {
    let rules =
        RULES.map(|rule| json!({ "id": rule.id, "shortDescription": { "text": rule.reason } }));
    let notifications = report
        .errors
        .iter()
        .map(|error| json!({ "level": "error", "message": message(&error.to_string()) }));
    let log = json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "glyphfair", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "invocations": [{
                "executionSuccessful": report.errors.is_empty(),
                "toolExecutionNotifications": notifications.collect::<Value>(),
            }],
            "results": report.listed.iter().map(result).collect::<Value>(),
            "properties": { "findings": report.total().findings(), "notListed": report.unlisted() },
        }],
    });
    format!("{log:#}\n")
}

fn result(listed: &Listed) -> Value {
    json!({
        "ruleId": listed.finding.rule().id,
        "ruleIndex": listed.finding.rule,
        "level": "error",
        "message": message(&listed.sentence()),
        "locations": [{
            // GitHub wants a line even in a binary file.
            "physicalLocation": {
                "artifactLocation": { "uri": uri(listed.file()) },
                "region": { "startLine": listed.line().unwrap_or(1) },
            },
            "logicalLocations": [{ "name": listed.glyph }],
        }],
    })
}

/// In a SARIF message, brackets make links and braces make placeholders.
fn message(text: &str) -> Value {
    json!({ "text": plain(text).replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}") })
}

fn uri(file: &Path) -> String {
    let path = repository_path(file);
    let escape = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    let scheme = if path.starts_with('/') { "file://" } else { "" };
    path.bytes().map(escape).fold(scheme.to_owned(), |uri, part| uri + &part)
}
