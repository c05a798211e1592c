//! The numbers of the new subroutines. Those that are called most get the numbers that are shortest
//! to write, and one that gets none is written out where it is called.

use std::cmp::Reverse;

use super::choose::{Choice, USUAL_CALL, gain};
use super::old::OldIndex;
use super::slot::{Slot, class};
use crate::font::sfnt::cff::type2::{op, push_integer};

pub(super) struct Numbering {
    /// One for each subroutine of the choice.
    pub slots: Vec<Option<Slot>>,
    /// How many entries each INDEX has.
    pub counts: Vec<usize>,
    biases: Vec<i32>,
}

/// A new subroutine that saves something.
struct Wanted {
    subroutine: usize,
    /// The bytes of its body, with its own calls in place.
    length: usize,
    calls: usize,
}

impl Numbering {
    pub fn new(choice: &Choice, old: &[OldIndex]) -> Self {
        let past_kept =
            |index: &OldIndex| index.0.iter().rposition(|old| old.is_kept).map(|last| last + 1);
        let mut numbering = Self {
            slots: choice.subroutines.iter().map(|subroutine| subroutine.kept).collect(),
            counts: old.iter().map(|index| past_kept(index).unwrap_or(0)).collect(),
            biases: vec![0; old.len()],
        };
        let global = old.len() - 1;
        let mut by_index = Vec::from_iter(old.iter().map(|_| Vec::new()));
        for wanted in wanted(choice) {
            by_index[choice.subroutines[wanted.subroutine].subfont.unwrap_or(global)].push(wanted);
        }
        // A lone subfont can fill both. Otherwise a global subroutine must call no local one.
        if global == 1 {
            numbering.fill(&[0, global], old, by_index.swap_remove(0));
        } else {
            by_index
                .into_iter()
                .enumerate()
                .for_each(|(index, wanted)| numbering.fill(&[index], old, wanted));
        }
        numbering
    }

    /// Gives the free numbers of `indexes` to those that save most.
    fn fill(&mut self, indexes: &[usize], old: &[OldIndex], mut wanted: Vec<Wanted>) {
        let (mut free, mut least_counts) = (Vec::new(), Vec::new());
        for &index in indexes {
            // The calls of unchanged glyphs need the bias that they had.
            let has_kept = self.counts[index] > 0;
            let (counts, bias) =
                class(if has_kept { old[index].0.len() } else { wanted.len() / indexes.len() });
            self.biases[index] = bias;
            least_counts.push(*counts.start());
            let numbers = (0..*counts.end()).filter(|&number| old[index].kept(number).is_none());
            free.extend(numbers.map(|number| Slot { index, number }));
        }
        free.sort_by_key(|&slot| (self.call_length(slot), slot.number));
        wanted.sort_by_key(|wanted| Reverse(gain(wanted.length, wanted.calls, USUAL_CALL)));
        wanted.truncate(free.len());
        wanted.sort_by_key(|wanted| Reverse(wanted.calls));
        let mut free = free.into_iter().peekable();
        for Wanted { subroutine, length, calls } in wanted {
            let slot = free.next_if(|&slot| gain(length, calls, self.call_length(slot)) > 0);
            self.slots[subroutine] = slot;
            if let Some(Slot { index, number }) = slot {
                self.counts[index] = self.counts[index].max(number + 1);
            }
        }
        for (&index, least) in indexes.iter().zip(least_counts) {
            if self.counts[index] > 0 {
                self.counts[index] = self.counts[index].max(least);
            }
        }
    }

    fn operand(&self, slot: Slot) -> i32 {
        slot.number as i32 - self.biases[slot.index]
    }

    fn call_length(&self, slot: Slot) -> usize {
        match self.operand(slot).abs() {
            ..=107 => 2,
            108..=1131 => 3,
            _ => 4,
        }
    }

    pub fn push_call(&self, bytes: &mut Vec<u8>, slot: Slot) {
        push_integer(bytes, self.operand(slot) as i16);
        let is_global = slot.index + 1 == self.counts.len();
        bytes.push(if is_global { op::CALLGSUBR } else { op::CALLSUBR } as u8);
    }
}

/// The new subroutines that still save something, now that shorter ones have shrunk their bodies.
fn wanted(choice: &Choice) -> Vec<Wanted> {
    let mut calls = Vec::from_iter(choice.subroutines.iter().map(|subroutine| subroutine.calls));
    let mut wanted = Vec::new();
    for (subroutine, new) in
        choice.subroutines.iter().enumerate().filter(|(_, new)| new.kept.is_none())
    {
        let inner = || {
            choice.calls_within(new.first_inner_call, new.body().end).map(|call| call.subroutine())
        };
        let saved: usize = inner().map(|inner| choice.subroutines[inner].length - USUAL_CALL).sum();
        let (length, count) = (new.length - saved, calls[subroutine]);
        if gain(length, count, USUAL_CALL) > 0 {
            wanted.push(Wanted { subroutine, length, calls: count });
        } else {
            inner().for_each(|inner| calls[inner] += count - 1);
        }
    }
    wanted
}
