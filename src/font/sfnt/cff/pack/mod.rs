//! Subroutines for the changed glyphs of a CFF or CFF2 table.
//!
//! The other glyphs keep their bytes, so the subroutines that they call are *kept*, with their
//! numbers. A changed glyph calls those wherever they fit, and what repeats among the changed glyphs
//! becomes new subroutines, under the numbers that are free.

mod choose;
mod numbers;
mod old;
mod repeats;
mod slot;
#[cfg(test)]
mod tests;
mod text;

use std::borrow::Cow;

use rayon::prelude::*;

use super::flat::push_stored;
use super::type2::op;
use choose::{Candidates, Choice};
use numbers::Numbering;
pub(super) use old::{OldIndex, OldSubroutine};
pub(super) use text::FlatGlyph;
use text::Text;

pub(super) struct Packed<'a> {
    /// In the order of the changed glyphs.
    pub charstrings: Vec<Vec<u8>>,
    indexes: Vec<Vec<Cow<'a, [u8]>>>,
}

impl Packed<'_> {
    /// The local subroutines of a subfont or, one past the last subfont, the global ones.
    pub fn index(&self, index: usize) -> Vec<&[u8]> {
        self.indexes[index].iter().map(AsRef::as_ref).collect()
    }
}

/// `old` has the local subroutines of each subfont, and then the global ones.
pub(super) fn pack<'a>(glyphs: &[FlatGlyph], old: &[OldIndex<'a>], is_cff2: bool) -> Packed<'a> {
    let mut text = Text::new(glyphs, is_cff2);
    let mut candidates = Candidates::default();
    old::find(old, &text, &mut candidates);
    repeats::find(&text, &mut candidates);
    let choice = choose::choose(&mut text, candidates, old.len() - 1);
    let numbering = Numbering::new(&choice, old);
    let writer = Writer { text: &text, choice: &choice, numbering: &numbering };

    let charstring = |glyph: usize| {
        let range = text.glyph(glyph);
        let mut bytes = Vec::with_capacity(range.len());
        writer.push(&mut bytes, choice.first_call_from(range.start), range);
        bytes
    };
    let ending: &[u8] = if is_cff2 { &[] } else { &[op::RETURN as u8] };
    let mut indexes: Vec<Vec<Cow<[u8]>>> = (old.iter().zip(&numbering.counts))
        .map(|(index, &count)| {
            Vec::from_iter((0..count).map(|number| index.kept(number).unwrap_or(ending).into()))
        })
        .collect();
    for (subroutine, slot) in choice.subroutines.iter().zip(&numbering.slots) {
        let Some(slot) = slot.filter(|_| subroutine.kept.is_none()) else { continue };
        let (mut bytes, body) = (Vec::new(), subroutine.body());
        writer.push(&mut bytes, subroutine.first_inner_call, body.clone());
        if !text.ends_glyph(body.end) {
            bytes.extend(ending);
        }
        indexes[slot.index][slot.number] = bytes.into();
    }
    Packed { charstrings: (0..glyphs.len()).into_par_iter().map(charstring).collect(), indexes }
}

struct Writer<'a> {
    text: &'a Text,
    choice: &'a Choice,
    numbering: &'a Numbering,
}

impl Writer<'_> {
    /// Appends a range of the text, with its calls, of which `first_call` is the first.
    fn push(&self, bytes: &mut Vec<u8>, first_call: usize, range: std::ops::Range<usize>) {
        let mut done = range.start;
        for call in self.choice.calls_within(first_call, range.end) {
            push_stored(bytes, &self.text.bytes[done..call.at()]);
            let called = &self.choice.subroutines[call.subroutine()];
            match self.numbering.slots[call.subroutine()] {
                Some(slot) => self.numbering.push_call(bytes, slot),
                None => self.push(bytes, called.first_inner_call, called.body()),
            }
            done = call.at() + called.length;
        }
        push_stored(bytes, &self.text.bytes[done..range.end]);
    }
}
