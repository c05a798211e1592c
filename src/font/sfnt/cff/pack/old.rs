//! The subroutines that the font came with, and where the changed glyphs still have their bodies.

use std::ops::Range;

use foldhash::HashMap;
use smallvec::SmallVec;

use super::choose::{Candidate, Candidates, Kept, MAX_DEPTH};
use super::slot::{Slot, bias};
use super::text::{MAX_LENGTH, Text};
use crate::font::sfnt::cff::dict::short_integer;
use crate::font::sfnt::cff::flat::{is_mask, token_length, tokens};
use crate::font::sfnt::cff::type2::op;

/// Bodies are looked up by this many bytes. A shorter one is hardly longer than its call.
const PREFIX: usize = 4;
/// Subroutines that call each other can be of any length when flat, so no more bytes are read than this.
const MAX_BYTES_RUN: usize = 1 << 26;

#[derive(Clone, Copy, Default)]
pub(in crate::font::sfnt::cff) struct OldSubroutine<'a> {
    pub body: &'a [u8],
    /// Whether a glyph that stays as it is may call it.
    pub is_kept: bool,
    /// The length of its masks, which only a caller can tell.
    pub mask_length: Option<u8>,
}

#[derive(Default)]
pub(in crate::font::sfnt::cff) struct OldIndex<'a>(pub Vec<OldSubroutine<'a>>);

impl<'a> OldIndex<'a> {
    pub(super) fn kept(&self, number: usize) -> Option<&'a [u8]> {
        self.0.get(number).filter(|old| old.is_kept).map(|old| old.body)
    }
}

/// An old subroutine without its calls.
struct Body {
    /// Most are short, and are compared far more quickly for lying in the list itself.
    code: SmallVec<[u8; 24]>,
    kept: Option<Kept>,
}

/// One that is not kept is worth no more than any other repeat, but it tells where to look.
pub(super) fn find(old: &[OldIndex], text: &Text, candidates: &mut Candidates) {
    let bodies = flat_bodies(old);
    if bodies.is_empty() {
        return;
    }
    let mut by_prefix: HashMap<[u8; PREFIX], Range<usize>> = HashMap::default();
    for (number, body) in bodies.iter().enumerate() {
        let prefix = body.code.first_chunk().copied().unwrap_or_default();
        by_prefix.entry(prefix).or_insert(number..number).end = number + 1;
    }
    let found = text.search(|glyph, found| {
        let code = &text.bytes[glyph.clone()];
        for (at, _) in tokens(code) {
            let Some(alike) = code[at..].first_chunk().and_then(|first| by_prefix.get(first))
            else {
                continue;
            };
            let place = (glyph.start + at) as u64;
            starting(&code[at..], &bodies, alike.clone(), |body| {
                found.push((body as u64) << 32 | place)
            });
        }
    });
    for places in found.chunk_by(|a, b| a >> 32 == b >> 32) {
        let Body { code, kept } = &bodies[(places[0] >> 32) as usize];
        let (length, places) =
            (code.len() as u16, places.iter().map(|&place| place as u32).collect());
        candidates.push(Candidate { length, shortest: length, places, kept: kept.map(Box::new) });
    }
}

/// Tells of each body in `alike` that `code` starts with. They are sorted, and have its prefix.
fn starting(code: &[u8], bodies: &[Body], mut alike: Range<usize>, mut tell: impl FnMut(usize)) {
    let mut matched = PREFIX;
    while alike.len() > 1 {
        if bodies[alike.start].code.len() == matched {
            tell(alike.start);
            alike.start += 1;
            continue;
        }
        let Some(&byte) = code.get(matched) else { return };
        let rest = &bodies[alike.clone()];
        alike = alike.start + rest.partition_point(|body| body.code[matched] < byte)
            ..alike.start + rest.partition_point(|body| body.code[matched] <= byte);
        matched += 1;
    }
    alike.filter(|&body| code.starts_with(&bodies[body].code)).for_each(tell);
}

/// Sorted by their bytes.
fn flat_bodies(old: &[OldIndex]) -> Vec<Body> {
    let (mut bodies, mut bytes_left) = (Vec::new(), MAX_BYTES_RUN);
    for (index, subroutines) in old.iter().enumerate() {
        for (number, subroutine) in subroutines.0.iter().enumerate() {
            // With several subfonts, a global subroutine's local calls depend on who calls it.
            let local = match old {
                [local, _] => Some(local),
                _ => old[..old.len() - 1].get(index),
            };
            let mut flattener = Flattener {
                local,
                global: &old[old.len() - 1],
                mask_length: subroutine.mask_length,
                code: Vec::new(),
                bytes_left: &mut bytes_left,
            };
            let Some(nesting) = flattener.push(subroutine.body, 1) else { continue };
            let kept = Some(Kept { slot: Slot { index, number }, nesting });
            let body =
                Body { code: flattener.code[..].into(), kept: kept.filter(|_| subroutine.is_kept) };
            bodies.extend(Some(body).filter(|body| body.code.len() >= PREFIX));
        }
    }
    bodies.sort_by(|a, b| a.code.cmp(&b.code));
    bodies
}

struct Flattener<'a> {
    local: Option<&'a OldIndex<'a>>,
    global: &'a OldIndex<'a>,
    mask_length: Option<u8>,
    code: Vec<u8>,
    bytes_left: &'a mut usize,
}

impl Flattener<'_> {
    /// Appends a body that is `depth` calls down, and gives the depth of its deepest call. `None` if
    /// its meaning is not plain from its bytes.
    fn push(&mut self, mut body: &[u8], depth: u8) -> Option<u8> {
        *self.bytes_left = self.bytes_left.checked_sub(body.len() + 1)?;
        let mut deepest = Some(depth).filter(|&depth| depth <= MAX_DEPTH)?;
        while let Some(&first) = body.first() {
            if let Some((length, number)) = short_integer(body)
                && let Some(call @ (op::CALLSUBR | op::CALLGSUBR)) =
                    body.get(length).map(|&next| next.into())
            {
                let index = if call == op::CALLSUBR { self.local? } else { self.global };
                let called = index.0.get(usize::try_from(number + bias(index.0.len())).ok()?)?;
                deepest = deepest.max(self.push(called.body, depth + 1)?);
                body = &body[length + 1..];
                continue;
            }
            match first.into() {
                op::RETURN => break,
                op::CALLSUBR | op::CALLGSUBR => return None,
                _ if is_mask(first) => {
                    let length = self.mask_length?;
                    self.code.extend([first, length]);
                    self.code.extend(&body.split_off(..=usize::from(length))?[1..]);
                }
                _ => self.code.extend(body.split_off(..token_length(first))?),
            }
        }
        (self.code.len() <= MAX_LENGTH).then_some(deepest)
    }
}
