//! Text files in whatever encoding they come, written back in the same.

use std::sync::OnceLock;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::Fault;

#[derive(Debug)]
pub(crate) struct Text {
    /// Without any byte-order mark. Line ends are as in the file.
    pub content: String,
    encoding: &'static Encoding,
    has_mark: bool,
    line_starts: OnceLock<Vec<usize>>,
}

impl Text {
    pub fn decode(mut bytes: Vec<u8>) -> Result<Self, Fault> {
        if bytes.starts_with(b"bplist0") {
            return Err(Fault::unsupported(
                "it is a binary property list; convert it with `plutil -convert xml1`",
            ));
        }
        if matches!(bytes[..], [0, 0, ..] | [_, _, 0, 0, ..]) {
            return Err(Fault::unsupported("it is UTF-32, or no text at all; save it as UTF-8"));
        }
        let (encoding, mark) = match Encoding::for_bom(&bytes) {
            Some(found) => found,
            None => (unmarked_encoding(&bytes)?, 0),
        };
        bytes.drain(..mark);
        let is_legacy = ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding);
        if is_legacy && encoding.encode(&encoding.decode_without_bom_handling(&bytes).0).0 != bytes
        {
            let name = encoding.name();
            return Err(Fault::unsupported(format!(
                "it has bytes that {name} would not write back the same; save it as UTF-8"
            )));
        }
        let content = if encoding == UTF_8 {
            String::from_utf8(bytes).map_err(|error| {
                let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                let line = 1 + valid.iter().filter(|&&byte| byte == b'\n').count();
                Fault::malformed(format!(
                    "line {line} is not UTF-8, and the file declares no other encoding; save it as UTF-8")).because(error.utf8_error()) })?
        } else {
            let decoded = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
            decoded
                .ok_or_else(|| Fault::malformed(format!("it is not valid {}", encoding.name())))?
                .into_owned()
        };
        Ok(Self { content, encoding, has_mark: mark > 0, line_starts: OnceLock::new() })
    }

    /// `content` as this file would store it.
    pub fn encode(&self, content: &str) -> Vec<u8> {
        let mark = if self.has_mark { "\u{feff}" } else { "" };
        let units = || mark.encode_utf16().chain(content.encode_utf16());
        if self.encoding == UTF_16LE {
            units().flat_map(u16::to_le_bytes).collect()
        } else if self.encoding == UTF_16BE {
            units().flat_map(u16::to_be_bytes).collect()
        } else {
            [mark.as_bytes(), &self.encoding.encode(content).0].concat()
        }
    }

    /// The line, from 1, that holds the byte `offset` of the content.
    pub fn line_of(&self, offset: usize) -> usize {
        let starts = self.line_starts.get_or_init(|| {
            let bytes = self.content.as_bytes();
            let ends_line = |i: usize| {
                bytes[i] == b'\n' || (bytes[i] == b'\r' && bytes.get(i + 1) != Some(&b'\n'))
            };
            (0..bytes.len()).filter(|&i| ends_line(i)).map(|i| i + 1).collect()
        });
        1 + starts.partition_point(|&start| start <= offset)
    }

    /// The error for content that does not parse. A merge conflict explains it better than `cause`.
    pub fn syntax_fault(&self, cause: impl std::fmt::Display) -> Fault {
        match self.content.lines().position(|line| line.starts_with("<<<<<<<")) {
            Some(line) => {
                Fault::malformed(format!("line {} starts an unresolved merge conflict", line + 1))
            }
            None if self.content.trim().is_empty() => Fault::malformed("it is empty"),
            None => Fault::malformed(cause),
        }
    }
}

fn unmarked_encoding(bytes: &[u8]) -> Result<&'static Encoding, Fault> {
    match bytes {
        [0, 1..=127, ..] => return Ok(UTF_16BE),
        [1..=127, 0, ..] => return Ok(UTF_16LE),
        _ => {}
    }
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = start.strip_prefix("<?xml").and_then(|rest| rest.split("?>").next());
    let Some(label) =
        declaration.and_then(|d| d.split_once("encoding")?.1.split(['"', '\'']).nth(1))
    else {
        return Ok(UTF_8);
    };
    // Python's spellings are as common in fonts as the registered ones.
    let plain = label.to_ascii_lowercase().replace(['-', '_'], "").replace("macroman", "macintosh");
    let known = Encoding::for_label_no_replacement(label.as_bytes())
        .or(Encoding::for_label(plain.as_bytes()));
    // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
    known
        .map(Encoding::output_encoding)
        .ok_or_else(|| Fault::unsupported(format!("its encoding, {label}, is unknown")))
}

/// A number as files spell it: `5`, `+5`, `5.0`, `1e2`, with or without space around it.
pub(super) fn number(spelling: &str) -> Result<f64, Fault> {
    spelling.trim().parse().map_err(|_| {
        let has_comma = spelling.trim().replace(',', ".").parse::<f64>().is_ok();
        let hint = if has_comma { "; it has a comma, and decimals take a point" } else { "" };
        Fault::malformed(format!("{spelling:?} is not a number{hint}"))
    })
}
