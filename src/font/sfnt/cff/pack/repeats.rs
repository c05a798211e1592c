//! What repeats among the changed glyphs.
//!
//! Only repeats that start after an operator are looked for, which is a sixth of the work of trying
//! every token. The old subroutines tell of the others.

use rayon::prelude::*;
use smallvec::SmallVec;

use super::choose::{Candidate, Candidates, USUAL_CALL, gain};
use super::text::Text;
use crate::font::sfnt::cff::flat::{is_number, tokens};

/// A shorter repeat saves a byte or two a call at best.
const MIN_LENGTH: usize = 5;

pub(super) fn find(text: &Text, candidates: &mut Candidates) {
    // Sorting by a hash of their first bytes brings together the places that may be alike.
    let hashed = text.search(|glyph, found| {
        let (code, mut is_start) = (&text.bytes[glyph.clone()], true);
        for (at, token) in tokens(code) {
            if let Some(first) = code.get(at..at + MIN_LENGTH).filter(|_| is_start) {
                found.push(hash(first) << 32 | (glyph.start + at) as u64);
            }
            is_start = !is_number(token[0]);
        }
    });
    let found = (hashed.par_chunk_by(|a, b| a >> 32 == b >> 32))
        .filter(|alike| alike.len() > 1)
        .fold(Vec::new, |mut found, alike| {
            among(text, alike.iter().map(|&place| place as u32).collect(), &mut found);
            found
        })
        .collect::<Vec<_>>();
    drop(hashed);
    found.into_iter().flatten().for_each(|candidate| candidates.push(candidate));
}

/// Fibonacci hashing, to 32 bits. It has no seed, so every run packs alike.
fn hash(bytes: &[u8]) -> u64 {
    let number = bytes.iter().fold(0, |number, &byte| number << 8 | u64::from(byte));
    number.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32
}

/// Sorted by what follows them, the places that share a repeat stand in a row. Each row is one
/// candidate, and the rows of longer repeats lie within it.
fn among(text: &Text, mut places: Vec<u32>, found: &mut Vec<Candidate>) {
    places.sort_unstable_by(|&a, &b| text.from(a as usize).cmp(text.from(b as usize)));
    // The length and first place of each row that has begun.
    let mut open: Vec<(usize, usize)> = Vec::new();
    for last in 0..places.len() {
        let shared = places.get(last + 1).map_or(0, |&next| common(text, places[last], next));
        let mut first = last;
        while let Some((length, start)) = open.pop_if(|(length, _)| *length > shared) {
            let row = &places[start..=last];
            if length >= MIN_LENGTH && gain(length, row.len(), USUAL_CALL) > 0 {
                let outer = open.last().map_or(0, |&(length, _)| length).max(shared);
                let mut places = SmallVec::from_slice(row);
                places.sort_unstable();
                let [length, shortest] =
                    [length, MIN_LENGTH.max(outer + 1)].map(|bytes| bytes as u16);
                found.push(Candidate { length, shortest, places, kept: None });
            }
            first = start;
        }
        if open.last().is_none_or(|&(length, _)| length < shared) {
            open.push((shared, first));
        }
    }
}

/// The length of the tokens that follow both places.
fn common(text: &Text, a: u32, b: u32) -> usize {
    let same = text.from(a as usize).iter().zip(text.from(b as usize)).take_while(|(a, b)| a == b);
    text.whole_tokens(a as usize, same.count())
}
