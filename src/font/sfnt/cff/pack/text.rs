//! The changed glyphs end to end, with a record of what is packed so far.

use std::ops::Range;

use rayon::prelude::*;

use crate::font::sfnt::cff::flat::{is_number, tokens};
use crate::font::sfnt::cff::type2::{MAX_CFF2_OPERANDS, MAX_OPERANDS, op};

/// No subroutine is longer, which bounds the work on text that repeats without end.
pub(super) const MAX_LENGTH: usize = 2048;
/// Glyphs that are searched at once.
const BATCH: usize = 4096;

/// A changed glyph.
pub(in crate::font::sfnt::cff) struct FlatGlyph<'a> {
    pub subfont: usize,
    pub code: &'a [u8],
}

/// A token starts at this byte.
const TOKEN: u8 = 1;
/// A glyph or a call starts at this byte, or ends before it.
const EDGE: u8 = 2;
/// This byte is not to be packed. Mostly, a call stands for it.
const DONE: u8 = 4;
/// This byte is in the body of a global subroutine that several subfonts call.
const SHARED: u8 = 8;
/// The bits above these count the calls that lead to a byte.
const DEPTH_SHIFT: u8 = 4;

pub(super) struct Text {
    pub bytes: Vec<u8>,
    /// One for each byte, and one for the end.
    marks: Vec<u8>,
    /// Where each glyph starts, and where the last one ends.
    starts: Vec<usize>,
    subfonts: Vec<usize>,
}

impl Text {
    pub fn new(glyphs: &[FlatGlyph], is_cff2: bool) -> Self {
        let (mut bytes, mut starts) = (Vec::new(), vec![0]);
        bytes.reserve_exact(glyphs.iter().map(|glyph| glyph.code.len()).sum());
        for glyph in glyphs {
            bytes.extend(glyph.code);
            starts.push(bytes.len());
        }
        let mut marks = vec![0; bytes.len() + 1];
        marks[bytes.len()] = TOKEN | EDGE;
        let mut rest = marks.as_mut_slice();
        let by_glyph: Vec<&mut [u8]> =
            glyphs.iter().filter_map(|glyph| rest.split_off_mut(..glyph.code.len())).collect();
        let stack = if is_cff2 { MAX_CFF2_OPERANDS } else { MAX_OPERANDS };
        by_glyph.into_par_iter().zip(glyphs).for_each(|(marks, glyph)| {
            tokens(glyph.code).for_each(|(at, _)| marks[at] = TOKEN);
            if has_full_hint(glyph.code, stack) {
                marks.iter_mut().for_each(|mark| *mark |= DONE);
            }
            marks.iter_mut().take(1).for_each(|mark| *mark |= EDGE);
        });
        Self { bytes, marks, starts, subfonts: glyphs.iter().map(|glyph| glyph.subfont).collect() }
    }

    pub fn glyph(&self, glyph: usize) -> Range<usize> {
        self.starts[glyph]..self.starts[glyph + 1]
    }

    /// Calls `find` with each glyph's range, in parallel, and gathers what it pushes.
    pub fn search(&self, find: impl Fn(Range<usize>, &mut Vec<u64>) + Sync) -> Vec<u64> {
        let mut found = Vec::new();
        // A batch at a time, so that a large font's places are not all held twice.
        for first in (0..self.subfonts.len()).step_by(BATCH) {
            let glyphs = first..self.subfonts.len().min(first + BATCH);
            let parts = glyphs.into_par_iter().fold(Vec::new, |mut found, glyph| {
                find(self.glyph(glyph), &mut found);
                found
            });
            parts.collect::<Vec<_>>().iter().for_each(|part| found.extend(part));
        }
        found.par_sort_unstable();
        found
    }

    /// In CFF, such a range ends with `endchar`.
    pub fn ends_glyph(&self, end: usize) -> bool {
        self.starts.binary_search(&end).is_ok()
    }

    /// As much as a subroutine could hold from `at` on, and no more than the text has.
    pub fn from(&self, at: usize) -> &[u8] {
        &self.bytes[at..self.bytes.len().min(at + MAX_LENGTH)]
    }

    /// The length of the whole tokens within `length` bytes from `at`.
    pub fn whole_tokens(&self, at: usize, length: usize) -> usize {
        self.marks[at..=at + length].iter().rposition(|mark| mark & TOKEN != 0).unwrap_or(0)
    }

    /// Whether no call can start at `at`, now or later.
    pub fn is_done(&self, at: usize) -> bool {
        self.marks[at] & DONE != 0
    }

    /// How much of `length` bytes from `at` one call could still stand for.
    pub fn room(&self, at: usize, length: usize) -> usize {
        if self.is_done(at) {
            return 0;
        }
        let edge = self.marks[at + 1..at + length].iter().position(|mark| mark & EDGE != 0);
        edge.map_or(length, |edge| edge + 1)
    }

    /// How many calls lead to the byte `at`, at most.
    pub fn depth(&self, at: usize) -> u8 {
        self.marks[at] >> DEPTH_SHIFT
    }

    /// The subfont of the glyphs that run the byte `at`, if they all have the same.
    pub fn subfont(&self, at: usize) -> Option<usize> {
        let glyph = || self.starts.partition_point(|&start| start <= at) - 1;
        (self.marks[at] & SHARED == 0).then(|| self.subfonts[glyph()])
    }

    /// A call now stands for `range`.
    pub fn replace(&mut self, range: Range<usize>) {
        self.mark(range, DONE);
    }

    /// A call now stands for `range`, which goes on as the body of its subroutine.
    pub fn make_body(&mut self, range: Range<usize>, depth: u8, is_shared: bool) {
        self.mark(range, depth << DEPTH_SHIFT | if is_shared { SHARED } else { 0 });
    }

    fn mark(&mut self, range: Range<usize>, with: u8) {
        self.marks[range.clone()].iter_mut().for_each(|mark| *mark = *mark & TOKEN | with);
        self.marks[range.start] |= EDGE;
        self.marks[range.end] |= EDGE;
    }
}

/// A call needs room on the stack for its number. The encoder leaves that, but it copies hints as they
/// are. The count takes no credit for blends, so it is never too low.
fn has_full_hint(code: &[u8], stack: usize) -> bool {
    let mut operands = 0;
    for (_, token) in tokens(code) {
        match token[0].into() {
            _ if is_number(token[0]) => operands += 1,
            op::BLEND => {}
            op::RMOVETO | op::HMOVETO | op::VMOVETO => break,
            _ if operands >= stack => return true,
            _ => operands = 0,
        }
    }
    false
}
