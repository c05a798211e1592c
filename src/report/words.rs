//! Text that only reports need.

/// `part` of `total` as a percentage. Only all of it is 100%.
pub(crate) fn share(part: usize, total: usize) -> String {
    match total {
        _ if part >= total => "100%".into(),
        _ => format!("{:.1}%", (100.0 * part as f64 / total as f64).min(99.9)),
    }
}

/// `text` with line ends, terminal escapes and direction overrides spelt out, so it stays text.
pub(crate) fn plain(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => {
                plain.extend(c.escape_unicode())
            }
            _ if c.is_control() => plain.extend(c.escape_default()),
            _ => plain.push(c),
        }
    }
    plain
}
