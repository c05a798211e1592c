//! One glyph of a group, with what has been tried on it since it last changed.

use std::sync::Arc;

use super::take::{Given, Taken, take};
use super::treatment::{Step, Treatment};
use crate::outline::{Glyph, Holds};
use crate::smooth::{Context, SmoothOptions, tallies_of};

/// A glyph that has changed more often than this goes in circles.
const MAX_CHANGES: usize = 24;

pub(super) struct Member {
    /// As it was drawn, and after each change.
    states: Vec<Arc<Glyph>>,
    /// Whether it has left the others. It no longer changes, but still refuses what a second run would
    /// have it refuse.
    has_left: bool,
    /// Those of the last unanimous step.
    pub holds: Holds,
    known: Known,
}

/// Of the present state. Each round asks most glyphs what the last one did.
#[derive(Default)]
struct Known {
    /// Whether it would not change by itself.
    is_settled: bool,
    keeps_limits: bool,
    taken: Remembered<Vec<Given>, Arc<Taken>>,
    stepped: Remembered<(Step, Holds), Option<Arc<Glyph>>>,
}

type Remembered<K, V> = Vec<(K, V)>;

impl Member {
    pub fn new(glyph: Glyph, treatment: &impl Treatment, context: Context) -> Self {
        // A single step may change a glyph that a whole run leaves, since that judges all its steps together.
        let is_settled = !treatment.step(Step::Run, &mut glyph.clone(), context);
        let known = Known { is_settled, keeps_limits: true, ..Known::default() };
        Self { states: vec![Arc::new(glyph)], has_left: false, holds: Holds::default(), known }
    }

    pub fn drawn(&self) -> &Glyph {
        &self.states[0]
    }

    pub fn glyph(&self) -> &Arc<Glyph> {
        &self.states[self.states.len() - 1]
    }

    pub fn has_changed(&self) -> bool {
        self.states.len() > 1
    }

    /// What it would be with the `given` moves.
    pub fn taking(
        &mut self,
        given: Vec<Given>,
        options: &SmoothOptions,
        context: Context,
    ) -> Arc<Taken> {
        if given.is_empty() && self.known.is_settled {
            return Arc::default();
        }
        let glyph = self.glyph().clone();
        remembered(&mut self.known.taken, given, |given| {
            Arc::new(take(&glyph, given, options, context))
        })
    }

    /// What `step` would make of it with its holds, with maps to its present points.
    pub fn after(
        &mut self,
        step: Step,
        treatment: &impl Treatment,
        context: Context,
    ) -> Option<Arc<Glyph>> {
        let glyph = Some(self.glyph().clone()).filter(|_| !self.known.is_settled)?;
        remembered(&mut self.known.stepped, (step, self.holds.clone()), |(_, holds)| {
            let mut new = glyph.unmapped();
            holds.during(&mut new, |new| treatment.step(step, new, context)).then(|| Arc::new(new))
        })
    }

    fn set(&mut self, new: Arc<Glyph>) {
        self.states.push(new);
        (self.holds, self.known) = Default::default();
    }

    pub fn goes_in_circles(&self) -> bool {
        !self.has_left && self.states.len() > MAX_CHANGES
    }

    /// Each change has kept them, but several together may not.
    pub fn keeps_limits(&mut self, treatment: &impl Treatment) -> bool {
        self.known.keeps_limits =
            self.known.keeps_limits || treatment.keeps_limits(self.drawn(), self.glyph());
        self.known.keeps_limits
    }

    /// Whether its holds keep a kink from being repaired. That shows more than copies that part a little.
    pub fn has_held_kink(&mut self, treatment: &impl Treatment, context: Context) -> bool {
        let options = &treatment.smoothing();
        if self.holds.0.is_empty() || !options.repairs_kinks() {
            return false;
        }
        let holds = std::mem::take(&mut self.holds);
        let free = self.after(Step::Run, treatment, context);
        self.holds = holds;
        let kinks = |glyph: &Glyph| tallies_of(glyph, options).kinks_before;
        free.is_some_and(|free| kinks(&free) < kinks(self.glyph()))
    }

    /// Finishes it by itself, from the last state from which that keeps the limits.
    pub fn leave(&mut self, treatment: &impl Treatment, context: Context) {
        let from = |start: Option<&Glyph>| {
            let mut new = self.drawn().clone();
            treatment.step(Step::Run, &mut new, Context { start, ..context }).then_some(new)
        };
        let finished = self.states[1..].iter().rev().find_map(|state| from(Some(state)));
        self.set(finished.or_else(|| from(None)).map_or(self.states[0].clone(), Arc::new));
        (self.known.is_settled, self.known.keeps_limits, self.has_left) = (true, true, true);
    }
}

/// Gives each of `members` its `new` glyph, if it has one, and says whether any has changed.
pub(super) fn commit(members: &mut [Member], new: Vec<Option<Arc<Glyph>>>) -> bool {
    let staying = members.iter_mut().zip(new).filter(|(member, _)| !member.has_left);
    staying.filter_map(|(member, new)| new.map(|new| member.set(new))).count() > 0
}

fn remembered<K: PartialEq, V: Clone>(
    known: &mut Remembered<K, V>,
    key: K,
    work: impl FnOnce(&K) -> V,
) -> V {
    if let Some((_, value)) = known.iter().find(|known| known.0 == key) {
        return value.clone();
    }
    let value = work(&key);
    known.push((key, value.clone()));
    value
}
