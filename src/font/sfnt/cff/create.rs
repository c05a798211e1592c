//! A new, unhinted CFF table.

use std::collections::HashMap;

use super::dict::{self, Dict};
use super::encode::encode;
use super::layout::{Parts, SubfontParts, push_index};
use super::pack::{FlatGlyph, OldIndex, pack};
use crate::error::Fault;
use crate::outline::Contour;

const STANDARD_STRINGS: usize = 391;
/// Strings are numbered up to 64,999. A font with more glyphs than this has to go by CIDs.
const MAX_NAMES: usize = 64_000;

pub(in crate::font::sfnt) struct NewCharstring(Vec<u8>);

impl NewCharstring {
    pub fn new(advance: u16, contours: &[Contour]) -> Result<Self, Fault> {
        encode(Some(advance.into()).filter(|&width| width != 0.0), contours, &[]).map(Self)
    }
}

pub(in crate::font::sfnt) fn create(
    font_name: &str,
    names: &[String],
    charstrings: &[NewCharstring],
    em: f64,
    bounds: [i16; 4],
) -> Vec<u8> {
    let is_allowed = |c: &char| c.is_ascii_graphic() && !"[](){}<>/%".contains(*c);
    let font_name: String = font_name.chars().filter(is_allowed).take(63).collect();
    let mut head = vec![1, 0, 4, 4];
    push_index(&mut head, &[if font_name.is_empty() { "Untitled" } else { &font_name }]);

    let (mut top, mut private) = (Dict::default(), Dict::default());
    private.set(dict::DEFAULT_WIDTH, &[0]);
    let is_cid = names.len() > MAX_NAMES;
    let count = (names.len() as u16).to_be_bytes();
    let selection = [3, 0, 1, 0, 0, 0, count[0], count[1]];
    let (strings, charset) = if is_cid {
        top.set(dict::ROS, &[STANDARD_STRINGS as i32, STANDARD_STRINGS as i32 + 1, 0]);
        top.set(dict::CID_COUNT, &[names.len() as i32]);
        (
            vec!["Adobe", "Identity"],
            [[2, 0, 1].as_slice(), &(names.len() as u16 - 2).to_be_bytes()].concat(),
        )
    } else {
        named_charset(names)
    };
    if em != 1000.0 {
        top.set_reals(dict::FONT_MATRIX, &[em.recip(), 0.0, 0.0, em.recip(), 0.0, 0.0]);
    }
    top.set(dict::FONT_BBOX, &bounds.map(i32::from));
    let mut string_index = Vec::new();
    push_index(&mut string_index, &strings);
    let mut blocks = vec![(dict::CHARSET, charset.as_slice())];
    blocks.extend(is_cid.then_some((dict::FD_SELECT, selection.as_slice())));
    let flat = charstrings.iter().map(|charstring| FlatGlyph { subfont: 0, code: &charstring.0 });
    let packed = pack(&Vec::from_iter(flat), &[OldIndex::default(), OldIndex::default()], false);
    let parts = Parts {
        is_cff2: false,
        head: &head,
        top,
        strings: &string_index,
        global_subroutines: packed.index(1),
        blocks,
        charstrings: packed.charstrings.iter().map(Vec::as_slice).collect(),
        subfonts: vec![SubfontParts {
            font_dict: is_cid.then(Dict::default),
            private,
            subroutines: packed.index(0),
        }],
    };
    parts.assemble()
}

/// The names that are not standard strings, and the charset that numbers them all.
fn named_charset(names: &[String]) -> (Vec<&str>, Vec<u8>) {
    let standard = |number: usize| {
        Some((read_fonts::ps::Sid::from(number as i32).resolve_standard().ok()?, number))
    };
    let standard: HashMap<&[u8], usize> = (0..STANDARD_STRINGS).filter_map(standard).collect();
    let (mut strings, mut charset) = (Vec::new(), vec![0]);
    for name in names.iter().skip(1) {
        let number = standard.get(name.as_bytes()).copied().unwrap_or_else(|| {
            strings.push(name.as_str());
            STANDARD_STRINGS + strings.len() - 1
        });
        charset.extend((number as u16).to_be_bytes());
    }
    (strings, charset)
}
