//! Findings as SARIF 2.1.0.

use std::path::Path;

use serde_json::{Value, json};

use super::{CheckReport, repository_path};
use crate::check::{Finding, RULES};
use crate::gather::Listed;
use crate::report::words::plain;

/// GitHub's code scanning keeps this many results of a run.
pub(crate) const LIMIT: usize = 5000;

pub(crate) fn render(report: &CheckReport) -> String {
    let rules = RULES.map(|rule| {
        let help = format!("{} `glyphfair proof --select {}` draws it.", rule.reason, rule.id);
        json!({
            "id": rule.id,
            "shortDescription": { "text": rule.reason },
            "fullDescription": { "text": rule.reason },
            "help": { "text": help },
        })
    });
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
    let (file, own_line) = listed.committed();
    let line = own_line.unwrap_or(1);
    let mut result = json!({
        "ruleId": listed.finding.rule().id,
        "ruleIndex": listed.finding.rule,
        "level": "error",
        "message": message(&listed.sentence()),
        "locations": [{
            // GitHub wants a line even in a binary file.
            "physicalLocation": {
                "artifactLocation": { "uri": uri(file) },
                "region": { "startLine": line, "startColumn": 1, "endLine": line, "endColumn": 2 },
            },
            "logicalLocations": [{ "name": listed.glyph }],
        }],
    });
    // GitHub's upload hashes a line itself, and warns of each fingerprint that differs from its own.
    if own_line.is_none() {
        result["partialFingerprints"] = json!({ "primaryLocationLineHash": fingerprint(listed) });
    }
    result
}

/// What GitHub knows an alert by from run to run, where all of a file's findings share one line.
fn fingerprint(listed: &Listed) -> String {
    let Finding { master, towards, contour, join, .. } = &listed.finding;
    // Doubled nodes share a join.
    let join =
        if listed.finding.rule().is_of_points() { listed.finding.node().ordinal } else { *join };
    let towards = towards.as_ref().map_or("", |other| &other.1.name);
    let mut checksum = flate2::Crc::new();
    checksum.update([&listed.glyph, &master.name, towards].join("\0").as_bytes());
    format!("{:08x}{contour:04x}{join:04x}:1", checksum.sum())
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
