//! Designspaces, formats 3 to 5: the UFOs that are one family.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use roxmltree::Node;

use super::axes::mapped;
use super::limits::{AXES, DOCUMENT_SIZE, MASTERS, read_file};
use super::names::as_stored;
use super::paths::parent_of;
use super::source::{Bundle, DEFAULT_EM, Source, SourceGlyph};
use super::text::{Text, number};
use super::xml::{self, children};
use super::{Format, paths, ufo};
use crate::error::{At, Error, Fault};
use crate::outline::pairs_where;
use crate::outline::{Master, Provenance};

/// The most locations kept for one master, since every pair of them is tried.
const MAX_PLACES: usize = 16;

/// One `source` element.
struct Listed {
    path: PathBuf,
    is_absolute: bool,
    is_default: bool,
    layer: Option<String>,
    location: Vec<(String, f64)>,
    /// Its values on the discrete axes. Sources that differ in these never interpolate.
    discrete: Vec<f64>,
    /// The glyphs of it that take no part in interpolation.
    muted: HashSet<String>,
}

/// One layer of one UFO, however often it is listed.
struct MasterLayer {
    bundle: usize,
    folder: String,
    master: Master,
    /// The glyphs that every listing of it mutes.
    muted: HashSet<String>,
}

struct Axis {
    name: String,
    /// In design units.
    default: f64,
    is_discrete: bool,
    /// User values, each with its design value.
    map: Vec<(f64, f64)>,
}

/// A UFO, and the name of a layer if it is not the default one.
pub(super) type ListedLayer = (PathBuf, Option<String>);

/// The UFOs that a designspace names.
pub(crate) fn sources_of(path: &Path) -> Vec<PathBuf> {
    layers_of(path).into_iter().map(|(ufo, _)| ufo).collect()
}

/// The masters that a designspace lists. One that is damaged still keeps its UFOs from being taken
/// for lone fonts, and smoothed one by one.
pub(super) fn layers_of(path: &Path) -> Vec<ListedLayer> {
    if let Ok(listed) = read(path) {
        return listed.into_iter().map(|source| (source.path, source.layer)).collect();
    }
    let bytes = read_file(path, DOCUMENT_SIZE).unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes).replace('\0', "");
    let names = text.split("filename").skip(1).filter_map(|rest| rest.split(['"', '\'']).nth(1));
    let ufos = names.take(1000).flat_map(|name| source_path(parent_of(path), name));
    ufos.map(|ufo| (ufo, None)).collect()
}

/// Where the `filename` of a source leads from `folder`, whichever system it was written on.
fn source_path(folder: &Path, filename: &str) -> Result<PathBuf, Fault> {
    let path = paths::join(folder, Path::new(&filename.replace('\\', "/")));
    as_stored(&path).map_err(|fault| fault.within(format!("its source {filename}")))
}

fn read(path: &Path) -> Result<Vec<Listed>, Error> {
    let text = read_file(path, DOCUMENT_SIZE).and_then(Text::decode).at(path)?;
    xml::parse(&text).and_then(|document| parse(document.root_element(), parent_of(path))).at(path)
}

fn parse(root: Node, folder: &Path) -> Result<Vec<Listed>, Fault> {
    let all = |group, name| children(root, group).flat_map(move |group| children(group, name));
    AXES.check(all("axes", "axis").count())?;
    let axes = all("axes", "axis").map(axis).collect::<Result<Vec<_>, _>>()?;
    let listed = |source: Node| {
        let name = source
            .attribute("filename")
            .ok_or_else(|| Fault::malformed("a source has no filename"))?;
        let values =
            axes.iter().map(|axis| axis.value_in(source)).collect::<Result<Vec<_>, _>>()?;
        Ok(Listed {
            path: source_path(folder, name)?,
            is_absolute: Path::new(&name.replace('\\', "/")).is_absolute(),
            is_default: axes
                .iter()
                .zip(&values)
                .all(|(axis, value)| axis.is_discrete || axis.default == *value),
            muted: children(source, "glyph")
                .filter(|glyph| matches!(glyph.attribute("mute"), Some("1" | "true")))
                .filter_map(|glyph| glyph.attribute("name").map(str::to_owned))
                .collect(),
            layer: source.attribute("layer").map(str::to_owned),
            discrete: axes
                .iter()
                .zip(&values)
                .filter(|(axis, _)| axis.is_discrete)
                .map(|(_, value)| *value)
                .collect(),
            location: axes.iter().map(|axis| axis.name.clone()).zip(values).collect(),
        })
    };
    MASTERS.check(all("sources", "source").count())?;
    let sources = all("sources", "source").map(listed).collect::<Result<Vec<_>, Fault>>()?;
    if sources.is_empty() { Err(Fault::malformed("it lists no sources")) } else { Ok(sources) }
}

fn number_in(element: Node, name: &str) -> Result<Option<f64>, Fault> {
    let value =
        element.attribute(name).map(number).transpose().map_err(|fault| fault.within(name))?;
    match value {
        Some(value) if !value.is_finite() => {
            Err(Fault::malformed(format!("{name} is not a finite number")))
        }
        _ => Ok(value),
    }
}

fn axis(element: Node) -> Result<Axis, Fault> {
    let mut map = Vec::new();
    for point in children(element, "map") {
        map.extend(number_in(point, "input")?.zip(number_in(point, "output")?));
    }
    map.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(Axis {
        name: element.attribute("name").unwrap_or_default().to_owned(),
        default: mapped(&map, number_in(element, "default")?.unwrap_or_default()),
        is_discrete: element.has_attribute("values"),
        map,
    })
}

impl Axis {
    fn value_in(&self, source: Node) -> Result<f64, Fault> {
        let mut dimensions =
            children(source, "location").flat_map(|location| children(location, "dimension"));
        let Some(dimension) =
            dimensions.find(|dimension| dimension.attribute("name") == Some(&self.name))
        else {
            return Ok(self.default);
        };
        let user = number_in(dimension, "uservalue")?.map(|value| mapped(&self.map, value));
        Ok(number_in(dimension, "xvalue")?.or(user).unwrap_or(self.default))
    }
}

/// The one family of `designspaces`, which may share UFOs.
pub(super) fn open(designspaces: &[PathBuf]) -> Result<Source, Error> {
    let mut source = Source::new(Vec::new(), Vec::new(), DEFAULT_EM);
    for path in designspaces {
        source.bundles.push(Bundle::open(path, Format::Designspace)?);
    }
    let mut layers: Vec<MasterLayer> = Vec::new();
    let (mut bundle_of, mut interpolate) = (HashMap::new(), HashSet::new());
    for designspace in designspaces {
        let (listed, mut masters) = (read(designspace)?, Vec::new());
        for Listed { path, layer, location, is_absolute, is_default, muted, .. } in &listed {
            if *is_absolute {
                source.absolute_source = Some(path.clone());
            }
            let bundle = *bundle_of.entry(paths::real(path)).or_insert(source.bundles.len());
            if bundle == source.bundles.len() {
                source.bundles.push(open_source(path, designspace)?);
            }
            let folder = ufo::layer_folder(&source.bundles[bundle], layer.as_deref())?;
            let known =
                layers.iter().position(|other| other.bundle == bundle && other.folder == folder);
            if let Some(known) = known {
                let MasterLayer { master, muted: always_muted, .. } = &mut layers[known];
                always_muted.retain(|name| muted.contains(name));
                // Another designspace has a design space of its own.
                if masters.contains(&known) && master.also_at.len() < MAX_PLACES {
                    master.also_at.push(location.clone());
                }
            } else {
                source.declares_quadratics |=
                    ufo::declares_quadratics(&source.bundles[bundle], &folder)?;
                let name = master_name(path, layer.as_deref(), designspace, &listed);
                let home = (bundle, ufo::layer_label(&folder));
                source.ufo_layers.push(home.clone());
                let master = Master {
                    home,
                    heights: ufo::heights_of(&source.bundles[bundle]),
                    is_default: *is_default,
                    ..Master::inside(name, location.clone())
                };
                layers.push(MasterLayer { bundle, folder, master, muted: muted.clone() });
            }
            masters.push(known.unwrap_or(layers.len() - 1));
        }
        for (a, b) in pairs_where(listed.len(), |a, b| listed[a].discrete == listed[b].discrete) {
            interpolate.insert((masters[a].min(masters[b]), masters[a].max(masters[b])));
        }
    }
    let ems = source.bundles[designspaces.len()..]
        .iter()
        .map(ufo::em_of)
        .collect::<Result<Vec<_>, _>>()?;
    source.em = ems.first().copied().unwrap_or(DEFAULT_EM);

    let (mut index_of, mut masters_of) = (HashMap::new(), Vec::<Vec<usize>>::new());
    for (number, MasterLayer { bundle, folder, master, .. }) in layers.iter().enumerate() {
        let master = Arc::new(master.clone());
        for glyph in ufo::read_layer(&source.bundles[*bundle], *bundle, folder, &master)? {
            let index = *index_of.entry(glyph.name.clone()).or_insert(source.glyphs.len());
            if index == source.glyphs.len() {
                source.glyphs.push(glyph.into());
                masters_of.push(vec![number]);
                continue;
            }
            masters_of[index].push(number);
            let SourceGlyph { layers, codepoints, .. } = &mut source.glyphs[index];
            codepoints.extend(glyph.codepoints);
            match (layers.as_mut(), glyph.layer) {
                (Ok(layers), Ok(layer)) => layers.push(layer),
                (Ok(_), Err(error)) => *layers = Err(error),
                (Err(_), _) => {}
            }
        }
    }
    for (glyph, masters) in source.glyphs.iter_mut().zip(masters_of) {
        let is_muted: Vec<bool> =
            masters.iter().map(|&master| layers[master].muted.contains(&glyph.name)).collect();
        // fontmake and fontc pass over `mute`.
        let pairs =
            pairs_where(masters.len(), |a, b| interpolate.contains(&(masters[a], masters[b])));
        (glyph.possible_pairs, glyph.pairs) =
            pairs.into_iter().partition(|&(a, b)| is_muted[a] || is_muted[b]);
        // Without a muted master, those on each side of it are neighbours.
        for layer in glyph.layers.iter_mut().flatten() {
            if is_muted.contains(&true) || !layer.drawing.master.also_at.is_empty() {
                layer.drawing.provenance = Provenance::MutedOrRepeatedSource;
            }
        }
    }
    Ok(source)
}

fn open_source(path: &Path, designspace: &Path) -> Result<Bundle, Error> {
    let only_ufos = |format: Format| {
        format.is_ufo().then_some(format).ok_or_else(|| Fault::unsupported("it is not a UFO"))
    };
    let format = Format::detect(path).and_then(only_ufos);
    Bundle::open(
        path,
        format
            .map_err(|fault| fault.within(format!("its source {}", path.display())))
            .at(designspace)?,
    )
}

/// The UFO's name, or its whole path where another source has the same; then any layer.
fn master_name(path: &Path, layer: Option<&str>, designspace: &Path, all: &[Listed]) -> String {
    let is_shared =
        all.iter().any(|other| other.path != path && other.path.file_stem() == path.file_stem());
    let name = match is_shared {
        true => paths::relative(
            &paths::absolute(&path.with_extension("")),
            &paths::absolute(parent_of(designspace)),
        ),
        false => path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
    };
    layer.map_or(name.clone(), |layer| format!("{name}:{layer}"))
}
