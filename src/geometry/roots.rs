//! Real roots of a small polynomial on an interval.
//!
//! kurbo's closed forms lose roots when the leading coefficient is tiny, and near double roots.
//! Bisecting between the roots of the derivative does not.

/// Every place in `low..=high` where the polynomial changes sign, in order. Coefficients ascend.
pub(super) fn crossings(coefficients: &[f64], low: f64, high: f64) -> Vec<f64> {
    if coefficients.len() < 2 {
        return Vec::new();
    }
    let negative = |x: f64| coefficients.iter().rev().fold(0.0, |sum, c| sum * x + c) < 0.0;
    let mut fences = vec![low];
    fences.extend(turning_points(coefficients, low, high));
    fences.push(high);
    let bisect = |mut left: f64, mut right: f64| {
        let starts_negative = negative(left);
        for _ in 0..80 {
            let middle = left.midpoint(right);
            *(if negative(middle) == starts_negative { &mut left } else { &mut right }) = middle;
        }
        left
    };
    let spans = fences.windows(2).filter(|span| negative(span[0]) != negative(span[1]));
    spans.map(|span| bisect(span[0], span[1])).collect()
}

/// Where the polynomial has an extremum, which is where a double root hides.
pub(super) fn turning_points(coefficients: &[f64], low: f64, high: f64) -> Vec<f64> {
    let powers = coefficients.iter().enumerate().skip(1);
    let derivative: Vec<f64> = powers.map(|(power, c)| power as f64 * c).collect();
    crossings(&derivative, low, high)
}
