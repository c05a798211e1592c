//! Why the guard refused a change, and where.

use super::Harm;
use crate::outline::MasterId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Breach {
    /// The outline would move past the shift limit.
    Shift,
    Harm(Harm),
}

impl From<Harm> for Breach {
    fn from(harm: Harm) -> Self {
        Self::Harm(harm)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Refusal {
    pub breach: Breach,
    /// The segment, or the join at its start.
    pub place: usize,
    /// For a kink halfway to another master, that master.
    pub partner: Option<MasterId>,
}

impl Refusal {
    pub(super) fn at(place: usize, breach: impl Into<Breach>) -> Self {
        Self { breach: breach.into(), place, partner: None }
    }

    /// Refuses at the first of `places` that `is_harmed`.
    pub(super) fn at_any(
        places: &[usize],
        breach: impl Into<Breach>,
        is_harmed: impl FnMut(&usize) -> bool,
    ) -> Result<(), Self> {
        places.iter().copied().find(is_harmed).map_or(Ok(()), |place| Err(Self::at(place, breach)))
    }
}
