//! A CFF table assembled from its parts.

use super::dict::{self, Dict};

pub(super) struct SubfontParts<'a> {
    /// `None` in a name-keyed font.
    pub font_dict: Option<Dict>,
    pub private: Dict,
    pub subroutines: Vec<&'a [u8]>,
}

pub(super) struct Parts<'a> {
    pub is_cff2: bool,
    /// The header and the Name INDEX.
    pub head: &'a [u8],
    pub top: Dict,
    /// The whole String INDEX.
    pub strings: &'a [u8],
    pub global_subroutines: Vec<&'a [u8]>,
    /// The charset, encoding and FDSelect, each with the Top DICT operator that points to it.
    pub blocks: Vec<(u16, &'a [u8])>,
    pub charstrings: Vec<&'a [u8]>,
    pub subfonts: Vec<SubfontParts<'a>>,
}

pub(super) fn push_index(bytes: &mut Vec<u8>, items: &[impl AsRef<[u8]>]) {
    bytes.extend((items.len() as u16).to_be_bytes());
    if items.is_empty() {
        return;
    }
    let end = 1 + items.iter().map(|item| item.as_ref().len()).sum::<usize>();
    let offset_size = end.ilog2() as usize / 8 + 1;
    bytes.reserve(1 + (items.len() + 1) * offset_size + end);
    bytes.push(offset_size as u8);
    let mut offset = 1_u32;
    for length in [0].into_iter().chain(items.iter().map(|item| item.as_ref().len())) {
        offset += length as u32;
        bytes.extend(&offset.to_be_bytes()[4 - offset_size..]);
    }
    items.iter().for_each(|item| bytes.extend(item.as_ref()));
}

impl Parts<'_> {
    pub fn assemble(mut self) -> Vec<u8> {
        // The Top DICT comes first and points to the rest, so its place is kept and filled last.
        let is_cid = self.subfonts.iter().any(|subfont| subfont.font_dict.is_some());
        self.blocks.iter().for_each(|(operator, _)| self.top.set(*operator, &[0]));
        self.top.set(dict::CHARSTRINGS, &[0]);
        if is_cid {
            self.top.set(dict::FD_ARRAY, &[0]);
            self.top.remove(dict::PRIVATE);
        } else {
            self.top.set(dict::PRIVATE, &[0, 0]);
        }
        let is_cff2 = self.is_cff2;
        let opening = |top: &Dict| {
            let (mut bytes, top) = (self.head.to_vec(), top.to_bytes());
            if is_cff2 {
                bytes[3..5].copy_from_slice(&(top.len() as u16).to_be_bytes());
                bytes.extend(top);
            } else {
                push_index(&mut bytes, &[top]);
            }
            bytes
        };
        // CFF2 counts its items in four bytes. No INDEX here has more than two can count.
        let push = |bytes: &mut Vec<u8>, items: &[&[u8]]| {
            bytes.extend(&[0, 0][..if is_cff2 { 2 } else { 0 }]);
            push_index(bytes, items);
        };
        let mut bytes = opening(&self.top);
        bytes.extend(self.strings);
        push(&mut bytes, &self.global_subroutines);
        for (operator, block) in self.blocks {
            self.top.set(operator, &[bytes.len() as i32]);
            bytes.extend(block);
        }
        self.top.set(dict::CHARSTRINGS, &[bytes.len() as i32]);
        push(&mut bytes, &self.charstrings);

        let mut font_dicts = Vec::new();
        for SubfontParts { mut font_dict, mut private, subroutines } in self.subfonts {
            private.remove(dict::SUBRS);
            if !subroutines.is_empty() {
                private.set(dict::SUBRS, &[0]);
                private.set(dict::SUBRS, &[private.to_bytes().len() as i32]);
            }
            let private = private.to_bytes();
            font_dict
                .as_mut()
                .unwrap_or(&mut self.top)
                .set(dict::PRIVATE, &[private.len() as i32, bytes.len() as i32]);
            font_dicts.extend(font_dict.map(|font_dict| font_dict.to_bytes()));
            bytes.extend(private);
            if !subroutines.is_empty() {
                push(&mut bytes, &subroutines);
            }
        }
        if is_cid {
            self.top.set(dict::FD_ARRAY, &[bytes.len() as i32]);
            push(&mut bytes, &Vec::from_iter(font_dicts.iter().map(Vec::as_slice)));
        }
        let opening = opening(&self.top);
        bytes[..opening.len()].copy_from_slice(&opening);
        bytes
    }
}
