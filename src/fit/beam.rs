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

/// A branch's number takes this many of the last bits of its cost, so that whole numbers are sorted.
const NUMBER_BITS: u32 = 10;

/// Up to `width` lattice points around `centre`, cheapest first, one after the other. `factor` is
/// the cost's Cholesky factor. All but the first cost less than `dearest`.
pub(super) fn nearest(
    factor: &Matrix,
    centre: &[f64],
    lattice: Lattice,
    width: usize,
    dearest: f64,
) -> Vec<f64> {
    let (size, step) = (centre.len(), lattice.step());
    let width = width.min((1 << NUMBER_BITS) / 4);
    // A state holds the values chosen so far and, below them, their pull on the rest.
    let (mut states, mut next) = (vec![0.0; size * width], vec![0.0; size * width]);
    let (mut costs, mut count) = (vec![0.0; width], 1);
    // Each state has three branches: to its nearest lattice point, and to one on either side.
    let (mut values, mut branches) = (vec![0.0; 4 * width], vec![0_u64; 3 * width + 1]);
    for level in (0..size).rev() {
        let stiffness = factor.get(level, level);
        let (give, mut kept, mut least) = (stiffness.recip(), 0, u64::MAX);
        for (state, cost) in costs[..count].iter().enumerate() {
            let best = centre[level] - states[state * size + level] * give;
            let near = lattice.snap(best);
            let away = step.copysign(best - near);
            for (number, value) in (4 * state..).zip([near, near + away, near - away]) {
                let cost = cost + (stiffness * (value - best)).powi(2);
                // Costs are not negative, so their bits order as they do.
                let branch = cost.to_bits() >> NUMBER_BITS << NUMBER_BITS | number as u64;
                (values[number], branches[kept], least) = (value, branch, least.min(branch));
                kept += usize::from(cost < dearest);
            }
        }
        if kept == 0 {
            (branches[0], kept) = (least, 1);
        } else if kept > width {
            branches[..kept].select_nth_unstable(width);
        }
        count = kept.min(width);
        if level == 0 {
            branches[..count].sort_unstable();
        }
        let (first, band) = factor.band(level);
        for ((&branch, own), cost) in
            branches[..count].iter().zip(next.chunks_exact_mut(size)).zip(&mut costs)
        {
            let number = branch as usize % (1 << NUMBER_BITS);
            own.copy_from_slice(&states[number / 4 * size..][..size]);
            own[level] = values[number];
            let error = values[number] - centre[level];
            own[first..].iter_mut().zip(band).for_each(|(pull, cell)| *pull += cell * error);
            *cost = f64::from_bits(branch);
        }
        std::mem::swap(&mut states, &mut next);
    }
    states.truncate(count * size);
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
        assert_eq!(nearest(&cost, &[0.4, 0.4], Lattice::WHOLE, 4, f64::INFINITY)[..2], [1.0, 0.0]);
    }
}
