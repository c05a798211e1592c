//! The first reshaping of each glyph, kept from the search for shared pieces until the glyph is tidied.
//!
//! This only saves time. A glyph gets the same result whether it is remembered or not.

use std::sync::{Arc, Mutex, PoisonError};

use foldhash::HashMap;

use super::Hindrances;
use crate::outline::{Drawing, Glyph};

/// No more points are remembered than this, which is about 40 MB.
const MAX_POINTS: usize = 500_000;

struct Reshaping {
    old: Glyph,
    /// The new drawings, if anything changed.
    new: Option<Vec<Drawing>>,
    left: Hindrances,
}

/// For one font and one set of options.
#[derive(Default)]
pub(crate) struct Reshapings(Mutex<(HashMap<usize, Arc<Reshaping>>, usize)>);

impl Reshapings {
    /// Has `reshape` change `glyph`, unless what it does is known. Both say whether anything changed.
    pub fn get_or(
        &self,
        glyph: &mut Glyph,
        left: &mut Hindrances,
        reshape: impl FnOnce(&mut Glyph, &mut Hindrances) -> bool,
    ) -> bool {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let Some(index) = glyph.index else { return reshape(glyph, left) };
        let known = lock().0.get(&index).cloned();
        match known {
            Some(known) if known.old == *glyph => {
                left.clone_from(&known.left);
                known.new.as_ref().inspect(|new| glyph.drawings.clone_from(new)).is_some()
            }
            Some(_) => reshape(glyph, left),
            None => {
                let (old, has_changed) = (glyph.clone(), reshape(glyph, left));
                let points = old.drawings.iter().flat_map(Drawing::points).count();
                let (new, left) = (has_changed.then(|| glyph.drawings.clone()), left.clone());
                let (all, total) = &mut *lock();
                if *total < MAX_POINTS {
                    *total += points;
                    all.insert(index, Arc::new(Reshaping { old, new, left }));
                }
                has_changed
            }
        }
    }
}
