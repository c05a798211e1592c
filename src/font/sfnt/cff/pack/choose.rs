//! Which repeats become calls. The longest go first, and shorter ones may then lie in their bodies.

use std::ops::Range;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::slot::Slot;
use super::text::{MAX_LENGTH, Text};

/// The format allows ten levels of calls. Some readers count an accented glyph's parts as one.
pub(super) const MAX_DEPTH: u8 = 9;
/// A call takes two to four bytes, by its number, which is not known until all are chosen.
pub(super) const USUAL_CALL: usize = 3;
/// A subroutine's `return`, and its offset in the INDEX.
const OVERHEAD: usize = 3;

/// A subroutine that is in the font in any case.
#[derive(Clone, Copy)]
pub(super) struct Kept {
    pub slot: Slot,
    /// The levels of calls that it takes, with its own.
    pub nesting: u8,
}

/// The same tokens, at several places of the text.
pub(super) struct Candidate {
    pub length: u16,
    /// Where other calls leave it less room, it is worth trying down to this length.
    pub shortest: u16,
    /// Sorted.
    pub places: SmallVec<[u32; 4]>,
    pub kept: Option<Box<Kept>>,
}

/// By their length. A CJK font has hundreds of thousands, so each is kept small.
pub(super) struct Candidates(Vec<Vec<Candidate>>);

impl Default for Candidates {
    fn default() -> Self {
        Self((0..=MAX_LENGTH).map(|_| Vec::new()).collect())
    }
}

impl Candidates {
    pub fn push(&mut self, candidate: Candidate) {
        self.0[usize::from(candidate.length)].push(candidate);
    }
}

pub(super) struct Subroutine {
    /// Where the text has its body.
    start: usize,
    pub length: usize,
    pub calls: usize,
    /// The number of the first call that may lie in its body.
    pub first_inner_call: usize,
    /// The subfont of all the glyphs that call it, if they have the same.
    pub subfont: Option<usize>,
    pub kept: Option<Slot>,
}

impl Subroutine {
    pub fn body(&self) -> Range<usize> {
        self.start..self.start + self.length
    }
}

/// A place in the text, and a subroutine. Calls sort by their place, the outer one first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Call(u32, u32);

impl Call {
    pub fn at(self) -> usize {
        self.0 as usize
    }

    pub fn subroutine(self) -> usize {
        self.1 as usize
    }
}

#[derive(Default)]
pub(super) struct Choice {
    /// The longest first, so each comes before those that it calls.
    pub subroutines: Vec<Subroutine>,
    calls: Vec<Call>,
}

/// The bytes that a new subroutine saves, if its body has `length` bytes.
pub(super) fn gain(length: usize, calls: usize, call_length: usize) -> isize {
    let cost = calls * call_length + length + OVERHEAD;
    (calls * length) as isize - cost as isize
}

pub(super) fn choose(text: &mut Text, mut left: Candidates, subfonts: usize) -> Choice {
    let mut choice = Choice::default();
    while let Some(mut candidates) = left.0.pop() {
        // Waiting for memory is half of choosing, and this much of it can be done in parallel.
        candidates.par_iter_mut().with_min_len(256).for_each(|candidate| {
            candidate.places.retain(|&mut at| !text.is_done(at as usize));
        });
        candidates.sort_by_key(|candidate| candidate.kept.is_none());
        for mut candidate in candidates {
            let (places, shorter) = free_places(text, &candidate, subfonts);
            choice.add(text, &candidate, &places, subfonts);
            if shorter >= candidate.shortest.into() {
                candidate.length = shorter as u16;
                left.push(candidate);
            }
        }
    }
    choice.calls.par_sort_unstable();
    for (number, call) in choice.calls.iter().enumerate() {
        let called = &mut choice.subroutines[call.subroutine()];
        if called.start == call.at() {
            called.first_inner_call = number + 1;
        }
    }
    choice
}

/// The places where a call can stand for all of a candidate, and the most room that any other has.
fn free_places(text: &Text, candidate: &Candidate, subfonts: usize) -> (Vec<usize>, usize) {
    let (length, kept) = (usize::from(candidate.length), candidate.kept.as_deref());
    let nesting = kept.map_or(1, |kept| kept.nesting);
    let local_to =
        kept.map(|kept| kept.slot.index).filter(|&index| index < subfonts && subfonts > 1);
    let (mut places, mut shorter) = (Vec::<usize>::new(), 0);
    for at in candidate.places.iter().map(|&at| at as usize) {
        let room = text.room(at, length);
        if room < length {
            shorter = shorter.max(room);
        } else if places.last().is_none_or(|last| last + length <= at)
            && text.depth(at) + nesting <= MAX_DEPTH
            && local_to.is_none_or(|subfont| text.subfont(at) == Some(subfont))
        {
            places.push(at);
        }
    }
    (places, shorter)
}

impl Choice {
    /// Makes calls of `places`, if that saves anything.
    fn add(&mut self, text: &mut Text, candidate: &Candidate, places: &[usize], subfonts: usize) {
        let (length, kept) = (usize::from(candidate.length), candidate.kept.as_deref());
        let Some(&start) = places.first() else { return };
        let mut subfont = Some(0);
        if kept.is_some() {
            text.replace(start..start + length);
        } else if gain(length, places.len(), USUAL_CALL) > 0 {
            if subfonts > 1 {
                let is_of_all =
                    |&subfont: &usize| places.iter().all(|&at| text.subfont(at) == Some(subfont));
                subfont = text.subfont(start).filter(is_of_all);
            }
            let depth = 1 + places.iter().map(|&at| text.depth(at)).max().unwrap_or(0);
            text.make_body(start..start + length, depth, subfont.is_none());
        } else {
            return;
        }
        places[1..].iter().for_each(|&at| text.replace(at..at + length));
        let number = self.subroutines.len() as u32;
        self.calls.extend(places.iter().map(|&at| Call(at as u32, number)));
        let (calls, kept) = (places.len(), kept.map(|kept| kept.slot));
        self.subroutines.push(Subroutine {
            start,
            length,
            calls,
            first_inner_call: 0,
            subfont,
            kept,
        });
    }

    pub fn first_call_from(&self, at: usize) -> usize {
        self.calls.partition_point(|call| call.at() < at)
    }

    /// The calls from the number `first` on that start before `end`, without those in their bodies.
    pub fn calls_within(&self, first: usize, end: usize) -> impl Iterator<Item = Call> {
        let mut done = 0;
        let within = self.calls[first..].iter().take_while(move |call| call.at() < end);
        within.copied().filter(move |call| {
            let is_outer = call.at() >= done;
            if is_outer {
                done = call.at() + self.subroutines[call.subroutine()].length;
            }
            is_outer
        })
    }
}
