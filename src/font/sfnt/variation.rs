//! Variable fonts: a glyph at any location, and the masters that it was built from.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use read_fonts::ps::cff::CffFontRef;
use read_fonts::tables::gvar::GlyphVariationData;
use read_fonts::types::{F2Dot14, Fixed, GlyphId, MajorMinor, Tag};
use read_fonts::{FontRef, TableProvider};

use super::user_location::leading_to;
use crate::error::Fault;
use crate::font::axes::mapped;
use crate::font::limits::{AXES, MASTERS};
use crate::outline::deltas::{Deltas, Model, Storage};
use crate::outline::{Master, Region};
use crate::words::decimal;

/// The points after a glyph's own in `gvar`, which carry its metrics.
pub(super) const PHANTOM_POINTS: usize = 4;

type Location = Vec<F2Dot14>;

pub(super) struct Variation {
    /// Each axis, with the map from its normalized values back to the user's.
    axes: Vec<(Tag, Vec<(f64, f64)>)>,
    /// Where the font is measured.
    pub location: Location,
    /// The same in the user's units, as it was asked for.
    asked: Vec<f64>,
    /// In a font with version 2 of `avar`, what leads to each master so far.
    user_locations: Option<Mutex<HashMap<Location, Option<Vec<f64>>>>>,
    /// The masters of a CFF2 table. A `gvar` table has them glyph by glyph.
    shared_peaks: BTreeSet<Location>,
    /// The default, and the masters of all glyphs.
    all_peaks: OnceLock<Vec<Vec<f64>>>,
    /// By their regions, which most glyphs share.
    models: Mutex<HashMap<Vec<u64>, Modelled>>,
}

/// A model, or why there can be none.
type Modelled = Result<Arc<Model>, &'static str>;

impl Variation {
    /// `None` for a static font.
    pub fn of(font: &FontRef, wanted: &[(String, f64)]) -> Result<Option<Self>, Fault> {
        let varies = [b"gvar", b"CFF2"].iter().any(|tag| font.table_data(Tag::new(tag)).is_some());
        if !varies || font.table_data(Tag::new(b"fvar")).is_none() {
            return Ok(None);
        }
        let (fvar, avar) = (font.fvar()?, font.avar().ok());
        let records = fvar.axes()?;
        AXES.check(records.len())?;
        let mut user = Vec::new();
        for (name, value) in wanted {
            let Some(axis) =
                records.iter().find(|axis| axis.axis_tag().to_string().trim_end() == name)
            else {
                let known: Vec<String> =
                    records.iter().map(|axis| axis.axis_tag().to_string()).collect();
                return Err(Fault::refused(format!(
                    "it has no axis {name}; it has {}",
                    known.join(", ")
                )));
            };
            let (least, most) = (axis.min_value().to_f64(), axis.max_value().to_f64());
            if !(least..=most).contains(value) {
                return Err(Fault::refused(format!(
                    "{name}={value} is outside its range of {least} to {most}"
                )));
            }
            user.push((axis.axis_tag(), Fixed::from_f64(*value)));
        }
        let asked = Vec::from_iter(records.iter().map(|axis| {
            let given = user.iter().rfind(|(tag, _)| *tag == axis.axis_tag());
            given.map_or(axis.default_value(), |given| given.1).to_f64()
        }));
        let mut location = vec![F2Dot14::ZERO; records.len()];
        fvar.user_to_normalized(avar.as_ref(), user, &mut location);

        let mut segment_maps = avar.iter().flat_map(|avar| avar.axis_segment_maps().iter());
        let axes = records.iter().map(|axis| {
            let ends =
                [(-1.0, axis.min_value()), (0.0, axis.default_value()), (1.0, axis.max_value())];
            let ends = ends.map(|(normalized, user)| (normalized, user.to_f64()));
            let bends = segment_maps
                .next()
                .and_then(Result::ok)
                .map(|maps| maps.axis_value_maps())
                .unwrap_or_default();
            let bends = bends.iter().map(|bend| {
                (float(bend.to_coordinate()), mapped(&ends, float(bend.from_coordinate())))
            });
            (
                axis.axis_tag(),
                Some(bends.collect::<Vec<_>>())
                    .filter(|map| map.len() >= 3)
                    .unwrap_or(ends.to_vec()),
            )
        });
        Ok(Some(Self {
            axes: axes.collect(),
            location,
            asked,
            user_locations: (avar.as_ref())
                .filter(|avar| avar.version() != MajorMinor::VERSION_1_0)
                .map(|_| Mutex::default()),
            shared_peaks: cff2_peaks(font).unwrap_or_default(),
            all_peaks: OnceLock::new(),
            models: Mutex::default(),
        }))
    }

    /// The default and every master of `glyph`, other than where the font is measured.
    pub fn other_masters(&self, font: &FontRef, glyph: usize) -> Result<BTreeSet<Location>, Fault> {
        let mut peaks = self.shared_peaks.clone();
        peaks.extend(peaks_of(font, glyph)?);
        peaks.insert(vec![F2Dot14::ZERO; self.location.len()]);
        peaks.retain(|peak| peak.len() == self.location.len() && *peak != self.location);
        MASTERS.check(peaks.len()).map(|()| peaks)
    }

    /// How a glyph with these `regions` is stored, whose drawings lie at `locations`. `inferred` gives
    /// the flags of each region's deltas, and is `None` for a format that has no whole or inferred ones.
    pub fn storage(
        &self,
        font: &FontRef,
        regions: Vec<Region>,
        locations: &[Location],
        inferred: Option<Vec<Vec<Vec<bool>>>>,
    ) -> Storage {
        if regions.iter().any(|region| region.0.len() != self.location.len()) {
            return Storage::Frozen("its deltas are for other axes than the font's");
        }
        let model = match self.model(font, regions) {
            Ok(model) => model,
            Err(cause) => return Storage::Frozen(cause),
        };
        let places: Vec<Vec<f64>> = locations.iter().map(|location| floats(location)).collect();
        let peaks = [vec![0.0; self.location.len()]]
            .into_iter()
            .chain(model.regions.iter().map(|region| region.0.peak()));
        let masters: Option<Vec<usize>> =
            peaks.map(|peak| places.iter().position(|place| *place == peak)).collect();
        let Some(masters) = masters else { return Storage::Frozen("its regions cannot be read") };
        let blends = (0..places.len())
            .filter(|drawing| !masters.contains(drawing))
            .map(|drawing| (drawing, model.weights(&places[drawing])))
            .collect();
        let in_order = |mut flags: Vec<Vec<Vec<bool>>>| {
            [Vec::new()]
                .into_iter()
                .chain(model.regions.iter().map(|region| std::mem::take(&mut flags[region.1])))
                .collect()
        };
        let (are_whole, inferred) =
            (inferred.is_some(), inferred.map(in_order).unwrap_or_default());
        Storage::Deltas(Arc::new(Deltas { model, masters, blends, are_whole, inferred }))
    }

    fn model(&self, font: &FontRef, regions: Vec<Region>) -> Result<Arc<Model>, &'static str> {
        let all_peaks = || {
            let count = font.maxp().map_or(0, |maxp| maxp.num_glyphs().into());
            let mut peaks: BTreeSet<Location> =
                (0..count).flat_map(|glyph| peaks_of(font, glyph)).flatten().collect();
            peaks.extend(
                self.shared_peaks.iter().cloned().chain([vec![F2Dot14::ZERO; self.location.len()]]),
            );
            peaks.retain(|peak| peak.len() == self.location.len());
            peaks.iter().take(MASTERS.0).map(|peak| floats(peak)).collect()
        };
        let key = regions
            .iter()
            .flat_map(|region| region.0.as_flattened())
            .map(|value| value.to_bits())
            .collect();
        let mut models = self.models.lock().unwrap_or_else(PoisonError::into_inner);
        models
            .entry(key)
            .or_insert_with(|| {
                Model::new(regions, self.all_peaks.get_or_init(all_peaks)).map(Arc::new)
            })
            .clone()
    }

    /// `location` in the user's units, named for the axes on which it leaves the default.
    pub fn master(&self, font: &FontRef, location: &[F2Dot14]) -> Master {
        let unmapped = |((_, map), &value): (&(Tag, Vec<_>), _)| mapped(map, float(value));
        let values = Vec::from_iter(self.axes.iter().zip(location).map(unmapped));
        let leaves_default = |axis: usize| location[axis] != F2Dot14::ZERO;
        let master = Master {
            is_default: !(0..values.len()).any(leaves_default),
            ..Master::inside(self.name(&values, leaves_default), self.tagged(&values))
        };
        // Normalized values are coarse enough to change the last digit of a name.
        let is_same = |user: &[f64]| user.iter().zip(&values).all(|(a, b)| (a - b).abs() < 0.25);
        match self.user_location(font, location, &values) {
            Some(user) if is_same(&user) => master,
            Some(user) => Master {
                name: self.name(&user, |axis| {
                    (user[axis] - mapped(&self.axes[axis].1, 0.0)).abs() > 0.05
                }),
                user_location: Some(self.tagged(&user)),
                ..master
            },
            None => {
                let axes =
                    self.axes.iter().zip(location).filter(|(_, value)| **value != F2Dot14::ZERO);
                let peaks =
                    axes.map(|((tag, _), &value)| format!("{tag}:{}", decimal(float(value), 4)));
                let name = format!("peak {}", Vec::from_iter(peaks).join(","));
                Master { name, user_location: Some(Vec::new()), ..master }
            }
        }
    }

    /// What an application asks for to get `location`, if anything. Version 1 of `avar` says `values`.
    fn user_location(
        &self,
        font: &FontRef,
        location: &[F2Dot14],
        values: &[f64],
    ) -> Option<Vec<f64>> {
        if location == self.location {
            return Some(self.asked.clone());
        }
        let Some(known) = &self.user_locations else { return Some(values.to_vec()) };
        let search =
            || leading_to(&font.fvar().ok()?, &font.avar().ok()?, location, values.to_vec());
        let mut known = known.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(location.to_vec()).or_insert_with(search).clone()
    }

    fn tagged(&self, values: &[f64]) -> Vec<(String, f64)> {
        let axes = self.axes.iter().zip(values);
        axes.map(|((tag, _), &value)| (tag.to_string(), decimal(value, 1))).collect()
    }

    fn name(&self, values: &[f64], is_named: impl Fn(usize) -> bool) -> String {
        let named = self.tagged(values).into_iter().enumerate().filter(|(axis, _)| is_named(*axis));
        let parts = Vec::from_iter(named.map(|(_, (tag, value))| format!("{tag}={value}")));
        if parts.is_empty() { "default".into() } else { parts.join(",") }
    }
}

fn peaks_of(font: &FontRef, glyph: usize) -> Result<Vec<Location>, Fault> {
    Ok(deltas(font, glyph)?
        .iter()
        .flat_map(|data| data.tuples())
        .map(|tuple| tuple.peak().values().iter().map(|value| value.get()).collect())
        .collect())
}

pub(super) fn floats(location: &[F2Dot14]) -> Vec<f64> {
    location.iter().map(|&value| float(value)).collect()
}

pub(super) fn float(value: F2Dot14) -> f64 {
    value.to_f32().into()
}

fn cff2_peaks(font: &FontRef) -> Option<BTreeSet<Location>> {
    let table = CffFontRef::new_cff2(font.table_data(Tag::new(b"CFF2"))?.as_bytes(), None).ok()?;
    let regions = table.var_store()?.variation_region_list().ok()?.variation_regions();
    Some(
        regions
            .iter()
            .flatten()
            .map(|region| region.region_axes().iter().map(|axis| axis.peak_coord()).collect())
            .collect(),
    )
}

pub(super) fn deltas<'a>(
    font: &FontRef<'a>,
    glyph: usize,
) -> Result<Option<GlyphVariationData<'a>>, Fault> {
    if font.table_data(Tag::new(b"gvar")).is_none() {
        return Ok(None);
    }
    let data = font.gvar().and_then(|gvar| gvar.glyph_variation_data(GlyphId::new(glyph as u32)));
    data.map_err(|error| Fault::malformed("its variation data is damaged").because(error))
}
