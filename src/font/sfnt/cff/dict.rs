//! CFF DICTs, kept entry by entry as they were spelt.

use crate::error::Fault;

pub(super) const FONT_BBOX: u16 = 5;
/// UniqueID, XUID and UIDBase, by which a printer takes a font for one that it has cached.
pub(super) const IDENTIFIERS: [u16; 3] = [13, 14, 0x0c23];
pub(super) const CHARSET: u16 = 15;
pub(super) const ENCODING: u16 = 16;
pub(super) const CHARSTRINGS: u16 = 17;
pub(super) const PRIVATE: u16 = 18;
pub(super) const SUBRS: u16 = 19;
pub(super) const DEFAULT_WIDTH: u16 = 20;
pub(super) const VSINDEX: u16 = 22;
pub(super) const VSTORE: u16 = 24;
pub(super) const CHARSTRING_TYPE: u16 = 0x0c06;
pub(super) const FONT_MATRIX: u16 = 0x0c07;
pub(super) const ROS: u16 = 0x0c1e;
pub(super) const CID_COUNT: u16 = 0x0c22;
pub(super) const FD_ARRAY: u16 = 0x0c24;
pub(super) const FD_SELECT: u16 = 0x0c25;

#[derive(Clone, Debug)]
struct DictEntry {
    operator: u16,
    spelling: Vec<u8>,
    /// The operands that are whole numbers, as offsets and sizes are.
    integers: Vec<i32>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Dict(Vec<DictEntry>);

impl Dict {
    pub fn parse(mut bytes: &[u8]) -> Result<Self, Fault> {
        let (mut entries, mut spelling, mut integers) = (Vec::new(), Vec::new(), Vec::new());
        while !bytes.is_empty() {
            let (length, integer) = match *bytes {
                [12, second, ..] | [second @ (0..=11 | 13..=27), ..] => {
                    let is_escaped = bytes[0] == 12;
                    let operator = u16::from(second) | if is_escaped { 0x0c00 } else { 0 };
                    let (spelling, integers) =
                        (std::mem::take(&mut spelling), std::mem::take(&mut integers));
                    entries.push(DictEntry { operator, spelling, integers });
                    bytes = &bytes[1 + usize::from(is_escaped)..];
                    continue;
                }
                [29, a, b, c, d, ..] => (5, Some(i32::from_be_bytes([a, b, c, d]))),
                [30, ref digits @ ..] => (
                    2 + digits.iter().position(|byte| byte & 0xf == 0xf).ok_or_else(damaged)?,
                    None,
                ),
                _ => short_integer(bytes)
                    .map(|(length, value)| (length, Some(value)))
                    .ok_or_else(damaged)?,
            };
            spelling.extend(&bytes[..length]);
            integers.extend(integer);
            bytes = &bytes[length..];
        }
        Ok(Self(entries))
    }

    pub fn integers(&self, operator: u16) -> &[i32] {
        self.0.iter().rfind(|entry| entry.operator == operator).map_or(&[], |entry| &entry.integers)
    }

    pub fn offset(&self, operator: u16) -> Option<usize> {
        usize::try_from(*self.integers(operator).first()?).ok()
    }

    /// Every integer takes five bytes, so that a DICT's size does not depend on its offsets.
    pub fn set(&mut self, operator: u16, integers: &[i32]) {
        let spelling =
            integers.iter().flat_map(|value| [29].into_iter().chain(value.to_be_bytes()));
        self.put(DictEntry { operator, spelling: spelling.collect(), integers: integers.to_vec() });
    }

    pub fn set_reals(&mut self, operator: u16, reals: &[f64]) {
        let spelling = reals.iter().flat_map(|real| {
            let text = format!("{real:.13}");
            let nibble = |c: char| {
                c.to_digit(10).map_or(if c == '.' { 0xa } else { 0xe }, |digit| digit as u8)
            };
            let mut nibbles: Vec<u8> =
                text.trim_end_matches('0').trim_end_matches('.').chars().map(nibble).collect();
            nibbles.resize((nibbles.len() + 2) & !1, 0xf);
            [30].into_iter()
                .chain(nibbles.chunks(2).map(|pair| pair[0] << 4 | pair[1]))
                .collect::<Vec<u8>>()
        });
        self.put(DictEntry { operator, spelling: spelling.collect(), integers: Vec::new() });
    }

    fn put(&mut self, entry: DictEntry) {
        match self.0.iter_mut().rfind(|old| old.operator == entry.operator) {
            Some(old) => *old = entry,
            None => self.0.push(entry),
        }
    }

    pub fn remove(&mut self, operator: u16) {
        self.0.retain(|entry| entry.operator != operator);
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for entry in &self.0 {
            bytes.extend(&entry.spelling);
            bytes.extend(&entry.operator.to_be_bytes()[usize::from(entry.operator < 0x0c00)..]);
        }
        bytes
    }
}

fn damaged() -> Fault {
    Fault::malformed("a DICT is damaged")
}

/// The length and value of an integer in the spellings that DICTs and charstrings share.
#[inline]
pub(super) fn short_integer(bytes: &[u8]) -> Option<(usize, i32)> {
    Some(match *bytes {
        [first @ 32..=246, ..] => (1, i32::from(first) - 139),
        [first @ 247..=250, low, ..] => (2, (i32::from(first) - 247) * 256 + i32::from(low) + 108),
        [first @ 251..=254, low, ..] => (2, (251 - i32::from(first)) * 256 - i32::from(low) - 108),
        [28, high, low, ..] => (3, i16::from_be_bytes([high, low]).into()),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The ends of each range in table 3 of Adobe's Technical Note 5176.
    #[test]
    fn integers_are_read_whatever_follows_them_and_not_if_cut_short() {
        let spellings: [(&[u8], i32); 7] = [
            (&[32], -107),
            (&[246], 107),
            (&[247, 0], 108),
            (&[250, 255], 1131),
            (&[251, 0], -108),
            (&[254, 255], -1131),
            (&[28, 0xd8, 0xf0], -10000),
        ];
        for (bytes, value) in spellings {
            for after in [&[][..], &[0], &[255]] {
                assert_eq!(short_integer(&[bytes, after].concat()), Some((bytes.len(), value)));
            }
            assert_eq!(short_integer(&bytes[..bytes.len() - 1]), None);
        }
    }
}
