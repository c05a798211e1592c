//! Tables packed as one font, or as a collection.

use std::collections::BTreeMap;

use read_fonts::FontRef;
use read_fonts::tables::compute_checksum;
use read_fonts::types::Tag;
use write_fonts::FontBuilder;

use crate::error::Fault;

pub(super) type Tables<'a> = BTreeMap<Tag, &'a [u8]>;

/// Every table of `font`. A damaged one is an error, since leaving it out would lose it.
pub(super) fn tables_of<'a>(font: &FontRef<'a>, file: &'a [u8]) -> Result<Tables<'a>, Fault> {
    let (mut tables, mut total) = (Tables::new(), 0);
    for record in font.table_directory().table_records() {
        let (tag, start) = (record.tag(), record.offset() as usize);
        let bytes = file.get(start..start + record.length() as usize);
        let bytes = bytes.ok_or_else(|| {
            Fault::malformed(format!("its {tag} table runs past the end of the file"))
        })?;
        total += bytes.len();
        if tables.insert(tag, bytes).is_some() || total > 2 * file.len() || tables.len() > 1000 {
            return Err(Fault::malformed(format!("its table directory is damaged at {tag}")));
        }
    }
    Ok(tables)
}

pub(super) fn single(tables: &Tables) -> Vec<u8> {
    let mut builder = FontBuilder::new();
    for (&tag, &bytes) in tables {
        builder.add_raw(tag, bytes);
    }
    builder.build()
}

/// Tables that are equal are stored once. write-fonts cannot write collections.
pub(super) fn collection(fonts: &[Tables]) -> Vec<u8> {
    let directory_size = |tables: &Tables| 12 + 16 * tables.len();
    let mut header = [*b"ttcf", [0, 1, 0, 0], (fonts.len() as u32).to_be_bytes()].concat();
    let mut position = header.len() + 4 * fonts.len();
    for tables in fonts {
        header.extend((position as u32).to_be_bytes());
        position += directory_size(tables);
    }
    let mut stored: Vec<(Tag, &[u8], [u32; 3])> = Vec::new();
    for tables in fonts {
        let is_cff = [b"CFF ", b"CFF2"].iter().any(|tag| tables.contains_key(&Tag::new(tag)));
        let (count, power) = (tables.len() as u16, tables.len().max(1).ilog2() as u16);
        header.extend(if is_cff { b"OTTO" } else { b"\0\x01\0\0" });
        header.extend(
            [count, 16 << power, power, (16 * count).saturating_sub(16 << power)]
                .map(u16::to_be_bytes)
                .concat(),
        );
        for (&tag, &bytes) in tables {
            let is_same = |other: &&(Tag, &[u8], _)| {
                other.0 == tag && (std::ptr::eq(other.1, bytes) || other.1 == bytes)
            };
            let record = stored.iter().find(is_same).map(|found| found.2).unwrap_or_else(|| {
                // The checksum of `head` leaves out the adjustment that it holds.
                let adjustment = bytes
                    .get(8..12)
                    .filter(|_| tag == Tag::new(b"head"))
                    .map_or(0, compute_checksum);
                let record = [
                    compute_checksum(bytes).wrapping_sub(adjustment),
                    position as u32,
                    bytes.len() as u32,
                ];
                stored.push((tag, bytes, record));
                position += bytes.len().next_multiple_of(4);
                record
            });
            header.extend(tag.to_be_bytes());
            header.extend(record.map(u32::to_be_bytes).concat());
        }
    }
    let mut file = header;
    file.reserve_exact(position - file.len());
    for (_, bytes, _) in stored {
        file.extend(bytes);
        file.resize(file.len().next_multiple_of(4), 0);
    }
    file
}
