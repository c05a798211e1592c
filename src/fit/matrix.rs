//! Small symmetric, positive definite, banded systems.

/// The lower triangle of a symmetric matrix or, once factored, its Cholesky factor.
#[derive(Clone, Debug)]
pub(super) struct Matrix {
    size: usize,
    cells: Vec<f64>,
    /// For each row, the first column that is not zero. Factoring adds none before it.
    first: Vec<usize>,
}

impl Matrix {
    pub fn diagonal(size: usize, value: f64) -> Self {
        let mut cells = vec![0.0; size * size];
        cells.iter_mut().step_by(size + 1).for_each(|cell| *cell = value);
        Self { size, cells, first: (0..size).collect() }
    }

    /// Becomes `other`, which has the same size.
    pub fn copy_from(&mut self, other: &Self) {
        self.cells.copy_from_slice(&other.cells);
        self.first.copy_from_slice(&other.first);
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        self.cells[row * self.size + column]
    }

    /// The cells of `row` left of the diagonal that may not be zero, and the first one's column.
    pub fn band(&self, row: usize) -> (usize, &[f64]) {
        (self.first[row], &self.cells[row * self.size..][self.first[row]..row])
    }

    /// Adds weight·v·vᵀ, for a sparse v in ascending order.
    pub fn add_square(&mut self, vector: &[(usize, f64)], weight: f64) {
        for (position, &(row, a)) in vector.iter().enumerate() {
            self.first[row] = self.first[row].min(vector[0].0);
            let (cells, a) = (&mut self.cells[row * self.size..], a * weight);
            vector[..=position].iter().for_each(|&(column, b)| cells[column] += a * b);
        }
    }

    /// Adds v·vᵀ for several sparse vectors at once, which share their places.
    pub fn add_squares<const N: usize>(&mut self, vectors: &[(usize, [f64; N])]) {
        for (position, (row, a)) in vectors.iter().enumerate() {
            self.first[*row] = self.first[*row].min(vectors[0].0);
            let cells = &mut self.cells[row * self.size..];
            vectors[..=position].iter().for_each(|(column, b)| cells[*column] += dot(a, b));
        }
    }

    pub fn times(&self, vector: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; self.size];
        for row in 0..self.size {
            let (first, band) = self.band(row);
            product[row] = dot(band, &vector[first..]) + self.get(row, row) * vector[row];
            product[first..]
                .iter_mut()
                .zip(band)
                .for_each(|(sum, cell)| *sum += cell * vector[row]);
        }
        product
    }

    /// Becomes its Cholesky factor. `None` if it is not positive definite, or holds a NaN.
    pub fn factor(&mut self) -> Option<()> {
        let size = self.size;
        for row in 0..size {
            let (above, own) = self.cells.split_at_mut(row * size);
            let first = self.first[row];
            for column in first..row {
                let other = &above[column * size..];
                own[column] =
                    (own[column] - dot(&own[first..column], &other[first..])) / other[column];
            }
            let pivot = own[row] - dot(&own[first..row], &own[first..]);
            own[row] = (pivot > 0.0 && pivot.is_finite()).then(|| pivot.sqrt())?;
        }
        Some(())
    }

    /// Solves the factored system for the right-hand side `values`, in place.
    pub fn solve(&self, values: &mut [f64]) {
        for row in 0..self.size {
            let (first, band) = self.band(row);
            values[row] = (values[row] - dot(band, &values[first..])) / self.get(row, row);
        }
        for row in (0..self.size).rev() {
            let (first, band) = self.band(row);
            let value = values[row] / self.get(row, row);
            values[row] = value;
            values[first..].iter_mut().zip(band).for_each(|(other, cell)| *other -= cell * value);
        }
    }
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solves_a_worked_system() {
        // [[2, 2, 0], [2, 6, 3], [0, 3, 10]] · [1, 2, 3] = [6, 23, 36]
        let mut matrix = Matrix::diagonal(3, 1.0);
        matrix.add_square(&[(0, 1.0), (1, 2.0)], 1.0);
        matrix.add_square(&[(1, 1.0), (2, 3.0)], 1.0);
        let mut values = matrix.times(&[1.0, 2.0, 3.0]);
        assert_eq!(values, [6.0, 23.0, 36.0]);
        matrix.factor().unwrap();
        matrix.solve(&mut values);
        assert!(values.iter().zip([1.0, 2.0, 3.0]).all(|(a, b)| (a - b).abs() < 1e-12));
    }
}
