//! The cheapest lattice points, under a quadratic cost and some exact tests.
//!
//! Once factored, the cost is a sum with a term for each unknown:
//!
//! ```text
//!   Σᵢ stiffnessᵢ · (xᵢ − bestᵢ)²,   where bestᵢ is linear in x₀ … xᵢ₋₁
//! ```
//!
//! So the unknowns are rounded one at a time, and each rounding moves the best values of those still
//! to come, which make up for it. Keeping one partial rounding is Babai's nearest plane; keeping the
//! cheapest few is the K-best search of radio decoders. It may miss the very cheapest point, which
//! is NP-hard to find, and it always ends.

use std::array::from_fn;

use super::system::{System, Term};

/// A branch's number takes this many of the last bits of its cost, so that whole numbers are sorted.
const NUMBER_BITS: u32 = 10;
const MAX_WIDTH: usize = (1 << NUMBER_BITS) / 4;

/// Few fits have more fours of unknowns than this.
const SMALL: usize = 5;

/// A value for each unknown. Single precision is ample for a few steps of a lattice.
pub(super) type State = [f32];

/// How widely to search.
#[derive(Clone, Copy)]
pub(crate) struct Breadth {
    /// How many partial roundings are kept.
    pub width: usize,
    /// How much more than the cheapest any of them may cost.
    pub margin: f32,
}

#[derive(Default)]
pub(super) struct Beam {
    /// One after another, four values at a time.
    states: Vec<[f32; 4]>,
    costs: Vec<f32>,
    /// Scratch space for the next of both, and for the branches that lead there.
    next: Vec<[f32; 4]>,
    band: Vec<[f32; 4]>,
    values: Vec<[f32; 4]>,
    branches: Vec<u32>,
}

impl Beam {
    /// Cheap places under the factored `system`, cheapest first. Each unknown is a multiple of `step`,
    /// less its part of `past`. An unknown may have a `test`, which says what a state
    /// costs besides once it has that unknown.
    pub fn search<T: Fn(&State) -> f32>(
        &mut self,
        system: &System,
        (step, past): (f32, &State),
        Breadth { width, margin }: Breadth,
        test: impl Fn(usize) -> Option<T>,
    ) -> impl Iterator<Item = &State> {
        let Self { states, costs, next, band, values, branches } = self;
        let (width, per_step) = (width.clamp(1, MAX_WIDTH), step.recip());
        let stride = system.size().div_ceil(4).max(SMALL);
        for list in [&mut *states, &mut *next] {
            list.resize(list.len().max(width * stride), [0.0; 4]);
        }
        values.resize(width, [0.0; 4]);
        branches.resize(3 * width + 1, 0);
        costs.clear();
        costs.push(0.0);
        states[..stride].fill([0.0; 4]);
        for unknown in 0..system.size() {
            let Term { stiffness, alone, first, pulls } = system.term(unknown);
            let (alone, stiffness) = (alone as f32, stiffness as f32);
            band.clear();
            band.extend(pulls.map(|pulls| pulls.map(|pull| pull as f32)));
            let (test, mut count, mut cheapest) = (test(unknown), 0, f32::INFINITY);
            // A test may rule out the cheapest branches, and then dearer ones are needed.
            let room = if test.is_some() { 1.5 * margin } else { margin };
            for (number, ((state, cost), values)) in
                states.chunks_exact(stride).zip(&*costs).zip(&mut *values).enumerate()
            {
                let best = alone + dot(band, &state[first..]);
                // Each state has three branches: to its nearest lattice point, and to one on either side.
                let near = round((best + past[unknown]) * per_step) * step - past[unknown];
                let away = step.copysign(best - near);
                *values = [near, near + away, near - away, near];
                let costs: [f32; 4] =
                    from_fn(|side| cost + stiffness * (values[side] - best).powi(2));
                cheapest = if costs[0] < cheapest { costs[0] } else { cheapest };
                for (side, cost) in costs.into_iter().enumerate().take(3) {
                    branches[count] = ranked(cost, 4 * number + side);
                    count += usize::from(cost <= cheapest + room);
                }
            }
            if test.is_some() || count > width {
                sort(&mut branches[..count]);
            }
            costs.clear();
            let (mut least, mut flawed) =
                (if test.is_some() { f32::INFINITY } else { cheapest }, 0);
            for &branch in &branches[..count] {
                let (cost, number) = (f32::from_bits(branch), branch as usize % (1 << NUMBER_BITS));
                if costs.len() == width {
                    break;
                } else if cost - margin > least {
                    continue;
                }
                let state = &mut next[costs.len() * stride..][..stride];
                let parent = &states[number / 4 * stride..][..stride];
                // Most fits are small, and a copy of a fixed size needs no call.
                state[..SMALL].copy_from_slice(&parent[..SMALL]);
                if unknown > 4 * SMALL {
                    state[SMALL..].copy_from_slice(&parent[SMALL..]);
                }
                let state = state.as_flattened_mut();
                state[unknown] = values[number / 4][number % 4];
                let extra = test.as_ref().map_or(0.0, |test| test(state));
                // A few with a flaw are kept, in case none is without.
                flawed += usize::from(extra > 0.0 && extra.is_finite());
                if (cost + extra).is_finite() && (extra == 0.0 || 3 * (flawed - 1) < width) {
                    least = if cost + extra < least { cost + extra } else { least };
                    costs.push(cost + extra);
                }
            }
            costs.iter_mut().for_each(|cost| *cost -= least);
            std::mem::swap(states, next);
            if costs.is_empty() {
                break;
            }
        }
        branches.clear();
        branches.extend(costs.iter().enumerate().map(|(number, &cost)| ranked(cost, number)));
        branches.sort_unstable();
        let states = &*states;
        branches.iter().map(move |&branch| {
            states[branch as usize % (1 << NUMBER_BITS) * stride..][..stride].as_flattened()
        })
    }
}

/// Sorts different numbers. For a few, counting the smaller ones beats any sort that branches.
#[inline(never)]
fn sort(numbers: &mut [u32]) {
    const FEW: usize = 24;
    if numbers.len() > FEW {
        return numbers.sort_unstable();
    }
    let mut all = [i32::MAX; FEW];
    all.iter_mut().zip(&*numbers).for_each(|(slot, number)| *slot = *number as i32);
    for &number in &all[..numbers.len()] {
        let rank: u32 = all.iter().map(|&other| u32::from(other < number)).sum();
        numbers[rank as usize] = number as u32;
    }
}

/// Costs are not negative, so their bits order as they do.
#[inline(always)]
fn ranked(cost: f32, number: usize) -> u32 {
    cost.to_bits() >> NUMBER_BITS << NUMBER_BITS | number as u32
}

#[inline(always)]
fn dot(band: &[[f32; 4]], state: &[[f32; 4]]) -> f32 {
    let mut sum = [0.0; 4];
    for (pulls, known) in band.iter().zip(state) {
        sum = from_fn(|lane| sum[lane] + pulls[lane] * known[lane]);
    }
    (sum[0] + sum[2]) + (sum[1] + sum[3])
}

/// Numbers this large have no fraction, so adding one rounds, without the call that `f32::round` costs.
#[inline(always)]
fn round(value: f32) -> f32 {
    const NO_FRACTION: f32 = (3 << 22) as f32;
    value + NO_FRACTION - NO_FRACTION
}

#[cfg(test)]
mod tests {
    use super::super::system::tests::add;
    use super::*;

    /// The cheapest place where the cost is nearly all in 2x + 3y = 2.
    fn cheapest(test: fn(&State) -> f32) -> Option<[f32; 2]> {
        let mut system = System::default();
        system.reset(0.01, [0.4, 0.4].into_iter());
        add(&mut system, &[(0, 2.0), (1, 3.0)], 2.0, 100.0);
        system.factor().unwrap();
        let (mut beam, breadth) = (Beam::default(), Breadth { width: 9, margin: f32::INFINITY });
        let best = beam.search(&system, (1.0, &[0.0; 2]), breadth, |_| Some(test)).next();
        best.map(|state| [state[0], state[1]])
    }

    #[test]
    fn prefers_a_far_point_that_meets_the_demand_to_plain_rounding() {
        // (0, 0), the rounded centre, misses by 2.
        assert_eq!(cheapest(|_| 0.0), Some([1.0, 0.0]));
    }

    #[test]
    fn passes_over_what_a_test_rules_out() {
        let not_one = |state: &State| if state[0] == 1.0 { f32::INFINITY } else { 0.0 };
        // (0, 1) and (−1, 1) both miss by 1, and the first is nearer.
        assert_eq!(cheapest(not_one), Some([0.0, 1.0]));
        assert_eq!(cheapest(|_| f32::INFINITY), None);
    }
}
