//! What a project's configuration keeps as drawn, for the filter in a font build.
//!
//! The filter sees glyphs whose components are decomposed, and often no file at all. So what is kept
//! is looked up in the project's sources, as the commands do it, and handed over as places.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use kurbo::Point;

use super::config::Config;
use super::config_search::ConfigSearch;
use super::discover::{Found, discover};
use super::flags::{InputFlags, PathFlags};
use super::printer::Printer;
use crate::error::Fault;
use crate::font::{Format, parent_of, paths};
use crate::{Document, Error, Glyph, Master};

/// Components that are nested deeper than this are not followed.
const MAX_NESTING: usize = 64;

/// What must stay of one glyph.
#[derive(Default)]
pub struct KeptGlyph {
    /// Whether all of it must.
    pub is_whole: bool,
    /// Each join that is rough on purpose, in it or in a component: its place in every master.
    pub joins: Vec<Vec<Point>>,
    /// Each component that must stay whole: the places of its nodes in every master.
    pub outlines: Vec<Vec<Point>>,
}

/// By name, the glyphs that the nearest configuration to `near`, or else `config`, keeps something of.
///
/// `built` are the files that the font is built from. If they are not known, or are none of the
/// project's sources, whatever is kept in any source counts.
pub fn kept_in_build(
    near: &Path,
    built: &[PathBuf],
    config: Option<PathBuf>,
) -> Result<BTreeMap<String, KeptGlyph>, Error> {
    let (mut kept, mut search) = (BTreeMap::new(), ConfigSearch::default());
    let Some(file) = config.or_else(|| search.nearest(near)) else { return Ok(kept) };
    let input = InputFlags { config: Some(file.clone()), ..InputFlags::default() };
    let selection = Config::default().settings(near, &input, &mut search)?.selection;
    if selection.glyphs.is_empty() && selection.exclude.is_empty() && selection.rough.is_empty() {
        return Ok(kept);
    }
    let folder = PathFlags { default_path: Some(parent_of(&file).into()), ..PathFlags::default() };
    let listed =
        Config::paths(&folder, &input).map_err(|cause| Fault::malformed(cause).at(&file))?;
    for source in sources(&listed, built) {
        let mut font = Document::open_with(&source[0], &input.open_options(&[], &source[1..]))?;
        let mut selection = selection.clone();
        selection.narrow_to(&font);
        selection.exempt_nodes_of(&mut font);
        let selected = HashSet::from_iter(selection.of(&font));
        let mut search = Search { font: &font, selected, known: HashMap::new() };
        for index in 0..font.glyph_count() {
            let (is_whole, parts) = (!search.selected.contains(&index), search.parts(index, 0));
            if !is_whole && parts.is_empty() {
                continue;
            }
            let glyph: &mut KeptGlyph = kept.entry(font.glyph_name(index).into()).or_default();
            glyph.is_whole |= is_whole;
            for (part, places) in parts {
                let list = if part.is_join { &mut glyph.joins } else { &mut glyph.outlines };
                list.push(places.into_iter().map(|(_, at)| at).collect());
            }
        }
    }
    Ok(kept)
}

/// The paths of each font or family to look in.
fn sources(listed: &[PathBuf], built: &[PathBuf]) -> Vec<Vec<PathBuf>> {
    let mut all = discover(listed, None, &mut Printer::default());
    all.retain(Found::is_source);
    let real = HashSet::<_>::from_iter(built.iter().map(|path| paths::real(path)));
    let is_built = |found: &Found| {
        found.paths.iter().chain(&found.sources).any(|path| real.contains(&paths::real(path)))
    };
    if all.iter().any(is_built) {
        return all.into_iter().filter(is_built).map(|found| found.paths).collect();
    }
    let others = built.iter().filter(|path| Format::detect(path).is_ok());
    all.into_iter().map(|found| found.paths).chain(others.map(|path| vec![path.clone()])).collect()
}

/// A kept join or outline, named so that it is the same in every master.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Part {
    is_join: bool,
    /// The numbers of the components that lead to it and, for a join, its contour and ordinal.
    way: Vec<usize>,
}

type Parts = BTreeMap<Part, Vec<(Arc<Master>, Point)>>;

struct Search<'a> {
    font: &'a Document,
    selected: HashSet<usize>,
    known: HashMap<usize, Parts>,
}

impl Search<'_> {
    /// What is kept of the glyph `index`, with its components in their places.
    fn parts(&mut self, index: usize, nesting: usize) -> Parts {
        if let Some(known) = self.known.get(&index) {
            return known.clone();
        }
        // This ends a circle of components.
        self.known.insert(index, Parts::new());
        // A malformed glyph is the compiler's to report.
        let Ok(glyph) = self.font.glyph(index) else { return Parts::new() };
        let mut parts = own_parts(&glyph, !self.selected.contains(&index));
        for drawing in glyph.drawings().iter().filter(|_| nesting < MAX_NESTING) {
            for (number, component) in drawing.components.iter().enumerate() {
                let Some(base) = self.font.glyph_index(&component.base) else { continue };
                for (mut part, places) in self.parts(base, nesting + 1) {
                    part.way.insert(0, number);
                    let here = places.into_iter().filter(|(master, _)| *master == drawing.master);
                    let placed = here.map(|(master, at)| (master, component.transform * at));
                    parts.entry(part).or_default().extend(placed);
                }
            }
        }
        self.known.insert(index, parts.clone());
        parts
    }
}

fn own_parts(glyph: &Glyph, is_whole: bool) -> Parts {
    let mut parts = Parts::new();
    let exempt = if glyph.exempt().is_empty() { Vec::new() } else { glyph.exempt_joins() };
    if !is_whole && exempt.is_empty() {
        return parts;
    }
    for (number, drawing) in glyph.drawings().iter().enumerate() {
        for node in glyph.nodes(number) {
            let part = if is_whole {
                Part { is_join: false, way: Vec::new() }
            } else if glyph.join_of(number, node.id).is_some_and(|join| exempt.contains(&join)) {
                Part { is_join: true, way: vec![node.id.contour, node.id.ordinal] }
            } else {
                continue;
            };
            parts.entry(part).or_default().push((drawing.master.clone(), node.at));
        }
    }
    parts
}
