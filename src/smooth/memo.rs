//! Results kept for parts that come again, as a letter does in its decomposed accents.
//!
//! This only saves time. A part gets the same result whether it is remembered or not.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use kurbo::Point;

use super::outcome::LeftJoin;
use crate::outline::Tally;
use crate::reshape::Reshapings;

/// With more points than this remembered, all are forgotten. That bounds it at about 12 MB.
const MAX_POINTS: usize = 300_000;

/// What one pass makes of one part, in the part's own numbering.
#[derive(Default)]
pub(super) struct Smoothed {
    /// For each master, the places of all its points, or none if none moved.
    pub places: Vec<Vec<Point>>,
    pub before: Tally,
    pub after: Tally,
    pub kinks_before: usize,
    pub bumps: [usize; 2],
    /// Whether another pass is known to change nothing. If not, there are no figures of the result.
    pub is_last: bool,
    pub left: Vec<LeftJoin>,
}

/// For one font and one set of options.
#[derive(Default)]
pub(crate) struct Memo {
    remembered: Mutex<Remembered>,
    pub reshapings: Reshapings,
    /// Whether the font has shown that it hardly repeats itself, as a CJK font does.
    is_useless: AtomicBool,
}

#[derive(Default)]
struct Remembered {
    results: foldhash::HashMap<Vec<u64>, Arc<Smoothed>>,
    points: usize,
    /// How many results have been used again, since all were last forgotten.
    hits: usize,
}

impl Memo {
    /// The result for the part that `key` spells out in full, with a number for each point.
    pub(super) fn get_or(
        &self,
        key: impl FnOnce() -> Vec<u64>,
        smooth: impl FnOnce() -> Smoothed,
    ) -> Arc<Smoothed> {
        if self.is_useless.load(Ordering::Relaxed) {
            return Arc::new(smooth());
        }
        let (key, lock) =
            (key(), || self.remembered.lock().unwrap_or_else(PoisonError::into_inner));
        let mut remembered = lock();
        if let Some(known) = remembered.results.get(&key).cloned() {
            remembered.hits += 1;
            return known;
        }
        drop(remembered);
        let (smoothed, mut remembered) = (Arc::new(smooth()), lock());
        if remembered.points > MAX_POINTS {
            let is_useless = remembered.hits < remembered.results.len() / 20;
            self.is_useless.fetch_or(is_useless, Ordering::Relaxed);
            *remembered = Remembered::default();
        } else {
            remembered.points += key.len();
            remembered.results.insert(key, smoothed.clone());
        }
        smoothed
    }
}
