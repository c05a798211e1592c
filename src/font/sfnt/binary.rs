//! A binary font or collection, opened for reading.

use std::sync::Arc;

use read_fonts::{FileRef, FontRef, TableProvider};

use super::glyf::Records;
use super::set::{self, Set};
use super::{composition, container, web};
use crate::error::Fault;
use crate::font::{Format, OpenOptions};
use crate::outline::{Component, Glyph, Master};

/// A collection with more fonts than this is damaged.
const MAX_FONTS: u32 = 1000;

pub(in crate::font) struct Binary {
    /// The file as it was read.
    pub(super) file: Vec<u8>,
    /// What a web font unpacks to.
    pub(super) unpacked: Option<Vec<u8>>,
    pub(super) format: Format,
    /// For each font of the file, the set that holds its outlines, if it was asked for.
    pub(super) fonts: Vec<Option<usize>>,
    /// The font that the user picked.
    pub(super) picked: Option<u32>,
    pub(super) sets: Vec<Set>,
}

impl Binary {
    pub fn new(file: Vec<u8>, format: Format, options: &OpenOptions) -> Result<Self, Fault> {
        let unpacked = format.is_web().then(|| web::unpack(&file, format)).transpose()?;
        let data = unpacked.as_ref().unwrap_or(&file);
        let count = match FileRef::new(data)
            .map_err(|error| Fault::malformed("its table directory is damaged").because(error))?
        {
            FileRef::Font(_) => 1,
            FileRef::Collection(collection) => collection.len(),
        };
        if !(1..=MAX_FONTS).contains(&count) {
            return Err(Fault::malformed(format!("it claims to hold {count} fonts")));
        }
        let picked = options.font_number;
        if let Some(number) = picked.filter(|&number| number >= count) {
            return Err(Fault::refused(format!(
                "it has no font {number}; its fonts are numbered 0 to {}",
                count - 1
            )));
        }

        let mut members = Vec::new();
        for number in 0..count {
            let font = FontRef::from_index(data, number)?;
            container::tables_of(&font, data)?;
            let glyphs = font.maxp().map_or(0, |maxp| usize::from(maxp.num_glyphs()));
            members.push((set::outline_ranges(&font), glyphs));
        }
        let mut sets: Vec<Set> = Vec::new();
        for (number, (key, _)) in (0..).zip(&members) {
            if picked.is_some_and(|picked| picked != number)
                || sets.iter().any(|set| set.table_ranges == *key)
            {
                continue;
            }
            // Fonts that share outlines may each have only the first so many of them.
            let sharing = (0..).zip(&members).filter(|(_, member)| member.0 == *key);
            let fullest = sharing.min_by_key(|(_, member)| std::cmp::Reverse(member.1));
            let (fullest, stored) =
                fullest.map_or((number, 0), |(other, member)| (other, member.1));
            let (number, first) =
                (picked.unwrap_or(fullest), sets.last().map_or(0, |last| last.first + last.count));
            let mut set =
                Set::open(&FontRef::from_index(data, number)?, number, first, &options.location)?;
            set.stored_count = stored;
            sets.push(set);
        }
        if sets.len() > 1 {
            sets.iter_mut().for_each(Set::name_by_number);
        }
        let fonts = members
            .iter()
            .map(|(key, _)| sets.iter().position(|set| set.table_ranges == *key))
            .collect();
        Ok(Self { file, unpacked, format, fonts, picked, sets })
    }

    pub(super) fn data(&self) -> &[u8] {
        self.unpacked.as_ref().unwrap_or(&self.file)
    }

    pub(super) fn font(&self, number: u32) -> Result<FontRef<'_>, Fault> {
        Ok(FontRef::from_index(self.data(), number)?)
    }

    /// Glyphs are numbered through all the sets.
    pub fn len(&self) -> usize {
        self.sets.last().map_or(0, |last| last.first + last.count)
    }

    pub(super) fn set_of(&self, index: usize) -> usize {
        self.sets.partition_point(|set| set.first + set.count <= index)
    }

    /// The set that holds the glyph `index`, and the glyph's number in it.
    pub(super) fn find(&self, index: usize) -> (&Set, usize) {
        let set = &self.sets[self.set_of(index)];
        (set, index - set.first)
    }

    pub fn name(&self, index: usize) -> &str {
        let (set, glyph) = self.find(index);
        &set.names(self.data())[glyph]
    }

    pub fn codepoints(&self, index: usize) -> &[u32] {
        let (set, glyph) = self.find(index);
        set.codepoints(self.data()).get(&glyph).map_or(&[], Vec::as_slice)
    }

    pub fn glyph(&self, index: usize) -> Result<Glyph, Fault> {
        let (set, glyph) = self.find(index);
        set.glyph(self.data(), glyph)
    }

    /// Gives each drawing of the glyph `index` its advance and its components.
    pub fn add_composition(&self, index: usize, glyph: &mut Glyph) -> Result<(), Fault> {
        let (set, number) = self.find(index);
        let font = self.font(set.font)?;
        for (drawing, location) in glyph.drawings.iter_mut().zip(set.locations(&font, number)?) {
            drawing.advance = composition::advance(&font, number, &location);
            let named = |(base, transform)| {
                (base < set.count).then(|| Component::new(self.name(set.first + base), transform))
            };
            drawing.components = composition::components(&font, number, &location)
                .into_iter()
                .filter_map(named)
                .collect();
        }
        Ok(())
    }

    pub fn composites(&self) -> Vec<usize> {
        let of_set = |set: &Set| {
            let records = Records::of(&self.font(set.font).ok()?).ok()?;
            let (first, own) = (set.first, 0..set.count);
            Some(
                own.filter(move |&glyph| records.is_composite(glyph))
                    .map(move |glyph| first + glyph),
            )
        };
        self.sets.iter().filter_map(of_set).flatten().collect()
    }

    /// The masters that any glyph may have.
    pub fn masters(&self) -> Vec<Arc<Master>> {
        self.sets.iter().flat_map(|set| set.masters(self.data())).collect()
    }

    pub fn is_truetype(&self) -> bool {
        self.sets.iter().any(|set| matches!(set.outlines, set::Outlines::TrueType))
    }

    pub fn is_variable(&self) -> bool {
        self.sets.iter().any(|set| set.variation.is_some())
    }
}
