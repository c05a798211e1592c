//! Where a subroutine is stored, and the bias of a call to it.

use std::ops::RangeInclusive;

/// A call gives a subroutine's number less a bias, which depends on how many its INDEX has.
pub(super) const BIASES: [(RangeInclusive<usize>, i32); 3] =
    [(0..=1239, 107), (1240..=33899, 1131), (33900..=65535, 32768)];

/// The counts that have the same bias as `count`, and that bias.
pub(super) fn class(count: usize) -> (RangeInclusive<usize>, i32) {
    BIASES.into_iter().find(|(counts, _)| count <= *counts.end()).unwrap_or(BIASES[2].clone())
}

pub(super) fn bias(count: usize) -> i32 {
    class(count).1
}

/// An INDEX, and a number in it.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub index: usize,
    pub number: usize,
}
