//! Flat charstrings, which the encoder hands to the packer.
//!
//! A flat charstring calls no subroutine, and each of its masks has its length in the byte before it.
//! So it can be read from any token on, without counting stems, and equal bytes are equal tokens.

use super::type2::op;

pub(super) fn is_number(first: u8) -> bool {
    first >= 32 || first == 28
}

pub(super) fn is_mask(first: u8) -> bool {
    matches!(first.into(), op::HINTMASK | op::CNTRMASK)
}

/// The length of the number or operator that starts with `first`, without any mask.
pub(super) fn token_length(first: u8) -> usize {
    match first {
        12 | 247..=254 => 2,
        28 => 3,
        255 => 5,
        _ => 1,
    }
}

/// Each number, operator, or operator with its mask, and where it starts.
pub(super) fn tokens(code: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let first = *code.get(at)?;
        let length =
            if is_mask(first) { 2 + usize::from(*code.get(at + 1)?) } else { token_length(first) };
        let start = at;
        at += length;
        Some((start, code.get(start..at)?))
    })
}

/// Appends whole tokens as a font stores them.
pub(super) fn push_stored(bytes: &mut Vec<u8>, code: &[u8]) {
    let mut done = 0;
    for (at, _) in tokens(code).filter(|(_, token)| is_mask(token[0])) {
        bytes.extend(&code[done..=at]);
        done = at + 2;
    }
    bytes.extend(&code[done..]);
}
