//! One set of outlines, which several fonts of a collection may share.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use read_fonts::types::{F2Dot14, Tag};
use read_fonts::{FontRef, TableProvider};

use super::glyf::Records;
use super::variation::{Variation, floats};
use super::varied::varied;
use super::{cff, gvar, names};
use crate::error::Fault;
use crate::font::limits::check_contours;
use crate::outline::deltas::Storage;
use crate::outline::pairs_where;
use crate::outline::{Contour, Drawing, Glyph, Master};

pub(super) enum Outlines {
    /// CFF or CFF2.
    Cff(cff::Table),
    TrueType,
}

pub(super) struct Set {
    /// The font that was picked or, of those that use it, the first with the most glyphs.
    pub font: u32,
    /// Where its outline tables are. Fonts that agree on this share the set.
    pub table_ranges: Vec<Range<usize>>,
    pub outlines: Outlines,
    /// Its first glyph's number in the whole file.
    pub first: usize,
    pub count: usize,
    /// How many glyphs any font has of it, picked or not.
    pub stored_count: usize,
    pub em: f64,
    pub variation: Option<Variation>,
    master: Arc<Master>,
    /// The TrueType points that components are matched by, as (glyph, point), sorted.
    matched: OnceLock<Vec<(usize, usize)>>,
    names: OnceLock<Vec<String>>,
    codepoints: OnceLock<HashMap<usize, Vec<u32>>>,
}

pub(super) fn outline_ranges(font: &FontRef) -> Vec<Range<usize>> {
    let place = |tag: &[u8; 4]| {
        let record = font
            .table_directory()
            .table_records()
            .iter()
            .find(|record| record.tag() == Tag::new(tag))?;
        Some(record.offset() as usize..record.offset() as usize + record.length() as usize)
    };
    [b"CFF ", b"CFF2", b"glyf", b"loca", b"gvar"].into_iter().filter_map(place).collect()
}

impl Set {
    pub fn open(
        font: &FontRef,
        number: u32,
        first: usize,
        location: &[(String, f64)],
    ) -> Result<Self, Fault> {
        let table = |tag| font.table_data(Tag::new(tag)).map(|data| data.as_bytes());
        let em = font
            .head()
            .map_err(|error| {
                Fault::malformed("its head table is missing or damaged").because(error)
            })?
            .units_per_em();
        let count = font
            .maxp()
            .map_err(|error| {
                Fault::malformed("its maxp table is missing or damaged").because(error)
            })?
            .num_glyphs();
        let (outlines, count) = match (table(b"CFF "), table(b"CFF2"), table(b"glyf")) {
            _ if em == 0 => return Err(Fault::malformed("it has no units per em")),
            (Some(data), None, None) | (None, Some(data), None) => {
                let table = cff::Table::parse(data, table(b"CFF2").is_some())
                    .map_err(|fault| fault.within("CFF table"))?;
                let count = table.glyph_count;
                (Outlines::Cff(table), count)
            }

            (None, None, Some(_)) => (Records::of(font).map(|_| Outlines::TrueType)?, count.into()),
            (None, None, None) => {
                return Err(Fault::unsupported("it has no glyf, CFF or CFF2 outlines"));
            }
            _ => return Err(Fault::unsupported("it has two kinds of outline at once")),
        };
        let variation = Variation::of(font, location)?;
        let master = variation
            .as_ref()
            .map(|variation| variation.master(font, &variation.location))
            .unwrap_or_default();
        Ok(Self {
            font: number,
            table_ranges: outline_ranges(font),
            outlines,
            first,
            count,
            stored_count: count,
            em: em.into(),
            variation,
            master: Arc::new(Master { heights: super::info::heights(font), ..master }),
            matched: OnceLock::new(),
            names: OnceLock::new(),
            codepoints: OnceLock::new(),
        })
    }

    /// Tells this set from the others of a collection.
    pub fn name_by_number(&mut self) {
        let named = Master::inside(format!("font {}", self.font), self.master.location.clone());
        let Master { heights, user_location, .. } = (*self.master).clone();
        self.master = Arc::new(Master { heights, user_location, ..named });
    }

    /// Its CFF or CFF2 table.
    pub fn table<'a>(&self, data: &'a [u8]) -> &'a [u8] {
        self.table_ranges.first().and_then(|place| data.get(place.clone())).unwrap_or_default()
    }

    pub fn records<'a>(&self, data: &'a [u8]) -> Result<Records<'a>, Fault> {
        Records::of(&FontRef::from_index(data, self.font)?)
    }

    pub fn names(&self, data: &[u8]) -> &[String] {
        self.names.get_or_init(|| {
            let names = FontRef::from_index(data, self.font)
                .map(|font| names::glyph_names(&font, self.count));
            names.unwrap_or_else(|_| vec![String::new(); self.count])
        })
    }

    pub fn codepoints(&self, data: &[u8]) -> &HashMap<usize, Vec<u32>> {
        let read = || {
            FontRef::from_index(data, self.font)
                .map(|font| names::codepoints(&font))
                .unwrap_or_default()
        };
        self.codepoints.get_or_init(read)
    }

    fn contours(
        &self,
        data: &[u8],
        glyph: usize,
        location: &[F2Dot14],
    ) -> Result<Vec<Contour>, Fault> {
        if let Outlines::Cff(table) = &self.outlines {
            return table.contours_at(self.table(data), glyph, &floats(location));
        }
        let records = self.records(data)?;
        let points = records.points(glyph)?;
        let mut contours =
            if points.points.is_empty() || location.iter().all(|&value| value == F2Dot14::ZERO) {
                points.contours()
            } else {
                let contours =
                    varied(&FontRef::from_index(data, self.font)?, glyph, &points, location)?
                        .contours();
                check_contours(&contours).map(|()| contours)?
            };
        let matched = self.matched.get_or_init(|| records.matched_points(self.stored_count));
        let points = contours.iter_mut().flat_map(|contour| &mut contour.points);
        for (number, point) in points.enumerate().take_while(|_| !matched.is_empty()) {
            point.is_anchor = matched.binary_search(&(glyph, number)).is_ok();
        }
        Ok(contours)
    }

    /// Where a glyph's drawings lie: where the font is measured, then at its other masters.
    pub fn locations(&self, font: &FontRef, glyph: usize) -> Result<Vec<Vec<F2Dot14>>, Fault> {
        let Some(variation) = &self.variation else { return Ok(vec![Vec::new()]) };
        Ok([variation.location.clone()]
            .into_iter()
            .chain(variation.other_masters(font, glyph)?)
            .collect())
    }

    pub fn masters(&self, data: &[u8]) -> Vec<Arc<Master>> {
        let mut masters = vec![self.master.clone()];
        if let (Some(variation), Ok(font)) = (&self.variation, FontRef::from_index(data, self.font))
        {
            let all =
                (0..self.count).flat_map(|glyph| variation.other_masters(&font, glyph)).flatten();
            masters.extend(
                BTreeSet::from_iter(all)
                    .iter()
                    .map(|location| Arc::new(variation.master(&font, location))),
            );
        }
        masters
    }

    /// A variable font's other masters come with it, as references.
    pub fn glyph(&self, data: &[u8], glyph: usize) -> Result<Glyph, Fault> {
        let Some(variation) = &self.variation else {
            return Ok(Glyph::paired(
                self.em,
                vec![Drawing::of(self.master.clone(), self.contours(data, glyph, &[])?)],
                Vec::new(),
            ));
        };
        let font = FontRef::from_index(data, self.font)?;
        let (locations, mut drawings) = (self.locations(&font, glyph)?, Vec::new());
        for location in &locations {
            let is_reference = !drawings.is_empty();
            let master = if is_reference {
                Arc::new(variation.master(&font, location))
            } else {
                self.master.clone()
            };
            drawings.push(Drawing {
                is_reference,
                ..Drawing::of(master, self.contours(data, glyph, location)?)
            });
        }
        let contours = &drawings[0].contours;
        let storage = match &self.outlines {
            _ if contours.is_empty() => Storage::Separate,
            Outlines::Cff(table) => match table.regions_of(self.table(data), glyph)? {
                Some(regions) => variation.storage(&font, regions, &locations, None),
                None => Storage::Frozen("its flex changes direction with its deltas"),
            },
            Outlines::TrueType => {
                gvar::tuples(&font, glyph, contours).map_or_else(Storage::Frozen, |tuples| {
                    let inferred = tuples.iter().map(|tuple| tuple.inferred(contours)).collect();
                    variation.storage(
                        &font,
                        tuples.into_iter().map(|tuple| tuple.region).collect(),
                        &locations,
                        Some(inferred),
                    )
                })
            }
        };
        let pairs = pairs_where(drawings.len(), |_, _| true);
        Ok(Glyph { pairs, storage, ..Glyph::paired(self.em, drawings, Vec::new()) })
    }
}
