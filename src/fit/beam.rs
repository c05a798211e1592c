//! The lattice points nearest to a point, in the metric of a quadratic cost.
//!
//! With L the cost's Cholesky factor and c its centre, a point z costs
//!
//! ```text
//!   |Lᵀ(z − c)|²  =  Σᵢ ( Lᵢᵢ(zᵢ − cᵢ) + Σⱼ₌ᵢ₊₁ Lⱼᵢ(zⱼ − cⱼ) )²
//! ```
//!
//! Term i needs only the coordinates from i on. So they are rounded one at a time, from the last,
//! and each rounding moves the best value of those still to come, which make up for it. Keeping one
//! partial rounding is Babai's nearest plane; keeping the cheapest few is the K-best search of
//! radio decoders. It may miss the very nearest point, which is NP-hard to find, and it always ends.

use super::matrix::Matrix;
use crate::outline::Lattice;

/// Up to `width` lattice points around `centre`, cheapest first, one after the other. `factor` is
/// the cost's Cholesky factor.
pub(super) fn nearest(factor: &Matrix, centre: &[f64], lattice: Lattice, width: usize) -> Vec<f64> {
    let (size, step) = (centre.len(), lattice.step());
    // A state holds the values chosen so far and, below them, their pull on the rest.
    let (mut states, mut costs) = (Vec::with_capacity(size * width), Vec::with_capacity(width));
    states.resize(size, 0.0);
    costs.push(0.0);
    let mut next = Vec::with_capacity(size * width);
    let mut branches: Vec<(f64, usize, f64)> = Vec::with_capacity(3 * width);
    for level in (0..size).rev() {
        let stiffness = factor.get(level, level);
        branches.clear();
        for (state, cost) in costs.iter().enumerate() {
            let best = centre[level] - states[state * size + level] / stiffness;
            let near = lattice.snap(best);
            let away = step.copysign(best - near);
            let values = [near, near + away, near - away];
            branches.extend(
                values.map(|value| (cost + (stiffness * (value - best)).powi(2), state, value)),
            );
        }
        // Costs are not negative, so their bits order as they do.
        if branches.len() > width {
            branches.select_nth_unstable_by_key(width, |branch| branch.0.to_bits());
            branches.truncate(width);
        }
        if level == 0 {
            branches.sort_unstable_by_key(|branch| branch.0.to_bits());
        }
        let (first, band) = factor.band(level);
        next.clear();
        costs.clear();
        for &(cost, state, value) in &branches {
            let start = next.len();
            next.extend_from_slice(&states[state * size..][..size]);
            next[start + level] = value;
            let error = value - centre[level];
            next[start + first..]
                .iter_mut()
                .zip(band)
                .for_each(|(pull, cell)| *pull += cell * error);
            costs.push(cost);
        }
        std::mem::swap(&mut states, &mut next);
    }
    if step.fract() != 0.0 {
        // Adding a fractional step leaves noise in the last digits.
        states.iter_mut().for_each(|value| *value = lattice.snap(*value));
    }
    states
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prefers_a_far_point_that_meets_the_demand_to_plain_rounding() {
        // The cost is nearly all in 2x + 3y = 2, which (0, 0), the rounded centre, misses by 2.
        let mut cost = Matrix::diagonal(2, 0.01);
        cost.add_square(&[(0, 2.0), (1, 3.0)], 100.0);
        cost.factor().unwrap();
        assert_eq!(nearest(&cost, &[0.4, 0.4], Lattice::WHOLE, 4)[..2], [1.0, 0.0]);
    }
}
