//! Numbers and names as messages spell them.

/// `1234567` as `1,234,567`.
pub(crate) fn thousands(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", thousands(number / 1000), number % 1000),
    }
}

/// `1 glyph`, `2 glyphs`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", thousands(number), if number == 1 { "" } else { "s" })
}

/// The first few of `names`, and how many more there are.
pub(crate) fn some_of(names: &[&str]) -> String {
    first_of(names, 5)
}

/// The same for the first `most`.
pub(crate) fn first_of(names: &[&str], most: usize) -> String {
    match names.split_at_checked(most) {
        Some((first, rest @ [_, ..])) => {
            format!("{} and {} more", first.join(", "), thousands(rest.len()))
        }
        _ => names.join(", "),
    }
}

/// `value` to at most `places` decimals, with no trailing zeros.
pub(crate) fn decimal(value: f64, places: i32) -> f64 {
    let scale = 10_f64.powi(places);
    (value * scale).round() / scale + 0.0
}

/// A point as `x,y`.
pub(crate) fn coordinates(at: kurbo::Point) -> String {
    format!("{},{}", decimal(at.x, 3), decimal(at.y, 3))
}

/// The radius of `curvature`, or `straight`.
pub(crate) fn radius(curvature: f64) -> String {
    match curvature.abs().recip() {
        ..100.0 => decimal(curvature.abs().recip(), 1).to_string(),
        radius @ ..1e6 => radius.round().to_string(),
        _ => "straight".into(),
    }
}

/// The message for a `name` that is none of `known`, with the nearest one if it is near.
pub(crate) fn unknown<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.collect();
    let similarity =
        |other: &str| strsim::jaro_winkler(&name.to_lowercase(), &other.to_lowercase());
    match known.iter().max_by(|a, b| similarity(a).total_cmp(&similarity(b))) {
        Some(nearest) if name.len() < 100 && similarity(nearest) > 0.8 => {
            format!("unknown {what} `{name}`; did you mean `{nearest}`?")
        }
        _ if (1..=30).contains(&known.len()) => {
            format!("unknown {what} `{name}`; use one of {}", known.join(", "))
        }
        _ => format!("unknown {what} `{name}`"),
    }
}
