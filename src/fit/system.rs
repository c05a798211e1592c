//! Linear least-squares problems, whose equations each have a few unknowns in a row.
//!
//! Only the band about the diagonal is stored, and it grows as equations need. Numbers are kept four
//! at a time, so that the short loops here have no odd ends.

use std::array::from_fn;

type Quad = [f64; 4];
/// Four rows of four cells.
type Block = [Quad; 4];
const ZEROS: Block = [[0.0; 4]; 4];

/// The factors of `N` equations that have the same unknowns.
#[derive(Default)]
pub(super) struct Equations<const N: usize> {
    /// Each four unknowns that have any, by the number of that four.
    quads: Vec<(usize, [Quad; N])>,
}

impl<const N: usize> Equations<N> {
    #[inline(always)]
    pub fn add(&mut self, unknown: usize, factors: [f64; N]) {
        let (quad, lane) = (unknown / 4, unknown % 4);
        if let Some((_, known)) = self.quads.iter_mut().rfind(|known| known.0 == quad) {
            (0..N).for_each(|equation| known[equation][lane] += factors[equation]);
        } else {
            let alone = |factor: f64| from_fn(|other| if other == lane { factor } else { 0.0 });
            self.quads.push((quad, factors.map(alone)));
        }
    }
}

/// Four rows of a [`System`].
#[derive(Default)]
struct Rows {
    /// The blocks of A from the diagonal leftwards, as far as any is not zero.
    blocks: Vec<Block>,
    right: Quad,
    /// Of each unknown, once factored.
    stiffness: Quad,
}

impl Rows {
    #[inline(always)]
    fn widen(&mut self, blocks: usize) {
        if self.blocks.len() < blocks {
            self.blocks.resize(blocks, ZEROS);
        }
    }
}

/// The cost xᵀ·A·x − 2·bᵀ·x, which is least where A·x = b.
#[derive(Default)]
pub(super) struct System {
    size: usize,
    /// Any past `size` are kept for their memory.
    rows: Vec<Rows>,
    /// Scratch space for the row that is being eliminated.
    band: Vec<Quad>,
}

impl System {
    pub fn size(&self) -> usize {
        self.size
    }

    fn resize(&mut self, size: usize) -> &mut [Rows] {
        self.size = size;
        if self.rows.len() < size.div_ceil(4) {
            self.rows.resize_with(size.div_ceil(4), Rows::default);
        }
        &mut self.rows[..size.div_ceil(4)]
    }

    /// Becomes `weight`·|x − centre|².
    pub fn reset(&mut self, weight: f64, mut centre: impl ExactSizeIterator<Item = f64>) {
        for rows in self.resize(centre.len()) {
            rows.blocks.clear();
            rows.blocks.push(from_fn(|a| from_fn(|b| if a == b { weight } else { 0.0 })));
            rows.right = from_fn(|_| weight * centre.next().unwrap_or(0.0));
        }
    }

    /// Becomes `other`.
    pub fn copy_from(&mut self, other: &Self) {
        for (rows, source) in self.resize(other.size).iter_mut().zip(&other.rows) {
            rows.blocks.clone_from(&source.blocks);
            rows.right = source.right;
        }
    }

    /// Moves the least cost to `centre`.
    pub fn centre_on(&mut self, centre: &[f64]) {
        self.rows.iter_mut().for_each(|rows| rows.right = [0.0; 4]);
        for row in 0..self.size {
            for column in 4 * (row / 4 + 1 - self.rows[row / 4].blocks.len())..=row {
                let cell = self.rows[row / 4].blocks[row / 4 - column / 4][row % 4][column % 4];
                self.rows[row / 4].right[row % 4] += cell * centre[column];
                if column < row {
                    self.rows[column / 4].right[column % 4] += cell * centre[row];
                }
            }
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
        for (row, down) in &equations.quads {
            let (rows, down) = (&mut self.rows[*row], down.map(|quad| scaled(quad, weight)));
            for (column, across) in equations.quads.iter().filter(|other| other.0 <= *row) {
                rows.widen(row - column + 1);
                let mut block = rows.blocks[row - column];
                (0..N).for_each(|index| add_product(&mut block, down[index], across[index]));
                rows.blocks[row - column] = block;
            }
            (0..N).for_each(|index| add_scaled(&mut rows.right, down[index], wanted[index]));
        }
        equations.quads.clear();
    }

    /// Eliminates the unknowns from the last to the first, which leaves the cost as a sum of
    /// [`Term`]s. `None` if it has no least value, or holds a NaN.
    pub fn factor(&mut self) -> Option<()> {
        // Multiplying by one of these keeps only the cells left of the diagonal.
        const BEFORE: Block =
            [[0., 0., 0., 0.], [1., 0., 0., 0.], [1., 1., 0., 0.], [1., 1., 1., 0.]];
        let Self { size, rows, band } = self;
        for unknown in (0..*size).rev() {
            let (Some((last, above)), lane) = (rows[..=unknown / 4].split_last_mut(), unknown % 4)
            else {
                continue;
            };
            let diagonal = &mut last.blocks[0][lane];
            let stiffness =
                Some(diagonal[lane]).filter(|pivot| *pivot > 0.0 && pivot.is_finite())?;
            *diagonal = from_fn(|column| diagonal[column] * BEFORE[lane][column]);
            let (give, right) = (stiffness.recip(), last.right[lane]);
            band.clear();
            band.extend(last.blocks.iter().map(|block| block[lane]));
            let touched = std::iter::once(&mut *last).chain(above.iter_mut().rev());
            for (back, rows) in touched.take(band.len()).enumerate() {
                let pull = scaled(band[back], -give);
                rows.widen(band.len() - back);
                for (block, across) in rows.blocks.iter_mut().zip(&band[back..]) {
                    add_product(block, pull, *across);
                }
                add_scaled(&mut rows.right, pull, right);
            }
            for (block, cells) in last.blocks.iter_mut().zip(&*band) {
                block[lane] = scaled(*cells, -give);
            }
            (last.stiffness[lane], last.right[lane]) = (stiffness, right * give);
        }
        Some(())
    }

    /// What `unknown` adds to the cost, once factored.
    #[inline]
    pub fn term(&self, unknown: usize) -> Term<impl Iterator<Item = Quad>> {
        let (rows, lane) = (&self.rows[unknown / 4], unknown % 4);
        let pulls = rows.blocks.iter().rev().map(move |block| block[lane]);
        let first = unknown / 4 + 1 - rows.blocks.len();
        Term { stiffness: rows.stiffness[lane], alone: rows.right[lane], first, pulls }
    }

    /// Where the cost is least, once factored. `values` are padded to a multiple of four.
    pub fn solve(&self, values: &mut Vec<f64>) {
        values.clear();
        values.resize(self.size.next_multiple_of(4), 0.0);
        for unknown in 0..self.size {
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
        let mut equation = Equations::default();
        terms.iter().for_each(|&(unknown, factor)| equation.add(unknown, [factor]));
        system.take(&mut equation, [wanted], weight);
    }

    #[test]
    fn equations_that_all_hold_at_one_place_are_solved_there() {
        let mut random = fastrand::Rng::with_seed(1);
        for size in [1, 3, 4, 5, 17, 65, 300] {
            let place = Vec::from_iter((0..size).map(|_| 20.0 * random.f64() - 10.0));
            let (mut system, mut values) = (System::default(), Vec::new());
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
