//! Small linear least-squares problems, whose equations each have a few unknowns in a row.
//!
//! Numbers are kept four at a time, so that the short loops here have no odd ends.

use std::array::from_fn;

/// The most unknowns that a problem may have.
pub(super) const MAX_UNKNOWNS: usize = 64;
const QUADS: usize = MAX_UNKNOWNS / 4;

type Quad = [f64; 4];
/// A number for each unknown.
pub(super) type Values = [f64; MAX_UNKNOWNS];

/// The factors of `N` equations that have the same unknowns.
pub(super) struct Equations<const N: usize> {
    factors: [[Quad; N]; QUADS],
    /// A bit for each four that are not all zero.
    quads: u16,
}

impl<const N: usize> Equations<N> {
    pub const EMPTY: Self = Self { factors: [[[0.0; 4]; N]; QUADS], quads: 0 };

    #[inline(always)]
    pub fn add(&mut self, unknown: usize, factors: [f64; N]) {
        let unknown = unknown % MAX_UNKNOWNS;
        (0..N).for_each(|own| self.factors[unknown / 4][own][unknown % 4] += factors[own]);
        self.quads |= 1 << (unknown / 4);
    }
}

/// Four rows of four cells.
type Block = [Quad; 4];

/// The cost xᵀ·A·x − 2·bᵀ·x, which is least where A·x = b.
pub(super) struct System {
    size: usize,
    /// The blocks of A up to the diagonal.
    blocks: [[Block; QUADS]; QUADS],
    /// For each row of blocks, the first that may not be zero.
    first: [usize; QUADS],
    right: [Quad; QUADS],
    /// Of each unknown, once factored.
    stiffness: Values,
}

impl System {
    pub const EMPTY: Self = Self {
        size: 0,
        blocks: [[[[0.0; 4]; 4]; QUADS]; QUADS],
        first: [0; QUADS],
        right: [[0.0; 4]; QUADS],
        stiffness: [0.0; MAX_UNKNOWNS],
    };

    pub fn size(&self) -> usize {
        self.size.min(MAX_UNKNOWNS)
    }

    /// Becomes `weight`·|x − centre|².
    pub fn reset(&mut self, weight: f64, centre: impl ExactSizeIterator<Item = f64>) {
        self.size = centre.len();
        for row in 0..self.size().div_ceil(4) {
            self.blocks[row][..row].fill([[0.0; 4]; 4]);
            self.blocks[row][row] = from_fn(|a| from_fn(|b| if a == b { weight } else { 0.0 }));
            (self.first[row], self.right[row]) = (row, [0.0; 4]);
        }
        self.right
            .as_flattened_mut()
            .iter_mut()
            .zip(centre)
            .for_each(|(right, centre)| *right = weight * centre);
    }

    /// Becomes `other`.
    pub fn copy_from(&mut self, other: &Self) {
        self.size = other.size;
        for row in 0..self.size().div_ceil(4) {
            self.blocks[row][..=row].copy_from_slice(&other.blocks[row][..=row]);
            (self.first[row], self.right[row]) = (other.first[row], other.right[row]);
        }
    }

    /// Moves the least cost to `centre`.
    pub fn centre_on(&mut self, centre: &Values) {
        let cell =
            |row: usize, column: usize| self.blocks[row / 4][column / 4][row % 4][column % 4];
        for row in 0..self.size() {
            let products =
                (0..self.size()).map(|other| cell(row.max(other), row.min(other)) * centre[other]);
            self.right[row / 4][row % 4] = products.sum();
        }
    }

    /// Adds `weight`·(factors·x − wanted)² for each of `equations`, and empties them.
    #[inline]
    pub fn take<const N: usize>(
        &mut self,
        equations: &mut Equations<N>,
        wanted: [f64; N],
        weight: f64,
    ) {
        let mut left = std::mem::take(&mut equations.quads);
        let first = left.trailing_zeros() as usize;
        while let Some(row) = highest(left) {
            let weighted: [Quad; N] = from_fn(|own| scaled(equations.factors[row][own], weight));
            each(left, |column| {
                let mut block = self.blocks[row][column];
                (0..N).for_each(|own| {
                    add_product(&mut block, weighted[own], equations.factors[column][own])
                });
                self.blocks[row][column] = block;
            });
            (0..N).for_each(|own| add_scaled(&mut self.right[row], weighted[own], wanted[own]));
            self.first[row] = self.first[row].min(first);
            equations.factors[row] = [[0.0; 4]; N];
            left ^= 1 << row;
        }
    }

    /// Eliminates the unknowns from the last to the first, which leaves the cost as a sum of
    /// [`Term`]s. `None` if it has no least value, or holds a NaN.
    pub fn factor(&mut self) -> Option<()> {
        // Multiplying by one of these keeps only the cells left of the diagonal.
        const BEFORE: Block =
            [[0., 0., 0., 0.], [1., 0., 0., 0.], [1., 1., 0., 0.], [1., 1., 1., 0.]];
        let mut band = [[0.0; 4]; QUADS];
        for unknown in (0..self.size()).rev() {
            let (last, lane) = (unknown / 4, unknown % 4);
            let (first, diagonal) = (self.first[last], &mut self.blocks[last][last][lane]);
            let stiffness =
                Some(diagonal[lane]).filter(|pivot| *pivot > 0.0 && pivot.is_finite())?;
            *diagonal = from_fn(|column| diagonal[column] * BEFORE[lane][column]);
            let (give, right) = (stiffness.recip(), self.right[last][lane]);
            each(quads(first, last), |row| {
                band[row] = self.blocks[last][row][lane];
                let pull = scaled(band[row], -give);
                each(quads(first, row), |column| {
                    add_product(&mut self.blocks[row][column], pull, band[column])
                });
                add_scaled(&mut self.right[row], pull, right);
                self.first[row] = self.first[row].min(first);
                self.blocks[last][row][lane] = pull;
            });
            (self.stiffness[unknown], self.right[last][lane]) = (stiffness, right * give);
        }
        Some(())
    }

    /// What `unknown` adds to the cost, once factored.
    #[inline]
    pub fn term(&self, unknown: usize) -> Term<impl Iterator<Item = Quad>> {
        let (last, lane) = (unknown / 4, unknown % 4);
        let first = self.first[last];
        let pulls = self.blocks[last][first..last + 1].iter().map(move |block| block[lane]);
        Term { stiffness: self.stiffness[unknown], alone: self.right[last][lane], first, pulls }
    }

    /// Where the cost is least, once factored.
    pub fn solve(&self, values: &mut Values) {
        values.fill(0.0);
        for unknown in 0..self.size() {
            let (Term { alone, first, pulls, .. }, mut sum) = (self.term(unknown), [0.0; 4]);
            for (pulls, known) in pulls.zip(&values.as_chunks::<4>().0[first..]) {
                sum = from_fn(|lane| sum[lane] + pulls[lane] * known[lane]);
            }
            values[unknown] = alone + (sum[0] + sum[2]) + (sum[1] + sum[3]);
        }
    }
}

/// The cost stiffness·(x − best)² of one unknown x. Its best value is `alone`, plus each earlier
/// unknown times its pull.
pub(super) struct Term<P> {
    pub stiffness: f64,
    pub alone: f64,
    /// The pulls come four at a time, and begin after so many fours that are all zero.
    pub first: usize,
    pub pulls: P,
}

/// A bit for each of `first..=last`.
#[inline(always)]
pub(super) fn quads(first: usize, last: usize) -> u16 {
    ((2_u32 << (last % QUADS)) - (1 << (first % QUADS))) as u16
}

#[inline(always)]
fn highest(bits: u16) -> Option<usize> {
    bits.checked_ilog2().map(|bit| bit as usize)
}

/// Visits the number of each bit that is set, ascending.
#[inline(always)]
pub(super) fn each(mut bits: u16, mut visit: impl FnMut(usize)) {
    while bits != 0 {
        visit(bits.trailing_zeros() as usize % QUADS);
        bits &= bits - 1;
    }
}

#[inline(always)]
fn scaled(quad: Quad, by: f64) -> Quad {
    from_fn(|lane| quad[lane] * by)
}

#[inline(always)]
fn add_scaled(sum: &mut Quad, other: Quad, by: f64) {
    *sum = from_fn(|lane| sum[lane] + other[lane] * by);
}

#[inline(always)]
fn add_product(block: &mut Block, down: Quad, across: Quad) {
    (0..4).for_each(|row| add_scaled(&mut block[row], across, down[row]));
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    /// Adds weight·(Σ factor·x − wanted)².
    pub fn add(system: &mut System, terms: &[(usize, f64)], wanted: f64, weight: f64) {
        let mut equation = Equations::EMPTY;
        terms.iter().for_each(|&(unknown, factor)| equation.add(unknown, [factor]));
        system.take(&mut equation, [wanted], weight);
    }

    #[test]
    fn equations_that_all_hold_at_one_place_are_solved_there() {
        let mut random = fastrand::Rng::with_seed(1);
        for size in [1, 3, 4, 5, 17, MAX_UNKNOWNS] {
            let place = Vec::from_iter((0..size).map(|_| 20.0 * random.f64() - 10.0));
            let (mut system, mut values) = (System::EMPTY, [0.0; MAX_UNKNOWNS]);
            system.reset(0.1, place.iter().copied());
            for first in 0..size {
                // The last ones go round to the first unknowns, as those of a closed contour do.
                let terms = [0, 1, 5].map(|on| ((first + on) % size, random.f64() - 0.5));
                let wanted = terms.iter().map(|&(unknown, factor)| factor * place[unknown]).sum();
                add(&mut system, &terms, wanted, 100.0);
            }
            system.factor().unwrap();
            system.solve(&mut values);
            assert!(values.iter().zip(&place).all(|(a, b)| (a - b).abs() < 1e-9), "{size}");
        }
    }
}
