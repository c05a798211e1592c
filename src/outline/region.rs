//! The parts of a design space that a master influences, as OpenType's variations define them.

/// For each axis, where a master's influence starts, peaks and ends. The default is at 0.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Region(pub Vec<[f64; 3]>);

impl Region {
    /// How much of its master's difference applies at `location`.
    pub fn scalar(&self, location: &[f64]) -> f64 {
        let factor = |(&[start, peak, end], &value): (&[f64; 3], &f64)| match value {
            _ if peak == 0.0
                || start > peak
                || peak > end
                || start * end < 0.0
                || value == peak =>
            {
                1.0
            }
            _ if value <= start || value >= end => 0.0,
            _ if value < peak => (value - start) / (peak - start),
            _ => (end - value) / (end - peak),
        };
        self.0.iter().zip(location).map(factor).product()
    }

    pub fn peak(&self) -> Vec<f64> {
        self.0.iter().map(|axis| axis[1]).collect()
    }

    /// The region of a master at `peak`, cut back so that it leaves each of the `earlier` masters
    /// on the same axes as it is.
    fn around(peak: &[f64], earlier: &[&[f64]]) -> Self {
        let mut region = Self(
            peak.iter()
                .map(|&at| {
                    if at == 0.0 {
                        [0.0; 3]
                    } else {
                        [at.signum().min(0.0), at, at.signum().max(0.0)]
                    }
                })
                .collect(),
        );
        for &other in earlier {
            if other.iter().zip(peak).any(|(a, b)| (*a == 0.0) != (*b == 0.0))
                || region.scalar(other) == 0.0
            {
                continue;
            }
            let edge = |axis: usize| if other[axis] < peak[axis] { 0 } else { 2 };
            let kept = |axis: usize| {
                if other[axis] == peak[axis] {
                    0.0
                } else {
                    (other[axis] - peak[axis]) / (region.0[axis][edge(axis)] - peak[axis])
                }
            };
            // The cut goes across the axes on which it takes least away.
            let shares: Vec<f64> = (0..peak.len()).map(kept).collect();
            let most = shares.iter().copied().fold(0.0, f64::max);
            (0..peak.len())
                .filter(|&axis| most > 0.0 && shares[axis] == most)
                .for_each(|axis| region.0[axis][edge(axis)] = other[axis]);
        }
        region
    }
}

/// How much each of the masters at `peaks` weighs at `location`. Both run from -1 to 1 on each
/// axis, and one master lies at the origin.
pub(crate) fn weights(peaks: &[Vec<f64>], location: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..peaks.len()).collect();
    order.sort_by_key(|&master| {
        (
            peaks[master].iter().filter(|&&at| at != 0.0).count(),
            (peaks[master].iter().map(|at| at.abs()).sum::<f64>() * 1e9) as u64,
        )
    });
    let sorted: Vec<&[f64]> = order.iter().map(|&master| &peaks[master][..]).collect();
    let regions: Vec<Region> =
        (0..sorted.len()).map(|rank| Region::around(sorted[rank], &sorted[..rank])).collect();
    let shares = regions.iter().map(|region| region.scalar(location)).collect();
    let mut weights = vec![0.0; peaks.len()];
    let ranked = shares_to_weights(shares, |rank, earlier| regions[earlier].scalar(sorted[rank]));
    order.into_iter().zip(ranked).for_each(|(master, weight)| weights[master] = weight);
    weights
}

/// From how much of each master's difference applies, to how much of each master does. A master's
/// difference is what the earlier ones leave, given their `scalar` at its peak.
pub(super) fn shares_to_weights(
    mut shares: Vec<f64>,
    scalar: impl Fn(usize, usize) -> f64,
) -> Vec<f64> {
    for master in (0..shares.len()).rev() {
        let share = if shares[master].abs() < 1e-12 { 0.0 } else { shares[master] };
        shares[master] = share;
        (0..master)
            .filter(|_| share != 0.0)
            .for_each(|earlier| shares[earlier] -= share * scalar(master, earlier));
    }
    shares
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn corners_blend_bilinearly_and_an_intermediate_splits_its_axis() {
        let corners = [[1., 1.], [0., 0.], [1., 0.], [0., 1.]].map(Vec::from);
        assert_eq!(weights(&corners, &[0.25, 0.5]), [0.125, 0.375, 0.125, 0.375]);
        let line = [[0.], [1.], [0.5], [-1.]].map(Vec::from);
        assert_eq!(weights(&line, &[0.75]), [0., 0.5, 0.5, 0.]);
        assert_eq!(weights(&line, &[-0.25]), [0.75, 0., 0., 0.25]);
    }
}
