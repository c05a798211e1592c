//! WOFF and WOFF2, with their metadata and private blocks.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use read_fonts::types::Tag;
use read_fonts::{FontRef, TableProvider};
use ttf2woff2::{BrotliQuality, EncodeOptions};

use super::container;
use super::glyf::Records;
use crate::error::Fault;
use crate::font::Format;
use crate::font::limits::{DOCUMENT_SIZE, FILE_SIZE, too_large};

const HEADER_SIZE: usize = 44;
const RECORD_SIZE: usize = 20;

fn long(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
}

fn set_longs(bytes: &mut [u8], at: usize, values: &[usize]) {
    for (place, &value) in bytes[at..].chunks_mut(4).zip(values) {
        place.copy_from_slice(&(value as u32).to_be_bytes());
    }
}

/// Where the header has the font's version, and after it the places of the two blocks.
fn version_field(format: Format) -> usize {
    if format == Format::Woff { 20 } else { 24 }
}

pub(super) fn has_blocks(file: &[u8], format: Format) -> bool {
    [2, 5]
        .iter()
        .any(|field| long(file, version_field(format) + 4 * field).is_some_and(|length| length > 0))
}

pub(super) fn unpack(file: &[u8], format: Format) -> Result<Vec<u8>, Fault> {
    if format == Format::Woff2 {
        return wuff::decompress_woff2(file).map_err(|error| {
            Fault::malformed("it is a damaged WOFF2, or unpacks past the limit of 128 MiB")
                .because(error)
        });
    }
    let count = long(file, 12).unwrap_or(0) >> 16;
    let sizes = (0..count).filter_map(|table| long(file, HEADER_SIZE + RECORD_SIZE * table + 12));
    if sizes.chain(long(file, 16)).map(|size| size as u64).sum::<u64>() > 2 * FILE_SIZE {
        return Err(too_large("its unpacked size", FILE_SIZE));
    }
    wuff::decompress_woff1(file)
        .map_err(|error| Fault::malformed("it is a damaged WOFF").because(error))
}

/// `font` in the web `format`, with the version and blocks of `original` if that is a web font.
pub(super) fn pack(
    font: &[u8],
    format: Format,
    original: (&[u8], Format),
) -> Result<Vec<u8>, Fault> {
    let mut file = if format == Format::Woff { woff(font)? } else { woff2(font)? };
    if original.1.is_web() {
        carry_over(&mut file, format, original)
            .ok_or_else(|| Fault::malformed("its metadata or private block is damaged"))?;
    }
    let length = file.len();
    set_longs(&mut file, 8, &[length]);
    Ok(file)
}

fn woff2(font: &[u8]) -> Result<Vec<u8>, Fault> {
    let mut tables = container::tables_of(&FontRef::new(font)?, font)?;
    let mut head = tables.get(&Tag::new(b"head")).map(|head| head.to_vec()).unwrap_or_default();
    // Bit 11 of the flags says that the font has been through a lossless change, as WOFF2 asks.
    if let Some(flags) = head.get_mut(16) {
        *flags |= 1 << 3;
    }
    tables.insert(Tag::new(b"head"), &head);
    let font = container::single(&tables);
    // The best quality takes minutes on a CJK font, for a few percent.
    let quality = BrotliQuality::from(if font.len() < 4 << 20 { 11 } else { 9 });
    let encode = |quality, transform_glyf_loca| {
        let options = EncodeOptions { quality, transform_glyf_loca, threads: None };
        ttf2woff2::encode_with_options(&font, options)
    };
    // The encoder's transform drops overlap flags, so a quick trial shows whether all comes back.
    let is_lossless = has_same_glyphs(&font, &font)
        && encode(BrotliQuality::from(0), true)
            .ok()
            .and_then(|trial| wuff::decompress_woff2(&trial).ok())
            .is_some_and(|back| has_same_glyphs(&font, &back));
    encode(quality, is_lossless).map_err(|error| {
        Fault::unsupported(format!("it cannot be packed as WOFF2: {error}")).because(error)
    })
}

/// Whether both have TrueType outlines, all readable and the same.
fn has_same_glyphs(font: &[u8], other: &[u8]) -> bool {
    let compare = || {
        let (font, other) = (FontRef::new(font)?, FontRef::new(other)?);
        let (count, ours, theirs) =
            (font.maxp()?.num_glyphs(), Records::of(&font)?, Records::of(&other)?);
        Ok::<_, Fault>((0..count.into()).all(|glyph| ours.agrees_with(&theirs, glyph)))
    };
    compare() == Ok(true)
}

fn carry_over(
    file: &mut Vec<u8>,
    format: Format,
    (old, old_format): (&[u8], Format),
) -> Option<()> {
    let [version, start, length, plain_length, private_start, private_length] = [0, 1, 2, 3, 4, 5]
        .map(|field| long(old, version_field(old_format) + 4 * field).unwrap_or(0));
    let mut metadata = old.get(start..start + length)?.to_vec();
    if format != old_format && !metadata.is_empty() {
        metadata = recompressed(&metadata, format).ok()?;
    }
    let mut append = |block: &[u8]| {
        if block.is_empty() {
            return 0;
        }
        file.resize(file.len().next_multiple_of(4), 0);
        file.extend(block);
        file.len() - block.len()
    };
    let (start, private_start) =
        (append(&metadata), append(old.get(private_start..private_start + private_length)?));
    set_longs(
        file,
        version_field(format),
        &[version, start, metadata.len(), plain_length, private_start, private_length],
    );
    Some(())
}

/// Metadata from the other web format, as `format` compresses it.
fn recompressed(metadata: &[u8], format: Format) -> std::io::Result<Vec<u8>> {
    let (mut plain, mut packed) = (Vec::new(), Vec::new());
    if format == Format::Woff {
        brotli::Decompressor::new(metadata, 4096).take(DOCUMENT_SIZE).read_to_end(&mut plain)?;
        return deflated(&plain);
    }
    ZlibDecoder::new(metadata).take(DOCUMENT_SIZE).read_to_end(&mut plain)?;
    brotli::CompressorReader::new(plain.as_slice(), 4096, 9, 22).read_to_end(&mut packed)?;
    Ok(packed)
}

fn deflated(bytes: &[u8]) -> std::io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(bytes)?;
    encoder.finish()
}

fn woff(font: &[u8]) -> Result<Vec<u8>, Fault> {
    let records = FontRef::new(font)?.table_directory().table_records();
    let mut file = vec![0; HEADER_SIZE + RECORD_SIZE * records.len()];
    file[..8].copy_from_slice(&[b"wOFF", &font[..4]].concat());
    set_longs(&mut file, 12, &[records.len() << 16, font.len()]);
    // In the font's own order, so that unpacking gives back the same checksum.
    let mut order: Vec<_> = records.iter().enumerate().collect();
    order.sort_by_key(|(_, record)| record.offset());
    for (index, record) in order {
        let plain = &font[record.offset() as usize..][..record.length() as usize];
        let packed = deflated(plain)?;
        let stored = if packed.len() < plain.len() { &packed } else { plain };
        let tag = u32::from_be_bytes(record.tag().to_be_bytes());
        let fields =
            [tag as usize, file.len(), stored.len(), plain.len(), record.checksum() as usize];
        set_longs(&mut file, HEADER_SIZE + RECORD_SIZE * index, &fields);
        file.extend(stored);
        file.resize(file.len().next_multiple_of(4), 0);
    }
    Ok(file)
}
