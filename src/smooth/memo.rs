//! Results kept for parts that come again, as a letter does in its decomposed accents.
//!
//! This only saves time. A part gets the same result whether it is remembered or not.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use kurbo::Point;

use super::outcome::LeftJoin;
use crate::outline::Tally;

/// With more points than this remembered, all are forgotten. That bounds it at about 4 MB.
const MAX_POINTS: usize = 100_000;

/// What smoothing makes of one part, in the part's own numbering.
#[derive(Default)]
pub(super) struct Smoothed {
    /// For each master, the places of all its points, or none if none moved.
    pub places: Vec<Vec<Point>>,
    pub before: Tally,
    pub after: Tally,
    pub kinks_before: usize,
    /// In font units.
    pub shift: f64,
    pub left: Vec<LeftJoin>,
}

/// For one font and one set of options.
#[derive(Default)]
pub(crate) struct Memo(Mutex<Remembered>);

#[derive(Default)]
struct Remembered {
    results: HashMap<Vec<u8>, Arc<Smoothed>>,
    points: usize,
    /// How many results have been used again, since all were last forgotten.
    hits: usize,
    /// Whether the font has shown that it hardly repeats itself, as a CJK font does.
    is_useless: bool,
}

impl Memo {
    /// The result for the part that `key` spells out in full.
    pub(super) fn get_or(&self, key: Vec<u8>, smooth: impl FnOnce() -> Smoothed) -> Arc<Smoothed> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let is_useless = {
            let mut remembered = lock();
            if let Some(known) = remembered.results.get(&key).cloned() {
                remembered.hits += 1;
                return known;
            }
            remembered.is_useless
        };
        let smoothed = Arc::new(smooth());
        if is_useless {
            return smoothed;
        }
        let mut remembered = lock();
        if remembered.points > MAX_POINTS {
            let is_useless = remembered.hits < remembered.results.len() / 20;
            *remembered = Remembered { is_useless, ..Remembered::default() };
            return smoothed;
        }
        remembered.points += key.len() / 9;
        remembered.results.insert(key, smoothed.clone());
        smoothed
    }
}
